package renewal

import (
	"fmt"
	"math"
	"testing"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
)

func TestLongRunHasTheCumulantsOfTheListedCount(t *testing.T) {
	for _, l := range []dist.Life{dist.Weibull{Shape: 2.5, Scale: 1}, dist.Weibull{Shape: 0.7, Scale: 1}, dist.Gamma{Shape: 9, Scale: 0.1}} {
		for _, start := range []Start{{}, {Age: 0.8}, {Steady: true}} {
			const horizon = 300
			what, run := fmt.Sprintf("%v from %v: ", l, start), NewLongRun(l, horizon).From(start)
			if !run.Holds(horizon, 1e-6) || run.Holds(2, 1e-3) {
				t.Fatal(what, "the long run holds at the wrong times")
			}
			counts, err := SolveCounts(t.Context(), l, horizon, Options{Start: start})
			check.NoError(t, err)
			count, third := counts.At(horizon), 0.0
			mean, variance := count.Moments()
			for k, p := range count.Probability {
				third += p * math.Pow(float64(count.Least+k)-mean, 3)
			}
			got := run.At(horizon)
			check.Relative(t, what+"mean", got.Mean, mean, 1e-6)
			check.Relative(t, what+"variance", got.Variance, variance, 1e-4)
			// The line of the third has no intercept, so it is judged by the skewness.
			check.Absolute(t, what+"skewness", got.Third/math.Pow(variance, 1.5), third/math.Pow(variance, 1.5), 0.005)
		}
	}
}

func TestLongRunWaitsForStepsAndTailsToFade(t *testing.T) {
	for name, l := range map[string]dist.Life{"nearly fixed": dist.Gamma{Shape: 1e4, Scale: 1e-4},
		"long-tailed": dist.Weibull{Shape: 0.3, Scale: 0.1}} {
		run := NewLongRun(l, 1e9)
		if run.Holds(20.5, 1e-3) || !run.Holds(1e9, 1e-6) {
			t.Errorf("the long run of a %s life holds at the wrong times", name)
		}
	}
}

// For a gamma life of shape 2 and scale 1, M(t) = t/2 − 1/4 + e^(−2t)/4, and V(t) tends to t/4 + 1/16.
func TestRoughSolutionJoinsItsLine(t *testing.T) {
	f, err := Solve(t.Context(), dist.Gamma{Shape: 2, Scale: 1}, 1e9, Options{Tolerance: 1e-3})
	check.NoError(t, err)
	for _, at := range []float64{1, 30, 63, 65, 1e4, 1e9} {
		check.Relative(t, fmt.Sprint("M at ", at), f.At(at).M, at/2-0.25+math.Exp(-2*at)/4, 1e-3)
	}
	check.Relative(t, "V", f.At(1e9).V, 1e9/4+1.0/16, 1e-9)
	check.Relative(t, "rate", Rate(f, 1e8), 0.5, 1e-9)
}
