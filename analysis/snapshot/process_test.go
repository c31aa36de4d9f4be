package snapshot

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/analysis/renewal"
	"relkit/internal/base/check"
	"relkit/internal/base/parallel"
)

// With exponential holding times the type in place is a two-state Markov chain, and
// type k is put in at the rate Σ_j P(in j)·λ_j·p_jk.
func TestRenewalsMatchTheClosedFormForExponentialHoldingTimes(t *testing.T) {
	p, rates := gearboxes(), []float64{1, 2.5}
	for j, rate := range rates {
		p.Lives[j] = []dist.Life{dist.Exponential{Mean: 1 / rate}, dist.Exponential{Mean: 1 / rate}}
	}
	leave, back := rates[0]*p.P[0][1], rates[1]*p.P[1][0]
	for _, horizon := range []float64{0.01, 3, 100} {
		r, err := p.Renewals(t.Context(), horizon)
		check.NoError(t, err)
		for start := range 2 {
			for _, at := range []int{10, curveSteps} {
				time, share := r.Times[at], back/(leave+back)
				inFirst := share*time - (float64(1-start)-share)*math.Expm1(-(leave+back)*time)/(leave+back)
				for k := range 2 {
					want := inFirst*rates[0]*p.P[0][k] + (time-inFirst)*rates[1]*p.P[1][k]
					check.Relative(t, fmt.Sprintf("M[%d][%d](%g)", start, k, time), r.M[start][k][at], want, 3e-6)
				}
			}
		}
	}
}

func TestRenewalsOfOneTypeAreTheRenewalFunction(t *testing.T) {
	for _, shape := range []float64{0.5, 2, 10} {
		for _, horizon := range []float64{0.5, 5, 2000} {
			r, err := oneType(weibull(shape, 1)).Renewals(t.Context(), horizon)
			check.NoError(t, err)
			want, err := renewal.Solve(t.Context(), weibull(shape, 1), horizon, renewal.Options{})
			check.NoError(t, err)
			check.Relative(t, fmt.Sprint("shape ", shape, " to ", horizon), r.M[0][0][curveSteps], want.At(horizon).M,
				min(max(3*r.Error, 1e-6), 1e-4))
		}
	}
}

func TestRenewalsMatchSimulatedPositions(t *testing.T) {
	const positions, horizon = 100_000, 2500
	p, source := gearboxes(), parallel.Source(1, 0)
	r, err := p.Renewals(t.Context(), horizon)
	check.NoError(t, err)
	for start := range 2 {
		var fitted [2]float64
		for range positions {
			for to, now := p.step(start, source); now <= horizon; {
				fitted[to]++
				next, lasts := p.step(to, source)
				to, now = next, now+lasts
			}
		}
		for k, n := range fitted {
			check.Relative(t, "items put in", r.M[start][k][curveSteps], n/positions, 0.01)
		}
	}
}

func TestStationary(t *testing.T) {
	d := stationary([][]float64{{0, 1, 0}, {0.25, 0.25, 0.5}, {1, 0, 0}})
	if !floats.EqualApprox(d, []float64{1.0 / 3, 4.0 / 9, 2.0 / 9}, 1e-14) {
		t.Errorf("got %v", d)
	}
}

func TestBadMatricesAreNamed(t *testing.T) {
	for cause, p := range map[string][][]float64{
		`not stochastic: the row of "b" adds up to 0.9`: {{0.5, 0.5}, {0.5, 0.4}},
		`leads from "b" to "a"`:                         {{0.5, 0.5}, {0, 1}},
		`from "a" to "b" is NaN`:                        {{0.5, math.NaN()}, {0.5, 0.5}},
		"one row and one column":                        {{1}, {0.5, 0.5}},
	} {
		check.Error(t, CheckTransitions(life.Transitions{Types: []string{"a", "b"}, P: p}), cause)
	}
	thirds := []float64{0.333, 0.333, 0.333}
	check.NoError(t, CheckTransitions(life.Transitions{Types: []string{"a", "b", "c"}, P: [][]float64{thirds, thirds, thirds}}))
}

func TestRenewalsRefuseWhatCannotBeSolved(t *testing.T) {
	p := gearboxes()
	_, err := p.Renewals(t.Context(), math.NaN())
	check.Error(t, err, "horizon")
	_, err = p.Renewals(t.Context(), 1e30)
	check.Error(t, err, "too many lives")
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err = p.Renewals(cancelled, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	p.Lives[1][0] = nil
	_, err = p.Renewals(t.Context(), 1)
	check.Error(t, err, `from "rebuilt" to "new" has no life`)
}
