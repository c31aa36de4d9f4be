package study

import (
	"math"
	"slices"
	"testing"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
)

func studyOf(t *testing.T, csv string) Study {
	s, err := Decode(t.Context(), "test.csv", []byte(csv), nil)
	check.NoError(t, err)
	return s
}

func TestCombinedModesMultiplyTheirReliabilities(t *testing.T) {
	s, err := OpenExample(t.Context(), "competing-modes")
	check.NoError(t, err)
	e, want := NewEngine(), 1.0
	u, err := e.Selection(t.Context(), s)
	check.NoError(t, err)
	for _, mode := range u.Data.Modes {
		s.Settings.Model = ModelSettings{Dist: "weibull", Mode: mode}
		alone, err := e.Model(t.Context(), s)
		check.NoError(t, err)
		want *= dist.Survival(alone.Life, 200)
	}
	s.Settings.Model = ModelSettings{Dist: CompetingRisks}
	s.Settings.Warranty = WarrantySettings{Policy: "minimal-repair", Periods: []float64{200}}
	r, err := e.Warranty(t.Context(), s)
	check.NoError(t, err)
	payout := r.Warranty.At(200).Payout
	check.Relative(t, "expected repairs", payout.Value, -math.Log(want), 1e-12)
	if !(payout.Lower < payout.Value && payout.Value < payout.Upper) || r.FailedDraws > 0 {
		t.Errorf("the range is %+v, with %d draws failed", payout, r.FailedDraws)
	}
}

// For exponential groups the statistic is 2·Σ rᵢ·ln(rateᵢ/pooled rate).
func TestGroupsAreComparedByTheLikelihoodRatio(t *testing.T) {
	s := studyOf(t, "time,status,supplier\n1,F,a\n2,F,a\n3,S,a\n10,F,b\n30,F,b\n20,F,b\n")
	s.Reading.By, s.Settings.Model.Dist = "supplier", "exponential"
	r, err := NewEngine().Fit(t.Context(), s)
	check.NoError(t, err)
	const pooled = 5.0 / 66
	statistic := 2 * (2*math.Log(2.0/6/pooled) + 3*math.Log(3.0/60/pooled))
	check.Relative(t, "statistic", r.GroupTest.Statistic, statistic, 1e-9)
	check.Relative(t, "p", r.GroupTest.P, math.Erfc(math.Sqrt(statistic/2)), 1e-9)
}

func TestCurrentStartUsesTheUnitsStillRunning(t *testing.T) {
	s := studyOf(t, "time,status,count\n5,F,3\n2,S,4\n9,S,6\n")
	s.Settings.Model = ModelSettings{Dist: "weibull", Fixed: []Parameter{{"shape", 6}, {"scale", 10}}}
	s.Settings.Spares = SparesSettings{Start: "current", Horizon: new(0.5)}
	life := dist.Weibull{Shape: 6, Scale: 10}
	failing := func(age float64) float64 { return 1 - dist.Survival(life, age+0.5)/dist.Survival(life, age) }
	for _, times := range []int{1, 50} {
		if times > 1 {
			s.Settings.Spares.Fleet = new(10 * times)
		}
		r, err := NewEngine().Spares(t.Context(), s)
		check.NoError(t, err)
		check.Relative(t, "demand", r.Stocks.Demand.Mean.Value, float64(times)*(4*failing(2)+6*failing(9)), 1e-7)
	}
}

func TestRivalsShareTheDefaultsAndLeaveOutRejectedFamilies(t *testing.T) {
	s, err := OpenExample(t.Context(), "windshield")
	check.NoError(t, err)
	s.Settings = Settings{Model: ModelSettings{Dist: "inverse-weibull"}}
	e := NewEngine()
	own, err := e.SparesStock(t.Context(), s.WithoutRanges())
	check.NoError(t, err)
	rivals, err := Rivals(t.Context(), e, s, own.Inputs, e.SparesStock)
	check.NoError(t, err)
	var names []string
	for _, r := range rivals {
		names = append(names, r.Model.Name)
		check.Absolute(t, "horizon", r.Result.Horizon, own.Horizon, 0)
	}
	if !rivals[0].Rejected || !slices.Contains(names, "weibull") || !slices.Contains(names, KaplanMeier) || slices.Contains(names, "exponential") {
		t.Errorf("the rivals are %v", names)
	}
}
