package fit_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/band"
	"relkit/internal/base/check"
)

func powerLawOf(t *testing.T, histories ...life.History) *fit.PowerLaw {
	t.Helper()
	p, err := fit.NewPowerLaw(histories)
	check.NoError(t, err)
	return p
}

func drawnLimits(t *testing.T, p *fit.PowerLaw, options fit.DrawOptions, value func(dist.Weibull) float64) (lower, upper float64) {
	t.Helper()
	draws, err := p.Draws(t.Context(), options)
	check.NoError(t, err)
	values := make([]float64, len(draws.Lives))
	for i, l := range draws.Lives {
		values[i] = value(l.(dist.Weibull))
	}
	return band.Limits(values, 0.95)
}

func shapeOf(w dist.Weibull) float64 { return w.Shape }

func TestPowerLawOfEqualRunsHasAClosedForm(t *testing.T) {
	// The planned replacement makes two runs of the second asset.
	p := powerLawOf(t, life.History{Failures: []float64{0, 40, 70, 70, 95}, End: 100},
		life.History{Failures: []float64{60, 190}, Planned: []float64{100}, End: 200})
	logs := -math.Log(0.4 * 0.7 * 0.7 * 0.95 * 0.6 * 0.9)
	check.Relative(t, "shape", p.Life.Shape, 6/logs, 1e-10)
	check.Relative(t, "failures per run", p.Life.CumulativeHazard(100), 2, 1e-10)
	check.Absolute(t, "failures at 0", float64(p.AtZero), 1, 0)
	lower, upper := drawnLimits(t, p, fit.DrawOptions{Count: 100_000}, shapeOf)
	check.Relative(t, "lower shape", lower, distuv.ChiSquared{K: 12}.Quantile(0.025)/(2*logs), 0.015)
	check.Relative(t, "upper shape", upper, distuv.ChiSquared{K: 12}.Quantile(0.975)/(2*logs), 0.015)
}

// minimallyRepaired simulates assets whose rates differ by a gamma factor of some variance.
func minimallyRepaired(truth dist.Weibull, assets int, variance float64, source *rand.Rand) []life.History {
	histories := make([]life.History, assets)
	for i := range histories {
		h, factor := &histories[i], 1.0
		h.End = 50 + 100*source.Float64()
		if variance > 0 {
			factor = distuv.Gamma{Alpha: 1 / variance, Beta: 1 / variance, Src: source}.Rand()
		}
		for hazard := source.ExpFloat64() / factor; hazard < truth.CumulativeHazard(h.End); hazard += source.ExpFloat64() / factor {
			h.Failures = append(h.Failures, truth.InverseHazard(hazard))
		}
	}
	return histories
}

func TestPowerLawIsAWeibullWithLateEntries(t *testing.T) {
	histories := minimallyRepaired(dist.Weibull{Shape: 1.7, Scale: 50}, 9, 0, rand.New(rand.NewPCG(3, 4)))
	var stretches []life.Observation
	for i := range histories {
		// Every other asset is first seen halfway.
		h := &histories[i]
		h.Start = h.End * float64(i%2) / 2
		h.Failures = slices.DeleteFunc(h.Failures, func(age float64) bool { return age < h.Start })
		entry := h.Start
		for _, age := range h.Failures {
			stretches, entry = append(stretches, life.Observation{Start: age, End: age, Entry: entry, Count: 1}), age
		}
		stretches = append(stretches, life.Observation{Start: h.End, End: math.Inf(1), Entry: entry, Count: 1})
	}
	got, want := powerLawOf(t, histories...).Life, fitted(t, sampleOf(t, stretches...), dist.WeibullFamily).Parameters
	check.Relative(t, "shape", got.Shape, want[0], 1e-6)
	check.Relative(t, "scale", got.Scale, want[1], 1e-6)
}

func TestPowerLawRangesCover(t *testing.T) {
	const samples = 1000
	for _, design := range []struct {
		truth    dist.Weibull
		assets   int
		variance float64
	}{{dist.Weibull{Shape: 2, Scale: 55}, 5, 0}, {dist.Weibull{Shape: 0.7, Scale: 40}, 20, 0},
		{dist.Weibull{Shape: 1.5, Scale: 40}, 40, 0.4}} {
		source := rand.New(rand.NewPCG(5, 6))
		var covered [2]float64
		for sample := range samples {
			p := powerLawOf(t, minimallyRepaired(design.truth, design.assets, design.variance, source)...)
			for i, value := range []func(dist.Weibull) float64{shapeOf, func(w dist.Weibull) float64 { return w.CumulativeHazard(100) }} {
				lower, upper := drawnLimits(t, p, fit.DrawOptions{Count: 199, Seed: uint64(sample)}, value)
				if lower <= value(design.truth) && value(design.truth) <= upper {
					covered[i] += 1.0 / samples
				}
			}
		}
		t.Logf("%+v: the shape and the mean are covered %.3f of the time", design, covered)
		check.Absolute(t, fmt.Sprint(design, " shape"), covered[0], 0.95, 0.025)
		check.Absolute(t, fmt.Sprint(design, " mean"), covered[1], 0.95, 0.025)
	}
}

func TestPowerLawNeedsFailuresBeforeTheEnd(t *testing.T) {
	for _, histories := range [][]life.History{nil, {{Failures: []float64{1, 2}, End: 3}}, {{Failures: []float64{3, 3, 3}, End: 3}}} {
		if _, err := fit.NewPowerLaw(histories); !errors.Is(err, fit.ErrNoPowerLaw) {
			t.Errorf("%v gives the error %v", histories, err)
		}
	}
	_, err := fit.NewPowerLaw([]life.History{{Asset: "A", Failures: []float64{2, 1}, End: 3}})
	check.Error(t, err, `"A"`)
}

func ExampleNewPowerLaw() {
	p, err := fit.NewPowerLaw([]life.History{{Failures: []float64{40, 70, 95}, End: 100}, {Failures: []float64{60, 90}, End: 100}})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("shape %.2f, and %.1f failures by age 100\n", p.Life.Shape, p.Life.CumulativeHazard(100))
	// Output: shape 2.58, and 2.5 failures by age 100
}
