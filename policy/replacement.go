package policy

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
)

// ReplacementCosts are the whole costs of a planned replacement and of a failure.
type ReplacementCosts struct{ Planned, Failure float64 }

// widestRatio keeps the optimum within the intervals that are searched.
const widestRatio = 1e10

func (c ReplacementCosts) validate() error {
	if c.Planned > 0 && c.Failure > widestRatio*c.Planned {
		return errors.New("the failure cost is over ten billion times the planned cost: check that both are in the same currency")
	}
	return errors.Join(positive("planned cost", c.Planned), positive("failure cost", c.Failure))
}

// ReplacementOptions adjust NewReplacement.
type ReplacementOptions struct {
	// Intervals are those to evaluate beside the ones that relkit picks.
	Intervals []float64
	// Longest, if above 0, limits the intervals that get close ranges. Without it
	// they reach a little over two typical lives.
	Longest float64
	// Progress, if not nil, receives the share of the work done.
	Progress func(done float64)
	// Only, if not nil, is the one schedule that is to have ranges, which saves memory.
	Only *Schedule
}

// Replacement holds the schedules of a model, ready for any costs. It is safe
// for concurrent use.
type Replacement struct {
	// FailedDraws counts the draws that could not be evaluated.
	FailedDraws int

	model  Model
	fitted *cycles
	// reach is the longest interval with accurate limits under every schedule.
	reach float64
	// intervals are those of the draws' tables.
	intervals []float64
	draws     []replacementDraw
	// fewest and most bound the failures in a cycle at each interval, under the
	// schedules whose rate rises with nothing else.
	fewest, most [schedules][]float64
}

type replacementDraw struct {
	table       [schedules][]Cycle
	failureRate float64
}

// Optimum is the best that a schedule can do.
type Optimum struct {
	// Pays says that the best interval costs less than running to failure. With
	// Model.Repairs, a Periodic schedule pays whenever it has a best interval.
	Pays bool
	// Interval is the lowest interior minimum of the rate, or NaN. Its limits are
	// those of each draw's own best interval, +Inf standing for none that pays.
	Interval Range
	// Rate is the cost per unit of time at Interval.Value, and Saving the share
	// by which that is below running to failure.
	Rate, Saving Range
	// NearFrom and NearTo span the intervals within 2% of the best rate.
	NearFrom, NearTo float64
	// ChancePays is the share of draws under which some interval saves at
	// least 0.1%; NaN without draws.
	ChancePays float64
}

// LeastSaving is the share of the cost of running to failure that a schedule must save to pay. A smaller saving
// cannot be told from numerical error, nor one below leastDrawnSaving under a draw.
const LeastSaving = 1e-7

const leastDrawnSaving = 1e-3

// NewReplacement evaluates the three schedules over the model's draws.
func NewReplacement(ctx context.Context, model Model, options ReplacementOptions) (*Replacement, error) {
	if err := errors.Join(model.validate(), positive("interval", options.Intervals...)); err != nil {
		return nil, err
	}
	if dist.CDF(model.Life, math.Inf(1)) == 0 {
		return nil, errors.New("no unit has failed, so there is nothing to prevent: type in a life model")
	}
	repairs := model.repairs()
	r := &Replacement{model: model, reach: min(2.2*TypicalLife(model.Life), dist.KnownUntil(model.Life))}
	if options.Longest > 0 {
		r.reach = min(r.reach, options.Longest)
	}
	r.intervals = numeric.Union(options.Intervals, slices.DeleteFunc(drawGrid(model.Life, repairs.Life, r.reach), func(t float64) bool {
		return slices.ContainsFunc(options.Intervals, func(asked float64) bool { return math.Abs(t/asked-1) < 5e-3 })
	}))
	r.reach = slices.Max(slices.Concat(options.Intervals, []float64{r.reach}))
	grid := searchGrid(model.Life, repairs.Life)
	if last := r.intervals[len(r.intervals)-1]; last > grid[len(grid)-1] {
		grid = append(grid, last)
	}
	var err error
	if r.fitted, err = newCycles(ctx, model.Life, repairs.Life, grid, grid[len(grid)-1], precise); err != nil {
		return nil, err
	}
	r.draws, r.FailedDraws, err = band.MapIndex(ctx, len(model.Draws), options.Progress, func(i int) (replacementDraw, error) {
		l := model.Draws[i]
		c, err := newCycles(ctx, l, model.drawnRepairs(i), r.intervals, min(r.reach, 10*l.InverseHazard(5)), rough)
		if err != nil {
			return replacementDraw{}, err
		}
		draw := replacementDraw{c.table, c.failureRate}
		if s := options.Only; s != nil {
			draw.table = [schedules][]Cycle{}
			draw.table[*s] = c.table[*s]
		}
		return draw, nil
	})
	if err != nil {
		return nil, err
	}
	for _, s := range []Schedule{Block, Periodic} {
		r.fewest[s], r.most[s] = band.Columns(r.drawsOf(s), len(r.intervals), model.confidence(),
			func(d replacementDraw, i int) float64 { return d.table[s][i].Failures })
	}
	return r, nil
}

