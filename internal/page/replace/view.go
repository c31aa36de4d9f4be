package replace

import (
	"math"
	"slices"

	"relkit/internal/base/numeric"
	"relkit/internal/view"
	"relkit/policy"
)

// View implements page.Result.
func (r *Result) View() *view.View {
	v, f := Page.NewView(r.ModelWithDraws), r.Formats
	v.Formulas.CostsDecide = true
	if len(r.at) == 0 {
		v.Inputs = append(v.Inputs, view.Input{Field: At, Value: math.NaN(), Format: f.Given, Default: true})
	}
	v.Slide(At, max(2*r.Typical, slices.Max(r.grid)))
	rates := r.addRates(v)
	optima := r.addOptima(v)
	best, lowest := optima[r.schedule], r.lowestRate(optima[r.schedule])
	v.Answer(r.verdict(optima), view.Words("."))
	v.Money = lowest.Amount("Cost rate")
	r.addFigures(v, best, lowest)
	chart := r.rateChart(rates)
	if r.best.Pays {
		label := best.ifPays(view.Say(view.Words("Best: "), best.interval), view.Words("None pays"))
		chart.Marks = []view.Mark{label.Mark(best.plotted(best.interval), best.plotted(best.rate))}
	}
	if len(r.at) > 0 {
		r.addPresent(v, chart, rates.chosen.Value, lowest)
	}
	v.Charts = []*view.Chart{chart}
	r.addRatios(v, best)
	r.addWarnings(v)
	v.Method = []string{"Each rate is the long-run cost per " + f.Per + ". Block replacement renews every unit at set times, and any that fails in between. " +
		"Age replacement renews a unit when it fails or reaches a set age. With minimal repair, a failure between planned replacements is only patched. " +
		"A schedule pays if its lowest rate is below that of running to failure, which is the failure cost over the mean life.",
		"The ranges of the rate and the saving are for the recommended interval. That of the interval spans the best intervals of the draws, " +
			"and the chance that planning pays is the share of draws in which it saves at least 0.1%. " +
			"There is no verdict and no chance where the best interval, or most of the mean life, lies over a quarter beyond the oldest age in the data.",
		r.ExplainRanges()}
	return v
}

// advice is the headline but for its full stop, at the present costs and at any others.
func (r *Result) advice(optima map[schedule]optimum) view.Phrase {
	const worthNaming = 0.005
	f, own := r.Formats, optima[r.schedule]
	perUnit := func(rate view.Number) view.Phrase {
		rate.Format = f.Money
		return view.Say(rate, view.Words(" per "+f.Per))
	}
	replace := view.Say(view.Words(r.schedule.before), own.interval, view.Words(r.schedule.after+". That costs "), perUnit(own.rate))
	if own.saving.Formula != nil {
		replace = view.Say(replace, view.Words(", "), own.saving, view.Words(" less than running to failure"))
	}
	otherwise := view.Say(view.Words("Planned replacement does not pay. Run to failure"))
	if r.runToFailure.Value > 0 {
		otherwise = view.Say(otherwise, view.Words(", which costs "), perUnit(r.runToFailure))
	}
	for _, s := range slices.Backward(r.otherSchedules()) {
		if o := optima[s]; o.saving.Formula != nil {
			within, staysWithin := r.withinData(s, o)
			saves := view.NewFormula("AND(N(%s)>=%s,%s)", o.saving.Formula, view.Constant(worthNaming), staysWithin)
			otherwise = view.If(o.pays && o.saving.Value >= worthNaming && within, saves,
				view.Say(view.Sayf("%s replacement does not pay, but the %s schedule does: at ", r.schedule.kind, view.InProse(s.name)),
					o.interval, view.Words(" it saves "), o.saving, view.Words(" on running to failure")), otherwise)
		}
	}
	return own.ifPays(replace, otherwise)
}

// lowestRate is the rate of the advice, whichever that is.
func (r *Result) lowestRate(best optimum) view.Number {
	lowest, otherwise := best.rate, view.Term(view.Words(view.Missing))
	if r.runToFailure.Formula != nil {
		otherwise = r.runToFailure.Formula
	}
	if !best.pays {
		lowest.Range = r.runToFailure.Range
	}
	lowest.Formula = best.or(best.rate, otherwise).Formula
	return lowest
}

