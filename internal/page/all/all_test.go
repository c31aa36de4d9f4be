package all_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"relkit/analysis/dist"
	"relkit/assets"
	"relkit/internal/base/check"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/page/all"
	"relkit/internal/page/forecast"
	"relkit/internal/page/history"
	"relkit/internal/page/inspect"
	"relkit/internal/page/lifemodel"
	"relkit/internal/page/pagetest"
	"relkit/internal/page/plan"
	"relkit/internal/page/renewals"
	"relkit/internal/page/replace"
	"relkit/internal/page/snapshots"
	"relkit/internal/page/spares"
	"relkit/internal/page/survival"
	"relkit/internal/page/warranty"
	"relkit/internal/study"
	"relkit/internal/view"
)

var decisions = []*page.Page{warranty.Page, replace.Page, spares.Page}

// simulatedStudy has Weibull lives of a shape, about 40% of them censored.
func simulatedStudy(t testing.TB, shape float64, rows int) study.Study {
	source, csv := rand.New(rand.NewPCG(5, 6)), bytes.NewBufferString("hours,status\n")
	for range rows {
		age, watched, status := dist.Random(dist.Weibull{Shape: shape, Scale: 1000}, source), 2200*source.Float64(), "F"
		if age > watched {
			age, status = watched, "S"
		}
		fmt.Fprintf(csv, "%.4f,%s\n", age+1e-4, status)
	}
	s, err := study.Decode(t.Context(), "simulated.csv", csv.Bytes(), nil)
	check.NoError(t, err)
	return s
}

func TestEveryExampleGivesWellFormedViews(t *testing.T) {
	for _, example := range assets.Examples() {
		t.Run(example.Name, func(t *testing.T) {
			t.Parallel()
			s, e := pagetest.Example(t, example.Name), engine.New()
			s.Settings.Uncertainty.Resamples = new(40)
			pagetest.CheckWellFormed(t, pagetest.View(t, e, s, all.Named(example.Analysis)))
			for _, a := range append([]*page.Page{lifemodel.Page, survival.Page, renewals.Page}, decisions...) {
				v, err := a.View(t.Context(), e, s)
				if need := new(study.NeedError); errors.As(err, &need) && a == survival.Page {
					continue
				}
				check.NoError(t, err)
				pagetest.CheckWellFormed(t, v)
				_, err = a.OtherModels(t.Context(), e, s)
				check.NoError(t, err)
			}
		})
	}
}

