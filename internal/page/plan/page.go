// Package plan is the page that compares life tests by simulation, and sizes one.
package plan

import (
	"relkit/analysis/simulate"
	"relkit/importers"
	"relkit/internal/page"
	"relkit/internal/page/renewals"
	"relkit/internal/page/warranty"
	"relkit/internal/study"
)

// Page describes it to the faces.
var Page = &page.Page{Name: "plan", Title: "Test plan", Section: page.Studies, Help: "Compare life tests by simulation, and size one",
	Example: "relkit plan --dist weibull --param shape=2 --param scale=1000 --scheme 3,3,2,0x5 --scheme 'type-II 16 8' --at 1000",
	Icon:    "M8.5 3.5H15.5M10 3.5V9.5L4.5 20H19.5L14 9.5V3.5M7.2 15H16.8", Simulates: true,
	Applies: func(s study.Study, _ *importers.Data) bool { return len(s.Settings.Plan.Schemes) > 0 },
	Fields: []*study.Field{TestUnits, TestFailures, Schemes, At, Precision, warranty.UnitCost, CompareEstimators, Method.Field, Terms, Runs,
		study.Confidence, study.Seed},
	OnlyIf: map[*study.Field]func(study.Settings) bool{Terms: func(s study.Settings) bool {
		return s.Plan.CompareEstimators || simulate.EstimatorOf(Method.In(s).Meaning).NeedsComplete()
	}},
	Idle: map[*study.Field]func(page.Run) string{TestUnits: whyNotSized(TestUnits), TestFailures: whyNotSized(TestFailures),
		study.Seed: page.Matters,
		study.Resamples: func(r page.Run) string {
			return page.Unless(r.Settings.RangesOff(), "a plan takes its number of tests from --runs")
		}},
	Compute: page.Computes(compute),
}

// The page's settings.
var (
	Schemes = &study.Field{Flag: "scheme", Label: "Schemes",
		Help: "the units withdrawn at each failure, such as 3,3,2,0x5; or complete, type-II, early, even or late, " +
			"with the units and failures, such as early 30 15; one for each test to compare",
		Lines: func(s *study.Settings) *[]string { return &s.Plan.Schemes }}
	TestUnits = &study.Field{Flag: "test-units", Label: "Units on test", Valid: study.Whole(1, simulate.MostUnits),
		Help:    "units on test, to which a list of withdrawals must add up (default for the presets: 30)",
		Integer: func(s *study.Settings) **int { return &s.Plan.Units }}
	TestFailures = &study.Field{Flag: "test-failures", Label: "Failures to wait for", Valid: study.Whole(1, simulate.MostUnits),
		Help:    "failures at which the presets end (default: half the units)",
		Integer: func(s *study.Settings) **int { return &s.Plan.Failures }}
	At = &study.Field{Flag: "at", Label: "Warranty period", Quantity: study.Age, Valid: study.Positive,
		Help: "times at which M and V are estimated; the summary is for the first",
		List: func(s *study.Settings) *[]float64 { return &s.Plan.At }}
	Precision = &study.Field{Flag: "precision", Label: "Precision wanted", Quantity: study.Share,
		Valid:  study.Valid{Low: 0.001, High: 10, Words: "from 0.001 to 10", InPercent: "0.1% to 1,000%"},
		Help:   "relative error of M to stay within, such as 0.2, to find the smallest test that does",
		Number: func(s *study.Settings) **float64 { return &s.Plan.Precision }}
	Method = study.OneOf(&study.Field{Flag: "method", Label: "Estimator", Advanced: true,
		Help: "how each simulated test estimates M and V",
		Text: func(s *study.Settings) *string { return &s.Plan.Method }},
		renewals.Method.All...)
	Terms = &study.Field{Flag: "terms", Label: "Terms", Advanced: true, Valid: study.Whole(1, 1_000_000),
		Needs:   "the Frees and empirical estimators",
		Help:    "terms of the Frees sum (default: all)",
		Integer: func(s *study.Settings) **int { return &s.Plan.Terms }}
	CompareEstimators = &study.Field{Flag: "compare-estimators", Label: "Compare estimators",
		Help:   "also try each estimator on a complete test of the first scheme's size",
		Switch: func(s *study.Settings) *bool { return &s.Plan.CompareEstimators }}
	Runs = &study.Field{Flag: "runs", Label: "Runs", Advanced: true, Valid: study.Whole(2, 1_000_000),
		Help:    "simulated tests of each scheme (default 10000, or fewer for a slow estimate)",
		Integer: func(s *study.Settings) **int { return &s.Plan.Runs }}
)
