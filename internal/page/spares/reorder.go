package spares

import (
	"context"
	"errors"
	"math"

	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

// Reordered is the stock of a fleet whose spares come back after a lead time.
type Reordered struct {
	fleet
	leadTime  float64
	measure   policy.ServiceMeasure
	reorder   *policy.Reorder
	stocks    baseStocks
	fillRates policy.Range
	ladder    []rung
	cover     page.Cover
}

// baseStocks are as in stocks, but each with what it achieves allowing for estimation error.
type baseStocks struct{ Predictive, Fitted, Poisson policy.BaseStock }

// rung is one stock on the curve.
type rung struct {
	policy.BaseStock
	fillRates policy.Range
	// poisson is the service that the Poisson rule expects of it.
	poisson float64
}

// AsksOfHorizon reports settings that have no meaning for a stock with a lead time.
func AsksOfHorizon(s study.Settings) bool {
	return BlockInterval.IsSet(s) || Start.IsSet(s) && Start.In(s).Meaning != steadyState
}

func readReorder(ctx context.Context, e *engine.Engine, m engine.ModelWithDraws) (_ *Reordered, err error) {
	s := m.Inputs.Settings
	switch shared := LeadTime.IsSet(s.Shared()); {
	case shared && BlockInterval.IsSet(s):
		return nil, LeadTime.Errorf("cannot go with a block interval, whose spares can be ordered ahead: drop one of the two")
	case shared && AsksOfHorizon(s):
		return nil, LeadTime.Errorf("is for a fleet in steady state: choose that start (--start steady), or drop the lead time")
	}
	if !AgeInterval.IsSet(s) {
		if m, err = e.Lasting(ctx, m); err != nil {
			return nil, err
		}
		if m, err = m.InSteadyState(ctx); err != nil {
			return nil, err
		}
	}
	r := &Reordered{leadTime: m.Inputs.Number(LeadTime), measure: Measure.In(s).Meaning}
	r.fleet = readFleet(m)
	return r, r.findStocks(ctx, e)
}

func (r *Reordered) findStocks(ctx context.Context, e *engine.Engine) (err error) {
	key := engine.Key(engine.Key(r.ModelKey(), r.positions), engine.Key(r.leadTime, r.ageInterval))
	r.reorder, err = engine.Remember(ctx, r.Memo, key, func() (*policy.Reorder, error) {
		return policy.NewReorder(ctx, r.PolicyModel(),
			policy.ReorderOptions{Positions: r.positions, LeadTime: r.leadTime, AgeInterval: r.ageInterval, Progress: e.Progress})
	})
	if err != nil {
		return err
	}
	r.FailedDraws += r.reorder.FailedDraws
	r.stocks, err = engine.Remember(ctx, r.Memo, engine.Key(r.reorder, engine.Key(r.service, r.measure)), func() (s baseStocks, _ error) {
		var errs [3]error
		s.Predictive, errs[0] = r.reorder.Stock(r.service, r.measure)
		s.Fitted, errs[1] = r.reorder.FittedStock(r.service, r.measure)
		s.Poisson, errs[2] = r.reorder.PoissonStock(r.service, r.measure)
		return s, errors.Join(errs[:]...)
	})
	return err
}

// computeBaseStock leaves out the curve, which a comparison of models does not need.
func computeBaseStock(ctx context.Context, e *engine.Engine, s study.Study) (*Reordered, error) {
	m, err := e.ModelWithDraws(ctx, s)
	if err != nil {
		return nil, err
	}
	return readReorder(ctx, e, m)
}

func computeReorder(ctx context.Context, e *engine.Engine, s study.Study) (*Reordered, error) {
	r, err := computeBaseStock(ctx, e, s)
	if err != nil {
		return nil, err
	}
	spares := r.stocks.Predictive.Spares
	r.fillRates = r.reorder.FillRates(spares)
	r.ladder, err = engine.Remember(ctx, r.Memo, engine.Key(r.reorder, engine.Key(spares, r.measure)),
		func() ([]rung, error) { return r.climb(ctx) })
	if err != nil {
		return nil, err
	}
	r.cover = page.Cover{Own: spares, OneFamily: math.NaN(), Reach: r.oldest()}
	if alone := r.reorder.Alone; alone != nil {
		stock, _ := alone.Stock(r.service, r.measure) // The level is valid, since it gave the stock.
		r.cover.OneFamily = stock.Spares
	}
	r.cover, err = r.cover.Completed(ctx, e, r.ModelWithDraws, func(m engine.ModelWithDraws) (float64, error) {
		other := *r
		other.ModelWithDraws = m
		err := other.findStocks(ctx, e)
		return other.stocks.Predictive.Spares, err
	})
	return r, err
}

// climb tabulates the stocks from one that is far too small to one that is ample.
func (r *Reordered) climb(ctx context.Context) ([]rung, error) {
	const mostRungs = 40
	chosen := view.LargestFinite([]float64{r.stocks.Predictive.Spares})
	least, _ := r.reorder.Stock(0.05, r.measure)
	ample, _ := r.reorder.Stock(0.998, r.measure)
	from, to := max(min(least.Spares, chosen)-1, 0), min(max(ample.Spares, chosen+2), 3*chosen+5)
	levels := numeric.Union([]float64{chosen}, numeric.Map(numeric.Spaced(from, to, mostRungs), math.Round))
	ladder := make([]rung, len(levels))
	return ladder, parallel.Each(ctx, len(levels), nil, func(i int) error {
		ladder[i] = rung{r.reorder.Holding(levels[i]), r.reorder.FillRates(levels[i]), r.reorder.PoissonService(levels[i], r.measure)}
		return nil
	})
}

// planned returns the part of the orders outstanding that age replacement takes.
func (r *Reordered) planned() float64 {
	if r.ageInterval == 0 {
		return 0
	}
	return r.reorder.Outstanding.Value * dist.Survival(r.Life, r.ageInterval)
}

func compareReorder(ctx context.Context, e *engine.Engine, s study.Study) (*view.Comparison, error) {
	own, err := computeBaseStock(ctx, e, s.WithoutRanges())
	if err != nil {
		return nil, err
	}
	models, err := engine.UnderEachModel(ctx, e, s, own.Inputs.Used, computeBaseStock)
	if err != nil {
		return nil, err
	}
	return page.CompareValues("stock without estimation error", 1, models,
		page.OfEach("Stock", view.Count, models, func(r *Reordered) float64 { return r.stocks.Fitted.Spares }),
		page.OfEach("Orders outstanding", view.Plain, models, func(r *Reordered) float64 { return r.reorder.Outstanding.Value })), nil
}
