package plan

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"relkit/analysis/renewal"
	"relkit/analysis/simulate"
	"relkit/internal/base/prose"
	"relkit/internal/page/warranty"
	"relkit/internal/view"
	"relkit/policy"
)

// planRow is one simulation, by name, with its point at the first time asked for.
type planRow struct {
	name string
	*simulate.Result
	focus  simulate.Point
	sizing *simulate.Sizing
}

// View implements page.Result.
func (r *Result) View() *view.View {
	v, f := Page.NewView(r.ModelWithDraws), r.Formats
	v.WarnOfPlaceholders(warranty.UnitCost)
	var rows []planRow
	for _, t := range r.tests {
		rows = append(rows, planRow{schemeName(t), t.Result, r.point(t.Result, r.at[0]), t.Sizing})
	}
	v.Headline = headline(rows, r, f)
	addFigures(v, rows[0], r, f)
	v.Tables = []*view.Table{schemeTable(rows, r, f)}
	v.Charts = []*view.Chart{errorChart("Schemes", "Error of the estimated M(t), by scheme", rows, r, f)}
	if len(rows) > 1 {
		v.Charts = append(v.Charts, tradeChart(rows, r, f))
	}
	if rows[0].sizing != nil {
		addSizing(v, rows, r, f)
	}
	addAccuracy(v, "Scheme", "", rows, r, f)
	r.addEstimators(v, f)
	v.Charts = append(v.Charts, estimateChart(rows[0], r, f))
	addRemarks(v, rows, r, f)
	v.Method = method(r)
	return v
}

// schemeName is short enough for a legend.
func schemeName(t test) string {
	s := t.Scheme
	size := fmt.Sprintf(", %d of %d", s.Failures(), s.Units())
	switch p, preset := s.Pattern(); {
	case t.Own:
		return "As in the data" + size
	case preset && p == simulate.Complete:
		return fmt.Sprintf("Complete, %d", s.Units())
	case preset:
		return prose.Capital(p.String()) + size
	}
	return shortScheme(s)
}

func shortScheme(s simulate.Scheme) string {
	text := s.String()
	if len(text) > 28 {
		_, tail, _ := strings.Cut(text[len(text)-14:], ",")
		return text[:strings.LastIndex(text[:14], ",")+1] + "…," + tail
	}
	return text
}

func precisionOf(row planRow) float64 { return row.focus.M.Precision }

func within(precision float64) string {
	if math.IsInf(precision, 1) {
		return "none"
	}
	return "±" + view.Share.Text(view.Roughly(precision))
}

func headline(rows []planRow, r *Result, f view.Formats) string {
	first, period := rows[0], f.Given.Text(r.at[0])
	running := "Running " + testSize(first.Scheme)
	level := view.Share.Text(r.Uncertainty.Confidence)
	text := fmt.Sprintf("%s takes about %s, and puts the expected failures by %s within %s in %s of tests.",
		running, f.Age.Text(view.Roughly(first.Duration.Mean.Value)), period, within(precisionOf(first)), level)
	if math.IsInf(precisionOf(first), 1) {
		text = fmt.Sprintf("%s gives no estimate of the expected failures by %s in %s of tests.", running, period,
			view.Share.Text(float64(first.focus.Failed)/float64(first.Runs)))
	}
	if first.sizing != nil {
		return text + " " + sizingSentence(rows, r)
	}
	if len(rows) == 1 {
		return text
	}
	quickest := slices.MinFunc(rows, func(a, b planRow) int { return cmp.Compare(durationOf(a), durationOf(b)) })
	best := slices.MinFunc(rows, func(a, b planRow) int { return cmp.Compare(precisionOf(a), precisionOf(b)) })
	switch {
	case best.Result != first.Result && precisionOf(best) < 0.97*precisionOf(first):
		return text + fmt.Sprintf(" The most precise is “%s”, at %s.", best.name, within(precisionOf(best)))
	case quickest.Result != first.Result && !math.IsInf(precisionOf(quickest), 1):
		return text + fmt.Sprintf(" The quickest is “%s”: %s, for %s.", quickest.name, f.Age.Text(view.Roughly(durationOf(quickest))),
			within(precisionOf(quickest)))
	}
	return text
}

// durationOf is infinite for a test that never ends.
func durationOf(row planRow) float64 {
	if math.IsNaN(row.Duration.Mean.Value) {
		return math.Inf(1)
	}
	return row.Duration.Mean.Value
}

func sizingSentence(rows []planRow, r *Result) string {
	smallest := rows[0].sizing.Smallest
	if smallest == nil {
		return fmt.Sprintf("No such test of up to %s reaches ±%s.", prose.Plural(simulate.MostUnits, "unit"), view.Share.Text(r.precision))
	}
	return fmt.Sprintf("To reach ±%s, run about %s.", view.Share.Text(r.precision), testSize(smallest.Scheme))
}

