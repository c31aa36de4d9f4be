package laplace

import "math"

// series holds the coefficients of all the failures after the first,
// summed in the Laplace domain. With m̂ = f̂/(1 − f̂) and a discount ρ, they add
// f̂₁m̂(s+ρ)/s to the mean, and f̂₁(s+2ρ)·((1 + m̂(s+2ρ))(1 + 2m̂(s+ρ)) − 1)/s to
// the second moment.
type series struct {
	mean, square []complex128
	check        []float64
	span         float64
	// meanSize and squareSize are the sums of the coefficients' sizes, which set the rounding error.
	meanSize, squareSize float64
	// ceiling bounds the mean at any time, as the lives end at the level's reach.
	ceiling float64
	// perPeriod is roughly twice a new item's failures in a period.
	perPeriod float64
	// floor is the error left by a used item's quadrature, which is relative
	// to the whole level and not to the time read.
	floor float64
	// nudge, unless 0, turns z a little towards later times. Two peaks of the
	// spectrum can cancel in the error estimate at one time, but not at both.
	nudge complex128
	last  bool
}

// newSeries leaves out the second moment if only the mean is wanted.
func (f *Function) newSeries(key seriesKey) *series {
	life, first := f.spectra(f.once, key)
	filter := f.filterOf(key.doublings)
	again := life.mass * math.Exp(-f.discount*f.threshold)
	s := &series{
		mean: make([]complex128, len(filter.keep)), check: filter.check, span: f.span(key.level),
		ceiling: first.mass * math.Exp(-f.discount*f.wait) * again / max(1-again, 0), last: life.last || first.last,
	}
	renewals := func(life, first *spectrum, j int, discount float64) (start, later complex128) {
		value, complement := f.shifted(life, key, j, discount)
		late, _ := f.delayed(f.wait, key, j, discount)
		return filter.keep[j] * first.value[j] * late, value * inverse(complement)
	}
	_, later := renewals(life, first, 0, f.discount)
	s.perPeriod = 2 * f.damping * real(later)
	if f.spent > 0 {
		s.floor = (f.cellError*first.mass + 16*epsilon*f.spent) * life.mass
	}
	var lifeTwice, firstTwice *spectrum
	if !f.meanOnly {
		s.square = make([]complex128, len(s.mean))
		lifeTwice, firstTwice = f.spectra(f.twice, key)
	}
	for j := range s.mean {
		start, later := renewals(life, first, j, f.discount)
		s.mean[j] = start * later
		s.meanSize += size(s.mean[j])
		if f.meanOnly {
			continue
		}
		laterTwice := later
		if f.discount > 0 {
			start, laterTwice = renewals(lifeTwice, firstTwice, j, 2*f.discount)
		}
		s.square[j] = start * (laterTwice + (later+later)*(1+laterTwice))
		s.squareSize += size(s.square[j])
	}
	if revives(s.mean) {
		s.nudge, _ = f.phasor(0.25 / float64(len(s.mean)))
	}
	return s
}

// revives reports whether coefficients grow again after they have fallen.
func revives(coefficients []complex128) bool {
	least := math.Inf(1)
	for _, c := range coefficients {
		if size(c) > 2*least {
			return true
		}
		least = min(least, size(c))
	}
	return false
}

// estimate is M and V at one time.
type estimate struct {
	m, v float64
	// mDoubt and vDoubt are the errors that a longer series would reduce, and
	// mNoise and vNoise those that it would not.
	mDoubt, vDoubt, mNoise, vNoise float64
}

// varianceSlack is how many times the tolerance of M is allowed to V.
const varianceSlack = 80

// within reports whether errors of these sizes are too small to be worth more work.
func (e estimate) within(mError, vError, tolerance float64) bool {
	return mError <= max(tolerance*e.m, e.mNoise) && vError <= max(varianceSlack*tolerance*e.v, e.vNoise)
}

// at adds the later failures to the first.
func (s *series) at(p *precision, t float64, first firstFailure) estimate {
	z, growth := p.phasor(t / s.span)
	mean, meanDoubt := sum(s.mean, s.check, z)
	later := growth * mean
	m := first.mean + later
	// M is subadditive, which bounds what the next period holds.
	periods := 1 + s.span/t
	aliased := p.aliasing * min(s.ceiling, max((1+periods)*(m+1), s.perPeriod))
	rounding := 16 * epsilon * growth
	e := estimate{m: m, mDoubt: growth * size(meanDoubt), mNoise: rounding*s.meanSize + aliased + s.floor}
	if s.nudge != 0 {
		_, beside := sum(s.mean, s.check, z*s.nudge)
		e.mDoubt = max(e.mDoubt, growth*size(beside))
	}
	if s.square != nil {
		square, squareDoubt := sum(s.square, s.check, z)
		e.v = first.variance + growth*square - later*(m+first.mean)
		e.vDoubt = growth * size(squareDoubt-scale(meanDoubt, 2*m))
		e.vNoise = rounding*(s.squareSize+2*math.Abs(m)*s.meanSize) + aliased*(3+periods*m) + 3*s.floor
	}
	return e
}
