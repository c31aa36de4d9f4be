package renewal

import (
	"math"
	"sync"

	"relkit/analysis/dist"
)

const (
	epsilon = 0x1p-53
	// tiniest is the least time and the least probability worked with, which
	// keeps clear of underflow.
	tiniest = 1e-290
	// mostTerms limits the length of a series.
	mostTerms = 1 << 17
)

// seriesKey names one series: a level of time, counted down from the horizon, and a
// rung of resolution.
type seriesKey struct{ level, rung int }

// memo keeps what has been computed for each band. Two goroutines may compute
// the same value, since no lock is held meanwhile.
type memo[T any] struct {
	mutex  sync.Mutex
	levels [][]*T
}

func (m *memo[T]) get(b seriesKey, compute func(seriesKey) *T) *T {
	m.mutex.Lock()
	for len(m.levels) <= b.level {
		m.levels = append(m.levels, nil)
	}
	for len(m.levels[b.level]) <= b.rung {
		m.levels[b.level] = append(m.levels[b.level], nil)
	}
	value := m.levels[b.level][b.rung]
	m.mutex.Unlock()
	if value == nil {
		value = compute(b)
		m.mutex.Lock()
		m.levels[b.level][b.rung] = value
		m.mutex.Unlock()
	}
	return value
}

// ladder divides the times up to a horizon into levels.
type ladder struct {
	*grade
	horizon float64
	// work limits the product of atoms and terms in one transform.
	work    int
	filters memo[filter]
}

// level returns the level of a time in (0, horizon].
func (l *ladder) level(t float64) int {
	level := 0
	for bottom := l.horizon / l.ratio; t <= bottom && bottom > tiniest; bottom /= l.ratio {
		level++
	}
	return level
}

func (l *ladder) top(level int) float64 { return math.Ldexp(l.horizon, -level*math.Ilogb(l.ratio)) }

func (l *ladder) span(level int) float64 { return l.period * l.top(level) }

func (l *ladder) filterOf(rung int) *filter {
	return l.filters.get(seriesKey{rung: rung}, func(b seriesKey) *filter { return l.filter(b.rung) })
}

// spectrum is a Laplace transform at the abscissae of one band.
type spectrum struct {
	value []complex128
	// complement is 1 − value, accurate where the value is near 1.
	complement []complex128
	// mass is the discounted probability within the band's reach.
	mass float64
	// last means that the next rung would cost too much.
	last bool
}

// transform gives the spectra of a life, with s shifted by a discount rate.
type transform struct {
	ladder   *ladder
	life     dist.Continuous
	discount float64
	spectra  memo[spectrum]
}

func (t *transform) at(b seriesKey) *spectrum { return t.spectra.get(b, t.compute) }

// compute sums mass·(1 − zʲ) over the atoms rather than mass·zʲ, because the
// renewal equation divides by the complement.
func (t *transform) compute(b seriesKey) *spectrum {
	l := t.ladder
	terms, span := l.terms<<b.rung, l.span(b.level)
	end := edgeAt(t.life, l.reach*l.top(b.level))
	frequency := 2*math.Pi*float64(terms)/span + t.discount
	atoms := discretise(t.life, l.grade, origin(), end, frequency, typicalAge(t.life, end.age), t.discount)

	mass, kept, lost := end.failed, 0.0, end.alive
	if t.discount > 0 {
		mass, _ = discounted(atoms, t.discount)
	}
	both := make([]complex128, 2*terms)
	s := &spectrum{
		value: both[:terms], complement: both[terms:], mass: mass,
		last: 2*terms > mostTerms || 4*terms*len(atoms) > l.work,
	}
	var rotors [4]rotor
	for i, a := range atoms {
		x := a.age / span
		decay := l.damping*x + t.discount*a.age
		var damped float64
		if decay < 0.5 {
			loss := -a.mass * math.Expm1(-decay)
			damped, lost = a.mass-loss, lost+loss
		} else {
			damped = a.mass * math.Exp(-decay)
			lost += a.mass - damped
		}
		kept += damped
		sin, cos := math.Sincos(math.Pi * x)
		turn := complex(2*sin*sin, 2*sin*cos)
		rotors[i%4] = rotor{z: 1 - turn, step: scale(turn, damped)}
		if i%4 == 3 || i == len(atoms)-1 {
			accumulate(s.complement[1:], &rotors)
			clear(rotors[:])
		}
	}
	for j, turned := range s.complement {
		s.value[j], s.complement[j] = complex(kept, 0)-turned, complex(lost, 0)+turned
	}
	return s
}

// rotor generates mass·(1 − zʲ) by e ← e·z + step, where step = mass·(1 − z).
type rotor struct{ z, step complex128 }

// accumulate adds four rotors at once, so that their recurrences overlap in the processor.
func accumulate(sums []complex128, r *[4]rotor) {
	var a, b, c, d complex128
	for j := range sums {
		a = a*r[0].z + r[0].step
		b = b*r[1].z + r[1].step
		c = c*r[2].z + r[2].step
		d = d*r[3].z + r[3].step
		sums[j] += (a + b) + (c + d)
	}
}

func scale(z complex128, by float64) complex128 { return complex(real(z)*by, imag(z)*by) }

// inverse returns 1/z, for z far from underflow and overflow.
func inverse(z complex128) complex128 {
	norm := 1 / (real(z)*real(z) + imag(z)*imag(z))
	return complex(real(z)*norm, -imag(z)*norm)
}

// size returns |z| or up to √2 times more, without overflow.
func size(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }

// delay returns exp(−z) and its complement.
func delay(z complex128) (value, complement complex128) {
	sin, cos := math.Sincos(imag(z) / 2)
	loss := math.Expm1(-real(z))
	turn := complex(2*sin*sin, 2*sin*cos)
	return scale(1-turn, math.Exp(-real(z))), scale(turn, 1+loss) - complex(loss, 0)
}

// phasor returns the z and the growth with which a series is
// growth·Re Σ cⱼzʲ, at the share x of its period.
func (g *grade) phasor(x float64) (z complex128, growth float64) {
	sin, cos := math.Sincos(2 * math.Pi * x)
	return complex(cos, sin), math.Exp(g.damping * x)
}

// caution is the ratio of the truncation error to the doubtful terms' sum in
// the worst case, a jump that the series does not resolve at all.
const caution = 5

// sum returns Re Σ cⱼzʲ for z on the unit circle, and its error from the shares that
// the check marks as doubtful. Goertzel's recurrence needs only real multipliers.
func sum(c []complex128, check []float64, z complex128) (value float64, doubt complex128) {
	twice := 2 * real(z)
	var a, b, p, q complex128
	check = check[:len(c)]
	j := len(c) - 1
	if j%2 == 0 {
		a, p = c[j], scale(c[j], check[j])
		j--
	}
	for ; j > 0; j -= 2 {
		b, q = c[j]-b+scale(a, twice), scale(c[j], check[j])-q+scale(p, twice)
		a, p = c[j-1]-a+scale(b, twice), scale(c[j-1], check[j-1])-p+scale(q, twice)
	}
	back := complex(real(z), -imag(z))
	return real(a - b*back), scale(p-q*back, caution)
}
