package simulate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/analysis/renewal"
	"relkit/internal/base/band"
)

// Estimator is a way of estimating the renewal function from one test.
type Estimator int

// The estimators. The first three fit the true family by maximum likelihood,
// and the last four need a complete test.
const (
	Fitted Estimator = iota
	// FittedRS solves the fit's renewal equation by Xie's recursion.
	FittedRS
	// FittedAsymptote takes the fit's long-run lines.
	FittedAsymptote
	KaplanMeier
	LifeTable
	GrubelPitts
	Frees
	FreesLinear
	FreesSmooth
)

func (e Estimator) fitsFamily() bool { return e <= FittedAsymptote }

// NeedsComplete reports whether the estimator needs every unit to fail.
func (e Estimator) NeedsComplete() bool { return e >= GrubelPitts }

// Check returns why the estimator cannot be applied to a scheme, or nil.
func (e Estimator) Check(family *dist.Family, scheme Scheme) error {
	switch units := scheme.Units(); {
	case e < Fitted || e > FreesSmooth:
		return fmt.Errorf("there is no estimator %d", e)
	case e.NeedsComplete() && units > len(scheme):
		return fmt.Errorf("the Frees and Grübel-Pitts estimators need every unit to fail, and %d of these %d are withdrawn: use the scheme 0x%d, or another estimator",
			units-len(scheme), units, units)
	case e.fitsFamily() && len(scheme) < len(family.Parameters):
		return fmt.Errorf("the %s model has %d parameters, so a test needs at least %[2]d failures, not %d", family.Name, len(family.Parameters), len(scheme))
	}
	return nil
}

var errEndedEarly = errors.New("the test ended before that time with units still running, and without a model M is unknown beyond its end")

// estimate fits the family, leaving M and V to solveFits, or else finds them.
func (r *run) estimate(ctx context.Context, sample *life.Sample, family *dist.Family, o Options) error {
	horizon, series := slices.Max(o.Times), renewal.SeriesOptions{Terms: o.Terms, Tolerance: band.Tolerance}
	var (
		f   renewal.Function
		err error
	)
	switch o.Estimator {
	case Fitted, FittedRS, FittedAsymptote:
		model, err := fit.Fit(ctx, sample, family, fit.Options{})
		if err == nil {
			r.parameters = model.Parameters
		}
		return err
	case KaplanMeier, LifeTable:
		f, err = solveCurve(ctx, sample, o.Estimator, horizon)
	case GrubelPitts:
		f, err = renewal.SolveEmpirical(ctx, sample, horizon, series)
	default:
		f, err = renewal.SolveFrees(ctx, sample, horizon, renewal.FreesForm(o.Estimator-Frees), series)
	}
	if err != nil {
		return err
	}
	if r.read(f, o.Times); f.Horizon() < horizon {
		return errEndedEarly
	}
	return nil
}

// solveCurve solves a model-free life for as long as it is known.
func solveCurve(ctx context.Context, sample *life.Sample, e Estimator, horizon float64) (renewal.Function, error) {
	estimate, solve := empirical.Estimate, renewal.Solve
	if e == LifeTable {
		solve = renewal.SolveTable
		estimate = func(s *life.Sample) (*empirical.Curve, error) {
			return empirical.LifeTable(s, empirical.TableOptions{})
		}
	}
	curve, err := estimate(sample)
	if err != nil {
		return nil, err
	}
	l := curve.Life()
	return solve(ctx, l, min(horizon, dist.KnownUntil(l)), renewal.Options{Tolerance: band.Tolerance})
}

// solve returns the renewal function of a fitted life.
func (e Estimator) solve(ctx context.Context, l dist.Life, horizon float64) (renewal.Function, error) {
	switch e {
	case FittedRS:
		return renewal.SolveRS(ctx, l, horizon, renewal.RSOptions{})
	case FittedAsymptote:
		line, err := renewal.Asymptote(ctx, l, horizon)
		return bareLine{line}, err
	}
	return renewal.Solve(ctx, l, horizon, renewal.Options{Tolerance: band.Tolerance})
}

// bareLine is an asymptote without its error, which would cost a solve.
type bareLine struct{ *renewal.Line }

func (l bareLine) At(t float64) renewal.Point {
	return renewal.Point{T: t, M: max(l.Slope*t+l.Intercept, 0), V: max(l.VarianceSlope*t+l.VarianceIntercept, 0)}
}
