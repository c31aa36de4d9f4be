package count

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"relkit/analysis/dist"
)

// Poisson is a Poisson count of that mean.
type Poisson float64

// Moments implements Distribution.
func (p Poisson) Moments() (mean, variance float64) { return float64(p), float64(p) }

// CDF implements Distribution.
func (p Poisson) CDF(s float64) float64 {
	if s < 0 {
		return 0
	}
	return dist.Survival(dist.Gamma{Shape: math.Floor(s) + 1, Scale: 1}, float64(p))
}

// NegativeBinomial counts the failures before each of Units has a life that
// outlasts the cumulative Hazard.
type NegativeBinomial struct{ Units, Hazard float64 }

// Moments implements Distribution.
func (n NegativeBinomial) Moments() (mean, variance float64) {
	mean = n.Units * math.Expm1(n.Hazard)
	return mean, mean * math.Exp(n.Hazard)
}

// CDF implements Distribution.
func (n NegativeBinomial) CDF(s float64) float64 {
	mean, variance := n.Moments()
	switch {
	case s < 0 || math.IsInf(variance, 1):
		return 0
	case variance < 1e5 && s < 1e7:
		return 1 - mathext.RegIncBeta(math.Floor(s)+1, n.Units, -math.Expm1(-n.Hazard))
	}
	// The incomplete beta function loses accuracy here, and a gamma with the
	// same three moments is good to a small part of one count.
	scale := math.Exp(n.Hazard) - 0.5
	shape := variance / scale / scale
	return dist.CDF(dist.Gamma{Shape: shape, Scale: scale}, math.Floor(s)+0.5-mean+shape*scale)
}

func binomialCDF(s, trials, chance float64) float64 {
	switch {
	case s < 0:
		return 0
	case s >= trials:
		return 1
	}
	return mathext.RegIncBeta(trials-s, s+1, 1-chance)
}
