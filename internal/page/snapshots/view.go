package snapshots

import (
	"fmt"
	"math"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/snapshot"
	"relkit/internal/base/prose"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/view"
)

// View implements page.Result.
func (r *Result) View() *view.View {
	v, f := r.population.Remarks(), view.FormatsOf(r.population.Unit, "")
	if r.fit != nil {
		v = Page.NewView(r.fit.ModelWithDraws)
		v.Inputs = nil
	}
	if r.fit == nil || r.fit.Given {
		v.Notef("The estimates assume steady state: that the fleet has run for several mean lives.")
	}
	v.AddInputs(r.inputs, f)
	v.Slide(Horizon, max(view.Roughly(10*r.Mean().Estimate), r.horizon))
	v.Method = []string{"In a fleet that has run for several mean lives, with each item replaced when it fails, the age of the item in place and the time to its failure " +
		"both have the density S(x)/μ, for S the reliability and μ the mean life. That density never rises. " +
		"A young or growing fleet, or one with planned replacements, breaks this assumption, and the data cannot always show it."}
	if r.fleet != nil {
		r.addMarkov(v, f)
	} else {
		r.addOneLife(v, f)
	}
	r.offerAsModel(v)
	return v
}

func (r *Result) addOneLife(v *view.View, f view.Formats) {
	demand := r.SteadyDemand(r.horizon).Times(float64(r.positions()))
	v.Headline = fmt.Sprintf("From %s, the mean life is %s.", censusOf(r), f.Age.WithRange(view.RangeOf(r.Mean()), r.uncertainty.Confidence))
	v.Figures = []view.Figure{f.Age.Bounded("Mean life", r.Mean())}
	if !math.IsNaN(r.SD.Estimate) {
		v.Figures = append(v.Figures, f.Age.Bounded("Standard deviation", r.SD))
	}
	v.Tables = []*view.Table{momentTable(r, f)}
	curve := timesCurve{times: r.shapes[0], ordinate: r.ordinate}
	if r.fit != nil {
		curve.life, curve.draws = r.fit.Life, *r.fit.Draws
	}
	addDensity(v, "Density", "", "Histogram", curve, r, f)
	warnOfRise(v, "", r.shapes[0].rise, r, f)
	if r.fit != nil {
		r.addFit(v, f)
	} else {
		v.Headline += " That assumes no life model."
		addOrdinateRemarks(v, "", r.ordinate, r.shapes[0].weibull, f)
		v.Method = append(v.Method, ordinateMethod)
	}
	v.Figures = append(v.Figures, amountFormat(demand).Bounded("Fleet demand", demand))
	v.Details = append(v.Details, view.Plain.Bounded("Demand per position over "+f.Given.Text(r.horizon), r.SteadyDemand(r.horizon)))
	v.Method = append(v.Method, fmt.Sprintf("The fleet demand is the expected number of failures at the census's %s over the horizon. "+
		"Its range is for that average: to set a stock, see Spares.", prose.Plural(r.positions(), "position")))
}

func censusOf(r *Result) string {
	if r.ages {
		return "the ages of " + prose.Plural(r.positions(), "item") + " in service"
	}
	return prose.Plural(r.positions(), "time") + " from a census"
}

// amountFormat drops the decimals of an expected count once they mean little.
func amountFormat(i fit.Interval) view.Format {
	if i.Estimate >= 100 {
		return view.Count
	}
	return view.Plain
}

func momentTable(r *Result, f view.Formats) *view.Table {
	return page.EstimateTable("Moments of life", "Moment", view.Plain, r.uncertainty.Confidence, []page.Estimate{
		{Name: f.Age.Heading("Mean life"), Interval: r.Mean()}, {Name: f.Age.Heading("Standard deviation"), Interval: r.SD},
		{Name: "Mean of life²", Interval: r.Raw[1]}, {Name: "Mean of life³", Interval: r.Raw[2]}})
}

