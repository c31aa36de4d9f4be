package policy_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
	"relkit/policy"
)

// fewestBackorders tries every allocation.
func fewestBackorders(reorders []*policy.Reorder, parts []policy.StockedPart, budget float64) float64 {
	if len(parts) == 0 {
		return 0
	}
	fewest := math.Inf(1)
	for s := 0.0; s*parts[0].Cost <= budget && s < 16; s++ {
		fewest = min(fewest, reorders[0].Holding(s).Backorders+fewestBackorders(reorders[1:], parts[1:], budget-s*parts[0].Cost))
	}
	return fewest
}

func TestABudgetBuysTheFewestBackorders(t *testing.T) {
	source, improved := newSource(), 0
	for range 25 {
		var reorders []*policy.Reorder
		var parts []policy.StockedPart
		for range 4 {
			r := reorderOf(t, dist.Weibull{Shape: 0.7 + 2*source.Float64(), Scale: 1000},
				policy.ReorderOptions{Positions: 1 + source.IntN(12), LeadTime: 20 + 200*source.Float64()})
			ladder, err := r.Ladder(t.Context())
			check.NoError(t, err)
			reorders, parts = append(reorders, r), append(parts,
				policy.StockedPart{Ladder: ladder, Cost: math.Round(20 * math.Exp(2*source.Float64()))})
		}
		plan, err := policy.NewStockPlan(parts)
		check.NoError(t, err)
		budget := math.Round(700 * source.Float64())
		best, err := plan.Within(t.Context(), budget)
		check.NoError(t, err)
		check.Absolute(t, "backorders", best.Backorders, fewestBackorders(reorders, parts, budget), 1e-8)
		if best.Cost > budget || best.Slack > 0 {
			t.Errorf("a budget of %g gives %+v", budget, best)
		}
		curve := plan.Curve()
		check.Absolute(t, "a point of the curve", curve[4].Backorders, fewestBackorders(reorders, parts, curve[4].Cost), 1e-8)
		for i := 1; i < len(curve) && curve[i-1].Cost <= budget; i++ {
			if curve[i].Cost > budget && best.Backorders < curve[i-1].Backorders-1e-6 {
				improved++
			}
		}
	}
	if improved < 10 {
		t.Errorf("only %d budgets need the search", improved)
	}
}

func TestTotalsAreAddedWithinEachDraw(t *testing.T) {
	rising, falling := policy.Drawn{Value: 50}, policy.Drawn{Value: 50}
	for i := range 101 {
		rising.Draws, falling.Draws = append(rising.Draws, float64(i)), append(falling.Draws, float64(100-i))
	}
	if got := policy.Total([]policy.Drawn{rising, falling, {Value: 7}}, 0.95); got != (policy.Range{Value: 107, Lower: 107, Upper: 107}) {
		t.Errorf("draws that cancel add up to %v", got)
	}
	twice := policy.Total([]policy.Drawn{rising.Times(2)}, 0.95)
	if got := policy.Total([]policy.Drawn{rising.InStep(), falling.InStep()}, 0.95); got != twice {
		t.Errorf("the same draws in step add up to %v", got)
	}
}

func TestATotalSpansTheRecommendedFamiliesAlone(t *testing.T) {
	leaning := policy.Drawn{Value: 10, Draws: slices.Repeat([]float64{8}, 50), Alone: slices.Repeat([]float64{11}, 50)}
	if got := policy.Total([]policy.Drawn{leaning, leaning.Times(2)}, 0.95); got != (policy.Range{Value: 30, Lower: 24, Upper: 33}) {
		t.Errorf("the total is %v", got)
	}
}

func TestTheReserveOfSeveralParts(t *testing.T) {
	priced := func(model policy.Model, cost float64, stream int) policy.PricedOutcomes {
		outcomes, err := policy.NewOutcomes(t.Context(), model, policy.WarrantyTerms{},
			policy.OutcomeOptions{Period: 400, Units: 100, Seed: 1, Stream: stream})
		check.NoError(t, err)
		return policy.PricedOutcomes{Outcomes: outcomes, Cost: cost}
	}
	// 40 claims at 10 and 4 at 100, both Poisson.
	parts := []policy.PricedOutcomes{priced(policy.Model{Life: dist.Exponential{Mean: 1000}}, 10, 1),
		priced(policy.Model{Life: dist.Exponential{Mean: 10_000}}, 100, 2)}
	reserve, suffices := policy.TotalReserve(parts, 0.95), 0.0
	for dear := 0.0; 100*dear <= reserve; dear++ {
		suffices += distuv.Poisson{Lambda: 4}.Prob(dear) * distuv.Poisson{Lambda: 40}.CDF((reserve-100*dear)/10)
	}
	check.Absolute(t, "chance that it suffices", suffices, 0.951, 0.005)

	model := fittedModel(t, dist.WeibullFamily, 40, 500)
	alone, err := policy.NewReserves(t.Context(), model, policy.WarrantyTerms{}, policy.ReserveOptions{Periods: []float64{400}, Units: 100})
	check.NoError(t, err)
	check.Absolute(t, "the reserve of one part", policy.TotalReserve([]policy.PricedOutcomes{priced(model, 1, 1)}, 0.95),
		alone[0].Predictive, 1)
}
