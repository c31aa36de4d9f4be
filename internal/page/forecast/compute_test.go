package forecast

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/page/pagetest"
	"relkit/internal/study"
)

func nevadaStudy(t *testing.T) study.Study {
	s := pagetest.Example(t, "nevada")
	s.Settings.Forecast, s.Settings.Model.Dist = study.ForecastSettings{}, "weibull"
	return s.WithoutRanges()
}

func forecastOf(t *testing.T, s study.Study) *Result {
	t.Helper()
	r, err := compute(t.Context(), engine.New(), s)
	check.NoError(t, err)
	return r
}

func TestFirstFailuresMatchReferenceValues(t *testing.T) {
	s := nevadaStudy(t)
	for warranty, want := range map[float64][]float64{1000: {152.159, 160.2972, 167.5705}, 12: {72.07138, 66.98915, 63.92824}} {
		s.Settings.Forecast = study.ForecastSettings{Periods: new(3), Warranty: &warranty, FirstFailuresOnly: true}
		for k, p := range forecastOf(t, s).forecast.Periods {
			check.Relative(t, fmt.Sprint(warranty, k), p.Mean, want[k], 1e-5)
		}
	}
}

func TestAnEventLogKeepsEachAssetsWarrantyClock(t *testing.T) {
	s := pagetest.Pasted(t, "Asset,Hours,Event\nA,300,failure\nA,900,end\nB,200,failure\nB,450,planned replacement\nB,500,end\n")
	s.Settings.Model = study.ModelSettings{Dist: "weibull", Fixed: []study.Parameter{{Name: "shape", Value: 2}, {Name: "scale", Value: 1000}}}
	s.Settings.Forecast = study.ForecastSettings{Periods: new(1), PeriodLength: new(200.0), Warranty: new(1000.0), FirstFailuresOnly: true}
	fails := func(from, to float64) float64 { return 1 - math.Exp((from*from-to*to)/1e6) }
	r := forecastOf(t, s)
	check.Relative(t, "total", r.forecast.Total.Mean, fails(600, 700)+fails(50, 250), 1e-12)
	check.Relative(t, "outstanding", r.forecast.Outstanding.Mean, fails(600, 700)+fails(50, 550), 1e-12)
}

func TestFutureSalesAreForecastButNotReservedFor(t *testing.T) {
	s := nevadaStudy(t)
	s.Settings.Forecast = study.ForecastSettings{Periods: new(3), Warranty: new(24.0), FirstFailuresOnly: true}
	before := forecastOf(t, s)
	s.Settings.Forecast.Future = []float64{0, 5000}
	after := forecastOf(t, s)
	check.Relative(t, "added returns", after.forecast.Total.Mean-before.forecast.Total.Mean, 5000*dist.CDF(after.Life, 2), 1e-9)
	check.Absolute(t, "reserve", after.forecast.Reserve, before.forecast.Reserve, 0)
}

func TestKaplanMeierForecastsOnlyTheAgesItKnows(t *testing.T) {
	s := pagetest.Pasted(t, "Month,Shipped,2,3,4\n1,100,10,9,0\n2,100,,10,9\n3,100,,,10\n")
	s.Settings.Model.Dist, s.Settings.Forecast.FirstFailuresOnly = study.KaplanMeier, true
	_, err := compute(t.Context(), engine.New(), s)
	check.Error(t, err, "stops at age 3", "fitted life model")
	s.Settings.Forecast.Warranty = new(2.0)
	check.Relative(t, "total", forecastOf(t, s).forecast.Total.Mean, 9, 1e-6)
}

func TestBacktestIsTheForecastFromTheShorterChart(t *testing.T) {
	s := pagetest.Pasted(t, "Month,Shipped,2,3,4,5,6\n1,900,3,7,9,14,15\n2,800,,2,6,10,12\n3,700,,,3,4,9\n4,600,,,,1,5\n5,500,,,,,2\n")
	shorter := pagetest.Pasted(t, "Month,Shipped,2,3,4\n1,900,3,7,9\n2,800,,2,6\n3,700,,,3\n")
	s.Settings = study.Settings{Model: study.ModelSettings{Dist: "weibull"}, Uncertainty: study.UncertaintySettings{Resamples: new(200)}}
	shorter.Settings = s.Settings
	s.Settings.Forecast.Backtest = new(2)
	shorter.Settings.Forecast = study.ForecastSettings{Periods: new(2), Future: []float64{600, 500}}
	got, want := forecastOf(t, s).backtest, forecastOf(t, shorter).forecast.Total
	check.Relative(t, "total", got.forecast.Total.Mean, want.Mean, 1e-9)
	check.Absolute(t, "upper limit", got.forecast.Total.Upper, want.Upper, 0)
	check.Absolute(t, "actual", numeric.Total(got.actual), 29+43, 0)
	s.Settings.Forecast.Backtest = new(5)
	_, err := compute(t.Context(), engine.New(), s)
	if refusal := new(study.FieldError); !errors.As(err, &refusal) || refusal.Field != Backtest {
		t.Errorf("hiding every period gives %v", err)
	}
}

