package forecast

import (
	"context"
	"errors"
	"math"
	"slices"

	"relkit/analysis/renewal"
	"relkit/internal/base/prose"
	"relkit/internal/engine"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

// backtest is the forecast of the last periods of some shipments, made without them.
type backtest struct {
	*policy.Backtest
	// model is the life as it would have been estimated then.
	model    *engine.Model
	forecast *policy.Forecast
}

func runBacktest(ctx context.Context, e *engine.Engine, m engine.ModelWithDraws, hidden int) (*backtest, error) {
	shipments, set := m.Population.Shipments, m.Inputs.Settings.Forecast
	if shipments == nil {
		return nil, Backtest.Errorf("needs returns by calendar period, from a Nevada chart or a sales list: leave it unset for these data")
	}
	key := engine.Key(engine.Key(m.ModelKey(), hidden), engine.Key(set.FirstFailuresOnly, set.RepeatsInChart))
	return engine.Remember(ctx, m.Memo, key, func() (*backtest, error) {
		test, err := policy.NewBacktest(shipments, hidden)
		if err != nil {
			return nil, Backtest.Errorf("is too many: %v", err)
		}
		b := &backtest{Backtest: test}
		switch err := b.predict(ctx, e, m); {
		case engine.IsCancelled(err):
			return nil, err
		case errors.As(err, new(*renewal.UnidentifiedError)):
			return nil, Backtest.Errorf("needs a fitted life model: an estimate without one stops at the oldest age that is not hidden")
		case err != nil:
			return nil, Backtest.Errorf("of %d leaves no forecast to test, because %v", hidden, err)
		}
		return b, nil
	})
}

// predict chooses the family afresh, unless the user has named it.
func (b *backtest) predict(ctx context.Context, e *engine.Engine, m engine.ModelWithDraws) (err error) {
	s := m.Inputs.Settings
	b.model, err = m.Refit(ctx, s, b.Earlier)
	if err == nil && s.Forecast.RepeatsInChart {
		var first firstFailures
		first, err = withoutRepeats(ctx, b.model, s, b.Earlier)
		b.model, b.Earlier = first.model, first.shipments
	}
	if err != nil {
		return err
	}
	if err := e.Redraw(ctx, &m, b.model); err != nil {
		return err
	}
	options := policy.ForecastOptions{FirstFailuresOnly: s.Forecast.FirstFailuresOnly, Progress: e.Progress}
	if b.forecast, err = b.Forecast(ctx, m.PolicyModel(), options); err == nil {
		b.forecast.FailedDraws += m.FailedDraws
	}
	return err
}

func (r *Result) addBacktest(v *view.View, f view.Formats) {
	past, names := r.pastPeriods(1)
	b := r.backtest
	if b == nil {
		if hidden := min(len(past)/4, 6); hidden > 0 && !r.ModelFree {
			v.Offer("Back-test the last "+spanOf(hidden, 1, f), func(s *study.Study) { s.Settings.Forecast.Backtest = &hidden })
		}
		return
	}
	hidden, kept := len(b.Actual), len(past)-len(b.Actual)
	total, actual := r.returns(b.forecast.Total), b.ActualTotal()
	outcome := view.Count.Text(actual) + " came back, against a forecast of " + expected.Text(total.Value)
	if limits := view.Count.Range(total.Lower, total.Upper); limits != "" {
		outcome += " (" + limits + ")"
	}
	v.Details = append(v.Details, view.Finding("Back-test of the last "+spanOf(hidden, 1, f), outcome),
		view.Finding("Life model in the back-test", b.model.InBrief()))
	if actual < total.Lower || actual > total.Upper {
		v.Warnf("The back-test missed: %s. Look at the residuals and at other models before relying on this forecast.", outcome)
	}
	if failed := b.forecast.FailedDraws; failed > 0 {
		v.Warnf("In the back-test, %s could not be computed.", prose.Plural(failed, "draw"))
	}
	v.Tables = append(v.Tables, &view.Table{Title: "Back-test", Columns: r.predicted("Forecast", withTotal(b.forecast)).Columns(
		periodColumn(names[kept:]), view.Count.Column("Actual", append(slices.Clone(b.Actual), actual)))})
	forecast := r.predicted("Forecast", b.forecast.Periods)
	returns := view.Numbers("Actual", view.Count, past, func(t policy.Tally) float64 { return t.Actual })
	v.Charts = append(v.Charts, &view.Chart{Name: "Back-test", Title: "The last " + spanOf(hidden, 1, f) + ", forecast from the data before",
		X: view.Axis{Label: "Period", Categories: names},
		Y: view.Axis{Label: "Returns", Max: max(forecast.Ceiling(), 1.05*view.LargestFinite(returns.Numbers))},
		Series: []view.Series{fan("Forecast", forecast, positionsFrom(kept, hidden)),
			{Name: "Actual", Style: view.Points, Colour: view.Muted, X: positionsFrom(0, len(past)), Y: returns}},
		Marks: []view.Mark{view.MarkAt("Hidden from here", float64(kept)-0.5, math.NaN())}})
	v.Method = append(v.Method, "The back-test hides the last periods, estimates the life model again from the rest, and forecasts the hidden cells with their shipments taken as known.")
}
