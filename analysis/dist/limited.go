package dist

import "math"

// LimitedWeibull is a population in which only Fraction of the units can ever
// fail, with a Weibull life. Unless Fraction is 1, its moments are infinite.
type LimitedWeibull struct{ Fraction, Shape, Scale float64 }

// LimitedWeibullFamily is the family of LimitedWeibull.
var LimitedWeibullFamily = &Family{
	Name: "weibull-limited", Title: "Limited-population Weibull",
	Parameters: append([]Parameter{{Name: "fraction", Symbol: "p", Domain: Fraction}}, shapeAndScale("β", "η")...),
	Member:     func(p []float64) Parametric { return LimitedWeibull{p[0], p[1], p[2]} },
	Starts:     func(w Sketch) [][]float64 { return [][]float64{{1, w.Shape, w.Scale}} },
}

func (d LimitedWeibull) weak() Weibull { return Weibull{d.Shape, d.Scale} }

// CumulativeHazard implements Life.
func (d LimitedWeibull) CumulativeHazard(t float64) float64 {
	return mixHazards(d.Fraction, d.weak().CumulativeHazard(t), 0)
}

// InverseHazard implements Life.
func (d LimitedWeibull) InverseHazard(h float64) float64 {
	if d.Fraction == 1 {
		return d.weak().InverseHazard(h)
	}
	share := -math.Expm1(-h) / d.Fraction
	if share >= 1 {
		return math.Inf(1)
	}
	return Quantile(d.weak(), share)
}

// OnePeak implements SinglePeaked.
func (LimitedWeibull) OnePeak() bool { return true }

// Moment implements Life.
func (d LimitedWeibull) Moment(r int) float64 {
	if d.Fraction < 1 {
		return math.Inf(1)
	}
	return d.weak().Moment(r)
}

// LogDensity implements Continuous.
func (d LimitedWeibull) LogDensity(t float64) float64 {
	return math.Log(d.Fraction) + d.weak().LogDensity(t)
}

// LogDensityScore implements Parametric.
func (d LimitedWeibull) LogDensityScore(t float64, gradient []float64) float64 {
	gradient[0] = 1 / d.Fraction
	return math.Log(d.Fraction) + d.weak().LogDensityScore(t, gradient[1:])
}

// HazardScore implements Parametric.
func (d LimitedWeibull) HazardScore(t float64, gradient []float64) float64 {
	weak := d.weak().HazardScore(t, gradient[1:])
	value := mixHazards(d.Fraction, weak, 0)
	gradient[0] = -math.Expm1(-weak) * math.Exp(value)
	scaleGradient(gradient[1:], d.Fraction*math.Exp(value-weak))
	return value
}
