package dist

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// Gamma is the life with density proportional to t^(Shape−1)·exp(−t/Scale).
// Its mean is Shape·Scale.
type Gamma struct{ Shape, Scale float64 }

// GammaFamily is the family of Gamma.
var GammaFamily = &Family{
	Name: "gamma", Title: "Gamma", Parameters: shapeAndScale("α", "β"),
	Member: func(p []float64) Parametric { return Gamma{p[0], p[1]} },
	Pin:    pinScale(func(shape float64) Life { return Gamma{shape, 1} }), Level: 1,
	Starts: func(w Sketch) [][]float64 {
		// One start matches the Weibull's early failures, and one its spread.
		logGamma, _ := math.Lgamma(w.Shape + 1)
		mean := Mean(w.Weibull) / w.Scale
		shape := mean * mean / Variance(Weibull{w.Shape, 1})
		return [][]float64{{w.Shape, w.Scale * math.Exp(-logGamma/w.Shape)}, {shape, w.Scale * mean / shape}}
	},
}

// CumulativeHazard implements Life.
func (d Gamma) CumulativeHazard(t float64) float64 { return gammaHazard(d.Shape, t/d.Scale) }

// InverseHazard implements Life.
func (d Gamma) InverseHazard(h float64) float64 {
	if h <= 0 || math.IsInf(h, 1) {
		return max(h, 0)
	}
	// Wilson and Hilferty's cube, or the leading power where that is larger.
	cube := 1 - 1/(9*d.Shape) + Normal.InverseHazard(h)/(3*math.Sqrt(d.Shape))
	logGamma, _ := math.Lgamma(d.Shape + 1)
	guess := max(d.Shape*cube*cube*cube, math.Exp((logOneMinusExp(h)+logGamma)/d.Shape))
	return invertHazard(d, h, guess*d.Scale)
}

// OnePeak implements SinglePeaked.
func (Gamma) OnePeak() bool { return true }

// Moment implements Life.
func (d Gamma) Moment(r int) float64 {
	moment := 1.0
	for k := range r {
		moment *= (d.Shape + float64(k)) * d.Scale
	}
	return moment
}

// LogDensity implements Continuous.
func (d Gamma) LogDensity(t float64) float64 {
	if t <= 0 || math.IsInf(t, 1) {
		return math.Inf(-1)
	}
	return gammaKernel(d.Shape, t/d.Scale) - math.Log(t)
}

// LogDensityScore implements Parametric.
func (d Gamma) LogDensityScore(t float64, gradient []float64) float64 {
	x := t / d.Scale
	gradient[0], gradient[1] = math.Log(x)-mathext.Digamma(d.Shape), (x-d.Shape)/d.Scale
	return d.LogDensity(t)
}

// HazardScore implements Parametric. The derivative by shape has no closed
// form, and is a central difference of ln H.
func (d Gamma) HazardScore(t float64, gradient []float64) float64 {
	x := t / d.Scale
	h := gammaHazard(d.Shape, x)
	step := 1e-5 * min(d.Shape, math.Sqrt(d.Shape))
	gradient[0] = 0
	if above := gammaHazard(d.Shape+step, x); above > 0 {
		gradient[0] = h * math.Log(above/gammaHazard(d.Shape-step, x)) / (2 * step)
	}
	gradient[1] = -math.Exp(gammaKernel(d.Shape, x)+h) / d.Scale
	return h
}

// gammaKernel returns ln(xᵃe⁻ˣ/Γ(a)). For large a, Stirling's series avoids
// the cancellation of its three terms.
func gammaKernel(a, x float64) float64 {
	if a < 30 {
		logGamma, _ := math.Lgamma(a)
		return a*math.Log(x) - x - logGamma
	}
	excess := (x - a) / a
	logRatio := math.Log(x / a)
	if math.Abs(excess) < 0.5 {
		logRatio = math.Log1p(excess)
	}
	r := 1 / (a * a)
	stirling := (1.0/12 - r*(1.0/360-r*(1.0/1260-r/1680))) / a
	return a*(logRatio-excess) + math.Log(a)/2 - logRootTwoPi - stirling
}

// gammaHazard returns −ln Q(a, x), for Q the regularised upper incomplete gamma
// function: by its power series below the mode, and Legendre's continued
// fraction above.
func gammaHazard(a, x float64) float64 {
	switch {
	case x <= 0 || math.IsInf(x, 1):
		return max(x, 0)
	case a > 1e7:
		return normalHazard(3 * math.Sqrt(a) * (math.Cbrt(x/a) - 1 + 1/(9*a)))
	case x < a+2:
		term, sum := 1/a, 1/a
		for n := a + 1; term > sum*1e-17; n++ {
			term *= x / n
			sum += term
		}
		return -math.Log1p(-min(sum*math.Exp(gammaKernel(a, x)), 1))
	}
	b := x + 1 - a
	c, d := math.MaxFloat64, 1/b
	fraction := d
	for n := 1.0; n < 1e5; n++ {
		numerator := n * (a - n)
		b += 2
		d, c = 1/(b+numerator*d), b+numerator/c
		fraction *= c * d
		if converging := math.Abs(c*d-1) > 5e-16; !converging {
			break
		}
	}
	return -gammaKernel(a, x) - math.Log(fraction)
}
