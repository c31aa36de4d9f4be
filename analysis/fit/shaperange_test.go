package fit_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
)

func posteriorOf(t *testing.T, lower, upper float64, observations ...life.Observation) *fit.Posterior {
	p, err := fit.NewPosterior(t.Context(), sampleOf(t, observations...), fit.ShapeRange{Lower: lower, Upper: upper})
	check.NoError(t, err)
	return p
}

func b10(l dist.Life) float64 { return dist.Quantile(l, 0.1) }

func shapePrior(lower, upper float64) distuv.Normal {
	return distuv.Normal{Mu: math.Log(lower*upper) / 2, Sigma: math.Log(upper/lower) / 3.919928}
}

// Given the shape b, the failures expected are gamma(r + ½), and b has the weight bʳ⁻¹·Π tᵇ/A(b)ʳ.
func TestPosteriorOfExactFailuresHasItsClosedForm(t *testing.T) {
	observations := []life.Observation{life.Failed(0.8, 1), life.Failed(1.7, 2), life.Suspended(2, 9),
		{Start: 3, End: math.Inf(1), Entry: 1, Count: 4}}
	p, prior := posteriorOf(t, 1.2, 4, observations...), shapePrior(1.2, 4)
	chance := func(given func(shape, exposure float64) float64) float64 {
		var mass, sum float64
		for _, x := range numeric.Spaced(prior.Mu-8*prior.Sigma, prior.Mu+8*prior.Sigma, 8001) {
			b := math.Exp(x)
			exposure := math.Pow(0.8, b) + 2*math.Pow(1.7, b) + 9*math.Pow(2, b) + 4*(math.Pow(3, b)-1)
			weight := prior.Prob(x) * b * b * math.Pow(0.8*1.7*1.7, b) / (exposure * exposure * exposure)
			mass, sum = mass+weight, sum+weight*given(b, exposure)
		}
		return sum / mass
	}
	b10Below := func(age float64) float64 {
		return chance(func(b, exposure float64) float64 {
			return distuv.Gamma{Alpha: 3.5, Beta: 1}.Survival(-math.Log(0.9) * exposure / math.Pow(age, b))
		})
	}
	lower, upper := p.Limits(b10, 0.9)
	check.Absolute(t, "below the lower limit", b10Below(lower), 0.05, 2e-4)
	check.Absolute(t, "below the upper limit", b10Below(upper), 0.95, 2e-4)
	check.Absolute(t, "below the median shape", chance(func(b, _ float64) float64 { return max(math.Copysign(1, p.Shape-b), 0) }), 0.5, 1e-3)
	likeliest := fitted(t, sampleOf(t, observations...), dist.WeibullFamily, fit.Fixed{Name: "shape", Value: p.Shape})
	check.Relative(t, "scale", p.Life(0).Scale, likeliest.Parameters[1], 1e-6)

	draws, err := p.Draws(t.Context(), fit.DrawOptions{Count: 20_000, Seed: 1})
	check.NoError(t, err)
	drawn := draws.Interval(p.Life(0), b10, 0.9)
	check.Absolute(t, "below the draws' lower limit", b10Below(drawn.Lower), 0.05, 0.005)
	check.Absolute(t, "below the draws' upper limit", b10Below(drawn.Upper), 0.95, 0.005)
}

func TestPosteriorOfIntervalsMatchesAGrid(t *testing.T) {
	observations := []life.Observation{life.FailedBetween(0, 1, 1), life.FailedBetween(1, 3, 4), life.Suspended(3, 6)}
	lower, upper := posteriorOf(t, 1, 3, observations...).Limits(dist.Mean, 0)
	var mass, below, above float64
	for _, b := range numeric.LogSpaced(0.3, 9, 300) {
		for _, scale := range numeric.LogSpaced(0.5, 200, 1500) {
			l := dist.Weibull{Shape: b, Scale: scale}
			expected := l.CumulativeHazard(0.5) + 4*l.CumulativeHazard(2) + 6*l.CumulativeHazard(3)
			weight := shapePrior(1, 3).Prob(math.Log(b)) * math.Exp(logLikelihood(l, observations)) * math.Sqrt(expected)
			switch mean := dist.Mean(l); {
			case math.IsNaN(weight):
				continue
			case mean < lower:
				below += weight
			case mean > upper:
				above += weight
			}
			mass += weight
		}
	}
	check.Absolute(t, "below", below/mass, 0.025, 5e-4)
	check.Absolute(t, "above", above/mass, 0.025, 5e-4)
}

func TestWithNoFailuresANarrowRangeIsWeibayes(t *testing.T) {
	p := posteriorOf(t, 1.9999, 2.0001, life.Suspended(1000, 30))
	want := dist.Weibull{Shape: 2, Scale: 1000 * math.Sqrt(30/-math.Log(0.1))}
	check.Relative(t, "scale", p.Life(0.9).Scale, want.Scale, 1e-6)
	lower, upper := p.Limits(b10, 0.9)
	check.Relative(t, "B10", lower, b10(want), 5e-4)
	least, most := p.Limits(func(l dist.Life) float64 { return l.CumulativeHazard(500) }, 0.9)
	check.Relative(t, "hazard", most, want.CumulativeHazard(500), 1e-3)
	if !math.IsInf(upper, 1) || least != 0 {
		t.Errorf("the favourable limits are %g and %g", upper, least)
	}
}

func TestManyFailuresOverruleAWrongRange(t *testing.T) {
	observations := mixed(rand.New(rand.NewPCG(8, 8)), dist.Weibull{Shape: 4, Scale: 5e7}, 20_000, 1e8)
	p, alone := posteriorOf(t, 0.5, 1.5, observations...), fitted(t, sampleOf(t, observations...), dist.WeibullFamily)
	check.Relative(t, "shape", p.Shape, alone.Parameters[0], 0.003)
	lower, upper := p.Limits(b10, 0)
	want := alone.QuantileBounds(0.1, fit.BoundOptions{})
	check.Relative(t, "lower", lower, want.Lower, 0.003)
	check.Relative(t, "width", upper-lower, want.Upper-want.Lower, 0.03)
}

func TestShapeRangeRefusals(t *testing.T) {
	for want, shapes := range map[string]fit.ShapeRange{"higher one": {Lower: 3, Upper: 2}, "above 0": {Lower: math.NaN(), Upper: 2},
		"within": {Lower: 1, Upper: 1e9}} {
		_, err := fit.NewPosterior(t.Context(), sampleOf(t, life.Failed(1, 1)), shapes)
		check.Error(t, err, want)
	}
	_, err := fit.NewPosterior(t.Context(), sampleOf(t, life.FailedBetween(0, 5, 3)), fit.ShapeRange{Lower: 1, Upper: 2})
	check.Error(t, err, "survived")
}
