package study

import (
	"context"
	"slices"

	"relkit/analysis/simulate"
	"relkit/internal/base/numeric"
)

var (
	planStage   = stage{"plan", 128}
	sizingStage = stage{"sizing", 48}
)

// The numbers of runs behind a first quick answer, and behind the searches and
// comparisons, which simulate many times over.
const (
	quickRuns = 200
	sideRuns  = 2000
)

// PlanResult compares life tests under the study's life model.
type PlanResult struct {
	// Basis has no draws: the model is taken as the truth.
	Basis
	Method Choice
	// At are the times asked for. Each Result has a point for each of Times, which
	// adds those of the curves.
	At, Times []float64
	Runs      int
	// Quick means that ranges are off, and so the runs were cut short.
	Quick    bool
	UnitCost float64
	// Precision is the one wanted, or 0.
	Precision float64
	Tests     []PlannedTest
	// Estimators are compared on a complete test, if that was asked for.
	Estimators []TriedEstimator
}

// TriedEstimator is one estimator's result.
type TriedEstimator struct {
	Method Choice
	Result *simulate.Result
}

// Point returns a result's point at one of the times.
func (r *PlanResult) Point(result *simulate.Result, t float64) simulate.Point {
	i, _ := slices.BinarySearch(r.Times, t)
	return result.Points[i]
}

func (r *PlanResult) estimator() simulate.Estimator { return estimatorOf(r.Method) }

// Plan simulates life tests, with the study's life model as the truth. Without
// ranges it gives a quick answer from a few runs.
func (e *Engine) Plan(ctx context.Context, s Study) (*PlanResult, error) {
	set := s.Settings
	b, err := e.basis(ctx, s.WithoutRanges(), PlanAnalysis)
	if err != nil {
		return nil, err
	}
	if b.Family == nil {
		return nil, &NeedError{Need: "a test plan needs a family of lives to simulate and to fit: choose a distribution, such as the Weibull", Example: "aarset-progressive"}
	}
	r := &PlanResult{Basis: b, Method: PlanMethod.Chosen(set)}
	if err := r.readSchemes(set); err != nil {
		return nil, err
	}
	return r, e.simulateTests(ctx, set, r, r.read(set))
}

func (r *PlanResult) read(s Settings) simulate.Options {
	period := numeric.Round(r.Typical)
	if len(s.Warranty.Periods) > 0 && Period.validate(s) == nil {
		period = s.Warranty.Periods[0]
	}
	r.At = r.Inputs.numbers(s, PlanAt, period)
	r.Times = numeric.Union(r.At, numeric.RoundSteps(max(slices.Max(r.At), min(2*r.Typical, 4*r.At[0])), 8))
	r.UnitCost = r.Inputs.number(s, UnitCost, 100)
	if wanted := r.Inputs.numbers(s, Precision); len(wanted) > 0 {
		r.Precision = wanted[0]
	}
	runs := 10_000.0
	switch {
	case len(r.Family.Parameters) > 2 && usesFamily(r.Method.Value):
		runs = 400
	case r.Method.Value != automatic || r.Family.LogScale == nil:
		runs = sideRuns
	}
	r.Runs = int(r.Inputs.number(s, Runs, runs))
	if draws, quick := s.Uncertainty.Resamples, min(quickRuns, int(runs)/10); draws != nil && *draws == 0 {
		r.Runs, r.Quick = min(r.Runs, quick), true
	}
	o := simulate.Options{Times: r.Times, Estimator: r.estimator(), Runs: r.Runs, Seed: r.Uncertainty.Seed, Confidence: r.Uncertainty.Confidence}
	if terms := r.Inputs.numbers(s, PlanTerms); len(terms) > 0 {
		o.Terms = int(terms[0])
	}
	return o
}

// planner runs the simulations of one plan, which share one bar of progress.
type planner struct {
	engine      *Engine
	model       *Model
	done, steps int
}

// step starts the next simulation, and returns its key.
func (p *planner) step(scheme simulate.Scheme, o *simulate.Options, precision float64) key {
	if before := float64(p.done); p.engine.progress != nil {
		o.Progress = func(done float64) { p.engine.progress((before + done) / float64(p.steps)) }
	}
	p.done++
	return keyOf(p.model, scheme, o.Times, o.Estimator, o.Terms, o.Runs, o.Seed, o.Confidence, precision)
}

func (p *planner) truth() simulate.Truth {
	return simulate.Truth{Family: p.model.Family, Parameters: p.model.Parameters}
}

func (p *planner) run(ctx context.Context, scheme simulate.Scheme, o simulate.Options) (*simulate.Result, error) {
	return remember(ctx, p.engine, planStage, p.step(scheme, &o, 0), func() (*simulate.Result, error) {
		return simulate.Run(ctx, p.truth(), scheme, o)
	})
}

func (p *planner) size(ctx context.Context, scheme simulate.Scheme, precision float64, o simulate.Options) (*simulate.Sizing, error) {
	return remember(ctx, p.engine, sizingStage, p.step(scheme, &o, precision), func() (*simulate.Sizing, error) {
		sizing, err := simulate.Smallest(ctx, p.truth(), scheme, precision, o)
		return &sizing, err
	})
}

func (e *Engine) simulateTests(ctx context.Context, s Settings, r *PlanResult, o simulate.Options) (err error) {
	p, sized := planner{engine: e, model: r.Model, steps: len(r.Tests)}, r.Precision > 0 && !r.Quick
	if sized {
		p.steps *= 2
	}
	var methods []Choice
	if s.Plan.CompareEstimators {
		methods = slices.DeleteFunc(slices.Clone(PlanMethod.Choices), func(c Choice) bool {
			return c.Value == xieRS || c.Value == asymptotic || c.Value == lifeTable
		})
	}
	p.steps += len(methods)
	side := o
	side.Runs = min(o.Runs, sideRuns)
	for i := range r.Tests {
		test, focused := &r.Tests[i], side
		if test.Result, err = p.run(ctx, test.Scheme, o); err == nil && sized {
			focused.Times = r.At[:1]
			test.Sizing, err = p.size(ctx, test.Scheme, r.Precision, focused)
		}
		if err != nil {
			return err
		}
	}
	for _, method := range methods {
		side.Estimator = estimatorOf(method)
		result, err := p.run(ctx, make(simulate.Scheme, r.Tests[0].Scheme.Units()), side)
		if err != nil {
			return err
		}
		r.Estimators = append(r.Estimators, TriedEstimator{method, result})
	}
	return nil
}
