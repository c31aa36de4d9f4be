package policy_test

import (
	"fmt"
	"math"
	"testing"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
	"relkit/policy"
)

// scaled stretches a life's ages by a factor, as a covariate might.
type scaled struct {
	life   dist.Life
	factor float64
}

func (s scaled) CumulativeHazard(t float64) float64 { return s.life.CumulativeHazard(t / s.factor) }
func (s scaled) InverseHazard(h float64) float64    { return s.factor * s.life.InverseHazard(h) }
func (s scaled) Moment(r int) float64               { return math.Pow(s.factor, float64(r)) * s.life.Moment(r) }

type scaledDensity struct{ scaled }

func (s scaledDensity) OnePeak() bool { return dist.HasOnePeak(s.life) }
func (s scaledDensity) LogDensity(t float64) float64 {
	return s.life.(dist.Continuous).LogDensity(t/s.factor) - math.Log(s.factor)
}

type scaledSteps struct {
	scaled
	steps *dist.Steps
}

func (s scaledSteps) Staircase() *dist.Steps { return s.steps }

func newScaledSteps(t *testing.T, inner *dist.Steps, factor float64) dist.Life {
	var ages, survival []float64
	for i := range inner.Len() {
		age, _ := inner.Step(i)
		ages, survival = append(ages, factor*age), append(survival, dist.Survival(inner, age))
	}
	steps, err := dist.NewSteps(ages, survival, factor*inner.KnownUntil())
	check.NoError(t, err)
	return scaledSteps{scaled{inner, factor}, steps}
}

// decisions returns a figure from each policy, in units of the life's scale.
func decisions(t *testing.T, l dist.Life, scale float64) map[string]float64 {
	model := policy.Model{Life: l}
	_, best := optimumOf(t, model, policy.Age, policy.ReplacementCosts{Planned: 1, Failure: 10})
	demand, _ := demandOf(t, model, policy.DemandOptions{Fleet: []policy.Cohort{{Age: scale / 4, Positions: 50}},
		Horizons: []float64{2 * scale}})
	batch := policy.Batch{Units: 100, Age: scale / 4, Cover: scale}
	return map[string]float64{
		"warranty": warrantyOf(t, model, policy.WarrantyTerms{}, scale).At(scale).Claims,
		"interval": best.Interval.Value / scale,
		"rate":     best.Rate.Value * scale,
		"demand":   demand.Mean.Value,
		"forecast": forecastOf(t, model, policy.ForecastOptions{Fleet: []policy.Batch{batch}, Periods: 2, PeriodLength: scale / 2}).Total.Mean,
	}
}

func TestAWrappedLifeServesEveryPolicy(t *testing.T) {
	const factor = 2
	smooth, steps := dist.Weibull{Shape: 2.5, Scale: 10}, steppedLife(t).(*dist.Steps)
	wrappers := map[dist.Life]dist.Life{
		smooth: scaledDensity{scaled{smooth, factor}},
		steps:  newScaledSteps(t, steps, factor),
	}
	for inner, wrapped := range wrappers {
		if dist.HasOnePeak(wrapped) != (inner == smooth) {
			t.Errorf("%T: wrong about its one peak", wrapped)
		}
		scale := dist.Mean(inner)
		got := decisions(t, wrapped, factor*scale)
		for what, want := range decisions(t, inner, scale) {
			check.Relative(t, fmt.Sprintf("%T: %s", wrapped, what), got[what], want, 1e-6)
		}
	}
	_, err := policy.NewWarranty(t.Context(), policy.Model{Life: scaled{smooth, factor}}, policy.WarrantyOptions{Periods: []float64{1}})
	check.Error(t, err, "a life with a density, or a stepped estimate")
}
