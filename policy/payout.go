package policy

import (
	"context"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/renewal"
	"relkit/internal/base/numeric"
)

// payout is what one unit's warranty pays, in multiples of the cost of a full claim.
type payout struct{ claims, mean, variance float64 }

// payouts returns the payout for each of the ascending periods.
func (t WarrantyTerms) payouts(ctx context.Context, l dist.Life, periods []float64, a *accuracy) ([]payout, error) {
	if err := known(l, periods[len(periods)-1]); err != nil {
		return nil, err
	}
	if t.SecondLimit.Median > 0 {
		return t.limitedPayouts(ctx, l, periods, a)
	}
	switch t.Policy {
	case FreeReplacement, FreeRepair:
		return t.renewalPayouts(ctx, l, periods, a)
	case MinimalRepair:
		return t.repairPayouts(l, periods, a), nil
	case Renewing:
		return t.renewingPayouts(l, periods, a), nil
	default:
		return t.rebatePayouts(l, periods, a), nil
	}
}

func (t WarrantyTerms) renewalPayouts(ctx context.Context, l dist.Life, periods []float64, a *accuracy) ([]payout, error) {
	options := a.options
	options.Discount = t.Discount
	paid, err := renewal.SolveAt(ctx, l, periods, options, a.longRun)
	counted := paid
	if err == nil && t.Discount > 0 && a == precise {
		counted, err = renewal.SolveAt(ctx, l, periods, a.options, a.longRun)
	}
	if err != nil {
		return nil, err
	}
	payouts := make([]payout, len(periods))
	for i := range payouts {
		payouts[i] = payout{counted[i].M, paid[i].M, paid[i].V}
	}
	return payouts, nil
}

// repairPayouts are those of a Poisson process: the mean is ∫ e^(−δx) dH, and the
// variance the same at 2δ.
func (t WarrantyTerms) repairPayouts(l dist.Life, periods []float64, a *accuracy) []payout {
	once, twice := t.discounted(l, l.CumulativeHazard, periods, a)
	payouts := make([]payout, len(periods))
	for i, w := range periods {
		payouts[i] = payout{l.CumulativeHazard(w), once[i], twice[i]}
	}
	return payouts
}

// renewingPayouts follow from C = e^(−δX)·(1 + C′) for a first failure X ≤ W.
func (t WarrantyTerms) renewingPayouts(l dist.Life, periods []float64, a *accuracy) []payout {
	once, twice := t.discounted(l, func(x float64) float64 { return dist.CDF(l, x) }, periods, a)
	payouts := make([]payout, len(periods))
	for i, w := range periods {
		claims := math.Expm1(l.CumulativeHazard(w))
		payouts[i] = payout{claims, claims, claims * (1 + claims)}
		if t.Discount > 0 {
			mean := once[i] / (1 - once[i])
			payouts[i] = payout{claims, mean, max(twice[i]*(1+2*mean)/(1-twice[i])-mean*mean, 0)}
		}
	}
	return payouts
}

// discounted returns ∫ e^(−δx) dG and ∫ e^(−2δx) dG up to each period, by parts.
func (t WarrantyTerms) discounted(l dist.Life, g func(float64) float64, periods []float64, a *accuracy) (once, twice []float64) {
	once, twice = make([]float64, len(periods)), make([]float64, len(periods))
	integrals := make([]primitives, len(periods))
	if t.Discount > 0 {
		integrals = integratePrimitives(l, g, t.Discount, periods, a)
	}
	for i, w := range periods {
		factor := math.Exp(-t.Discount * w)
		once[i] = factor*g(w) + t.Discount*integrals[i].once[0]
		twice[i] = factor*factor*g(w) + 2*t.Discount*integrals[i].twice[0]
	}
	return once, twice
}

