package renewal

import (
	"fmt"
	"math"
	"sort"

	"relkit/analysis/dist"
)

// latticeSlack lets a time that equals a sum of ages in decimals equal it in binary too.
const latticeSlack = 1 + 1e-12

// latticeCoarse reports whether a tolerance asks for speed above all, as resampling does.
func latticeCoarse(tolerance float64) bool { return tolerance >= 1e-6 }

func checkLatticeHorizon(horizon float64) error {
	if !(horizon >= 0) || math.IsInf(horizon, 1) {
		return fmt.Errorf("the time %g must be a finite number, 0 or more", horizon)
	}
	return nil
}

// latticeLife is the part of a stepped life that ends within a horizon, for an
// item that has already run for some time.
type latticeLife struct {
	steps    *dist.Steps
	from, to int
	run      float64
	survival float64
}

func newLatticeLife(steps *dist.Steps, run, horizon float64) (latticeLife, error) {
	if !(run >= 0) {
		return latticeLife{}, fmt.Errorf("the item's age %g must be 0 or more", run)
	}
	if err := identified(steps, (run+horizon)/latticeSlack); err != nil {
		return latticeLife{}, err
	}
	l := latticeLife{steps: steps, run: run, survival: dist.Survival(steps, run)}
	if l.survival == 0 {
		return l, fmt.Errorf("no unit in the data outlived the age %g, so an estimate without a model says nothing of an item that old: use a fitted life model", run)
	}
	l.from, l.to = l.passed(run), l.passed((run+horizon)*latticeSlack)
	return l, nil
}

// passed returns the number of steps at or before an age.
func (l latticeLife) passed(age float64) int {
	return sort.Search(l.steps.Len(), func(i int) bool {
		at, _ := l.steps.Step(i)
		return at > age
	})
}

func (l latticeLife) len() int { return l.to - l.from }

// atom returns the time to the i-th step and its probability.
func (l latticeLife) atom(i int) (time, probability float64) {
	age, p := l.steps.Step(l.from + i)
	return age - l.run, p / l.survival
}

// moments returns the mean and standard deviation of the life cut off at the horizon.
func (l latticeLife) moments(horizon float64) (mean, deviation float64) {
	left, second := 1.0, 0.0
	for i := range l.len() {
		x, p := l.atom(i)
		x /= horizon
		mean, second, left = mean+p*x, second+p*x*x, left-p
	}
	left = max(left, 0)
	mean, second = mean+left, second+left
	return mean * horizon, math.Sqrt(max(second-mean*mean, 0)) * horizon
}

// cellsFor returns how many cells meet a coarse tolerance. Sharing each age
// between two cells adds about step²/6 to the variance of life and nothing to
// its mean.
func (l latticeLife) cellsFor(horizon, tolerance float64) float64 {
	mean, deviation := l.moments(horizon)
	step := 2 * math.Sqrt(min(tolerance, 1e-3)) * max(min(mean, 3*deviation), mean/10)
	return max(math.Ceil(horizon/step), 256)
}

// unit returns the decimal lattice of the ages, counted from new.
func (l latticeLife) unit() float64 {
	return latticeUnit(l.to, func(i int) float64 {
		age, _ := l.steps.Step(i)
		return age
	})
}

// latticeUnit returns the greatest decimal number of which n rising ages are
// whole multiples, or 0 if that takes more than ten digits.
func latticeUnit(n int, age func(i int) float64) float64 {
	if n == 0 {
		return 0
	}
	oldest := age(n - 1)
	scale := math.Pow(10, -math.Floor(math.Log10(oldest)))
	divisor := int64(0)
	for i := range n {
		if age(i) < oldest*1e-14 {
			continue // as good as 0, which is on every lattice
		}
		x := age(i) * scale
		for !(math.Abs(x-math.Round(x)) <= x*(latticeSlack-1)) {
			if scale, divisor = scale*10, divisor*10; !(oldest*scale <= 1e10) {
				return 0
			}
			x = age(i) * scale
		}
		for whole := int64(math.Round(x)); whole != 0 && divisor != 1; {
			divisor, whole = whole, divisor%whole
		}
	}
	return float64(divisor) / scale
}

// latticeRounding says which cell takes an age that lies between two.
type latticeRounding int

const (
	latticeNearest latticeRounding = iota
	latticeDown
	latticeUp
	// latticeShared divides the probability so that the mean stays the same.
	latticeShared
)

// latticeGrid is the times origin + i·step for i below cells.
type latticeGrid struct {
	origin, step float64
	cells        int
}

// latticeOver returns a grid from 0 that reaches two steps past the horizon.
func latticeOver(horizon, step float64) latticeGrid {
	return latticeGrid{step: step, cells: int(horizon*latticeSlack/step) + 3}
}

// cell returns the last cell at or before t, which is negative if there is none.
func (g latticeGrid) cell(t float64) int {
	return int(min(math.Floor((t*latticeSlack-g.origin)/g.step+1e-9), float64(g.cells-1)))
}

// masses returns the probability of each cell, weighted by exp(−discount·time).
func (l latticeLife) masses(g latticeGrid, rounding latticeRounding, discount float64) []float64 {
	mass := make([]float64, g.cells)
	perStep := 1 / g.step
	for i := range l.len() {
		x, p := l.atom(i)
		if discount != 0 {
			p *= math.Exp(-discount * x)
		}
		place := max(x-g.origin, 0) * perStep
		cell := int(place)
		var above float64
		switch rounding {
		case latticeNearest:
			above = math.Round(place - float64(cell))
		case latticeUp:
			above = math.Ceil(place - float64(cell))
		case latticeShared:
			above = place - float64(cell)
		}
		mass[cell] += p * (1 - above)
		mass[cell+1] += p * above
	}
	return mass
}

// latticeBetween interpolates running totals whose cell i stands for the
// times within half a step of it.
func latticeBetween(totals []float64, place float64) float64 {
	if place <= 0.5 {
		return totals[0] * max(2*place, 0)
	}
	place = min(place-0.5, float64(len(totals)-1))
	i := min(int(place), len(totals)-2)
	return totals[i] + (place-float64(i))*(totals[i+1]-totals[i])
}

// latticeMiddle returns the middle of the stretch around t in which no sum of
// multiples of unit falls. A smoothed staircase is truest there.
func latticeMiddle(t, unit float64) float64 {
	if unit == 0 {
		return t
	}
	return (math.Floor(t*latticeSlack/unit) + 0.5) * unit
}

// latticeSteadyMean returns the mean life, which a steady state needs in full.
func latticeSteadyMean(steps *dist.Steps) (float64, error) {
	mean := dist.Mean(steps)
	if math.IsInf(mean, 1) {
		return 0, fmt.Errorf("a steady state needs the whole life: %w", &UnidentifiedError{Until: steps.KnownUntil()})
	}
	return mean, nil
}
