package view

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"relkit/analysis/life"
	"relkit/internal/base/numeric"
	"relkit/internal/study"
	"relkit/policy"
)

func forecastView(ctx context.Context, e *study.Engine, s study.Study) (*View, error) {
	r, err := e.Forecast(ctx, s)
	if err != nil {
		return nil, err
	}
	v, f := newView(r.Basis, s.Settings, study.ForecastAnalysis)
	total, noun := r.Returns(r.Total), forecastNoun(r)
	cost := total.Times(r.ClaimCost)
	v.slide(study.ForecastPeriods, float64(max(60, len(r.Periods))))
	v.Headline = fmt.Sprintf("Expect %s %ss in the next %s, costing %s.", expected(total.Value), noun,
		spanOf(len(r.Periods), r.PeriodLength, f), f.money.Text(cost.Value))
	v.Money = &Amount{"Cost of the " + noun + "s", cost.Value, f.money}
	v.Figures = []Figure{countFigure(sentenceCase(noun)+"s", total), ranged("Cost", f.money, cost), countFigure("Next period", r.Returns(r.Periods[0]))}
	v.Details = []Figure{figure("Units in service", whole, r.Fleet.Covered)}
	if !math.IsInf(r.Warranty, 1) {
		v.Details[0].Label = "Units under warranty"
	}
	if r.Fleet.Planned > 0 {
		v.Details = append(v.Details, figure("Future sales", whole, r.Fleet.Planned))
	}
	if r.Ranged() {
		fitted := study.CountRange(r.Total.Mean, r.Total.FittedLower, r.Total.FittedUpper)
		v.Details = append(v.Details, Figure{Label: "Range without estimation error", Value: whole.Range(fitted.Lower, fitted.Upper)})
	}
	reach := r.Fleet.Reach
	if rest := r.Returns(r.Outstanding); !math.IsNaN(rest.Value) {
		reach = max(reach, r.Fleet.ReserveReach)
		v.Details = append(v.Details, countFigure(sentenceCase(noun)+"s until all warranties end", rest), ranged("Their cost", f.money, rest.Times(r.ClaimCost)))
		v.addReserve(r, f)
	}
	v.warnPlaceholders(study.ClaimCost)
	v.warnExtrapolation(r.Basis, f, reach)
	v.addForecastRemarks(r, s.Settings, f)
	v.addForecastCurves(r, f)
	v.followForecast(r, f)
	v.Method = forecastMethod(r)
	if r.Residuals != nil {
		v.addResiduals(r)
		v.addBacktest(r, f)
		v.warnRepeats(r)
	}
	return v, nil
}

func forecastNoun(r *study.ForecastResult) string {
	if r.Chart != nil {
		return "return"
	}
	return "failure"
}

// expected writes a mean count, with decimals only where it is small.
func expected(mean float64) string { return significant(mean, 3) }

func countFigure(label string, count policy.Range) Figure {
	f := ranged(label, plain, count)
	f.Value = expected(count.Value)
	return f
}

// spanOf writes "12 months", or "12 periods" where the ages have no unit.
func spanOf(periods int, length float64, f formats) string {
	span := f.given().Text(numeric.Significant(float64(periods)*length, 12))
	switch {
	case slices.Contains([]string{"1 day", "1 week", "1 month", "1 quarter", "1 year"}, span):
		return strings.TrimPrefix(span, "1 ")
	case f.age.Unit != "":
		return span
	case length == 1:
		return strings.TrimPrefix(plural(periods, "period"), "1 ")
	}
	return strings.TrimPrefix(plural(periods, "period"), "1 ") + " of " + f.given().Text(length)
}

func (v *View) addReserve(r *study.ForecastResult, f formats) {
	if math.IsInf(r.Reserve, 1) {
		v.Headline += " The life is too uncertain to set a reserve."
		return
	}
	reserve := figure(share.Text(r.Uncertainty.Confidence)+" reserve", f.money, r.Reserve*r.ClaimCost)
	v.Figures = append(v.Figures, reserve)
	if r.Fleet.Covered > 0 {
		v.Headline += fmt.Sprintf(" Reserve %s for the %s now under warranty.", reserve.Value, countOf(r.Fleet.Covered, "unit"))
	}
	if r.Ranged() {
		v.Details = append(v.Details, figure("Reserve without estimation error", f.money, r.FittedReserve*r.ClaimCost))
	}
}