// rebatePayouts use E r(X) = −∫ r′(x)·F(x) dx for the discounted rebate r, and
// likewise for r².
func (t WarrantyTerms) rebatePayouts(l dist.Life, periods []float64, a *accuracy) []payout {
	ends := periods
	if t.free() > 0 {
		ends = numeric.Union(periods, []float64{min(t.free(), periods[len(periods)-1])})
	}
	failed := func(x float64) float64 { return dist.CDF(l, x) }
	integrals := integratePrimitives(l, failed, t.Discount, ends, a)
	upTo := func(x float64) primitives {
		if i, found := slices.BinarySearch(ends, x); found {
			return integrals[i]
		}
		return primitives{}
	}
	delta := t.Discount
	payouts := make([]payout, len(periods))
	for i, w := range periods {
		full := upTo(min(t.free(), w))
		mean, square := delta*full.once[0], 2*delta*full.twice[0]
		if taper := w - t.free(); taper > 1e-5*w {
			p := upTo(w).minus(full)
			left := w*p.twice[0] - p.twice[1]
			mean += (p.once[0] + delta*(w*p.once[0]-p.once[1])) / taper
			square += 2 * (left + delta*(w*left-w*p.twice[1]+p.twice[2])) / (taper * taper)
		} else {
			factor := math.Exp(-delta * w)
			mean, square = mean+factor*failed(w), square+factor*factor*failed(w)
		}
		payouts[i] = payout{failed(w), mean, max(square-mean*mean, 0)}
	}
	return payouts
}

// primitives are the integrals from 0 of xᵏ·e^(−δx)·G(x), and of the same at 2δ.
type primitives struct {
	once  [2]float64
	twice [3]float64
}

func (p primitives) minus(q primitives) primitives {
	return primitives{[2]float64{p.once[0] - q.once[0], p.once[1] - q.once[1]},
		[3]float64{p.twice[0] - q.twice[0], p.twice[1] - q.twice[1], p.twice[2] - q.twice[2]}}
}

// integratePrimitives returns the primitives of g at each of the ascending ends.
func integratePrimitives(l dist.Life, g func(float64) float64, delta float64, ends []float64, a *accuracy) []primitives {
	var running primitives
	results := make([]primitives, 0, len(ends))
	from := 0.0
	for _, to := range quadratureEdges(l, g, delta, ends, a) {
		for k, node := range a.rule.Nodes {
			x, factor := from+(to-from)*node, 1.0
			if delta > 0 {
				factor = math.Exp(-delta * x)
			}
			term := (to - from) * a.rule.Weights[k] * g(x) * factor
			running.once[0] += term
			running.once[1] += term * x
			running.twice[0] += term * factor
			running.twice[1] += term * factor * x
			running.twice[2] += term * factor * x * x
		}
		from = to
		if to == ends[len(results)] {
			results = append(results, running)
		}
	}
	return results
}

// quadratureEdges returns the ends, and enough edges before them for one Gauss
// rule to serve between any two.
func quadratureEdges(l dist.Life, g func(float64) float64, delta float64, ends []float64, a *accuracy) []float64 {
	last := ends[len(ends)-1]
	var edges []float64
	steps, stepped := l.(dist.Stepped)
	if a == rough || stepped {
		edges = slices.Concat(numeric.Spaced(0, last, 17)[1:], []float64{ends[0] / 27, ends[0] / 9, ends[0] / 3, 2 * ends[0] / 3})
	}
	// A long period must not step over the ages at which units fail, or the discount bites.
	if l.CumulativeHazard(ends[0]/3) > 0.5 || l.CumulativeHazard(last/16) > 0.5 {
		for _, hazard := range []float64{0.001, 0.01, 0.05, 0.15, 0.3, 0.6, 1, 1.5, 2.2, 3, 4.5, 6.5, 9, 13} {
			edges = append(edges, min(l.InverseHazard(hazard), last))
		}
	}
	for _, exponent := range []float64{0.25, 0.5, 1, 1.5, 2, 3, 4, 5, 6.5, 8, 10, 13, 16, 20, 25, 32, 45} {
		if delta*last > 8 && exponent < delta*last {
			edges = append(edges, exponent/delta)
		}
	}
	switch {
	case a == precise && stepped:
		edges = append(edges, stepAges(steps, last)...)
	case a == precise:
		weighted := func(x float64) float64 { return g(x) * math.Exp(-delta*x) }
		for _, cell := range numeric.Cells(weighted, numeric.Union(dist.Knots(l, last), ends), 1e-12) {
			edges = append(edges, cell.To)
		}
	}
	return numeric.Union(edges, ends)
}

func stepAges(l dist.Stepped, below float64) (ages []float64) {
	steps := l.Staircase()
	for i := range steps.Len() {
		if age, _ := steps.Step(i); age < below {
			ages = append(ages, age)
		}
	}
	return ages
}
