package policy_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
	"relkit/policy"
)

// A position uses at most n spares if n + 1 lives outlast the horizon, and a sum of gamma lives is gamma.
func TestFarDemandMatchesTheGammaSum(t *testing.T) {
	l := dist.Gamma{Shape: 3, Scale: 10}
	for _, horizon := range []float64{2e4, 4e4, 1e6, 1e8} {
		demands, err := policy.NewDemand(t.Context(), policy.Model{Life: l, Draws: []dist.Life{l}},
			policy.DemandOptions{Fleet: []policy.Cohort{{Positions: 1}}, Horizons: []float64{horizon}})
		check.NoError(t, err)
		check.Relative(t, "mean", demands[0].Mean.Value, horizon/30-1.0/3, 1e-6)
		for _, service := range []float64{0.5, 0.95, 0.999} {
			for name, stockOf := range map[string]func(float64) (policy.Stock, error){"fitted": demands[0].FittedStock, "drawn": demands[0].Stock} {
				stock, err := stockOf(service)
				check.NoError(t, err)
				// Wilson and Hilferty's cube root is all but exact at such shapes.
				shape := 3 * (stock.Spares + 1)
				exact := distuv.UnitNormal.Survival((math.Cbrt(horizon/10/shape) - 1 + 1/(9*shape)) * 3 * math.Sqrt(shape))
				check.Absolute(t, fmt.Sprint(name, " service at ", horizon), stock.Service, exact, 1e-4)
			}
		}
	}
}

func TestHorizonsBeyondReachAreRefused(t *testing.T) {
	demand := func(l dist.Life, horizon float64) error {
		_, err := policy.NewDemand(t.Context(), policy.Model{Life: l},
			policy.DemandOptions{Fleet: []policy.Cohort{{Positions: 50}}, Horizons: []float64{horizon}})
		return err
	}
	check.Error(t, demand(wearing, 1e13), "million lives", "unit of the ages")
	check.Error(t, demand(dist.Loglogistic{Shape: 1.5, Scale: 1}, 5e6), "too many lives", "shorten it")
}

// Over so long a period the rebate is the whole price, and its worth is E[e^(−δX)] = (1 + δθ)^(−k).
func TestALongDiscountedPeriodIsEvaluatedUnderEachDraw(t *testing.T) {
	l, terms := dist.Gamma{Shape: 3, Scale: 1000}, policy.WarrantyTerms{Policy: policy.ProRata, Discount: 5e-6}
	model := policy.Model{Life: l, Draws: []dist.Life{dist.Gamma{Shape: 3, Scale: 500}, dist.Gamma{Shape: 3, Scale: 500},
		dist.Gamma{Shape: 3, Scale: 2000}, dist.Gamma{Shape: 3, Scale: 2000}}}
	payout := warrantyOf(t, model, terms, 1e10).At(1e10).Payout
	check.Relative(t, "payout", payout.Value, math.Pow(1+5e-6*1000, -3), 1e-6)
	check.Relative(t, "lower limit", payout.Lower, math.Pow(1+5e-6*2000, -3), 1e-4)
	check.Relative(t, "upper limit", payout.Upper, math.Pow(1+5e-6*500, -3), 1e-4)
}
