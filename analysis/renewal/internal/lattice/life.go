package lattice

import (
	"math"
	"sort"

	"relkit/analysis/dist"
)

// remainingLife is the part of a stepped life that ends within a horizon, for an
// item that has already run for some time.
type remainingLife struct {
	steps    *dist.Steps
	from, to int
	run      float64
	survival float64
}

func (p Problem) lifeAfter(run float64) remainingLife {
	l := remainingLife{steps: p.Life, run: run, survival: dist.Survival(p.Life, run)}
	l.from, l.to = l.passed(run), l.passed((run+p.Horizon)*Slack)
	return l
}

// passed returns the number of steps at or before an age.
func (l remainingLife) passed(age float64) int {
	return sort.Search(l.steps.Len(), func(i int) bool {
		at, _ := l.steps.Step(i)
		return at > age
	})
}

func (l remainingLife) len() int { return l.to - l.from }

// atom returns the time to the i-th step and its probability.
func (l remainingLife) atom(i int) (time, probability float64) {
	age, p := l.steps.Step(l.from + i)
	return age - l.run, p / l.survival
}

// moments returns the mean and standard deviation of the life cut off at the horizon.
func (l remainingLife) moments(horizon float64) (mean, deviation float64) {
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
func (l remainingLife) cellsFor(horizon, tolerance float64) float64 {
	mean, deviation := l.moments(horizon)
	step := 2 * math.Sqrt(min(tolerance, 1e-3)) * max(min(mean, 3*deviation), mean/10)
	return max(math.Ceil(horizon/step), 256)
}

// unit returns the decimal lattice of the ages, counted from new.
func (l remainingLife) unit() float64 {
	return decimalUnit(l.to, func(i int) float64 {
		age, _ := l.steps.Step(i)
		return age
	})
}

// decimalUnit returns the greatest decimal number of which n rising ages are
// whole multiples, or 0 if that takes more than ten digits.
func decimalUnit(n int, age func(i int) float64) float64 {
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
		for !(math.Abs(x-math.Round(x)) <= x*(Slack-1)) {
			scale, divisor = scale*10, divisor*10
			if !(oldest*scale <= 1e10) {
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
