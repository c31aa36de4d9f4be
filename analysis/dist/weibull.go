package dist

import "math"

// Weibull is the life with S(t) = exp(−(t/Scale)^Shape). Its hazard falls for
// Shape < 1 and rises for Shape > 1.
type Weibull struct{ Shape, Scale float64 }

// WeibullFamily is the family of Weibull.
var WeibullFamily = &Family{
	Name: "weibull", Title: "Weibull", Parameters: shapeAndScale("β", "η"),
	Member: func(p []float64) Parametric { return Weibull{p[0], p[1]} },
	Pin:    pinScale(func(shape float64) Life { return Weibull{shape, 1} }), Level: 1,
	Starts:   func(w Sketch) [][]float64 { return [][]float64{{w.Shape, w.Scale}} },
	LogScale: shapeScaled(SmallestExtreme),
}

// CumulativeHazard implements Life.
func (d Weibull) CumulativeHazard(t float64) float64 {
	if t <= 0 {
		return 0
	}
	return math.Exp(d.logAge().standardise(t))
}

// OnePeak implements SinglePeaked.
func (Weibull) OnePeak() bool { return true }

// Moment implements Life.
func (d Weibull) Moment(r int) float64 {
	logGamma, _ := math.Lgamma(1 + float64(r)/d.Shape)
	return math.Exp(float64(r)*math.Log(d.Scale) + logGamma)
}

func (d Weibull) logAge() logAge { return logAge{SmallestExtreme, d.Shape, d.Scale} }

// InverseHazard implements Life.
func (d Weibull) InverseHazard(h float64) float64 { return d.logAge().inverseHazard(h) }

// LogDensity implements Continuous.
func (d Weibull) LogDensity(t float64) float64 { return d.logAge().logDensity(t) }

// LogDensityScore implements Parametric.
func (d Weibull) LogDensityScore(t float64, gradient []float64) float64 {
	return d.logAge().logDensityScore(t, gradient)
}

// HazardScore implements Parametric.
func (d Weibull) HazardScore(t float64, gradient []float64) float64 {
	return d.logAge().hazardScore(t, gradient)
}
