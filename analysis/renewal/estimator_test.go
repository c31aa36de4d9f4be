package renewal

import (
	"errors"
	"testing"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/band"
	"relkit/internal/base/check"
)

func TestEveryMethodEstimatesTheSameFunction(t *testing.T) {
	truth, times := dist.Weibull{Shape: 2, Scale: 10}, []float64{10, 20}
	exact := solved(t, truth, 20, Options{}).At(20).M
	for _, units := range []int{resampledUpTo / 2, 2 * resampledUpTo} {
		for _, method := range []Method{MethodAuto, MethodRS, MethodAsymptotic, MethodKaplanMeier, MethodLifeTable,
			MethodEmpirical, MethodFrees, MethodFreesLinear, MethodFreesSmooth} {
			e, from := Estimator{Method: method, Tolerance: band.Tolerance}, Evidence{Sample: sampleOfAges(t, simulatedAges(1, units, 2, 0.1))}
			if method.NeedsModel() {
				from = Evidence{Life: truth, Draws: []dist.Life{dist.Weibull{Shape: 2, Scale: 9}, dist.Weibull{Shape: 2, Scale: 11}}}
			}
			f, err := e.Solve(t.Context(), from, 20)
			check.NoError(t, err)
			m := f.At(20).M
			check.Relative(t, string(method), m, exact, 0.2)
			rows, failed, err := e.Draw(t.Context(), from, times, DrawOptions{Resamples: 40, Seed: 1})
			check.NoError(t, err)
			if lower, upper := band.Columns(rows, len(times), 0.95, band.Entry); failed > 0 || !(lower[1] < m && m < upper[1]) {
				t.Errorf("%s: %d draws failed, and the others put %g between %g and %g", method, failed, m, lower[1], upper[1])
			}
		}
	}
	_, err := Estimator{Method: "guess"}.Solve(t.Context(), Evidence{Life: truth}, 20)
	check.Error(t, err, `no method "guess"`)
}

func TestAnEstimatorCanStopWhereTheDataDo(t *testing.T) {
	e := Estimator{Method: MethodKaplanMeier}
	from := Evidence{Sample: sampleOf(t, []life.Observation{life.Failed(2, 1), life.Suspended(5, 1)})}
	var unknown *UnidentifiedError
	if _, err := e.Solve(t.Context(), from, 9); !errors.As(err, &unknown) {
		t.Errorf("got %v, want an UnidentifiedError", err)
	}
	e.AsFarAsKnown = true
	f, err := e.Solve(t.Context(), from, 9)
	check.NoError(t, err)
	check.Absolute(t, "horizon", f.Horizon(), 5, 0)
}
