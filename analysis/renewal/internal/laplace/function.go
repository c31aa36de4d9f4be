package laplace

import (
	"context"
	"errors"
	"math"
	"sync"

	"relkit/analysis/dist"
)

// Function is a renewal function found by Laplace inversion. The first failure
// is taken exactly from F, which keeps M accurate however small it is.
type Function struct {
	*process
	// target is the relative error aimed at.
	target   float64
	meanOnly bool
	// spent is the cumulative hazard of the item in place, whose rounding carries into M.
	spent float64

	series      memo[series]
	plans       memo[plan]
	checkpoints memo[checkpoint]
	// varianceLine is computed if it is ever needed.
	varianceLine func() (slope, intercept float64)
}

// plan says how to read a level.
type plan struct {
	// doublings are the fewest that show every oscillation left by earlier times.
	doublings int
	// unseen bounds the oscillations that they do not show. Where they are too
	// faint to look for, faint does so instead, relative to min(M, 1).
	unseen, faint float64
	// termwise means that failures are better inverted one at a time.
	termwise bool
}

// discountedAway is the exponent beyond which a discount leaves nothing.
const discountedAway = 64

var errTooManyLives = errors.New("the horizon holds more lives than can be counted: check the life model's parameters and the unit of time")

// Solve returns the renewal function from a start.
func (q Problem) Solve(ctx context.Context, start Start) (*Function, error) {
	reach := q.Horizon
	if q.Discount > 0 {
		threshold, _ := dist.Shift(q.Life)
		reach = min(q.Horizon, threshold+discountedAway/q.Discount)
	}
	p, err := newProcess(q.Life, q.levels(reach), q.Discount).from(start)
	if err != nil {
		return nil, err
	}
	f := &Function{process: p, target: q.Tolerance / 2, meanOnly: q.MeanOnly}
	f.varianceLine = sync.OnceValues(func() (slope, intercept float64) { return q.VarianceLine(q.Life, p.first) })
	if !start.Steady {
		f.spent = q.Life.CumulativeHazard(start.Age)
	}
	if f.oscillation(0) > f.target && p.roughCount(0) > 1e100 {
		return nil, errTooManyLives
	}
	return f, p.climb(ctx, f.target, func(level int) { f.planOf(level) })
}

// At returns M, V and the error of M at a time in (0, horizon].
func (f *Function) At(t float64) (m, v, bound float64) {
	r := f.read(f.queryAt(min(t, f.horizon)))
	bound = r.err() + f.ruleError*r.m + 16*epsilon*f.spent
	if t > f.horizon {
		bound += (1 + r.m) * math.Exp(-discountedAway)
	}
	if f.meanOnly {
		return r.m, math.NaN(), bound
	}
	return r.m, max(f.settledVariance(t, r.estimate), 0), bound
}

// settledVariance returns V. After very many lives E N² − M² drowns in rounding,
// and the long-run line is then the better value if it lies within that noise.
func (f *Function) settledVariance(t float64, e estimate) float64 {
	if e.m < 100 || e.vNoise <= 10*varianceSlack*f.target*e.v || f.discount > 0 {
		return e.v
	}
	slope, intercept := f.varianceLine()
	if v := slope*t + intercept; math.Abs(v-e.v) <= e.vNoise/4 {
		return v
	}
	return e.v
}

// Rate returns M′ at a time in (0, horizon].
func (f *Function) Rate(t float64) float64 {
	first := math.Exp(f.first.LogDensity(t) - f.discount*t)
	if t > f.horizon {
		return first
	}
	q := f.queryAt(t)
	q.withSlope = true
	return first + max(f.read(q).slope, 0)
}

// query is a time at which to read the function, with the first failure's share there.
type query struct {
	t         float64
	first     firstFailure
	withSlope bool
}

func (f *Function) queryAt(t float64) query { return query{t: t, first: f.firstAt(t)} }

// reading is an estimate with what its level adds to it.
type reading struct {
	estimate
	unseen float64
	// slope is the renewal density of the failures after the first.
	slope float64
}

func (r reading) err() float64 { return r.mDoubt + r.mNoise + r.unseen }

func (f *Function) read(q query) reading {
	t, first, bound := q.t, q.first, math.Inf(1)
	if first.mean < 0.01 || t <= f.onset(2) {
		bound = f.secondBound(t)
		if bound > 0 {
			bound /= dist.Survival(f.life, t)
		}
		if bound <= f.negligible*first.mean || t <= Tiniest {
			return reading{estimate: estimate{m: first.mean, v: first.variance, mDoubt: bound}}
		}
	}
	r := f.refine(q)
	r.m = min(max(r.m, first.mean), first.mean+bound)
	if bound < r.err() && f.discount == 0 {
		// A second failure is so rare that there is no third.
		v := first.variance + (3-2*first.mean)*(r.m-first.mean)
		r.estimate, r.unseen = estimate{m: r.m, v: v, mDoubt: bound}, 0
	}
	return r
}

