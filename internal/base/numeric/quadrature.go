// Package numeric holds the integration, one-dimensional searches and work on lists
// that the analyses share.
package numeric

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

// Rule is a Gauss-Legendre rule on [0, 1].
type Rule struct{ Nodes, Weights []float64 }

// Gauss returns the rule of n points.
func Gauss(n int) Rule {
	r := Rule{make([]float64, n), make([]float64, n)}
	quad.Legendre{}.FixedLocations(r.Nodes, r.Weights, 0, 1)
	return r
}

// Apply returns the rule's estimate of the integral of f over [a, b].
func (r Rule) Apply(f func(float64) float64, a, b float64) float64 {
	sum := 0.0
	for i, x := range r.Nodes {
		sum += r.Weights[i] * f(a+(b-a)*x)
	}
	return sum * (b - a)
}

var gauss10 = Gauss(10)

// Cell is a stretch over which one Gauss rule integrates a function accurately.
type Cell struct{ From, To, Integral float64 }

// Part returns the integral of f over [a, b], which must lie within one Cell of f.
func Part(f func(float64) float64, a, b float64) float64 { return gauss10.Apply(f, a, b) }

// Past these limits, what keeps a cell from converging is rounding in f.
const (
	mostCells = 4000
	narrowest = 1e-9
)

// Cells divides the ascending non-negative knots until the integral of f over
// each piece is good to the relative tolerance, or is negligible beside the
// pieces before it.
func Cells(f func(float64) float64, knots []float64, tolerance float64) []Cell {
	var cells []Cell
	total := 0.0
	var refine func(a, b, whole float64, depth int)
	refine = func(a, b, whole float64, depth int) {
		middle := (a + b) / 2
		wide := a > 0 && b > 16*a
		if wide {
			middle = math.Sqrt(a) * math.Sqrt(b)
		}
		left, right := Part(f, a, middle), Part(f, middle, b)
		allowed := tolerance * max(math.Abs(left+right), 1e-3*total)
		divisible, inexact := len(cells) < mostCells && b-a > narrowest*b, math.Abs(left+right-whole) > allowed
		if depth < 40 && (wide || divisible && inexact) {
			refine(a, middle, left, depth+1)
			refine(middle, b, right, depth+1)
			return
		}
		total += math.Abs(left + right)
		cells = append(cells, Cell{a, middle, left}, Cell{middle, b, right})
	}
	for i := 1; i < len(knots); i++ {
		if a, b := knots[i-1], knots[i]; b > a {
			refine(a, b, Part(f, a, b), 0)
		}
	}
	return cells
}

// Integrate returns the integral of f from the first knot to the last.
func Integrate(f func(float64) float64, knots []float64, tolerance float64) float64 {
	return Sum(Cells(f, knots, tolerance), func(c Cell) float64 { return c.Integral })
}

// Simpson returns the integral of f over [a, b] to an absolute tolerance, given f at both ends. It
// needs few values where a few digits will do. f should be monotone, so that nothing hides between them.
func Simpson(f func(float64) float64, a, b, fa, fb, tolerance float64) float64 {
	return refineSimpson(f, a, b, [3]float64{fa, f((a + b) / 2), fb}, tolerance, 30)
}

func refineSimpson(f func(float64) float64, a, b float64, at [3]float64, tolerance float64, depth int) float64 {
	middle := (a + b) / 2
	left, right := f((a+middle)/2), f((middle+b)/2)
	whole, halves := (b-a)*(at[0]+4*at[1]+at[2])/6, (b-a)*(at[0]+4*left+2*at[1]+4*right+at[2])/12
	if inexact := math.Abs(halves-whole) > tolerance; !inexact || depth == 0 {
		return halves + (halves-whole)/15
	}
	return refineSimpson(f, a, middle, [3]float64{at[0], left, at[1]}, 0.7*tolerance, depth-1) +
		refineSimpson(f, middle, b, [3]float64{at[1], right, at[2]}, 0.7*tolerance, depth-1)
}

// Epsilon is the largest relative error of one rounding.
const Epsilon = 0x1p-53

// Annuity returns the integral of exp(−discount·s) from 0 to t.
func Annuity(t, discount float64) float64 {
	if discount*t < Epsilon {
		return t
	}
	return -math.Expm1(-discount*t) / discount
}
