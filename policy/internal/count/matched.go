package count

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// MomentMatched is a count of a given mean and variance: a certain number, plus a
// binomial, Poisson or negative binomial. It is exact for one batch's first
// failures, and for a constant rate.
type MomentMatched struct{ Certain, Mean, Variance float64 }

// Moments implements Distribution.
func (m MomentMatched) Moments() (mean, variance float64) { return m.Mean, m.Variance }

// MatchedQuantile is MixtureQuantile, searching from the normal approximation.
func MatchedQuantile(counts []MomentMatched, p float64) float64 {
	var mean, square float64
	for _, c := range counts {
		mean += c.Mean / float64(len(counts))
		square += (c.Variance + c.Mean*c.Mean) / float64(len(counts))
	}
	sd := math.Sqrt(max(square-mean*mean, 0))
	return Quantile(func(s float64) float64 { return MixtureCDF(counts, s) }, p, mean+sd*mathext.NormalQuantile(p), sd/16)
}

// CDF implements Distribution.
func (m MomentMatched) CDF(s float64) float64 {
	s, m.Mean = math.Floor(s)-m.Certain, m.Mean-m.Certain
	switch {
	case s < 0:
		return 0
	case m.Mean < 1e-12:
		return 1
	case m.Variance < 1e-9*min(m.Mean, 1e6):
		return min(max(s+1-m.Mean, 0), 1)
	}
	dispersion, sd := m.Variance/m.Mean, math.Sqrt(m.Variance)
	z, skewness := (s+0.5-m.Mean)/sd, (2*dispersion-1)/sd
	switch {
	case m.Variance > 100 && skewness < 0.15:
		z = min(max(z, -9), 9)
		return math.Erfc((skewness*(z*z-1)/6-z)/math.Sqrt2) / 2
	case math.Abs(dispersion-1) < 1e-5:
		return Poisson(m.Mean).CDF(s)
	case dispersion > 1:
		return NegativeBinomial{m.Mean / (dispersion - 1), math.Log(dispersion)}.CDF(s)
	}
	trials := m.Mean / (1 - dispersion)
	if trials > 100 && dispersion > 0.5 {
		return binomialCDF(s, trials, 1-dispersion)
	}
	// Few trials must be whole, so one more, with a chance of its own, makes up the moments.
	whole := math.Floor(trials)
	if whole == 0 {
		return min(s+1-m.Mean, 1)
	}
	chance := min(m.Mean*(1+math.Sqrt(((whole+1)/trials-1)/whole))/(whole+1), 1)
	extra := min(max(m.Mean-whole*chance, 0), 1)
	return (1-extra)*binomialCDF(s, whole, chance) + extra*binomialCDF(s-1, whole, chance)
}
