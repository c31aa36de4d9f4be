package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/internal/base/prose"
	"relkit/internal/study"
)

// newFamily makes the source for a family that the user named: typed in, fitted or bounded.
func newFamily(ctx context.Context, r request) (Source, error) {
	p := r.population
	family, values, err := r.family()
	if err != nil {
		return nil, err
	}
	if p == nil {
		if err := missingParameters(family, values); err != nil {
			return nil, err
		}
		return typedIn(family, values, nil), nil
	}
	options := r.options
	model, err := fit.Fit(ctx, p.Sample, family, options)
	if errors.Is(err, fit.ErrNoFailures) && !options.Recurrence {
		if bound, failure := fit.ZeroFailureBound(p.Sample, family, options.Fixed, r.confidence); failure == nil {
			return zeroFailures(family, bound, r.confidence), nil
		}
	}
	switch {
	case err != nil:
		return nil, err
	case model.Estimated() == 0:
		return typedIn(family, model.Parameters, model), nil
	}
	return fitted{model: model, population: p}, nil
}

// family also returns the parameters, with NaN for those not fixed.
func (r request) family() (*dist.Family, []float64, error) {
	fixed := r.options.Fixed
	for _, p := range fixed {
		if err := checkSize(p); err != nil {
			return nil, nil, err
		}
	}
	family, err := dist.Lookup(r.name)
	if err != nil {
		return nil, nil, fmt.Errorf("%w, %s", err, prose.Alternatives(namesOfSources()))
	}
	values, err := fit.FixedValues(family, fixed)
	return family, values, err
}

// checkSize refuses a parameter that would overflow, for which a fit would give the wrong reason.
func checkSize(p fit.Fixed) error {
	const most = 1e200
	switch size := math.Abs(p.Value); {
	case size > most:
		return fmt.Errorf("the parameter %s is too large: it must be at most %g, not %g", p.Name, most, p.Value)
	case size > 0 && size < 1/most:
		return fmt.Errorf("the parameter %s is too small: it must be at least %g, not %g", p.Name, 1/most, p.Value)
	}
	return nil
}

func missingParameters(family *dist.Family, values []float64) error {
	var missing []string
	for i, p := range family.Parameters {
		if math.IsNaN(values[i]) {
			missing = append(missing, p.Name)
		}
	}
	if len(missing) == 0 {
		return nil
	}
	return &study.NeedError{Example: "pumps", Need: fmt.Sprintf("without data, the %s model needs every parameter: give %s too, or open a file",
		family.Name, strings.Join(missing, " and "))}
}
