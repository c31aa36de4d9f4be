package parts

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"relkit/internal/base/numeric"
	"relkit/internal/page/replace"
	"relkit/internal/page/spares"
	"relkit/internal/view"
	"relkit/policy"
)

// totals are those of all parts. They leave out the parts whose figures are only limits, but for the stock.
type totals struct {
	// priced says that some part has a failure cost that is no placeholder. The others are then left out of failures and saved.
	priced bool
	// failures is the cost of running to failure over the horizon, and saved the part of it that planned replacement saves.
	failures, saved policy.Range
	// warranty is the cost for one of each part, and reserve that for all the units.
	warranty policy.Range
	reserve  float64
	// stocks follow the rows. Their Spares are NaN for a part that has no stock.
	stocks []policy.BaseStock
	// stock costs them all. Its backorders and fill rate are those of the parts that are reordered, and NaN without any.
	stock policy.Investment
	// curve is that of those parts, and reordered the cost of their stocks.
	curve     []policy.Investment
	reordered float64
	// slack is as in policy.Allocation.
	slack float64
}

func (x *row) priced() bool { return !x.inputs.IsDefault(replace.FailureCost) }
func (x *row) costed() bool { return !x.inputs.IsDefault(spares.SpareCost) }

func (r *Result) hasBudget() bool { return Budget.IsSet(r.inputs.Settings) }

// exposure is the time that a part's positions run within the horizon.
func (r *Result) exposure(x *row) float64 { return float64(x.positions) * r.horizon }

// expectedFailures is their number over the horizon in the long run, and NaN if it is not known.
func (r *Result) expectedFailures(x *row) float64 {
	switch {
	case !x.hasLife() || x.limit() || x.endless:
		return math.NaN()
	case x.advice == nil:
		return r.exposure(x) * policy.FailureRate(x.model.Life)
	}
	return r.exposure(x) * x.advice.RunToFailure.Value / x.costs.Failure
}

func (r *Result) counts(x *row) bool {
	return !math.IsNaN(r.expectedFailures(x)) && (x.priced() || !r.priced)
}

// failureCost and saving are NaN for a part that does not count.
func (r *Result) failureCost(x *row) float64 {
	if !r.counts(x) {
		return math.NaN()
	}
	return r.expectedFailures(x) * x.costs.Failure
}

func (r *Result) saving(x *row) float64 {
	if x.doubtful() {
		return math.NaN()
	}
	return r.possibleSaving(x)
}

func (r *Result) possibleSaving(x *row) float64 {
	if !r.counts(x) || !x.acts() {
		return math.NaN()
	}
	return r.failureCost(x) * x.advice.Best.Saving.Value
}

func (x *row) warrantyCost() policy.Range {
	if x.share == nil {
		return view.Only(math.NaN())
	}
	return x.share.Payout.Times(x.share.PerClaim.Value)
}

func (r *Result) addUp(ctx context.Context) error {
	r.priced = slices.ContainsFunc(r.rows, (*row).priced)
	var failures, saved, claims []policy.Drawn
	var outcomes []policy.PricedOutcomes
	for _, x := range r.rows {
		if r.counts(x) {
			failures = append(failures, x.leaning(r.drawnFailures(x)))
		}
		if !math.IsNaN(r.saving(x)) {
			a, planned := x.advice, x.advice.Planned.Times(r.exposure(x))
			saving := a.RunToFailure.Times(r.exposure(x))
			floats.Sub(saving.Draws, planned.Draws)
			saved = append(saved, policy.Drawn{Value: r.saving(x), Draws: saving.Draws})
		}
		if x.share != nil && !x.limit() {
			cost := x.share.PerClaim.Value
			claims, outcomes = append(claims, x.share.Drawn.Times(cost)),
				append(outcomes, policy.PricedOutcomes{Outcomes: x.share.Outcomes, Cost: cost})
		}
	}
	confidence := r.uncertainty.Confidence
	r.failures, r.saved = policy.Total(failures, confidence), policy.Total(saved, confidence)
	r.warranty, r.reserve = policy.Total(claims, confidence), policy.TotalReserve(outcomes, confidence)
	if failures == nil {
		r.failures.Value, r.saved.Value = math.NaN(), math.NaN()
	}
	if claims == nil {
		r.warranty.Value, r.reserve = math.NaN(), math.NaN()
	}
	return r.stockUp(ctx)
}

