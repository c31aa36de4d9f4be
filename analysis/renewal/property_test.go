package renewal

import (
	"context"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
)

var rounds = flag.Int("rounds", 1, "how many times more random lives the property tests try")

// chooser draws random problems.
type chooser struct{ *rand.Rand }

func newChooser(seed uint64) chooser { return chooser{rand.New(rand.NewPCG(seed, 4))} }

func (c chooser) between(low, high float64) float64 { return low * math.Pow(high/low, c.Float64()) }

func (c chooser) weibull(unit float64) dist.Weibull {
	return dist.Weibull{Shape: c.between(0.3, 20), Scale: unit}
}

// life returns a member of each kind in turn.
func (c chooser) life(turn int) dist.Continuous {
	unit := c.between(1e-4, 1e7)
	switch turn % 10 {
	case 0:
		return c.weibull(unit)
	case 1:
		return dist.Gamma{Shape: c.between(0.2, 200), Scale: unit}
	case 2:
		return dist.Lognormal{Mu: math.Log(unit), Sigma: c.between(0.1, 2.5)}
	case 3:
		return dist.Loglogistic{Shape: c.between(0.5, 20), Scale: unit}
	case 4:
		return dist.InverseWeibull{Shape: c.between(0.5, 12), Scale: unit}
	case 5:
		b := c.between(0.2, 2)
		return dist.ModifiedWeibull{A: c.between(0.01, 1) / math.Pow(unit, b), B: b, Lambda: c.between(0.1, 10) / unit}
	case 6:
		return dist.WeibullMixture{Weight: c.Float64(), First: c.weibull(unit), Second: c.weibull(unit * c.between(1, 100))}
	case 7:
		return dist.LimitedWeibull{Fraction: c.between(0.01, 1), Shape: c.between(0.3, 20), Scale: unit}
	case 8:
		return dist.CompetingRisks{c.weibull(unit), c.weibull(unit * c.between(1, 30))}
	}
	return dist.Weibull3{Shape: c.between(0.3, 8), Scale: unit, Threshold: unit * c.between(1e-3, 30)}
}

// start returns a new, a used and, where there is one, a steady start in turn.
func (c chooser) start(life dist.Continuous) Start {
	switch kind := c.IntN(4); {
	case kind == 0:
		return Start{Age: typicalLife(life) * c.between(0.01, 1.2)}
	case kind == 1 && !math.IsInf(dist.Mean(life), 1):
		return Start{Steady: true}
	}
	return Start{}
}

// typicalLife returns the mean life where there is one.
func firstLife(life dist.Continuous, start Start) (dist.Continuous, error) {
	if start.Steady {
		return dist.Equilibrium(life)
	}
	return dist.Remaining(life, start.Age), nil
}

func typicalLife(life dist.Continuous) float64 {
	if limited, ok := life.(dist.LimitedWeibull); ok {
		return limited.Scale
	}
	if mean := dist.Mean(life); !math.IsInf(mean, 1) {
		return mean
	}
	return dist.Quantile(life, 0.7)
}

func counted(t testing.TB, life dist.Life, horizon float64, options Options) Counts {
	t.Helper()
	counts, err := SolveCounts(context.Background(), life, horizon, options)
	check.NoError(t, err)
	return counts
}

// gammaCount returns the exact counts of a gamma life of scale 1 after a
// threshold: the kth failure comes at k thresholds plus a gamma of k times the shape.
func gammaCount(shape, threshold, t float64) Count {
	count, before := Count{}, 0.0
	for k := 1.0; ; k++ {
		h := dist.Gamma{Shape: k * shape, Scale: 1}.CumulativeHazard(t - k*threshold)
		probability := math.Exp(-h) - math.Exp(-before)
		switch {
		case k == 1:
			probability = math.Exp(-h)
		case h < 1:
			probability = math.Expm1(-h) - math.Expm1(-before)
		}
		count.Probability, before = append(count.Probability, probability), h
		if h < 1e-40 {
			return count
		}
	}
}