// drawsOf returns none for a schedule that has no ranges.
func (r *Replacement) drawsOf(s Schedule) []replacementDraw {
	if len(r.draws) == 0 || r.draws[0].table[s] == nil {
		return nil
	}
	return r.draws
}

// DrawnRates returns, for totals over several parts, the cost rate of running to failure and that of a schedule at an interval.
func (r *Replacement) DrawnRates(s Schedule, costs ReplacementCosts, interval float64) (runToFailure, planned Drawn) {
	runToFailure.Value, planned.Value = r.RunToFailure(costs).Value, r.Cycle(s, interval).Rate(costs)
	runToFailure.Alone = numeric.Map(r.model.Alone, func(l dist.Life) float64 { return costs.Failure * FailureRate(l) })
	above, _ := slices.BinarySearch(r.intervals, interval)
	for _, draw := range r.drawsOf(s) {
		runToFailure.Draws = append(runToFailure.Draws, costs.Failure*draw.failureRate)
		planned.Draws = append(planned.Draws, r.between(draw.table[s], above, interval).Rate(costs))
	}
	return runToFailure, planned
}

// FailureRate returns the failures per unit of time that a schedule must beat: 1/mean. Where the data end before
// all units have failed, it is the failures per unit of time that the data do cover.
func FailureRate(l dist.Life) float64 {
	if until := dist.KnownUntil(l); !math.IsInf(until, 1) {
		return dist.CDF(l, until) / dist.RestrictedMean(l, until)
	}
	return 1 / dist.Mean(l)
}

// RunToFailure returns the cost per unit of time with no planned replacement: 0
// for an infinite mean life, and NaN if the data do not identify the mean.
func (r *Replacement) RunToFailure(costs ReplacementCosts) Range {
	if !r.meanKnown() {
		return r.model.rangeOf(math.NaN(), nil)
	}
	rates := numeric.Map(r.draws, func(d replacementDraw) float64 { return d.failureRate })
	return r.model.rangeOf(r.fitted.failureRate, rates).Times(costs.Failure)
}

func (r *Replacement) meanKnown() bool { return math.IsInf(dist.KnownUntil(r.model.Life), 1) }

// hasNoBaseline reports that repairs do not renew, so that running to failure is
// not open to a schedule as an alternative.
func (r *Replacement) hasNoBaseline(s Schedule) bool { return s == Periodic && r.model.Repairs != nil }

// Intervals returns the ascending intervals at which the draws were evaluated.
func (r *Replacement) Intervals() []float64 { return slices.Clone(r.intervals) }

// Reach returns the longest interval at which Rates has accurate limits.
func (r *Replacement) Reach() float64 { return r.reach }

// Cycle returns a schedule's cycle at an interval.
func (r *Replacement) Cycle(s Schedule, interval float64) Cycle { return r.fitted.at(s, interval) }

// Rates returns a schedule's cost per unit of time at some intervals. The limits
// are interpolated, except at the Intervals of the options.
func (r *Replacement) Rates(s Schedule, costs ReplacementCosts, intervals []float64) []Range {
	// The limits change slowly as multiples of the best estimate.
	multiples, drawn := make([]Range, len(r.intervals)), make([]float64, len(r.drawsOf(s)))
	multipleAt := func(i int) Range {
		if multiples[i].Value == 0 {
			rate := r.fitted.at(s, r.intervals[i]).Rate(costs)
			lower, upper := r.rateLimits(s, i, costs, drawn)
			multiples[i] = around(1, lower/rate, upper/rate)
		}
		return multiples[i]
	}
	rates := make([]Range, len(intervals))
	for k, t := range intervals {
		multiple := Range{1, math.NaN(), math.NaN()}
		switch i, found := slices.BinarySearch(r.intervals, t); {
		case found || i == 0:
			multiple = multipleAt(i)
		case i < len(r.intervals):
			a, b, share := multipleAt(i-1), multipleAt(i), (t-r.intervals[i-1])/(r.intervals[i]-r.intervals[i-1])
			multiple = Range{1, (1-share)*a.Lower + share*b.Lower, (1-share)*a.Upper + share*b.Upper}
		}
		rates[k] = multiple.Times(r.fitted.at(s, t).Rate(costs))
	}
	return rates
}

