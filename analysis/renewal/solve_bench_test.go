package renewal

import (
	"fmt"
	"testing"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
)

func readCurve(f Function, points int) {
	for i := range points {
		f.At(f.Horizon() * (float64(i+1) / float64(points)))
	}
}

// BenchmarkCurve solves at full accuracy and reads M and V at 500 times.
func BenchmarkCurve(b *testing.B) {
	for _, r := range append(readReferences(b, "precise.json"), readReferences(b, "threshold.json")...) {
		b.Run(fmt.Sprint(r.Family, r.Parameters), func(b *testing.B) {
			for b.Loop() {
				readCurve(solved(b, r.life, r.horizon(), Options{}), 500)
			}
		})
	}
}

// BenchmarkAgainstRS uses Weibull shape 0.5 on [0, 10], where the RS method
// needs 70,000 steps to reach a relative 1e-6 at t = 0.1.
func BenchmarkAgainstRS(b *testing.B) {
	life := dist.Weibull{Shape: 0.5, Scale: 1}
	b.Run("Solve", func(b *testing.B) {
		for b.Loop() {
			readCurve(solved(b, life, 10, Options{}), 500)
		}
	})
	b.Run("RS", func(b *testing.B) {
		for b.Loop() {
			_, err := SolveRS(b.Context(), life, 10, RSOptions{Step: 10.0 / 70000})
			check.NoError(b, err)
		}
	})
}

func benchmarkDraws(b *testing.B, run func(b *testing.B, life dist.Life, horizon float64)) {
	for _, life := range []dist.Life{
		dist.Weibull{Shape: 0.6, Scale: 1}, dist.Weibull{Shape: 2.2, Scale: 1}, dist.Weibull{Shape: 8, Scale: 1},
		dist.Gamma{Shape: 2.2, Scale: 1}, dist.Lognormal{Sigma: 1}, dist.Weibull3{Shape: 1.5, Scale: 1, Threshold: 0.5},
	} {
		b.Run(fmt.Sprintf("%T%v", life, life), func(b *testing.B) {
			horizon := 4 * dist.Mean(life)
			for b.Loop() {
				run(b, life, horizon)
			}
		})
	}
}

// BenchmarkDrawCurve is the work for one parameter draw: 100 times over four mean lives.
func BenchmarkDrawCurve(b *testing.B) {
	benchmarkDraws(b, func(b *testing.B, life dist.Life, horizon float64) {
		readCurve(solved(b, life, horizon, Options{Tolerance: 1e-4}), 100)
	})
}

func BenchmarkDrawMean(b *testing.B) {
	benchmarkDraws(b, func(b *testing.B, life dist.Life, horizon float64) {
		readCurve(solved(b, life, horizon, Options{Tolerance: 1e-4, MeanOnly: true}), 100)
	})
}

func BenchmarkDrawDiscounted(b *testing.B) {
	benchmarkDraws(b, func(b *testing.B, life dist.Life, horizon float64) {
		readCurve(solved(b, life, horizon, Options{Tolerance: 1e-4, Discount: 0.3 / horizon}), 100)
	})
}

func BenchmarkDrawCounts(b *testing.B) {
	for name, start := range map[string]Start{"new": {}, "used": {Age: 0.7}, "steady": {Steady: true}} {
		b.Run(name, func(b *testing.B) {
			benchmarkDraws(b, func(b *testing.B, life dist.Life, horizon float64) {
				counts, err := SolveCounts(b.Context(), life, horizon, Options{Tolerance: 1e-4, Start: start})
				check.NoError(b, err)
				for i := range 20 {
					counts.At(horizon * float64(i+1) / 20)
				}
			})
		})
	}
}
