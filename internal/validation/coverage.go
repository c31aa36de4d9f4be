// Package validation holds the seeded simulation studies behind docs/validation.md.
package validation

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/analysis/simulate"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
	"relkit/policy"
)

// coverageDraws puts the limits of a 95% range exactly on the 5th and 195th draw.
const coverageDraws = 199

// The measures of one sample. A band scores 1 if it holds the truth. A stock or
// reserve scores the exact chance, under the true life, that it suffices.
const (
	costBand = iota
	renewalBand
	optimumBand
	reserveSuffices
	stockSuffices
	stockClaims
	fittedStockSuffices
	measures
)

type scores [measures]float64

// coverage is a design's mean scores, with their Monte Carlo errors.
type coverage struct {
	mean, standardError scores
	// refused counts the samples without an estimate.
	refused int
}

// truths are the answers under the true life.
type truths struct {
	claims, demand *policy.Demand
	optimum        float64
}

var optimumCosts = policy.ReplacementCosts{Planned: 1, Failure: 5}

func demandOf(ctx context.Context, model policy.Model, positions int, horizon float64) (*policy.Demand, error) {
	options := policy.DemandOptions{Fleet: []policy.Cohort{{Positions: positions}}, Horizons: []float64{horizon}}
	demands, err := policy.NewDemand(ctx, model, options)
	if err != nil {
		return nil, err
	}
	return demands[0], nil
}

func (d design) bestInterval(ctx context.Context, model policy.Model) (policy.Range, error) {
	if !d.optimum {
		return policy.Range{}, nil
	}
	r, err := policy.NewReplacement(ctx, model, policy.ReplacementOptions{})
	if err != nil {
		return policy.Range{}, err
	}
	o, err := r.Optimum(policy.Block, optimumCosts)
	return o.Interval, err
}

func (d design) model(ctx context.Context, sample *life.Sample, seed uint64) (policy.Model, error) {
	if d.family == nil {
		curve, err := empirical.KaplanMeier(sample)
		if err != nil {
			return policy.Model{}, err
		}
		draws, err := empirical.Bootstrap(ctx, sample, empirical.BootstrapOptions{Draws: coverageDraws, Seed: seed})
		return policy.Model{Life: curve.Life(), Draws: draws.Lives}, err
	}
	fitted, err := fit.Fit(ctx, sample, d.family, fit.Options{})
	if err != nil {
		return policy.Model{}, err
	}
	draws, err := fitted.Draws(ctx, fit.DrawOptions{Count: coverageDraws, Seed: seed})
	return policy.Model{Life: fitted.Life, Draws: draws.Lives}, err
}

// score makes the decisions from one simulated sample, as a user would.
func (d design) score(ctx context.Context, truth truths, seed uint64, run int) (s scores, err error) {
	source := parallel.Source(seed, run)
	sample, err := life.NewSample(d.observe(d.truth, source))
	if err != nil {
		return s, err
	}
	model, err := d.model(ctx, sample, source.Uint64())
	if err != nil {
		return s, err
	}
	warranty, err := policy.NewWarranty(ctx, model, policy.WarrantyOptions{Periods: []float64{d.period}})
	if err != nil {
		return s, err
	}
	reserves, reserveErr := warranty.Reserves(ctx, policy.ReserveOptions{Periods: []float64{d.period}, Units: d.units})
	demand, demandErr := demandOf(ctx, model, d.fleet, d.horizon)
	interval, intervalErr := d.bestInterval(ctx, model)
	if err := errors.Join(reserveErr, demandErr, intervalErr); err != nil {
		return s, err
	}
	stock, stockErr := demand.Stock(0.95)
	fitted, fittedErr := demand.FittedStock(0.95)
	return scores{
		costBand:            holds(warranty.At(d.period).Payout, truth.claims.Mean.Value/float64(d.units)),
		renewalBand:         holds(demand.Mean, truth.demand.Mean.Value),
		optimumBand:         holds(interval, truth.optimum),
		reserveSuffices:     truth.claims.Holding(reserves[0].Predictive).Service,
		stockSuffices:       truth.demand.Holding(stock.Spares).Service,
		stockClaims:         stock.Service,
		fittedStockSuffices: truth.demand.Holding(fitted.Spares).Service,
	}, errors.Join(stockErr, fittedErr)
}

