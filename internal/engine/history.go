package engine

import (
	"context"
	"errors"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/study"
)

// EventHistory is what an event log shows without a life model.
type EventHistory struct {
	// Histories are those of the chosen group. It is empty for other data.
	Histories []life.History
	// Trend is nil if there are too few repeated failures to test.
	Trend *empirical.TrendTest
}

// trendLevel is the significance level of the trend test.
const trendLevel = 0.05

// Trending reports that the fleet is ageing or improving.
func (h EventHistory) Trending() bool { return h.Trend != nil && h.Trend.P < trendLevel }

// EventHistory returns the histories, and their trend.
func (r *Records) EventHistory(ctx context.Context) (EventHistory, error) {
	if len(r.Histories) == 0 {
		return EventHistory{}, nil
	}
	return Remember(ctx, r.Memo, r, func() (EventHistory, error) {
		trend, err := empirical.Trend(r.Histories)
		if errors.Is(err, empirical.ErrTooFewEvents) {
			return EventHistory{Histories: r.Histories}, nil
		}
		return EventHistory{r.Histories, &trend}, err
	})
}

// PowerLawFit is the power-law process of an event log, with its draws.
type PowerLawFit struct {
	*fit.PowerLaw
	Draws        []dist.Life
	Shape, Scale fit.Interval
}

// PowerLaw fits the process to the histories.
func (r *Records) PowerLaw(ctx context.Context, u study.Uncertainty) (*PowerLawFit, error) {
	return Remember(ctx, r.Memo, u, func() (*PowerLawFit, error) {
		process, err := fit.NewPowerLaw(r.Histories)
		if err != nil {
			return nil, err
		}
		draws, err := process.Draws(ctx, fit.DrawOptions{Count: u.Draws, Seed: u.Seed})
		shape, scale := process.Bounds(draws, u.Confidence)
		return &PowerLawFit{process, draws.Lives, shape, scale}, err
	})
}
