package renewal

import (
	"context"
	"math"

	"relkit/analysis/dist"
)

// inverted is a renewal function found by Laplace inversion. The first failure
// is taken exactly from F, which keeps M accurate however small it is.
type inverted struct {
	*process
	until float64
	// target is the relative error aimed at.
	target   float64
	meanOnly bool
	// spent is the cumulative hazard of the item in place, whose rounding carries into M.
	spent float64

	series      memo[series]
	plans       memo[plan]
	checkpoints memo[checkpoint]
	tail        longRun
}

// plan says how to read a level.
type plan struct {
	// rung is the first that shows every oscillation left by earlier times.
	rung int
	// unseen bounds the oscillations that it does not show. Where they are too
	// faint to look for, faint does so instead, relative to min(M, 1).
	unseen, faint float64
	// termwise means that failures are better inverted one at a time.
	termwise bool
}

// discountedAway is the exponent beyond which a discount leaves nothing.
const discountedAway = 64

func invert(ctx context.Context, life dist.Continuous, horizon float64, options Options) (Function, error) {
	reach := horizon
	if options.Discount > 0 {
		threshold, _ := dist.Shift(life)
		reach = min(horizon, threshold+discountedAway/options.Discount)
	}
	p, err := newProcess(life, newLadder(life, reach, options), options.Discount).from(options.Start)
	if err != nil {
		return nil, err
	}
	f := &inverted{process: p, until: horizon, target: options.tolerance() / 2, meanOnly: options.MeanOnly}
	if !options.Start.Steady {
		f.spent = life.CumulativeHazard(options.Start.Age)
	}
	if f.oscillation(0) > f.target && p.roughCount(0) > 1e100 {
		return nil, errTooManyLives
	}
	if err := p.climb(ctx, f.target, func(level int) { f.planOf(level) }); err != nil {
		return nil, err
	}
	return f, nil
}

func (f *inverted) Horizon() float64 { return f.until }

func (f *inverted) At(t float64) Point {
	if point, outside := outsideHorizon(t, f.until); outside {
		return point
	}
	r := f.read(min(t, f.horizon), false)
	point := Point{T: t, M: r.m, V: max(f.settledVariance(t, r.estimate), 0), Error: r.err() + f.ruleError*r.m}
	point.Error += 16 * epsilon * f.spent
	if f.meanOnly {
		point.V = math.NaN()
	}
	if t > f.horizon {
		point.Error += (1 + r.m) * math.Exp(-discountedAway)
	}
	return point
}

func (f *inverted) rate(t float64) float64 {
	first := math.Exp(f.first.LogDensity(t) - f.discount*t)
	if t > f.horizon {
		return first
	}
	return first + max(f.read(t, true).slope, 0)
}

// reading is an estimate with what its level adds to it.
type reading struct {
	estimate
	unseen float64
	// slope is the renewal density of the failures after the first.
	slope float64
}

func (r reading) err() float64 { return r.mDoubt + r.mNoise + r.unseen }

func (f *inverted) read(t float64, withSlope bool) reading {
	first := f.firstAt(t)
	bound := math.Inf(1)
	if first.mean < 0.01 || t <= f.onset(2) {
		if bound = f.secondBound(t); bound > 0 {
			bound /= dist.Survival(f.life, t)
		}
		if bound <= f.negligible*first.mean || t <= tiniest {
			return reading{estimate: estimate{m: first.mean, v: first.variance, mDoubt: bound}}
		}
	}
	r := f.refine(t, first, withSlope)
	r.m = min(max(r.m, first.mean), first.mean+bound)
	if bound < r.err() && f.discount == 0 {
		// A second failure is so rare that there is no third.
		v := first.variance + (3-2*first.mean)*(r.m-first.mean)
		r.estimate, r.unseen = estimate{m: r.m, v: v, mDoubt: bound}, 0
	}
	return r
}

