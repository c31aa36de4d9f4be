package engine

import (
	"context"
	"fmt"

	"relkit/analysis/fit"
	"relkit/internal/base/prose"
	"relkit/internal/study"
	"relkit/internal/view"
)

// combinedModes is a fit of each failure mode, all acting at once.
type combinedModes struct {
	modes      fit.Modes
	population *Population
	method     fit.Method
}

func newCombinedModes(ctx context.Context, r request) (Source, error) {
	p := r.population
	if err := p.needLives("combining failure modes"); err != nil {
		return nil, err
	}
	if !p.HasModes() || len(p.Modes) > MostModes || p.Sample.Failures() == 0 {
		return nil, &study.NeedError{Example: "competing-modes",
			Need: fmt.Sprintf("combining failure modes needs a column with 2 to %d modes, and none of them chosen alone", MostModes)}
	}
	subsets, err := p.ByMode(ctx)
	if err != nil {
		return nil, err
	}
	modes, err := fit.NewModes(ctx, subsets, r.options)
	return combinedModes{modes, p, r.options.Method}, err
}

func (c combinedModes) Describe() Description {
	return Description{Life: c.modes.Life(), Name: study.CompetingRisks, Title: "Failure modes combined", Noun: "failure modes combined",
		ModeFits: c.modes, Estimated: true,
		Introduction: "The life combines " + prose.Plural(len(c.modes), "failure mode") + ", each fitted alone."}
}

func (c combinedModes) Draws(ctx context.Context, o fit.DrawOptions) (fit.Draws, error) {
	return c.modes.Draws(ctx, o)
}

func (c combinedModes) Bounds(q Quantity, draws fit.Draws, o fit.BoundOptions) fit.Interval {
	return draws.Interval(c.modes.Life(), q.of, o.Confidence).Widened()
}

func (c combinedModes) Caution(v *view.View, _ study.Uncertainty) {
	warnOfFew(v, c.population)
	noteRegression(v, c.method)
}

func (c combinedModes) ExplainBounds(fit.BoundOptions) string {
	return explainEstimation(c.method) + " Each mode is fitted alone, and the bounds on lives come from the draws."
}

func (combinedModes) ExplainRanges(draws fit.Draws) string { return fitted{}.ExplainRanges(draws) }
