package replace

import (
	"math"
	"slices"

	"relkit/internal/base/numeric"
	"relkit/internal/view"
	"relkit/policy"
)

// The costs in a formula.
var plannedCost, failureCost = view.Cost{Field: PlannedCost}, view.Cost{Field: FailureCost}

// cycles holds what one cycle of each schedule consists of at some intervals, from which
// any costs give its rate.
type cycles struct {
	*Result
	intervals, length *view.Column
	of                map[schedule][]policy.Cycle
	failures          map[schedule]*view.Column
}

func (r *Result) cyclesAt(intervals *view.Column) cycles {
	c := cycles{Result: r, intervals: intervals, of: map[schedule][]policy.Cycle{}, failures: map[schedule]*view.Column{}}
	for _, s := range schedules {
		c.of[s] = numeric.Map(intervals.Numbers, func(t float64) policy.Cycle { return r.replacement.Cycle(s.Schedule, t) })
		c.failures[s] = view.Numbers(s.name+": failures per cycle", view.Plain, c.of[s], func(x policy.Cycle) float64 { return x.Failures })
	}
	c.length = view.Numbers("Age: length of a cycle", r.Formats.Age, c.of[age], func(x policy.Cycle) float64 { return x.Length })
	return c
}

// workings returns a table of the cycles, whose first column holds the intervals.
func (c cycles) workings(title string, first *view.Column) *view.Table {
	return &view.Table{Title: "Workings: " + view.InProse(title),
		Columns: []*view.Column{first, c.failures[block], c.failures[age], c.failures[periodic], c.length}}
}

// rates returns a schedule's cost rates, with their formulas.
func (c cycles) rates(s schedule) *view.Column {
	rates := view.Numbers(s.name, c.Formats.CostRate, c.of[s], func(x policy.Cycle) float64 { return x.Rate(c.costs) })
	failures := c.failures[s]
	return rates.WithFormulas(func(row int) *view.Formula {
		if s == age {
			return view.NewFormula("(%[1]s*(1-%[3]s)+%[2]s*%[3]s)/%[4]s", plannedCost, failureCost, failures.At(row), c.length.At(row))
		}
		return view.NewFormula("(%s+%s*%s)/%s", plannedCost, failureCost, failures.At(row), c.intervals.At(row))
	})
}

// rateCurves are the rates over the grid. runToFailure is nil where that is not known.
type rateCurves struct {
	intervals, runToFailure *view.Column
	chosen                  view.Banded
	others                  []*view.Column
}

// addRates tabulates the rates over the grid, and at the intervals asked for.
func (r *Result) addRates(v *view.View) rateCurves {
	f := r.Formats
	add := func(t *view.Table, c cycles) {
		v.Tables = append(v.Tables, t)
		v.Formulas.Workings = append(v.Formulas.Workings, c.workings(t.Title, f.Given.Column("Interval", c.intervals.Numbers)))
	}
	grid := r.cyclesAt(f.Given.Column("Interval", r.grid))
	curves := rateCurves{intervals: grid.intervals, others: numeric.Map(r.otherSchedules(), grid.rates),
		chosen: view.BandOf(r.schedule.name, f.CostRate, r.Uncertainty.Confidence, r.rates)}
	curves.chosen.Value = grid.rates(r.schedule)
	columns := append(curves.chosen.Columns(grid.intervals), curves.others...)
	if level := r.runToFailure; !math.IsNaN(level.Value) {
		curves.runToFailure = f.CostRate.Column("Run to failure", slices.Repeat([]float64{level.Value}, len(r.grid)))
		columns = append(columns, curves.runToFailure.WithFormulas(func(int) *view.Formula { return level.Formula }))
	}
	add(&view.Table{Title: "Cost by interval", Long: true, Columns: columns}, grid)
	if len(r.at) > 1 {
		asked := r.cyclesAt(f.Given.Column("Interval", r.at))
		add(&view.Table{Title: "The intervals asked for",
			Columns: append([]*view.Column{asked.intervals}, numeric.Map(schedules, asked.rates)...)}, asked)
	}
	return curves
}

func (r *Result) rateChart(c rateCurves) *view.Chart {
	f, floor := r.Formats, max(slices.Min(c.chosen.Value.Numbers), view.LargestFinite([]float64{r.runToFailure.Value}))
	chart := &view.Chart{Name: "Cost rate", Title: "Cost per " + f.Per + " against the interval", ExtrapolatedFrom: r.ExtrapolatedFrom(),
		X:      view.Axis{Label: "Replacement interval", Format: f.Age, Max: slices.Max(r.grid)},
		Y:      view.Axis{Label: "Cost rate", Format: f.CostRate, Max: 1.7 * floor},
		Series: []view.Series{c.chosen.Series(r.schedule.name, c.intervals)}}
	for i, rates := range c.others {
		chart.Series = append(chart.Series, view.Series{Name: rates.Title, Colour: i + 1, X: c.intervals, Y: rates})
	}
	if level := c.runToFailure; level != nil {
		chart.Series = append(chart.Series, view.Series{Name: level.Title, Style: view.Dashed, Colour: view.Muted, X: c.intervals, Y: level})
	}
	return chart
}
