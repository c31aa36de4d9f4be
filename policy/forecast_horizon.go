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
	"relkit/policy/internal/fleet"
)

// fleetHorizon is a fleet over consecutive periods. Its results are indexed by period,
// with one more for the total.
type fleetHorizon struct {
	batches  []Batch
	periods  int
	length   float64
	replaced bool
}

// exposure returns the time for which a batch is covered within the horizon.
func (h fleetHorizon) exposure(b Batch) float64 {
	if b.Units == 0 {
		return 0
	}
	return max(min(b.Cover, float64(h.periods)*h.length-b.Delay), 0)
}

func (h fleetHorizon) reach() (longest float64) {
	for _, b := range h.batches {
		longest = max(longest, h.exposure(b))
	}
	return longest
}

// resolvable refuses times so far out of scale that no lattice can follow them.
func (h fleetHorizon) resolvable(l dist.Life) error {
	switch reach := h.reach(); {
	case reach > 0 && h.length > 1e12*reach:
		return errors.New("a period is vastly longer than any unit's cover: check that the period length and the warranty are in the same unit")
	case h.replaced && reach > 20_000*dist.Quantile(l, 0.9):
		return errors.New("the forecast spans many thousands of lives: check that the period length and the warranty are in the unit of the ages")
	}
	return nil
}

func (h fleetHorizon) identified(l dist.Life) error {
	until := dist.KnownUntil(l)
	for _, b := range h.batches {
		if exposure := h.exposure(b); exposure > 0 && b.Age+exposure > until*(1+1e-12) {
			return &renewal.UnidentifiedError{Until: until}
		}
	}
	return nil
}

// untilExpiry returns the units already sold, over one period that outlasts their
// cover, if there is such a period.
func (h fleetHorizon) untilExpiry() (rest fleetHorizon, ends bool) {
	rest = fleetHorizon{periods: 1, length: h.length, replaced: h.replaced}
	longest := 0.0
	for _, b := range h.batches {
		if b.Planned || b.Units == 0 || b.Cover == 0 {
			continue
		}
		if math.IsInf(b.Cover, 1) {
			return rest, false
		}
		rest.batches, longest = append(rest.batches, b), max(longest, b.Delay+b.Cover)
	}
	// A power of two times a period keeps the edges of cells on those of periods,
	// which is where a life estimated from a chart has its steps.
	_, power := math.Frexp(longest / h.length * (1 - 1e-15))
	rest.length = math.Ldexp(h.length, power)
	return rest, true
}

// uncertainCount is a number of returns under the best estimate alone, and under
// each draw, or again the best estimate if there are none.
type uncertainCount struct{ fitted, mixed []count.MomentMatched }

func (c uncertainCount) prediction(m Model) Prediction {
	of := func(counts []count.MomentMatched) func(float64) float64 {
		return func(p float64) float64 { return count.MatchedQuantile(counts, p) }
	}
	return m.prediction(c.fitted[0].Mean, c.fitted[0].Variance, of(c.fitted), of(c.mixed))
}

// prediction takes the quantiles under the best estimate alone, and those over the draws.
func (m Model) prediction(mean, variance float64, fitted, mixed func(p float64) float64) Prediction {
	limits := func(quantile func(float64) float64) (lower, upper float64) {
		if m.UpperOnly && len(m.Draws) > 0 {
			return 0, quantile(m.confidence())
		}
		tail := (1 - m.confidence()) / 2
		return quantile(tail), quantile(1 - tail)
	}
	p := Prediction{Mean: mean, Variance: variance}
	p.Lower, p.Upper = limits(mixed)
	p.FittedLower, p.FittedUpper = limits(fitted)
	if m.Pooled {
		p.Lower, p.Upper = min(p.Lower, p.FittedLower), max(p.Upper, p.FittedUpper)
	}
	return p
}

