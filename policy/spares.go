package policy

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/renewal"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
	"relkit/policy/internal/count"
)

// DemandOptions describe a fleet, and the horizons for which to stock it.
type DemandOptions struct {
	// Fleet lists the positions by the age of the item now in them.
	Fleet []Cohort
	// Steady starts every position in steady state, whatever its age.
	Steady bool
	// BlockInterval, if above 0, replaces every item at each multiple of it, up to
	// and including the horizon. Those replacements use spares too.
	BlockInterval float64
	Horizons      []float64
	// Progress, if not nil, receives the share of the work done.
	Progress func(done float64)
	// AgeInterval, if above 0, replaces each item that reaches that age, and at once any that is older.
	// Those replacements use spares too. It cannot go with a BlockInterval.
	AgeInterval float64
}

// Demand is the number of spares that a fleet uses within a horizon. It is safe
// for concurrent use.
type Demand struct {
	Horizon float64
	// Mean and Variance are those under the best estimate.
	Mean     Range
	Variance float64
	// Planned is the part of the demand that block replacement takes.
	Planned float64
	// FailedDraws counts the draws that could not be evaluated.
	FailedDraws int
	// Alone is the demand on the model's Alone draws, and nil without any.
	Alone *Demand
	// PlannedByAge is the part of the Mean that age replacement takes.
	PlannedByAge float64

	model  Model
	fitted []*count.Sum
	// mixed holds one sum for each draw, or else the fitted one.
	mixed        []*count.Sum
	constantRate count.Poisson
}

// Stock is a number of spares, and what it achieves.
type Stock struct {
	// Spares is whole, or +Inf if no stock suffices.
	Spares float64
	// Service is the chance that the demand is no greater.
	Service float64
	// Shortage is the expected demand beyond the stock.
	Shortage float64
}

// Distinct ages beyond these many are merged with their neighbours.
const (
	preciseCohorts = 300
	roughCohorts   = 8
)

// NewDemand returns the demand at each of the horizons, in their order.
func NewDemand(ctx context.Context, model Model, options DemandOptions) ([]*Demand, error) {
	if err := errors.Join(model.validate(), options.validate()); err != nil {
		return nil, err
	}
	fine, coarse := mergeCohorts(options.Fleet, preciseCohorts), mergeCohorts(options.Fleet, roughCohorts)
	if err := model.affordable(options.spans(), fine, coarse); err != nil && options.AgeInterval == 0 {
		return nil, err
	}
	best, err := options.bestEstimates(ctx, model, fine, coarse)
	if err != nil {
		return nil, err
	}
	demands, alone, err := onPoolAndAlone(model, options.Progress, func(m Model, progress func(float64)) ([]*Demand, error) {
		draws, failed, err := band.Map(ctx, m.Draws, progress, func(l dist.Life) ([]*count.Sum, error) {
			return options.sums(ctx, l, coarse, rough)
		})
		demands := make([]*Demand, len(best))
		for i, b := range best {
			demands[i] = b.withDraws(m, column(draws, i), failed)
		}
		return demands, err
	})
	if err != nil {
		return nil, err
	}
	for i, other := range alone {
		demands[i].Alone = other
	}
	return demands, nil
}

// bestDemand is a demand under the best estimate alone.
type bestDemand struct {
	Demand
	// missed is what a draw leaves out: the planned part, and what merging the ages takes away.
	missed float64
}

func (o DemandOptions) bestEstimates(ctx context.Context, model Model, fine, coarse []Cohort) ([]bestDemand, error) {
	fitted, err := o.sums(ctx, model.Life, fine, precise)
	reference := fitted
	if err == nil && len(model.Draws) > 0 && len(coarse) < len(fine) {
		reference, err = o.sums(ctx, model.Life, coarse, precise)
	}
	if err != nil {
		return nil, err
	}
	positions, rate := float64(Positions(o.Fleet)), FailureRate(model.Life)
	byAge := make([]float64, len(fitted))
	if o.AgeInterval > 0 {
		rate = 1 / dist.RestrictedMean(model.Life, o.AgeInterval)
		if byAge, err = o.plannedByAge(ctx, model.Life, fine); err != nil {
			return nil, err
		}
	}
	best := make([]bestDemand, len(fitted))
	for i, horizon := range o.Horizons {
		blocks, _ := o.blocks(horizon)
		mean, variance := fitted[i].Moments()
		merged, _ := reference[i].Moments()
		d := Demand{Horizon: horizon, Planned: blocks * positions, Variance: variance, fitted: fitted[i : i+1], mixed: fitted[i : i+1],
			constantRate: count.Poisson(positions * horizon * rate), PlannedByAge: byAge[i]}
		d.Mean.Value = fitted[i].Shift(d.Planned)
		best[i] = bestDemand{d, math.Round(mean-merged) + d.Planned}
	}
	return best, nil
}

func (o DemandOptions) plannedByAge(ctx context.Context, l dist.Life, fleet []Cohort) ([]float64, error) {
	limited, err := renewal.SolveAgeLimited(ctx, l, o.AgeInterval, slices.Max(o.Horizons), precise.options)
	if err != nil {
		return nil, err
	}
	return numeric.Map(o.Horizons, func(horizon float64) float64 {
		return numeric.Sum(fleet, func(c Cohort) float64 {
			return float64(c.Positions) * limited.Planned(renewal.Start{Age: c.Age, Steady: o.Steady}, horizon)
		})
	}), nil
}

