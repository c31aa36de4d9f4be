package lattice

import "math"

// Slack lets a time that equals a sum of ages in decimals equal it in binary too.
const Slack = 1 + 1e-12

// isCoarse reports whether a tolerance asks for speed above all, as resampling does.
func isCoarse(tolerance float64) bool { return tolerance >= 1e-6 }

// roundingRule says which cell takes an age that lies between two.
type roundingRule int

const (
	roundNearest roundingRule = iota
	roundDown
	roundUp
	// roundShared divides the probability so that the mean stays the same.
	roundShared
)

// evenGrid is the times origin + i·step for i below cells.
type evenGrid struct {
	origin, step float64
	cells        int
}

// gridOver returns a grid from 0 that reaches two steps past the horizon.
func gridOver(horizon, step float64) evenGrid {
	return evenGrid{step: step, cells: int(horizon*Slack/step) + 3}
}

// cell returns the last cell at or before t, which is negative if there is none.
func (g evenGrid) cell(t float64) int {
	return int(min(math.Floor((t*Slack-g.origin)/g.step+1e-9), float64(g.cells-1)))
}

// masses returns the probability of each cell, weighted by exp(−discount·time).
func (l remainingLife) masses(g evenGrid, rounding roundingRule, discount float64) []float64 {
	mass := make([]float64, g.cells)
	perStep := 1 / g.step
	for i := range l.len() {
		x, p := l.atom(i)
		if discount != 0 {
			p *= math.Exp(-discount * x)
		}
		place := max(x-g.origin, 0) * perStep
		cell := int(place)
		var above float64
		switch rounding {
		case roundNearest:
			above = math.Round(place - float64(cell))
		case roundUp:
			above = math.Ceil(place - float64(cell))
		case roundShared:
			above = place - float64(cell)
		}
		mass[cell] += p * (1 - above)
		mass[cell+1] += p * above
	}
	return mass
}

// interpolate interpolates running totals whose cell i stands for the
// times within half a step of it.
func interpolate(totals []float64, place float64) float64 {
	if place <= 0.5 {
		return totals[0] * max(2*place, 0)
	}
	place = min(place-0.5, float64(len(totals)-1))
	i := min(int(place), len(totals)-2)
	return totals[i] + (place-float64(i))*(totals[i+1]-totals[i])
}

// middleOfGap returns the middle of the stretch around t in which no sum of
// multiples of unit falls. A smoothed staircase is truest there.
func middleOfGap(t, unit float64) float64 {
	if unit == 0 {
		return t
	}
	return (math.Floor(t*Slack/unit) + 0.5) * unit
}
