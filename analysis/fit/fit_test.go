package fit_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/check"
)

func sampleOf(t testing.TB, observations ...life.Observation) *life.Sample {
	t.Helper()
	sample, err := life.NewSample(observations)
	check.NoError(t, err)
	return sample
}

func fitted(t testing.TB, sample *life.Sample, family *dist.Family, fixed ...fit.Fixed) *fit.Model {
	t.Helper()
	model, err := fit.Fit(t.Context(), sample, family, fit.Options{Fixed: fixed})
	check.NoError(t, err)
	return model
}

// censored simulates n lives, each watched until a random age below limit.
func censored(source *rand.Rand, l dist.Life, n int, limit float64) []life.Observation {
	observations := make([]life.Observation, n)
	for i := range observations {
		age, watched := dist.Random(l, source), limit*source.Float64()
		observations[i] = life.Failed(age, 1)
		if age > watched {
			observations[i] = life.Suspended(watched, 1)
		}
	}
	return observations
}

// mixed is censored, with some failures known only to an interval and some
// units entering late.
func mixed(source *rand.Rand, l dist.Life, n int, limit float64) []life.Observation {
	var observations []life.Observation
	for i, o := range censored(source, l, n, limit) {
		switch entry := limit * source.Float64() / 8; {
		case i%5 == 0 && entry >= o.Start:
			continue
		case i%5 == 0:
			o.Entry = entry
		case i%5 == 1 && o.Kind() == life.Exact:
			width := limit / 25
			o.Start = width * math.Floor(o.Start/width)
			o.End = o.Start + width
		}
		observations = append(observations, o)
	}
	return observations
}

var truths = map[*dist.Family][]float64{
	dist.ExponentialFamily: {40}, dist.WeibullFamily: {2.5, 50}, dist.GammaFamily: {3, 12},
	dist.LognormalFamily: {3.5, 0.6}, dist.LoglogisticFamily: {3, 40}, dist.InverseWeibullFamily: {2, 30},
	dist.ModifiedWeibullFamily: {0.06, 0.4, 0.025}, dist.Weibull3Family: {2.2, 30, 20},
	dist.WeibullMixtureFamily: {0.3, 1.5, 10, 5, 70}, dist.LimitedWeibullFamily: {0.4, 2, 30},
}

// logLikelihood is the definition, written apart from the package's own.
func logLikelihood(l dist.Continuous, observations []life.Observation) float64 {
	sum := 0.0
	for _, o := range observations {
		chance := dist.Survival(l, o.Start) - dist.Survival(l, o.End)
		switch o.Kind() {
		case life.Exact:
			chance = dist.Density(l, o.Start)
		case life.Suspension:
			chance = dist.Survival(l, o.Start)
		}
		sum += float64(o.Count) * math.Log(chance/dist.Survival(l, o.Entry))
	}
	return sum
}

func TestAgreesWithSurvreg(t *testing.T) {
	text, err := os.ReadFile("testdata/survreg.json")
	check.NoError(t, err)
	var cases []struct {
		Family                                        string
		Location, Scale, LocationError, LogLikelihood float64
		Start, End                                    []float64
		Count                                         []int
	}
	check.NoError(t, json.Unmarshal(text, &cases))
	beaten := 0
	for i, c := range cases {
		var observations []life.Observation
		for j, end := range c.End {
			if end < 0 {
				end = math.Inf(1)
			}
			observations = append(observations, life.FailedBetween(c.Start[j], end, c.Count[j]))
		}
		family, err := dist.Lookup(c.Family)
		check.NoError(t, err)
		model := fitted(t, sampleOf(t, observations...), family)
		theirs := logLikelihood(family.Member(family.LogScale.Parameters(c.Location, c.Scale)), observations)
		if logLikelihood(model.Life, observations) > theirs+1e-6 || math.IsNaN(theirs) {
			beaten++
			continue
		}
		location, scale := family.LogScale.LocationScale(model.Parameters)
		name := fmt.Sprint("case ", i, " ")
		check.Absolute(t, name+"location", location, c.Location, 1e-6)
		check.Relative(t, name+"scale", scale, c.Scale, 1e-6)
		check.Absolute(t, name+"log-likelihood", model.LogLikelihood, c.LogLikelihood, 1e-6)
		spread := model.StandardError(family.Level)
		if family != dist.LognormalFamily {
			spread /= model.Parameters[family.Level]
		}
		check.Relative(t, name+"standard error", spread, c.LocationError, 1e-5)
	}
	t.Logf("%d of %d samples agree; relkit's likelihood is higher in the rest", len(cases)-beaten, len(cases))
	if beaten > len(cases)/20 {
		t.Errorf("only %d samples were compared", len(cases)-beaten)
	}
}

