package engine

import (
	"context"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
)

// InLongRun returns the model with the draws for figures that rest on the mean life.
func (m ModelWithDraws) InLongRun() ModelWithDraws { return m.withDraws(m.Draws.InLongRun()) }

// WithoutDraws returns the model with no ranges.
func (m ModelWithDraws) WithoutDraws(ctx context.Context, e *Engine) (ModelWithDraws, error) {
	m.Uncertainty.Draws = 0
	err := e.Redraw(ctx, &m, m.Model)
	return m, err
}

// Lasting returns the model in another family, if relkit chose one that has no mean life and the data allow one that has.
func (e *Engine) Lasting(ctx context.Context, m ModelWithDraws) (ModelWithDraws, error) {
	if !m.Recommended || m.among.lasting || !math.IsInf(dist.Mean(m.Life), 1) {
		return m, nil
	}
	other := *m.Model
	other.among.lasting = true
	model, err := other.under(ctx, m.Inputs.Settings)
	if err == nil {
		err = e.Redraw(ctx, &m, model)
	}
	return m, err
}

// InSteadyState is InLongRun, less those of a pool's draws that never reach one. They would
// need no spares at all.
func (m ModelWithDraws) InSteadyState(ctx context.Context) (ModelWithDraws, error) {
	if m.Pool == nil {
		return m, nil
	}
	draws, err := Remember(ctx, m.Memo, m.Draws, func() (*fit.Draws, error) {
		settling := *m.Draws.InLongRun()
		settling.Lives = slices.DeleteFunc(slices.Clone(settling.Lives), func(l dist.Life) bool { return math.IsInf(dist.RoughMean(l), 1) })
		return &settling, nil
	})
	if err != nil {
		return m, err
	}
	return m.withDraws(draws), nil
}

func (m ModelWithDraws) withDraws(draws *fit.Draws) ModelWithDraws {
	m.Draws, m.FailedDraws = draws, draws.Failed
	return m
}

// InOneFamily returns a pooled model as it would be if the user had named its family.
func (e *Engine) InOneFamily(ctx context.Context, m ModelWithDraws) (ModelWithDraws, error) {
	named, err := Remember(ctx, m.Memo, m.Model, func() (*Model, error) {
		named := *m.Model
		named.Source = fitted{m.Fit, m.Population}
		named.Description = named.Source.Describe()
		return &named, nil
	})
	if err == nil {
		err = e.Redraw(ctx, &m, named)
	}
	return m, err
}

// A what-if needs no more draws than this.
const wearOutDraws = 500

// WearingOut returns the model with the draws of fit.WearOutDraws.
func (e *Engine) WearingOut(ctx context.Context, m ModelWithDraws) (ModelWithDraws, error) {
	count, seed := min(m.Uncertainty.Draws, wearOutDraws), m.Uncertainty.Seed
	draws, err := Remember(ctx, m.Memo, Key(m.Population, Key(count, seed)), func() (*fit.Draws, error) {
		draws, err := fit.WearOutDraws(ctx, m.Population.Sample, fit.DrawOptions{Count: count, Seed: seed})
		if err != nil {
			return nil, err
		}
		return m.Population.widened(ctx, draws, seed)
	})
	if err != nil {
		return m, err
	}
	m.alone = nil
	return m.withDraws(draws), nil
}
