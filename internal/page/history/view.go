package history

import (
	"fmt"
	"math"
	"slices"

	"relkit/internal/base/prose"
	"relkit/internal/page"
	"relkit/internal/view"
	"relkit/policy"
)

// View implements page.Result.
func (r *Result) View() *view.View {
	v, f := r.records.Remarks(), view.FormatsOf(r.records.Unit, "")
	v.AddInputs(r.inputs, f)
	v.Slide(At, r.oldest)
	failures, planned := 0, 0
	for _, h := range r.Histories {
		failures, planned = failures+len(h.Failures), planned+len(h.Planned)
	}
	age := f.Given.Text(r.focus.T)
	v.Headline = fmt.Sprintf("By %s, the average asset has had %s failures. %s", age, view.Plain.Text(r.focus.MCF),
		page.TrendVerdict(r.EventHistory))
	if math.IsNaN(r.focus.MCF) {
		v.Headline = fmt.Sprintf("No asset has reached %s. %s", age, page.TrendVerdict(r.EventHistory))
	}
	trend := view.Finding("Trend", "Not tested")
	if r.Trend != nil {
		trend.Value = "None shown"
		v.Details = append(v.Details,
			view.Finding("Trend statistic", view.Format{Notation: view.Hundredths}.Text(r.Trend.Statistic)+", "+view.Chance(r.Trend.P)))
	}
	if r.Trending() {
		trend.Value = prose.Capital(page.TrendWord(r.Trend))
	}
	v.Figures = []view.Figure{view.Plain.Ranged("Failures per asset", meanCumulative(r.focus)), trend}
	if r.model != nil {
		v.Figures = append(v.Figures, view.Plain.Figure("If good as new", r.focus.Renewal))
		v.Details = append(v.Details, view.Finding("Life model", r.model.InBrief()))
	}
	if r.powerLaw != nil {
		v.Figures = append(v.Figures, view.Plain.Bounded("Power-law shape", r.powerLaw.Shape))
		v.Details = append(v.Details, f.Age.Bounded("Power-law scale", r.powerLaw.Scale))
	}
	v.Details = append(v.Details, view.Finding("The log",
		prose.Plural(failures, "failure")+" of "+prose.Plural(len(r.Histories), "asset")+", up to "+f.Age.Text(r.oldest)))
	r.addRemarks(v, f, planned > 0)
	r.addCurves(v, f, planned > 0)
	v.Method = []string{"The mean cumulative function adds up, at each failure, one over the number of assets then under observation (Nelson, 1995). " +
		"Its range uses the robust variance of Lawless and Nadeau (1995), which holds even if the assets differ. " +
		"If every repair makes an asset as good as new, the curve follows the life model's renewal function M(t).",
		"The trend test asks whether each asset's times between failures shorten or lengthen. It is that of Lewis and Robinson (1974), summed over assets, " +
			"and does not take wear-out of the part for ageing of the fleet.",
		"The power-law process expects (t/scale)^shape failures by age t, as when a repair leaves an asset as old as it was. A shape above 1 means ageing."}
	return v
}

func meanCumulative(p point) policy.Range {
	return policy.Range{Value: p.MCF, Lower: p.Lower, Upper: p.Upper}
}

func (r *Result) addRemarks(v *view.View, f view.Formats, planned bool) {
	if r.noModel != nil {
		v.Notes = append(v.Notes, prose.Sentence("the fitted curve is left out, because "+r.noModel.Error()))
	}
	if r.unobserved > 0 {
		v.Warnf("No asset was under observation for %s of these ages, so the recorded curve lacks the failures there.", f.Age.Text(r.unobserved))
	}
	if planned {
		v.Notef("Planned replacements are not counted as failures. The fitted curves are for assets that have none, so they can lie off the record.")
	}
	if r.powerLaw != nil && r.powerLaw.AtZero > 0 {
		v.Notef("The power law leaves out %s at age 0.", prose.Plural(r.powerLaw.AtZero, "failure"))
	}
	if r.powerLaw != nil && r.powerLaw.Dispersion > 1 {
		v.Notef("The assets differ by more than chance, and the ranges of the power law are widened to match.")
	}
	if slices.ContainsFunc(r.points, func(p point) bool { return p.T > r.oldest }) {
		v.Warnf("The oldest asset has reached %s. Beyond that there is no record, and the fitted curves are extrapolated.", f.Age.Text(r.oldest))
	}
	if r.Trending() {
		v.Warnf("Decisions that take a repair to be as good as new do not suit this fleet. Use the minimal-repair policies, which can follow the power law.")
	}
}

func (r *Result) addCurves(v *view.View, f view.Formats, planned bool) {
	tabulate := func(title string, points []point) (*view.Table, []view.Series) {
		ages := view.Numbers("Asset age", f.Given, points, func(p point) float64 { return p.T })
		record := view.Band("Failures per asset", view.Plain, r.uncertainty.Confidence, points, meanCumulative)
		if record.Lower != nil {
			record.Lower.Simulated, record.Upper.Simulated = false, false
		}
		table, series := &view.Table{Title: title, Columns: record.Columns(ages)}, []view.Series{record.Series("Recorded", ages)}
		series[0].Style = view.Steps
		add := func(s view.Series, value func(point) float64) {
			s.X, s.Y = ages, view.Numbers(s.Name, view.Plain, points, value)
			table.Columns, series = append(table.Columns, s.Y), append(series, s)
		}
		if r.model != nil {
			add(view.Series{Name: "Fitted M(t)", Colour: 1}, func(p point) float64 { return p.Renewal })
		}
		if r.powerLaw != nil {
			add(view.Series{Name: "Power law", Colour: 2, Style: view.Dashed, Hidden: planned}, func(p point) float64 { return p.PowerLaw })
		}
		return table, series
	}
	points, _ := tabulate("Failures by age", r.points)
	curve, series := tabulate("The whole curve", r.curve)
	curve.Long = true
	v.Tables = []*view.Table{points, curve}
	v.Charts = []*view.Chart{{Name: "History", Title: "Mean cumulative failures per asset", Series: series,
		X: view.Axis{Label: "Asset age", Format: f.Age, Max: r.oldest}, Y: view.Axis{Label: "Failures per asset"}}}
	if !math.IsNaN(r.focus.MCF) {
		v.Charts[0].Marks = []view.Mark{view.MarkAt(view.Plain.Text(r.focus.MCF)+" by "+f.Given.Text(r.focus.T), r.focus.T, r.focus.MCF)}
	}
}
