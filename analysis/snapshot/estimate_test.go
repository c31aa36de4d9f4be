package snapshot

import (
	"math"
	"slices"
	"testing"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/check"
	"relkit/internal/base/parallel"
)

const late = 15_000

func mustEstimate(t *testing.T, rows []life.Recurrence, o Options) *Fleet {
	t.Helper()
	f, err := Estimate(t.Context(), rows, o)
	check.NoError(t, err)
	return f
}

func typeMean(p Process, j int) float64 {
	return p.P[j][0]*dist.Mean(p.Lives[j][0]) + p.P[j][1]*dist.Mean(p.Lives[j][1])
}

// The tolerances are about 3.5 standard errors for a census of this size.
func TestEstimateRecoversAMarkovRenewalProcessObservedLate(t *testing.T) {
	p := gearboxes()
	mean := (6*typeMean(p, 0) + 7*typeMean(p, 1)) / 13
	truth, err := p.Renewals(t.Context(), 3000)
	check.NoError(t, err)
	// Cut short, most of the long lives are still running, with no successor known.
	for _, followed := range []float64{0, 700} {
		f := mustEstimate(t, p.observe(watch{positions: 30_000, at: late, followed: followed}, parallel.Source(1, 0)),
			Options{Family: dist.WeibullFamily})
		for i, h := range f.Holdings {
			j, k := i/2, i%2
			if h.From != p.Types[j] || h.To != p.Types[k] {
				t.Errorf("holding %d is from %s to %s", i, h.From, h.To)
			}
			check.Relative(t, "mean life", h.Mean().Estimate, dist.Mean(p.Lives[j][k]), 0.07)
			check.Relative(t, "shape", h.Parameters[0], p.Lives[j][k].(dist.Weibull).Shape, 0.15)
			check.Absolute(t, "probability", h.Probability.Estimate, p.P[j][k], 0.035)
		}
		check.Relative(t, "mean of all", f.Mean().Estimate, mean, 0.03)
		check.Absolute(t, "share of replacements", f.Types[0].Fitted.Estimate, 6.0/13, 0.015)
		check.Absolute(t, "share of the fleet", f.Types[0].InService.Estimate, 6*typeMean(p, 0)/13/mean, 0.025)
		check.Relative(t, "rate", f.Types[1].Rate.Estimate, 7.0/13/mean, 0.04)
		demand, err := f.Demand(t.Context(), 3000, nil)
		check.NoError(t, err)
		check.Relative(t, "demand", demand.M[1][0][curveSteps], truth.M[1][0][curveSteps], 0.06)
		if n := f.Types[0].Count + f.Types[1].Count; n != 30_000 {
			t.Errorf("the types hold %d positions", n)
		}
	}
}

func TestAgesGiveEachTypesLife(t *testing.T) {
	p := gearboxes()
	rows := p.observe(watch{positions: 60_000, at: late, ages: true}, parallel.Source(1, 0))
	f := mustEstimate(t, rows, Options{Ordinate: true, Draws: 200})
	for j, h := range f.Holdings {
		check.Relative(t, "mean life", h.Mean().Estimate, typeMean(p, j), 0.07)
	}
	check.Absolute(t, "share of replacements", f.Types[0].Fitted.Estimate, 6.0/13, 0.025)
	_, err := f.Demand(t.Context(), 1000, nil)
	check.Error(t, err, ErrNoProcess.Error())

	f = mustEstimate(t, rows[:2000], Options{Family: dist.WeibullFamily, Transitions: &p.Transitions})
	check.Relative(t, "share by the given matrix", f.Types[0].Fitted.Estimate, 6.0/13, 1e-12)
	demand, err := f.Demand(t.Context(), 1e5, nil)
	check.NoError(t, err)
	check.Relative(t, "long-run demand", demand.M[0][1][curveSteps], 1e5*f.Types[1].Rate.Estimate, 0.01)
}

func TestRangesHoldTheirLevel(t *testing.T) {
	const censuses = 150
	p := gearboxes()
	var means, probabilities float64
	for i := range censuses {
		f := mustEstimate(t, p.observe(watch{positions: 1500, at: late}, parallel.Source(1, i)),
			Options{Ordinate: true, Draws: 400, Seed: uint64(i)})
		for cell, h := range f.Holdings {
			means += holds(h.Mean(), dist.Mean(p.Lives[cell/2][cell%2]))
			probabilities += holds(h.Probability, p.P[cell/2][cell%2])
		}
	}
	check.Absolute(t, "coverage of the means", means/(4*censuses), 0.95, 0.03)
	check.Absolute(t, "coverage of the probabilities", probabilities/(4*censuses), 0.95, 0.04)
}

