package view

import (
	"context"
	"fmt"
	"math"
	"slices"

	"relkit/internal/study"
	"relkit/policy"
)

// claimField returns the cost that a claim is paid at.
func claimField(p policy.WarrantyPolicy) *study.Field {
	switch p {
	case policy.FreeReplacement, policy.Renewing:
		return study.UnitCost
	case policy.FreeRepair, policy.MinimalRepair:
		return study.ClaimCost
	}
	return study.Price
}

func policyLabel(p policy.WarrantyPolicy) string { return study.WarrantyPolicy.Choices[p].Label }

func warrantyView(ctx context.Context, e *study.Engine, s study.Study) (*View, error) {
	r, err := e.Warranty(ctx, s)
	if err != nil {
		return nil, err
	}
	v, f := newView(r.Basis, s.Settings, study.WarrantyAnalysis)
	period, confidence := r.Periods[0], r.Uncertainty.Confidence
	point := r.Warranty.At(period)
	cost, reserve := point.Payout.Times(r.PerClaim), r.Reserves[0].Predictive*r.PerClaim
	v.slide(study.Period, max(1.5*r.Typical, period))
	v.Headline = fmt.Sprintf("%s for %s costs %s per unit%s. Reserve %s for %s.", policyLabel(r.Terms.Policy), f.given().Text(period),
		f.money.Text(cost.Value), rangeAside(f.money, cost, confidence), f.money.Text(reserve), plural(r.Units, "unit"))
	v.Money = &Amount{"Warranty cost per unit", cost.Value, f.money}
	v.Figures = []Figure{ranged("Cost per unit", f.money, cost), ranged("Share of price", share, cost.Times(1/r.Costs.Price)),
		figure("Claims per unit", plain, point.Claims), figure(share.Text(confidence)+" reserve", f.money, reserve)}
	v.addWarrantyDetails(r, f)
	v.warnPlaceholders(claimField(r.Terms.Policy))
	if r.Inputs.IsDefault(study.Price) && claimField(r.Terms.Policy) != study.Price {
		v.Figures[1].Label = "Share of placeholder price"
	}
	v.warnExtrapolation(r.Basis, f, slices.Max(r.Periods))
	v.addWarrantyCurves(r, f)
	v.followWarranty(r, f)
	v.Method = []string{warrantyMethod(r.Terms.Policy),
		"The reserve covers the claims of all units with the stated confidence. It allows for chance and for estimation error, " +
			"which does not average out, since all units share one true life.", rangeMethod(r.Basis)}
	if r.Terms.Discount > 0 {
		v.Method[0] += " Each claim is discounted from its age back to the sale."
		v.Method[1] += " Under a discount, a reserve for up to 100 claims is found by simulating when they come."
	}
	return v, nil
}

func (v *View) addWarrantyDetails(r *study.WarrantyResult, f formats) {
	period := r.Periods[0]
	point := r.Warranty.At(period)
	v.Details = []Figure{
		ranged("Expected cost of "+plural(r.Units, "unit"), f.money, point.Payout.Times(r.PerClaim*float64(r.Units))),
		figure("Standard deviation per unit", f.money, point.PayoutSD*r.PerClaim),
		figure("Unit cost with warranty", f.money, r.Costs.Unit+point.Payout.Value*r.PerClaim),
	}
	if r.Inputs.IsDefault(study.UnitCost) && claimField(r.Terms.Policy) != study.UnitCost {
		v.Details = v.Details[:2] // It would pass a placeholder off as a result.
	}
	if r.Ranged() {
		v.Details = append(v.Details, figure("Reserve without estimation error", f.money, r.Reserves[0].Fitted*r.PerClaim))
	}
	if r.ExtendTo > 0 {
		extra := r.Warranty.Extension(period, r.ExtendTo)
		v.Details = append(v.Details, ranged("Extra per unit for "+f.given().Text(r.ExtendTo), f.money, extra.Times(r.PerClaim)))
		if r.Origin == study.ModelFree && extra.Value == 0 {
			v.Notes = append(v.Notes, "No unit in the data failed between the two periods, so without a model the extra cost is 0 and has no range. A fitted life model gives one.")
		}
	}
	if !math.IsNaN(r.Longest) {
		longest := figure("Longest period within "+f.money.Text(r.Inputs.Of(study.Budget)), f.age, r.Longest)
		if math.IsInf(r.Longest, 1) {
			longest.Value = "any that the model covers"
		}
		v.Details = append(v.Details, longest)
	}
}

