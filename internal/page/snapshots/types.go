package snapshots

import (
	"fmt"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/snapshot"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/page"
	"relkit/internal/view"
	"relkit/policy"
)

// fewForSnapshot is the number of times below which a life from them is rough.
const fewForSnapshot = 50

func (r *Result) addMarkov(v *view.View, f view.Formats) {
	types, fleet := r.fleet.Types, r.horizon*float64(r.positions())
	var needs []string
	for i, t := range types {
		demand := t.Rate.Times(fleet)
		needs = append(needs, amountFormat(demand).Text(numeric.Significant(demand.Estimate, 3))+" "+t.Name)
		if card := amountFormat(demand).Bounded("Demand, "+t.Name, demand); i < 3 {
			v.Figures = append(v.Figures, card)
		}
	}
	v.Headline = fmt.Sprintf("Over %s, the %s in the census will need about %s. The mean life over all types is %s.", f.Given.Text(r.horizon),
		prose.Plural(r.positions(), "position"), prose.List(needs), f.Age.WithRange(view.RangeOf(r.Mean()), r.uncertainty.Confidence))
	v.Figures = append(v.Figures, f.Age.Bounded("Mean life", r.Mean()))
	for _, t := range types {
		v.Details = append(v.Details, f.Age.Bounded("Mean life, "+t.Name, t.Mean))
	}
	v.Tables = []*view.Table{holdingTable(r, f), shareTable(r), demandTable(r, f), momentTable(r, f)}
	if r.demand != nil {
		r.addDemandCharts(v, f)
	}
	r.addHoldings(v, f)
	r.addMarkovRemarks(v)
	v.Method = append(v.Method, markovMethod(r)...)
}

func holdingName(h snapshot.Holding) string {
	if h.To == "" {
		return h.From
	}
	return h.From + " → " + h.To
}

// intervalColumns returns a column of estimates, and those of its limits.
func intervalColumns[T any](title string, f view.Format, r *Result, rows []T, value func(T) fit.Interval) []*view.Column {
	b := view.Band(title, f, r.uncertainty.Confidence, rows, func(row T) policy.Range { return view.RangeOf(value(row)) })
	return b.Columns()
}

func holdingTable(r *Result, f view.Formats) *view.Table {
	type holding = snapshot.Holding
	rows := r.fleet.Holdings
	title, heading := "Lives by type", "Type"
	if rows[0].To != "" {
		title, heading = "Transitions", "Transition"
	}
	t := &view.Table{Title: title, Columns: slices.Concat([]*view.Column{view.Texts(heading, rows, holdingName),
		view.Numbers("Times", view.Count, rows, func(h holding) float64 { return float64(h.Sample.Failures()) })},
		intervalColumns("Mean life", f.Age, r, rows, holding.Mean))}
	if rows[0].To != "" {
		t.Columns = append(t.Columns,
			intervalColumns("Probability", view.Share, r, rows, func(h holding) fit.Interval { return h.Probability })...)
	}
	if rows[0].Family != nil {
		t.Columns = append(t.Columns,
			view.Texts("Life model", rows, func(h holding) string { return h.Family.Title + " " + f.Parameters(h.Family, h.Parameters) }))
	} else {
		t.Columns = append(t.Columns, view.Numbers("Standard deviation", f.Age, rows, func(h holding) float64 { return h.SD.Estimate }))
	}
	return t
}

func shareTable(r *Result) *view.Table {
	rows := r.fleet.Types
	return &view.Table{Title: "Long-run shares", Columns: slices.Concat(
		[]*view.Column{view.Texts("Type", rows, func(t snapshot.Type) string { return t.Name })},
		intervalColumns("Of replacements", view.Share, r, rows, func(t snapshot.Type) fit.Interval { return t.Fitted }),
		intervalColumns("Of the fleet", view.Share, r, rows, func(t snapshot.Type) fit.Interval { return t.InService }),
		[]*view.Column{view.Numbers("In the census", view.Share, rows,
			func(t snapshot.Type) float64 { return float64(t.Count) / float64(r.positions()) })})}
}

func demandTable(r *Result, f view.Formats) *view.Table {
	rows := r.fleet.DemandByType(r.horizon, r.demand)
	return &view.Table{Title: "Demand by type", Columns: slices.Concat([]*view.Column{
		view.Texts("Position starts", rows, func(d snapshot.TypeDemand) string {
			if d.Start == "" {
				return "In steady state"
			}
			return "Just fitted with " + d.Start
		}),
		view.Texts("Type", rows, func(d snapshot.TypeDemand) string { return d.Type })},
		intervalColumns("Per position in "+f.Given.Text(r.horizon), view.Plain, r, rows,
			func(d snapshot.TypeDemand) fit.Interval { return d.Interval }))}
}

