package renewal

import (
	"math"

	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
)

// constantRate returns the mean of a life that is exponential.
func constantRate(life dist.Life) (mean float64, ok bool) {
	switch d := life.(type) {
	case dist.Exponential:
		return d.Mean, true
	case dist.Weibull:
		return d.Scale, d.Shape == 1
	case dist.Gamma:
		return d.Scale, d.Shape == 1
	}
	return 0, false
}

// poissonFunction is the renewal function of an exponential life, from any start.
func poissonFunction(mean, horizon, discount float64) Function {
	return &solution{
		horizon: horizon, until: horizon,
		at: func(t float64) (m, v, bound float64) {
			m = numeric.Annuity(t, discount) / mean
			return m, numeric.Annuity(t, 2*discount) / mean, 4 * numeric.Epsilon * m
		},
		slope: func(t float64) float64 { return math.Exp(-discount*t) / mean },
	}
}

// poissonCount works outwards from the mode, so that nothing underflows.
func poissonCount(expected float64) (least int, probability []float64) {
	least, weight := int(expected), 1.0
	for ; least > 0 && weight > numeric.Epsilon; least-- {
		weight *= float64(least) / expected
	}
	probability, total := make([]float64, 0, 24), 0.0
	for k := float64(least); k <= expected || weight > numeric.Epsilon*min(expected, 1); k++ {
		probability = append(probability, weight)
		total += weight
		weight *= expected / (k + 1)
	}
	for i := range probability {
		probability[i] /= total
	}
	return least, probability
}
