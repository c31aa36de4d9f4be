package spares

import (
	"slices"
	"strings"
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

// The values were computed independently of relkit.
func TestALeadTimeGivesTheStockForAFillRate(t *testing.T) {
	s := study.Study{Settings: study.Settings{Spares: study.SparesSettings{Fleet: new(12), LeadTime: new(180.0)},
		Model: study.ModelSettings{Dist: "weibull", Fixed: []study.Parameter{{Name: "shape", Value: 3}, {Name: "scale", Value: 400}}}}}
	result, v, err := Page.Build(t.Context(), engine.New(), s)
	check.NoError(t, err)
	pagetest.CheckWellFormed(t, v)
	j := result.JSON(t.Context()).(stockJSON)
	for what, pair := range map[string][2]number{"stock": {j.Stock, 10}, "mean": {j.Mean, 6.04717122}, "variance": {j.Variance, 3.26902234},
		"fill rate": {j.FillRate, 0.986389433}, "no stockout": {j.NoStockout, 0.993414935}, "backorders": {j.Backorders, 0.00784962202},
		"wait": {j.MeanWait, 0.233651721}, "Poisson rule": {j.StockPoisson, 11}} {
		check.Relative(t, what, float64(pair[0]), float64(pair[1]), 1e-6)
	}
	block, young := s, s
	block.Settings.Spares.BlockInterval, young.Settings.Spares.Start = new(300.0), "new"
	for want, s := range map[string]study.Study{"block interval": block, "steady state": young} {
		_, err := Page.View(t.Context(), engine.New(), s)
		check.Error(t, err, "Lead time", want)
	}
}

// These lives are exponential, and by chance closest to an inverse Weibull that has no mean.
func TestALeadTimeTakesAFamilyThatHasAMean(t *testing.T) {
	s := pagetest.Example(t, "mine").WithoutRanges()
	s.Settings.Parts.Table, s.Settings.Model.Group = nil, "Alternator"
	e := engine.New()
	m, err := e.Model(t.Context(), s)
	check.NoError(t, err)
	s.Settings.Spares.LeadTime = new(350.0)
	check.Contains(t, m.Name+strings.Join(pagetest.View(t, e, s, Page).Notes, " "), "inverse-weibull", "rests on the Weibull",
		"mean life is infinite")
}
