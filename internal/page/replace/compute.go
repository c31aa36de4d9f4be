package replace

import (
	"cmp"
	"context"
	"slices"

	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

// costRatios are the ratios of failure cost to planned cost at which the optimum
// is tabulated.
var costRatios = []float64{1.5, 2, 3, 4, 5, 7, 10, 15, 20, 30, 50, 100}

// decision is the optimum of the chosen schedule, which is all that a comparison of models needs.
type decision struct {
	engine.ModelWithDraws
	costs    policy.ReplacementCosts
	schedule schedule
	best     policy.Optimum
	// runToFailure is the cost rate of planning nothing.
	runToFailure view.Number
	// at lists the intervals asked for; the first is the user's present one.
	at          []float64
	replacement *policy.Replacement
	// meanUnseen means that most of the mean life lies beyond the data.
	meanUnseen bool
}

// Result holds all three schedules.
type Result struct {
	*decision
	optima map[schedule]policy.Optimum
	// These belong to the chosen schedule: its rates over the grid and at the intervals
	// asked for, and its optimum at each of costRatios.
	grid           []float64
	rates, atRates []policy.Range
	byRatio        []policy.Optimum
}

// placeholderRatio is that of the failure cost to the planned cost, where either is not given.
const placeholderRatio = 5

func decide(ctx context.Context, e *engine.Engine, s study.Study) (*decision, error) {
	m, err := e.ModelWithDraws(ctx, s)
	if err != nil {
		return nil, err
	}
	d, err := prepare(ctx, e, m, nil)
	if err != nil {
		return nil, err
	}
	d.best, err = d.replacement.Optimum(d.schedule.Schedule, d.costs)
	return d, err
}

// ReadCosts takes a placeholder for one cost from the other.
func ReadCosts(in *study.Inputs) (costs policy.ReplacementCosts) {
	costs.Planned = in.NumberOr(PlannedCost, cmp.Or(FailureCost.Value(in.Settings)/placeholderRatio, PlannedCost.Default))
	costs.Failure = in.NumberOr(FailureCost, placeholderRatio*costs.Planned)
	return costs
}

// prepare returns a decision that lacks only its best. only is as in policy.ReplacementOptions.
func prepare(ctx context.Context, e *engine.Engine, m engine.ModelWithDraws, only *policy.Schedule) (_ *decision, err error) {
	if m.Worst {
		m, err = m.WithoutDraws(ctx, e) // Limits on one side say nothing of an optimum.
	}
	if err == nil {
		err = page.FollowRepairs(ctx, &m)
	}
	if err != nil {
		return nil, err
	}
	if m.Fit != nil && m.Population.OnlyTotals() {
		return nil, &study.NeedError{Example: "pumps",
			Need: "whether planned replacement pays turns on wear-out, and totals give only a constant rate: list each failure with its date or age"}
	}
	d := &decision{ModelWithDraws: m.InLongRun(), schedule: Schedule.In(m.Inputs.Settings).Meaning,
		meanUnseen: policy.DataReach(m.Oldest()).MissesMean(m.Life)}
	d.costs, d.at = ReadCosts(&d.Inputs), d.Inputs.Numbers(At)
	key := engine.Key(engine.Key(d.ModelKey(), engine.ListOf(d.at)), only)
	d.replacement, err = engine.Remember(ctx, d.Memo, key, func() (*policy.Replacement, error) {
		return policy.NewReplacement(ctx, d.PolicyModel(),
			policy.ReplacementOptions{Intervals: d.at, Longest: 50 * d.Oldest(), Progress: e.Progress, Only: only})
	})
	if err != nil {
		return nil, err
	}
	d.FailedDraws += d.replacement.FailedDraws
	failures, err := engine.Remember(ctx, d.Memo, d.replacement, func() (policy.Range, error) {
		return d.replacement.RunToFailure(policy.ReplacementCosts{Failure: 1}), nil
	})
	d.runToFailure = d.failureCost().Of(failures)
	return d, err
}

func (d *decision) failureCost() view.Price {
	return view.Price{Field: FailureCost, Each: d.costs.Failure, Format: d.Formats.CostRate}
}

func (d *decision) rate(s schedule, interval float64) float64 {
	return d.replacement.Cycle(s.Schedule, interval).Rate(d.costs)
}

func compute(ctx context.Context, e *engine.Engine, s study.Study) (*Result, error) {
	d, err := decide(ctx, e, s)
	if err != nil {
		return nil, err
	}
	r, chosen := &Result{decision: d, grid: d.intervals()}, d.schedule.Schedule
	others, optima := d.otherSchedules(), make([]policy.Optimum, len(schedules)-1)
	// The chosen schedule has the most work, and so starts first.
	err = parallel.Each(ctx, len(schedules), nil, func(i int) (err error) {
		if i == 0 {
			r.atRates, r.rates = d.replacement.Rates(chosen, d.costs, d.at), d.replacement.Rates(chosen, d.costs, r.grid)
		} else {
			optima[i-1], err = d.replacement.Optimum(others[i-1].Schedule, d.costs)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	r.optima = map[schedule]policy.Optimum{d.schedule: d.best}
	for i, other := range others {
		r.optima[other] = optima[i]
	}
	r.byRatio, err = engine.Remember(ctx, d.Memo, engine.Key(d.replacement, chosen), func() (optima []policy.Optimum, _ error) {
		for _, ratio := range costRatios {
			best, err := d.replacement.Best(chosen, policy.ReplacementCosts{Planned: 1, Failure: ratio})
			if err != nil {
				return nil, err
			}
			optima = append(optima, best)
		}
		return optima, nil
	})
	return r, err
}

func (d *decision) otherSchedules() []schedule {
	return slices.DeleteFunc(slices.Clone(schedules), func(s schedule) bool { return s == d.schedule })
}

// intervals returns round ones that show the optimum well, and the user's own.
func (d *decision) intervals() []float64 {
	top := min(2*d.Typical, d.replacement.Reach())
	if d.best.Pays {
		top = max(min(top, 4*d.best.Interval.Value), 1.3*d.best.Interval.Value)
	}
	if len(d.at) > 0 {
		top = max(top, slices.Max(d.at))
	}
	return numeric.Union(d.WithinKnown(numeric.RoundSteps(top, 80)), d.at)
}
