package renewal

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"sync"
	"testing"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
)

// reference is a life's M and V from another source.
type reference struct {
	Family     string
	Parameters []float64
	T, M, V    []float64

	life dist.Continuous
}

func (r reference) horizon() float64 { return r.T[len(r.T)-1] }

func readReferences(t testing.TB, name string) []reference {
	t.Helper()
	text, err := os.ReadFile("testdata/" + name)
	check.NoError(t, err)
	var references []reference
	check.NoError(t, json.Unmarshal(text, &references))
	for i, r := range references {
		family, err := dist.Lookup(r.Family)
		check.NoError(t, err)
		references[i].life = family.Member(r.Parameters)
	}
	return references
}

func solved(t testing.TB, life dist.Life, horizon float64, options Options) Function {
	t.Helper()
	f, err := Solve(context.Background(), life, horizon, options)
	check.NoError(t, err)
	return f
}

func describe(life dist.Life, t float64) string { return fmt.Sprintf("%T%v at %g", life, life, t) }

// precise.json comes from multiple-precision series and Laplace inversion, and
// is good to 12 digits or 12 decimals. threshold.json sums the power series of
// Smith and Leadbetter (1963) for each failure, at 120 digits.
func TestSolveMatchesMultiplePrecision(t *testing.T) {
	for _, r := range append(readReferences(t, "precise.json"), readReferences(t, "threshold.json")...) {
		for _, tolerance := range []float64{1e-9, 1e-6, 1e-4} {
			f := solved(t, r.life, r.horizon(), Options{Tolerance: tolerance})
			for i, at := range r.T {
				what, point := describe(r.life, at), f.At(at)
				check.Relative(t, "M of "+what, point.M, r.M[i], tolerance)
				check.Absolute(t, "error of "+what, point.M, r.M[i], point.Error+5e-12*r.M[i]+1e-12)
				check.Absolute(t, "claimed error of "+what, point.Error, 0, tolerance*r.M[i])
				if len(r.V) > 0 {
					check.Relative(t, "V of "+what, point.V, r.V[i], 100*tolerance)
				}
			}
		}
	}
}

// printed.json holds the tables of Altındağ and Aydoğdu, and of Cengiz and
// Aydoğdu (2015), which carry the error of the RS method's grid.
func TestSolveMatchesPrintedTables(t *testing.T) {
	for _, r := range readReferences(t, "printed.json") {
		f := solved(t, r.life, r.horizon(), Options{})
		for i, at := range r.T {
			check.Absolute(t, "M of "+describe(r.life, at), f.At(at).M, r.M[i], 3e-4)
			if len(r.V) > 0 {
				check.Absolute(t, "V of "+describe(r.life, at), f.At(at).V, r.V[i], 3e-4)
			}
		}
	}
}

func TestLimitedExponentialHasItsClosedForm(t *testing.T) {
	for _, p := range []float64{1e-6, 0.03, 0.9, 0.999} {
		f := solved(t, dist.LimitedWeibull{Fraction: p, Shape: 1, Scale: 1}, 1e6, Options{})
		for _, at := range numeric.LogSpaced(1e-12, 1e6, 37) {
			check.Relative(t, "M", f.At(at).M, -p/(1-p)*math.Expm1(-(1-p)*at), 1e-9)
		}
		check.Relative(t, "geometric variance", f.At(1e6).V, p/(1-p)/(1-p), 1e-7)
	}
}

func TestExponentialClosedFormAgreesWithInversion(t *testing.T) {
	for _, options := range []Options{{}, {Discount: 0.1}, {Discount: 40}, {Discount: 0.02, Start: Start{Steady: true}},
		{Start: Start{Age: 5}}} {
		closed := solved(t, dist.Exponential{Mean: 2}, 300, options)
		general := solved(t, dist.ModifiedWeibull{A: 0.5, B: 1}, 300, options)
		for _, at := range numeric.LogSpaced(1e-9, 300, 30) {
			what := fmt.Sprint(options, at)
			check.Relative(t, "M "+what, general.At(at).M, closed.At(at).M, 1e-9)
			check.Relative(t, "V "+what, general.At(at).V, closed.At(at).V, 1e-7)
			check.Absolute(t, "rate "+what, Rate(general, at), Rate(closed, at), 1e-8)
		}
	}
}

