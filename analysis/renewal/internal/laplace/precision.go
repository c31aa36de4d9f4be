package laplace

import (
	"math"
	"sync"

	"relkit/internal/base/numeric"
)

// precision holds the constants of the Laplace inversion at one accuracy.
//
// Time is divided into levels, each covering (top/ratio, top]. Within a level
// a function is a damped Fourier series, whose coefficients are its Laplace
// transform at s = (damping + 2πij)/period.
type precision struct {
	ratio float64
	// period and reach are in units of a level's top. Failures beyond the
	// reach are left out of the transforms, for they cannot affect the level.
	period, reach float64
	// damping leaves exp(−damping) of the next period aliased into this one.
	damping float64
	// terms is the length of the shortest series.
	terms int
	// taper is the number of last terms over which the shortest series fades
	// out. That confines the ringing from t = 0 to times below the level, all
	// but exp(−sharpness) of it.
	taper     int
	sharpness float64
	// cycles is how many oscillations fit below a level before the shortest
	// series stops seeing them.
	cycles float64

	rule numeric.Rule
	// phase is the most that the fastest term may turn within one Gauss cell.
	phase float64
	// grading is the ratio between the cells that approach age 0.
	grading float64
	// cellError is the relative error allowed to one cell, and ruleError what
	// all of them may leave in M.
	cellError, ruleError float64
	// negligible is a relative size below which a term is dropped.
	negligible float64

	// aliasing is exp(−damping), and shortest is the filter of the shortest series.
	aliasing float64
	shortest *filter
}

// RoughFrom is the least tolerance that the rough precision can meet.
const RoughFrom = 1e-4

var finePrecision = sync.OnceValue(func() *precision {
	return precision{
		ratio: 2, period: 5, reach: 1.5, damping: 39, terms: 144, taper: 112, sharpness: 33, cycles: 8,
		rule: numeric.Gauss(16), phase: 24, grading: 4, cellError: 1e-13, ruleError: 2e-11, negligible: 1e-13,
	}.complete()
})

var roughPrecision = sync.OnceValue(func() *precision {
	return precision{
		ratio: 4, period: 2.5, reach: 1.25, damping: 18, terms: 56, taper: 33, sharpness: 9.5, cycles: 3,
		rule: numeric.Gauss(8), phase: 16, grading: 8, cellError: 5e-7, ruleError: 1e-5, negligible: 1e-6,
	}.complete()
})

func (p precision) complete() *precision {
	p.aliasing, p.shortest = math.Exp(-p.damping), p.filter(0)
	return &p
}

// abscissa returns s·period for term j.
func (p *precision) abscissa(j int) complex128 { return complex(p.damping, 2*math.Pi*float64(j)) }

// filter turns a transform f̂(s) into the coefficients of ∫f.
type filter struct {
	keep []complex128
	// check[j] is the share of keep[j] that a shorter series would lose. The
	// modulus of the sum of those shares estimates the truncation error, and
	// unlike its real part does not oscillate through 0.
	check []float64
}

// filter returns the filter of a series. It fades by the integral of the
// "exponential of a semicircle" window of Barnett, Magland and af Klinteberg (2019).
func (p *precision) filter(doublings int) *filter {
	if doublings == 0 && p.shortest != nil {
		return p.shortest
	}
	terms := p.terms << doublings
	taper := max(p.taper, terms/2)
	// faded[i] is the weight i terms from the end.
	faded, total := make([]float64, taper), 0.0
	for i := range faded {
		x := 2*(float64(i)+0.5)/float64(taper) - 1
		total += math.Exp(p.sharpness * (math.Sqrt(1-x*x) - 1))
		faded[i] = total
	}
	weight := func(fromEnd int) float64 {
		if fromEnd < 0 {
			return 0
		}
		return faded[min(fromEnd, taper-1)] / total
	}
	f := &filter{keep: make([]complex128, terms), check: make([]float64, terms)}
	shorter := min(terms/5, terms-taper)
	for j := range terms {
		w := weight(terms - 1 - j)
		f.keep[j] = complex(2*w, 0) / p.abscissa(j)
		f.check[j] = 1 - weight(terms-1-j-shorter)/w
	}
	f.keep[0] /= 2
	return f
}
