package spares

import (
	"cmp"
	"context"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/page/warranty"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

// Result is the stock for a fleet.
type Result struct {
	engine.ModelWithDraws
	horizon, service, blockInterval float64
	spareCost                       view.Price
	fleet                           int
	start                           start
	// stocks is at the horizon, byHorizon at round horizons around it, and byService
	// at the horizon for several service levels.
	stocks               stocks
	byHorizon, byService []stocks
	cover                page.Cover
}

// stocks are the spares needed by one horizon at one service level, three ways.
type stocks struct {
	Demand  *policy.Demand
	Service float64
	// Predictive allows for estimation error, Fitted does not, and Poisson takes
	// the failure rate to be constant.
	Predictive, Fitted, Poisson policy.Stock
}

func compute(ctx context.Context, e *engine.Engine, s study.Study) (*Result, error) {
	r, err := read(ctx, e, s)
	if err != nil {
		return nil, err
	}
	around := numeric.RoundSteps(1.5*r.horizon, 20)
	if r.start == allNew {
		around = r.WithinKnown(around)
	} else if !math.IsInf(dist.KnownUntil(r.Life), 1) {
		around = slices.DeleteFunc(around, func(t float64) bool { return t > r.horizon })
	}
	levels := []float64{0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.975, 0.99, 0.995}
	if err := r.findStocks(ctx, e, numeric.Union([]float64{r.horizon}, around), numeric.Union(levels, []float64{r.service})); err != nil {
		return nil, err
	}
	r.cover = page.Cover{Own: r.stocks.Predictive.Spares, OneFamily: math.NaN(), Reach: r.reach()}
	if alone := r.stocks.Demand.Alone; alone != nil {
		stock, _ := alone.Stock(r.service) // The level is valid, since it gave the stock.
		r.cover.OneFamily = stock.Spares
	}
	r.cover, err = r.cover.Completed(ctx, e, r.ModelWithDraws, func(m engine.ModelWithDraws) (float64, error) {
		other := *r
		other.ModelWithDraws = m
		err := other.findStocks(ctx, e, []float64{r.horizon}, nil)
		return other.stocks.Predictive.Spares, err
	})
	return r, err
}

// reach returns the greatest age that an item can get to.
func (r *Result) reach() float64 {
	reach := min(r.horizon, cmp.Or(r.blockInterval, r.horizon))
	switch r.start {
	case steadyState:
		return math.Inf(1)
	case currentAges:
		running := r.Population.InService()
		return reach + running[len(running)-1].Age
	}
	return reach
}

// computeStock leaves out the curves, which a comparison of models does not need.
func computeStock(ctx context.Context, e *engine.Engine, s study.Study) (*Result, error) {
	r, err := read(ctx, e, s)
	if err != nil {
		return nil, err
	}
	return r, r.findStocks(ctx, e, []float64{r.horizon}, nil)
}

func read(ctx context.Context, e *engine.Engine, s study.Study) (*Result, error) {
	m, err := e.ModelWithDraws(ctx, s)
	if err != nil {
		return nil, err
	}
	r, running, positions := &Result{ModelWithDraws: m, start: Start.In(s.Settings).Meaning}, 0, 1
	if r.Population != nil {
		running = policy.Positions(r.Population.InService())
		positions = min(cmp.Or(running, r.Population.Sample.Units()), int(Fleet.Valid.High))
	}
	if r.start == steadyState {
		if r.ModelWithDraws, err = m.InSteadyState(ctx); err != nil {
			return nil, err
		}
	}
	if r.start == currentAges && running == 0 {
		return nil, Start.Errorf("at the ages in the data needs data with units still running: start new, or in steady state")
	}
	in := &r.Inputs
	r.horizon = in.NumberOr(Horizon, min(numeric.Round(r.Span(1.5, 1)), dist.KnownUntil(r.Life)))
	r.fleet, r.service = int(in.NumberOr(Fleet, float64(positions))), in.Number(Service)
	// A unit cost that the user has given is no placeholder.
	in.Settings.Spares.SpareCost = cmp.Or(s.Settings.Spares.SpareCost, s.Settings.Warranty.UnitCost)
	r.spareCost = r.Formats.Price(SpareCost, in.NumberOr(SpareCost, warranty.UnitCost.Default))
	r.blockInterval = in.Optional(BlockInterval)
	return r, nil
}

func (r *Result) findStocks(ctx context.Context, e *engine.Engine, horizons, levels []float64) error {
	key := struct {
		model    engine.ModelKey
		horizons engine.List
		fleet    int
		start    start
		interval float64
	}{r.ModelKey(), engine.ListOf(horizons), r.fleet, r.start, r.blockInterval}
	demands, err := engine.Remember(ctx, r.Memo, key, func() ([]*policy.Demand, error) {
		fleet := []policy.Cohort{{Positions: r.fleet}}
		if r.start == currentAges {
			fleet = policy.Resized(r.Population.InService(), r.fleet)
		}
		return policy.NewDemand(ctx, r.PolicyModel(), policy.DemandOptions{Fleet: fleet, Steady: r.start == steadyState,
			BlockInterval: r.blockInterval, Horizons: horizons, Progress: e.Progress})
	})
	if err != nil {
		return err
	}
	asked := slices.Index(horizons, r.horizon)
	r.FailedDraws += demands[asked].FailedDraws
	all, err := engine.Remember(ctx, r.Memo, engine.Key(demands[asked], engine.Key(r.service, len(levels))), func() (all []stocks, _ error) {
		for _, d := range demands {
			all = append(all, stocks{Demand: d, Service: r.service})
		}
		for _, level := range levels {
			all = append(all, stocks{Demand: demands[asked], Service: level})
		}
		return all, parallel.Each(ctx, len(all), nil, func(i int) error { return all[i].fill() })
	})
	if err == nil {
		r.stocks, r.byHorizon, r.byService = all[asked], all[:len(demands)], all[len(demands):]
	}
	return err
}

func (s *stocks) fill() (err error) {
	if s.Predictive, err = s.Demand.Stock(s.Service); err != nil {
		return err
	}
	if s.Fitted, err = s.Demand.FittedStock(s.Service); err != nil {
		return err
	}
	s.Poisson, err = s.Demand.PoissonStock(s.Service)
	return err
}

func (r *Result) costOf(s stocks) view.Number { return r.spareCost.Times(s.Predictive.Spares) }
