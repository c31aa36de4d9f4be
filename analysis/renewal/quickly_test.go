package renewal

import (
	"fmt"
	"math"
	"testing"

	"relkit/analysis/dist"
	"relkit/analysis/renewal/internal/quick"
	"relkit/internal/base/check"
)

// atLeast returns the chance of k failures or more.
func atLeast(c Count, k int) (chance float64) {
	for i, p := range c.Probability {
		if c.Least+i >= k {
			chance += p
		}
	}
	return chance
}

func TestTheQuickSolverServesTypicalDrawsAndMeetsItsTolerance(t *testing.T) {
	spike := dist.WeibullMixture{Weight: 0.74, First: dist.Weibull{Shape: 0.83, Scale: 0.6}, Second: dist.Weibull{Shape: 30, Scale: 1.7}}
	for _, life := range []dist.Continuous{dist.Weibull{Shape: 2.2, Scale: 1}, dist.Weibull{Shape: 0.6, Scale: 1},
		dist.Gamma{Shape: 8, Scale: 0.1},
		dist.Lognormal{Sigma: 1.5}, dist.Weibull3{Shape: 1.4, Scale: 1, Threshold: 0.31}, dist.LimitedWeibull{Fraction: 0.4, Shape: 2, Scale: 1},
		dist.Capped(dist.ModifiedWeibull{A: 0.2, B: 0.5, Lambda: 2}, 0.7), dist.Capped(spike, 1.72)} {
		for _, start := range []Start{{}, {Age: 0.8}, {Steady: true}} {
			if start.Steady && math.IsInf(dist.Mean(life), 1) {
				continue
			}
			problem := quick.Problem{Life: life, Horizon: 3, Tolerance: 1e-4}
			mean, counts := problem.Mean(quick.Start(start)), problem.Counts(quick.Start(start))
			exact := counted(t, life, 3, Options{Start: start, Tolerance: 1e-6})
			if mean == nil || counts == nil {
				t.Fatalf("%#v from %v is left to the slower solver", life, start)
			}
			for _, at := range []float64{1e-3, 0.03, 0.33, 0.72, 1.69, 1.75, 2.5, 3} {
				what, want := fmt.Sprint(describe(life, at), start), exact.At(at)
				m, meanHolds := mean.M(at)
				probability, countHolds := counts.Count(at)
				if !meanHolds || !countHolds {
					t.Errorf("%s is left to the slower solver", what)
				}
				wantMean, _ := want.Moments()
				check.Absolute(t, "M of "+what, m, wantMean, 1e-4*wantMean+1e-6)
				for k := range 12 {
					check.Absolute(t, fmt.Sprint(k, " failures of ", what), atLeast(Count{0, probability}, k), atLeast(want, k),
						1e-4*atLeast(want, 1)+1e-6)
				}
			}
		}
	}
}

// A lattice would smooth these steps into a straight line, at every width of cell alike.
func TestRipplesOfNearlyFixedLivesAreNotSmoothedAway(t *testing.T) {
	for _, life := range []dist.Continuous{dist.Gamma{Shape: 1e5, Scale: 1e-5},
		dist.WeibullMixture{Weight: 0.8, First: dist.Weibull{Shape: 300, Scale: 0.05}, Second: dist.Weibull{Shape: 300, Scale: 3}}} {
		rough := solved(t, life, 11, Options{Tolerance: 1e-4, MeanOnly: true})
		fine := solved(t, life, 11, Options{Tolerance: 1e-6, MeanOnly: true})
		for _, at := range []float64{0.12, 3.3, 6.1, 9.99, 10.6} {
			check.Relative(t, describe(life, at), 1+rough.At(at).M, 1+fine.At(at).M, 1e-4)
		}
	}
}
