package lattice

import (
	"context"
	"math"

	"relkit/analysis/dist"
)

// steadyFunction is the renewal function of a position in steady state, where
// failures come at the constant rate 1/μ. With δ the discount and M the
// function from new, the count has the mean square
//
//	(1/μ) ∫₀ᵗ (1 + 2M(x)) exp(−2δ(t − x)) dx.
type steadyFunction struct {
	rate, discount float64
	grid           evenGrid
	// height is the integrand's first factor within each cell, and integral
	// the integral up to the cell's start.
	height, integral []float64
}

// SolveSteady returns the renewal function in steady state, which needs a finite mean life.
func (p Problem) SolveSteady(ctx context.Context) (Function, error) {
	fromNew, err := p.Solve(ctx, 0)
	if err != nil {
		return nil, err
	}
	f := &steadyFunction{rate: 1 / dist.Mean(p.Life), discount: p.Discount}
	switch solved := fromNew.(type) {
	case *exactFunction:
		f.grid = solved.grid
	case *roundedFunction:
		f.grid = solved.grid
	}
	f.height, f.integral = make([]float64, f.grid.cells), make([]float64, f.grid.cells+1)
	decay, width := math.Exp(-2*f.discount*f.grid.step), discountedTime(f.grid.step, 2*f.discount)
	for i := range f.height {
		m, _, _ := fromNew.At(min((float64(i)+0.5)*f.grid.step, p.Horizon))
		f.height[i] = 1 + 2*m
		f.integral[i+1] = f.integral[i]*decay + f.height[i]*width
	}
	return f, nil
}

// discountedTime returns ∫₀ᵗ exp(−rate·x) dx.
func discountedTime(t, rate float64) float64 {
	if rate == 0 {
		return t
	}
	return -math.Expm1(-rate*t) / rate
}

func (f *steadyFunction) At(t float64) (m, v, bound float64) {
	i := f.grid.cell(t)
	rest := t - float64(i)*f.grid.step
	square := f.rate * (f.integral[i]*math.Exp(-2*f.discount*rest) + f.height[i]*discountedTime(rest, 2*f.discount))
	m = f.rate * discountedTime(t, f.discount)
	return m, max(square-m*m, 0), 0
}
