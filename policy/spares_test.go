package policy_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
	"relkit/policy"
)

func demandOf(t *testing.T, model policy.Model, options policy.DemandOptions) (*policy.Demand, policy.Stock) {
	t.Helper()
	demands, err := policy.NewDemand(t.Context(), model, options)
	check.NoError(t, err)
	stock, err := demands[0].Stock(0.95)
	check.NoError(t, err)
	return demands[0], stock
}

// The values come from the gamma series, convolved in multiple precision.
func TestDemandMatchesReferenceValues(t *testing.T) {
	for _, c := range []struct {
		fleet                          int
		stock, service, mean, variance float64
	}{{1, 6, 0.965819298206, 3.75000002813, 2.06249954986}, {25, 106, 0.96027083593, 93.7500007033, 51.5624887465}} {
		d, stock := demandOf(t, policy.Model{Life: dist.Gamma{Shape: 2, Scale: 50}},
			policy.DemandOptions{Fleet: []policy.Cohort{{Positions: c.fleet}}, Horizons: []float64{400}})
		check.Absolute(t, "stock", stock.Spares, c.stock, 0)
		check.Relative(t, "service", stock.Service, c.service, 1e-9)
		check.Relative(t, "mean", d.Mean.Value, c.mean, 1e-9)
		check.Relative(t, "variance", d.Variance, c.variance, 1e-8)
	}
}

func TestExponentialDemandIsPoissonAtAnySize(t *testing.T) {
	for _, fleet := range []int{1, 7, 1000, 1_000_000} {
		for _, horizon := range []float64{1e-5, 0.3, 40} {
			d, stock := demandOf(t, policy.Model{Life: dist.Exponential{Mean: 1}},
				policy.DemandOptions{Fleet: []policy.Cohort{{Positions: fleet}}, Horizons: []float64{horizon}})
			rule, err := d.PoissonStock(0.95)
			check.NoError(t, err)
			check.Absolute(t, "stock", stock.Spares, rule.Spares, 0)
			if want := (distuv.Poisson{Lambda: float64(fleet) * horizon}); want.Lambda < 1e5 {
				check.Absolute(t, "service", stock.Service, want.CDF(stock.Spares), 1e-8)
				shortage := want.Lambda*(1-want.CDF(stock.Spares-1)) - stock.Spares*(1-want.CDF(stock.Spares))
				check.Absolute(t, "shortage", stock.Shortage, shortage, 1e-6)
			}
		}
	}
}

// usedBy follows one position, whose first item has the given life left.
func usedBy(l dist.Life, first, horizon, block float64, source *rand.Rand) (used float64) {
	for planned := block; ; used++ {
		clock := first
		if block > 0 && planned < first {
			clock, planned = planned, planned+block
		}
		if clock > horizon {
			return used
		}
		first = clock + dist.Random(l, source)
	}
}

func TestDemandAgreesWithSimulation(t *testing.T) {
	var aged []policy.Cohort
	for i := range 40 {
		aged = append(aged, policy.Cohort{Age: 30 * float64(i), Positions: 1 + i%2})
	}
	model := fittedModel(t, dist.WeibullFamily, 40, 300)
	for name, options := range map[string]policy.DemandOptions{
		"new":           {Fleet: []policy.Cohort{{Positions: 60}}},
		"steady":        {Fleet: []policy.Cohort{{Positions: 20}}, Steady: true},
		"current":       {Fleet: aged},
		"current block": {Fleet: aged, BlockInterval: 600},
	} {
		options.Horizons = []float64{1500}
		fleet := func(lives ...dist.Life) []float64 {
			return simulated(4000, func(source *rand.Rand) (used float64) {
				truth := lives[source.IntN(len(lives))]
				for _, c := range options.Fleet {
					for range c.Positions {
						first := truth.InverseHazard(truth.CumulativeHazard(c.Age)+source.ExpFloat64()) - c.Age
						if options.Steady {
							for first -= 12000; first < 0; {
								first += dist.Random(truth, source)
							}
						}
						used += usedBy(truth, first, 1500, options.BlockInterval, source)
					}
				}
				return used
			})
		}
		d, stock := demandOf(t, model, options)
		checkMean(t, name+" mean", d.Mean.Value, fleet(model.Life))
		outcomes := fleet(model.Draws...)
		checkShare(t, name+" service", stock.Service, stock.Spares, outcomes)
		for i := range outcomes {
			outcomes[i] = math.Max(outcomes[i]-stock.Spares, 0)
		}
		checkMean(t, name+" shortage", stock.Shortage, outcomes)
	}
}