func (b bestDemand) withDraws(model Model, draws []*count.Sum, failed int) *Demand {
	d := b.Demand
	d.model, d.FailedDraws = model, failed
	d.Mean = model.rangeOf(d.Mean.Value, numeric.Map(draws, func(s *count.Sum) float64 { return s.Shift(b.missed) }))
	if len(draws) > 0 {
		d.mixed = draws
	}
	return &d
}

func (o DemandOptions) validate() error {
	if len(o.Horizons) == 0 {
		return errors.New("a demand needs a horizon")
	}
	if o.BlockInterval > 0 && o.AgeInterval > 0 {
		return errors.New("a fleet has one schedule: give a block interval or an age of replacement, not both")
	}
	for _, c := range o.Fleet {
		if err := errors.Join(nonNegative("age of an item", c.Age), nonNegative("number of positions", float64(c.Positions))); err != nil {
			return err
		}
	}
	return errors.Join(positive("horizon", o.Horizons...), positive("fleet size", float64(Positions(o.Fleet))),
		nonNegative("block interval", o.BlockInterval), nonNegative("age of replacement", o.AgeInterval))
}

// blocks returns the number of block replacements within a horizon, and the time
// left after the last.
func (o DemandOptions) blocks(horizon float64) (blocks, rest float64) {
	if o.BlockInterval == 0 {
		return 0, horizon
	}
	blocks = math.Floor(horizon / o.BlockInterval * (1 + 1e-12))
	return blocks, max(horizon-blocks*o.BlockInterval, 0)
}

// spans returns, for each horizon, the time until the first block replacement or its end.
func (o DemandOptions) spans() []float64 {
	return numeric.Map(o.Horizons, func(horizon float64) float64 { return min(horizon, cmp.Or(o.BlockInterval, horizon)) })
}

// sums returns the distribution of the fleet's failures at each horizon.
func (o DemandOptions) sums(ctx context.Context, l dist.Life, fleet []Cohort, a *accuracy) ([]*count.Sum, error) {
	positions, spans := float64(Positions(fleet)), o.spans()
	counter := newCounter(l, slices.Max(spans), fleet, a).replacingAt(o.AgeInterval)
	parts := make([][]count.Summand, len(o.Horizons))
	// The oldest come first, since a life that ends with the data fails there.
	for _, c := range slices.Backward(fleet) {
		counts, err := counter.counts(ctx, renewal.Start{Age: c.Age, Steady: o.Steady}, spans)
		if err != nil {
			return nil, err
		}
		for i, one := range counts {
			parts[i] = append(parts[i], one.Times(float64(c.Positions)))
		}
	}
	sums := make([]*count.Sum, len(o.Horizons))
	for i, horizon := range o.Horizons {
		if blocks, rest := o.blocks(horizon); blocks > 0 {
			counts, err := counter.counts(ctx, renewal.Start{}, []float64{spans[i], rest})
			if err != nil {
				return nil, err
			}
			if blocks > 1 {
				parts[i] = append(parts[i], counts[0].Times((blocks-1)*positions))
			}
			parts[i] = append(parts[i], counts[1].Times(positions))
		}
		sums[i] = count.NewSum(parts[i], a.depth)
	}
	return sums, ctx.Err()
}

func validService(service float64) error {
	if !(service > 0 && service < 1) {
		return fmt.Errorf("the service level must be above 0 and below 1, not %g", service)
	}
	return nil
}

// Stock returns the least stock that suffices with the given chance, allowing for
// estimation error.
func (d *Demand) Stock(service float64) (Stock, error) {
	fitted, err := d.FittedStock(service)
	if err != nil {
		return Stock{}, err
	}
	spares := d.model.atLeast(count.MixtureQuantile(d.mixed, service), fitted.Spares)
	if d.Alone != nil && count.MixtureCDF(d.Alone.mixed, spares) < service {
		spares = count.MixtureQuantile(d.Alone.mixed, service)
	}
	return d.Holding(spares), nil
}

// FittedStock is Stock as if the best estimate were the truth.
func (d *Demand) FittedStock(service float64) (Stock, error) {
	if err := validService(service); err != nil {
		return Stock{}, err
	}
	return holding(d.fitted, count.MixtureQuantile(d.fitted, service)), nil
}

// PoissonStock returns the stock of the textbook rule, which takes failures to
// come at the constant rate 1/mean. Its Service and Shortage are those that it
// really achieves, allowing for estimation error.
func (d *Demand) PoissonStock(service float64) (Stock, error) {
	if err := validService(service); err != nil {
		return Stock{}, err
	}
	return d.Holding(d.Planned + count.MixtureQuantile([]count.Poisson{d.constantRate}, service)), nil
}

// Holding returns what a number of spares achieves, allowing for estimation error. That is no
// more than it achieves under Alone.
func (d *Demand) Holding(spares float64) Stock {
	s := holding(d.mixed, spares)
	if d.Alone != nil {
		other := d.Alone.Holding(spares)
		s.Service, s.Shortage = min(s.Service, other.Service), max(s.Shortage, other.Shortage)
	}
	return s
}

func holding(sums []*count.Sum, spares float64) Stock {
	shortage := numeric.Sum(sums, func(s *count.Sum) float64 { return s.Shortage(math.Floor(spares)) / float64(len(sums)) })
	return Stock{spares, count.MixtureCDF(sums, spares), shortage}
}
