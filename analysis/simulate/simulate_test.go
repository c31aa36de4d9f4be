package simulate

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/dist"
	"relkit/analysis/renewal"
	"relkit/internal/base/check"
	"relkit/internal/base/parallel"
)

var (
	exponential = Truth{dist.ExponentialFamily, []float64{1}}
	weibull     = Truth{dist.WeibullFamily, []float64{2, 1}}
)

func mustRun(t *testing.T, truth Truth, scheme Scheme, o Options) *Result {
	t.Helper()
	r, err := Run(t.Context(), truth, scheme, o)
	check.NoError(t, err)
	return r
}

// exactCoverage is the chance that m exponential failures put M within a relative
// error: the estimate over the truth is m over a gamma variable of shape m.
func exactCoverage(m, precision float64) float64 {
	total := distuv.Gamma{Alpha: m, Beta: 1}
	return total.CDF(m/(1-precision)) - total.CDF(m/(1+precision))
}

func TestExponentialMatchesClosedForms(t *testing.T) {
	const m, at = 20.0, 3.0
	scheme, err := NewScheme(Even, 50, m)
	check.NoError(t, err)
	r := mustRun(t, exponential, scheme, Options{Times: []float64{at}, Runs: 20_000})
	p := r.Points[0].M
	check.Absolute(t, "mean", p.Mean.Value, at*m/(m-1), 3.5*p.Mean.Error)
	check.Absolute(t, "bias", p.Bias(), at/(m-1), 3.5*p.Mean.Error)
	check.Absolute(t, "MSE", p.MSE.Value, at*at*(m+2)/((m-1)*(m-2)), 3.5*p.MSE.Error)
	check.Relative(t, "Monte Carlo error", p.Mean.Error, at*m/(m-1)/math.Sqrt((m-2)*20_000), 0.03)
	check.Absolute(t, "share within the precision", exactCoverage(m, p.Precision), 0.95, 0.005)
	check.Absolute(t, "share below the upper limit", distuv.Gamma{Alpha: m, Beta: 1}.Survival(m*at/p.Upper), 0.975, 0.004)
	duration, running := 0.0, 50
	for _, withdrawn := range scheme {
		duration, running = duration+1/float64(running), running-1-withdrawn
	}
	check.Absolute(t, "duration", r.Duration.Mean.Value, duration, 3.5*r.Duration.Mean.Error)
}

func TestSharedSolvesMatchEachRunsOwn(t *testing.T) {
	o := Options{Times: []float64{0.1, 0.5, 1, 3, 10, 40}}
	for _, truth := range []Truth{weibull, {dist.WeibullFamily, []float64{0.6, 1}}, {dist.WeibullFamily, []float64{8, 1}},
		{dist.GammaFamily, []float64{3, 0.3}}, {dist.LognormalFamily, []float64{0, 1}}, {dist.LoglogisticFamily, []float64{3, 1}}} {
		runs := newRuns(500, len(o.Times))
		for i := range runs {
			sample, err := make(Scheme, 12).Sample(truth.Family.Member(truth.Parameters), parallel.Source(1, i))
			check.NoError(t, err)
			check.NoError(t, runs[i].estimate(t.Context(), sample, truth.Family, o))
		}
		check.NoError(t, solveFits(t.Context(), runs, truth.Family, o, nil))
		for _, r := range runs[:25] {
			own, err := renewal.Solve(t.Context(), truth.Family.Member(r.parameters), 40, renewal.Options{})
			check.NoError(t, err)
			for i, at := range o.Times {
				what, want := fmt.Sprint(truth.Family.Name, r.parameters, " at ", at), own.At(at)
				check.Absolute(t, "M of "+what, r.m[i], want.M, 2e-4*want.M+1e-6)
				check.Absolute(t, "V of "+what, r.v[i], want.V, 2e-4*want.V+1e-5*(1+want.M*want.M))
			}
		}
	}
}

func TestEstimatorsAgreeWhereTheyShould(t *testing.T) {
	mean := func(e Estimator) Average {
		return mustRun(t, weibull, make(Scheme, 12), Options{Times: []float64{4}, Runs: 300, Estimator: e}).Points[0].M.Mean
	}
	fitted := mean(Fitted)
	check.Relative(t, "RS", mean(FittedRS).Value, fitted.Value, 1e-4)
	check.Relative(t, "asymptote", mean(FittedAsymptote).Value, fitted.Value, 1e-3)
	check.Relative(t, "Kaplan-Meier", mean(KaplanMeier).Value, mean(GrubelPitts).Value, 1e-3)
	for e := KaplanMeier; e <= FreesSmooth; e++ {
		check.Relative(t, fmt.Sprint("estimator ", e), mean(e).Value, fitted.Value, 0.04)
	}
}

