package quick

import (
	"math"
	"sync"

	"relkit/internal/base/numeric"
)

// job is a problem with its way of summing.
type job struct {
	*Problem
	// first is F for the first life, and fresh says that it is like the later ones.
	first func(float64) float64
	fresh bool
	sum   summer
}

// table holds the rows of a summer at the edges of equal cells.
type table struct {
	step float64
	rows [][]float64
	// good is the cell from which they meet the tolerance.
	good int
	// earlier serves the times before that, and returns nil if it cannot.
	earlier func() *table
}

// A life needs the fewest cells while its failures are rare.
const fewestCells, usualCells, mostCells = 24, 48, 1536

// tabulate doubles the cells until the last two thirds of the time meet the tolerance.
func (j *job) tabulate(top float64) *table {
	var life, first cells
	n := fewestCells
	if j.Life.CumulativeHazard(top) > 1 {
		n = usualCells
	}
	for ; n <= mostCells; n *= 2 {
		life = j.cellsOfLife(top, n, life)
		if j.fresh {
			first = life
		} else {
			first = newCells(j.first, top, n, first)
		}
		if n < mostCells && life.missesSpike() {
			continue
		}
		t := j.extrapolate(first, life, n)
		if t == nil {
			return nil
		}
		if t.good > n/3 {
			continue
		}
		t.earlier = sync.OnceValue(func() *table { return j.tabulate(t.earlierTop(top)) })
		// Every lattice smooths away the ripples of a nearly fixed life that is much shorter than its
		// cells. They only ever fade, so they would show where an earlier table ends.
		if life.failed[t.good] < 0.3 || t.joinsEarlier(j.Tolerance) {
			return t
		}
	}
	return nil
}

// earlierTop halves a table's own as often as it can, so that several starts come to the same.
func (t *table) earlierTop(top float64) float64 {
	for top/2 >= float64(t.good+1)*t.step {
		top /= 2
	}
	return top
}

func (t *table) joinsEarlier(tolerance float64) bool {
	for _, share := range [...]float64{0, 0.37, 0.91} {
		time := (float64(t.good) + share) * t.step
		own, _ := t.at(time, nil)
		finer, ok := t.earlier().at(time, nil)
		if m := numeric.Total(own); !ok || math.Abs(m-numeric.Total(finer)) > tolerance*(m+0.3) {
			return false
		}
	}
	return true
}

// extrapolate returns nil if the sums are too much work.
func (j *job) extrapolate(first, life cells, n int) *table {
	s, allowed := newScratch(), j.Tolerance/10
	defer scratches.Put(s)
	lifeMeans := life.means(s, allowed)
	firstMeans := lifeMeans
	if !j.fresh {
		firstMeans = first.means(s, allowed*min(first.failed[n]/life.failed[n], 1))
	}
	firsts, lives := [3][]float64{firstMeans}, [3][]float64{lifeMeans}
	for i := range 2 {
		firsts[i+1], lives[i+1] = halved(s, firsts[i]), halved(s, lives[i])
	}
	// The coarsest lattice comes first, since it shows at little cost how many rows the finest needs.
	var lattices [3][][]float64
	for i := 2; i >= 0; i-- {
		lattices[i] = j.sum(s, firsts[i], lives[i])
		if lattices[i] == nil || tooMuchWork(len(lattices[i])-1, n) {
			return nil
		}
	}
	t := &table{step: life.step, rows: lattices[0]}
	g, kept := gaps{s.zeros(n + 1), s.zeros(n + 1), s.zeros(n + 1)}, make([]float64, len(t.rows)*(n+1))
	copy(g.m, first.failed)
	for k, row := range t.rows {
		t.rows[k] = kept[k*(n+1) : (k+1)*(n+1)]
		copy(t.rows[k], toEdges(row))
		// A row that a coarser lattice lacks is negligible.
		if k < len(lattices[1]) && k < len(lattices[2]) {
			g.add(t.rows[k], toEdges(lattices[1][k])[:n/2+1], toEdges(lattices[2][k])[:n/4+1])
		}
	}
	t.judge(j.Tolerance, first, g)
	return t
}

// gaps are those between two extrapolations at each edge: the worst of any row, and their total.
type gaps struct{ m, worst, total []float64 }

// add extrapolates a row in place, from the same on lattices half and a quarter as fine.
func (g gaps) add(row, half, quarter []float64) {
	richardson(row, half)
	richardson(half, quarter)
	for i, value := range row {
		gap := value - half[i/2]
		if i%2 == 1 {
			gap = value - midway(half, i/2)
		}
		g.m[i] += value
		g.total[i] += gap
		if size := math.Abs(gap); size > g.worst[i] {
			g.worst[i] = size
		}
	}
}

// judge takes the finer extrapolation to err by a part of the gap, or in the first cells by all of it.
// An edge that fails also fails the cells near it, since their gaps may be 0 by chance.
func (t *table) judge(tolerance float64, first cells, g gaps) {
	for i := len(g.m) - 1; i > 0; i-- {
		gapOverError := 3.0
		if i <= 4 {
			gapOverError = 0.7
		}
		before := max(i-2, 0)
		rowsHold := len(t.rows) == 1 || g.worst[i] <= gapOverError*(tolerance*first.failed[i]+Floor/2)
		if holds := rowsHold && math.Abs(g.total[i]) <= gapOverError*(tolerance*g.m[before]+Floor/2); !holds {
			t.good = i + 2
			return
		}
	}
}

// toEdges turns means over cells into values at their left edges, in place.
func toEdges(means []float64) []float64 {
	for i := len(means) - 1; i > 0; i-- {
		means[i] = (means[i-1] + means[i]) / 2
	}
	means[0] = 0
	return means
}

// richardson removes from values the error that is four times as large in those half as close.
func richardson(fine, coarse []float64) {
	before := 0.0
	for i := 2; i < len(fine); i += 2 {
		correction := (fine[i] - coarse[i/2]) / 3
		fine[i-1], fine[i], before = fine[i-1]+(before+correction)/2, fine[i]+correction, correction
	}
}

// midway returns the cubic's value between i and i + 1.
func midway(values []float64, i int) float64 {
	if i > 0 && i+2 < len(values) {
		return (9*(values[i]+values[i+1]) - values[i-1] - values[i+2]) / 16
	}
	from, weights := cubic(float64(i)+0.5, len(values))
	return dot(weights[:], values[from:])
}

// cubic returns Lagrange's weights at x for four neighbours among n values, and the first one's index.
func cubic(x float64, n int) (from int, weights [4]float64) {
	from = min(max(int(x)-1, 0), n-4)
	x -= float64(from)
	a, b := x*(x-1), (x-2)*(x-3)
	return from, [4]float64{-(x - 1) * b / 6, x * b / 2, -a * (x - 3) / 2, a * (x - 2) / 6}
}

// at appends each row's value at a time. A nil table holds at none.
func (t *table) at(time float64, values []float64) (_ []float64, ok bool) {
	for t != nil && time < float64(t.good)*t.step {
		t = t.earlier()
	}
	if t == nil {
		return values, false
	}
	from, w := cubic(time/t.step, len(t.rows[0]))
	for _, row := range t.rows {
		near := row[from : from+4]
		values = append(values, w[0]*near[0]+w[1]*near[1]+w[2]*near[2]+w[3]*near[3])
	}
	return values, true
}
