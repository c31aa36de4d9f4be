package empirical

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"relkit/analysis/life"
	"relkit/internal/base/check"
	"relkit/internal/base/parallel"
)

var inspections = []design{
	{inspected: 1}, {inspected: 1, gap: 3}, {inspected: 1, gap: 2, whole: true},
	{inspected: 0.5, gap: 4, censored: 0.5}, {inspected: 0.95}, {inspected: 0.9, gap: 3, late: 0.5, censored: 1},
	{inspected: 0.5, gap: 2, late: 0.5, censored: 1, whole: true},
}

// At the maximum, moving probability to any age x cannot raise the likelihood:
// Σ [x in the interval]/P(interval) ≤ Σ [x after entry]/S(entry).
func atMaximum(curve *Curve, tolerance float64) error {
	observations := curve.sample.Observations()
	chances, entered := make([]float64, len(observations)), make([]float64, len(observations))
	for i, o := range observations {
		entered[i], chances[i] = curve.reliability(o.Entry), curve.reliability(o.Start)
		switch o.Kind() {
		case life.Exact:
			chances[i] = curve.reliability(o.End*(1-1e-14)) - chances[i]
		case life.Interval:
			chances[i] -= curve.reliability(o.End)
		}
	}
	for _, candidate := range observations {
		for _, x := range []float64{candidate.Age(), candidate.Start + 1e-9} {
			pull, hold := 0.0, 0.0
			for i, o := range observations {
				if x > o.Start && x <= o.End || x == o.End {
					pull += float64(o.Count) / chances[i]
				}
				if x > o.Entry {
					hold += float64(o.Count) / entered[i]
				}
			}
			if !(pull <= hold*(1+tolerance)) {
				return fmt.Errorf("the age %g pulls %g against %g", x, pull, hold)
			}
		}
	}
	return nil
}

func TestTurnbullConvergesWithUnevenCounts(t *testing.T) {
	for seed := range 700 {
		source := parallel.Source(2, seed)
		observations := slices.Clone(inspections[seed%5].simulate(t, 2+source.IntN(150), source).Observations())
		for i := range observations {
			observations[i].Count = int(math.Pow(1e7, source.Float64()))
		}
		curve, err := Turnbull(sampleOf(t, observations...))
		if err == nil {
			err = atMaximum(curve, 1e-6)
		}
		if err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

func TestTurnbullReachesTheMaximum(t *testing.T) {
	for seed := range 700 {
		d, source := inspections[seed%len(inspections)], parallel.Source(1, seed)
		sample := d.simulate(t, 1+source.IntN(1<<(seed%9+1)), source)
		curve, err := Turnbull(sample)
		if err != nil && d.late > 0 && strings.Contains(err.Error(), "falls to 0") {
			continue
		}
		check.NoError(t, err)
		if err := atMaximum(curve, 1e-8); err != nil {
			t.Fatalf("seed %d, %+v: %v", seed, d, err)
		}
		for at := 0.0; at < 40; at++ {
			if p := curve.At(at, 0.95); !(p.Lower >= 0 && p.Lower <= p.F+1e-12 && p.F <= p.Upper+1e-12 && p.Upper <= 1) {
				t.Fatalf("seed %d, at %g: %+v", seed, at, p)
			}
		}
	}
}

// With one inspection each, the estimate pools shares that fall, and each has a binomial variance.
func TestTurnbullPoolsSingleInspections(t *testing.T) {
	curve, err := Turnbull(sampleOf(t,
		life.FailedBetween(0, 1, 2), life.Suspended(1, 8),
		life.FailedBetween(0, 2, 6), life.Suspended(2, 4),
		life.FailedBetween(0, 3, 4), life.Suspended(3, 6)))
	check.NoError(t, err)
	for at, want := range map[float64]float64{1: 0.2, 2: 0.5, 3: 0.5} {
		check.Relative(t, "F", curve.At(at, 0.95).F, want, 1e-9)
	}
	check.Relative(t, "variance at 1", curve.variance()[0], 0.2/0.8/10, 1e-8)
	check.Relative(t, "variance at 2", curve.variance()[1], 1.0/20, 1e-8)
}

func BenchmarkTurnbull(b *testing.B) {
	for _, n := range []int{100, 10_000, 200_000} {
		for _, d := range inspections {
			b.Run(fmt.Sprint(n, d), func(b *testing.B) {
				sample := d.simulate(b, n, rand.New(rand.NewPCG(2, 1)))
				for b.Loop() {
					curve, err := Turnbull(sample)
					check.NoError(b, err)
					curve.At(5, 0.95)
				}
			})
		}
	}
}
