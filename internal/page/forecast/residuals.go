package forecast

import (
	"fmt"

	"relkit/analysis/life"
	"relkit/internal/base/prose"
	"relkit/internal/view"
	"relkit/policy"
)

func (r *Result) addResiduals(v *view.View) {
	residuals := r.residuals
	lots := view.Texts("Lot", r.shipments.Lots, func(lot life.Lot) string { return lot.Name })
	_, names := r.pastPeriods(1)
	if len(names) == 0 {
		return
	}
	periods := &view.Column{Title: "Period", Texts: names}
	heat := &view.Heat{Label: "Residual", Values: residuals.Cells}
	heat.FlaggedRows = addTallies(v, "Returns by lot", "lot", lots, residuals.Lots)
	heat.FlaggedColumns = addTallies(v, "Past periods", "period", periods, residuals.Periods)
	v.Charts = append(v.Charts, &view.Chart{Name: "Residuals", Title: "Actual against fitted returns, in standard deviations", Heat: heat,
		X: view.Axis{Label: "Period of return", Categories: periods.Texts}, Y: view.Axis{Label: "Lot", Categories: lots.Texts}})
	if len(heat.FlaggedRows)+len(heat.FlaggedColumns) == 0 {
		v.Details = append(v.Details, view.Finding("Unusual lots or periods", "None"))
	}
}

// addTallies tabulates lots or periods, warns of those flagged, and returns their indices.
func addTallies(v *view.View, title, noun string, names *view.Column, tallies []policy.Tally) (flagged []int) {
	type tally = policy.Tally
	v.Tables = append(v.Tables, &view.Table{Title: title, Long: true, Columns: []*view.Column{names,
		view.Numbers("Actual", view.Count, tallies, func(t tally) float64 { return t.Actual }),
		view.Numbers("Fitted", view.Plain, tallies, func(t tally) float64 { return t.Expected }),
		view.Texts("Flag", tallies, func(t tally) string {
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
		flagged = append(flagged, i)
		if len(named) < mostNamed {
			named = append(named, fmt.Sprintf("%s (%s against %s fitted)", names.Texts[i], view.Count.Text(t.Actual), expected.Text(t.Expected)))
		}
	}
	if more := len(flagged) - len(named); more > 0 {
		named = append(named, prose.Whole(more)+" more")
	}
	if len(flagged) > 0 {
		v.Warnf("Unusually many returns in %s: %s. The forecast takes all %ss to be alike.", prose.Plural(len(flagged), noun), prose.List(named), noun)
	}
	return flagged
}
