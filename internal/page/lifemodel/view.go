package lifemodel

import (
	"fmt"
	"math"
	"slices"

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
		v.Tables = append(v.Tables, rankingTable(r.ranking, r.positions, f))
	}
	if r.Population != nil {
		r.addModes(v, f)
		r.addGroups(v, f)
	}
	v.Method = r.method()
	return v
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
	if r.Pool != nil {
		v.Details = append(v.Details, view.Finding("Weights of the families", r.weightsInWords()))
	}
	if r.goodness.Freedom > 0 {
		v.Details = append(v.Details, view.Finding("Goodness of fit", view.Chance(r.goodness.P)))
	}
}

func (r *Result) warnOfFit(v *view.View) {
	if r.Fit == nil {
		return
	}
	if r.ranking != nil && !r.Recommended && r.ranking.Rejects(r.Fit) {
		v.Warnf("The data reject this model: the %s fits them clearly better.", view.InProse(r.ranking.Recommended.Family.Title))
	} else if r.goodness.Freedom > 0 && r.goodness.P < 0.01 {
		v.Warnf("The failures depart from this model by more than chance (%s). Look at the probability plot, and compare each decision with Kaplan-Meier under Other models.", view.Chance(r.goodness.P))
	}
	if r.Pool != nil && (!r.Ranged() || r.Inputs.Settings.BoundOptions().Fisher) {
		v.Notef("These bounds assume that the %s is the right family. Those from the draws allow for the others.", r.Noun)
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
		page.HowFamiliesRank + " The largest gap is between the fitted share failed and the plotted points. " +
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