func TestGammaSeries(t *testing.T) {
	c := newChooser(1)
	for turn := range 40 * *rounds {
		shape, threshold := c.between(0.2, 200), 0.0
		var life dist.Life = dist.Gamma{Shape: shape, Scale: 1}
		if turn%4 == 0 {
			shape, threshold = 1, c.between(1e-3, 100)
			life = dist.Weibull3{Shape: 1, Scale: 1, Threshold: threshold}
		}
		horizon := dist.Mean(life) * c.between(1, 5000)
		// Between the steps of a nearly fixed life V all but vanishes, below a floor that scales with M².
		floor := 1e-12
		for _, tolerance := range []float64{1e-9, 1e-4} {
			if tolerance > 1e-9 {
				horizon, floor = dist.Mean(life)*c.between(0.7, 12), 1e-5
			}
			f, counts := solved(t, life, horizon, Options{Tolerance: tolerance}), counted(t, life, horizon, Options{Tolerance: tolerance})
			for i := range 12 {
				at := c.between(min(dist.Quantile(life, 1e-9), horizon), horizon)
				if i%2 == 0 {
					at = horizon * c.Float64()
				}
				want, point, what := gammaCount(shape, threshold, at), f.At(at), describe(life, at)
				m, v := want.Moments()
				check.Absolute(t, "M of "+what, point.M, m, tolerance*m+1e-40)
				check.Absolute(t, "error of "+what, point.M, m, point.Error+1e-13*m+1e-40)
				check.Absolute(t, "V of "+what, point.V, v, 100*tolerance*v+floor*m*min(m, 10)+1e-40)
				got := counts.At(at)
				for k, p := range got.Probability {
					k += got.Least
					if k < len(want.Probability) {
						check.Absolute(t, fmt.Sprint("P(", k, ") of ", what), p, want.Probability[k], tolerance)
					}
				}
			}
		}
	}
}

func TestBoundsAndCountMoments(t *testing.T) {
	c := newChooser(2)
	for turn := range 80 * *rounds {
		life := c.life(turn)
		horizon, options := typicalLife(life)*c.between(1, 3000), Options{Start: c.start(life)}
		f, counts := solved(t, life, horizon, options), counted(t, life, horizon, options)
		first, err := firstLife(life, options.Start)
		check.NoError(t, err)
		for range 6 {
			at := horizon * c.between(1e-5, 1)
			point, what := f.At(at), fmt.Sprint(describe(life, at), options.Start)
			failed := dist.CDF(first, at)
			if within := point.M >= failed*(1-1e-12) && point.M*dist.Survival(life, at) <= failed*(1+1e-9); !within {
				t.Errorf("M of %s is %g, outside the bounds from F = %g", what, point.M, failed)
			}
			m, v := counts.At(at).Moments()
			check.Absolute(t, "M of "+what, m, point.M, 2e-9*point.M)
			check.Absolute(t, "V of "+what, v, point.V, 1e-7*point.V+1e-11*point.M)
			check.Absolute(t, "claimed error of "+what, point.Error, 0, 1e-9*point.M+1e-12)
		}
	}
}

// The renewal equation is checked by plain quadrature, which shares nothing with the inversion.
func TestRenewalEquationHolds(t *testing.T) {
	c, rule := newChooser(3), numeric.Gauss(8)
	for turn := range 20 * (1 + *rounds/20) {
		life := c.life(turn)
		if _, kinked := life.(dist.Weibull3); kinked {
			continue
		}
		at := typicalLife(life) * c.between(0.5, 40)
		options := Options{Discount: float64(c.IntN(2)) * c.between(0.01, 5) / at}
		fresh := solved(t, life, at, options)
		options.Start = c.start(life)
		first, err := firstLife(life, options.Start)
		check.NoError(t, err)
		knots := append(numeric.LogSpaced(1e-12*at, at, 600), numeric.Spaced(0, at, 200)...)
		for _, gap := range numeric.LogSpaced(1e-12*at, at/2, 300) {
			knots = append(knots, at-gap)
		}
		slices.Sort(knots)
		// Taking out the integrand's value at 0 removes the density's pole.
		whole := 1 + fresh.At(at).M
		want := whole * dist.CDF(first, at)
		for i := range knots[1:] {
			want += rule.Apply(func(x float64) float64 {
				return (math.Exp(-options.Discount*x)*(1+fresh.At(at-x).M) - whole) * dist.Density(first, x)
			}, knots[i], knots[i+1])
		}
		check.Absolute(t, fmt.Sprint(describe(life, at), options), solved(t, life, at, options).At(at).M, want, 1e-9*whole)
	}
}

func TestRoughToleranceIsMetAndItsErrorHonest(t *testing.T) {
	c := newChooser(4)
	for turn := range 150 * *rounds {
		life := c.life(turn)
		horizon, options := typicalLife(life)*c.between(0.3, 30), Options{Start: c.start(life)}
		if c.IntN(4) == 0 {
			options.Discount = c.between(0.01, 30) / horizon
		}
		fine := solved(t, life, horizon, options)
		options.Tolerance, options.MeanOnly = 1e-4, turn%3 == 0
		rough, counts := solved(t, life, horizon, options), counted(t, life, horizon, options)
		for i := range 20 {
			at := horizon * math.Pow(c.Float64(), float64(1+i%2*4))
			got, want, what := rough.At(at), fine.At(at), fmt.Sprint(describe(life, at), options)
			check.Absolute(t, "M of "+what, got.M, want.M, 1e-4*want.M+1e-6)
			check.Absolute(t, "error of "+what, got.M, want.M, got.Error+want.Error)
			if !options.MeanOnly {
				check.Absolute(t, "V of "+what, got.V, want.V, 1e-2*want.V+1e-5*want.M*want.M+1e-5)
			}
			if options.Discount == 0 {
				m, _ := counts.At(at).Moments()
				check.Absolute(t, "mean count of "+what, m, want.M, 1e-4*want.M+1e-6)
			}
		}
	}
}

