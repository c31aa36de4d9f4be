package plan

import (
	"slices"

	"relkit/analysis/simulate"
	"relkit/internal/page"
	"relkit/internal/study"
)

const (
	mostSchemes = 24
	presetUnits = 30
	// largestOwnTest is the size up to which the data's own scheme is simulated unasked.
	largestOwnTest = 200
)

// test is one scheme, and what came of simulating it.
type test struct {
	Scheme simulate.Scheme
	// Own marks the scheme of the study's data.
	Own    bool
	Result *simulate.Result
	// Sizing is nil unless a precision is wanted.
	Sizing *simulate.Sizing
}

// ownScheme returns the scheme of data that come from a progressive test.
func (r *Result) ownScheme() simulate.Scheme {
	if p := r.Population; p != nil && p.HasLives() && p.Sample.Suspensions() > 0 && p.Sample.Units() <= largestOwnTest {
		if removed, ok := p.Sample.Scheme(); ok {
			return removed
		}
	}
	return nil
}

// readSchemes takes the schemes typed, or else the data's own and the presets.
func (r *Result) readSchemes(s study.Settings) error {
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
	units = int(r.Inputs.NumberOr(TestUnits, float64(units)))
	failures := min(max((units+1)/2, len(r.Family.Parameters)), units)
	if own != nil {
		failures = own.Failures()
	}
	failures = int(r.Inputs.NumberOr(TestFailures, float64(failures)))
	if len(s.Plan.Schemes) == 0 {
		return r.addPresets(own, units, failures)
	}
	return r.addTyped(s, units, failures)
}

func (r *Result) addTyped(s study.Settings, units, failures int) error {
	if n := len(s.Plan.Schemes); n > mostSchemes {
		return Schemes.Errorf("lists %d tests, and at most %d can be compared", n, mostSchemes)
	}
	for _, text := range s.Plan.Schemes {
		scheme, err := simulate.ParseScheme(text, units, failures)
		if err == nil && s.Plan.Units != nil && simulate.IsList(text) {
			err = scheme.CheckUnits(units)
		}
		if err == nil {
			err = r.estimator().Check(r.Family, scheme)
		}
		if err != nil {
			return Schemes.Errorf("%q cannot be run: %v", text, err)
		}
		r.tests = append(r.tests, test{Scheme: scheme})
	}
	return nil
}

func (r *Result) addPresets(own simulate.Scheme, units, failures int) error {
	if own != nil && r.estimator().Check(r.Family, own) == nil {
		r.tests = []test{{Scheme: own, Own: true}}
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
			return field.Errorf("cannot be %d: %v", n, err)
		}
		if !slices.ContainsFunc(r.tests, func(t test) bool { return slices.Equal(t.Scheme, scheme) }) {
			r.tests = append(r.tests, test{Scheme: scheme})
		}
	}
	return nil
}

// whyNotSized asks whether TestUnits or TestFailures sizes, or checks, any of the schemes.
func whyNotSized(field *study.Field) func(page.Run) string {
	const units, failures = 100, 10
	sizes := func(text string) bool {
		scheme, _ := simulate.ParseScheme(text, units, failures)
		other, _ := simulate.ParseScheme(text, units, failures+1)
		if field == TestUnits {
			other, _ = simulate.ParseScheme(text, units+1, failures)
		}
		return !slices.Equal(scheme, other) || field == TestUnits && simulate.IsList(text)
	}
	return func(r page.Run) string {
		schemes := r.Settings.Plan.Schemes
		return page.Unless(len(schemes) == 0 || slices.ContainsFunc(schemes, sizes), "each scheme states its own size")
	}
}
