package snapshot

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
)

// Options adjust Estimate. The zero value fits each life by likelihood in its
// recommended family, estimates the transitions, and gives no ranges.
type Options struct {
	// Ordinate uses the ordinate method, which gives moments but no lives.
	Ordinate bool
	// Family, if not nil, is that of every life, and Fixed are its known parameters.
	Family *dist.Family
	Fixed  []fit.Fixed
	// Transitions, if not nil, is taken as exact.
	Transitions *life.Transitions
	// Draws is the number of draws behind the ranges.
	Draws int
	Seed  uint64
	// Confidence is the level of the ranges; 0 means 0.95.
	Confidence float64
	// Progress, if not nil, receives the share of the work done.
	Progress func(done float64)
}

// Holding is the life of the items of one type that have one successor, or of
// all the items of a type where successors are not recorded.
type Holding struct {
	// From and To name the types. To is empty if successors are not recorded.
	From, To string
	// Sample holds the recurrence times. Those that are still running with no
	// successor known are shared out in it, as the estimate expects.
	Sample *life.Sample
	// Family, Parameters and Life are nil under the ordinate method, and
	// Ordinate is nil under the other.
	Family     *dist.Family
	Parameters []float64
	Life       dist.Life
	Ordinate   *Ordinate
	Moments
	// Probability is the chance that From is followed by To: the one given, or
	// else Estimated. Both are 1 where To is empty.
	Probability, Estimated fit.Interval
	// Contradicted means that the given probability is far from the estimated one.
	Contradicted bool
}

// guess is one plausible value of a cell: the number of positions that it holds,
// and its life, which is nil under the ordinate method.
type guess struct {
	positions float64
	life      dist.Life
	moments   rawMoments
}

func guessOf(positions float64, l dist.Life) guess { return guess{positions, l, rawMomentsOf(l)} }

// estimate is a cell's holding, with its own guess and the draws of that.
type estimate struct {
	Holding
	own   guess
	draws []guess
}

// Estimate finds the lives, the transitions and the long-run shares of a fleet
// with types of item. Each transition's forward times are an ordinary snapshot of
// its life, and its probability is in proportion to its count over its mean life.
// Ages, which have no successor, give the life of each type.
func Estimate(ctx context.Context, recurrences []life.Recurrence, options Options) (*Fleet, error) {
	c, err := newCensus(recurrences, options.Transitions)
	if err != nil {
		return nil, err
	}
	if options.Confidence, err = confidenceOf(options.Confidence); err != nil {
		return nil, err
	}
	options.Draws = max(options.Draws, 0)
	var estimates []estimate
	for from := range c.types {
		cells := slices.DeleteFunc(slices.Clone(c.cells), func(x cell) bool { return x.from != from })
		row, err := c.estimateRow(ctx, cells, options)
		if err != nil {
			return nil, err
		}
		estimates = append(estimates, row...)
		if options.Progress != nil {
			options.Progress(float64(from+1) / float64(len(c.types)))
		}
	}
	return newFleet(c, estimates, options), nil
}

// estimateRow estimates the cells of one type.
func (c *census) estimateRow(ctx context.Context, cells []cell, o Options) ([]estimate, error) {
	open := c.open[cells[0].from]
	if len(open) > 0 && len(cells) > 1 {
		return c.estimateJointly(ctx, cells, o)
	}
	row := make([]estimate, len(cells))
	for i, x := range cells {
		var err error
		if row[i], err = estimateAlone(ctx, slices.Concat(x.times, open), o.forCell(x)); err != nil {
			return nil, c.errorIn(ctx, x, err)
		}
	}
	return row, nil
}

func (c *census) errorIn(ctx context.Context, x cell, err error) error {
	return cmp.Or(ctx.Err(), fmt.Errorf("%s: %w", c.name(x), err))
}

// forCell gives each cell random streams of its own, and leaves the next seed free.
func (o Options) forCell(x cell) Options {
	o.Seed += uint64(x.from*(MostTypes+1)+x.to+2) << 55
	return o
}

func estimateAlone(ctx context.Context, times []life.Recurrence, o Options) (e estimate, err error) {
	if e.Sample, err = NewSample(times); err != nil {
		return e, err
	}
	// Independent gamma counts make the shares a Dirichlet, under Jeffreys's prior.
	n, source := positions(times), parallel.Source(o.Seed+1<<54, 0)
	counts := distuv.Gamma{Alpha: n + 0.5, Beta: 1, Src: source}
	if o.Ordinate {
		if e.Ordinate, err = NewOrdinate(e.Sample, o.Confidence); err != nil {
			return e, err
		}
		e.Moments, e.own = e.Ordinate.Moments, guess{positions: n, moments: e.Ordinate.raw}
		for range o.Draws {
			z := source.NormFloat64()
			moments := rawMoments{e.Ordinate.moment(0, z), e.Ordinate.moment(1, z), e.Ordinate.moment(2, z)}
			e.draws = append(e.draws, guess{positions: counts.Rand(), moments: moments})
		}
		return e, nil
	}
	model, draw, err := fitTimes(ctx, e.Sample, o)
	if err != nil {
		return e, err
	}
	draws, err := draw(ctx, fit.DrawOptions{Count: o.Draws, Seed: o.Seed})
	if err != nil {
		return e, err
	}
	e.draws = numeric.Map(draws.Lives, func(l dist.Life) guess { return guessOf(counts.Rand(), l) })
	e.setLife(model.Family, model.Parameters, n, o.Confidence)
	return e, nil
}

// setLife completes an estimate that has its draws.
func (e *estimate) setLife(family *dist.Family, parameters []float64, positions, confidence float64) {
	e.Family, e.Parameters, e.Life = family, parameters, family.Member(parameters)
	e.own = guessOf(positions, e.Life)
	e.Moments = momentsOver(e.own, e.draws, confidence, func(g guess) rawMoments { return g.moments })
}

var errNoFamily = errors.New("no family of lives fits its times")

type drawer func(context.Context, fit.DrawOptions) (fit.Draws, error)

// fitTimes also returns the way to draw lives: from all families, unless one is named.
func fitTimes(ctx context.Context, sample *life.Sample, o Options) (*fit.Model, drawer, error) {
	options := fit.Options{Recurrence: true, Fixed: o.Fixed}
	if o.Family != nil {
		model, err := fit.Fit(ctx, sample, o.Family, options)
		if err == nil && !(dist.Mean(model.Life) < maxMean) {
			return nil, nil, dist.ErrInfiniteMean
		}
		return model, model.Draws, err
	}
	ranking, err := fit.Rank(ctx, sample, options)
	if err != nil {
		return nil, nil, err
	}
	if ranking.Recommended == nil {
		return nil, nil, errNoFamily
	}
	if pool := ranking.Pool(); pool != nil {
		return ranking.Recommended, pool.Draws, nil
	}
	return ranking.Recommended, ranking.Recommended.Draws, nil
}

// maxMean is above any real mean life.
const maxMean = 1e100
