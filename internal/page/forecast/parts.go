package forecast

import (
	"cmp"
	"slices"

	"relkit/analysis/claims"
	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/view"
	"relkit/policy"
)

// part is one row of the Pareto. Its sums are in multiples of the claimCost.
type part struct {
	policy.PartForecast
	*claims.Cause
	parameters []float64
	paid       float64
}

// pareto returns the parts by what is outstanding, or without a warranty by what was paid. It is nil for one life.
func (r *Result) pareto() (parts []part) {
	if !r.byPart() {
		return nil
	}
	c := r.claims
	for i, p := range c.parts.Lives {
		parts = append(parts, part{c.Parts[i], p.Cause, c.parts.Fits.Fits[0].Parameters[i], c.spent(p.Cause.Claims)})
	}
	slices.SortStableFunc(parts, func(a, b part) int { return cmp.Or(cmp.Compare(b.Cost.Mean, a.Cost.Mean), cmp.Compare(b.paid, a.paid)) })
	return parts
}

func (r *Result) addParts(v *view.View) {
	parts := r.pareto()
	if parts == nil {
		if r.claims != nil && r.claims.cause.HasParts() && !r.Given {
			v.Warnf("This life model is for all parts together, which usually puts the costs to come too low. With the recommended one, each part is fitted by itself.")
		}
		return
	}
	family := r.claims.parts.Fits.Fits[0].Family
	paid := r.claimCost.Column("Paid so far", numeric.Map(parts, func(p part) float64 { return p.paid }), nil)
	table := &view.Table{Title: "Parts", Columns: []*view.Column{view.Texts("Part", parts, func(p part) string { return p.Name }),
		view.Numbers("Claims", view.Count, parts, func(p part) float64 { return float64(p.Count()) }), paid}}
	if r.hasReserve() {
		costs := view.Band("", view.Plain, r.Uncertainty.Confidence, parts, func(p part) policy.Range { return r.costRange(p.Cost) })
		outstanding := r.claimCost.Band("Outstanding", costs, view.Banded{})
		table.Columns = outstanding.Columns(table.Columns...)
		r.addPareto(v, parts)
	}
	table.Columns = append(table.Columns, view.Texts("Life", parts, func(p part) string { return r.Formats.Parameters(family, p.parameters) }))
	v.Tables = append(v.Tables, table)
	v.Details = append(v.Details, view.Finding("Life model", "A "+view.InProse(family.Title)+" for each of "+prose.Plural(len(parts), "part")))
	if family == dist.ModifiedWeibullFamily {
		v.Warnf("The parts' failure rates turn upward within the data: wear-out has begun. How steeply it goes on is not yet known, " +
			"and the cost can lie well outside its range, either way. Add a margin to the reserve, and renew it as claims come in.")
	}
	v.Notef("A part that has had no claim yet is missing from the forecast.")
	v.Method = append(v.Method, "Each part is fitted by itself, in one family for all. A part with few claims takes its shape mostly from the others. "+
		"Their costs are added within each draw, since reserves do not add.")
}

func (r *Result) addPareto(v *view.View, parts []part) {
	const mostBars, most = 12, 0.8
	total, few := r.costs.Outstanding.Mean, 0
	for sum := 0.0; sum < most*total && few < len(parts); few++ {
		sum += parts[few].Cost.Mean
	}
	v.Details = append(v.Details, view.Finding("80% of the liability", "In "+prose.Plural(few, "part")+", led by "+parts[0].Name),
		r.claimCost.Times(numeric.Sum(parts, func(p part) float64 { return p.Reserve })).Figure("The parts' own reserves, added"))
	title := "What is outstanding, by part"
	if len(parts) > mostBars {
		parts = parts[:mostBars]
		title = "What is outstanding: " + prose.Plural(mostBars, "part") + " with " +
			view.Share.Text(view.Roughly(numeric.Sum(parts, func(p part) float64 { return p.Cost.Mean })/total)) + " of it"
	}
	x := positionsFrom(0, len(parts))
	outstanding := r.claimCost.Column("Outstanding", numeric.Map(parts, func(p part) float64 { return p.Cost.Mean }), nil)
	paid := r.claimCost.Column("Paid so far", numeric.Map(parts, func(p part) float64 { return p.paid }), nil)
	v.Formulas.Workings = append(v.Formulas.Workings, &view.Table{Title: "Pareto", Columns: []*view.Column{x, outstanding, paid}})
	v.Charts = append(v.Charts, &view.Chart{Name: "Parts", Title: title,
		X: view.Axis{Label: "Part", Unordered: true, Categories: numeric.Map(parts, func(p part) string { return p.Name })},
		Y: view.Axis{Label: "Cost", Format: r.Formats.Money, Max: 1.1 * view.LargestFinite(slices.Concat(outstanding.Numbers, paid.Numbers))},
		Series: []view.Series{{Name: "Outstanding", Style: view.Bars, X: x, Y: outstanding},
			{Name: "Paid so far", Style: view.Bars, Colour: view.Muted, X: x, Y: paid}}})
}
