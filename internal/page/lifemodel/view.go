package lifemodel

import (
	"fmt"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/internal/base/prose"
	"relkit/internal/page"
	"relkit/internal/view"
)

// View implements page.Result.
func (r *Result) View() *view.View {
	v, f := Page.NewView(r.ModelWithDraws), r.Formats
	v.Slide(At, r.ages[len(r.ages)-1])
	v.Headline = r.Introduction + " " + r.hazardTrend()
	r.addLifeFigures(v, f)
	r.warnOfFit(v)
	v.Charts = r.charts(f)
	if r.Family != nil {
		v.Tables = append(v.Tables, r.parameterTable(f))
	}
	v.Tables = append(v.Tables, r.lifeTable(f))
	if r.candidates != nil {
		v.Tables = append(v.Tables, rankingTable(r.candidates, r.ranking, f))
	}
	if r.Population != nil {
		r.addModes(v, f)
		r.addGroups(v, f)
	}
	v.Method = r.method()
	return v
}

// hazardTrend says whether the failure rate falls, stays level or rises, and
// whether the data can tell.
func (r *Result) hazardTrend() string {
	if words, turns := r.hazardCourse(); turns || r.ShapeGiven {
		return words
	}
	if r.weibull.Model == nil {
		return "The data cannot tell whether the failure rate rises or falls with age."
	}
	switch shape := r.weibull.Parameters[0]; {
	case shape.Lower > 1:
		return "The failure rate rises with age, and the data show it: the units wear out."
	case shape.Upper < 1:
		return "The failure rate falls with age, and the data show it: these are early failures."
	case shape.Lower > 0.8 && shape.Upper < 1.25:
		return "The failure rate stays about level: failures come at random."
	case shape.Estimate > 1:
		return "The failure rate seems to rise with age, but the data cannot rule out a level one."
	}
	return "The failure rate seems to fall with age, but the data cannot rule out a level one."
}

// hazardCourse follows the model's own hazard over the ages that the data cover.
func (r *Result) hazardCourse() (words string, turns bool) {
	l, smooth := r.Life.(dist.Continuous)
	ages := slices.DeleteFunc(slices.Clone(r.ages), func(t float64) bool { return r.Oldest() > 0 && t > r.Oldest() })
	if !smooth || len(ages) == 0 {
		return "", false
	}
	shape, turn := dist.ShapeOfHazard(l, ages)
	switch about := r.Formats.Age.Text(view.Roughly(turn)); shape {
	case dist.BathtubHazard:
		return "The failure rate is a bathtub: it falls until about " + about + ", and then rises.", true
	case dist.HumpHazard:
		return "The failure rate rises until about " + about + ", and then falls.", true
	case dist.RisingHazard:
		return "Its failure rate rises with age.", false
	case dist.FallingHazard:
		return "Its failure rate falls with age.", false
	}
	return "Its failure rate stays level.", false
}

func (r *Result) addLifeFigures(v *view.View, f view.Formats) {
	lives := []view.Figure{f.Age.Bounded("B10 life", r.bLives[b10]), f.Age.Bounded("Mean life", r.mean)}
	var parameters []view.Figure
	for i, bounds := range r.chosen.Parameters {
		p := r.Family.Parameters[i]
		parameters = append(parameters, f.Parameter(p).Bounded(view.ParameterLabel(p), bounds))
	}
	reliability := view.Share.Bounded("Reliability at "+f.Given.Text(r.at[0]), r.reliability[0])
	median := f.Age.Bounded("Median life (B50)", r.bLives[b50])
	if len(parameters) != 2 {
		v.Figures, v.Details = slices.Concat(lives, []view.Figure{median, reliability}), parameters
	} else {
		v.Figures, v.Details = slices.Concat(parameters, lives), []view.Figure{reliability, median}
	}
	v.Details = append(v.Details, f.Age.Bounded("B1 life", r.bLives[b1]))
	if r.goodness.Freedom > 0 {
		v.Details = append(v.Details, view.Finding("Goodness of fit", view.Chance(r.goodness.P)))
	}
}

func (r *Result) warnOfFit(v *view.View) {
	if r.Fit == nil {
		return
	}
	if r.ranking != nil && r.ranking.Rejects(r.Fit) {
		best := r.ranking.Best()
		v.Warnf("The %s fits these data far better (BIC lower by %s).",
			view.InProse(best.Family.Title), prose.Number(r.Fit.BIC()-best.BIC(), 2))
	} else if r.goodness.Freedom > 0 && r.goodness.P < 0.01 {
		v.Warnf("The failures depart from this model by more than chance (%s). Look at the probability plot, and compare each decision with Kaplan-Meier under Other models.", view.Chance(r.goodness.P))
	}
	if math.IsInf(r.mean.Estimate, 1) {
		v.Notef("This model's tail is so long that its mean life is infinite.")
	}
	if r.estimate != nil && r.estimate.GivenAge() > 0 {
		v.Notef("No unit was observed from new, so the plotted points describe only units that lived to their entry age.")
	}
}

func (r *Result) method() []string {
	const b10Means = "B10 is the age by which a tenth of the units have failed."
	estimation := r.Source.ExplainBounds(r.Inputs.Settings.BoundOptions())
	if estimation == "" {
		return []string{b10Means, r.ExplainRanges()}
	}
	return []string{
		estimation + " " + b10Means,
		"Families are ranked by BIC, which charges for each parameter. The Weibull is kept unless another is lower by more than 2, " +
			"and a family of three or more parameters needs at least 20 failures. The largest gap is between the fitted share failed and the plotted points. " +
			"Goodness of fit compares the failures in bands of age with those expected of the units at risk.",
		r.ExplainRanges(),
	}
}

func (r *Result) parameterTable(f view.Formats) *view.Table {
	var rows []page.Estimate
	for i, p := range r.Family.Parameters {
		name := f.Parameter(p).Heading(view.ParameterLabel(p))
		if r.Fitted() && r.Fit.IsFixed(i) {
			name += ", fixed"
		}
		rows = append(rows, page.Estimate{Name: name, Interval: r.chosen.Parameters[i]})
	}
	t := page.EstimateTable("Parameters", "Parameter", view.Detailed, r.Uncertainty.Confidence, rows)
	if r.Fitted() {
		t.Columns = append(t.Columns, view.Plain.Column("Standard error", r.chosen.StandardErrors))
	}
	return t
}

func (r *Result) lifeTable(f view.Formats) *view.Table {
	var rows []page.Estimate
	for _, failed := range bLifeShares {
		rows = append(rows, page.Estimate{Name: f.Age.Heading(fmt.Sprintf("B%.0f life", 100*failed)), Interval: r.bLives[failed]})
	}
	rows = append(rows, page.Estimate{Name: f.Age.Heading("Mean life"), Interval: r.mean})
	for i, age := range r.at {
		rows = append(rows, page.Estimate{Name: "Reliability at " + f.Given.Text(age), Interval: r.reliability[i]})
	}
	return page.EstimateTable("Life and reliability", "Quantity", view.Detailed, r.Uncertainty.Confidence, rows)
}
