package laplace

import (
	"math"

	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
)

const (
	epsilon = numeric.Epsilon
	// Tiniest is the least time and the least probability worked with, which
	// keeps clear of underflow.
	Tiniest = 1e-290
	// mostTerms limits the length of a series.
	mostTerms = 1 << 17
)

// spectrum is a Laplace transform at the abscissae of one series.
type spectrum struct {
	value []complex128
	// complement is 1 − value, accurate where the value is near 1.
	complement []complex128
	// mass is the discounted probability within the level's reach.
	mass float64
	// last means that another doubling would cost too much.
	last bool
}

// transform gives the spectra of a life, with s shifted by a discount rate.
type transform struct {
	timeLevels *timeLevels
	life       dist.Continuous
	discount   float64
	spectra    memo[spectrum]
}

func (t *transform) at(key seriesKey) *spectrum { return t.spectra.get(key, t.compute) }

// compute sums mass·(1 − zʲ) over the atoms rather than mass·zʲ, because the
// renewal equation divides by the complement.
func (t *transform) compute(key seriesKey) *spectrum {
	l := t.timeLevels
	terms, span := l.terms<<key.doublings, l.span(key.level)
	end := edgeAt(t.life, l.reach*l.top(key.level))
	frequency := 2*math.Pi*float64(terms)/span + t.discount
	atoms := discretise(t.life, l.precision, origin(), end, frequency, typicalAge(t.life, end.age), t.discount)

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
func (p *precision) phasor(x float64) (z complex128, growth float64) {
	sin, cos := math.Sincos(2 * math.Pi * x)
	return complex(cos, sin), math.Exp(p.damping * x)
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
