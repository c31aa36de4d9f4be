package view

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"relkit/analysis/dist"
	"relkit/assets"
	"relkit/internal/base/check"
	"relkit/internal/study"
)

var decisions = []study.Analysis{study.WarrantyAnalysis, study.ReplaceAnalysis, study.SparesAnalysis}

func exampleStudy(t testing.TB, name string) study.Study {
	s, err := study.OpenExample(t.Context(), name)
	check.NoError(t, err)
	return s
}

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

func built(t testing.TB, e *study.Engine, s study.Study, a study.Analysis) *View {
	t.Helper()
	v, err := Build(t.Context(), e, s, a)
	check.NoError(t, err)
	return v
}

func checkWellFormed(t *testing.T, v *View) {
	said := slices.Concat([]string{v.Headline}, v.Notes, v.Warnings, v.Method)
	for _, f := range slices.Concat(v.Figures, v.Details) {
		said = append(said, f.Label, f.Value, f.Range)
	}
	for _, table := range v.Tables {
		for _, c := range table.Columns {
			if n := max(len(c.Numbers), len(c.Texts)); n != table.Rows() {
				t.Errorf("%s of %s has %d rows of %d", c.Title, table.Title, n, table.Rows())
			}
		}
	}
	for _, text := range said {
		if strings.Contains(text, "NaN") || strings.Contains(text, "%!") || strings.Contains(text, "e+") || strings.Contains(text, "+Inf") {
			t.Errorf("%s says %q", v.Title, text)
		}
	}
	if strings.Contains(v.Headline, Missing) || !strings.HasSuffix(v.Headline, ".") || len(v.Charts) == 0 || len(v.Tables) == 0 {
		t.Errorf("%s has %d charts, %d tables and the headline %q", v.Title, len(v.Charts), len(v.Tables), v.Headline)
	}
}

func TestEveryExampleGivesWellFormedViews(t *testing.T) {
	for _, example := range assets.Examples() {
		t.Run(example.Name, func(t *testing.T) {
			t.Parallel()
			s, e := exampleStudy(t, example.Name), study.NewEngine()
			s.Settings.Uncertainty.Resamples = new(40)
			checkWellFormed(t, built(t, e, s, study.Analysis(example.Analysis)))
			for _, a := range append([]study.Analysis{study.FitAnalysis, study.SurvivalAnalysis, study.RenewalAnalysis}, decisions...) {
				v, err := Build(t.Context(), e, s, a)
				if need := new(study.NeedError); errors.As(err, &need) && a == study.SurvivalAnalysis {
					continue
				}
				check.NoError(t, err)
				checkWellFormed(t, v)
				_, err = Compare(t.Context(), e, s, a)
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
		analysis study.Analysis
	}{{"pumps", study.FitAnalysis}, {"gamma", study.RenewalAnalysis}, {"gamma", study.WarrantyAnalysis}, {"gamma", study.ReplaceAnalysis},
		{"gamma", study.SparesAnalysis}, {"nevada", study.ForecastAnalysis}, {"valve-seats", study.HistoryAnalysis},
		{"gearboxes", study.SnapshotAnalysis}, {"gamma", study.PlanAnalysis}} {
		t.Run(string(c.analysis), func(t *testing.T) {
			t.Parallel()
			s, e := exampleStudy(t, c.example), study.NewEngine()
			s.Settings.Uncertainty.Resamples, s.Settings.Plan.Runs = new(20), new(20)
			want := built(t, study.NewEngine(), s, c.analysis)
			for asked := int64(1); ; asked += 1 + asked/4 {
				ctx := &countdown{}
				ctx.Context, ctx.cancel = context.WithCancel(t.Context())
				ctx.left.Store(asked)
				v, err := Build(ctx, e, s, c.analysis)
				if ctx.cancel(); errors.Is(err, context.Canceled) {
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
		"bathtub":                  exampleStudy(t, "aarset"),
	} {
		check.Contains(t, built(t, study.NewEngine(), s.WithoutRanges(), study.FitAnalysis).Headline, want)
	}
}

func TestRisksAreWarnedOf(t *testing.T) {
	warnings := func(s study.Study, a study.Analysis) string {
		return strings.Join(built(t, study.NewEngine(), s.WithoutRanges(), a).Warnings, "\n")
	}
	windshield := exampleStudy(t, "windshield")
	if said := warnings(windshield, study.WarrantyAnalysis); strings.Contains(said, "reject") {
		t.Errorf("the recommended model draws %q", said)
	}
	windshield.Settings.Model.Dist = "inverse-weibull"
	check.Contains(t, warnings(windshield, study.WarrantyAnalysis), "reject the inverse Weibull", "choice of model matters")
	check.Contains(t, warnings(simulatedStudy(t, 2, 5), study.SparesAnalysis), "With only", "placeholder")

	pumps := exampleStudy(t, "pumps")
	pumps.Settings.Warranty.Periods = []float64{6000}
	check.Contains(t, warnings(pumps, study.WarrantyAnalysis), "extrapolated")
}

func TestNotPayingIsTheHeadline(t *testing.T) {
	v := built(t, study.NewEngine(), simulatedStudy(t, 0.7, 200).WithoutRanges(), study.ReplaceAnalysis)
	check.Contains(t, v.Headline, "does not pay", "Run to failure")
}

// Each run reads the cells, ranks all families, draws 2,000 lives and words the
// three decisions with their comparisons of models.
func BenchmarkThreeDecisions(b *testing.B) {
	for _, rows := range []int{100, 1_000_000} {
		s := simulatedStudy(b, 2.5, rows)
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			for b.Loop() {
				e := study.NewEngine()
				for _, a := range decisions {
					built(b, e, s, a)
				}
			}
		})
	}
}

func BenchmarkChangedCost(b *testing.B) {
	s, e := exampleStudy(b, "pumps"), study.NewEngine()
	for _, a := range decisions {
		built(b, e, s, a)
		b.Run(string(a), func(b *testing.B) {
			for cost := 5000.0; b.Loop(); cost++ {
				s.Settings.Replace.FailureCost, s.Settings.Warranty.UnitCost = new(cost), new(cost)
				built(b, e, s, a)
			}
		})
	}
}
