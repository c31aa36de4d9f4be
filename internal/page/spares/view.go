package spares

import (
	"context"
	"math"
	"slices"

	"relkit/internal/base/prose"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

// View implements page.Result.
func (r *Result) View() *view.View {
	v, f := Page.NewView(r.ModelWithDraws), r.Formats
	stock, demand := r.stocks.Predictive, r.stocks.Demand
	cost := r.spareCost.Times(stock.Spares)
	v.Slide(Horizon, max(4*r.Typical, r.horizon))
	v.Answer(view.Sayf("Stock %s for %s%s over %s. That is enough with a chance of %s, and costs ",
		prose.Plural(stock.Spares, "spare"), prose.Plural(r.positions, "position"), r.schedule(), f.Given.Text(r.horizon),
		view.Share.Text(stock.Service)), cost,
		view.Words("."))
	if math.IsInf(stock.Spares, 1) {
		v.Headline = "The life is too uncertain for any stock to reach this service level. Give a range for the shape, or shorten the horizon."
	}
	v.Money = cost.Amount("Cost of the stock")
	v.Figures = []view.Figure{view.Count.Figure("Stock", stock.Spares), view.Plain.Ranged("Expected demand", demand.Mean),
		view.Share.Figure("Service achieved", stock.Service), cost.Figure("Cost of the stock")}
	otherRule := func(label string, spares float64) view.Figure {
		return view.Finding(label, view.Count.Text(spares)+", enough with a chance of "+view.Share.Text(demand.Holding(spares).Service))
	}
	if r.AddsEstimationError() {
		v.Details = append(v.Details, otherRule("Stock without estimation error", r.stocks.Fitted.Spares))
	}
	v.Details = append(v.Details, otherRule("Constant-rate Poisson rule", r.stocks.Poisson.Spares),
		view.Plain.Figure("Expected shortage", stock.Shortage), view.Plain.Figure("Standard deviation of demand", math.Sqrt(demand.Variance)))
	if r.blockInterval > 0 {
		v.Details = append(v.Details, view.Count.Figure("Of the demand, planned", demand.Planned))
	}
	if r.ageInterval > 0 {
		v.Details = append(v.Details, view.Plain.Figure("Of the demand, planned", demand.PlannedByAge))
	}
	v.WarnOfPlaceholders(SpareCost)
	r.addCurves(v, f)
	v.Method = []string{"The stock is the least number of spares that meets the fleet's demand with the chance asked for. " +
		"Demand is the exact sum of each position's renewals, with no normal or Poisson approximation. " +
		"With a block interval or an age of replacement, the parts fitted at each planned replacement up to the horizon count too.",
		"The stock allows for estimation error: all positions share one true life, so in a large fleet that error outweighs chance. " +
			"The Poisson rule takes failures to come at the constant rate of one per mean life.", r.ExplainRanges()}
	r.cover.Show(v, r.ModelWithDraws, "stock", &v.Figures[0], func(spares float64) view.Number { return view.Count.Number(spares, nil) })
	return v
}

func (r *Result) addCurves(v *view.View, f view.Formats) {
	type row = stocks
	tabulate := func(rows []row, x *view.Column) (*view.Table, []view.Series) {
		predictive := view.Numbers("Stock", view.Count, rows, func(s row) float64 { return s.Predictive.Spares })
		predictive.Simulated = r.Ranged()
		table, series := &view.Table{Columns: []*view.Column{x, predictive}}, []view.Series{{Name: "Stock", X: x, Y: predictive}}
		if r.AddsEstimationError() {
			fitted := view.Numbers("Without estimation error", view.Count, rows, func(s row) float64 { return s.Fitted.Spares })
			table.Columns, series = append(table.Columns, fitted), append(series, view.Series{Name: fitted.Title, Colour: 1, X: x, Y: fitted})
		}
		poisson := view.Numbers("Poisson rule", view.Count, rows, func(s row) float64 { return s.Poisson.Spares })
		table.Columns = append(table.Columns, poisson,
			view.Numbers("Expected shortage", view.Plain, rows, func(s row) float64 { return s.Predictive.Shortage }),
			r.spareCost.Column("Cost of the stock", predictive.Numbers, predictive))
		return table, append(series, view.Series{Name: poisson.Title, Style: view.Dashed, Colour: view.Muted, X: x, Y: poisson})
	}
	spares, here := view.Axis{Label: "Spares", Format: view.Count}, r.stocks.Predictive.Spares

	horizons := view.Numbers("Horizon", f.Given, r.byHorizon, func(s row) float64 { return s.Demand.Horizon })
	byHorizon, series := tabulate(r.byHorizon, horizons)
	demand := view.Band("Expected demand", view.Plain, r.Uncertainty.Confidence, r.byHorizon,
		func(s row) policy.Range { return s.Demand.Mean })
	byHorizon.Title, byHorizon.Long = "Stock by horizon", true
	byHorizon.Columns = demand.Columns(byHorizon.Columns...)
	expected := demand.Series("Expected demand", horizons)
	expected.Colour = 2
	v.Charts = []*view.Chart{{Name: "Horizon", Title: "Stock for a " + view.Share.Text(r.service) + " service level", Y: spares,
		Series: append(series, expected),
		X:      view.Axis{Label: "Horizon", Format: f.Age, Max: slices.Max(horizons.Numbers)}, ExtrapolatedFrom: r.ExtrapolatedFrom(),
		Marks: []view.Mark{view.MarkAt(prose.Plural(here, "spare"), r.horizon, here)}}}

	byService, series := tabulate(r.byService,
		view.Numbers("Service level", view.Share, r.byService, func(s row) float64 { return s.Service }))
	byService.Title = "Stock by service level"
	v.Charts = append(v.Charts, &view.Chart{Name: "Service", Title: "Stock over " + f.Given.Text(r.horizon), Y: spares, Series: series,
		X: view.Axis{Label: "Service level", Format: view.Share}, Marks: []view.Mark{view.MarkAt(prose.Plural(here, "spare"), r.service, here)}})
	v.Tables = []*view.Table{byHorizon, byService}
}

func compare(ctx context.Context, e *engine.Engine, s study.Study) (*view.Comparison, error) {
	own, err := read(ctx, e, s.WithoutRanges())
	if err != nil {
		return nil, err
	}
	models, err := engine.UnderEachModel(ctx, e, s, own.Inputs.Used, computeStock)
	if err != nil {
		return nil, err
	}
	return page.CompareValues("stock without estimation error", 1, models,
		page.OfEach("Stock", view.Count, models, func(r *Result) float64 { return r.stocks.Fitted.Spares }),
		page.OfEach("Expected demand", view.Plain, models, func(r *Result) float64 { return r.stocks.Demand.Mean.Value })), nil
}
