package parts

import (
	"math"
	"slices"

	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/view"
	"relkit/policy"
)

func (r *Result) addCharts(v *view.View, c *columns) {
	over := " over " + r.formats.Given.Text(r.horizon)
	upkeep := r.pareto(v, c, "Failures", "Expected failures"+over, c.expected.Numbers, c.expected)
	if r.priced {
		upkeep = r.pareto(v, c, "Money", "Where the money is"+over, c.failures.Numbers, filled(c.failures, c.saved)...)
	}
	cover := r.pareto(v, c, "Warranty", "Warranty cost per unit", r.estimatedWarranties(), c.warranty.Value)
	switch stock := r.stockCurve(v); {
	case r.hasBudget():
		v.Charts = []*view.Chart{stock, upkeep, cover}
	case r.asksWarranty():
		v.Charts = []*view.Chart{cover, upkeep, stock}
	default:
		v.Charts = []*view.Chart{upkeep, stock, cover}
	}
	v.Charts = slices.DeleteFunc(v.Charts, func(chart *view.Chart) bool { return chart == nil })
}

// pareto has bars for the parts with the greatest values, and is nil if there are none.
func (r *Result) pareto(v *view.View, c *columns, name, title string, values []float64, bars ...*view.Column) *view.Chart {
	const mostBars = 12
	order := ranked(values)
	if len(order) == 0 {
		return nil
	}
	if len(order) > mostBars {
		value := func(i int) float64 { return values[i] }
		share := numeric.Sum(order[:mostBars], value) / numeric.Sum(order, value)
		title, order = title+": the top "+prose.Whole(mostBars)+", with "+view.Share.Text(view.Roughly(share))+" of it", order[:mostBars]
	}
	x := view.Plain.Column("Rank", numeric.Spaced(0, mostBars, mostBars+1)[:len(order)])
	names := view.Texts(c.names.Title, order, func(i int) string { return r.rows[i].Name })
	workings := &view.Table{Title: "Pareto: " + view.InProse(name), Columns: []*view.Column{x, names}}
	chart := &view.Chart{Name: name, Title: title, X: view.Axis{Label: names.Title, Categories: names.Texts, Unordered: true},
		Y: view.Axis{Label: bars[0].Title, Format: bars[0].Format, Max: 1.1 * values[order[0]]}}
	for colour, of := range bars {
		y := view.Numbers(of.Title, of.Format, order, func(i int) float64 { return of.Numbers[i] })
		if of.Formulas != nil {
			// By name, since the table may have been sorted.
			y.WithFormulas(func(k int) *view.Formula {
				return view.NewFormula("SUMPRODUCT(--(%s=%s),%s)", view.Span{Column: c.names}, names.At(k), view.Span{Column: of})
			})
		}
		workings.Columns = append(workings.Columns, y)
		chart.Series = append(chart.Series, view.Series{Name: of.Title, Style: view.Bars, Colour: 2 * colour, X: x, Y: y})
	}
	v.Formulas.Workings = append(v.Formulas.Workings, workings)
	return chart
}

// stockCurve is nil if no part is reordered.
func (r *Result) stockCurve(v *view.View) *view.Chart {
	if r.curve == nil {
		return nil
	}
	type point = policy.Investment
	cost := view.Numbers("Cost of the stock", r.formats.Money, r.curve, func(p point) float64 { return p.Cost })
	fill := view.Numbers("Fill rate", view.Share, r.curve, func(p point) float64 { return p.FillRate })
	v.Tables = append(v.Tables, &view.Table{Title: "Fill rate by money", Long: true,
		Columns: []*view.Column{cost, fill, view.Numbers("Backorders", view.Plain, r.curve, func(p point) float64 { return p.Backorders })}})
	chart := &view.Chart{Name: "Budget", Title: "The fill rate that a sum of money buys", X: view.Axis{Label: cost.Title, Format: cost.Format},
		Y:      view.Axis{Label: fill.Title, Format: view.Share, Max: 1.02},
		Series: []view.Series{{Name: "Best stock for the money", X: cost, Y: fill}}}
	label := "Each part for itself: "
	if r.hasBudget() {
		label = "Your budget: "
	}
	if !math.IsInf(r.reordered, 1) {
		chart.Marks = []view.Mark{view.MarkAt(label+view.Share.Text(r.stock.FillRate), r.reordered, r.stock.FillRate)}
	}
	return chart
}
