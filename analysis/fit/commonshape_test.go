package fit

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/check"
)

// groupsOf watches some units of each life for up to 2,000, and returns them together and apart.
func groupsOf(t *testing.T, source *rand.Rand, units int, lives ...dist.Life) (all *life.Sample, groups []*life.Sample) {
	var every []life.Observation
	for _, l := range lives {
		var own []life.Observation
		for range units {
			age, watched := dist.Random(l, source), 2000*source.Float64()
			own = append(own, life.Suspended(watched, 1))
			if age < watched {
				own[len(own)-1] = life.Failed(age, 1)
			}
		}
		group, err := life.NewSample(own)
		check.NoError(t, err)
		every, groups = append(every, own...), append(groups, group)
	}
	all, err := life.NewSample(every)
	check.NoError(t, err)
	return all, groups
}

func TestPartsOfDifferentScalesShareTheirShape(t *testing.T) {
	source := rand.New(rand.NewPCG(3, 4))
	_, parts := groupsOf(t, source, 2000, dist.Weibull{Shape: 3, Scale: 100}, dist.Weibull{Shape: 3, Scale: 900},
		dist.Weibull{Shape: 3, Scale: 1e6})
	shapes, _ := SharedShapes(parts)
	check.Relative(t, "centre", math.Sqrt(shapes.Lower*shapes.Upper), 3, 0.04)
	check.Relative(t, "spread", math.Log(shapes.Upper/shapes.Lower)/3.92, 0.5, 0.01)

	_, parts = groupsOf(t, source, 2000, dist.Weibull{Shape: 0.7, Scale: 300}, dist.Weibull{Shape: 4, Scale: 300})
	if shapes, _ := SharedShapes(parts); shapes.Lower > 0.5 || shapes.Upper < 4 {
		t.Errorf("parts of the shapes 0.7 and 4 lend %v", shapes)
	}
	_, parts = groupsOf(t, source, 3, dist.Weibull{Shape: 2, Scale: 1000}, dist.Weibull{Shape: 2, Scale: 1000})
	if shapes, found := SharedShapes(parts); found {
		t.Errorf("six units lend %v", shapes)
	}
}

func TestSameWeibullKeepsItsLevelAndSeesDifferences(t *testing.T) {
	source, usual := rand.New(rand.NewPCG(5, 6)), dist.Life(dist.Weibull{Shape: 2, Scale: 1200})
	alarms := func(units int, lives ...dist.Life) (share float64) {
		const runs = 150
		for range runs {
			if all, groups := groupsOf(t, source, units, lives...); SameWeibull(all, groups, false) < 0.05 {
				share += 1.0 / runs
			}
		}
		return share
	}
	for units, groups := range map[int]int{60: 3, 5: 40} {
		check.Absolute(t, "false alarms", alarms(units, slices.Repeat([]dist.Life{usual}, groups)...), 0.04, 0.045)
	}
	check.Absolute(t, "another scale", alarms(80, usual, dist.Weibull{Shape: 2, Scale: 700}), 1, 0.06)
	check.Absolute(t, "another shape", alarms(80, usual, dist.Weibull{Shape: 0.8, Scale: 1700}), 1, 0.06)
	check.Absolute(t, "no failures", alarms(40, usual, dist.Weibull{Shape: 2, Scale: 1e6}), 1, 0.01)
}
