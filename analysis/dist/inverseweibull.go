package dist

import "math"

// InverseWeibull is the life with F(t) = exp(−(t/Scale)^−Shape). Its moments of
// order Shape and above are infinite.
type InverseWeibull struct{ Shape, Scale float64 }

// InverseWeibullFamily is the family of InverseWeibull.
var InverseWeibullFamily = &Family{
	Name: "inverse-weibull", Title: "Inverse Weibull", Parameters: shapeAndScale("β", "η"),
	Member: func(p []float64) Parametric { return InverseWeibull{p[0], p[1]} },
	Pin:    pinScale(func(shape float64) Life { return InverseWeibull{shape, 1} }), Level: 1,
	Starts:   WeibullFamily.Starts,
	LogScale: shapeScaled(LargestExtreme),
}

// CumulativeHazard implements Life.
func (d InverseWeibull) CumulativeHazard(t float64) float64 {
	if t <= 0 {
		return 0
	}
	return largestExtremeHazard(d.logAge().standardise(t))
}

// OnePeak implements SinglePeaked.
func (InverseWeibull) OnePeak() bool { return true }

// Moment implements Life.
func (d InverseWeibull) Moment(r int) float64 {
	if float64(r) >= d.Shape {
		return math.Inf(1)
	}
	return math.Pow(d.Scale, float64(r)) * math.Gamma(1-float64(r)/d.Shape)
}

func (d InverseWeibull) logAge() logAge { return logAge{LargestExtreme, d.Shape, d.Scale} }

// InverseHazard implements Life.
func (d InverseWeibull) InverseHazard(h float64) float64 { return d.logAge().inverseHazard(h) }

// LogDensity implements Continuous.
func (d InverseWeibull) LogDensity(t float64) float64 { return d.logAge().logDensity(t) }

// LogDensityScore implements Parametric.
func (d InverseWeibull) LogDensityScore(t float64, gradient []float64) float64 {
	return d.logAge().logDensityScore(t, gradient)
}

// HazardScore implements Parametric.
func (d InverseWeibull) HazardScore(t float64, gradient []float64) float64 {
	return d.logAge().hazardScore(t, gradient)
}
