package view

import (
	"fmt"
	"math"
	"slices"

	"relkit/analysis/simulate"
	"relkit/internal/base/numeric"
	"relkit/internal/study"
	"relkit/policy"
)

func rowName(row planRow) string { return row.name }

func schemeTable(rows []planRow, r *study.PlanResult, f formats) *Table {
	of := func(title string, format Format, value func(planRow) float64) *Column {
		return numbers(title, format, rows, value)
	}
	t := &Table{Title: "Schemes", Columns: []*Column{texts("Scheme", rows, rowName),
		of("Units", whole, func(row planRow) float64 { return float64(row.Scheme.Units()) }),
		of("Destroyed", whole, func(row planRow) float64 { return float64(row.Scheme.Failures()) }),
		of("Duration", f.age, durationOf),
		of("±", plain, func(row planRow) float64 { return roughly(row.Duration.Mean.Error) }),
		of("Precision", share, func(row planRow) float64 { return finiteOrMissing(precisionOf(row)) }),
		of("Cost SD", f.money, func(row planRow) float64 { return r.UnitCost * row.focus.M.SD }),
		of("Cost from", f.money, func(row planRow) float64 { return r.UnitCost * row.focus.M.Lower }),
		of("Cost to", f.money, func(row planRow) float64 { return r.UnitCost * row.focus.M.Upper })}}
	if slices.ContainsFunc(rows, func(row planRow) bool { return row.focus.Failed > 0 }) {
		t.Columns = append(t.Columns, of("Failed runs", whole, func(row planRow) float64 { return float64(row.focus.Failed) }))
	}
	t.Columns = append(t.Columns, texts("Withdrawals", rows, func(row planRow) string { return shortScheme(row.Scheme) }))
	return t
}