// Items that are still running at time 0 say nothing of the lives, so the joint
// likelihood must agree with the separate fits, in its ranges too.
func TestJointFitAgreesWithSeparateFits(t *testing.T) {
	rows, o := gearboxes().observe(watch{positions: 4000, at: late}, parallel.Source(1, 0)), Options{Family: dist.WeibullFamily, Draws: 1000}
	apart := mustEstimate(t, rows, o)
	together := mustEstimate(t, append(rows, life.Recurrence{From: "new", Time: 1e-6, Running: true, Count: 1}), o)
	for i, want := range apart.Holdings {
		got := together.Holdings[i]
		check.Relative(t, "mean", got.Mean().Estimate, want.Mean().Estimate, 1e-4)
		check.Relative(t, "probability", got.Probability.Estimate, want.Probability.Estimate, 1e-4)
		check.Relative(t, "width of the range", got.Probability.Upper-got.Probability.Lower, want.Probability.Upper-want.Probability.Lower, 0.15)
	}
}

func TestRunningTimesDoNotMisleadTheChoiceOfFamily(t *testing.T) {
	p := gearboxes()
	f := mustEstimate(t, p.observe(watch{positions: 4000, at: late, followed: 700}, parallel.Source(2, 0)), Options{})
	// The short lives would be given most of the running times of the long ones.
	for i, h := range f.Holdings {
		if h.Family != dist.WeibullFamily {
			t.Errorf("transition %d is a %s", i, h.Family.Name)
		}
	}
}

func TestAGivenMatrixIsUsedAndChecked(t *testing.T) {
	rows := gearboxes().observe(watch{positions: 4000, at: late}, parallel.Source(1, 0))
	contradicted := func(p [][]float64) bool {
		f := mustEstimate(t, rows, Options{Ordinate: true, Draws: 300, Transitions: &life.Transitions{Types: []string{"Rebuilt ", "NEW"}, P: p}})
		if got := f.Holdings[0].Probability; got.Estimate != p[1][1] || !math.IsNaN(got.Lower) {
			t.Errorf("the given probability became %v", got)
		}
		return f.Holdings[0].Contradicted
	}
	if contradicted([][]float64{{0.4, 0.6}, {0.7, 0.3}}) || !contradicted([][]float64{{0.4, 0.6}, {0.25, 0.75}}) {
		t.Error("the right matrix is contradicted, or the wrong one is not")
	}
}

func TestAChangingMixOfTypesIsNoticed(t *testing.T) {
	rows := gearboxes().observe(watch{positions: 6000, at: late}, parallel.Source(1, 0))
	o := Options{Ordinate: true, Draws: 300}
	if mustEstimate(t, rows, o).Types[0].Contradicted {
		t.Error("a steady fleet is contradicted")
	}
	fewRebuilt := append(slices.DeleteFunc(slices.Clone(rows[1000:]), func(r life.Recurrence) bool { return r.From == "rebuilt" }),
		rows[:1000]...)
	if !mustEstimate(t, fewRebuilt, o).Types[0].Contradicted {
		t.Error("a fleet short of rebuilt items is not contradicted")
	}
}

func TestFaultsAreNamed(t *testing.T) {
	rows := gearboxes().observe(watch{positions: 600, at: late}, parallel.Source(1, 0))
	without := func(from, to string) []life.Recurrence {
		return slices.DeleteFunc(slices.Clone(rows), func(r life.Recurrence) bool { return r.From == from && r.To == to })
	}
	with := func(base []life.Recurrence, r life.Recurrence) []life.Recurrence {
		r.Time, r.Count = 5, 3
		return append(slices.Clone(base), r)
	}
	matrix := func(second string, p ...[]float64) Options {
		return Options{Transitions: &life.Transitions{Types: []string{"new", second}, P: p}}
	}
	half := []float64{0.5, 0.5}
	for cause, c := range map[string]struct {
		rows []life.Recurrence
		Options
	}{
		`from "new" to "new" has too few rows: 3`:             {with(without("new", "new"), life.Recurrence{From: "new", To: "new"}), Options{}},
		`leads from "rebuilt" to "new"`:                       {without("rebuilt", "new"), Options{}},
		`no item of type "scrap"`:                             {with(rows, life.Recurrence{From: "new", To: "scrap"}), Options{}},
		"has no next type":                                    {with(rows, life.Recurrence{From: "new"}), Options{}},
		"a time has no type":                                  {with(rows, life.Recurrence{To: "new"}), Options{}},
		"needs the likelihood method":                         {with(rows, life.Recurrence{From: "new", Running: true}), Options{Ordinate: true}},
		`no row for the type "rebuilt"`:                       {rows, matrix("used", half, half)},
		"gives it a probability of 0":                         {rows, matrix("rebuilt", []float64{0, 1}, half)},
		`"new" has a probability of 0.5, but no rows`:         {without("new", "new"), matrix("rebuilt", half, half)},
		`the transition from "new" to "new": Weibull mixture`: {rows, Options{Family: dist.WeibullMixtureFamily}},
	} {
		_, err := Estimate(t.Context(), c.rows, c.Options)
		check.Error(t, err, cause)
	}
}

func BenchmarkEstimate(b *testing.B) {
	for name, followed := range map[string]float64{"ended": 0, "running": 800} {
		rows := gearboxes().observe(watch{positions: 6000, at: late, followed: followed}, parallel.Source(1, 0))
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				f, err := Estimate(b.Context(), rows, Options{Draws: 2000})
				check.NoError(b, err)
				_, err = f.Demand(b.Context(), 2000, nil)
				check.NoError(b, err)
			}
		})
	}
}
