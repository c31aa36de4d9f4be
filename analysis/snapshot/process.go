package snapshot

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
)

// Process is a Markov renewal process: an item of type j is followed by one of
// type k with probability P[j][k], and then has the life Lives[j][k].
type Process struct {
	life.Transitions
	// Lives may be nil where P is 0.
	Lives [][]dist.Life
}

// Renewals is the Markov renewal function.
type Renewals struct {
	// Times run evenly from 0 to the horizon.
	Times []float64
	// M[i][k] holds, at each time, the expected number of items of type k put
	// in at a position that began with a fresh item of type i.
	M [][][]float64
	// Error estimates the largest numerical error at the horizon, as a share of
	// the replacements of all types.
	Error float64

	// roughSteps is the coarsest grid that was good enough for a draw.
	roughSteps int
}

const (
	curveSteps     = 40
	mostRoughSteps = 320
	// mostWork bounds steps² × types³, the cost of one grid.
	mostWork = 1e9
)

// Renewals solves M_ik(t) = Q_ik(t) + Σ_j ∫ M_jk(t − x) dQ_ij(x), where
// Q_ij = P_ij·F_ij. It halves its grid until Error is below 1e-6, or the work is
// too great.
func (p Process) Renewals(ctx context.Context, horizon float64) (*Renewals, error) {
	if err := p.validate(horizon); err != nil {
		return nil, err
	}
	p.P = normalised(p.P)
	r := &Renewals{Times: numeric.Spaced(0, horizon, curveSteps+1), Error: math.Inf(1), roughSteps: mostRoughSteps}
	coarse, err := p.march(ctx, horizon, curveSteps, fineQuadrature())
	if err != nil {
		return nil, err
	}
	types := float64(len(p.P))
	for steps := 2 * curveSteps; r.Error > 1e-6 && float64(steps)*float64(steps)*max(types*types*types, 8) <= mostWork; steps *= 2 {
		fine, err := p.march(ctx, horizon, steps, fineQuadrature())
		if err != nil {
			return nil, err
		}
		if distance(coarse, fine) < 2e-3 {
			r.roughSteps = min(r.roughSteps, steps/2)
		}
		// Richardson's step removes the error in the square of the spacing.
		better := combine(fine, coarse, func(fine, coarse float64) float64 { return max(fine+(fine-coarse)/3, 0) })
		if r.M != nil {
			r.Error = distance(r.M, better)
		}
		// Grids coarser than a life agree with each other, yet can miss a replacement.
		if total := replacements(better[0]); total > float64(steps)/4 {
			r.Error = max(r.Error, 1/total)
		}
		r.M, coarse = better, fine
	}
	return r, nil
}

func (p Process) validate(horizon float64) error {
	if err := CheckTransitions(p.Transitions); err != nil {
		return err
	}
	if !(horizon > 0) || math.IsInf(horizon, 1) {
		return errors.New("the horizon must be a finite time above 0")
	}
	for j, row := range p.P {
		for k, chance := range row {
			if chance > 0 && (j >= len(p.Lives) || k >= len(p.Lives[j]) || p.Lives[j][k] == nil) {
				return fmt.Errorf("%s has no life", transitionName(p.Types[j], p.Types[k]))
			}
		}
	}
	return nil
}

func combine(a, b [][][]float64, f func(a, b float64) float64) [][][]float64 {
	c := square[[]float64](len(a))
	for i := range a {
		for k := range a {
			for t := range a[i][k] {
				c[i][k] = append(c[i][k], f(a[i][k][t], b[i][k][t]))
			}
		}
	}
	return c
}

// distance returns the largest difference at the horizon, relative to its row.
func distance(a, b [][][]float64) float64 {
	largest := 0.0
	for i := range a {
		for k := range a {
			largest = max(largest, math.Abs(a[i][k][curveSteps]-b[i][k][curveSteps])/max(replacements(b[i]), 1e-300))
		}
	}
	return largest
}

