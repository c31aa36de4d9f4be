package claims

import (
	"context"
	"math"
	"slices"
	"sort"

	"relkit/analysis/dist"
	"relkit/analysis/renewal"
	"relkit/internal/base/band"
)

// Ages are consecutive bins of age, from 0. The youngest are one tick wide, and none is wider than an eighth of
// its age or a 48th of them all, so that the rate of claims is nearly level within each.
type Ages struct {
	// Edges has one more entry than there are bins, in the unit of age.
	Edges []float64
	// starts holds the first tick of each bin, and the one after the last.
	starts []int
	// logEnds and logMiddles are the logs of each bin's last and middle age, which every draw needs.
	logEnds, logMiddles []float64
}

// AgesTo returns the bins up to an age.
func (l *Ledger) AgesTo(age float64) Ages {
	ticks := l.ticksWithin(age)
	a := Ages{Edges: []float64{0}, starts: []int{0}}
	for t := 0; t < ticks; {
		t = min(t+max(min(t/8, ticks/48), 1), ticks)
		a.starts, a.Edges = append(a.starts, t), append(a.Edges, min(l.ageAt(t), age))
		from, to := a.Edges[a.Len()-1], a.End()
		a.logEnds, a.logMiddles = append(a.logEnds, math.Log(to)), append(a.logMiddles, math.Log((from+to)/2))
	}
	return a
}

// ageAt returns the age at which the claims of t ticks after their sale begin.
func (l *Ledger) ageAt(t int) float64 { return max(float64(t)-l.lead(), 0) / l.Ticks() }

// Age returns that of a unit at the end of a number of ticks after its sale.
func (l *Ledger) Age(ticks int) float64 { return l.ageAt(ticks + 1) }

func (l *Ledger) lead() float64 {
	if l.FullTicks {
		return 1
	}
	return 0.5
}

// ticksWithin counts the ticks of age that begin before an age.
func (l *Ledger) ticksWithin(age float64) int {
	return int(math.Ceil(min(age*l.Ticks()+l.lead()-1e-9, 1e15)))
}

// Len returns the number of bins.
func (a Ages) Len() int { return len(a.starts) - 1 }

// End returns the greatest age.
func (a Ages) End() float64 { return a.Edges[a.Len()] }

// bin returns Len for a number of ticks beyond them all.
func (a Ages) bin(ticks int) int { return sort.SearchInts(a.starts, ticks+1) - 1 }

// mostHazard stands for the infinite hazard of a life that has ended.
const mostHazard = 1e9

// Rises returns the rise of a life's cumulative hazard over each bin. It reuses the slice, which may be nil.
func (a Ages) Rises(l dist.Life, rises []float64) []float64 {
	rises, before := slices.Grow(rises[:0], a.Len()), 0.0
	weibull, isWeibull := l.(dist.Weibull)
	logScale := math.Log(weibull.Scale)
	for j, edge := range a.Edges[1:] {
		var h float64
		if isWeibull { // Hundreds of parts, by hundreds of draws, take a third of the time so.
			h = math.Exp(weibull.Shape * (a.logEnds[j] - logScale))
		} else {
			h = l.CumulativeHazard(edge)
		}
		h = max(min(h, mostHazard), before)
		rises, before = append(rises, h-before), h
	}
	return rises
}

// Counting says which of a unit's failures are claims.
type Counting int

// The countings. The mean number of claims by an age is M, H and F.
const (
	// Renewals leave the part as good as new.
	Renewals Counting = iota
	// Repairs leave the unit as old as it was.
	Repairs
	// FirstFailures are counted alone.
	FirstFailures
)

// perHazard returns the claims in each bin for each unit of its rise in cumulative hazard.
func (a Ages) perHazard(ctx context.Context, l dist.Life, counting Counting) ([]float64, error) {
	weights := slices.Repeat([]float64{1}, a.Len())
	// Below this cumulative hazard, repeats are fewer than the solver's error.
	const negligible = 1e-3
	if counting == Repairs || l.CumulativeHazard(a.End()) < negligible {
		return weights, nil
	}
	var renewals []renewal.Point
	if counting == Renewals {
		var err error
		options := renewal.Options{Tolerance: band.Tolerance, MeanOnly: true}
		if renewals, err = renewal.SolveAt(ctx, l, a.Edges[1:], options, band.LongRunTolerance); err != nil {
			return nil, err
		}
	}
	failed, repeats := 0.0, 0.0
	for j, rise := range a.Rises(l, nil) {
		before := failed + repeats
		failed = dist.CDF(l, a.Edges[j+1])
		if renewals != nil && failed > negligible {
			repeats = max(renewals[j].M-failed, repeats)
		}
		if rise > 0 {
			weights[j] = (failed + repeats - before) / rise
		}
	}
	return weights, nil
}
