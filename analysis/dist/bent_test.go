package dist

import (
	"math"
	"testing"

	"relkit/internal/base/check"
)

func TestBentLifeFollowsItsDefinition(t *testing.T) {
	steps, err := NewSteps([]float64{1, 3, 7}, []float64{0.9, 0.6, 0.2}, 9)
	check.NoError(t, err)
	for _, l := range []Life{Weibull{1.5, 6}, Lognormal{1, 0.8}, steps} {
		bent, pivot := Bent(l, 4, 1.3, 0.8), l.CumulativeHazard(4)
		for _, age := range []float64{2, 4, 8} {
			h := bent.CumulativeHazard(age)
			check.Relative(t, "hazard", h, 1.3*pivot*math.Pow(l.CumulativeHazard(age)/pivot, 0.8), 1e-12)
			if smooth, ok := bent.(Continuous); ok {
				check.Relative(t, "inverse", bent.InverseHazard(h), age, 1e-9)
				check.Relative(t, "density", Density(smooth, age), (CDF(bent, age+1e-5)-CDF(bent, age-1e-5))/2e-5, 1e-6)
			}
		}
	}
}
