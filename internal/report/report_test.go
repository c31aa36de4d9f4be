package report

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"relkit/assets"
	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/page/history"
	"relkit/internal/page/inspect"
	"relkit/internal/page/lifemodel"
	"relkit/internal/page/pagetest"
	"relkit/internal/page/spares"
	"relkit/internal/page/survival"
	"relkit/internal/page/warranty"
	"relkit/internal/study"
	"relkit/internal/view"
)

// example opens an example, with few draws to keep the tests quick.
func example(t testing.TB, name string) study.Study {
	t.Helper()
	s, err := study.OpenExample(t.Context(), name)
	check.NoError(t, err)
	s.Settings.Uncertainty.Resamples = new(40)
	return s
}

func pasted(t testing.TB, cells string) study.Study {
	t.Helper()
	s, err := study.Decode(t.Context(), "pasted.csv", []byte(cells), nil)
	check.NoError(t, err)
	return s.WithoutRanges()
}

func typedIn(shape float64) study.Study {
	return study.Study{Settings: study.Settings{Model: study.ModelSettings{Dist: "weibull",
		Fixed: []study.Parameter{{Name: "shape", Value: shape}, {Name: "scale", Value: 1000}}}}}
}

func laidOut(t testing.TB, s study.Study, sheets ...*page.Page) *book {
	t.Helper()
	r, err := New(t.Context(), engine.New(), s, Options{Sheets: sheets})
	check.NoError(t, err)
	return layOut(r, excelRows)
}

func bytesOf(t testing.TB, b *book) []byte {
	t.Helper()
	var out bytes.Buffer
	check.NoError(t, b.write(t.Context(), &out))
	return out.Bytes()
}

func open(t testing.TB, content []byte) *excelize.File {
	t.Helper()
	f, err := excelize.OpenReader(bytes.NewReader(content))
	check.NoError(t, err)
	t.Cleanup(func() { _ = f.Close() })
	return f
}

// words returns all that a sheet shows.
func words(t testing.TB, f *excelize.File, sheet string) string {
	t.Helper()
	rows, err := f.GetRows(sheet)
	check.NoError(t, err)
	return strings.Join(slices.Concat(rows...), "\n")
}

func wantSheets(t *testing.T, b *book, want ...string) {
	t.Helper()
	if got := b.visibleNames(); !slices.Equal(got, want) {
		t.Errorf("the sheets are %q, want %q", got, want)
	}
}

func TestSummaryGivesEachDecisionInTheViewsWords(t *testing.T) {
	s := example(t, "pumps")
	b := laidOut(t, s)
	wantSheets(t, b, "Summary", "Warranty", "Replacement", "Spares", "Parts", "Fleet plan", "Life model", "Survival", "Renewals", "Data",
		"Provenance")
	f := open(t, bytesOf(t, b))
	memo := words(t, f, summaryName)
	for _, p := range b.pages {
		if !p.Supporting {
			check.Contains(t, memo, append([]string{p.Headline, p.Figures[0].Value, p.Figures[0].Range}, p.Notes...)...)
		}
		check.Contains(t, memo, p.Warnings...)
		check.Contains(t, words(t, f, p.sheet.name), slices.Concat([]string{p.Headline}, p.Method, p.Notes)...)
	}
	if strings.Contains(memo, "of each") || strings.Contains(memo, "every part") {
		t.Errorf("the summary speaks of a plan by supplier, which nobody asked for:\n%s", memo)
	}
	if strings.Contains(strings.ToLower(memo), "placeholder") {
		t.Error("costs that were entered are called placeholders")
	}
	check.Contains(t, words(t, f, "Provenance"), "pumps.csv", s.Provenance.SHA256, "relkit 1.", "Seed\n1 (default)", "Draws\n40",
		"Failure cost\n5000")
}

func TestTypedInModelMarksItsPlaceholders(t *testing.T) {
	b := laidOut(t, typedIn(2))
	wantSheets(t, b, "Summary", "Warranty", "Replacement", "Spares", "Life model", "Renewals", "Provenance")
	check.Contains(t, words(t, open(t, bytesOf(t, b)), summaryName), "Some costs are placeholders", "Failure cost\n$500.00\nPlaceholder")
}

