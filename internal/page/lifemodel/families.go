package lifemodel

import (
	"slices"
	"strings"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/internal/base/numeric"
	"relkit/internal/view"
)

// leastWeight is that of a family worth naming.
const leastWeight = 0.01

func (r *Result) weightyFamilies() []fit.Member {
	return slices.DeleteFunc(slices.Clone(r.Pool.Members), func(m fit.Member) bool { return m.Weight < leastWeight && m.Model != r.Fit })
}

func (r *Result) weightsInWords() string {
	return strings.Join(numeric.Map(r.weightyFamilies(), func(m fit.Member) string {
		return view.InProse(m.Family.Title) + " " + weightOf(m)
	}), ", ")
}

func weightOf(m fit.Member) string { return view.Count.Text(100*m.Weight) + "%" }

// familyAges run to three times the oldest in the data, or until nearly all units have failed.
func (r *Result) familyAges() []float64 {
	oldest := r.Oldest()
	return numeric.Spaced(0, min(3*oldest, max(1.3*dist.Quantile(r.Life, 0.995), 1.1*oldest)), 61)
}

// familiesChart shows the families together within the data, and apart beyond them.
func (r *Result) familiesChart(f view.Formats) *view.Chart {
	ages := f.Age.Column("Age", r.familyAges())
	pooled := view.BandOf("Share failed", view.Share, r.Uncertainty.Confidence, numeric.Map(r.fan, view.RangeOf))
	c := &view.Chart{Name: "Families", Title: "The families that fit, with their weights", ExtrapolatedFrom: r.ExtrapolatedFrom(),
		X: view.Axis{Label: "Age", Format: f.Age}, Y: view.Axis{Label: "Share failed", Format: view.Share, Max: min(pooled.Ceiling(), 1)},
		Series: []view.Series{pooled.Series(r.Title, ages)}}
	for _, m := range r.weightyFamilies() {
		name := m.Family.Title + " " + weightOf(m)
		switch {
		case m.Model == r.Fit:
			c.Series[0].Name = name
		case !m.AtBound(): // It would lie on the Weibull.
			l := m.Capped(m.Life)
			c.Series = append(c.Series, view.Series{Name: name, Colour: len(c.Series), X: ages, Hidden: len(c.Series) >= subsetsShown,
				Y: view.Numbers(m.Family.Title, view.Share, ages.Numbers, func(t float64) float64 { return dist.CDF(l, t) })})
		}
	}
	return c
}
