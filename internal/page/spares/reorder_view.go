package spares

import (
	"cmp"
	"math"

	"relkit/internal/base/prose"
	"relkit/internal/view"
	"relkit/policy"
)

// View implements page.Result.
func (r *Reordered) View() *view.View {
	v, f := Page.NewView(r.ModelWithDraws), r.Formats
	stock, cost := r.stocks.Predictive, r.spareCost.Times(r.stocks.Predictive.Spares)
	v.Slide(LeadTime, max(r.Typical, r.leadTime))
	achieved := "meets " + view.Share.Text(stock.FillRate) + " of the demands at once"
	if r.measure == policy.NoStockout {
		achieved = "leaves no demand waiting " + view.Share.Text(stock.NoStockout) + " of the time"
	}
	v.Answer(view.Sayf("Hold %s for %s%s and reorder each one used. With a lead time of %s that %s, and costs ",
		prose.Plural(stock.Spares, "spare"), prose.Plural(r.positions, "position"), cmp.Or(r.schedule(), ","), f.Given.Text(r.leadTime),
		achieved),
		cost, view.Words("."))
	if math.IsInf(stock.Spares, 1) {
		v.Headline = "The life is too uncertain for any stock to reach this service level. Give a range for the shape."
	}
	v.Money = cost.Amount("Cost of the stock")
	v.Figures = []view.Figure{view.Count.Figure("Stock", stock.Spares), view.Share.Ranged("Fill rate", r.fillRates),
		view.Plain.Ranged("Orders outstanding", r.reorder.Outstanding), cost.Figure("Cost of the stock")}
	r.addDetails(v)
	r.addLadder(v)
	v.WarnOfPlaceholders(SpareCost)
	v.Notef("The stock counts the spares on the shelf and on order, in a fleet that has run for several lives. A young fleet may need more or fewer.")
	v.Method = []string{"Each replacement takes a spare and orders one, bought or repaired as new, which arrives a lead time later. " +
		"The orders outstanding are the exact sum of each position's renewals over that time, in steady state. " +
		"The fill rate is the share of the demands that find a spare on the shelf. The backorders are the demands that are waiting, on average.",
		"Each measure is averaged over the draws, so the stock allows for estimation error. The Poisson rule takes the failures to come at random. " +
			"It is exact for a constant failure rate, and lead times that vary move the answer towards it.", r.ExplainRanges()}
	r.cover.Show(v, r.ModelWithDraws, "stock", &v.Figures[0], func(spares float64) view.Number { return view.Count.Number(spares, nil) })
	return v
}

func (r *Reordered) measureName() string {
	if r.measure == policy.NoStockout {
		return "chance of no stockout"
	}
	return "fill rate"
}

func (r *Reordered) addDetails(v *view.View) {
	stock := r.stocks.Predictive
	otherRule := func(label string, s policy.BaseStock) view.Figure {
		return view.Finding(label, view.Count.Text(s.Spares)+", with a "+r.measureName()+" of "+view.Share.Text(s.Service(r.measure)))
	}
	v.Details = []view.Figure{view.Share.Figure("Chance of no stockout", stock.NoStockout), view.Plain.Figure("Backorders", stock.Backorders),
		r.Formats.Age.Figure("Mean wait of a demand", stock.MeanWait), otherRule("Constant-rate Poisson rule", r.stocks.Poisson)}
	if r.AddsEstimationError() {
		v.Details = append(v.Details, otherRule("Stock without estimation error", r.stocks.Fitted))
	}
	if r.ageInterval > 0 {
		v.Details = append(v.Details, view.Plain.Figure("Of the orders, planned", r.planned()))
	}
}

func (r *Reordered) addLadder(v *view.View) {
	stocks := view.Numbers("Stock", view.Count, r.ladder, func(s rung) float64 { return s.Spares })
	fill := view.Band("Fill rate", view.Share, r.Uncertainty.Confidence, r.ladder, func(s rung) policy.Range { return s.fillRates })
	noStockout := view.Numbers("No stockout", view.Share, r.ladder, func(s rung) float64 { return s.NoStockout })
	poisson := view.Numbers("Poisson rule's "+r.measureName(), view.Share, r.ladder, func(s rung) float64 { return s.poisson })
	v.Tables = []*view.Table{{Title: "Service by stock", Long: true, Columns: append(fill.Columns(stocks), noStockout, poisson,
		view.Numbers("Backorders", view.Plain, r.ladder, func(s rung) float64 { return s.Backorders }),
		view.Numbers("Mean wait", r.Formats.Age, r.ladder, func(s rung) float64 { return s.MeanWait }),
		r.spareCost.Column("Cost of the stock", stocks.Numbers, stocks))}}
	main := fill.Series("Fill rate", stocks)
	if r.measure == policy.NoStockout {
		main = view.Series{Name: noStockout.Title, X: stocks, Y: noStockout}
	}
	here, name := r.stocks.Predictive, prose.Capital(r.measureName())
	v.Charts = []*view.Chart{{Name: "Service", Title: name + " with a lead time of " + r.Formats.Given.Text(r.leadTime),
		X: view.Axis{Label: "Stock", Format: view.Count}, Y: view.Axis{Label: name, Format: view.Share, Max: 1.02},
		Series: []view.Series{main, {Name: "Poisson rule", Style: view.Dashed, Colour: view.Muted, X: stocks, Y: poisson}},
		Marks:  []view.Mark{view.MarkAt(prose.Plural(here.Spares, "spare"), here.Spares, here.Service(r.measure))}}}
}
