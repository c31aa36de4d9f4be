package fit

import (
	"cmp"
	"math"

	"relkit/analysis/dist"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
)

// BoundOptions choose two-sided confidence bounds.
type BoundOptions struct {
	// Confidence is the level; 0 means 0.95.
	Confidence float64
	// Fisher takes bounds from the observed information, rather than from the
	// likelihood ratio.
	Fisher bool
}

// Interval is an estimate with its bounds. A bound is NaN where there is none to
// give, and infinite, or 0, where the data set no limit.
type Interval struct{ Estimate, Lower, Upper float64 }

// Times returns the interval of a multiple, for a factor above 0.
func (i Interval) Times(factor float64) Interval {
	return Interval{factor * i.Estimate, factor * i.Lower, factor * i.Upper}
}

// Widened returns the interval with limits that hold its estimate.
func (i Interval) Widened() Interval {
	i.Lower, i.Upper = band.Around(i.Estimate, i.Lower, i.Upper)
	return i
}

// StandardError returns that of parameter i, from the observed information. It
// is NaN for a fixed parameter, and when an estimate lies on a bound.
func (m *Model) StandardError(i int) float64 {
	if m.IsFixed(i) || m.AtBound() || !m.surface().regular {
		return math.NaN()
	}
	s, p := m.surface(), m.Family.Parameters[i]
	linked := func(u []float64) float64 { return s.link(p, s.parameters(u)[i]) }
	_, slope := s.unlink(p, linked(s.centre))
	return math.Abs(slope) * s.spread(linked)
}

// ParameterBounds returns parameter i with its bounds.
func (m *Model) ParameterBounds(i int, options BoundOptions) Interval {
	if m.IsFixed(i) {
		return Interval{m.Parameters[i], math.NaN(), math.NaN()}
	}
	s, p := m.surface(), m.Family.Parameters[i]
	link := func(value float64) float64 { return s.link(p, value) }
	unlink := func(u float64) float64 {
		value, _ := s.unlink(p, u)
		return value
	}
	switch {
	case options.Fisher && p.Domain == dist.NonNegative:
		link, unlink = math.Log, math.Exp
	case options.Fisher && p.Domain == dist.Fraction:
		p.Domain = dist.Proportion
	}
	return m.bounds(m.Parameters[i], options, func(parameters []float64) float64 { return link(parameters[i]) }, unlink)
}

// QuantileBounds returns the age by which the share p has failed: the B10 life
// for p = 0.1.
func (m *Model) QuantileBounds(p float64, options BoundOptions) Interval {
	return m.positiveBounds(options, func(l dist.Life) float64 { return dist.Quantile(l, p) })
}

// MeanBounds returns the mean life.
func (m *Model) MeanBounds(options BoundOptions) Interval {
	return m.positiveBounds(options, dist.Mean)
}

// ReliabilityBounds returns the share of units that outlive an age.
func (m *Model) ReliabilityBounds(age float64, options BoundOptions) Interval {
	h := m.positiveBounds(options, func(l dist.Life) float64 { return l.CumulativeHazard(age) })
	return Interval{math.Exp(-h.Estimate), math.Exp(-h.Upper), math.Exp(-h.Lower)}
}

func (m *Model) positiveBounds(options BoundOptions, quantity func(dist.Life) float64) Interval {
	return m.bounds(quantity(m.Life), options,
		func(parameters []float64) float64 { return math.Log(quantity(m.Family.Member(parameters))) }, math.Exp)
}

// bounds finds the limits of a quantity on the scale to which linked takes the parameters.
func (m *Model) bounds(estimate float64, options BoundOptions, linked func([]float64) float64, unlink func(float64) float64) Interval {
	result := Interval{estimate, math.NaN(), math.NaN()}
	s := m.surface()
	if s == nil {
		return result
	}
	g := func(u []float64) float64 { return linked(s.parameters(u)) }
	z, middle, spread := numeric.CriticalValue(cmp.Or(options.Confidence, 0.95)), g(s.centre), s.spread(g)
	var low, high float64
	switch {
	case !numeric.Finite(middle+spread) || options.Fisher && (m.AtBound() || !s.regular):
		return result
	case options.Fisher || spread == 0:
		low, high = middle-z*spread, middle+z*spread
	default:
		low, high = s.profileBound(g, -spread, z), s.profileBound(g, spread, z)
	}
	result.Lower, result.Upper = unlink(low), unlink(high)
	if result.Lower > result.Upper {
		result.Lower, result.Upper = result.Upper, result.Lower
	}
	return result
}
