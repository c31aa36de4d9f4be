package study

import (
	"fmt"
	"math"
	"testing"

	"relkit/internal/base/check"
)

// ageingLog has assets at two sites whose k-th failure comes at about 1000·√k hours.
func ageingLog(t *testing.T) Study {
	csv := "Asset,Hours,Event,Site\n"
	for asset, site := range []string{"north", "north", "south", "south", "south"} {
		for k := range 9 {
			csv += fmt.Sprintf("A%d,%.0f,failure,%s\n", asset, 1000*math.Sqrt(float64(k)+0.3+0.1*float64(asset)), site)
		}
		csv += fmt.Sprintf("A%d,3000,end,%s\n", asset, site)
	}
	s := studyOf(t, csv)
	s.Settings.Uncertainty.Resamples = new(200)
	return s
}

func TestHistoryNeedsNoAnswerAboutZeroAges(t *testing.T) {
	s, err := OpenExample(t.Context(), "valve-seats")
	check.NoError(t, err)
	s.Reading.ZeroAges, s.Settings.History.At = "", []float64{200, 400, 650, 800}
	r, err := NewEngine().History(t.Context(), s)
	check.NoError(t, err)
	for i, want := range []float64{0.268292682927, 0.658536585366, 1.32046529133} {
		check.Relative(t, "mean cumulative function", r.Points[i].MCF, want, 1e-10)
	}
	check.Error(t, r.NoModel, "age 0")
	if !math.IsNaN(r.Points[0].Renewal) || !math.IsNaN(r.Points[3].MCF) {
		t.Errorf("values that do not exist are given: %+v", r.Points)
	}
}

func TestMinimalRepairFollowsThePowerLawOfAnAgeingFleet(t *testing.T) {
	s, e := ageingLog(t), NewEngine()
	s.Settings.Warranty = WarrantySettings{Policy: "minimal-repair", Periods: []float64{3000}}
	for _, choice := range []string{"", lifeRepairs, powerLawRepairs} {
		s.Settings.History.RepairModel = choice
		q, err := e.WarrantyQuote(t.Context(), s)
		check.NoError(t, err)
		want := 9.0
		if choice == lifeRepairs {
			want = q.Life.CumulativeHazard(3000)
		}
		check.Relative(t, "claims with the choice "+choice, q.Warranty.At(3000).Claims, want, 1e-9)
		if !q.Trending() || (q.Repairs == nil) != (choice == lifeRepairs) {
			t.Errorf("choice %q: the trend is %+v, and the repairs %v", choice, q.Trend, q.Repairs)
		}
	}
	pumps, err := OpenExample(t.Context(), "pumps")
	check.NoError(t, err)
	pumps.Settings.History.RepairModel = powerLawRepairs
	_, err = e.ReplacePlan(t.Context(), pumps.WithoutRanges())
	check.Error(t, err, "event log")
}

func TestAGroupHasItsOwnHistoryAndFleet(t *testing.T) {
	s := ageingLog(t)
	s.Settings.Model.Group = "North"
	r, err := NewEngine().History(t.Context(), s)
	check.NoError(t, err)
	check.Absolute(t, "assets", float64(len(r.Histories)), 2, 0)
	check.Absolute(t, "units in service", forecastOf(t, s.WithoutRanges()).Fleet.Covered, 2, 0)
}
