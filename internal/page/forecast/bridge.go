package forecast

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/view"
	"relkit/policy"
)

func (r *Result) findBridge(ctx context.Context, _ *engine.Engine) (err error) {
	c := r.claims
	if c == nil || !r.hasReserve() || c.cause.Count() == 0 {
		return nil
	}
	o := c.options
	key := engine.Key(engine.Key(r.Model, engine.Key(o.Warranty, o.Inflation)), engine.Key(o.FirstFailuresOnly, o.OwnCosts))
	r.bridge, err = engine.Remember(ctx, r.Memo, key, func() ([]policy.BridgeStep, error) {
		return policy.NewBridge(ctx, c.cause, c.parts.Lives, o, c.Cost.Outstanding.Mean)
	})
	if err != nil || len(r.bridge) < 2 { // The forecast stands without it.
		r.bridge = nil
	}
	return ctx.Err()
}

// corrections holds the name of each in the JSON, and for people.
var corrections = [...]struct{ key, label string }{
	policy.Uncorrected:   {"naive", "Naive"},
	policy.LateStart:     {"late-start", "Late start"},
	policy.PartPeriod:    {"part-period", "Part period"},
	policy.LateReports:   {"late-reports", "Late reports"},
	policy.WaitForSale:   {"wait", "Wait for sale"},
	policy.EndOfWarranty: {"warranty-end", "End of cover"},
	policy.DistanceLimit: {"distance-limit", "Distance limit"},
	policy.BuildMonths:   {"lots", "Lots differ"},
	policy.Seasons:       {"season", "Season"},
	policy.Inflation:     {"inflation", "Inflation"},
	policy.LifeModel:     {"life-model", "Life model"},
}

func (r *Result) labelOf(step policy.BridgeStep) string {
	if step.Correction == policy.LifeModel && r.byPart() {
		return "Part by part"
	}
	return corrections[step.Correction].label
}

func (r *Result) addBridge(v *view.View) {
	if r.bridge == nil {
		return
	}
	names := view.Texts("Correction", r.bridge, r.labelOf)
	costs := r.claimCost.Column("Expected liability", numeric.Map(r.bridge, func(s policy.BridgeStep) float64 { return s.Cost }), nil)
	n := len(r.bridge)
	changes, shares := r.Formats.Money.Column("Change", make([]float64, n)), view.Share.Column("Change in share", make([]float64, n))
	changes.Numbers[0], shares.Numbers[0] = math.NaN(), math.NaN()
	for i := 1; i < n; i++ {
		changes.Numbers[i], shares.Numbers[i] = costs.Numbers[i]-costs.Numbers[i-1], r.bridge[i].Cost/r.bridge[i-1].Cost-1
	}
	changes.WithFormulas(func(row int) *view.Formula { return view.NewFormula("%s-%s", costs.At(row), costs.At(row-1)) })
	v.Tables = append(v.Tables, &view.Table{Title: "From the naive figure to the final one",
		Columns: []*view.Column{names, costs, changes, shares}})
	steps := slices.Clone(names.Texts)
	for i := 1; i < n; i++ {
		steps[i] += strings.Replace(fmt.Sprintf(" %+.0f%%", 100*shares.Numbers[i]), "-", "−", 1)
	}
	v.Charts = append(v.Charts, &view.Chart{Name: "Corrections", Title: "The expected liability, a correction at a time",
		X:      view.Axis{Label: "After the correction", Categories: steps},
		Y:      view.Axis{Label: "Expected liability", Format: r.Formats.Money, Max: 1.1 * view.LargestFinite(costs.Numbers)},
		Series: []view.Series{{Name: "Expected liability", Style: view.Bars, X: positionsFrom(0, n), Y: costs}}})
	v.Method = append(v.Method, fmt.Sprintf("The naive figure fits one Weibull to the lists as they stand, with ages from the dates in the sales list. "+
		"Each further step adds one correction, so its size depends on those before it. All %d steps estimate the same liability.", n))
}
