package renewal

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
)

// AgeLimited counts the replacements at a position whose item is replaced when it fails, or when it reaches an age.
// One that is already older is replaced at once. It is safe for concurrent use.
//
// The time to the (j + 1)th replacement is a run of planned ones, a first failure, and the lives after that.
// Only those last are rounded to a lattice, so the jumps at the multiples of the interval stay exact.
type AgeLimited struct {
	life                    dist.Life
	interval, horizon, step float64
	// lasting is the chance of reaching the interval, and mean the mean time between replacements.
	lasting, mean float64
	// areas are those under the reliability up to each point of the lattice.
	areas []float64
	// sums[j] holds the chances of the total of j lives. others[j] holds those of the total less its first failure, over that
	// failure's chance.
	sums, others []window
}

// window holds the chances at a run of points of the lattice.
type window struct {
	first   int
	chances []float64
}

var errTooManyLives = errors.New("the time spans too many lives to count them under age replacement: shorten it, or check its unit")

// SolveAgeLimited is accurate to about five digits, or to three from a Tolerance of 1e-4 up. It uses no other option.
func SolveAgeLimited(ctx context.Context, life dist.Life, interval, horizon float64, options Options) (*AgeLimited, error) {
	if !(interval > 0 && finiteSize(interval) && horizon > 0) {
		return nil, errors.New("the age of replacement and the horizon must be finite times above 0")
	}
	if err := errors.Join(validate(ctx, life, horizon, options), identified(life, interval)); err != nil {
		return nil, err
	}
	cells, negligible, work := 400.0, 1e-13, 3e9
	if options.tolerance() >= 1e-4 {
		cells, negligible, work = 24, 1e-8, 3e7
	}
	const fewLives, mostLives, fewestCells = 9, 1000, 12
	span := min(interval, life.InverseHazard(1), horizon)
	if !(horizon <= mostLives*span) {
		return nil, errTooManyLives
	}
	cells = max(cells/math.Sqrt(max(horizon/span/fewLives, 1)), fewestCells)
	steps := math.Ceil(interval / span * cells)
	a := &AgeLimited{life: life, interval: interval, horizon: horizon, step: interval / steps, lasting: dist.Survival(life, interval),
		mean: dist.RestrictedMean(life, interval), sums: []window{{chances: []float64{1}}}, others: []window{{}}}
	last := int(horizon/a.step) + 1
	planned := int(min(steps, float64(last+1)))
	one := a.roundLife(planned).within(last, negligible)
	for sum := a.sums[0]; len(sum.chances) > 0; a.sums = append(a.sums, sum) {
		work -= float64(len(sum.chances) * len(one.chances))
		if work < 0 {
			return nil, errTooManyLives
		}
		later := a.others[len(a.others)-1]
		later.first += planned
		a.others = append(a.others, sum.plus(a.lasting, later).within(last, negligible))
		sum = sum.convolved(one).within(last, negligible)
	}
	return a, ctx.Err()
}

// roundLife moves each failure up or down to the lattice, with the chances that keep its mean.
func (a *AgeLimited) roundLife(cells int) window {
	chances, before := make([]float64, cells+1), 1.0
	a.areas = make([]float64, cells+1)
	for i := range cells {
		area := a.areaBetween(float64(i)*a.step, float64(i+1)*a.step)
		a.areas[i+1], chances[i], before = a.areas[i]+area, before-area/a.step, area/a.step
	}
	chances[cells] = before
	return window{chances: chances}
}

func (a *AgeLimited) areaBetween(from, to float64) float64 {
	if steps, stepped := a.life.(dist.Stepped); stepped {
		return steps.Staircase().Area(from, to)
	}
	survival := func(t float64) float64 { return dist.Survival(a.life, t) }
	return numeric.Simpson(survival, from, to, survival(from), survival(to), 1e-7*a.step)
}

func (w window) end() int { return w.first + len(w.chances) }

func (w window) within(last int, negligible float64) window {
	w.chances = w.chances[:max(min(len(w.chances), last+1-w.first), 0)]
	for len(w.chances) > 0 && w.chances[0] < negligible {
		w.first, w.chances = w.first+1, w.chances[1:]
	}
	for len(w.chances) > 0 && w.chances[len(w.chances)-1] < negligible {
		w.chances = w.chances[:len(w.chances)-1]
	}
	return w
}

