package view

import (
	"context"
	"fmt"
	"math"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/internal/study"
	"relkit/policy"
)

func methodTitle(m empirical.Method) string {
	return study.SurvivalMethod.Chosen(study.Settings{Survival: study.SurvivalSettings{Method: string(m)}}).Label
}

func survivalView(ctx context.Context, e *study.Engine, s study.Study) (*View, error) {
	r, err := e.Survival(ctx, s)
	if err != nil {
		return nil, err
	}
	v, f, sample := &View{}, formatsOf(r.Selection.Data.Unit, ""), r.Selection.Sample
	v.addInputs(r.Inputs, f, study.SurvivalAnalysis.FieldsInUse(s.Settings))
	v.addSelection(r.Selection)
	last := min(r.Curve.KnownUntil(), sample.Oldest())
	focus := last
	if r.Asked {
		focus = r.At[0]
	} else if median := dist.Quantile(r.Curve.Life(), 0.5); median < last {
		focus = median
	}
	at := r.Failed(focus)
	v.Headline = fmt.Sprintf("By %s, %s have failed%s.", f.age.Text(focus), share.Text(at.Value), rangeAside(share, at, r.Confidence))
	if math.IsNaN(at.Value) {
		v.Headline = "The data say nothing of the share failed by " + f.age.Text(focus) + "."
	}
	v.Figures = []Figure{ranged("Failed by "+f.age.Text(focus), share, at), figure("Failures", whole, float64(sample.Failures())),
		figure("Suspensions", whole, float64(sample.Suspensions())), figure("Oldest age", f.age, sample.Oldest())}
	for _, t := range r.At {
		if t > r.Curve.KnownUntil() {
			v.Warnings = append(v.Warnings, "The estimate ends at "+f.age.Text(r.Curve.KnownUntil())+", the oldest age in the data. Later ages need a fitted life model.")
			break
		}
	}
	from, to := r.Curve.Unwatched()
	v.warnUnwatched(from, to, f)
	v.addSurvivalCurve(r, f, focus)
	v.Method = []string{survivalMethod(r.Curve.Method()),
		"The band holds at each age separately. It is symmetric in ln(−ln S), which keeps it between 0 and 1."}
	return v, nil
}

func (v *View) addSurvivalCurve(r *study.SurvivalResult, f formats, focus float64) {
	title := methodTitle(r.Curve.Method())
	asked := bandedColumns("Share failed", share, r.Confidence, r.At, r.Failed)
	v.Tables = []*Table{{Title: title + " estimate", Long: !r.Asked && len(r.At) > 40,
		Columns: append([]*Column{column("Age", f.given(), r.At)}, asked.columns()...)}}
	if rows := r.Curve.Table(); len(rows) > 0 {
		type row = empirical.TableRow
		v.Tables = append(v.Tables, &Table{Title: "Intervals", Columns: []*Column{
			numbers("From", f.given(), rows, func(x row) float64 { return x.From }),
			numbers("To", f.given(), rows, func(x row) float64 { return x.To }),
			numbers("Failed", whole, rows, func(x row) float64 { return float64(x.Failed) }),
			numbers("Withdrawn", whole, rows, func(x row) float64 { return float64(x.Withdrawn) }),
			numbers("At risk", plain, rows, func(x row) float64 { return x.AtRisk }),
			numbers("Chance of failing", share, rows, func(x row) float64 { return x.Q }),
		}})
	}
	x, y := staircase(r.Curve, f)
	corners := make([]policy.Range, len(x.Numbers))
	for i, t := range x.Numbers {
		if i+1 < len(corners) && x.Numbers[i+1] == t {
			t = math.Nextafter(t, 0)
		}
		corners[i] = r.Failed(t)
		corners[i].Value = y.Numbers[i]
	}
	curve := bandedColumns("Share failed", share, r.Confidence, corners, itself)
	v.Charts = []*Chart{{Name: title, Title: "Share failed, without a model", X: Axis{Label: "Age", Format: f.age},
		Y: Axis{Label: "Share failed", Format: share, Max: min(curve.ceiling(), 1)}, Series: []Series{curve.series(title, x)},
		Marks: []Mark{{f.age.Text(focus), focus, r.Failed(focus).Value}}}}
}

// staircase returns the corners of an estimate of F, thinned to a few hundred.
func staircase(curve *empirical.Curve, f formats) (x, y *Column) {
	x, y = column("Age", f.age, []float64{0}), column("Share failed", share, []float64{0})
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

func survivalMethod(m empirical.Method) string {
	switch m {
	case empirical.NelsonAalenMethod:
		return "Nelson-Aalen adds up, at each failure, one over the number of units then at risk. The share failed is 1 − exp(−sum)."
	case empirical.TurnbullMethod:
		return "Turnbull's estimate is the distribution under which the observed intervals are most likely. Where the data place failures only within an interval, it is drawn as a slope."
	case empirical.LifeTableMethod:
		return "The life table divides each interval's failures by the units at risk in it. A unit withdrawn within the interval counts for half of it, none or all."
	}
	return "Kaplan-Meier multiplies, at each failure, the share of the units at risk that survived it. At a tie, failures come before suspensions. Its variance is Greenwood's."
}
