package policy_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
	"relkit/policy"
)

var oneToFive = policy.ReplacementCosts{Planned: 1, Failure: 5}

func optimumOf(t *testing.T, model policy.Model, s policy.Schedule, costs policy.ReplacementCosts) (*policy.Replacement, policy.Optimum) {
	t.Helper()
	r, err := policy.NewReplacement(t.Context(), model, policy.ReplacementOptions{})
	check.NoError(t, err)
	o, err := r.Optimum(s, costs)
	check.NoError(t, err)
	return r, o
}

func TestOptimaMatchReferenceValues(t *testing.T) {
	for s, want := range [][2]float64{{478.4131, 0.00364352365252}, {493.047, 0.00346204273879}, {446.6584, 0.00373141243912}} {
		r, o := optimumOf(t, policy.Model{Life: wearing}, policy.Schedule(s), oneToFive)
		check.Relative(t, "interval", o.Interval.Value, want[0], 1e-6)
		check.Relative(t, "rate", o.Rate.Value, want[1], 1e-9)
		check.Relative(t, "running to failure", r.RunToFailure(oneToFive).Value, 0.00563530248993, 1e-10)
		for _, edge := range r.Rates(policy.Schedule(s), oneToFive, []float64{o.NearFrom, o.NearTo}) {
			check.Relative(t, "rate at the edge of the near span", edge.Value, 1.02*want[1], 1e-6)
		}
	}
	// This rate has a second, higher minimum at 155.2.
	_, o := optimumOf(t, policy.Model{Life: dist.ModifiedWeibull{A: 0.0714, B: 0.398, Lambda: 0.01702}}, policy.Block, oneToFive)
	check.Relative(t, "interval of the bathtub", o.Interval.Value, 63.69, 1e-4)
}

// For a Weibull, T = scale·(planned/(failure·(shape − 1)))^(1/shape).
func TestPeriodicOptimumAtAnyCostRatio(t *testing.T) {
	for _, shape := range []float64{1.2, 2, 20} {
		for _, ratio := range []float64{1e-8, 0.01, 0.9, 10} {
			_, o := optimumOf(t, policy.Model{Life: dist.Weibull{Shape: shape, Scale: 3e-4}}, policy.Periodic,
				policy.ReplacementCosts{Planned: ratio, Failure: 1})
			check.Relative(t, fmt.Sprint("interval at ", shape, ratio), o.Interval.Value, 3e-4*math.Pow(ratio/(shape-1), 1/shape), 1e-6)
		}
	}
}

func TestPlanningDoesNotPayWithoutWear(t *testing.T) {
	for _, l := range []dist.Life{dist.Exponential{Mean: 7}, dist.Weibull{Shape: 0.8, Scale: 7}, dist.Gamma{Shape: 1, Scale: 7},
		dist.Loglogistic{Shape: 0.9, Scale: 7}, dist.LimitedWeibull{Fraction: 0.3, Shape: 4, Scale: 7}} {
		for s := policy.Block; s <= policy.Periodic; s++ {
			if _, o := optimumOf(t, policy.Model{Life: l}, s, oneToFive); o.Pays {
				t.Errorf("schedule %d pays for %v: %+v", s, l, o)
			}
		}
	}
}

// costOver runs a schedule for a long time, event by event.
func costOver(l dist.Life, s policy.Schedule, interval, duration float64, source *rand.Rand) (cost float64) {
	for clock := 0.0; clock < duration; {
		used, hazard := 0.0, 0.0
		for {
			next := used + dist.Random(l, source)
			if s == policy.Periodic {
				hazard += source.ExpFloat64()
				next = l.InverseHazard(hazard)
			}
			if next > interval {
				used, cost = interval, cost+oneToFive.Planned
				break
			}
			used, cost = next, cost+oneToFive.Failure
			if s == policy.Age {
				break
			}
		}
		clock += used
		if clock >= duration {
			return cost / clock
		}
	}
	return math.NaN()
}

func TestRatesAgreeWithSimulation(t *testing.T) {
	for _, l := range []dist.Life{wearing, dist.Lognormal{Mu: 6.5, Sigma: 0.5}, steppedLife(t)} {
		for s := policy.Block; s <= policy.Periodic; s++ {
			if _, stepped := l.(*dist.Steps); stepped && s == policy.Periodic {
				continue
			}
			r, _ := optimumOf(t, policy.Model{Life: l}, s, oneToFive)
			checkMean(t, fmt.Sprint("rate of schedule ", s), r.Rates(s, oneToFive, []float64{777})[0].Value,
				simulated(100, func(source *rand.Rand) float64 { return costOver(l, s, 777, 1e6, source) }))
		}
	}
}

func TestDrawnOptimaAreAccurate(t *testing.T) {
	for _, l := range []dist.Life{wearing, dist.Weibull{Shape: 10, Scale: 1}, dist.Gamma{Shape: 4, Scale: 1}} {
		for s := policy.Block; s <= policy.Periodic; s++ {
			for _, failure := range []float64{5, 200} {
				_, o := optimumOf(t, policy.Model{Life: l, Draws: []dist.Life{l}}, s, policy.ReplacementCosts{Planned: 1, Failure: failure})
				check.Relative(t, "interval", o.Interval.Upper, o.Interval.Value, 0.02)
				check.Relative(t, "rate", o.Rate.Upper, o.Rate.Value, 2e-3)
				check.Absolute(t, "chance that it pays", o.ChancePays, 1, 0)
			}
		}
	}
}

// With 39 draws, the limits of a 95% range are the least and the greatest.
func TestRateLimitsAreThoseOfTheDraws(t *testing.T) {
	model := fittedModel(t, dist.WeibullFamily, 40, 39)
	for s := policy.Block; s <= policy.Periodic; s++ {
		var rates []float64
		for _, l := range model.Draws {
			alone, _ := optimumOf(t, policy.Model{Life: l}, s, oneToFive)
			rates = append(rates, alone.Cycle(s, 777).Rate(oneToFive))
		}
		r, _ := optimumOf(t, model, s, oneToFive)
		got := r.Rates(s, oneToFive, []float64{777})[0]
		check.Relative(t, "lower", got.Lower, slices.Min(rates), 1e-3)
		check.Relative(t, "upper", got.Upper, slices.Max(rates), 1e-3)
	}
}

func TestChanceThatPlanningPaysCountsDraws(t *testing.T) {
	level := dist.Exponential{Mean: 900}
	_, o := optimumOf(t, policy.Model{Life: wearing, Draws: []dist.Life{wearing, level, wearing, wearing}}, policy.Block, oneToFive)
	check.Absolute(t, "chance", o.ChancePays, 0.75, 0)
	check.Absolute(t, "upper interval", o.Interval.Upper, math.Inf(1), 0)
}