func (v *View) addForecastRemarks(r *study.ForecastResult, s study.Settings, f formats) {
	note := func(text string) { v.Notes = append(v.Notes, text) }
	switch {
	case math.IsInf(r.Warranty, 1):
		note("No warranty is set, so failures count at any age. Set one to get the reserve.")
	case r.Fleet.Covered == 0:
		v.Warnings = append(v.Warnings, "No unit in service is younger than the warranty of "+f.given().Text(r.Warranty)+". Check that it is in the unit of the ages.")
	case math.IsNaN(r.Reserve):
		note("There is no reserve, because the warranty outlasts the ages that an estimate without a model covers. Choose a fitted life model.")
	}
	if r.Origin == study.ModelFree && r.Total.Mean == 0 && r.Fleet.Covered > 0 {
		v.Warnings = append(v.Warnings, "No unit in the data failed at the ages that this fleet passes through, so an estimate without a model expects no failure. Choose a fitted life model.")
	}
	switch sales := len(s.Forecast.Future); {
	case sales > len(r.Periods):
		note("Future sales after the last period of the forecast are left out.")
	case sales > 0 && sales < len(r.Periods):
		note(fmt.Sprintf("Future sales are given for %s of %d, and taken as 0 after that.", plural(sales, "period"), len(r.Periods)))
	}
	switch {
	case r.Chart != nil:
		v.addChartRemarks(r, f)
		if s.Forecast.RepeatsInChart {
			note(fmt.Sprintf("About %s of the returns were taken to be repeats. Without them, the life model of this forecast is %s.",
				whole.Text(repeatsRemoved(r)), describeModel(r.Model)))
		}
		return
	case len(r.Histories) > 0:
		note("Every asset in the log is taken to be in service, from the end of its record on.")
	case r.Selection.Sample.Suspensions() > 0:
		note("Every suspension is taken to be a unit still in service. Units that have already failed are not followed, since the data do not give the age of their replacements.")
	}
	if suited := numeric.Round(r.Oldest() / 24); r.Inputs.IsDefault(study.PeriodLength) && (suited > 5 || suited < 0.2) {
		note("Each period is " + Format{Unit: f.age.Unit}.Text(1) + " long, against ages of up to " + f.age.Text(r.Oldest()) + ". Set the period length to suit.")
		v.Actions = append(v.Actions, Action{"Use periods of " + f.given().Text(suited), func(s study.Study) study.Study {
			s.Settings.Forecast.PeriodLength = &suited
			return s
		}})
	}
}

func (v *View) addChartRemarks(r *study.ForecastResult, f formats) {
	if slices.ContainsFunc(r.Chart.Lots, unfollowed(r.Chart, r.Warranty)) {
		v.Notes = append(v.Notes, "Some lots are not followed to the chart's last period. They are taken to have had no returns since their last column.")
	}
	if r.Selection.Sample.Oldest() >= r.Warranty+1 {
		v.Notes = append(v.Notes, "The chart follows units past the warranty. The fit and the past periods include those ages, and the forecast does not.")
	}
	if end := r.Selection.Data.ApparentEnd; end > 0 && end != r.Warranty {
		v.Actions = append(v.Actions, Action{"Set a warranty of " + f.given().Text(end), func(s study.Study) study.Study {
			s.Settings.Forecast.Warranty = &end
			return s
		}})
	}
}

func repeatsRemoved(r *study.ForecastResult) (repeats float64) {
	for i, lot := range r.Chart.Lots {
		repeats += r.Residuals.Lots[i].Actual - float64(lot.Units-lot.Survivors())
	}
	return repeats
}

// unfollowed reports a lot under warranty whose columns stop before the chart's do.
func unfollowed(chart *life.Shipments, warranty float64) func(life.Lot) bool {
	last := chart.LastPeriod()
	return func(lot life.Lot) bool {
		return chart.ReturnPeriod(lot, len(lot.Returns)) < last && float64(last-lot.Period) < warranty
	}
}

func forecastMethod(r *study.ForecastResult) []string {
	replacements := "A failed unit is replaced by a new one, which can fail again within what is left of the original warranty."
	if r.FirstFailuresOnly {
		replacements = "Each unit is counted once, at its next failure."
	}
	method := []string{"Each unit in service fails as the life model says that a unit of its age does, until its warranty ends. " +
		"Future sales start new at the start of their period. " + replacements,
		"The ranges are prediction intervals: they are for the number that will come, and allow for both chance and estimation error. " +
			"The reserve covers, with the stated confidence, every further claim on the units already sold, undiscounted.", rangeMethod(r.Basis)}
	if r.Origin == study.TypedIn {
		method[2] = "The life model was typed in, so it is taken as exact and the ranges allow for chance alone."
	}
	if r.Chart != nil {
		method = append(method, "A residual sets a cell's returns against those to expect from the units that had not yet come back. "+
			"A lot or period is flagged if its share of all returns is too high for chance. In a chart that follows the model, the chance of any flag at all is at most 5%.")
	}
	return method
}

func compareForecasts(ctx context.Context, e *study.Engine, s study.Study) (*Comparison, error) {
	rivals, err := study.Rivals(ctx, e, s, nil, e.ForecastTotal)
	if err != nil {
		return nil, err
	}
	type rival = study.Rival[*study.ForecastTotal]
	return compareValues("forecast total", rivals,
		numbers("Total", plain, rivals, func(r rival) float64 { return r.Result.Total.Mean }), 1,
		numbers("Next period", plain, rivals, func(r rival) float64 { return r.Result.Periods[0].Mean }),
		numbers("Cost", formatsOf("", s.Settings.Currency).money, rivals, func(r rival) float64 { return r.Result.Total.Mean * r.Result.ClaimCost })), nil
}
