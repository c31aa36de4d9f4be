package survival

import (
	"fmt"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/internal/engine"
	"relkit/internal/view"
	"relkit/policy"
)

// View implements page.Result.
func (r *Result) View() *view.View {
	v, f, sample := r.population.Remarks(), view.FormatsOf(r.population.Unit, ""), r.population.Sample
	v.AddInputs(r.inputs, f)
	last := min(r.curve.KnownUntil(), sample.Oldest())
	focus := last
	if r.asked {
		focus = r.at[0]
	} else if median := dist.Quantile(r.curve.Life(), 0.5); median < last {
		focus = median
	}
	at := r.failed(focus)
	v.Headline = fmt.Sprintf("By %s, %s have failed%s.", f.Age.Text(focus), view.Share.Text(at.Value), view.Share.RangeAside(at, r.confidence))
	if math.IsNaN(at.Value) {
		v.Headline = "The data say nothing of the share failed by " + f.Age.Text(focus) + "."
	}
	failures, suspensions := r.population.Counts()
	v.Figures = []view.Figure{view.Share.Ranged("Failed by "+f.Age.Text(focus), at), view.Count.Figure("Failures", float64(failures)),
		view.Count.Figure("Suspensions", float64(suspensions)), f.Age.Figure("Oldest age", sample.Oldest())}
	if until := r.curve.KnownUntil(); slices.ContainsFunc(r.at, func(t float64) bool { return t > until }) {
		v.Warnf("The estimate ends at %s, the oldest age in the data. Later ages need a fitted life model.", f.Age.Text(until))
	}
	engine.WarnOfUnwatched(v, r.curve, r.population.Unit)
	r.addCurve(v, f, focus)
	v.Method = []string{methodOf(r.curve).Meaning.account,
		"The band holds at each age separately. It is symmetric in ln(−ln S), which keeps it between 0 and 1."}
	return v
}

func (r *Result) addCurve(v *view.View, f view.Formats, focus float64) {
	title := Title(r.curve)
	asked := view.Band("Share failed", view.Share, r.confidence, r.at, r.failed)
	v.Tables = []*view.Table{{Title: title + " estimate", Long: !r.asked && len(r.at) > 40,
		Columns: asked.Columns(f.Given.Column("Age", r.at))}}
	if rows := r.curve.Table(); len(rows) > 0 {
		type row = empirical.TableRow
		v.Tables = append(v.Tables, &view.Table{Title: "Intervals", Columns: []*view.Column{
			view.Numbers("From", f.Given, rows, func(x row) float64 { return x.From }),
			view.Numbers("To", f.Given, rows, func(x row) float64 { return x.To }),
			view.Numbers("Failed", view.Count, rows, func(x row) float64 { return float64(x.Failed) }),
			view.Numbers("Withdrawn", view.Count, rows, func(x row) float64 { return float64(x.Withdrawn) }),
			view.Numbers("At risk", view.Plain, rows, func(x row) float64 { return x.AtRisk }),
			view.Numbers("Chance of failing", view.Share, rows, func(x row) float64 { return x.Q }),
		}})
	}
	x, y := Staircase(r.curve, f)
	corners := make([]policy.Range, len(x.Numbers))
	for i, t := range x.Numbers {
		if i+1 < len(corners) && x.Numbers[i+1] == t {
			t = math.Nextafter(t, 0)
		}
		corners[i] = r.failed(t)
		corners[i].Value = y.Numbers[i]
	}
	curve := view.BandOf("Share failed", view.Share, r.confidence, corners)
	v.Charts = []*view.Chart{{Name: title, Title: "Share failed, without a model", X: view.Axis{Label: "Age", Format: f.Age},
		Y: view.Axis{Label: "Share failed", Format: view.Share, Max: min(curve.Ceiling(), 1)}, Series: []view.Series{curve.Series(title, x)},
		Marks: []view.Mark{view.MarkAt(f.Age.Text(focus), focus, r.failed(focus).Value)}}}
}

// Staircase returns the corners of an estimate of F, thinned to a few hundred.
func Staircase(curve *empirical.Curve, f view.Formats) (x, y *view.Column) {
	x, y = f.Age.Column("Age", []float64{0}), view.Share.Column("Share failed", []float64{0})
	steps, level := curve.Steps(), 0.0
	for i, step := range steps {
		if i < len(steps)-1 && step.F-level < steps[len(steps)-1].F/300 {
			continue
		}
		x.Numbers, y.Numbers = append(x.Numbers, step.From, step.Age), append(y.Numbers, level, step.F)
		level = step.F
	}
	if end := curve.KnownUntil(); !math.IsInf(end, 1) && end > x.Numbers[len(x.Numbers)-1] {
		x.Numbers, y.Numbers = append(x.Numbers, end), append(y.Numbers, level)
	}
	return x, y
}
