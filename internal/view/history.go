package view

import (
	"context"
	"fmt"
	"math"
	"slices"

	"relkit/analysis/empirical"
	"relkit/internal/study"
	"relkit/policy"
)

func historyView(ctx context.Context, e *study.Engine, s study.Study) (*View, error) {
	r, err := e.History(ctx, s)
	if err != nil {
		return nil, err
	}
	v, f := DataRemarks(r.Data, study.GroupOf(s, r.Data)), formatsOf(r.Data.Unit, s.Settings.Currency)
	v.addInputs(r.Inputs, f, study.HistoryAnalysis.FieldsInUse(s.Settings))
	v.slide(study.HistoryAt, r.Oldest)
	failures, planned := 0, 0
	for _, h := range r.Histories {
		failures, planned = failures+len(h.Failures), planned+len(h.Planned)
	}
	age := f.given().Text(r.Focus.T)
	v.Headline = fmt.Sprintf("By %s, the average asset has had %s failures. %s", age, plain.Text(r.Focus.MCF), trendVerdict(r.Log))
	if math.IsNaN(r.Focus.MCF) {
		v.Headline = fmt.Sprintf("No asset has reached %s. %s", age, trendVerdict(r.Log))
	}
	trend := Figure{Label: "Trend", Value: "Not tested"}
	if r.Trend != nil {
		trend.Value = "None shown"
		v.Details = append(v.Details, Figure{Label: "Trend statistic", Value: Format{Notation: Hundredths}.Text(r.Trend.Statistic) + ", " + chance(r.Trend.P)})
	}
	if r.Trending() {
		trend.Value = sentenceCase(trendWord(r.Trend))
	}
	v.Figures = []Figure{ranged("Failures per asset", plain, meanCumulative(r.Focus)), trend}
	if r.Model != nil {
		v.Figures = append(v.Figures, figure("If good as new", plain, r.Focus.Renewal))
		v.Details = append(v.Details, Figure{Label: "Life model", Value: describeModel(r.Model)})
	}
	if r.Repairs != nil {
		v.Figures = append(v.Figures, ranged("Power-law shape", plain, r.Repairs.Shape))
		v.Details = append(v.Details, ranged("Power-law scale", f.age, r.Repairs.Scale))
	}
	v.Details = append(v.Details, Figure{Label: "The log", Value: plural(failures, "failure") + " of " + plural(len(r.Histories), "asset") + ", up to " + f.age.Text(r.Oldest)})
	v.addHistoryRemarks(r, f, planned > 0)
	v.addHistoryCurves(r, f, planned > 0)
	v.Method = []string{"The mean cumulative function adds up, at each failure, one over the number of assets then under observation (Nelson, 1995). " +
		"Its range uses the robust variance of Lawless and Nadeau (1995), which holds even if the assets differ. " +
		"If every repair makes an asset as good as new, the curve follows the life model's renewal function M(t).",
		"The trend test asks whether each asset's times between failures shorten or lengthen. It is that of Lewis and Robinson (1974), summed over assets, " +
			"and does not take wear-out of the part for ageing of the fleet.",
		"The power-law process expects (t/scale)^shape failures by age t, as when a repair leaves an asset as old as it was. A shape above 1 means ageing."}
	return v, nil
}

func meanCumulative(p study.HistoryPoint) policy.Range {
	return policy.Range{Value: p.MCF, Lower: p.Lower, Upper: p.Upper}
}

func trendWord(t *empirical.TrendTest) string {
	if t.Statistic > 0 {
		return "ageing"
	}
	return "improving"
}

func trendVerdict(log study.Log) string {
	switch {
	case log.Trend == nil:
		return "There are too few repeated failures to test for a trend."
	case !log.Trending():
		return "The times between failures show no trend (" + chance(log.Trend.P) + ")."
	}
	return "The fleet is " + trendWord(log.Trend) + " (" + chance(log.Trend.P) + "), so a repair does not make an asset as good as new."
}

