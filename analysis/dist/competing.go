package dist

import "math"

// CompetingRisks is the life of a unit that fails at the first of several
// independent failure modes.
type CompetingRisks []Continuous

// CumulativeHazard implements Life.
func (d CompetingRisks) CumulativeHazard(t float64) float64 {
	sum := 0.0
	for _, mode := range d {
		sum += mode.CumulativeHazard(t)
	}
	return sum
}

// InverseHazard implements Life.
func (d CompetingRisks) InverseHazard(h float64) float64 {
	guess := math.Inf(1)
	if d.CumulativeHazard(guess) <= h {
		return guess
	}
	for _, mode := range d {
		guess = min(guess, mode.InverseHazard(h))
	}
	return invertHazard(d, h, guess)
}

// Moment implements Life.
func (d CompetingRisks) Moment(r int) float64 { return integrateMoment(d, r) }

// LogDensity implements Continuous.
func (d CompetingRisks) LogDensity(t float64) float64 {
	rate, cumulative := 0.0, 0.0
	for _, mode := range d {
		h := mode.CumulativeHazard(t)
		if math.IsInf(h, 1) {
			return math.Inf(-1)
		}
		rate += math.Exp(mode.LogDensity(t) + h)
		cumulative += h
	}
	return math.Log(rate) - cumulative
}