func testSize(s simulate.Scheme) string {
	if s.Failures() == s.Units() {
		return prose.Plural(s.Units(), "unit") + " to failure"
	}
	return prose.Plural(s.Units(), "unit") + " until " + prose.Plural(s.Failures(), "failure")
}

func addFigures(v *view.View, row planRow, r *Result, f view.Formats) {
	m, d := row.focus.M, row.Duration
	v.Figures = []view.Figure{{Label: "Precision of M", Value: within(m.Precision)},
		f.Age.Ranged("Test duration", policy.Range{Value: d.Mean.Value, Lower: d.Lower, Upper: d.Upper}),
		f.Money.Ranged("Warranty cost", r.costOf(m).Range),
		view.Count.Figure("Units destroyed", float64(row.Scheme.Failures()))}
	v.Details = []view.Figure{{Label: "Scheme", Value: shortScheme(row.Scheme)},
		{Label: "True life", Value: r.Title + " " + f.Parameters(r.Family, r.Parameters)},
		{Label: "Estimator", Value: r.method.Label},
		view.Count.Figure("Simulated tests", float64(row.Runs))}
}

func addRemarks(v *view.View, rows []planRow, r *Result, f view.Formats) {
	if r.quick {
		v.Notef("Ranges are off, so this is a first look from only %s. Set the draws above 0 for the full simulation.", prose.Plural(r.runs,
			"run"))
	}
	if !r.Given {
		v.Notef("The %s fitted to the data is taken as the true life.", view.InProse(r.Title))
	}
	if needed := 20 / (1 - r.Uncertainty.Confidence); !r.quick && float64(r.runs) < needed-1e-6 {
		v.Warnf("%s are too few to judge a test by. Ask for %s or more.", prose.Plural(r.runs, "run"), view.Count.Text(needed))
	}
	var erratic []string
	for _, row := range rows {
		warnOfFailedRuns(v, row, r, f)
		if mse := row.focus.M.MSE; mse.Error > 0.25*mse.Value && !r.quick {
			erratic = append(erratic, "“"+row.name+"”")
		}
	}
	if len(erratic) > 0 {
		v.Warnf("A few wild estimates rule the bias and the mean squared error of %s. Go by the precision, which they do not move.", prose.List(erratic))
	}
}

// warnOfFailedRuns speaks of the time asked for at which most runs failed.
func warnOfFailedRuns(v *view.View, row planRow, r *Result, f view.Formats) {
	worst := row.focus
	for _, t := range r.at {
		if p := r.point(row.Result, t); p.Failed > worst.Failed {
			worst = p
		}
	}
	if worst.Failed == 0 {
		return
	}
	text := fmt.Sprintf("Under “%s”, %s of %s gave no estimate at %s, and are left out of the averages. In the first of them, %s.",
		row.name, prose.Whole(worst.Failed), prose.Plural(row.Runs, "run"), f.Given.Text(worst.T), row.Reason())
	if 100*worst.Failed < row.Runs {
		v.Notes = append(v.Notes, text)
	} else {
		v.Warnings = append(v.Warnings, text)
	}
}

func method(r *Result) []string {
	level := view.Share.Text(r.Uncertainty.Confidence)
	estimate := "Each run fits every parameter of the same family afresh, by maximum likelihood, and finds M(t) and V(t) from that fit. The plan does not allow for the family being wrong."
	if r.method.Meaning != renewal.MethodAuto {
		estimate = "Each run estimates M(t) afresh by the method chosen: " + r.method.Label + "."
	}
	return []string{
		fmt.Sprintf("Each scheme is run %s on simulated units of the true life. At each failure the scheme withdraws some of the running units at random, "+
			"and the test ends at the last failure. %s", prose.Plural(r.runs, "time"), estimate),
		fmt.Sprintf("M(t) is the expected number of failures at one position by time t, and V(t) their variance. The precision is the relative error of M within which %[1]s of the tests fall; "+
			"a test without an estimate counts as a miss. The warranty cost is that of free replacement, the unit cost times M. "+
			"Its range, and that of the duration, hold %[1]s of the tests.", level),
		"MSE is the mean squared error. Each ± is a Monte Carlo standard error, which more runs would shrink. " +
			"The search for the smallest test keeps the scheme's pattern and its share of failures. It and the comparison of estimators use at most 2,000 runs. " +
			"A size is good to about " + view.Share.Text(view.Roughly(2/math.Sqrt(float64(min(r.runs, sideRuns))))) + ".",
	}
}
