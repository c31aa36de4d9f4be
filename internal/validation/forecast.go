package validation

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/band"
	"relkit/internal/base/parallel"
	"relkit/policy"
)

// chartDesign is a product that ships one lot a period, and goes on doing so.
type chartDesign struct {
	name         string
	family       *dist.Family
	parameters   []float64
	lots, units  int
	replacements replacements
}

// replacements says what becomes of the failures of replacements.
type replacements int

const (
	// unrecorded ones are forecast, and the chart holds first failures only.
	unrecorded replacements = iota
	// uncounted ones are in neither the chart nor the forecast.
	uncounted
	// declared ones are in both, and are taken out before the fit.
	declared
	// undeclared ones are in both, and the fit reads them as first failures.
	undeclared
)

const (
	chartWarranty = 36
	chartPeriods  = 12
)

func chartDesigns() []chartDesign {
	weibull := dist.WeibullFamily
	return []chartDesign{
		{"Weibull 1.5, 18 lots of 1,000", weibull, []float64{1.5, 70}, 18, 1000, unrecorded},
		{"Weibull 2, 12 lots of 200", weibull, []float64{2, 60}, 12, 200, unrecorded},
		{"Weibull 0.7, 24 lots of 2,000", weibull, []float64{0.7, 4000}, 24, 2000, unrecorded},
		{"Lognormal, 12 lots of 1,000", dist.LognormalFamily, []float64{5, 1.2}, 12, 1000, unrecorded},
		{"Weibull 1.2, 24 lots of 500, first failures only", weibull, []float64{1.2, 40}, 24, 500, uncounted},
		{"Weibull 1.5, 18 lots of 1,000, repeats in the chart and declared", weibull, []float64{1.5, 70}, 18, 1000, declared},
		{"Weibull 1.2, 24 lots of 500, repeats in the chart and declared", weibull, []float64{1.2, 40}, 24, 500, declared},
		{"Weibull 1.5, 18 lots of 1,000, repeats in the chart but not declared", weibull, []float64{1.5, 70}, 18, 1000, undeclared},
	}
}

// laterReturns are those after a chart ends.
type laterReturns struct {
	periods            [chartPeriods]float64
	total, outstanding float64
}

// simulate follows each unit that fails under warranty, from failure to failure.
func (d chartDesign) simulate(source *rand.Rand) (*life.Shipments, laterReturns) {
	truth, chart, after := d.family.Member(d.parameters), &life.Shipments{}, laterReturns{}
	failing := dist.CDF(truth, chartWarranty)
	for period := range d.lots + chartPeriods {
		lot := life.Lot{Period: period, Units: d.units, Returns: make([]int, max(d.lots-period, 0))}
		for range int(distuv.Binomial{N: float64(d.units), P: failing, Src: source}.Rand()) {
			age := dist.Quantile(truth, failing*(1-source.Float64()))
			after.record(&lot, int(math.Ceil(age))-1, d.lots)
			for d.replacements != uncounted {
				age += dist.Random(truth, source)
				if age > chartWarranty {
					break
				}
				if column := int(math.Ceil(age)) - 1; d.replacements != unrecorded || column >= len(lot.Returns) {
					after.record(&lot, column, d.lots)
				}
			}
		}
		if period < d.lots {
			chart.Lots = append(chart.Lots, lot)
		}
	}
	return chart, after
}

// record puts a return of one of a lot's columns in the chart, or among the later ones.
func (s *laterReturns) record(lot *life.Lot, column, now int) {
	k := lot.Period + column - now
	if k < 0 {
		lot.Returns[column]++
		return
	}
	if k < chartPeriods {
		s.periods[k]++
		s.total++
	}
	if lot.Period < now {
		s.outstanding++
	}
}

// The measures of one chart: its returns, and then 1 for each prediction that holds.
const (
	chartReturns = iota
	nextHolds
	lastHolds
	totalHolds
	chartReserveSuffices
	fittedTotalHolds
	chartMeasures
)

type chartScores [chartMeasures]float64

