package fit

import (
	"math"

	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
)

// logSample holds exact and suspended log ages, for the quick fit of a family
// with ln X = location + scale·Z. The points' ages are logarithms.
type logSample struct {
	z                dist.Standard
	exact, suspended []point
	// unitScale fixes the scale at 1, as in the exponential.
	unitScale bool
}

func newLogSample(family *dist.Family, data *terms) logSample {
	points := append(append(make([]point, 0, len(data.exact)+len(data.suspended)), data.exact...), data.suspended...)
	for i := range points {
		points[i].age = math.Log(points[i].age)
	}
	return logSample{family.LogScale.Z, points[:len(data.exact)], points[len(data.exact):], len(family.Parameters) == 1}
}

// paraboloid is a log-likelihood in (a, b), with its gradient and Hessian.
type paraboloid struct{ value, a, b, aa, ab, bb float64 }

func (p *paraboloid) add(weight, x, value, slope, curvature float64) {
	p.value += weight * value
	p.a += weight * slope
	p.b += weight * slope * x
	p.aa += weight * curvature
	p.ab += weight * curvature * x
	p.bb += weight * curvature * x * x
}

// at evaluates the log-likelihood where z = a + b·(ln t − centre). It is
// concave in (a, b), so the maximum is unique.
func (s logSample) at(centre, failures, a, b float64) paraboloid {
	p := paraboloid{value: failures * math.Log(b), b: failures / b, bb: -failures / (b * b)}
	for _, e := range s.exact {
		x := e.age - centre
		value, slope, curvature := s.z.LogDensity(a + b*x)
		p.add(e.weight, x, value, slope, curvature)
	}
	for _, e := range s.suspended {
		x := e.age - centre
		value, slope, curvature := s.z.Hazard(a + b*x)
		p.add(-e.weight, x, value, slope, curvature)
	}
	return p
}

// start returns the mean log age of the failures, their number, and a first
// (a, b) under which no observation is far out in a tail.
func (s logSample) start() (centre, failures, a, b float64) {
	for _, e := range s.exact {
		failures += e.weight
		centre += e.weight * e.age
	}
	centre /= failures
	reach, suspensions := max(s.exact[len(s.exact)-1].age-centre, centre-s.exact[0].age), 0.0
	for _, e := range s.suspended {
		reach = max(reach, e.age-centre)
		if e.age >= centre {
			suspensions += e.weight
		}
	}
	b = 1
	if !s.unitScale {
		b = min(2.5, math.Sqrt(failures)) / reach
	}
	return centre, failures, s.z.Quantile(0.4 * failures / (failures + suspensions)), b
}

// estimate returns the maximum-likelihood location and scale, if Newton's
// method finds them.
func (s logSample) estimate() (location, scale, logLikelihood float64, ok bool) {
	centre, failures, a, b := s.start()
	p := s.at(centre, failures, a, b)
	for range 100 {
		da, db := -p.a/p.aa, 0.0
		if !s.unitScale {
			determinant := p.aa*p.bb - p.ab*p.ab
			da, db = (p.ab*p.b-p.bb*p.a)/determinant, (p.ab*p.a-p.aa*p.b)/determinant
		}
		size := max(math.Abs(da), math.Abs(db/b))
		if !numeric.Finite(size) {
			break
		}
		if size < 1e-6 {
			// The error after this step is of the order of its square.
			logLikelihood = p.value + (p.a*da+p.b*db)/2 - failures*centre
			return centre - (a+da)/(b+db), 1 / (b + db), logLikelihood, true
		}
		for share := min(1, 4/size); ; share /= 2 {
			if share < 1e-12 {
				return 0, 0, 0, false
			}
			if next := s.at(centre, failures, a+share*da, b+share*db); next.value >= p.value-1e-13*math.Abs(p.value) {
				a, b, p = a+share*da, b+share*db, next
				break
			}
		}
	}
	return 0, 0, 0, false
}
