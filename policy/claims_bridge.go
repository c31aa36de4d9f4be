package policy

import (
	"context"
	"slices"

	"relkit/analysis/claims"
	"relkit/analysis/dist"
	"relkit/internal/base/parallel"
)

// Correction is one step from the naive cost of what is outstanding to the final one.
type Correction int

// The corrections, in the order in which a bridge makes them.
const (
	// Uncorrected takes the lists as a monthly chart: one Weibull for every claim, with ages from the dates in the sales list.
	Uncorrected Correction = iota
	LateStart
	PartPeriod
	LateReports
	WaitForSale
	EndOfWarranty
	DistanceLimit
	BuildMonths
	Seasons
	Inflation
	// LifeModel changes the one Weibull for the forecast's own family, or for a life for each part.
	LifeModel
)

// BridgeStep is the expected cost of what is outstanding, once a correction and all before it have been made.
type BridgeStep struct {
	Correction Correction
	Cost       float64
}

// stage is the inputs of one step.
type stage struct {
	made    Correction
	ledger  claims.Ledger
	terms   claims.Terms
	options ClaimsOptions
}

// NewBridge returns the naive cost, and then the cost after each correction that a forecast made. The last is the final cost.
// whole holds all the claims of its parts.
func NewBridge(ctx context.Context, whole *claims.Cause, parts []ClaimsPart, options ClaimsOptions, final float64) ([]BridgeStep, error) {
	options.Periods, options.Future, options.Progress = 1, nil, nil
	stages := undo(whole, parts, options)
	steps := make([]BridgeStep, len(stages))
	err := parallel.Each(ctx, len(stages), nil, func(i int) (err error) {
		steps[i] = BridgeStep{stages[i].made, final}
		if i > 0 {
			steps[i].Cost, err = stages[i].cost(ctx, whole.Name)
		}
		return err
	})
	slices.Reverse(steps)
	return steps, err
}

// undo takes back the corrections, from the last to the first.
func undo(whole *claims.Cause, parts []ClaimsPart, options ClaimsOptions) (stages []stage) {
	r := whole.Record()
	s := stage{ledger: *r.Ledger, terms: r.Terms, options: options}
	s.ledger.Claims = slices.DeleteFunc(slices.Clone(s.ledger.Claims), func(c claims.Claim) bool { return c.Reported > s.ledger.AsOf })
	s.terms.Whole = !r.StartsLate
	back := func(made Correction, applies bool, change func()) {
		if applies {
			s.made = made
			stages = append(stages, s)
			change()
		}
	}
	edit := func(change func(*claims.Claim)) {
		s.ledger.Claims = slices.Clone(s.ledger.Claims)
		for i := range s.ledger.Claims {
			change(&s.ledger.Claims[i])
		}
	}
	weibull, isWeibull := parts[0].Model.Life.(dist.Weibull)
	isRough := isWeibull && max(weibull.Shape/whole.Rough.Shape, whole.Rough.Shape/weibull.Shape) < 1.005
	back(LifeModel, len(parts) > 1 || !isRough, func() {})
	back(Inflation, options.Inflation != 0, func() { s.options.Inflation = 0 })
	back(Seasons, r.Season != nil, func() { s.terms.Season = false })
	back(BuildMonths, whole.Lots != nil, func() {})
	s.terms.Lots = claims.LotsAlike
	back(DistanceLimit, r.Terms.DistanceLimit > 0, func() { s.terms.DistanceLimit = 0 })
	back(EndOfWarranty, r.Terms.Recorded > 0 && r.Ages.End() == r.Terms.Recorded, func() { s.terms.Recorded = 0 })
	back(WaitForSale, r.Wait != nil, func() {
		s.ledger.Waits, s.terms.Wait = false, 0
		edit(func(c *claims.Claim) { c.Sold = c.Shipped })
	})
	back(LateReports, r.Delay != nil, func() {
		s.terms.Delay = 0
		edit(func(c *claims.Claim) { c.Reported = c.Repaired })
	})
	calendar, last, isWhole := r.Ledger.Periods()
	back(PartPeriod, !isWhole, func() {
		s.ledger.Sales = slices.DeleteFunc(slices.Clone(s.ledger.Sales), func(x claims.Sale) bool { return x.Shipped > s.ledger.AsOf })
		s.ledger.AsOf = s.ledger.Calendar.Period(calendar.Start(last+1)) - 1
	})
	back(LateStart, r.StartsLate, func() { s.terms.Whole = true })
	s.made = Uncorrected
	return append(stages, s)
}

// cost is for one part, or for all claims if it has no name.
func (s stage) cost(ctx context.Context, part string) (float64, error) {
	r, err := claims.NewRecord(ctx, &s.ledger, s.terms)
	if err != nil {
		return 0, err
	}
	cause := r.All
	if part != "" {
		if cause, err = r.Part(ctx, slices.Index(s.ledger.Parts, part)); err != nil {
			return 0, err
		}
	}
	f, err := NewClaimsForecast(ctx, []ClaimsPart{{cause, Model{Life: cause.Rough}}}, s.options)
	if err != nil {
		return 0, err
	}
	return f.Cost.Outstanding.Mean, nil
}
