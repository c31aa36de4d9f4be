package history

import (
	"math"
	"testing"

	"relkit/internal/base/check"
	"relkit/internal/engine"
	"relkit/internal/page/pagetest"
)

func TestHistoryNeedsNoAnswerAboutZeroAges(t *testing.T) {
	s := pagetest.Example(t, "valve-seats")
	s.Reading.ZeroAges, s.Settings.History.At = "", []float64{200, 400, 650, 800}
	r, err := compute(t.Context(), engine.New(), s)
	check.NoError(t, err)
	for i, want := range []float64{0.268292682927, 0.658536585366, 1.32046529133} {
		check.Relative(t, "mean cumulative function", r.points[i].MCF, want, 1e-10)
	}
	check.Error(t, r.noModel, "age 0")
	if !math.IsNaN(r.points[0].Renewal) || !math.IsNaN(r.points[3].MCF) {
		t.Errorf("values that do not exist are given: %+v", r.points)
	}
}