func TestSteadyStateIsStraight(t *testing.T) {
	for _, life := range []dist.Continuous{
		dist.Weibull{Shape: 0.4, Scale: 1}, dist.Weibull{Shape: 12, Scale: 1}, dist.Loglogistic{Shape: 1.5, Scale: 1},
		dist.Weibull3{Shape: 0.7, Scale: 1, Threshold: 0.5}, dist.Weibull3{Shape: 2, Scale: 1, Threshold: 4},
	} {
		for _, discount := range []float64{0, 0.1} {
			f := solved(t, life, 100, Options{Discount: discount, Start: Start{Steady: true}})
			for _, at := range numeric.LogSpaced(1e-3, 100, 25) {
				check.Relative(t, describe(life, at), f.At(at).M, numeric.Annuity(at, discount)/dist.Mean(life), 1e-9)
			}
		}
	}
}

func TestRateIntegratesToM(t *testing.T) {
	for _, life := range []dist.Continuous{
		dist.Weibull{Shape: 0.5, Scale: 1}, dist.Gamma{Shape: 80, Scale: 0.01}, dist.Weibull3{Shape: 3, Scale: 1, Threshold: 0.5},
	} {
		for _, options := range []Options{{}, {Discount: 0.3, Start: Start{Age: 0.6}}} {
			f := solved(t, life, 9, options)
			knots, area := numeric.LogSpaced(0.01, 9, 300), 0.0
			rule := numeric.Gauss(12)
			for i := range knots[1:] {
				area += rule.Apply(func(x float64) float64 { return Rate(f, x) }, knots[i], knots[i+1])
			}
			check.Relative(t, describe(life, 9), area, f.At(9).M-f.At(0.01).M, 1e-8)
		}
	}
}

func TestTimeScaleDoesNotMatter(t *testing.T) {
	want := solved(t, dist.Weibull{Shape: 0.7, Scale: 1}, 50, Options{})
	for _, unit := range []float64{1e-200, 1e-9, 1e12, 1e200} {
		f := solved(t, dist.Weibull{Shape: 0.7, Scale: unit}, 50*unit, Options{})
		for _, at := range []float64{1e-8, 0.3, 50} {
			check.Relative(t, "M", f.At(at*unit).M, want.At(at).M, 1e-10)
			check.Relative(t, "V", f.At(at*unit).V, want.At(at).V, 1e-8)
		}
	}
}

func TestVarianceSurvivesBillionsOfLives(t *testing.T) {
	// An Erlang-2 life has V = t/4 + 1/16 in the long run, and t/4 + 1/8 in steady state.
	for start, intercept := range map[Start]float64{{}: 1.0 / 16, {Steady: true}: 1.0 / 8} {
		f := solved(t, dist.Gamma{Shape: 2, Scale: 1}, 1e12, Options{Start: start})
		for _, at := range numeric.LogSpaced(100, 1e12, 21) {
			check.Relative(t, fmt.Sprint("V at ", at), f.At(at).V, at/4+intercept, 1e-7)
		}
	}
}

func TestSolveOutsideTheHorizon(t *testing.T) {
	for _, life := range []dist.Life{dist.Exponential{Mean: 1}, dist.Weibull{Shape: 2, Scale: 1}} {
		for _, horizon := range []float64{0, 2} {
			f := solved(t, life, horizon, Options{})
			unknownBeyond := math.IsNaN(f.At(3).M) && math.IsNaN(f.At(math.NaN()).M) && math.IsNaN(Rate(f, 3))
			if f.At(0) != (Point{}) || f.At(-1).M != 0 || !unknownBeyond {
				t.Errorf("%v: got %v at 0 and %v beyond the horizon", life, f.At(0), f.At(3))
			}
		}
	}
}

