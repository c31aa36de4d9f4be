package engine

import (
	"context"
	"fmt"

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
	// ranking is nil if the user chose the family.
	ranking *fit.Ranking
}

func newRecommended(ctx context.Context, r request) (Source, error) {
	p := r.population
	if p == nil {
		return nil, &study.NeedError{Example: "pumps",
			Need: "there is no life model yet: open a data file, or choose a distribution and give its parameters"}
	}
	ranking, err := p.rank(ctx, r.options)
	switch {
	case err != nil:
		return nil, err
	case ranking.Recommended == nil:
		return nil, ranking.Of(dist.WeibullFamily).Err
	}
	return fitted{ranking.Recommended, p, ranking}, nil
}

func (f fitted) Describe() Description {
	d := describeMember(f.model.Family, f.model.Parameters)
	d.Fit, d.Estimated, d.Recommended = f.model, true, f.ranking != nil
	d.ShapeGiven = d.Family == dist.WeibullFamily && f.model.IsFixed(0)
	d.Introduction = f.introduce(d.Noun)
	return d
}

func (f fitted) introduce(name string) string {
	if f.ranking == nil {
		return "The life model is the " + name + " that you chose."
	}
	weibull, best := f.ranking.Of(dist.WeibullFamily).Model, f.ranking.Candidates[0]
	switch {
	case weibull == nil:
		return "Use the " + name + ": these data give no Weibull estimate."
	case f.model != weibull:
		return fmt.Sprintf("Use the %s: it fits better than the Weibull (BIC lower by %s).", name, prose.Number(weibull.BIC()-f.model.BIC(), 2))
	case best.Model == weibull:
		return "Use the Weibull: it fits best of all the families."
	case weibull.BIC()-best.Model.BIC() > 2:
		return fmt.Sprintf("Use the Weibull: the %s fits closer, but %s are too few to trust it.",
			view.InProse(best.Family.Title), prose.Plural(f.population.Sample.Failures(), "failure"))
	}
	return "Use the Weibull: no other family fits clearly better."
}

func (f fitted) Draws(ctx context.Context, o fit.DrawOptions) (fit.Draws, error) {
	return f.model.Draws(ctx, o)
}

func (f fitted) Bounds(q Quantity, _ fit.Draws, o fit.BoundOptions) fit.Interval {
	return q.ofFit(f.model, o).Widened()
}

func (f fitted) Caution(v *view.View, _ study.Uncertainty) {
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
