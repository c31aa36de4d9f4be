package study

import (
	"context"
	"math"
	"slices"

	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
	"relkit/policy"
)

var (
	replacementStage = stage{"replacement", 24}
	sensitivityStage = stage{"sensitivity", 6}
)

// CostRatios are the ratios of failure cost to planned cost at which the optimum
// is tabulated.
var CostRatios = []float64{1.5, 2, 3, 4, 5, 7, 10, 15, 20, 30, 50, 100}

// ReplacePlan is the optimum of the chosen schedule, which is all that a
// comparison of models needs.
type ReplacePlan struct {
	Basis
	Costs        policy.ReplacementCosts
	Schedule     policy.Schedule
	Best         policy.Optimum
	RunToFailure policy.Range
	// At lists the intervals asked for; the first is the user's present one.
	At          []float64
	Replacement *policy.Replacement
}

// ReplaceResult holds all three schedules.
type ReplaceResult struct {
	ReplacePlan
	// Optima and AtRates are indexed by policy.Schedule. AtRates follow At.
	Optima  []policy.Optimum
	AtRates [][]policy.Range
	// Rates are those of the chosen schedule at Grid.
	Grid  []float64
	Rates []policy.Range
	// ByRatio holds the chosen schedule's optimum at each of CostRatios.
	ByRatio []policy.Optimum
}

// ReplacePlan returns the best interval of the study's schedule.
func (e *Engine) ReplacePlan(ctx context.Context, s Study) (*ReplacePlan, error) {
	b, err := e.basis(ctx, s, ReplaceAnalysis)
	if err != nil {
		return nil, err
	}
	set := s.Settings
	p := &ReplacePlan{Basis: b, Schedule: policy.Schedule(ReplacePolicy.chosenIndex(set))}
	planned := 100.0
	if set.Replace.FailureCost != nil {
		planned = *set.Replace.FailureCost / 5
	}
	p.Costs.Planned = p.Inputs.number(set, PlannedCost, planned)
	p.Costs.Failure = p.Inputs.number(set, FailureCost, 5*p.Costs.Planned)
	p.At = p.Inputs.numbers(set, ReplaceAt)
	p.Replacement, err = remember(ctx, e, replacementStage, b.key(p.At), func() (*policy.Replacement, error) {
		return policy.NewReplacement(ctx, b.policyModel(), policy.ReplacementOptions{Intervals: p.At, Longest: 50 * b.Oldest(), Progress: e.progress})
	})
	if err != nil {
		return nil, err
	}
	p.FailedDraws += p.Replacement.FailedDraws
	p.RunToFailure = p.Replacement.RunToFailure(p.Costs)
	p.Best, err = p.Replacement.Optimum(p.Schedule, p.Costs)
	return p, err
}

// Replace returns the cost of each schedule against its interval.
func (e *Engine) Replace(ctx context.Context, s Study) (*ReplaceResult, error) {
	p, err := e.ReplacePlan(ctx, s)
	if err != nil {
		return nil, err
	}
	n := len(ReplacePolicy.Choices)
	r := &ReplaceResult{ReplacePlan: *p, Optima: make([]policy.Optimum, n), AtRates: make([][]policy.Range, n), Grid: p.grid()}
	err = parallel.Each(ctx, n, nil, func(i int) (err error) {
		// The chosen schedule has the most work, and so starts first.
		schedule := (p.Schedule + policy.Schedule(i)) % policy.Schedule(n)
		if r.AtRates[schedule] = p.Replacement.Rates(schedule, p.Costs, p.At); i == 0 {
			r.Optima[schedule], r.Rates = p.Best, p.Replacement.Rates(schedule, p.Costs, r.Grid)
		} else {
			r.Optima[schedule], err = p.Replacement.Optimum(schedule, p.Costs)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	r.ByRatio, err = remember(ctx, e, sensitivityStage, keyOf(p.Replacement, p.Schedule), func() ([]policy.Optimum, error) {
		optima := make([]policy.Optimum, len(CostRatios))
		for i, ratio := range CostRatios {
			if optima[i], err = p.Replacement.Best(p.Schedule, policy.ReplacementCosts{Planned: 1, Failure: ratio}); err != nil {
				return nil, err
			}
		}
		return optima, nil
	})
	return r, err
}

// grid returns round intervals that show the optimum well, and the user's own.
func (p *ReplacePlan) grid() []float64 {
	top := min(2*p.Typical, p.Replacement.Reach())
	if p.Best.Pays {
		top = max(min(top, 4*p.Best.Interval.Value), 1.3*p.Best.Interval.Value)
	}
	if len(p.At) > 0 {
		top = max(top, slices.Max(p.At))
	}
	return numeric.Union(withinKnown(p.Life, numeric.RoundSteps(top, 80)), p.At)
}

// Regret returns the share by which another plan's decision would cost more than
// this plan's best, if this plan's model is right. It is NaN if that is not known.
func (p *ReplacePlan) Regret(other *ReplacePlan) float64 {
	best, theirs := p.RunToFailure.Value, p.RunToFailure.Value
	if p.Best.Pays {
		best = p.Best.Rate.Value
	}
	if other.Best.Pays {
		theirs = p.Replacement.Cycle(p.Schedule, other.Best.Interval.Value).Rate(p.Costs)
	}
	if best == 0 {
		return math.NaN()
	}
	return max(theirs/best-1, 0)
}
