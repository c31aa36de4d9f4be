package fit

import (
	"context"
	"fmt"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
)

// Subset is one failure mode, with the others as suspensions, or one group.
type Subset struct {
	Name   string
	Sample *life.Sample
	// Model is nil if there is no estimate, and Err then says why.
	Model *Model
	Err   error
}

// Each returns the subsets with a fit of each.
func Each(ctx context.Context, subsets []Subset, family *dist.Family, options Options) ([]Subset, error) {
	subsets = slices.Clone(subsets)
	return subsets, parallel.Each(ctx, len(subsets), nil, func(i int) error {
		subsets[i].Model, subsets[i].Err = Fit(ctx, subsets[i].Sample, family, options)
		return nil
	})
}

// Modes are failure modes that compete, each with a Model.
type Modes []Subset

// NewModes gives each mode a Weibull, or an exponential where its failures cannot
// fix a shape.
func NewModes(ctx context.Context, subsets []Subset, options Options) (Modes, error) {
	modes, err := Each(ctx, subsets, dist.WeibullFamily, options)
	if err != nil {
		return nil, err
	}
	for i := range modes {
		mode := &modes[i]
		if mode.Model == nil {
			mode.Model, mode.Err = Fit(ctx, mode.Sample, dist.ExponentialFamily, Options{})
		}
		if mode.Err != nil {
			return nil, fmt.Errorf("failure mode %q: %w", mode.Name, mode.Err)
		}
	}
	return modes, nil
}

// Life returns that of a unit exposed to all the modes.
func (m Modes) Life() dist.CompetingRisks {
	return numeric.Map(m, func(mode Subset) dist.Continuous { return mode.Model.Life })
}

// Draws pairs independent draws, since the likelihood is a product over modes.
func (m Modes) Draws(ctx context.Context, options DrawOptions) (Draws, error) {
	combined := make([]dist.CompetingRisks, options.Count)
	for _, mode := range m {
		options.Seed += 1 << 54
		draws, err := mode.Model.Draws(ctx, options)
		if err != nil {
			return Draws{}, err
		}
		combined = combined[:min(len(combined), len(draws.Lives))]
		for i := range combined {
			combined[i] = append(combined[i], draws.Lives[i].(dist.Continuous))
		}
	}
	all := Draws{Method: WeightedLikelihood, Failed: options.Count - len(combined)}
	for _, l := range combined {
		all.Lives = append(all.Lives, l)
	}
	return all, nil
}
