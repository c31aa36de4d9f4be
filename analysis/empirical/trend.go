package empirical

import (
	"errors"
	"math"

	"relkit/analysis/life"
	"relkit/internal/base/numeric"
)

// TrendTest is the outcome of a test that repairs leave assets as good as new.
type TrendTest struct {
	// Statistic is about standard normal if they do. It is positive when
	// failures come ever faster, and negative when they thin out.
	Statistic float64
	// P is two-sided.
	P float64
	// Gaps is the number of times between failures that were compared.
	Gaps int
}

// ErrTooFewEvents reports that the histories cannot show a trend.
var ErrTooFewEvents = errors.New("too few repeated failures to test for a trend: it needs at least 5 that follow an earlier failure of the same asset, with no planned replacement between them")

// Trend tests for a trend in the times between failures, with the statistic of
// Lewis and Robinson (1974) summed over assets.
//
// In a renewal process, every order of an asset's completed gaps is equally
// likely, wherever observation stopped. The statistic is scaled by its exact
// variance over those orders, so the test holds for any life distribution, for
// short histories, and for assets that differ. A planned replacement starts a
// new run of gaps.
func Trend(histories []life.History) (TrendTest, error) {
	if err := checkHistories(histories); err != nil {
		return TrendTest{}, err
	}
	var (
		test            TrendTest
		score, variance float64
		repeats         int
		gaps            []float64
	)
	for _, h := range histories {
		for _, o := range h.Lives() {
			// A life that began before observation did is no whole gap.
			if o.Kind() == life.Exact && o.Entry == 0 {
				gaps = append(gaps, o.End)
				continue
			}
			if len(gaps) > 1 {
				s, v := orderScore(gaps)
				score, variance, repeats, test.Gaps = score+s, variance+v, repeats+len(gaps)-1, test.Gaps+len(gaps)
			}
			gaps = gaps[:0]
		}
	}
	if repeats < 5 {
		return TrendTest{}, ErrTooFewEvents
	}
	if variance > 0 {
		test.Statistic = score / math.Sqrt(variance)
	}
	test.P = math.Erfc(math.Abs(test.Statistic) / math.Sqrt2)
	return test, nil
}

// orderScore returns how much later the failures came than in the average
// order of the gaps, in mean gaps, and the variance of that over all orders.
func orderScore(gaps []float64) (score, variance float64) {
	n, total := float64(len(gaps)), numeric.Total(gaps)
	for i, gap := range gaps {
		excess := gap/total*n - 1
		score += ((n-1)/2 - float64(i)) * excess
		variance += excess * excess
	}
	// Gaps that differ only by rounding, or are all 0, have no order.
	if !(variance > 1e-18*n) {
		return 0, 0
	}
	return score, variance * n * (n + 1) / 12
}
