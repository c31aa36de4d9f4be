package dist

import (
	"math"
	"slices"

	"relkit/internal/base/numeric"
)

// Knots returns ascending ages from 0 to until, between which the life's
// distribution changes gently enough to start a quadrature. With an infinite
// until, they end where the survivors are negligible.
func Knots(l Life, until float64) []float64 {
	knots := []float64{0}
	for _, h := range [...]float64{0, 1e-12, 1e-6, 1e-3, 0.05, 0.5, 2, 6, 16, 40, 100} {
		t := l.InverseHazard(h)
		if t >= until {
			break
		}
		if t > knots[len(knots)-1] {
			knots = append(knots, t)
		}
	}
	if !math.IsInf(until, 1) {
		knots = append(knots, until)
	}
	for _, kink := range kinks(l) {
		if kink > 0 && kink < slices.Max(knots) {
			knots = append(knots, kink)
		}
	}
	slices.Sort(knots)
	return knots
}

// kinks returns ages, after a life has begun, at which its density is not smooth.
func kinks(l Life) (ages []float64) {
	switch l := l.(type) {
	case CompetingRisks:
		for _, mode := range l {
			threshold, _ := Shift(mode)
			ages = append(ages, threshold)
		}
	case capped:
		ages = append(ages, l.age)
	}
	return ages
}

// RestrictedMean returns E min(X, t), the area under the reliability up to t.
func RestrictedMean(l Life, t float64) float64 {
	if math.IsInf(t, 1) {
		return Mean(l)
	}
	if steps, ok := l.(Stepped); ok {
		return steps.Staircase().Area(0, t)
	}
	return numeric.Integrate(func(x float64) float64 { return Survival(l, x) }, Knots(l, t), 1e-12)
}

// RoughMean is Mean to about six digits, which is much quicker for a life whose mean has no formula.
func RoughMean(l Life) float64 {
	switch l.(type) {
	case capped, ModifiedWeibull, CompetingRisks:
		survival := func(t float64) float64 { return Survival(l, t) }
		area, from, left := 0.0, 0.0, 1.0
		for to := l.InverseHazard(0.3); to > 0 && to < 1e100 && from <= 1e6*area; from, to = to, 2*to {
			next := survival(to)
			area, left = area+numeric.Simpson(survival, from, to, left, next, 1e-6*max(area, to/2*left)), next
			if to*left < 1e-7*area {
				return area
			}
		}
	}
	return Mean(l)
}

// integrateMoment returns E[Xʳ] = ∫ r·tʳ⁻¹·S(t) dt. Beyond the last knot S is
// taken to fall as a power of t, which also shows whether the moment exists.
func integrateMoment(l Continuous, r int) float64 {
	const lastHazard = 100
	order := float64(r)
	last := l.InverseHazard(lastHazard)
	power := last * Hazard(l, last)
	if converges := power > order*(1+1e-9); !converges {
		return math.Inf(1)
	}
	body := numeric.Integrate(func(t float64) float64 {
		return order * math.Pow(t, order-1) * Survival(l, t)
	}, Knots(l, last), 1e-11)
	return body + order*math.Exp(order*math.Log(last)-lastHazard)/(power-order)
}

// invertHazard solves H(t) = h by Newton's method on ln H against ln t, which
// is nearly straight for most lives, within a bracket that it keeps.
func invertHazard(l Continuous, h, guess float64) float64 {
	if h <= 0 || math.IsInf(h, 1) {
		return max(h, 0)
	}
	const limit = 708
	low, high := -float64(limit), float64(limit)
	u := 0.0
	if guess > 0 {
		u = min(max(math.Log(guess), low), high)
	}
	previous := math.Inf(1)
	for range 200 {
		t := math.Exp(u)
		now := l.CumulativeHazard(t)
		if now < h {
			low = u
		} else {
			high = u
		}
		step := math.Log(h/now) * now / math.Exp(u+l.LogDensity(t)+now)
		if math.Abs(step) < 1e-13 || high-low < 1e-15*max(1, math.Abs(u)) {
			break
		}
		if next := u + step; next > low && next < high && math.Abs(step) < previous/2 {
			u, previous = next, math.Abs(step)
		} else {
			next = min(max((low+high)/2, u-30), u+30)
			u, previous = next, 2*math.Abs(next-u)
		}
	}
	switch {
	case u < 1-limit:
		return 0
	case u > limit-1:
		return math.Inf(1)
	}
	return math.Exp(u)
}
