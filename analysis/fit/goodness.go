package fit

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
)

// LargestGap returns the greatest difference between a life's share failed and
// plotting positions: a Kolmogorov distance that allows for censoring. It is NaN
// without positions.
func LargestGap(l dist.Life, positions []empirical.Position) float64 {
	gap := math.NaN()
	for _, p := range positions {
		if d := math.Abs(dist.CDF(l, p.Age) - p.F); math.IsNaN(gap) || d > gap {
			gap = d
		}
	}
	return gap
}

// Test is the outcome of a chi-square test.
type Test struct {
	Statistic float64
	Freedom   int
	// P is the chance of a statistic so large if the hypothesis holds.
	P float64
}

func chiSquare(statistic float64, freedom int) Test {
	return Test{statistic, freedom, distuv.ChiSquared{K: float64(freedom)}.Survival(max(statistic, 0))}
}

// Goodness compares the failures in bands of age with those that the model
// expects of the units then at risk (Akritas, 1988). The test holds under right
// censoring and late entry, and errs towards keeping the model. It returns false
// for interval data, and with fewer than 15 failures.
func (m *Model) Goodness() (Test, bool) {
	data := m.problem.whole
	bands := min(m.problem.failures/5, len(data.exact)/2, 10)
	if len(data.spans) > 0 || m.problem.steady || bands < 3 {
		return Test{}, false
	}
	// Each band holds about as many failures. Ties are never split: an
	// edge falls midway between two ages at which units failed.
	brief := m.problem.brief
	expectedBy := func(age float64) float64 {
		limit, sum := m.Life.CumulativeHazard(age), 0.0
		add := func(points []point, sign float64) {
			for _, p := range points {
				sum += sign * p.weight * min(m.Life.CumulativeHazard(p.age), limit)
			}
		}
		add(brief.exact, 1)
		add(brief.suspended, 1)
		add(brief.entered, -1)
		return sum
	}
	var statistic, observed, spent, seen float64
	used := 0
	for i, p := range data.exact {
		observed += p.weight
		seen += p.weight
		edge := math.Inf(1)
		if i+1 < len(data.exact) {
			if seen < float64(m.problem.failures*(used+1))/float64(bands) {
				continue
			}
			edge = (p.age + data.exact[i+1].age) / 2
		}
		expected := expectedBy(edge) - spent
		// The deviance, which suits bands that were cut by their observed counts.
		statistic += 2 * (observed*math.Log(observed/expected) - observed + expected)
		observed, spent, used = 0, spent+expected, used+1
	}
	if used < 3 || math.IsNaN(statistic) {
		return Test{}, false
	}
	return chiSquare(min(statistic, math.MaxFloat32), used-1), true
}

// SameLife tests by the likelihood ratio whether groups, each with its own fit,
// could share the pooled fit of the same family.
func SameLife(pooled *Model, groups []*Model) Test {
	statistic, freedom := -2*pooled.maximumLogLikelihood(), -pooled.Estimated()
	for _, g := range groups {
		statistic += 2 * g.maximumLogLikelihood()
		freedom += g.Estimated()
	}
	if freedom < 1 {
		return Test{P: math.NaN()}
	}
	return chiSquare(statistic, freedom)
}

func (m *Model) maximumLogLikelihood() float64 {
	if m.Method == MaximumLikelihood {
		return m.LogLikelihood
	}
	return m.problem.logLikelihood(m.problem.whole, m.Family.Member(m.likeliest))
}
