// Package quick solves the renewal equation of a life with a density to about four digits, in
// microseconds. It serves the thousands of draws behind a range, and says when it cannot.
//
// The life is rounded to a lattice so that its mean is kept (cells.go), and its failures are
// summed there (sums.go). That errs by a multiple of the squared step, which Richardson's
// extrapolation from a lattice half as fine removes. The same once more, from a lattice a quarter
// as fine, tells what error is left (table.go). Early times, which a lattice serves worst, get
// a finer table of their own. The first failure is taken from F itself.
package quick

import (
	"slices"
	"sync"

	"relkit/analysis/dist"
)

// Floor is an absolute error that is allowed beside the relative tolerance.
const Floor = 1e-6

// Problem is a life and a horizon. Its solutions from several starts share their work.
type Problem struct {
	Life               dist.Continuous
	Horizon, Tolerance float64

	mutex sync.Mutex
	known []cells
}

func (p *Problem) cellsOfLife(top float64, n int, coarser cells) cells {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	i := slices.IndexFunc(p.known, func(c cells) bool { return c.step == top/float64(n) && len(c.failed) == n+spare+3 })
	if i < 0 {
		i, p.known = len(p.known), append(p.known, newCells(cdfOf(p.Life), top, n, coarser))
	}
	return p.known[i]
}

// Solution gives M, or the distribution of N, up to the horizon. It is safe for concurrent use.
type Solution struct {
	first func(float64) float64
	table *table
}

// Mean solves for M. It returns nil where a small lattice cannot meet the tolerance.
func (p *Problem) Mean(start Start) *Solution { return p.solve(start, sumAll) }

// Counts is Mean for the distribution of N.
func (p *Problem) Counts(start Start) *Solution { return p.solve(start, sumEach) }

func (p *Problem) solve(start Start, sum summer) *Solution {
	const manyLives = 12
	if p.Horizon < 1e-200 || p.Life.CumulativeHazard(p.Horizon/manyLives) > 2 {
		return nil
	}
	j := &job{Problem: p, first: p.firstLife(start), fresh: start == Start{}, sum: sum}
	if j.first == nil {
		return nil
	}
	if t := j.tabulate(p.Horizon); t != nil {
		return &Solution{j.first, t}
	}
	return nil
}

// M returns the mean at a time in (0, horizon], if the tolerance can be met there.
func (s *Solution) M(t float64) (m float64, ok bool) {
	var later [1]float64
	_, ok = s.table.at(t, later[:0])
	return s.first(t) + max(later[0], 0), ok
}

// Count returns the chances of 0, 1, … failures, if the tolerance can be met at the time.
func (s *Solution) Count(t float64) (probability []float64, ok bool) {
	tail := s.first(t)
	probability, ok = s.table.at(t, append(make([]float64, 0, len(s.table.rows)+2), 1-tail))
	// Each chance of k or more failures gives way to the chance of k − 1.
	for k := 1; k < len(probability); k++ {
		following := min(max(probability[k], 0), tail)
		probability[k], tail = tail-following, following
	}
	probability = append(probability, tail)
	for n := len(probability); n > 1 && probability[n-1] < negligible*probability[1]; n-- {
		probability[n-2] += probability[n-1]
		probability = probability[:n-1]
	}
	return slices.Clip(probability), ok
}
