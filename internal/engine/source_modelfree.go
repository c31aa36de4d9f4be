package engine

import (
	"context"
	"errors"
	"fmt"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/prose"
	"relkit/internal/study"
	"relkit/internal/view"
)

// modelFree is the Kaplan-Meier estimate, or Turnbull's for interval data.
type modelFree struct {
	name, title string
	curve       *empirical.Curve
	steps       dist.Life
	population  *Population
}

func newKaplanMeier(ctx context.Context, r request) (Source, error) {
	p := r.population
	if err := needFailures(p); err != nil {
		return nil, err
	}
	if p.Sample.HasIntervals() {
		return newModelFree(ctx, p, study.KaplanMeier, "Turnbull")
	}
	return newModelFree(ctx, p, study.KaplanMeier, "Kaplan-Meier")
}

func newEmpirical(ctx context.Context, r request) (Source, error) {
	p := r.population
	if err := needFailures(p); err != nil {
		return nil, err
	}
	if p.Sample.Suspensions() > 0 || p.Sample.HasIntervals() || p.Sample.HasEntries() {
		return nil, fmt.Errorf("the empirical distribution needs every unit's exact age at failure: use %s for censored data", study.KaplanMeier)
	}
	return newModelFree(ctx, p, study.Empirical, "Empirical")
}

func needFailures(p *Population) error {
	err := p.needLives("an estimate without a model")
	if err == nil && p.Sample.Failures() == 0 {
		return errors.New("no unit has failed, so there is no estimate without a model: fix a Weibull shape to get a lower bound on life")
	}
	return err
}

func newModelFree(ctx context.Context, p *Population, name, title string) (Source, error) {
	curve, err := p.Estimate(ctx)
	if err != nil {
		return nil, err
	}
	return modelFree{name, title, curve, curve.Life(), p}, nil
}

func (m modelFree) Describe() Description {
	return Description{Life: m.steps, Name: m.name, Title: m.title, Noun: m.title + " estimate", ModelFree: true,
		Introduction: "The life is the " + view.InProse(m.title) + " estimate, which assumes no model."}
}

func (m modelFree) Draws(ctx context.Context, o fit.DrawOptions) (fit.Draws, error) {
	draws, err := empirical.Bootstrap(ctx, m.population.Sample, empirical.BootstrapOptions{Draws: o.Count, Seed: o.Seed, Progress: o.Progress})
	return fit.Draws{Lives: draws.Lives, Failed: draws.Failed}, err
}

func (m modelFree) Bounds(q Quantity, draws fit.Draws, o fit.BoundOptions) fit.Interval {
	bounds := draws.Interval(m.steps, q.of, o.Confidence)
	if bounds.Lower < 1e-12*bounds.Estimate {
		bounds.Lower = 0 // the draws' failures before the first in the data
	}
	bounds = bounds.Widened()
	// Where no unit, or every unit, has failed, draws cannot reach every age, and the estimate's own limits serve.
	p := m.curve.At(q.age, o.Confidence)
	if certain := p.Known && (p.F == 0 || p.F == 1); certain && q.age > 0 && len(draws.Lives) > 0 {
		bounds.Lower, bounds.Upper = 1-p.Upper, 1-p.Lower
	}
	return bounds
}

func (m modelFree) Caution(v *view.View, u study.Uncertainty) {
	const fewForBootstrap = 25
	if failures := m.population.Sample.Failures(); failures < fewForBootstrap && u.Draws > 0 {
		v.Warnf("With only %s, a range without a model is too narrow to trust. A fitted model gives a better one.", prose.Plural(failures, "failure"))
	} else {
		warnOfFew(v, m.population)
	}
	WarnOfUnwatched(v, m.curve, m.population.Unit)
}

// WarnOfUnwatched says that an estimate without a model has no failure at ages that nobody saw.
func WarnOfUnwatched(v *view.View, curve *empirical.Curve, unit life.Unit) {
	from, to := curve.Unwatched()
	if to == 0 {
		return
	}
	ages := "before " + view.AgeFormat(unit).Text(to)
	if from > 0 {
		ages = "from " + view.AgeFormat(unit).Range(from, to)
	}
	v.Warnf("No unit was observed %s, and an estimate without a model takes it that none fails at those ages. "+
		"Failures and costs are thus too low, by more than their ranges show. A fitted life model fills the gap.", ages)
}

func (modelFree) ExplainBounds(fit.BoundOptions) string { return "" }

func (modelFree) ExplainRanges(draws fit.Draws) string {
	return explainDraws(draws, "They are Kaplan-Meier estimates from resampled data, "+
		"in which a few units may also fail before the first failure seen, or outlive the last.")
}
