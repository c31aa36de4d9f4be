package renewal

import (
	"context"
	"fmt"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/analysis/life"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
)

// Method names a way of finding M and V.
type Method string

// The methods. The first three take a life, and the others need no model.
const (
	MethodAuto        Method = "auto"       // Solve
	MethodRS          Method = "rs"         // SolveRS
	MethodAsymptotic  Method = "asymptotic" // Asymptote
	MethodKaplanMeier Method = "kaplan-meier"
	MethodLifeTable   Method = "life-table" // SolveTable
	MethodEmpirical   Method = "empirical"  // SolveEmpirical
	MethodFrees       Method = "frees"      // SolveFrees, as are the next two
	MethodFreesLinear Method = "frees-linear"
	MethodFreesSmooth Method = "frees-smooth"
)

var freesForms = map[Method]FreesForm{MethodFrees: FreesSteps, MethodFreesLinear: FreesLinear, MethodFreesSmooth: FreesSmooth}

// NeedsModel reports whether the method takes a life rather than a sample.
func (m Method) NeedsModel() bool { return m == MethodAuto || m == MethodRS || m == MethodAsymptotic }

// Evidence is what an Estimator works from. A method that NeedsModel reads Life and Draws, and the others Sample.
// MethodKaplanMeier reads Life and Draws too, unless Life is nil.
type Evidence struct {
	Life   dist.Life
	Draws  []dist.Life
	Sample *life.Sample
}

// Estimator is a method with its options. It ignores those that the method does not have.
type Estimator struct {
	Method Method
	// Start belongs to MethodAuto and MethodKaplanMeier. The others start from a new item.
	Start Start
	// Tolerance is that of Options or SeriesOptions, Step that of RSOptions, and Terms that of SeriesOptions.
	Tolerance, Step float64
	Terms           int
	Table           empirical.TableOptions
	// AsFarAsKnown shortens the horizon to where a Kaplan-Meier or life-table estimate ends, in place of an UnidentifiedError.
	AsFarAsKnown bool
}

// Solve returns the renewal function up to the horizon.
func (e Estimator) Solve(ctx context.Context, from Evidence, horizon float64) (Function, error) {
	series := SeriesOptions{Terms: e.Terms, Tolerance: e.Tolerance}
	switch e.Method {
	case MethodRS:
		return SolveRS(ctx, from.Life, horizon, RSOptions{Step: e.Step})
	case MethodAsymptotic:
		return Asymptote(ctx, from.Life, horizon)
	case MethodEmpirical:
		return SolveEmpirical(ctx, from.Sample, horizon, series)
	case MethodFrees, MethodFreesLinear, MethodFreesSmooth:
		return SolveFrees(ctx, from.Sample, horizon, freesForms[e.Method], series)
	case MethodAuto, MethodKaplanMeier, MethodLifeTable:
		l, err := e.lifeOf(from)
		if err != nil {
			return nil, err
		}
		if e.AsFarAsKnown {
			horizon = min(horizon, dist.KnownUntil(l)-e.Start.Age)
		}
		return e.solveLife(ctx, l, horizon, Options{Tolerance: e.Tolerance, Start: e.Start})
	}
	return nil, fmt.Errorf("there is no method %q", e.Method)
}

// takesLife reports whether the method reads the Life and Draws of the evidence.
func (e Estimator) takesLife(from Evidence) bool {
	return e.Method.NeedsModel() || e.Method == MethodKaplanMeier && from.Life != nil
}

func (e Estimator) lifeOf(from Evidence) (_ dist.Life, err error) {
	var curve *empirical.Curve
	switch {
	case e.takesLife(from):
		return from.Life, nil
	case e.Method == MethodLifeTable:
		curve, err = empirical.LifeTable(from.Sample, e.Table)
	default:
		curve, err = empirical.Estimate(from.Sample)
	}
	if err != nil {
		return nil, err
	}
	return curve.Life(), nil
}

func (e Estimator) solveLife(ctx context.Context, l dist.Life, horizon float64, options Options) (Function, error) {
	if e.Method == MethodLifeTable {
		return SolveTable(ctx, l, horizon, options)
	}
	return Solve(ctx, l, horizon, options)
}

