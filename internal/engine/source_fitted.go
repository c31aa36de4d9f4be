package engine

import (
	"context"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/internal/base/prose"
	"relkit/internal/study"
	"relkit/internal/view"
)

// fitted is one family with some parameter estimated.
type fitted struct {
	model      *fit.Model
	population *Population
}

func (f fitted) Describe() Description {
	d := describeMember(f.model.Family, f.model.Parameters)
	d.Fit, d.Estimated = f.model, true
	d.ShapeGiven = d.Family == dist.WeibullFamily && f.model.IsFixed(0)
	d.Introduction = "The life model is the " + d.Noun + " that you chose."
	return d
}

func (f fitted) Draws(ctx context.Context, o fit.DrawOptions) (fit.Draws, error) {
	return f.model.Draws(ctx, o)
}

func (f fitted) Bounds(q Quantity, _ fit.Draws, o fit.BoundOptions) fit.Interval {
	return q.ofFit(f.model, o).Widened()
}

func (f fitted) Caution(v *view.View, u study.Uncertainty) {
	f.cautionOfFit(v)
	if u.Draws > 0 {
		v.Notef("The ranges assume that the %s is the right family.", view.InProse(f.model.Family.Title))
	}
}

func (f fitted) cautionOfFit(v *view.View) {
	m, failures := f.model, f.population.Sample.Failures()
	warned := warnOfFew(v, f.population)
	if !warned && m.Estimated() > 2 && failures < fit.FailuresNeeded(m.Family) {
		v.Warnf("%s are too few for a model of %d parameters. Prefer a simpler one.", prose.Plural(failures, "failure"), m.Estimated())
	}
	noteRegression(v, m.Method)
	if m.AtBound() {
		v.Notef("The extra parameter of the %s ends at the edge of its range, so the fit is a plain Weibull.", view.InProse(m.Family.Title))
	}
	if f.population.Recurrent() {
		v.Notef("The life model comes from a snapshot, and assumes that the fleet has run for several mean lives.")
	}
}

func (f fitted) ExplainBounds(o fit.BoundOptions) string {
	bounds := "Bounds on parameters and lives are likelihood-ratio bounds, which stay sound with few failures."
	if o.Fisher {
		bounds = "Bounds on parameters and lives come from the Fisher information, and are too narrow with few failures."
	}
	return explainEstimation(f.model.Method) + " " + bounds
}

func (fitted) ExplainRanges(draws fit.Draws) string {
	how := "They are drawn in proportion to the likelihood."
	switch draws.Method {
	case fit.PivotalBootstrap:
		how = "They come from a pivotal bootstrap under the sample's own censoring, which is exact for this family."
	case fit.NormalApproximation:
		how = "With so many failures they are normal around the estimate."
	}
	return explainDraws(draws, how+" They do not allow for the family being wrong: see Other models.")
}
