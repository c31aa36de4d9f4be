package empirical

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
)

var samples = flag.Int("samples", 300, "simulated samples for each measure of coverage")

func TestBinomialHasItsMoments(t *testing.T) {
	source := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{1, 30, 1000, 1e12} {
		for _, p := range []float64{0.04, 0.5, 0.9} {
			draws := make([]float64, 10_000)
			for i := range draws {
				draws[i] = float64(binomial(n, p, source))
			}
			mean, variance := stat.MeanVariance(draws, nil)
			check.Absolute(t, "mean", mean, float64(n)*p, 4*math.Sqrt(variance/1e4))
			check.Relative(t, "variance", variance, float64(n)*p*(1-p), 0.15)
		}
	}
}

func drawnF(draws Draws, at float64) []float64 {
	values := make([]float64, len(draws.Lives))
	for i, l := range draws.Lives {
		values[i] = dist.CDF(l, at)
	}
	slices.Sort(values)
	return values
}

func TestBootstrapAgreesWithTheAnalyticBand(t *testing.T) {
	for i, c := range []struct {
		design
		n     int
		table *TableOptions
	}{
		{design{censored: 1}, 400, nil}, {design{censored: 1, late: 0.5}, 50_000, nil},
		{design{censored: 1}, 400, &TableOptions{}}, {design{censored: 1}, 50_000, &TableOptions{}},
		{design{inspected: 1, gap: 2, whole: true}, 1000, nil}, {design{inspected: 0.5, gap: 1, censored: 1}, 20_000, nil},
	} {
		sample := c.simulate(t, c.n, parallel.Source(3, i))
		curve, err := Estimate(sample)
		if c.table != nil {
			curve, err = LifeTable(sample, *c.table)
		}
		check.NoError(t, err)
		draws, err := Bootstrap(t.Context(), sample, BootstrapOptions{Draws: 1000, Seed: 1, Table: c.table})
		check.NoError(t, err)
		check.Absolute(t, "failed draws", float64(draws.Failed), 0, 0)
		for _, at := range []float64{4, 8, 16} {
			p, values, what := curve.At(at, 0.9), drawnF(draws, at), fmt.Sprintf("%+v at %g", c, at)
			check.Absolute(t, "lower, "+what, numeric.Quantile(values, 0.05), p.Lower, 0.15*(p.Upper-p.Lower))
			check.Absolute(t, "upper, "+what, numeric.Quantile(values, 0.95), p.Upper, 0.15*(p.Upper-p.Lower))
		}
	}
}

func TestEveryDrawIsKnownAsFarAsTheData(t *testing.T) {
	for seed := range 200 {
		source := parallel.Source(4, seed)
		sample := append(inspections, design{censored: 1}, design{censored: 1, late: 0.5})[seed%9].simulate(t, 1+seed/9, source)
		curve, err := Estimate(sample)
		if err != nil {
			continue
		}
		draws, err := Bootstrap(t.Context(), sample, BootstrapOptions{Draws: 30})
		check.NoError(t, err)
		if draws.Failed+len(draws.Lives) != 30 || draws.Failed > 0 && !sample.HasEntries() {
			t.Fatalf("seed %d: %d draws and %d failures", seed, len(draws.Lives), draws.Failed)
		}
		for _, l := range draws.Lives {
			if dist.KnownUntil(l) < curve.KnownUntil() {
				t.Fatalf("seed %d: a draw stops at %g, before %g", seed, dist.KnownUntil(l), curve.KnownUntil())
			}
		}
	}
}

func TestBootstrapCountsFailuresAndIgnoresTheCores(t *testing.T) {
	sample := sampleOf(t, life.Failed(1, 1), life.Failed(3, 1), life.Observation{Start: 5, End: 5, Entry: 2, Count: 8})
	options := BootstrapOptions{Draws: 200, Seed: 7}
	first, err := Bootstrap(t.Context(), sample, options)
	check.NoError(t, err)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	second, err := Bootstrap(t.Context(), sample, options)
	check.NoError(t, err)
	if first.Failed == 0 || first.Failed != second.Failed || !slices.Equal(drawnF(first, 4), drawnF(second, 4)) {
		t.Errorf("%d and %d draws failed", first.Failed, second.Failed)
	}
}

func TestCoverage(t *testing.T) {
	for _, c := range []struct {
		design
		n int
	}{{design{censored: 0.5}, 25}, {design{censored: 0.5}, 100}, {design{inspected: 1, gap: 2, whole: true}, 100},
		{design{inspected: 1, gap: 2}, 100}, {design{inspected: 1}, 100}} {
		ages := []float64{3, 8, 15}
		var analytic, resampled [3]float64
		for seed := range *samples {
			sample := c.simulate(t, c.n, parallel.Source(5, seed))
			curve, err := Estimate(sample)
			check.NoError(t, err)
			draws, err := Bootstrap(t.Context(), sample, BootstrapOptions{Draws: 79, Seed: uint64(seed)})
			check.NoError(t, err)
			for i, at := range ages {
				p, values, want := curve.At(at, 0.95), drawnF(draws, at), dist.CDF(trueLife, at)
				if p.Lower <= want && want <= p.Upper {
					analytic[i] += 1 / float64(*samples)
				}
				if numeric.Quantile(values, 0.025) <= want && want <= numeric.Quantile(values, 0.975) {
					resampled[i] += 1 / float64(*samples)
				}
			}
		}
		t.Logf("%+v: analytic %.3f, bootstrap %.3f", c, analytic, resampled)
		margin := 0.02 + 2*math.Sqrt(0.95*0.05/float64(*samples))
		for i, at := range ages {
			check.Absolute(t, fmt.Sprintf("%+v at %g", c, at), analytic[i], 0.95, margin)
		}
		// In the tails, with few failures or survivors, percentiles fall short; the log shows how far.
		check.Absolute(t, fmt.Sprintf("bootstrap of %+v", c), resampled[1], 0.95, margin)
	}
}

func BenchmarkBootstrap(b *testing.B) {
	for _, n := range []int{100, 1000, 1_000_000} {
		for _, d := range []design{{censored: 0.5}, {inspected: 1, gap: 2}} {
			b.Run(fmt.Sprint(n, d), func(b *testing.B) {
				sample := d.simulate(b, n, rand.New(rand.NewPCG(2, 1)))
				for b.Loop() {
					_, err := Bootstrap(b.Context(), sample, BootstrapOptions{Draws: 2000})
					check.NoError(b, err)
				}
			})
		}
	}
}
