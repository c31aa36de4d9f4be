package engine

import (
	"context"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/internal/base/parallel"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

// ModelWithDraws is what a result rests on: a life model, its draws and the inputs used.
// Each caller gets its own, and adds the inputs that it reads.
type ModelWithDraws struct {
	*Model
	Uncertainty study.Uncertainty
	// Draws is never nil, but may hold no lives.
	Draws *fit.Draws
	// FailedDraws counts the draws that could not be made or evaluated.
	FailedDraws int
	Inputs      study.Inputs
	Formats     view.Formats
	EventHistory
	// PowerLaw, if not nil, is what the minimal-repair policies follow.
	PowerLaw *PowerLawFit
	// alone is fit.Pool.Alone, and nil without a pool.
	alone []dist.Life
}

// ModelWithDraws returns the study's life model with its draws.
func (e *Engine) ModelWithDraws(ctx context.Context, s study.Study) (m ModelWithDraws, err error) {
	model, err := e.Model(ctx, s)
	if err != nil {
		return m, err
	}
	return e.withDraws(ctx, model, s.Settings)
}

func (e *Engine) withDraws(ctx context.Context, model *Model, s study.Settings) (m ModelWithDraws, err error) {
	m.Inputs, m.Formats = study.Inputs{Settings: s}, view.FormatsOf(model.Unit, s.Currency)
	m.Uncertainty = m.Inputs.Uncertainty()
	if model.Population != nil {
		m.Formats = view.FormatsOf(model.Unit, CurrencyOf(s, model.Population.data))
		if m.EventHistory, err = model.Population.EventHistory(ctx); err != nil {
			return m, err
		}
	}
	err = e.Redraw(ctx, &m, model)
	return m, err
}

// Redraw rests a result on another model, with as many draws.
func (e *Engine) Redraw(ctx context.Context, m *ModelWithDraws, model *Model) (err error) {
	count, seed := m.Uncertainty.Draws, m.Uncertainty.Seed
	m.Draws, err = Remember(ctx, model.Memo, Key(model, Key(count, seed)), func() (*fit.Draws, error) {
		if count == 0 {
			return &fit.Draws{}, nil
		}
		draws, err := model.Source.Draws(ctx, fit.DrawOptions{Count: count, Seed: seed, Progress: e.Progress})
		if err != nil {
			return nil, err
		}
		if draws.LongRun != nil {
			model.shuffle(draws.LongRun.Lives, seed)
		}
		model.shuffle(draws.Lives, seed)
		return model.Population.widened(ctx, draws, seed)
	})
	if err != nil {
		return err
	}
	m.Model, m.FailedDraws, m.alone = model, m.Draws.Failed, nil
	if model.Pool != nil {
		m.alone, err = Remember(ctx, model.Memo, Key(model, Key(count, seed)), func() ([]dist.Life, error) {
			alone, err := model.Pool.Alone(ctx, fit.DrawOptions{Count: count, Seed: seed})
			if err != nil {
				return nil, err
			}
			model.shuffle(alone, seed)
			return model.Population.bent(ctx, alone, seed)
		})
	}
	return err
}

// shuffle comes before the draws are bent, so that the parts of one list of claims still share each scenario.
func (m *Model) shuffle(lives []dist.Life, seed uint64) {
	if stream := m.among.stream; stream != 0 {
		parallel.Source(^seed, stream).Shuffle(len(lives), func(i, j int) { lives[i], lives[j] = lives[j], lives[i] })
	}
}

// PolicyModel returns the model as the policies take it.
func (m ModelWithDraws) PolicyModel() policy.Model {
	model := policy.Model{Life: m.Life, Draws: m.Draws.Lives, Confidence: m.Uncertainty.Confidence,
		Pooled: m.Pool != nil, Alone: m.alone, UpperOnly: m.Worst}
	if m.PowerLaw != nil {
		model.Repairs = &policy.Model{Life: m.PowerLaw.Life, Draws: m.PowerLaw.Draws}
	}
	return model
}

// ModelKey stands for a policy.Model in a key.
type ModelKey struct {
	model      *Model
	draws      *fit.Draws
	confidence float64
	powerLaw   *PowerLawFit
}

// ModelKey identifies the PolicyModel.
func (m ModelWithDraws) ModelKey() ModelKey {
	return ModelKey{m.Model, m.Draws, m.Uncertainty.Confidence, m.PowerLaw}
}

// DataReach returns the age beyond which a result is extrapolated, or 0 if there is none to speak of.
func (m ModelWithDraws) DataReach() float64 {
	if m.PowerLaw != nil {
		return m.PowerLaw.Longest()
	}
	return m.ExtrapolatedFrom()
}

// Ranged reports whether the result has ranges.
func (m ModelWithDraws) Ranged() bool { return len(m.Draws.Lives) > 0 }

// AddsEstimationError reports whether a reserve or a stock is worth comparing with the best estimate's.
// With no failures it is not, since that estimate is itself a limit.
func (m ModelWithDraws) AddsEstimationError() bool { return m.Ranged() && !m.Worst }

// Bounds returns a quantity of the life, with its limits.
func (m ModelWithDraws) Bounds(q Quantity) fit.Interval {
	return m.Source.Bounds(q, *m.Draws, m.Inputs.Settings.BoundOptions())
}

// ExplainRanges says where the ranges come from.
func (m ModelWithDraws) ExplainRanges() string {
	account := m.Source.ExplainRanges(*m.Draws)
	if p := m.Population; m.Ranged() && p != nil && p.Claims != nil && p.Claims.Uncertain() {
		account += " Each draw is then moved to fit another plausible state of the corrections, so the ranges allow for those too."
	}
	return account
}