// countdown is a context that is cancelled once it has been asked so many times.
type countdown struct {
	context.Context
	left   atomic.Int64
	cancel context.CancelFunc
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

// The engine keeps finished steps, so that each try is cut off at a later point.
func TestCancellingAtAnyPointLeavesNoTrace(t *testing.T) {
	for _, c := range []struct {
		example  string
		analysis *page.Page
	}{{"pumps", lifemodel.Page}, {"gamma", renewals.Page}, {"gamma", warranty.Page}, {"gamma", replace.Page},
		{"gamma", spares.Page}, {"nevada", forecast.Page}, {"valve-seats", history.Page},
		{"gearboxes", snapshots.Page}, {"gamma", plan.Page}} {
		t.Run(c.analysis.Name, func(t *testing.T) {
			t.Parallel()
			s, e := pagetest.Example(t, c.example), engine.New()
			s.Settings.Uncertainty.Resamples, s.Settings.Plan.Runs = new(20), new(20)
			want := pagetest.View(t, engine.New(), s, c.analysis)
			for asked := int64(1); ; asked += 1 + asked/4 {
				ctx := &countdown{}
				ctx.Context, ctx.cancel = context.WithCancel(t.Context())
				ctx.left.Store(asked)
				v, err := c.analysis.View(ctx, e, s)
				ctx.cancel()
				if errors.Is(err, context.Canceled) {
					continue
				}
				check.NoError(t, err)
				if v.Headline != want.Headline || !slices.Equal(v.Warnings, want.Warnings) {
					t.Errorf("after cancelling, %q %q, want %q %q", v.Headline, v.Warnings, want.Headline, want.Warnings)
				}
				return
			}
		})
	}
}

func TestTheTrendOfTheHazardIsSaidPlainly(t *testing.T) {
	for want, s := range map[string]study.Study{
		"the units wear out":       simulatedStudy(t, 3, 80),
		"these are early failures": simulatedStudy(t, 0.5, 80),
		"stays about level":        simulatedStudy(t, 1, 2000),
		"cannot rule out a level":  simulatedStudy(t, 0.8, 12),
		"bathtub":                  pagetest.Example(t, "aarset"),
	} {
		check.Contains(t, pagetest.View(t, engine.New(), s.WithoutRanges(), lifemodel.Page).Headline, want)
	}
}

func TestRisksAreWarnedOf(t *testing.T) {
	warnings := func(s study.Study, a *page.Page) string {
		return strings.Join(pagetest.View(t, engine.New(), s.WithoutRanges(), a).Warnings, "\n")
	}
	windshield := pagetest.Example(t, "windshield")
	if said := warnings(windshield, warranty.Page); strings.Contains(said, "reject") {
		t.Errorf("the recommended model draws %q", said)
	}
	windshield.Settings.Model.Dist = "inverse-weibull"
	check.Contains(t, warnings(windshield, warranty.Page), "reject the inverse Weibull", "choice of model matters")
	check.Contains(t, warnings(simulatedStudy(t, 2, 5), spares.Page), "With only", "placeholder")

	pumps := pagetest.Example(t, "pumps")
	pumps.Settings.Warranty.Periods = []float64{6000}
	check.Contains(t, strings.Join(pagetest.View(t, engine.New(), pumps.WithoutRanges(), warranty.Page).Notes, "\n"), "The data reach 3,316 h")
}

func TestNotPayingIsTheHeadline(t *testing.T) {
	v := pagetest.View(t, engine.New(), simulatedStudy(t, 0.7, 200).WithoutRanges(), replace.Page)
	check.Contains(t, v.Headline, "does not pay", "Run to failure")
}

func TestEveryDecisionWarnsOfATrend(t *testing.T) {
	for word, power := range map[string]float64{"ageing": 0.5, "improving": 2} {
		csv := "Asset,Hours,Event\n"
		for asset := range 5 {
			for k := range 9 {
				csv += fmt.Sprintf("A%d,%.0f,failure\n", asset, 1000*math.Pow(float64(k)+0.3+0.1*float64(asset), power))
			}
			csv += fmt.Sprintf("A%d,%.0f,end\n", asset, 1000*math.Pow(9, power))
		}
		s, e := pagetest.Pasted(t, csv), engine.New()
		for _, a := range append([]*page.Page{forecast.Page}, decisions...) {
			check.Contains(t, pagetest.Warnings(pagetest.View(t, e, s, a)), "The fleet is "+word, "minimal")
		}
		history := pagetest.View(t, e, s, history.Page)
		pagetest.CheckWellFormed(t, history)
		check.Contains(t, history.Headline, word)
		s = pagetest.View(t, e, s, warranty.Page).Actions[0].Apply(s)
		check.Contains(t, strings.Join(pagetest.View(t, e, s, warranty.Page).Notes, "\n"), "follows the power-law process")
	}
}

func TestEveryPageSpeaksOfTheEndOfTheRecord(t *testing.T) {
	unset, e := pagetest.Shipments(t, func(lot, age int) int {
		switch {
		case age <= 4:
			return 6
		case lot == 2 && age == 6:
			return 1 // a goodwill claim
		}
		return 0
	}).WithoutRanges(), engine.New()
	byWarranty := unset
	byWarranty.Settings.Forecast.Warranty = new(4.0)
	for _, a := range []*page.Page{inspect.Page, lifemodel.Page, survival.Page, renewals.Page,
		warranty.Page, replace.Page, spares.Page, forecast.Page} {
		warned := pagetest.View(t, e, unset, a)
		check.Contains(t, pagetest.Warnings(warned), "--recorded-until 4")
		remedy := slices.IndexFunc(warned.Actions, func(action view.Action) bool { return action.Label == "Record ends at 4" })
		if remedy < 0 {
			t.Fatalf("%s offers no remedy", a.Name)
		}
		set, implied := pagetest.View(t, e, warned.Actions[remedy].Apply(unset), a), pagetest.View(t, e, byWarranty, a)
		check.Contains(t, strings.Join(set.Notes, "\n"), "recorded only until age 4", "1 later failure")
		check.Contains(t, strings.Join(implied.Notes, "\n"), "recorded only until age 4", "the forecast's warranty")
		if strings.Contains(pagetest.Warnings(set)+pagetest.Warnings(implied), "--recorded-until") || a != forecast.Page &&
			set.Headline != implied.Headline {
			t.Errorf("%s says %q with the option, and %q with the warranty: %s", a.Name, set.Headline, implied.Headline, pagetest.Warnings(set))
		}
	}
}

func TestLateEntryIsWarnedOfWithoutAModel(t *testing.T) {
	csv := "Entry age,Hours,Status\n"
	for i := range 30 {
		csv += fmt.Sprintf("%d,%d,F\n", 500+i, 600+40*i)
	}
	s, e := pagetest.Pasted(t, csv).WithoutRanges(), engine.New()
	for _, a := range []*page.Page{survival.Page, renewals.Page, warranty.Page, replace.Page, spares.Page} {
		s.Settings.Model.Dist = study.KaplanMeier
		check.Contains(t, pagetest.Warnings(pagetest.View(t, e, s, a)), "No unit was observed before 500")
		s.Settings.Model.Dist = "weibull"
		if warnings := pagetest.Warnings(pagetest.View(t, e, s, a)); a != survival.Page && strings.Contains(warnings, "No unit was observed") {
			t.Errorf("%s warns under a fitted model: %s", a.Name, warnings)
		}
	}
}

func TestAGroupHasItsOwnHistoryAndFleet(t *testing.T) {
	s, e := pagetest.AgeingLog(t).WithoutRanges(), engine.New()
	s.Settings.Model.Group = "North"
	check.Contains(t, fmt.Sprint(pagetest.View(t, e, s, history.Page).Details), "of 2 assets")
	check.Contains(t, fmt.Sprint(pagetest.View(t, e, s, forecast.Page).Details), "{Units in service 2 ")
}

// A sum without a formula is struck out in the workbook as soon as a cost changes.
func TestEverySumOfADecisionFollowsItsCosts(t *testing.T) {
	for example, pages := range map[string][]*page.Page{"pumps": decisions, "nevada": {forecast.Page}} {
		s, e := pagetest.Example(t, example), engine.New()
		s.Settings.Uncertainty.Resamples, s.Settings.Replace.At = new(50), []float64{900}
		for _, p := range pages {
			v := pagetest.View(t, e, s, p)
			if v.Formulas.Headline == nil {
				t.Errorf("%s: the headline has no formula", p.Name)
			}
			for _, f := range slices.Concat(v.Figures, v.Details) {
				if strings.Contains(f.Value, "$") && (f.Number == nil || f.Number.Formula == nil) {
					t.Errorf("%s: %s has no formula", p.Name, f.Label)
				}
			}
		}
	}
}

func TestEachPageIsWholeAndDistinct(t *testing.T) {
	for _, p := range all.Pages {
		if all.Named(p.Name) != p || slices.Contains([]string{p.Title, p.Help, p.Example}, "") || p.Section.Rank == 0 {
			t.Errorf("%q shares its name, or lacks a title, help, an example or a section", p.Name)
		}
		for _, f := range p.Fields {
			isNumeric := f.Number != nil || f.Integer != nil || f.List != nil
			if isNumeric && f.Valid.Words == "" || f.Kind() == study.SwitchField && f.Switch == nil {
				t.Errorf("%s: --%s has no valid range, or leads to no setting", p.Name, f.Flag)
			}
		}
		for f := range p.OnlyIf {
			if !slices.Contains(p.Fields, f) || f.Needs == "" {
				t.Errorf("%s: --%s is not among the fields, or does not say what it needs", p.Name, f.Flag)
			}
		}
	}
}

// BenchmarkThreeDecisions run reads the cells, ranks all families, draws 2,000 lives and words the
// three decisions with their comparisons of models.
func BenchmarkThreeDecisions(b *testing.B) {
	for _, c := range []struct {
		name  string
		study study.Study
	}{{"pumps", pagetest.Example(b, "pumps")}, {"aarset", pagetest.Example(b, "aarset")}, {"1000000", simulatedStudy(b, 2.5, 1_000_000)}} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				e := engine.New()
				for _, a := range decisions {
					pagetest.View(b, e, c.study, a)
				}
			}
		})
	}
}

func BenchmarkChangedCost(b *testing.B) {
	s, e := pagetest.Example(b, "pumps"), engine.New()
	for _, a := range decisions {
		pagetest.View(b, e, s, a)
		b.Run(a.Name, func(b *testing.B) {
			for cost := 5000.0; b.Loop(); cost++ {
				s.Settings.Replace.FailureCost, s.Settings.Warranty.UnitCost = new(cost), new(cost)
				pagetest.View(b, e, s, a)
			}
		})
	}
}
