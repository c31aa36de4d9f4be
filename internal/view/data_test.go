package view

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"relkit/internal/base/check"
	"relkit/internal/study"
)

func TestEveryPageSpeaksOfTheEndOfTheRecord(t *testing.T) {
	unset, e := chartStudy(t, func(lot, age int) int {
		switch {
		case age <= 4:
			return 6
		case lot == 2 && age == 6:
			return 1 // a goodwill claim
		}
		return 0
	}).WithoutRanges(), study.NewEngine()
	byWarranty := unset
	byWarranty.Settings.Forecast.Warranty = new(4.0)
	for _, a := range []study.Analysis{study.InspectAnalysis, study.FitAnalysis, study.SurvivalAnalysis, study.RenewalAnalysis,
		study.WarrantyAnalysis, study.ReplaceAnalysis, study.SparesAnalysis, study.ForecastAnalysis} {
		warned := built(t, e, unset, a)
		check.Contains(t, warningsOf(warned), "--recorded-until 4")
		remedy := slices.IndexFunc(warned.Actions, func(action Action) bool { return action.Label == "Record ends at 4" })
		if remedy < 0 {
			t.Fatalf("%s offers no remedy", a)
		}
		set, implied := built(t, e, warned.Actions[remedy].Apply(unset), a), built(t, e, byWarranty, a)
		check.Contains(t, strings.Join(set.Notes, "\n"), "recorded only until age 4", "1 later failure")
		check.Contains(t, strings.Join(implied.Notes, "\n"), "recorded only until age 4", "the forecast's warranty")
		if strings.Contains(warningsOf(set)+warningsOf(implied), "--recorded-until") || a != study.ForecastAnalysis && set.Headline != implied.Headline {
			t.Errorf("%s says %q with the option, and %q with the warranty: %s", a, set.Headline, implied.Headline, warningsOf(set))
		}
	}
}

func TestLateEntryIsWarnedOfWithoutAModel(t *testing.T) {
	csv := "Entry age,Hours,Status\n"
	for i := range 30 {
		csv += fmt.Sprintf("%d,%d,F\n", 500+i, 600+40*i)
	}
	s, e := pastedStudy(t, csv).WithoutRanges(), study.NewEngine()
	for _, a := range []study.Analysis{study.SurvivalAnalysis, study.RenewalAnalysis, study.WarrantyAnalysis, study.ReplaceAnalysis, study.SparesAnalysis} {
		s.Settings.Model.Dist = study.KaplanMeier
		check.Contains(t, warningsOf(built(t, e, s, a)), "No unit was observed before 500")
		s.Settings.Model.Dist = "weibull"
		if warnings := warningsOf(built(t, e, s, a)); a != study.SurvivalAnalysis && strings.Contains(warnings, "No unit was observed") {
			t.Errorf("%s warns under a fitted model: %s", a, warnings)
		}
	}
}
