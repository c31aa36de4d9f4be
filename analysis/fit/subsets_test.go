package fit_test

import (
	"math"
	"testing"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/check"
)

// One failure at the greatest age fixes no shape, so that mode is exponential, with the total time as its mean.
func TestModesCompete(t *testing.T) {
	all := []life.Observation{life.Failed(10, 1), life.Failed(25, 1), life.Failed(40, 1), life.Failed(45, 1), life.Failed(80, 1)}
	var subsets []fit.Subset
	for _, late := range []bool{false, true} {
		sample, err := life.Collect(len(all), func(i int) life.Observation {
			if (all[i].Start == 80) != late {
				return all[i].Suspend()
			}
			return all[i]
		})
		check.NoError(t, err)
		subsets = append(subsets, fit.Subset{Sample: sample})
	}
	modes, err := fit.NewModes(t.Context(), subsets, fit.Options{})
	check.NoError(t, err)
	check.Relative(t, "reliability", dist.Survival(modes.Life(), 30), dist.Survival(modes[0].Model.Life, 30)*math.Exp(-30.0/200), 1e-9)
	draws, err := modes.Draws(t.Context(), fit.DrawOptions{Count: 200, Seed: 1})
	check.NoError(t, err)
	median := draws.Interval(modes.Life(), func(l dist.Life) float64 { return dist.Quantile(l, 0.5) }, 0.9)
	if len(draws.Lives) != 200 || !(median.Lower < median.Estimate && median.Estimate < median.Upper) {
		t.Errorf("%d draws give the median %+v", len(draws.Lives), median)
	}
}

func TestLimitsOverDrawsAreTheirQuantiles(t *testing.T) {
	var draws fit.Draws
	for mean := range 1001 {
		draws.Lives = append(draws.Lives, dist.Exponential{Mean: float64(1000 + mean)})
	}
	best := dist.Exponential{Mean: 1400}
	mean := draws.Interval(best, dist.Mean, 0.9)
	check.Absolute(t, "lower mean", mean.Lower, 1050, 1)
	check.Absolute(t, "upper mean", mean.Upper, 1950, 1)
	curve := draws.Curve(best, []float64{700}, 0.9, func(l dist.Life) func(float64) float64 { return l.CumulativeHazard })
	check.Relative(t, "hazard", curve[0].Estimate, 0.5, 1e-12)
	check.Relative(t, "upper hazard", curve[0].Upper, 700.0/1050, 1e-3)
}
