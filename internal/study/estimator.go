package study

import (
	"context"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/analysis/life"
	"relkit/analysis/renewal"
	"relkit/internal/base/band"
	"relkit/internal/base/parallel"
)

// estimator is one method of finding a renewal function up to a horizon.
type estimator struct {
	method  string
	horizon float64
	start   renewal.Start
	step    float64
	terms   int
	table   empirical.TableOptions
}

func newEstimator(s Settings, method string, start renewal.Start, horizon float64) estimator {
	var unrecorded Inputs
	return estimator{method, horizon, start, unrecorded.number(s, Step, 0), int(unrecorded.number(s, Terms, 0)), tableOptions(s)}
}

func usesFamily(method string) bool {
	return method == automatic || method == xieRS || method == asymptotic
}

func (e estimator) solve(ctx context.Context, m *Model) (renewal.Function, error) {
	switch e.method {
	case automatic, KaplanMeier:
		return renewal.Solve(ctx, m.Life, e.horizon, renewal.Options{Start: e.start})
	case xieRS:
		return renewal.SolveRS(ctx, m.Life, e.horizon, renewal.RSOptions{Step: e.step})
	case asymptotic:
		return renewal.Asymptote(ctx, m.Life, e.horizon)
	}
	return e.fromSample(ctx, m.Selection.Sample, 0)
}

// fromSample applies a method that works on the sample itself.
func (e estimator) fromSample(ctx context.Context, sample *life.Sample, tolerance float64) (renewal.Function, error) {
	series := renewal.SeriesOptions{Terms: e.terms, Tolerance: tolerance}
	switch e.method {
	case lifeTable:
		table, err := empirical.LifeTable(sample, e.table)
		if err != nil {
			return nil, err
		}
		return renewal.SolveTable(ctx, table.Life(), e.horizon, renewal.Options{Tolerance: tolerance})
	case Empirical:
		return renewal.SolveEmpirical(ctx, sample, e.horizon, series)
	}
	form := renewal.FreesForm(slices.Index([]string{frees, freesLinear, freesSmooth}, e.method))
	return renewal.SolveFrees(ctx, sample, e.horizon, form, series)
}

// draw returns M at the times under each draw, and the number of draws that failed.
func (e estimator) draw(ctx context.Context, b Basis, progress func(float64), times []float64) (rows [][]float64, failed int, err error) {
	read := func(f renewal.Function, err error) ([]float64, error) {
		if err != nil {
			return nil, err
		}
		row := make([]float64, len(times))
		for i, t := range times {
			row[i] = f.At(t).M
		}
		return row, nil
	}
	rough := renewal.Options{Tolerance: band.Tolerance, Start: e.start, MeanOnly: true}
	if usesFamily(e.method) || e.method == KaplanMeier {
		return band.Map(ctx, b.Draws.Lives, progress, func(l dist.Life) ([]float64, error) {
			points, err := renewal.SolveAt(ctx, l, times, rough, band.LongRunTolerance)
			row := make([]float64, len(points))
			for i, p := range points {
				row[i] = p.M
			}
			return row, err
		})
	}
	sample, u := b.Selection.Sample, b.Uncertainty
	if u.Draws > 0 && (e.method == lifeTable || e.terms == 0 && sample.Units() > resampledUpTo) {
		options, solve := empirical.BootstrapOptions{Draws: u.Draws, Seed: u.Seed}, renewal.Solve
		if e.method == lifeTable {
			options.Table, solve = &e.table, renewal.SolveTable
		}
		draws, err := empirical.Bootstrap(ctx, sample, options)
		if err != nil {
			return nil, 0, err
		}
		rows, failed, err = band.Map(ctx, draws.Lives, progress, func(l dist.Life) ([]float64, error) {
			return read(solve(ctx, l, e.horizon, rough))
		})
		return rows, failed + draws.Failed, err
	}
	streams := make([]int, u.Draws)
	for i := range streams {
		streams[i] = i
	}
	return band.Map(ctx, streams, progress, func(stream int) ([]float64, error) {
		resample, err := empirical.Resample(sample, parallel.Source(u.Seed, stream))
		if err != nil {
			return nil, err
		}
		return read(e.fromSample(ctx, resample, band.Tolerance))
	})
}

// resampledUpTo is the sample size up to which a Frees estimator is itself
// resampled. Beyond it, it differs from the empirical estimator by far less than
// its range, and takes that one's.
const resampledUpTo = 100
