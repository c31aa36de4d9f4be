package forecast

import (
	"math"
	"slices"

	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/view"
	"relkit/policy"
)

// periodNames names the coming periods: by the chart's calendar where they
// are whole periods of it, and otherwise by the time from now.
func (r *Result) periodNames() []string {
	names := make([]string, len(r.forecast.Periods))
	for k := range names {
		if size := r.calendarPeriods(); size > 0 {
			names[k] = r.periodSpan(k*size+1, size)
		} else {
			edge := func(k int) float64 { return numeric.Significant(float64(k)*r.periodLength, 12) }
			names[k] = r.Formats.Given.Range(edge(k), edge(k+1))
		}
	}
	return names
}

// calendarPeriods returns how many of a chart's periods make one of the forecast,
// or 0 if that is no whole number.
func (r *Result) calendarPeriods() int {
	if r.shipments == nil || r.periodLength != math.Trunc(r.periodLength) || r.periodLength > 1000 {
		return 0
	}
	return int(r.periodLength)
}

// periodSpan names a run of the data's periods, which count from 0 for the last one observed.
func (r *Result) periodSpan(first, size int) string {
	calendar, last := r.clock()
	if r.claims != nil {
		var whole bool
		calendar, last, whole = r.claims.ledger().Periods()
		if !whole {
			return "To " + r.claims.ledger().Calendar.Name(int(r.claims.ledger().After(float64(first+size-1))))
		}
	}
	if size == 1 {
		return calendar.Name(last + first)
	}
	return calendar.Name(last+first) + " to " + calendar.Name(last+first+size-1)
}

func positionsFrom(first, n int) *view.Column {
	c := view.Count.Column("Period", make([]float64, n))
	for i := range c.Numbers {
		c.Numbers[i] = float64(first + i)
	}
	return c
}

// predicted returns the columns of some predictions, whose limits are whole.
func (r *Result) predicted(title string, predictions []policy.Prediction) view.Banded {
	b := view.Band(title, view.Plain, r.Uncertainty.Confidence, predictions, r.returns)
	if b.Lower != nil {
		b.Name = view.Share.Text(r.Uncertainty.Confidence) + " prediction"
		for _, c := range []*view.Column{b.Lower, b.Upper} {
			c.Format, c.Simulated = view.Count, r.Ranged()
		}
	}
	return b
}

// fan returns the series of a forecast. A single period has no line to draw.
func fan(name string, b view.Banded, x *view.Column) view.Series {
	s := b.Series(name, x)
	if len(x.Numbers) == 1 {
		s.Style = view.Points
	}
	return s
}

func withTotal(f *policy.Forecast) []policy.Prediction {
	return append(slices.Clone(f.Periods), f.Total)
}

func periodColumn(names []string) *view.Column {
	return &view.Column{Title: "Period", Texts: append(slices.Clone(names), "Total")}
}

func (r *Result) addCurves(v *view.View, f view.Formats) {
	title, names := prose.Capital(r.noun())+"s", r.periodNames()
	counts := r.predicted(title, withTotal(r.forecast))
	multiples := view.Band("", view.Plain, r.Uncertainty.Confidence, withTotal(r.costs), r.costRange)
	if multiples.Lower != nil {
		multiples.Lower.Simulated, multiples.Upper.Simulated = r.Ranged(), r.Ranged()
	}
	cost := r.claimCost.Band("Cost", multiples, counts)
	if cost.Lower != nil {
		cost.Lower.Title, cost.Upper.Title = "Lower cost", "Upper cost"
	}
	v.Tables = []*view.Table{{Title: "Coming periods", Columns: cost.Columns(counts.Columns(periodColumn(names))...)}}

	coming := r.predicted(title, r.forecast.Periods)
	chart := &view.Chart{Name: "Forecast", Title: title + " in each period", Y: view.Axis{Label: title}}
	v.Charts = []*view.Chart{chart}
	size := r.calendarPeriods()
	if size == 0 {
		ends := positionsFrom(1, len(names))
		ends.Title, ends.Format = "End of period", f.Age
		for i := range ends.Numbers {
			ends.Numbers[i] *= r.periodLength
		}
		chart.X, chart.Y.Max = view.Axis{Label: "End of the period, from now", Format: f.Age}, coming.Ceiling()
		chart.Series = []view.Series{fan("Forecast", coming, ends)}
		return
	}
	past, pastNames := r.pastPeriods(size)
	x, actual := positionsFrom(0, len(past)), view.Numbers("Actual", view.Count, past, func(t policy.Tally) float64 { return t.Actual })
	fitted := view.Numbers("Fitted", view.Plain, past, func(t policy.Tally) float64 { return t.Expected })
	chart.X = view.Axis{Label: "Period", Categories: slices.Concat(pastNames, names)}
	chart.Y.Max = max(coming.Ceiling(), 1.05*view.LargestFinite(slices.Concat(actual.Numbers, fitted.Numbers)))
	chart.Series = []view.Series{fan("Forecast", coming, positionsFrom(len(past), len(names)))}
	if len(past) > 0 {
		chart.Title = title + " so far, and to come"
		chart.Series = append(chart.Series, view.Series{Name: "Actual", Style: view.Bars, Colour: view.Muted, X: x, Y: actual},
			view.Series{Name: "Fitted", Colour: 1, X: x, Y: fitted})
		if r.claims != nil && r.claims.record().Delay != nil {
			repairs := numeric.Map(slices.Collect(slices.Chunk(r.residuals.Repairs[len(r.residuals.Repairs)%size:], size)), numeric.Total)
			chart.Title = title + " by date of repair: so far, and to come"
			chart.Series = append(chart.Series, view.Series{Name: "With the unreported", Style: view.Dashed, Colour: 1,
				Y: view.Plain.Column("With the unreported", repairs)})
		}
		// The last line runs on to meet the forecast.
		line := &chart.Series[len(chart.Series)-1]
		line.X, line.Y.Numbers = positionsFrom(0, len(past)+1), append(line.Y.Numbers, r.forecast.Periods[0].Mean)
		chart.Y.Max = max(chart.Y.Max, 1.05*view.LargestFinite(line.Y.Numbers))
		chart.Marks = []view.Mark{view.MarkAt("End of the data", float64(len(past))-0.5, math.NaN())}
	}
}

// pastPeriods adds up the chart's periods in runs of a size that end at its last.
func (r *Result) pastPeriods(size int) (tallies []policy.Tally, names []string) {
	periods := r.residuals.Periods
	for first := len(periods) % size; first < len(periods); first += size {
		var sum policy.Tally
		for _, t := range periods[first : first+size] {
			sum.Actual, sum.Expected = sum.Actual+t.Actual, sum.Expected+t.Expected
		}
		tallies, names = append(tallies, sum), append(names, r.periodSpan(first+1-len(periods), size))
	}
	return tallies, names
}
