package study

import (
	"slices"

	"relkit/analysis/simulate"
)

// The fields of the test planner.
var (
	PlanSchemes = &Field{Flag: "scheme", Label: "Schemes",
		Help: "the units withdrawn at each failure, such as 3,3,2,0x5; or complete, type-II, early, even or late, " +
			"with the units and failures, such as early 30 15; one for each test to compare",
		texts: func(s *Settings) *[]string { return &s.Plan.Schemes }}
	TestUnits = &Field{Flag: "test-units", Label: "Units on test",
		Help:    "units on test, to which a list of withdrawals must add up (default for the presets: 30)",
		valid:   whole(1, simulate.MostUnits),
		integer: func(s *Settings) **int { return &s.Plan.Units }}
	TestFailures = &Field{Flag: "test-failures", Label: "Failures to wait for",
		Help:    "failures at which the presets end (default: half the units)",
		valid:   whole(1, simulate.MostUnits),
		integer: func(s *Settings) **int { return &s.Plan.Failures }}
	PlanAt = &Field{Flag: "at", Label: "Warranty period", Quantity: Age,
		Help:  "times at which M and V are estimated; the summary is for the first",
		valid: positive(),
		list:  func(s *Settings) *[]float64 { return &s.Plan.At }}
	Precision = &Field{Flag: "precision", Label: "Precision wanted", Quantity: Share,
		Help:   "relative error of M to stay within, such as 0.2, to find the smallest test that does",
		valid:  valid{0.001, 10, false, "from 0.001 to 10 (that is, 0.1% to 1,000%)"},
		number: func(s *Settings) **float64 { return &s.Plan.Precision }}
	PlanMethod = &Field{Flag: "method", Label: "Estimator", Advanced: true,
		Help:    "how each simulated test estimates M and V",
		Choices: RenewalMethod.Choices,
		choice:  func(s *Settings) *string { return &s.Plan.Method }}
	PlanTerms = &Field{Flag: "terms", Label: "Terms", Advanced: true, Needs: "the Frees and empirical estimators",
		Help:    "terms of the Frees sum (default: all)",
		valid:   whole(1, 1_000_000),
		integer: func(s *Settings) **int { return &s.Plan.Terms }}
	CompareEstimators = &Field{Flag: "compare-estimators", Label: "Compare estimators",
		Help:   "also try each estimator on a complete test of the first scheme's size",
		toggle: func(s *Settings) *bool { return &s.Plan.CompareEstimators }}
	Runs = &Field{Flag: "runs", Label: "Runs", Advanced: true,
		Help:    "simulated tests of each scheme (default 10000, or fewer for a slow estimate)",
		valid:   whole(2, 1_000_000),
		integer: func(s *Settings) **int { return &s.Plan.Runs }}
)

func planFields() []*Field {
	return []*Field{TestUnits, TestFailures, PlanSchemes, PlanAt, Precision, UnitCost, CompareEstimators, PlanMethod, PlanTerms, Runs, Confidence, Seed}
}

// estimatorOf returns the estimator that a choice of PlanMethod names.
func estimatorOf(method Choice) simulate.Estimator {
	inOrder := []string{automatic, xieRS, asymptotic, KaplanMeier, lifeTable, Empirical, frees, freesLinear, freesSmooth}
	return simulate.Estimator(slices.Index(inOrder, method.Value))
}

func planUsesTerms(s Settings) bool {
	return s.Plan.CompareEstimators || estimatorOf(PlanMethod.Chosen(s)).NeedsComplete()
}
