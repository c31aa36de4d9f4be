package renewal

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/analysis/life"
	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
)

func sampleOf(t testing.TB, observations []life.Observation) *life.Sample {
	sample, err := life.NewSample(observations)
	check.NoError(t, err)
	return sample
}

func sampleOfAges(t testing.TB, ages []float64) *life.Sample {
	var observations []life.Observation
	for _, age := range ages {
		observations = append(observations, life.Failed(age, 1))
	}
	return sampleOf(t, observations)
}

// sampleFromFile reads simulated ages, each with an optional status.
func sampleFromFile(t testing.TB, name string) *life.Sample {
	text, err := os.ReadFile("testdata/" + name)
	check.NoError(t, err)
	var observations []life.Observation
	for _, line := range strings.Fields(string(text))[1:] {
		number, status, _ := strings.Cut(line, ",")
		age, err := strconv.ParseFloat(number, 64)
		check.NoError(t, err)
		if status == "S" {
			observations = append(observations, life.Suspended(age, 1))
		} else {
			observations = append(observations, life.Failed(age, 1))
		}
	}
	return sampleOf(t, observations)
}

// simulatedAges are Weibull with scale 10, rounded up to the unit unless it is 0.
func simulatedAges(seed uint64, n int, shape, unit float64) []float64 {
	source, ages := rand.New(rand.NewPCG(seed, 9)), make([]float64, n)
	for i := range ages {
		ages[i] = dist.Random(dist.Weibull{Shape: shape, Scale: 10}, source)
		if unit > 0 {
			ages[i] = math.Ceil(ages[i]/unit) * unit
		}
	}
	return ages
}

func steppedLife(t testing.TB, sample *life.Sample) *dist.Steps {
	curve, err := empirical.KaplanMeier(sample)
	check.NoError(t, err)
	return curve.Life().(*dist.Steps)
}

func TestLatticeMatchesExactRecursion(t *testing.T) {
	censored, err := Solve(t.Context(), steppedLife(t, sampleFromFile(t, "sixty-units.csv")), 300.05, Options{})
	check.NoError(t, err)
	complete, err := SolveEmpirical(t.Context(), sampleFromFile(t, "sixty-lives.csv"), 300.05, SeriesOptions{})
	check.NoError(t, err)
	for _, c := range []struct {
		f       Function
		t, m, v float64
	}{
		{censored, 20.05, 0.385815933285, 0.291623399498},
		{censored, 75.05, 2.13170077784, 1.04639294811},
		{censored, 300.05, 8.98965068972, 5.79760402277},
		{complete, 20.05, 0.358702237654, 0.282072442356},
		{complete, 75.05, 1.95637902697, 0.997128711908},
		{complete, 300.05, 8.51448264193, 4.43615097565},
	} {
		check.Relative(t, "M", c.f.At(c.t).M, c.m, 1e-10)
		check.Relative(t, "V", c.f.At(c.t).V, c.v, 1e-10)
	}
}

// everyPath returns the moments and distribution of the count by following every sequence of lives.
func everyPath(steps *dist.Steps, horizon float64, options Options) (m, v float64, probability []float64) {
	probability = make([]float64, 100)
	var follow func(now, run, chance, total float64, failures int)
	follow = func(now, run, chance, total float64, failures int) {
		ends := chance
		for i := range steps.Len() {
			if age, p := steps.Step(i); age > run && now+age-run <= horizon+1e-11 {
				p *= chance / dist.Survival(steps, run)
				follow(now+age-run, 0, p, total+math.Exp(-options.Discount*(now+age-run)), failures+1)
				ends -= p
			}
		}
		m, v, probability[failures] = m+ends*total, v+ends*total*total, probability[failures]+ends
	}
	follow(0, options.Start.Age, 1, 0, 0)
	return m, v - m*m, probability
}

func TestLatticeMatchesEveryPath(t *testing.T) {
	for name, c := range map[string]struct {
		ages      []float64
		tolerance float64
	}{
		"decimal":    {[]float64{1.1, 1.3, 2.2, 2.2, 3.7, 9}, 1e-10},
		"irrational": {[]float64{math.Sqrt2, math.Pi / 3, math.E, math.Phi, 3 * math.Pi}, 1e-5},
	} {
		steps := steppedLife(t, sampleOfAges(t, c.ages))
		for _, options := range []Options{{}, {Discount: 0.2}, {Start: Start{Age: 1.3}}, {Discount: 0.1, Start: Start{Age: math.Sqrt(3)}}} {
			f, err := solveStepped(t.Context(), steps, 7.7, options)
			check.NoError(t, err)
			fromNew, err := SolveCounts(t.Context(), steps, 7.7, Options{})
			check.NoError(t, err)
			counts, err := fromNew.From(options.Start)
			check.NoError(t, err)
			for _, at := range []float64{0, 0.5, 0.9, 1.1, 2.4, 3.3, 5.05, 7.7} {
				what := fmt.Sprintf("%s %+v at %g: ", name, options, at)
				m, v, probability := everyPath(steps, at, options)
				check.Absolute(t, what+"M", f.At(at).M, m, min(c.tolerance, f.At(at).Error+1e-14))
				check.Absolute(t, what+"V", f.At(at).V, v, c.tolerance)
				count := counts.At(at)
				for i, p := range count.Probability {
					check.Absolute(t, what+"probability", p, probability[count.Least+i], c.tolerance)
				}
			}
		}
	}
}

