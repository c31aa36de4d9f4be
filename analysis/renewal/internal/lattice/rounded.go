package lattice

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sort"
)

func (p process) rounded(cells float64) (*roundedFunction, error) {
	f := &roundedFunction{grid: gridOver(p.Horizon, p.Horizon/cells), exact: newFirstFailures(p.first, p.Discount)}
	if mean, _ := p.later.moments(p.Horizon); f.grid.step > mean {
		return nil, tooLong(p.Horizon, mean)
	}
	if p.first.run == 0 {
		f.unit = p.unit
	}
	f.second = math.Inf(1)
	if p.later.len() > 0 {
		shortest, _ := p.later.atom(0)
		f.second = f.exact.times[0] + shortest
	}
	f.mean, f.square = p.equation(f.grid, roundShared).afterFirst()
	return f, nil
}

// bracketed is rounded with sure bounds on its error.
func (p process) bracketed(ctx context.Context, cells float64) (Function, error) {
	f, err := p.rounded(cells)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	f.most, _ = p.equation(f.grid, roundDown).meanOnly().afterFirst()
	f.least, _ = p.equation(f.grid, roundUp).meanOnly().afterFirst()
	return f, nil
}

func tooLong(horizon, mean float64) error {
	return fmt.Errorf("the time spans %.0f mean lives, too many for an estimate without a model: ask for an earlier time, or use a fitted life model", horizon/mean)
}

// firstFailures holds the moments of the count of first failures at each of their times.
type firstFailures struct{ times, mean, square []float64 }

func newFirstFailures(l remainingLife, discount float64) firstFailures {
	f := firstFailures{times: make([]float64, l.len()), mean: make([]float64, l.len()+1)}
	f.square = f.mean
	if discount != 0 {
		f.square = make([]float64, l.len()+1)
	}
	for i := range f.times {
		x, p := l.atom(i)
		weight := 1.0
		if discount != 0 {
			weight = math.Exp(-discount * x)
		}
		f.times[i], f.mean[i+1], f.square[i+1] = x, f.mean[i]+p*weight, f.square[i]+p*weight*weight
	}
	return f
}

// roundedFunction adds the later failures, from a grid that the ages do not lie
// on, to the exact first one.
type roundedFunction struct {
	unit float64
	// second is the earliest time of a second failure.
	second       float64
	grid         evenGrid
	exact        firstFailures
	mean, square []float64
	// least and most come from rounding every age up and down. A coarse solution has neither.
	least, most []float64
}

func (f *roundedFunction) At(t float64) (m, v, bound float64) {
	passed := sort.SearchFloat64s(f.exact.times, t*Slack)
	m, square := f.exact.mean[passed], f.exact.square[passed]
	if t*Slack < f.second {
		return m, max(square-m*m, 0), 0
	}
	place := middleOfGap(t, f.unit) / f.grid.step
	later := max(interpolate(f.mean, place), 0)
	v = max(square+interpolate(f.square, place)-(m+later)*(m+later), 0)
	var least, most float64
	if f.most != nil {
		least, most = f.least[f.grid.cell(t)], f.most[f.grid.cell(t)]
	} else {
		// Rounding moves the k-th failure by less than k steps.
		reach := 2 + m + later + 3*math.Sqrt(v)
		least = interpolate(f.mean, place-reach)
		most = max(interpolate(f.mean, place+reach), 2*later-least)
	}
	return m + later, v, max(most-later, later-least) + roundoff*(1+m+later)
}
