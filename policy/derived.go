package policy

import (
	"math"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/band"
)

// WithoutDraws returns the model with its best lives alone.
func (m Model) WithoutDraws() Model {
	m.Draws = nil
	if m.Repairs != nil {
		m.Repairs = &Model{Life: m.Repairs.Life}
	}
	return m
}

// Regret returns the share by which a schedule's optimum under another model would cost
// more than its own best, if this model is right. It is NaN if that is not known.
func (r *Replacement) Regret(schedule Schedule, costs ReplacementCosts, own, other Optimum) float64 {
	best := r.RunToFailure(costs).Value
	theirs := best
	if own.Pays {
		best = own.Rate.Value
	}
	if other.Pays {
		theirs = r.Cycle(schedule, other.Interval.Value).Rate(costs)
	}
	if best == 0 {
		return math.NaN()
	}
	return max(theirs/best-1, 0)
}

// CountRange widens the whole limits of a count to hold its mean: a rare failure gives
// 0 to 1, and not 0 to 0.
func CountRange(mean, lower, upper float64) Range {
	lower, upper = band.Around(mean, lower, upper)
	return Range{Value: mean, Lower: math.Floor(lower), Upper: math.Ceil(upper)}
}

// FirstFailures takes the repeats out of shipments whose returns include them. That
// needs the life, and the life needs the first failures: so, from a first guess, it
// takes three turns with refit, whose last call is with the result.
func FirstFailures(shipments *life.Shipments, l dist.Life, refit func(*life.Shipments) (dist.Life, error)) (*life.Shipments, error) {
	var first *life.Shipments
	for range 3 {
		first = WithoutRepeats(shipments, l)
		var err error
		if l, err = refit(first); err != nil {
			return nil, err
		}
	}
	return first, nil
}

// ActualTotal returns the returns of all the hidden periods.
func (b *Backtest) ActualTotal() (total float64) {
	for _, returns := range b.Actual {
		total += returns
	}
	return total
}
