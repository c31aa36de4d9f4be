package study

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
)

func nevadaStudy(t *testing.T) Study {
	s, err := OpenExample(t.Context(), "nevada")
	check.NoError(t, err)
	s.Settings.Forecast, s.Settings.Model.Dist = ForecastSettings{}, "weibull"
	return s.WithoutRanges()
}

func forecastOf(t *testing.T, s Study) *ForecastResult {
	t.Helper()
	r, err := NewEngine().Forecast(t.Context(), s)
	check.NoError(t, err)
	return r
}

func TestFirstFailuresMatchReferenceValues(t *testing.T) {
	s := nevadaStudy(t)
	for warranty, want := range map[float64][]float64{1000: {152.159, 160.2972, 167.5705}, 12: {72.07138, 66.98915, 63.92824}} {
		s.Settings.Forecast = ForecastSettings{Periods: new(3), Warranty: &warranty, FirstFailuresOnly: true}
		for k, p := range forecastOf(t, s).Periods {
			check.Relative(t, fmt.Sprint(warranty, k), p.Mean, want[k], 1e-5)
		}
	}
}

func TestAnEventLogKeepsEachAssetsWarrantyClock(t *testing.T) {
	s := studyOf(t, "Asset,Hours,Event\nA,300,failure\nA,900,end\nB,200,failure\nB,450,planned replacement\nB,500,end\n")
	s.Settings.Model = ModelSettings{Dist: "weibull", Fixed: []Parameter{{"shape", 2}, {"scale", 1000}}}
	s.Settings.Forecast = ForecastSettings{Periods: new(1), PeriodLength: new(200.0), Warranty: new(1000.0), FirstFailuresOnly: true}
	fails := func(from, to float64) float64 { return 1 - math.Exp((from*from-to*to)/1e6) }
	r := forecastOf(t, s)
	check.Relative(t, "total", r.Total.Mean, fails(600, 700)+fails(50, 250), 1e-12)
	check.Relative(t, "outstanding", r.Outstanding.Mean, fails(600, 700)+fails(50, 550), 1e-12)
}

func TestFutureSalesAreForecastButNotReservedFor(t *testing.T) {
	s := nevadaStudy(t)
	s.Settings.Forecast = ForecastSettings{Periods: new(3), Warranty: new(24.0), FirstFailuresOnly: true}
	before := forecastOf(t, s)
	s.Settings.Forecast.Future = []float64{0, 5000}
	after := forecastOf(t, s)
	check.Relative(t, "added returns", after.Total.Mean-before.Total.Mean, 5000*dist.CDF(after.Life, 2), 1e-9)
	check.Absolute(t, "reserve", after.Reserve, before.Reserve, 0)
}

func TestKaplanMeierForecastsOnlyTheAgesItKnows(t *testing.T) {
	s := studyOf(t, "Month,Shipped,2,3,4\n1,100,10,9,0\n2,100,,10,9\n3,100,,,10\n")
	s.Settings.Model.Dist, s.Settings.Forecast.FirstFailuresOnly = KaplanMeier, true
	_, err := NewEngine().Forecast(t.Context(), s)
	check.Error(t, err, "stops at age 3", "fitted life model")
	s.Settings.Forecast.Warranty = new(2.0)
	check.Relative(t, "total", forecastOf(t, s).Total.Mean, 9, 1e-6)
}

func TestBacktestIsTheForecastFromTheShorterChart(t *testing.T) {
	s := studyOf(t, "Month,Shipped,2,3,4,5,6\n1,900,3,7,9,14,15\n2,800,,2,6,10,12\n3,700,,,3,4,9\n4,600,,,,1,5\n5,500,,,,,2\n")
	shorter := studyOf(t, "Month,Shipped,2,3,4\n1,900,3,7,9\n2,800,,2,6\n3,700,,,3\n")
	s.Settings = Settings{Model: ModelSettings{Dist: "weibull"}, Uncertainty: UncertaintySettings{Resamples: new(200)}}
	shorter.Settings = s.Settings
	s.Settings.Forecast.Backtest = new(2)
	shorter.Settings.Forecast = ForecastSettings{Periods: new(2), Future: []float64{600, 500}}
	got, want := forecastOf(t, s).Backtest, forecastOf(t, shorter).Total
	check.Relative(t, "total", got.Forecast.Total.Mean, want.Mean, 1e-9)
	check.Absolute(t, "upper limit", got.Forecast.Total.Upper, want.Upper, 0)
	check.Absolute(t, "actual", got.ActualTotal(), 29+43, 0)
	s.Settings.Forecast.Backtest = new(5)
	_, err := NewEngine().Forecast(t.Context(), s)
	if refusal := new(FieldError); !errors.As(err, &refusal) || refusal.Field != BacktestPeriods {
		t.Errorf("hiding every period gives %v", err)
	}
}

func TestDeclaredRepeatsAreTakenOutOfTheFit(t *testing.T) {
	// With replacements, a constant rate of 0.05 gives the same returns in every column.
	s := studyOf(t, "Month,Shipped,2,3,4,5,6\n1,100000,5000,5000,5000,5000,5000\n2,100000,,5000,5000,5000,5000\n3,100000,,,5000,5000,5000\n").WithoutRanges()
	s.Settings.Model.Dist = "weibull"
	misread := forecastOf(t, s)
	s.Settings.Forecast = ForecastSettings{RepeatsInChart: true, Backtest: new(2)}
	r := forecastOf(t, s)
	check.Relative(t, "total", r.Total.Mean, 12*15000, 2e-3)
	check.Relative(t, "back-test", r.Backtest.Forecast.Total.Mean, 2*15000, 2e-3)
	check.Relative(t, "total offered", misread.TotalIfRepeats, r.Total.Mean, 1e-12)
	check.Absolute(t, "returns shown", r.Residuals.Lots[0].Actual, 25000, 0)
	if misread.Total.Mean < 1.15*r.Total.Mean {
		t.Errorf("read as first failures, the total is only %g", misread.Total.Mean)
	}
}

func TestAChangedClaimCostRepeatsNoForecast(t *testing.T) {
	s, e := nevadaStudy(t), NewEngine()
	before, err := e.Forecast(t.Context(), s)
	check.NoError(t, err)
	s.Settings.Warranty.ClaimCost = new(7.0)
	after, err := e.Forecast(t.Context(), s)
	check.NoError(t, err)
	if after.Forecast != before.Forecast || after.ClaimCost != 7 {
		t.Error("the forecast was computed again, or the cost was not taken up")
	}
}
