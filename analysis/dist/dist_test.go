package dist_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
)

var members = map[*dist.Family][][]float64{
	dist.ExponentialFamily:     {{3}, {2e9}},
	dist.WeibullFamily:         {{0.3, 2}, {1, 1e-6}, {2.5, 1000}, {20, 5}},
	dist.GammaFamily:           {{0.2, 3}, {1, 1}, {2.2363, 0.08}, {200, 40}},
	dist.LognormalFamily:       {{0, 0.1}, {7, 2.5}},
	dist.LoglogisticFamily:     {{0.7, 2}, {1.5, 10}, {6, 300}},
	dist.InverseWeibullFamily:  {{0.8, 1}, {4.5, 1.7}},
	dist.ModifiedWeibullFamily: {{0.0624, 0.355, 0.02332}, {1e-9, 2.5, 1e-3}},
	dist.Weibull3Family:        {{1.32, 93, 92}, {3, 1, 0.1}},
	dist.WeibullMixtureFamily:  {{0.2, 0.7, 10, 4, 900}, {0.6, 12, 1, 15, 3}},
	dist.LimitedWeibullFamily:  {{0.3, 1.8, 50}},
}

func eachMember(t *testing.T, test func(t *testing.T, family *dist.Family, parameters []float64)) {
	for _, family := range dist.Families() {
		if len(members[family]) == 0 {
			t.Errorf("%s has no test parameters", family.Name)
		}
		for _, parameters := range members[family] {
			t.Run(fmt.Sprint(family.Name, parameters), func(t *testing.T) { test(t, family, parameters) })
		}
	}
}

func TestFamiliesAreConsistent(t *testing.T) {
	eachMember(t, func(t *testing.T, family *dist.Family, parameters []float64) {
		life, err := family.New(parameters...)
		check.NoError(t, err)
		checkLife(t, life)
	})
}

func TestDerivedLivesAreConsistent(t *testing.T) {
	for _, base := range []dist.Continuous{dist.Weibull{Shape: 0.5, Scale: 2}, dist.Gamma{Shape: 9, Scale: 1},
		dist.Loglogistic{Shape: 4, Scale: 3}, dist.Weibull3{Shape: 2, Scale: 1, Threshold: 4}} {
		steady, err := dist.Equilibrium(base)
		check.NoError(t, err)
		checkLife(t, steady)
		checkLife(t, dist.Remaining(base, 3))
		checkLife(t, dist.CompetingRisks{base, dist.Weibull{Shape: 1.5, Scale: 9}})
	}
	if _, err := dist.Equilibrium(dist.Loglogistic{Shape: 0.9, Scale: 1}); err == nil {
		t.Error("a life of infinite mean has no steady state")
	}
}

// checkLife ties the quantile, distribution, density, moments and sampling together.
func checkLife(t *testing.T, life dist.Continuous) {
	t.Helper()
	density := func(x float64) float64 { return dist.Density(life, x) }
	start := life.InverseHazard(1e-6)
	for _, h := range []float64{1e-4, 0.01, 0.3, 1, 5, 30} {
		age := life.InverseHazard(h)
		if math.IsInf(age, 1) {
			continue
		}
		check.Relative(t, "hazard at its inverse", life.CumulativeHazard(age), h, 1e-9)
		knots := slices.DeleteFunc(dist.Knots(life, age), func(x float64) bool { return x <= start })
		mass := numeric.Integrate(density, append([]float64{start}, knots...), 1e-12)
		check.Relative(t, "integral of the density", mass+dist.CDF(life, start), dist.CDF(life, age), 1e-9)
	}
	for r := 1; r <= 2 && !math.IsInf(life.Moment(r+1), 1); r++ {
		power := func(x float64) float64 { return math.Pow(x, float64(r)) * density(x) }
		check.Relative(t, "moment", life.Moment(r), numeric.Integrate(power, dist.Knots(life, math.Inf(1)), 1e-12), 1e-8)
	}
	const n = 4000
	source, quartile, below := rand.New(rand.NewPCG(1, 2)), dist.Quantile(life, 0.25), 0.0
	for range n {
		if dist.Random(life, source) <= quartile {
			below++
		}
	}
	check.Absolute(t, "share of samples below the quartile", below/n, 0.25, 4*math.Sqrt(0.25*0.75/n))
}

