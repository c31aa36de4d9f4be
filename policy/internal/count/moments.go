package count

import "math"

// Moments are those of a fleet's returns in a span of time.
type Moments struct {
	Mean, Variance float64
	// Third is the third central moment: exact for first failures, and otherwise rough.
	Third float64
	// First is the part of the mean that the items now in place give.
	First float64
}

// dispersion returns the variance over the mean, which is 1 for rare failures.
func (m Moments) dispersion() float64 {
	if m.Mean == 0 {
		return 1
	}
	return max(m.Variance, 0) / m.Mean
}

// WithMean returns the moments of a fleet that much larger or smaller.
func (m Moments) WithMean(mean float64) Moments {
	if m.Mean == 0 {
		return Moments{Mean: mean, Variance: mean, Third: mean}
	}
	return Moments{Mean: mean, Variance: m.dispersion() * mean, Third: m.Third / m.Mean * mean}
}

// Corrected returns a draw's moments on a coarse lattice, adjusted by the error
// that the lattice makes for the best estimate.
func (m Moments) Corrected(coarse, exact Moments) Moments {
	mean := m.Mean + exact.Mean - coarse.Mean
	if coarse.Mean > exact.Mean/2 {
		mean = m.Mean / coarse.Mean * exact.Mean
	}
	if math.Abs(coarse.dispersion()-exact.dispersion()) > 0.1*exact.dispersion() {
		// The lattice is too coarse for a variance, which is a small difference.
		return exact.WithMean(mean)
	}
	return m.WithMean(mean)
}

// Within keeps the moments possible for a number of units that fail only once.
func (m Moments) Within(units float64) Moments {
	m.Mean = min(m.Mean, units)
	if m.Mean > 0 {
		m.Variance = min(m.Variance, m.Mean*(1-m.Mean/units))
	}
	return m
}

// Matched sets apart as certain so many returns that a binomial for the others has
// the right skewness (Peköz and others, 2009). That matters where some units are
// all but sure to fail.
func (m Moments) Matched() MomentMatched {
	certain := 0.0
	if m.Variance > 0 {
		if dispersion := min((m.Third/m.Variance+1)/2, 1); dispersion > m.dispersion() {
			certain = min(math.Round(m.Mean-m.Variance/dispersion), math.Ceil(m.Mean)-1)
		}
	}
	return MomentMatched{certain, m.Mean, max(m.Variance, 0)}
}