func (r *Result) addFigures(v *view.View, best optimum, lowest view.Number) {
	f, interval := r.Formats, best.or(best.interval, view.Words("None")).Figure("Best interval")
	runToFailure := r.runToFailure.Figure("Running to failure")
	if best.pays {
		v.Figures = []view.Figure{interval, lowest.Figure("Cost rate")}
		if !math.IsNaN(best.saving.Value) {
			v.Figures = append(v.Figures, best.or(best.saving, view.Constant(0)).Figure("Saving"))
		}
		v.Details = []view.Figure{view.Finding("Within 2% of the best cost", f.Age.Range(r.best.NearFrom, r.best.NearTo)), runToFailure}
	} else {
		interval.Value = "None"
		v.Figures = []view.Figure{interval, runToFailure}
		if !math.IsNaN(r.best.Interval.Value) && r.schedule == periodic {
			v.Details = []view.Figure{view.Finding("If failures can only be patched",
				"replace every "+f.Age.Text(r.best.Interval.Value)+", at "+f.CostRate.Text(r.best.Rate.Value))}
		}
	}
	if r.beyondData(r.schedule, r.best) {
		v.Figures[0].Label += ", " + r.ifModelHolds()
	}
	if chance := r.chancePays(r.schedule); !math.IsNaN(chance) {
		v.Figures = append(v.Figures, drawnShare("Chance that it pays", chance, len(r.Draws.Lives)))
	}
}

// drawnShare is a share of the draws, which cannot show that anything is certain.
func drawnShare(label string, value float64, draws int) view.Figure {
	switch least := numeric.Round(2 / float64(draws)); {
	case draws < 20:
	case value > 1-least:
		return view.Finding(label, "over "+view.Share.Text(1-least))
	case value < least:
		return view.Finding(label, "under "+view.Share.Text(least))
	}
	return view.Share.Figure(label, value)
}

// addPresent costs the user's present interval, which is a row of the rates.
func (r *Result) addPresent(v *view.View, chart *view.Chart, rates *view.Column, lowest view.Number) {
	f, interval := r.Formats, r.Formats.Given.Text(r.at[0])
	present := view.Number{Range: r.atRates[0], Format: f.CostRate, Formula: rates.Formula(slices.Index(r.grid, r.at[0]))}
	v.Details = append(v.Details, present.Figure("Your interval of "+interval))
	if lowest.Value > 0 {
		excess := view.NewFormula("IFERROR(%s/%s-1,%s)", present.Formula, lowest.Formula, view.Words(view.Missing))
		v.Details = append(v.Details, view.Share.Number(present.Value/lowest.Value-1, excess).Figure("Your cost above the best"))
	}
	chart.Marks = append(chart.Marks, view.Say(view.Words("Yours: "+interval)).Mark(f.Age.Number(r.at[0], nil), present))
}

func (r *Result) addWarnings(v *view.View) {
	switch best := r.best; {
	case !best.Pays || r.beyondData(r.schedule, best):
	case best.Saving.Value < 0.02:
		v.Warnf("The saving is so small that running to failure is about as good, and simpler.")
	case best.ChancePays < 0.9:
		v.Warnf("The data leave a %s chance that planned replacement does not pay at all.", view.Share.Text(1-best.ChancePays))
	}
	v.WarnOfPlaceholders(PlannedCost, FailureCost)
	if r.costs.Planned >= r.costs.Failure {
		v.Warnf("A failure costs no more than a planned replacement. The failure cost must include the replacement itself, and the downtime.")
	}
	switch rate := r.runToFailure.Value; {
	case math.IsNaN(rate):
		v.Warnf("The oldest unit was still running, so without a model the mean life, and the cost of running to failure, are not known.")
	case rate == 0:
		v.Warnf("This model's mean life is infinite, so in the very long run failures cost nothing per %s. Compare other models before relying on that.", r.Formats.Per)
	}
	r.sayReach(v)
}

func (r *Result) addRatios(v *view.View, best optimum) {
	if !slices.ContainsFunc(r.byRatio, func(o policy.Optimum) bool { return o.Pays }) {
		return
	}
	const label = "Failure cost ÷ planned cost"
	f, ratios := r.Formats, view.Plain.Column(label, costRatios)
	intervals, _, savings := optimumColumns(r.byRatio, f)
	v.Tables = append(v.Tables, &view.Table{Title: "Best by cost ratio", Columns: []*view.Column{ratios, intervals, savings}})
	chart := &view.Chart{Name: "Cost ratio", Title: "The best interval against the cost ratio", X: view.Axis{Label: label, Scale: view.Log},
		Y: view.Axis{Label: "Best interval", Format: f.Age}, Series: []view.Series{{Name: r.schedule.name, X: ratios, Y: intervals}}}
	if best.pays {
		ratio := view.Plain.Number(r.costs.Failure/r.costs.Planned, view.NewFormula("%s/%s", failureCost, plannedCost))
		chart.Marks = []view.Mark{view.Say(view.Words("Your costs")).Mark(ratio, best.plotted(best.interval))}
	}
	v.Charts = append(v.Charts, chart)
}