func TestDeclaredRepeatsAreTakenOutOfTheFit(t *testing.T) {
	// With replacements, a constant rate of 0.05 gives the same returns in every column.
	s := pagetest.Pasted(t, "Month,Shipped,2,3,4,5,6\n1,100000,5000,5000,5000,5000,5000\n2,100000,,5000,5000,5000,5000\n3,100000,,,5000,5000,5000\n").WithoutRanges()
	s.Settings.Model.Dist = "weibull"
	misread := forecastOf(t, s)
	s.Settings.Forecast = study.ForecastSettings{RepeatsInChart: true, Backtest: new(2)}
	r := forecastOf(t, s)
	check.Relative(t, "total", r.forecast.Total.Mean, 12*15000, 2e-3)
	check.Relative(t, "back-test", r.backtest.forecast.Total.Mean, 2*15000, 2e-3)
	check.Relative(t, "total offered", misread.totalIfRepeats, r.forecast.Total.Mean, 1e-12)
	check.Absolute(t, "returns shown", r.residuals.Lots[0].Actual, 25000, 0)
	if misread.forecast.Total.Mean < 1.15*r.forecast.Total.Mean {
		t.Errorf("read as first failures, the total is only %g", misread.forecast.Total.Mean)
	}
}

func TestAChangedClaimCostRepeatsNoForecast(t *testing.T) {
	s, e := nevadaStudy(t), engine.New()
	before, err := compute(t.Context(), e, s)
	check.NoError(t, err)
	s.Settings.Warranty.ClaimCost = new(7.0)
	after, err := compute(t.Context(), e, s)
	check.NoError(t, err)
	if after.forecast != before.forecast || after.claimCost.Each != 7 {
		t.Error("the forecast was computed again, or the cost was not taken up")
	}
}

// stoppingChart has one return in 100 in each of three months, and then only goodwill claims.
func stoppingChart(t *testing.T, goodwill string) study.Study {
	csv := "Month,Shipped,2,3,4,5,6,7,8,9\n"
	for lot := range 8 {
		cells := append(make([]string, lot), "10000", "9900", "9801", goodwill, "0", goodwill, "0", "0")
		csv += fmt.Sprintf("%d,1000000,%s\n", lot+1, strings.Join(cells[:8], ","))
	}
	s := pagetest.Pasted(t, csv).WithoutRanges()
	s.Settings.Model.Dist = "exponential"
	return s
}

func TestCellsBeyondTheRecordAreNotTakenForSurvival(t *testing.T) {
	for _, goodwill := range []string{"0", "1", "900"} {
		unset := stoppingChart(t, goodwill)
		check.Absolute(t, "apparent end", forecastOf(t, unset).Population.ApparentEnd, 3, 0)
		byWarranty, byOption := unset, unset
		byWarranty.Settings.Forecast.Warranty, byOption.Reading.RecordedUntil = new(3.0), 3
		for _, s := range []study.Study{byWarranty, byOption} {
			r := forecastOf(t, s)
			data, err := engine.New().Data(t.Context(), s)
			check.NoError(t, err)
			check.Relative(t, "share failing in a month", dist.CDF(r.Life, 1), 0.01, 1e-6)
			check.Absolute(t, "end of the record", data.RecordedUntil, 3, 0)
			check.Absolute(t, "apparent end, once cut", data.ApparentEnd, 0, 0)
			check.Absolute(t, "end that a project would keep", data.Resolved.RecordedUntil, s.Reading.RecordedUntil, 0)
			check.Absolute(t, "last period", float64(r.shipments.LastPeriod()), 9, 0)
		}
	}
}

func TestAWarrantyEndsTheRecordOnlyWhereFailuresStop(t *testing.T) {
	for name, c := range map[string]struct{ warranty, given, want float64 }{
		"returns go on": {2, 0, 0}, "no unit is older": {20, 0, 0}, "the option overrules it": {3, 5, 5},
	} {
		s := stoppingChart(t, "0")
		if c.warranty == 2 {
			s = nevadaStudy(t)
		}
		s.Settings.Forecast.Warranty, s.Reading.RecordedUntil = &c.warranty, c.given
		data, err := engine.New().Data(t.Context(), s)
		check.NoError(t, err)
		check.Absolute(t, name, data.RecordedUntil, c.want, 0)
	}
}

func TestBacktestOfARecordThatEnds(t *testing.T) {
	s := stoppingChart(t, "900")
	s.Settings.Forecast.Warranty, s.Settings.Forecast.Backtest = new(3.0), new(2)
	test := forecastOf(t, s).backtest
	check.Absolute(t, "hidden returns", numeric.Total(test.actual), 2*(10000+9900+9801), 0)
}
