package policy

import (
	"context"
	"fmt"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
)

// Backtest is a Nevada chart with its last periods hidden.
type Backtest struct {
	// Earlier is the chart as it stood before them. Fit the model to this.
	Earlier *life.Shipments
	// Actual holds the returns of each hidden period.
	Actual []float64

	chart *life.Shipments
}

// NewBacktest hides the last periods of a chart.
func NewBacktest(chart *life.Shipments, hidden int) (*Backtest, error) {
	if err := chart.Validate(); err != nil {
		return nil, err
	}
	last, observed := chart.LastPeriod(), 0
	for _, lot := range chart.Lots {
		if len(lot.Returns) > 0 {
			observed = max(observed, last+1-chart.ReturnPeriod(lot, 1))
		}
	}
	if hidden < 1 || hidden >= observed {
		return nil, fmt.Errorf("a back-test must hide at least one period and keep at least one, and the chart has %d", observed)
	}
	earlier := *chart
	earlier.Lots = slices.Clone(chart.Lots)
	if chart.RecordedUntil > 0 {
		earlier.FinalPeriod -= hidden
	}
	b := &Backtest{Earlier: &earlier, Actual: make([]float64, hidden), chart: chart}
	for i, lot := range chart.Lots {
		for k := len(lot.Returns); k > 0 && chart.ReturnPeriod(lot, k) > last-hidden; k-- {
			b.Actual[chart.ReturnPeriod(lot, k)-1-(last-hidden)] += float64(lot.Returns[k-1])
			earlier.Lots[i].Returns = lot.Returns[:k-1]
		}
	}
	return b, nil
}

// Forecast predicts the hidden periods, with the shipments made in them taken as
// known. Each lot is covered as far as the chart follows it, so that the forecast
// counts the same cells as Actual. Of the options, it reads FirstFailuresOnly and
// Progress.
func (b *Backtest) Forecast(ctx context.Context, model Model, options ForecastOptions) (*Forecast, error) {
	options.Fleet, options.Periods, options.PeriodLength, options.SkipReserve = nil, len(b.Actual), 1, true
	last := b.chart.LastPeriod() - len(b.Actual)
	for i, lot := range b.Earlier.Lots {
		followed := b.chart.AgeAfter(len(b.chart.Lots[i].Returns))
		options.Fleet = appendLot(options.Fleet, b.Earlier, lot, last, FleetOptions{followed, options.FirstFailuresOnly})
	}
	return NewForecast(ctx, model, options)
}

// ActualTotal returns the returns of all the hidden periods.
func (b *Backtest) ActualTotal() float64 { return numeric.Total(b.Actual) }

// RollForward returns the lines that lead on from the end of the Earlier chart, given the life that was fitted to it.
// They are numbers of returns, and the Closing is left to the caller.
func (b *Backtest) RollForward(ctx context.Context, l dist.Life, options FleetOptions) (roll RollForward, err error) {
	outstanding := func(fleet ...Batch) (float64, error) {
		f, err := NewForecast(ctx, Model{Life: l},
			ForecastOptions{Fleet: fleet, Periods: 1, PeriodLength: 1, FirstFailuresOnly: options.FirstFailuresOnly})
		if err != nil {
			return 0, err
		}
		return f.Outstanding.Mean, nil
	}
	now := b.chart.LastPeriod()
	for i, lot := range b.chart.Lots {
		if lot.Period > now-len(b.Actual) && lot.Period <= now {
			roll.NewUnits += float64(lot.Units)
		}
		for k := len(b.Earlier.Lots[i].Returns); k < len(lot.Returns) && b.chart.AgeAfter(k) < options.Warranty; k++ {
			roll.Reported += float64(lot.Returns[k])
		}
	}
	if roll.Opening, err = outstanding(ShippedFleet(b.Earlier, options)...); err == nil {
		roll.CostPerUnit, err = outstanding(Batch{Units: 1, Cover: options.Warranty})
	}
	return roll, err
}
