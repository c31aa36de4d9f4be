// Package fleet finds the moments of a fleet's returns in each period, on a lattice of ages and times.
package fleet

import (
	"cmp"
	"math"
	"slices"

	"relkit/analysis/dist"
)

// Batch is policy.Batch, less what a lattice does not need.
type Batch struct{ Units, Age, Cover, Delay float64 }

// Fleet is batches over consecutive periods of one length.
type Fleet struct {
	Batches []Batch
	Periods int
	Length  float64
	// Reach is the longest exposure of any batch.
	Reach float64
	// Replaced says that a new item takes the place of a failed one.
	Replaced bool
}

// Resolution limits a lattice's ages, and its cells within the reach and within the spread of the life.
type Resolution struct {
	mostAges                          int
	fewestCells, mostCells, perSpread float64
}

// Fine serves the best estimate, and Coarse its draws.
var (
	Fine   = &Resolution{128, 256, 4096, 32}
	Coarse = &Resolution{24, 32, 128, 4}
)

// Lattice is a fleet spread over a few ages and over equal cells of time, so that
// the work for a life does not grow with the fleet. A batch that falls between
// two ages, or whose cover ends within a cell, is shared between the neighbours.
type Lattice struct {
	Fleet
	resolution *Resolution
	ages       []float64
	// blocks[i] holds the units of ages[i].
	blocks    [][]block
	perPeriod int
	cell      float64
}

// block is units that enter service after delay cells, and stay for cover cells.
type block struct {
	delay, cover int
	units        float64
}

// Lattice returns a lattice that suits lives like the one given.
func (f Fleet) Lattice(l dist.Life, r *Resolution) *Lattice {
	g := &Lattice{Fleet: f, resolution: r, ages: latticeAges(f.Batches, r.mostAges), perPeriod: 1, cell: f.Length}
	// The cells must resolve the exposure, and with replacements the life's spread.
	wanted := r.fewestCells
	if spread := dist.Quantile(l, 0.75) - dist.Quantile(l, 0.25); f.Replaced && spread >= 0 {
		wanted = min(max(r.perSpread*f.Reach/spread, r.fewestCells), r.mostCells)
	}
	for f.Reach > 0 && f.Reach < wanted*g.cell {
		g.perPeriod, g.cell = 2*g.perPeriod, g.cell/2
	}
	g.place()
	return g
}

// latticeAges returns the distinct ages, or at most about limit of them, even in
// the mean of rank and the root of age: a falling hazard changes fastest near 0.
func latticeAges(fleet []Batch, limit int) []float64 {
	fleet = slices.Clone(fleet)
	slices.SortFunc(fleet, func(a, b Batch) int { return cmp.Compare(a.Age, b.Age) })
	ages, units := make([]float64, len(fleet)), 0.0
	for i, b := range fleet {
		ages[i], units = b.Age, units+b.Units
	}
	ages = slices.Compact(ages)
	if len(ages) <= limit {
		return ages
	}
	youngest, oldest := ages[0], ages[len(ages)-1]
	ages = ages[:0]
	seen, lastBin := 0.0, -1
	for _, b := range fleet {
		if bin := int(float64(limit-1) * (seen/units + math.Sqrt((b.Age-youngest)/(oldest-youngest))) / 2); bin != lastBin {
			ages, lastBin = append(ages, b.Age), bin
		}
		seen += b.Units
	}
	return slices.Compact(append(ages, oldest))
}

// portion is a share of something that goes to one index.
type portion struct {
	index int
	share float64
}

// between shares a position between the whole numbers on either side.
func between(position float64) [2]portion {
	if whole := math.Round(position); math.Abs(position-whole) < 1e-9*whole {
		position = whole
	}
	below, part := math.Modf(position)
	return [2]portion{{int(below), 1 - part}, {int(below) + 1, part}}
}

func (g *Lattice) place() {
	type site struct{ age, delay, cover int }
	places := map[site]int{}
	g.blocks = make([][]block, len(g.ages))
	add := func(s site, units float64) {
		s.cover = min(s.cover, g.Periods*g.perPeriod-s.delay)
		if units == 0 || s.cover <= 0 {
			return
		}
		i, found := places[s]
		if !found {
			i = len(g.blocks[s.age])
			places[s], g.blocks[s.age] = i, append(g.blocks[s.age], block{s.delay, s.cover, 0})
		}
		g.blocks[s.age][i].units += units
	}
	for _, b := range g.Batches {
		i, found := slices.BinarySearch(g.ages, b.Age)
		position := float64(i)
		if !found {
			position -= (g.ages[i] - b.Age) / (g.ages[i] - g.ages[i-1])
		}
		for _, age := range between(position) {
			for _, delay := range between(b.Delay / g.cell) {
				for _, cover := range between(min(b.Cover, float64(g.Periods)*g.Length, g.Reach+g.cell) / g.cell) {
					add(site{age.index, delay.index, cover.index}, b.Units*age.share*delay.share*cover.share)
				}
			}
		}
	}
}
