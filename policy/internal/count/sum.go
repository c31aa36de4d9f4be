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
	faint := 0
	for j := 1.0; j < min(s.width/2, mostWaves) && faint < 2; j++ {
		omega := 2 * math.Pi * j / s.width
		sine, cosine := math.Sincos(omega / 2)
		step := complex(-2*sine*sine, 2*sine*cosine)
		logSize, phase := logCharacteristic(parts, step)
		logSize -= rest.Variance * omega * omega / 2
		phase += rest.Mean*omega - rest.Third*omega*omega*omega/6
		faint++
		if logSize > -depth {
			faint = 0
		}
		wave := cmplx.Rect(math.Exp(logSize), phase-omega*first) / -cmplx.Conj(step)
		s.waves = append(s.waves, wave)
		s.level += real(wave)
	}
	return s
}

// logCharacteristic returns ln φ of the sum less its least value, given
// step = e^(iω) − 1. It works with φ − 1, which keeps its digits when raised to
// the power of a million.
func logCharacteristic(parts []Summand, step complex128) (logSize, phase float64) {
	for _, p := range parts {
		var power, excess complex128
		for _, probability := range p.Count.Probability[1:] {
			power += step + power*step
			excess += complex(probability*real(power), probability*imag(power))
		}
		x, y := real(excess), imag(excess)
		logSquare := math.Log1p(x*(2+x) + y*y)
		if x < -0.5 {
			logSquare = math.Log((1+x)*(1+x) + y*y)
		}
		logSize += p.Copies * logSquare / 2
		phase += p.Copies * math.Atan2(y, 1+x)
	}
	return logSize, phase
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
	var series complex128
	for j := len(s.waves) - 1; j >= 0; j-- {
		series = (series + s.waves[j]) * turn
	}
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
	for j, wave := range s.waves {
		half := math.Pi * float64(j+1) / s.width
		below -= 2 * real(wave*cmplx.Rect(math.Sin(half*m)/math.Sin(half), -half*(m+1)))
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
