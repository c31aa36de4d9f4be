package policy_test

import (
	"fmt"
	"math"
	"testing"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/check"
	"relkit/policy"
)

func TestFleetsFromData(t *testing.T) {
	histories := []life.History{{Failures: []float64{300}, End: 900}, {Failures: []float64{200}, Planned: []float64{450}, End: 500}}
	for _, c := range []struct{ got, want string }{
		{fmt.Sprint(policy.InService(histories)), "[{50 1} {600 1}]"},
		{fmt.Sprint(policy.Resized([]policy.Cohort{{Age: 1, Positions: 1}, {Age: 2, Positions: 1}, {Age: 3, Positions: 1}}, 100)),
			"[{1 33} {2 34} {3 33}]"},
		{fmt.Sprint(policy.CountRange(0.01, 0, 0)), "{0.01 0 1}"},
	} {
		if c.got != c.want {
			t.Errorf("got %s, want %s", c.got, c.want)
		}
	}
	// The first asset is out of warranty, and the second has 300 left. The second sale comes after the horizon.
	fleet := append(policy.AssetFleet(histories, 800), policy.PlannedFleet([]float64{7, 9}, 100, 800)...)
	want := policy.FleetSummary{Covered: 1, Planned: 7, Reach: 150, ReserveReach: 350}
	if got := (policy.ForecastOptions{Fleet: fleet, Periods: 1, PeriodLength: 100}).Summary(); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

// With minimal repair of a Weibull of shape 2 the rate is a/T + bT, so twice the best interval costs a quarter more.
func TestRegretOfTheWrongInterval(t *testing.T) {
	r, err := policy.NewReplacement(t.Context(), policy.Model{Life: dist.Weibull{Shape: 2, Scale: 1000}}, policy.ReplacementOptions{})
	check.NoError(t, err)
	costs := policy.ReplacementCosts{Planned: 1, Failure: 25}
	best, err := r.Optimum(policy.Periodic, costs)
	check.NoError(t, err)
	doubled := policy.Optimum{Pays: true, Interval: policy.Range{Value: 400}}
	check.Relative(t, "of doubling", r.Regret(policy.Periodic, costs, best, doubled), 0.25, 1e-6)
	check.Relative(t, "of running to failure", r.Regret(policy.Periodic, costs, best, policy.Optimum{}), 25/(500*math.Sqrt(math.Pi))/0.01-1,
		1e-6)
}
