package dist

import "math"

// Capped returns a life that is l up to an age, and does not run away beyond it. There its
// cumulative hazard is at most H(age)·(t/age)ᵇ, for b its slope on Weibull paper over the
// last third of that age. A life that stays below the cap is returned as it is.
func Capped(l Continuous, age float64) Continuous {
	reached := l.CumulativeHazard(age)
	d := capped{l, age, reached, math.Log(reached/l.CumulativeHazard(age/1.5)) / math.Log(1.5)}
	for _, multiple := range [...]float64{1.02, 1.2, 1.5, 2, 3, 5, 10, 30, 1000} {
		if t := multiple * age; d.slope > 0 && l.CumulativeHazard(t) > d.limit(t)*(1+1e-9) {
			return d
		}
	}
	return l
}

type capped struct {
	life                Continuous
	age, reached, slope float64
}

func (d capped) limit(t float64) float64 { return d.reached * math.Exp(d.slope*math.Log(t/d.age)) }

func (d capped) CumulativeHazard(t float64) float64 {
	if t <= d.age {
		return d.life.CumulativeHazard(t)
	}
	return min(d.life.CumulativeHazard(t), d.limit(t))
}

func (d capped) InverseHazard(h float64) float64 {
	if h <= d.reached {
		return d.life.InverseHazard(h)
	}
	return max(d.life.InverseHazard(h), d.age*math.Pow(h/d.reached, 1/d.slope))
}

func (d capped) Moment(r int) float64 { return integrateMoment(d, r) }

func (d capped) LogDensity(t float64) float64 {
	if t > d.age {
		if h := d.limit(t); h < d.life.CumulativeHazard(t) {
			return math.Log(d.slope*h/t) - h
		}
	}
	return d.life.LogDensity(t)
}
