package policy

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
)

// WarrantyPolicy says what a customer gets at a failure within the period W.
type WarrantyPolicy int

// The policies.
const (
	// FreeReplacement fits a new unit, at the unit cost, for the rest of W.
	FreeReplacement WarrantyPolicy = iota
	// FreeRepair makes the unit as good as new, at the claim cost.
	FreeRepair
	// MinimalRepair leaves the unit as old as it was, at the claim cost.
	MinimalRepair
	// Renewing fits a new unit, at the unit cost, and restarts W.
	Renewing
	// ProRata refunds the price times the unused share of W, once.
	ProRata
	// Combined refunds the whole price within the free period, and then a share
	// that falls to 0 at W.
	Combined
)

// WarrantyTerms are all of a warranty but its period and its costs.
type WarrantyTerms struct {
	Policy WarrantyPolicy
	// FreePeriod belongs to Combined.
	FreePeriod float64
	// Discount is a continuous rate per unit of age: a claim at age t weighs
	// exp(−Discount·t).
	Discount float64
	// SecondLimit ends the cover of the units that reach it first. A rebate then falls to 0 by that age.
	SecondLimit SecondLimit
}

func (t WarrantyTerms) free() float64 {
	if t.Policy == Combined {
		return t.FreePeriod
	}
	return 0
}

// renews reports a policy whose claims are the renewals within the period.
func (t WarrantyTerms) renews() bool { return t.Policy == FreeReplacement || t.Policy == FreeRepair }

// WarrantyCosts are the sums of money per unit.
type WarrantyCosts struct{ Unit, Claim, Price float64 }

// PerClaim returns the sum that a full claim costs under a policy.
func (c WarrantyCosts) PerClaim(policy WarrantyPolicy) float64 {
	switch policy {
	case FreeReplacement, Renewing:
		return c.Unit
	case FreeRepair, MinimalRepair:
		return c.Claim
	default:
		return c.Price
	}
}

// WarrantyOptions adjust NewWarranty.
type WarrantyOptions struct {
	WarrantyTerms
	// Periods are the warranty periods to evaluate, in any order.
	Periods []float64
	// Progress, if not nil, receives the share of the work done.
	Progress func(done float64)
}

// Warranty is a policy evaluated at several periods. It is safe for concurrent use.
type Warranty struct {
	// FailedDraws counts the draws that could not be evaluated.
	FailedDraws int

	model        Model
	terms        WarrantyTerms
	periods      []float64
	fitted       []payout
	draws        [][]payout
	lower, upper []float64
}

// WarrantyPoint is the warranty of one unit at one period. To get money, multiply
// Payout and PayoutSD by WarrantyCosts.PerClaim.
type WarrantyPoint struct {
	Period float64
	// Claims is the expected number of claims.
	Claims float64
	// Payout is the expected cost, discounted, in multiples of a full claim.
	Payout Range
	// PayoutSD is its standard deviation from unit to unit.
	PayoutSD float64
}

// NewWarranty evaluates a policy over the model's draws.
func NewWarranty(ctx context.Context, model Model, options WarrantyOptions) (*Warranty, error) {
	if err := errors.Join(model.validate(), options.validate()); err != nil {
		return nil, err
	}
	if options.Policy == MinimalRepair {
		model = model.repairs()
	}
	w := &Warranty{model: model, terms: options.WarrantyTerms, periods: numeric.Union(options.Periods)}
	var err error
	if w.fitted, err = w.terms.payouts(ctx, model.Life, w.periods, precise); err != nil {
		return nil, err
	}
	w.draws, w.FailedDraws, err = band.Map(ctx, model.Draws, options.Progress, func(l dist.Life) ([]payout, error) {
		return w.terms.payouts(ctx, l, w.periods, rough)
	})
	if err != nil {
		return nil, err
	}
	w.lower, w.upper = band.Columns(w.draws, len(w.periods), model.bandLevel(), func(row []payout, i int) float64 { return row[i].mean })
	return w, nil
}

