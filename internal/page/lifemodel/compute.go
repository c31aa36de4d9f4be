package lifemodel

import (
	"context"
	"math"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/analysis/fit"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
	"relkit/internal/engine"
	"relkit/internal/study"
)

// The shares failed at which lives are reported.
const b1, b10, b50 = 0.01, 0.1, 0.5

var bLifeShares = []float64{b1, b10, b50}

// Result is the life model in detail.
type Result struct {
	engine.ModelWithDraws
	at []float64
	// reliability follows at.
	reliability []fit.Interval
	*analysis
}

// analysis is the part of a result that does not depend on the ages asked for.
type analysis struct {
	// chosen is the model's own entry; its Family is nil if it has none.
	chosen candidate
	mean   fit.Interval
	bLives map[float64]fit.Interval
	// goodness has no degrees of freedom where the test does not apply.
	goodness fit.Test
	// failed is the share failed at each of ages.
	ages   []float64
	failed []fit.Interval
	// fan is the same at the familyAges, and nil unless the ranges are pooled.
	fan []fit.Interval

	// The rest needs data. ranking is also nil where the user chose a family for a very
	// large sample, and candidates wherever the user chose one.
	ranking    *fit.Ranking
	candidates []candidate
	// weibull is the Weibull's entry, whose shape tells the trend of the hazard.
	weibull   candidate
	positions []empirical.Position
	// estimate is the model-free one; nil where there is none.
	estimate      *empirical.Curve
	modes, groups []subset
	// groupTest has no degrees of freedom if fewer than all groups have a fit.
	groupTest fit.Test
}

// rankedUpTo is the number of distinct observations up to which every family is
// fitted even though the user has chosen one.
const rankedUpTo = 20_000

func compute(ctx context.Context, e *engine.Engine, s study.Study) (*Result, error) {
	r := &Result{}
	err := parallel.Each(ctx, 2, nil, func(i int) (err error) {
		if i == 0 {
			r.ModelWithDraws, err = e.ModelWithDraws(ctx, s)
		} else if p, refusal := e.Lives(ctx, s, ""); refusal == nil && len(p.Sample.Observations()) > rankedUpTo {
			// This does not depend on the model, and with many rows takes as long. It is remembered.
			_, _ = p.Estimate(ctx)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	key := engine.Key(r.ModelKey(), s.Settings.BoundOptions())
	if r.analysis, err = engine.Remember(ctx, r.Memo, key, func() (*analysis, error) { return r.analyse(ctx) }); err != nil {
		return nil, err
	}
	r.at = r.Inputs.Numbers(At, numeric.Round(r.Span(0.5, 0.6)))
	r.reliability, err = engine.Remember(ctx, r.Memo, engine.Key(r.analysis, engine.ListOf(r.at)), func() ([]fit.Interval, error) {
		return numeric.Map(r.at, func(age float64) fit.Interval { return r.Bounds(engine.Reliability(age)) }), nil
	})
	return r, err
}

func (r *Result) analyse(ctx context.Context) (*analysis, error) {
	r.analysis = &analysis{bLives: map[float64]fit.Interval{}}
	if r.Population != nil {
		for _, step := range []func(context.Context) error{r.plotData, r.rank, r.fitSubsets} {
			if err := step(ctx); err != nil {
				return nil, err
			}
		}
	}
	r.chosen = r.ownCandidate()
	if r.Fit != nil && !r.Population.OnlyTotals() {
		r.goodness, _ = r.Fit.Goodness()
	}
	r.mean, r.ages = r.Bounds(engine.MeanLife), r.plotAges()
	for _, share := range bLifeShares {
		r.bLives[share] = r.Bounds(engine.BLife(share))
	}
	r.failed = r.sharesFailed(r.ages)
	if r.Pool != nil {
		r.fan = r.sharesFailed(r.familyAges())
	}
	return r.analysis, nil
}

func (r *Result) ownCandidate() candidate {
	c := newCandidate(fit.Candidate{Family: r.Family, Model: r.Fit}, r.positions)
	if r.Fit != nil && r.Posterior == nil {
		return c.bounded(r.Inputs.Settings)
	}
	for _, value := range r.Parameters {
		c.Parameters = append(c.Parameters, fit.Interval{Estimate: value, Lower: math.NaN(), Upper: math.NaN()})
		c.StandardErrors = append(c.StandardErrors, math.NaN())
	}
	if r.Posterior != nil {
		c.Parameters = []fit.Interval{r.Posterior.ShapeBounds(r.Uncertainty.Confidence), r.Bounds(engine.BLife(1 - 1/math.E))}
		c.Parameters[1].Estimate = r.Parameters[1]
		c.Parameters[1] = c.Parameters[1].Widened()
	}
	return c
}

func (r *Result) sharesFailed(ages []float64) []fit.Interval {
	shares := r.Draws.Curve(r.Life, ages, band.Level(r.Uncertainty.Confidence, r.Worst), func(l dist.Life) func(float64) float64 {
		return func(age float64) float64 { return dist.CDF(l, age) }
	})
	for i := range shares {
		if r.Worst {
			shares[i].Lower = min(shares[i].Lower, 0)
		}
		if r.Pool != nil || r.Worst {
			shares[i] = shares[i].Widened()
		}
	}
	return shares
}

func (r *Result) plotData(ctx context.Context) (err error) {
	if r.positions, err = positionsOf(ctx, r.Population, r.Inputs.Settings); err != nil || !r.Population.HasLives() {
		return err
	}
	// A fit stands even where the model-free estimate does not exist.
	r.estimate, _ = r.Population.Estimate(ctx)
	return ctx.Err()
}

func (r *Result) rank(ctx context.Context) (err error) {
	p, s := r.Population, r.Inputs.Settings
	weibull := fit.Candidate{Family: dist.WeibullFamily, Model: r.Fit}
	if r.Recommended || p.OnlyTotals() || len(p.Sample.Observations()) <= rankedUpTo {
		if r.ranking, err = p.Ranking(ctx, s); err != nil {
			return err
		}
		weibull = r.ranking.Of(dist.WeibullFamily)
	} else if r.Family != dist.WeibullFamily || len(s.Model.Fixed) > 0 || r.Posterior != nil {
		weibull.Model, weibull.Err = fit.Fit(ctx, p.Sample, dist.WeibullFamily, fit.Options{Recurrence: p.Recurrent()})
	}
	if r.Recommended {
		r.candidates = candidatesOf(r.ranking.Candidates, r.positions)
	}
	r.weibull = newCandidate(weibull, nil).bounded(s)
	return nil
}

// plotAges spans the failures and a little more, evenly on both a linear and a
// logarithmic axis.
func (r *Result) plotAges() []float64 {
	everFails := dist.CDF(r.Life, math.Inf(1))
	first, last := dist.Quantile(r.Life, 0.005*everFails), dist.Quantile(r.Life, 0.995*everFails)
	if r.Population != nil && r.Population.HasLives() {
		oldest := r.Population.Sample.Oldest()
		last = max(min(last, 2*oldest), 1.05*oldest)
		first = min(first, oldest/3)
		if len(r.positions) > 0 {
			youngest := r.positions[0].Age
			first = min(max(first, youngest/4), youngest/1.1)
		}
	}
	last = min(last, dist.KnownUntil(r.Life), 1e150)
	first = min(max(first, 1e-12*last), last/1.2)
	return numeric.Union(numeric.LogSpaced(first, last, 50), numeric.Spaced(0, last, 61)[1:])
}
