package dist_test

import (
	"math"
	"testing"

	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
)

func TestShapeOfHazard(t *testing.T) {
	ages := numeric.LogSpaced(0.01, 100, 2000)
	// The hazard of a modified Weibull is least at (√b − b)/λ, and a loglogistic's greatest at scale·(shape − 1)^(1/shape).
	for _, c := range []struct {
		life  dist.Continuous
		shape dist.HazardShape
		turn  float64
	}{
		{dist.Weibull{Shape: 1, Scale: 5}, dist.LevelHazard, 0},
		{dist.Weibull{Shape: 1.01, Scale: 5}, dist.RisingHazard, 0},
		{dist.Weibull{Shape: 0.5, Scale: 5}, dist.FallingHazard, 0},
		{dist.ModifiedWeibull{A: 0.1, B: 0.25, Lambda: 0.05}, dist.BathtubHazard, 5},
		{dist.Loglogistic{Shape: 3, Scale: 4}, dist.HumpHazard, 4 * math.Cbrt(2)},
	} {
		shape, turn := dist.ShapeOfHazard(c.life, ages)
		if shape != c.shape || math.Abs(turn-c.turn) > 0.005*c.turn {
			t.Errorf("%+v has the shape %d, turning at %g; want %d and %g", c.life, shape, turn, c.shape, c.turn)
		}
	}
}
