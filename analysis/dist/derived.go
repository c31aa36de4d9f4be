package dist

import (
	"errors"
	"math"
	"sort"

	"relkit/internal/base/numeric"
)

// Remaining returns the further life of a unit that has reached an age.
func Remaining(l Continuous, age float64) Continuous {
	if age <= 0 {
		return l
	}
	if d, ok := l.(Weibull3); ok && age <= d.Threshold {
		return Weibull3{d.Shape, d.Scale, d.Threshold - age}
	}
	return remaining{l, age, l.CumulativeHazard(age)}
}

type remaining struct {
	life       Continuous
	age, spent float64
}

func (d remaining) CumulativeHazard(t float64) float64 {
	switch {
	case t <= 0:
		return 0
	case t < 1e-6*d.age:
		// The difference of hazards would cancel.
		return t * Hazard(d.life, d.age+t/2)
	}
	return max(d.life.CumulativeHazard(d.age+t)-d.spent, 0)
}

func (d remaining) InverseHazard(h float64) float64 {
	if h <= 0 {
		return 0
	}
	t := d.life.InverseHazard(d.spent+h) - d.age
	if t < 1e-6*d.age {
		return min(h/Hazard(d.life, d.age+max(t, 0)/2), 1e-6*d.age)
	}
	return t
}

func (d remaining) Moment(r int) float64 {
	if whole := d.life.Moment(r); math.IsInf(whole, 1) {
		return whole
	}
	return integrateMoment(d, r)
}

func (d remaining) LogDensity(t float64) float64 {
	if t <= 0 {
		return math.Inf(-1)
	}
	return d.life.LogDensity(d.age+t) + d.spent
}

// ErrInfiniteMean reports that a fleet with this life has no steady state.
var ErrInfiniteMean = errors.New("the mean life is infinite, so the fleet never reaches a steady state: start it new, or choose another life model")

// Equilibrium returns the life with density S(t)/mean: the time to the next
// failure at a position that has been running for many lives.
func Equilibrium(l Continuous) (Continuous, error) {
	mean := Mean(l)
	if math.IsInf(mean, 1) {
		return nil, ErrInfiniteMean
	}
	d := &equilibrium{life: l, mean: mean}
	d.cells = numeric.Cells(d.survival, Knots(l, math.Inf(1)), 1e-12)
	n := len(d.cells)
	if n == 0 {
		return nil, ErrInfiniteMean
	}
	d.before, d.after = make([]float64, n+1), make([]float64, n+1)
	for i, c := range d.cells {
		d.before[i+1] = d.before[i] + c.Integral
	}
	d.after[n] = d.farTail(d.cells[n-1].To)
	for i := n - 1; i >= 0; i-- {
		d.after[i] = d.after[i+1] + d.cells[i].Integral
	}
	return d, nil
}

// equilibrium sums the area under S from both ends, to keep both tails accurate.
type equilibrium struct {
	life          Continuous
	mean          float64
	cells         []numeric.Cell
	before, after []float64
}

func (d *equilibrium) survival(t float64) float64 { return Survival(d.life, t) }

// farTail returns the area under S beyond a very old age, where S falls as the
// power of t that it has there.
func (d *equilibrium) farTail(t float64) float64 {
	area := t * d.survival(t) / (t*Hazard(d.life, t) - 1)
	if area > 0 {
		return area
	}
	return 0
}

func (d *equilibrium) CumulativeHazard(t float64) float64 {
	if t <= 0 {
		return 0
	}
	i := sort.Search(len(d.cells), func(i int) bool { return d.cells[i].To > t })
	switch {
	case i == len(d.cells):
		return -math.Log(d.farTail(t) / d.mean)
	case d.before[i+1] < d.mean/2:
		return -math.Log1p(-(d.before[i] + numeric.Part(d.survival, d.cells[i].From, t)) / d.mean)
	}
	return -math.Log(min((d.after[i+1]+numeric.Part(d.survival, t, d.cells[i].To))/d.mean, 1))
}

func (d *equilibrium) InverseHazard(h float64) float64 { return invertHazard(d, h, d.mean*h) }

func (d *equilibrium) Moment(r int) float64 { return d.life.Moment(r+1) / (float64(r+1) * d.mean) }

func (d *equilibrium) LogDensity(t float64) float64 {
	if t <= 0 {
		return math.Inf(-1)
	}
	return -d.life.CumulativeHazard(t) - math.Log(d.mean)
}
