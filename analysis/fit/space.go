package fit

import (
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
)

// space gives the free parameters of a family coordinates in which the
// likelihood is close to a paraboloid, and which do not depend on the unit of
// time. Where the family can be pinned, its level parameter is replaced by the
// log of the cumulative hazard at the reference age.
type space struct {
	family *dist.Family
	// fixed holds the value of each fixed parameter, and NaN for a free one.
	fixed []float64
	// free holds the parameter behind each coordinate.
	free []int
	// pinned is the coordinate that is a log hazard, or −1.
	pinned              int
	reference, youngest float64
}

func newSpace(family *dist.Family, fixed []float64, data *terms) *space {
	s := &space{family: family, fixed: fixed, pinned: -1, youngest: data.youngestFailure()}
	s.reference = data.oldestRunning()
	if failures := data.failures(); len(failures) > 0 {
		s.reference = max(ageAtShare(failures, 0.6), s.youngest)
	}
	for i, value := range fixed {
		if !math.IsNaN(value) {
			continue
		}
		if family.Pin != nil && i == family.Level {
			s.pinned = len(s.free)
		}
		s.free = append(s.free, i)
	}
	return s
}

// link maps a parameter to the whole line, or to [0, ∞) if it has a closed
// bound. unlink is its inverse, and also returns its own derivative.
func (s *space) link(p dist.Parameter, value float64) float64 {
	switch {
	case p.Domain == dist.Positive:
		return math.Log(value)
	case p.Domain == dist.Proportion:
		return math.Log(value / (1 - value))
	case p.Domain == dist.Fraction:
		return -math.Log(value)
	case isThreshold(p):
		return -math.Log1p(-value / s.youngest)
	case p.Domain == dist.NonNegative:
		return value * s.reference
	}
	return value
}

func (s *space) unlink(p dist.Parameter, u float64) (value, slope float64) {
	switch {
	case p.Domain == dist.Positive:
		return math.Exp(u), math.Exp(u)
	case p.Domain == dist.Proportion:
		value = 1 / (1 + math.Exp(-u))
		return value, value * (1 - value)
	case p.Domain == dist.Fraction:
		return math.Exp(-u), -math.Exp(-u)
	case isThreshold(p):
		return -s.youngest * math.Expm1(-u), s.youngest * math.Exp(-u)
	case p.Domain == dist.NonNegative:
		return u / s.reference, 1 / s.reference
	}
	return u, 1
}

// isThreshold reports whether a parameter is an age that must stay below the
// youngest failure.
func isThreshold(p dist.Parameter) bool { return p.Domain == dist.NonNegative && p.AgePower == 1 }

func isBounded(p dist.Parameter) bool {
	return p.Domain == dist.NonNegative || p.Domain == dist.Fraction
}

func (s *space) parameter(coordinate int) dist.Parameter {
	return s.family.Parameters[s.free[coordinate]]
}

// nearestThreshold keeps a threshold a millionth short of the youngest failure,
// where the likelihood has its pole.
const nearestThreshold = 14

// box returns the limits of the search. Only a lower limit of 0 may hold an estimate.
func (s *space) box() box {
	b := box{make([]float64, len(s.free)), make([]float64, len(s.free))}
	for c := range s.free {
		switch p := s.parameter(c); {
		case c == s.pinned || p.AgePower == 1 && !isBounded(p):
			b.lower[c], b.upper[c] = -690, 690
		case isThreshold(p):
			b.upper[c] = nearestThreshold
		case isBounded(p):
			b.upper[c] = 690
		default:
			b.lower[c], b.upper[c] = -18, 18
		}
	}
	return b
}

func (s *space) parameters(u []float64) []float64 {
	parameters := slices.Clone(s.fixed)
	for c, i := range s.free {
		parameters[i], _ = s.unlink(s.parameter(c), u[c])
	}
	if s.pinned >= 0 {
		s.family.Pin(parameters, s.reference, math.Exp(u[s.pinned]))
	}
	return parameters
}

// life returns the life at u, or nil where a parameter has overflowed.
func (s *space) life(u []float64) dist.Parametric {
	parameters := s.parameters(u)
	for i, value := range parameters {
		if !numeric.Finite(value) || s.family.Parameters[i].Domain == dist.Positive && value < 1e-300 {
			return nil
		}
	}
	return s.family.Member(parameters)
}

// coordinates locates a set of parameters. The fixed ones are ignored, except
// that they count towards the hazard at the reference age.
func (s *space) coordinates(parameters []float64) []float64 {
	u := make([]float64, len(s.free))
	for c, i := range s.free {
		u[c] = s.link(s.parameter(c), parameters[i])
	}
	if s.pinned >= 0 {
		u[s.pinned] = math.Log(s.family.Member(parameters).CumulativeHazard(s.reference))
	}
	return u
}

// chain turns a gradient by the parameters into one by the coordinates.
func (s *space) chain(l dist.Parametric, u, byParameter, gradient []float64) {
	ofHazard := make([]float64, len(byParameter))
	var hazard, byHazard float64
	if s.pinned >= 0 {
		hazard = l.HazardScore(s.reference, ofHazard)
		byHazard = byParameter[s.family.Level] / ofHazard[s.family.Level]
	}
	for c, i := range s.free {
		if c == s.pinned {
			gradient[c] = byHazard * hazard
			continue
		}
		_, slope := s.unlink(s.parameter(c), u[c])
		gradient[c] = (byParameter[i] - byHazard*ofHazard[i]) * slope
	}
}
