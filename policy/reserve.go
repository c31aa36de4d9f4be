package policy

import (
	"context"
	"errors"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/renewal"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
	"relkit/policy/internal/count"
)

// ReserveOptions adjust Warranty.Reserves.
type ReserveOptions struct {
	Periods []float64
	// Units is the number sold. They all share one true life.
	Units int
	// Progress, if not nil, receives the share of the work done.
	Progress func(done float64)
}

// Reserve covers the claims of all units at the model's confidence. Like a
// payout, it is in multiples of a full claim.
type Reserve struct {
	// Predictive allows for chance and for estimation error, and Fitted for
	// chance alone.
	Predictive, Fitted float64
	// FailedDraws counts the draws that could not be evaluated.
	FailedDraws int
	// Alone is Predictive on the model's Alone draws, and NaN without any.
	Alone float64
}

// Check returns why Reserves would refuse the options, without the work of NewWarranty.
func (o ReserveOptions) Check(model Model, terms WarrantyTerms) error {
	err := errors.Join(model.validate(), positive("number of units", float64(o.Units)),
		WarrantyOptions{WarrantyTerms: terms, Periods: o.Periods}.validate())
	if err != nil || !terms.renews() {
		return err
	}
	sold := []Cohort{{Positions: o.Units}}
	return model.affordable(o.Periods, sold, sold)
}

// Reserves returns the reserve at each period.
func (w *Warranty) Reserves(ctx context.Context, options ReserveOptions) ([]Reserve, error) {
	return NewReserves(ctx, w.model, w.terms, options)
}

// NewReserves is Warranty.Reserves without the work of NewWarranty.
func NewReserves(ctx context.Context, model Model, terms WarrantyTerms, options ReserveOptions) ([]Reserve, error) {
	if err := options.Check(model, terms); err != nil {
		return nil, err
	}
	if terms.Policy == MinimalRepair {
		model = model.repairs()
	}
	reserves, alone, err := onPoolAndAlone(model, options.Progress, func(m Model, progress func(float64)) ([]Reserve, error) {
		options.Progress = progress
		return terms.reserves(ctx, m, options)
	})
	if err != nil {
		return nil, err
	}
	for i, other := range alone {
		reserves[i].Alone, reserves[i].Predictive = other.Predictive, max(reserves[i].Predictive, other.Predictive)
	}
	return reserves, nil
}

func (t WarrantyTerms) reserves(ctx context.Context, model Model, options ReserveOptions) ([]Reserve, error) {
	periods, units := options.Periods, float64(options.Units)
	fitted, err := t.totals(ctx, model.Life, options, precise)
	if err != nil {
		return nil, err
	}
	draws, failed, err := band.Map(ctx, model.Draws, options.Progress, func(l dist.Life) ([]count.Distribution, error) {
		return t.totals(ctx, l, options, rough)
	})
	if err != nil {
		return nil, err
	}
	reserves := make([]Reserve, len(periods))
	for i, period := range periods {
		paid, err := t.payouts(ctx, model.Life, []float64{period}, precise)
		if err != nil {
			return nil, err
		}
		sold := sale{period, units, model.confidence(), fitted[i], paid[0]}
		known := t.cover(ctx, sold, []dist.Life{model.Life}, fitted[i:i+1], precise)
		reserves[i] = Reserve{Predictive: known, Fitted: known, FailedDraws: failed, Alone: math.NaN()}
		if len(draws) > 0 {
			reserves[i].Predictive = model.atLeast(t.cover(ctx, sold, model.Draws, column(draws, i), rough), known)
		}
	}
	return reserves, ctx.Err()
}

func column[T any](rows [][]T, i int) []T {
	return numeric.Map(rows, func(row []T) T { return row[i] })
}

// sale is a number of units under one period, with their claims under the best estimate.
type sale struct {
	period, units, confidence float64
	fitted                    count.Distribution
	paid                      payout
}

