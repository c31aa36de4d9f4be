package plan

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"relkit/analysis/simulate"
	"relkit/internal/base/check"
	"relkit/internal/engine"
	"relkit/internal/page/pagetest"
	"relkit/internal/study"
)

func typedPlan(plan study.PlanSettings) study.Study {
	if plan.Runs == nil {
		plan.Runs = new(20)
	}
	return study.Study{Settings: study.Settings{Plan: plan,
		Model: study.ModelSettings{Dist: "weibull", Fixed: []study.Parameter{{Name: "shape", Value: 2}, {Name: "scale", Value: 1000}}}}}
}

func TestPlanSchemes(t *testing.T) {
	for _, c := range []struct {
		study.PlanSettings
		want []string
	}{
		{study.PlanSettings{}, []string{"0x30", "0x14,15", "5,5,5,0x12", "1x15", "0x12,5,5,5"}},
		{study.PlanSettings{Units: new(8), Failures: new(8)}, []string{"0x8"}},
		{study.PlanSettings{Method: "frees"}, []string{"0x30"}},
		{study.PlanSettings{Units: new(9), Schemes: []string{"early", "type-II 6 4", "4: 1,1", "8: 3,3", "5,0,1"}},
			[]string{"2,1,1,0,0", "0,0,0,2", "1,1", "3,3", "5,0,1"}},
	} {
		r, err := compute(t.Context(), engine.New(), typedPlan(c.PlanSettings))
		check.NoError(t, err)
		if !slices.EqualFunc(r.tests, c.want, func(test test, want string) bool { return test.Scheme.String() == want }) {
			t.Errorf("got %v, want %v", r.tests, c.want)
		}
	}
}

func TestPlanBlamesTheField(t *testing.T) {
	for field, plan := range map[*study.Field]study.PlanSettings{
		Schemes:      {Schemes: []string{"7"}},
		TestFailures: {Units: new(10), Failures: new(11)},
		TestUnits:    {Units: new(1)},
		Runs:         {Runs: new(1)},
	} {
		_, err := Page.View(t.Context(), engine.New(), typedPlan(plan))
		if refusal, ok := errors.AsType[*study.FieldError](err); !ok || refusal.Field != field {
			t.Errorf("%s: got %v", field.Flag, err)
		}
	}
}

func TestPlanStartsFromTheDatasOwnSchemeAndModel(t *testing.T) {
	s := pagetest.Example(t, "aarset-progressive")
	s.Settings.Model.Dist = "weibull"
	r, err := compute(t.Context(), engine.New(), s.WithoutRanges())
	check.NoError(t, err)
	own := r.tests[0]
	asInData := own.Own && own.Scheme.Units() == 50 && own.Scheme.Failures() == 35
	if !asInData || !r.Fitted() || !r.quick || r.runs != quickRuns {
		t.Errorf("got %+v from %d runs", own, r.runs)
	}
	s.Settings.Model.Dist = study.KaplanMeier
	_, err = compute(t.Context(), engine.New(), s)
	check.Error(t, err, "needs a family")
}

func TestEveryMethodHasItsEstimator(t *testing.T) {
	for _, method := range Method.Choices {
		_, err := compute(t.Context(), engine.New(), typedPlan(study.PlanSettings{Method: method.Value, Schemes: []string{"0x6"}, Runs: new(3)}))
		check.NoError(t, err)
	}
	if simulate.EstimatorOf(Method.Named("empirical").Meaning) != simulate.GrubelPitts ||
		simulate.EstimatorOf(Method.Named("frees-smooth").Meaning) != simulate.FreesSmooth {
		t.Error("the methods are out of step with the estimators")
	}
}

func planStudy(plan study.PlanSettings) study.Study {
	plan.Runs, plan.At = new(400), []float64{1000}
	return study.Study{Settings: study.Settings{Plan: plan,
		Model: study.ModelSettings{Dist: "weibull", Fixed: []study.Parameter{{Name: "shape", Value: 2}, {Name: "scale", Value: 1000}}}}}
}

func TestAPlanComparesSchemesSizesAndEstimators(t *testing.T) {
	s := planStudy(study.PlanSettings{Schemes: []string{"type-II 16 8", "4,0,4,0x5"}, Precision: new(0.4), CompareEstimators: true})
	v := pagetest.View(t, engine.New(), s, Page)
	pagetest.CheckWellFormed(t, v)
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

	quick := pagetest.View(t, engine.New(), s.WithoutRanges(), Page)
	check.Contains(t, strings.Join(quick.Notes, " "), "first look")
}

func TestRunsThatFailAreReported(t *testing.T) {
	v := pagetest.View(t, engine.New(), planStudy(study.PlanSettings{Schemes: []string{"type-II 30 5"}, Method: study.KaplanMeier}), Page)
	pagetest.CheckWellFormed(t, v)
	check.Contains(t, v.Headline, "gives no estimate")
	check.Contains(t, pagetest.Warnings(v), "400 of 400 runs", "units still running")
}

func TestWildEstimatesAreWarnedOf(t *testing.T) {
	// The reciprocal of an exponential mean from two failures has no finite variance.
	s := planStudy(study.PlanSettings{Schemes: []string{"0,0"}})
	s.Settings.Model = study.ModelSettings{Dist: "exponential", Fixed: []study.Parameter{{Name: "mean", Value: 1000}}}
	v := pagetest.View(t, engine.New(), s, Page)
	pagetest.CheckWellFormed(t, v)
	check.Contains(t, pagetest.Warnings(v), "wild estimates")
}
