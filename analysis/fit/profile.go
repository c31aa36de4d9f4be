package fit

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"relkit/internal/base/numeric"
)

// profileBound returns the extreme of g, in the direction of stride, over the
// region where the log-likelihood is within z²/2 of its maximum.
//
// A peak of the likelihood less a penalty on (g − target)² lies on g's profile
// (Neale and Miller, 1997), so the target is moved until that peak is on the
// region's edge.
func (s *surface) profileBound(g func([]float64) float64, stride, z float64) float64 {
	stride = math.Copysign(min(math.Abs(stride), 1), stride)
	p := profile{surface: s, g: g, middle: g(s.centre), stride: stride, z: z, inside: s.centre}
	near, nearExcess := 0.0, -z
	for far := 1.25 * z; math.Abs(far*stride) < 4000 && far < 1e7; {
		before := g(p.inside)
		farExcess := p.excess(far)
		if farExcess >= 0 {
			numeric.Root(p.excess, near, far, nearExcess, farExcess, 1e-6*far)
			return p.edge()
		}
		if g(p.inside) == before {
			break
		}
		// Aim a little past where the edge would be if the profile went on straight.
		reach := min(max(-1.1*farExcess*(far-near)/(farExcess-nearExcess), 0.02*far), 1.5*far)
		if farExcess <= nearExcess {
			reach = 1.5 * far
		}
		near, nearExcess, far = far, farExcess, far+reach
	}
	return s.openBound(g, p.inside, stride)
}

// profileBudget is the number of evaluations after which a bound is given up. Only
// the ridges of a mixture that the data do not support need more.
const profileBudget = 1200

// profile follows the likeliest coordinates as a quantity g is pulled away from
// its estimate.
type profile struct {
	*surface
	g                 func([]float64) float64
	middle, stride, z float64
	// inside is the last place found within the region, and last the last of all.
	inside, last []float64
	lastExcess   float64
	spent        int
}

// excess pulls g towards a target so many strides away, and returns how far the
// root of the deviance then exceeds z. It returns 0 to end a search.
func (p *profile) excess(distance float64) float64 {
	target, stiffness := p.middle+distance*p.stride, 4/(p.stride*p.stride)
	slope := make([]float64, len(p.centre))
	p.last = maximise(func(u, gradient []float64) float64 {
		p.spent++
		if p.spent > profileBudget {
			return math.NaN()
		}
		miss, value := p.g(u)-target, p.height(u, gradient)
		differentiate(p.g, u, slope)
		floats.AddScaled(gradient, -stiffness*miss, slope)
		return value - stiffness*miss*miss/2
	}, p.inside, p.box(), 1e-4).u
	p.lastExcess = math.Sqrt(max(-2*p.height(p.last, nil), 0)) - p.z
	switch {
	case math.Abs(p.lastExcess) < 1e-5 || p.spent > profileBudget:
		return 0
	case p.lastExcess < 0:
		p.inside = p.last
	}
	return p.lastExcess
}

// edge returns g at the edge of the region, or NaN if the search did not settle there.
func (p *profile) edge() float64 {
	if settled := math.Abs(p.lastExcess) < 0.01 && p.spent <= profileBudget; !settled {
		return math.NaN()
	}
	return p.middle + (p.g(p.last)-p.middle)*p.z/(p.z+p.lastExcess)
}

// openBound gives the bound when the search ran to the end of the space without
// leaving the region.
func (s *surface) openBound(g func([]float64) float64, end []float64, stride float64) float64 {
	if s.height(end, nil) > 1e-6 {
		// It found the pole of an unbounded likelihood, and says nothing of
		// any quantity but the threshold.
		if math.Abs(g(end)-nearestThreshold) > 1e-6 {
			return math.NaN()
		}
		return math.Inf(1)
	}
	if g(end) == 0 {
		return 0 // the closed end of a parameter's range
	}
	// Only the range of a float64 stopped it.
	return math.Copysign(math.Inf(1), stride)
}
