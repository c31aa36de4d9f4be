package gui

import (
	"testing"

	"fyne.io/fyne/v2"
)

const workOrders = `Asset,Date,Work type
A,2024-01-01,CM
A,2024-01-11,PM
A,2024-01-16,ZX
A,2024-01-31,CM
A,2024-02-15,CM
`

func TestCodesAreSortedOnceAndKept(t *testing.T) {
	u := newUser(t)
	u.w.frame.Resize(fyne.NewSize(1024, 656))
	u.open("january.csv", workOrders)
	u.sees(`What is meant by "ZX"`, "3 failed, 1 suspended; typically at 15 days")
	u.click("Sort the codes one by one")
	u.pick("ZX", "Left out")
	u.counts("2", "1")
	u.pick("PM", "Renews nothing")
	u.counts("2", "0")
	u.sees("Row 5: Asset A ran 30 days, then failed.")
	u.click("Timeline")
	u.checkLayout()
	u.click("Keep this reading")

	next := newUserIn(t, u.w.folder)
	next.open("february.csv", workOrders+"A,2024-02-25,CM\n")
	next.click("Read it the same way")
	next.sees("3 failed", "Mean life")
}

func TestADoubtIsAnsweredFromAResultAndOutlastsSaving(t *testing.T) {
	u := newUser(t)
	u.click("Work orders")
	u.menu("Save project")
	u.chooseFile("orders")
	u.menu("Open…")
	u.chooseFile("orders.relkit")
	u.sees("How it is read", `Each "PM" under "WORKTYPE"`)
	u.click("Life model")
	u.click("No, it renews nothing")
	u.sees("63 failed, 34 running")
	u.seesNo(`Each "PM"`)
}

func TestRowsAreAddedFromAnotherFile(t *testing.T) {
	u := newUser(t)
	u.write("fleet.csv", "Running hours\n300\n400\n")
	u.open("failed.csv", "Hours\n100\n200\n250\n")
	u.click("Data")
	u.click("More options")
	u.pick("Add the rows of", "Another file")
	u.chooseFile("fleet.csv")
	u.counts("5", "0")
	u.pick("Rows of fleet.csv", "Suspension")
	u.counts("3", "2")
	u.pick("Rows of fleet.csv", "Not added")
	u.counts("3", "0")
}
