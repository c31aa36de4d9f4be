package policy

import (
	"context"
	"errors"
	"math"

	"relkit/analysis/dist"
	"relkit/analysis/renewal"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
	"relkit/policy/internal/count"
)

// ReorderOptions describe a fleet in steady state, in which each spare taken is ordered again, or repaired as new.
type ReorderOptions struct {
	Positions int
	// LeadTime is the time until it is back on the shelf.
	LeadTime float64
	// AgeInterval is as in DemandOptions.
	AgeInterval float64
	// Progress, if not nil, receives the share of the work done.
	Progress func(done float64)
}

// ServiceMeasure says what a service level is the chance of.
type ServiceMeasure int

// The measures.
const (
	// FillRate is the chance that a demand finds a spare on the shelf.
	FillRate ServiceMeasure = iota
	// NoStockout is the chance that, at a moment taken at random, no demand is waiting.
	NoStockout
)

// Reorder holds the orders outstanding of such a fleet. It is safe for concurrent use.
type Reorder struct {
	LeadTime float64
	// Outstanding and Variance are those under the best estimate.
	Outstanding Range
	Variance    float64
	// FailedDraws counts the draws that could not be evaluated.
	FailedDraws int
	// Alone is the same on the model's Alone draws, and nil without any.
	Alone *Reorder

	model Model
	// mixed holds one pipeline for each draw, or else the fitted one.
	fitted, mixed pipelines
}

// BaseStock is a number of spares, on the shelf or on order, and what it achieves.
type BaseStock struct {
	// Spares is whole, or +Inf if no stock suffices.
	Spares               float64
	FillRate, NoStockout float64
	// Backorders is the mean number of demands that are waiting, and MeanWait the wait over all demands, met at once or not.
	Backorders, MeanWait float64
}

// Service returns the level by one measure.
func (b BaseStock) Service(measure ServiceMeasure) float64 {
	if measure == FillRate {
		return b.FillRate
	}
	return b.NoStockout
}

// pipeline has the orders outstanding at a moment taken at random, and those that a demand finds.
// The two differ since the position of that demand has just lived a whole life.
type pipeline struct{ outstanding, found *count.Sum }

type pipelines []pipeline

// ErrUnknownMean refuses a steady state for a life that is not known to its end.
var ErrUnknownMean = errors.New("the oldest unit was still running, so without a model the mean life is not known: choose a fitted life model")

var errInfiniteMean = errors.New("the mean life is infinite, so the demand never settles at a rate to reorder for: choose another life model")

// NewReorder evaluates the orders outstanding over the model's draws.
func NewReorder(ctx context.Context, model Model, options ReorderOptions) (*Reorder, error) {
	if err := options.check(model); err != nil {
		return nil, err
	}
	best, err := options.pipeline(ctx, model.Life, precise)
	if err != nil {
		return nil, err
	}
	r, alone, err := onPoolAndAlone(model, options.Progress, func(m Model, progress func(float64)) (*Reorder, error) {
		draws, failed, err := band.Map(ctx, m.Draws, progress, func(l dist.Life) (pipeline, error) { return options.pipeline(ctx, l, rough) })
		r := &Reorder{LeadTime: options.LeadTime, FailedDraws: failed, model: m, fitted: pipelines{best}, mixed: draws}
		r.Outstanding.Value, r.Variance = best.outstanding.Moments()
		r.Outstanding = m.rangeOf(r.Outstanding.Value, numeric.Map(draws, pipeline.mean))
		if len(draws) == 0 {
			r.mixed = r.fitted
		}
		return r, err
	})
	if err != nil {
		return nil, err
	}
	r.Alone = alone
	return r, nil
}

func (o ReorderOptions) check(model Model) error {
	err := errors.Join(model.validate(), positive("lead time", o.LeadTime), positive("fleet size", float64(o.Positions)),
		nonNegative("age of replacement", o.AgeInterval))
	switch {
	case err != nil || o.AgeInterval > 0:
		return err
	case !math.IsInf(dist.KnownUntil(model.Life), 1):
		return ErrUnknownMean
	case math.IsInf(dist.Mean(model.Life), 1):
		return errInfiniteMean
	}
	fleet := []Cohort{{Positions: o.Positions}}
	return model.affordable([]float64{o.LeadTime}, fleet, fleet)
}

