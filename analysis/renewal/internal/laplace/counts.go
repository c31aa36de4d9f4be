package laplace

import (
	"context"
	"errors"
)

// MostFailures limits the failures at one position that are followed one by one.
const MostFailures = 1 << 22

// ErrTooManyFailures refuses counts beyond MostFailures.
var ErrTooManyFailures = errors.New("the horizon holds some million lives or more, too many to count one by one: check that the horizon and the life are in the same unit")

// Counts inverts P(N(t) ≥ k), whose transform is f̂₁f̂ᵏ⁻¹/s.
type Counts struct {
	process   *process
	guard     *multimodalGuard
	tolerance float64
}

// Counts returns the distribution of a new item's failures, without the discount.
func (q Problem) Counts(ctx context.Context) (Counts, error) {
	p := newProcess(q.Life, q.levels(q.Horizon), 0)
	if q.Horizon > Tiniest && p.roughCount(0) > MostFailures/4 {
		return Counts{}, ErrTooManyFailures
	}
	guard, err := newMultimodalGuard(ctx, p, q.Tolerance/2)
	return Counts{p, guard, q.Tolerance}, err
}

// From returns the counts from another start, which share the work already done.
func (c Counts) From(start Start) (_ Counts, err error) {
	c.process, err = c.process.from(start)
	return c, err
}

// At returns the chances of least, least + 1, … failures by a time in (0, horizon].
func (c Counts) At(t float64) (least int, probability []float64) {
	p := c.process
	first := edgeAt(p.first, t)
	probability = append(make([]float64, 0, 16), first.alive)
	tail := first.failed
	if tail > 0.01 || p.secondBound(t) > p.negligible*tail {
		terms := cursor{process: p, tolerance: c.tolerance / 2, guard: c.guard}
		k, _ := terms.certain(t)
		if k > 1 {
			least, probability = k, probability[:0]
		}
		terms.each(k+1, t, first.failed, func(next term) {
			following := min(max(next.mean, 0), tail)
			probability = append(probability, tail-following)
			tail = following
		})
	}
	probability = append(probability, tail)
	for len(probability) > 1 && probability[0] < epsilon {
		least, probability = least+1, probability[1:]
	}
	for n := len(probability); n > 1 && probability[n-1] == 0; n-- {
		probability = probability[:n-1]
	}
	return least, probability
}
