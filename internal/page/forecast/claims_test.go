package forecast

import (
	"math"
	"strings"
	"testing"

	"relkit/analysis/dist"
	"relkit/importers"
	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/page/pagetest"
	"relkit/internal/study"
	"relkit/internal/validation/claimsim"
	"relkit/policy"
)

// faulty has every fault of the records, and enough claims for an error of a few percent to show.
func faulty() claimsim.Design {
	d := claimsim.Base()
	d.Limit, d.ByDistance, d.Wait, d.Delay, d.CostSpread, d.Goodwill, d.Inflation = 60_000, true, 3, 30, 0.5, 0.02, 0.05
	d.Months, d.PerMonth, d.AsOf = 40, 4000, d.AsOf.AddDate(0, 0, -20)
	d.Parts = []claimsim.Part{{Name: "Pump", Life: claimsim.Weibull(1.5, 0.12), Cost: 400,
		Levels: func(month int) float64 { return float64(1 + month/20) }},
		{Name: "Board", Life: claimsim.Weibull(0.7, 0.1), Cost: 90}}
	return d
}

func studyOf(t *testing.T, d claimsim.Design) (study.Study, claimsim.Lists) {
	lists := d.Simulate(1)
	s := pagetest.Lists(t, lists.Claims, lists.Sales)
	s.Settings.Forecast.Inflation = &d.Inflation
	if d.Limit > 0 {
		s.Settings.Claims.DistanceLimit = &d.Limit
	}
	return s, lists
}

func TestEveryLineOfTheLiabilityComesTrue(t *testing.T) {
	s, lists := studyOf(t, faulty())
	r := forecastOf(t, s)
	for _, c := range []struct {
		name     string
		forecast policy.Prediction
		came     float64
	}{{"outstanding", r.costs.Outstanding, lists.Outstanding.Cost}, {"unreported", r.claims.Unreported.Cost, lists.Unreported.Cost},
		{"unsold", r.claims.Unsold.Cost, lists.Unsold.Cost}, {"the next year", r.forecast.Total, float64(lists.NextYear)}} {
		// Four standard errors, by the forecast's own range.
		check.Absolute(t, c.name, c.forecast.Mean, c.came, c.forecast.Upper-c.forecast.Lower)
		check.Relative(t, c.name, c.forecast.Mean, c.came, 0.1)
	}
	v := r.View()
	pagetest.CheckWellFormed(t, v)
	check.Contains(t, pagetest.Warnings(v), "those of Nov 2023 to Jun 2025 fail at", "(Pump)")
	check.Relative(t, "the new design", r.lotGroups()[1].Ratio, 2, 0.1)
	made := numeric.Map(r.bridge, func(step policy.BridgeStep) string { return corrections[step.Correction].key })
	if got := strings.Join(made, " "); got != "naive part-period late-reports wait warranty-end distance-limit lots inflation life-model" {
		t.Errorf("the corrections are %s", got)
	}
	check.Relative(t, "the last correction", r.bridge[len(r.bridge)-1].Cost, r.costs.Outstanding.Mean, 0)
	parts := r.pareto()
	check.Relative(t, "the parts' costs", parts[0].Cost.Mean+parts[1].Cost.Mean, r.costs.Outstanding.Mean, 1e-9)
	if added := parts[0].Reserve + parts[1].Reserve; parts[0].Name != "Pump" || added < r.costs.Reserve*0.99 {
		t.Errorf("%s leads, and the parts' reserves add up to %g against %g", parts[0].Name, added, r.costs.Reserve)
	}
}

func small() claimsim.Design {
	d := claimsim.Base()
	d.PerMonth, d.Wait, d.Delay, d.CostSpread, d.Parts[0].Life = 400, 2, 30, 0.5, claimsim.Weibull(1.5, 0.3)
	return d
}

