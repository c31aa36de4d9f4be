package renewal

import (
	"context"
	"math"

	"relkit/analysis/dist"
	"relkit/analysis/renewal/internal/laplace"
	"relkit/analysis/renewal/internal/lattice"
)

// SolveCounts returns the distribution of N(t) for t up to the horizon. The
// tolerance applies to each P(N ≥ k), relative to P(N ≥ 1).
func SolveCounts(ctx context.Context, life dist.Life, horizon float64, options Options) (Counts, error) {
	options.Discount = 0
	err := validate(ctx, life, horizon, options)
	if err != nil {
		return nil, err
	}
	c := counts{horizon: horizon}
	switch life := life.(type) {
	case dist.Stepped:
		c.from, err = steppedCounts(ctx, life.Staircase(), horizon, options.Tolerance)
	case dist.Continuous:
		c.from, err = continuousCounts(ctx, life, horizon, options.tolerance())
	default:
		err = errNoDensity
	}
	if err != nil {
		return nil, err
	}
	return c.From(options.Start)
}

// counter returns the chances of least, least + 1, … failures by a time in (0, horizon].
type counter func(t float64) (least int, probability []float64)

// counterFrom returns a life's counter from any start.
type counterFrom func(Start) (counter, error)

func steppedCounts(ctx context.Context, steps *dist.Steps, horizon, tolerance float64) (counterFrom, error) {
	if err := checkStart(steps, Start{}, horizon); err != nil {
		return nil, err
	}
	sums, err := lattice.Problem{Life: steps, Horizon: horizon, Tolerance: tolerance}.Sums(ctx, math.MaxInt)
	return func(start Start) (counter, error) {
		if start.Steady {
			return sums.Steady().At, checkStart(steps, start, horizon)
		}
		return sums.From(start.Age).At, checkStart(steps, start, horizon)
	}, err
}

func continuousCounts(ctx context.Context, life dist.Continuous, horizon, tolerance float64) (counterFrom, error) {
	if mean, ok := constantRate(life); ok {
		if horizon/mean > laplace.MostFailures {
			return nil, laplace.ErrTooManyFailures
		}
		at := func(t float64) (int, []float64) { return poissonCount(t / mean) }
		return func(start Start) (counter, error) { return at, start.validate() }, nil
	}
	return countsQuickly(life, horizon, tolerance, func() (counterFrom, error) { return invertedCounts(ctx, life, horizon, tolerance) }), nil
}

func invertedCounts(ctx context.Context, life dist.Continuous, horizon, tolerance float64) (counterFrom, error) {
	fromNew, err := laplace.Problem{Life: life, Horizon: horizon, Tolerance: tolerance}.Counts(ctx)
	return func(start Start) (counter, error) {
		if err := start.validate(); err != nil {
			return nil, err
		}
		c, err := fromNew.From(laplace.Start(start))
		return c.At, err
	}, err
}

// counts implements Counts for any solver.
type counts struct {
	horizon float64
	from    counterFrom
	at      counter
}

func (c counts) Horizon() float64 { return c.horizon }

func (c counts) From(start Start) (_ Counts, err error) {
	if c.at, err = c.from(start); err != nil {
		return nil, err
	}
	return c, nil
}

func (c counts) At(t float64) Count {
	if t := min(t, c.horizon); t > 0 {
		least, probability := c.at(t)
		return Count{least, probability}
	}
	return Count{Probability: []float64{1}}
}
