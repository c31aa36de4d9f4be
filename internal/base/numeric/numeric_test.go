package numeric

import (
	"math"
	"slices"
	"testing"

	"relkit/internal/base/check"
)

func TestIntegrateHandlesSingularSlopesAndWideRanges(t *testing.T) {
	check.Relative(t, "∫√x", Integrate(math.Sqrt, []float64{0, 1}, 1e-12), 2.0/3, 1e-12)
	check.Relative(t, "∫1/x", Integrate(func(x float64) float64 { return 1 / x }, []float64{1e-20, 1e20}, 1e-12), 40*math.Ln10, 1e-12)
}

func TestSearches(t *testing.T) {
	f := func(x float64) float64 { return math.Log(x) - 1 }
	check.Absolute(t, "root", Root(f, 0, 100, f(0), f(100), 1e-13), math.E, 1e-12)
	x, value := Minimum(math.Cos, 2, 5, 1e-9)
	check.Absolute(t, "place of the minimum", x, math.Pi, 1e-7)
	check.Absolute(t, "minimum", value, -1, 1e-14)
}

func TestRoundStepsAreDecimal(t *testing.T) {
	if got := RoundSteps(0.43, 4); !slices.Equal(got, []float64{0.1, 0.2, 0.3, 0.4, 0.5}) {
		t.Errorf("got %v", got)
	}
}
