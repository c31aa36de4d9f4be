// Package laplace solves the renewal equation of a life with a density, by
// inverting Laplace transforms.
//
// If f̂₁ is the transform of the first life and f̂ that of the later ones, then
// P(N(t) ≥ k) has the transform f̂₁f̂ᵏ⁻¹/s, and M(t) their sum f̂₁/(s(1 − f̂)). A
// discount only shifts s. So one set of transforms gives M, V and the counts,
// from any start. The first failure is taken from F itself (first.go), and only
// the later ones are inverted.
//
// The inversion is a damped Fourier series, whose coefficients are the transform
// along a vertical line. Such a series is accurate over a narrow range of times,
// so time is cut into levels, counted down from the horizon, each with a series
// of its own (levels.go). A series that is too short is doubled in length. A
// level and a number of doublings make a seriesKey, under which work is done
// when it is first needed, and then kept. The constants come in a fine and a
// rough set (precision.go).
//
// A value passes through these files:
//
//	quadrature.go  replaces the life by Gauss atoms
//	spectrum.go    sums the atoms to the transform at each term of a series
//	process.go     pairs the first life with the later ones, and sets thresholds apart
//	series.go      sums all later failures at once, and estimates the error
//	terms.go       inverts one failure at a time instead
//	function.go    reads M, V and M′ from the series, or from the terms where a threshold puts kinks in it
//	counts.go      reads the distribution of N(t) from the terms
//
// A short series can seem to have converged while it misses a fast oscillation,
// as from a nearly fixed life. Oscillations only decay, so such levels are solved
// earliest first, and each must join up with the one before (newPlan for M, and
// multimodal.go for the counts).
package laplace

import "relkit/analysis/dist"

// Problem is a valid life and horizon, with the fields of renewal.Options. Its Tolerance is above 0.
type Problem struct {
	Life                         dist.Continuous
	Horizon, Tolerance, Discount float64
	MeanOnly                     bool
	// VarianceLine returns the line that V approaches after a first life, or NaN. Only Solve needs it.
	VarianceLine func(life, first dist.Life) (slope, intercept float64)
}

// Start is renewal.Start.
type Start struct {
	Age    float64
	Steady bool
}
