package policy_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
	"relkit/policy"
)

func reorderOf(t testing.TB, l dist.Life, options policy.ReorderOptions) *policy.Reorder {
	r, err := policy.NewReorder(t.Context(), policy.Model{Life: l}, options)
	check.NoError(t, err)
	return r
}

func TestAConstantRateFollowsPalm(t *testing.T) {
	r, orders := reorderOf(t, dist.Exponential{Mean: 2000}, policy.ReorderOptions{Positions: 40, LeadTime: 150}), distuv.Poisson{Lambda: 3}
	for measure, want := range map[policy.ServiceMeasure]float64{policy.FillRate: 7, policy.NoStockout: 6} {
		stock, err := r.Stock(0.95, measure)
		check.NoError(t, err)
		rule, _ := r.PoissonStock(0.95, measure)
		check.Absolute(t, "stock", stock.Spares, want, 0)
		check.Absolute(t, "the rule's stock", rule.Spares, want, 0)
		check.Absolute(t, "the rule's service", r.PoissonService(want, measure), stock.Service(measure), 1e-8)
		check.Absolute(t, "fill rate", stock.FillRate, orders.CDF(want-1), 1e-8)
		check.Absolute(t, "no stockout", stock.NoStockout, orders.CDF(want), 1e-8)
		check.Relative(t, "backorders", stock.Backorders, 3*orders.Survival(want-1)-want*orders.Survival(want), 1e-7)
	}
}

// waits follows a store through a long time. The kth demand gets the spare that the (k − stock)th ordered.
func waits(l dist.Life, o policy.ReorderOptions, stock int, source *rand.Rand) (all []float64) {
	const span = 3e6
	var demands []float64
	for range o.Positions {
		for at := -span / 10 * (1 + source.Float64()); at < span; {
			at += min(dist.Random(l, source), cmp.Or(o.AgeInterval, math.Inf(1)))
			if at > 0 && at < span {
				demands = append(demands, at)
			}
		}
	}
	slices.Sort(demands)
	for k := stock; k < len(demands); k++ {
		all = append(all, max(demands[k-stock]+o.LeadTime-demands[k], 0))
	}
	return all
}

func TestAStoreMeetsItsDemandsAsStated(t *testing.T) {
	for _, c := range []struct {
		life    dist.Life
		options policy.ReorderOptions
	}{
		{wearing, policy.ReorderOptions{Positions: 12, LeadTime: 400}},
		{wearing, policy.ReorderOptions{Positions: 1, LeadTime: 1200}},
		{dist.Weibull{Shape: 0.6, Scale: 500}, policy.ReorderOptions{Positions: 20, LeadTime: 90}},
		{wearing, policy.ReorderOptions{Positions: 9, LeadTime: 300, AgeInterval: 600}},
		{wearing, policy.ReorderOptions{Positions: 3, LeadTime: 1500, AgeInterval: 600}},
		{steppedLife(t), policy.ReorderOptions{Positions: 10, LeadTime: 333}},
	} {
		t.Run(fmt.Sprint(c.options), func(t *testing.T) {
			stock, err := reorderOf(t, c.life, c.options).Stock(0.7, policy.FillRate)
			check.NoError(t, err)
			source := newSource()
			var rates, means []float64
			for range 12 {
				all := waits(c.life, c.options, int(stock.Spares), source)
				n, total := float64(len(all)), numeric.Total(all)
				rates, means = append(rates, 1-float64(len(slices.DeleteFunc(all, func(w float64) bool { return w == 0 })))/n), append(means, total/n)
			}
			checkMean(t, "fill rate", stock.FillRate, rates)
			checkMean(t, "mean wait", stock.MeanWait, means)
		})
	}
}