// firstFailures takes declared repeats out of a chart, in three rounds as the
// forecast command does.
func (d chartDesign) firstFailures(ctx context.Context, chart *life.Shipments) (*life.Shipments, error) {
	first := chart
	for round := 0; round < 3 && d.replacements == declared; round++ {
		sample, err := life.NewSample(first.Observations())
		if err != nil {
			return nil, err
		}
		m, err := fit.Fit(ctx, sample, d.family, fit.Options{})
		if err != nil {
			return nil, err
		}
		first = policy.WithoutRepeats(chart, m.Life)
	}
	return first, nil
}

func (d chartDesign) score(ctx context.Context, source *rand.Rand) (s chartScores, err error) {
	chart, after := d.simulate(source)
	if chart, err = d.firstFailures(ctx, chart); err != nil {
		return s, err
	}
	sample, err := life.NewSample(chart.Observations())
	if err != nil {
		return s, err
	}
	model, err := design{family: d.family}.model(ctx, sample, source.Uint64())
	if err != nil {
		return s, err
	}
	fleet := policy.ShippedFleet(chart, policy.FleetOptions{Warranty: chartWarranty, FirstFailuresOnly: d.replacements == uncounted})
	fleet = append(fleet, policy.PlannedFleet(slices.Repeat([]float64{float64(d.units)}, chartPeriods), 1, chartWarranty)...)
	f, err := policy.NewForecast(ctx, model, policy.ForecastOptions{Fleet: fleet, Periods: chartPeriods, PeriodLength: 1,
		FirstFailuresOnly: d.replacements == uncounted})
	if err != nil {
		return s, err
	}
	within := func(count, lower, upper float64) float64 {
		return holds(policy.Range{Lower: lower, Upper: upper}, count)
	}
	next, last := f.Periods[0], f.Periods[chartPeriods-1]
	return chartScores{
		chartReturns:         float64(sample.Failures()),
		nextHolds:            within(after.periods[0], next.Lower, next.Upper),
		lastHolds:            within(after.periods[chartPeriods-1], last.Lower, last.Upper),
		totalHolds:           within(after.total, f.Total.Lower, f.Total.Upper),
		chartReserveSuffices: within(after.outstanding, 0, f.Reserve),
		fittedTotalHolds:     within(after.total, f.Total.FittedLower, f.Total.FittedUpper),
	}, nil
}

// chartCoverage is a design's mean scores over the charts that gave a forecast.
type chartCoverage struct {
	mean            chartScores
	scored, refused int
}

func (d chartDesign) cover(ctx context.Context, samples int, seed uint64) (chartCoverage, error) {
	scored, refused, err := band.MapIndex(ctx, samples, nil, func(run int) (chartScores, error) {
		return d.score(ctx, parallel.Source(seed, run))
	})
	c := chartCoverage{scored: len(scored), refused: refused}
	for _, s := range scored {
		for m, score := range s {
			c.mean[m] += score / float64(len(scored))
		}
	}
	return c, err
}

func (c chartCoverage) standardError() float64 { return math.Sqrt(0.95 * 0.05 / float64(c.scored)) }

// Forecast writes, as a Markdown table, how often 95% prediction intervals hold the
// returns that follow a simulated Nevada chart, and how often the 95% reserve
// suffices. Sales go on, under a warranty of 36 periods. A figure outside 93% to 97%
// by more than two Monte Carlo standard errors is bold.
func Forecast(ctx context.Context, samples int, w io.Writer) error {
	fmt.Fprint(w, "| Design | Returns in the chart | Next period | 12th period | Total of 12 | Reserve | Total, chance alone | No estimate |\n|-|-:|-:|-:|-:|-:|-:|-:|\n")
	for i, d := range chartDesigns() {
		c, err := d.cover(ctx, samples, uint64(7000+i))
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "| %s | %.0f |", d.name, c.mean[chartReturns])
		for m := nextHolds; m <= chartReserveSuffices; m++ {
			fmt.Fprintf(w, " %s |", percent(c.mean[m], c.standardError()))
		}
		if _, err := fmt.Fprintf(w, " %.1f | %d |\n", 100*c.mean[fittedTotalHolds], c.refused); err != nil {
			return err
		}
	}
	return nil
}
