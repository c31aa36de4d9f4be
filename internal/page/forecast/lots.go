package forecast

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"relkit/analysis/claims"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/engine"
	"relkit/internal/view"
	"relkit/policy"
)

// lotGroup is some lots that fail alike, in one part or in all.
type lotGroup struct {
	claims.LotGroup
	// part is empty for all claims.
	part, name    string
	units, claims float64
	ratio         policy.Range
	// excess is in multiples of the claimCost.
	excess float64
}

// lotSet is the parts that share their lots' levels.
type lotSet struct {
	*claims.Lots
	part        string
	claims      []claims.Claim
	costPerUnit float64
}

func (c *claimsProspect) lotSets() (sets []lotSet) {
	for i, p := range c.parts.Lives {
		k := slices.IndexFunc(sets, func(s lotSet) bool { return s.Lots == p.Cause.Lots })
		switch {
		case p.Cause.Lots == nil:
			continue
		case k < 0:
			k, sets = len(sets), append(sets, lotSet{Lots: p.Cause.Lots, part: p.Cause.Name})
		default:
			sets[k].part = "The other parts"
		}
		sets[k].claims, sets[k].costPerUnit = append(sets[k].claims, p.Cause.Claims...), sets[k].costPerUnit+c.Parts[i].CostPerUnit
	}
	if len(sets) == 1 && len(sets[0].claims) == len(c.cause.Claims) {
		sets[0].part = ""
	}
	slices.SortStableFunc(sets, func(a, b lotSet) int { return len(b.claims) - len(a.claims) })
	return sets
}

// lotGroups is empty unless a split was found.
func (r *Result) lotGroups() (groups []lotGroup) {
	if r.claims == nil {
		return nil
	}
	record, z := r.claims.record(), numeric.CriticalValue(r.Uncertainty.Confidence)
	for _, set := range r.claims.lotSets() {
		byLot := make([]float64, len(record.Lots))
		for _, c := range set.claims {
			byLot[record.LotOf(c)] += float64(c.Count)
		}
		for i := 0; i < len(set.Groups) && len(set.Groups) > 1; i++ {
			g := set.Groups[i]
			ratio := view.Only(1)
			if !g.Baseline {
				ratio = policy.Range{Value: g.Ratio, Lower: g.Ratio * math.Exp(-z*g.Spread), Upper: g.Ratio * math.Exp(z*g.Spread)}
			}
			groups = append(groups, lotGroup{g, set.part, engine.NameLots(record, g.Lots),
				numeric.Sum(g.Lots, func(lot int) float64 { return record.Lots[lot].Units }),
				numeric.Sum(g.Lots, func(lot int) float64 { return byLot[lot] }), ratio, policy.ExcessCost(record, set.Lots, g, set.costPerUnit)})
		}
	}
	return groups
}

func (r *Result) addLots(v *view.View) {
	if r.claims == nil {
		return
	}
	sets, groups := r.claims.lotSets(), r.lotGroups()
	if len(sets) == 0 {
		return
	}
	r.addLevelsChart(v, sets)
	rule := "Each lot has its own level, which is drawn towards those of its neighbours. The groups only explain the levels."
	if sets[0].Rule == claims.LotsSteps {
		rule = "Each group has one level. That leaves out the scatter between its lots, so the ranges may be too narrow."
	}
	v.Method = append(v.Method, "Lots are compared at equal ages, with no life model. "+rule+" Future sales have the level of the latest lots that lasted. "+
		"A change in the newest lots cannot show yet.")
	if len(groups) == 0 {
		return
	}
	ratios := view.Band("Times the usual rate", expected, r.Uncertainty.Confidence, groups, func(g lotGroup) policy.Range { return g.ratio })
	ratios.Lower.Simulated, ratios.Upper.Simulated = false, false
	columns := ratios.Columns(view.Texts("Lots", groups, lotGroup.title),
		view.Numbers("Units", view.Count, groups, func(g lotGroup) float64 { return g.units }),
		view.Numbers("Claims", view.Count, groups, func(g lotGroup) float64 { return g.claims }))
	if r.hasReserve() {
		columns = append(columns, r.claimCost.Column("Excess cost", numeric.Map(groups, func(g lotGroup) float64 { return g.excess }), nil))
	}
	v.Tables = append(v.Tables, &view.Table{Title: "Lots that differ", Columns: columns})
	r.warnOfLots(v, groups)
}

func (g lotGroup) title() string {
	if g.part == "" {
		return g.name
	}
	return g.part + ": " + g.name
}

// warnOfLots names the groups that matter most.
func (r *Result) warnOfLots(v *view.View, groups []lotGroup) {
	groups = slices.DeleteFunc(slices.Clone(groups), func(g lotGroup) bool { return g.Baseline })
	slices.SortStableFunc(groups, func(a, b lotGroup) int { return cmp.Compare(math.Abs(b.excess), math.Abs(a.excess)) })
	const mostNamed = 3
	named := numeric.Map(groups[:min(len(groups), mostNamed)], func(g lotGroup) string {
		words := "those of " + g.name + " fail at " + prose.Number(g.Ratio, 2) + " times the usual rate"
		if g.part != "" {
			words += " (" + g.part + ")"
		}
		switch sum := r.Formats.Money.Text(numeric.Significant(math.Abs(r.claimCost.Times(g.excess).Value), 3)); {
		case g.excess > 0:
			words += ", which costs " + sum + " more over their warranty"
		case g.excess < 0:
			words += ", which saves " + sum + " over their warranty"
		}
		return words
	})
	if len(groups) > mostNamed {
		named = append(named, "the table has "+prose.Whole(len(groups)-mostNamed)+" more")
	}
	v.Warnf("The lots differ: %s. The forecast allows for that.", strings.Join(named, "; "))
}

func (r *Result) addLevelsChart(v *view.View, sets []lotSet) {
	lots := r.claims.record().Lots
	chart := &view.Chart{Name: "Lots", Title: "The rate of claims by lot, against that of the current lots",
		X: view.Axis{Label: "Lot", Categories: numeric.Map(lots, func(lot claims.Lot) string { return lot.Name })}, Y: view.Axis{Label: "Level"}}
	const mostShown = 5
	for i, set := range sets[:min(len(sets), mostShown)] {
		series := view.Series{Name: cmp.Or(set.part, "Level"), Colour: i, X: positionsFrom(0, len(lots)),
			Y: view.Plain.Column("Level", set.Levels)}
		if len(sets) == 1 {
			series.Style = view.Bars
		}
		chart.Series, chart.Y.Max = append(chart.Series, series), max(chart.Y.Max, 1.1*slices.Max(set.Levels))
	}
	v.Charts = append(v.Charts, chart)
}
