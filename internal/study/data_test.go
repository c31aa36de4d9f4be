package study

import (
	"fmt"
	"strings"
	"testing"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
)

// stoppingChart has one return in 100 in each of three months, and then only goodwill claims.
func stoppingChart(t *testing.T, goodwill string) Study {
	csv := "Month,Shipped,2,3,4,5,6,7,8,9\n"
	for lot := range 8 {
		cells := append(make([]string, lot), "10000", "9900", "9801", goodwill, "0", goodwill, "0", "0")
		csv += fmt.Sprintf("%d,1000000,%s\n", lot+1, strings.Join(cells[:8], ","))
	}
	s := studyOf(t, csv).WithoutRanges()
	s.Settings.Model.Dist = "exponential"
	return s
}

func TestCellsBeyondTheRecordAreNotTakenForSurvival(t *testing.T) {
	for _, goodwill := range []string{"0", "1", "900"} {
		unset := stoppingChart(t, goodwill)
		check.Absolute(t, "apparent end", forecastOf(t, unset).Selection.Data.ApparentEnd, 3, 0)
		byWarranty, byOption := unset, unset
		byWarranty.Settings.Forecast.Warranty, byOption.Reading.RecordedUntil = new(3.0), 3
		for _, s := range []Study{byWarranty, byOption} {
			r := forecastOf(t, s)
			data := r.Selection.Data
			check.Relative(t, "share failing in a month", dist.CDF(r.Life, 1), 0.01, 1e-6)
			check.Absolute(t, "end of the record", data.RecordedUntil, 3, 0)
			check.Absolute(t, "apparent end, once cut", data.ApparentEnd, 0, 0)
			check.Absolute(t, "end that a project would keep", data.Resolved.RecordedUntil, s.Reading.RecordedUntil, 0)
			check.Absolute(t, "last period", float64(r.Chart.LastPeriod()), 9, 0)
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
		data, err := NewEngine().Data(t.Context(), s)
		check.NoError(t, err)
		check.Absolute(t, name, data.RecordedUntil, c.want, 0)
	}
}

func TestBacktestOfARecordThatEnds(t *testing.T) {
	s := stoppingChart(t, "900")
	s.Settings.Forecast.Warranty, s.Settings.Forecast.Backtest = new(3.0), new(2)
	test := forecastOf(t, s).Backtest
	check.Absolute(t, "hidden returns", test.ActualTotal(), 2*(10000+9900+9801), 0)
}

func TestUnitsKeepTheirAgesBeyondTheRecord(t *testing.T) {
	s := studyOf(t, "Hours,Status\n40,F\n70,F\n90,S\n100,S\n130,F\n250,S\n")
	s.Reading.RecordedUntil = 100
	u, err := NewEngine().Selection(t.Context(), s)
	check.NoError(t, err)
	if got := fmt.Sprint(u.running()); got != "[{90 1} {100 1} {250 1}]" {
		t.Errorf("the running units are %s", got)
	}
}
