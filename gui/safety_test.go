package gui

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"relkit/gui/internal/form"
	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/internal/base/check"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/page/replace"
	"relkit/internal/page/spares"
	"relkit/internal/study"
	"relkit/internal/view"
)

func (u *user) read(name string) string {
	u.Helper()
	content, err := os.ReadFile(filepath.Join(u.files, name))
	check.NoError(u, err)
	return string(content)
}

func (u *user) answer() string {
	u.Helper()
	u.menu("Copy the answer")
	return u.w.app.Clipboard().Content()
}

func TestProjectReopensToTheSameNumbersWithoutItsSource(t *testing.T) {
	u := newUser(t)
	u.open("pumps.csv", pumps)
	u.click("Data")
	u.selectCell(2, 0)
	u.click("Exclude row")
	u.click("Warranty")
	u.enter("Unit cost", "1.5e3")
	want := u.answer()

	u.menu("Close")
	u.keys("\x1b")
	u.sees("Unit cost")
	u.menu("Close")
	u.click("Save")
	u.chooseFile("study")
	u.sees("From failures to decisions")
	check.NoError(t, os.Remove(filepath.Join(u.files, "pumps.csv")))

	u.click("study.relkit")
	u.click("Warranty")
	if got := u.answer(); got != want || u.w.ws.Doc.Unsaved() {
		t.Errorf("reopened, unsaved %v, to\n%s\nwant\n%s", u.w.ws.Doc.Unsaved(), got, want)
	}
}

func TestAFileThatCannotBeOpenedLeavesTheStudy(t *testing.T) {
	u := newUser(t)
	u.open("pumps.csv", pumps)
	for name, c := range map[string]struct{ content, message string }{
		"newer.relkit": {"relkit-project 9\n…", "newer relkit"},
		"cut.relkit":   {"relkit-project 1\n\x1f\x8b", "damaged"},
		"empty.csv":    {"", "empty"},
	} {
		u.open(name, c.content)
		u.sees(name+" could not be opened", c.message)
		u.click("Close")
		if u.w.frame.Title() != "pumps.csv – relkit" || u.read(name) != c.content {
			t.Errorf("after %s the title is %q and the file holds %q", name, u.w.frame.Title(), u.read(name))
		}
	}
}

func TestFailedSaveKeepsTheWindowAndTheFile(t *testing.T) {
	u := newUser(t)
	u.open("pumps.csv", pumps)
	u.pick("Distribution", "Gamma")
	check.NoError(t, os.Chmod(u.write("pumps.relkit", "old"), 0o444))
	u.menu("Quit")
	u.click("Save")
	u.keys("\n")
	u.sees("Replace pumps.relkit?")
	u.click("Replace")
	u.sees("read-only")
	if u.read("pumps.relkit") != "old" || !u.w.ws.Doc.Unsaved() {
		t.Error("the file was changed, or the work counts as saved")
	}
}

func TestExportRefusesALockedWorkbookAndTheSource(t *testing.T) {
	u := newUser(t)
	u.open("pumps.xlsx", pumps)
	u.write("report.xlsx", "old")
	u.write(".~lock.report.xlsx#", "")
	u.click("Export")
	u.click("Export…")
	u.chooseFile("pumps")
	u.sees("That file holds your data")
	u.chooseFile("report")
	u.click("Replace")
	u.sees("open in another program")
	if u.read("report.xlsx") != "old" || u.read("pumps.xlsx") != pumps {
		t.Error("a file was changed")
	}
}

func TestCancelledWriteLeavesTheFile(t *testing.T) {
	u := newUser(t)
	u.w.files.WriteFile(u.write("report.xlsx", "old"), func(ctx context.Context, out io.Writer, _ func(float64)) error {
		<-ctx.Done()
		_, err := io.WriteString(out, "half")
		return err
	}, func() { t.Error("it was reported as written") })
	u.await("Writing report.xlsx")
	u.click("Cancel")
	if got := u.read("report.xlsx"); got != "old" {
		t.Errorf("the file holds %q", got)
	}
}

