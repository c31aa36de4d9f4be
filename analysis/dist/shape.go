package dist

import (
	"gonum.org/v1/gonum/floats"

	"relkit/internal/base/numeric"
)

// HazardShape is the course of a failure rate with age.
type HazardShape int

// The shapes. A bathtub falls and then rises, and a hump rises and then falls, each
// by a factor of at least 1.5.
const (
	LevelHazard HazardShape = iota
	RisingHazard
	FallingHazard
	BathtubHazard
	HumpHazard
)

// ShapeOfHazard follows a life's hazard over one or more ascending ages.
// It also returns the age at which a bathtub or a hump turns, and otherwise 0.
func ShapeOfHazard(l Continuous, ages []float64) (shape HazardShape, turn float64) {
	rates := numeric.Map(ages, func(t float64) float64 { return Hazard(l, t) })
	low, high := floats.MinIdx(rates), floats.MaxIdx(rates)
	switch first, last := rates[0], rates[len(rates)-1]; {
	case min(first, last) > 1.5*rates[low]:
		return BathtubHazard, ages[low]
	case rates[high] > 1.5*max(first, last):
		return HumpHazard, ages[high]
	case last > 1.001*first:
		return RisingHazard, 0
	case first > 1.001*last:
		return FallingHazard, 0
	}
	return LevelHazard, 0
}
