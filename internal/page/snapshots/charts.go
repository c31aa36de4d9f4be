package snapshots

import (
	"math"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/snapshot"
	"relkit/internal/base/numeric"
	"relkit/internal/view"
)

// timesCurve is a set of recurrence times with what was fitted to it: a life, or
// else an ordinate.
type timesCurve struct {
	times    shape
	life     dist.Life
	draws    fit.Draws
	ordinate *snapshot.Ordinate
}

func timeLabel(r *Result) string {
	if r.ages {
		return "Age at the census"
	}
	return "Time to the next failure"
}

// addDensity draws the density as the share of the times in a bar's width, which
// reads more easily than a rate. of completes the chart's title, and table is that of its table.
func addDensity(v *view.View, name, of, table string, c timesCurve, r *Result, f view.Formats) {
	bins := c.times.histogram
	if len(bins) == 0 {
		return
	}
	width, top := bins[0].To-bins[0].From, bins[len(bins)-1].To
	bars := view.Series{Name: "Observed", Style: view.Bars, Colour: view.Muted,
		X: view.Numbers(timeLabel(r), f.Age, bins, func(b snapshot.Bin) float64 { return (b.From + b.To) / 2 }),
		Y: view.Numbers("Observed", view.Share, bins, func(b snapshot.Bin) float64 { return b.Density * width })}
	chart := &view.Chart{Name: name, Title: "Recurrence times" + of + " against the fitted density",
		X: view.Axis{Label: timeLabel(r), Format: f.Age, Max: top}, Y: view.Axis{Label: "Share in each " + f.Age.Text(width), Format: view.Share}}
	var fitted view.Series
	if o := c.ordinate; o != nil {
		fitted = view.Series{Name: "Line through the ordinate at 0", X: f.Age.Column(timeLabel(r), []float64{0, o.Bandwidth}),
			Y: view.Share.Column("Local line", []float64{o.Density * width, max(o.Density+o.Slope*o.Bandwidth, 0) * width})}
	} else {
		x := numeric.Spaced(0, top, 81)
		fitted = r.lifeCurve("Fitted", x, c.life, c.draws, func(l dist.Life) float64 { return width / dist.Mean(l) }).
			Series("Fitted", f.Age.Column(timeLabel(r), x))
	}
	chart.Series = []view.Series{fitted, bars}
	v.Charts = append(v.Charts, chart)
	v.Tables = append(v.Tables, &view.Table{Title: table, Long: true, Columns: []*view.Column{bars.X, bars.Y}})
}

// lifeCurve returns a multiple of the reliability at the ages. The factor may depend on the life.
func (r *Result) lifeCurve(title string, ages []float64, l dist.Life, draws fit.Draws, factor func(dist.Life) float64) view.Banded {
	points := draws.Curve(l, ages, r.uncertainty.Confidence, func(l dist.Life) func(float64) float64 {
		times := factor(l)
		return func(age float64) float64 { return times * dist.Survival(l, age) }
	})
	return view.Band(title, view.Share, r.uncertainty.Confidence, points, view.RangeOf)
}

func unweighted(dist.Life) float64 { return 1 }

// lifeAges span nearly all of the longest of the lives.
func lifeAges(lives ...dist.Life) []float64 {
	top := 0.0
	for _, l := range lives {
		top = math.Max(top, dist.Quantile(l, 0.995))
	}
	return numeric.Spaced(0, view.Roughly(top), 81)
}

func reliabilityChart(f view.Formats, series ...view.Series) *view.Chart {
	return &view.Chart{Name: "Reliability", Title: "The life that the snapshot implies", Series: series,
		X: view.Axis{Label: "Age", Format: f.Age}, Y: view.Axis{Label: "Reliability", Format: view.Share, Max: 1}}
}

func (r *Result) addReliability(v *view.View, f view.Formats) {
	ages := f.Age.Column("Age", lifeAges(r.fit.Life))
	curve := r.lifeCurve("Reliability", ages.Numbers, r.fit.Life, *r.fit.Draws, unweighted)
	v.Charts = append(v.Charts, reliabilityChart(f, curve.Series(r.fit.Title, ages)))
	v.Tables = append(v.Tables, &view.Table{Title: "Reliability", Long: true, Columns: curve.Columns(ages)})
}
