package fit

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
)

// problem is a sample made ready for fitting any family.
type problem struct {
	whole, brief    *terms
	units, failures int
	oldest          float64
	steady          bool
}

func (p *problem) logLikelihood(data *terms, l dist.Continuous) float64 {
	if p.steady {
		return data.steadyLogLikelihood(l)
	}
	return data.logLikelihood(l)
}

// objective returns the log-likelihood of the whole or the brief terms, over a space.
func (p *problem) objective(s *space, data *terms) objective {
	value := func(u []float64) float64 {
		if l := s.life(u); l != nil {
			return p.logLikelihood(data, l)
		}
		return math.NaN()
	}
	return func(u, gradient []float64) float64 {
		if gradient == nil {
			return value(u)
		}
		l := s.life(u)
		if p.steady || l == nil {
			differentiate(value, u, gradient)
			return value(u)
		}
		byParameter := make([]float64, len(s.fixed))
		sum := data.score(l, byParameter)
		s.chain(l, u, byParameter, gradient)
		return sum
	}
}

// maximum returns the maximum-likelihood parameters and their log-likelihood.
func (p *problem) maximum(ctx context.Context, family *dist.Family, fixed []float64) ([]float64, float64, error) {
	parameters, value, ok := p.quickMaximum(family, fixed)
	if ok && p.brief == p.whole {
		return parameters, value, nil
	}
	s := newSpace(family, fixed, p.brief)
	var best peak
	if ok {
		best = peak{u: s.coordinates(parameters)}
	} else {
		var err error
		if best, err = p.search(ctx, s); err != nil {
			return nil, 0, err
		}
	}
	if p.brief != p.whole {
		best = p.polish(s, best.u)
		if !best.found {
			return nil, 0, p.noMaximum(s, best)
		}
	}
	return ordered(s, s.parameters(best.u)), best.value, nil
}

// quickMaximum fits a family that has probability paper to exact and suspended ages.
func (p *problem) quickMaximum(family *dist.Family, fixed []float64) (parameters []float64, value float64, ok bool) {
	data := p.brief
	if family.LogScale == nil || p.steady || len(data.spans)+len(data.entered) > 0 || countFree(fixed) < len(fixed) {
		return nil, 0, false
	}
	location, scale, value, ok := newLogSample(family, data).estimate()
	return family.LogScale.Parameters(location, scale), value + data.constant, ok && math.Abs(location) < 600
}

// sketch fits a rough Weibull, reading each interval as a failure at its middle.
func (p *problem) sketch() dist.Sketch {
	failures := p.brief.failures()
	rough := dist.Weibull{Shape: 1.5, Scale: 1.5 * ageAtShare(failures, 0.6)}
	data := &terms{exact: failures, suspended: p.brief.suspended}
	if location, scale, _, ok := newLogSample(dist.WeibullFamily, data).estimate(); ok && !p.steady && math.Abs(location) < 600 {
		rough = dist.Weibull{Shape: 1 / scale, Scale: math.Exp(location)}
	}
	return dist.Sketch{Weibull: rough, FailureAge: func(share float64) float64 { return ageAtShare(failures, share) }}
}

// search returns the highest acceptable peak that any start leads to.
func (p *problem) search(ctx context.Context, s *space) (peak, error) {
	f, bounds := p.objective(s, p.brief), s.box()
	best, nearest := peak{value: math.Inf(-1)}, peak{value: math.Inf(-1)}
	for _, start := range p.starts(s, f) {
		if err := ctx.Err(); err != nil {
			return best, err
		}
		top := maximise(f, start, bounds, settledStep)
		if top.found && !atLimit(bounds, top.u) && p.componentsSuffice(s, top.u) {
			if top.value > best.value {
				best = top
			}
		} else if top.value > nearest.value {
			nearest = top
		}
	}
	if !best.found {
		return best, p.noMaximum(s, nearest)
	}
	return best, nil
}

func atLimit(bounds box, u []float64) bool {
	for i := range u {
		if u[i] >= bounds.upper[i] || u[i] <= bounds.lower[i] && u[i] != 0 {
			return true
		}
	}
	return false
}

func (p *problem) starts(s *space, f objective) [][]float64 {
	sketch := p.sketch()
	guesses := s.family.Starts(sketch)
	if s.family != dist.WeibullMixtureFamily {
		// A gentle start, in case the rough fit puts some unit far out in a tail.
		sketch.Weibull = dist.Weibull{Shape: 1, Scale: p.oldest * float64(p.units) / float64(p.failures)}
		guesses = append(guesses, s.family.Starts(sketch)[0])
	}
	var starts [][]float64
	for _, guess := range guesses {
		if u := s.coordinates(guess); numeric.Finite(f(u, nil)) {
			starts = append(starts, u)
		}
	}
	// Without intervals or late entry, this likelihood is concave in (ln a, b, λ).
	if s.family == dist.ModifiedWeibullFamily && !p.steady && len(p.brief.spans)+len(p.brief.entered) == 0 {
		return starts
	}
	for c := range s.free {
		if isBounded(s.parameter(c)) && len(starts) > 0 {
			return scan(f, s.box(), starts[0], c)
		}
	}
	return starts
}

// scan walks a bounded coordinate away from its bound, maximising over the
// others, and returns the places where that profile peaks. A threshold's
// interior peak is often low and narrow beside the pole beyond it.
func scan(f objective, bounds box, start []float64, c int) [][]float64 {
	var profile []peak
	for value := 0.0; value < nearestThreshold; value += 0.15 + value/6 {
		top := maximise(f, start, bounds.fixing(c, value), 1e-3)
		if !numeric.Finite(top.value) {
			break
		}
		profile, start = append(profile, top), top.u
	}
	var peaks [][]float64
	for i, top := range profile {
		if (i == 0 || top.value >= profile[i-1].value) && (i == len(profile)-1 || top.value > profile[i+1].value) {
			peaks = append(peaks, top.u)
		}
	}
	return peaks
}

// polish moves from the peak of the condensed terms to that of the whole sample.
// The condensed curvature serves for each step, so that one costs a single pass.
func (p *problem) polish(s *space, start []float64) peak {
	whole, bounds := p.objective(s, p.whole), s.box()
	u, gradient := slices.Clone(start), make([]float64, len(start))
	for range 12 {
		value := whole(u, gradient)
		free := bounds.movable(u, gradient)
		if len(free) == 0 {
			return peak{u, value, true}
		}
		step, curved := newtonStep(centralInformation(p.objective(s, p.brief), u, free), gradient, free)
		size := floats.Norm(step, math.Inf(1))
		if !curved || !numeric.Finite(value+size) || size > 0.2 {
			break
		}
		floats.Add(u, step)
		bounds.clamp(u)
		// Without intervals the condensed curvature is good to about 1e-4, and
		// so is the step.
		if size < 1e-8 || size < 1e-5 && len(p.whole.spans) <= condenseAbove {
			return peak{u, value + floats.Dot(step, gradient)/2, true}
		}
	}
	top := maximise(whole, start, bounds, settledStep)
	top.found = top.found && !atLimit(bounds, top.u)
	return top
}

func countFree(fixed []float64) int { return floats.Count(math.IsNaN, fixed) }
