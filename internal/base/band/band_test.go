package band

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
)

func TestLimitsMatchAFullSort(t *testing.T) {
	source := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{1, 2, 9, 199, 2000} {
		for _, confidence := range []float64{0.5, 0.95, 0.999} {
			values := make([]float64, n)
			for i := range values {
				values[i] = math.Round(50 * source.NormFloat64())
			}
			sorted := slices.Sorted(slices.Values(values))
			lower, upper := Limits(append(values, math.NaN()), confidence)
			check.Absolute(t, "lower", lower, numeric.Quantile(sorted, (1-confidence)/2), 1e-9)
			check.Absolute(t, "upper", upper, numeric.Quantile(sorted, (1+confidence)/2), 1e-9)
		}
	}
}

func TestMapCountsWhatFails(t *testing.T) {
	results, failed, err := Map(t.Context(), []int{1, 2, 3, 4}, nil, func(n int) (int, error) {
		if n == 2 {
			return 0, errors.New("no")
		}
		return 10 * n, nil
	})
	if err != nil || failed != 1 || !slices.Equal(results, []int{10, 30, 40}) {
		t.Errorf("got %v, %d failed, %v", results, failed, err)
	}
}
