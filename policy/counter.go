package policy

import (
	"cmp"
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

// counter gives the failures at one of a number of positions. It lists a count's
// probabilities only until its long run describes the positions' sum.
type counter struct {
	life      dist.Life
	accuracy  *accuracy
	positions float64
	// fewest is the number of failures from which the best estimate takes the long run.
	fewest float64
	run    *renewal.LongRun
	// fresh holds a new item's listed counts, as far as any has been needed.
	fresh renewal.Counts
	// ageInterval, if above 0, is the age at which an item is replaced, and limited then takes the place of fresh.
	ageInterval float64
	limited     *renewal.AgeLimited
	horizon     float64
}

func newCounter(l dist.Life, horizon float64, fleet []Cohort, a *accuracy) *counter {
	// Listing is exact, but takes its time for each age, and for each step of a life without a model.
	fewest := 1000 / float64(len(fleet))
	if _, stepped := l.(dist.Stepped); stepped {
		fewest /= 10
	}
	return &counter{life: l, accuracy: a, positions: float64(Positions(fleet)), fewest: fewest, run: renewal.NewLongRun(l, horizon),
		horizon: horizon}
}

// replacingAt makes the counter count the replacements at an age too, unless that is 0.
func (c *counter) replacingAt(age float64) *counter {
	c.ageInterval = age
	return c
}

func (c *counter) limitedCounts(ctx context.Context, start renewal.Start, times []float64) (_ []count.Summand, err error) {
	if c.limited == nil {
		if c.limited, err = renewal.SolveAgeLimited(ctx, c.life, c.ageInterval, c.horizon, c.accuracy.options); err != nil {
			return nil, err
		}
	}
	return numeric.Map(times, func(t float64) count.Summand { return count.Summand{Count: c.limited.At(start, t)} }), nil
}

// fittedLongRun is the tolerance at which the best estimate takes the long run.
const fittedLongRun = 1e-6

func (c *counter) settled(run *renewal.LongRun, t float64) bool {
	if run == nil {
		return false
	}
	one := run.At(t)
	variance := c.positions * one.Variance
	nearlyNormal := variance >= 4 && c.positions*math.Abs(one.Third) <= 0.3*variance*math.Sqrt(variance)
	if c.accuracy == rough {
		return nearlyNormal && run.Holds(t, band.LongRunTolerance)
	}
	return nearlyNormal && run.Holds(t, fittedLongRun) && one.Mean >= c.fewest
}

// counts returns one position's count at each of the times, with no copies yet.
func (c *counter) counts(ctx context.Context, start renewal.Start, times []float64) ([]count.Summand, error) {
	if c.ageInterval > 0 {
		return c.limitedCounts(ctx, start, times)
	}
	run := c.run.From(start)
	listed, err := c.listed(ctx, start, slices.DeleteFunc(slices.Clone(times), func(t float64) bool { return c.settled(run, t) }))
	if err != nil {
		return nil, err
	}
	counts := make([]count.Summand, len(times))
	for i, t := range times {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if c.settled(run, t) {
			counts[i].Cumulants = run.At(t)
		} else {
			counts[i].Count = listed.At(t)
		}
	}
	return counts, nil
}

// listed returns nil if there are no times.
func (c *counter) listed(ctx context.Context, start renewal.Start, times []float64) (_ renewal.Counts, err error) {
	if len(times) == 0 {
		return nil, nil
	}
	if reach := slices.Max(times); c.fresh == nil || c.fresh.Horizon() < reach {
		if c.fresh, err = renewal.SolveCounts(ctx, c.life, reach, c.accuracy.options); err != nil {
			return nil, err
		}
	}
	if start == (renewal.Start{}) {
		return c.fresh, nil
	}
	return c.fresh.From(start)
}

var errTooMany = errors.New("the time spans some million lives or more: check that it is in the unit of the ages")

// ErrTooFar refuses a time at which the life, or too many of its draws, would take too long to count.
var ErrTooFar = errors.New("the time spans too many lives to count the failures under this life model, whose long run sets in very late: " +
	"shorten it, or check that it is in the unit of the ages")

// affordable judges the best estimate on a fleet, and the draws on a coarser one.
func (m Model) affordable(times []float64, fine, coarse []Cohort) error {
	return cmp.Or(precise.affordable([]dist.Life{m.Life}, times, fine), rough.affordable(m.Draws, times, coarse))
}

// affordable refuses times at which lives have no long run yet and very many failures to
// list, as with a long tail. It judges by a few of them.
func (a *accuracy) affordable(lives []dist.Life, times []float64, fleet []Cohort) error {
	const judged, routine, mostWork, mostFailures = 40, 50, 1e6, 5e6
	work, stride := 0.0, max(len(lives)/judged, 1)
	for i := 0; i < len(lives); i += stride {
		if lives[i].CumulativeHazard(slices.Max(times)/routine) < 0.5 {
			continue
		}
		c := newCounter(lives[i], slices.Max(times), fleet, a)
		for _, t := range times {
			failures := failuresBy(lives[i], t)
			if a == precise && failures > mostFailures {
				return errTooMany
			}
			if failures > routine && !c.settled(c.run, t) {
				work += failures * float64(stride*len(fleet))
			}
		}
	}
	if work > mostWork {
		return ErrTooFar
	}
	return nil
}

// failuresBy returns roughly the number of failures by a time, for any life.
func failuresBy(l dist.Life, t float64) float64 {
	// The mean of the life cut off at t, from quantiles that reach ever further into its tail.
	mean, step := 0.0, 0.5
	for hazard := step / 2; hazard < 30; hazard += step {
		mean += step * math.Exp(-hazard) * min(l.InverseHazard(hazard), t)
	}
	return t / mean
}