func TestFreesIsUnbiased(t *testing.T) {
	p := mustRun(t, exponential, make(Scheme, 10), Options{Times: []float64{1}, Runs: 5000, Estimator: Frees}).Points[0]
	check.Absolute(t, "bias", p.M.Bias(), 0, 3.5*p.M.Mean.Error)
	if !math.IsNaN(p.V.Mean.Value) {
		t.Errorf("Frees gives V = %v", p.V.Mean)
	}
}

func TestRunsWithoutAnEstimateAreCounted(t *testing.T) {
	// The test ends at the 5th of 10 failures, and Kaplan-Meier is known until then.
	r := mustRun(t, exponential, Scheme{0, 0, 0, 0, 5}, Options{Times: []float64{0.01, math.Ln2}, Runs: 4000, Estimator: KaplanMeier})
	check.Absolute(t, "share failed", float64(r.Points[1].Failed)/4000, distuv.Binomial{N: 10, P: 0.5}.Survival(4), 0.03)
	if r.Points[0].Failed != 0 || r.Failed != r.Points[1].Failed || !errors.Is(r.Cause, errEndedEarly) ||
		!math.IsInf(r.Points[1].M.Precision, 1) {
		t.Errorf("got %+v", r)
	}
}

func TestResultsDependOnlyOnTheSeed(t *testing.T) {
	o := Options{Times: []float64{1, 5}, Runs: 1000, Seed: 7}
	many := mustRun(t, weibull, Scheme{3, 3, 2, 0, 0}, o)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if diff := cmp.Diff(many, mustRun(t, weibull, Scheme{3, 3, 2, 0, 0}, o)); diff != "" {
		t.Error(diff)
	}
	o.Seed++
	if cmp.Equal(many, mustRun(t, weibull, Scheme{3, 3, 2, 0, 0}, o)) {
		t.Error("the seed changes nothing")
	}
}

func TestProgressRisesAndCanCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	last := 0.0
	_, err := Run(ctx, weibull, make(Scheme, 10), Options{Times: []float64{1}, Progress: func(done float64) {
		if done < last {
			t.Errorf("progress fell from %v to %v", last, done)
		}
		last = done
		if done > 0.3 {
			cancel()
		}
	}})
	cancel()
	if !errors.Is(err, context.Canceled) || last > 0.5 {
		t.Errorf("got %v at %v", err, last)
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	one := []float64{1}
	for cause, o := range map[string]Options{
		"finite times above 0":    {Times: []float64{1, math.NaN()}},
		"2 runs or more":          {Times: one, Runs: -1},
		"too many to hold":        {Times: one, Runs: math.MaxInt},
		"confidence":              {Times: one, Confidence: 1},
		"3 of these 6 are":        {Times: one, Estimator: FreesSmooth},
		"there is no estimator 9": {Times: one, Estimator: 9},
	} {
		_, err := Run(t.Context(), weibull, Scheme{1, 1, 1}, o)
		check.Error(t, err, cause)
	}
	_, err := Run(t.Context(), weibull, Scheme{9}, Options{Times: one})
	check.Error(t, err, "at least 2 failures, not 1")
	_, err = Run(t.Context(), Truth{dist.WeibullFamily, []float64{-2, 1}}, Scheme{0, 0}, Options{Times: one})
	check.Error(t, err, "shape")
}

func TestSmallestMatchesTheExactSize(t *testing.T) {
	failures := 2.0
	for exactCoverage(failures, 0.25) < 0.95 {
		failures++
	}
	for _, start := range []Scheme{{0, 0, 3}, Scheme{0, 0, 3}.resized(600), {2, 0, 0, 0, 3}} {
		s, err := Smallest(t.Context(), exponential, start, 0.25, Options{Times: []float64{1}, Runs: 3000})
		check.NoError(t, err)
		check.Relative(t, "failures", float64(s.Smallest.Scheme.Failures()), failures, 0.12)
		check.Relative(t, "units", float64(s.Smallest.Scheme.Units()), 2*failures, 0.12)
		if len(s.Trials) > 14 {
			t.Errorf("%d sizes were tried", len(s.Trials))
		}
	}
}

func TestSmallestAtTheExtremes(t *testing.T) {
	o := Options{Times: []float64{1}, Runs: 200}
	s, err := Smallest(t.Context(), weibull, make(Scheme, 10), 0.001, o)
	if err != nil || s.Smallest != nil {
		t.Errorf("a precision out of reach gives %v, %v", s.Smallest, err)
	}
	s, err = Smallest(t.Context(), weibull, make(Scheme, 10), 100, o)
	if err != nil || s.Smallest.Scheme.Units() != 2 {
		t.Errorf("any precision gives %v, %v", s.Smallest, err)
	}
}
