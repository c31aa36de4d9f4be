package fleet

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"relkit/analysis/dist"
	"relkit/analysis/renewal"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
	"relkit/policy/internal/count"
)

// Moments returns those of each period's returns, and of their total.
//
// If U(t) is a position's expected failures by t, its count N in (s, t] has the
// mean U(t) − U(s), and E N(N − 1) = 2∫ M(t − x) dU(x) over (s, t], since each
// failure starts a new renewal process. Positions are independent.
func (g *Lattice) Moments(ctx context.Context, l dist.Life) ([]count.Moments, error) {
	all := make([]count.Moments, g.Periods+1)
	if len(g.ages) == 0 {
		return all, nil
	}
	cells := min(int(g.Reach/g.cell)+1, g.Periods*g.perPeriod)
	p := position{first: make([]float64, cells+1), all: make([]float64, cells+1), steps: make([]float64, cells)}
	if g.Replaced {
		var err error
		if p.later, err = g.laterFailures(ctx, l, cells); err != nil {
			return nil, err
		}
	}
	failing := g.firstFailures(l, cells)
	for i, age := range g.ages {
		p.start(failing(age))
		g.addBlocks(all, &p, g.blocks[i])
		if g.resolution == Fine && ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	if total := all[g.Periods]; !(total.Mean+math.Abs(total.Variance) < math.MaxFloat64) {
		return nil, errors.New("the life model gives no finite forecast: check its parameters, and that the periods are in the unit of the ages")
	}
	return all, nil
}

// addBlocks adds the counts of the blocks of one age.
func (g *Lattice) addBlocks(all []count.Moments, p *position, blocks []block) {
	// lasting[k] holds the units, in service now, that stay for k whole periods.
	lasting := make([]float64, g.Periods+1)
	for _, b := range blocks {
		cover, from, k := min(b.cover, len(p.steps)), 0, b.delay/g.perPeriod
		if b.delay == 0 {
			k = cover / g.perPeriod
			from, lasting[k] = k*g.perPeriod, lasting[k]+b.units
		}
		for ; from < cover; k++ {
			to := min((k+1)*g.perPeriod-b.delay, cover)
			p.add(&all[k], from, to, b.units)
			from = to
		}
		p.add(&all[g.Periods], 0, cover, b.units)
	}
	for k, units := g.Periods-1, 0.0; k >= 0; k-- {
		units += lasting[k+1]
		if units > 0 {
			p.add(&all[k], k*g.perPeriod, (k+1)*g.perPeriod, units)
		}
	}
}

// firstFailures returns, for an age, the chance that an item of that age fails within
// a number of cells. A chart's ages fall on half cells, and so share one table of F.
func (g *Lattice) firstFailures(l dist.Life, cells int) func(age float64) func(cells int) float64 {
	var table []float64
	half := g.cell / 2
	place := func(age float64) (int, bool) { return int(age / half), age/half == math.Trunc(age/half) }
	oldest := g.ages[len(g.ages)-1]
	if _, whole := place(oldest); whole && oldest/half+2*float64(cells) < float64(len(g.ages)*cells)/2 {
		table = make([]float64, int(oldest/half)+2*cells+1)
		for i := range table {
			table[i] = dist.CDF(l, float64(i)*half)
		}
	}
	return func(age float64) func(int) float64 {
		if i, whole := place(age); table != nil && whole && table[i] < 0.99 {
			return func(j int) float64 { return (table[i+2*j] - table[i]) / (1 - table[i]) }
		}
		spent := l.CumulativeHazard(age)
		return func(j int) float64 { return FailedBy(l, age+float64(j)*g.cell, spent) }
	}
}

// laterFailures returns the mean of M over each cell, the last cell first: the
// failures that follow one which fell anywhere in a cell that long ago.
func (g *Lattice) laterFailures(ctx context.Context, l dist.Life, cells int) ([]float64, error) {
	options := renewal.Options{Tolerance: band.Tolerance, MeanOnly: true}
	if g.resolution == Fine {
		options.Tolerance = 1e-7
	} else if _, smooth := l.(dist.Continuous); smooth && l.CumulativeHazard(2*g.cell) < 0.1 {
		return g.renewOnCells(l, cells), nil
	}
	reach := min(float64(cells)*g.cell, max(dist.KnownUntil(l), g.Reach*(1-1e-12)))
	f, err := renewal.Solve(ctx, l, reach, options)
	if err != nil {
		return nil, err
	}
	return g.cellMeans(cells, func(t float64) float64 { return f.At(min(t, reach)).M }), nil
}

func (g *Lattice) cellMeans(cells int, f func(t float64) float64) []float64 {
	means := make([]float64, cells)
	for j := 1; j < cells; j++ {
		means[cells-1-j] = f((float64(j) + 0.5) * g.cell)
	}
	// The function can rise as a root of t at first, which t = u² smooths out.
	means[cells-1] = numeric.Gauss(3).Apply(func(u float64) float64 { return 2 * u * f(u*u*g.cell) }, 0, 1)
	return means
}

// renewOnCells is laterFailures from M = F + M∗F on the cells themselves. It is
// quick, and good enough for a draw if few units fail within one cell.
func (g *Lattice) renewOnCells(l dist.Life, cells int) []float64 {
	later, steps := g.cellMeans(cells, func(t float64) float64 { return dist.CDF(l, t) }), make([]float64, cells)
	// before and after are M∗F at the edges of a cell.
	var failed, before float64
	for j := range cells {
		steps[j] = dist.CDF(l, float64(j+1)*g.cell) - failed
		failed += steps[j]
		after, own := floats.Dot(steps[1:j+1], later[cells-j:]), cells-1-j
		later[own] = (later[own] + (before+after)/2) / (1 - steps[0]/2)
		before = after + steps[0]*later[own]
	}
	return later
}
