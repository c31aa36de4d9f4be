package renewal

import (
	"context"
	"math"
	"sort"

	"relkit/analysis/dist"
	"relkit/analysis/renewal/internal/laplace"
	"relkit/analysis/renewal/internal/lattice"
)

// Solve returns the renewal function of a life up to the horizon. There is no
// step to choose: each Point meets the tolerance, or its Error says what was
// reached instead. The life must be dist.Continuous or dist.Stepped.
//
// For a life with a density, the work for a range of times is done when one of
// them is first read, and is then kept.
func Solve(ctx context.Context, life dist.Life, horizon float64, options Options) (Function, error) {
	if err := validate(ctx, life, horizon, options); err != nil {
		return nil, err
	}
	if steps, ok := life.(dist.Stepped); ok {
		return solveStepped(ctx, steps.Staircase(), horizon, options)
	}
	continuous, ok := life.(dist.Continuous)
	if !ok {
		return nil, errNoDensity
	}
	if mean, ok := constantRate(life); ok {
		return poissonFunction(mean, horizon, options.Discount), nil
	}
	return meanQuickly(continuous, horizon, options, func() (Function, error) { return solveContinuous(ctx, continuous, horizon, options) })
}

func solveStepped(ctx context.Context, steps *dist.Steps, horizon float64, options Options) (Function, error) {
	if err := checkStart(steps, options.Start, horizon); err != nil {
		return nil, err
	}
	problem := lattice.Problem{Life: steps, Horizon: horizon, Tolerance: options.Tolerance, Discount: options.Discount}
	if options.Start.Steady {
		return onGrid(horizon).take(problem.SolveSteady(ctx))
	}
	return onGrid(horizon).take(problem.Solve(ctx, options.Start.Age))
}

// solveContinuous inverts transforms. A rough solution does so only until it has joined its long-run line.
func solveContinuous(ctx context.Context, life dist.Continuous, horizon float64, options Options) (Function, error) {
	tolerance := options.tolerance()
	var run *LongRun
	if tolerance >= laplace.RoughFrom && options.Discount == 0 && !spansFewer(life, horizon, solvedLives) {
		run = NewLongRun(life, horizon).From(options.Start)
	}
	if run != nil && !options.MeanOnly && math.IsNaN(run.At(horizon).Variance) {
		run = nil
	}
	reach := run.joinsAt(horizon, tolerance/2)
	f, err := laplace.Problem{
		Life: life, Horizon: reach, Tolerance: tolerance, Discount: options.Discount, MeanOnly: options.MeanOnly, VarianceLine: varianceLine,
	}.Solve(ctx, laplace.Start(options.Start))
	if err != nil {
		return nil, err
	}
	return &solution{
		horizon: horizon, until: horizon,
		at: func(t float64) (m, v, bound float64) {
			if t <= reach {
				return f.At(t)
			}
			p := run.point(t, tolerance/2)
			return p.M, p.V, p.Error
		},
		slope: func(t float64) float64 {
			if t <= reach {
				return f.Rate(t)
			}
			return run.line.Slope
		},
	}, nil
}

// SolveAt returns the renewal function at ascending times. With a longRunTolerance above 0
// and no discount, it solves only for the times before the LongRun holds to that.
func SolveAt(ctx context.Context, life dist.Life, times []float64, options Options, longRunTolerance float64) ([]Point, error) {
	var run *LongRun
	if longRunTolerance > 0 && options.Discount == 0 && len(times) > 0 {
		run = NewLongRun(life, times[len(times)-1]).From(options.Start)
	}
	solved := sort.Search(len(times), func(i int) bool { return run.Holds(times[i], longRunTolerance) })
	points := make([]Point, len(times))
	if solved > 0 && times[solved-1] != 0 {
		f, err := Solve(ctx, life, times[solved-1], options)
		if err != nil {
			return nil, err
		}
		for i, t := range times[:solved] {
			points[i] = f.At(t)
		}
	}
	for i := solved; i < len(times); i++ {
		points[i] = run.point(times[i], longRunTolerance)
	}
	return points, ctx.Err()
}