func (o ReorderOptions) pipeline(ctx context.Context, l dist.Life, a *accuracy) (pipeline, error) {
	positions, times := float64(o.Positions), []float64{o.LeadTime}
	c := newCounter(l, o.LeadTime, []Cohort{{Positions: o.Positions}}, a).replacingAt(o.AgeInterval)
	steady, err := c.counts(ctx, renewal.Start{Steady: true}, times)
	if err != nil {
		return pipeline{}, err
	}
	// An order that was placed one lead time before has just arrived.
	fresh, err := c.counts(ctx, renewal.Start{}, []float64{o.LeadTime * (1 - 1e-10)})
	if err != nil {
		return pipeline{}, err
	}
	found := []count.Summand{fresh[0].Times(1)}
	if positions > 1 {
		found = append(found, steady[0].Times(positions-1))
	}
	return pipeline{count.NewSum([]count.Summand{steady[0].Times(positions)}, a.depth), count.NewSum(found, a.depth)}, nil
}

func (p pipeline) mean() float64 {
	mean, _ := p.outstanding.Moments()
	return mean
}

func (all pipelines) least(service float64, measure ServiceMeasure) float64 {
	if measure == FillRate {
		return count.MixtureQuantile(numeric.Map(all, func(p pipeline) *count.Sum { return p.found }), service) + 1
	}
	return count.MixtureQuantile(numeric.Map(all, func(p pipeline) *count.Sum { return p.outstanding }), service)
}

func (all pipelines) holding(spares, leadTime float64) BaseStock {
	b, n := BaseStock{Spares: spares}, float64(len(all))
	for _, p := range all {
		backorders := p.outstanding.Shortage(spares)
		b.FillRate += p.found.CDF(spares - 1)
		b.NoStockout += p.outstanding.CDF(spares)
		b.Backorders += backorders
		if backorders > 0 {
			b.MeanWait += backorders * leadTime / p.mean() // by Little's law
		}
	}
	return BaseStock{spares, b.FillRate / n, b.NoStockout / n, b.Backorders / n, b.MeanWait / n}
}

// Holding returns what a whole number of spares achieves, allowing for estimation error. That is no more than it achieves under Alone.
func (r *Reorder) Holding(spares float64) BaseStock {
	b := r.mixed.holding(spares, r.LeadTime)
	if r.Alone == nil {
		return b
	}
	other := r.Alone.Holding(spares)
	return BaseStock{spares, min(b.FillRate, other.FillRate), min(b.NoStockout, other.NoStockout),
		max(b.Backorders, other.Backorders), max(b.MeanWait, other.MeanWait)}
}

// Stock returns the least stock that reaches a service level, allowing for estimation error.
func (r *Reorder) Stock(service float64, measure ServiceMeasure) (BaseStock, error) {
	if err := validService(service); err != nil {
		return BaseStock{}, err
	}
	spares := r.model.atLeast(r.mixed.least(service, measure), r.fitted.least(service, measure))
	if r.Alone != nil {
		spares = max(spares, r.Alone.mixed.least(service, measure))
	}
	return r.Holding(spares), nil
}

// FittedStock is the stock that would do if the best estimate were the truth, with what it really achieves.
func (r *Reorder) FittedStock(service float64, measure ServiceMeasure) (BaseStock, error) {
	if err := validService(service); err != nil {
		return BaseStock{}, err
	}
	return r.Holding(r.fitted.least(service, measure)), nil
}

// PoissonStock is the stock of the textbook rule, in which the orders outstanding are Poisson (Palm, 1938), with what it really achieves.
func (r *Reorder) PoissonStock(service float64, measure ServiceMeasure) (BaseStock, error) {
	if err := validService(service); err != nil {
		return BaseStock{}, err
	}
	spares := count.MixtureQuantile([]count.Poisson{count.Poisson(r.Outstanding.Value)}, service)
	if measure == FillRate {
		spares++
	}
	return r.Holding(spares), nil
}

// PoissonService returns the service that the textbook rule expects of a stock.
func (r *Reorder) PoissonService(spares float64, measure ServiceMeasure) float64 {
	if measure == FillRate {
		spares--
	}
	return count.Poisson(r.Outstanding.Value).CDF(spares)
}

// FillRates returns a stock's fill rate, with the limits between which the true one lies.
func (r *Reorder) FillRates(spares float64) Range {
	var drawn []float64
	if len(r.model.Draws) > 0 {
		drawn = numeric.Map(r.mixed, func(p pipeline) float64 { return p.found.CDF(spares - 1) })
	}
	lower, upper := band.Limits(drawn, r.model.bandLevel())
	return around(r.Holding(spares).FillRate, lower, upper)
}