// refine climbs the rungs until the series is long enough at t.
func (f *inverted) refine(t float64, first firstFailure, withSlope bool) reading {
	level := f.level(t)
	plan := f.planOf(level)
	if plan.termwise {
		return f.sumTerms(t, first, withSlope)
	}
	target := f.target
	if withSlope {
		target /= 100 // Differentiation magnifies the truncation error.
	}
	for b := (seriesKey{level, plan.rung}); ; b.rung++ {
		s := f.series.get(b, f.newSeries)
		r := reading{estimate: s.at(f.grade, t, first)}
		r.unseen = plan.unseen + plan.faint*min(r.m, 1)
		// Between the steps of a nearly fixed life, V is too small to survive the subtraction of M².
		cancels := f.discount == 0 && r.m > 10 && r.m < mostFailures/4 && r.v < 4 && r.vNoise > varianceSlack*f.target*r.v
		if cancels && f.threshold > 0 {
			return f.sumTerms(t, first, withSlope)
		}
		if r.within(r.mDoubt, r.vDoubt, target) || s.last {
			if withSlope {
				z, growth := f.phasor(t / s.span)
				r.slope = growth * f.derivative(s.mean, z) / s.span
			}
			return r
		}
		if f.prefersTerms(level) {
			return f.sumTerms(t, first, withSlope)
		}
	}
}

// prefersTerms reports whether to give up on a summed series that is too
// short. A threshold leaves a kink at each of its first multiples, and if it is
// most of the life, a staircase. Single failures have neither.
func (f *inverted) prefersTerms(level int) bool {
	if f.threshold == 0 {
		return false
	}
	// Under a discount every failure is inverted, and not only the uncertain ones.
	const kinks, mostDiscounted = 64, 300
	top, mean := f.top(level), dist.Mean(f.life)
	lives := top / mean
	staircase := lives*dist.Variance(f.once.life.life) < 2*mean*mean
	return top < kinks*f.threshold || staircase && (lives < mostDiscounted || f.discount == 0 && lives < mostFailures/4)
}

// sumTerms adds the failures one at a time. Those that are certain are taken
// out of the count first, which keeps V from cancelling.
func (f *inverted) sumTerms(t float64, first firstFailure, withSlope bool) reading {
	terms := cursor{process: f.process, tolerance: f.target / 2, withSlope: withSlope}
	var r reading
	certain := 1
	if f.discount == 0 {
		certain, r.unseen = terms.certain(t)
		r.unseen *= 4 // For the earlier failures, each surer than the next.
	}
	var later, square float64
	terms.each(certain+1, t, first.mean, func(next term) {
		later += next.mean
		square += next.square - 2*float64(certain-1)*next.mean
		r.slope += next.slope
		r.mDoubt += next.err + f.aliasing
	})
	r.m = first.mean + float64(certain-1) + later
	r.v = first.variance + square - later*(later+2*first.mean)
	r.mNoise = 10 * f.negligible * r.m
	r.vNoise = 2 * (later + 1) * (r.mDoubt + r.mNoise)
	return r
}

func (f *inverted) planOf(level int) *plan { return f.plans.get(seriesKey{level: level}, f.newPlan) }

// newPlan finds the first rung that joins up with the level before. An
// oscillation only ever decays, so that rung then serves the whole level.
func (f *inverted) newPlan(b seriesKey) *plan {
	if unseen := f.oscillation(b.level); unseen <= f.target {
		return &plan{faint: unseen}
	}
	times := f.seam(b.level)
	var firsts [len(times)]firstFailure
	var before [len(times)]reading
	for i, t := range times {
		firsts[i] = f.firstAt(t)
		before[i] = f.refine(t, firsts[i], false)
	}
	for b.rung = max(f.planOf(b.level+1).rung-2, 0); ; b.rung++ {
		s := f.series.get(b, f.newSeries)
		p, joined := &plan{rung: b.rung}, true
		for i, t := range times {
			now, then := s.at(f.grade, t, firsts[i]), before[i]
			gap := math.Abs(now.m - then.m)
			joined = joined && now.within(gap-then.err(), math.Abs(now.v-then.v)-then.vDoubt-then.vNoise, f.target/2)
			p.unseen = max(p.unseen, 2*gap, then.unseen)
		}
		switch {
		case joined:
			return p
		case f.prefersTerms(b.level):
			return &plan{termwise: true}
		case s.last:
			return p
		}
	}
}
