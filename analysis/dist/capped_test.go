package dist_test

import (
	"math"
	"testing"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
)

func TestACappedLifeGoesOnAsAWeibull(t *testing.T) {
	// ln H rises by 0.5·ln 1.5 + 0.1·4 from age 8 to age 12.
	runaway, slope := dist.ModifiedWeibull{A: 0.01, B: 0.5, Lambda: 0.1}, 0.5+0.4/math.Log(1.5)
	capped := dist.Capped(runaway, 12)
	for _, age := range []float64{0.1, 8, 12} {
		check.Relative(t, "within the data", capped.CumulativeHazard(age), runaway.CumulativeHazard(age), 0)
	}
	check.Relative(t, "beyond them", capped.CumulativeHazard(36), runaway.CumulativeHazard(12)*math.Pow(3, slope), 1e-12)
	checkLife(t, capped)
	checkLife(t, dist.Capped(dist.Gamma{Shape: 0.5, Scale: 10}, 3))
}

func TestALifeBelowItsCapIsLeftAlone(t *testing.T) {
	for _, l := range []dist.Continuous{dist.Weibull{Shape: 7, Scale: 20}, dist.Lognormal{Mu: 3, Sigma: 1}, dist.Gamma{Shape: 3, Scale: 9},
		dist.Weibull3{Shape: 2, Scale: 5, Threshold: 10}, dist.LimitedWeibull{Fraction: 0.1, Shape: 3, Scale: 9}} {
		if got := dist.Capped(l, 12); got != l {
			t.Errorf("%#v became %#v", l, got)
		}
	}
}

func TestRoughMeanHasFiveDigits(t *testing.T) {
	spike := dist.WeibullMixture{Weight: 0.74, First: dist.Weibull{Shape: 0.8, Scale: 30}, Second: dist.Weibull{Shape: 77, Scale: 85}}
	lives := []dist.Life{dist.Capped(spike, 86), dist.Capped(spike, 50), dist.Capped(dist.Gamma{Shape: 0.2, Scale: 1e6}, 1),
		dist.CompetingRisks{dist.Loglogistic{Shape: 0.6, Scale: 1}, dist.Loglogistic{Shape: 0.6, Scale: 5}}}
	for _, parameters := range members[dist.ModifiedWeibullFamily] {
		lives = append(lives, dist.ModifiedWeibullFamily.Member(parameters))
	}
	for _, l := range lives {
		check.Relative(t, "mean", dist.RoughMean(l), dist.Mean(l), 1e-5)
	}
}
