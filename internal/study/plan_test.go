package study

import (
	"errors"
	"slices"
	"testing"

	"relkit/analysis/simulate"
	"relkit/internal/base/check"
)

func typedPlan(plan PlanSettings) Study {
	if plan.Runs == nil {
		plan.Runs = new(20)
	}
	return Study{Settings: Settings{Plan: plan, Model: ModelSettings{Dist: "weibull", Fixed: []Parameter{{"shape", 2}, {"scale", 1000}}}}}
}

func TestPlanSchemes(t *testing.T) {
	for _, c := range []struct {
		PlanSettings
		want []string
	}{
		{PlanSettings{}, []string{"0x30", "0x14,15", "5,5,5,0x12", "1x15", "0x12,5,5,5"}},
		{PlanSettings{Units: new(8), Failures: new(8)}, []string{"0x8"}},
		{PlanSettings{Method: frees}, []string{"0x30"}},
		{PlanSettings{Units: new(9), Schemes: []string{"early", "type-II 6 4", "4: 1,1", "8: 3,3", "5,0,1"}}, []string{"2,1,1,0,0", "0,0,0,2", "1,1", "3,3", "5,0,1"}},
	} {
		r, err := NewEngine().Plan(t.Context(), typedPlan(c.PlanSettings))
		check.NoError(t, err)
		if !slices.EqualFunc(r.Tests, c.want, func(test PlannedTest, want string) bool { return test.Scheme.String() == want }) {
			t.Errorf("got %v, want %v", r.Tests, c.want)
		}
	}
}

func TestPlanBlamesTheField(t *testing.T) {
	for field, plan := range map[*Field]PlanSettings{
		PlanSchemes:  {Schemes: []string{"7"}},
		TestFailures: {Units: new(10), Failures: new(11)},
		TestUnits:    {Units: new(1)},
		Runs:         {Runs: new(1)},
	} {
		_, err := NewEngine().Plan(t.Context(), typedPlan(plan))
		if refusal, ok := errors.AsType[*FieldError](err); !ok || refusal.Field != field {
			t.Errorf("%s: got %v", field.Flag, err)
		}
	}
}

func TestPlanStartsFromTheDatasOwnSchemeAndModel(t *testing.T) {
	s, err := OpenExample(t.Context(), "aarset-progressive")
	check.NoError(t, err)
	s.Settings.Model.Dist = "weibull"
	r, err := NewEngine().Plan(t.Context(), s.WithoutRanges())
	check.NoError(t, err)
	if own := r.Tests[0]; !own.Own || own.Scheme.Units() != 50 || own.Scheme.Failures() != 35 || r.Origin != Fitted || !r.Quick || r.Runs != quickRuns {
		t.Errorf("got %+v from %d runs", own, r.Runs)
	}
	s.Settings.Model.Dist = KaplanMeier
	_, err = NewEngine().Plan(t.Context(), s)
	check.Error(t, err, "needs a family")
}

func TestEveryMethodHasItsEstimator(t *testing.T) {
	for _, method := range PlanMethod.Choices {
		_, err := NewEngine().Plan(t.Context(), typedPlan(PlanSettings{Method: method.Value, Schemes: []string{"0x6"}, Runs: new(3)}))
		check.NoError(t, err)
	}
	if estimatorOf(Choice{Value: Empirical}) != simulate.GrubelPitts || estimatorOf(Choice{Value: freesSmooth}) != simulate.FreesSmooth {
		t.Error("the methods are out of step with the estimators")
	}
}
