package fit

import (
	"math"
	"slices"
	"sort"

	"relkit/internal/base/numeric"
)

// tabulated is a distribution of one variable, known at evenly spaced places.
type tabulated struct {
	// below is the chance of lying below each place.
	places, below []float64
	// logMass is the log of the integral of the density that it was made from.
	logMass float64
}

// tabulate follows a log density with one peak, over the places where it matters. The search
// for those starts from a span around a guess.
func tabulate(logDensity func(float64) float64, guess, reach float64, nodes int) tabulated {
	from, to := support(logDensity, guess-reach, guess+reach)
	t := tabulated{places: numeric.Spaced(from, to, nodes), below: make([]float64, nodes)}
	heights := numeric.Map(t.places, logDensity)
	top := slices.Max(heights)
	for i := 1; i < nodes; i++ {
		t.below[i] = t.below[i-1] + (math.Exp(heights[i-1]-top)+math.Exp(heights[i]-top))/2
	}
	total := t.below[nodes-1]
	for i := range t.below {
		t.below[i] /= total
	}
	t.logMass = top + math.Log(total*(to-from)/float64(nodes-1))
	return t
}

// support widens or narrows a span until the density is negligible outside it, and fills half of it.
func support(logDensity func(float64) float64, from, to float64) (float64, float64) {
	const probes, depth = 17, 16
	for range 40 {
		places := numeric.Spaced(from, to, probes)
		heights := numeric.Map(places, logDensity)
		floor, first, last := slices.Max(heights)-depth, 0, probes-1
		for first < last && heights[first] < floor {
			first++
		}
		for first < last && heights[last] < floor {
			last--
		}
		switch width := to - from; {
		case first == 0:
			from -= width
		case last == probes-1:
			to += width
		case 2*(last-first) >= probes-5:
			return places[first-1], places[last+1]
		default:
			from, to = places[first-1], places[last+1]
		}
	}
	return from, to
}

func (t tabulated) cdf(x float64) float64 { return interpolate(t.places, t.below, x) }

func (t tabulated) quantile(p float64) float64 { return interpolate(t.below, t.places, p) }

// interpolate is level beyond the ends of the ascending xs.
func interpolate(xs, ys []float64, x float64) float64 {
	switch i := sort.SearchFloat64s(xs, x); i {
	case 0:
		return ys[0]
	case len(xs):
		return ys[i-1]
	default:
		return ys[i] - (ys[i]-ys[i-1])*(xs[i]-x)/(xs[i]-xs[i-1])
	}
}