// leaning puts in step the mean lives that rest on a borrowed shape or on a family's tail, whose errors do not average out.
func (x *row) leaning(d policy.Drawn) policy.Drawn {
	if borrows(x) || x.extrapolated {
		return d.InStep()
	}
	return d
}

// drawnFailures takes the draws' mean lives themselves for a part that has no schedule, as in a table of totals.
func (r *Result) drawnFailures(x *row) policy.Drawn {
	if x.advice != nil {
		return x.advice.RunToFailure.Times(r.exposure(x))
	}
	rates := policy.Drawn{Value: policy.FailureRate(x.model.Life), Draws: numeric.Map(x.model.InLongRun().Draws.Lives, policy.FailureRate)}
	return rates.Times(r.exposure(x) * x.costs.Failure)
}

// competes reports a part on the curve of fill rate against money. A budget is not spent at a placeholder's cost.
func (r *Result) competes(x *row) bool {
	return x.ladder != nil && x.cost > 0 && (x.costed() || !r.hasBudget())
}

func (r *Result) stockUp(ctx context.Context) error {
	none := math.NaN()
	var competing []policy.StockedPart
	var places []int
	for i, x := range r.rows {
		r.stocks = append(r.stocks, policy.BaseStock{Spares: none, FillRate: none, NoStockout: none, Backorders: none, MeanWait: none})
		if x.stocking != nil && !r.hasBudget() {
			r.stocks[i] = x.stocking.Stock
		}
		if r.competes(x) {
			competing, places = append(competing, policy.StockedPart{Ladder: x.ladder, Cost: x.cost}), append(places, i)
		}
	}
	r.stock = policy.Investment{Backorders: none, FillRate: none}
	if err := r.shareOut(ctx, competing, places); err != nil {
		return err
	}
	r.stock.Cost = 0
	for i, x := range r.rows {
		if spares := r.stocks[i].Spares; !math.IsNaN(spares) {
			r.stock.Cost += x.cost * spares
		}
	}
	return nil
}

// shareOut takes the places of the competing parts among the rows.
func (r *Result) shareOut(ctx context.Context, competing []policy.StockedPart, places []int) error {
	switch {
	case competing == nil && r.hasBudget():
		return Budget.Errorf("needs parts that have a cost and a lead time, and a life with a mean: give those in the table of parts, or drop the budget")
	case competing == nil:
		return nil
	}
	plan, err := policy.NewStockPlan(competing)
	if err != nil {
		return err
	}
	if r.hasBudget() {
		best, err := plan.Within(ctx, Budget.Value(r.inputs.Settings))
		if err != nil {
			return err
		}
		for k, i := range places {
			r.stocks[i], r.slack = best.Stocks[k], best.Slack
		}
	}
	r.stock = plan.Of(numeric.Map(places, func(i int) policy.BaseStock { return r.stocks[i] }))
	r.curve, r.reordered = thinned(plan.Curve(), r.stock.Cost), r.stock.Cost
	return nil
}

// thinned ends a curve where it has levelled off beyond a cost, and keeps no more points than a chart can show.
func thinned(curve []policy.Investment, cost float64) (kept []policy.Investment) {
	const ample, mostPoints = 0.998, 200
	if end := slices.IndexFunc(curve, func(p policy.Investment) bool { return p.FillRate > ample && p.Cost > 1.2*cost }); end > 0 {
		curve = curve[:end+1]
	}
	last := curve[len(curve)-1]
	for _, p := range curve {
		if n := len(kept); n == 0 || p == last || (p.Cost-kept[n-1].Cost)/last.Cost+p.FillRate-kept[n-1].FillRate > 2.0/mostPoints {
			kept = append(kept, p)
		}
	}
	return kept
}
