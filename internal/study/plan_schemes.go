package study

import (
	"slices"
	"strings"

	"relkit/analysis/simulate"
)

const (
	mostSchemes = 24
	presetUnits = 30
	// largestOwnTest is the size up to which the data's own scheme is simulated unasked.
	largestOwnTest = 200
)

// PlannedTest is one scheme, and what came of simulating it.
type PlannedTest struct {
	Scheme simulate.Scheme
	// Own marks the scheme of the study's data.
	Own    bool
	Result *simulate.Result
	// Sizing is nil unless a precision is wanted.
	Sizing *simulate.Sizing
}

// ownScheme returns the scheme of data that come from a progressive test.
func (m *Model) ownScheme() simulate.Scheme {
	if u := m.Selection; u != nil && !u.Recurrent() && u.Sample.Suspensions() > 0 && u.Sample.Units() <= largestOwnTest {
		if removed, ok := u.Sample.Scheme(); ok {
			return removed
		}
	}
	return nil
}

// readSchemes takes the schemes typed, or else the data's own and the presets.
func (r *PlanResult) readSchemes(s Settings) error {
	own, units := r.ownScheme(), presetUnits
	if s.Plan.Units != nil || s.Plan.Failures != nil {
		own = nil
	}
	switch {
	case own != nil:
		units = own.Units()
	case s.Plan.Failures != nil:
		units = min(max(units, 2**s.Plan.Failures), simulate.MostUnits)
	}
	units = int(r.Inputs.number(s, TestUnits, float64(units)))
	failures := min(max((units+1)/2, len(r.Family.Parameters)), units)
	if own != nil {
		failures = own.Failures()
	}
	failures = int(r.Inputs.number(s, TestFailures, float64(failures)))
	switch n := len(s.Plan.Schemes); {
	case n == 0:
		return r.addPresets(own, units, failures)
	case n > mostSchemes:
		return PlanSchemes.errorf("lists %d tests, and at most %d can be compared", n, mostSchemes)
	}
	for _, text := range s.Plan.Schemes {
		scheme, err := simulate.ParseScheme(text, units, failures)
		if err == nil && s.Plan.Units != nil && isBareList(text) {
			err = scheme.CheckUnits(units)
		}
		if err == nil {
			err = r.estimator().Check(r.Family, scheme)
		}
		if err != nil {
			return PlanSchemes.errorf("%q cannot be run: %v", text, err)
		}
		r.Tests = append(r.Tests, PlannedTest{Scheme: scheme})
	}
	return nil
}

func (r *PlanResult) addPresets(own simulate.Scheme, units, failures int) error {
	if own != nil && r.estimator().Check(r.Family, own) == nil {
		r.Tests = []PlannedTest{{Scheme: own, Own: true}}
	}
	for _, p := range []simulate.Pattern{simulate.Complete, simulate.TypeII, simulate.Early, simulate.Even, simulate.Late} {
		field, n := TestFailures, failures
		if p == simulate.Complete || r.estimator().NeedsComplete() {
			field, n = TestUnits, units
		}
		scheme, err := simulate.NewScheme(p, units, n)
		if err == nil {
			err = r.estimator().Check(r.Family, scheme)
		}
		if err != nil {
			return field.errorf("cannot be %d: %v", n, err)
		}
		if !slices.ContainsFunc(r.Tests, func(t PlannedTest) bool { return slices.Equal(t.Scheme, scheme) }) {
			r.Tests = append(r.Tests, PlannedTest{Scheme: scheme})
		}
	}
	return nil
}

// SizedBy reports whether TestUnits or TestFailures sizes, or checks, any of the schemes.
func (s PlanSettings) SizedBy(field *Field) bool {
	const units, failures = 100, 10
	return len(s.Schemes) == 0 || slices.ContainsFunc(s.Schemes, func(text string) bool {
		scheme, _ := simulate.ParseScheme(text, units, failures)
		other, _ := simulate.ParseScheme(text, units, failures+1)
		if field == TestUnits {
			other, _ = simulate.ParseScheme(text, units+1, failures)
		}
		return !slices.Equal(scheme, other) || field == TestUnits && isBareList(text)
	})
}

// isBareList reports a list of withdrawals, which unlike the name of a pattern states no size of its own.
func isBareList(text string) bool { return !strings.ContainsAny(strings.ToLower(text), ":e") }