// counts evaluates the draws on a coarse lattice, and scales each by what that
// lattice does to the best estimate.
func (h fleetHorizon) counts(ctx context.Context, model Model, progress func(float64)) (counts []uncertainCount, failed int, err error) {
	h.batches = h.condensed()
	if err := h.resolvable(model.Life); err != nil {
		return nil, 0, err
	}
	fitted, err := h.moments(ctx, model.Life)
	if err != nil {
		return nil, 0, err
	}
	var reference []count.Moments
	var draws [][]count.Moments
	if len(model.Draws) > 0 {
		coarse := h.lattice(model.Life, fleet.Coarse)
		if reference, err = coarse.Moments(ctx, model.Life); err != nil {
			return nil, 0, err
		}
		draws, failed, err = band.Map(ctx, model.Draws, progress, func(l dist.Life) ([]count.Moments, error) { return coarse.Moments(ctx, l) })
		if err != nil {
			return nil, 0, err
		}
	}
	units := numeric.Sum(h.batches, func(b Batch) float64 { return b.Units })
	counts = make([]uncertainCount, len(fitted))
	for i := range counts {
		c := &counts[i]
		c.fitted = []count.MomentMatched{fitted[i].Matched()}
		for _, draw := range draws {
			m := draw[i].Corrected(reference[i], fitted[i])
			if !h.replaced {
				m = m.Within(units)
			}
			c.mixed = append(c.mixed, m.Matched())
		}
		if len(draws) == 0 {
			c.mixed = c.fitted
		}
	}
	return counts, failed, err
}

func (h fleetHorizon) lattice(l dist.Life, r *fleet.Resolution) *fleet.Lattice {
	batches := numeric.Map(h.batches, func(b Batch) fleet.Batch {
		return fleet.Batch{Units: b.Units, Age: b.Age, Cover: b.Cover, Delay: b.Delay}
	})
	return fleet.Fleet{Batches: batches, Periods: h.periods, Length: h.length, Reach: h.reach(), Replaced: h.replaced}.Lattice(l, r)
}

// moments takes first failures from their formula, and the rest from a fine lattice.
func (h fleetHorizon) moments(ctx context.Context, l dist.Life) ([]count.Moments, error) {
	all, err := h.lattice(l, fleet.Fine).Moments(ctx, l)
	if err != nil {
		return nil, err
	}
	for i, first := range h.firstFailures(l) {
		all[i] = all[i].WithMean(first + max(all[i].Mean-all[i].First, 0))
	}
	return all, ctx.Err()
}

func (h fleetHorizon) firstFailures(l dist.Life) []float64 {
	means := make([]float64, h.periods+1)
	for _, b := range h.batches {
		spent, failed := l.CumulativeHazard(b.Age), 0.0
		for k, t := int(b.Delay/h.length), 0.0; k < h.periods && t < b.Cover; k++ {
			t = min(float64(k+1)*h.length-b.Delay, b.Cover)
			by := fleet.FailedBy(l, b.Age+t, spent)
			means[k] += b.Units * (by - failed)
			failed = by
		}
		means[h.periods] += b.Units * failed
	}
	return means
}

// condensed returns the batches that can fail within the horizon. Where they are
// very many, those whose ages and cover agree to a part in 1,000 and in 250 are
// merged at their means.
func (h fleetHorizon) condensed() []Batch {
	const exactUpTo = 20_000
	if len(h.batches) <= exactUpTo {
		return slices.DeleteFunc(slices.Clone(h.batches), func(b Batch) bool { return h.exposure(b) == 0 })
	}
	var merged []Batch
	places := map[uint64]int{}
	for _, b := range h.batches {
		b.Cover = h.exposure(b)
		if b.Cover == 0 {
			continue
		}
		// The leading bits of a float64 are its exponent and its first digits.
		bin := math.Float64bits(b.Age)>>42<<32 | math.Float64bits(b.Cover)>>44
		i, found := places[bin]
		if !found || merged[i].Delay != b.Delay {
			places[bin], merged = len(merged), append(merged, b)
			continue
		}
		m := &merged[i]
		m.Units += b.Units
		m.Age += (b.Age - m.Age) * b.Units / m.Units
		m.Cover += (b.Cover - m.Cover) * b.Units / m.Units
	}
	return merged
}
