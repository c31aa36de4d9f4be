package view

import (
	"fmt"

	"relkit/analysis/life"
	"relkit/internal/base/numeric"
	"relkit/internal/study"
	"relkit/policy"
)

func (v *View) addResiduals(r *study.ForecastResult) {
	residuals := r.Residuals
	lots := texts("Lot", r.Chart.Lots, func(lot life.Lot) string { return lot.Name })
	periods := &Column{Title: "Period"}
	if _, periods.Texts = pastPeriods(r, 1); len(periods.Texts) == 0 {
		return
	}
	heat := &Heat{Label: "Residual", Values: residuals.Cells}
	heat.FlaggedRows = v.addTallies("Returns by lot", "lot", lots, residuals.Lots)
	heat.FlaggedColumns = v.addTallies("Past periods", "period", periods, residuals.Periods)
	v.Charts = append(v.Charts, &Chart{Name: "Residuals", Title: "Actual against fitted returns, in standard deviations", Heat: heat,
		X: Axis{Label: "Period of return", Categories: periods.Texts}, Y: Axis{Label: "Lot", Categories: lots.Texts}})
	if len(heat.FlaggedRows)+len(heat.FlaggedColumns) == 0 {
		v.Details = append(v.Details, Figure{Label: "Unusual lots or periods", Value: "None"})
	}
}

// warnRepeats warns if reading every return as a first failure could move the total
// by 5% or by a standard error. Half of one, which costs a 95% range three points,
// gets a note.
func (v *View) warnRepeats(r *study.ForecastResult) {
	total := r.Returns(r.Total)
	excess, standardError := total.Value-r.TotalIfRepeats, (total.Upper-total.Lower)/2/numeric.CriticalValue(r.Uncertainty.Confidence)
	var remarks *[]string
	switch {
	case excess < 1:
		return
	case excess > 0.05*total.Value || excess > standardError:
		remarks = &v.Warnings
	case excess > standardError/2:
		remarks = &v.Notes
	default:
		return
	}
	*remarks = append(*remarks, fmt.Sprintf("The fit reads every return as a first failure. If the returns include replacements failing again, "+
		"the total is nearer %s, or %s lower: turn on the option for repeats in the chart.", expected(r.TotalIfRepeats), share.Text(roughly(excess/total.Value))))
	v.Actions = append(v.Actions, Action{"The returns include repeats", func(s study.Study) study.Study {
		s.Settings.Forecast.RepeatsInChart = true
		return s
	}})
}

// addTallies tabulates lots or periods, warns of those flagged, and returns their indices.
func (v *View) addTallies(title, noun string, names *Column, tallies []policy.Tally) (flagged []int) {
	type tally = policy.Tally
	v.Tables = append(v.Tables, &Table{Title: title, Long: true, Columns: []*Column{names,
		numbers("Actual", whole, tallies, func(t tally) float64 { return t.Actual }),
		numbers("Fitted", plain, tallies, func(t tally) float64 { return t.Expected }),
		texts("Flag", tallies, func(t tally) string {
			if t.Flagged {
				return "Unusually many"
			}
			return ""
		})}})
	const mostNamed = 4
	var named []string
	for i, t := range tallies {
		if !t.Flagged {
			continue
		}
		if flagged = append(flagged, i); len(named) < mostNamed {
			named = append(named, fmt.Sprintf("%s (%s against %s fitted)", names.Texts[i], whole.Text(t.Actual), expected(t.Expected)))
		}
	}
	if more := len(flagged) - len(named); more > 0 {
		named = append(named, whole.Text(float64(more))+" more")
	}
	if len(flagged) > 0 {
		v.Warnings = append(v.Warnings, fmt.Sprintf("Unusually many returns in %s: %s. The forecast takes all %ss to be alike.", plural(len(flagged), noun), listOf(named), noun))
	}
	return flagged
}
