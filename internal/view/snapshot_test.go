package view

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/check"
	"relkit/internal/study"
)

// censusStudy has ages in steady state, rounded to a step.
func censusStudy(t *testing.T, shape, step float64, positions int) study.Study {
	ages, err := dist.Equilibrium(dist.Weibull{Shape: shape, Scale: 1000})
	check.NoError(t, err)
	source, csv := rand.New(rand.NewPCG(1, 2)), "hours\n"
	for range positions {
		csv += fmt.Sprintf("%.2f\n", step*math.Round(dist.Random(ages, source)/step))
	}
	return pastedStudy(t, csv).WithoutRanges()
}

func TestASnapshotBecomesTheLifeModelAndStopsAgain(t *testing.T) {
	s, e := censusStudy(t, 2, 0.01, 300), study.NewEngine()
	meanOfModel := func(s study.Study) float64 {
		m, err := e.Model(t.Context(), s)
		check.NoError(t, err)
		return dist.Mean(m.Life)
	}
	v := built(t, e, s, study.SnapshotAnalysis)
	checkWellFormed(t, v)
	if v.Actions[0].Label != "Use as the study's life model" || len(v.Warnings) > 0 {
		t.Fatalf("got %q, and the warnings %q", v.Actions[0].Label, v.Warnings)
	}
	adopted := v.Actions[0].Apply(s)
	check.Relative(t, "mean life of the study's model", meanOfModel(adopted), v.Figures[0].Number.Value, 1e-9)
	undone := built(t, e, adopted, study.SnapshotAnalysis).Actions[0].Apply(adopted)
	check.Relative(t, "mean life once undone", meanOfModel(undone), meanOfModel(s), 1e-12)
}

func TestSnapshotRisksAreWarnedOf(t *testing.T) {
	ordinate := func(s study.Study) study.Study {
		s.Settings.Snapshot.Method = "ordinate"
		return s
	}
	wrongMatrix := ordinate(exampleStudy(t, "gearboxes"))
	wrongMatrix.Settings.Snapshot.Transitions = &life.Transitions{Types: []string{"new", "rebuilt"}, P: [][]float64{{0.8, 0.2}, {0.6, 0.4}}}
	for want, s := range map[string]study.Study{
		"rises, which steady state rules out":  exampleStudy(t, "windshield").WithoutRanges(),
		"end too abruptly":                     exampleStudy(t, "windshield").WithoutRanges(),
		"suggest early failures":               ordinate(censusStudy(t, 0.6, 0.01, 500)),
		"rounded to 50 h":                      ordinate(censusStudy(t, 2, 50, 500)),
		"With only 20 times":                   censusStudy(t, 1.5, 0.01, 20),
		"gives new → new a probability of 80%": wrongMatrix,
		"would put new at":                     wrongMatrix,
	} {
		v := built(t, study.NewEngine(), s, study.SnapshotAnalysis)
		checkWellFormed(t, v)
		check.Contains(t, warningsOf(v), want)
		check.Contains(t, strings.Join(v.Notes, " "), "several mean lives")
	}
}

func TestAgesByTypeGiveSteadyDemand(t *testing.T) {
	csv := "from,age\n"
	for i := 1; i <= 60; i++ {
		csv += fmt.Sprintf("new,%d\nrebuilt,%d\n", 2*i, i)
	}
	s := pastedStudy(t, csv).WithoutRanges()
	s.Settings.Model.Dist, s.Settings.Snapshot.Horizon = "exponential", new(610.0)
	v := built(t, study.NewEngine(), s, study.SnapshotAnalysis)
	checkWellFormed(t, v)
	// 60 positions of each type, with mean lives of 61 and 30.5.
	check.Contains(t, v.Headline, "600 new and 1,200 rebuilt")
	check.Contains(t, strings.Join(v.Notes, " "), "steady state only")
}