func TestWorkSurvivesASignal(t *testing.T) {
	folder := t.TempDir()
	u := newUserIn(t, folder)
	u.open("pumps.csv", pumps)
	u.click("Replacement")
	u.enter("Failure cost", "4321")
	u.w.shutDown()

	u = newUserIn(t, folder)
	u.w.files.OfferRecovery()
	u.click("Recover")
	u.seesNo("closed with unsaved work")
	u.click("Replacement")
	if got := after[*ui.Entry](u, "Failure cost").Text; got != "4,321" || !u.w.ws.Doc.Unsaved() {
		t.Errorf("recovered a cost of %q, unsaved %v", got, u.w.ws.Doc.Unsaved())
	}
	u.menu("Quit")
	u.click("Don't save")
	if left, _ := filepath.Glob(filepath.Join(folder, "unsaved*")); len(left) > 0 {
		t.Errorf("after a clean exit there is still %v", left)
	}
}

func TestPanicStaysOnItsPageAndIsLogged(t *testing.T) {
	u := newUser(t)
	u.w.ws.Build = func(ctx context.Context, e *engine.Engine, s study.Study, a *page.Page) (*view.View, error) {
		if a == spares.Page {
			panic("index out of range")
		}
		return workspace.BuildView(ctx, e, s, a)
	}
	u.open("pumps.csv", pumps)
	u.click("Spares")
	u.sees("There is no result", "relkit.log")
	logged, err := os.ReadFile(filepath.Join(u.w.folder, "relkit.log"))
	check.NoError(t, err)
	check.Contains(t, string(logged), "index out of range", "safety_test.go")
	u.click("Warranty")
	u.seesNo("There is no result")
}

// slowViews makes a view that names the planned cost. Ranges for a cost of 1
// wait until they are cancelled, and then arrive all the same.
func slowViews(ctx context.Context, _ *engine.Engine, s study.Study, _ *page.Page) (*view.View, error) {
	cost := form.ShownNumbers(study.Money, replace.PlannedCost.Numbers(s.Settings))
	if s.Settings.Uncertainty.Resamples != nil {
		return &view.View{Headline: "Estimate for " + cost + "."}, nil
	}
	if cost == "1" {
		<-ctx.Done()
	}
	if cost == "3" {
		return nil, errors.New("no finite estimate exists")
	}
	return &view.View{Headline: "Ranges for " + cost + "."}, nil
}

func TestEstimateComesFirstAndStaleRangesNever(t *testing.T) {
	u := newUser(t)
	u.w.ws.Build = slowViews
	u.open("pumps.csv", pumps)
	u.click("Replacement")
	cost := after[*ui.Entry](u, "Planned cost")
	u.overtype(cost, "1")
	u.await("Estimate for 1.")
	u.sees("Working out the ranges…")
	u.click("Stop")
	u.sees("Estimate for 1.", "Stopped")

	u.overtype(cost, "12")
	u.settle()
	u.sees("Ranges for 12.")
	u.enter("Planned cost", "3")
	u.sees("No finite estimate exists.")
	if strings.Contains(u.screen(), "Ranges for") {
		t.Error("an earlier result stands beside the error")
	}
}

func TestExportRefusesAFurtherInputAndTheProject(t *testing.T) {
	u := newUser(t)
	u.open("census.csv", "from,to,time\nA,B,12\nB,A,20\nA,B,7\nB,A,31\n")
	const matrix = "from,A,B\nA,0,1\nB,1,0\n"
	u.write("matrix.xlsx", matrix)
	u.pick("Transition matrix", "From a file…")
	u.chooseFile("matrix.xlsx")
	u.menu("Save project")
	u.chooseFile("study")
	check.NoError(t, os.Link(filepath.Join(u.files, "study.relkit"), filepath.Join(u.files, "study.xlsx")))
	u.click("Export")
	u.click("Export…")
	u.chooseFile("matrix")
	u.sees("That file holds your data")
	u.chooseFile("study")
	u.sees("That file holds your project")
	if u.read("matrix.xlsx") != matrix {
		t.Error("the matrix was changed")
	}
}
