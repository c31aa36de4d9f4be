package fleet

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"relkit/analysis/dist"
	"relkit/policy/internal/count"
)

// FailedBy returns the chance of failing by an age, for an item that has survived
// the cumulative hazard spent. One that has outlived the life fails at once.
func FailedBy(l dist.Life, age, spent float64) float64 {
	if math.IsInf(spent, 1) {
		return 1
	}
	return -math.Expm1(min(spent-l.CumulativeHazard(age), 0))
}

// position holds one position's expected failures on the cells of a lattice.
type position struct {
	// first and all are cumulative, for the item now in place and for all items.
	first, all []float64
	// steps holds the rise of all in each cell.
	steps []float64
	// later is that of laterFailures, or nil without replacements.
	later []float64
}

// start takes the chance that the item in place fails within a number of cells.
func (p *position) start(failedWithin func(cells int) float64) {
	cells, live := len(p.steps), 0
	for j := range cells {
		p.first[j+1] = p.first[j]
		if p.first[j] < 1-1e-14 {
			p.first[j+1], live = failedWithin(j+1), j+1
		}
		p.steps[j] = p.first[j+1] - p.first[j]
	}
	copy(p.all, p.first)
	if p.later == nil {
		return
	}
	for j := 1; j <= cells; j++ {
		n := min(j, live)
		p.all[j] += floats.Dot(p.steps[:n], p.later[cells-j:][:n])
	}
	for j := range cells {
		p.steps[j] = p.all[j+1] - p.all[j]
	}
}

// add adds the count of a number of such positions between two edges of cells.
func (p *position) add(m *count.Moments, from, to int, units float64) {
	mean, pairs := max(p.all[to]-p.all[from], 0), 0.0
	if p.later != nil {
		pairs = 2 * floats.Dot(p.steps[from:to], p.later[len(p.later)-(to-from):])
	}
	if mean == 0 {
		return
	}
	// The third moment is a binomial's, or over several lives a gamma process's.
	dispersion := pairs/mean + 1 - mean
	lean := 2*dispersion - 1
	if mean > 1 {
		lean = dispersion
	}
	m.Mean += units * mean
	m.Variance += units * mean * dispersion
	m.Third += units * mean * dispersion * lean
	m.First += units * (p.first[to] - p.first[from])
}
