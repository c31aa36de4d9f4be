package plan

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"relkit/analysis/renewal"
	"relkit/analysis/simulate"
	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/page/warranty"
	"relkit/internal/study"
	"relkit/policy"
)

// The numbers of runs behind a first quick answer, and behind the searches and
// comparisons, which simulate many times over.
const (
	quickRuns = 200
	sideRuns  = 2000
)

// Result compares life tests under the study's life model.
type Result struct {
	// The model has no draws: it is taken as the truth.
	engine.ModelWithDraws
	method study.Option[renewal.Method]
	// at are the times asked for. Each simulation has a point for each of times, which
	// adds those of the curves.
	at, times []float64
	runs      int
	// quick means that ranges are off, and so the runs were cut short.
	quick    bool
	unitCost float64
	// precision is the one wanted, or 0.
	precision float64
	simulations
}

type simulations struct {
	tests []test
	// estimators are compared on a complete test, if that was asked for.
	estimators []tried
}

// tried is one estimator's result.
type tried struct {
	Method study.Option[renewal.Method]
	Result *simulate.Result
}

// point returns a result's point at one of the times.
func (r *Result) point(result *simulate.Result, t float64) simulate.Point {
	i, _ := slices.BinarySearch(r.times, t)
	return result.Points[i]
}

func (r *Result) estimator() simulate.Estimator { return simulate.EstimatorOf(r.method.Meaning) }

// cost is that of the warranty: the true one, with the range and the spread of its estimates.
type cost struct {
	policy.Range
	SD float64
}

func (r *Result) costOf(m simulate.Accuracy) cost {
	return cost{policy.Range{Value: m.True, Lower: m.Lower, Upper: m.Upper}.Times(r.unitCost), r.unitCost * m.SD}
}

func compute(ctx context.Context, e *engine.Engine, s study.Study) (*Result, error) {
	m, err := e.ModelWithDraws(ctx, s.WithoutRanges())
	if err != nil {
		return nil, err
	}
	if m.Family == nil {
		return nil, &study.NeedError{Example: "aarset-progressive",
			Need: "a test plan needs a family of lives to simulate and to fit: choose a distribution, such as the Weibull"}
	}
	r := &Result{ModelWithDraws: m, method: Method.In(s.Settings), quick: s.Settings.RangesOff()}
	if err := r.readSchemes(s.Settings); err != nil {
		return nil, err
	}
	p, o := planner{Result: r, progress: e.Progress}, r.read(s.Settings)
	// A plan may have more simulations than a Memo keeps of one step, so the whole is kept too.
	schemes := numeric.Map(r.tests, func(t test) string { return fmt.Sprint(t.Scheme, t.Own) })
	key := engine.Key(p.key(nil, o, r.precision), fmt.Sprint(schemes, r.at, r.quick, s.Settings.Plan.CompareEstimators))
	r.simulations, err = engine.Remember(ctx, r.Memo, key, func() (simulations, error) { return p.simulate(ctx, o) })
	return r, err
}

func (r *Result) read(s study.Settings) simulate.Options {
	period := numeric.Round(r.Typical)
	if warranty.Period.Validate(s) == nil {
		period = cmp.Or(warranty.Period.Value(s), period)
	}
	r.at = r.Inputs.Numbers(At, period)
	r.times = numeric.Union(r.at, numeric.RoundSteps(max(slices.Max(r.at), min(2*r.Typical, 4*r.at[0])), 8))
	r.unitCost, r.precision = r.Inputs.Number(warranty.UnitCost), r.Inputs.Optional(Precision)
	usual := 10_000
	switch {
	case len(r.Family.Parameters) > 2 && r.method.Meaning.NeedsModel():
		usual = 400
	case r.method.Meaning != renewal.MethodAuto || r.Family.LogScale == nil:
		usual = sideRuns
	}
	r.runs = int(r.Inputs.NumberOr(Runs, float64(usual)))
	if r.quick {
		r.runs = min(r.runs, quickRuns, usual/10)
	}
	return simulate.Options{Times: r.times, Estimator: r.estimator(), Terms: int(r.Inputs.Optional(Terms)),
		Runs: r.runs, Seed: r.Uncertainty.Seed, Confidence: r.Uncertainty.Confidence}
}

// planner runs the simulations of one plan, which share one bar of progress.
type planner struct {
	*Result
	progress    func(done float64)
	done, steps int
}

type simulationKey struct {
	model                 *engine.Model
	scheme, times         engine.List
	estimator             simulate.Estimator
	terms, runs           int
	seed                  uint64
	confidence, precision float64
}

func (p *planner) key(scheme simulate.Scheme, o simulate.Options, precision float64) simulationKey {
	return simulationKey{p.Model, engine.ListOf(scheme), engine.ListOf(o.Times), o.Estimator, o.Terms, o.Runs, o.Seed, o.Confidence, precision}
}

// next gives the next simulation its share of the bar.
func (p *planner) next(o simulate.Options) (simulate.Truth, simulate.Options) {
	if before := float64(p.done); p.progress != nil {
		o.Progress = func(done float64) { p.progress((before + done) / float64(p.steps)) }
	}
	p.done++
	return simulate.Truth{Family: p.Family, Parameters: p.Parameters}, o
}

func (p *planner) run(ctx context.Context, scheme simulate.Scheme, o simulate.Options) (*simulate.Result, error) {
	truth, o := p.next(o)
	return engine.Remember(ctx, p.Memo, p.key(scheme, o, 0), func() (*simulate.Result, error) { return simulate.Run(ctx, truth, scheme, o) })
}

func (p *planner) size(ctx context.Context, scheme simulate.Scheme, o simulate.Options) (*simulate.Sizing, error) {
	truth, o := p.next(o)
	o.Times = p.at[:1]
	return engine.Remember(ctx, p.Memo, p.key(scheme, o, p.precision), func() (*simulate.Sizing, error) {
		sizing, err := simulate.Smallest(ctx, truth, scheme, p.precision, o)
		return &sizing, err
	})
}

func (p *planner) simulate(ctx context.Context, o simulate.Options) (all simulations, err error) {
	all.tests = p.tests
	for _, method := range Method.All {
		leftOut := []renewal.Method{renewal.MethodRS, renewal.MethodAsymptotic, renewal.MethodLifeTable}
		if CompareEstimators.On(p.Inputs.Settings) && !slices.Contains(leftOut, method.Meaning) {
			all.estimators = append(all.estimators, tried{Method: method})
		}
	}
	sized, side := p.precision > 0 && !p.quick, o
	side.Runs, p.steps = min(o.Runs, sideRuns), len(all.tests)+len(all.estimators)
	if sized {
		p.steps += len(all.tests)
	}
	for i := 0; i < len(all.tests) && err == nil; i++ {
		t := &all.tests[i]
		if t.Result, err = p.run(ctx, t.Scheme, o); err == nil && sized {
			t.Sizing, err = p.size(ctx, t.Scheme, side)
		}
	}
	for i := 0; i < len(all.estimators) && err == nil; i++ {
		side.Estimator = simulate.EstimatorOf(all.estimators[i].Method.Meaning)
		all.estimators[i].Result, err = p.run(ctx, make(simulate.Scheme, all.tests[0].Scheme.Units()), side)
	}
	return all, err
}
