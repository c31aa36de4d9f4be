package renewal

import (
	"fmt"
	"math/bits"
	"slices"
	"sort"
	"testing"

	"relkit/analysis/life"
	"relkit/internal/base/check"
)

func TestFreesMatchesEnumeratedValues(t *testing.T) {
	for form, want := range map[FreesForm][]float64{
		FreesSteps:  {0.222222222222, 0.861111111111, 2.06349206349},
		FreesLinear: {0.169986652245, 0.773547450582, 2.07708980503},
		FreesSmooth: {0.280871859517, 0.902056656301, 2.16771150769},
	} {
		f, err := SolveFrees(t.Context(), sampleFromFile(t, "nine-lives.csv"), 47.0005, form, SeriesOptions{})
		check.NoError(t, err)
		for i, at := range []float64{8.0005, 21.0005, 47.0005} {
			check.Relative(t, "M", f.At(at).M, want[i], 1e-10)
		}
	}
}

// freesByDefinition lists every subset, and draws each term through its points.
func freesByDefinition(ages []float64, terms int, form FreesForm) func(t float64) float64 {
	sums := make([][]float64, len(ages)+1)
	for subset := uint(1); subset < 1<<len(ages); subset++ {
		sum := 0.0
		for i, age := range ages {
			sum += age * float64(subset>>i&1)
		}
		sums[bits.OnesCount(subset)] = append(sums[bits.OnesCount(subset)], sum)
	}
	sums = sums[1 : terms+1]
	for k, xi := range sums {
		slices.Sort(xi)
		xi = slices.Concat([]float64{0}, xi)
		for j := 0; form == FreesLinear && j+1 < len(xi); j++ {
			xi[j] = (xi[j] + xi[j+1]) / 2
		}
		sums[k] = xi
	}
	return func(t float64) (m float64) {
		for _, x := range sums {
			j := sort.Search(len(x), func(j int) bool { return x[j] > t }) - 1
			height, n := float64(max(j, 0)), float64(len(x)-1)
			if form != FreesSteps && j >= 0 && j+1 < len(x) {
				height += (t - x[j]) / (x[j+1] - x[j])
			}
			if form == FreesSmooth {
				n++
			}
			m += height / n
		}
		return m
	}
}

func TestFreesFollowsItsDefinition(t *testing.T) {
	for seed, n := range []int{1, 2, 3, 7, 12, 17} {
		for _, unit := range []float64{0, 0.5} {
			ages := simulatedAges(uint64(seed), n, 1.3, unit)
			for form := FreesSteps; form <= FreesSmooth; form++ {
				for _, terms := range []int{min(n, 5), n} {
					want := freesByDefinition(ages, terms, form)
					for _, horizon := range []float64{8, 30, 16 * float64(n)} {
						exact, err := SolveFrees(t.Context(), sampleOfAges(t, ages), horizon, form, SeriesOptions{Terms: terms})
						check.NoError(t, err)
						coarse, err := SolveFrees(t.Context(), sampleOfAges(t, ages), horizon, form, SeriesOptions{Terms: terms, Tolerance: 1e-4})
						check.NoError(t, err)
						for at := horizon / 64; at <= horizon; at += horizon / 64 {
							what := fmt.Sprintf("form %d, %d of %d, unit %g, at %g", form, terms, n, unit, at)
							check.Absolute(t, what, exact.At(at).M, want(at), 1e-12)
							check.Absolute(t, "coarse "+what, coarse.At(at).M, want(at), coarse.At(at).Error+1e-12)
						}
					}
				}
			}
		}
	}
}

func TestFreesNearsTheEmpiricalEstimateInLargeSamples(t *testing.T) {
	sample := sampleOfAges(t, simulatedAges(4, 1000, 1, 0))
	frees, err := SolveFrees(t.Context(), sample, 100, FreesSteps, SeriesOptions{})
	check.NoError(t, err)
	plugIn, err := SolveEmpirical(t.Context(), sample, 100, SeriesOptions{})
	check.NoError(t, err)
	for _, at := range []float64{1, 10, 100} {
		check.Relative(t, "M", frees.At(at).M, plugIn.At(at).M, 2e-3)
		check.Absolute(t, "bound", frees.At(at).Error, 0, 1e-3*frees.At(at).M)
	}
}

func TestSeriesEstimatorsRefuseWhatTheyCannotUse(t *testing.T) {
	for _, o := range []life.Observation{life.Suspended(3, 1), life.FailedBetween(1, 2, 1), {Start: 3, End: 3, Entry: 1, Count: 1}} {
		sample := sampleOf(t, []life.Observation{life.Failed(2, 1), o})
		_, err := SolveFrees(t.Context(), sample, 1, FreesSteps, SeriesOptions{})
		check.Error(t, err, "frees", "kaplan-meier")
		_, err = SolveEmpirical(t.Context(), sample, 1, SeriesOptions{})
		check.Error(t, err, "empirical", "kaplan-meier")
	}
	many := sampleOf(t, []life.Observation{life.Failed(2, 1e9)})
	_, err := SolveFrees(t.Context(), many, 1, FreesSteps, SeriesOptions{})
	check.Error(t, err, "too large", "empirical")
	_, err = SolveEmpirical(t.Context(), many, 1, SeriesOptions{Terms: -1})
	check.Error(t, err, "terms")
}

func BenchmarkFrees(b *testing.B) {
	for _, c := range []struct {
		n, terms           int
		horizon, tolerance float64
	}{
		{1000, 0, 30, 0}, {1000, 0, 100, 0}, {1000, 0, 1000, 0}, {1000, 0, 8000, 0}, {20_000, 0, 100, 0},
		{30, 0, 300, 0}, {10, 5, 3, 0}, {10, 5, 50, 0}, {30, 5, 3, 0}, {30, 5, 50, 0}, {60, 0, 100, 1e-4}, {1000, 0, 100, 1e-4},
	} {
		sample := sampleOfAges(b, simulatedAges(1, c.n, 1, 0))
		b.Run(fmt.Sprintf("%+v", c), func(b *testing.B) {
			var point Point
			for b.Loop() {
				f, err := SolveFrees(b.Context(), sample, c.horizon, FreesSmooth, SeriesOptions{Terms: c.terms, Tolerance: c.tolerance})
				check.NoError(b, err)
				point = f.At(c.horizon)
			}
			b.ReportMetric(point.Error/point.M, "relative-bound")
		})
	}
}
