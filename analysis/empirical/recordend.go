package empirical

import (
	"cmp"
	"iter"
	"math"
	"sort"

	"gonum.org/v1/gonum/mathext"

	"relkit/analysis/life"
)

// Incidence is the failures and the time at risk by age. It tells whether failures
// stop being recorded at some age, as claims do when a warranty ends.
//
// Time at risk is measured in ln(age). On that scale the rate of every Weibull
// rises, even with infant mortality, so a sharp fall is no property of the life.
type Incidence struct {
	// floor is the cell that holds the youngest ages.
	floor int
	// upTo holds the totals to the end of each cell.
	upTo []stretch
	// heap holds the most failures in any one cell, up to each.
	heap []float64
	// marks lists the cells in which a failure, or its interval, ends.
	marks []mark
}

// stretch is what happened between two ages.
type stretch struct{ failures, exposure float64 }

func (s stretch) rate() float64 { return s.failures / s.exposure }

type mark struct {
	cell int
	// age is that of the cell's last failure.
	age float64
}

// Ages fall into 256 cells for each doubling, by the leading bits of their floats.
const (
	cellBits    = 52 - 8
	perDoubling = 1 << 8
	doublings   = 20
)

func cellOf(age float64) int { return int(math.Float64bits(age) >> cellBits) }

func (in *Incidence) cell(age float64) int { return max(cellOf(age)-in.floor, 0) }

// cellTally is what starts and ends in one cell.
type cellTally struct {
	entered, left, lastFailure float64
	// opened and closed are the failures per cell of the intervals that start and end here.
	opened, closed float64
	// intervals is the number that start here less the number that end.
	intervals int
}

// NewIncidence passes twice over observations in any order. A failure within an
// interval is spread over it, or over its later half if it starts at 0.
func NewIncidence(observations iter.Seq[life.Observation]) *Incidence {
	top := 0
	for o := range observations {
		top = max(top, cellOf(o.Age()))
	}
	in := &Incidence{floor: max(top-doublings*perDoubling, 1)}
	cells := make([]cellTally, max(top-in.floor, 0)+1)
	for o := range observations {
		count, last := float64(o.Count), in.cell(o.Age())
		cells[in.cell(o.Entry)].entered += count
		cells[last].left += count
		if o.Kind() == life.Suspension || o.Count == 0 {
			continue
		}
		first := min(in.cell(cmp.Or(max(o.Start, o.Entry), o.End/2))+1, last)
		start, end, each := &cells[first], &cells[last], count/float64(last-first+1)
		start.opened, start.intervals = start.opened+each, start.intervals+1
		end.closed, end.intervals, end.lastFailure = end.closed+each, end.intervals-1, max(end.lastFailure, o.End)
	}
	in.accumulate(cells)
	return in
}

func (in *Incidence) accumulate(cells []cellTally) {
	in.upTo, in.heap = make([]stretch, len(cells)), make([]float64, len(cells))
	var total stretch
	atRisk, failing, open := 0.0, 0.0, 0
	for i, c := range cells {
		atRisk, failing = atRisk+c.entered, failing+c.opened
		// A cell's width over its middle is its width in ln(age).
		total.exposure += atRisk / (perDoubling + float64((in.floor+i)%perDoubling) + 0.5)
		total.failures += failing
		in.heap[i] = max(in.heap[max(i-1, 0)], failing)
		in.upTo[i], atRisk, failing = total, atRisk-c.left, failing-c.closed
		open += c.intervals
		if open == 0 {
			failing = 0 // and not what rounding has left
		}
		if c.closed > 0 {
			in.marks = append(in.marks, mark{i, c.lastFailure})
		}
	}
}

// between returns what happened after one cell and up to another.
func (in *Incidence) between(from, to int) stretch {
	return stretch{in.upTo[to].failures - in.upTo[from].failures, in.upTo[to].exposure - in.upTo[from].exposure}
}

// reachBack returns the cell after which a number of failures lead up to another, or
// failing that about half its age. It is a cell with a failure, if there is one, so
// that no interval is split.
func (in *Incidence) reachBack(to int, failures float64) int {
	beyond := sort.Search(len(in.marks), func(i int) bool {
		from := in.marks[i].cell
		return from >= to || from > to-perDoubling && in.between(from, to).failures < failures
	})
	if beyond == 0 {
		return max(to-perDoubling, 0)
	}
	return in.marks[beyond-1].cell
}

// fall is the record on both sides of an age.
type fall struct{ before, after, rest stretch }

// fallAt looks the closer the more failures there are, so that a gradual decline
// shows as no fall. It takes in several of the heaps that rounded ages make.
func (in *Incidence) fallAt(cell int) fall {
	const fewest, share, heaps, reach = 30, 0.05, 4, 3
	last := len(in.upTo) - 1
	before := in.between(in.reachBack(cell, max(fewest, share*in.upTo[cell].failures, heaps*in.heap[cell])), cell)
	ahead := sort.Search(last-cell, func(n int) bool { return in.between(cell, cell+n).exposure >= reach*before.exposure })
	return fall{before, in.between(cell, cell+ahead), in.between(cell, last)}
}

// halved reports that a later stretch has at most half the rate of an earlier one.
func halved(earlier, later stretch) bool {
	return later.exposure > 0 && 2*later.failures*earlier.exposure <= earlier.failures*later.exposure
}

// chance returns that of so few later failures, were the rate the same.
func chance(earlier, later stretch) float64 {
	if earlier.failures <= 0 {
		return 1
	}
	return mathext.RegIncBeta(earlier.failures, later.failures+1, earlier.exposure/(earlier.exposure+later.exposure))
}

// FallsAt reports whether the rate at least halves after a given age, with a
// p-value of at most level. It is false if no unit is older.
func (in *Incidence) FallsAt(age, level float64) bool {
	if !(age > 0) || in.cell(age) >= len(in.upTo)-1 {
		return false
	}
	f := in.fallAt(in.cell(age))
	return halved(f.before, f.after) && chance(f.before, f.after) <= level || halved(f.before, f.rest) && chance(f.before, f.rest) <= level
}

// RecordEnd returns the age after which the rate falls at once to under half and
// stays there, with a p-value of at most level, or 0 if there is none.
func (in *Incidence) RecordEnd(level float64) float64 {
	age, best, from := 0.0, math.Inf(-1), -1
	var f fall
	for i, m := range in.marks {
		earlier := f.before
		f = in.fallAt(m.cell)
		if i < 2 {
			continue
		}
		// The age was picked for its failure, which thus proves nothing; nor does a heap at one age.
		unpicked := stretch{f.before.failures - 1, f.before.exposure}
		lasting := halved(f.before, f.after) && halved(f.before, f.rest) && earlier.failures > 0 && halved(earlier, f.after)
		if !lasting || chance(unpicked, f.after) > level {
			continue
		}
		if from < 0 {
			from = in.reachBack(m.cell, math.Inf(1))
		}
		if fit := levelFit(in.between(from, m.cell)) + levelFit(f.rest); fit > best {
			age, best = m.age, fit
		}
	}
	return age
}

// levelFit is the log-likelihood of a stretch at its own rate, less its failures.
func levelFit(s stretch) float64 {
	if s.failures <= 0 {
		return 0
	}
	return s.failures * math.Log(s.rate())
}
