package study

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"relkit/internal/base/check"
)

// timesCSV has the times 1 to 40, each followed by the rest of its row.
func timesCSV(header string, rest func(time int) string) string {
	var b strings.Builder
	b.WriteString(header + "\n")
	for time := 1; time <= 40; time++ {
		fmt.Fprintf(&b, "%d%s\n", time, rest(time))
	}
	return b.String()
}

func TestSnapshotNeedsRecurrenceTimes(t *testing.T) {
	studies := []Study{{}, studyOf(t, "start,end\n0,5\n5,10\n10,20\n")}
	for _, name := range []string{"pumps", "nevada", "valve-seats", "aarset-progressive"} {
		s, err := OpenExample(t.Context(), name)
		check.NoError(t, err)
		studies = append(studies, s)
	}
	for _, s := range studies {
		_, err := NewEngine().Snapshot(t.Context(), s)
		if need, ok := errors.AsType[*NeedError](err); !ok || need.Example != "depot-ages" {
			t.Errorf("%q gives %v", s.Source.Name, err)
		}
	}
}

// An exponential's recurrence times are exponential, so its mean is the total time
// over the number that ended.
func TestSnapshotReadsAStatusByTheKind(t *testing.T) {
	mean := func(kind string, status func(time int) string) (float64, error) {
		s := studyOf(t, timesCSV("hours,status", status)).WithoutRanges()
		s.Settings.Model.Dist, s.Settings.Snapshot.Kind = "exponential", kind
		r, err := NewEngine().Snapshot(t.Context(), s)
		if err != nil {
			return 0, err
		}
		return r.Mean().Estimate, nil
	}
	running := func(int) string { return ",running" }
	mixed := func(time int) string { return []string{",failed", ",running"}[time%2] }

	got, err := mean(Forward, mixed)
	check.NoError(t, err)
	check.Relative(t, "mean with running times", got, 820.0/20, 1e-5)
	got, err = mean(Backward, running)
	check.NoError(t, err)
	check.Relative(t, "mean from the ages of running items", got, 820.0/40, 1e-5)
	_, err = mean(Backward, mixed)
	check.Error(t, err, "cannot be ages")
	_, err = mean(Forward, running)
	check.Error(t, err, "no time in them has ended")
}

func TestANewHorizonKeepsTheFleet(t *testing.T) {
	s, err := OpenExample(t.Context(), "gearboxes")
	check.NoError(t, err)
	s, e := s.WithoutRanges(), NewEngine()
	s.Settings.Model.Dist = "weibull"
	first, err := e.Snapshot(t.Context(), s)
	check.NoError(t, err)
	s.Settings.Snapshot.Horizon = new(1e5)
	second, err := e.Snapshot(t.Context(), s)
	check.NoError(t, err)
	if first.Fleet != second.Fleet {
		t.Error("the fleet was estimated again")
	}
	demand := second.DemandByType()
	check.Relative(t, "demand of both types", demand[0].Estimate+demand[1].Estimate, second.SteadyDemand().Estimate, 1e-12)
	check.Relative(t, "demand long after a fresh start", demand[2].Estimate, demand[0].Estimate, 0.01)
}
