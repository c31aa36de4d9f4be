package engine

import (
	"context"
	"slices"

	"relkit/analysis/claims"
	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/internal/base/parallel"
	"relkit/policy"
)

// Parts are the lives on which a forecast of claims rests: one for each part, or one for all.
type Parts struct {
	Lives []policy.ClaimsPart
	// Fits is nil unless the parts were fitted one by one.
	Fits *claims.PartFits
}

// partFamilies lists the families among which parts are to choose, and none if the model is for all claims together.
func (m ModelWithDraws) partFamilies() []*dist.Family {
	switch {
	case !m.Population.Claims.HasParts():
		return nil
	case m.Posterior != nil || m.Given:
		return nil
	case m.Recommended || m.ModeFits != nil:
		return []*dist.Family{dist.WeibullFamily, dist.LognormalFamily, dist.LoglogisticFamily, dist.InverseWeibullFamily,
			dist.ModifiedWeibullFamily}
	case claims.FitsParts(m.Family) && m.Fitted() && m.Fit.Estimated() == len(m.Parameters) && m.Fit.Method == fit.MaximumLikelihood:
		return []*dist.Family{m.Family}
	}
	return nil
}

// Parts returns the lives of a model's claims.
func (e *Engine) Parts(ctx context.Context, m ModelWithDraws) (*Parts, error) {
	return Remember(ctx, m.Memo, m.ModelKey(), func() (*Parts, error) {
		c, families := m.Population.Claims, m.partFamilies()
		if families == nil {
			return &Parts{Lives: []policy.ClaimsPart{{Cause: c.Cause, Model: m.PolicyModel()}}}, nil
		}
		causes, err := Remember(ctx, m.Memo, c, func() ([]*claims.Cause, error) { return c.record.Parts(ctx) })
		if err != nil {
			return nil, err
		}
		fits, err := Remember(ctx, m.Memo, m.Model, func() (*claims.PartFits, error) { return c.record.FitParts(ctx, causes, families...) })
		if err != nil {
			return nil, err
		}
		return e.drawParts(ctx, fits, m)
	})
}

func (e *Engine) drawParts(ctx context.Context, fits *claims.PartFits, m ModelWithDraws) (*Parts, error) {
	// The total of many parts is smooth, and needs no more than a draw for each scenario.
	const mostLives = 40_000
	u := m.Uncertainty
	count := min(u.Draws, max(mostLives/len(fits.Parts), claims.Scenarios))
	pooled := count > 0 && fits.Fits[0].Weight < 0.99
	draws, err := fits.Draws(ctx, count, u.Seed, parallel.Part(e.Progress, 0, 0.5))
	alone := slices.Repeat([][]dist.Life{nil}, len(fits.Parts))
	if err == nil && pooled {
		alone, err = fits.Alone().Draws(ctx, count, u.Seed, parallel.Part(e.Progress, 0.5, 1))
	}
	if err != nil {
		return nil, err
	}
	parts := &Parts{Fits: fits}
	for i, cause := range fits.Parts {
		parts.Lives = append(parts.Lives, policy.ClaimsPart{Cause: cause,
			Model: policy.Model{Life: fits.Life(i), Draws: draws[i], Confidence: u.Confidence, Pooled: pooled, Alone: alone[i]}})
	}
	return parts, nil
}
