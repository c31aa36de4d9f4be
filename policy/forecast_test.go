package policy_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/analysis/renewal"
	"relkit/internal/base/check"
	"relkit/policy"
)

var forever = math.Inf(1)

func forecastOf(t testing.TB, model policy.Model, options policy.ForecastOptions) *policy.Forecast {
	t.Helper()
	f, err := policy.NewForecast(t.Context(), model, options)
	check.NoError(t, err)
	return f
}

// playForecast follows every unit from failure to failure. It returns the count of
// each period, then their total, then that of the sold units until their cover ends.
func playForecast(l dist.Life, o policy.ForecastOptions, source *rand.Rand) []float64 {
	counts := make([]float64, o.Periods+2)
	for _, b := range o.Fleet {
		for range int(b.Units) {
			at := l.InverseHazard(l.CumulativeHazard(b.Age)+source.ExpFloat64()) - b.Age
			for ; at <= b.Cover; at += dist.Random(l, source) {
				if k := int(math.Ceil((b.Delay+at)/o.PeriodLength)) - 1; k < o.Periods {
					counts[k]++
					counts[o.Periods]++
				}
				if !b.Planned {
					counts[o.Periods+1]++
				}
				if o.FirstFailuresOnly {
					break
				}
			}
		}
	}
	return counts
}

// checkLimits checks that whole limits are the 2.5% and 97.5% points of outcomes.
func checkLimits(t *testing.T, what string, lower, upper float64, outcomes []float64) {
	t.Helper()
	slices.Sort(outcomes)
	at := func(p float64) float64 { return stat.Quantile(p, stat.Empirical, outcomes, nil) }
	if lower < at(0.017) || lower > at(0.033) || upper < at(0.967) || upper > at(0.983) {
		t.Errorf("%s: the limits are %g to %g, and those simulated %g to %g", what, lower, upper, at(0.025), at(0.975))
	}
}

func TestForecastAgreesWithSimulation(t *testing.T) {
	const runs = 12_000
	mixed := []policy.Batch{{Units: 12, Age: 7, Cover: 4.3}, {Units: 9, Age: 2.5, Cover: 15}, {Units: 5, Cover: 9}, {Units: 7, Age: 4},
		{Units: 6, Cover: 5.5, Planned: true, Delay: 2}, {Units: 4, Cover: 20, Planned: true, Delay: 5}}
	steps, err := dist.NewSteps([]float64{1, 3, 4, 8, 11}, []float64{0.9, 0.6, 0.5, 0.2, 0}, 11)
	check.NoError(t, err)
	for name, l := range map[string]dist.Life{"wear": dist.Weibull{Shape: 3, Scale: 6}, "early": dist.Weibull{Shape: 0.5, Scale: 5},
		"short": dist.Weibull{Shape: 2.7, Scale: 1}, "rare": dist.Lognormal{Mu: 4, Sigma: 1.2}, "steps": steps} {
		for _, firstOnly := range []bool{false, true} {
			t.Run(fmt.Sprint(name, firstOnly), func(t *testing.T) {
				t.Parallel()
				options := policy.ForecastOptions{Fleet: mixed, Periods: 5, PeriodLength: 2, FirstFailuresOnly: firstOnly}
				f, source := forecastOf(t, policy.Model{Life: l}, options), newSource()
				outcomes := make([][]float64, options.Periods+2)
				for range runs {
					for i, count := range playForecast(l, options, source) {
						outcomes[i] = append(outcomes[i], count)
					}
				}
				for i, p := range append(slices.Clone(f.Periods), f.Total, f.Outstanding) {
					mean, variance := stat.MeanVariance(outcomes[i], nil)
					check.Absolute(t, fmt.Sprint("mean ", i), p.Mean, mean, 4*math.Sqrt(p.Variance/runs)+1e-9)
					check.Absolute(t, fmt.Sprint("variance ", i), p.Variance, variance, 4*math.Sqrt((2*p.Variance*p.Variance+p.Variance)/runs)+1e-9)
					checkLimits(t, fmt.Sprint("count ", i), p.Lower, p.Upper, outcomes[i])
				}
			})
		}
	}
}

