package forecast

import (
	"math"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/claims"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/engine"
	"relkit/internal/view"
)

// addFindings shows what the corrections found: the delay, the wait, the usage and the season.
func (r *Result) addFindings(v *view.View) {
	record := r.claims.record()
	r.addLags(v)
	if u, f := r.claims.cause.Usage, engine.DistanceFormat(record.Ledger); u != nil && record.Terms.DistanceLimit > 0 {
		label := "Claimants' distance a year"
		if u.Readings == 0 {
			label = "Distance a year"
		}
		v.Details = append(v.Details, view.Finding(label,
			"median "+f.Text(numeric.Significant(u.Median, 3))+", spread "+prose.Number(u.Sigma, 2)))
		v.Method = append(v.Method, "Each unit is used at a steady rate, and its cover ends at whichever limit it reaches first. "+
			"The rates come from the claims' odometers, allowing for those that the limit hides. They are the claimants', and not the fleet's.")
	}
	if season := record.Season; season != nil {
		months := make([]string, 12)
		for i := range months {
			months[i] = time.Month(i + 1).String()[:3]
		}
		v.Charts = append(v.Charts, &view.Chart{Name: "Season", Title: "The rate of claims by month, against the year's",
			X: view.Axis{Label: "Month of repair", Categories: months}, Y: view.Axis{Label: "Level", Max: 1.1 * view.LargestFinite(season.Levels)},
			Series: []view.Series{{Name: "Level", Style: view.Bars, X: positionsFrom(0, 12), Y: view.Plain.Column("Level", season.Levels)}}})
	}
}

func (r *Result) addLags(v *view.View) {
	record := r.claims.record()
	f := view.AgeFormat(record.Ledger.Calendar.Unit)
	chart := &view.Chart{Name: "Delays", Title: "How long it takes", X: view.Axis{Label: "Time taken", Format: f},
		Y: view.Axis{Label: "Share within that time", Format: view.Share, Max: 1}}
	for i, lag := range []*claims.Lag{record.Delay, record.Wait} {
		if lag == nil {
			continue
		}
		name := [...]string{"From repair to report", "From shipment to sale"}[i]
		v.Details = append(v.Details, view.Finding(name,
			f.Text(numeric.Significant(lag.Mean(), 2))+" on average, and 90% within "+f.Text(float64(lag.Quantile(0.9)))))
		ticks := positionsFrom(0, len(lag.Within))
		ticks.Title, ticks.Format = "Time taken", f
		chart.Series = append(chart.Series, view.Series{Name: name, Colour: i, X: ticks, Y: view.Share.Column(name, lag.Within)})
		chart.X.Max = max(chart.X.Max, float64(lag.Quantile(0.99)), 1)
	}
	if chart.Series != nil {
		v.Charts = append(v.Charts, chart)
		v.Method = append(v.Method, "Long delays and waits show only in old claims, so they are estimated by the product limit in reverse time, "+
			"and not from their plain histogram. A backlog that is new cannot be seen.")
	}
}

// warnOfLateReports finds too few claims in the last period of a list that has no dates of report.
func (r *Result) warnOfLateReports(v *view.View) {
	periods := r.residuals.Periods
	if len(periods) < 3 || r.claims != nil && r.claims.record().Delay != nil {
		return
	}
	last := periods[len(periods)-1]
	if last.Actual < 0.7*last.Expected && (distuv.Poisson{Lambda: last.Expected}).CDF(math.Floor(last.Actual)) < 1e-3 {
		v.Warnf("The last period has %s, where %s were to be expected. If they are reported late, every cost is too low: "+
			"add the dates of report, give the mean delay (--delay), or end the data earlier.",
			prose.Plural(last.Actual, r.noun()), expected.Text(last.Expected))
	}
}

func (r *Result) claimsMethod() []string {
	counted := "A claim renews its part, which can fail again within what is left of the warranty."
	switch {
	case FirstFailuresOnly.On(r.Inputs.Settings):
		counted = "Only each unit's first claim on a part is forecast."
	case r.claims.parts.Lives[0].Cause.Counting == claims.Repairs:
		counted = "A claim leaves the unit as old as it was."
	}
	costs := "Every claim costs the claim cost."
	if r.claims.options.OwnCosts {
		costs = "The cost of a claim varies as those in the list do, and their mean is uncertain too."
	}
	if inflation := r.claims.options.Inflation; inflation > 0 {
		costs += " Costs are at the prices of the day of repair, which rise by " + view.Share.Text(inflation) + " a year."
	}
	return []string{"Claims arrive at random with the age since sale. At each age, the life is fitted to the number of units whose failure " +
		"would be in the list by now. What is outstanding is every other covered claim on the units shipped. " + counted, costs}
}
