package snapshots

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/check"
	"relkit/internal/engine"
	"relkit/internal/page/pagetest"
	"relkit/internal/study"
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
	studies := []study.Study{{}, pagetest.Pasted(t, "start,end\n0,5\n5,10\n10,20\n")}
	for _, name := range []string{"pumps", "nevada", "valve-seats", "aarset-progressive"} {
		s := pagetest.Example(t, name)
		studies = append(studies, s)
	}
	for _, s := range studies {
		_, err := compute(t.Context(), engine.New(), s)
		if need, ok := errors.AsType[*study.NeedError](err); !ok || need.Example != "depot-ages" {
			t.Errorf("%q gives %v", s.Provenance.Name, err)
		}
	}
}

// An exponential's recurrence times are exponential, so its mean is the total time
// over the number that ended.
func TestSnapshotReadsAStatusByTheKind(t *testing.T) {
	mean := func(kind string, status func(time int) string) (float64, error) {
		s := pagetest.Pasted(t, timesCSV("hours,status", status)).WithoutRanges()
		s.Settings.Model.Dist, s.Settings.Snapshot.Kind = "exponential", kind
		r, err := compute(t.Context(), engine.New(), s)
		if err != nil {
			return 0, err
		}
		return r.Mean().Estimate, nil
	}
	running := func(int) string { return ",running" }
	mixed := func(time int) string { return []string{",failed", ",running"}[time%2] }

	got, err := mean("forward", mixed)
	check.NoError(t, err)
	check.Relative(t, "mean with running times", got, 820.0/20, 1e-5)
	got, err = mean("backward", running)
	check.NoError(t, err)
	check.Relative(t, "mean from the ages of running items", got, 820.0/40, 1e-5)
	_, err = mean("backward", mixed)
	check.Error(t, err, "cannot be ages")
	_, err = mean("forward", running)
	check.Error(t, err, "no time in them has ended")
}

func TestANewHorizonKeepsTheFleet(t *testing.T) {
	s := pagetest.Example(t, "gearboxes")
	s, e := s.WithoutRanges(), engine.New()
	s.Settings.Model.Dist = "weibull"
	first, err := compute(t.Context(), e, s)
	check.NoError(t, err)
	s.Settings.Snapshot.Horizon = new(1e5)
	second, err := compute(t.Context(), e, s)
	check.NoError(t, err)
	if first.fleet != second.fleet {
		t.Error("the fleet was estimated again")
	}
	demand := second.fleet.DemandByType(second.horizon, second.demand)
	check.Relative(t, "demand of both types", demand[0].Estimate+demand[1].Estimate, second.SteadyDemand(second.horizon).Estimate, 1e-12)
	check.Relative(t, "demand long after a fresh start", demand[2].Estimate, demand[0].Estimate, 0.01)
}

// censusStudy has ages in steady state, rounded to a step.
func censusStudy(t *testing.T, shape, step float64, positions int) study.Study {
	ages, err := dist.Equilibrium(dist.Weibull{Shape: shape, Scale: 1000})
	check.NoError(t, err)
	source, csv := rand.New(rand.NewPCG(1, 2)), "hours\n"
	for range positions {
		csv += fmt.Sprintf("%.2f\n", step*math.Round(dist.Random(ages, source)/step))
	}
	return pagetest.Pasted(t, csv).WithoutRanges()
}

func TestASnapshotBecomesTheLifeModelAndStopsAgain(t *testing.T) {
	s, e := censusStudy(t, 2, 0.01, 300), engine.New()
	meanOfModel := func(s study.Study) float64 {
		m, err := e.Model(t.Context(), s)
		check.NoError(t, err)
		return dist.Mean(m.Life)
	}
	v := pagetest.View(t, e, s, Page)
	pagetest.CheckWellFormed(t, v)
	if v.Actions[0].Label != "Use as the study's life model" || len(v.Warnings) > 0 {
		t.Fatalf("got %q, and the warnings %q", v.Actions[0].Label, v.Warnings)
	}
	adopted := v.Actions[0].Apply(s)
	check.Relative(t, "mean life of the study's model", meanOfModel(adopted), v.Figures[0].Number.Value, 1e-9)
	undone := pagetest.View(t, e, adopted, Page).Actions[0].Apply(adopted)
	check.Relative(t, "mean life once undone", meanOfModel(undone), meanOfModel(s), 1e-12)
}

func TestSnapshotRisksAreWarnedOf(t *testing.T) {
	ordinate := func(s study.Study) study.Study {
		s.Settings.Snapshot.Method = "ordinate"
		return s
	}
	wrongMatrix := ordinate(pagetest.Example(t, "gearboxes"))
	wrongMatrix.Settings.Snapshot.Transitions = &life.Transitions{Types: []string{"new", "rebuilt"}, P: [][]float64{{0.8, 0.2}, {0.6, 0.4}}}
	for want, s := range map[string]study.Study{
		"rises, which steady state rules out":  pagetest.Example(t, "windshield").WithoutRanges(),
		"end too abruptly":                     pagetest.Example(t, "windshield").WithoutRanges(),
		"suggest early failures":               ordinate(censusStudy(t, 0.6, 0.01, 500)),
		"rounded to 50 h":                      ordinate(censusStudy(t, 2, 50, 500)),
		"With only 20 times":                   censusStudy(t, 1.5, 0.01, 20),
		"gives new → new a probability of 80%": wrongMatrix,
		"would put new at":                     wrongMatrix,
	} {
		v := pagetest.View(t, engine.New(), s, Page)
		pagetest.CheckWellFormed(t, v)
		check.Contains(t, pagetest.Warnings(v), want)
		check.Contains(t, strings.Join(v.Notes, " "), "several mean lives")
	}
}

func TestAgesByTypeGiveSteadyDemand(t *testing.T) {
	csv := "from,age\n"
	for i := 1; i <= 60; i++ {
		csv += fmt.Sprintf("new,%d\nrebuilt,%d\n", 2*i, i)
	}
	s := pagetest.Pasted(t, csv).WithoutRanges()
	s.Settings.Model.Dist, s.Settings.Snapshot.Horizon = "exponential", new(610.0)
	v := pagetest.View(t, engine.New(), s, Page)
	pagetest.CheckWellFormed(t, v)
	// 60 positions of each type, with mean lives of 61 and 30.5.
	check.Contains(t, v.Headline, "600 new and 1,200 rebuilt")
	check.Contains(t, strings.Join(v.Notes, " "), "steady state only")
}
