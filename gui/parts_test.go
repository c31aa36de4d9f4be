package gui

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"relkit/assets"
	"relkit/gui/internal/typed"
	"relkit/gui/internal/ui"
	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
	"relkit/internal/page/replace"
	"relkit/internal/project"
)

// onParts has the mining fleet's log, without its table, on the Parts page.
func onParts(t *testing.T) *user {
	_, log, err := assets.FindExample("mine")
	check.NoError(t, err)
	u := newUser(t)
	u.open("log.csv", string(log))
	u.click("More options")
	u.enter("Draws", "0")
	u.click("Spares")
	u.sees("The 12 parts have different lives")
	u.click("Take them one by one")
	return u
}

// press clicks the grid at a place within it.
func (u *user) press(x, y float32) {
	u.grid().MouseDown(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(x, y)}, Button: desktop.MouseButtonPrimary})
	u.settle()
}

func (u *user) paste(cells string) {
	u.w.app.Clipboard().SetContent(cells)
	u.menu("Paste")
}

// copiedColumn returns the first cells of a column of the table on show.
func (u *user) copiedColumn(column, rows int) []string {
	u.menu("Copy the table")
	return numeric.Map(typed.ReadCells(u.w.app.Clipboard().Content())[1:rows+1], func(row []string) string { return row[column] })
}

func TestPartsAreSortedPricedAndOpened(t *testing.T) {
	u := onParts(t)
	u.sees("wear out, led by Air filter", "The costs are placeholders")
	u.press(20, 10)
	if names := u.copiedColumn(0, 3); !slices.Equal(names, []string{"Air filter", "Alternator", "Brake pack"}) {
		t.Errorf("sorted by name, the parts start with %q", names)
	}

	u.pick("Costs of the parts", "Type or paste")
	u.keys("420\t18\t170\t600\t5200\n")
	u.settle()
	u.paste("2900\t20\n7800\t36\n")
	u.paste("Part\tFailure cost\nbrake pack\t$41,000\n")
	if costs := slices.Concat(u.copiedColumn(1, 3), u.copiedColumn(2, 3), u.copiedColumn(5, 3)); !slices.Equal(costs,
		[]string{"420", "2900", "7800", "18", "20", "36", "5200", "500", "41000"}) {
		t.Errorf("the inputs are %q", costs)
	}
	u.sees("Replace Brake pack and Air filter on schedule")

	u.paste("5\nabout 7\n")
	u.sees("Nothing was changed", `"Brake pack"`, "is not a number")
	u.keys("\x1b")

	u.press(20, 55)
	u.sees("Air filter: 153 failed")
	if entry := after[*ui.Entry](u, "Failure cost"); u.w.place != replace.Page || entry.Text != "5,200" {
		t.Fatalf("the part opens on %s, with a failure cost of %q", u.w.place.Title, entry.Text)
	}
	u.enter("Failure cost", "6000")
	u.click("All parts")
	if costs := u.copiedColumn(5, 2); !slices.Equal(costs, []string{"6000", "500"}) {
		t.Errorf("after a change on another page, the failure costs are %q", costs)
	}

	u.menu("Save project")
	u.chooseFile("fleet.relkit")
	content, err := os.ReadFile(filepath.Join(u.files, "fleet.relkit"))
	check.NoError(t, err)
	saved, err := project.Read(content)
	check.NoError(t, err)
	check.Absolute(t, "the saved lead time", *saved.Settings.Parts.Row("Air filter").LeadTime, 170, 0)
}

func TestANarrowerTableTakesThePlaceOfAWiderOne(t *testing.T) {
	u := onParts(t)
	for _, table := range []string{"All figures", "Inputs", "Plan"} {
		u.pickFrom(after[*ui.Picker](u, "Method"), table)
		u.sees(table+" (", "Tyre set")
	}
}

func TestATableWithAStrangePartCanBeMended(t *testing.T) {
	u := onParts(t)
	u.write("costs.csv", "part,cost,lead time (days)\nEngine,310000,80\nGearbox,5,5\n")
	u.pick("Costs of the parts", "Read a file")
	u.chooseFile("costs.csv")
	u.sees(`"Gearbox" in row 3, column A`)
	u.pick("Costs of the parts", "Drop the parts")
	u.enter("Budget for spares", "700000")
	u.sees("Spend $620,000 of the budget")
}

func TestPartsAreOfferedOnlyWithParts(t *testing.T) {
	u := newUser(t)
	u.open("ages.csv", "Hours\n5\n9\n14\n30\n")
	u.seesNo("Parts")
}