func (r *Result) addFit(v *view.View, f view.Formats) {
	m := r.fit
	v.Headline += fmt.Sprintf(" The life model is the %s, with %s.", view.InProse(m.Title), f.Parameters(m.Family, m.Parameters))
	v.Figures = append(v.Figures, f.Age.Bounded("B10 life", m.b10))
	for i, p := range m.Family.Parameters {
		v.Details = append(v.Details, f.Parameter(p).Bounded(view.ParameterLabel(p), m.parameters[i]))
	}
	r.addReliability(v, f)
	warnOfSharpEnd(v, "", m.Family, r.shapes[0])
	if n := r.population.Sample.Failures(); n >= engine.FewForFit && n < fewForSnapshot {
		v.Warnf("With only %s, the life depends much on the family assumed, and its range is rough.", prose.Plural(n, "time"))
	}
	if m.ranking != nil {
		v.Tables = append(v.Tables, rankingTable(m.ranking, f))
	}
	v.Method = append(v.Method, "The life model maximises the product of S(x)/μ over the times; a time still running counts as the area under S/μ beyond it. "+
		"The mean, the B10 life and the parameters have the same bounds as on the Life model page.", page.HowFamiliesRank, m.ExplainRanges())
}

func rankingTable(ranking *fit.Ranking, f view.Formats) *view.Table {
	rows, weights := page.ByWeight(ranking)
	return &view.Table{Title: "All families", Columns: []*view.Column{
		view.Texts("Family", rows, func(c fit.Candidate) string { return c.Family.Title }),
		view.Texts("Verdict", rows, func(c fit.Candidate) string { return page.Verdict(c.Model, ranking) }),
		weights,
		view.Numbers("BIC", view.Format{Notation: view.Hundredths}, rows,
			func(c fit.Candidate) float64 { return page.OfFit(c.Model, (*fit.Model).BIC) }),
		view.Numbers("Mean life", f.Age, rows, func(c fit.Candidate) float64 { return page.OfFit(c.Model, page.MeanLife) }),
	}}
}

const ordinateMethod = "The ordinate method takes the mean life as 1/g(0), for g the density of the times, and each higher moment as (r + 1)·μ times the mean of xʳ. " +
	"g(0) is the end of a straight line fitted to the shortest times. Its range rests on those few, so it is wider than a fitted model's. " +
	"Where failures crowd at age 0 (a Weibull shape below 1), the line falls short of the peak and the mean comes out too long."

// addOrdinateRemarks says what limits an ordinate. of names the part, or is empty.
func addOrdinateRemarks(v *view.View, of string, o *snapshot.Ordinate, weibullShape float64, f view.Formats) {
	if math.IsNaN(o.Raw[1].Estimate) {
		v.Notef("The longest time%s is still running, so the ordinate method gives the mean but no higher moment.", of)
	} else if math.IsNaN(o.SD.Estimate) {
		v.Notef("The spread of life%s is too small for the ordinate method to measure from so few times.", of)
	}
	if shift := o.RoundingBias(); shift > 0.05 {
		v.Warnf("The times%s are rounded to %s. If they were all rounded up, or all down, the mean may be off by %s: give them in a finer unit.",
			of, f.Age.Text(view.Roughly(o.Resolution)), view.Share.Text(view.Roughly(shift)))
	}
	if weibullShape < earlyFailureShape {
		v.Warnf("The times%s suggest early failures (a Weibull shape of %s). The ordinate method then overstates the mean life, often beyond its range: fit a life model instead.",
			of, view.Plain.Text(view.Roughly(weibullShape)))
	}
}

// earlyFailureShape is the Weibull shape below which the density of recurrence
// times has too sharp a peak at 0 for a line to follow.
const earlyFailureShape = 0.9

// warnOfSharpEnd speaks where the exponential is in use only because the times fit
// a life of almost no spread, whose parameters run off without limit.
func warnOfSharpEnd(v *view.View, of string, family *dist.Family, times shape) {
	if family == dist.ExponentialFamily && math.IsNaN(times.weibull) {
		v.Warnf("The times%s end too abruptly for a Weibull to have an estimate. The exponential may then put the mean life at half its true value: choose the Weibull and fix its shape from experience, or gather more times.", of)
	}
}

// warnOfRise allows for the number of parts that were searched.
func warnOfRise(v *view.View, of string, rise snapshot.Rise, r *Result, f view.Formats) {
	if p := rise.Among(len(r.shapes)); p < 0.01 {
		at := func(t float64) string { return f.Age.Text(view.Roughly(t)) }
		v.Warnf("The density of the times%s rises, which steady state rules out: %s lie between %s and %s, and %s between there and %s (%s). "+
			"The fleet may be young, or these may be whole lives. Do not rely on the estimates.",
			of, prose.Whole(rise.Earlier), at(rise.From), at(rise.Middle), prose.Whole(rise.Later), at(rise.To), view.Chance(p))
	}
}