// rateLimits returns the limits of the rate at intervals[i], using room for a rate of each draw.
func (r *Replacement) rateLimits(s Schedule, i int, costs ReplacementCosts, room []float64) (lower, upper float64) {
	if t := r.intervals[i]; s != Age {
		return Cycle{1, r.fewest[s][i], t}.Rate(costs), Cycle{1, r.most[s][i], t}.Rate(costs)
	}
	for d := range room {
		room[d] = r.draws[d].table[s][i].Rate(costs)
	}
	return band.Limits(room, r.model.confidence())
}

// between interpolates a draw's cycle at t, which lies below intervals[i].
func (r *Replacement) between(table []Cycle, i int, t float64) Cycle {
	if i == 0 {
		share := t / r.intervals[0]
		return Cycle{1, share * table[0].Failures, share * table[0].Length}
	}
	i = min(i, len(table)-2)
	x, a, b, c := r.intervals[i-1:i+2], table[i-1], table[i], table[i+1]
	through := func(y ...float64) float64 {
		return min(max(parabolaAt(x, y, 1).at(t), min(y[0], y[2])), max(y[0], y[2]))
	}
	return Cycle{through(a.Planned, b.Planned, c.Planned), through(a.Failures, b.Failures, c.Failures), through(a.Length, b.Length, c.Length)}
}

// Best returns a schedule's optimum under the best estimate alone, with NaN for
// what needs draws. It is quicker than Optimum.
func (r *Replacement) Best(s Schedule, costs ReplacementCosts) (Optimum, error) {
	if s < Block || s > Periodic {
		return Optimum{}, fmt.Errorf("%d is not a schedule", s)
	}
	if err := costs.validate(); err != nil {
		return Optimum{}, err
	}
	interval, rate := r.fitted.best(s, costs)
	saving, nan := 1-rate/(costs.Failure*r.fitted.failureRate), math.NaN()
	o := Optimum{Pays: saving > LeastSaving || r.hasNoBaseline(s) && !math.IsNaN(rate), NearFrom: nan, NearTo: nan, ChancePays: nan}
	if r.hasNoBaseline(s) || !r.meanKnown() {
		saving = nan
	}
	o.Interval, o.Rate, o.Saving = Range{interval, nan, nan}, Range{rate, nan, nan}, Range{saving, nan, nan}
	if !math.IsNaN(interval) {
		o.NearFrom, o.NearTo = r.fitted.near(s, costs, interval, 1.02*rate)
	}
	return o, nil
}

// Optimum returns a schedule's global optimum, with its ranges.
func (r *Replacement) Optimum(s Schedule, costs ReplacementCosts) (Optimum, error) {
	o, err := r.Best(s, costs)
	if err != nil || len(r.drawsOf(s)) == 0 {
		return o, err
	}
	n := len(r.draws)
	intervals, rates, savings := make([]float64, n), make([]float64, n), make([]float64, n)
	above, _ := slices.BinarySearch(r.intervals, o.Interval.Value)
	var buffer []float64
	paying := 0
	for d, draw := range r.draws {
		buffer = ratesOf(draw.table[s], costs, buffer[:0])
		var pays bool
		intervals[d], pays = r.drawnOptimum(s, buffer, costs.Failure*draw.failureRate)
		if pays {
			paying++
		}
		rates[d] = r.between(draw.table[s], above, o.Interval.Value).Rate(costs)
		savings[d] = 1 - rates[d]/(costs.Failure*draw.failureRate)
	}
	o.ChancePays = float64(paying) / float64(n)
	o.Interval = r.model.rangeOf(o.Interval.Value, intervals)
	if o.Interval.Value <= r.intervals[len(r.intervals)-1] {
		o.Rate = r.model.rangeOf(o.Rate.Value, rates)
		if !math.IsNaN(o.Saving.Value) {
			o.Saving = r.model.rangeOf(o.Saving.Value, savings)
		}
	}
	return o, nil
}

// drawnOptimum returns one draw's best interval, and whether planning pays under it.
func (r *Replacement) drawnOptimum(s Schedule, rates []float64, runToFailure float64) (interval float64, pays bool) {
	limit, i := runToFailure*(1-leastDrawnSaving), lowestDip(rates)
	switch {
	case i > 0 && (rates[i] < limit || r.hasNoBaseline(s)):
		return parabolaAt(r.intervals, rates, i).vertex(), true
	case rates[0] < rates[1] && rates[0] < limit:
		return r.intervals[0], true
	}
	// The rate may still be falling below the limit where the table ends.
	return math.Inf(1), s != Periodic && rates[len(rates)-1] < limit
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
