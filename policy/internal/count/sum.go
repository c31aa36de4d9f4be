package count

import (
	"math"
	"math/cmplx"

	"relkit/analysis/renewal"
	"relkit/internal/base/numeric"
)

// Summand is a number of independent copies of one count. A count over very many
// lives has no probabilities, and is known by its cumulants.
type Summand struct {
	Count     renewal.Count
	Copies    float64
	Cumulants renewal.Cumulants
}

// Times returns that many copies of the count.
func (s Summand) Times(copies float64) Summand {
	s.Copies = copies
	return s
}

// splitLongRuns returns the parts that have probabilities, and the sum of the others.
func splitLongRuns(parts []Summand) (listed []Summand, rest renewal.Cumulants) {
	listed = make([]Summand, 0, len(parts))
	for _, p := range parts {
		if p.Count.Probability != nil {
			listed = append(listed, p)
			continue
		}
		rest.Mean += p.Copies * p.Cumulants.Mean
		rest.Variance += p.Copies * p.Cumulants.Variance
		rest.Third += p.Copies * p.Cumulants.Third
	}
	return listed, rest
}

// Sum is the exact distribution of a sum of independent counts. All but a
// negligible part of it lies on a window of width numbers from least, where it is
// the inverse discrete Fourier transform of its characteristic function. That
// function dies away after some 25 frequencies, however large the fleet.
type Sum struct {
	least, width   float64
	mean, variance float64
	// waves[j−1] is φ(ω)/(1 − e^(−iω)) at ω = 2πj/width, and level is the real
	// part of their sum.
	waves []complex128
	level float64
}

// mostWaves bounds the work for a count with thousands of likely values.
const mostWaves = 20000

// NewSum leaves out probabilities below e^(−depth).
func NewSum(parts []Summand, depth float64) *Sum {
	parts, rest := splitLongRuns(parts)
	s := &Sum{mean: rest.Mean, variance: rest.Variance}
	// The rest is all but normal, and is counted from far below its mean.
	const deviations = 12
	origin := max(math.Floor(rest.Mean-deviations*math.Sqrt(rest.Variance)), 0)
	rest.Mean -= origin
	reach := math.Ceil(rest.Mean + deviations*math.Sqrt(rest.Variance))
	for _, p := range parts {
		mean, variance := p.Count.Moments()
		s.mean += p.Copies * mean
		s.variance += p.Copies * variance
		origin += p.Copies * float64(p.Count.Least)
		reach += p.Copies * float64(len(p.Count.Probability)-1)
	}
	first := max(math.Floor(chernoff(parts, rest, -1, s.variance, depth)), 0)
	last := min(math.Ceil(chernoff(parts, rest, 1, s.variance, depth)), reach)
	// An odd width has no frequency that is its own mirror image.
	s.least, s.width = origin+first, 2*math.Ceil((last-first)/2)+1
	s.addWaves(parts, rest, first, depth)
	return s
}

// addWaves goes on until they have died away. The window starts first above the least possible value.
func (s *Sum) addWaves(parts []Summand, rest renewal.Cumulants, first, depth float64) {
	s.waves = make([]complex128, 0, 16)
	faintest := math.Exp(-2 * depth)
	// half is e^(iω/2), and shift is e^(−iω·first).
	halfStep, shiftStep := cmplx.Rect(1, math.Pi/s.width), cmplx.Rect(1, -2*math.Pi*math.Mod(first, s.width)/s.width)
	half, shift := halfStep, shiftStep
	for j, faint := 1.0, 0; j < min(s.width/2, mostWaves) && faint < 2; j, half, shift = j+1, half*halfStep, shift*shiftStep {
		omega, sine, cosine := 2*math.Pi*j/s.width, imag(half), real(half)
		few, logSize, phase := characteristic(parts, complex(-2*sine*sine, 2*sine*cosine))
		logSize -= rest.Variance * omega * omega / 2
		phase += rest.Mean*omega - rest.Third*omega*omega*omega/6
		value := few * shift
		if logSize != 0 || phase != 0 {
			value *= cmplx.Rect(math.Exp(logSize), phase)
		}
		faint++
		if real(value)*real(value)+imag(value)*imag(value) > faintest {
			faint = 0
		}
		wave := value * complex(0.5, -0.5*cosine/sine)
		s.waves = append(s.waves, wave)
		s.level += real(wave)
	}
}