func (v *View) addHistoryRemarks(r *study.HistoryResult, f formats, planned bool) {
	if r.NoModel != nil {
		v.Notes = append(v.Notes, sentence("the fitted curve is left out, because "+r.NoModel.Error()))
	}
	if planned {
		v.Notes = append(v.Notes, "Planned replacements are not counted as failures. The fitted curves are for assets that have none, so they can lie off the record.")
	}
	if r.Repairs != nil && r.Repairs.AtZero > 0 {
		v.Notes = append(v.Notes, "The power law leaves out "+plural(r.Repairs.AtZero, "failure")+" at age 0.")
	}
	if r.Repairs != nil && r.Repairs.Dispersion > 1 {
		v.Notes = append(v.Notes, "The assets differ by more than chance, and the ranges of the power law are widened to match.")
	}
	if slices.ContainsFunc(r.Points, func(p study.HistoryPoint) bool { return p.T > r.Oldest }) {
		v.Warnings = append(v.Warnings, "The oldest asset has reached "+f.age.Text(r.Oldest)+". Beyond that there is no record, and the fitted curves are extrapolated.")
	}
	if r.Trending() {
		v.Warnings = append(v.Warnings, "Decisions that take a repair to be as good as new do not suit this fleet. Use the minimal-repair policies, which can follow the power law.")
	}
}

func (v *View) addHistoryCurves(r *study.HistoryResult, f formats, planned bool) {
	type point = study.HistoryPoint
	tabulate := func(title string, points []point) (*Table, []Series) {
		ages := numbers("Asset age", f.given(), points, func(p point) float64 { return p.T })
		record := bandedColumns("Failures per asset", plain, r.Uncertainty.Confidence, points, meanCumulative)
		if record.lower != nil {
			record.lower.Simulated, record.upper.Simulated = false, false
		}
		table, series := &Table{Title: title, Columns: append([]*Column{ages}, record.columns()...)}, []Series{record.series("Recorded", ages)}
		series[0].Style = Steps
		add := func(s Series, value func(point) float64) {
			s.X, s.Y = ages, numbers(s.Name, plain, points, value)
			table.Columns, series = append(table.Columns, s.Y), append(series, s)
		}
		if r.Model != nil {
			add(Series{Name: "Fitted M(t)", Colour: 1}, func(p point) float64 { return p.Renewal })
		}
		if r.Repairs != nil {
			add(Series{Name: "Power law", Colour: 2, Style: Dashed, Hidden: planned}, func(p point) float64 { return p.PowerLaw })
		}
		return table, series
	}
	points, _ := tabulate("Failures by age", r.Points)
	curve, series := tabulate("The whole curve", r.Curve)
	curve.Long = true
	v.Tables = []*Table{points, curve}
	v.Charts = []*Chart{{Name: "History", Title: "Mean cumulative failures per asset", Series: series,
		X: Axis{Label: "Asset age", Format: f.age, Max: r.Oldest}, Y: Axis{Label: "Failures per asset"}}}
	if !math.IsNaN(r.Focus.MCF) {
		v.Charts[0].Marks = []Mark{{plain.Text(r.Focus.MCF) + " by " + f.given().Text(r.Focus.T), r.Focus.T, r.Focus.MCF}}
	}
}

// addTrend warns that a fleet with a trend is no renewal process, and says where
// minimal repair follows the power law.
func (v *View) addTrend(b study.Basis, s study.Settings, a study.Analysis, f formats) {
	if b.Repairs != nil {
		v.Notes = append(v.Notes, fmt.Sprintf("Minimal repair follows the power-law process of the log, with shape %s and scale %s.",
			plain.Text(b.Repairs.Shape.Value), f.age.Text(b.Repairs.Scale.Value)))
	}
	if !b.Trending() {
		return
	}
	advice := "This result takes each repair to renew it. Prefer minimal repair, in the warranty and replacement analyses, and see the history."
	switch {
	case a == study.WarrantyAnalysis && s.Warranty.Policy == "minimal-repair" || a == study.ReplaceAnalysis && s.Replace.Policy == "minimal-repair":
		if advice = "Minimal repair allows for that."; b.Repairs == nil {
			advice = "Minimal repair allows for that only if it follows the log's power law."
		}
	case a == study.WarrantyAnalysis:
		advice = "Choose the minimal-repair policy."
		v.Actions = append(v.Actions, Action{"Use minimal repair", func(s study.Study) study.Study {
			s.Settings.Warranty.Policy = "minimal-repair"
			return s
		}})
	case a == study.ReplaceAnalysis:
		advice = "Choose the minimal-repair schedule."
		v.Actions = append(v.Actions, Action{"Use minimal repair", func(s study.Study) study.Study {
			s.Settings.Replace.Policy = "minimal-repair"
			return s
		}})
	}
	v.Warnings = append(v.Warnings, trendVerdict(b.Log)+" "+advice)
}
