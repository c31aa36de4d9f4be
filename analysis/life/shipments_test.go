package life_test

import (
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"relkit/analysis/life"
	"relkit/internal/base/check"
)

func TestAgesOfReturns(t *testing.T) {
	lots := []life.Lot{{Units: 100, Returns: []int{3, 0, 5}}, {Period: 2, Units: 4, Returns: []int{4}}, {Period: 9, Units: 50}}
	for _, c := range []struct {
		chart life.Shipments
		want  []life.Observation
		last  int
	}{
		{life.Shipments{Lots: lots}, []life.Observation{life.FailedBetween(0, 1, 3), life.FailedBetween(2, 3, 5), life.Suspended(3, 92),
			life.FailedBetween(0, 1, 4)}, 3},
		{life.Shipments{Lots: lots, ExactAges: true},
			[]life.Observation{life.Failed(1, 3), life.Failed(3, 5), life.Suspended(3, 92), life.Failed(1, 4)}, 3},
		{life.Shipments{Lots: lots, SamePeriod: true}, []life.Observation{life.FailedBetween(0, 0.5, 3), life.FailedBetween(1.5, 2.5, 5),
			life.Suspended(2.5, 92), life.FailedBetween(0, 0.5, 4)}, 2},
	} {
		check.NoError(t, c.chart.Validate())
		if diff := cmp.Diff(c.want, c.chart.Observations()); diff != "" || c.chart.LastPeriod() != c.last {
			t.Errorf("the last period is %d, want %d\n%s", c.chart.LastPeriod(), c.last, diff)
		}
	}
}

func TestImpossibleShipments(t *testing.T) {
	check.Error(t, (&life.Shipments{}).Validate(), "no shipments")
	check.Error(t, (&life.Shipments{Lots: []life.Lot{{Name: "May", Units: 5, Returns: []int{3, 3}}}}).Validate(), "May", "column 2")
	check.Error(t, (&life.Shipments{Lots: []life.Lot{{Units: 5, Returns: []int{-1}}}}).Validate(), "negative")
}

func TestPeriodNames(t *testing.T) {
	origin := time.Date(2024, 10, 31, 0, 0, 0, 0, time.UTC)
	for want, calendar := range map[string]life.Calendar{
		"Period 4":            {Unit: life.Month},
		"4 Nov 2024":          {Unit: life.Day, Origin: origin},
		"Week of 28 Nov 2024": {Unit: life.Week, Origin: origin},
		"Feb 2025":            {Unit: life.Month, Origin: origin},
		"February":            {Unit: life.Month, Origin: origin, Yearless: true},
		"Q4 2025":             {Unit: life.Quarter, Origin: origin},
		"2028":                {Unit: life.Year, Origin: origin},
	} {
		if got := (&life.Shipments{Calendar: calendar}).PeriodName(4); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
