package inspect

import (
	"math"
	"slices"

	"relkit/importers"
	"relkit/internal/view"
)

// Timeline draws some units or assets along their age, from the top down. It is nil if the data have none to show.
func Timeline(data *importers.Data) *view.Chart {
	if len(data.Timeline) == 0 {
		return nil
	}
	type points struct{ ages, rows []float64 }
	var observed, failed, planned, running points
	n, age := len(data.Timeline), view.AgeFormat(data.Unit)
	c := &view.Chart{Name: "Timeline", Title: "What was understood of some rows", X: view.Axis{Label: "Age", Format: age},
		Y: view.Axis{Min: -0.7, Max: float64(n) - 0.3, Categories: make([]string, n)}}
	for i, t := range data.Timeline {
		row := float64(n - 1 - i)
		add := func(p *points, ages ...float64) {
			p.ages, p.rows = append(p.ages, ages...), append(p.rows, slices.Repeat([]float64{row}, len(ages))...)
		}
		c.Y.Categories[n-1-i], c.X.Max = t.Name, max(c.X.Max, 1.03*t.End)
		add(&observed, t.Start, t.End, math.NaN())
		add(&failed, t.Failures...)
		add(&planned, t.Planned...)
		if t.Running {
			add(&running, t.End)
		}
	}
	series := func(name string, style view.Style, colour int, p points) {
		if p.ages != nil {
			c.Series = append(c.Series, view.Series{Name: name, Style: style, Colour: colour, X: age.Column("Age", p.ages),
				Y: view.Plain.Column("", p.rows)})
		}
	}
	series("Observed", view.Line, view.Muted, observed)
	series("Failure", view.Points, 1, failed)
	series("Planned replacement", view.Points, 2, planned)
	series("Last seen running", view.Points, 0, running)
	return c
}
