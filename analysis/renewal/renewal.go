// Package renewal computes the distribution of N(t), the number of failures
// in (0, t] at one position where each failed item is replaced by a new one:
// its mean M(t), its variance V(t) and its probabilities.
//
// Solve and SolveCounts choose a solver to suit the life. An Estimator chooses
// among all the methods by name, and resamples them.
package renewal

import (
	"strconv"
)

// Point is a renewal function's value at one time.
type Point struct {
	T float64
	// M and V are the mean and variance of N(T). V is NaN where the method
	// gives none.
	M, V float64
	// Error estimates the absolute numerical error of M.
	Error float64
}

// Function is a renewal function solved on [0, Horizon()]. It is safe for
// concurrent use.
type Function interface {
	// At returns the value at t. Beyond the horizon M and V are NaN.
	At(t float64) Point
	Horizon() float64
}

// Options adjust Solve and SolveCounts. The zero value asks for full accuracy
// from a new item, without discounting.
type Options struct {
	// Tolerance is the relative error allowed in M; 0 means 1e-9. V is allowed
	// 100 times as much. From 1e-4 up, a much faster series is used, which may
	// also miss M by 1e-6 and V by 1e-5·(1 + M²).
	Tolerance float64
	// Discount is a continuous rate per unit of time. A failure at time s
	// then counts exp(−Discount·s), and M and V are the mean and variance of
	// that discounted count. SolveCounts ignores it.
	Discount float64
	// Start is the state of the item in place at time 0.
	Start Start
	// MeanOnly allows V to be left NaN, which saves time.
	MeanOnly bool
}

// Start is the state of the item in place at time 0. The zero value is a new item.
type Start struct {
	// Age is how long the item has already run.
	Age float64
	// Steady means that the position has been running for many lives, so that
	// the item's age is unknown. It overrides Age.
	Steady bool
}

// Count is the distribution of a number of failures.
type Count struct {
	// Least is the smallest number whose probability is not negligible.
	Least int
	// Probability[i] is the chance of exactly Least+i failures.
	Probability []float64
}

// Moments returns the mean and variance of the count.
func (c Count) Moments() (mean, variance float64) {
	for i, p := range c.Probability {
		mean += p * float64(i)
	}
	for i, p := range c.Probability {
		variance += p * (float64(i) - mean) * (float64(i) - mean)
	}
	return mean + float64(c.Least), variance
}

// Counts gives the distribution of N(t) on [0, Horizon()]. It is safe for
// concurrent use.
type Counts interface {
	// At returns the distribution at t, which is clamped to the horizon.
	At(t float64) Count
	// From returns the counts of the same life from another start, reusing
	// the work already done.
	From(start Start) (Counts, error)
	Horizon() float64
}

// UnidentifiedError reports that the data say nothing of the life as far out
// as was asked.
type UnidentifiedError struct {
	// Until is the last age at which the life is known.
	Until float64
}

func (e *UnidentifiedError) Error() string {
	return "the oldest unit was still running at age " + strconv.FormatFloat(e.Until, 'f', -1, 64) +
		", so an estimate without a model stops there: ask for an earlier time, or use a fitted life model"
}
