package forecast

import (
	"context"
	"fmt"

	"relkit/analysis/claims"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/engine"
	"relkit/internal/view"
	"relkit/policy"
)

func (r *Result) findResiduals(ctx context.Context, _ *engine.Engine) (err error) {
	if r.shipments == nil {
		return nil
	}
	r.residuals, err = engine.Remember(ctx, r.Memo, r.asRead.Model, func() (*policy.Residuals, error) {
		if r.claims != nil {
			return policy.NewClaimsResiduals(ctx, r.claims.cause, r.Life)
		}
		return policy.NewResiduals(r.Population.Shipments, r.asRead.Life)
	})
	return err
}

func (r *Result) lotNames() []string {
	if r.claims != nil {
		return numeric.Map(r.claims.record().Lots, func(lot claims.Lot) string { return lot.Name })
	}
	return numeric.Map(r.shipments.Lots, func(lot life.Lot) string { return lot.Name })
}

func (r *Result) addResiduals(v *view.View) {
	residuals := r.residuals
	lots := &view.Column{Title: "Lot", Texts: r.lotNames()}
	_, names := r.pastPeriods(1)
	if len(names) == 0 {
		return
	}
	periods := &view.Column{Title: "Period", Texts: names}
	heat := &view.Heat{Label: "Residual", Values: residuals.Cells}
	heat.FlaggedRows = addTallies(v, prose.Capital(r.noun())+"s by lot", lots, residuals.Lots)
	heat.FlaggedColumns = addTallies(v, "Past periods", periods, residuals.Periods)
	lotsDiffer := r.claims != nil && len(r.claims.lotSets()) > 0
	if !lotsDiffer {
		r.warnOfFlagged(v, "lot", lots, residuals.Lots, heat.FlaggedRows)
	}
	r.warnOfFlagged(v, "period", periods, residuals.Periods, heat.FlaggedColumns)
	v.Charts = append(v.Charts, &view.Chart{Name: "Residuals", Title: "Actual against fitted " + r.noun() + "s, in standard deviations",
		Heat: heat,
		X:    view.Axis{Label: "Period of return", Categories: periods.Texts}, Y: view.Axis{Label: "Lot", Categories: lots.Texts}})
	if len(heat.FlaggedRows)+len(heat.FlaggedColumns) == 0 && !lotsDiffer {
		v.Details = append(v.Details, view.Finding("Unusual lots or periods", "None"))
	}
}

// addTallies tabulates lots or periods, and returns the indices of those flagged.
func addTallies(v *view.View, title string, names *view.Column, tallies []policy.Tally) (flagged []int) {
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
	for i, t := range tallies {
		if t.Flagged {
			flagged = append(flagged, i)
		}
	}
	return flagged
}

func (r *Result) warnOfFlagged(v *view.View, noun string, names *view.Column, tallies []policy.Tally, flagged []int) {
	const mostNamed = 4
	named := numeric.Map(flagged[:min(len(flagged), mostNamed)], func(i int) string {
		return fmt.Sprintf("%s (%s against %s fitted)", names.Texts[i], view.Count.Text(tallies[i].Actual), expected.Text(tallies[i].Expected))
	})
	if more := len(flagged) - len(named); more > 0 {
		named = append(named, prose.Whole(more)+" more")
	}
	if len(flagged) > 0 {
		v.Warnf("Unusually many %ss in %s: %s. The forecast takes all %ss to be alike.", r.noun(), prose.Plural(len(flagged), noun), prose.List(named), noun)
	}
}