func TestAnalysesThatSuitTheDataAreAdded(t *testing.T) {
	planned := typedIn(2)
	planned.Settings.Plan = study.PlanSettings{Schemes: []string{"3,0x7"}, Runs: new(100)}
	for sheet, s := range map[string]study.Study{"Forecast map": example(t, "nevada"), "History": example(t, "valve-seats"),
		"Snapshot": example(t, "gearboxes"), "Test plan": planned} {
		applicable := Applicable(t.Context(), engine.New(), s)
		applicable = slices.DeleteFunc(applicable, func(a *page.Page) bool { return !strings.HasPrefix(sheet, a.Title) })
		if len(applicable) != 1 {
			t.Fatalf("%s is not applicable", sheet)
		}
		b := laidOut(t, s, applicable...)
		if !slices.Contains(b.visibleNames(), sheet) {
			t.Errorf("the sheets %q lack %s", b.visibleNames(), sheet)
		}
		checkPackage(t, bytesOf(t, b))
	}
}

func TestFailingAnalysisLeavesTheOthers(t *testing.T) {
	s := pasted(t, "Age\n10\n14\n21\n25\n33\n40\n")
	s.Settings.Warranty.Discount = new(0.05)
	b := laidOut(t, s, warranty.Page, spares.Page, history.Page)
	wantSheets(t, b, "Summary", "Spares", "Provenance")
	check.Contains(t, words(t, open(t, bytesOf(t, b)), summaryName), "Left out", "Warranty: Yearly discount rate", "History: ")
}

func TestHistoryStandsWhileAQuestionIsOpen(t *testing.T) {
	s := example(t, "valve-seats")
	s.Reading.ZeroAges = ""
	wantSheets(t, laidOut(t, s), "Summary", "History", "Provenance")
}

func TestNothingToReportIsAnError(t *testing.T) {
	var out bytes.Buffer
	export := func(ctx context.Context, s study.Study) error {
		r, err := New(ctx, engine.New(), s, Options{})
		if err == nil {
			_, err = r.Write(ctx, &out)
		}
		return err
	}
	var need *study.NeedError
	if err := export(t.Context(), study.Study{}); !errors.As(err, &need) {
		t.Errorf("with no data and no model, the error is %v", err)
	}
	check.Error(t, export(t.Context(), pasted(t, "Age,Status\n10,F\n-4,F\n12,S\n")), "-4")
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if err := export(cancelled, typedIn(2)); !errors.Is(err, context.Canceled) {
		t.Errorf("once cancelled, the error is %v", err)
	}
	if out.Len() > 0 {
		t.Errorf("%d bytes were written", out.Len())
	}
}

func checkReadsBack(t *testing.T, s study.Study, content []byte) {
	t.Helper()
	again, err := study.Decode(t.Context(), "report.xlsx", content, nil)
	check.NoError(t, err)
	again.Reading.Snapshot = s.Reading.Snapshot
	s.Settings.Model.Dist, again.Settings.Model.Dist = "weibull", "weibull"
	want, err := engine.New().Model(t.Context(), s)
	check.NoError(t, err)
	got, err := engine.New().Model(t.Context(), again)
	check.NoError(t, err)
	for i := range want.Parameters {
		check.Relative(t, "parameter", got.Parameters[i], want.Parameters[i], 1e-7)
	}
	facts := func(m *engine.Model) string {
		data := m.Population
		return fmt.Sprintf("%d failed, %d running, in %q, modes %q, groups %q", data.Failures, data.Suspensions, m.Unit, data.Modes, data.Groups)
	}
	if facts(got) != facts(want) {
		t.Errorf("read back %s, want %s", facts(got), facts(want))
	}
}

// checkAsksForSales expects no fit from a workbook that lists only claims.
func checkAsksForSales(t *testing.T, content []byte) {
	t.Helper()
	again, err := study.Decode(t.Context(), "report.xlsx", content, nil)
	check.NoError(t, err)
	_, err = engine.New().Model(t.Context(), again)
	check.Contains(t, fmt.Sprint(err), "The survivors are missing")
}

func TestWholeWorkbookReadsBackToTheSameFit(t *testing.T) {
	studies := map[string]study.Study{"entry ages": pasted(t, "Entry age,Hours,Status\n0,50,F\n20,70,F\n30,90,S\n10,45,F\n60,120,F\n")}
	for _, e := range assets.Examples() {
		studies[e.Name] = example(t, e.Name).WithoutRanges()
	}
	for name, s := range studies {
		t.Run(name, func(t *testing.T) {
			content := bytesOf(t, laidOut(t, s, lifemodel.Page, survival.Page, inspect.Page))
			checkPackage(t, content)
			if name == "claims" {
				checkAsksForSales(t, content)
				return
			}
			checkReadsBack(t, s, content)
		})
	}
}

func TestDataContinuePastTheRowLimit(t *testing.T) {
	for _, name := range []string{"pumps", "gearboxes"} {
		s := example(t, name)
		r, err := New(t.Context(), engine.New(), s, Options{Sheets: []*page.Page{inspect.Page}})
		check.NoError(t, err)
		b := layOut(r, 2+inspect.Table(r.data).Rows()/3)
		wantSheets(t, b, "Summary", "Data", "Data 2", "Data 3", "Provenance")
		checkReadsBack(t, s, bytesOf(t, b))
	}
}

