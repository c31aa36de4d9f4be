package numeric

import "math"

// Root returns a zero of f in [a, b], to the absolute tolerance. fa and fb are
// f's values at the ends, and must differ in sign; they may be infinite.
func Root(f func(float64) float64, a, b, fa, fb, tolerance float64) float64 {
	// False position with the Anderson-Björck weights; a bisection whenever
	// three steps fail to halve the bracket.
	width := math.Abs(b - a)
	for i := 1; i < 300 && fa != 0 && fb != 0 && math.Abs(b-a) > tolerance; i++ {
		x := b - fb*(b-a)/(fb-fa)
		if i%3 == 0 {
			if math.Abs(b-a) > width/2 {
				x = math.NaN()
			}
			width = math.Abs(b - a)
		}
		if math.Abs(x-b) < tolerance/2 {
			x = b + math.Copysign(tolerance/2, a-b)
		}
		if inside := x > min(a, b) && x < max(a, b); !inside {
			x = (a + b) / 2
		}
		fx := f(x)
		switch weight := 1 - fx/fb; {
		case (fx > 0) != (fb > 0):
			a, fa = b, fb
		case weight > 0:
			fa *= weight
		default:
			fa /= 2
		}
		b, fb = x, fx
	}
	if fa == 0 {
		return a
	}
	return b
}

// Minimum returns the place and value of a local minimum of f in [a, b], by
// golden section, to the absolute tolerance.
func Minimum(f func(float64) float64, a, b, tolerance float64) (x, value float64) {
	const golden = math.Phi - 1
	left, right := b-golden*(b-a), a+golden*(b-a)
	fLeft, fRight := f(left), f(right)
	for i := 0; i < 200 && b-a > tolerance; i++ {
		if fLeft <= fRight {
			b, right, fRight = right, left, fLeft
			left = b - golden*(b-a)
			fLeft = f(left)
		} else {
			a, left, fLeft = left, right, fRight
			right = a + golden*(b-a)
			fRight = f(right)
		}
	}
	if fLeft <= fRight {
		return left, fLeft
	}
	return right, fRight
}
