package lifemodel

import (
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/internal/base/numeric"
	"relkit/internal/page/survival"
	"relkit/internal/view"
	"relkit/policy"
)

func (r *Result) charts(f view.Formats) []*view.Chart {
	ages := f.Age.Column("Age", r.ages)
	rows := numeric.Map(r.failed, view.RangeOf)
	failed := view.BandOf("Share failed", view.Share, r.Uncertainty.Confidence, rows)
	surviving := view.Band("Reliability", view.Share, r.Uncertainty.Confidence, rows, func(x policy.Range) policy.Range {
		return policy.Range{Value: 1 - x.Value, Lower: 1 - x.Upper, Upper: 1 - x.Lower}
	})
	ageAxis, beyond := view.Axis{Label: "Age", Format: f.Age, Max: r.ages[len(r.ages)-1]}, r.ExtrapolatedFrom()

	paper := paperChart("Probability", r.Family, r.ages, f)
	paper.Series, paper.ExtrapolatedFrom = []view.Series{failed.Series(r.Title, ages)}, beyond
	if len(r.positions) > 0 {
		paper.Series = append(paper.Series, positionSeries("Failures", 1, r.positions, f))
	}
	paper.Y.Min, paper.Y.Max = paperRange(paper.Series)

	reliability := &view.Chart{Name: "Reliability", Title: "Reliability against age", X: ageAxis, ExtrapolatedFrom: beyond,
		Y: view.Axis{Label: "Reliability", Format: view.Share}, Series: []view.Series{surviving.Series(r.Title, ages)}}
	reliability.Y.Min, reliability.Y.Max = max(1-failed.Ceiling(), 0), 1
	if r.estimate != nil && !r.ModelFree {
		x, y := survival.Staircase(r.estimate, f)
		for i := range y.Numbers {
			y.Numbers[i] = 1 - y.Numbers[i]
		}
		y.Title = "Reliability"
		reliability.Y.Min = min(reliability.Y.Min, slices.Min(y.Numbers))
		reliability.Series = append(reliability.Series, view.Series{Name: survival.Title(r.estimate), Colour: 1, X: x, Y: y})
	}
	if !math.IsNaN(r.reliability[0].Estimate) {
		reliability.Marks = []view.Mark{view.MarkAt(view.Share.Text(r.reliability[0].Estimate)+" at "+f.Given.Text(r.at[0]), r.at[0],
			r.reliability[0].Estimate)}
	}
	charts := []*view.Chart{paper, reliability}
	if r.fan != nil {
		charts = append(charts, r.familiesChart(f))
	}
	if l, ok := r.Life.(dist.Continuous); ok {
		curve := func(name, title, label string, value func(dist.Continuous, float64) float64) *view.Chart {
			y := view.Numbers(label, f.Rate, r.ages, func(t float64) float64 { return value(l, t) })
			// A rate that is infinite at age 0 must not flatten the rest.
			from, _ := slices.BinarySearch(r.ages, ageAxis.Max/50)
			return &view.Chart{Name: name, Title: title, X: ageAxis, ExtrapolatedFrom: beyond, Series: []view.Series{{Name: r.Title, X: ages, Y: y}},
				Y: view.Axis{Label: label, Format: f.Rate, Max: 1.1 * view.LargestFinite(y.Numbers[from:])}}
		}
		charts = append(charts, curve("Hazard", "Failure rate against age", "Failure rate", dist.Hazard),
			curve("Density", "Where failures fall", "Density", dist.Density))
	}
	return charts
}

// paperChart returns empty probability paper: the family's own if it has one, and
// otherwise the Weibull's.
func paperChart(name string, family *dist.Family, ages []float64, f view.Formats) *view.Chart {
	scale, title := view.WeibullPaper, "Weibull"
	if family != nil && family.LogScale != nil && family.LogScale.Z != dist.SmallestExtreme {
		title = family.Title
		scale = []view.Scale{dist.Normal: view.NormalPaper, dist.Logistic: view.LogisticPaper,
			dist.LargestExtreme: view.InverseWeibullPaper}[family.LogScale.Z]
	}
	return &view.Chart{Name: name, Title: title + " probability plot",
		X: view.Axis{Label: "Age", Format: f.Age, Scale: view.Log, Min: ages[0], Max: ages[len(ages)-1]},
		Y: view.Axis{Label: "Share failed", Format: view.Share, Scale: scale}}
}

// paperRange spans the plotted points with a margin, or the lines if there are none.
func paperRange(series []view.Series) (low, high float64) {
	low, high = 1, 0
	for _, s := range series {
		if s.Style == view.Points {
			low = min(low, slices.Min(s.Y.Numbers))
			high = max(high, slices.Max(s.Y.Numbers))
		}
	}
	if high == 0 {
		top := view.LargestFinite(series[0].Y.Numbers)
		return top / 200, min(top, 0.995)
	}
	return low / 3, min(4*high, 1-(1-high)/4)
}

func positionSeries(name string, colour int, positions []empirical.Position, f view.Formats) view.Series {
	return view.Series{Name: name, Style: view.Points, Colour: colour,
		X: view.Numbers("Age at failure", f.Age, positions, func(p empirical.Position) float64 { return p.Age }),
		Y: view.Numbers("Plotting position", view.Share, positions, func(p empirical.Position) float64 { return p.F })}
}
