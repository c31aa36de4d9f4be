package renewal

import (
	"fmt"
	"math"
	"testing"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
)

func TestRSMatchesPrintedValues(t *testing.T) {
	f, err := SolveRS(t.Context(), dist.Weibull{Shape: 2, Scale: 1}, 10, RSOptions{Step: 0.01})
	check.NoError(t, err)
	check.Absolute(t, "M(3)", f.At(3).M, 3.0218, 6e-5)
	check.Absolute(t, "M(10)", f.At(10).M, 10.9204, 6e-5)
}

func TestRSErrorIsHonest(t *testing.T) {
	for _, shape := range []float64{0.3, 0.5, 1, 2, 8} {
		life := dist.Weibull{Shape: shape, Scale: 1}
		exact, err := Solve(t.Context(), life, 10, Options{})
		check.NoError(t, err)
		for _, step := range []float64{0, 0.07, 0.0004} {
			f, err := SolveRS(t.Context(), life, 10, RSOptions{Step: step})
			check.NoError(t, err)
			for _, at := range []float64{0.003, 0.1, 0.777, 3, 10} {
				what, got, want := fmt.Sprintf("shape %g, step %g, at %g", shape, step, at), f.At(at), exact.At(at)
				check.Absolute(t, "M, "+what, got.M, want.M, got.Error+want.Error)
				if step == 0 && at > 0.5 {
					check.Relative(t, "M, "+what, got.M, want.M, 1e-3)
					check.Relative(t, "V, "+what, got.V, want.V, 5e-3)
				}
			}
		}
	}
}

func TestRSRefusesAbsurdGrids(t *testing.T) {
	for step, words := range map[float64]string{1e-9: "steps", -1: "above 0", math.NaN(): "above 0", 5: "median"} {
		_, err := SolveRS(t.Context(), dist.Exponential{Mean: 1}, 10, RSOptions{Step: step})
		check.Error(t, err, words)
	}
	f, err := SolveRS(t.Context(), dist.Exponential{Mean: 1}, 0, RSOptions{})
	check.NoError(t, err)
	check.Absolute(t, "M(0)", f.At(0).M, 0, 0)
}
