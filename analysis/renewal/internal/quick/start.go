package quick

import (
	"math"

	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
)

// Start is renewal.Start.
type Start struct {
	Age    float64
	Steady bool
}

func cdfOf(l dist.Life) func(float64) float64 {
	return func(t float64) float64 { return dist.CDF(l, t) }
}

// firstLife returns F for the time to the first failure, or nil if that is better left to another solver.
func (p *Problem) firstLife(start Start) func(float64) float64 {
	const outlived = 30
	switch {
	case start.Steady:
		return p.equilibrium()
	case p.Life.CumulativeHazard(start.Age) < outlived:
		return cdfOf(dist.Remaining(p.Life, start.Age))
	}
	return nil
}

// equilibrium is the area under the reliability over the mean life. It adds to the area at the nearest edge.
func (p *Problem) equilibrium() func(float64) float64 {
	mean, step := dist.RoughMean(p.Life), p.Horizon/usualCells
	if !(mean > 0) || math.IsInf(mean, 1) {
		return nil
	}
	survival := func(t float64) float64 { return dist.Survival(p.Life, t) }
	areas, alive := make([]float64, usualCells+1), make([]float64, usualCells+1)
	upTo := func(i int, t, left float64) float64 {
		from := float64(i) * step
		return areas[i] + numeric.Simpson(survival, from, t, alive[i], left, p.Tolerance/30*min(t-from, mean/usualCells))
	}
	alive[0] = 1
	for i := range usualCells {
		alive[i+1] = survival(float64(i+1) * step)
		areas[i+1] = upTo(i, float64(i+1)*step, alive[i+1])
	}
	return func(t float64) float64 {
		i := min(int(t/step*(1+1e-12)), usualCells)
		if t <= float64(i)*step*(1+1e-12) {
			return min(areas[i]/mean, 1)
		}
		return min(upTo(i, t, survival(t))/mean, 1)
	}
}
