package study

import (
	"context"
	"errors"

	"relkit/analysis/empirical"
	"relkit/analysis/life"
	"relkit/analysis/renewal"
	"relkit/policy"
)

var backtestStage = stage{"backtest", 4}

// BacktestResult is the forecast of a chart's last periods, made without them.
type BacktestResult struct {
	// Model is the life as it would have been estimated then.
	Model    *Model
	Forecast *policy.Forecast
	Actual   []float64
}

// ActualTotal returns the returns of all the hidden periods.
func (b *BacktestResult) ActualTotal() (total float64) {
	for _, returns := range b.Actual {
		total += returns
	}
	return total
}

func (e *Engine) backtest(ctx context.Context, s Study, b Basis, hidden int) (*BacktestResult, error) {
	chart, firstOnly := b.Selection.Data.Shipments, s.Settings.Forecast.FirstFailuresOnly
	if chart == nil {
		return nil, BacktestPeriods.errorf("needs returns by calendar period, from a Nevada chart or a sales list: leave it unset for these data")
	}
	return remember(ctx, e, backtestStage, b.key(hidden, firstOnly, s.Settings.Forecast.RepeatsInChart), func() (*BacktestResult, error) {
		test, err := policy.NewBacktest(chart, hidden)
		if err != nil {
			return nil, BacktestPeriods.errorf("is too many: %v", err)
		}
		name := b.Name
		if b.Recommended {
			name = ""
		}
		var then estimated
		if b.Model, err = e.refit(ctx, s, b, name, test.Earlier); err == nil {
			then, err = e.reestimate(ctx, s, b, test.Earlier)
		}
		r := &BacktestResult{Model: then.model, Actual: test.Actual}
		if err == nil {
			test.Earlier = then.chart
			r.Forecast, err = test.Forecast(ctx, policy.Model{Life: r.Model.Life, Draws: then.draws.Lives, Confidence: b.Uncertainty.Confidence},
				policy.ForecastOptions{FirstFailuresOnly: firstOnly, Progress: e.progress})
		}
		switch {
		case isCancelled(err):
			return nil, err
		case errors.As(err, new(*renewal.UnidentifiedError)):
			return nil, BacktestPeriods.errorf("needs a fitted life model: an estimate without one stops at the oldest age that is not hidden")
		case err != nil:
			return nil, BacktestPeriods.errorf("of %d leaves no forecast to test, because %v", hidden, err)
		}
		r.Forecast.FailedDraws += then.draws.Failed
		return r, nil
	})
}

// refit estimates a basis's model from another chart. An empty name chooses the
// family afresh.
func (e *Engine) refit(ctx context.Context, s Study, b Basis, name string, chart *life.Shipments) (*Model, error) {
	if b.Origin == TypedIn {
		return b.Model, nil
	}
	sample, err := life.NewSample(chart.Observations())
	if err != nil {
		return nil, err
	}
	m := &Model{Name: name, Title: b.Title, Unit: b.Unit, Selection: &Selection{Data: b.Selection.Data, Sample: sample, Group: b.Selection.Group, Mode: -1}}
	if b.Origin == ModelFree {
		curve, err := empirical.Estimate(sample)
		if err != nil {
			return nil, err
		}
		m.Origin, m.Life = ModelFree, curve.Life()
		return m, nil
	}
	if err := e.resolve(ctx, s, m, fitOptions(s.Settings, m.Selection), b.Uncertainty.Confidence); err != nil {
		return nil, err
	}
	m.Name, m.Title, m.Life = m.Family.Name, m.Family.Title, m.Family.Member(m.Parameters)
	return m, nil
}