func TestTheFillRateIsAveragedOverTheDraws(t *testing.T) {
	model := policy.Model{Life: dist.Exponential{Mean: 100}, Draws: []dist.Life{dist.Exponential{Mean: 50}, dist.Exponential{Mean: 200}}}
	r, err := policy.NewReorder(t.Context(), model, policy.ReorderOptions{Positions: 10, LeadTime: 40})
	check.NoError(t, err)
	stock, _ := r.Stock(0.95, policy.FillRate)
	mixed := func(s float64) float64 {
		return (distuv.Poisson{Lambda: 8}.CDF(s-1) + distuv.Poisson{Lambda: 2}.CDF(s-1)) / 2
	}
	check.Absolute(t, "fill rate", stock.FillRate, mixed(stock.Spares), 1e-6)
	if fitted, _ := r.FittedStock(0.95, policy.FillRate); mixed(stock.Spares-1) >= 0.95 || stock.FillRate < 0.95 || fitted.Spares != 9 {
		t.Errorf("the stock is %v, and without estimation error %v", stock, fitted)
	}
}

func TestALeadTimeNeedsAMeanLife(t *testing.T) {
	open, err := dist.NewSteps([]float64{100}, []float64{0.5}, 200)
	check.NoError(t, err)
	for want, l := range map[string]dist.Life{"mean life is infinite": dist.Loglogistic{Shape: 0.9, Scale: 100},
		"mean life is not known": open} {
		_, err := policy.NewReorder(t.Context(), policy.Model{Life: l}, policy.ReorderOptions{Positions: 5, LeadTime: 30})
		check.Error(t, err, want)
	}
	_, err = policy.NewReorder(t.Context(), policy.Model{Life: wearing}, policy.ReorderOptions{Positions: 5})
	check.Error(t, err, "lead time")
}

// With a constant rate λ, the kth replacement comes by kT unless it never would: N(T) is Poisson(λT), plus 1 if that is 0.
func TestAgeReplacementAtAConstantRate(t *testing.T) {
	demands, err := policy.NewDemand(t.Context(), policy.Model{Life: dist.Exponential{Mean: 100}},
		policy.DemandOptions{Fleet: []policy.Cohort{{Positions: 1}}, AgeInterval: 80, Horizons: []float64{79.9, 80, 150}})
	check.NoError(t, err)
	lasting := math.Exp(-0.8)
	for i, planned := range []float64{0, lasting, lasting * (1 + 0.7)} {
		d := demands[i]
		check.Absolute(t, "planned", d.PlannedByAge, planned, 2e-6)
		check.Absolute(t, "all", d.Mean.Value, d.Horizon/100+planned, 2e-6)
	}
}

func TestAgeReplacementAgreesWithASimulation(t *testing.T) {
	for _, c := range []struct {
		life                   dist.Life
		age, interval, horizon float64
	}{{wearing, 0, 500, 2000}, {wearing, 350, 500, 1650}, {wearing, 700, 500, 1000}, {dist.Weibull{Shape: 0.6, Scale: 900}, 0, 400, 1200},
		{wearing, 0, 100, 9950}} {
		options := policy.DemandOptions{Fleet: []policy.Cohort{{Age: c.age, Positions: 3}}, AgeInterval: c.interval,
			Horizons: []float64{c.horizon}}
		// The draw is solved on a coarser lattice.
		demands, err := policy.NewDemand(t.Context(), policy.Model{Life: c.life, Draws: []dist.Life{c.life}}, options)
		check.NoError(t, err)
		var planned []float64
		used := simulated(30_000, func(source *rand.Rand) (n float64) {
			planned = append(planned, 0)
			for range 3 {
				for at, age := 0.0, c.age; ; n, age = n+1, 0 {
					life := c.life.InverseHazard(c.life.CumulativeHazard(age) + source.ExpFloat64())
					at += max(min(life, c.interval)-age, 0)
					if at > c.horizon {
						break
					}
					if life > c.interval {
						planned[len(planned)-1]++
					}
				}
			}
			return n
		})
		d := demands[0]
		checkMean(t, fmt.Sprint(c, " demand"), d.Mean.Value, used)
		checkMean(t, fmt.Sprint(c, " planned"), d.PlannedByAge, planned)
		for _, stock := range []func(float64) (policy.Stock, error){d.FittedStock, d.Stock} {
			s, _ := stock(0.8)
			checkShare(t, fmt.Sprint(c, " service"), s.Service, s.Spares, used)
		}
	}
}
