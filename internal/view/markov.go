package view

import (
	"fmt"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/snapshot"
	"relkit/internal/base/numeric"
	"relkit/internal/study"
	"relkit/policy"
)

// fewForSnapshot is the number of times below which a life from them is rough.
const fewForSnapshot = 50

func (v *View) addMarkov(r *study.SnapshotResult, f formats) {
	types, fleet := r.Fleet.Types, r.Horizon*float64(r.Positions())
	var needs []string
	for i, t := range types {
		demand := scaled(t.Rate, fleet)
		needs = append(needs, amountFormat(demand).Text(numeric.Significant(demand.Estimate, 3))+" "+t.Name)
		if card := bounded("Demand, "+t.Name, amountFormat(demand), demand); i < 3 {
			v.Figures = append(v.Figures, card)
		}
	}
	v.Headline = fmt.Sprintf("Over %s, the %s in the census will need about %s. The mean life over all types is %s.", f.given().Text(r.Horizon),
		plural(r.Positions(), "position"), listOf(needs), withRange(f.age, rangeOf(r.Mean()), r.Uncertainty.Confidence))
	v.Figures = append(v.Figures, bounded("Mean life", f.age, r.Mean()))
	for _, t := range types {
		v.Details = append(v.Details, bounded("Mean life, "+t.Name, f.age, t.Mean))
	}
	v.Tables = []*Table{holdingTable(r, f), shareTable(r), demandTable(r, f), momentTable(r, f)}
	if r.Demand != nil {
		v.addDemandCharts(r, f)
	}
	v.addHoldings(r, f)
	v.addMarkovRemarks(r)
	v.Method = append(v.Method, markovMethod(r)...)
}

func holdingName(h snapshot.Holding) string {
	if h.To == "" {
		return h.From
	}
	return h.From + " → " + h.To
}

// intervalColumns returns a column of estimates, and those of its limits.
func intervalColumns[T any](title string, f Format, r *study.SnapshotResult, rows []T, value func(T) fit.Interval) []*Column {
	b := bandedColumns(title, f, r.Uncertainty.Confidence, rows, func(row T) policy.Range { return rangeOf(value(row)) })
	return b.columns()
}

func holdingTable(r *study.SnapshotResult, f formats) *Table {
	type holding = snapshot.Holding
	rows := r.Fleet.Holdings
	t := &Table{Title: "Lives by type", Columns: slices.Concat([]*Column{texts("Type", rows, holdingName),
		numbers("Times", whole, rows, func(h holding) float64 { return float64(h.Sample.Failures()) })},
		intervalColumns("Mean life", f.age, r, rows, holding.Mean))}
	if rows[0].To != "" {
		t.Title, t.Columns[0].Title = "Transitions", "Transition"
		t.Columns = append(t.Columns, intervalColumns("Probability", share, r, rows, func(h holding) fit.Interval { return h.Probability })...)
	}
	if rows[0].Family != nil {
		t.Columns = append(t.Columns, texts("Life model", rows, func(h holding) string { return h.Family.Title + " " + parameterList(h.Family, h.Parameters, f) }))
	} else {
		t.Columns = append(t.Columns, numbers("Standard deviation", f.age, rows, func(h holding) float64 { return h.SD.Estimate }))
	}
	return t
}

func shareTable(r *study.SnapshotResult) *Table {
	rows := r.Fleet.Types
	return &Table{Title: "Long-run shares", Columns: slices.Concat(
		[]*Column{texts("Type", rows, func(t snapshot.Type) string { return t.Name })},
		intervalColumns("Of replacements", share, r, rows, func(t snapshot.Type) fit.Interval { return t.Fitted }),
		intervalColumns("Of the fleet", share, r, rows, func(t snapshot.Type) fit.Interval { return t.InService }),
		[]*Column{numbers("In the census", share, rows, func(t snapshot.Type) float64 { return float64(t.Count) / float64(r.Positions()) })})}
}

func demandTable(r *study.SnapshotResult, f formats) *Table {
	rows := r.DemandByType()
	return &Table{Title: "Demand by type", Columns: slices.Concat([]*Column{
		texts("Position starts", rows, func(d study.TypeDemand) string {
			if d.Start == "" {
				return "In steady state"
			}
			return "Just fitted with " + d.Start
		}),
		texts("Type", rows, func(d study.TypeDemand) string { return d.Type })},
		intervalColumns("Per position in "+f.given().Text(r.Horizon), plain, r, rows, func(d study.TypeDemand) fit.Interval { return d.Interval }))}
}

