package parts

import (
	"math"
	"slices"

	"relkit/importers"
	"relkit/internal/base/prose"
	"relkit/internal/page/replace"
	"relkit/internal/page/spares"
	"relkit/internal/page/warranty"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

// View implements page.Result.
func (r *Result) View() *view.View {
	v, c := &view.View{}, r.newColumns()
	if r.split != nil {
		v = r.split.All.Remarks()
	}
	v.AddInputs(r.inputs, r.formats)
	v.Sheet, v.Tables, v.Headline = "Fleet plan", r.tables(c), r.headline(c)
	r.addFigures(v, c)
	r.addCharts(v, c)
	r.addRemarks(v)
	v.Method, v.Supporting = r.method(), r.noun() != "part" && !r.hasBudget() && !slices.ContainsFunc(r.rows, hasInputs)
	return v
}

func hasInputs(x *row) bool {
	return x.own.Dist != "" || slices.ContainsFunc(ownFields, func(f *study.Field) bool { return *f.OfPart(&x.own).Value != nil })
}

// noun says what the data call a row.
func (r *Result) noun() string {
	switch {
	case r.split == nil:
		return "part"
	case r.by == study.Mode:
		return r.split.All.NounOf(importers.RoleMode)
	}
	return r.split.All.NounOf(importers.RoleGroup)
}

// ofReturns reports data that come from a warranty, whose money is then in that.
func (r *Result) ofReturns() bool { return r.data != nil && r.data.Shipments != nil }

// asksWarranty reports that the warranty is one of the answers, and not only a column.
func (r *Result) asksWarranty() bool {
	return (r.ofReturns() || warranty.Units.IsSet(r.inputs.Settings)) && !math.IsNaN(r.warranty.Value)
}

func (r *Result) addFigures(v *view.View, c *columns) {
	money, over := r.formats.Money, " over "+r.formats.Given.Text(r.horizon)
	total := func(label string, value policy.Range, column *view.Column) view.Figure {
		n := view.Number{Range: value, Format: column.Format}
		if slices.Contains(v.MainTable().Columns, column) {
			n.Formula = view.NewFormula("SUM(%s)", view.Span{Column: column})
		}
		return n.Figure(label)
	}
	upkeep := []view.Figure{total("Cost of failures"+over, r.failures, c.failures), total("Saved by planning", r.saved, c.saved)}
	if !r.priced {
		upkeep = []view.Figure{view.Finding(prose.Capital(r.noun())+"s that wear out",
			prose.Whole(len(r.where(wearing)))+" of "+prose.Whole(len(r.rows)))}
	}
	stock := []view.Figure{total("Cost of the stock", view.Only(r.stock.Cost), c.stockCost), view.Share.Figure("Fill rate", r.stock.FillRate)}
	if r.ofReturns() && !spares.SpareCost.IsSet(r.inputs.Settings) && !slices.ContainsFunc(r.rows, hasInputs) {
		stock = stock[1:] // Each spare would cost as much as a whole unit.
	}
	perUnit := view.Number{Range: r.warranty, Format: money}
	if !math.IsNaN(r.warranty.Value) {
		// The parts that have only a limit are those with no failures.
		perUnit.Formula = view.NewFormula("SUM(%s)", view.Span{Column: c.warranty.Value})
		if r.where((*row).limit) != nil {
			perUnit.Formula = view.NewFormula("%s-SUMIF(%s,0,%s)", perUnit.Formula, view.Span{Column: c.failed}, view.Span{Column: c.warranty.Value})
		}
	}
	one, sold := r.sold()
	cover := []view.Figure{perUnit.Figure(r.formats.Given.Text(r.period) + " of warranty " + one)}
	if r.asksWarranty() {
		cover = append(cover, money.Figure(view.Share.Text(r.uncertainty.Confidence)+" reserve "+sold, r.reserve))
	}
	all := slices.Concat(upkeep, stock, cover)
	switch {
	case r.hasBudget():
		all = slices.Concat(stock, upkeep, cover)
	case r.asksWarranty():
		all = slices.Concat(cover, upkeep, stock)
	}
	all = append(all, view.Plain.Figure("Backorders", r.stock.Backorders))
	all = slices.DeleteFunc(all, func(f view.Figure) bool { return f.Number != nil && math.IsNaN(f.Number.Value) })
	const cards = 4
	v.Figures, v.Details = slices.Clip(all[:min(len(all), cards)]), all[min(len(all), cards):]
	if n := v.Figures[0].Number; n != nil {
		v.Money = n.Amount(v.Figures[0].Label)
	}
}

func wearing(x *row) bool { return x.wear == wearsOut || x.wear == wearsLate }

// where names the parts that pass a test.
func (r *Result) where(test func(*row) bool) (names []string) {
	for _, x := range r.rows {
		if test(x) {
			names = append(names, x.Name)
		}
	}
	return names
}

func (r *Result) method() []string {
	schedule := view.InProse(replace.Schedule.In(r.inputs.Settings).Label)
	method := []string{"Each row is that part analysed alone, as the Replacement, Spares and Warranty pages do it. " +
		"The cost of failures is the long-run rate of running to failure, for all the part's positions over the horizon. " +
		"The saving is that of the chosen schedule (" + schedule + "), and is shown where planning is likelier to pay than not. " +
		"It is counted in money where that chance is 90% or more.",
		"A part with a lead time is reordered as it is used, and its stock reaches the service level in steady state. " +
			"The stock of any other part lasts the horizon. A stock covers the failures, and the planned replacements only at an age that you give.",
		"A budget goes to the spares that leave the fewest demands waiting. The curve buys them one by one, by their gain for the money " +
			"(Sherbrooke, 2004), and a search then makes the best of what is left (Kettelle, 1962). The overall fill rate weights the parts by their demand.",
		"Totals are added within each draw, so their ranges and the reserve are less than the sums of the parts' own. " +
			"Lives that borrow a shape, or that reach far beyond the data, are taken to err together in the cost of failures. " +
			"The warranty is for units that have one of each part. The reserve comes from 10,000 evenly spread outcomes."}
	if r.where(borrows) != nil {
		method = append(method, "A part with few failures is a Weibull with a range for its shape. The range centres on the shape of all parts together, "+
			"each with its own scale. It reaches a factor of 2.7 either way, or further if the other parts' shapes differ more.")
	}
	return method
}
