package dist

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"relkit/internal/base/numeric"
)

// Families returns every parametric family, the simplest first.
func Families() []*Family {
	return []*Family{
		ExponentialFamily, WeibullFamily, GammaFamily, LognormalFamily, LoglogisticFamily, InverseWeibullFamily,
		ModifiedWeibullFamily, Weibull3Family, WeibullMixtureFamily, LimitedWeibullFamily,
	}
}

// Lookup returns the family of that name.
func Lookup(name string) (*Family, error) {
	var names []string
	for _, f := range Families() {
		if strings.EqualFold(f.Name, strings.TrimSpace(name)) {
			return f, nil
		}
		names = append(names, f.Name)
	}
	return nil, fmt.Errorf("%q is not a life distribution: use one of %s", name, strings.Join(names, ", "))
}

// Parametric is a member of a Family. Its scores are gradients with respect to
// the parameters, in the family's order, at an age t > 0.
type Parametric interface {
	Continuous
	// LogDensityScore returns ln f(t), and writes its gradient.
	LogDensityScore(t float64, gradient []float64) float64
	// HazardScore returns the cumulative hazard H(t), and writes its gradient.
	HazardScore(t float64, gradient []float64) float64
}

// Family is a set of life distributions indexed by parameters. Treat it as
// read-only.
type Family struct {
	// Name is the family's name on the command line, and Title in prose.
	Name, Title string
	Parameters  []Parameter
	// Member returns the life with the given parameters, unchecked.
	Member func(parameters []float64) Parametric
	// Starts returns parameters from which to search for an estimate.
	Starts func(Sketch) [][]float64
	// Pin, if not nil, sets the parameter of index Level so that the cumulative
	// hazard at an age is h. A search moves h instead of that parameter, which
	// makes it indifferent to the unit of time and to heavy censoring.
	Pin   func(parameters []float64, age, h float64)
	Level int
	// LogScale is set for a family in which ln X = location + scale·Z.
	LogScale *LogScale
}

// Sketch is a first look at the data, from which a search can start.
type Sketch struct {
	// Weibull fits the data roughly.
	Weibull
	// FailureAge returns the age by which a share of the observed failures
	// had occurred.
	FailureAge func(share float64) float64
}

// Parameter describes one parameter of a family.
type Parameter struct {
	Name, Symbol string
	Domain       Domain
	// AgePower is 1 for a parameter that is an age, −1 for a rate, and 0 for
	// any other.
	AgePower int
}

// Domain is the range of a parameter.
type Domain int

// The domains.
const (
	Positive Domain = iota
	Real
	NonNegative
	// Proportion is (0, 1), and Fraction is (0, 1].
	Proportion
	Fraction
)

// Check returns an error that gives the valid range if value is outside it.
func (p Parameter) Check(value float64) error {
	ok, words := value > 0, "above 0"
	switch p.Domain {
	case Real:
		ok, words = math.Abs(value) <= 600, "from -600 to 600"
	case NonNegative:
		ok, words = value >= 0, "0 or more"
	case Proportion:
		ok, words = value > 0 && value < 1, "above 0 and below 1"
	case Fraction:
		ok, words = value > 0 && value <= 1, "above 0 and at most 1"
	}
	if !ok || math.IsInf(value, 0) {
		return fmt.Errorf("the parameter %s must be a number %s, not %g", p.Name, words, value)
	}
	return nil
}

// Index returns the position of the named parameter.
func (f *Family) Index(name string) (int, error) {
	i := slices.IndexFunc(f.Parameters, func(p Parameter) bool { return strings.EqualFold(p.Name, name) })
	if i < 0 {
		return 0, fmt.Errorf("%s has no parameter %q: it has %s", f.Name, name, f.parameterNames())
	}
	return i, nil
}

// New returns the life with the given parameters, or an error if one is out of
// range.
func (f *Family) New(parameters ...float64) (Parametric, error) {
	if len(parameters) != len(f.Parameters) {
		return nil, fmt.Errorf("%s needs a value for each of %s", f.Name, f.parameterNames())
	}
	for i, p := range f.Parameters {
		if err := p.Check(parameters[i]); err != nil {
			return nil, err
		}
	}
	return f.Member(parameters), nil
}

func (f *Family) parameterNames() string {
	return strings.Join(numeric.Map(f.Parameters, func(p Parameter) string { return p.Name }), ", ")
}

func shapeAndScale(shape, scale string) []Parameter {
	return []Parameter{{Name: "shape", Symbol: shape}, {Name: "scale", Symbol: scale, AgePower: 1}}
}

// pinScale returns the Pin of a family whose second parameter multiplies age.
func pinScale(unit func(shape float64) Life) func([]float64, float64, float64) {
	return func(p []float64, age, h float64) { p[1] = age / unit(p[0]).InverseHazard(h) }
}
