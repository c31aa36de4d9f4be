package view

import (
	"strings"
	"testing"

	"relkit/internal/base/check"
	"relkit/internal/study"
)

func planStudy(plan study.PlanSettings) study.Study {
	plan.Runs, plan.At = new(400), []float64{1000}
	return study.Study{Settings: study.Settings{Plan: plan,
		Model: study.ModelSettings{Dist: "weibull", Fixed: []study.Parameter{{Name: "shape", Value: 2}, {Name: "scale", Value: 1000}}}}}
}

func TestAPlanComparesSchemesSizesAndEstimators(t *testing.T) {
	s := planStudy(study.PlanSettings{Schemes: []string{"type-II 16 8", "4,0,4,0x5"}, Precision: new(0.4), CompareEstimators: true})
	v := built(t, study.NewEngine(), s, study.PlanAnalysis)
	checkWellFormed(t, v)
	check.Contains(t, v.Headline, "Running 16 units until 8 failures", "To reach ±40%, run about")
	var series []string
	for _, chart := range v.Charts {
		for _, s := range chart.Series {
			series = append(series, chart.Name+": "+s.Name)
		}
	}
	check.Contains(t, strings.Join(series, "\n"), "Schemes: Type-II, 8 of 16", "Schemes: 4,0,4,0x5", "Size: 4,0,4,0x5",
		"Estimators: Kaplan-Meier", "Estimators: Frees, smooth")
	check.Relative(t, "warranty cost", v.Figures[2].Number.Value, 75.37, 1e-4)

	quick := built(t, study.NewEngine(), s.WithoutRanges(), study.PlanAnalysis)
	check.Contains(t, strings.Join(quick.Notes, " "), "first look")
}

func TestRunsThatFailAreReported(t *testing.T) {
	v := built(t, study.NewEngine(), planStudy(study.PlanSettings{Schemes: []string{"type-II 30 5"}, Method: study.KaplanMeier}), study.PlanAnalysis)
	checkWellFormed(t, v)
	check.Contains(t, v.Headline, "gives no estimate")
	check.Contains(t, warningsOf(v), "400 of 400 runs", "units still running")
}

func TestWildEstimatesAreWarnedOf(t *testing.T) {
	// The reciprocal of an exponential mean from two failures has no finite variance.
	s := planStudy(study.PlanSettings{Schemes: []string{"0,0"}})
	s.Settings.Model = study.ModelSettings{Dist: "exponential", Fixed: []study.Parameter{{Name: "mean", Value: 1000}}}
	v := built(t, study.NewEngine(), s, study.PlanAnalysis)
	checkWellFormed(t, v)
	check.Contains(t, warningsOf(v), "wild estimates")
}
