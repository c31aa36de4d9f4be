package lattice

import (
	"context"
	"math"

	"relkit/analysis/dist"
)

// SolveTable runs the recursion on the probabilities of fine cells. A grid half as fine gives the error.
func SolveTable(ctx context.Context, life dist.Life, horizon, tolerance, discount float64) (Function, error) {
	f := &tableFunction{life: life, horizon: horizon, discount: discount}
	if horizon == 0 {
		return f, nil
	}
	lives := horizon / dist.Quantile(life, 0.5)
	if lives > roundedCells/4 {
		return nil, tooLong(horizon, horizon/lives)
	}
	cells := min(max(4096*lives, 16384), roundedCells)
	if isCoarse(tolerance) {
		cells = min(max(lives/2/math.Sqrt(tolerance), 256), cells)
	}
	for i := range f.grids {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		f.grids[i] = f.solve(gridOver(horizon, float64(i+1)*horizon/cells))
	}
	return f, nil
}

type tableFunction struct {
	life              dist.Life
	horizon, discount float64
	// grids holds the solution, and that with twice the step.
	grids [2]tableGrid
}

// tableGrid holds the moments of the count, less the first failure's share if
// there is no discount.
type tableGrid struct {
	step         float64
	mean, square []float64
}

func (f *tableFunction) solve(grid evenGrid) tableGrid {
	e := newEquation(f.discount, nil, func(discount float64) []float64 {
		mass, before := make([]float64, grid.cells), 0.0
		for i := range mass {
			failed := dist.CDF(f.life, (float64(i)+0.5)*grid.step)
			mass[i], before = (failed-before)*math.Exp(-discount*float64(i)*grid.step), failed
		}
		return mass
	})
	solved := tableGrid{step: grid.step}
	if f.discount == 0 {
		solved.mean, solved.square = e.afterFirst()
	} else {
		solved.mean, solved.square = e.solve()
	}
	return solved
}

func (f *tableFunction) At(t float64) (m, v, bound float64) {
	first := dist.CDF(f.life, t)
	if first == 0 {
		return 0, 0, 0
	}
	if f.discount != 0 {
		first = 0
	}
	fine, coarse := f.grids[0], f.grids[1]
	// Kinks in F make the difference ragged, so take its greatest nearby.
	difference := 0.0
	for offset := -4.0; offset <= 4; offset++ {
		place := min(t, f.horizon-4*fine.step)/fine.step + offset
		difference = max(difference, math.Abs(interpolate(fine.mean, place)-interpolate(coarse.mean, place/2)))
	}
	m = first + max(interpolate(fine.mean, t/fine.step), 0)
	square := first + interpolate(fine.square, t/fine.step)
	return m, max(square-m*m, 0), 2*difference + roundoff*(1+m)
}
