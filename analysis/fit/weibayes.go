package fit

import (
	"errors"
	"math"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
)

// ZeroFailureBound returns the parameters of the worst life that a sample
// without failures allows: the one under which all its units would have survived
// with probability 1 − confidence. Every parameter but the scale must be fixed.
// For the Weibull this is the Weibayes bound of Abernethy.
func ZeroFailureBound(sample *life.Sample, family *dist.Family, fixed []Fixed, confidence float64) ([]float64, error) {
	values, err := FixedValues(family, fixed)
	if err != nil {
		return nil, err
	}
	if sample.Failures() > 0 || family.Pin == nil || countFree(values) != 1 || !math.IsNaN(values[family.Level]) {
		return nil, errors.New("a zero-failure bound needs a sample without failures, and every parameter but the scale fixed")
	}
	p := &problem{whole: termsOf(sample)}
	s := newSpace(family, values, p.whole)
	logLikelihood := p.objective(s, p.whole)
	gap := func(u float64) float64 { return math.Log(logLikelihood([]float64{u}, nil) / math.Log1p(-confidence)) }
	const low, high = -45, 8
	if bracketed := gap(low) < 0 && gap(high) > 0; !bracketed {
		return nil, errors.New("the units have run too little to bound their life: check the fixed parameters and the entry ages")
	}
	return s.parameters([]float64{numeric.Root(gap, low, high, gap(low), gap(high), 1e-13)}), nil
}