func TestAgainstSimulation(t *testing.T) {
	const runs = 8000
	c := newChooser(5)
	for turn := range 30 {
		life := c.life(turn)
		at := typicalLife(life) * c.between(1, 4)
		options := Options{Discount: float64(turn/10) / at}
		if turn%3 == 0 {
			options.Start.Age = 0.8 * typicalLife(life)
		}
		point, first := solved(t, life, at, options).At(at), dist.Remaining(life, options.Start.Age)
		var off, squares, fourths float64
		for range runs {
			d := -point.M
			for now := dist.Random(first, c.Rand); now <= at; now += dist.Random(life, c.Rand) {
				d += math.Exp(-options.Discount * now)
			}
			off, squares, fourths = off+d/runs, squares+d*d/runs, fourths+d*d*d*d/runs
		}
		what := fmt.Sprint(describe(life, at), options)
		check.Absolute(t, "M of "+what, off, 0, 4*math.Sqrt(point.V/runs))
		check.Absolute(t, "V of "+what, point.V, squares, 4*math.Sqrt((fourths-squares*squares)/runs)+4.0/runs)
	}
}

// Draws from a tiny sample can lie far outside the range of real lives.
func TestWildLivesGetAnAnswer(t *testing.T) {
	for _, life := range []dist.Continuous{
		dist.Weibull{Shape: 0.02, Scale: 1}, dist.Weibull{Shape: 0.05, Scale: 1e9}, dist.Weibull{Shape: 300, Scale: 1},
		dist.Weibull{Shape: 1e6, Scale: 1}, dist.Weibull{Shape: 2, Scale: 1e150}, dist.Gamma{Shape: 0.01, Scale: 50},
		dist.Weibull{Shape: 100, Scale: 0.03}, dist.Gamma{Shape: 1e5, Scale: 1e-5}, dist.Lognormal{Sigma: 40}, dist.Lognormal{Sigma: 1e-3},
		dist.Loglogistic{Shape: 0.05, Scale: 1}, dist.InverseWeibull{Shape: 200, Scale: 1},
		dist.Weibull3{Shape: 0.05, Scale: 1, Threshold: 0.3}, dist.Weibull3{Shape: 2, Scale: 1e-9, Threshold: 1},
		dist.CompetingRisks{dist.Weibull{Shape: 2, Scale: 2}, dist.Weibull3{Shape: 0.5, Scale: 1, Threshold: 0.4}},
	} {
		f, counts := solved(t, life, 30, Options{Tolerance: 1e-4}), counted(t, life, 30, Options{Tolerance: 1e-4})
		for _, at := range []float64{1e-300, 1e-30, 0.5, 1.1, 2.5, 7.3, 29.5} {
			point := f.At(at)
			m, _ := counts.At(at).Moments()
			check.Absolute(t, describe(life, at), point.M, m, point.Error+1e-2*m)
			if sane := point.V >= 0 && point.Error <= 1+point.M; !sane {
				t.Errorf("%s: got %+v", describe(life, at), point)
			}
		}
	}
}

func TestCountsFromAnotherStart(t *testing.T) {
	for _, life := range []dist.Life{dist.Weibull{Shape: 3, Scale: 1}, dist.Weibull3{Shape: 0.8, Scale: 1, Threshold: 1},
		dist.Exponential{Mean: 0.01}} {
		counts := counted(t, life, 6, Options{Start: Start{Steady: true}})
		for _, start := range []Start{{Age: 0.4}, {Age: 1.7}, {Steady: true}, {}} {
			var err error
			counts, err = counts.From(start)
			check.NoError(t, err)
			m, v := counts.At(9).Moments()
			want := solved(t, life, 6, Options{Start: start}).At(6)
			check.Relative(t, "M", m, want.M, 1e-9)
			check.Relative(t, "V", v, want.V, 1e-7)
			check.Absolute(t, "no failure at 0", counts.At(0).Probability[0], 1, 0)
		}
	}
}

// Items that mostly fail young, and otherwise at nearly one age, leave a ripple
// in the counts long after it has left M.
func TestCountsOfATwoPeakedLife(t *testing.T) {
	life := dist.WeibullMixture{Weight: 0.81, First: dist.Weibull{Shape: 0.79, Scale: 0.01}, Second: dist.Weibull{Shape: 19.3, Scale: 1}}
	for _, tolerance := range []float64{1e-9, 1e-4} {
		f, counts := solved(t, life, 60, Options{}), counted(t, life, 60, Options{Tolerance: tolerance})
		for _, at := range numeric.Spaced(3, 60, 14) {
			m, v := counts.At(at).Moments()
			check.Relative(t, "M", m, f.At(at).M, tolerance)
			check.Relative(t, "V", v, f.At(at).V, 100*tolerance)
		}
	}
}