// The large samples go through condensing and polishing.
func TestEveryFamilyFindsItsMaximum(t *testing.T) {
	for _, family := range dist.Families() {
		for _, n := range []int{250, 6000} {
			t.Run(fmt.Sprint(family.Name, n), func(t *testing.T) {
				observations := mixed(rand.New(rand.NewPCG(3, uint64(n))), family.Member(truths[family]), n, 160)
				model := fitted(t, sampleOf(t, observations...), family)
				top := logLikelihood(model.Life, observations)
				check.Absolute(t, "log-likelihood", model.LogLikelihood, top, 1e-7)
				for i, p := range family.Parameters {
					spread := model.StandardError(i)
					check.Absolute(t, p.Name, model.Parameters[i], truths[family][i], 4*spread)
					for _, side := range []float64{-1e-4, 1e-4} {
						moved := slices.Clone(model.Parameters)
						moved[i] += side * spread
						if logLikelihood(family.Member(moved), observations) > top+1e-10 {
							t.Errorf("moving %s raises the likelihood", p.Name)
						}
					}
				}
			})
		}
	}
}

func TestFitIgnoresOrderGroupingAndUnit(t *testing.T) {
	for seed := range uint64(4) {
		for _, family := range dist.Families() {
			source := rand.New(rand.NewPCG(seed, 9))
			rows := mixed(source, family.Member(truths[family]), 90, 160)
			unit := math.Pow(10, float64(source.IntN(19)-9))
			var grouped, scattered []life.Observation
			for _, o := range rows {
				grouped = append(grouped, life.Observation{Start: o.Start, End: o.End, Entry: o.Entry, Count: 2})
				o.Start, o.End, o.Entry = o.Start*unit, o.End*unit, o.Entry*unit
				scattered = append(scattered, o, o)
			}
			source.Shuffle(len(scattered), func(i, j int) { scattered[i], scattered[j] = scattered[j], scattered[i] })
			a, b := fitted(t, sampleOf(t, grouped...), family), fitted(t, sampleOf(t, scattered...), family)
			for _, p := range []float64{0.01, 0.1, 0.25} {
				check.Relative(t, family.Name+" quantile", dist.Quantile(b.Life, p), unit*dist.Quantile(a.Life, p), 1e-7)
			}
		}
	}
}

func TestNoEstimateIsExplained(t *testing.T) {
	inspected := []life.Observation{life.FailedBetween(0, 10, 3), life.Suspended(10, 7)}
	for name, observations := range map[string][]life.Observation{
		"no failure":           {life.Suspended(5, 10)},
		"one failure, last":    {life.Suspended(5, 3), life.Failed(9, 1)},
		"identical times":      {life.Failed(25, 4)},
		"one inspection":       inspected,
		"all left-censored":    {life.FailedBetween(0, 3, 2), life.FailedBetween(0, 8, 2)},
		"overlapping spans":    {life.FailedBetween(1, 5, 2), life.FailedBetween(4, 8, 2)},
		"fewer failed, though": append([]life.Observation{life.FailedBetween(0, 20, 1), life.Suspended(20, 9)}, inspected...),
	} {
		for _, family := range dist.Families()[1:] {
			var none *fit.NoEstimateError
			if model, err := fit.Fit(t.Context(), sampleOf(t, observations...), family, fit.Options{}); !errors.As(err, &none) {
				t.Errorf("%s: %s gave %v, %v", name, family.Name, model, err)
			}
		}
	}
}

func TestThresholdPoleIsNoEstimate(t *testing.T) {
	sample := sampleOf(t, censored(rand.New(rand.NewPCG(1, 1)), dist.Weibull3{Shape: 0.6, Scale: 10, Threshold: 5}, 40, 1e9)...)
	_, err := fit.Fit(t.Context(), sample, dist.Weibull3Family, fit.Options{})
	check.Error(t, err, "threshold nears the first failure")
}

// With a known shape β, the scale is (Σ tᵝ / failures)^(1/β).
func TestWeibayes(t *testing.T) {
	shape := fit.Fixed{Name: "shape", Value: 2}
	model := fitted(t, sampleOf(t, life.Suspended(3, 2), life.Failed(4, 1)), dist.WeibullFamily, shape)
	check.Relative(t, "scale", model.Parameters[1], math.Sqrt(34), 1e-10)

	survivors := sampleOf(t, life.Suspended(500, 6), life.Suspended(800, 3))
	_, err := fit.Fit(t.Context(), survivors, dist.WeibullFamily, fit.Options{Fixed: []fit.Fixed{shape}})
	if !errors.Is(err, fit.ErrNoFailures) || !errors.Is(err, fit.ErrNeedsShape) {
		t.Errorf("got %v, want ErrNoFailures and ErrNeedsShape", err)
	}
	bound, err := fit.ZeroFailureBound(survivors, dist.WeibullFamily, []fit.Fixed{shape}, 0.9)
	check.NoError(t, err)
	check.Relative(t, "lower bound", bound[1], math.Sqrt((6*500*500+3*800*800)/math.Log(10)), 1e-10)
}

