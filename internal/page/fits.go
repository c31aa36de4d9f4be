package page

import (
	"cmp"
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

// ByWeight returns the families with the heaviest first, and a column of each one's share of the draws.
func ByWeight(ranking *fit.Ranking) ([]fit.Candidate, *view.Column) {
	pool, rows := cmp.Or(ranking.Pool(), &fit.Pool{}), slices.Clone(ranking.Candidates)
	slices.SortStableFunc(rows, func(a, b fit.Candidate) int { return cmp.Compare(pool.Weight(b.Family), pool.Weight(a.Family)) })
	return rows, view.Numbers("Weight", view.Share, rows,
		func(c fit.Candidate) float64 { return math.Round(1000*pool.Weight(c.Family)) / 1000 })
}

// HowFamiliesRank is for the method of a page that shows the ranking.
const HowFamiliesRank = "The recommended family has the lowest BIC, with the failures counted in place of the units. " +
	"The Weibull is kept unless another is lower by more than 2, and a family of three or more parameters needs at least 20 failures. " +
	"The exponential is recommended only if the data fix no shape. A family's weight is its share of the draws when none is named."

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
	case m.Score() <= ranking.Best().Score():
		return "Too few failures"
	}
	return "Needlessly complex"
}
