package policy

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/claims"
	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/check"
)

// oneSale is 1,000 units that were sold 100 days ago, with claims of the given costs, and a mean life of 10,000 days.
func oneSale(t *testing.T, terms claims.Terms, costs ...float64) []ClaimsPart {
	l := &claims.Ledger{Calendar: life.Calendar{Unit: life.Day, Origin: time.Date(2025, 1, 1, 0, 0, 0, 0, time.UTC)}, Unit: life.Day,
		AsOf:  100,
		Sales: []claims.Sale{{Units: 1000}}}
	for _, cost := range costs {
		l.Claims = append(l.Claims, claims.Claim{Repaired: 100, Reported: 100, Count: 1, Cost: cost, Part: -1, Unit: -1})
	}
	record, err := claims.NewRecord(t.Context(), l, terms)
	check.NoError(t, err)
	return []ClaimsPart{{record.All, Model{Life: dist.Weibull{Shape: 1, Scale: 10_000}}}}
}

func TestClaimsAtAConstantRate(t *testing.T) {
	const perDay, left = 0.1, 730.5 - 100.5
	options := ClaimsOptions{Periods: 2, PeriodLength: 30, Warranty: 730.5, Future: []float64{0, 500}, OwnCosts: true, Inflation: 0.2}
	f, err := NewClaimsForecast(t.Context(), oneSale(t, claims.Terms{Delay: 10}, 100, 300), options)
	check.NoError(t, err)
	growth := math.Log(1.2) / 365
	check.Relative(t, "first period", f.Claims.Periods[0].Mean, 30*perDay, 2e-3)
	check.Relative(t, "second, with future sales", f.Claims.Periods[1].Mean, 1.5*30*perDay, 2e-3)
	check.Relative(t, "unreported", f.Unreported.Claims.Mean, 10*perDay, 0.01)
	check.Relative(t, "outstanding", f.Claims.Outstanding.Mean, (left+10)*perDay, 1e-3)
	check.Relative(t, "its cost", f.Cost.Outstanding.Mean, 200*perDay*(10+math.Expm1(growth*left)/growth), 1e-3)
	check.Relative(t, "a new unit", f.CostPerUnit(), 200*perDay/1000*math.Expm1(growth*730.5)/growth, 1e-3)
}

func TestReserveOfVaryingCostsMatchesASimulation(t *testing.T) {
	const runs = 40_000
	costs := []float64{20, 50, 50, 80, 120, 200, 350, 1500}
	for _, warranty := range []float64{130.5, 730.5} {
		f, err := NewClaimsForecast(t.Context(), oneSale(t, claims.Terms{}, costs...),
			ClaimsOptions{Periods: 1, PeriodLength: 1, Warranty: warranty, OwnCosts: true})
		check.NoError(t, err)
		source, totals := rand.New(rand.NewPCG(1, 2)), make([]float64, runs)
		for i := range totals {
			for range int(distuv.Poisson{Lambda: 0.1 * (warranty - 100.5), Src: source}.Rand()) {
				totals[i] += costs[source.IntN(len(costs))]
			}
		}
		slices.Sort(totals)
		within, _ := slices.BinarySearch(totals, f.Cost.Reserve)
		check.Absolute(t, "share within the reserve", float64(within)/runs, 0.95, 0.012)
	}
}
