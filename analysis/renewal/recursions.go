package renewal

import (
	"cmp"
	"context"
	"errors"

	"relkit/analysis/dist"
	"relkit/analysis/renewal/internal/lattice"
)

// RSOptions adjust SolveRS.
type RSOptions struct {
	// Step is the spacing of the grid. 0 means a round one that gives about
	// 2,000 steps, or more if the life needs them.
	Step float64
}

// SolveRS returns the renewal function by Xie's (1989) Riemann-Stieltjes
// recursion on an even grid. Errors are estimated from a second grid. Solve is
// both faster and more accurate; this method reproduces published tables.
func SolveRS(ctx context.Context, life dist.Life, horizon float64, options RSOptions) (Function, error) {
	if err := cmp.Or(checkHorizon(horizon), identified(life, horizon)); err != nil {
		return nil, err
	}
	return onGrid(horizon).take(lattice.SolveRS(ctx, life, horizon, options.Step))
}

// SolveTable returns the renewal function of a life table's life, whose F is
// linear within intervals, for a new item. The lattice recursion runs on the
// probabilities of fine cells, and a grid half as fine gives the error.
func SolveTable(ctx context.Context, life dist.Life, horizon float64, options Options) (Function, error) {
	if err := validate(ctx, life, horizon, options); err != nil {
		return nil, err
	}
	if options.Start != (Start{}) {
		return nil, errors.New("a life table's renewal function starts from a new item: use kaplan-meier for another start")
	}
	if err := identified(life, horizon/lattice.Slack); err != nil {
		return nil, err
	}
	return onGrid(horizon).take(lattice.SolveTable(ctx, life, horizon, options.Tolerance, options.Discount))
}
