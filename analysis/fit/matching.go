package fit

import (
	"math"

	"relkit/analysis/dist"
)

// matching is a family's likelihood, times a weight chosen so that ranges hold their stated level.
type matching struct {
	*surface
	problem *problem
}

// logDensity returns the log of the density to draw from, up to a constant.
func (s matching) logDensity(u []float64) float64 {
	l := s.life(u)
	if l == nil {
		return math.Inf(-1)
	}
	return s.height(u, nil) + s.logFlat(l, u) + s.logCensoring(l)
}

// logFlat is the weight that is flat in the log of each positive parameter, and
// in any other parameter itself. For a family with probability paper and complete
// data, it reproduces the exact conditional intervals (Lawless, 2003).
func (s matching) logFlat(l dist.Parametric, u []float64) float64 {
	sum := 0.0
	for c := range u {
		switch p := s.parameter(c); {
		case c == s.pinned:
			gradient := make([]float64, len(s.fixed))
			slope := l.HazardScore(s.reference, gradient) / gradient[s.family.Level]
			if p.Domain == dist.Positive {
				slope /= s.parameters(u)[s.family.Level]
			}
			sum += math.Log(math.Abs(slope))
		case p.Domain != dist.Positive:
			_, slope := s.unlink(p, u[c])
			sum += math.Log(math.Abs(slope))
		case len(s.fixed) > 2:
			// These families have level ridges, which a flat weight would
			// follow without end.
			z := (u[c] - s.centre[c]) / 1.5
			sum -= z * z / 2
		}
	}
	return sum
}

// logCensoring corrects logFlat for suspensions at ages set beforehand. The
// number of failures is then a Poisson count, whose matching weight is √F, and it
// no longer costs the shape a degree of freedom.
func (s matching) logCensoring(l dist.Parametric) float64 {
	p := s.problem
	suspended := 1 - float64(p.failures)/float64(p.units)
	if suspended == 0 || p.steady || s.pinned < 0 {
		return 0
	}
	logShape := math.Log(s.reference * dist.Hazard(l, s.reference) / l.CumulativeHazard(s.reference))
	return suspended * (logShape + math.Log(dist.CDF(l, p.oldest))/2)
}