func TestForecastMatchesTheRenewalFunction(t *testing.T) {
	for _, l := range []dist.Life{dist.Weibull{Shape: 2.5, Scale: 40}, dist.Weibull{Shape: 0.6, Scale: 30}, dist.Gamma{Shape: 3, Scale: 0.5},
		dist.Exponential{Mean: 2}} {
		for _, age := range []float64{0, 3} {
			want, err := renewal.Solve(t.Context(), l, 36, renewal.Options{Start: renewal.Start{Age: age}})
			check.NoError(t, err)
			f := forecastOf(t, policy.Model{Life: l}, policy.ForecastOptions{Fleet: []policy.Batch{{Units: 1, Age: age, Cover: 36}}, Periods: 12,
				PeriodLength: 2})
			what := fmt.Sprint(l, " from ", age)
			for k, p := range f.Periods {
				check.Relative(t, what, p.Mean, want.At(2*float64(k+1)).M-want.At(2*float64(k)).M, 1e-3)
			}
			check.Relative(t, what+" total", f.Total.Mean, want.At(24).M, 1e-4)
			check.Relative(t, what+" variance", f.Total.Variance, want.At(24).V, 2e-3)
			check.Relative(t, what+" outstanding", f.Outstanding.Mean, want.At(36).M, 1e-4)
		}
	}
}

func TestLimitsAreBinomialOrPoissonWhereTheyShouldBe(t *testing.T) {
	l := dist.Exponential{Mean: 5}
	for _, units := range []float64{1, 7, 300, 20_000, 1e7} {
		options := policy.ForecastOptions{Fleet: []policy.Batch{{Units: units, Age: 3, Cover: forever}}, Periods: 1, PeriodLength: 2}
		checkExact := func(cdf func(float64) float64) {
			p := forecastOf(t, policy.Model{Life: l}, options).Total
			if !(cdf(p.Lower-1) < 0.025 && cdf(p.Lower) >= 0.025 && cdf(p.Upper-1) < 0.975 && cdf(p.Upper) >= 0.975) {
				t.Errorf("%+v: %g to %g are not the exact limits", options, p.Lower, p.Upper)
			}
		}
		if units < 1e7 {
			checkExact(distuv.Poisson{Lambda: 0.4 * units}.CDF)
		}
		options.FirstFailuresOnly = true
		checkExact(distuv.Binomial{N: units, P: dist.CDF(l, 2)}.CDF)
	}
}

// spreadFleet has distinct ages up to 30, under a warranty of 36.
func spreadFleet(batches int, units float64) []policy.Batch {
	fleet, source := make([]policy.Batch, batches), newSource()
	for i := range fleet {
		age := 30 * source.Float64()
		fleet[i] = policy.Batch{Units: units, Age: age, Cover: 36 - age}
	}
	return fleet
}

func TestDrawsOnTheCoarseLatticeAreAccurate(t *testing.T) {
	options := policy.ForecastOptions{Fleet: spreadFleet(400, 1e6), Periods: 12, PeriodLength: 1}
	for _, pair := range [][2]dist.Weibull{{{Shape: 2, Scale: 50}, {Shape: 2.5, Scale: 40}},
		{{Shape: 0.6, Scale: 900}, {Shape: 0.5, Scale: 3000}}, {{Shape: 3, Scale: 8}, {Shape: 2.5, Scale: 9}}} {
		got, want := forecastOf(t, policy.Model{Life: pair[0], Draws: []dist.Life{pair[1]}}, options),
			forecastOf(t, policy.Model{Life: pair[1]}, options)
		for k := range got.Periods {
			check.Relative(t, fmt.Sprint(pair, k), got.Periods[k].Upper, want.Periods[k].Upper, 5e-3)
		}
		check.Relative(t, fmt.Sprint(pair, " reserve"), got.Reserve, want.Reserve, 2e-3)
	}
}

func TestAChartsVarianceIsThatOfItsBatches(t *testing.T) {
	model := policy.Model{Life: dist.Weibull{Shape: 1.6, Scale: 15}}
	options := policy.ForecastOptions{Periods: 6, PeriodLength: 1}
	options.Fleet = policy.ShippedFleet(simulatedChart(model.Life, 12, 300, newSource()), policy.FleetOptions{Warranty: 14.25})
	got := forecastOf(t, model, options).Total
	var want policy.Prediction
	for _, b := range options.Fleet {
		cover := min(b.Cover, 6)
		f, err := renewal.Solve(t.Context(), model.Life, cover, renewal.Options{Start: renewal.Start{Age: b.Age}})
		check.NoError(t, err)
		want.Mean, want.Variance = want.Mean+b.Units*f.At(cover).M, want.Variance+b.Units*f.At(cover).V
	}
	check.Relative(t, "mean", got.Mean, want.Mean, 1e-6)
	check.Relative(t, "variance", got.Variance, want.Variance, 1e-5)
}