func (o WarrantyOptions) validate() error {
	if o.Policy < FreeReplacement || o.Policy > Combined {
		return fmt.Errorf("%d is not a warranty policy", o.Policy)
	}
	if len(o.Periods) == 0 {
		return errors.New("a warranty needs a period")
	}
	return errors.Join(positive("warranty period", o.Periods...), nonNegative("free period", o.FreePeriod),
		nonNegative("discount rate", o.Discount), nonNegative("second limit", o.SecondLimit.Median, o.SecondLimit.Sigma))
}

// At returns the warranty at one of the periods that were asked for. At any
// other, its values are NaN.
func (w *Warranty) At(period float64) WarrantyPoint {
	i, found := slices.BinarySearch(w.periods, period)
	if !found {
		nan := math.NaN()
		return WarrantyPoint{period, nan, Range{nan, nan, nan}, nan}
	}
	p := w.fitted[i]
	return WarrantyPoint{period, p.claims, w.model.around(p.mean, w.lower[i], w.upper[i]), math.Sqrt(p.variance)}
}

// Drawn returns the payout at one of the periods that were asked for, for totals over several parts.
func (w *Warranty) Drawn(ctx context.Context, period float64) (Drawn, error) {
	i, found := slices.BinarySearch(w.periods, period)
	if !found {
		return Drawn{}, fmt.Errorf("the period %g was not asked for", period)
	}
	alone, _, err := band.Map(ctx, w.model.Alone, nil,
		func(l dist.Life) ([]payout, error) { return w.terms.payouts(ctx, l, w.periods, rough) })
	mean := func(row []payout) float64 { return row[i].mean }
	return Drawn{w.fitted[i].mean, numeric.Map(w.draws, mean), numeric.Map(alone, mean)}, err
}

// Extension returns the extra payout of a longer period over a shorter, both
// among those asked for. It has no limits where the draws cannot differ, as when a life
// without a model has no step between the two.
func (w *Warranty) Extension(from, to float64) Range {
	i, foundFrom := slices.BinarySearch(w.periods, from)
	j, foundTo := slices.BinarySearch(w.periods, to)
	if !foundFrom || !foundTo {
		return w.model.rangeOf(math.NaN(), nil)
	}
	extra := numeric.Map(w.draws, func(row []payout) float64 { return row[j].mean - row[i].mean })
	r := w.model.rangeOf(w.fitted[j].mean-w.fitted[i].mean, extra)
	if r.Lower == r.Upper {
		return w.model.rangeOf(r.Value, nil)
	}
	return r
}

// LongestPeriod returns the longest period whose expected payout, in multiples of
// a full claim, is within a budget. It is +Inf if every period is, as far as the
// life is known.
func (w *Warranty) LongestPeriod(ctx context.Context, budget float64) (float64, error) {
	if err := nonNegative("budget", budget); err != nil {
		return 0, err
	}
	var failure error
	excess := func(period float64) float64 {
		payouts, err := w.terms.payouts(ctx, w.model.Life, []float64{period}, precise)
		if err != nil {
			failure = err
			return 0
		}
		return payouts[0].mean - budget
	}
	// The periods already evaluated usually bracket the answer.
	low, lowExcess := 0.0, -budget
	for i, p := range w.fitted {
		if p.mean <= budget {
			low, lowExcess = w.periods[i], p.mean-budget
		}
	}
	high, limit := 4*low, min(dist.KnownUntil(w.model.Life), 1e6*max(low, TypicalLife(w.model.Life)))
	if next, _ := slices.BinarySearch(w.periods, math.Nextafter(low, math.Inf(1))); next < len(w.periods) {
		high = w.periods[next]
	}
	for ; low < limit && failure == nil; high *= 4 {
		high = min(high, limit)
		highExcess := excess(high)
		if highExcess > 0 {
			period := numeric.Root(excess, low, high, lowExcess, highExcess, 1e-11*high)
			if _, stepped := w.model.Life.(dist.Stepped); stepped {
				// The cost jumps past the budget at a failure age: stop short of it.
				period *= justBefore
			}
			return period, failure
		}
		low, lowExcess = high, highExcess
	}
	return math.Inf(1), failure
}
