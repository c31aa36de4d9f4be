package cli_test

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"relkit/importers"
	"relkit/internal/base/check"
	"relkit/internal/project"
	"relkit/internal/study"
)

type question struct {
	Text    string
	Choices []struct {
		Label string
		Flags []string
	}
}

type reply struct {
	Question              *question
	Doubts                []question
	Failures, Suspensions int
}

func inspected(t *testing.T, args ...string) (r reply, status int) {
	t.Helper()
	stdout, stderr, status := run(t, append([]string{"inspect", "--json"}, args...)...)
	if err := json.Unmarshal([]byte(stdout), &r); err != nil {
		t.Fatalf("%v: %v\n%s", args, err, stderr)
	}
	return r, status
}

const jobs = "Asset,Date,Work type\nA,2024-01-01,CM\nA,2024-01-11,PM\nA,2024-01-16,ZX\nA,2024-01-31,CM\n"

func TestAScriptCanFollowQuestionsAndDoubts(t *testing.T) {
	args := []string{writeFile(t, "jobs.csv", jobs)}
	r, status := inspected(t, args...)
	if status != 2 || r.Question == nil {
		t.Fatalf("status %d, with %+v", status, r)
	}
	args = append(args, r.Question.Choices[0].Flags...)
	r, status = inspected(t, args...)
	if status != 0 || len(r.Doubts) != 1 || r.Suspensions != 1 {
		t.Fatalf("status %d, with %+v", status, r)
	}
	r, _ = inspected(t, append(args, r.Doubts[0].Choices[1].Flags...)...)
	if r.Doubts == nil || len(r.Doubts)+r.Suspensions > 0 || r.Failures != 2 {
		t.Errorf("got %+v, want two failures and an empty list of doubts", r)
	}
}

func TestBadCellsAskWhetherToGoOn(t *testing.T) {
	path := writeFile(t, "typo.csv", "Hours\n10\n2O\n30\n")
	r, _ := inspected(t, path)
	if r, status := inspected(t, append(r.Question.Choices[0].Flags, path)...); status != 0 || r.Failures != 2 {
		t.Errorf("status %d, with %+v", status, r)
	}
}

func TestADoubtReachesTheWorkbook(t *testing.T) {
	path := filepath.Join(t.TempDir(), "report.xlsx")
	_, stderr, _ := run(t, words("report --example work-orders --sheets fit --resamples 0 -o "+filepath.ToSlash(path))...)
	check.Contains(t, stderr, "Doubt: Each \"PM\"", "--code PM=inspection")
	book, err := excelize.OpenFile(path)
	check.NoError(t, err)
	defer book.Close()
	for sheet, want := range map[string]string{"Summary": "every figure rests on that", "Life model": "The reading is in doubt",
		"Provenance": "P-101 ran 191 days, then failed"} {
		rows, err := book.GetRows(sheet)
		check.NoError(t, err)
		check.Contains(t, fmt.Sprint(rows), want)
	}
}

func TestAnotherFileIsAddedOrReadAlike(t *testing.T) {
	failed := writeFile(t, "units.csv", "Hours\n10\n20\n")
	if r, _ := inspected(t, failed, "--add", writeFile(t, "units.csv", "Hours\n30\n")+"=suspension"); r.Failures != 2 || r.Suspensions != 1 {
		t.Errorf("got %+v", r)
	}
	s, err := study.Open(t.Context(), writeFile(t, "january.csv", jobs), nil)
	check.NoError(t, err)
	s.Reading = s.Reading.WithCode("PM", importers.MeansInspection).WithCode("ZX", importers.MeansSkip)
	var saved strings.Builder
	check.NoError(t, project.Write(&saved, s))
	kept := writeFile(t, "january.relkit", saved.String())
	r, _ := inspected(t, writeFile(t, "february.csv", "Export of February\n"+jobs+"A,2024-02-20,CM\n"), "--read-as", kept)
	if r.Failures != 2 || r.Suspensions+len(r.Doubts) > 0 {
		t.Errorf("got %+v", r)
	}
	_, stderr, _ := run(t, "inspect", failed, "--read-as", kept)
	check.Contains(t, stderr, "same headers", "Work type")
}

// Over 2,100 hours with 5 failures, the rate is Gamma(5.5)/2,100. The limits of Gamma(5.5) are half those of chi-squared with 11 degrees
// of freedom: 3.816 and 21.92.
func TestTotalsGiveOnlyAConstantRate(t *testing.T) {
	path := writeFile(t, "totals.csv", "Asset,Operating hours,Number of failures\nA1,900,3\nA2,500,0\nA3,700,2\n")
	result, _ := numbersOf(t, "renewal", path, "--at", "2100", "--resamples", "20000")
	point := result["points"].([]any)[0].(map[string]any)
	check.Relative(t, "failures", point["m"].(float64), 5, 1e-6)
	check.Relative(t, "lower limit", point["m_lower"].(float64), 3.816/2, 0.03)
	check.Relative(t, "upper limit", point["m_upper"].(float64), 21.92/2, 0.03)
	for _, refused := range []string{"fit --dist weibull", "fit --dist weibull --param shape=2", "fit --shape-range 2,3", "survival",
		"renewal --dist kaplan-meier", "replace"} {
		_, stderr, status := run(t, append(words(refused), path)...)
		if status != 2 || !strings.Contains(stderr, "totals give only a constant rate") {
			t.Errorf("%s: status %d: %s", refused, status, stderr)
		}
	}
	report := filepath.Join(t.TempDir(), "report.xlsx")
	if _, stderr, status := run(t, "report", path, "-o", report, "--resamples", "20"); status != 0 {
		t.Fatal(stderr)
	}
	if again, _ := numbersOf(t, "inspect", report); again["layout"] != "totals" || again["failures"] != 5.0 {
		t.Errorf("the workbook reads back as %v", again)
	}
}