func (v *View) addDemandCharts(r *study.SnapshotResult, f formats) {
	d, times := r.Demand, column("Time", f.age, r.Demand.Times)
	for i, start := range r.Fleet.Types {
		chart := &Chart{Name: "From " + start.Name, Title: "Demand at one position just fitted with " + start.Name,
			X: Axis{Label: "Time", Format: f.age}, Y: Axis{Label: "Items put in"}}
		table := &Table{Title: chart.Name, Long: true, Columns: []*Column{times}}
		for k, t := range r.Fleet.Types {
			points := make([]policy.Range, len(d.Times))
			for at := range points {
				points[at] = policy.Range{Value: d.M[i][k][at], Lower: d.Lower[i][k][at], Upper: d.Upper[i][k][at]}
			}
			curve := bandedColumns(t.Name, plain, r.Uncertainty.Confidence, points, itself)
			series := curve.series(t.Name, times)
			series.Colour = k
			chart.Series, table.Columns = append(chart.Series, series), append(table.Columns, curve.columns()...)
		}
		v.Charts, v.Tables = append(v.Charts, chart), append(v.Tables, table)
	}
}

// addHoldings adds the charts and the remarks of each type or transition.
func (v *View) addHoldings(r *study.SnapshotResult, f formats) {
	holdings := r.Fleet.Holdings
	if holdings[0].Life != nil {
		lives := make([]dist.Life, len(holdings))
		for i, h := range holdings {
			lives[i] = h.Life
		}
		ages, chart := column("Age", f.age, lifeAges(lives...)), reliabilityChart(f)
		for i, h := range holdings {
			chart.Series = append(chart.Series, Series{Name: holdingName(h), Colour: i, X: ages,
				Y: numbers(holdingName(h), share, ages.Numbers, func(t float64) float64 { return dist.Survival(h.Life, t) })})
		}
		v.Charts = append(v.Charts, chart)
	}
	for i, h := range holdings {
		of := " of " + holdingName(h)
		v.addDensity(holdingName(h), of, timesCurve{part: r.Parts[i], life: h.Life, ordinate: h.Ordinate}, r, f)
		v.warnOfRise(of, r.Parts[i].Rise, r, f)
		v.warnOfSharpEnd(of, h.Family, r.Parts[i])
		if h.Ordinate != nil {
			v.addOrdinateRemarks(of, h.Ordinate, r.Parts[i].Shape, f)
		}
		if n := h.Sample.Failures(); n < fewForSnapshot {
			v.Warnings = append(v.Warnings, fmt.Sprintf("The life%s rests on only %s, so it and its range are rough.", of, plural(n, "time")))
		}
		if h.Contradicted {
			v.Warnings = append(v.Warnings, fmt.Sprintf("The matrix gives %s a probability of %s, but the data put it at %s. Check the matrix.",
				holdingName(h), share.Text(h.Probability.Estimate), withRange(share, rangeOf(h.Estimated), r.Uncertainty.Confidence)))
		}
	}
}

func (v *View) addMarkovRemarks(r *study.SnapshotResult) {
	if i := slices.IndexFunc(r.Fleet.Types, func(t snapshot.Type) bool { return t.Contradicted }); i >= 0 {
		t := r.Fleet.Types[i]
		v.Warnings = append(v.Warnings, fmt.Sprintf("In steady state these transitions would put %s at %s of the positions, but the census has it at %s. "+
			"The mix of types is still changing, or the transitions are wrong.", t.Name, share.Text(t.InService.Estimate), share.Text(float64(t.Count)/float64(r.Positions()))))
	}
	failed := r.Uncertainty.Draws - r.Fleet.Draws
	switch {
	case r.Demand != nil:
		if failed += r.Demand.FailedDraws; r.Demand.Error > 1e-3 {
			v.Warnings = append(v.Warnings, "Over so long a horizon, the demand from a fresh item may be off by "+share.Text(roughly(r.Demand.Error))+".")
		}
	case r.Fleet.Holdings[0].Life == nil:
		v.Notes = append(v.Notes, "The ordinate method gives no life curves, so the demand is for steady state only.")
	default:
		v.Notes = append(v.Notes, "Without the next types or a transition matrix, the demand is for steady state only.")
	}
	if failed > 0 && r.Fleet.Draws > 0 {
		v.Warnings = append(v.Warnings, fmt.Sprintf("%s of %s could not be computed. The ranges rest on the others, and may be too narrow.",
			whole.Text(float64(failed)), plural(r.Uncertainty.Draws, "draw")))
	}
}

func markovMethod(r *study.SnapshotResult) []string {
	first := r.Fleet.Holdings[0]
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
		lives += "Each life is fitted by likelihood, in the family that you chose or else the one that BIC recommends. " +
			"A time still running with no next type counts towards every transition from its type."
	}
	ranges := "Ranges are turned off."
	if r.Fleet.Draws > 0 {
		ranges = fmt.Sprintf("Ranges come from %s of the lives and the counts together. They do not allow for a family being wrong, "+
			"and those of demand are for its average, not for what one period will bring.", plural(r.Fleet.Draws, "draw"))
	}
	return []string{lives,
		"The long-run shares follow from the transition matrix and the mean lives, and give the demand in steady state. " +
			"Demand from a fresh item solves the Markov renewal equation. The other pages use one life, fitted to the times of all types together.", ranges}
}
