package study

import (
	"cmp"
	"context"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
	"relkit/policy"
)

var (
	demandStage = stage{"demand", 24}
	stocksStage = stage{"stocks", 24}
)

// SparesResult is the stock for a fleet.
type SparesResult struct {
	Basis
	Horizon, Service, SpareCost, BlockInterval float64
	Fleet                                      int
	Start                                      Choice
	// Stocks is at the horizon, and ByHorizon at round horizons around it.
	Stocks    Stocks
	ByHorizon []Stocks
	// ByService is at the horizon, for several service levels.
	ByService []Stocks
}

// Stocks are the spares needed by one horizon at one service level, three ways.
type Stocks struct {
	Demand  *policy.Demand
	Service float64
	// Predictive allows for estimation error, Fitted does not, and Poisson takes
	// the failure rate to be constant.
	Predictive, Fitted, Poisson policy.Stock
}

// Spares returns the stock against the horizon and against the service level.
func (e *Engine) Spares(ctx context.Context, s Study) (*SparesResult, error) {
	return e.spares(ctx, s, true)
}

// SparesStock is Spares without ByHorizon and ByService.
func (e *Engine) SparesStock(ctx context.Context, s Study) (*SparesResult, error) {
	return e.spares(ctx, s, false)
}

func (e *Engine) spares(ctx context.Context, s Study, curves bool) (*SparesResult, error) {
	b, err := e.basis(ctx, s, SparesAnalysis)
	if err != nil {
		return nil, err
	}
	r := &SparesResult{Basis: b}
	if err := r.read(s.Settings); err != nil {
		return nil, err
	}
	horizons, levels := []float64{r.Horizon}, []float64(nil)
	if curves {
		around := numeric.RoundSteps(1.5*r.Horizon, 20)
		if r.Start.Value == "new" {
			around = withinKnown(r.Life, around)
		} else if !math.IsInf(dist.KnownUntil(r.Life), 1) {
			around = slices.DeleteFunc(around, func(t float64) bool { return t > r.Horizon })
		}
		horizons, levels = numeric.Union(horizons, around), numeric.Union([]float64{0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.975, 0.99, 0.995}, []float64{r.Service})
	}
	demands, err := remember(ctx, e, demandStage, b.key(horizons, r.Fleet, r.Start, r.BlockInterval), func() ([]*policy.Demand, error) {
		return policy.NewDemand(ctx, b.policyModel(), policy.DemandOptions{Fleet: r.cohorts(), Steady: r.Start.Value == "steady",
			BlockInterval: r.BlockInterval, Horizons: horizons, Progress: e.progress})
	})
	if err != nil {
		return nil, err
	}
	asked := slices.Index(horizons, r.Horizon)
	r.FailedDraws += demands[asked].FailedDraws
	stocks, err := remember(ctx, e, stocksStage, keyOf(demands[asked], r.Service), func() ([]Stocks, error) {
		var stocks []Stocks
		for _, d := range demands {
			stocks = append(stocks, Stocks{Demand: d, Service: r.Service})
		}
		for _, level := range levels {
			stocks = append(stocks, Stocks{Demand: demands[asked], Service: level})
		}
		return stocks, parallel.Each(ctx, len(stocks), nil, func(i int) error { return stocks[i].fill() })
	})
	if err != nil {
		return nil, err
	}
	r.Stocks, r.ByHorizon, r.ByService = stocks[asked], stocks[:len(demands)], stocks[len(demands):]
	return r, nil
}

func (s *Stocks) fill() (err error) {
	if s.Predictive, err = s.Demand.Stock(s.Service); err != nil {
		return err
	}
	if s.Fitted, err = s.Demand.FittedStock(s.Service); err != nil {
		return err
	}
	s.Poisson, err = s.Demand.PoissonStock(s.Service)
	return err
}

func (r *SparesResult) read(s Settings) error {
	in, positions := &r.Inputs, 1
	if r.Selection != nil {
		positions = min(cmp.Or(r.running(), r.Selection.Sample.Units()), int(Fleet.valid.high))
	}
	if r.Start = SparesStart.Chosen(s); r.Start.Value == "current" && (r.Selection == nil || r.running() == 0) {
		return SparesStart.errorf("at the ages in the data needs data with units still running: start new, or in steady state")
	}
	r.Horizon = in.number(s, Horizon, min(numeric.Round(r.span(1.5, 1)), dist.KnownUntil(r.Life)))
	r.Fleet, r.Service = int(in.number(s, Fleet, float64(positions))), in.number(s, Service, 0.95)
	if cost := s.Warranty.UnitCost; cost != nil && s.Spares.SpareCost == nil {
		s.Spares.SpareCost = cost
	}
	r.SpareCost = in.number(s, SpareCost, 100)
	if interval := in.numbers(s, BlockInterval); len(interval) > 0 {
		r.BlockInterval = interval[0]
	}
	return nil
}

// listRunning leaves out units that failed by another mode.
func (u *Selection) listRunning() []policy.Cohort {
	var fleet []policy.Cohort
	// Outlasting has the real ages of those suspended at the end of the record.
	for _, r := range u.Data.Records {
		if r.Kind() == life.Suspension && r.Count > 0 && r.Start != u.Data.RecordedUntil {
			fleet = append(fleet, policy.Cohort{Age: r.Start, Positions: r.Count})
		}
	}
	for _, o := range u.Data.Outlasting {
		fleet = append(fleet, policy.Cohort{Age: o.Start, Positions: o.Count})
	}
	return byAge(fleet)
}

func byAge(fleet []policy.Cohort) []policy.Cohort {
	slices.SortFunc(fleet, func(a, b policy.Cohort) int { return cmp.Compare(a.Age, b.Age) })
	return fleet
}

// inService returns the items now running, by ascending age. In an event log those
// are the last of each asset: the other suspensions were replaced on schedule.
func (b Basis) inService() []policy.Cohort {
	if len(b.Histories) == 0 {
		return b.Selection.running()
	}
	fleet := make([]policy.Cohort, len(b.Histories))
	for i, h := range b.Histories {
		lives := h.Lives()
		fleet[i] = policy.Cohort{Age: lives[len(lives)-1].Start, Positions: 1}
	}
	return byAge(fleet)
}

func (r *SparesResult) running() int {
	n := 0
	for _, c := range r.inService() {
		n += c.Positions
	}
	return n
}

// cohorts spreads the fleet over the ages in the data, in their proportions.
func (r *SparesResult) cohorts() []policy.Cohort {
	if r.Start.Value != "current" {
		return []policy.Cohort{{Positions: r.Fleet}}
	}
	fleet := slices.Clone(r.inService())
	factor, seen, placed := float64(r.Fleet)/float64(r.running()), 0, 0
	for i, c := range fleet {
		seen += c.Positions
		fleet[i].Positions = int(math.Round(float64(seen)*factor)) - placed
		placed += fleet[i].Positions
	}
	return fleet
}
