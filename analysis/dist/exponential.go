package dist

import "math"

// Exponential is the life with S(t) = exp(−t/Mean), whose hazard is constant.
type Exponential struct{ Mean float64 }

// ExponentialFamily is the family of Exponential: a Weibull of shape 1.
var ExponentialFamily = &Family{
	Name: "exponential", Title: "Exponential",
	Parameters: []Parameter{{Name: "mean", Symbol: "θ", AgePower: 1}},
	Member:     func(p []float64) Parametric { return Exponential{p[0]} },
	Pin:        func(p []float64, age, h float64) { p[0] = age / h },
	Starts:     func(w Sketch) [][]float64 { return [][]float64{{w.Scale}} },
	LogScale: &LogScale{
		Z:             SmallestExtreme,
		Parameters:    func(location, _ float64) []float64 { return []float64{math.Exp(location)} },
		LocationScale: func(p []float64) (float64, float64) { return math.Log(p[0]), 1 },
	},
}

// CumulativeHazard implements Life.
func (d Exponential) CumulativeHazard(t float64) float64 { return max(t, 0) / d.Mean }

// InverseHazard implements Life.
func (d Exponential) InverseHazard(h float64) float64 { return max(h, 0) * d.Mean }

// OnePeak implements SinglePeaked.
func (Exponential) OnePeak() bool { return true }

// Moment implements Life.
func (d Exponential) Moment(r int) float64 {
	return math.Pow(d.Mean, float64(r)) * math.Gamma(float64(r+1))
}

// LogDensity implements Continuous.
func (d Exponential) LogDensity(t float64) float64 {
	if t <= 0 {
		return math.Inf(-1)
	}
	return -t/d.Mean - math.Log(d.Mean)
}

// LogDensityScore implements Parametric.
func (d Exponential) LogDensityScore(t float64, gradient []float64) float64 {
	gradient[0] = (t/d.Mean - 1) / d.Mean
	return d.LogDensity(t)
}

// HazardScore implements Parametric.
func (d Exponential) HazardScore(t float64, gradient []float64) float64 {
	gradient[0] = -t / d.Mean / d.Mean
	return t / d.Mean
}
