// Package fit estimates life models from censored data, and says how far the
// estimates can be trusted: by bounds, and by draws over which any curve can be
// evaluated.
package fit

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/analysis/life"
)

// Method is a way of estimating parameters.
type Method int

// The methods. Rank regression needs a family with probability paper.
const (
	MaximumLikelihood Method = iota
	RegressionOnX
	RegressionOnY
)

// Fixed gives a parameter a known value.
type Fixed struct {
	Name  string
	Value float64
}

// Options adjust Fit and Rank. The zero value estimates every parameter by
// maximum likelihood.
type Options struct {
	Fixed  []Fixed
	Method Method
	// Ranks are the plotting positions of rank regression.
	Ranks empirical.RankRule
	// Recurrence reads the ages as recurrence times from a fleet in steady
	// state, whose density is S(t)/mean.
	Recurrence bool
}

// Model is a life fitted to a sample. Treat it as read-only; its methods are
// safe for concurrent use.
type Model struct {
	Family     *dist.Family
	Parameters []float64
	Life       dist.Parametric
	Method     Method
	// LogLikelihood has no combinatorial constant.
	LogLikelihood float64

	sample  *life.Sample
	problem *problem
	fixed   []float64
	// likeliest holds the maximum-likelihood parameters, on which every range
	// rests whatever the Method.
	likeliest []float64
	once      sync.Once
	around    *surface
}

// Fit estimates a family's parameters. Where no finite estimate exists it
// returns a *NoEstimateError.
func Fit(ctx context.Context, sample *life.Sample, family *dist.Family, options Options) (*Model, error) {
	return newProblem(sample, options).fit(ctx, sample, family, options)
}

func newProblem(sample *life.Sample, options Options) *problem {
	whole := termsOf(sample).thinned()
	return &problem{whole: whole, brief: whole.condensed(), units: sample.Units(), failures: sample.Failures(),
		oldest: sample.Oldest(), steady: options.Recurrence}
}

func (p *problem) fit(ctx context.Context, sample *life.Sample, family *dist.Family, options Options) (*Model, error) {
	fixed, err := FixedValues(family, options.Fixed)
	if err != nil {
		return nil, err
	}
	m := &Model{Family: family, Parameters: fixed, sample: sample, problem: p, fixed: fixed, likeliest: fixed}
	if m.Estimated() == 0 {
		m.Life = family.Member(fixed)
		m.LogLikelihood = p.logLikelihood(p.whole, m.Life)
		return m, nil
	}
	if err := p.identifiable(family, fixed); err != nil {
		return nil, err
	}
	m.Method = options.Method
	if m.Method != MaximumLikelihood {
		if m.Parameters, err = p.regress(sample, family, fixed, options); err != nil {
			return nil, err
		}
	}
	if m.likeliest, m.LogLikelihood, err = p.maximum(ctx, family, fixed); err != nil {
		return nil, err
	}
	if m.Method == MaximumLikelihood {
		m.Parameters = m.likeliest
	} else {
		m.LogLikelihood = p.logLikelihood(p.whole, family.Member(m.Parameters))
	}
	m.Life = family.Member(m.Parameters)
	return m, nil
}

// FixedValues checks fixed parameters, and returns them in the family's order
// with NaN for each that is free.
func FixedValues(family *dist.Family, fixed []Fixed) ([]float64, error) {
	values := slices.Repeat([]float64{math.NaN()}, len(family.Parameters))
	for _, f := range fixed {
		i, err := family.Index(f.Name)
		if err != nil {
			return nil, err
		}
		if err := family.Parameters[i].Check(f.Value); err != nil {
			return nil, err
		}
		if !math.IsNaN(values[i]) && values[i] != f.Value {
			return nil, fmt.Errorf("the parameter %s is given twice: keep one value", f.Name)
		}
		values[i] = f.Value
	}
	return values, nil
}

// Estimated returns the number of parameters that came from the data.
func (m *Model) Estimated() int { return countFree(m.fixed) }

// IsFixed reports whether parameter i was given rather than estimated.
func (m *Model) IsFixed(i int) bool { return !math.IsNaN(m.fixed[i]) }

// AtBound reports whether an estimate lies on the edge of its range: a threshold
// or lambda of 0, or a fraction of 1. The model is then a plain Weibull.
func (m *Model) AtBound() bool {
	for i, p := range m.Family.Parameters {
		onEdge := p.Domain == dist.NonNegative && m.Parameters[i] == 0 || p.Domain == dist.Fraction && m.Parameters[i] == 1
		if onEdge && !m.IsFixed(i) {
			return true
		}
	}
	return false
}

// BIC returns k·ln n − 2·LogLikelihood, for k estimated parameters and n units.
func (m *Model) BIC() float64 {
	return float64(m.Estimated())*math.Log(float64(m.problem.units)) - 2*m.LogLikelihood
}

// Score is the BIC with the failures in place of the units, since they hold the information
// (Volinsky and Raftery, 2000). Families are recommended by it, and lower is better.
func (m *Model) Score() float64 {
	return float64(m.Estimated())*math.Log(float64(max(m.problem.failures, 1))) - 2*m.LogLikelihood
}

// AICc returns Akaike's criterion corrected for small samples, or NaN if there
// are too few units for it.
func (m *Model) AICc() float64 {
	k, n := float64(m.Estimated()), float64(m.problem.units)
	if n <= k+1 {
		return math.NaN()
	}
	return 2*k*n/(n-k-1) - 2*m.LogLikelihood
}
