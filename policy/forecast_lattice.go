package policy

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"relkit/analysis/dist"
	"relkit/analysis/renewal"
	"relkit/internal/base/numeric"
)

// lattice is a fleet spread over a few ages and over equal cells of time, so that
// the work for a life does not grow with the fleet. A batch that falls between
// two ages, or whose cover ends within a cell, is shared between the neighbours.
type lattice struct {
	ages []float64
	// blocks[i] holds the units of ages[i].
	blocks             [][]block
	periods, perPeriod int
	cell               float64
	// reach is the longest exposure of any batch.
	reach    float64
	replaced bool
	accuracy accuracy
}

// block is units that enter service after delay cells, and stay for cover cells.
type block struct {
	delay, cover int
	units        float64
}

func (o outlook) lattice(l dist.Life, a accuracy) *lattice {
	g := &lattice{periods: o.periods, perPeriod: 1, cell: o.length, reach: o.reach(), replaced: o.replaced, accuracy: a}
	// The cells must resolve the exposure, and with replacements the life's spread.
	mostAges, fewest, most, perSpread := 24, 32.0, 128.0, 4.0
	if a == precise {
		mostAges, fewest, most, perSpread = 128, 256, 4096, 32
	}
	wanted := fewest
	if spread := dist.Quantile(l, 0.75) - dist.Quantile(l, 0.25); o.replaced && spread >= 0 {
		wanted = min(max(perSpread*g.reach/spread, fewest), most)
	}
	for g.reach > 0 && g.reach < wanted*g.cell {
		g.perPeriod, g.cell = 2*g.perPeriod, g.cell/2
	}
	g.ages = latticeAges(o.fleet, mostAges)
	g.place(o)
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
	if ages = slices.Compact(ages); len(ages) <= limit {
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

func (g *lattice) place(o outlook) {
	type site struct{ age, delay, cover int }
	places := map[site]int{}
	g.blocks = make([][]block, len(g.ages))
	add := func(s site, units float64) {
		s.cover = min(s.cover, g.periods*g.perPeriod-s.delay)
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
	for _, b := range o.fleet {
		i, found := slices.BinarySearch(g.ages, b.Age)
		position := float64(i)
		if !found {
			position -= (g.ages[i] - b.Age) / (g.ages[i] - g.ages[i-1])
		}
		for _, age := range between(position) {
			for _, delay := range between(b.Delay / g.cell) {
				for _, cover := range between(min(b.Cover, o.horizon(), g.reach+g.cell) / g.cell) {
					add(site{age.index, delay.index, cover.index}, b.Units*age.share*delay.share*cover.share)
				}
			}
		}
	}
}

// moments returns those of each period's returns, and of their total.
//
// If U(t) is a position's expected failures by t, its count N in (s, t] has the
// mean U(t) − U(s), and E N(N − 1) = 2∫ M(t − x) dU(x) over (s, t], since each
// failure starts a new renewal process. Positions are independent.
func (g *lattice) moments(ctx context.Context, l dist.Life) ([]returnMoments, error) {
	all := make([]returnMoments, g.periods+1)
	if len(g.ages) == 0 {
		return all, nil
	}
	cells := min(int(g.reach/g.cell)+1, g.periods*g.perPeriod)
	p := position{first: make([]float64, cells+1), all: make([]float64, cells+1), steps: make([]float64, cells)}
	if g.replaced {
		var err error
		if p.later, err = g.laterFailures(ctx, l, cells); err != nil {
			return nil, err
		}
	}
	failing := g.firstFailures(l, cells)
	for i, age := range g.ages {
		p.start(failing(age))
		g.addBlocks(all, &p, g.blocks[i])
		if g.accuracy == precise && ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	if total := all[g.periods]; !(total.mean+math.Abs(total.variance) < math.MaxFloat64) {
		return nil, errors.New("the life model gives no finite forecast: check its parameters, and that the periods are in the unit of the ages")
	}
	return all, nil
}

// addBlocks adds the counts of the blocks of one age.
func (g *lattice) addBlocks(all []returnMoments, p *position, blocks []block) {
	// lasting[k] holds the units, in service now, that stay for k whole periods.
	lasting := make([]float64, g.periods+1)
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
		p.add(&all[g.periods], 0, cover, b.units)
	}
	for k, units := g.periods-1, 0.0; k >= 0; k-- {
		if units += lasting[k+1]; units > 0 {
			p.add(&all[k], k*g.perPeriod, (k+1)*g.perPeriod, units)
		}
	}
}

// firstFailures returns, for an age, the chance that an item of that age fails within
// a number of cells. A chart's ages fall on half cells, and so share one table of F.
func (g *lattice) firstFailures(l dist.Life, cells int) func(age float64) func(cells int) float64 {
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
		return func(j int) float64 { return failedBy(l, age+float64(j)*g.cell, spent) }
	}
}

// laterFailures returns the mean of M over each cell, the last cell first: the
// failures that follow one which fell anywhere in a cell that long ago.
func (g *lattice) laterFailures(ctx context.Context, l dist.Life, cells int) ([]float64, error) {
	options := rough.options()
	if g.accuracy == precise {
		options.Tolerance = 1e-7
	} else if _, smooth := l.(dist.Continuous); smooth && l.CumulativeHazard(2*g.cell) < 0.1 {
		return g.renewOnCells(l, cells), nil
	}
	reach := min(float64(cells)*g.cell, max(dist.KnownUntil(l), g.reach*(1-1e-12)))
	f, err := renewal.Solve(ctx, l, reach, options)
	if err != nil {
		return nil, err
	}
	return g.cellMeans(cells, func(t float64) float64 { return f.At(min(t, reach)).M }), nil
}

func (g *lattice) cellMeans(cells int, f func(t float64) float64) []float64 {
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
func (g *lattice) renewOnCells(l dist.Life, cells int) []float64 {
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
		if p.first[j+1] = p.first[j]; p.first[j] < 1-1e-14 {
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
func (p *position) add(m *returnMoments, from, to int, units float64) {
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
	m.mean += units * mean
	m.variance += units * mean * dispersion
	m.third += units * mean * dispersion * lean
	m.first += units * (p.first[to] - p.first[from])
}