func TestScoresMatchDifferences(t *testing.T) {
	eachMember(t, func(t *testing.T, family *dist.Family, parameters []float64) {
		life := family.Member(parameters)
		ofDensity, ofHazard := make([]float64, len(parameters)), make([]float64, len(parameters))
		for _, p := range []float64{0.01, 0.1, 0.28} {
			age := dist.Quantile(life, p)
			check.Absolute(t, "log density", life.LogDensityScore(age, ofDensity), life.LogDensity(age), 1e-11)
			check.Relative(t, "hazard", life.HazardScore(age, ofHazard), life.CumulativeHazard(age), 1e-12)
			for i, value := range parameters {
				size := math.Abs(value)
				if size == 0 {
					size = 1
				}
				moved := func(by float64) dist.Parametric {
					changed := slices.Clone(parameters)
					changed[i] += by * size
					return family.Member(changed)
				}
				up, down := moved(1e-6), moved(-1e-6)
				want := (up.LogDensity(age) - down.LogDensity(age)) / 2e-6
				check.Absolute(t, "score of the density", ofDensity[i]*size, want, 1e-6*(1+math.Abs(want)))
				want = (up.CumulativeHazard(age) - down.CumulativeHazard(age)) / 2e-6
				check.Absolute(t, "score of the hazard", ofHazard[i]*size, want, 1e-6*(p+math.Abs(want)))
			}
		}
	})
}

func TestStandardCurvatureMatchesDifferences(t *testing.T) {
	for _, s := range []dist.Standard{dist.SmallestExtreme, dist.Normal, dist.Logistic, dist.LargestExtreme} {
		for _, f := range []func(float64) (float64, float64, float64){s.LogDensity, s.Hazard} {
			for _, z := range []float64{-2, 0.3, 4} {
				_, up, _ := f(z + 1e-5)
				_, down, _ := f(z - 1e-5)
				_, _, curvature := f(z)
				check.Absolute(t, "curvature", curvature, (up-down)/2e-5, 1e-7)
			}
		}
	}
}

// The values come from mpmath at 400 digits.
func TestFarTailsStayAccurate(t *testing.T) {
	for _, c := range []struct {
		life        dist.Life
		age, hazard float64
	}{
		{dist.Gamma{Shape: 2, Scale: 1}, 5000, 4991.4826068285811},
		{dist.Gamma{Shape: 2, Scale: 1}, 1e-100, 5.0000000000000002e-201},
		{dist.Gamma{Shape: 0.05, Scale: 1}, 40, 46.49624565389623},
		{dist.Gamma{Shape: 200, Scale: 1}, 30, 3.7039223430631681e-93},
		{dist.Gamma{Shape: 10000, Scale: 1}, 10500, 14.665107486336822},
		{dist.Gamma{Shape: 10000, Scale: 1}, 9500, 1.8624548252320431e-7},
		{dist.Lognormal{Mu: 0, Sigma: 1}, 2.061153622438558e-09, 2.7536241186062348e-89},
		{dist.Lognormal{Mu: 0, Sigma: 1}, 8103.083927575384, 43.628149113332116},
		{dist.Lognormal{Mu: 0, Sigma: 1}, 1.1420073898156842e+26, 1805.0135606805671},
		{dist.InverseWeibull{Shape: 2, Scale: 1}, 0.1, 3.7200759760208773e-44},
		{dist.Loglogistic{Shape: 20, Scale: 1}, 0.1, 1.0000000000000011e-20},
		{dist.InverseWeibull{Shape: 2, Scale: 1}, 1e+30, 138.15510557964274},
		{dist.Loglogistic{Shape: 20, Scale: 1}, 1e+30, 1381.5510557964274},
	} {
		check.Relative(t, fmt.Sprint("hazard of ", c.life), c.life.CumulativeHazard(c.age), c.hazard, 1e-11)
		check.Relative(t, fmt.Sprint("inverse of ", c.life), c.life.InverseHazard(c.hazard), c.age, 1e-10)
	}
}

func TestNewRefusesBadParameters(t *testing.T) {
	for _, parameters := range [][]float64{{0, 1}, {1, math.NaN()}, {math.Inf(1), 1}, {1}} {
		if _, err := dist.WeibullFamily.New(parameters...); err == nil {
			t.Errorf("%v was accepted", parameters)
		}
	}
}

func TestRestrictedMean(t *testing.T) {
	check.Relative(t, "exponential", dist.RestrictedMean(dist.Exponential{Mean: 2}, 3), -2*math.Expm1(-1.5), 1e-12)
	steps, err := dist.NewSteps([]float64{1, 4}, []float64{0.5, 0}, 0)
	check.NoError(t, err)
	check.Relative(t, "steps", dist.RestrictedMean(steps, 3), 2, 1e-15)
}

func ExampleQuantile() {
	life := dist.Weibull{Shape: 2, Scale: 1000}
	fmt.Printf("B10 %.1f, mean %.1f\n", dist.Quantile(life, 0.1), dist.Mean(life))
	// Output: B10 324.6, mean 886.2
}
