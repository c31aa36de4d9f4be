package warranty

import (
	"context"
	"math"
	"slices"

	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

// View implements page.Result.
func (r *Result) View() *view.View {
	v := Page.NewView(r.ModelWithDraws)
	first, confidence := r.sums(0), r.Uncertainty.Confidence
	v.Slide(Period, max(1.5*r.Typical, first.period))
	costs := "costs"
	if r.Worst {
		costs = "may cost up to"
	}
	v.Answer(view.Sayf("%s for %s %s ", r.option.Label, r.cover(first.period), costs), first.cost, view.Words(" per unit"),
		first.cost.RangeAside(confidence), view.Words(". Reserve "), first.reserve, view.Sayf(" for %s.", prose.Plural(r.units, "unit")))
	v.Money = first.cost.Amount("Warranty cost per unit")
	ofPrice := "Share of price"
	if r.isIdlePlaceholder(Price) {
		ofPrice = "Share of placeholder price"
	}
	v.Figures = []view.Figure{first.cost.Figure("Cost per unit"), r.price.Share(first.cost).Figure(ofPrice),
		view.Plain.Figure("Claims per unit", first.claims), first.reserve.Figure(view.Share.Text(confidence) + " reserve")}
	r.addDetails(v, first)
	v.WarnOfPlaceholders(r.perClaim.Field)
	if r.listedCost && r.perClaim.Field == ClaimCost {
		v.Notef("The claim cost is the mean of those in the list.")
	}
	r.addCurves(v, first)
	cost, reserve := r.option.Meaning.method, "The reserve covers the claims of all units with the stated confidence. "+
		"It allows for chance and for estimation error, which does not average out, since all units share one true life."
	if r.terms.Discount > 0 {
		cost += " Each claim is discounted from its age back to the sale."
		reserve += " Under a discount, a reserve for up to 100 claims is found by simulating when they come."
	}
	v.Method = []string{cost, reserve, r.ExplainRanges()}
	r.addLimits(v, first.period)
	r.covers[0].Show(v, r.ModelWithDraws, "reserve", &v.Figures[3], r.perClaim.Times)
	if first.period <= r.DataReach() {
		page.SayReach(v, r.ModelWithDraws, slices.Max(r.periods))
	}
	return v
}

// isIdlePlaceholder reports a cost that the user has not set, and that is not warned of.
func (r *Result) isIdlePlaceholder(cost *study.Field) bool {
	return r.Inputs.IsDefault(cost) && cost != r.perClaim.Field
}

func (r *Result) addDetails(v *view.View, first sums) {
	f, all := r.Formats, r.perClaim.Of(r.warranty.At(first.period).Payout.Times(float64(r.units)))
	v.Details = []view.Figure{all.Figure("Expected cost of " + prose.Plural(r.units, "unit")),
		first.spread.Figure("Standard deviation per unit")}
	if !r.isIdlePlaceholder(UnitCost) { // It would pass a placeholder off as a result.
		v.Details = append(v.Details, first.total.Figure("Unit cost with warranty"))
	}
	if r.AddsEstimationError() {
		v.Details = append(v.Details, first.fittedReserve.Figure("Reserve without estimation error"))
	}
	if r.extendTo > 0 {
		v.Details = append(v.Details, r.extension().Figure("Extra per unit for "+f.Given.Text(r.extendTo)))
		if r.ModelFree && r.warranty.Extension(first.period, r.extendTo).Value == 0 {
			v.Notef("No unit in the data failed between the two periods, so without a model the extra cost is 0 and has no range. A fitted life model gives one.")
		}
	}
	if !math.IsNaN(r.longest) {
		longest := f.Age.Figure("Longest period within "+f.Money.Text(Budget.Value(r.Inputs.Settings)), r.longest)
		if math.IsInf(r.longest, 1) {
			longest.Value = "any that the model covers"
		}
		v.Details = append(v.Details, longest)
	}
}

func (r *Result) costTable(title string, periods *view.Column) (*view.Table, view.Banded) {
	type point = policy.WarrantyPoint
	points := numeric.Map(periods.Numbers, r.warranty.At)
	claims := view.Numbers("Claims per unit", view.Plain, points, func(p point) float64 { return p.Claims })
	payouts := view.Band("", view.Plain, r.Uncertainty.Confidence, points, func(p point) policy.Range { return p.Payout })
	// Where a payout is the number of claims, its formula refers to that column.
	cost := r.perClaim.Band("Cost per unit", payouts, view.Banded{Value: claims})
	spread := r.perClaim.Column("Standard deviation", numeric.Map(points, func(p point) float64 { return p.PayoutSD }), nil)
	return &view.Table{Title: title,
		Columns: append(cost.Columns(periods, claims), spread, r.price.ShareColumn("Share of price", cost.Value))}, cost
}

func (r *Result) addCurves(v *view.View, first sums) {
	f, periods := r.Formats, r.Formats.Given.Column("Period", r.grid)
	curve, cost := r.costTable("Cost by period", periods)
	curve.Long = true
	v.Tables = []*view.Table{curve}
	if len(r.periods) > 1 {
		asked, _ := r.costTable("The periods asked for", f.Given.Column("Period", r.periods))
		reserves := r.perClaim.Column("Reserve", numeric.Map(r.reserves, func(x policy.Reserve) float64 { return x.Predictive }), nil)
		reserves.Simulated, asked.Columns = true, append(asked.Columns, reserves)
		v.Tables = append(v.Tables, asked)
	}
	here := view.Say(first.cost, view.Words(" at "+f.Given.Text(first.period))).Mark(f.Age.Number(first.period, nil), first.cost)
	own := view.Chart{Name: "Cost", Title: "Warranty cost per unit", Marks: []view.Mark{here}, ExtrapolatedFrom: r.ExtrapolatedFrom(),
		X: view.Axis{Label: "Warranty period", Format: f.Age, Max: slices.Max(r.grid)},
		Y: view.Axis{Label: "Cost per unit", Format: f.Money, Max: cost.Ceiling()}}
	all, top := own, 1.5*view.LargestFinite(cost.Value.Numbers)
	own.Series = []view.Series{cost.Series(r.option.Label, periods)}

	all.Name, all.Title, all.Y.Max = "Policies", "The six policies compared", top
	table := &view.Table{Title: "Cost by policy", Long: true, Columns: []*view.Column{periods}}
	for i, o := range Policy.All {
		price, payout := r.paidBy(o.Meaning), func(t float64) float64 { return r.offers[i].At(t).Payout.Value }
		costs := price.Column(o.Label, numeric.Map(r.grid, payout), nil)
		table.Columns = append(table.Columns, costs)
		all.Series = append(all.Series, view.Series{Name: o.Label, Colour: i, X: periods, Y: costs})
		if cost := payout(first.period) * price.Each; cost <= 4*top {
			all.Y.Max = max(all.Y.Max, 1.3*cost)
		}
	}
	v.Charts, v.Tables = []*view.Chart{&own, &all}, append(v.Tables, table)
}

func compare(ctx context.Context, e *engine.Engine, s study.Study) (*view.Comparison, error) {
	own, err := computeQuote(ctx, e, s.WithoutRanges())
	if err != nil {
		return nil, err
	}
	inputs := slices.DeleteFunc(own.Inputs.Used, func(in study.Input) bool {
		return slices.Contains([]*study.Field{ExtendTo, study.Usage, study.UsageSigma}, in.Field)
	})
	s.Settings.Warranty.ExtendTo, s.Settings.Warranty.Periods = nil, own.periods[:1]
	if own.terms.FreePeriod > own.periods[0] {
		s.Settings.Warranty.FreePeriod = &own.periods[0] // It is refused if it outlasts every period.
	}
	models, err := engine.UnderEachModel(ctx, e, s, inputs, computeQuote)
	if err != nil {
		return nil, err
	}
	at := func(q *quote) policy.WarrantyPoint { return q.warranty.At(own.periods[0]) }
	// Kaplan-Meier says nothing before the first failure.
	models = slices.DeleteFunc(models, func(u engine.Under[*quote]) bool { return !u.Chosen && u.Model.ModelFree && at(u.Result).Claims == 0 })
	return page.CompareValues("cost per unit", 0.001*own.perClaim.Each, models,
		page.OfEach("Cost per unit", own.Formats.Money, models, func(q *quote) float64 { return q.perClaim.Of(at(q).Payout).Value }),
		page.OfEach("Claims per unit", view.Plain, models, func(q *quote) float64 { return at(q).Claims })), nil
}
