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

// pooled is the recommended family, with ranges that allow for the others.
type pooled struct {
	fitted
	ranking *fit.Ranking
	// pool is nil if the data fix no shape. The ranges are then the exponential's.
	pool *fit.Pool
	// closest differs from the model in use if its mean life is infinite, and the question needs one.
	closest *fit.Model
}

func newRecommended(ctx context.Context, r request) (Source, error) {
	p := r.population
	if p == nil {
		return nil, &study.NeedError{Example: "pumps",
			Need: "there is no life model yet: open a data file, or choose a distribution and give its parameters"}
	}
	families := dist.Families()
	if r.brief {
		families = briefFamilies
	}
	ranking, err := p.rank(ctx, r.options, families)
	switch {
	case err != nil:
		return nil, err
	case ranking.Recommended == nil:
		return nil, ranking.Of(dist.WeibullFamily).Err
	}
	closest := ranking.Recommended
	if r.lasting {
		ranking = ranking.Lasting()
	}
	return pooled{fitted{ranking.Recommended, p}, ranking, ranking.Pool(), closest}, nil
}

func (p pooled) Describe() Description {
	d := p.fitted.Describe()
	d.Recommended, d.Pool, d.Introduction = true, p.pool, "Use the "+d.Noun+": "+p.reason()+"."
	return d
}

// reason says why the family is recommended, in words that its likelihood and its weight bear out.
func (p pooled) reason() string {
	weibull, closest := p.ranking.Of(dist.WeibullFamily).Model, p.model
	for _, c := range p.ranking.Candidates {
		if c.Model != nil && c.Model.LogLikelihood > closest.LogLikelihood {
			closest = c.Model
		}
	}
	switch {
	case p.closest != p.model:
		return p.passedOver()
	case weibull == nil:
		return "these data give no Weibull estimate"
	case p.model != weibull:
		return "it fits clearly better than the Weibull"
	case closest.LogLikelihood < weibull.LogLikelihood+1e-6:
		return "no other family fits better"
	case closest.Score() < weibull.Score()-2:
		return fmt.Sprintf("the %s fits closer, but %s are too few to trust it",
			view.InProse(closest.Family.Title), prose.Plural(p.population.Sample.Failures(), "failure"))
	case closest.LogLikelihood > weibull.LogLikelihood+2:
		return "no other family fits so much better as to be worth its parameters"
	}
	return "no other family fits clearly better"
}

func (p pooled) passedOver() string {
	return "the " + view.InProse(p.closest.Family.Title) + " fits a little closer, but its mean life is infinite"
}

func (p pooled) Draws(ctx context.Context, o fit.DrawOptions) (fit.Draws, error) {
	if p.pool == nil {
		return p.fitted.Draws(ctx, o)
	}
	return p.pool.Draws(ctx, o)
}

func (p pooled) Bounds(q Quantity, draws fit.Draws, o fit.BoundOptions) fit.Interval {
	if draws.Method != fit.PooledFamilies || o.Fisher {
		return p.fitted.Bounds(q, draws, o)
	}
	if q.inLongRun == nil {
		return draws.Interval(p.model.Life, q.of, o.Confidence).Widened()
	}
	bounds := draws.InLongRun().Interval(p.model.Life, q.inLongRun, o.Confidence)
	bounds.Estimate = q.of(p.model.Life)
	return bounds.Widened()
}

func (p pooled) Caution(v *view.View, u study.Uncertainty) {
	if p.pool == nil {
		p.fitted.Caution(v, u)
		v.Warnf("These data cannot show how the failure rate changes with age, so it is taken to stay level, and the ranges assume that too. %s", giveShapeRange)
		return
	}
	p.cautionOfFit(v)
	if p.closest != p.model {
		v.Notef("This result rests on the %s: %s.", view.InProse(p.model.Family.Title), p.passedOver())
	}
}

func (p pooled) ExplainBounds(o fit.BoundOptions) string {
	if p.pool == nil || o.Fisher {
		return p.fitted.ExplainBounds(o)
	}
	return explainEstimation(p.model.Method) + " Bounds on parameters are likelihood-ratio bounds. Those on lives and on the reliability " +
		"come from the draws of all families, or with no draws from this family's likelihood."
}

func (p pooled) ExplainRanges(draws fit.Draws) string {
	if p.pool == nil {
		return p.fitted.ExplainRanges(draws)
	}
	return explainDraws(draws, "They are shared out among the families by how well each fits (Akaike's weights), so the ranges allow for "+
		"not knowing the family. Beyond the data, no draw's failure rate rises more steeply than it did over their last third. "+
		"The best estimates are those of the "+view.InProse(p.model.Family.Title)+".")
}