// cover returns the reserve for some equally likely lives, given their totals.
func (t WarrantyTerms) cover(ctx context.Context, sale sale, lives []dist.Life, totals []count.Distribution, a *accuracy) float64 {
	level := sale.confidence
	claims := count.MixtureQuantile(totals, level)
	mean, variance := sale.fitted.Moments()
	switch {
	case t.Policy == ProRata || t.Policy == Combined:
		return claims / a.rebateLevels
	case t.Discount == 0 || claims == 0:
		return claims
	case claims <= mostSimulatedClaims || variance == 0 || math.IsInf(variance, 1):
		return min(t.simulatedReserve(ctx, sale, lives, claims, level), claims)
	}
	// The discounted total of so many claims has the shape of their count, with its own
	// mean and spread.
	const parts = 1000
	meanRatio, spreadRatio := sale.units*sale.paid.mean/mean, math.Sqrt(sale.units*sale.paid.variance/variance)
	return count.Quantile(func(s float64) float64 {
		return numeric.Sum(totals, func(total count.Distribution) float64 {
			own, _ := total.Moments()
			// The chance of each count is spread over the half claims on either side of it.
			x := own + (s/parts-meanRatio*own)/spreadRatio
			nearest := math.Round(x)
			return total.CDF(nearest-1)*(nearest+0.5-x) + total.CDF(nearest)*(x+0.5-nearest)
		}) / float64(len(totals))
	}, level, parts*mean*meanRatio, parts*math.Sqrt(variance)) / parts
}

// totals returns the distribution of all units' claims at each period. For a
// rebate, it counts parts of the price instead.
func (t WarrantyTerms) totals(ctx context.Context, l dist.Life, o ReserveOptions, a *accuracy) ([]count.Distribution, error) {
	periods, units := o.Periods, float64(o.Units)
	longest := slices.Max(periods)
	err := known(l, longest)
	totals := make([]count.Distribution, len(periods))
	if t.SecondLimit.Median > 0 {
		for i := 0; i < len(periods) && err == nil; i++ {
			totals[i], err = t.limitedTotal(ctx, l, periods[i], o.Units, a)
		}
		return totals, err
	}
	var counts []count.Summand
	if err == nil && t.renews() {
		counts, err = newCounter(l, longest, []Cohort{{Positions: o.Units}}, a).counts(ctx, renewal.Start{}, periods)
	}
	if err != nil {
		return nil, err
	}
	for i, period := range periods {
		switch t.Policy {
		case FreeReplacement, FreeRepair:
			totals[i] = count.NewSum([]count.Summand{counts[i].Times(units)}, a.depth)
		case MinimalRepair:
			totals[i] = count.Poisson(units * l.CumulativeHazard(period))
		case Renewing:
			totals[i] = count.NegativeBinomial{Units: units, Hazard: l.CumulativeHazard(period)}
		default:
			totals[i] = count.NewSum([]count.Summand{{Count: t.rebateCount(l, period, a.rebateLevels), Copies: units}}, a.depth)
		}
	}
	return totals, ctx.Err()
}

// rebateCount rounds one unit's rebate to whole parts of the price, up or down so
// that its mean is kept: P(count ≥ k) is the mean of P(rebate > y) over the kth part.
func (t WarrantyTerms) rebateCount(l dist.Life, period, levels float64) renewal.Count {
	probability := make([]float64, int(levels)+1)
	above := 1.0
	for k := range int(levels) {
		next := twoPoints.Apply(func(y float64) float64 { return dist.CDF(l, t.ageOfRebate(y/levels, period)) }, float64(k), float64(k+1))
		probability[k], above = max(above-next, 0), next
	}
	probability[int(levels)] = above
	return renewal.Count{Probability: probability}
}

var twoPoints = numeric.Gauss(2)

// ageOfRebate returns the age at which the discounted rebate has fallen to a
// share of the price.
func (t WarrantyTerms) ageOfRebate(share, period float64) float64 {
	free := min(t.free(), period)
	taper := period - free
	if t.Discount == 0 {
		return period - share*taper
	}
	if age := -math.Log(share) / t.Discount; age <= free || taper == 0 {
		return min(age, period)
	}
	// The rebate is convex and falling, so Newton's method from the left converges.
	age := free
	for range 8 {
		left := (period - age) / taper
		age += (left - share*math.Exp(t.Discount*age)) / (1/taper + t.Discount*left)
	}
	return age
}
