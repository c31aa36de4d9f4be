package policy_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/check"
	"relkit/policy"
)

// simulatedChart ships one lot in each period, and records first failures.
func simulatedChart(l dist.Life, lots, units int, source *rand.Rand) *life.Shipments {
	chart := &life.Shipments{}
	for period := range lots {
		lot := life.Lot{Period: period, Units: units}
		for age := range lots - period {
			chance := 1 - dist.Survival(l, float64(age+1))/dist.Survival(l, float64(age))
			lot.Returns = append(lot.Returns, int(distuv.Binomial{N: float64(lot.Survivors()), P: chance, Src: source}.Rand()))
		}
		chart.Lots = append(chart.Lots, lot)
	}
	return chart
}

func residualsOf(t *testing.T, chart *life.Shipments) *policy.Residuals {
	t.Helper()
	sample, err := life.NewSample(chart.Observations())
	check.NoError(t, err)
	m, err := fit.Fit(t.Context(), sample, dist.WeibullFamily, fit.Options{})
	check.NoError(t, err)
	r, err := policy.NewResiduals(chart, m.Life)
	check.NoError(t, err)
	return r
}

func flaggedOf(tallies []policy.Tally) (flagged []int) {
	for i, t := range tallies {
		if t.Flagged {
			flagged = append(flagged, i)
		}
	}
	return flagged
}

func TestFlagsKeepTheirFalseAlarmRate(t *testing.T) {
	const charts = 1000
	for _, design := range []struct {
		lots, units int
		life        dist.Weibull
	}{{12, 200, dist.Weibull{Shape: 1.5, Scale: 80}}, {24, 5000, dist.Weibull{Shape: 0.8, Scale: 600}},
		{12, 1000, dist.Weibull{Shape: 2, Scale: 12}}} {
		alarms, source := 0.0, newSource()
		for range charts {
			r := residualsOf(t, simulatedChart(design.life, design.lots, design.units, source))
			if flaggedOf(slices.Concat(r.Lots, r.Periods)) != nil {
				alarms++
			}
		}
		t.Logf("%+v: false alarms in %.1f%% of charts", design, 100*alarms/charts)
		if rate := alarms / charts; rate > policy.FalseAlarmRate+2*math.Sqrt(0.05*0.95/charts) || rate < 0.005 {
			t.Errorf("%+v: the false-alarm rate is %g", design, rate)
		}
	}
}

func TestABadLotAndABadPeriodAreFlagged(t *testing.T) {
	chart := simulatedChart(dist.Weibull{Shape: 1.3, Scale: 120}, 18, 2000, newSource())
	for i, lot := range chart.Lots {
		for k := range lot.Returns {
			if i == 6 || chart.ReturnPeriod(lot, k+1) == 12 {
				lot.Returns[k] *= 2
			}
		}
	}
	r := residualsOf(t, chart)
	lots, periods := flaggedOf(r.Lots), flaggedOf(r.Periods)
	if !slices.Equal(lots, []int{6}) || !slices.Equal(periods, []int{12 - r.FirstPeriod}) {
		t.Errorf("lots %v and periods %v are flagged", lots, periods)
	}
}

func TestResidualsAreAboutStandardNormal(t *testing.T) {
	r := residualsOf(t, simulatedChart(dist.Weibull{Shape: 1.5, Scale: 40}, 60, 5000, newSource()))
	cells := slices.DeleteFunc(slices.Concat(r.Cells...), math.IsNaN)
	mean, sd := stat.MeanStdDev(cells, nil)
	check.Absolute(t, "cells", float64(len(cells)), 60*61/2, 0)
	check.Absolute(t, "mean", mean, 0, 0.05)
	check.Absolute(t, "standard deviation", sd, 1, 0.05)
}

func TestResidualsByHand(t *testing.T) {
	l := dist.Exponential{Mean: -1 / math.Log(0.9)}
	r, err := policy.NewResiduals(&life.Shipments{Lots: []life.Lot{{Units: 100, Returns: []int{20, 4}},
		{Period: 1, Units: 50, Returns: []int{5}}}}, l)
	check.NoError(t, err)
	check.Relative(t, "first lot", r.Lots[0].Expected, 10+8, 1e-12)
	check.Relative(t, "second period", r.Periods[1].Expected, 8+5, 1e-12)
	check.Relative(t, "repeats", r.Repeats, 20*(1-math.Pow(0.9, 1.5))+9*(1-math.Sqrt(0.9)), 1e-12)
}
