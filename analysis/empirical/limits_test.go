package empirical

import (
	"fmt"
	"math"
	"testing"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/band"
	"relkit/internal/base/check"
)

func allFailed(t *testing.T, n int) *life.Sample {
	observations := make([]life.Observation, n)
	for i := range observations {
		observations[i] = life.Failed(float64(100+i), 1)
	}
	return sampleOf(t, observations...)
}

// Clopper and Pearson's lower limit for n of n is 0.025^(1/n).
func TestLimitWhenAllHaveFailedIsBinomial(t *testing.T) {
	inspected := sampleOf(t, life.FailedBetween(0, 1, 1), life.FailedBetween(1, 200, 39))
	for _, sample := range []*life.Sample{allFailed(t, 1), allFailed(t, 15), allFailed(t, 40), inspected} {
		curve, err := Estimate(sample)
		check.NoError(t, err)
		p := curve.At(200, 0.95)
		check.Absolute(t, "F", p.F, 1, 0)
		check.Relative(t, fmt.Sprint("lower limit for ", sample.Units()), p.Lower, math.Pow(0.025, 1/float64(sample.Units())), 1e-9)
	}
}

func TestDrawsAllowForAgesWithoutAFailure(t *testing.T) {
	const units = 40
	draws, err := Bootstrap(t.Context(), allFailed(t, units), BootstrapOptions{Draws: 40000, Seed: 1})
	check.NoError(t, err)
	ages := []float64{50, 100 + units - 0.5}
	lower, upper := band.Columns(draws.Lives, len(ages), 0.95, func(l dist.Life, i int) float64 { return dist.CDF(l, ages[i]) })
	binomial := 1 - math.Pow(0.025, 1.0/units)
	check.Relative(t, "upper limit before the first failure", upper[0], binomial, 0.03)
	check.Relative(t, "share that outlives the last", 1-lower[1], binomial, 0.03)
}

func TestUnwatchedAges(t *testing.T) {
	entered := func(entry, failed float64) life.Observation {
		return life.Observation{Entry: entry, Start: failed, End: failed, Count: 1}
	}
	for want, observations := range map[[2]float64][]life.Observation{
		{0, 0}:  {entered(0, 10), entered(5, 30)},
		{0, 5}:  {entered(7, 10), entered(5, 30)},
		{4, 20}: {entered(1, 3), life.Suspended(4, 1), entered(20, 30), entered(25, 26)},
	} {
		curve, err := Estimate(sampleOf(t, observations...))
		check.NoError(t, err)
		if from, to := curve.Unwatched(); [2]float64{from, to} != want {
			t.Errorf("nobody is watched from %g to %g, want %v", from, to, want)
		}
	}
}