func TestLimitsMixTheDraws(t *testing.T) {
	model := policy.Model{Life: dist.Weibull{Shape: 2, Scale: 20}}
	for source := newSource(); len(model.Draws) < 200; {
		model.Draws = append(model.Draws, dist.Weibull{Shape: 2 * math.Exp(0.2*source.NormFloat64()),
			Scale: 20 * math.Exp(0.15*source.NormFloat64())})
	}
	options := policy.ForecastOptions{Fleet: spreadFleet(40, 2), Periods: 4, PeriodLength: 3}
	f, source := forecastOf(t, model, options), newSource()
	var totals, outstanding []float64
	for run := range 10_000 {
		counts := playForecast(model.Draws[run%len(model.Draws)], options, source)
		totals, outstanding = append(totals, counts[4]), append(outstanding, counts[5])
	}
	checkLimits(t, "total", f.Total.Lower, f.Total.Upper, totals)
	slices.Sort(outstanding)
	check.Absolute(t, "reserve", f.Reserve, stat.Quantile(0.95, stat.Empirical, outstanding, nil), 1)
	if f.FittedReserve >= f.Reserve || f.Total.FittedLower <= f.Total.Lower {
		t.Errorf("estimation error widens nothing: %+v", f)
	}
}

func TestManyAgesAreMergedWithoutLoss(t *testing.T) {
	l, fleet := dist.Weibull{Shape: 3, Scale: 40}, spreadFleet(50_000, 1)
	f := forecastOf(t, policy.Model{Life: l}, policy.ForecastOptions{Fleet: fleet, Periods: 12, PeriodLength: 1, FirstFailuresOnly: true})
	var last, outstanding float64
	for _, b := range fleet {
		alive := func(t float64) float64 { return dist.Survival(l, b.Age+min(t, b.Cover)) / dist.Survival(l, b.Age) }
		last, outstanding = last+alive(11)-alive(12), outstanding+1-alive(forever)
	}
	check.Relative(t, "last period", f.Periods[11].Mean, last, 1e-5)
	check.Relative(t, "outstanding", f.Outstanding.Mean, outstanding, 1e-6)
}

func TestTheTotalDoesNotDependOnThePeriods(t *testing.T) {
	model := policy.Model{Life: dist.Weibull{Shape: 1.5, Scale: 30},
		Draws: []dist.Life{dist.Weibull{Shape: 1.3, Scale: 33}, dist.Weibull{Shape: 1.7, Scale: 28}}}
	fleet := spreadFleet(50, 1000)
	want := forecastOf(t, model, policy.ForecastOptions{Fleet: fleet, Periods: 36, PeriodLength: 1}).Total
	for periods, length := range map[int]float64{1: 1e6, 12: 365, 1000: 1, 720: 0.05} {
		got := forecastOf(t, model, policy.ForecastOptions{Fleet: fleet, Periods: periods, PeriodLength: length}).Total
		check.Relative(t, fmt.Sprint("mean over ", periods), got.Mean, want.Mean, 2e-5)
		check.Relative(t, fmt.Sprint("upper limit over ", periods), got.Upper, want.Upper, 1e-3)
	}
}

func TestForecastOverAThousandLives(t *testing.T) {
	f := forecastOf(t, policy.Model{Life: dist.Gamma{Shape: 4, Scale: 0.003}},
		policy.ForecastOptions{Fleet: []policy.Batch{{Units: 1, Cover: forever}}, Periods: 12, PeriodLength: 1})
	check.Relative(t, "mean", f.Total.Mean, 1000-3.0/8, 1e-4)
	check.Relative(t, "variance", f.Total.Variance, 250, 5e-3)
	check.Relative(t, "last period's variance", f.Periods[11].Variance, 250.0/12, 2e-2)
}

func TestForecastStopsWhereTheLifeIsNotKnown(t *testing.T) {
	l, err := dist.NewSteps([]float64{2, 5}, []float64{0.8, 0.6}, 10)
	check.NoError(t, err)
	options := policy.ForecastOptions{Fleet: []policy.Batch{{Units: 100, Age: 3, Cover: 20}}, Periods: 7, PeriodLength: 1,
		FirstFailuresOnly: true}
	f := forecastOf(t, policy.Model{Life: l}, options)
	check.Relative(t, "total", f.Total.Mean, 25, 1e-12)
	if !math.IsNaN(f.Reserve) {
		t.Errorf("the reserve is %g, although the cover outlasts the data", f.Reserve)
	}
	options.Periods++
	_, err = policy.NewForecast(t.Context(), policy.Model{Life: l}, options)
	if unknown := new(renewal.UnidentifiedError); !errors.As(err, &unknown) {
		t.Errorf("the error is %v", err)
	}
}

