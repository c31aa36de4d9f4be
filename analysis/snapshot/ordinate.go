package snapshot

import (
	"errors"
	"fmt"
	"math"

	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
)

// fewestForOrdinate is the number of ended times that the ordinate method needs.
const fewestForOrdinate = 30

// Ordinate is a life's moments by Kshirsagar's method, which assumes no family:
// the mean is 1/g(0), for g the density of the recurrence times, and
// E[Xʳ⁺¹] = (r + 1)·mean·E[xʳ].
type Ordinate struct {
	// Moments beyond the mean are NaN if the longest time is still running.
	Moments
	// Density is g(0), and Slope that of the line fitted to g up to Bandwidth.
	Density, Slope, Bandwidth float64
	// Resolution is the step to which the times seem rounded, or 0. Rounding
	// all up or all down moves the mean by up to 3·Resolution/Bandwidth of itself.
	Resolution float64

	// raw and logErrors give draws of the moments.
	raw       rawMoments
	logErrors [3]float64
}

// NewOrdinate estimates g(0) by a local line with a triangular kernel, which
// unlike a histogram has no first-order bias at the boundary. The line spans the
// shortest 1.6/n^⅕ of the n times, and at most 60%, so that what bias is left stays
// small beside the ranges. A confidence of 0 means 0.95.
func NewOrdinate(sample *life.Sample, confidence float64) (*Ordinate, error) {
	switch {
	case sample.HasIntervals() || sample.HasEntries():
		return nil, errors.New("the ordinate method needs single recurrence times, not intervals or late entries")
	case sample.Failures() < fewestForOrdinate:
		return nil, fmt.Errorf("the ordinate method needs at least %d times that have ended, and there are %d: use the likelihood method", fewestForOrdinate, sample.Failures())
	}
	confidence, err := confidenceOf(confidence)
	if err != nil {
		return nil, err
	}
	js := jumpsOf(sample)
	h := js.quantile(min(1.6*math.Pow(float64(sample.Units()), -0.2), 0.6))
	kernel := func(level, tilt float64) func(float64) float64 {
		return func(x float64) float64 { return max(1-x/h, 0) * (level + tilt*x/h) / h }
	}
	atZero := kernel(6, -12)
	o := &Ordinate{Density: js.mean(atZero), Slope: js.mean(kernel(-12, 36)) / h, Bandwidth: h, Resolution: js.resolution()}
	switch {
	case js[min(2, len(js)-1)].time >= h:
		return nil, errors.New("the times are rounded too coarsely for the ordinate method: give them in a finer unit, or use the likelihood method")
	case !(o.Density > 0):
		return nil, errors.New("hardly any time is near 0, so the ordinate method gives no mean life: in steady state the shortest times are the commonest, so check that these are not whole lives")
	}
	o.estimateMoments(js, atZero, numeric.CriticalValue(confidence))
	return o, nil
}

// RoundingBias returns the share by which the mean may be off, if the times were all
// rounded up, or all down.
func (o *Ordinate) RoundingBias() float64 { return 3 * o.Resolution / o.Bandwidth }

// estimateMoments finds each range by the delta method. influence[r] is the
// effect of one time on the logarithm of moment r + 1.
func (o *Ordinate) estimateMoments(js jumps, atZero func(float64) float64, z float64) {
	o.raw = rawMoments{1 / o.Density, math.NaN(), math.NaN()}
	influence := [3]func(float64) float64{func(x float64) float64 { return -atZero(x) / o.Density }}
	o.Raw[1], o.Raw[2], o.SD = exactly(math.NaN()), exactly(math.NaN()), exactly(math.NaN())
	if js[len(js)-1].beyond == 0 {
		for r := 1.0; r <= 2; r++ {
			power := js.mean(func(x float64) float64 { return math.Pow(x, r) })
			o.raw[int(r)] = (r + 1) * power / o.Density
			influence[int(r)] = func(x float64) float64 { return math.Pow(x, r)/power + influence[0](x) }
		}
		mean, second := o.raw[0], o.raw[1]
		variance := second - mean*mean
		margin := z * math.Sqrt(js.variance(func(x float64) float64 { return second*influence[1](x) - 2*mean*mean*influence[0](x) }))
		if variance > 0 {
			o.SD = fit.Interval{Estimate: math.Sqrt(variance), Lower: math.Sqrt(max(variance-margin, 0)), Upper: math.Sqrt(variance + margin)}
		}
	}
	for r, effect := range influence {
		if effect != nil {
			o.logErrors[r] = math.Sqrt(js.variance(effect))
			o.Raw[r] = fit.Interval{Estimate: o.raw[r], Lower: o.moment(r, -z), Upper: o.moment(r, z)}
		}
	}
}

// moment returns a raw moment at z standard errors from its estimate. Its
// reciprocal behaves like a count, whose square root has a steady variance.
func (o *Ordinate) moment(r int, z float64) float64 {
	root := max(1-z*o.logErrors[r]/2, 0)
	return o.raw[r] / (root * root)
}

func confidenceOf(confidence float64) (float64, error) {
	switch {
	case confidence == 0:
		return 0.95, nil
	case confidence > 0 && confidence < 1:
		return confidence, nil
	}
	return 0, errors.New("the confidence must be above 0 and below 1")
}
