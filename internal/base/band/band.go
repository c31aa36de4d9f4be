// Package band evaluates a curve over draws of a life, and takes its quantiles.
// Every confidence band in relkit is made here.
package band

import (
	"context"
	"math"
	"slices"

	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
)

// Tolerance is the accuracy to which a draw's renewal function is solved.
const Tolerance = 1e-4

// LongRunTolerance is the relative error at which a draw's straight line replaces its
// renewal function. The bound behind it is cautious, so it is looser than Tolerance.
const LongRunTolerance = 1e-3

// Map applies work to each draw, on all cores. It returns the results in order,
// and the number of draws left out because work failed on them.
func Map[D, T any](ctx context.Context, draws []D, progress func(float64), work func(D) (T, error)) (results []T, failed int, err error) {
	return MapIndex(ctx, len(draws), progress, func(i int) (T, error) { return work(draws[i]) })
}

// MapIndex is Map over the draws numbered from 0 to n − 1.
func MapIndex[T any](ctx context.Context, n int, progress func(float64), work func(i int) (T, error)) (results []T, failed int, err error) {
	all, errs := make([]T, n), make([]error, n)
	err = parallel.Each(ctx, n, progress, func(i int) error {
		all[i], errs[i] = work(i)
		return nil
	})
	if err != nil {
		return nil, 0, err
	}
	results = all[:0]
	for i := range all {
		if errs[i] == nil {
			results = append(results, all[i])
		}
	}
	return results, n - len(results), nil
}

// Limits returns the central range that holds a share of the values, or NaN if
// there are none. It ignores values that are NaN, and reorders the slice.
func Limits(values []float64, confidence float64) (lower, upper float64) {
	values = slices.DeleteFunc(values, math.IsNaN)
	n, tail := len(values), (1-confidence)/2
	// Only the ends need to be in order.
	if k := int(tail*float64(n+1)) + 2; 4*k < n {
		partition(values, k)
		partition(values[k:], n-2*k)
		slices.Sort(values[:k])
		slices.Sort(values[n-k:])
	} else {
		slices.Sort(values)
	}
	return numeric.Quantile(values, tail), numeric.Quantile(values, 1-tail)
}

// Level returns the share for Limits. If only one limit is wanted, it leaves all the doubt beyond that one.
func Level(confidence float64, oneSided bool) float64 {
	if oneSided {
		return 2*confidence - 1
	}
	return confidence
}

// Around widens limits to hold their estimate. They can miss it where the draws centre on
// another estimator, where nearly all of them agree, or by their coarser accuracy.
func Around(estimate, lower, upper float64) (float64, float64) {
	if estimate < lower {
		lower = estimate
	}
	if estimate > upper {
		upper = estimate
	}
	return lower, upper
}

// partition moves the k least values to the front, by Hoare's selection.
func partition(values []float64, k int) {
	for low, high := 0, len(values)-1; low < high; {
		pivot, i, j := values[k], low, high
		for i <= j {
			for values[i] < pivot {
				i++
			}
			for values[j] > pivot {
				j--
			}
			if i <= j {
				values[i], values[j] = values[j], values[i]
				i, j = i+1, j-1
			}
		}
		if j < k {
			low = i
		}
		if k < i {
			high = j
		}
	}
}

// Columns returns the limits of each of n columns, where value gives a row's
// entry in column i.
func Columns[T any](rows []T, n int, confidence float64, value func(row T, i int) float64) (lower, upper []float64) {
	lower, upper = make([]float64, n), make([]float64, n)
	column := make([]float64, len(rows))
	for i := range n {
		for r, row := range rows {
			column[r] = value(row, i)
		}
		lower[i], upper[i] = Limits(column, confidence)
	}
	return lower, upper
}

// Entry is the value function of Columns for rows that are slices.
func Entry(row []float64, i int) float64 { return row[i] }