func TestForecastOfNothingAndOfBadInputs(t *testing.T) {
	model := policy.Model{Life: dist.Exponential{Mean: 1}, Draws: []dist.Life{dist.Exponential{Mean: 2}}}
	options := policy.ForecastOptions{Fleet: []policy.Batch{{Units: 5, Age: 3}}, Periods: 2, PeriodLength: 1}
	if f := forecastOf(t, model, options); f.Total != (policy.Prediction{}) || f.Reserve != 0 {
		t.Errorf("expired units give %+v", f)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := policy.NewForecast(cancelled, model, options)
	check.Error(t, err, "canceled")
	for words, bad := range map[string]policy.ForecastOptions{"periods": {PeriodLength: 1}, "period length": {Periods: 1},
		"thousands of lives": {Fleet: []policy.Batch{{Units: 1, Cover: forever}}, Periods: 1, PeriodLength: 1e6},
		"vastly longer":      {Fleet: []policy.Batch{{Units: 1, Cover: 1}}, Periods: 1, PeriodLength: 1e20},
		"batch":              {Fleet: []policy.Batch{{Age: math.NaN()}}, Periods: 1, PeriodLength: 1}} {
		_, err := policy.NewForecast(t.Context(), model, bad)
		check.Error(t, err, words)
	}
}

func TestShippedFleetKeepsTheOriginalWarranty(t *testing.T) {
	chart := &life.Shipments{Lots: []life.Lot{{Period: 0, Units: 100, Returns: []int{3, 0, 5}}, {Period: 3, Units: 50},
		{Period: 5, Units: 20}}}
	want := []policy.Batch{{Units: 92, Age: 3, Cover: 9}, {Units: 3, Age: 2.5, Cover: 9}, {Units: 5, Age: 0.5, Cover: 9},
		{Units: 50, Cover: 12}, {Units: 20, Cover: 12, Planned: true, Delay: 2}}
	if got := policy.ShippedFleet(chart, policy.FleetOptions{Warranty: 12}); !slices.Equal(got, want) {
		t.Errorf("the fleet is %+v", got)
	}
	chart.SamePeriod = true
	want = []policy.Batch{{Units: 92, Age: 2.5, Cover: forever}, {Units: 50, Cover: forever, Planned: true, Delay: 0.5},
		{Units: 20, Cover: forever, Planned: true, Delay: 2.5}}
	if got := policy.ShippedFleet(chart, policy.FleetOptions{FirstFailuresOnly: true}); !slices.Equal(got, want) {
		t.Errorf("with returns in the period of shipment, the fleet is %+v", got)
	}
}

func ExampleNewForecast() {
	chart := &life.Shipments{Lots: []life.Lot{{Period: 0, Units: 1000, Returns: []int{3, 6}}, {Period: 1, Units: 1200, Returns: []int{4}}}}
	f, err := policy.NewForecast(context.Background(), policy.Model{Life: dist.Exponential{Mean: 200}},
		policy.ForecastOptions{Fleet: policy.ShippedFleet(chart, policy.FleetOptions{Warranty: 12}), Periods: 3, PeriodLength: 1})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%.0f returns (%.0f to %.0f); %.0f until expiry\n", f.Total.Mean, f.Total.Lower, f.Total.Upper, f.Outstanding.Mean)
	// Output: 33 returns (22 to 45); 116 until expiry
}

// BenchmarkForecastChart fits a 120 × 120 chart of 10,000,000 units, and forecasts
// 36 periods and the reserve with replacements and 2,000 draws.
func BenchmarkForecastChart(b *testing.B) {
	chart := simulatedChart(dist.Weibull{Shape: 1.4, Scale: 600}, 120, 83_334, newSource())
	for b.Loop() {
		sample, err := life.NewSample(chart.Observations())
		check.NoError(b, err)
		m, err := fit.Fit(b.Context(), sample, dist.WeibullFamily, fit.Options{})
		check.NoError(b, err)
		draws, err := m.Draws(b.Context(), fit.DrawOptions{Count: 2000})
		check.NoError(b, err)
		forecastOf(b, policy.Model{Life: m.Life, Draws: draws.Lives},
			policy.ForecastOptions{Fleet: policy.ShippedFleet(chart, policy.FleetOptions{Warranty: 120}), Periods: 36, PeriodLength: 1})
	}
}

func BenchmarkForecastMillionAges(b *testing.B) {
	model := fittedModel(b, dist.WeibullFamily, 100, 2000)
	options := policy.ForecastOptions{Fleet: spreadFleet(1_000_000, 1), Periods: 12, PeriodLength: 1}
	for b.Loop() {
		forecastOf(b, model, options)
	}
}
