package validation

import (
	"testing"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
)

// A small run cannot resolve a point or two, but it does catch the textbook
// answers, which fall short by 6 to 25 points.
func TestRangesAndStocksHoldTheirLevel(t *testing.T) {
	required := requiredDesigns()
	for _, d := range []design{paperDesigns(dist.WeibullFamily, 2, 1)[0], required[2], required[4]} {
		c, err := d.cover(t.Context(), 100, 1)
		check.NoError(t, err)
		for _, m := range []int{costBand, renewalBand, reserveSuffices, stockSuffices} {
			if !holdsLevel(c.mean[m], c.standardError[m]) || c.refused > 0 {
				t.Errorf("%s: measure %d is %.3f ± %.3f, with %d samples refused", d.name, m, c.mean[m], c.standardError[m], c.refused)
			}
		}
		if c.mean[fittedStockSuffices] > 0.88 {
			t.Errorf("%s: the stock without estimation error suffices %.3f of the time, so the design tests nothing", d.name, c.mean[fittedStockSuffices])
		}
	}
}
