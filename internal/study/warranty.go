package study

import (
	"context"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
	"relkit/policy"
)

var (
	warrantyStage = stage{"warranty", 48}
	reachStage    = stage{"reach", 48}
	reserveStage  = stage{"reserve", 8}
	budgetStage   = stage{"budget", 4}
	policiesStage = stage{"policies", 4}
)

// WarrantyQuote is the expected cost of a warranty, which is all that a
// comparison of models needs.
type WarrantyQuote struct {
	Basis
	Terms policy.WarrantyTerms
	Costs policy.WarrantyCosts
	// PerClaim turns the payouts of Warranty into money.
	PerClaim float64
	Units    int
	// Periods are those asked for, and Grid those of the curve, which include
	// them and ExtendTo. ExtendTo is 0 where the life is not known so far.
	Periods, Grid []float64
	ExtendTo      float64
	Warranty      *policy.Warranty
}

// WarrantyResult is a warranty's cost with its reserve and its alternatives.
type WarrantyResult struct {
	WarrantyQuote
	// Reserves follow Periods, in multiples of PerClaim.
	Reserves []policy.Reserve
	// Longest is the period that the budget allows; NaN without a budget.
	Longest float64
	// Policies holds every policy over the Grid, without ranges, in the order
	// of policy.WarrantyPolicy.
	Policies []*policy.Warranty
}

// WarrantyQuote returns the expected cost of the study's warranty.
func (e *Engine) WarrantyQuote(ctx context.Context, s Study) (*WarrantyQuote, error) {
	b, err := e.basis(ctx, s, WarrantyAnalysis)
	if err != nil {
		return nil, err
	}
	q := &WarrantyQuote{Basis: b}
	if err := q.read(s.Settings); err != nil {
		return nil, err
	}
	// A reserve that would be refused must not wait for the draws' costs first.
	_, err = remember(ctx, e, reachStage, b.key(q.Terms, q.Periods, q.Units), func() (struct{}, error) {
		return struct{}{}, policy.ReserveOptions{Periods: q.Periods, Units: q.Units}.Check(b.policyModel(), q.Terms)
	})
	if err != nil {
		return nil, err
	}
	q.Warranty, err = remember(ctx, e, warrantyStage, b.key(q.Terms, q.Grid), func() (*policy.Warranty, error) {
		return policy.NewWarranty(ctx, b.policyModel(), policy.WarrantyOptions{WarrantyTerms: q.Terms, Periods: q.Grid, Progress: e.progress})
	})
	if err != nil {
		return nil, err
	}
	if math.IsInf(q.Warranty.At(slices.Max(q.Periods)).Claims, 1) {
		return nil, Period.errorf("is so long that every unit fails within it, and under this policy the claims never end: shorten it")
	}
	q.FailedDraws += q.Warranty.FailedDraws
	return q, nil
}

func (q *WarrantyQuote) read(s Settings) error {
	in := &q.Inputs
	q.Periods = in.numbers(s, Period, q.customaryPeriod())
	period := q.Periods[0]
	q.Terms = policy.WarrantyTerms{Policy: policy.WarrantyPolicy(WarrantyPolicy.chosenIndex(s)), FreePeriod: in.number(s, FreePeriod, period/4)}
	if q.Terms.Policy == policy.Combined && q.Terms.FreePeriod > slices.Max(q.Periods) {
		return FreePeriod.errorf("must be from 0 to the warranty period, %g", slices.Max(q.Periods))
	}
	if rate := in.number(s, Discount, 0); rate > 0 {
		perYear, ok := q.Unit.PerYear()
		if !ok {
			return Discount.errorf("is by the year, so it needs ages in a unit of time: set the unit to hour, day, month or year")
		}
		q.Terms.Discount = math.Log1p(rate) / perYear
	}
	q.Costs.Unit = in.number(s, UnitCost, 100)
	q.Costs.Claim, q.Costs.Price = in.number(s, ClaimCost, 0.6*q.Costs.Unit), in.number(s, Price, max(1.5*q.Costs.Unit, 1))
	q.PerClaim, q.Units = q.Costs.PerClaim(q.Terms.Policy), int(in.number(s, Units, 1000))
	longer := in.numbers(s, ExtendTo, withinKnown(q.Life, []float64{numeric.Significant(1.5*period, 12)})...)
	if len(longer) > 0 {
		q.ExtendTo = longer[0]
	}
	top := max(2*period, slices.Max(q.Periods), q.ExtendTo)
	q.Grid = numeric.Union(withinKnown(q.Life, numeric.RoundSteps(top, 40)), q.Periods, longer)
	return nil
}

// customaryPeriod returns a period within which some units fail, rounded as people
// would: to whole years where it is that long in days or months.
func (m *Model) customaryPeriod() float64 {
	period := m.span(0.5, 0.7)
	rounded := numeric.Round(period)
	if perYear, _ := m.Unit.PerYear(); (m.Unit == life.Day || m.Unit == life.Month) && period > 0.6*perYear {
		rounded = min(math.Round(period/perYear), 5) * perYear
	}
	if dist.CDF(m.Life, rounded) < 0.002 {
		rounded = max(rounded, numeric.Significant(min(dist.Quantile(m.Life, 0.05), m.span(1, 1)), 2))
	}
	return min(rounded, dist.KnownUntil(m.Life))
}

// Warranty returns the cost of the study's warranty, and its reserve.
func (e *Engine) Warranty(ctx context.Context, s Study) (*WarrantyResult, error) {
	q, err := e.WarrantyQuote(ctx, s)
	if err != nil {
		return nil, err
	}
	r := &WarrantyResult{WarrantyQuote: *q, Longest: math.NaN()}
	r.Reserves, err = remember(ctx, e, reserveStage, keyOf(q.Warranty, q.Periods, q.Units), func() ([]policy.Reserve, error) {
		return q.Warranty.Reserves(ctx, policy.ReserveOptions{Periods: q.Periods, Units: q.Units, Progress: e.progress})
	})
	if err != nil {
		return nil, err
	}
	r.FailedDraws = max(r.FailedDraws, q.Draws.Failed+r.Reserves[0].FailedDraws)
	if budget := r.Inputs.numbers(s.Settings, Budget); len(budget) > 0 && q.PerClaim == 0 {
		r.Longest = math.Inf(1)
	} else if len(budget) > 0 {
		claims := budget[0] / q.PerClaim
		r.Longest, err = remember(ctx, e, budgetStage, keyOf(q.Warranty, min(claims, largest)), func() (float64, error) {
			return q.Warranty.LongestPeriod(ctx, min(claims, largest))
		})
		if err != nil {
			return nil, err
		}
	}
	r.Policies, err = remember(ctx, e, policiesStage, keyOf(q.Warranty), func() ([]*policy.Warranty, error) { return q.everyPolicy(ctx) })
	return r, err
}

func (q *WarrantyQuote) everyPolicy(ctx context.Context) ([]*policy.Warranty, error) {
	all, model, terms := make([]*policy.Warranty, len(WarrantyPolicy.Choices)), withoutDraws(q.policyModel()), q.Terms
	for i := range all {
		terms.Policy = policy.WarrantyPolicy(i)
		var err error
		if all[i], err = policy.NewWarranty(ctx, model, policy.WarrantyOptions{WarrantyTerms: terms, Periods: q.Grid}); err != nil {
			return nil, err
		}
	}
	return all, nil
}

func withoutDraws(m policy.Model) policy.Model {
	if m.Draws = nil; m.Repairs != nil {
		m.Repairs = &policy.Model{Life: m.Repairs.Life}
	}
	return m
}
