package policy_test

import (
	"math"
	"testing"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
	"relkit/policy"
)

// Half of an exponential's mean is lived by its median, ln 2.
func TestDataMissTheMeanWhenMostOfItLiesBeyond(t *testing.T) {
	l, edge := dist.Exponential{Mean: 1}, policy.DataReach(math.Ln2/1.25)
	if !(0.99 * edge).MissesMean(l) || (1.01 * edge).MissesMean(l) || policy.DataReach(0).MissesMean(l) {
		t.Error("the edge is not at the median over 1.25, or a known life is doubted")
	}
	if !policy.DataReach(1e6).MissesMean(dist.LimitedWeibull{Fraction: 0.9, Shape: 2, Scale: 1}) {
		t.Error("no data cover an infinite mean")
	}
}

func TestAPooledStockIsNeverBelowTheFittedOne(t *testing.T) {
	model := policy.Model{Life: dist.Exponential{Mean: 1}, Draws: []dist.Life{dist.Exponential{Mean: 5}}, Pooled: true}
	// A Poisson count of mean 10 is at most 15 with a chance of 0.951.
	_, stock := demandOf(t, model, policy.DemandOptions{Fleet: []policy.Cohort{{Positions: 10}}, Horizons: []float64{1}})
	check.Absolute(t, "stock", stock.Spares, 15, 0)
	reserves, err := policy.NewReserves(t.Context(), model, policy.WarrantyTerms{}, policy.ReserveOptions{Periods: []float64{1}, Units: 10})
	check.NoError(t, err)
	check.Absolute(t, "reserve", reserves[0].Predictive, 15, 0)
}

func TestNothingFallsBelowWhatTheFamilyAloneNeeds(t *testing.T) {
	short, long := []dist.Life{dist.Exponential{Mean: 1}}, []dist.Life{dist.Exponential{Mean: 5}}
	// Ten units of the shorter life have a Poisson count of mean 10, whichever list it is in.
	for _, lists := range [][2][]dist.Life{{short, long}, {long, short}} {
		model := policy.Model{Life: long[0], Draws: lists[0], Alone: lists[1], Pooled: true}
		_, stock := demandOf(t, model, policy.DemandOptions{Fleet: []policy.Cohort{{Positions: 10}}, Horizons: []float64{1}})
		check.Absolute(t, "stock", stock.Spares, 15, 0)
		check.Absolute(t, "service", stock.Service, 0.9513, 1e-4)
		check.Absolute(t, "shortage", stock.Shortage, 0.1035, 1e-4)
		reserves, err := policy.NewReserves(t.Context(), model, policy.WarrantyTerms{}, policy.ReserveOptions{Periods: []float64{1}, Units: 10})
		check.NoError(t, err)
		check.Absolute(t, "reserve", reserves[0].Predictive, 15, 0)
		fleet := []policy.Batch{{Units: 10, Cover: 1}}
		f, err := policy.NewForecast(t.Context(), model, policy.ForecastOptions{Fleet: fleet, Periods: 1, PeriodLength: 1})
		check.NoError(t, err)
		check.Absolute(t, "forecast's reserve", f.Reserve, 15, 0)
		for _, p := range []policy.Prediction{f.Periods[0], f.Total, f.Outstanding} {
			check.Absolute(t, "upper limit", p.Upper, 17, 0)
		}
	}
}

func TestAnUpperLimitTakesAllTheDoubt(t *testing.T) {
	rates := numeric.Map(numeric.Spaced(1, 99, 99), func(rate float64) dist.Life { return dist.Exponential{Mean: 1 / rate} })
	model := policy.Model{Life: dist.Exponential{Mean: 0.1}, Draws: rates, Confidence: 0.9, UpperOnly: true}
	payout := warrantyOf(t, model, policy.WarrantyTerms{Policy: policy.MinimalRepair}, 1).At(1).Payout
	check.Absolute(t, "lower", payout.Lower, 0, 0)
	check.Absolute(t, "upper", payout.Upper, 90, 1e-9)
}
