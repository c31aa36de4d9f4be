package warranty

import (
	"math"
	"testing"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/page/pagetest"
	"relkit/internal/study"
	"relkit/policy"
)

func TestMinimalRepairFollowsThePowerLawOfAnAgeingFleet(t *testing.T) {
	s, e := pagetest.AgeingLog(t), engine.New()
	s.Settings.Warranty = study.WarrantySettings{Policy: "minimal-repair", Periods: []float64{3000}}
	for _, choice := range []string{"", "life", "power-law"} {
		s.Settings.History.RepairModel = choice
		q, err := computeQuote(t.Context(), e, s)
		check.NoError(t, err)
		want := 9.0
		if choice == "life" {
			want = q.Life.CumulativeHazard(3000)
		}
		check.Relative(t, "claims with the choice "+choice, q.warranty.At(3000).Claims, want, 1e-9)
		if !q.Trending() || (q.PowerLaw == nil) != (choice == "life") {
			t.Errorf("choice %q: the trend is %+v, and the repairs %v", choice, q.Trend, q.PowerLaw)
		}
	}
	pumps, err := study.OpenExample(t.Context(), "pumps")
	check.NoError(t, err)
	pumps.Settings.History.RepairModel = "power-law"
	pumps.Settings.Warranty.Policy = page.MinimalRepair
	_, err = computeQuote(t.Context(), e, pumps.WithoutRanges())
	check.Error(t, err, "event log")
}

func TestCombinedModesMultiplyTheirReliabilities(t *testing.T) {
	s := pagetest.Example(t, "competing-modes")
	e, want := engine.New(), 1.0
	u, err := e.Population(t.Context(), s)
	check.NoError(t, err)
	for _, mode := range u.Modes {
		s.Settings.Model = study.ModelSettings{Dist: "weibull", Mode: mode}
		alone, err := e.Model(t.Context(), s)
		check.NoError(t, err)
		want *= dist.Survival(alone.Life, 200)
	}
	s.Settings.Model = study.ModelSettings{Dist: study.CompetingRisks}
	s.Settings.Warranty = study.WarrantySettings{Policy: "minimal-repair", Periods: []float64{200}}
	r, err := compute(t.Context(), e, s)
	check.NoError(t, err)
	payout := r.warranty.At(200).Payout
	check.Relative(t, "expected repairs", payout.Value, -math.Log(want), 1e-12)
	if !(payout.Lower < payout.Value && payout.Value < payout.Upper) || r.FailedDraws > 0 {
		t.Errorf("the range is %+v, with %d draws failed", payout, r.FailedDraws)
	}
}

func TestAChangedCostRepeatsNoSlowWork(t *testing.T) {
	s, e := pagetest.Example(t, "pumps"), engine.New()
	s.Settings.Uncertainty.Resamples = new(200)
	before, err := compute(t.Context(), e, s)
	check.NoError(t, err)
	s.Settings.Warranty.UnitCost = new(1.0)
	after, err := compute(t.Context(), e.WithProgress(func(float64) { t.Error("draws were evaluated again") }), s)
	check.NoError(t, err)
	if after.warranty != before.warranty || after.perClaim.Each != 1 {
		t.Error("the curve was computed again, or the cost was not taken up")
	}
}

// The page names the cost that each policy pays, and so does the public API.
func TestEachPolicyPaysTheCostThatTheAPISays(t *testing.T) {
	costs := policy.WarrantyCosts{Unit: 2, Claim: 3, Price: 5}
	for _, o := range Policy.All {
		paid := map[*study.Field]float64{UnitCost: costs.Unit, ClaimCost: costs.Claim, Price: costs.Price}[o.Meaning.pays]
		check.Absolute(t, o.Label, paid, costs.PerClaim(o.Meaning.policy), 0)
	}
}

// TestModelsAreComparedAtAPeriodWithinTheFreeOne the free period, the combined policy refunds the price at the first failure.
func TestModelsAreComparedAtAPeriodWithinTheFreeOne(t *testing.T) {
	s, e := pagetest.Example(t, "pumps"), engine.New()
	s.Settings.Warranty = study.WarrantySettings{Policy: "combined", Periods: []float64{500, 2000}, FreePeriod: new(1000.0), Price: new(100.0)}
	c, err := Page.OtherModels(t.Context(), e, s)
	check.NoError(t, err)
	m, err := e.Model(t.Context(), s)
	check.NoError(t, err)
	check.Relative(t, "cost", c.Table.Columns[1].Numbers[0], 100*dist.CDF(m.Life, 500), 1e-12)
	check.Relative(t, "cost on the page", pagetest.View(t, e, s.WithoutRanges(), Page).Money.Value, 100*dist.CDF(m.Life, 500), 1e-12)
}
