package lattice

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/analysis/life"
	"relkit/internal/base/check"
)

// simulatedAges are Weibull with scale 10, rounded up to the unit unless it is 0.
func simulatedAges(seed uint64, n int, shape, unit float64) []float64 {
	source, ages := rand.New(rand.NewPCG(seed, 9)), make([]float64, n)
	for i := range ages {
		ages[i] = dist.Random(dist.Weibull{Shape: shape, Scale: 10}, source)
		if unit > 0 {
			ages[i] = math.Ceil(ages[i]/unit) * unit
		}
	}
	return ages
}

func steppedLife(t *testing.T, ages []float64) *dist.Steps {
	var observations []life.Observation
	for _, age := range ages {
		observations = append(observations, life.Failed(age, 1))
	}
	sample, err := life.NewSample(observations)
	check.NoError(t, err)
	curve, err := empirical.KaplanMeier(sample)
	check.NoError(t, err)
	return curve.Life().(*dist.Steps)
}

func TestLatticeRecursionAndSpectrumAgree(t *testing.T) {
	p := Problem{Life: steppedLife(t, simulatedAges(3, 500, 1.5, 0.01)), Horizon: 60, Discount: 0.02}
	e := process{Problem: p, first: p.lifeAfter(4), later: p.lifeAfter(0)}.equation(gridOver(60, 0.01), roundNearest)
	mean, square := e.byRecursion(tapsOf(e.f))
	spectralMean, spectralSquare := e.bySpectrum()
	for i := range mean {
		check.Absolute(t, "mean", spectralMean[i], mean[i], 1e-13)
		check.Absolute(t, "square", spectralSquare[i], square[i], 1e-13)
	}
}

func TestLatticeErrorsAreHonest(t *testing.T) {
	for seed, shape := range []float64{0.5, 1, 3, 12} {
		for _, n := range []int{8, 60, 2000} {
			p := Problem{Life: steppedLife(t, simulatedAges(uint64(seed), n, shape, 0.001)), Horizon: 50}
			exact, err := p.Solve(t.Context(), 0)
			check.NoError(t, err)
			bracketed, err := process{Problem: p, first: p.lifeAfter(0), later: p.lifeAfter(0)}.bracketed(t.Context(), 3001)
			check.NoError(t, err)
			p.Tolerance = 1e-4
			coarse, err := p.Solve(t.Context(), 0)
			check.NoError(t, err)
			sums, err := p.Sums(t.Context(), math.MaxInt)
			check.NoError(t, err)
			for at := 0.25; at <= 50; at += 0.25 {
				what := fmt.Sprintf("shape %g, %d units, at %g", shape, n, at)
				want, _, wantBound := exact.At(at)
				m, _, bound := bracketed.At(at)
				check.Absolute(t, "bracketed, "+what, m, want, bound+wantBound)
				m, _, bound = coarse.At(at)
				check.Absolute(t, "coarse, "+what, m, want, bound+wantBound)
				least, probability := sums.From(0).At(at)
				mean := float64(least)
				for i, chance := range probability {
					mean += float64(i) * chance
				}
				// The sampling error of M is about 1/√n.
				check.Absolute(t, "coarse M, "+what, m, want, 0.1*(1+want)/math.Sqrt(float64(n)))
				check.Absolute(t, "coarse count, "+what, mean, want, 0.1*(1+want)/math.Sqrt(float64(n)))
			}
		}
	}
}

func TestFreesLatticeStaysWithinItsBound(t *testing.T) {
	for seed, unit := range []float64{0, 0.1} {
		ages := simulatedAges(uint64(seed), 28, 0.8, unit)
		slices.Sort(ages)
		const horizon = 200
		exact, terms := newFreesHalves(ages, 28, horizon*Slack, math.MaxInt32), freesTerms(ages, 28)
		for _, work := range []float64{1, 1e7} {
			counted, err := countFreesSums(t.Context(), ages, 28, horizon, work)
			check.NoError(t, err)
			for k := 1; k <= 28; k++ {
				for at := 5.0; at <= horizon; at += 15 {
					share, bound := counted.share(k, at)
					check.Absolute(t, fmt.Sprintf("term %d at %g", k, at), share, exact.rank(k, at*Slack).passed/terms[k].subsets, bound)
					if unit > 0 && work > 1 && bound > 1e-11 {
						t.Errorf("term %d at %g has the bound %g on the ages' own lattice", k, at, bound)
					}
				}
			}
		}
	}
}
