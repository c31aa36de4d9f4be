package dist

import "math"

// Loglogistic is the life with F(t) = 1/(1 + (t/Scale)^−Shape). Its moments of
// order Shape and above are infinite.
type Loglogistic struct{ Shape, Scale float64 }

// LoglogisticFamily is the family of Loglogistic.
var LoglogisticFamily = &Family{
	Name: "loglogistic", Title: "Loglogistic", Parameters: shapeAndScale("β", "α"),
	Member: func(p []float64) Parametric { return Loglogistic{p[0], p[1]} },
	Pin:    pinScale(func(shape float64) Life { return Loglogistic{shape, 1} }), Level: 1,
	Starts:   WeibullFamily.Starts,
	LogScale: shapeScaled(Logistic),
}

// CumulativeHazard implements Life.
func (d Loglogistic) CumulativeHazard(t float64) float64 {
	if t <= 0 {
		return 0
	}
	h, _ := softplus(d.logAge().standardise(t))
	return h
}

// OnePeak implements SinglePeaked.
func (Loglogistic) OnePeak() bool { return true }

// Moment implements Life.
func (d Loglogistic) Moment(r int) float64 {
	if float64(r) >= d.Shape {
		return math.Inf(1)
	}
	angle := math.Pi * float64(r) / d.Shape
	return math.Pow(d.Scale, float64(r)) * angle / math.Sin(angle)
}

func (d Loglogistic) logAge() logAge { return logAge{Logistic, d.Shape, d.Scale} }

// InverseHazard implements Life.
func (d Loglogistic) InverseHazard(h float64) float64 { return d.logAge().inverseHazard(h) }

// LogDensity implements Continuous.
func (d Loglogistic) LogDensity(t float64) float64 { return d.logAge().logDensity(t) }

// LogDensityScore implements Parametric.
func (d Loglogistic) LogDensityScore(t float64, gradient []float64) float64 {
	return d.logAge().logDensityScore(t, gradient)
}

// HazardScore implements Parametric.
func (d Loglogistic) HazardScore(t float64, gradient []float64) float64 {
	return d.logAge().hazardScore(t, gradient)
}
