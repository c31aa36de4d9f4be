package renewal

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/analysis/renewal/internal/lattice"
)

// SeriesOptions adjust the estimators that add up, over k, the chance that k lives end by t.
type SeriesOptions struct {
	// Terms is the greatest k; 0 means all.
	Terms int
	// Tolerance of 1e-6 or more trades accuracy for speed, as resampling
	// needs. Point.Error tells what was reached.
	Tolerance float64
}

// check refuses a sample in which not every life was seen whole.
func (o SeriesOptions) check(sample *life.Sample, method string) error {
	var fault string
	switch {
	case o.Terms < 0:
		return fmt.Errorf("the number of terms, %d, must be 1 or more, or 0 for all", o.Terms)
	case sample.HasIntervals():
		fault = "some failures are known only within an interval"
	case sample.Suspensions() > 0:
		fault = "the data are censored"
	case sample.HasEntries():
		fault = "some units have an entry age"
	default:
		return nil
	}
	return fmt.Errorf("the %s estimator needs every life in full, but %s: use kaplan-meier, or a fitted life model", method, fault)
}

// SolveEmpirical returns the estimator of Grübel and Pitts (1993): the renewal
// function of a complete sample's empirical distribution. If its terms are
// limited, V is NaN.
func SolveEmpirical(ctx context.Context, sample *life.Sample, horizon float64, options SeriesOptions) (Function, error) {
	if err := options.check(sample, "empirical"); err != nil {
		return nil, err
	}
	observations := sample.Observations()
	ages, survival := make([]float64, len(observations)), make([]float64, len(observations))
	left := sample.Units()
	for i, o := range observations {
		left -= o.Count
		ages[i], survival[i] = o.End, float64(left)/float64(sample.Units())
	}
	steps, err := dist.NewSteps(ages, survival, math.Inf(1))
	if err = cmp.Or(err, checkHorizon(horizon), ctx.Err()); err != nil {
		return nil, err
	}
	problem := lattice.Problem{Life: steps, Horizon: horizon, Tolerance: options.Tolerance}
	if options.Terms == 0 {
		return onGrid(horizon).take(problem.Solve(ctx, 0))
	}
	return onGrid(horizon).withoutVariance().take(problem.Sums(ctx, options.Terms))
}

// FreesForm selects how Frees's estimator reads the N sorted sums of each
// size, ξ₁ ≤ … ≤ ξ_N, with ξ₀ = 0.
type FreesForm = lattice.FreesForm

const (
	// FreesSteps is the share of the sums that are at most t (Frees 1986).
	FreesSteps = lattice.FreesSteps
	// FreesLinear is linear through ((ξⱼ + ξⱼ₊₁)/2, j/N), with ξ_{N+1} = ξ_N.
	FreesLinear = lattice.FreesLinear
	// FreesSmooth is linear through (ξⱼ, j/(N + 1)), and level after them.
	FreesSmooth = lattice.FreesSmooth
)

// SolveFrees returns Frees's estimator or one of its two piecewise-linear
// forms (Jeong, Kim and Na), for a complete sample. Term k reads the sums of
// all subsets of k lives. Terms with few enough sums are exact; the others are
// counted on a lattice, and Point.Error bounds what that costs. V is NaN.
func SolveFrees(ctx context.Context, sample *life.Sample, horizon float64, form FreesForm, options SeriesOptions) (Function, error) {
	if err := errors.Join(options.check(sample, "frees"), checkHorizon(horizon), ctx.Err()); err != nil {
		return nil, err
	}
	if form < FreesSteps || form > FreesSmooth {
		return nil, errors.New("the form of the frees estimator must be steps, linear or smooth")
	}
	return onGrid(horizon).withoutVariance().take(lattice.SolveFrees(ctx, sample, form, options.Terms, horizon, options.Tolerance))
}