func TestRollForwardOpensWithTheForecastOfItsDay(t *testing.T) {
	s, _ := studyOf(t, small())
	s.Reading.AsOf = "2025-03-31"
	then := forecastOf(t, s)
	s.Reading.AsOf, s.Settings.Forecast.Since = "2025-06-30", "2025-03-31"
	now := forecastOf(t, s)
	check.Relative(t, "opening", now.roll.Opening, then.costs.Outstanding.Mean, 1e-9)
	check.Relative(t, "new units", now.roll.NewUnits, 1200, 0)
	check.Relative(t, "reported", now.roll.Reported, now.claims.spent(now.claims.cause.Claims)-then.claims.spent(then.claims.cause.Claims),
		1e-9)
	s.Settings.Forecast.OpeningBalance = new(1e6)
	lines := forecastOf(t, s).rollLines()
	check.Relative(t, "lines", 1e6+lines.added.Value+lines.reported.Value+lines.change.Value, now.costs.Outstanding.Mean, 1e-12)

	for since, words := range map[string]string{"2025-06-30": "before the end", "2020-01-01": "too early", "31/03/2025": "2025-03-31"} {
		s.Settings.Forecast.Since = since
		_, err := compute(t.Context(), engine.New(), s)
		check.Error(t, err, "Roll forward from", words)
	}
}

func TestRollForwardOfAChartLeavesItsForecastAlone(t *testing.T) {
	s := pagetest.Shipments(t, func(_, _ int) int { return 10 })
	s.Settings.Forecast.Since = "2025-01-31"
	_, err := compute(t.Context(), engine.New(), s)
	check.Error(t, err, "needs returns with dates")

	s = nevadaStudy(t)
	s.Settings.Forecast.Warranty = new(24.0)
	plain := forecastOf(t, s)
	s.Settings.Forecast.Since = "2025-01-31"
	roll, chart := forecastOf(t, s).roll, plain.shipments
	check.Relative(t, "closing", roll.Closing, plain.costs.Outstanding.Mean, 0)
	periods := plain.residuals.Periods
	check.Relative(t, "reported", roll.Reported, numeric.Sum(periods[len(periods)-6:], func(p policy.Tally) float64 { return p.Actual }), 0)
	if math.Abs(roll.Change()) > 0.25*roll.Closing || roll.NewUnits < float64(4*chart.Lots[0].Units) {
		t.Errorf("the roll-forward is %+v", roll)
	}
}

func TestBacktestKnowsOnlyWhatHadBeenReported(t *testing.T) {
	s, lists := studyOf(t, small())
	s.Reading.AsOf, s.Settings.Forecast.Backtest = "2025-06-30", new(3)
	whole := forecastOf(t, s).backtest
	actual := numeric.Total(whole.actual)
	check.Absolute(t, "claims reported", whole.forecast.Total.Mean, actual, whole.forecast.Total.Upper-whole.forecast.Total.Lower)

	// Without the claims that were reported in the hidden months, whenever they were repaired, the forecast is the same.
	kept := ""
	for row := range strings.Lines(lists.Claims) {
		if cells := strings.Split(row, ","); cells[3] < "2025-04" || kept == "" {
			kept += row
		}
	}
	cut := pagetest.Lists(t, kept, lists.Sales)
	cut.Reading, cut.Settings = s.Reading, s.Settings
	check.Relative(t, "forecast", forecastOf(t, cut).backtest.forecast.Total.Mean, whole.forecast.Total.Mean, 1e-12)
	check.Relative(t, "actual", actual, float64(strings.Count(lists.Claims, "\n")-strings.Count(kept, "\n")), 0)
}

func TestLotsOfAChart(t *testing.T) {
	// From the sixth lot on, 3% of the survivors fail in each period in place of 1%.
	chance := func(lot int) float64 { return 0.01 + 0.02*float64(min(lot/6, 1)) }
	s := pagetest.Shipments(t, func(lot, age int) int {
		return int(math.Round(1000 * chance(lot) * math.Pow(1-chance(lot), float64(age-1))))
	})
	s.Settings.Forecast.Warranty, s.Settings.Warranty.ClaimCost = new(12.0), new(10.0)
	r, want := forecastOf(t, s), 0.0
	for lot := 1; lot <= 10; lot++ {
		want -= 1000 * math.Log1p(-chance(lot)) * float64(1+lot)
	}
	check.Relative(t, "outstanding", r.forecast.Outstanding.Mean, want, 0.08)
	groups := r.lotGroups()
	check.Relative(t, "ratio", groups[1].Ratio, 3, 0.08)
	check.Relative(t, "excess", r.claimCost.Times(groups[1].excess).Value, 10*5000*12*0.02, 0.12)
	s.Settings.Claims.Lots = "alike"
	if alike := forecastOf(t, s); alike.claims != nil || alike.forecast.Outstanding.Mean > 0.7*want {
		t.Errorf("with lots alike, %g are outstanding", alike.forecast.Outstanding.Mean)
	}
}

