package spares

import (
	"slices"
	"testing"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
	"relkit/internal/engine"
	"relkit/internal/page/pagetest"
	"relkit/internal/study"
)

func TestCurrentStartUsesTheUnitsStillRunning(t *testing.T) {
	s := pagetest.Pasted(t, "time,status,count\n5,F,3\n2,S,4\n9,S,6\n")
	s.Settings.Model = study.ModelSettings{Dist: "weibull", Fixed: []study.Parameter{{Name: "shape", Value: 6}, {Name: "scale", Value: 10}}}
	s.Settings.Spares = study.SparesSettings{Start: "current", Horizon: new(0.5)}
	life := dist.Weibull{Shape: 6, Scale: 10}
	failing := func(age float64) float64 { return 1 - dist.Survival(life, age+0.5)/dist.Survival(life, age) }
	for _, times := range []int{1, 50} {
		if times > 1 {
			s.Settings.Spares.Fleet = new(10 * times)
		}
		r, err := compute(t.Context(), engine.New(), s)
		check.NoError(t, err)
		check.Relative(t, "demand", r.stocks.Demand.Mean.Value, float64(times)*(4*failing(2)+6*failing(9)), 1e-7)
	}
}

func TestOtherModelsShareTheDefaultsAndLeaveOutRejectedFamilies(t *testing.T) {
	s := pagetest.Example(t, "windshield")
	s.Settings = study.Settings{Model: study.ModelSettings{Dist: "inverse-weibull"}}
	e := engine.New()
	own, err := computeStock(t.Context(), e, s.WithoutRanges())
	check.NoError(t, err)
	models, err := engine.UnderEachModel(t.Context(), e, s, own.Inputs.Used, computeStock)
	check.NoError(t, err)
	var names []string
	for _, r := range models {
		names = append(names, r.Model.Name)
		check.Absolute(t, "horizon", r.Result.horizon, own.horizon, 0)
	}
	if !models[0].Rejected || !slices.Contains(names, "weibull") || !slices.Contains(names, study.KaplanMeier) ||
		slices.Contains(names, "exponential") {
		t.Errorf("the models are %v", names)
	}
}
