package forecast

import (
	"math"

	"relkit/analysis/claims"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/page/warranty"
	"relkit/internal/view"
	"relkit/policy"
)

// sumOf returns the formula that adds some rows of a column.
func sumOf(c *view.Column, first, last int) *view.Formula {
	return view.NewFormula("SUM(%s:%s)", c.At(first), c.At(last))
}

// addLiability splits what is outstanding into the lines that finance asks for.
func (r *Result) addLiability(v *view.View) {
	c := r.claims
	if c == nil || !numeric.Finite(r.costs.Reserve) {
		return
	}
	type line struct {
		name         string
		claims, cost float64
	}
	all := line{"Expected liability", c.Claims.Outstanding.Mean, c.Cost.Outstanding.Mean}
	lines := []line{{"Repairs to come on units sold", all.claims, all.cost}}
	apart := func(name string, a policy.Amount) {
		if a.Claims.Mean > 0 {
			lines[0].claims, lines[0].cost = lines[0].claims-a.Claims.Mean, lines[0].cost-a.Cost.Mean
			lines = append(lines, line{name, a.Claims.Mean, a.Cost.Mean})
		}
	}
	apart("Repairs made, not yet reported", c.Unreported)
	apart("Units not yet sold ("+prose.Whole(c.unsold)+")", c.Unsold)
	total, nan := len(lines), math.NaN()
	lines = append(lines, all, line{"Margin", nan, r.costs.Reserve - all.cost}, line{r.reserveLabel(), nan, r.costs.Reserve})
	costs := r.claimCost.Column("Cost", numeric.Map(lines, func(l line) float64 { return l.cost }), nil)
	costs.Formulas = append(costs.Formulas, make([]*view.Formula, len(lines)-len(costs.Formulas))...)
	costs.Formulas[total], costs.Formulas[total+2] = sumOf(costs, 0, total-1), sumOf(costs, total, total+1)
	v.Tables = append(v.Tables, &view.Table{Title: "The liability on " + c.ledger().Calendar.Name(c.ledger().AsOf), Columns: []*view.Column{
		view.Texts("Line", lines, func(l line) string { return l.name }),
		view.Numbers("Claims", expected, lines, func(l line) float64 { return l.claims }), costs}})
}

func (r *Result) reserveLabel() string { return view.Share.Text(r.Uncertainty.Confidence) + " reserve" }

// addListed accounts for every claim in the list.
func (r *Result) addListed(v *view.View) {
	c := r.claims
	record, l := c.record(), c.ledger()
	v.Details = append(v.Details, view.Count.Figure("Covered claims so far", float64(c.cause.Count())))
	if c.options.OwnCosts {
		v.Details = append(v.Details, r.Formats.Money.Figure("Paid for them", c.spent(c.cause.Claims)))
	}
	goodwill := claims.Tally{Claims: record.TooOld.Claims + record.TooFar.Claims, Cost: record.TooOld.Cost + record.TooFar.Cost}
	for i, t := range []claims.Tally{l.NoSale, l.BeforeSale, goodwill} {
		if t.Claims > 0 {
			words := prose.Plural(t.Claims, "claim")
			if t.Cost > 0 {
				words += ", costing " + r.Formats.Money.Text(t.Cost)
			}
			v.Details = append(v.Details, view.Finding([...]string{"Left out: no sale", "Left out: before the sale", "Left out: goodwill"}[i],
				words))
		}
	}
	if goodwill.Claims > 0 {
		v.Notef("The forecast is of claims within the cover. It holds nothing for goodwill to come.")
	}
	r.addCostRemarks(v)
}

func (r *Result) addCostRemarks(v *view.View) {
	c := r.claims
	if !c.options.OwnCosts {
		if c.ledger().HasCosts() {
			v.Notef("Every claim is priced at the claim cost. Leave that empty to take the costs in the list, with their spread.")
		}
		return
	}
	var all, blank claims.Tally
	dearest := 0.0
	for _, claim := range c.cause.Claims {
		all.Add(claim)
		if math.IsNaN(claim.Cost) {
			blank.Add(claim)
		} else {
			dearest = max(dearest, claim.Cost)
		}
	}
	const several = 20
	if dearest > all.Cost/10 && all.Claims >= several {
		v.Warnf("One claim of %s is %s of all that was paid, so the costs rest on it. Check that it is right.",
			r.Formats.Money.Text(dearest), view.Share.Text(view.Roughly(dearest/all.Cost)))
	}
	if blank.Claims > 0 {
		v.Notef("Claims without a cost were taken to cost as much as the others (%s of them).", prose.Whole(blank.Claims))
	}
	v.Notef("Costs come from the list. A %s, if you give one, replaces them.", view.InProse(warranty.ClaimCost.Label))
}