// mostMultiplied is the number of copies up to which φ is raised by multiplying.
const mostMultiplied = 512

// characteristic returns φ of the sum less its least value, given step = e^(iω) − 1, as
// few·exp(logSize + i·phase). For many copies it works with φ − 1, which keeps its digits
// when raised to the power of a million.
func characteristic(parts []Summand, step complex128) (few complex128, logSize, phase float64) {
	few = 1
	for _, p := range parts {
		var power, excess complex128
		for _, probability := range p.Count.Probability[1:] {
			power += step + power*step
			excess += complex(probability*real(power), probability*imag(power))
		}
		if p.Copies <= mostMultiplied {
			for n, factor := int(p.Copies), 1+excess; n > 0; n, factor = n>>1, factor*factor {
				if n&1 == 1 {
					few *= factor
				}
			}
			continue
		}
		x, y := real(excess), imag(excess)
		logSquare := math.Log1p(x*(2+x) + y*y)
		if x < -0.5 {
			logSquare = math.Log((1+x)*(1+x) + y*y)
		}
		logSize += p.Copies * logSquare / 2
		phase += p.Copies * math.Atan2(y, 1+x)
	}
	return few, logSize, phase
}

// chernoff returns a value, counted from the least possible, beyond which the
// sum lies on the given side with a chance below e^(−depth).
func chernoff(parts []Summand, rest renewal.Cumulants, side, variance, depth float64) float64 {
	best := math.Inf(int(side))
	theta := side * min(math.Sqrt(2*depth/variance), 4)
	for range 12 {
		// Twice the variance of the rest leaves room for its skew.
		growth, cumulant := math.Exp(theta), theta*(rest.Mean+theta*rest.Variance)
		for _, p := range parts {
			generating := 0.0
			for k := len(p.Count.Probability) - 1; k >= 0; k-- {
				generating = generating*growth + p.Count.Probability[k]
			}
			cumulant += p.Copies * math.Log(generating/numeric.Total(p.Count.Probability))
		}
		if bound := (cumulant + depth) / theta; !math.IsInf(cumulant, 0) {
			if side*bound >= side*best {
				break
			}
			best = bound
		}
		theta /= 2
	}
	return best
}

// Moments implements Distribution.
func (s *Sum) Moments() (mean, variance float64) { return s.mean, s.variance }

// CDF implements Distribution.
func (s *Sum) CDF(x float64) float64 {
	m := math.Floor(x) - s.least + 1
	switch {
	case m <= 0:
		return 0
	case m >= s.width:
		return 1
	}
	turn := cmplx.Rect(1, -2*math.Pi*m/s.width)
	// Goertzel's recurrence sums Re Σ waves[j−1]·turnʲ with real multipliers.
	var next, after complex128
	for j, twice := len(s.waves)-1, 2*real(turn); j >= 0; j-- {
		next, after = s.waves[j]-after+complex(twice*real(next), twice*imag(next)), next
	}
	series := next*turn - after
	return min(max((m+2*(s.level-real(series)))/s.width, 0), 1)
}

// Shortage returns E max(sum − stock, 0) = mean − stock + Σ cdf(k) over k < stock.
func (s *Sum) Shortage(stock float64) float64 {
	m := stock - s.least
	switch {
	case m <= 0:
		return s.mean - stock
	case m >= s.width-1:
		return 0
	}
	below := m*(m+1)/2 + 2*m*s.level
	// At half the angle h, a wave counts sin(hm)/sin(h)·e^(−ih(m + 1)) = (1 − e^(−2ihm))·(cot(h) − i)/2i.
	half, whole := cmplx.Rect(1, math.Pi/s.width), cmplx.Rect(1, -2*math.Pi*m/s.width)
	angle, turn := half, whole
	for _, wave := range s.waves {
		below -= real(wave * (1 - turn) * complex(-1, -real(angle)/imag(angle)))
		angle, turn = angle*half, turn*whole
	}
	return max(s.mean-stock+below/s.width, 0)
}

// Shift moves the distribution by a whole number, and returns its new mean.
func (s *Sum) Shift(by float64) (mean float64) {
	by = max(by, -s.least)
	s.least += by
	s.mean += by
	return s.mean
}