func TestLatticeSteadyStateMatchesSimulation(t *testing.T) {
	for _, unit := range []float64{1, 0} {
		steps := steppedLife(t, sampleOfAges(t, simulatedAges(1, 12, 2, unit)))
		for _, discount := range []float64{0, 0.05} {
			options := Options{Discount: discount, Start: Start{Steady: true}}
			f, err := solveStepped(t.Context(), steps, 30, options)
			check.NoError(t, err)
			const runs, at = 100_000, 23.4
			source, m, square := rand.New(rand.NewPCG(2, 3)), 0.0, 0.0
			for range runs {
				total := 0.0
				for now := -100 - 50*source.Float64(); now <= at; now += dist.Random(steps, source) {
					if now > 0 {
						total += math.Exp(-discount * now)
					}
				}
				m, square = m+total/runs, square+total*total/runs
			}
			check.Relative(t, "M", f.At(at).M, m, 0.005)
			check.Relative(t, "V", f.At(at).V, square-m*m, 0.02)
			if discount == 0 {
				counts, err := SolveCounts(t.Context(), steps, 30, options)
				check.NoError(t, err)
				mean, variance := counts.At(at).Moments()
				check.Relative(t, "mean", mean, f.At(at).M, 1e-6)
				check.Relative(t, "variance", variance, f.At(at).V, 1e-4)
			}
		}
	}
}

func TestLatticeCountsOverManyLives(t *testing.T) {
	for _, unit := range []float64{1, 0} {
		steps := steppedLife(t, sampleOfAges(t, simulatedAges(5, 40, 1.2, unit)))
		f, err := solveStepped(t.Context(), steps, 2000, Options{})
		check.NoError(t, err)
		counts, err := SolveCounts(t.Context(), steps, 2000, Options{})
		check.NoError(t, err)
		mean, variance := counts.At(2000).Moments()
		check.Relative(t, "mean", mean, f.At(2000).M, 1e-6)
		check.Relative(t, "variance", variance, f.At(2000).V, 1e-4)
		_, err = SolveCounts(t.Context(), steps, 1e12, Options{})
		check.Error(t, err, "mean lives")
		_, err = solveStepped(t.Context(), steps, 1e300, Options{})
		check.Error(t, err, "mean lives")
	}
}

func TestLatticeStopsWhereTheDataDo(t *testing.T) {
	steps := steppedLife(t, sampleOf(t, []life.Observation{life.Failed(2, 1), life.Suspended(5, 3)}))
	f, err := solveStepped(t.Context(), steps, 5, Options{})
	check.NoError(t, err)
	check.Relative(t, "M", f.At(5).M, 0.25+0.0625, 1e-14)
	for horizon, start := range map[float64]Start{5.1: {}, 3: {Age: 2.5}, 1: {Steady: true}} {
		_, solveErr := solveStepped(t.Context(), steps, horizon, Options{Start: start})
		_, countErr := SolveCounts(t.Context(), steps, horizon, Options{Start: start})
		for _, err := range []error{solveErr, countErr} {
			if unknown, ok := errors.AsType[*UnidentifiedError](err); !ok || unknown.Until != 5 {
				t.Errorf("%+v to %g: got %v", start, horizon, err)
			}
		}
	}
	complete := steppedLife(t, sampleOfAges(t, []float64{1, 2}))
	_, err = solveStepped(t.Context(), complete, 1, Options{Start: Start{Age: 2}})
	check.Error(t, err, "outlived")
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = SolveCounts(cancelled, complete, 10, Options{})
	check.Error(t, err, "canceled")
}

func TestLatticeBeforeAnyFailure(t *testing.T) {
	steps := steppedLife(t, sampleOfAges(t, []float64{4, 6}))
	for _, c := range []struct {
		start      Start
		horizon, m float64
	}{{Start{}, 3, 0}, {Start{}, 0, 0}, {Start{Age: 3}, 2, 0.5}, {Start{Steady: true}, 3, 0.6}, {Start{Steady: true}, 0, 0}} {
		f, err := solveStepped(t.Context(), steps, c.horizon, Options{Start: c.start})
		check.NoError(t, err)
		counts, err := SolveCounts(t.Context(), steps, c.horizon, Options{Start: c.start})
		check.NoError(t, err)
		mean, _ := counts.At(c.horizon).Moments()
		check.Absolute(t, "mean", mean, c.m, 1e-14)
		check.Absolute(t, "M", f.At(c.horizon).M, c.m, 1e-14)
		check.Absolute(t, "V", f.At(c.horizon).V, c.m*(1-c.m), 1e-14)
	}
}

