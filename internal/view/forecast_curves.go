package view

import (
	"math"
	"slices"

	"relkit/internal/base/numeric"
	"relkit/internal/study"
	"relkit/policy"
)

// ForecastPeriodNames names the coming periods: by the chart's calendar where they
// are whole periods of it, and otherwise by the time from now.
func ForecastPeriodNames(r *study.ForecastResult) []string {
	names := make([]string, len(r.Periods))
	for k := range names {
		if size := calendarPeriods(r); size > 0 {
			names[k] = periodSpan(r, r.Chart.LastPeriod()+k*size+1, size)
		} else {
			edge := func(k int) float64 { return numeric.Significant(float64(k)*r.PeriodLength, 12) }
			names[k] = formatsOf(r.Unit, "").given().Range(edge(k), edge(k+1))
		}
	}
	return names
}

// calendarPeriods returns how many of a chart's periods make one of the forecast,
// or 0 if that is no whole number.
func calendarPeriods(r *study.ForecastResult) int {
	if r.Chart == nil || r.PeriodLength != math.Trunc(r.PeriodLength) || r.PeriodLength > 1000 {
		return 0
	}
	return int(r.PeriodLength)
}

func periodSpan(r *study.ForecastResult, first, size int) string {
	if size == 1 {
		return r.Chart.PeriodName(first)
	}
	return r.Chart.PeriodName(first) + " to " + r.Chart.PeriodName(first+size-1)
}

func positionsFrom(first, n int) *Column {
	c := column("Period", whole, make([]float64, n))
	for i := range c.Numbers {
		c.Numbers[i] = float64(first + i)
	}
	return c
}

// predicted returns the columns of some predictions, whose limits are whole.
func predicted(title string, r *study.ForecastResult, predictions []policy.Prediction) banded {
	b := bandedColumns(title, plain, r.Uncertainty.Confidence, predictions, r.Returns)
	if b.lower != nil {
		b.name = share.Text(r.Uncertainty.Confidence) + " prediction"
		for _, c := range []*Column{b.lower, b.upper} {
			c.Format, c.Simulated = whole, r.Ranged()
		}
	}
	return b
}

// fan returns the series of a forecast. A single period has no line to draw.
func fan(name string, b banded, x *Column) Series {
	s := b.series(name, x)
	if len(x.Numbers) == 1 {
		s.Style = Points
	}
	return s
}

func (v *View) addForecastCurves(r *study.ForecastResult, f formats) {
	title, names := sentenceCase(forecastNoun(r))+"s", ForecastPeriodNames(r)
	rows := append(slices.Clone(r.Periods), r.Total)
	cost := bandedColumns("Cost", f.money, r.Uncertainty.Confidence, rows, func(p policy.Prediction) policy.Range { return r.Returns(p).Times(r.ClaimCost) })
	if cost.lower != nil {
		cost.lower.Title, cost.upper.Title = "Lower cost", "Upper cost"
		cost.lower.Simulated, cost.upper.Simulated = r.Ranged(), r.Ranged()
	}
	counts := predicted(title, r, rows)
	cost.pricedBy(study.ClaimCost, counts)
	v.Tables = []*Table{{Title: "Coming periods",
		Columns: slices.Concat([]*Column{{Title: "Period", Texts: append(slices.Clone(names), "Total")}}, counts.columns(), cost.columns())}}

	coming := predicted(title, r, r.Periods)
	chart := &Chart{Name: "Forecast", Title: title + " in each period", Y: Axis{Label: title}}
	v.Charts = []*Chart{chart}
	size := calendarPeriods(r)
	if size == 0 {
		ends := positionsFrom(1, len(names))
		ends.Title, ends.Format = "End of period", f.age
		for i := range ends.Numbers {
			ends.Numbers[i] *= r.PeriodLength
		}
		chart.X, chart.Y.Max = Axis{Label: "End of the period, from now", Format: f.age}, coming.ceiling()
		chart.Series = []Series{fan("Forecast", coming, ends)}
		return
	}
	past, pastNames := pastPeriods(r, size)
	x, actual := positionsFrom(0, len(past)), numbers("Actual", whole, past, func(t policy.Tally) float64 { return t.Actual })
	fitted := numbers("Fitted", plain, past, func(t policy.Tally) float64 { return t.Expected })
	chart.X = Axis{Label: "Period", Categories: slices.Concat(pastNames, names)}
	chart.Y.Max = max(coming.ceiling(), 1.05*largestFinite(slices.Concat(actual.Numbers, fitted.Numbers)))
	chart.Series = []Series{fan("Forecast", coming, positionsFrom(len(past), len(names)))}
	if len(past) > 0 {
		chart.Title = title + " so far, and to come"
		// The fitted line runs on to meet the forecast.
		fitted.Numbers = append(fitted.Numbers, r.Periods[0].Mean)
		chart.Series = append(chart.Series, Series{Name: "Actual", Style: Bars, Colour: Muted, X: x, Y: actual},
			Series{Name: "Fitted", Colour: 1, X: positionsFrom(0, len(past)+1), Y: fitted})
		chart.Marks = []Mark{{"End of the data", float64(len(past)) - 0.5, math.NaN()}}
	}
}

// pastPeriods adds up the chart's periods in runs of a size that end at its last.
func pastPeriods(r *study.ForecastResult, size int) (tallies []policy.Tally, names []string) {
	periods := r.Residuals.Periods
	for first := len(periods) % size; first < len(periods); first += size {
		var sum policy.Tally
		for _, t := range periods[first : first+size] {
			sum.Actual, sum.Expected = sum.Actual+t.Actual, sum.Expected+t.Expected
		}
		tallies, names = append(tallies, sum), append(names, periodSpan(r, r.Residuals.FirstPeriod+first, size))
	}
	return tallies, names
}
