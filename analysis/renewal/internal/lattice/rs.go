package lattice

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
)

const (
	// rsMostSteps takes some seconds, as the work grows with its square.
	rsMostSteps = 200_000
	// rsRefinedSteps is the most that are checked against half the step, rather than twice.
	rsRefinedSteps = 20_000
)

// SolveRS applies Xie's recursion with a step, which it picks if that is 0.
func SolveRS(ctx context.Context, life dist.Life, horizon, step float64) (Function, error) {
	if step == 0 {
		step = rsDefaultStep(life, horizon)
	}
	steps := max(math.Ceil(horizon/step/Slack), 1)
	switch {
	case !(step > 0) || math.IsInf(step, 1):
		return nil, fmt.Errorf("the step %g must be a finite number above 0", step)
	case steps > rsMostSteps:
		return nil, fmt.Errorf("a step of %g needs more than %d steps to reach %g: use a step of %g or more, or the method auto",
			step, rsMostSteps, horizon, numeric.Significant(1.06*horizon/rsMostSteps, 2))
	case dist.CDF(life, step/2) > 0.5:
		return nil, fmt.Errorf("most units fail within half a step of %g, so the grid cannot follow them: use a step well below the median life of %g, or the method auto",
			step, numeric.Significant(dist.Quantile(life, 0.5), 3))
	}
	f := &rsFunction{safety: 3}
	var err error
	if f.grid, err = newRSGrid(ctx, life, step, int(steps)); err != nil {
		return nil, err
	}
	if steps <= rsRefinedSteps {
		f.check, err = newRSGrid(ctx, life, step/2, 2*int(steps))
	} else {
		f.safety = 1.5
		f.check, err = newRSGrid(ctx, life, 2*step, int(steps+1)/2)
	}
	return f, err
}

func rsDefaultStep(life dist.Life, horizon float64) float64 {
	if horizon == 0 {
		return math.SmallestNonzeroFloat64 * 1e100
	}
	step := horizon / 2000
	if spread := min(dist.Quantile(life, 0.75)-dist.Quantile(life, 0.25), dist.Quantile(life, 0.5)); spread/50 < step {
		step = max(spread/50, horizon/rsRefinedSteps)
	}
	return numeric.Round(step)
}

// newRSGrid finds M at 0, step, …, steps·step from
// Mᵢ = F(ih) + Σ F((i − j + ½)h)(Mⱼ − Mⱼ₋₁).
func newRSGrid(ctx context.Context, life dist.Life, step float64, steps int) (rsGrid, error) {
	// backwards[steps−1−k] = F((k + ½)h), so that each sum is one dot product.
	backwards := make([]float64, steps)
	for k := range backwards {
		backwards[steps-1-k] = dist.CDF(life, (float64(k)+0.5)*step)
	}
	half := backwards[steps-1]
	m, rises := make([]float64, steps+1), make([]float64, steps)
	for i := 1; i <= steps; i++ {
		if i%1024 == 1 && ctx.Err() != nil {
			return rsGrid{}, ctx.Err()
		}
		earlier := floats.Dot(backwards[steps-i:steps-1], rises[:i-1])
		m[i] = (dist.CDF(life, float64(i)*step) + earlier - half*m[i-1]) / (1 - half)
		rises[i-1] = m[i] - m[i-1]
	}
	return rsGrid{life, step, m}, nil
}

type rsGrid struct {
	life dist.Life
	step float64
	m    []float64
}

// between interpolates a quantity known at the nodes.
func (g rsGrid) between(t float64, at func(node int) float64) float64 {
	i := min(int(t/g.step), len(g.m)-2)
	low := at(i)
	return low + (t/g.step-float64(i))*(at(i+1)-low)
}

// later returns M − F, which is smoother than M.
func (g rsGrid) later(t float64) float64 {
	return max(g.between(t, func(i int) float64 { return g.m[i] - dist.CDF(g.life, float64(i)*g.step) }), 0)
}

// variance returns 2 M∗M + M(1 − M) at a node, by the trapezoidal rule.
func (g rsGrid) variance(i int) float64 {
	twice := 0.0
	for j := 1; j <= i; j++ {
		twice += (g.m[i-j] + g.m[i-j+1]) * (g.m[j] - g.m[j-1])
	}
	return twice + g.m[i]*(1-g.m[i])
}

type rsFunction struct {
	grid, check rsGrid
	// safety turns the difference between the grids into an error, allowing
	// for convergence that is slower than first order.
	safety float64
}

func (f *rsFunction) At(t float64) (m, v, bound float64) {
	// Looking to both sides keeps a chance agreement from passing for accuracy.
	difference := 0.0
	for _, offset := range []float64{-1, -0.5, 0, 0.5, 1} {
		s := min(max(t+offset*f.grid.step, 0), f.grid.step*float64(len(f.grid.m)-1))
		difference = max(difference, math.Abs(f.grid.later(s)-f.check.later(s)))
	}
	m = dist.CDF(f.grid.life, t) + f.grid.later(t)
	// V − F(1 − F) is smoother than V.
	first := func(t float64) float64 { return dist.CDF(f.grid.life, t) * dist.Survival(f.grid.life, t) }
	v = first(t) + f.grid.between(t, func(i int) float64 { return f.grid.variance(i) - first(float64(i)*f.grid.step) })
	return m, max(v, 0), f.safety*difference + 1e-13*m
}
