package fit_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
)

// youngFleet has about 40 failures among 5,000 units, none older than 12.
func youngFleet(t *testing.T, seed uint64) (*life.Sample, *fit.Ranking) {
	sample := sampleOf(t, censored(rand.New(rand.NewPCG(seed, 9)), dist.Weibull{Shape: 1.3, Scale: 260}, 5000, 12)...)
	ranking, err := fit.Rank(t.Context(), sample, fit.Options{})
	check.NoError(t, err)
	return sample, ranking
}

func pooledDraws(t *testing.T, ranking *fit.Ranking, count int, seed uint64) fit.Draws {
	draws, err := ranking.Pool().Draws(t.Context(), fit.DrawOptions{Count: count, Seed: seed})
	check.NoError(t, err)
	return draws
}

func TestManyUnitsDoNotMakeTheExponentialWin(t *testing.T) {
	byBIC := 0
	for seed := range uint64(10) {
		_, ranking := youngFleet(t, seed)
		if ranking.Candidates[0].Family == dist.ExponentialFamily {
			byBIC++
		}
		if got := ranking.Recommended; got.LogLikelihood < ranking.Of(dist.WeibullFamily).Model.LogLikelihood {
			t.Errorf("seed %d: the %s is recommended, and fits worse than the Weibull", seed, got.Family.Name)
		}
	}
	if byBIC < 5 {
		t.Errorf("the exponential has the lowest BIC in only %d samples, so they test nothing", byBIC)
	}
}

func TestWithoutAShapeThereIsNoPool(t *testing.T) {
	ranking, err := fit.Rank(t.Context(), sampleOf(t, life.Failed(10, 1), life.Suspended(5, 4)), fit.Options{})
	check.NoError(t, err)
	if ranking.Recommended.Family != dist.ExponentialFamily || ranking.Pool() != nil {
		t.Errorf("recommended %s, with the pool %v", ranking.Recommended.Family.Name, ranking.Pool())
	}
}

func TestWeightsAreAkaikes(t *testing.T) {
	sample, ranking := youngFleet(t, 1)
	pool := ranking.Pool()
	unscaled := func(m fit.Member) float64 {
		return math.Exp(logLikelihood(m.Life, sample.Observations()) - float64(len(m.Parameters)) - ranking.Recommended.LogLikelihood)
	}
	for _, m := range pool.Members {
		check.Relative(t, m.Family.Name, m.Weight, unscaled(m)/numeric.Sum(pool.Members, unscaled), 1e-6)
	}
	if !math.IsNaN(pool.Weight(dist.ExponentialFamily)) || !slices.ContainsFunc(pool.Members, fit.Member.AtBound) {
		t.Error("the exponential belongs outside the pool, and a fit on its bound inside")
	}
}

func TestDrawsAreSharedOutByWeight(t *testing.T) {
	_, ranking := youngFleet(t, 1)
	draws, pool := pooledDraws(t, ranking, 1000, 1), ranking.Pool()
	count := func(lives []dist.Life, family *dist.Family) float64 {
		kind := fmt.Sprintf("%T", ranking.Of(family).Model.Life)
		return float64(len(slices.DeleteFunc(slices.Clone(lives), func(l dist.Life) bool { return fmt.Sprintf("%T", l) != kind })))
	}
	limited := pool.Weight(dist.LimitedWeibullFamily)
	for _, family := range []*dist.Family{dist.WeibullFamily, dist.LognormalFamily, dist.LoglogisticFamily} {
		check.Absolute(t, family.Name, count(draws.Lives, family), 1000*pool.Weight(family), 1)
		check.Absolute(t, family.Name+" in the long run", count(draws.InLongRun().Lives, family), 1000*pool.Weight(family)/(1-limited), 1)
		check.Absolute(t, family.Name+" in the first half", count(draws.Lives[:500], family), 500*pool.Weight(family), 25)
	}
	check.Absolute(t, "limited", count(draws.Lives, dist.LimitedWeibullFamily), 1000*limited, 1)
	check.Absolute(t, "limited in the long run", count(draws.InLongRun().Lives, dist.LimitedWeibullFamily), 0, 0)
	if again := pooledDraws(t, ranking, 1000, 1); len(draws.Lives) != 1000 || !slices.Equal(draws.Lives, again.Lives) {
		t.Errorf("%d draws, which the seed must repeat", len(draws.Lives))
	}
}

