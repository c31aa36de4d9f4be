package numeric

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

// CriticalValue returns z such that a standard normal lies within ±z with the
// given probability.
func CriticalValue(confidence float64) float64 { return -mathext.NormalQuantile((1 - confidence) / 2) }

// Quantile returns the p-quantile of ascending values: the one of rank
// p(n + 1), interpolated. A further draw falls below it with probability p.
func Quantile(ascending []float64, p float64) float64 {
	n := len(ascending)
	if n == 0 {
		return math.NaN()
	}
	rank := min(max(p*float64(n+1)-1, 0), float64(n-1))
	i := int(rank)
	if share := rank - float64(i); share > 0 && ascending[i] != ascending[i+1] && !math.IsInf(ascending[i], -1) {
		return ascending[i] + share*(ascending[i+1]-ascending[i])
	}
	return ascending[i]
}
