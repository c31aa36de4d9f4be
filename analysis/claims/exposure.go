package claims

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Units is a set of the kinds of unit in a ledger.
type Units int

// The kinds of unit, at the as-of date.
const (
	Sold Units = 1 << iota
	// Unsold units have been shipped, and still wait.
	Unsold
	// Unshipped units are in the sales list with a later date.
	Unshipped
)

// flow is a series of sales summed twice over. The units that pass through a span of ages within a span
// of dates then take four look-ups.
type flow struct {
	first int
	twice []float64
	total float64
}

func newFlow(s series) flow {
	f := flow{first: s.first, twice: floats.CumSum(make([]float64, len(s.units)), s.units), total: floats.Sum(s.units)}
	floats.CumSum(f.twice, f.twice)
	return f
}

func (f *flow) at(tick int) float64 {
	i, last := tick-f.first, len(f.twice)-1
	switch {
	case i < 0:
		return 0
	case i <= last:
		return f.twice[i]
	}
	return f.twice[last] + float64(i-last)*f.total
}

// add adds to each bin a multiple of the units that have passed through it by a tick, in its mean over the bin.
func (f *flow) add(row []float64, ages Ages, factor float64, tick int) {
	if f.total == 0 || tick < f.first || factor == 0 {
		return
	}
	younger := f.at(tick)
	for j := 0; j < len(row) && younger > 0; j++ {
		older := f.at(tick - ages.starts[j+1])
		row[j] += factor * (younger - older) / float64(ages.starts[j+1]-ages.starts[j])
		younger = older
	}
}

// Exposure counts the units that pass through each bin of age at given dates. Its rows, times the claims that one
// unit makes in each bin, sum to the claims to expect. A span of dates runs from the end of one tick to the end
// of another, and may have infinite ends.
type Exposure struct {
	ledger *Ledger
	// start is the record's.
	start         int
	ages          Ages
	lots          *Lots
	scatter       *scatter
	flows         [3]flow
	delay, season []float64
	listed        []float64
}

// add adds a multiple of the units that pass in a span. Prices grow from now at a continuous rate for each tick.
func (e *Exposure) add(row []float64, of Units, factor, from, to, growth float64) {
	for kind := range e.flows {
		f := &e.flows[kind]
		if of&(1<<kind) == 0 || f.total == 0 {
			continue
		}
		start, last := max(from, float64(f.first-1)), min(to, float64(f.first+len(f.twice)+e.ages.starts[e.ages.Len()]))
		for start < last {
			end, weight := last, factor
			if e.season != nil || growth != 0 {
				end = min(last, float64(e.ledger.monthEnd(int(math.Floor(start))+1)))
				weight *= e.Weight((start+end)/2, growth)
			}
			e.addBy(row, f, weight, end)
			e.addBy(row, f, -weight, start)
			start = end
		}
	}
}

// addBy interpolates within a tick.
func (e *Exposure) addBy(row []float64, f *flow, factor, date float64) {
	whole := math.Floor(date)
	f.add(row, e.ages, factor*(1+whole-date), int(whole))
	f.add(row, e.ages, factor*(date-whole), int(whole)+1)
}

// Weight returns the level of the season at a date, times the growth of prices from now.
func (e *Exposure) Weight(date, growth float64) float64 {
	weight := math.Exp(growth * (date - float64(e.ledger.AsOf)))
	if e.season != nil {
		weight *= e.season[e.ledger.month(int(math.Floor(date))+1)]
	}
	return weight
}

// tidy removes what rounding leaves of a difference that is 0.
func tidy(row []float64) []float64 {
	for j, units := range row {
		if units < 1e-6 {
			row[j] = 0
		}
	}
	return row
}

// Repaired returns the exposure to repairs in a span, each weighed by a price that grows from now at a rate for each tick.
func (e *Exposure) Repaired(of Units, from, to, growth float64) []float64 {
	row := make([]float64, e.ages.Len())
	e.add(row, of, 1, from, to, growth)
	return tidy(row)
}

// Reported returns the exposure to repairs in a span that have been reported by a tick.
func (e *Exposure) Reported(of Units, from, to float64, by int) []float64 {
	row, longest := make([]float64, e.ages.Len()), len(e.delay)-1
	for d := 0; d < longest; {
		next := min(d+max(d/6, 1), longest)
		e.add(row, of, floats.Sum(e.delay[d:next])/float64(next-d), max(from, float64(by-next)), min(to, float64(by-d)), 0)
		d = next
	}
	e.add(row, of, 1, from, min(to, float64(by-longest)), 0)
	return tidy(row)
}

// Listed returns the exposure to claims that are in the list by now. Do not modify it.
func (e *Exposure) Listed() []float64 {
	if e.listed == nil {
		e.listed = e.Reported(Sold, float64(e.start-1), math.Inf(1), e.ledger.AsOf)
	}
	return e.listed
}

// Unreported returns the exposure to repairs that have been made, and are not in the list.
func (e *Exposure) Unreported() []float64 {
	row := e.Repaired(Sold, float64(e.start-1), float64(e.ledger.AsOf), 0)
	floats.Sub(row, e.Listed())
	return tidy(row)
}