var awkwardLabels = []string{"=1+1", "+SUM(A1)", "007", `<b>&"x"`, "_x0041_", "轴承 %s"}

// awkward has text that could pass for formulas, numbers or markup.
func awkward(t *testing.T) study.Study {
	t.Helper()
	cells := "Hours,Status,Group\n"
	for i := range 48 {
		cells += fmt.Sprintf("%d,F,\"%s\"\n", 100+i*i, strings.ReplaceAll(awkwardLabels[i%len(awkwardLabels)], `"`, `""`))
	}
	s := pasted(t, cells)
	s.Provenance.Name, s.Settings.Currency = "=A1&\x01\"'.csv", `k"r<%d`
	return s
}

func TestUsersTextStaysText(t *testing.T) {
	s := awkward(t)
	content := bytesOf(t, laidOut(t, s))
	checkPackage(t, content)
	checkReadsBack(t, s, content)
	f := open(t, content)
	for row, want := range awkwardLabels {
		got, err := f.GetCellValue("Data", cellName(row+1, 4))
		check.NoError(t, err)
		formula, err := f.GetCellFormula("Data", cellName(row+1, 4))
		check.NoError(t, err)
		if got != want || formula != "" {
			t.Errorf("%q became %q, with the formula %q", want, got, formula)
		}
	}
}

func TestVeryLongCurveKeepsItsEnds(t *testing.T) {
	ages := &view.Column{Numbers: numeric.Spaced(1, 5000, 5000)}
	got := thinned(&view.Table{Title: "Curve", Long: true, Columns: []*view.Column{ages}})
	kept := got.Columns[0].Numbers
	if got.Title != "Curve (1,000 of its 5,000 rows)" || len(kept) != curveRows || kept[0] != 1 || kept[curveRows-1] != 5000 {
		t.Errorf("%s has %d rows, from %g to %g", got.Title, len(kept), kept[0], kept[len(kept)-1])
	}
}

func TestNumberFormats(t *testing.T) {
	for _, c := range []struct {
		format view.Format
		value  float64
		want   string
	}{
		{view.Format{Currency: "$", Unit: "/h"}, 1.4812, `"$"#,##0.00"/h"`},
		{view.Format{Currency: "EUR"}, 129600, `"EUR "#,##0`},
		{view.Format{Notation: view.Percent}, 0.99951, `#,##0.000%`},
		{view.Format{Unit: "months"}, 1, `#,##0" month"`},
		{view.Format{}, 3e-12, `0.00E+00`},
	} {
		if got := figureFormat(c.format, c.value, false); got != c.want {
			t.Errorf("the format of %s is %s, want %s", c.format.Text(c.value), got, c.want)
		}
	}
}

// BenchmarkExport writes the workbook of 100,000 units: with the analyses at
// hand, as in the window, and with all of them still to do.
func BenchmarkExport(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	var cells strings.Builder
	cells.WriteString("Hours,Status\n")
	for range 100_000 {
		life, seen := 2700*math.Pow(random.ExpFloat64(), 1/2.2), 4000*random.Float64()
		fmt.Fprintf(&cells, "%.2f,%s\n", min(life, seen)+0.01, map[bool]string{true: "F", false: "S"}[life < seen])
	}
	s := pasted(b, cells.String())
	s.Settings.Uncertainty.Resamples = nil
	var out bytes.Buffer
	export := func(b *testing.B, e *engine.Engine) {
		out.Reset()
		r, err := New(b.Context(), e, s, Options{})
		check.NoError(b, err)
		_, err = r.Write(b.Context(), &out)
		check.NoError(b, err)
	}
	b.Run("analysed", func(b *testing.B) {
		e := engine.New()
		export(b, e)
		for b.Loop() {
			export(b, e)
		}
	})
	b.Run("from cells", func(b *testing.B) {
		for b.Loop() {
			export(b, engine.New())
		}
	})
}

func BenchmarkExamples(b *testing.B) {
	run := func(name string, s study.Study) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				r, err := New(b.Context(), engine.New(), s, Options{})
				check.NoError(b, err)
				_, err = r.Write(b.Context(), io.Discard)
				check.NoError(b, err)
			}
		})
	}
	for _, example := range assets.Examples() {
		run(example.Name, pagetest.Example(b, example.Name))
	}
	aged := pagetest.Example(b, "pumps")
	aged.Settings.Spares.Start = "current"
	run("current-ages", aged)
}
