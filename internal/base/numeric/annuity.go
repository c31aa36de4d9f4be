package numeric

import "math"

// Epsilon is the largest relative error of one rounding.
const Epsilon = 0x1p-53

// Annuity returns the integral of exp(−discount·s) from 0 to t.
func Annuity(t, discount float64) float64 {
	if discount*t < Epsilon {
		return t
	}
	return -math.Expm1(-discount*t) / discount
}
