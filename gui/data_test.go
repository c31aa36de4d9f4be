package gui

import (
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/storage"

	"relkit/gui/internal/ui"
	"relkit/internal/base/check"
	"relkit/internal/validation/claimsim"
)

// pumps has 5 failures and 3 suspensions in 5,000 hours, so its exponential
// mean life is 1,000 hours.
const pumps = `Hours,Status,Supplier
150,F,North
340,F,South
560,F,North
800,F,South
1150,F,North
400,S,North
700,S,South
900,S,North
`

func (u *user) counts(failures, suspensions string) {
	u.Helper()
	u.sees("Failures\n" + failures + "\nSuspensions\n" + suspensions + "\n")
}

func (u *user) grid() *ui.Grid { return every[*ui.Grid](u.front())[0] }

func (u *user) selectCell(row, column int) {
	u.grid().Select(ui.Place{Row: row, Column: column})
	u.w.frame.Canvas().Focus(u.grid())
}

func (u *user) cells() string {
	var cells []string
	for _, t := range every[*canvas.Text](u.grid()) {
		cells = append(cells, t.Text)
	}
	return strings.Join(cells, "|")
}

func TestEditingRowsWithUndo(t *testing.T) {
	u := newUser(t)
	u.open("pumps.csv", pumps)
	u.click("Change…")
	u.counts("5", "3")

	u.selectCell(1, 1)
	u.keys("S\n")
	u.settle()
	u.counts("4", "4")
	u.click("Exclude row") // the cursor has moved down to 340,F
	u.counts("3", "4")
	u.click("Insert row")
	u.keys("75\tF\n")
	u.settle()
	u.counts("4", "4")
	u.sees("Include row") // the exclusion has moved with its row
	u.selectCell(9, 0)
	u.click("Delete row")
	u.counts("4", "3")

	for u.w.ws.Doc.CanUndo() {
		u.menu("Undo")
	}
	u.counts("5", "3")
	u.menu("Redo")
	u.counts("4", "4")
}

func TestTypingAndPastingATable(t *testing.T) {
	u := newUser(t)
	u.click("Type the data")
	u.sees("Type or paste one row for each unit")
	u.keys("120\tF\n300\tS\n")
	u.w.app.Clipboard().SetContent("410\tF\r\n520\tF\r\n")
	u.menu("Paste")
	u.counts("3", "1")
	u.grid().TypedShortcut(&fyne.ShortcutSelectAll{})
	u.menu("Copy")
	if got := u.w.app.Clipboard().Content(); got != "Age\tStatus\n120\tF\n300\tS\n410\tF\n520\tF\n" {
		t.Errorf("copied %q", got)
	}
}

func TestPastedAndDroppedDataOpen(t *testing.T) {
	u := newUser(t)
	u.w.app.Clipboard().SetContent(strings.ReplaceAll(pumps, ",", "\t"))
	u.click("Paste from Excel")
	u.click("Data")
	u.counts("5", "3")

	u.w.dropped([]fyne.URI{storage.NewFileURI(u.write("more.csv", pumps+"90,F,South\n"))})
	u.sees("Save your work on Pasted cells")
	u.click("Don't save")
	u.click("Data")
	u.counts("6", "3")
	u.click("Start")
	u.sees("Recent\nmore.csv")
}

func TestSalesAndClaimsAreDroppedTogetherOrInTurn(t *testing.T) {
	u, d := newUser(t), claimsim.Base()
	d.PerMonth, d.Delay, d.Parts[0].Life = 100, 20, claimsim.Weibull(1.5, 0.5)
	lists := d.Simulate(1)
	claims, sales := storage.NewFileURI(u.write("a.csv", lists.Claims)), storage.NewFileURI(u.write("b.csv", lists.Sales))
	u.w.dropped([]fyne.URI{sales, claims})
	u.await("claims in the next 12 months")
	u.enter("Warranty", "36")
	u.await("The liability for 2,400 units")
	u.click("Roll forward from 31 Mar 2025")
	u.await("Roll-forward (")
	u.checkLayout()

	u = newUser(t)
	u.w.dropped([]fyne.URI{claims})
	u.settle()
	u.sees("The survivors are missing", "Add the sales list…")
	u.w.dropped([]fyne.URI{sales})
	u.await("claims on 2,400 units")
}

func TestAQuestionComesBeforeAnyResult(t *testing.T) {
	u := newUser(t)
	u.open("censor.csv", "Hours,Censor\n150,0\n340,0\n560,0\n400,1\n")
	u.click("Warranty")
	u.sees("The data need your attention")
	u.click("Go to the data")
	u.click(`"0" is a failure`)
	u.counts("3", "1")
	u.click("See the results")
	u.sees("Distribution")
}

func TestBadCellsAreFixedOrLeftOut(t *testing.T) {
	u := newUser(t)
	u.open("typo.csv", strings.NewReplacer("340", "34O", "900", "9oo").Replace(pumps))
	u.sees("2 cells cannot be used", `Row 3, column A (Hours): "34O"`)
	u.click("Go to the next")
	u.keys("340\n")
	u.settle()
	u.click("Leave that row out")
	u.counts("5", "2")

	// Leaving one row out must not hide the next mistake.
	u.selectCell(1, 0)
	u.keys("l50\n")
	u.settle()
	u.sees("1 cell cannot be used")
}

