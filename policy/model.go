// Package policy turns a life model and costs into decisions: what a warranty
// costs, when to replace on schedule, how many spares to stock, and how many
// returns to expect.
//
// The slow part of each decision depends only on the life, and is done once by a
// constructor. Costs and service levels are applied afterwards, at little cost.
package policy

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"relkit/analysis/dist"
	"relkit/analysis/renewal"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
)

// Model is a life, and what is uncertain about it.
type Model struct {
	// Life is the best estimate: a fitted family, typed-in parameters or a
	// Kaplan-Meier estimate. It and its draws must be dist.Continuous or dist.Stepped.
	Life dist.Life
	// Draws are equally plausible lives. Without them there are no ranges, and
	// predictions leave out estimation error.
	Draws []dist.Life
	// Confidence is the level of ranges and reserves; 0 means 0.95.
	Confidence float64
	// Repairs, if not nil, replaces the model in the minimal-repair policies.
	// Its cumulative hazard is the expected number of repairs by each age.
	Repairs *Model
	// Pooled says that the draws are of other families too, and so need not centre on Life.
	// No reserve or stock is then less than Life alone would need.
	Pooled bool
	// Alone, if not empty, are draws of Life's own family beside the pooled ones. No reserve or stock is
	// then less than they would need, and no range of a forecast is narrower.
	Alone []dist.Life
	// UpperOnly says that no unit has failed. Ranges of costs and counts then run from 0 to a
	// one-sided limit.
	UpperOnly bool
}

// Range is a best estimate with its confidence limits, which are NaN when the
// model has no draws.
type Range struct{ Value, Lower, Upper float64 }

// Times returns the range multiplied by a factor of 0 or more.
func (r Range) Times(factor float64) Range {
	times := func(x float64) float64 {
		if factor == 0 && !math.IsNaN(x) {
			return 0
		}
		return x * factor
	}
	return Range{times(r.Value), times(r.Lower), times(r.Upper)}
}

func (m Model) confidence() float64 { return cmp.Or(m.Confidence, 0.95) }

func (m Model) validate() error {
	if m.Life == nil || m.Repairs != nil && m.Repairs.Life == nil {
		return errors.New("the model has no life")
	}
	if c := m.confidence(); !(c > 0 && c < 1) {
		return fmt.Errorf("the confidence must be above 0 and below 1, not %g", c)
	}
	return nil
}

// repairs returns the model behind the minimal-repair policies.
func (m Model) repairs() Model {
	if m.Repairs == nil {
		return m
	}
	return Model{Life: m.Repairs.Life, Draws: m.Repairs.Draws, Confidence: m.Confidence}
}

// onPoolAndAlone decides on the draws, and then on those of Life's own family if there are any.
func onPoolAndAlone[T any](m Model, progress func(float64), decide func(Model, func(float64)) (T, error)) (pooled, alone T, err error) {
	if len(m.Alone) == 0 {
		pooled, err = decide(m, progress)
		return pooled, alone, err
	}
	const split = 0.6
	if pooled, err = decide(m, parallel.Part(progress, 0, split)); err == nil {
		alone, err = decide(Model{Life: m.Life, Draws: m.Alone, Confidence: m.Confidence}, parallel.Part(progress, split, 1))
	}
	return pooled, alone, err
}

// drawnRepairs returns the life behind minimal repair in a draw, or nil if it is the draw itself.
func (m Model) drawnRepairs(i int) dist.Life {
	switch {
	case m.Repairs == nil:
		return nil
	case len(m.Repairs.Draws) == 0:
		return m.Repairs.Life
	}
	return m.Repairs.Draws[i%len(m.Repairs.Draws)]
}

// bandLevel is the share of the draws between the limits that around takes.
func (m Model) bandLevel() float64 { return band.Level(m.confidence(), m.UpperOnly) }

// rangeOf returns a value with the limits of its draws, which it reorders.
func (m Model) rangeOf(value float64, draws []float64) Range {
	lower, upper := band.Limits(draws, m.bandLevel())
	return m.around(value, lower, upper)
}

func (m Model) around(value, lower, upper float64) Range {
	if m.UpperOnly {
		lower = min(lower, 0)
	}
	return around(value, lower, upper)
}

// atLeast returns a reserve or a stock, given what the best estimate alone needs.
func (m Model) atLeast(predictive, fitted float64) float64 {
	if m.Pooled {
		return max(predictive, fitted)
	}
	return predictive
}

func around(value, lower, upper float64) Range {
	lower, upper = band.Around(value, lower, upper)
	return Range{value, lower, upper}
}

func positive(what string, values ...float64) error {
	for _, x := range values {
		if !(x > 0 && x <= math.MaxFloat64) {
			return fmt.Errorf("the %s must be a number above 0, not %g", what, x)
		}
	}
	return nil
}

func nonNegative(what string, values ...float64) error {
	for _, x := range values {
		if !(x >= 0 && x <= math.MaxFloat64) {
			return fmt.Errorf("the %s must be 0 or more, not %g", what, x)
		}
	}
	return nil
}

func known(l dist.Life, age float64) error {
	if until := dist.KnownUntil(l); age > until {
		return &renewal.UnidentifiedError{Until: until}
	}
	return nil
}

// accuracy is that of the best estimate, or the rougher one of a draw.
type accuracy struct {
	options renewal.Options
	// longRun is the tolerance at which a payout takes the long run; 0 means never.
	longRun float64
	// depth is that of count.NewSum, and rebateLevels the number of parts into which the price is cut.
	depth, rebateLevels float64
	rule                numeric.Rule
}

var (
	precise = &accuracy{depth: 33, rebateLevels: 1000, rule: numeric.Gauss(10)}
	rough   = &accuracy{options: renewal.Options{Tolerance: band.Tolerance, MeanOnly: true}, longRun: band.LongRunTolerance,
		depth: 18, rebateLevels: 64, rule: numeric.Gauss(3)}
)

// TypicalLife returns an age by which to scale curves and defaults: the mean
// life, or a few medians where a long tail makes the mean misleading.
func TypicalLife(l dist.Life) float64 {
	everFails := dist.CDF(l, math.Inf(1))
	if everFails == 0 {
		return dist.KnownUntil(l)
	}
	median := dist.Quantile(l, everFails/2)
	if mean := dist.Mean(l); mean < 4*median {
		return mean
	}
	if _, stepped := l.(dist.Stepped); stepped || everFails < 1 {
		return median
	}
	return min(4*median, dist.Quantile(l, 0.75))
}

// WithoutDraws returns the model with its best lives alone.
func (m Model) WithoutDraws() Model {
	m.Draws = nil
	if m.Repairs != nil {
		m.Repairs = &Model{Life: m.Repairs.Life}
	}
	return m
}