func TestAnyParameterCanBeFixed(t *testing.T) {
	for _, family := range dist.Families()[1:] {
		sample := sampleOf(t, mixed(rand.New(rand.NewPCG(5, 5)), family.Member(truths[family]), 200, 160)...)
		free := fitted(t, sample, family)
		for i, p := range family.Parameters {
			held := fitted(t, sample, family, fit.Fixed{Name: p.Name, Value: free.Parameters[i]})
			for j := range family.Parameters {
				check.Relative(t, family.Name+" with "+p.Name+" fixed", held.Parameters[j], free.Parameters[j], 1e-6)
			}
		}
	}
}

func TestRecommendation(t *testing.T) {
	for _, c := range []struct {
		family *dist.Family
		n      int
		want   *dist.Family
	}{
		{dist.WeibullFamily, 300, dist.WeibullFamily},
		{dist.LognormalFamily, 900, dist.LognormalFamily},
		{dist.WeibullMixtureFamily, 300, dist.WeibullMixtureFamily},
		{dist.ExponentialFamily, 2000, dist.WeibullFamily},
	} {
		sample := sampleOf(t, censored(rand.New(rand.NewPCG(2, 2)), c.family.Member(truths[c.family]), c.n, 200)...)
		ranking, err := fit.Rank(t.Context(), sample, fit.Options{})
		check.NoError(t, err)
		if got := ranking.Recommended.Family; got != c.want {
			t.Errorf("%s data: recommended %s", c.family.Name, got.Name)
		}
	}
	few := sampleOf(t, censored(rand.New(rand.NewPCG(2, 3)), dist.LimitedWeibull{Fraction: 0.05, Shape: 6, Scale: 3}, 200, 200)...)
	ranking, err := fit.Rank(t.Context(), few, fit.Options{})
	check.NoError(t, err)
	if len(ranking.Candidates[0].Family.Parameters) < 3 || len(ranking.Recommended.Parameters) > 2 {
		t.Errorf("on %d failures the best is %s and the recommended %s", few.Failures(), ranking.Candidates[0].Family.Name,
			ranking.Recommended.Family.Name)
	}
}

func TestGoodnessHoldsItsLevelAndHasPower(t *testing.T) {
	rejected := func(truth dist.Life) float64 {
		const runs = 300
		count := 0.0
		for seed := range uint64(runs) {
			model := fitted(t, sampleOf(t, censored(rand.New(rand.NewPCG(seed, 4)), truth, 120, 160)...), dist.WeibullFamily)
			if test, ok := model.Goodness(); ok && test.P < 0.05 {
				count++
			}
		}
		return count / runs
	}
	if size := rejected(dist.Weibull{Shape: 2, Scale: 50}); size > 0.06 {
		t.Errorf("the true family is rejected %.3f of the time", size)
	}
	if power := rejected(dist.WeibullMixtureFamily.Member(truths[dist.WeibullMixtureFamily])); power < 0.9 {
		t.Errorf("a plainly wrong family is rejected only %.3f of the time", power)
	}
}

func ExampleFit() {
	sample, _ := life.NewSample([]life.Observation{
		life.Failed(410, 1), life.Failed(760, 1), life.Failed(940, 1), life.Failed(1180, 1), life.Suspended(1200, 6),
	})
	model, _ := fit.Fit(context.Background(), sample, dist.WeibullFamily, fit.Options{})
	b10 := model.QuantileBounds(0.1, fit.BoundOptions{})
	fmt.Printf("shape %.2f; B10 life %.0f, from %.0f to %.0f\n", model.Parameters[0], b10.Estimate, b10.Lower, b10.Upper)
	// Output: shape 2.49; B10 life 639, from 164 to 1032
}

func BenchmarkWeibull50(b *testing.B) {
	sample := sampleOf(b, censored(rand.New(rand.NewPCG(1, 1)), dist.Weibull{Shape: 2, Scale: 50}, 50, 160)...)
	for b.Loop() {
		fitted(b, sample, dist.WeibullFamily)
	}
}

func BenchmarkRank10000(b *testing.B) {
	for name, design := range map[string]func(*rand.Rand, dist.Life, int, float64) []life.Observation{"censored": censored, "mixed": mixed} {
		sample := sampleOf(b, design(rand.New(rand.NewPCG(1, 1)), dist.Weibull{Shape: 2, Scale: 50}, 10_000, 160)...)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, err := fit.Rank(b.Context(), sample, fit.Options{})
				check.NoError(b, err)
			}
		})
	}
}
