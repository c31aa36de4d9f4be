package renewal

import (
	"errors"
	"math"
	"testing"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/analysis/life"
	"relkit/internal/base/check"
)

func tableLife(t *testing.T, breaks []float64, observations ...life.Observation) dist.Life {
	curve, err := empirical.LifeTable(sampleOf(t, observations), empirical.TableOptions{Breaks: breaks})
	check.NoError(t, err)
	return curve.Life()
}

func TestTableOfOneIntervalIsUniform(t *testing.T) {
	uniform := tableLife(t, []float64{1}, life.Failed(0.3, 5))
	for _, tolerance := range []float64{0, 1e-4} {
		f, err := SolveTable(t.Context(), uniform, 1.9, Options{Tolerance: tolerance})
		check.NoError(t, err)
		for _, at := range []float64{0.001, 0.4, 1, 1.0001, 1.5, 1.9} {
			want := math.Expm1(at) - max(at-1, 0)*math.Exp(at-1)
			check.Absolute(t, "M", f.At(at).M, want, f.At(at).Error)
			check.Absolute(t, "Error", f.At(at).Error, 0, max(10*tolerance, 1e-7))
		}
		// On [0, 1], M∗M = (t − 1)eᵗ + 1.
		m := math.Expm1(0.8)
		check.Absolute(t, "V", f.At(0.8).V, 2*(1-0.2*math.Exp(0.8))+m*(1-m), max(tolerance, 1e-7))
	}
	discounted, err := SolveTable(t.Context(), uniform, 1, Options{Discount: 0.25})
	check.NoError(t, err)
	check.Relative(t, "discounted M", discounted.At(0.8).M, math.Expm1(0.75*0.8)/0.75, 1e-7)
}

func TestTableAgreesWithRS(t *testing.T) {
	table := tableLife(t, []float64{15.05, 30.05, 45.05, 70.05, 200}, sampleFromFile(t, "sixty-units.csv").Observations()...)
	f, err := SolveTable(t.Context(), table, 300, Options{})
	check.NoError(t, err)
	rs, err := SolveRS(t.Context(), table, 300, RSOptions{Step: 0.025})
	check.NoError(t, err)
	for _, at := range []float64{10, 30.05, 100, 300} {
		check.Relative(t, "M", f.At(at).M, rs.At(at).M, 1e-6)
		check.Relative(t, "V", f.At(at).V, rs.At(at).V, 1e-5)
	}
}

func TestTableStopsAtItsLastBreak(t *testing.T) {
	_, err := SolveTable(t.Context(), tableLife(t, []float64{2, 4}, life.Failed(1, 1), life.Failed(9, 1)), 5, Options{})
	if unknown, ok := errors.AsType[*UnidentifiedError](err); !ok || unknown.Until != 4 {
		t.Errorf("got %v", err)
	}
}
