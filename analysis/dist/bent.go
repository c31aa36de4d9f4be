package dist

import "math"

// Bent returns a life whose line on Weibull paper is that of l, turned about an age and then raised:
// H′(t) = level·H(age)·(H(t)/H(age))^power. A life with no hazard by that age is only raised.
func Bent(l Life, age, level, power float64) Life {
	pivot := l.CumulativeHazard(age)
	if !(pivot > 0 && pivot < math.Inf(1)) {
		pivot, power = 1, 1
	}
	b := bent{logFactor: math.Log(level) + (1-power)*math.Log(pivot), power: power}
	switch l := l.(type) {
	case Weibull:
		shape := l.Shape * power
		return Weibull{shape, math.Exp(min(max(math.Log(l.Scale)-b.logFactor/shape, -600), 600))}
	case Stepped:
		steps := *l.Staircase()
		survival := make([]float64, steps.Len())
		for i, left := range steps.survival {
			survival[i] = math.Exp(-b.of(-math.Log(left)))
		}
		steps.survival = survival
		return &steps
	case Continuous:
		b.life = l
		return b
	}
	return l
}

type bent struct {
	life             Continuous
	logFactor, power float64
}

func (d bent) of(h float64) float64 { return math.Exp(d.logFactor + d.power*math.Log(h)) }

func (d bent) CumulativeHazard(t float64) float64 { return d.of(d.life.CumulativeHazard(t)) }

func (d bent) InverseHazard(h float64) float64 {
	return d.life.InverseHazard(math.Exp((math.Log(h) - d.logFactor) / d.power))
}

func (d bent) Moment(r int) float64 {
	if d.CumulativeHazard(math.Inf(1)) < math.Inf(1) {
		return math.Inf(1)
	}
	return integrateMoment(d, r)
}

func (d bent) LogDensity(t float64) float64 {
	h := d.life.CumulativeHazard(t)
	if h == 0 || math.IsInf(h, 1) {
		return math.Inf(-1)
	}
	return d.logFactor + math.Log(d.power) + (d.power-1)*math.Log(h) + d.life.LogDensity(t) + h - d.of(h)
}

// OnePeak implements SinglePeaked.
func (d bent) OnePeak() bool { return HasOnePeak(d.life) }
