package view

import (
	"context"
	"fmt"
	"math"
	"slices"

	"relkit/internal/base/numeric"
	"relkit/internal/study"
	"relkit/policy"
)

var scheduleNames = [...]string{policy.Block: "Block", policy.Age: "Age", policy.Periodic: "Minimal repair"}

// orders holds the words around the interval in each schedule's advice.
var orders = [...]struct{ before, after string }{policy.Block: {"Replace every ", ""}, policy.Age: {"Replace each unit at age ", ""},
	policy.Periodic: {"Replace every ", ", and patch failures in between"}}

func replaceView(ctx context.Context, e *study.Engine, s study.Study) (*View, error) {
	r, err := e.Replace(ctx, s)
	if err != nil {
		return nil, err
	}
	v, f := newView(r.Basis, s.Settings, study.ReplaceAnalysis)
	if len(r.At) == 0 {
		v.Inputs = append(v.Inputs, Input{Field: study.ReplaceAt, Value: math.NaN(), Format: f.given(), Default: true})
	}
	v.slide(study.ReplaceAt, max(2*r.Typical, r.Grid[len(r.Grid)-1]))
	if r.Best.Pays {
		v.sayReplace(r, f)
	} else {
		v.sayRunToFailure(r, f)
	}
	if !math.IsNaN(r.Best.ChancePays) {
		v.Figures = append(v.Figures, drawnShare("Chance that it pays", r.Best.ChancePays, len(r.Draws.Lives)))
	}
	if len(r.At) > 0 {
		present := r.AtRates[r.Schedule][0]
		v.Details = append(v.Details, ranged("Your interval of "+f.given().Text(r.At[0]), f.costRate, present))
		if best := v.Money.Value; best > 0 {
			v.Details = append(v.Details, figure("Your cost above the best", share, present.Value/best-1))
		}
	}
	v.warnPlaceholders(study.PlannedCost, study.FailureCost)
	if r.Costs.Planned >= r.Costs.Failure {
		v.Warnings = append(v.Warnings, "A failure costs no more than a planned replacement. The failure cost must include the replacement itself, and the downtime.")
	}
	switch rate := r.RunToFailure.Value; {
	case math.IsNaN(rate):
		v.Warnings = append(v.Warnings, "The oldest unit was still running, so without a model the mean life, and the cost of running to failure, are not known.")
	case rate == 0:
		v.Warnings = append(v.Warnings, "This model's mean life is infinite, so in the very long run failures cost nothing per "+f.per+". Compare other models before relying on that.")
	}
	v.warnExtrapolation(r.Basis, f, r.Typical)
	v.addReplaceCurves(r, f)
	v.Tables = append(v.Tables, optimaTable(r, f))
	v.addRatios(r, f)
	v.followReplace(r, f)
	v.Method = []string{"Each rate is the long-run cost per " + f.per + ". Block replacement renews every unit at set times, and any that fails in between. " +
		"Age replacement renews a unit when it fails or reaches a set age. With minimal repair, a failure between planned replacements is only patched. " +
		"A schedule pays if its lowest rate is below that of running to failure, which is the failure cost over the mean life.",
		"The ranges of the rate and the saving are for the recommended interval. That of the interval spans the best intervals of the draws, " +
			"and the chance that planning pays is the share of draws in which it saves at least 0.1%.", rangeMethod(r.Basis)}
	return v, nil
}

// drawnShare is a share of the draws, which cannot show that anything is certain.
func drawnShare(label string, value float64, draws int) Figure {
	f := figure(label, share, value)
	switch least := numeric.Round(2 / float64(draws)); {
	case draws < 20:
	case value > 1-least:
		f.Value = "over " + share.Text(1-least)
	case value < least:
		f.Value = "under " + share.Text(least)
	}
	return f
}

