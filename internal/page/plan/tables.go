package plan

import (
	"fmt"
	"math"
	"slices"

	"relkit/analysis/simulate"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/view"
	"relkit/policy"
)

func rowName(row planRow) string { return row.name }

func schemeTable(rows []planRow, r *Result, f view.Formats) *view.Table {
	of := func(title string, format view.Format, value func(planRow) float64) *view.Column {
		return view.Numbers(title, format, rows, value)
	}
	t := &view.Table{Title: "Schemes", Columns: []*view.Column{view.Texts("Scheme", rows, rowName),
		of("Units", view.Count, func(row planRow) float64 { return float64(row.Scheme.Units()) }),
		of("Destroyed", view.Count, func(row planRow) float64 { return float64(row.Scheme.Failures()) }),
		of("Duration", f.Age, durationOf),
		of("±", view.Plain, func(row planRow) float64 { return view.Roughly(row.Duration.Mean.Error) }),
		of("Precision", view.Share, func(row planRow) float64 { return view.FiniteOrMissing(precisionOf(row)) }),
		of("Cost SD", f.Money, func(row planRow) float64 { return r.costOf(row.focus.M).SD }),
		of("Cost from", f.Money, func(row planRow) float64 { return r.costOf(row.focus.M).Lower }),
		of("Cost to", f.Money, func(row planRow) float64 { return r.costOf(row.focus.M).Upper })}}
	if slices.ContainsFunc(rows, func(row planRow) bool { return row.focus.Failed > 0 }) {
		t.Columns = append(t.Columns, of("Failed runs", view.Count, func(row planRow) float64 { return float64(row.focus.Failed) }))
	}
	t.Columns = append(t.Columns, view.Texts("Withdrawals", rows, func(row planRow) string { return shortScheme(row.Scheme) }))
	return t
}

// addAccuracy adds a table for M, and one for V where any row has it.
func addAccuracy(v *view.View, heading, suffix string, rows []planRow, r *Result, f view.Formats) {
	type line struct {
		name string
		t    float64
		simulate.Accuracy
	}
	var m, variance []line
	for _, row := range rows {
		for _, t := range r.at {
			p := r.point(row.Result, t)
			m = append(m, line{row.name, t, p.M})
			if !math.IsNaN(p.V.Mean.Value) {
				variance = append(variance, line{row.name, t, p.V})
			}
		}
	}
	add := func(title string, lines []line) {
		of := func(title string, value func(line) float64) *view.Column {
			return view.Numbers(title, view.Plain, lines, value)
		}
		v.Tables = append(v.Tables, &view.Table{Title: title + suffix, Columns: []*view.Column{
			view.Texts(heading, lines, func(l line) string { return l.name }),
			view.Numbers("Time", f.Given, lines, func(l line) float64 { return l.t }),
			of("True", func(l line) float64 { return l.True }),
			of("Mean", func(l line) float64 { return l.Mean.Value }),
			of("Bias", func(l line) float64 { return toPlaceOf(l.Bias(), l.Mean.Error) }),
			of("± bias", func(l line) float64 { return view.Roughly(l.Mean.Error) }),
			of("MSE", func(l line) float64 { return toPlaceOf(l.MSE.Value, l.MSE.Error) }),
			of("± MSE", func(l line) float64 { return view.Roughly(l.MSE.Error) })}})
	}
	add("M(t)", m)
	if len(variance) > 0 {
		add("V(t)", variance)
	}
}

// toPlaceOf rounds a value at the second digit of its Monte Carlo error.
func toPlaceOf(value, noise float64) float64 {
	if !(noise > 1e-300) || math.IsInf(noise, 1) {
		return value
	}
	place := math.Pow(10, math.Floor(math.Log10(noise))-1)
	return numeric.Significant(math.Round(value/place)*place, 12)
}

func addSizing(v *view.View, rows []planRow, r *Result, f view.Formats) {
	of := func(title string, format view.Format, value func(*simulate.Result) float64) *view.Column {
		return view.Numbers(title, format, rows, func(row planRow) float64 {
			if row.sizing.Smallest == nil {
				return math.NaN()
			}
			return value(row.sizing.Smallest)
		})
	}
	units := func(result *simulate.Result) float64 { return float64(result.Scheme.Units()) }
	precision := func(result *simulate.Result) float64 { return view.FiniteOrMissing(result.Points[0].M.Precision) }
	v.Tables = append(v.Tables, &view.Table{Title: "Smallest tests", Columns: []*view.Column{view.Texts("Scaled from", rows, rowName),
		of("Units", view.Count, units),
		of("Destroyed", view.Count, func(result *simulate.Result) float64 { return float64(result.Scheme.Failures()) }),
		of("Duration", f.Age, func(result *simulate.Result) float64 { return result.Duration.Mean.Value }),
		of("Precision", view.Share, precision),
		view.Texts("Withdrawals", rows, func(row planRow) string {
			if row.sizing.Smallest == nil {
				return "Out of reach"
			}
			return shortScheme(row.sizing.Smallest.Scheme)
		})}})
	chart := &view.Chart{Name: "Size", Title: "Precision against the size of the test",
		X: view.Axis{Label: "Units on test", Format: view.Count}, Y: view.Axis{Label: "Precision of M (±)", Format: view.Share}}
	for i, row := range rows {
		trials := row.sizing.Trials
		chart.Series = append(chart.Series, view.Series{Name: row.name, Colour: i, Style: view.Points,
			X: view.Numbers("Units", view.Count, trials, units), Y: view.Numbers(row.name, view.Share, trials, precision)})
	}
	if smallest := rows[0].sizing.Smallest; smallest != nil {
		chart.Marks = []view.Mark{view.MarkAt("±"+view.Share.Text(r.precision)+" with "+prose.Plural(smallest.Scheme.Units(), "unit"),
			units(smallest), precision(smallest))}
	}
	v.Charts = append(v.Charts, fromZero(chart))
}

