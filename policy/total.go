package policy

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"relkit/analysis/dist"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
	"relkit/policy/internal/count"
)

// Drawn is a best estimate, with its value under each draw. Without draws it is taken as exact.
type Drawn struct {
	Value float64
	// Alone holds its values under the model's Alone draws, if it has any.
	Draws, Alone []float64
}

// Times returns the values multiplied by a factor.
func (d Drawn) Times(factor float64) Drawn {
	times := func(x float64) float64 { return factor * x }
	return Drawn{factor * d.Value, numeric.Map(d.Draws, times), numeric.Map(d.Alone, times)}
}

// InStep returns the draws in ascending order. In a Total, all such terms rise and fall together.
func (d Drawn) InStep() Drawn {
	return Drawn{d.Value, slices.Sorted(slices.Values(d.Draws)), slices.Sorted(slices.Values(d.Alone))}
}

// Total adds the terms within each draw. Draws that come from separate data must be in orders that are independent.
//
// The other families of a pool lean the same way for every part, which does not average out as the parts' own errors do.
// So the range also spans that of the recommended families alone.
func Total(terms []Drawn, confidence float64) Range {
	m, value := Model{Confidence: confidence}, numeric.Sum(terms, func(t Drawn) float64 { return t.Value })
	pooled := m.rangeOf(value, sums(terms, func(t Drawn) []float64 { return t.Draws }))
	alone := m.rangeOf(value, sums(terms, func(t Drawn) []float64 {
		if len(t.Alone) == 0 {
			return t.Draws
		}
		return t.Alone
	}))
	return Range{value, min(pooled.Lower, alone.Lower), max(pooled.Upper, alone.Upper)}
}

func sums(terms []Drawn, drawsOf func(Drawn) []float64) (sums []float64) {
	for _, t := range terms {
		if n := len(drawsOf(t)); n > len(sums) {
			sums = make([]float64, n)
		}
	}
	for _, t := range terms {
		draws := drawsOf(t)
		if len(draws) == 0 {
			draws = []float64{t.Value}
		}
		for i := range sums {
			sums[i] += draws[i*len(draws)/len(sums)]
		}
	}
	return sums
}

// Outcomes are equally likely payouts for all the units sold of one part, in multiples of a full claim.
// They allow for chance and for estimation error.
type Outcomes struct{ pooled, alone []float64 }

// OutcomeOptions adjust NewOutcomes.
type OutcomeOptions struct {
	Period float64
	Units  int
	// Seed and Stream choose the random numbers. Each part needs a stream of its own.
	Seed   uint64
	Stream int
}

const outcomeCount = 10_000

// NewOutcomes spreads the outcomes evenly over the draws, and over each draw's quantiles. A discount scales them by its mean effect.
func NewOutcomes(ctx context.Context, model Model, terms WarrantyTerms, options OutcomeOptions) (*Outcomes, error) {
	sold := ReserveOptions{Periods: []float64{options.Period}, Units: options.Units}
	if err := sold.Check(model, terms); err != nil {
		return nil, err
	}
	if terms.Policy == MinimalRepair {
		model = model.repairs()
	}
	fitted, err := terms.totals(ctx, model.Life, sold, precise)
	if err != nil {
		return nil, err
	}
	paid, err := terms.payouts(ctx, model.Life, sold.Periods, precise)
	if err != nil {
		return nil, err
	}
	source := parallel.Source(options.Seed, -2-options.Stream)
	pooled, alone, err := onPoolAndAlone(model, nil, func(m Model, _ func(float64)) ([]float64, error) {
		draws, _, err := band.Map(ctx, m.Draws, nil, func(l dist.Life) ([]count.Distribution, error) { return terms.totals(ctx, l, sold, rough) })
		totals, a := column(draws, 0), rough
		if len(draws) == 0 {
			totals, a = fitted, precise
		}
		outcomes := stratified(totals, source)
		floats.Scale(terms.worthOfOne(paid[0], a), outcomes)
		return outcomes, err
	})
	if alone == nil {
		alone = pooled
	}
	return &Outcomes{pooled, alone}, err
}

// worthOfOne returns the payout for each of the things that totals counts.
func (t WarrantyTerms) worthOfOne(paid payout, a *accuracy) float64 {
	switch {
	case t.Policy == ProRata || t.Policy == Combined:
		return 1 / a.rebateLevels
	case t.Discount > 0 && paid.claims > 0:
		return paid.mean / paid.claims
	}
	return 1
}

// stratified gives each distribution a run of the outcomes, which holds its evenly spaced quantiles in a random order.
func stratified(totals []count.Distribution, source *rand.Rand) []float64 {
	outcomes := make([]float64, outcomeCount)
	for d, total := range totals {
		run := outcomes[d*outcomeCount/len(totals) : (d+1)*outcomeCount/len(totals)]
		mean, variance := total.Moments()
		offset, stride := source.Float64(), 2*math.Sqrt(variance)/float64(len(run)+1)
		value, reached := mean-math.Sqrt(variance)-stride, -1.0
		for i := range run {
			if p := (float64(i) + offset) / float64(len(run)); p > reached {
				value = count.Quantile(total.CDF, p, value+stride, stride/2)
				reached = total.CDF(value)
			}
			run[i] = min(value, 1e100)
		}
		source.Shuffle(len(run), func(i, j int) { run[i], run[j] = run[j], run[i] })
	}
	return outcomes
}

// PricedOutcomes are those of a part, with the cost of a full claim.
type PricedOutcomes struct {
	*Outcomes
	Cost float64
}

// TotalReserve returns the sum that covers the claims on all the parts together. As for one part, it is no less
// than under the parts' recommended families alone.
func TotalReserve(parts []PricedOutcomes, confidence float64) float64 {
	pooled, alone := make([]float64, outcomeCount), make([]float64, outcomeCount)
	for _, p := range parts {
		floats.AddScaled(pooled, p.Cost, p.pooled)
		floats.AddScaled(alone, p.Cost, p.alone)
	}
	rank := int(math.Ceil(Model{Confidence: confidence}.confidence()*outcomeCount-1e-6)) - 1
	return slices.Max(numeric.Map([][]float64{pooled, alone}, func(totals []float64) float64 {
		slices.Sort(totals)
		return totals[max(rank, 0)]
	}))
}