// replacements adds up the types of one row at the horizon.
func replacements(row [][]float64) float64 {
	return numeric.Sum(row, func(m []float64) float64 { return m[curveSteps] })
}

// quadrature integrates F over the cells of a grid.
type quadrature struct {
	rule numeric.Rule
	// first takes the knots of the first cell, where F may be steep.
	first func(f func(float64) float64, knots []float64) float64
}

func fineQuadrature() quadrature {
	return quadrature{numeric.Gauss(12), func(f func(float64) float64, knots []float64) float64 { return numeric.Integrate(f, knots, 1e-9) }}
}

// roughQuadrature is enough for a draw.
func roughQuadrature() quadrature {
	rule := numeric.Gauss(10)
	return quadrature{numeric.Gauss(3), func(f func(float64) float64, knots []float64) (sum float64) {
		for i := 1; i < len(knots); i++ {
			sum += rule.Apply(f, knots[i-1], knots[i])
		}
		return sum
	}}
}

// kernel is one transition on a grid, for an M that is linear between nodes.
type kernel struct {
	// ended holds Q at each node.
	ended []float64
	// now is the weight of M at the present node, and the weight at l steps back
	// is back[steps − l].
	now  float64
	back []float64
}

// newKernel integrates by parts: the weight of a node is the difference between
// the means of Q over the cells on either side. This keeps the mean life exact on
// any grid.
func newKernel(chance float64, l dist.Life, horizon float64, steps int, q quadrature) kernel {
	h, cdf := horizon/float64(steps), func(t float64) float64 { return dist.CDF(l, t) }
	k := kernel{ended: make([]float64, steps+1), back: make([]float64, steps)}
	previous := q.first(cdf, dist.Knots(l, h)) / h
	k.now = chance * previous
	for i := 1; i <= steps; i++ {
		t := float64(i) * h
		mean := q.rule.Apply(cdf, t, t+h) / h
		k.ended[i], k.back[steps-i], previous = chance*cdf(t), chance*(mean-previous), mean
	}
	return k
}

// march solves on one grid, and returns M at the times of a curve.
func (p Process) march(ctx context.Context, horizon float64, steps int, cells quadrature) ([][][]float64, error) {
	n := len(p.P)
	kernels, m, implicit := square[kernel](n), square[[]float64](n), mat.NewDense(n, n, nil)
	for i := range n {
		for j := range n {
			m[i][j] = make([]float64, steps+1)
			if p.P[i][j] > 0 {
				kernels[i][j] = newKernel(p.P[i][j], p.Lives[i][j], horizon, steps, cells)
			}
			implicit.Set(i, j, -kernels[i][j].now)
		}
		implicit.Set(i, i, 1+implicit.At(i, i))
	}
	var inverse mat.Dense
	if err := inverse.Inverse(implicit); err != nil || mat.Norm(&inverse, 1) > 1e7 || math.IsNaN(mat.Sum(&inverse)) {
		return nil, errors.New("the horizon is too many lives long to solve for: shorten it")
	}
	known := make([]float64, n)
	for t := 1; t <= steps && ctx.Err() == nil; t++ {
		for k := range n {
			for i, row := range kernels {
				known[i] = knownPart(row, m, k, t)
			}
			for i := range n {
				m[i][k][t] = floats.Dot(inverse.RawRowView(i), known)
			}
		}
	}
	for _, row := range m {
		for k, fine := range row {
			for t := range curveSteps + 1 {
				fine[t] = fine[t*steps/curveSteps]
			}
			row[k] = slices.Clone(fine[:curveSteps+1])
		}
	}
	return m, ctx.Err()
}

// knownPart returns what earlier steps give to the entries into type k by step t, from the start whose kernels are given.
func knownPart(kernels []kernel, m [][][]float64, k, t int) (known float64) {
	for j, q := range kernels {
		if q.back == nil {
			continue
		}
		known += floats.Dot(q.back[len(q.back)-t:], m[j][k][:t])
		if j == k {
			known += q.ended[t]
		}
	}
	return known
}
