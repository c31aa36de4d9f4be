package laplace

import (
	"context"
	"errors"
	"math"

	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
)

// process is a renewal process in the Laplace domain. Thresholds are held apart
// from the lives, so that the kth failure comes at onset(k) plus a sum of
// lives whose only singularity is at 0.
type process struct {
	*timeLevels
	// life is every life but the first, and first is the first. Both include
	// their thresholds.
	life, first dist.Continuous
	// threshold and wait are the thresholds of life and of first.
	threshold, wait float64
	// steadyMean is the mean life if the start is steady, and otherwise 0.
	steadyMean float64
	discount   float64
	// once serves the mean, and twice, at double the discount, the second moment.
	once, twice transforms
}

// transforms are those of the later lives and of the first, less their thresholds.
type transforms struct{ life, first *transform }

// newProcess returns the process that starts with a new item.
func newProcess(life dist.Continuous, l *timeLevels, discount float64) *process {
	threshold, unshifted := dist.Shift(life)
	at := func(discount float64) transforms {
		t := &transform{timeLevels: l, life: unshifted, discount: discount}
		return transforms{t, t}
	}
	p := &process{
		timeLevels: l, life: life, first: life, threshold: threshold, wait: threshold,
		discount: discount, once: at(discount),
	}
	p.twice = p.once
	if discount > 0 {
		p.twice = at(2 * discount)
	}
	return p
}

// from returns the process from another start. The two share the spectra of the life.
func (p process) from(start Start) (*process, error) {
	var err error
	if p.first, err = firstLife(p.life, start); err != nil {
		return nil, err
	}
	var unshifted dist.Continuous
	p.wait, unshifted = dist.Shift(p.first)
	p.steadyMean = 0
	if start.Steady {
		p.steadyMean = dist.Mean(p.life)
	}
	restart := func(t transforms) transforms {
		if !start.Steady && start.Age <= p.threshold {
			return transforms{t.life, t.life}
		}
		return transforms{t.life, &transform{timeLevels: p.timeLevels, life: unshifted, discount: t.life.discount}}
	}
	p.once, p.twice = restart(p.once), restart(p.twice)
	if p.discount == 0 {
		p.twice = p.once
	}
	return &p, nil
}

func firstLife(life dist.Continuous, start Start) (dist.Continuous, error) {
	switch {
	case start.Steady:
		return dist.Equilibrium(life)
	case life.CumulativeHazard(start.Age) > 1e12:
		return nil, errors.New("the life model gives an item no chance of reaching its present age: check the age, or choose another model")
	}
	return dist.Remaining(life, start.Age), nil
}

// onset returns the earliest time of the kth failure.
func (p *process) onset(k int) float64 { return p.wait + float64(k-1)*p.threshold }

// spectra returns the spectra of the later lives and of the first.
func (p *process) spectra(t transforms, key seriesKey) (life, first *spectrum) {
	life = t.life.at(key)
	if p.steadyMean == 0 {
		return life, t.first.at(key)
	}
	// The equilibrium life has the transform (1 − f̂(s))/(s·mean).
	return life, t.first.spectra.get(key, func(key seriesKey) *spectrum {
		span := p.span(key.level)
		s := &spectrum{value: make([]complex128, len(life.value)), mass: min(numeric.Annuity(span, t.life.discount)/p.steadyMean, 1)}
		for j := range s.value {
			_, complement := p.shifted(life, key, j, t.life.discount)
			s.value[j] = scale(complement*inverse(p.abscissa(j)+complex(t.life.discount*span, 0)), span/p.steadyMean)
		}
		return s
	})
}

// shifted returns term j of the life's spectrum with the threshold put back.
func (p *process) shifted(life *spectrum, key seriesKey, j int, discount float64) (value, complement complex128) {
	if p.threshold == 0 {
		return life.value[j], life.complement[j]
	}
	late, lost := p.delayed(p.threshold, key, j, discount)
	return life.value[j] * late, life.complement[j] + life.value[j]*lost
}

// delayed returns the transform of a fixed time, and its complement.
func (p *process) delayed(by float64, key seriesKey, j int, discount float64) (value, complement complex128) {
	if by == 0 {
		return 1, 0
	}
	return delay(scale(p.abscissa(j), min(by/p.span(key.level), 10)) + complex(discount*by, 0))
}

// secondBound returns an upper bound on the chance of two failures by t: one
// of the two lives must take less than half the time.
func (p *process) secondBound(t float64) float64 {
	u := t - p.onset(2)
	if u <= 0 {
		return 0
	}
	life, first := p.once.life.life, p.once.first.life
	// H ≥ F, and costs less.
	return min(first.CumulativeHazard(u), 1)*min(life.CumulativeHazard(u/2), 1) +
		min(first.CumulativeHazard(u/2), 1)*min(life.CumulativeHazard(u), 1)
}

// roughCount returns the order of magnitude of M at the top of a level.
func (p *process) roughCount(level int) float64 {
	key := seriesKey{level: level}
	value, complement := p.shifted(p.once.life.at(key), key, 0, p.discount)
	return math.Min(p.damping/p.period, 1/real(complement)) * real(value) / real(complement)
}

// oscillation bounds what may be left in a level of oscillations that are too
// fast for the shortest series to notice. They need that many short lives in a row.
func (p *process) oscillation(level int) float64 {
	bottom := p.top(level + 1)
	if bottom <= Tiniest {
		return 0
	}
	return math.Pow(dist.CDF(p.life, bottom/p.cycles), p.cycles)
}

// climb visits the levels that may hide an oscillation, earliest first. They
// hold most of the work, and each needs the one before.
func (p *process) climb(ctx context.Context, tolerance float64, visit func(level int)) error {
	level := 0
	for p.oscillation(level) > tolerance {
		level++
	}
	for level--; level >= 0; level-- {
		if err := ctx.Err(); err != nil {
			return err
		}
		visit(level)
	}
	return nil
}
