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
	"relkit/internal/study"
	"relkit/policy"
)

// Result is the stock that lasts a fleet for a horizon.
type Result struct {
	fleet
	horizon, blockInterval float64
	start                  start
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
	if err := r.findStocks(ctx, e, numeric.Union([]float64{r.horizon}, around), r.levels()); err != nil {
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
		reach = math.Inf(1)
	case currentAges:
		running := r.Population.InService()
		reach += running[len(running)-1].Age
	}
	return min(reach, r.oldest())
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
	return readOn(ctx, m)
}

// UsualHorizon suits a life.
func UsualHorizon(m *engine.Model) float64 {
	return min(numeric.Round(m.Span(1.5, 1)), dist.KnownUntil(m.Life))
}

func readOn(ctx context.Context, m engine.ModelWithDraws) (_ *Result, err error) {
	r := &Result{start: Start.In(m.Inputs.Settings).Meaning}
	if r.start == steadyState {
		if m, err = m.InSteadyState(ctx); err != nil {
			return nil, err
		}
	}
	if r.start == currentAges && (m.Population == nil || len(m.Population.InService()) == 0) {
		return nil, Start.Errorf("at the ages in the data needs data with units still running: start new, or in steady state")
	}
	r.horizon = m.Inputs.NumberOr(Horizon, UsualHorizon(m.Model))
	r.fleet = readFleet(m)
	r.blockInterval = r.Inputs.Optional(BlockInterval)
	if r.blockInterval > 0 && r.ageInterval > 0 {
		return nil, AgeInterval.Errorf("cannot go with a block interval, since a fleet has one schedule: drop one of the two")
	}
	return r, nil
}

func (r *Result) findStocks(ctx context.Context, e *engine.Engine, horizons, levels []float64) error {
	key := struct {
		model      engine.ModelKey
		horizons   engine.List
		fleet      int
		start      start
		block, age float64
	}{r.ModelKey(), engine.ListOf(horizons), r.positions, r.start, r.blockInterval, r.ageInterval}
	demands, err := engine.Remember(ctx, r.Memo, key, func() ([]*policy.Demand, error) {
		fleet := []policy.Cohort{{Positions: r.positions}}
		if r.start == currentAges {
			fleet = policy.Resized(r.Population.InService(), r.positions)
		}
		return policy.NewDemand(ctx, r.PolicyModel(), policy.DemandOptions{Fleet: fleet, Steady: r.start == steadyState,
			BlockInterval: r.blockInterval, AgeInterval: r.ageInterval, Horizons: horizons, Progress: e.Progress})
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
