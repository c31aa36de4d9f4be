package numeric

import (
	"math"
	"slices"
)

// Spaced returns n ≥ 2 evenly spaced values from a to b.
func Spaced(a, b float64, n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = a + (b-a)*float64(i)/float64(n-1)
	}
	values[n-1] = b
	return values
}

// LogSpaced returns n ≥ 2 values from a to b in a constant ratio.
func LogSpaced(a, b float64, n int) []float64 {
	values := Map(Spaced(math.Log(a), math.Log(b), n), math.Exp)
	values[0], values[n-1] = a, b
	return values
}

// Round returns the nearest of 1, 2 or 5 times a power of ten to x > 0.
func Round(x float64) float64 {
	exponent := int(math.Floor(math.Log10(x)))
	mantissa := 10.0
	switch m := x / math.Pow10(exponent); {
	case m < 1.5:
		mantissa = 1
	case m < 3.3:
		mantissa = 2
	case m < 7.2:
		mantissa = 5
	}
	return decimal(mantissa, exponent)
}

// Significant rounds x to a number of significant digits.
func Significant(x float64, digits int) float64 {
	if x == 0 || math.IsInf(x, 0) || math.IsNaN(x) {
		return x
	}
	exponent := int(math.Floor(math.Log10(math.Abs(x)))) + 1 - digits
	return decimal(math.Round(x/math.Pow10(exponent)), exponent)
}

// decimal divides for negative exponents, which gives the double nearest the
// decimal number.
func decimal(mantissa float64, exponent int) float64 {
	if exponent < 0 {
		return mantissa / math.Pow10(-exponent)
	}
	return mantissa * math.Pow10(exponent)
}

// RoundSteps returns about n round multiples of one step, from the step itself
// to at least top.
func RoundSteps(top float64, n int) []float64 {
	step := Round(top / float64(n))
	values := make([]float64, int(math.Ceil(top/step-1e-9)))
	for i := range values {
		values[i] = Significant(float64(i+1)*step, 12)
	}
	return values
}

// Union returns the distinct values of the lists, ascending.
func Union(lists ...[]float64) []float64 {
	all := slices.Concat(lists...)
	slices.Sort(all)
	return slices.Compact(all)
}

// Finite reports whether x is neither infinite nor NaN.
func Finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
