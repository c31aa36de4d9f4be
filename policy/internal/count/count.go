// Package count holds distributions of whole numbers, such as a fleet's failures, and finds the quantiles of their mixtures.
package count

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"relkit/internal/base/numeric"
)

// Distribution is that of a whole number.
type Distribution interface {
	// CDF returns the chance of s or fewer.
	CDF(s float64) float64
	Moments() (mean, variance float64)
}

// MixtureCDF returns the mixture's chance of s or fewer.
func MixtureCDF[T Distribution](members []T, s float64) float64 {
	chance := 0.0
	for _, t := range members {
		chance += t.CDF(s)
	}
	return chance / float64(len(members))
}

// roundingSlack keeps a level that is met exactly from being missed by rounding.
const roundingSlack = 1e-12

// Quantile returns the least whole s ≥ 0 at which a rising function reaches p,
// searching outwards from a guess. It is +Inf if no float64 counts that far.
func Quantile(cdf func(s float64) float64, p, guess, stride float64) float64 {
	const countable = 1 << 53
	reaches := func(s float64) bool { return s >= 0 && cdf(s) >= p-roundingSlack }
	if usable := guess+stride < countable; !usable {
		guess, stride = 0, 1
	}
	high, stride := math.Ceil(max(guess, 0)), math.Ceil(max(stride, 1))
	low := high - stride
	for ; !reaches(high); stride *= 2 {
		low, high = high, high+stride
		if high > countable {
			return math.Inf(1)
		}
	}
	for ; reaches(low); stride *= 2 {
		low, high = max(low-stride, -1), low
	}
	for high-low > 1 {
		if middle := math.Floor((low + high) / 2); reaches(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

// MixtureQuantile returns the p-quantile of the even mixture of the members. It searches from
// where that would lie if each were normal, which a few of them show well enough.
func MixtureQuantile[T Distribution](members []T, p float64) float64 {
	const judged = 200
	z, places := mathext.NormalQuantile(p), make([]float64, 0, judged)
	for i := 0; i < len(members); i += 1 + len(members)/judged {
		mean, variance := members[i].Moments()
		places = append(places, mean+z*math.Sqrt(variance)/2)
	}
	slices.Sort(places)
	guess := numeric.Quantile(places, p)
	return Quantile(func(s float64) float64 { return MixtureCDF(members, s) }, p, guess, guess/100)
}
