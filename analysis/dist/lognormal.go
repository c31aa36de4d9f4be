package dist

import "math"

// Lognormal is the life whose logarithm is normal, with mean Mu and standard
// deviation Sigma.
type Lognormal struct{ Mu, Sigma float64 }

// LognormalFamily is the family of Lognormal.
var LognormalFamily = &Family{
	Name: "lognormal", Title: "Lognormal",
	Parameters: []Parameter{{Name: "mu", Symbol: "μ", Domain: Real}, {Name: "sigma", Symbol: "σ"}},
	Member:     func(p []float64) Parametric { return Lognormal{p[0], p[1]} },
	Pin:        func(p []float64, age, h float64) { p[0] = math.Log(age) - p[1]*Normal.InverseHazard(h) },
	Starts:     func(w Sketch) [][]float64 { return [][]float64{{math.Log(w.Scale), 1.3 / w.Shape}} },
	LogScale: &LogScale{
		Z:             Normal,
		Parameters:    func(location, scale float64) []float64 { return []float64{location, scale} },
		LocationScale: func(p []float64) (float64, float64) { return p[0], p[1] },
	},
}

// CumulativeHazard implements Life.
func (d Lognormal) CumulativeHazard(t float64) float64 {
	if t <= 0 {
		return 0
	}
	return normalHazard((math.Log(t) - d.Mu) / d.Sigma)
}

// InverseHazard implements Life.
func (d Lognormal) InverseHazard(h float64) float64 {
	return math.Exp(d.Mu + d.Sigma*Normal.InverseHazard(h))
}

// OnePeak implements SinglePeaked.
func (Lognormal) OnePeak() bool { return true }

// Moment implements Life.
func (d Lognormal) Moment(r int) float64 {
	order := float64(r)
	return math.Exp(order*d.Mu + order*order*d.Sigma*d.Sigma/2)
}

// LogDensity implements Continuous.
func (d Lognormal) LogDensity(t float64) float64 {
	if t <= 0 {
		return math.Inf(-1)
	}
	z := (math.Log(t) - d.Mu) / d.Sigma
	return -z*z/2 - logRootTwoPi - math.Log(d.Sigma*t)
}

// LogDensityScore implements Parametric.
func (d Lognormal) LogDensityScore(t float64, gradient []float64) float64 {
	z := (math.Log(t) - d.Mu) / d.Sigma
	gradient[0], gradient[1] = z/d.Sigma, (z*z-1)/d.Sigma
	return d.LogDensity(t)
}

// HazardScore implements Parametric.
func (d Lognormal) HazardScore(t float64, gradient []float64) float64 {
	z := (math.Log(t) - d.Mu) / d.Sigma
	value, slope, _ := Normal.Hazard(z)
	gradient[0], gradient[1] = -slope/d.Sigma, -slope*z/d.Sigma
	return value
}
