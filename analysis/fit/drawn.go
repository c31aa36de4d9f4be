package fit

import (
	"math"

	"relkit/analysis/dist"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
)

// Interval returns a quantity of the estimated life, with its limits over the draws.
// A draw that gives NaN counts as lying above all others.
func (d Draws) Interval(estimate dist.Life, quantity func(dist.Life) float64, confidence float64) Interval {
	value := quantity(estimate)
	if math.IsNaN(value) {
		return Interval{value, value, value}
	}
	lower, upper := band.Limits(numeric.Map(d.Lives, func(l dist.Life) float64 {
		if drawn := quantity(l); !math.IsNaN(drawn) {
			return drawn
		}
		return math.Inf(1)
	}), confidence)
	return Interval{value, lower, upper}
}

// Curve returns a function of the estimated life at some ages, with its limits over
// the draws. of is called once for each life.
func (d Draws) Curve(estimate dist.Life, ages []float64, confidence float64, of func(dist.Life) func(age float64) float64) []Interval {
	curves := numeric.Map(d.Lives, of)
	lower, upper := band.Columns(curves, len(ages), confidence, func(at func(float64) float64, i int) float64 { return at(ages[i]) })
	at, points := of(estimate), make([]Interval, len(ages))
	for i, age := range ages {
		points[i] = Interval{at(age), lower[i], upper[i]}
	}
	return points
}

// Bounds returns the shape and the scale, with their limits over the process's draws.
func (p *PowerLaw) Bounds(draws Draws, confidence float64) (shape, scale Interval) {
	return draws.Interval(p.Life, func(l dist.Life) float64 { return l.(dist.Weibull).Shape }, confidence),
		draws.Interval(p.Life, func(l dist.Life) float64 { return l.(dist.Weibull).Scale }, confidence)
}

// Times returns the interval of a multiple, for a factor above 0.
func (i Interval) Times(factor float64) Interval {
	return Interval{factor * i.Estimate, factor * i.Lower, factor * i.Upper}
}

// Widened returns the interval with limits that hold its estimate.
func (i Interval) Widened() Interval {
	i.Lower, i.Upper = band.Around(i.Estimate, i.Lower, i.Upper)
	return i
}