func holds(r policy.Range, truth float64) float64 {
	if r.Lower <= truth && truth <= r.Upper {
		return 1
	}
	return 0
}

func (d design) cover(ctx context.Context, samples int, seed uint64) (c coverage, err error) {
	exact := policy.Model{Life: d.truth}
	claims, claimsErr := demandOf(ctx, exact, d.units, d.period)
	demand, demandErr := demandOf(ctx, exact, d.fleet, d.horizon)
	optimum, optimumErr := d.bestInterval(ctx, exact)
	if err := errors.Join(claimsErr, demandErr, optimumErr); err != nil {
		return c, err
	}
	scored, refused, err := band.MapIndex(ctx, samples, nil, func(run int) (scores, error) {
		return d.score(ctx, truths{claims, demand, optimum.Value}, seed, run)
	})
	c.refused = refused
	for m := range measures {
		average := runAverage(numeric.Map(scored, func(s scores) float64 { return s[m] }))
		c.mean[m], c.standardError[m] = average.Value, average.Error
	}
	return c, err
}

// holdsLevel reports whether a share is within 93% to 97%, give or take two Monte
// Carlo standard errors.
func holdsLevel(share, standardError float64) bool {
	return math.Abs(share-0.95) <= 0.02+2*standardError
}

// percent writes a share in Markdown: in bold unless it holds its level.
func percent(share, standardError float64) string {
	if holdsLevel(share, standardError) {
		return fmt.Sprintf("%.1f", 100*share)
	}
	return fmt.Sprintf("**%.1f**", 100*share)
}

func (c coverage) cell(m int) string { return percent(c.mean[m], c.standardError[m]) }

// Coverage writes, as Markdown, how often 95% ranges hold the truth and 95% stocks
// and reserves suffice. A figure outside 93% to 97% by more than two Monte Carlo
// standard errors is bold.
func Coverage(ctx context.Context, samples int, w io.Writer) error {
	for i, designs := range [][]design{requiredDesigns(), otherDesigns()} {
		fmt.Fprint(w, "| Design | Cost band | M band | Reserve | Stock | Stock claims | Fitted stock | No estimate |\n|-|-:|-:|-:|-:|-:|-:|-:|\n")
		optima := ""
		for j, d := range designs {
			c, err := d.cover(ctx, samples, uint64(100*i+j))
			if err != nil {
				return err
			}
			fmt.Fprintf(w, "| %s | %s | %s | %s | %s | %.1f | %.1f | %d |\n", d.name, c.cell(costBand), c.cell(renewalBand),
				c.cell(reserveSuffices), c.cell(stockSuffices), 100*c.mean[stockClaims], 100*c.mean[fittedStockSuffices], c.refused)
			if d.optimum {
				optima += fmt.Sprintf("Range of the best block interval (%s): %s.\n\n", d.name, c.cell(optimumBand))
			}
		}
		fmt.Fprint(w, "\n", optima)
	}
	return nil
}

// SchemeCoverage is Coverage for three families under the 18 progressive schemes.
func SchemeCoverage(ctx context.Context, samples int, w io.Writer) error {
	families := [][]design{paperDesigns(dist.ExponentialFamily, 1), paperDesigns(dist.WeibullFamily, 2, 1),
		paperDesigns(dist.LognormalFamily, 0, 1)}
	fmt.Fprint(w, "| Scheme | Failures / units | Exponential | Weibull | Lognormal |\n|-:|-|-|-|-|\n")
	for i, removed := range PaperSchemes() {
		fmt.Fprintf(w, "| %d | %d / %d |", i+1, len(removed), simulate.Scheme(removed).Units())
		for f, designs := range families {
			c, err := designs[i].cover(ctx, samples, uint64(1000*(f+1)+i))
			if err != nil {
				return err
			}
			if c.refused > 0 {
				return fmt.Errorf("scheme %d gave no decision for %d samples", i+1, c.refused)
			}
			fmt.Fprintf(w, " %s, %s, %s, %s |", c.cell(costBand), c.cell(renewalBand), c.cell(reserveSuffices), c.cell(stockSuffices))
		}
		fmt.Fprintln(w)
	}
	return nil
}
