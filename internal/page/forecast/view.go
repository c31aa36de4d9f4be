package forecast

import (
	"math"
	"slices"
	"strings"

	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/page/warranty"
	"relkit/internal/view"
	"relkit/policy"
)

// View implements page.Result.
func (r *Result) View() *view.View {
	v, f := Page.NewView(r.ModelWithDraws), r.Formats
	x, noun := r.forecast, r.noun()
	total, cost := r.returns(x.Total), r.costOf(r.costs.Total)
	v.Slide(Periods, float64(max(60, len(x.Periods))))
	v.Money = cost.Amount("Cost of the " + noun + "s")
	v.Figures = []view.Figure{expected.Ranged(prose.Capital(noun)+"s", total), cost.Figure("Cost"),
		expected.Ranged("Next period", r.returns(x.Periods[0]))}
	r.addDetails(v)
	ofReserve := view.Phrase{}
	if !math.IsNaN(x.Outstanding.Mean) {
		r.addOutstanding(v)
		ofReserve = r.addReserve(v)
	}
	v.Answer(view.Sayf("Expect %s %ss in the next %s, costing ", expected.Text(total.Value), noun, spanOf(len(x.Periods), r.periodLength, f)),
		cost, view.Words("."), ofReserve)
	v.WarnOfPlaceholders(warranty.ClaimCost)
	v.Method = r.method()
	r.showCover(v)
	r.addCoverRemarks(v, f)
	r.addCurves(v, f)
	switch {
	case r.claims != nil:
		r.addLiability(v)
		r.addListed(v)
		r.addBridge(v)
		r.addParts(v)
		r.addLots(v)
		r.addFindings(v)
		r.offerWarranty(v, r.Population.Claims.ApparentEnd)
	case r.shipments != nil:
		r.addShipmentRemarks(v)
	default:
		r.addFleetRemarks(v, f)
	}
	if r.residuals != nil {
		r.addRollForward(v)
		r.addResiduals(v)
		r.addBacktest(v, f)
		r.warnRepeats(v)
		r.warnOfLateReports(v)
	}
	return v
}

// addOutstanding gives the liability a card where the data are a list of claims, which is what those are opened for.
func (r *Result) addOutstanding(v *view.View) {
	liability := r.costOf(r.costs.Outstanding)
	v.Details = append(v.Details, expected.Ranged(prose.Capital(r.noun())+"s until all warranties end", r.returns(r.forecast.Outstanding)))
	if r.Population.Ledger == nil {
		v.Details = append(v.Details, liability.Figure("Their cost"))
		return
	}
	v.Figures[2], v.Details = liability.Figure("Expected liability"), append(v.Details, v.Figures[2])
	v.Money = liability.Amount("Expected liability")
}

func (r *Result) showCover(v *view.View) {
	switch {
	case !r.hasReserve():
		r.cover.Show(v, r.ModelWithDraws, "top of the range", nil, func(n float64) view.Number { return view.Count.Number(n, nil) })
	case math.IsInf(r.forecast.Reserve, 1):
		r.cover.Show(v, r.ModelWithDraws, "reserve", nil, r.claimCost.Times)
	default:
		r.cover.Show(v, r.ModelWithDraws, "reserve", &v.Figures[len(v.Figures)-1], r.claimCost.Times)
	}
}

func (r *Result) noun() string {
	switch {
	case r.Population.Ledger != nil:
		return "claim"
	case r.shipments != nil:
		return "return"
	}
	return "failure"
}

// expected writes a mean count, with decimals only where it is small.
var expected = view.Format{Notation: view.ThreeDigits}

// spanOf writes "12 months", or "12 periods" where the ages have no unit. It follows "the next".
func spanOf(periods int, length float64, f view.Formats) string {
	span, counted := f.Given.Text(numeric.Significant(float64(periods)*length, 12)), "period"
	if periods > 1 {
		counted = prose.Plural(periods, "period")
	}
	switch {
	case slices.Contains([]string{"1 day", "1 week", "1 month", "1 quarter", "1 year"}, span):
		return strings.TrimPrefix(span, "1 ")
	case f.Age.Unit != "":
		return span
	case length == 1:
		return counted
	}
	return counted + " of " + f.Given.Text(length)
}

func (r *Result) addDetails(v *view.View) {
	covered := "Units under warranty"
	if math.IsInf(r.warranty, 1) {
		covered = "Units in service"
	}
	v.Details = []view.Figure{view.Count.Figure(covered, r.fleet.Covered)}
	if r.fleet.Planned > 0 {
		v.Details = append(v.Details, view.Count.Figure("Future sales", r.fleet.Planned))
	}
	if r.AddsEstimationError() {
		fitted := fittedRange(r.forecast.Total)
		v.Details = append(v.Details, view.Finding("Range without estimation error", view.Count.Range(fitted.Lower, fitted.Upper)))
	}
}

func fittedRange(p policy.Prediction) policy.Range {
	return policy.CountRange(p.Mean, p.FittedLower, p.FittedUpper)
}

// addReserve also returns what the headline says of it.
func (r *Result) addReserve(v *view.View) view.Phrase {
	if math.IsInf(r.forecast.Reserve, 1) {
		return view.Say(view.Words(" The life is too uncertain to set a reserve."))
	}
	reserve, fitted := r.reserves()
	v.Figures, v.Details = append(v.Figures, reserve.Figure(r.reserveLabel())), append(v.Details, r.margin().Figure("Margin in the reserve"))
	if r.AddsEstimationError() {
		v.Details = append(v.Details, fitted.Figure("Reserve without estimation error"))
	}
	if r.fleet.Covered == 0 {
		return view.Phrase{}
	}
	units := prose.Plural(r.fleet.Covered, "unit")
	if r.Population.Ledger != nil {
		return view.Say(view.Sayf(" The liability for %s is ", units), r.costOf(r.costs.Outstanding), view.Words(": reserve "), reserve,
			view.Words("."))
	}
	return view.Say(view.Words(" Reserve "), reserve, view.Sayf(" for the %s now under warranty.", units))
}

func (r *Result) method() []string {
	replacements := "A failed unit is replaced by a new one, which can fail again within what is left of the original warranty."
	if FirstFailuresOnly.On(r.Inputs.Settings) {
		replacements = "Each unit is counted once, at its next failure."
	}
	ranges := r.ExplainRanges()
	if r.Given {
		ranges = "The life model was typed in, so it is taken as exact and the ranges allow for chance alone."
	}
	method := []string{"Each unit in service fails as the life model says that a unit of its age does, until its warranty ends. " +
		"Future sales start new at the start of their period. " + replacements}
	if r.claims != nil {
		method = r.claimsMethod()
	}
	if r.byPart() && r.Ranged() {
		ranges = "Ranges come from " + prose.Plural(len(r.claims.parts.Lives[0].Model.Draws), "draw") +
			", each a plausible life for every part, with a plausible state of the corrections."
	}
	method = append(method, "The ranges are prediction intervals: they are for the number that will come, and allow for both chance and estimation error. "+
		"The reserve covers, with the stated confidence, every further claim on the units already shipped, undiscounted.", ranges)
	if r.shipments != nil {
		method = append(method, "A residual sets a cell's returns against those to expect from the units that had not yet come back. "+
			"A lot or period is flagged if its share of all returns is too high for chance. In a chart that follows the model, the chance of any flag at all is at most 5%.")
	}
	return method
}
