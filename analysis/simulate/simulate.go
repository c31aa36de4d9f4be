// Package simulate runs a life test many times under an assumed life, to show
// how well the test would estimate the renewal function and what it would cost.
package simulate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/renewal"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
)

// Truth is the life that the simulated units have.
type Truth struct {
	Family     *dist.Family
	Parameters []float64
}

// Options adjust Run.
type Options struct {
	// Times are those at which M and V are estimated; each is above 0.
	Times     []float64
	Estimator Estimator
	// Terms limits the sum of the Frees and Grübel-Pitts estimators; 0 means all.
	Terms int
	// Runs is the number of tests; 0 means 10,000.
	Runs int
	// Seed fixes the tests. Estimators run with one seed see the same tests.
	Seed uint64
	// Confidence is the share of tests that a range holds; 0 means 0.95.
	Confidence float64
	// Progress, if not nil, receives the share of the work done.
	Progress func(done float64)
}

// Result sums up the simulated tests.
type Result struct {
	Scheme Scheme
	Runs   int
	// Failed counts the tests that gave no estimate at one or more of the
	// times, and Cause is the reason for the first of them.
	Failed int
	Cause  error
	// Duration is the age at the last failure, of the tests that reach it.
	Duration Spread
	// Points follow Options.Times.
	Points []Point
}

// Reason words the Cause of a result in which some test Failed. It leaves out the remedy of a fit, which is for real data.
func (r *Result) Reason() string {
	if none, ok := errors.AsType[*fit.NoEstimateError](r.Cause); ok {
		return none.Reason()
	}
	return r.Cause.Error()
}

// Point is how well a test estimates the renewal function at one time.
type Point struct {
	T    float64
	M, V Accuracy
	// Failed counts the tests that gave no estimate of M.
	Failed int
}

// mostEstimates bounds the memory of one simulation.
const mostEstimates = 10_000_000

func (o Options) withDefaults() Options {
	o.Runs, o.Confidence = cmp.Or(o.Runs, 10_000), cmp.Or(o.Confidence, 0.95)
	return o
}

func (o Options) validate(truth Truth, scheme Scheme) error {
	if err := scheme.Validate(); err != nil {
		return err
	}
	switch {
	case truth.Family == nil:
		return errors.New("a simulated test needs a family of lives")
	case len(o.Times) == 0 || !(slices.Min(o.Times) > 0) || math.IsInf(slices.Max(o.Times), 1):
		return errors.New("a simulated test needs one or more finite times above 0 at which to estimate M")
	case o.Runs < 2:
		return fmt.Errorf("a simulation needs 2 runs or more, not %d", o.Runs)
	case o.Runs > mostEstimates/len(o.Times):
		return fmt.Errorf("%d runs at %d times are too many to hold: ask for at most %d runs, or for fewer times", o.Runs, len(o.Times), mostEstimates/len(o.Times))
	case !(o.Confidence > 0 && o.Confidence < 1):
		return errors.New("the confidence must be above 0 and below 1")
	case o.Terms < 0:
		return errors.New("the number of terms must be 0 or more")
	}
	return o.Estimator.Check(truth.Family, scheme)
}

// run is one simulated test. Its estimates are NaN where it gives none.
type run struct {
	duration   float64
	parameters []float64
	m, v       []float64
	err        error
}

// Run simulates a test, and estimates M and V afresh from each run. The result
// is the same for a given seed, whatever the number of cores.
func Run(ctx context.Context, truth Truth, scheme Scheme, options Options) (*Result, error) {
	o := options.withDefaults()
	if err := o.validate(truth, scheme); err != nil {
		return nil, err
	}
	l, err := truth.Family.New(truth.Parameters...)
	if err != nil {
		return nil, err
	}
	exact, err := renewal.Solve(ctx, l, slices.Max(o.Times), renewal.Options{})
	if err != nil {
		return nil, err
	}
	runs, sampling := newRuns(o.Runs, len(o.Times)), 1.0
	if o.Estimator.fitsFamily() {
		sampling = 0.6
	}
	err = parallel.Each(ctx, len(runs), parallel.Part(o.Progress, 0, sampling), func(i int) error {
		r := &runs[i]
		sample, err := scheme.Sample(l, parallel.Source(o.Seed, i))
		r.err = err
		if err == nil {
			r.duration = sample.Oldest()
			r.err = r.estimate(ctx, sample, truth.Family, o)
		}
		return nil
	})
	if err == nil && o.Estimator.fitsFamily() {
		err = solveFits(ctx, runs, truth.Family, o, parallel.Part(o.Progress, sampling, 1))
	}
	if err != nil {
		return nil, err
	}
	return summarise(runs, scheme, exact, o), nil
}

func newRuns(n, times int) []run {
	runs, values := make([]run, n), slices.Repeat([]float64{math.NaN()}, 2*n*times)
	for i := range runs {
		runs[i] = run{duration: math.NaN(), m: values[:times], v: values[times : 2*times]}
		values = values[2*times:]
	}
	return runs
}

// read takes the run's estimates from a function, as far as that reaches.
func (r *run) read(f renewal.Function, times []float64) {
	for i, t := range times {
		p := f.At(t)
		r.m[i], r.v[i] = p.M, p.V
	}
}

var errNotFinite = errors.New("the estimate of M was not a finite number")

func summarise(runs []run, scheme Scheme, exact renewal.Function, o Options) *Result {
	result := &Result{Scheme: slices.Clone(scheme), Runs: len(runs)}
	values := make([]float64, 0, len(runs))
	finite := func(value func(*run) float64) []float64 {
		values = values[:0]
		for i := range runs {
			if x := value(&runs[i]); numeric.Finite(x) {
				values = append(values, x)
			}
		}
		return values
	}
	result.Duration = spreadOf(finite(func(r *run) float64 { return r.duration }), o.Confidence)
	for i, t := range o.Times {
		truth, p := exact.At(t), Point{T: t}
		p.M = accuracyOf(finite(func(r *run) float64 { return r.m[i] }), truth.M, len(runs), o.Confidence)
		p.Failed = len(runs) - len(values)
		p.V = accuracyOf(finite(func(r *run) float64 { return r.v[i] }), truth.V, len(runs), o.Confidence)
		result.Points = append(result.Points, p)
	}
	for _, r := range runs {
		if slices.ContainsFunc(r.m, func(m float64) bool { return !numeric.Finite(m) }) {
			result.Failed++
			result.Cause = cmp.Or(result.Cause, r.err, errNotFinite)
		}
	}
	return result
}
