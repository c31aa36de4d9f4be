package policy

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mathext"

	"relkit/analysis/dist"
	"relkit/analysis/renewal"
)

// total is the distribution of a whole number, such as a fleet's failures.
type total interface {
	// cdf returns P(total ≤ s).
	cdf(s float64) float64
	moments() (mean, variance float64)
}

// summand is a number of independent copies of one count. A count over very many
// lives has no probabilities, and is known by its cumulants.
type summand struct {
	count     renewal.Count
	copies    float64
	cumulants renewal.Cumulants
}

// splitLongRuns returns the parts that have probabilities, and the sum of the others.
func splitLongRuns(parts []summand) (listed []summand, rest renewal.Cumulants) {
	listed = make([]summand, 0, len(parts))
	for _, p := range parts {
		if p.count.Probability != nil {
			listed = append(listed, p)
			continue
		}
		rest.Mean += p.copies * p.cumulants.Mean
		rest.Variance += p.copies * p.cumulants.Variance
		rest.Third += p.copies * p.cumulants.Third
	}
	return listed, rest
}

// sum is the exact distribution of a sum of independent counts. All but a
// negligible part of it lies on a window of width numbers from least, where it is
// the inverse discrete Fourier transform of its characteristic function. That
// function dies away after some 25 frequencies, however large the fleet.
type sum struct {
	least, width   float64
	mean, variance float64
	// waves[j−1] is φ(ω)/(1 − e^(−iω)) at ω = 2πj/width, and level is the real
	// part of their sum.
	waves []complex128
	level float64
}

// mostWaves bounds the work for a count with thousands of likely values.
const mostWaves = 20000

// newSum leaves out probabilities below e^(−depth).
func newSum(parts []summand, depth float64) *sum {
	parts, rest := splitLongRuns(parts)
	s := &sum{mean: rest.Mean, variance: rest.Variance}
	// The rest is all but normal, and is counted from far below its mean.
	const deviations = 12
	origin := max(math.Floor(rest.Mean-deviations*math.Sqrt(rest.Variance)), 0)
	rest.Mean -= origin
	reach := math.Ceil(rest.Mean + deviations*math.Sqrt(rest.Variance))
	for _, p := range parts {
		mean, variance := p.count.Moments()
		s.mean += p.copies * mean
		s.variance += p.copies * variance
		origin += p.copies * float64(p.count.Least)
		reach += p.copies * float64(len(p.count.Probability)-1)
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
		if faint++; logSize > -depth {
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
func logCharacteristic(parts []summand, step complex128) (logSize, phase float64) {
	for _, p := range parts {
		var power, excess complex128
		for _, probability := range p.count.Probability[1:] {
			power += step + power*step
			excess += complex(probability*real(power), probability*imag(power))
		}
		x, y := real(excess), imag(excess)
		logSquare := math.Log1p(x*(2+x) + y*y)
		if x < -0.5 {
			logSquare = math.Log((1+x)*(1+x) + y*y)
		}
		logSize += p.copies * logSquare / 2
		phase += p.copies * math.Atan2(y, 1+x)
	}
	return logSize, phase
}

// chernoff returns a value, counted from the least possible, beyond which the
// sum lies on the given side with a chance below e^(−depth).
func chernoff(parts []summand, rest renewal.Cumulants, side, variance, depth float64) float64 {
	best := math.Inf(int(side))
	theta := side * min(math.Sqrt(2*depth/variance), 4)
	for range 12 {
		// Twice the variance of the rest leaves room for its skew.
		growth, cumulant := math.Exp(theta), theta*(rest.Mean+theta*rest.Variance)
		for _, p := range parts {
			generating := 0.0
			for k := len(p.count.Probability) - 1; k >= 0; k-- {
				generating = generating*growth + p.count.Probability[k]
			}
			cumulant += p.copies * math.Log(generating/mass(p.count))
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

func mass(c renewal.Count) (sum float64) {
	for _, p := range c.Probability {
		sum += p
	}
	return sum
}

func (s *sum) moments() (mean, variance float64) { return s.mean, s.variance }

func (s *sum) cdf(x float64) float64 {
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

// shortage returns E max(sum − stock, 0) = mean − stock + Σ cdf(k) over k < stock.
func (s *sum) shortage(stock float64) float64 {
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

// shift moves the distribution by a whole number.
func (s *sum) shift(by float64) {
	by = max(by, -s.least)
	s.least += by
	s.mean += by
}

// poisson is a Poisson count of that mean.
type poisson float64

func (p poisson) moments() (mean, variance float64) { return float64(p), float64(p) }

func (p poisson) cdf(s float64) float64 {
	if s < 0 {
		return 0
	}
	return dist.Survival(dist.Gamma{Shape: math.Floor(s) + 1, Scale: 1}, float64(p))
}

// negativeBinomial counts the failures before each of units has a life that
// outlasts the cumulative hazard.
type negativeBinomial struct{ units, hazard float64 }

func (n negativeBinomial) moments() (mean, variance float64) {
	mean = n.units * math.Expm1(n.hazard)
	return mean, mean * math.Exp(n.hazard)
}

func (n negativeBinomial) cdf(s float64) float64 {
	mean, variance := n.moments()
	switch {
	case s < 0 || math.IsInf(variance, 1):
		return 0
	case variance < 1e5 && s < 1e7:
		return 1 - mathext.RegIncBeta(math.Floor(s)+1, n.units, -math.Expm1(-n.hazard))
	}
	// The incomplete beta function loses accuracy here, and a gamma with the
	// same three moments is good to a small part of one count.
	scale := math.Exp(n.hazard) - 0.5
	shape := variance / scale / scale
	return dist.CDF(dist.Gamma{Shape: shape, Scale: scale}, math.Floor(s)+0.5-mean+shape*scale)
}

// meanCDF returns the mixture's chance of s or fewer.
func meanCDF[T total](totals []T, s float64) float64 {
	chance := 0.0
	for _, t := range totals {
		chance += t.cdf(s)
	}
	return chance / float64(len(totals))
}

// roundingSlack keeps a level that is met exactly from being missed by rounding.
const roundingSlack = 1e-12

// quantile returns the least whole s ≥ 0 at which a rising function reaches p,
// searching outwards from a guess. It is +Inf if no float64 counts that far.
func quantile(cdf func(s float64) float64, p, guess, stride float64) float64 {
	const countable = 1 << 53
	reaches := func(s float64) bool { return s >= 0 && cdf(s) >= p-roundingSlack }
	if usable := guess+stride < countable; !usable {
		guess, stride = 0, 1
	}
	high, stride := math.Ceil(max(guess, 0)), math.Ceil(max(stride, 1))
	low := high - stride
	for ; !reaches(high); stride *= 2 {
		if low, high = high, high+stride; high > countable {
			return math.Inf(1)
		}
	}
	for ; reaches(low); stride *= 2 {
		low, high = max(low-stride, -1), low
	}
	for high-low > 1 {
		if middle := math.Floor((low + high) / 2); reaches(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

// mixtureQuantile returns the p-quantile of the even mixture of totals.
func mixtureQuantile[T total](totals []T, p float64) float64 {
	mean, variance := totals[0].moments()
	return quantile(func(s float64) float64 { return meanCDF(totals, s) }, p, mean, 2*math.Sqrt(variance))
}

// depth is that of newSum at each accuracy.
func (a accuracy) depth() float64 {
	if a == precise {
		return 33
	}
	return 18
}