// refine doubles the series until it is long enough at the time.
func (f *Function) refine(q query) reading {
	level := f.level(q.t)
	plan := f.planOf(level)
	if plan.termwise {
		return f.sumTerms(q)
	}
	target := f.target
	if q.withSlope {
		target /= 100 // Differentiation magnifies the truncation error.
	}
	for key := (seriesKey{level, plan.doublings}); ; key.doublings++ {
		s := f.series.get(key, f.newSeries)
		r := reading{estimate: s.at(f.precision, q.t, q.first)}
		r.unseen = plan.unseen + plan.faint*min(r.m, 1)
		if f.varianceCancels(r.estimate) {
			return f.sumTerms(q)
		}
		if r.within(r.mDoubt, r.vDoubt, target) || s.last {
			if q.withSlope {
				z, growth := f.phasor(q.t / s.span)
				r.slope = growth * f.derivative(s.mean, z) / s.span
			}
			return r
		}
		if f.prefersTerms(level) {
			return f.sumTerms(q)
		}
	}
}

// varianceCancels reports a time between the steps of a nearly fixed life, where V is too small to survive the subtraction of M².
func (f *Function) varianceCancels(e estimate) bool {
	stepped, countable := f.threshold > 0 && f.discount == 0, e.m > 10 && e.m < MostFailures/4
	return stepped && countable && e.v < 4 && e.vNoise > varianceSlack*f.target*e.v
}

// prefersTerms reports whether to give up on a summed series that is too
// short. A threshold leaves a kink at each of its first multiples, and if it is
// most of the life, a staircase. Single failures have neither.
func (f *Function) prefersTerms(level int) bool {
	if f.threshold == 0 {
		return false
	}
	// Under a discount every failure is inverted, and not only the uncertain ones.
	const kinks, mostDiscounted = 64, 300
	top, mean := f.top(level), dist.Mean(f.life)
	lives := top / mean
	staircase := lives*dist.Variance(f.once.life.life) < 2*mean*mean
	countable := lives < mostDiscounted || f.discount == 0 && lives < MostFailures/4
	return top < kinks*f.threshold || staircase && countable
}

// sumTerms adds the failures one at a time. Those that are certain are taken
// out of the count first, which keeps V from cancelling.
func (f *Function) sumTerms(q query) reading {
	terms := cursor{process: f.process, tolerance: f.target / 2, withSlope: q.withSlope}
	var r reading
	certain := 1
	if f.discount == 0 {
		certain, r.unseen = terms.certain(q.t)
		r.unseen *= 4 // For the earlier failures, each surer than the next.
	}
	var later, square float64
	terms.each(certain+1, q.t, q.first.mean, func(next term) {
		later += next.mean
		square += next.square - 2*float64(certain-1)*next.mean
		r.slope += next.slope
		r.mDoubt += next.err + f.aliasing
	})
	r.m = q.first.mean + float64(certain-1) + later
	r.v = q.first.variance + square - later*(later+2*q.first.mean)
	r.mNoise = 10 * f.negligible * r.m
	r.vNoise = 2 * (later + 1) * (r.mDoubt + r.mNoise)
	return r
}

func (f *Function) planOf(level int) *plan { return f.plans.get(seriesKey{level: level}, f.newPlan) }

// newPlan finds the shortest series that joins up with the level before. An
// oscillation only ever decays, so that length then serves the whole level.
func (f *Function) newPlan(key seriesKey) *plan {
	if unseen := f.oscillation(key.level); unseen <= f.target {
		return &plan{faint: unseen}
	}
	times := f.seam(key.level)
	var queries [len(times)]query
	var before [len(times)]reading
	for i, t := range times {
		queries[i] = f.queryAt(t)
		before[i] = f.refine(queries[i])
	}
	for key.doublings = max(f.planOf(key.level+1).doublings-2, 0); ; key.doublings++ {
		s := f.series.get(key, f.newSeries)
		p, joined := &plan{doublings: key.doublings}, true
		for i, q := range queries {
			now, then := s.at(f.precision, q.t, q.first), before[i]
			gap := math.Abs(now.m - then.m)
			joined = joined && now.within(gap-then.err(), math.Abs(now.v-then.v)-then.vDoubt-then.vNoise, f.target/2)
			p.unseen = max(p.unseen, 2*gap, then.unseen)
		}
		switch {
		case joined:
			return p
		case f.prefersTerms(key.level):
			return &plan{termwise: true}
		case s.last:
			return p
		}
	}
}
