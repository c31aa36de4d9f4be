package view

import (
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/internal/study"
	"relkit/policy"
)

func fitCharts(r *study.FitResult, f formats) []*Chart {
	ages := column("Age", f.age, r.Ages)
	rows := make([]policy.Range, len(r.Ages))
	for i, t := range r.Ages {
		rows[i] = policy.Range{Value: dist.CDF(r.Life, t), Lower: r.Lower[i], Upper: r.Upper[i]}
	}
	failed := bandedColumns("Share failed", share, r.Uncertainty.Confidence, rows, itself)
	surviving := bandedColumns("Reliability", share, r.Uncertainty.Confidence, rows, func(x policy.Range) policy.Range {
		return policy.Range{Value: 1 - x.Value, Lower: 1 - x.Upper, Upper: 1 - x.Lower}
	})
	ageAxis, beyond := Axis{Label: "Age", Format: f.age, Max: r.Ages[len(r.Ages)-1]}, extrapolatedFrom(r.Basis)

	paper := paperChart("Probability", r.Family, r.Ages, f)
	paper.Series, paper.ExtrapolatedFrom = []Series{failed.series(r.Title, ages)}, beyond
	if len(r.Positions) > 0 {
		paper.Series = append(paper.Series, positionSeries("Failures", 1, r.Positions, f))
	}
	paper.Y.Min, paper.Y.Max = paperRange(paper.Series)

	reliability := &Chart{Name: "Reliability", Title: "Reliability against age", X: ageAxis, ExtrapolatedFrom: beyond,
		Y: Axis{Label: "Reliability", Format: share}, Series: []Series{surviving.series(r.Title, ages)}}
	reliability.Y.Min, reliability.Y.Max = max(1-failed.ceiling(), 0), 1
	if r.Estimate != nil && r.Origin != study.ModelFree {
		x, y := staircase(r.Estimate, f)
		for i := range y.Numbers {
			y.Numbers[i] = 1 - y.Numbers[i]
		}
		y.Title = "Reliability"
		reliability.Y.Min = min(reliability.Y.Min, slices.Min(y.Numbers))
		reliability.Series = append(reliability.Series, Series{Name: methodTitle(r.Estimate.Method()), Colour: 1, X: x, Y: y})
	}
	if !math.IsNaN(r.Reliability[0].Estimate) {
		reliability.Marks = []Mark{{share.Text(r.Reliability[0].Estimate) + " at " + f.given().Text(r.At[0]), r.At[0], r.Reliability[0].Estimate}}
	}
	charts := []*Chart{paper, reliability}
	if l, ok := r.Life.(dist.Continuous); ok {
		curve := func(name, title, label string, value func(dist.Continuous, float64) float64) *Chart {
			y := numbers(label, f.rate, r.Ages, func(t float64) float64 { return value(l, t) })
			// A rate that is infinite at age 0 must not flatten the rest.
			from, _ := slices.BinarySearch(r.Ages, ageAxis.Max/50)
			return &Chart{Name: name, Title: title, X: ageAxis, ExtrapolatedFrom: beyond, Series: []Series{{Name: r.Title, X: ages, Y: y}},
				Y: Axis{Label: label, Format: f.rate, Max: 1.1 * largestFinite(y.Numbers[from:])}}
		}
		charts = append(charts, curve("Hazard", "Failure rate against age", "Failure rate", dist.Hazard),
			curve("Density", "Where failures fall", "Density", dist.Density))
	}
	return charts
}

// paperChart returns empty probability paper: the family's own if it has one, and
// otherwise the Weibull's.
func paperChart(name string, family *dist.Family, ages []float64, f formats) *Chart {
	scale, title := WeibullPaper, "Weibull"
	if family != nil && family.LogScale != nil && family.LogScale.Z != dist.SmallestExtreme {
		title = family.Title
		scale = []Scale{dist.Normal: NormalPaper, dist.Logistic: LogisticPaper, dist.LargestExtreme: InverseWeibullPaper}[family.LogScale.Z]
	}
	return &Chart{Name: name, Title: title + " probability plot",
		X: Axis{Label: "Age", Format: f.age, Scale: Log, Min: ages[0], Max: ages[len(ages)-1]},
		Y: Axis{Label: "Share failed", Format: share, Scale: scale}}
}

// paperRange spans the plotted points with a margin, or the lines if there are none.
func paperRange(series []Series) (low, high float64) {
	low, high = 1, 0
	for _, s := range series {
		if s.Style == Points {
			low = min(low, slices.Min(s.Y.Numbers))
			high = max(high, slices.Max(s.Y.Numbers))
		}
	}
	if high == 0 {
		top := largestFinite(series[0].Y.Numbers)
		return top / 200, min(top, 0.995)
	}
	return low / 3, min(4*high, 1-(1-high)/4)
}

func positionSeries(name string, colour int, positions []empirical.Position, f formats) Series {
	return Series{Name: name, Style: Points, Colour: colour,
		X: numbers("Age at failure", f.age, positions, func(p empirical.Position) float64 { return p.Age }),
		Y: numbers("Plotting position", share, positions, func(p empirical.Position) float64 { return p.F })}
}

// A chart can tell partsShown modes or groups apart, and offers no more than partsOffered.
const partsShown, partsOffered = 6, 40

func partsChart(name, title string, parts []study.Part, ages []float64, f formats) *Chart {
	var c *Chart
	for i, p := range parts[:min(len(parts), partsOffered)] {
		if p.Fit == nil || len(p.Positions) == 0 {
			continue
		}
		if c == nil {
			c = paperChart(name, p.Fit.Family, ages, f)
			c.Title = title
		}
		line := Series{Name: p.Name, Colour: i, X: column("Age", f.age, ages), Hidden: i >= partsShown,
			Y: numbers("Share failed", share, ages, func(t float64) float64 { return dist.CDF(p.Fit.Life, t) })}
		points := positionSeries(p.Name+" failures", i, p.Positions, f)
		points.Hidden = line.Hidden
		c.Series = append(c.Series, line, points)
	}
	if c != nil {
		c.Y.Min, c.Y.Max = paperRange(c.Series)
	}
	return c
}

func appendChart(charts []*Chart, c *Chart) []*Chart {
	if c == nil {
		return charts
	}
	return append(charts, c)
}
