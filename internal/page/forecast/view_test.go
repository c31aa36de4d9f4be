package forecast

import (
	"testing"

	"relkit/internal/base/check"
	"relkit/internal/engine"
	"relkit/internal/page/pagetest"
	"relkit/internal/study"
)

func TestForecastShowsItsChecks(t *testing.T) {
	s, e := pagetest.Example(t, "nevada"), engine.New()
	s.Settings.Uncertainty.Resamples = new(200)
	v := pagetest.View(t, e, s, Page)
	check.Contains(t, v.Headline, "returns in the next 12 months", "20,668 units now under warranty")
	check.Contains(t, pagetest.Warnings(v), "The data reach 18 months")
	v = pagetest.View(t, e, v.Actions[0].Apply(s), Page)
	pagetest.CheckWellFormed(t, v)
	if len(v.Charts) != 3 || v.Charts[1].Heat == nil || v.Charts[2].Name != "Back-test" || v.Charts[0].X.Categories[18] != "Aug 2025" {
		t.Errorf("the charts are %+v", v.Charts)
	}
	if quick := pagetest.View(t, e, s.WithoutRanges(), Page); quick.Figures[0].Range != "" || v.Figures[0].Range == "" {
		t.Errorf("the range is %q without draws, and %q with them", quick.Figures[0].Range, v.Figures[0].Range)
	}
}

func TestTroubledChartsAreWarnedOf(t *testing.T) {
	where := func(holds bool, then, otherwise int) int {
		if holds {
			return then
		}
		return otherwise
	}
	alike := pagetest.Shipments(t, func(lot, _ int) int { return where(lot == 4, 12, 4) })
	alike.Settings.Claims.Lots = "alike"
	check.Contains(t, pagetest.Warnings(pagetest.View(t, engine.New(), alike, Page)), "Unusually many returns in 1 lot")
	for warning, returns := range map[string]func(lot, age int) int{
		"those of Period 4 fail at 3 times":   func(lot, _ int) int { return where(lot == 4, 12, 4) },
		"The back-test missed":                func(lot, age int) int { return where(lot+age > 9, 9, 3) },
		"replacements failing again":          func(_, age int) int { return 50 - 2*age },
		"Failures all but stop after 4, and ": func(_, age int) int { return where(age > 4, 0, 5) },
	} {
		s := pagetest.Shipments(t, returns)
		s.Settings.Forecast.Backtest = new(2)
		check.Contains(t, pagetest.Warnings(pagetest.View(t, engine.New(), s, Page)), warning)
	}
}

func TestASoundChartIsNotWarnedOf(t *testing.T) {
	s := pagetest.Shipments(t, func(_, _ int) int { return 3 })
	s.Settings.Model.Dist = ""
	s.Settings.Forecast, s.Settings.Warranty.ClaimCost = study.ForecastSettings{Warranty: new(10.0), Backtest: new(2)}, new(50.0)
	if v := pagetest.View(t, engine.New(), s, Page); len(v.Warnings) > 0 {
		t.Error(pagetest.Warnings(v))
	}
}
