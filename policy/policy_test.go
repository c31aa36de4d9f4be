package policy_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
	"relkit/policy"
)

var wearing = dist.Weibull{Shape: 2.5, Scale: 1000}

func newSource() *rand.Rand { return rand.New(rand.NewPCG(11, 12)) }

// simulated returns the outcomes of n runs.
func simulated(n int, run func(*rand.Rand) float64) []float64 {
	source, outcomes := newSource(), make([]float64, n)
	for i := range outcomes {
		outcomes[i] = run(source)
	}
	return outcomes
}

// checkMean allows four standard errors of the simulation.
func checkMean(t *testing.T, what string, got float64, outcomes []float64) {
	t.Helper()
	mean, sd := stat.MeanStdDev(outcomes, nil)
	check.Absolute(t, what, got, mean, 4*sd/math.Sqrt(float64(len(outcomes))))
}

// checkShare compares a chance with the share of outcomes at or below a limit.
func checkShare(t *testing.T, what string, chance, limit float64, outcomes []float64) {
	t.Helper()
	slices.Sort(outcomes)
	n := float64(len(outcomes))
	check.Absolute(t, what, chance, stat.CDF(limit, stat.Empirical, outcomes, nil), 4*math.Sqrt(chance*(1-chance)/n))
}

func steppedLife(t *testing.T) dist.Life {
	steps, err := dist.NewSteps([]float64{150, 420, 610, 900, 1300}, []float64{0.9, 0.75, 0.5, 0.2, 0}, 0)
	check.NoError(t, err)
	return steps
}

func fittedModel(t testing.TB, family *dist.Family, units, draws int) policy.Model {
	source, observations := newSource(), make([]life.Observation, units)
	for i := range observations {
		age, watched := dist.Random(wearing, source), 3000*source.Float64()
		observations[i] = life.Failed(age, 1)
		if age > watched {
			observations[i] = life.Suspended(watched, 1)
		}
	}
	sample, err := life.NewSample(observations)
	check.NoError(t, err)
	model, err := fit.Fit(t.Context(), sample, family, fit.Options{})
	check.NoError(t, err)
	drawn, err := model.Draws(t.Context(), fit.DrawOptions{Count: draws, Seed: 1})
	check.NoError(t, err)
	return policy.Model{Life: model.Life, Draws: drawn.Lives}
}

func TestBadInputsAreRefused(t *testing.T) {
	model := policy.Model{Life: wearing}
	_, err := policy.NewWarranty(t.Context(), model, policy.WarrantyOptions{Periods: []float64{0}})
	check.Error(t, err, "period", "above 0")
	_, err = policy.NewDemand(t.Context(), model, policy.DemandOptions{Horizons: []float64{1}})
	check.Error(t, err, "fleet size")
	_, err = policy.NewReplacement(t.Context(), policy.Model{Life: wearing, Confidence: 95}, policy.ReplacementOptions{})
	check.Error(t, err, "confidence")
	r, err := policy.NewReplacement(t.Context(), model, policy.ReplacementOptions{})
	check.NoError(t, err)
	_, err = r.Best(policy.Block, policy.ReplacementCosts{Planned: 1e-9, Failure: 1e9})
	check.Error(t, err, "same currency")
}

func TestCancellingStopsTheWork(t *testing.T) {
	model := fittedModel(t, dist.WeibullFamily, 30, 500)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := policy.NewReplacement(ctx, model, policy.ReplacementOptions{Progress: func(float64) { cancel() }})
	check.Error(t, err, "canceled")
}

func Example() {
	ctx, model := context.Background(), policy.Model{Life: dist.Weibull{Shape: 2.5, Scale: 1000}}

	warranty, _ := policy.NewWarranty(ctx, model, policy.WarrantyOptions{Periods: []float64{730}})
	fmt.Printf("warranty: %.2f a unit\n", 100*warranty.At(730).Payout.Value)

	replacement, _ := policy.NewReplacement(ctx, model, policy.ReplacementOptions{})
	best, _ := replacement.Optimum(policy.Block, policy.ReplacementCosts{Planned: 1, Failure: 5})
	fmt.Printf("replace every %.0f\n", best.Interval.Value)
	// Output:
	// warranty: 38.26 a unit
	// replace every 478
}

func BenchmarkThreeDecisions(b *testing.B) {
	for _, family := range dist.Families()[1:6] {
		b.Run(family.Name, func(b *testing.B) {
			for b.Loop() {
				model := fittedModel(b, family, 100, 2000)
				warranty, err := policy.NewWarranty(b.Context(), model, policy.WarrantyOptions{Periods: numeric.Spaced(25, 1500, 60)})
				check.NoError(b, err)
				_, err = warranty.Reserves(b.Context(), policy.ReserveOptions{Periods: []float64{750}, Units: 1000})
				check.NoError(b, err)
				_, err = policy.NewReplacement(b.Context(), model, policy.ReplacementOptions{})
				check.NoError(b, err)
				_, err = policy.NewDemand(b.Context(), model,
					policy.DemandOptions{Fleet: []policy.Cohort{{Positions: 200}}, Horizons: numeric.Spaced(125, 2000, 16)})
				check.NoError(b, err)
			}
		})
	}
}
