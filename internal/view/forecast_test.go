package view

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"relkit/internal/base/check"
	"relkit/internal/study"
)

func pastedStudy(t *testing.T, csv string) study.Study {
	s, err := study.Decode(t.Context(), "pasted.csv", []byte(csv), nil)
	check.NoError(t, err)
	s.Settings.Uncertainty.Resamples = new(200)
	return s
}

// chartStudy has ten lots of 1,000, and the returns that a function gives each cell.
func chartStudy(t *testing.T, returns func(lot, age int) int) study.Study {
	csv := "Lot,Shipped,2,3,4,5,6,7,8,9,10,11\n"
	for lot := 1; lot <= 10; lot++ {
		csv += fmt.Sprint(lot, ",1000", strings.Repeat(",", lot-1))
		for age := 1; lot+age <= 11; age++ {
			csv += fmt.Sprint(",", returns(lot, age))
		}
		csv += "\n"
	}
	s := pastedStudy(t, csv)
	s.Settings.Model.Dist = "weibull"
	return s
}

func warningsOf(v *View) string { return strings.Join(v.Warnings, "\n") }

func TestForecastShowsItsChecks(t *testing.T) {
	s, e := exampleStudy(t, "nevada"), study.NewEngine()
	s.Settings.Uncertainty.Resamples = new(200)
	v := built(t, e, s, study.ForecastAnalysis)
	check.Contains(t, v.Headline, "returns in the next 12 months", "20,668 units now under warranty")
	check.Contains(t, warningsOf(v), "Beyond 18 months")
	v = built(t, e, v.Actions[0].Apply(s), study.ForecastAnalysis)
	checkWellFormed(t, v)
	if len(v.Charts) != 3 || v.Charts[1].Heat == nil || v.Charts[2].Name != "Back-test" || v.Charts[0].X.Categories[18] != "Aug 2025" {
		t.Errorf("the charts are %+v", v.Charts)
	}
	if quick := built(t, e, s.WithoutRanges(), study.ForecastAnalysis); quick.Figures[0].Range != "" || v.Figures[0].Range == "" {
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
	for warning, returns := range map[string]func(lot, age int) int{
		"Unusually many returns in 1 lot":     func(lot, _ int) int { return where(lot == 4, 12, 4) },
		"The back-test missed":                func(lot, age int) int { return where(lot+age > 9, 9, 3) },
		"replacements failing again":          func(_, age int) int { return 50 - 2*age },
		"Failures all but stop after 4, and ": func(_, age int) int { return where(age > 4, 0, 5) },
	} {
		s := chartStudy(t, returns)
		s.Settings.Forecast.Backtest = new(2)
		check.Contains(t, warningsOf(built(t, study.NewEngine(), s, study.ForecastAnalysis)), warning)
	}
}

func TestASoundChartIsNotWarnedOf(t *testing.T) {
	s := chartStudy(t, func(_, _ int) int { return 3 })
	s.Settings.Model.Dist = ""
	s.Settings.Forecast, s.Settings.Warranty.ClaimCost = study.ForecastSettings{Warranty: new(10.0), Backtest: new(2)}, new(50.0)
	if v := built(t, study.NewEngine(), s, study.ForecastAnalysis); len(v.Warnings) > 0 {
		t.Error(warningsOf(v))
	}
}

func TestEveryDecisionWarnsOfATrend(t *testing.T) {
	for word, power := range map[string]float64{"ageing": 0.5, "improving": 2} {
		csv := "Asset,Hours,Event\n"
		for asset := range 5 {
			for k := range 9 {
				csv += fmt.Sprintf("A%d,%.0f,failure\n", asset, 1000*math.Pow(float64(k)+0.3+0.1*float64(asset), power))
			}
			csv += fmt.Sprintf("A%d,%.0f,end\n", asset, 1000*math.Pow(9, power))
		}
		s, e := pastedStudy(t, csv), study.NewEngine()
		for _, a := range append([]study.Analysis{study.ForecastAnalysis}, decisions...) {
			check.Contains(t, warningsOf(built(t, e, s, a)), "The fleet is "+word, "minimal")
		}
		history := built(t, e, s, study.HistoryAnalysis)
		checkWellFormed(t, history)
		check.Contains(t, history.Headline, word)
		s = built(t, e, s, study.WarrantyAnalysis).Actions[0].Apply(s)
		check.Contains(t, strings.Join(built(t, e, s, study.WarrantyAnalysis).Notes, "\n"), "follows the power-law process")
	}
}
