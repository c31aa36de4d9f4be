package page

import (
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/internal/view"
)

// Estimate is one quantity of a fit, by name.
type Estimate struct {
	Name string
	fit.Interval
}

// EstimateTable has columns for the limits if any row has them.
func EstimateTable(title, heading string, f view.Format, confidence float64, rows []Estimate) *view.Table {
	t := &view.Table{Title: title, Columns: []*view.Column{
		view.Texts(heading, rows, func(r Estimate) string { return r.Name }),
		view.Numbers("Estimate", f, rows, func(r Estimate) float64 { return r.Estimate }),
	}}
	if slices.ContainsFunc(rows, func(r Estimate) bool { return !math.IsNaN(r.Lower) }) {
		t.Columns = append(t.Columns,
			view.Numbers("Lower "+view.Share.Text(confidence), view.Plain, rows, func(r Estimate) float64 { return r.Lower }),
			view.Numbers("Upper "+view.Share.Text(confidence), view.Plain, rows, func(r Estimate) float64 { return r.Upper }))
	}
	return t
}

// OfFit returns a number of a fit, or NaN if there is no fit.
func OfFit(m *fit.Model, value func(*fit.Model) float64) float64 {
	if m == nil {
		return math.NaN()
	}
	return value(m)
}

// MeanLife is for OfFit.
func MeanLife(m *fit.Model) float64 { return dist.Mean(m.Life) }

// Verdict says where a fit, which may be nil, stands among the families.
func Verdict(m *fit.Model, ranking *fit.Ranking) string {
	switch {
	case m == nil:
		return "No estimate"
	case m == ranking.Recommended:
		return "Recommended"
	case m.AtBound():
		return "Same as Weibull"
	case slices.Contains(ranking.Plausible(), m):
		return "Plausible"
	case ranking.Rejects(m):
		return "Rejected"
	case m.BIC() <= ranking.Best().BIC():
		return "Too few failures"
	}
	return "Needlessly complex"
}