func (v *View) sayReplace(r *study.ReplaceResult, f formats) {
	best, interval := r.Best, f.age.Text(r.Best.Interval.Value)
	order := orders[r.Schedule].before + interval + orders[r.Schedule].after
	v.Headline = fmt.Sprintf("%s. That costs %s per %s", order, f.money.Text(best.Rate.Value), f.per)
	v.Figures = []Figure{ranged("Best interval", f.age, best.Interval), ranged("Cost rate", f.costRate, best.Rate)}
	if math.IsNaN(best.Saving.Value) {
		v.Headline += "."
	} else {
		v.Headline += ", " + share.Text(best.Saving.Value) + " less than running to failure."
		v.Figures = append(v.Figures, ranged("Saving", share, best.Saving))
	}
	v.Money = &Amount{"Cost rate", best.Rate.Value, f.costRate}
	v.Details = []Figure{{Label: "Within 2% of the best cost", Value: f.age.Range(best.NearFrom, best.NearTo)}, ranged("Running to failure", f.costRate, r.RunToFailure)}
	if best.Saving.Value < 0.02 {
		v.Warnings = append(v.Warnings, "The saving is so small that running to failure is about as good, and simpler.")
	} else if best.ChancePays < 0.9 {
		v.Warnings = append(v.Warnings, "The data leave a "+share.Text(1-best.ChancePays)+" chance that planned replacement does not pay at all.")
	}
}

func (v *View) sayRunToFailure(r *study.ReplaceResult, f formats) {
	v.Headline = "Planned replacement does not pay. Run to failure"
	if rate := r.RunToFailure.Value; rate > 0 {
		v.Headline += ", which costs " + f.money.Text(rate) + " per " + f.per
	}
	v.Headline += "."
	for s, o := range r.Optima {
		if o.Pays && o.Saving.Value >= 0.005 {
			v.Headline = fmt.Sprintf("%s replacement does not pay, but the %s schedule does: at %s it saves %s on running to failure.",
				[...]string{"Block", "Age", "Periodic"}[r.Schedule], inProse(scheduleNames[s]), f.age.Text(o.Interval.Value), share.Text(o.Saving.Value))
			break
		}
	}
	v.Figures = []Figure{{Label: "Best interval", Value: "None"}, ranged("Running to failure", f.costRate, r.RunToFailure)}
	v.Money = &Amount{"Cost rate", r.RunToFailure.Value, f.costRate}
	if best := r.Best; !math.IsNaN(best.Interval.Value) && r.Schedule == policy.Periodic {
		v.Details = append(v.Details, Figure{Label: "If failures can only be patched",
			Value: "replace every " + f.age.Text(best.Interval.Value) + ", at " + f.costRate.Text(best.Rate.Value)})
	}
}