func (r *Result) addDemandCharts(v *view.View, f view.Formats) {
	d, times := r.demand, f.Age.Column("Time", r.demand.Times)
	for i, start := range r.fleet.Types {
		chart := &view.Chart{Name: "From " + start.Name, Title: "Demand at one position just fitted with " + start.Name,
			X: view.Axis{Label: "Time", Format: f.Age}, Y: view.Axis{Label: "Items put in"}}
		table := &view.Table{Title: chart.Name, Long: true, Columns: []*view.Column{times}}
		for k, t := range r.fleet.Types {
			points := make([]policy.Range, len(d.Times))
			for at := range points {
				points[at] = view.RangeOf(d.At(i, k, at))
			}
			curve := view.BandOf(t.Name, view.Plain, r.uncertainty.Confidence, points)
			series := curve.Series(t.Name, times)
			series.Colour = k
			chart.Series, table.Columns = append(chart.Series, series), append(table.Columns, curve.Columns()...)
		}
		v.Charts, v.Tables = append(v.Charts, chart), append(v.Tables, table)
	}
}

// addHoldings adds the charts and the remarks of each type or transition.
func (r *Result) addHoldings(v *view.View, f view.Formats) {
	holdings := r.fleet.Holdings
	if holdings[0].Life != nil {
		lives := make([]dist.Life, len(holdings))
		for i, h := range holdings {
			lives[i] = h.Life
		}
		ages, chart := f.Age.Column("Age", lifeAges(lives...)), reliabilityChart(f)
		for i, h := range holdings {
			chart.Series = append(chart.Series, view.Series{Name: holdingName(h), Colour: i, X: ages,
				Y: view.Numbers(holdingName(h), view.Share, ages.Numbers, func(t float64) float64 { return dist.Survival(h.Life, t) })})
		}
		v.Charts = append(v.Charts, chart)
	}
	for i, h := range holdings {
		of := " of " + holdingName(h)
		addDensity(v, holdingName(h), of, "Histogram: "+holdingName(h), timesCurve{times: r.shapes[i], life: h.Life, ordinate: h.Ordinate}, r, f)
		warnOfRise(v, of, r.shapes[i].rise, r, f)
		warnOfSharpEnd(v, of, h.Family, r.shapes[i])
		if h.Ordinate != nil {
			addOrdinateRemarks(v, of, h.Ordinate, r.shapes[i].weibull, f)
		}
		if n := h.Sample.Failures(); n < fewForSnapshot {
			v.Warnf("The life%s rests on only %s, so it and its range are rough.", of, prose.Plural(n, "time"))
		}
		if h.Contradicted {
			v.Warnf("The matrix gives %s a probability of %s, but the data put it at %s. Check the matrix.",
				holdingName(h), view.Share.Text(h.Probability.Estimate), view.Share.WithRange(view.RangeOf(h.Estimated), r.uncertainty.Confidence))
		}
	}
}

func (r *Result) addMarkovRemarks(v *view.View) {
	if i := slices.IndexFunc(r.fleet.Types, func(t snapshot.Type) bool { return t.Contradicted }); i >= 0 {
		t := r.fleet.Types[i]
		v.Warnf("In steady state these transitions would put %s at %s of the positions, but the census has it at %s. "+
			"The mix of types is still changing, or the transitions are wrong.", t.Name, view.Share.Text(t.InService.Estimate),
			view.Share.Text(float64(t.Count)/float64(r.positions())))
	}
	failed := r.uncertainty.Draws - r.fleet.Draws
	switch {
	case r.demand != nil:
		failed += r.demand.FailedDraws
		if r.demand.Error > 1e-3 {
			v.Warnf("Over so long a horizon, the demand from a fresh item may be off by %s.", view.Share.Text(view.Roughly(r.demand.Error)))
		}
	case r.fleet.Holdings[0].Life == nil:
		v.Notef("The ordinate method gives no life curves, so the demand is for steady state only.")
	default:
		v.Notef("Without the next types or a transition matrix, the demand is for steady state only.")
	}
	if r.fleet.Draws > 0 {
		page.WarnOfFailedDraws(v, failed, r.uncertainty)
	}
}

func markovMethod(r *Result) []string {
	first := r.fleet.Holdings[0]
	lives := "The times of each transition are a snapshot of that transition's life. "
	switch {
	case first.To == "":
		lives = "Without successors, the times of each type are a snapshot of its life over all that may follow it. "
	case math.IsNaN(first.Probability.Lower) && first.Probability.Estimate != first.Estimated.Estimate:
		lives += "The probabilities are those that you gave, and are taken as exact. "
	default:
		lives += "A census finds long lives more often than short ones, so each probability is in proportion to the count divided by the mean life. "
	}
	if first.Life == nil {
		lives += ordinateMethod
	} else {
		lives += "Each life is fitted by likelihood, in the family that you chose or else the recommended one. " +
			"A time still running with no next type counts towards every transition from its type."
	}
	ranges := "Ranges are turned off."
	if r.fleet.Draws > 0 {
		ranges = fmt.Sprintf("Ranges come from %s of the lives and the counts together. They allow for other families "+
			"unless you chose one, or some times are still running with no next type. Those of demand are for its average, not for what one period will bring.", prose.Plural(r.fleet.Draws, "draw"))
	}
	return []string{lives,
		"The long-run shares follow from the transition matrix and the mean lives, and give the demand in steady state. " +
			"Demand from a fresh item solves the Markov renewal equation. The other pages use one life, fitted to the times of all types together.", ranges}
}
