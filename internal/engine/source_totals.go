package engine

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/internal/base/parallel"
	"relkit/internal/study"
	"relkit/internal/view"
)

// constantRate is the exponential of a table of totals.
type constantRate struct {
	fitted
}

// newConstantRate refuses any other estimate, since the ages of totals are made up to suit a constant rate.
func newConstantRate(ctx context.Context, r request) (Source, error) {
	r.name = cmp.Or(r.name, dist.ExponentialFamily.Name)
	if _, isFamily := maker(r.name); !isFamily || r.shapes != nil {
		return nil, r.population.needLives("this life model")
	}
	family, values, err := r.family()
	switch {
	case err != nil:
		return nil, err
	case !slices.ContainsFunc(values, math.IsNaN):
		return typedIn(family, values, nil), nil
	case family != dist.ExponentialFamily:
		return nil, r.population.needLives("the " + view.InProse(family.Title))
	}
	source, err := newFamily(ctx, r)
	if f, estimated := source.(fitted); estimated {
		return constantRate{f}, nil
	}
	return source, err
}

func (c constantRate) Describe() Description {
	d := c.fitted.Describe()
	d.Introduction = "Use the exponential: totals give only a constant failure rate."
	return d
}

// Draws takes the number of failures for a Poisson count, under Jeffreys' prior.
func (c constantRate) Draws(ctx context.Context, o fit.DrawOptions) (fit.Draws, error) {
	failures := float64(c.population.Sample.Failures())
	time, draws := failures*c.model.Parameters[0], fit.Draws{Method: fit.WeightedLikelihood}
	for i := range max(o.Count, 0) {
		expected := distuv.Gamma{Alpha: failures + 0.5, Beta: 1, Src: parallel.Source(o.Seed, i)}.Rand()
		draws.Lives = append(draws.Lives, dist.ExponentialFamily.Member([]float64{time / expected}))
	}
	return draws, ctx.Err()
}

func (c constantRate) Caution(v *view.View, _ study.Uncertainty) {
	warnOfFew(v, c.population)
	v.Warnf("Totals cannot show how the failure rate changes with age, so it is taken to stay level. To find wear-out, list each failure with its date or age.")
}

func (constantRate) ExplainRanges(draws fit.Draws) string {
	return explainDraws(draws, "The number of failures is taken as a Poisson count over the whole running time.")
}