func TestSolveRefusesBadInput(t *testing.T) {
	weibull := dist.Weibull{Shape: 2, Scale: 1}
	for _, c := range []struct {
		life    dist.Life
		horizon float64
		options Options
		words   string
	}{
		{weibull, -1, Options{}, "horizon"},
		{weibull, math.Inf(1), Options{}, "horizon"},
		{weibull, math.NaN(), Options{}, "horizon"},
		{weibull, 1, Options{Tolerance: -1}, "tolerance"},
		{weibull, 1, Options{Start: Start{Age: -1}}, "age"},
		{weibull, 1, Options{Start: Start{Age: 1e200}}, "no chance"},
		{weibull, 1e200, Options{}, "lives"},
		{nil, 1, Options{}, "life"},
		{dist.Weibull{Shape: math.NaN(), Scale: 1}, 1, Options{}, "parameters"},
		{dist.Exponential{}, 1, Options{}, "parameters"},
		{dist.InverseWeibull{Shape: 0.8, Scale: 1}, 1, Options{Start: Start{Steady: true}}, "infinite"},
	} {
		_, err := Solve(t.Context(), c.life, c.horizon, c.options)
		check.Error(t, err, c.words)
		_, err = SolveCounts(t.Context(), c.life, c.horizon, c.options)
		check.Error(t, err, c.words)
	}
	_, err := Solve(t.Context(), weibull, 1, Options{Discount: -0.1})
	check.Error(t, err, "discount")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = Solve(ctx, weibull, 10, Options{})
	check.Error(t, err, "canceled")
}

func TestReadingOrderDoesNotMatter(t *testing.T) {
	life, times := dist.Weibull{Shape: 9, Scale: 1}, numeric.LogSpaced(0.1, 200, 40)
	alone, shared := solved(t, life, 200, Options{}), solved(t, life, 200, Options{})
	points := make([]Point, len(times))
	var group sync.WaitGroup
	for i, at := range times {
		group.Go(func() { points[i] = shared.At(at) })
	}
	group.Wait()
	for i, at := range times {
		if want := alone.At(at); points[i] != want {
			t.Errorf("got %v concurrently and %v in order", points[i], want)
		}
	}
}

func TestAsymptote(t *testing.T) {
	// Erlang-2: M = t/2 − 1/4 + exp(−2t)/4.
	line, err := Asymptote(t.Context(), dist.Gamma{Shape: 2, Scale: 1}, 10)
	check.NoError(t, err)
	point := line.At(2)
	check.Relative(t, "M", point.M, 0.75, 1e-14)
	check.Relative(t, "V", point.V, 0.5+1.0/16, 1e-14)
	check.Relative(t, "error", point.Error, math.Exp(-4)/4, 1e-6)
	check.Relative(t, "rate", Rate(line, 2), 0.5, 1e-14)

	for shape, want := range map[float64]float64{0.5: 1.5, 2: 2, 16: 32} {
		line, err := Asymptote(t.Context(), dist.Gamma{Shape: shape, Scale: 1}, 100)
		check.NoError(t, err)
		check.Relative(t, "usable from", line.UsableFrom, want, 1e-12)
		check.Absolute(t, "error there", line.At(want).Error, 0, 0.06*line.At(want).M)
	}

	_, err = Asymptote(t.Context(), dist.Loglogistic{Shape: 0.9, Scale: 1}, 10)
	check.Error(t, err, "mean life is infinite")
	_, err = Asymptote(t.Context(), dist.Loglogistic{Shape: 1.5, Scale: 1}, 10)
	check.Error(t, err, "variance")
	line, err = Asymptote(t.Context(), dist.Loglogistic{Shape: 2.5, Scale: 1}, 10)
	check.NoError(t, err)
	if point := line.At(5); !math.IsNaN(point.V) || math.IsNaN(point.M) {
		t.Errorf("got %v without a third moment, want M alone", point)
	}
}

// At this horizon two harmonics of the renewal density cancel in the error estimate.
func TestErrorIsHonestWhereHarmonicsCancel(t *testing.T) {
	life := dist.CompetingRisks{dist.Weibull{Shape: 10.3918, Scale: 0.415969}, dist.Weibull{Shape: 1.53256, Scale: 5.79269}}
	got := solved(t, life, 2.8742, Options{Tolerance: 1e-4, MeanOnly: true}).At(2.03133)
	check.Absolute(t, "M", got.M, solved(t, life, 3, Options{}).At(2.03133).M, got.Error)
}