func (r *Result) addEstimators(v *view.View, f view.Formats) {
	if len(r.estimators) == 0 {
		return
	}
	var rows []planRow
	for _, e := range r.estimators {
		rows = append(rows, planRow{name: e.Method.Label, Result: e.Result, focus: r.point(e.Result, r.at[0])})
		warnOfFailedRuns(v, rows[len(rows)-1], r, f)
	}
	size := prose.Plural(rows[0].Scheme.Units(), "unit")
	addAccuracy(v, "Estimator", " by estimator", rows, r, f)
	v.Charts = append(v.Charts, errorChart("Estimators", "Error of each estimator, in a complete test of "+size, rows, r, f))
	v.Notef("The estimators are compared on the same complete tests of %s, where Kaplan-Meier and Grübel-Pitts coincide.", size)
}

// mostFailed is the share of runs without an estimate beyond which the others say
// too little to be drawn.
const mostFailed = 0.05

func errorChart(name, title string, rows []planRow, r *Result, f view.Formats) *view.Chart {
	times := f.Age.Column("Time", r.times)
	chart := &view.Chart{Name: name, Title: title, X: view.Axis{Label: "Time", Format: f.Age},
		Y:     view.Axis{Label: "Root mean squared error of M"},
		Marks: []view.Mark{view.MarkAt(f.Given.Text(r.at[0]), r.at[0], math.NaN())}}
	for i, row := range rows {
		series := view.Series{Name: row.name, Colour: i, X: times,
			Y: view.Numbers(row.name, view.Plain, row.Points, func(p simulate.Point) float64 {
				if float64(p.Failed) > mostFailed*float64(row.Runs) {
					return math.NaN()
				}
				return math.Sqrt(p.M.MSE.Value)
			})}
		if i%2 == 1 {
			// Curves often coincide, and the one beneath should show.
			series.Style = view.Dashed
		}
		chart.Series = append(chart.Series, series)
	}
	return chart
}

func tradeChart(rows []planRow, r *Result, f view.Formats) *view.Chart {
	chart := &view.Chart{Name: "Trade-off", Title: fmt.Sprintf("Precision of M(%s) against the duration of the test", f.Given.Text(r.at[0])),
		X: view.Axis{Label: "Expected duration", Format: f.Age}, Y: view.Axis{Label: "Precision of M (±)", Format: view.Share}}
	for i, row := range rows {
		chart.Series = append(chart.Series, view.Series{Name: row.name, Colour: i, Style: view.Points,
			X: f.Age.Column("Duration", []float64{view.FiniteOrMissing(durationOf(row))}),
			Y: view.Share.Column(row.name, []float64{view.FiniteOrMissing(precisionOf(row))})})
	}
	return fromZero(chart)
}

// fromZero keeps a few scattered points from making small differences look large.
func fromZero(chart *view.Chart) *view.Chart {
	for _, s := range chart.Series {
		chart.X.Max, chart.Y.Max = max(chart.X.Max, 1.1*view.LargestFinite(s.X.Numbers)), max(chart.Y.Max, 1.15*view.LargestFinite(s.Y.Numbers))
	}
	return chart
}

func estimateChart(row planRow, r *Result, f view.Formats) *view.Chart {
	times := f.Age.Column("Time", r.times)
	estimates := view.Band("Mean estimate", view.Plain, r.Uncertainty.Confidence, row.Points, func(p simulate.Point) policy.Range {
		return policy.Range{Value: p.M.Mean.Value, Lower: p.M.Lower, Upper: p.M.Upper}
	})
	estimates.Name = view.Share.Text(r.Uncertainty.Confidence) + " of tests"
	return &view.Chart{Name: "Estimates", Title: "What “" + row.name + "” would estimate",
		X: view.Axis{Label: "Time", Format: f.Age}, Y: view.Axis{Label: "Expected failures M", Max: estimates.Ceiling()},
		Series: []view.Series{estimates.Series("Mean estimate", times),
			{Name: "True M(t)", Style: view.Dashed, Colour: 1, X: times,
				Y: view.Numbers("True M(t)", view.Plain, row.Points, func(p simulate.Point) float64 { return p.M.True })}}}
}
