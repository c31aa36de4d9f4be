package simulate

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"relkit/analysis/dist"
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

var methods = [...]renewal.Method{
	Fitted: renewal.MethodAuto, FittedRS: renewal.MethodRS, FittedAsymptote: renewal.MethodAsymptotic,
	KaplanMeier: renewal.MethodKaplanMeier, LifeTable: renewal.MethodLifeTable, GrubelPitts: renewal.MethodEmpirical,
	Frees: renewal.MethodFrees, FreesLinear: renewal.MethodFreesLinear, FreesSmooth: renewal.MethodFreesSmooth,
}

// EstimatorOf returns the estimator that applies a method. Check refuses that of an unknown one.
func EstimatorOf(method renewal.Method) Estimator { return Estimator(slices.Index(methods[:], method)) }

func (e Estimator) fitsFamily() bool { return methods[e].NeedsModel() }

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
	if o.Estimator.fitsFamily() {
		model, err := fit.Fit(ctx, sample, family, fit.Options{})
		if err == nil {
			r.parameters = model.Parameters
		}
		return err
	}
	horizon := slices.Max(o.Times)
	f, err := o.solve(ctx, renewal.Evidence{Sample: sample}, horizon)
	if err != nil {
		return err
	}
	r.read(f, o.Times)
	if f.Horizon() < horizon {
		return errEndedEarly
	}
	return nil
}

// solve returns the renewal function of one test's sample, or of the life fitted to it.
func (o Options) solve(ctx context.Context, from renewal.Evidence, horizon float64) (renewal.Function, error) {
	estimator := renewal.Estimator{Method: methods[o.Estimator], Terms: o.Terms, Tolerance: band.Tolerance, AsFarAsKnown: true}
	f, err := estimator.Solve(ctx, from, horizon)
	if line, ok := f.(*renewal.Line); ok {
		return bareLine{line}, err
	}
	return f, err
}

// bareLine is an asymptote without its error, which would cost a solve.
type bareLine struct{ *renewal.Line }

func (l bareLine) At(t float64) renewal.Point {
	return renewal.Point{T: t, M: max(l.Slope*t+l.Intercept, 0), V: max(l.VarianceSlope*t+l.VarianceIntercept, 0)}
}