func TestRolePickersChangeTheReading(t *testing.T) {
	u := newUser(t)
	u.open("lots.csv", "Hours,Status,Bin\n150,F,2\n340,F,3\n400,S,10\n560,F,1\n")
	u.click("Data")
	u.counts("3", "1")
	u.pickFrom(every[*ui.Picker](u.grid())[2], "Count")
	u.counts("6", "10")
	u.pickFrom(every[*ui.Picker](u.grid())[2], "Not used")
	u.counts("3", "1")
}

func TestChangedSourceIsReloadedWithItsSettings(t *testing.T) {
	u := newUser(t)
	u.open("pumps.csv", pumps)
	u.click("Replacement")
	u.enter("Planned cost", "777")
	later := time.Now().Add(time.Hour)
	check.NoError(t, os.Chtimes(u.write("pumps.csv", pumps+"90,F,South\n"), later, later))
	u.await("pumps.csv has changed")
	u.click("Reload")
	if got := after[*ui.Entry](u, "Planned cost").Text; got != "777" {
		t.Errorf("the planned cost is %q", got)
	}
	u.click("Data")
	u.counts("6", "3")
}

// numberedTable has any number of rows without storing one.
func numberedTable(rows int) ui.Table {
	return ui.Table{Rows: rows, Columns: 3, Numbered: true,
		Heading: func(int) ui.Cell { return ui.Cell{Style: ui.Caption} },
		Cell:    func(row, _ int) ui.Cell { return ui.Cell{Text: fmt.Sprint("row ", row), Style: ui.Body} }}
}

func TestTheLastOfTenMillionRowsCanBeReached(t *testing.T) {
	u := newUser(t)
	u.click("Type the data")
	g := u.grid()
	g.Set(numberedTable(10_000_000))
	g.Select(ui.Place{Row: 9_000_001})
	check.Contains(t, u.cells(), "|row 9000001|")

	bar := fyne.NewPos(g.Size().Width-4, g.Size().Height/2)
	g.MouseDown(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: bar}, Button: desktop.MouseButtonPrimary})
	g.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: bar.AddXY(0, 2000)}})
	check.Contains(t, u.cells(), "|row 9999999|")
}

func TestTheEndOfTheRecordIsWarnedOfShownAndSet(t *testing.T) {
	u := newUser(t)
	u.open("returns.csv", "Lot,Shipped,2,3,4,5,6,7\n1,1000,20,20,20,0,1,0\n2,1000,,20,20,20,0,0\n3,1000,,,20,20,20,0\n")
	u.click("Data")
	u.sees("Failures all but stop after 3", "Recorded until")
	u.counts("181", "2,819")

	u.click("Forecast")
	u.enter("Warranty", "3")
	u.click("Data")
	u.sees("from the warranty", "recorded until 3")
	u.counts("180", "2,820")
	u.menu("Undo")
	u.click("Data")
	u.click("Record ends at 3")
	u.seesNo("Failures all but stop")
	u.counts("180", "2,820")

	u.enter("Recorded until", "2")
	u.counts("120", "2,880")
	u.enter("Recorded until", "-1")
	u.sees("above 0")
	u.counts("120", "2,880")
}

func TestCopyWithoutDataDoesNothing(t *testing.T) {
	u := newUser(t)
	u.click("Data")
	u.menu("Copy")
	u.sees("There are no data yet")
}

func TestShiftExtendsTheSelection(t *testing.T) {
	u := newUser(t)
	u.open("pumps.csv", pumps)
	u.click("Data")
	g := u.grid()
	expect := func(want string) {
		t.Helper()
		g.TypedShortcut(&fyne.ShortcutCopy{})
		if got := u.w.app.Clipboard().Content(); got != want {
			t.Errorf("copied %q, want %q", got, want)
		}
	}
	u.selectCell(1, 0)
	g.KeyDown(&fyne.KeyEvent{Name: desktop.KeyShiftLeft})
	g.TypedKey(&fyne.KeyEvent{Name: fyne.KeyDown})
	expect("150\n340\n")

	rowNumber := func(y float32) fyne.PointEvent { return fyne.PointEvent{Position: fyne.NewPos(10, y)} }
	g.MouseDown(&desktop.MouseEvent{PointEvent: rowNumber(100), Button: desktop.MouseButtonPrimary})
	g.Dragged(&fyne.DragEvent{PointEvent: rowNumber(126)})
	expect("150\tF\tNorth\n340\tF\tSouth\n")
	g.MouseDown(&desktop.MouseEvent{PointEvent: rowNumber(152), Button: desktop.MouseButtonPrimary, Modifier: fyne.KeyModifierShift})
	expect("150\tF\tNorth\n340\tF\tSouth\n560\tF\tNorth\n")
}
