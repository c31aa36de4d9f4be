package history

import (
	"context"
	"errors"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/analysis/life"
	"relkit/analysis/renewal"
	"relkit/importers"
	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/study"
	"relkit/internal/view"
)

// point is the mean number of failures per asset by an age.
type point struct {
	T float64
	// MCF, Lower and Upper are NaN beyond the oldest asset.
	MCF, Lower, Upper float64
	// Renewal is the life model's M(t), and PowerLaw the process's mean. Each is
	// NaN where there is none.
	Renewal, PowerLaw float64
}

// Result is the record of a fleet of repairable assets.
type Result struct {
	engine.EventHistory
	records     *engine.Records
	inputs      study.Inputs
	uncertainty study.Uncertainty
	// model is nil if there is no fitted curve, and noModel then says why.
	model   *engine.Model
	noModel error
	// powerLaw is nil if it has no estimate.
	powerLaw *engine.PowerLawFit
	// points are at the ages asked for or at round ones, and curve at enough to draw.
	// focus is the first asked for, or else the age that half the assets reached.
	points, curve []point
	focus         point
	// oldest is the age of the oldest asset, and unobserved how much of that no asset was observed at.
	oldest, unobserved float64
}

// The reasons of its own for which a history has no fitted curve.
var (
	errSimultaneous = errors.New("failures at the same moment give lives of age 0, which no life model allows: choose how to treat zero ages to get it")
	errOneMode      = errors.New("the history counts failures of every mode, and the life model only one")
)

func compute(ctx context.Context, e *engine.Engine, s study.Study) (*Result, error) {
	need := &study.NeedError{Example: "valve-seats",
		Need: "a history needs an event log: one row for each event, with the asset and a date or meter reading"}
	if s.Book == nil {
		return nil, need
	}
	records, err := e.Records(ctx, s)
	r := &Result{records: records, inputs: study.Inputs{Settings: s.Settings}}
	r.uncertainty = r.inputs.Uncertainty()
	question, asks := errors.AsType[*importers.Question](err)
	switch zeroAges := asks && question.Option == "zero-ages"; {
	case err != nil && !zeroAges:
		return nil, err
	case len(records.Histories) == 0:
		return nil, need
	case zeroAges:
		r.noModel = errSimultaneous
	case s.Settings.Model.Mode != "":
		r.noModel = errOneMode
	default:
		r.model, r.noModel = e.Model(ctx, s)
		// A model that the user named must work; one left to relkit need not.
		if r.noModel != nil && s.Settings.Model.Dist != "" {
			return nil, r.noModel
		}
	}
	if r.EventHistory, err = records.EventHistory(ctx); err != nil {
		return nil, err
	}
	if r.powerLaw, err = records.PowerLaw(ctx, r.uncertainty); engine.IsCancelled(err) {
		return nil, err
	}
	return r, r.tabulate(ctx)
}

func (r *Result) tabulate(ctx context.Context) error {
	cumulative, err := engine.Remember(ctx, r.records.Memo, r.records, func() (*empirical.Cumulative, error) {
		return empirical.MeanCumulative(r.Histories)
	})
	if err != nil {
		return err
	}
	r.oldest, r.unobserved = cumulative.KnownUntil(), cumulative.Unobserved()
	if r.oldest == 0 {
		return errors.New("no asset was observed beyond age 0: add the failures, or the end of observation")
	}
	ends := slices.Sorted(slices.Values(numeric.Map(r.Histories, func(h life.History) float64 { return h.End })))
	focus := r.inputs.NumberOr(At, min(view.Roughly(max(ends[len(ends)/2], r.oldest/100)), r.oldest))
	asked := At.Numbers(r.inputs.Settings)
	if len(asked) == 0 {
		asked = r.roundAges(10)
	}
	fitted := r.solve(ctx, max(r.oldest, slices.Max(asked)))
	at := func(t float64) point {
		nan := math.NaN()
		p := point{t, nan, nan, nan, nan, nan}
		if c := cumulative.At(t, r.uncertainty.Confidence); c.Known {
			p.MCF, p.Lower, p.Upper = c.Mean, c.Lower, c.Upper
		}
		if r.model != nil {
			p.Renewal = fitted.At(t).M
		}
		if r.powerLaw != nil {
			p.PowerLaw = r.powerLaw.Life.CumulativeHazard(t)
		}
		return p
	}
	r.points, r.curve, r.focus = numeric.Map(asked, at), numeric.Map(r.grid(cumulative), at), at(focus)
	return ctx.Err()
}

func (r *Result) roundAges(n int) []float64 {
	return slices.DeleteFunc(numeric.RoundSteps(r.oldest, n), func(t float64) bool { return t > r.oldest })
}

// grid has the age of every step, unless there are too many to draw.
func (r *Result) grid(cumulative *empirical.Cumulative) []float64 {
	const mostSteps = 1000
	ages := r.roundAges(mostSteps)
	if steps := cumulative.Steps(); len(steps) <= mostSteps {
		ages = r.roundAges(100)
		for _, step := range steps {
			ages = append(ages, step.Age)
		}
	}
	return numeric.Union(ages, []float64{0, r.oldest})
}

// solve returns the model's renewal function, or drops the model if it has none.
func (r *Result) solve(ctx context.Context, horizon float64) (fitted renewal.Function) {
	if r.model == nil {
		return nil
	}
	fitted, r.noModel = engine.Remember(ctx, r.model.Memo, engine.Key(r.model, horizon), func() (renewal.Function, error) {
		return renewal.Solve(ctx, r.model.Life, min(horizon, dist.KnownUntil(r.model.Life)), renewal.Options{})
	})
	if r.noModel != nil {
		r.model = nil
	}
	return fitted
}
