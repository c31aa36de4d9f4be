// Package lattice solves the renewal equation on an even grid of times: for a stepped life, for a life table, by Xie's
// recursion, and by Frees's sums. Its callers check that the life is known as far as the horizon.
package lattice

import (
	"context"

	"relkit/analysis/dist"
)

const (
	// spectralCells is the most cells of an exact lattice with many ages.
	spectralCells = 1 << 18
	// sparseCells and sparseWork limit one with few ages.
	sparseCells = 1 << 22
	sparseWork  = 1e8
	// roundedCells fills a fast transform when ages must be rounded.
	roundedCells = 1<<16 - 4
)

// Function gives M, V and the error of M at a time in (0, horizon·Slack]. V is NaN where the method has none.
type Function interface {
	At(t float64) (m, v, bound float64)
}

// Problem is a stepped life and a finite horizon, with the fields of renewal.Options.
type Problem struct {
	Life                         *dist.Steps
	Horizon, Tolerance, Discount float64
}

// Solve returns the renewal function from an item that has run for some time. It is exact if the ages share a decimal
// lattice of workable size.
func (p Problem) Solve(ctx context.Context, run float64) (Function, error) {
	q := process{Problem: p, first: p.lifeAfter(run), later: p.lifeAfter(0)}
	if q.first.len() == 0 {
		return &exactFunction{grid: evenGrid{step: 1, cells: 1}, mean: []float64{0}, square: []float64{0}}, nil
	}
	q.unit = q.first.unit()
	exactCells, taps := p.Horizon/q.unit, float64(q.later.len())
	if isCoarse(p.Tolerance) {
		cells := min(q.later.cellsFor(p.Horizon, p.Tolerance), roundedCells)
		if exactCells <= 2*cells || exactCells*(taps+10) <= 5e4 {
			return q.exact(), nil
		}
		return q.rounded(cells)
	}
	if exactCells <= spectralCells || exactCells <= sparseCells && exactCells*taps <= sparseWork {
		return q.exact(), nil
	}
	return q.bracketed(ctx, min(max(sparseWork/10/(taps+1), roundedCells), spectralCells))
}

// process is a problem from one start. Its ages are multiples of unit, unless that is 0.
type process struct {
	Problem
	first, later remainingLife
	unit         float64
}

// equation puts the first life on the grid, and later lives on the same steps from 0.
func (p process) equation(g evenGrid, r roundingRule) equation {
	var first func(discount float64) []float64
	if p.first.run > 0 {
		first = func(discount float64) []float64 { return p.first.masses(g, r, discount) }
	}
	return newEquation(p.Discount, first, func(discount float64) []float64 {
		return p.later.masses(evenGrid{step: g.step, cells: g.cells}, r, discount)
	})
}

func (p process) exact() Function {
	f := &exactFunction{grid: gridOver(p.Horizon, p.unit)}
	if p.first.run > 0 {
		// An item's age need not lie on the lattice: it only shifts it.
		f.grid.origin, _ = p.first.atom(0)
	}
	f.mean, f.square = p.equation(f.grid, roundNearest).solve()
	return f
}

// exactFunction is a staircase that rises only at the cells of its grid.
type exactFunction struct {
	grid         evenGrid
	mean, square []float64
}

func (f *exactFunction) At(t float64) (m, v, bound float64) {
	i := f.grid.cell(t)
	if i < 0 || f.mean[i] <= 0 {
		return 0, 0, 0
	}
	m = f.mean[i]
	return m, max(f.square[i]-m*m, 0), roundoff * (1 + m)
}
