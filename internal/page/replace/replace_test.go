package replace

import (
	"fmt"
	"math"
	"testing"

	"relkit/internal/base/check"
	"relkit/internal/engine"
	"relkit/internal/page/pagetest"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

func TestAChangedCostRepeatsNoSlowWork(t *testing.T) {
	s, e := pagetest.Example(t, "pumps"), engine.New()
	s.Settings.Uncertainty.Resamples = new(200)
	before, err := compute(t.Context(), e, s)
	check.NoError(t, err)
	s.Settings.Replace.FailureCost = new(9000.0)
	after, err := compute(t.Context(), e.WithProgress(func(float64) { t.Error("draws were evaluated again") }), s)
	check.NoError(t, err)
	if after.replacement != before.replacement || after.best.Interval.Value >= before.best.Interval.Value {
		t.Error("the curves were computed again, or the cost was not taken up")
	}
}

// A spreadsheet that recalculates must arrive at the optimum that was stored.
func TestLowestTabulatedDipIsTheOptimum(t *testing.T) {
	var studies []study.Study
	for _, family := range []string{"weibull", "gamma"} {
		for _, shape := range []float64{1.05, 1.4, 3, 12} {
			studies = append(studies, study.Study{Settings: study.Settings{Model: study.ModelSettings{Dist: family,
				Fixed: []study.Parameter{{Name: "shape", Value: shape}, {Name: "scale", Value: 70}}}}})
		}
	}
	for _, name := range []string{"pumps", "windshield", "device", "aarset"} {
		for _, model := range []string{"lognormal", study.KaplanMeier} {
			s := pagetest.Example(t, name).WithoutRanges()
			s.Settings.Model.Dist = model
			studies = append(studies, s)
		}
	}
	e := engine.New()
	for _, s := range studies {
		for _, ratio := range []float64{1.3, 2.7, 5, 60, 1e5} {
			s.Settings.Replace = study.ReplaceSettings{PlannedCost: new(1.0), FailureCost: new(ratio)}
			r, err := compute(t.Context(), e, s)
			check.NoError(t, err)
			checkDips(t, r, fmt.Sprintf("%s %v, ratio %g", s.Provenance.Name, s.Settings.Model, ratio))
		}
	}
}

func checkDips(t *testing.T, r *Result, what string) {
	var v view.View
	r.addOptima(&v)
	columns := v.Formulas.Workings[0].Columns
	for i, s := range schedules {
		interval, lowest := math.NaN(), (1-policy.LeastSaving)*r.costs.Failure*policy.FailureRate(r.Life)
		for row, dip := range columns[6+2*i].Numbers {
			if dip < lowest {
				interval, lowest = columns[0].Numbers[row], dip
			}
		}
		if o := r.optima[s]; o.Pays {
			check.Relative(t, what+", "+s.name, interval, o.Interval.Value, 2e-4)
		} else if !math.IsNaN(interval) {
			t.Errorf("%s, %s: the table pays at %g, and relkit does not", what, s.name, interval)
		}
	}
}
