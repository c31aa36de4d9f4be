package policy_test

import (
	"slices"
	"testing"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/check"
	"relkit/policy"
)

func TestBacktestForecastsExactlyTheHiddenCells(t *testing.T) {
	chart := &life.Shipments{Lots: []life.Lot{{Period: 0, Units: 100, Returns: []int{1, 2, 3}},
		{Period: 1, Units: 200, Returns: []int{4, 5, 6}},
		{Period: 2, Units: 300, Returns: []int{7, 8}}, {Period: 3, Units: 400, Returns: []int{9}}, {Period: 4, Units: 500}}}
	b, err := policy.NewBacktest(chart, 2)
	check.NoError(t, err)
	if !slices.Equal(b.Actual, []float64{3 + 5 + 7, 6 + 8 + 9}) || b.Earlier.LastPeriod() != 2 || len(chart.Lots[0].Returns) != 3 {
		t.Errorf("the back-test is %+v, with %+v", b, b.Earlier)
	}
	f, err := b.Forecast(t.Context(), policy.Model{Life: dist.Exponential{Mean: 50}}, policy.ForecastOptions{})
	check.NoError(t, err)
	check.Relative(t, "third period", f.Periods[0].Mean, 600.0/50, 1e-6)
	check.Relative(t, "fourth period, to which the first lot is not followed", f.Periods[1].Mean, 900.0/50, 1e-6)
	_, err = policy.NewBacktest(chart, 4)
	check.Error(t, err, "keep at least one")
}
