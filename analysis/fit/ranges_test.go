package fit_test

import (
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
)

const chiSquare95 = 3.841458820694124

func TestLikelihoodBoundsCostTheRightDeviance(t *testing.T) {
	for _, family := range dist.Families() {
		sample := sampleOf(t, mixed(rand.New(rand.NewPCG(7, 7)), family.Member(truths[family]), 200, 160)...)
		model := fitted(t, sample, family)
		for i, p := range family.Parameters {
			bounds := model.ParameterBounds(i, fit.BoundOptions{})
			if !(bounds.Lower < bounds.Estimate && bounds.Estimate < bounds.Upper) {
				t.Fatalf("%s %s: %+v", family.Name, p.Name, bounds)
			}
			for _, bound := range []float64{bounds.Lower, bounds.Upper} {
				held := fitted(t, sample, family, fit.Fixed{Name: p.Name, Value: bound})
				check.Absolute(t, family.Name+" deviance at a bound of "+p.Name, 2*(model.LogLikelihood-held.LogLikelihood), chiSquare95, 1e-4)
			}
		}
	}
}

func TestQuantileAndReliabilityBoundsMatchABruteProfile(t *testing.T) {
	observations := []life.Observation{life.Failed(30, 1), life.Failed(75, 1), life.Failed(90, 1), life.Suspended(100, 400)}
	model := fitted(t, sampleOf(t, observations...), dist.WeibullFamily)
	deviance := func(age, hazard float64) float64 {
		_, least := numeric.Minimum(func(shape float64) float64 {
			return -logLikelihood(dist.Weibull{Shape: shape, Scale: age / math.Pow(hazard, 1/shape)}, observations)
		}, 0.1, 12, 1e-9)
		return 2 * (model.LogLikelihood + least)
	}
	b10, survivors := model.QuantileBounds(0.1, fit.BoundOptions{}), model.ReliabilityBounds(150, fit.BoundOptions{})
	for _, got := range []float64{deviance(b10.Lower, -math.Log(0.9)), deviance(b10.Upper, -math.Log(0.9)),
		deviance(150, -math.Log(survivors.Lower)), deviance(150, -math.Log(survivors.Upper))} {
		check.Absolute(t, "deviance", got, chiSquare95, 1e-4)
	}
}

func TestBoundsStopAtTheEdgeOfAParametersRange(t *testing.T) {
	sample := sampleOf(t, censored(rand.New(rand.NewPCG(3, 1)), dist.Weibull{Shape: 2, Scale: 50}, 60, 160)...)
	check.Absolute(t, "lower lambda", fitted(t, sample, dist.ModifiedWeibullFamily).ParameterBounds(2, fit.BoundOptions{}).Lower, 0, 0)
	check.Absolute(t, "upper fraction", fitted(t, sample, dist.LimitedWeibullFamily).ParameterBounds(0, fit.BoundOptions{}).Upper, 1, 0)
}

// For the exponential, twice the total time over the mean is chi-square on 2r
// degrees of freedom, and both kinds of draw must reproduce that.
func TestDrawsMatchTheExactExponentialInterval(t *testing.T) {
	sample := sampleOf(t, life.Failed(1, 1), life.Failed(3, 2), life.Failed(8, 2))
	for want, model := range map[fit.DrawMethod]*fit.Model{
		fit.PivotalBootstrap:   fitted(t, sample, dist.ExponentialFamily),
		fit.WeightedLikelihood: fitted(t, sample, dist.GammaFamily, fit.Fixed{Name: "shape", Value: 1}),
	} {
		draws, err := model.Draws(t.Context(), fit.DrawOptions{Count: 20000, Seed: 1})
		check.NoError(t, err)
		if draws.Method != want || draws.Failed > 0 {
			t.Errorf("method %d with %d failed, want %d", draws.Method, draws.Failed, want)
		}
		means := make([]float64, len(draws.Lives))
		for i, l := range draws.Lives {
			means[i] = dist.Mean(l)
		}
		slices.Sort(means)
		for _, p := range []float64{0.025, 0.5, 0.975} {
			check.Relative(t, "quantile of the mean", numeric.Quantile(means, p), 2*23/distuv.ChiSquared{K: 10}.Quantile(1-p), 0.03)
		}
	}
}

func TestDrawsAgreeWithLikelihoodBoundsInLargeSamples(t *testing.T) {
	for _, family := range dist.Families() {
		model := fitted(t, sampleOf(t, mixed(rand.New(rand.NewPCG(8, 1)), family.Member(truths[family]), 1500, 160)...), family)
		draws, err := model.Draws(t.Context(), fit.DrawOptions{Count: 1500, Seed: 2})
		check.NoError(t, err)
		var b10 []float64
		for _, l := range draws.Lives {
			b10 = append(b10, dist.Quantile(l, 0.1))
		}
		slices.Sort(b10)
		want := model.QuantileBounds(0.1, fit.BoundOptions{})
		check.Absolute(t, family.Name+" lower", numeric.Quantile(b10, 0.025), want.Lower, 0.1*(want.Upper-want.Lower))
		check.Absolute(t, family.Name+" upper", numeric.Quantile(b10, 0.975), want.Upper, 0.1*(want.Upper-want.Lower))
	}
}

func TestDrawsDoNotDependOnTheCores(t *testing.T) {
	model := fitted(t, sampleOf(t, censored(rand.New(rand.NewPCG(1, 2)), dist.Gamma{Shape: 2, Scale: 20}, 25, 160)...), dist.GammaFamily)
	draw := func(cores int) []dist.Life {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		draws, err := model.Draws(t.Context(), fit.DrawOptions{Count: 300, Seed: 4})
		check.NoError(t, err)
		return draws.Lives
	}
	if !slices.Equal(draw(1), draw(4)) {
		t.Error("the draws differ")
	}
}

func TestRecurrenceTimesRecoverTheLife(t *testing.T) {
	truth := dist.Weibull{Shape: 2.5, Scale: 50}
	recurrence, err := dist.Equilibrium(truth)
	check.NoError(t, err)
	sample := sampleOf(t, censored(rand.New(rand.NewPCG(6, 1)), recurrence, 2000, 150)...)
	model, err := fit.Fit(t.Context(), sample, dist.WeibullFamily, fit.Options{Recurrence: true})
	check.NoError(t, err)
	check.Absolute(t, "shape", model.Parameters[0], truth.Shape, 3*model.StandardError(0))
	check.Absolute(t, "scale", model.Parameters[1], truth.Scale, 3*model.StandardError(1))
}

// Under late entry the likelihood levels off as the shape nears 0, and can stay
// within the region all the way.
func TestABoundThatTheDataDoNotSetIsOpen(t *testing.T) {
	var observations []life.Observation
	for i, age := range []float64{11, 14, 19, 26, 40, 75, 160} {
		observations = append(observations, life.Observation{Start: age, End: age, Entry: 9 + float64(i)/2, Count: 1})
	}
	model := fitted(t, sampleOf(t, observations...), dist.WeibullFamily)
	flat := fitted(t, sampleOf(t, observations...), dist.WeibullFamily, fit.Fixed{Name: "shape", Value: 0.02})
	if deviance := 2 * (model.LogLikelihood - flat.LogLikelihood); deviance > 3 {
		t.Fatalf("the deviance %g does not level off within the region", deviance)
	}
	check.Absolute(t, "lower shape", model.ParameterBounds(0, fit.BoundOptions{}).Lower, 0, 0)
}