// addAccuracy adds a table for M, and one for V where any row has it.
func (v *View) addAccuracy(heading, suffix string, rows []planRow, r *study.PlanResult, f formats) {
	type line struct {
		name string
		t    float64
		simulate.Accuracy
	}
	var m, variance []line
	for _, row := range rows {
		for _, t := range r.At {
			p := r.Point(row.Result, t)
			if m = append(m, line{row.name, t, p.M}); !math.IsNaN(p.V.Mean.Value) {
				variance = append(variance, line{row.name, t, p.V})
			}
		}
	}
	add := func(title string, lines []line) {
		of := func(title string, value func(line) float64) *Column { return numbers(title, plain, lines, value) }
		v.Tables = append(v.Tables, &Table{Title: title + suffix, Columns: []*Column{
			texts(heading, lines, func(l line) string { return l.name }),
			numbers("Time", f.given(), lines, func(l line) float64 { return l.t }),
			of("True", func(l line) float64 { return l.True }),
			of("Mean", func(l line) float64 { return l.Mean.Value }),
			of("Bias", func(l line) float64 { return toPlaceOf(l.Bias(), l.Mean.Error) }),
			of("± bias", func(l line) float64 { return roughly(l.Mean.Error) }),
			of("MSE", func(l line) float64 { return toPlaceOf(l.MSE.Value, l.MSE.Error) }),
			of("± MSE", func(l line) float64 { return roughly(l.MSE.Error) })}})
	}
	if add("M(t)", m); len(variance) > 0 {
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

func (v *View) addSizing(rows []planRow, r *study.PlanResult, f formats) {
	of := func(title string, format Format, value func(*simulate.Result) float64) *Column {
		return numbers(title, format, rows, func(row planRow) float64 {
			if row.sizing.Smallest == nil {
				return math.NaN()
			}
			return value(row.sizing.Smallest)
		})
	}
	units := func(result *simulate.Result) float64 { return float64(result.Scheme.Units()) }
	precision := func(result *simulate.Result) float64 { return finiteOrMissing(result.Points[0].M.Precision) }
	v.Tables = append(v.Tables, &Table{Title: "Smallest tests", Columns: []*Column{texts("Scaled from", rows, rowName),
		of("Units", whole, units),
		of("Destroyed", whole, func(result *simulate.Result) float64 { return float64(result.Scheme.Failures()) }),
		of("Duration", f.age, func(result *simulate.Result) float64 { return result.Duration.Mean.Value }),
		of("Precision", share, precision),
		texts("Withdrawals", rows, func(row planRow) string {
			if row.sizing.Smallest == nil {
				return "Out of reach"
			}
			return shortScheme(row.sizing.Smallest.Scheme)
		})}})
	chart := &Chart{Name: "Size", Title: "Precision against the size of the test",
		X: Axis{Label: "Units on test", Format: whole}, Y: Axis{Label: "Precision of M (±)", Format: share}}
	for i, row := range rows {
		trials := row.sizing.Trials
		chart.Series = append(chart.Series, Series{Name: row.name, Colour: i, Style: Points,
			X: numbers("Units", whole, trials, units), Y: numbers(row.name, share, trials, precision)})
	}
	if smallest := rows[0].sizing.Smallest; smallest != nil {
		chart.Marks = []Mark{{"±" + share.Text(r.Precision) + " with " + plural(smallest.Scheme.Units(), "unit"), units(smallest), precision(smallest)}}
	}
	v.Charts = append(v.Charts, fromZero(chart))
}

func (v *View) addEstimators(r *study.PlanResult, f formats) {
	if len(r.Estimators) == 0 {
		return
	}
	var rows []planRow
	for _, e := range r.Estimators {
		rows = append(rows, planRow{name: e.Method.Label, Result: e.Result, focus: r.Point(e.Result, r.At[0])})
		v.warnOfFailedRuns(rows[len(rows)-1], r, f)
	}
	size := plural(rows[0].Scheme.Units(), "unit")
	v.addAccuracy("Estimator", " by estimator", rows, r, f)
	v.Charts = append(v.Charts, errorChart("Estimators", "Error of each estimator, in a complete test of "+size, rows, r, f))
	v.Notes = append(v.Notes, "The estimators are compared on the same complete tests of "+size+", where Kaplan-Meier and Grübel-Pitts coincide.")
}

// mostFailed is the share of runs without an estimate beyond which the others say
// too little to be drawn.
const mostFailed = 0.05

func errorChart(name, title string, rows []planRow, r *study.PlanResult, f formats) *Chart {
	times := column("Time", f.age, r.Times)
	chart := &Chart{Name: name, Title: title, X: Axis{Label: "Time", Format: f.age}, Y: Axis{Label: "Root mean squared error of M"},
		Marks: []Mark{{f.given().Text(r.At[0]), r.At[0], math.NaN()}}}
	for i, row := range rows {
		series := Series{Name: row.name, Colour: i, X: times, Y: numbers(row.name, plain, row.Points, func(p simulate.Point) float64 {
			if float64(p.Failed) > mostFailed*float64(row.Runs) {
				return math.NaN()
			}
			return math.Sqrt(p.M.MSE.Value)
		})}
		if i%2 == 1 {
			// Curves often coincide, and the one beneath should show.
			series.Style = Dashed
		}
		chart.Series = append(chart.Series, series)
	}
	return chart
}

func tradeChart(rows []planRow, r *study.PlanResult, f formats) *Chart {
	chart := &Chart{Name: "Trade-off", Title: fmt.Sprintf("Precision of M(%s) against the duration of the test", f.given().Text(r.At[0])),
		X: Axis{Label: "Expected duration", Format: f.age}, Y: Axis{Label: "Precision of M (±)", Format: share}}
	for i, row := range rows {
		chart.Series = append(chart.Series, Series{Name: row.name, Colour: i, Style: Points,
			X: column("Duration", f.age, []float64{finiteOrMissing(durationOf(row))}), Y: column(row.name, share, []float64{finiteOrMissing(precisionOf(row))})})
	}
	return fromZero(chart)
}

// fromZero keeps a few scattered points from making small differences look large.
func fromZero(chart *Chart) *Chart {
	for _, s := range chart.Series {
		chart.X.Max, chart.Y.Max = max(chart.X.Max, 1.1*largestFinite(s.X.Numbers)), max(chart.Y.Max, 1.15*largestFinite(s.Y.Numbers))
	}
	return chart
}

func estimateChart(row planRow, r *study.PlanResult, f formats) *Chart {
	times := column("Time", f.age, r.Times)
	estimates := bandedColumns("Mean estimate", plain, r.Uncertainty.Confidence, row.Points, func(p simulate.Point) policy.Range {
		return policy.Range{Value: p.M.Mean.Value, Lower: p.M.Lower, Upper: p.M.Upper}
	})
	estimates.name = share.Text(r.Uncertainty.Confidence) + " of tests"
	return &Chart{Name: "Estimates", Title: "What “" + row.name + "” would estimate",
		X: Axis{Label: "Time", Format: f.age}, Y: Axis{Label: "Expected failures M", Max: estimates.ceiling()},
		Series: []Series{estimates.series("Mean estimate", times),
			{Name: "True M(t)", Style: Dashed, Colour: 1, X: times, Y: numbers("True M(t)", plain, row.Points, func(p simulate.Point) float64 { return p.M.True })}}}
}