func (v *View) addReplaceCurves(r *study.ReplaceResult, f formats) {
	intervals := column("Interval", f.given(), r.Grid)
	chosen := bandedColumns(scheduleNames[r.Schedule], f.costRate, r.Uncertainty.Confidence, r.Rates, itself)
	table := &Table{Title: "Cost by interval", Long: true, Columns: append([]*Column{intervals}, chosen.columns()...)}
	floor := max(slices.Min(chosen.value.Numbers), upTo(r.RunToFailure.Value, math.MaxFloat64))
	chart := &Chart{Name: "Cost rate", Title: "Cost per " + f.per + " against the interval", ExtrapolatedFrom: extrapolatedFrom(r.Basis),
		X: Axis{Label: "Replacement interval", Format: f.age, Max: r.Grid[len(r.Grid)-1]}, Y: Axis{Label: "Cost rate", Format: f.costRate, Max: 1.7 * floor},
		Series: []Series{chosen.series(scheduleNames[r.Schedule], intervals)}}
	for s := policy.Block; s <= policy.Periodic; s++ {
		if s != r.Schedule {
			rates := numbers(scheduleNames[s], f.costRate, r.Grid, func(t float64) float64 { return r.Replacement.Cycle(s, t).Rate(r.Costs) })
			table.Columns = append(table.Columns, rates)
			chart.Series = append(chart.Series, Series{Name: scheduleNames[s], Colour: len(chart.Series), X: intervals, Y: rates})
		}
	}
	if rate := r.RunToFailure.Value; !math.IsNaN(rate) {
		level := numbers("Run to failure", f.costRate, r.Grid, func(float64) float64 { return rate })
		table.Columns = append(table.Columns, level)
		chart.Series = append(chart.Series, Series{Name: "Run to failure", Style: Dashed, Colour: Muted, X: intervals, Y: level})
	}
	if r.Best.Pays {
		chart.Marks = append(chart.Marks, Mark{"Best: " + f.age.Text(r.Best.Interval.Value), r.Best.Interval.Value, r.Best.Rate.Value})
	}
	if len(r.At) > 0 {
		chart.Marks = append(chart.Marks, Mark{"Yours: " + f.given().Text(r.At[0]), r.At[0], r.AtRates[r.Schedule][0].Value})
	}
	v.Charts, v.Tables = []*Chart{chart}, []*Table{table}
	if len(r.At) > 1 {
		asked := &Table{Title: "The intervals asked for", Columns: []*Column{column("Interval", f.given(), r.At)}}
		for s, rates := range r.AtRates {
			asked.Columns = append(asked.Columns, numbers(scheduleNames[s], f.costRate, rates, func(x policy.Range) float64 { return x.Value }))
		}
		v.Tables = append(v.Tables, asked)
	}
}

// ifPays returns a figure of an optimum, or NaN if the schedule does not pay.
func ifPays(value func(policy.Optimum) float64) func(policy.Optimum) float64 {
	return func(o policy.Optimum) float64 {
		if !o.Pays {
			return math.NaN()
		}
		return value(o)
	}
}

func bestInterval(o policy.Optimum) float64 { return o.Interval.Value }
func bestRate(o policy.Optimum) float64     { return o.Rate.Value }
func bestSaving(o policy.Optimum) float64   { return o.Saving.Value }

func optimaTable(r *study.ReplaceResult, f formats) *Table {
	t := &Table{Title: "Best of each schedule", Columns: []*Column{
		{Title: "Schedule", Texts: scheduleNames[:]},
		numbers("Best interval", f.age, r.Optima, ifPays(bestInterval)),
		numbers("Cost rate", f.costRate, r.Optima, ifPays(bestRate)),
		numbers("Saving", share, r.Optima, ifPays(bestSaving)),
	}}
	if r.Ranged() {
		chances := numbers("Chance that it pays", share, r.Optima, func(o policy.Optimum) float64 { return o.ChancePays })
		chances.Simulated = true
		t.Columns = append(t.Columns, chances)
	}
	return t
}

func (v *View) addRatios(r *study.ReplaceResult, f formats) {
	if !slices.ContainsFunc(r.ByRatio, func(o policy.Optimum) bool { return o.Pays }) {
		return
	}
	const label = "Failure cost ÷ planned cost"
	ratios, intervals := column(label, plain, study.CostRatios), numbers("Best interval", f.age, r.ByRatio, ifPays(bestInterval))
	v.Tables = append(v.Tables, &Table{Title: "Best by cost ratio",
		Columns: []*Column{ratios, intervals, numbers("Saving", share, r.ByRatio, ifPays(bestSaving))}})
	chart := &Chart{Name: "Cost ratio", Title: "The best interval against the cost ratio", X: Axis{Label: label, Scale: Log},
		Y: Axis{Label: "Best interval", Format: f.age}, Series: []Series{{Name: scheduleNames[r.Schedule], X: ratios, Y: intervals}}}
	if r.Best.Pays {
		chart.Marks = []Mark{{"Your costs", r.Costs.Failure / r.Costs.Planned, r.Best.Interval.Value}}
	}
	v.Charts = append(v.Charts, chart)
}
