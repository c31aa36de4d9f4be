package view

import (
	"math"
	"strings"

	"relkit/analysis/dist"
	"relkit/analysis/snapshot"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
	"relkit/internal/study"
	"relkit/policy"
)

// timesCurve is a set of recurrence times with what was fitted to it: a life, or
// else an ordinate.
type timesCurve struct {
	part     study.SnapshotPart
	life     dist.Life
	draws    []dist.Life
	ordinate *snapshot.Ordinate
}

func timeLabel(r *study.SnapshotResult) string {
	if r.Ages {
		return "Age at the census"
	}
	return "Time to the next failure"
}

// addDensity draws the density as the share of the times in a bar's width, which
// reads more easily than a rate. of completes the title.
func (v *View) addDensity(name, of string, c timesCurve, r *study.SnapshotResult, f formats) {
	bins := c.part.Histogram
	if len(bins) == 0 {
		return
	}
	width, top := bins[0].To-bins[0].From, bins[len(bins)-1].To
	bars := Series{Name: "Observed", Style: Bars, Colour: Muted,
		X: numbers(timeLabel(r), f.age, bins, func(b snapshot.Bin) float64 { return (b.From + b.To) / 2 }),
		Y: numbers("Observed", share, bins, func(b snapshot.Bin) float64 { return b.Density * width })}
	chart := &Chart{Name: name, Title: "Recurrence times" + of + " against the fitted density",
		X: Axis{Label: timeLabel(r), Format: f.age, Max: top}, Y: Axis{Label: "Share in each " + f.age.Text(width), Format: share}}
	var fitted Series
	if o := c.ordinate; o != nil {
		fitted = Series{Name: "Line through the ordinate at 0", X: column(timeLabel(r), f.age, []float64{0, o.Bandwidth}),
			Y: column("Local line", share, []float64{o.Density * width, max(o.Density+o.Slope*o.Bandwidth, 0) * width})}
	} else {
		x := numeric.Spaced(0, top, 81)
		fitted = lifeCurve("Fitted", x, c.life, c.draws, r.Uncertainty.Confidence, func(l dist.Life) float64 { return width / dist.Mean(l) }).
			series("Fitted", column(timeLabel(r), f.age, x))
	}
	chart.Series = []Series{fitted, bars}
	v.Charts = append(v.Charts, chart)
	v.Tables = append(v.Tables, &Table{Title: strings.TrimSuffix("Histogram: "+name, ": Density"), Long: true, Columns: []*Column{bars.X, bars.Y}})
}

// lifeCurve returns the reliability at the ages, times a factor of the life.
func lifeCurve(title string, ages []float64, l dist.Life, draws []dist.Life, confidence float64, factor func(dist.Life) float64) banded {
	type weighted struct {
		dist.Life
		factor float64
	}
	rows := make([]weighted, len(draws))
	for i, draw := range draws {
		rows[i] = weighted{draw, factor(draw)}
	}
	value := func(w weighted, i int) float64 { return w.factor * dist.Survival(w.Life, ages[i]) }
	lower, upper := band.Columns(rows, len(ages), confidence, value)
	own, points := weighted{l, factor(l)}, make([]policy.Range, len(ages))
	for i := range points {
		points[i] = policy.Range{Value: value(own, i), Lower: lower[i], Upper: upper[i]}
	}
	return bandedColumns(title, share, confidence, points, itself)
}

func unweighted(dist.Life) float64 { return 1 }

// lifeAges span nearly all of the longest of the lives.
func lifeAges(lives ...dist.Life) []float64 {
	top := 0.0
	for _, l := range lives {
		top = math.Max(top, dist.Quantile(l, 0.995))
	}
	return numeric.Spaced(0, roughly(top), 81)
}

func reliabilityChart(f formats, series ...Series) *Chart {
	return &Chart{Name: "Reliability", Title: "The life that the snapshot implies", Series: series,
		X: Axis{Label: "Age", Format: f.age}, Y: Axis{Label: "Reliability", Format: share, Max: 1}}
}

func (v *View) addSnapshotReliability(r *study.SnapshotResult, f formats) {
	ages := column("Age", f.age, lifeAges(r.Fit.Life))
	curve := lifeCurve("Reliability", ages.Numbers, r.Fit.Life, r.Fit.Draws.Lives, r.Uncertainty.Confidence, unweighted)
	v.Charts = append(v.Charts, reliabilityChart(f, curve.series(r.Fit.Title, ages)))
	v.Tables = append(v.Tables, &Table{Title: "Reliability", Long: true, Columns: append([]*Column{ages}, curve.columns()...)})
}
