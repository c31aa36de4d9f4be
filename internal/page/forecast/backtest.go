package forecast

import (
	"context"
	"errors"
	"math"
	"slices"

	"relkit/analysis/claims"
	"relkit/analysis/renewal"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/engine"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

// backtest is the forecast of the last periods, made without them.
type backtest struct {
	// actual holds what came back in each.
	actual []float64
	// model is the life as it would have been estimated then.
	model           *engine.Model
	forecast, costs *policy.Forecast
}

func (r *Result) runBacktest(ctx context.Context, e *engine.Engine) (err error) {
	hidden := int(r.Inputs.Optional(Backtest))
	switch {
	case hidden == 0:
		return nil
	case r.shipments == nil:
		return Backtest.Errorf("needs returns by calendar period, from a Nevada chart or a sales list: leave it unset for these data")
	case hidden >= len(r.residuals.Periods):
		return Backtest.Errorf("is too many: a back-test must hide at least one period and keep at least one, and the chart has %d", len(r.residuals.Periods))
	case r.claims != nil:
		r.backtest, err = r.backtestClaims(ctx, e, hidden)
	default:
		r.backtest, err = backtestChart(ctx, e, r.asRead, hidden)
	}
	switch {
	case err == nil || engine.IsCancelled(err):
		return err
	case errors.As(err, new(*renewal.UnidentifiedError)):
		return Backtest.Errorf("needs a fitted life model: an estimate without one stops at the oldest age that is not hidden")
	}
	return Backtest.Errorf("of %d leaves no forecast to test, because %v", hidden, err)
}

// backtestClaims knows only what had been reported by then, and counts each claim in the period of its report.
func (r *Result) backtestClaims(ctx context.Context, e *engine.Engine, hidden int) (*backtest, error) {
	then := r.claims.ledger().At(int(math.Floor(r.claims.ledger().After(-float64(hidden)))))
	m, err := e.Earlier(ctx, r.ModelWithDraws, then.AsOf)
	if err != nil {
		return nil, err
	}
	options := policy.ClaimsOptions{Periods: hidden, PeriodLength: 1, FirstFailuresOnly: r.claims.options.FirstFailuresOnly, ByReport: true,
		OwnCosts: r.claims.options.OwnCosts, Inflation: r.claims.options.Inflation, Seed: r.claims.options.Seed}
	if end := r.claims.record().End(); !math.IsInf(end, 1) {
		options.Warranty = end
	}
	made, err := forecastClaims(ctx, e, m, options)
	if err != nil {
		return nil, err
	}
	return &backtest{r.claims.byReport(hidden), m.Model, made.Claims, made.Cost}, nil
}

func backtestChart(ctx context.Context, e *engine.Engine, m engine.ModelWithDraws, hidden int) (*backtest, error) {
	set := m.Inputs.Settings.Forecast
	key := engine.Key(engine.Key(m.ModelKey(), hidden), engine.Key(set.FirstFailuresOnly, set.RepeatsInChart))
	return engine.Remember(ctx, m.Memo, key, func() (*backtest, error) {
		test, err := policy.NewBacktest(m.Population.Shipments, hidden)
		if err != nil {
			return nil, err
		}
		b := &backtest{actual: test.Actual}
		if b.model, err = refitEarlier(ctx, m, test); err != nil {
			return nil, err
		}
		if err := e.Redraw(ctx, &m, b.model); err != nil {
			return nil, err
		}
		options := policy.ForecastOptions{FirstFailuresOnly: set.FirstFailuresOnly, Progress: e.Progress}
		if b.forecast, err = test.Forecast(ctx, m.PolicyModel(), options); err == nil {
			b.costs = b.forecast
			b.forecast.FailedDraws += m.FailedDraws
		}
		return b, err
	})
}

// refitEarlier chooses the family afresh, unless the user has named it. It takes any repeats out of the earlier chart.
func refitEarlier(ctx context.Context, m engine.ModelWithDraws, test *policy.Backtest) (*engine.Model, error) {
	s := m.Inputs.Settings
	model, err := m.Refit(ctx, s, test.Earlier)
	if err != nil || !s.Forecast.RepeatsInChart {
		return model, err
	}
	first, err := withoutRepeats(ctx, model, s, test.Earlier)
	test.Earlier = first.shipments
	return first.model, err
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
	hidden, kept := len(b.actual), len(past)-len(b.actual)
	total, actual := r.returns(b.forecast.Total), numeric.Total(b.actual)
	outcome := view.Count.Text(actual) + " came back, against a forecast of " + expected.Text(total.Value)
	if limits := view.Count.Range(total.Lower, total.Upper); limits != "" {
		outcome += " (" + limits + ")"
	}
	v.Details = append(v.Details, view.Finding("Back-test of the last "+spanOf(hidden, 1, f), outcome))
	if !r.byPart() {
		v.Details = append(v.Details, view.Finding("Life model in the back-test", b.model.InBrief()))
	}
	if actual < total.Lower || actual > total.Upper {
		v.Warnf("The back-test missed: %s. Look at the residuals and at other models before relying on this forecast.", outcome)
	}
	if failed := b.forecast.FailedDraws; failed > 0 {
		v.Warnf("In the back-test, %s could not be computed.", prose.Plural(failed, "draw"))
	}
	v.Tables = append(v.Tables, &view.Table{Title: "Back-test", Columns: r.predicted("Forecast", withTotal(b.forecast)).Columns(
		periodColumn(names[kept:]), view.Count.Column("Actual", append(slices.Clone(b.actual), actual)))})
	forecast := r.predicted("Forecast", b.forecast.Periods)
	returns := view.Numbers("Actual", view.Count, past, func(t policy.Tally) float64 { return t.Actual })
	if r.claims != nil {
		returns.Numbers = r.claims.byReport(len(past))
	}
	v.Charts = append(v.Charts, &view.Chart{Name: "Back-test", Title: "The last " + spanOf(hidden, 1, f) + ", forecast from the data before",
		X: view.Axis{Label: "Period", Categories: names},
		Y: view.Axis{Label: prose.Capital(r.noun()) + "s", Max: max(forecast.Ceiling(), 1.05*view.LargestFinite(returns.Numbers))},
		Series: []view.Series{fan("Forecast", forecast, positionsFrom(kept, hidden)),
			{Name: "Actual", Style: view.Points, Colour: view.Muted, X: positionsFrom(0, len(past)), Y: returns}},
		Marks: []view.Mark{view.MarkAt("Hidden from here", float64(kept)-0.5, math.NaN())}})
	v.Method = append(v.Method, "The back-test estimates the life model again from only what had been reported before the last periods. "+
		"It then forecasts what is reported in them, with their shipments taken as known.")
}

// byReport counts the claims that were reported in each of the last periods.
func (c *claimsProspect) byReport(periods int) (counts []float64) {
	for k := -periods; k < 0; k++ {
		end := func(k int) int { return int(math.Floor(c.ledger().After(float64(k)))) }
		counts = append(counts, float64(claims.Count(c.cause.Reported(end(k), end(k+1)))))
	}
	return counts
}