func TestOnlyASimpleFamilyIsDrawnAlone(t *testing.T) {
	_, ranking := youngFleet(t, 1)
	options := fit.DrawOptions{Count: 50, Seed: 3}
	named, err := ranking.Recommended.Draws(t.Context(), options)
	check.NoError(t, err)
	if alone, err := ranking.Pool().Alone(t.Context(), options); err != nil || len(alone) != 50 || !slices.Equal(alone, named.Lives) {
		t.Errorf("they are not the draws of naming it: %v", err)
	}
	ranking.Recommended = ranking.Of(dist.ModifiedWeibullFamily).Model
	if alone, err := ranking.Pool().Alone(t.Context(), options); err != nil || alone != nil {
		t.Errorf("%d draws that can run away: %v", len(alone), err)
	}
}

func TestNoPooledDrawRunsAway(t *testing.T) {
	for seed := range uint64(4) {
		sample, ranking := youngFleet(t, seed)
		oldest := sample.Oldest()
		for _, l := range pooledDraws(t, ranking, 400, seed).Lives {
			// Each further factor of 1.5 in age raises H by no more than the last did.
			at, growth := l.CumulativeHazard(oldest), l.CumulativeHazard(oldest)/l.CumulativeHazard(oldest/1.5)
			if far := l.CumulativeHazard(oldest * 1.5 * 1.5 * 1.5); far > at*growth*growth*growth*(1+1e-6) {
				t.Fatalf("%#v reaches a cumulative hazard of %g", l, far)
			}
		}
	}
}

func TestAPoolsRangeHardlyDependsOnTheSeed(t *testing.T) {
	_, ranking := youngFleet(t, 2)
	upper := func(count int, seed uint64) float64 {
		failed := func(l dist.Life) float64 { return dist.CDF(l, 36) }
		return pooledDraws(t, ranking, count, seed).Interval(ranking.Recommended.Life, failed, 0.9).Upper
	}
	want, square := upper(8000, 99), 0.0
	for seed := range uint64(12) {
		square += math.Pow(upper(300, seed)/want-1, 2) / 12
	}
	check.Absolute(t, "root mean square error", math.Sqrt(square), 0, 0.06) // 300 independent draws err by 0.11.
}

func TestWearOutDrawsFollowTheirPosterior(t *testing.T) {
	observations := censored(rand.New(rand.NewPCG(3, 9)), dist.Weibull{Shape: 1, Scale: 30}, 100, 12)
	sample := sampleOf(t, observations...)
	oldest := sample.Oldest()
	// A grid over the prior's own coordinates gives the mean of ln H at twice the oldest age.
	var mass, sum float64
	for _, q := range numeric.Spaced(0.0125, 0.9875, 40) {
		for _, shape := range numeric.LogSpaced(0.2, 4, 30) {
			for _, level := range numeric.LogSpaced(0.1, 2, 25) {
				l := dist.CompetingRisks{dist.Weibull{Shape: shape, Scale: oldest * math.Pow(level*(1-q), -1/shape)},
					dist.Weibull{Shape: 4, Scale: oldest * math.Pow(level*q, -0.25)}}
				weight := math.Exp(logLikelihood(l, observations))
				mass, sum = mass+weight, sum+weight*math.Log(l.CumulativeHazard(2*oldest))
			}
		}
	}
	draws, err := fit.WearOutDraws(t.Context(), sample, fit.DrawOptions{Count: 2000, Seed: 1})
	check.NoError(t, err)
	drawn := numeric.Sum(draws.Lives, func(l dist.Life) float64 { return math.Log(l.CumulativeHazard(2 * oldest)) }) / 2000
	check.Absolute(t, "mean of ln H", drawn, sum/mass, 0.05)
}