func (v *View) addWarrantyCurves(r *study.WarrantyResult, f formats) {
	confidence, period := r.Uncertainty.Confidence, r.Periods[0]
	costTable := func(title string, periods []float64) (*Table, banded) {
		cost := bandedColumns("Cost per unit", f.money, confidence, periods, func(w float64) policy.Range { return r.Warranty.At(w).Payout.Times(r.PerClaim) })
		table := &Table{Title: title, Columns: slices.Concat([]*Column{column("Period", f.given(), periods),
			numbers("Claims per unit", plain, periods, func(w float64) float64 { return r.Warranty.At(w).Claims })}, cost.columns(),
			[]*Column{numbers("Standard deviation", f.money, periods, func(w float64) float64 { return r.Warranty.At(w).PayoutSD * r.PerClaim }),
				numbers("Share of price", share, cost.value.Numbers, func(c float64) float64 { return c / r.Costs.Price })})}
		followCostTable(r, table, cost)
		return table, cost
	}
	curve, cost := costTable("Cost by period", r.Grid)
	curve.Long = true
	v.Tables = []*Table{curve}
	if len(r.Periods) > 1 {
		asked, _ := costTable("The periods asked for", r.Periods)
		reserves := numbers("Reserve", f.money, r.Reserves, func(x policy.Reserve) float64 { return x.Predictive * r.PerClaim })
		reserves.Simulated = true
		reserves.follow(func(row int) *Formula { return priced(claimField(r.Terms.Policy), r.Reserves[row].Predictive) })
		asked.Columns = append(asked.Columns, reserves)
		v.Tables = append(v.Tables, asked)
	}
	periods, here := curve.Columns[0], r.Warranty.At(period).Payout.Value*r.PerClaim
	x, y := Axis{Label: "Warranty period", Format: f.age, Max: r.Grid[len(r.Grid)-1]}, Axis{Label: "Cost per unit", Format: f.money, Max: cost.ceiling()}
	marks := []Mark{{f.money.Text(here) + " at " + f.given().Text(period), period, here}}
	v.Charts = []*Chart{{Name: "Cost", Title: "Warranty cost per unit", X: x, Y: y, Marks: marks, ExtrapolatedFrom: extrapolatedFrom(r.Basis),
		Series: []Series{cost.series(policyLabel(r.Terms.Policy), periods)}}}

	y.Max = 1.5 * largestFinite(cost.value.Numbers)
	chart := &Chart{Name: "Policies", Title: "The six policies compared", X: x, Y: y, Marks: marks, ExtrapolatedFrom: extrapolatedFrom(r.Basis)}
	table := &Table{Title: "Cost by policy", Long: true, Columns: []*Column{periods}}
	for i, w := range r.Policies {
		p := policy.WarrantyPolicy(i)
		costs := numbers(policyLabel(p), f.money, r.Grid, func(t float64) float64 { return w.At(t).Payout.Times(r.Costs.PerClaim(p)).Value })
		costs.follow(func(row int) *Formula { return priced(claimField(p), w.At(r.Grid[row]).Payout.Value) })
		table.Columns = append(table.Columns, costs)
		chart.Series = append(chart.Series, Series{Name: policyLabel(p), Colour: i, X: periods, Y: costs})
		chart.Y.Max = max(chart.Y.Max, 1.3*upTo(w.At(period).Payout.Value*r.Costs.PerClaim(p), 4*y.Max))
	}
	v.Charts, v.Tables = append(v.Charts, chart), append(v.Tables, table)
}

// upTo returns a value, or 0 if it is beyond a limit.
func upTo(value, limit float64) float64 {
	if value <= limit {
		return value
	}
	return 0
}

func warrantyMethod(p policy.WarrantyPolicy) string {
	return [...]string{
		policy.FreeReplacement: "Each failure within the period gets a new unit, covered for the rest of that period. The cost is the unit cost times M, the expected number of renewals.",
		policy.FreeRepair:      "Each failure within the period gets a repair that leaves the unit as good as new. The cost is the claim cost times M, the expected number of renewals.",
		policy.MinimalRepair:   "Each failure within the period gets a repair that leaves the unit as old as it was. The cost is the claim cost times the cumulative hazard H.",
		policy.Renewing:        "Each failure gets a new unit with a whole new period. The cost is the unit cost times F/(1 − F), for F the share that fails within one period.",
		policy.ProRata:         "A first failure within the period is refunded the price times the unused share of the period.",
		policy.Combined:        "A first failure is refunded the whole price during the free period, and then a share that falls in a straight line to 0 at the end.",
	}[p]
}