// DrawOptions adjust Estimator.Draw.
type DrawOptions struct {
	// Resamples and Seed serve the methods that read a sample.
	Resamples int
	Seed      uint64
	// Progress, if not nil, receives the share of the work done.
	Progress func(done float64)
}

// resampledUpTo is the sample size up to which a Frees estimator is itself
// resampled. Beyond it, it differs from the empirical estimator by far less than
// its range, and takes that one's.
const resampledUpTo = 100

// Draw returns M at one or more ascending times, with a row for each draw of the life or each resample of the sample, and
// the number of them that failed. The rows are accurate enough for their quantiles to be confidence limits.
func (e Estimator) Draw(ctx context.Context, from Evidence, times []float64, o DrawOptions) (rows [][]float64, failed int, err error) {
	rough := Options{Tolerance: band.Tolerance, Start: e.Start, MeanOnly: true}
	if e.takesLife(from) {
		return band.Map(ctx, from.Draws, o.Progress, func(l dist.Life) ([]float64, error) {
			points, err := SolveAt(ctx, l, times, rough, band.LongRunTolerance)
			return numeric.Map(points, func(p Point) float64 { return p.M }), err
		})
	}
	horizon := slices.Max(times)
	read := func(f Function, err error) ([]float64, error) {
		if err != nil {
			return nil, err
		}
		return numeric.Map(times, func(t float64) float64 { return f.At(t).M }), nil
	}
	if o.Resamples > 0 && e.bootstrapsLives(from.Sample) {
		options := empirical.BootstrapOptions{Draws: o.Resamples, Seed: o.Seed}
		if e.Method == MethodLifeTable {
			options.Table = &e.Table
		}
		draws, err := empirical.Bootstrap(ctx, from.Sample, options)
		if err != nil {
			return nil, 0, err
		}
		rows, failed, err = band.Map(ctx, draws.Lives, o.Progress, func(l dist.Life) ([]float64, error) {
			return read(e.solveLife(ctx, l, horizon, rough))
		})
		return rows, failed + draws.Failed, err
	}
	e.Tolerance = band.Tolerance
	return band.MapIndex(ctx, o.Resamples, o.Progress, func(stream int) ([]float64, error) {
		resample, err := empirical.Resample(from.Sample, parallel.Source(o.Seed, stream))
		if err != nil {
			return nil, err
		}
		return read(e.Solve(ctx, Evidence{Sample: resample}, horizon))
	})
}

// bootstrapsLives reports whether to solve the lives that empirical.Bootstrap draws, rather than apply the method to resamples.
func (e Estimator) bootstrapsLives(sample *life.Sample) bool {
	return e.Method == MethodKaplanMeier || e.Method == MethodLifeTable || e.Terms == 0 && sample.Units() > resampledUpTo
}

// Limits returns the confidence limits of M around some ascending points, which the estimator
// solved from the same evidence. It also returns the number of draws that failed.
func (e Estimator) Limits(ctx context.Context, from Evidence, points []Point, confidence float64, o DrawOptions,
) (lower, upper []float64, failed int, err error) {
	times := numeric.Map(points, func(p Point) float64 { return p.T })
	rows, failed, err := e.Draw(ctx, from, times, o)
	var shares *empirical.Curve
	if err == nil && !e.takesLife(from) {
		shares, err = empirical.Estimate(from.Sample)
	}
	if err != nil {
		return nil, nil, 0, err
	}
	lower, upper = band.Columns(rows, len(times), confidence, band.Entry)
	for i, t := range times {
		m := points[i].M
		if shares != nil && t > 0 {
			lower[i], upper[i] = widen(m, lower[i], upper[i], shares.At(t, confidence))
		}
		lower[i], upper[i] = band.Around(m, lower[i], upper[i])
	}
	return lower, upper, failed, nil
}

// widen gives width to a range from plain resampling, which has none before the first
// failure, or where every unit has failed just as often. There the limits of the share
// failed tell how many units may differ from all that were seen.
func widen(m, lower, upper float64, failed empirical.Point) (float64, float64) {
	switch {
	case failed.F == 0:
		return lower, max(upper, failed.Upper)
	case failed.F == 1 && upper-lower < 1e-6*m:
		return m * failed.Lower, m / failed.Lower
	}
	return lower, upper
}
