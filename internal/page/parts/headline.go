package parts

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"relkit/importers"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/page/warranty"
	"relkit/internal/study"
	"relkit/internal/view"
)

func (r *Result) headline(c *columns) string {
	var sentences []string
	if r.hasBudget() {
		sentences = append(sentences, r.sayStock())
	}
	if r.asksWarranty() {
		sentences = append(sentences, r.sayWarranty())
	}
	switch {
	case r.data != nil && r.data.Layout == importers.LayoutTotals:
		sentences = append(sentences, r.sayOfTotals(c))
	case r.priced:
		sentences = append(sentences, r.saySaving(c))
	case sentences == nil:
		sentences = append(sentences, r.sayWear(c))
	}
	if len(sentences) == 1 && !r.hasBudget() && !r.ofReturns() && r.where((*row).costed) != nil {
		sentences = append(sentences, r.sayStock())
	}
	return strings.Join(sentences, " ")
}

// ranked returns the rows that have a value above 0, the greatest first.
func ranked(values []float64) (order []int) {
	for i, x := range values {
		if x > 0 {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(values[b], values[a]) })
	return order
}

// vitalFew is the few parts that hold most of a total.
type vitalFew struct {
	names      string
	count      int
	sum, total float64
	// others counts the rest that have any of it.
	others int
}

func (r *Result) vitalFew(values []float64) vitalFew { return r.leading(values, 0.8) }

// leading stops at three parts, or at a share of the total.
func (r *Result) leading(values []float64, share float64) (few vitalFew) {
	const mostNamed = 3
	order, names := ranked(values), []string(nil)
	few.total = numeric.Sum(order, func(i int) float64 { return values[i] })
	for ; few.count < min(len(order), mostNamed) && few.sum < share*few.total; few.count++ {
		i := order[few.count]
		few.sum, names = few.sum+values[i], append(names, prose.Shorten(r.rows[i].Name))
	}
	few.names, few.others = prose.List(names), len(order)-few.count
	return few
}

// holding completes a sentence about a total.
func (few vitalFew) holding(what string) string {
	verb := " account for "
	if few.count == 1 {
		verb = " accounts for "
	}
	share := view.Roughly(few.sum / few.total)
	if share == 1 {
		return few.names + verb + "nearly all of " + what + "."
	}
	return few.names + verb + view.Share.Text(share) + " of " + what + "."
}

func (r *Result) roughly(sum float64) string {
	return r.formats.Money.Text(numeric.Significant(sum, 3))
}

// saySaving names only the parts for which planning is all but sure to pay.
func (r *Result) saySaving(c *columns) string {
	all, over := r.vitalFew(numeric.Map(r.rows, r.possibleSaving)), " over "+r.formats.Given.Text(r.horizon)
	none := "The data show no " + r.noun() + " for which planned replacement pays."
	switch few, dearest := r.leading(c.saved.Numbers, 0.98), r.vitalFew(c.failures.Numbers); {
	case few.count > 0:
		advice := "Replace " + few.names + " on schedule: that saves " + r.roughly(few.sum) + over
		if others := all.count + all.others - few.count; others > 0 {
			advice += ", and " + prose.Plural(others, "more "+r.noun()) + " could add " + r.roughly(all.total-few.sum)
		}
		return advice + "."
	case all.count > 0:
		return "Planned replacement of " + all.names + " could save " + r.roughly(all.sum) + over + ", but the data leave it open."
	case r.where((*row).acts) != nil:
		return "Planned replacement looks worthwhile for " + prose.ListSome(r.where((*row).acts)) + ", but the money that it saves is not known."
	case dearest.others > 0:
		return none + " " + dearest.holding("the cost of failures")
	}
	return none
}

func (r *Result) sayOfTotals(c *columns) string {
	const limit = "Totals cannot show wear-out, so there is no advice on planned replacement."
	if few := r.vitalFew(c.failures.Numbers); few.others > 0 && r.priced {
		return few.holding("the cost of failures") + " " + limit
	}
	return limit
}

// sayWear is for parts that have no costs yet.
func (r *Result) sayWear(c *columns) string {
	failures := slices.Clone(c.expected.Numbers)
	for i, x := range r.rows {
		if !wearing(x) {
			failures[i] = 0
		}
	}
	switch few, all := r.vitalFew(failures), r.vitalFew(c.expected.Numbers); {
	case few.others > 0:
		return prose.Whole(few.count+few.others) + " of " + prose.Plural(len(r.rows), r.noun()) + " wear out, led by " + few.names +
			". Enter their costs to see what planned replacement saves."
	case few.count > 0:
		return "The data show wear-out in " + few.names + ". Enter the costs to see what planned replacement saves."
	case all.others > 0:
		return "The data show no " + r.noun() + " that wears out. " + all.holding("the failures")
	case all.count > 0:
		return "The data show no " + r.noun() + " that wears out."
	}
	return "The data give no rate of failures for any " + r.noun() + "."
}

func (r *Result) sayStock() string {
	money, fill, among := r.formats.Money, view.Share.Text(r.stock.FillRate), ""
	if n := len(r.where(r.competes)); n < len(r.rows) {
		among = " among " + prose.Whole(n) + " of the " + prose.Plural(len(r.rows), r.noun())
	}
	switch {
	case r.hasBudget():
		return "Spend " + money.Text(r.stock.Cost) + " of the budget on spares: they meet " + fill + " of the demands at once" + among + "."
	case math.IsInf(r.stock.Cost, 1):
		return "Some lives are too uncertain for any stock to suffice."
	case math.IsNaN(r.stock.FillRate):
		return "Spares to last " + r.formats.Given.Text(r.horizon) + " cost " + r.roughly(r.stock.Cost) + "."
	}
	return "The spares cost " + r.roughly(r.stock.Cost) + ", for a fill rate of " + fill + among + "."
}

// estimatedWarranties leaves out the costs that are only limits.
func (r *Result) estimatedWarranties() []float64 {
	return numeric.Map(r.rows, func(x *row) float64 {
		if x.limit() {
			return math.NaN()
		}
		return x.warrantyCost().Value
	})
}

// sold words what the warranty's cost is for, and what its reserve is. Groups need not go together into one unit, as failure modes do.
func (r *Result) sold() (one, all string) {
	if r.by == study.Mode {
		return "per unit", "for " + prose.Plural(r.units, "unit")
	}
	return "for one of each", "for " + prose.Whole(r.units) + " of each"
}

func (r *Result) sayWarranty() string {
	one, all := r.sold()
	said := warranty.Policy.In(r.inputs.Settings).Label + " for " + r.formats.Given.Text(r.period) + " costs " +
		r.formats.Money.Text(r.warranty.Value) + " " + one + ". Reserve " + r.formats.Money.Text(r.reserve) + " " + all + "."
	if few := r.vitalFew(r.estimatedWarranties()); few.others > 0 {
		said += " " + few.holding("the cost")
	}
	return said
}
