package simulate

import (
	"testing"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
)

// BenchmarkRun simulates 10,000 tests of 50 Weibull units, and reads six times.
func BenchmarkRun(b *testing.B) {
	scheme, err := NewScheme(Early, 50, 35)
	check.NoError(b, err)
	for b.Loop() {
		_, err := Run(b.Context(), Truth{dist.WeibullFamily, []float64{2, 1}}, scheme, Options{Times: []float64{0.5, 1, 2, 3, 5, 10}})
		check.NoError(b, err)
	}
}

// BenchmarkEstimators simulates 100 complete tests of 30 units.
func BenchmarkEstimators(b *testing.B) {
	for e, name := range []string{"fitted", "rs", "asymptote", "kaplan-meier", "life-table", "grubel-pitts", "frees", "frees-linear",
		"frees-smooth"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				_, err := Run(b.Context(), Truth{dist.WeibullFamily, []float64{2, 1}}, make(Scheme, 30),
					Options{Times: []float64{0.5, 1, 2}, Runs: 100, Estimator: Estimator(e)})
				check.NoError(b, err)
			}
		})
	}
}