func TestEmpiricalTermsAreSumsWithReplacement(t *testing.T) {
	for _, unit := range []float64{0.1, 0} {
		ages := simulatedAges(6, 15, 1, unit)
		for _, tolerance := range []float64{0, 1e-4} {
			f, err := SolveEmpirical(t.Context(), sampleOfAges(t, ages), 40, SeriesOptions{Terms: 3, Tolerance: tolerance})
			check.NoError(t, err)
			for _, at := range []float64{3, 11.5, 40} {
				want, sums := 0.0, []float64{0}
				for range 3 {
					var longer []float64
					for _, sum := range sums {
						for _, age := range ages {
							longer = append(longer, sum+age)
							if sum+age <= at+1e-11 {
								want += 1 / float64(len(sums)*len(ages))
							}
						}
					}
					sums = longer
				}
				check.Absolute(t, "M", f.At(at).M, want, min(f.At(at).Error, 0.01))
			}
		}
	}
}

func TestLatticeIgnoresTheUnitOfTime(t *testing.T) {
	solvers := map[string]func(*life.Sample, float64) (Function, error){
		"empirical": func(s *life.Sample, horizon float64) (Function, error) {
			return SolveEmpirical(t.Context(), s, horizon, SeriesOptions{})
		},
		"frees": func(s *life.Sample, horizon float64) (Function, error) {
			return SolveFrees(t.Context(), s, horizon, FreesSteps, SeriesOptions{})
		},
	}
	ages := simulatedAges(8, 50, 2, 0.1)
	for name, solve := range solvers {
		want, err := solve(sampleOfAges(t, ages), 80)
		check.NoError(t, err)
		for _, scale := range []float64{1e-12, 24, 1e14, 1.0 / 365} {
			scaled := slices.Clone(ages)
			for i := range scaled {
				scaled[i] *= scale
			}
			got, err := solve(sampleOfAges(t, scaled), 80*scale)
			check.NoError(t, err)
			for _, at := range []float64{ages[0], 21.3, 80} {
				p := got.At(at * scale)
				check.Absolute(t, fmt.Sprintf("%s at %g times %g", name, at, scale), p.M, want.At(at).M, p.Error+1e-10)
				if scale != 1.0/365 {
					check.Absolute(t, "error on a decimal lattice", p.Error, 0, 1e-8)
				}
			}
		}
	}
}

func TestBootstrapBandOfKaplanMeierRenewalCovers(t *testing.T) {
	truth := dist.Weibull{Shape: 1.5, Scale: 10}
	const at = 12
	want, samples := solved(t, truth, at, Options{}).At(at).M, 200**rounds
	for _, n := range []int{25, 100} {
		covered, used := 0.0, 0.0
		for seed := range samples {
			source, observations := parallel.Source(9, seed), make([]life.Observation, n)
			for i := range observations {
				observations[i] = life.Failed(dist.Random(truth, source), 1)
				if stop := 40 * source.Float64(); stop < observations[i].End {
					observations[i] = life.Suspended(stop, 1)
				}
			}
			sample := sampleOf(t, observations)
			if steppedLife(t, sample).KnownUntil() < at {
				continue
			}
			draws, err := empirical.Bootstrap(t.Context(), sample, empirical.BootstrapOptions{Draws: 79, Seed: uint64(seed)})
			check.NoError(t, err)
			var values []float64
			for _, drawn := range draws.Lives {
				values = append(values, solved(t, drawn, at, Options{Tolerance: 1e-4}).At(at).M)
			}
			slices.Sort(values)
			used++
			if numeric.Quantile(values, 0.025) <= want && want <= numeric.Quantile(values, 0.975) {
				covered++
			}
		}
		t.Logf("%d units: %.3f", n, covered/used)
		check.Absolute(t, fmt.Sprint(n, " units"), covered/used, 0.95, 0.02+2*math.Sqrt(0.95*0.05/used))
	}
}

func BenchmarkKaplanMeierRenewal(b *testing.B) {
	for _, c := range []struct {
		n               int
		unit, tolerance float64
	}{{100_000, 0, 0}, {100_000, 0.0005, 0}, {60, 0, 0}, {60, 0.1, 0}, {60, 0, 1e-4}, {60, 0.1, 1e-4}, {5000, 0, 1e-4}} {
		sample := sampleOfAges(b, simulatedAges(1, c.n, 2, c.unit))
		steps, options := steppedLife(b, sample), Options{Tolerance: c.tolerance}
		b.Run(fmt.Sprintf("M/%+v", c), func(b *testing.B) {
			for b.Loop() {
				_, err := solveStepped(b.Context(), steps, 100, options)
				check.NoError(b, err)
			}
		})
		b.Run(fmt.Sprintf("counts/%+v", c), func(b *testing.B) {
			for b.Loop() {
				counts, err := SolveCounts(b.Context(), steps, 100, options)
				check.NoError(b, err)
				counts.At(100)
			}
		})
	}
}
