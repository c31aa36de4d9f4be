package lattice

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"

	"relkit/internal/base/numeric"
)

// equation holds cell probabilities of the first life g and of later
// lives f. As generating functions, the increments of the count's moments are
//
//	mean:   g/(1 − f)
//	square: g₂/(1 − f₂) · (1 + 2f/(1 − f))
//
// where the subscript marks twice the discount. Series that are equal share
// their memory, and so their work.
type equation struct {
	g, f, g2, f2 []float64
}

// newEquation takes the cell probabilities of the lives at a discount. If first is nil, the first life is like the later ones.
func newEquation(discount float64, first, later func(discount float64) []float64) equation {
	pair := func(discount float64) (g, f []float64) {
		f = later(discount)
		if first != nil {
			return first(discount), f
		}
		return f, f
	}
	g, f := pair(discount)
	e := equation{g, f, g, f}
	if discount != 0 {
		e.g2, e.f2 = pair(2 * discount)
	}
	return e
}

// meanOnly returns the equation without its squares, which are then nil.
func (e equation) meanOnly() equation { return equation{g: e.g, f: e.f} }

// roundoff bounds the rounding error of a solution, as a share of 1 + M.
const roundoff = 1e-10

// recursionWork estimates the cost of one recursion, in scalar multiplications.
// A vectorised dot product does about five in the time of one.
func recursionWork(cells, taps, reach float64) float64 {
	return cells * min(taps, 6+min(reach, cells/2)/5)
}

// tapsOf returns the cells after the first that hold probability.
func tapsOf(f []float64) []int {
	var taps []int
	for j := 1; j < len(f); j++ {
		if f[j] != 0 {
			taps = append(taps, j)
		}
	}
	return taps
}

// solve returns the mean of the count at each cell, and its mean square.
func (e equation) solve() (mean, square []float64) {
	taps := tapsOf(e.f)
	cells, reach := float64(len(e.f)), 0.0
	if len(taps) > 0 {
		reach = float64(taps[len(taps)-1])
	}
	if recursionWork(cells, float64(len(taps)), reach) > 300*cells {
		mean, square = e.bySpectrum()
	} else {
		mean, square = e.byRecursion(taps)
	}
	return floats.CumSum(mean, mean), floats.CumSum(square, square)
}

// afterFirst solves the equation and takes out the first failure's own share,
// which needs no lattice.
func (e equation) afterFirst() (mean, square []float64) {
	mean, square = e.solve()
	first := make([]float64, len(mean))
	floats.Sub(mean, floats.CumSum(first, e.g))
	if e.g2 != nil {
		floats.Sub(square, floats.CumSum(first, e.g2))
	}
	return mean, square
}

func (e equation) byRecursion(taps []int) (mean, square []float64) {
	mean = renew(e.g, e.f, taps)
	if e.g2 == nil {
		return mean, nil
	}
	// 1 + 2f/(1 − f) = 2/(1 − f) − 1
	once := mean
	if &e.g2[0] != &e.g[0] {
		once = renew(e.g2, e.f2, taps)
	}
	square = renew(once, e.f, taps)
	floats.Scale(2, square)
	floats.Sub(square, once)
	return mean, square
}

// renew solves u = g + f∗u, the recursion of Schneider, Lin and O'Cinneide (1990).
func renew(g, f []float64, taps []int) []float64 {
	u := make([]float64, len(g))
	stay := 1 / (1 - f[0])
	if len(taps) == 0 {
		return floats.ScaleTo(u, stay, g)
	}
	if reach := taps[len(taps)-1]; len(taps) > 6+min(reach, len(f)/2)/5 {
		backwards := slices.Clone(f[1 : reach+1])
		slices.Reverse(backwards)
		for i := range u {
			span := min(i, reach)
			u[i] = (g[i] + floats.Dot(u[i-span:i], backwards[reach-span:])) * stay
		}
		return u
	}
	weights := numeric.Map(taps, func(j int) float64 { return f[j] })
	reached := 0
	for i := range u {
		if reached < len(taps) && taps[reached] == i {
			reached++
		}
		sum := g[i]
		for k, j := range taps[:reached] {
			sum += weights[k] * u[i-j]
		}
		// Discounting would otherwise decay into subnormal numbers, which are slow.
		if sum > 1e-200 {
			u[i] = sum * stay
		}
	}
	return u
}

// bySpectrum divides the generating functions on a circle inside the unit one,
// small enough that what wraps around the transform is damped to 1e-12.
func (e equation) bySpectrum() (mean, square []float64) {
	cells := len(e.f)
	size := 1 << bits.Len(uint(3*cells))
	if size/4*3 >= 3*cells {
		size = size / 4 * 3
	}
	fft := fourier.NewFFT(size)
	damping := make([]float64, cells)
	for i := range damping {
		damping[i] = math.Exp(math.Log(1e-12) * float64(i) / float64(size))
	}
	buffer := make([]float64, size)
	spectra := map[*float64][]complex128{}
	forward := func(series []float64) []complex128 {
		if spectra[&series[0]] == nil {
			clear(buffer)
			floats.MulTo(buffer[:cells], series, damping)
			spectra[&series[0]] = fft.Coefficients(nil, buffer)
		}
		return spectra[&series[0]]
	}
	quiet := max(slices.IndexFunc(e.g, func(p float64) bool { return p > 0 }), 0)
	back := func(spectrum []complex128) []float64 {
		series := floats.DivTo(make([]float64, cells), fft.Sequence(buffer, spectrum)[:cells], damping)
		floats.Scale(1/float64(size), series)
		clear(series[:quiet])
		return series
	}
	g, f := forward(e.g), forward(e.f)
	result := make([]complex128, len(f))
	for i := range result {
		result[i] = g[i] / (1 - f[i])
	}
	mean = back(result)
	if e.g2 == nil {
		return mean, nil
	}
	g2, f2 := forward(e.g2), forward(e.f2)
	for i := range result {
		result[i] = g2[i] * (1 + f[i]) / ((1 - f2[i]) * (1 - f[i]))
	}
	return mean, back(result)
}
