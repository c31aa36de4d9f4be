package warranty

import (
	"cmp"
	"context"
	"math"
	"slices"

	"relkit/analysis/claims"
	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

// quote is the expected cost of a warranty, which is all that a comparison of models needs.
type quote struct {
	engine.ModelWithDraws
	option study.Option[offer]
	terms  policy.WarrantyTerms
	limit  secondLimit
	// listedCost says that the claim cost is the mean in a list of claims.
	listedCost bool
	// perClaim turns the payouts of the warranty into money. It is one of the three costs.
	perClaim, unitCost, claimCost, price view.Price
	units                                int
	// periods are those asked for, and grid those of the curve, which include
	// them and extendTo. extendTo is 0 where the life is not known so far.
	periods, grid []float64
	extendTo      float64
	warranty      *policy.Warranty
}

// Result is a warranty's cost with its reserve and its alternatives.
type Result struct {
	*quote
	// reserves follow the periods, in multiples of perClaim.
	reserves []policy.Reserve
	// covers hold the same reserves under other assumptions.
	covers []page.Cover
	// longest is the period that the budget allows; NaN without a budget.
	longest float64
	// offers holds each of the Policy options over the grid, without ranges.
	offers []*policy.Warranty
	// limits is nil without a second limit.
	limits []limitChoice
}

func computeQuote(ctx context.Context, e *engine.Engine, s study.Study) (*quote, error) {
	m, err := e.ModelWithDraws(ctx, s)
	if err != nil {
		return nil, err
	}
	q, err := readQuote(ctx, m)
	if err != nil {
		return nil, err
	}
	return q, q.evaluate(ctx, e)
}

func readQuote(ctx context.Context, m engine.ModelWithDraws) (_ *quote, err error) {
	q := &quote{ModelWithDraws: m, option: Policy.In(m.Inputs.Settings)}
	if q.option.Meaning.policy == policy.MinimalRepair {
		err = page.FollowRepairs(ctx, &q.ModelWithDraws)
	}
	return q, cmp.Or(err, q.read())
}

// evaluate finds the costs over the grid.
func (q *quote) evaluate(ctx context.Context, e *engine.Engine) error {
	// A reserve that would be refused must not wait for the draws' costs first.
	key := engine.Key(q.ModelKey(), q.terms)
	_, err := engine.Remember(ctx, q.Memo, engine.Key(key, q.reserveKey()), func() (struct{}, error) {
		return struct{}{}, policy.ReserveOptions{Periods: q.periods, Units: q.units}.Check(q.PolicyModel(), q.terms)
	})
	if err != nil {
		return err
	}
	q.warranty, err = engine.Remember(ctx, q.Memo, engine.Key(key, engine.ListOf(q.grid)), func() (*policy.Warranty, error) {
		return policy.NewWarranty(ctx, q.PolicyModel(), policy.WarrantyOptions{WarrantyTerms: q.terms, Periods: q.grid, Progress: e.Progress})
	})
	if err != nil {
		return err
	}
	if math.IsInf(q.warranty.At(slices.Max(q.periods)).Claims, 1) {
		return Period.Errorf("is so long that every unit fails within it, and under this policy the claims never end: shorten it")
	}
	q.FailedDraws += q.warranty.FailedDraws
	return nil
}

func (q *quote) reserveKey() engine.Pair[engine.List, int] {
	return engine.Key(engine.ListOf(q.periods), q.units)
}

func (q *quote) read() (err error) {
	in := &q.Inputs
	q.periods = in.Numbers(Period, CustomaryPeriod(q.Model))
	period, longest := q.periods[0], slices.Max(q.periods)
	q.terms = policy.WarrantyTerms{Policy: q.option.Meaning.policy, FreePeriod: in.NumberOr(FreePeriod, period/4)}
	if q.terms.Policy == policy.Combined && q.terms.FreePeriod > longest {
		return FreePeriod.Errorf("must be from 0 to the warranty period, %g", longest)
	}
	if rate := in.Number(Discount); rate > 0 {
		perYear, ok := q.Unit.PerYear()
		if !ok {
			return Discount.Errorf("is by the year, so it needs ages in a unit of time: set the unit to hour, day, month or year")
		}
		q.terms.Discount = math.Log1p(rate) / perYear
	}
	if q.limit, err = q.readSecondLimit(); err != nil {
		return err
	}
	q.terms.SecondLimit = q.limit.at(q.limit.value)
	q.unitCost = q.Formats.Price(UnitCost, in.Number(UnitCost))
	q.claimCost = q.Formats.Price(ClaimCost, q.readClaimCost())
	q.price = q.Formats.Price(Price, in.NumberOr(Price, max(1.5*q.unitCost.Each, 1)))
	q.perClaim, q.units = q.paidBy(q.option.Meaning), int(in.Number(Units))
	longer := in.Numbers(ExtendTo, q.WithinKnown([]float64{numeric.Significant(1.5*period, 12)})...)
	if len(longer) > 0 {
		q.extendTo = longer[0]
	}
	q.grid = numeric.Union(q.WithinKnown(numeric.RoundSteps(max(2*period, longest, q.extendTo), 40)), q.periods, longer)
	return nil
}

// readClaimCost takes the mean cost in a list of claims, unless one is given.
func (q *quote) readClaimCost() float64 {
	if p := q.Population; p != nil && p.Claims != nil && !ClaimCost.IsSet(q.Inputs.Settings) {
		if mean := claims.MeanCost(p.Claims.Claims); mean > 0 {
			q.listedCost = true
			return q.Inputs.FromData(ClaimCost, numeric.Significant(mean, 4))
		}
	}
	return ReadClaimCost(&q.Inputs)
}

func (q *quote) paidBy(o offer) view.Price {
	return map[*study.Field]view.Price{UnitCost: q.unitCost, ClaimCost: q.claimCost, Price: q.price}[o.pays]
}

// CustomaryPeriod returns a period within which some units fail, rounded as people
// would: to whole years where it is that long in days or months.
func CustomaryPeriod(m *engine.Model) float64 {
	if p := m.Population; p != nil && p.Claims != nil && p.Claims.Record().Terms.Recorded > 0 {
		return min(p.Claims.Record().Terms.Recorded, dist.KnownUntil(m.Life))
	}
	period := m.Span(0.5, 0.7)
	rounded := numeric.Round(period)
	if perYear, _ := m.Unit.PerYear(); (m.Unit == life.Day || m.Unit == life.Month) && period > 0.6*perYear {
		rounded = min(math.Round(period/perYear), 5) * perYear
	}
	if dist.CDF(m.Life, rounded) < 0.002 {
		rounded = max(rounded, numeric.Significant(min(dist.Quantile(m.Life, 0.05), m.Span(1, 1)), 2))
	}
	return min(rounded, dist.KnownUntil(m.Life))
}

func compute(ctx context.Context, e *engine.Engine, s study.Study) (*Result, error) {
	q, err := computeQuote(ctx, e, s)
	if err != nil {
		return nil, err
	}
	r := &Result{quote: q}
	if r.reserves, err = q.reservesOn(ctx, e, q.ModelWithDraws); err != nil {
		return nil, err
	}
	for i, period := range q.periods {
		cover := page.Cover{Own: r.reserves[i].Predictive, OneFamily: r.reserves[i].Alone, Reach: period}
		cover, err := cover.Completed(ctx, e, q.ModelWithDraws, func(m engine.ModelWithDraws) (float64, error) {
			reserves, err := q.reservesOn(ctx, e, m)
			if err != nil {
				return 0, err
			}
			return reserves[i].Predictive, nil
		})
		if err != nil {
			return nil, err
		}
		r.covers = append(r.covers, cover)
	}
	r.FailedDraws = max(r.FailedDraws, q.Draws.Failed+r.reserves[0].FailedDraws)
	if r.longest, err = q.longestWithin(ctx, r.Inputs.Optional(Budget)); err != nil {
		return nil, err
	}
	r.offers, err = engine.Remember(ctx, q.Memo, q.warranty, func() ([]*policy.Warranty, error) { return q.everyOffer(ctx) })
	if err == nil {
		r.limits, err = engine.Remember(ctx, q.Memo, engine.Key(q.warranty, q.limit.value),
			func() ([]limitChoice, error) { return q.everyLimit(ctx) })
	}
	return r, err
}

func (q *quote) reservesOn(ctx context.Context, e *engine.Engine, m engine.ModelWithDraws) ([]policy.Reserve, error) {
	return engine.Remember(ctx, q.Memo, engine.Key(engine.Key(m.ModelKey(), q.terms), q.reserveKey()), func() ([]policy.Reserve, error) {
		return policy.NewReserves(ctx, m.PolicyModel(), q.terms, policy.ReserveOptions{Periods: q.periods, Units: q.units, Progress: e.Progress})
	})
}

func (q *quote) longestWithin(ctx context.Context, budget float64) (float64, error) {
	switch {
	case budget == 0:
		return math.NaN(), nil
	case q.perClaim.Each == 0:
		return math.Inf(1), nil
	}
	paid := min(budget/q.perClaim.Each, study.Largest)
	return engine.Remember(ctx, q.Memo, engine.Key(q.warranty, paid),
		func() (float64, error) { return q.warranty.LongestPeriod(ctx, paid) })
}

func (q *quote) everyOffer(ctx context.Context) (all []*policy.Warranty, _ error) {
	options := policy.WarrantyOptions{WarrantyTerms: q.terms, Periods: q.grid}
	for _, o := range Policy.All {
		options.Policy = o.Meaning.policy
		w, err := policy.NewWarranty(ctx, q.PolicyModel().WithoutDraws(), options)
		if err != nil {
			return nil, err
		}
		all = append(all, w)
	}
	return all, nil
}

// sums are those of one of the periods asked for. The reserves are for all units, and the rest for one.
type sums struct {
	period, claims                              float64
	cost, spread, total, reserve, fittedReserve view.Number
}

func (r *Result) sums(i int) sums {
	point, each := r.warranty.At(r.periods[i]), r.perClaim
	cost := each.Of(point.Payout)
	return sums{r.periods[i], point.Claims, cost, each.Times(point.PayoutSD), r.unitCost.Plus(cost),
		each.Times(r.reserves[i].Predictive), each.Times(r.reserves[i].Fitted)}
}

func (r *Result) extension() view.Number {
	return r.perClaim.Of(r.warranty.Extension(r.periods[0], r.extendTo))
}