func TestSeasonAndMinimalRepairsAreFollowed(t *testing.T) {
	d := claimsim.Base()
	d.Minimal, d.Season, d.PerMonth, d.Parts[0].Life = true, 0.5, 600, claimsim.Weibull(2, 3)
	s, lists := studyOf(t, d)
	s.Settings.Claims.Season, s.Settings.Model.Dist = true, "weibull"
	r := forecastOf(t, s.WithoutRanges())
	check.Relative(t, "outstanding", r.costs.Outstanding.Mean, lists.Outstanding.Cost, 0.05)
	levels := r.claims.record().Season.Levels
	check.Relative(t, "July against January", levels[6]/levels[0], 3, 0.2)
	check.Contains(t, strings.Join(r.View().Notes, " "), "counted as minimal repairs")
}

func TestClaimsWarnOfWhatTheListsLack(t *testing.T) {
	d := small()
	d.Limit = 30_000
	s, lists := studyOf(t, d)
	s.Settings.Claims.DistanceLimit = new(18_641.0)
	check.Contains(t, pagetest.Warnings(forecastOf(t, s).View()), "Is the limit in miles")
	s = pagetest.Lists(t, strings.Replace(lists.Claims, "Reported date", "Other", 1), lists.Sales)
	s.Reading.Roles = append(make([]importers.Role, 3), importers.RoleIgnore)
	check.Contains(t, pagetest.Warnings(forecastOf(t, s).View()), "If they are reported late")
}

func TestAnExtractOfRecentClaimsIsAllowedFor(t *testing.T) {
	d := small()
	d.PerMonth = 3000
	_, lists := studyOf(t, d)
	for _, column := range []int{2, 3} { // It may go by the date of repair, or by that of the report.
		extract := ""
		for row := range strings.Lines(lists.Claims) {
			if strings.Split(row, ",")[column] >= "2024-10" {
				extract += row
			}
		}
		r := forecastOf(t, pagetest.Lists(t, extract, lists.Sales).WithoutRanges())
		check.Relative(t, "outstanding", r.costs.Outstanding.Mean, lists.Outstanding.Cost, 0.08)
		check.Contains(t, pagetest.Warnings(r.View()), "an extract that starts then")
	}
}

func TestPartsShowWearOutAfterEarlyFailuresTogether(t *testing.T) {
	d := claimsim.Base()
	d.Parts = claimsim.Catalogue(20, 0.5, func(shape, hazard float64) dist.Life {
		const lambda = 0.07
		return dist.ModifiedWeibull{A: hazard / math.Pow(36, shape/3) / math.Exp(36*lambda), B: shape / 3, Lambda: lambda}
	})
	s, lists := studyOf(t, d)
	r := forecastOf(t, s)
	check.Relative(t, "outstanding", r.costs.Outstanding.Mean, lists.Outstanding.Cost, 0.15)
	check.Contains(t, pagetest.Warnings(r.View()), "wear-out has begun")
	s.Settings.Model.Dist = "weibull"
	if straight := forecastOf(t, s).costs.Reserve; straight > 0.7*lists.Outstanding.Cost || r.costs.Reserve < lists.Outstanding.Cost {
		t.Errorf("%g came, against reserves of %g and, with Weibull parts, %g", lists.Outstanding.Cost, r.costs.Reserve, straight)
	}
}

func TestGoodwillPricesTheClaimsIfNoCoveredOneHasACost(t *testing.T) {
	s := pagetest.Lists(t, "Serial,Repair date,Cost\nA1,2024-09-01,300\nA2,2024-10-01,\nA3,2025-03-01,\nA4,2025-05-01,\n",
		"Serial,Sale date\nA1,2023-01-05\nA2,2024-06-01\nA3,2024-07-01\nA4,2024-09-01\nA5,2025-01-01\nA6,2025-02-01\n")
	s.Settings.Forecast.Warranty = new(12.0)
	r := forecastOf(t, s.WithoutRanges())
	check.Relative(t, "the cost of a claim", r.costs.Outstanding.Mean/r.forecast.Outstanding.Mean, 300, 1e-9)
}
