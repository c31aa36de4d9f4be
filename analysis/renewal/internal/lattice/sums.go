package lattice

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"relkit/analysis/dist"
)

// negligible is the probability left out of a tail.
const negligible = 1e-15

// window is the distribution function of a sum of lives, where it is
// neither 0 nor yet level.
type window struct {
	first  int
	totals []float64
}

func (w window) at(cell int) float64 {
	if cell < w.first || len(w.totals) == 0 {
		return 0
	}
	return w.totals[min(cell-w.first, len(w.totals)-1)]
}

// trimTails returns the range of mass that is left without its negligible tails.
func trimTails(mass []float64, from, to int) (int, int) {
	for lost := 0.0; from < to && lost+mass[from] <= negligible; from++ {
		lost, mass[from] = lost+mass[from], 0
	}
	for lost := 0.0; from < to && lost+mass[to-1] <= negligible; to-- {
		lost, mass[to-1] = lost+mass[to-1], 0
	}
	return from, to
}

// Sums holds the distributions of the sums of 1, 2, … lives.
type Sums struct {
	Problem
	unit  float64
	grid  evenGrid
	exact bool
	sums  []window
}

// Sums stops after limit sums, or when the next lies beyond the horizon. It ignores the discount.
func (p Problem) Sums(ctx context.Context, limit int) (*Sums, error) {
	l := p.lifeAfter(0)
	s := &Sums{Problem: p, unit: l.unit(), grid: evenGrid{step: math.MaxFloat64, cells: 1}, exact: true}
	if l.len() == 0 {
		return s, nil
	}
	if err := s.chooseGrid(l, limit); err != nil {
		return nil, err
	}
	rounding := roundShared
	if s.exact {
		rounding = roundNearest
	}
	f := l.masses(s.grid, rounding, 0)
	taps := append([]int{0}, tapsOf(f)...)
	mass, next := make([]float64, len(f)), make([]float64, len(f))
	mass[0] = 1
	for from, to := 0, 1; len(s.sums) < limit; mass, next = next, mass {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, j := range taps {
			if end := min(to, len(f)-j); from < end {
				floats.AddScaled(next[from+j:end+j], f[j], mass[from:end])
			}
		}
		clear(mass[from:to])
		from, to = trimTails(next, from, min(to+taps[len(taps)-1], len(f)))
		if from == to {
			break
		}
		s.sums = append(s.sums, window{from, floats.CumSum(make([]float64, to-from), next[from:to])})
	}
	return s, nil
}

// chooseGrid takes the ages' own lattice if memory and time allow, and
// otherwise the finest grid that they do.
func (s *Sums) chooseGrid(l remainingLife, limit int) error {
	const memory, work = 1.6e7, 2e9
	mean, deviation := l.moments(s.Horizon)
	lives, spread := s.Horizon/mean, deviation/mean
	terms := min(lives+8*spread*math.Sqrt(lives)+20*spread*spread+2, float64(limit))
	oldest, _ := l.atom(l.len() - 1)
	// There are no more taps than ages allow, nor than cells that one life spans.
	affordable := func(taps, work float64) float64 {
		return min(memory/terms, max(work/terms/taps, math.Sqrt(work/terms*s.Horizon/oldest)))
	}
	cells, exactCells := min(affordable(2*float64(l.len()), work/2), 1<<16), affordable(float64(l.len()), work)
	if cells < 8*lives && s.Horizon/s.unit > exactCells {
		return tooLong(s.Horizon, mean)
	}
	if isCoarse(s.Tolerance) {
		cells = min(cells, l.cellsFor(s.Horizon, s.Tolerance))
		exactCells = min(exactCells, 2*cells)
	}
	s.exact = s.Horizon/s.unit <= exactCells
	if s.exact {
		s.grid = gridOver(s.Horizon, s.unit)
	} else {
		s.grid = gridOver(s.Horizon, s.Horizon/cells)
	}
	return nil
}

// straddle places a time on a rounded grid, whose cells stand for the times
// within half a step: it lies part of the way from the end of cell to the next.
func (s *Sums) straddle(t float64) (cell int, part float64) {
	place := middleOfGap(t, s.unit)/s.grid.step - 0.5
	if place < 0 {
		return -1, 1 + 2*place
	}
	return int(place), place - math.Floor(place)
}

// At implements Function, for the renewal function cut off after these sums.
func (s *Sums) At(t float64) (m, v, bound float64) {
	m = dist.CDF(s.Life, t*Slack)
	cell := s.grid.cell(t)
	for i := 1; i < len(s.sums); i++ {
		sum := s.sums[i]
		if s.exact {
			m += sum.at(cell)
			continue
		}
		before, part := s.straddle(t)
		p := (1-part)*sum.at(before) + part*sum.at(before+1)
		// Rounding moves a sum of i + 1 ages by less than as many steps.
		reach := i + 1
		below := p - sum.at(cell-reach)
		above := sum.at(cell+reach) - p
		if cell+reach >= s.grid.cells {
			above = max(above, below)
		}
		m, bound = m+p, bound+max(above, below)
	}
	bound += roundoff * m
	return m, math.NaN(), bound
}
