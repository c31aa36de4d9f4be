package simulate

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
)

// MostUnits is the size of the largest test that can be simulated.
const MostUnits = 10_000

// Scheme is a progressive type-II censoring scheme: the number of running units
// withdrawn at each failure. The test ends at the last failure.
type Scheme []int

// Pattern is a rule for when units are withdrawn.
type Pattern int

// The patterns.
const (
	// Complete runs every unit to failure.
	Complete Pattern = iota
	// TypeII withdraws all survivors at the last failure.
	TypeII
	// Early shares the withdrawals among the first three failures.
	Early
	// Even spreads them over all failures.
	Even
	// Late shares them among the last three.
	Late
)

var patternNames = []string{Complete: "complete", TypeII: "type-II", Early: "early", Even: "even", Late: "late"}

// String returns the name that ParseScheme reads.
func (p Pattern) String() string {
	if p < Complete || p > Late {
		return "pattern " + strconv.Itoa(int(p))
	}
	return patternNames[p]
}

// NewScheme returns the scheme that puts units on test, and withdraws by a
// pattern those that are not among the failures.
func NewScheme(p Pattern, units, failures int) (Scheme, error) {
	switch {
	case p < Complete || p > Late:
		return nil, fmt.Errorf("there is no %v", p)
	case units < 1 || units > MostUnits:
		return nil, fmt.Errorf("a test needs from 1 to %d units, not %d", MostUnits, units)
	case failures < 1:
		return nil, errNoFailure
	case failures > units:
		return nil, fmt.Errorf("%d units cannot give %d failures, as %d − %d = %d would be withdrawn: test more units, or wait for fewer failures",
			units, failures, units, failures, units-failures)
	case p == Complete && failures != units:
		return nil, fmt.Errorf("a complete test withdraws nothing, but %d units − %d failures = %d left running: use type-II, early, even or late",
			units, failures, units-failures)
	}
	s := make(Scheme, failures)
	stages := s
	switch p {
	case TypeII:
		stages = s[:1]
	case Early, Late:
		stages = s[:min(3, failures)]
	}
	withdrawn, n := units-failures, len(stages)
	for i := range stages {
		if p == Even {
			stages[i] = ((i+1)*withdrawn+n-1)/n - (i*withdrawn+n-1)/n
		} else {
			stages[i] = (withdrawn + n - 1 - i) / n
		}
	}
	if p == TypeII || p == Late {
		slices.Reverse(s)
	}
	return s, nil
}

var errNoFailure = errors.New("a test needs at least one failure")

// Failures returns the number of units that the test destroys.
func (s Scheme) Failures() int { return len(s) }

// Units returns the number of units put on test.
func (s Scheme) Units() int { return len(s) + numeric.Total(s) }

// Validate returns why the scheme cannot be run, or nil.
func (s Scheme) Validate() error {
	switch {
	case len(s) == 0:
		return errNoFailure
	case slices.Min(s) < 0:
		return fmt.Errorf("%d units cannot be withdrawn: use 0 or more", slices.Min(s))
	case slices.Max(s) > MostUnits || s.Units() > MostUnits:
		return errTooLarge
	}
	return nil
}

var errTooLarge = fmt.Errorf("its failures and withdrawals add up to more than the %d units that can be simulated", MostUnits)

// CheckUnits returns an error with the arithmetic, unless the scheme accounts
// for exactly that many units.
func (s Scheme) CheckUnits(units int) error {
	total := s.Units()
	if total == units {
		return nil
	}
	remedy := fmt.Sprintf("withdraw %d more", units-total)
	if total > units {
		remedy = fmt.Sprintf("take %d off the failures or the withdrawals", total-units)
	}
	return fmt.Errorf("%d failures + %d withdrawn = %d units, not the %d on test: %s", len(s), total-len(s), total, units, remedy)
}

// Pattern returns the first pattern that gives the scheme, if any does.
func (s Scheme) Pattern() (Pattern, bool) {
	for p := range Late + 1 {
		if made, err := NewScheme(p, s.Units(), len(s)); err == nil && slices.Equal(made, s) {
			return p, true
		}
	}
	return 0, false
}

// String writes the withdrawals as ParseScheme reads them, such as "3,3,2,0x5".
func (s Scheme) String() string {
	var parts []string
	for i := 0; i < len(s); {
		n := 1
		for i+n < len(s) && s[i+n] == s[i] {
			n++
		}
		if part := strconv.Itoa(s[i]); n > 3 {
			parts = append(parts, part+"x"+strconv.Itoa(n))
		} else {
			parts = append(parts, slices.Repeat([]string{part}, n)...)
		}
		i += n
	}
	return strings.Join(parts, ",")
}

// resized returns a test of another size, which destroys the same share of its
// units and withdraws the others at the same stages.
func (s Scheme) resized(units int) Scheme {
	failures := max(int(math.Round(float64(units*len(s))/float64(s.Units()))), 1)
	if p, ok := s.Pattern(); ok {
		if made, err := NewScheme(p, units, failures); err == nil {
			return made
		}
	}
	made := make(Scheme, failures)
	ratio := float64(units-failures) / float64(s.Units()-len(s))
	before, placed := 0, 0
	for i, withdrawn := range s {
		before += withdrawn
		due := int(math.Round(ratio * float64(before)))
		made[i*(failures-1)/max(len(s)-1, 1)] += due - placed
		placed = due
	}
	return made
}

// ErrNeverEnds reports a test that waits for a failure which never comes.
var ErrNeverEnds = errors.New("the test never reached its last failure, since some units never fail")

// Sample simulates one test. Between failures, the cumulative hazard grows by an
// exponential amount divided by the number of units running.
func (s Scheme) Sample(l dist.Life, source *rand.Rand) (*life.Sample, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	ages := make([]float64, len(s))
	running, hazard := s.Units(), 0.0
	for i, withdrawn := range s {
		hazard += source.ExpFloat64() / float64(running)
		ages[i] = l.InverseHazard(hazard)
		if math.IsInf(ages[i], 1) {
			return nil, ErrNeverEnds
		}
		running -= 1 + withdrawn
	}
	return life.NewProgressive(ages, s)
}