func (w window) convolved(other window) window {
	total := window{w.first + other.first, make([]float64, len(w.chances)+len(other.chances))}
	for i, chance := range other.chances {
		floats.AddScaled(total.chances[i:i+len(w.chances)], chance, w.chances)
	}
	return total
}

func (w window) plus(factor float64, other window) window {
	if len(other.chances) == 0 {
		return w
	}
	total := window{first: min(w.first, other.first)}
	total.chances = make([]float64, max(w.end(), other.end())-total.first)
	copy(total.chances[w.first-total.first:], w.chances)
	floats.AddScaled(total.chances[other.first-total.first:other.end()-total.first], factor, other.chances)
	return total
}

// weigh sums the chances times a value for each point, of which those beyond the last are 0.
func (w window) weigh(values []float64) float64 {
	n := min(w.end(), len(values)) - w.first
	if n <= 0 {
		return 0
	}
	return floats.Dot(w.chances[:n], values[w.first:w.first+n])
}

// firstDue is the time to the first replacement. It has a smooth part, which is level from the time due,
// and the chance of being due just then.
type firstDue struct {
	cdf         func(t float64) float64
	due, chance float64
}

func (a *AgeLimited) firstDue(start Start) firstDue {
	spent := a.life.CumulativeHazard(start.Age)
	switch {
	case start.Steady:
		return firstDue{due: a.interval, cdf: func(t float64) float64 {
			i := min(int(t/a.step), len(a.areas)-1)
			return (a.areas[i] + a.areaBetween(float64(i)*a.step, t)) / a.mean
		}}
	case start.Age >= a.interval || math.IsInf(spent, 1):
		return firstDue{func(float64) float64 { return 0 }, 0, 1}
	}
	return firstDue{func(t float64) float64 { return -math.Expm1(spent - a.life.CumulativeHazard(start.Age+t)) },
		a.interval - start.Age, math.Exp(spent - a.life.CumulativeHazard(a.interval))}
}

// fits returns, for each point of the lattice up to a time, the chance that the smooth part ends in the time left.
func (a *AgeLimited) fits(first firstDue, t float64) []float64 {
	chances := slices.Repeat([]float64{first.cdf(min(first.due, a.horizon))}, max(int(math.Floor(t/a.step))+1, 0))
	for i := len(chances) - 1; i >= 0 && t-float64(i)*a.step < first.due; i-- {
		chances[i] = first.cdf(max(t-float64(i)*a.step, 0))
	}
	return chances
}

// inTime lets a replacement that is due at the very end count, whatever the rounding.
func (a *AgeLimited) inTime(due, t float64) bool { return due <= t+1e-12*a.horizon }

// At returns the distribution of the replacements up to and including a time, which is clamped to the horizon.
func (a *AgeLimited) At(start Start, t float64) Count {
	t = min(t, a.horizon)
	first := a.firstDue(start)
	fromFirst, fromLater := a.fits(first, t), a.fits(a.firstDue(Start{}), t-first.due)
	count, above := Count{}, 1.0
	for j, sum := range a.sums {
		tail := sum.weigh(fromFirst) + first.chance*a.others[j].weigh(fromLater)
		if a.inTime(first.due+float64(j)*a.interval, t) {
			tail += first.chance * math.Pow(a.lasting, float64(j))
		}
		tail = min(max(tail, 0), above)
		if count.Probability == nil && tail > 1-1e-9 {
			count.Least++
			continue
		}
		count.Probability, above = append(count.Probability, above-tail), tail
		if tail == 0 {
			return count
		}
	}
	count.Probability = append(count.Probability, above)
	return count
}

// Planned returns the expected number of those replacements that forestall a failure.
func (a *AgeLimited) Planned(start Start, t float64) (planned float64) {
	if start.Steady {
		return a.lasting * t / a.mean
	}
	if first := a.firstDue(start); a.inTime(first.due, t) {
		planned = first.chance
	}
	if a.inTime(a.interval, t) {
		earlier, _ := a.At(start, max(t-a.interval, 0)).Moments()
		planned += a.lasting * earlier
	}
	return planned
}
