package validation

import (
	"testing"

	"relkit/internal/base/check"
)

func TestPredictionIntervalsHoldTheirLevel(t *testing.T) {
	for _, d := range []chartDesign{chartDesigns()[1], chartDesigns()[5]} {
		c, err := d.cover(t.Context(), 80, 1)
		check.NoError(t, err)
		for m := nextHolds; m <= chartReserveSuffices; m++ {
			if !holdsLevel(c.mean[m], c.standardError()) || c.refused > 0 {
				t.Errorf("%s: measure %d is %.3f, with %d charts refused", d.name, m, c.mean[m], c.refused)
			}
		}
		if c.mean[fittedTotalHolds] > 0.8 {
			t.Errorf("%s: chance alone holds the total %.3f of the time, so the design tests nothing", d.name, c.mean[fittedTotalHolds])
		}
	}
}
