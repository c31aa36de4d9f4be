package gui

import (
	"image/png"
	"math"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/theme"
	"github.com/xuri/excelize/v2"

	"relkit/gui/internal/typed"
	"relkit/gui/internal/ui"
	"relkit/internal/base/check"
	"relkit/internal/view"
)

// exponentialPumps opens pumps with a constant failure rate of 1/1,000 h, under
// which every page has a closed form.
func exponentialPumps(t *testing.T) *user {
	u := newUser(t)
	u.open("pumps.csv", pumps)
	u.pick("Distribution", "Exponential")
	return u
}

func (u *user) chart() *ui.Chart { return every[*ui.Chart](u.front())[0] }

func (u *user) chartText() string {
	var lines []string
	for _, t := range every[*canvas.Text](u.chart()) {
		lines = append(lines, t.Text)
	}
	return strings.Join(lines, "\n")
}

func TestLifeModelPage(t *testing.T) {
	u := exponentialPumps(t)
	u.sees("5 failed, 3 running", "Exponential θ 1,000 h")

	// North has 3 failures in 3,160 hours.
	u.pick("Group", "North")
	u.sees("3 failed, 2 running", "θ 1,053 h")

	// With the shape fixed at 2, the scale is √(Σt²/r) = √(2,628,600/3).
	u.pick("Distribution", "Weibull")
	u.enter("Shape β", "2")
	u.sees("Weibull β 2, η 936.1 h")
}

func TestShapeKnownFromEarlierProducts(t *testing.T) {
	u := exponentialPumps(t)
	u.click("Life model")
	u.seesNo("Shape known from earlier products")
	u.pick("Distribution", "Recommended")
	u.sees("Shape known from earlier products")
	u.enter("From", "1.999")
	u.sees("Needs both ends")
	u.enter("To", "2.001")
	// So narrow a range fixes the shape: the scale is √(Σt²/r) = √(3,874,200/5).
	u.sees("Weibull β 2, η 880.2 h", "a shape known to be 1.999 to 2.001")
	u.pick("Distribution", "Lognormal")
	u.sees("the lognormal that you chose")
}

func TestSurvivalPage(t *testing.T) {
	u := exponentialPumps(t)
	u.click("Survival")
	u.enter("Age", "600")
	// Kaplan-Meier: 1 − 7/8 · 6/7 · 4/5.
	u.sees("Failed by 600 h\n40%")
}

func TestRenewalsPage(t *testing.T) {
	u := exponentialPumps(t)
	u.click("Renewals")
	u.enter("Time", "2,500; 4e3")
	check.Relative(t, "M(2500)", u.tableValue(2500, "M"), 2.5, 1e-8)
	check.Relative(t, "V(4000)", u.tableValue(4000, "V"), 4, 1e-8)
}

func TestWarrantyPage(t *testing.T) {
	u := exponentialPumps(t)
	u.click("Warranty")
	u.sees("Unit cost\nplaceholder")
	u.enter("Warranty period", "500")
	u.enter("Unit cost", "240,5")
	u.seesNo("Unit cost\nplaceholder")
	check.Relative(t, "free replacement", u.tableValue(500, "Cost"), 240.5*0.5, 1e-8)
	u.pick("Policy", "Renewing")
	check.Relative(t, "renewing", u.tableValue(500, "Cost"), 240.5*math.Expm1(0.5), 1e-8)
}

func TestReplacementPageWithATypedModel(t *testing.T) {
	u := newUser(t)
	u.click("Type a distribution")
	u.enter("Shape β", "2")
	u.enter("Scale η", "3,000")
	u.click("Replacement")
	u.enter("Planned cost", "100")
	u.enter("Failure cost", "2500")
	u.pick("Schedule", "Minimal repair")
	// (100 + 2500 (T/3000)²)/T is least, at 1/3, where T is 600.
	u.sees("Best interval\n600 h", "$0.333/h")
}

func TestSparesPage(t *testing.T) {
	u := newUser(t)
	u.click("Type a distribution")
	u.pick("Distribution", "Exponential")
	u.enter("Mean θ", "1000")
	u.click("Spares")
	u.enter("Horizon", "500")
	u.enter("Fleet size", "20")
	u.enter("Service level", "99")
	// A Poisson count of mean 10 is at most 17 with chance 0.9857, and 18 with 0.9928.
	u.sees("Stock\n18\n", "99.28%")
}

func TestForecastPage(t *testing.T) {
	u := exponentialPumps(t)
	u.click("Forecast")
	u.enter("Periods ahead", "2")
	u.enter("Period length", "400")
	// Three units are running, each at 1/1,000 h.
	u.sees("Failures\n2.4\n")
	test.Tap(every[*ui.Check](u.front())[0])
	u.settle()
	// First failures only: 3(1 − exp(−0.8)).
	u.sees("Failures\n1.65\n")
}

func TestAnActionTurnsToTheChartThatItAdds(t *testing.T) {
	u := newUser(t)
	u.click("Shipments and returns")
	u.click("Back-test")
	if name := u.chart().Spec().Name; name != "Back-test" {
		t.Errorf("the chart on show is %q", name)
	}
}

func TestHistoryPage(t *testing.T) {
	u := newUser(t)
	u.open("log.csv", "Asset,Hours,Event\nA,100,failure\nA,350,failure\nA,900,end\nB,200,failure\nB,300,end\nC,700,failure\nC,800,end\n")
	u.click("History")
	u.enter("Asset age", "400")
	// 1/3 + 1/3 + 1/2, since B is no longer watched at 350 h.
	u.sees("Failures per asset\n1.167\n")
}

func TestSnapshotPage(t *testing.T) {
	u := newUser(t)
	u.open("ages.csv", "Hours\n100\n250\n400\n650\n1600\n")
	u.click("Data")
	u.pick("Layout", "Fleet snapshot")
	u.click("Snapshot")
	u.pickFrom(u.w.topBar.model, "Exponential")
	u.pick("The times are", "Ages")
	// Ages under an exponential life are exponential with the same mean.
	u.sees("Mean life\n600 h\n")
}

func TestPlanPage(t *testing.T) {
	u := newUser(t)
	u.click("Type a distribution")
	u.pick("Distribution", "Exponential")
	u.enter("Mean θ", "1000")
	u.click("Test plan")
	u.enter("Schemes", "complete 10")
	// The last of 10 exponential lives comes at θ(1 + 1/2 + … + 1/10), with a
	// standard deviation of 1,245 h; 2% is over four standard errors.
	duration, _, _ := strings.Cut(strings.SplitN(u.screen(), "Test duration\n", 2)[1], " ")
	hours, err := typed.Number(duration)
	check.NoError(t, err)
	check.Relative(t, "the duration", hours, 2928.97, 0.02)
}

func TestFromAFileToTheWorkbook(t *testing.T) {
	u := exponentialPumps(t)
	u.click("Warranty")
	u.enter("Warranty period", "500")
	u.enter("Unit cost", "246")
	u.click("Export")
	for _, box := range every[*ui.Check](u.front()) {
		if box.Text == "Spares" {
			test.Tap(box)
		}
	}
	u.click("Export…")
	u.keys("\n")
	u.settle()
	u.sees("Saved pumps report.xlsx")

	book, err := excelize.OpenReader(strings.NewReader(u.read("pumps report.xlsx")))
	check.NoError(t, err)
	defer book.Close()
	if sheets := book.GetSheetList(); slices.Contains(sheets, "Spares") || !slices.Contains(sheets, "Replacement") {
		t.Errorf("the sheets are %q", sheets)
	}
	rows, err := book.GetRows("Warranty", excelize.Options{RawCellValue: true})
	check.NoError(t, err)
	cells := slices.DeleteFunc(slices.Concat(rows...), func(cell string) bool { return cell == "" })
	cost, err := typed.Number(cells[slices.Index(cells, "Cost per unit")+1])
	check.NoError(t, err)
	check.Relative(t, "the cost per unit", cost, 123, 1e-8)
}

func (u *user) resultIsVeiled() bool {
	return slices.ContainsFunc(every[*canvas.Rectangle](u.w.body),
		func(r *canvas.Rectangle) bool { return r.FillColor == theme.Color(ui.Veil) })
}

func TestARefusedValueIsExplainedAtItsField(t *testing.T) {
	u := exponentialPumps(t)
	u.click("Spares")
	for text, message := range map[string]string{"120": "Must be between 0% and 100%.", "x": "“x” is not a number."} {
		u.enter("Service level", text)
		u.sees(message)
		if !u.resultIsVeiled() || u.w.ws.Study().Settings.Spares.Service != nil {
			t.Errorf("with %q in the field, the result looks valid, or part of the text was applied", text)
		}
	}
	u.enter("Service level", "90")
	u.seesNo("not a number")
	if u.resultIsVeiled() {
		t.Error("the result still looks out of date")
	}
}

func TestTypingIsUndoneAsOne(t *testing.T) {
	u := exponentialPumps(t)
	u.click("Warranty")
	u.enter("Unit cost", "1234")
	u.enter("Unit cost", "5678")
	u.menu("Undo")
	if got := after[*ui.Entry](u, "Unit cost").Text; got != "1,234" {
		t.Errorf("after Undo the entry holds %q", got)
	}
}

func TestSliderMovesTheInput(t *testing.T) {
	u := exponentialPumps(t)
	u.click("Warranty")
	u.enter("Warranty period", "500")
	slider := after[*ui.Slider](u, "Warranty period")
	test.TapAt(slider, fyne.NewPos(slider.Size().Width*0.9, 5))
	u.settle()
	if periods := u.w.ws.Study().Settings.Warranty.Periods; periods[0] <= 500 || u.chart().Spec().Marks[0].X != periods[0] {
		t.Errorf("the period is %v, and the chart marks %v", periods, u.chart().Spec().Marks)
	}
}

func TestScenarioShowsBothCurvesAndTheDifference(t *testing.T) {
	u := newUser(t)
	u.click("Type a distribution")
	u.pick("Distribution", "Exponential")
	u.enter("Mean θ", "1000")
	u.click("Warranty")
	u.enter("Warranty period", "500")
	u.enter("Unit cost", "200")
	u.enter("Units sold", "1")
	u.click("Pin this scenario")
	u.enter("Unit cost", "300")
	u.sees("$150, $50 more than the pinned $100", "Unit cost $200")
	series := u.chart().Spec().Series
	pinned := series[slices.IndexFunc(series, func(s view.Series) bool { return s.Name == "Pinned" })]
	last := len(pinned.X.Numbers) - 1
	check.Relative(t, "the pinned curve", pinned.Y.Numbers[last], 200*pinned.X.Numbers[last]/1000, 1e-8)

	u.click("Go back to it")
	u.click("Unpin")
	u.sees("Cost per unit\n$100\n")
	u.seesNo("Pinned")
}

func TestChartReadsOutZoomsAndSaves(t *testing.T) {
	u := exponentialPumps(t)
	u.click("Renewals")
	c := u.chart()
	middle := fyne.PointEvent{Position: fyne.NewPos(c.Size().Width/2, c.Size().Height/2)}
	c.MouseMoved(&desktop.MouseEvent{PointEvent: middle})
	u.sees("\nM(t)\n")
	u.w.frame.Canvas().Focus(c)
	u.keys("1")
	u.seesNo("\nM(t)\n")

	whole := u.chartText()
	c.Dragged(&fyne.DragEvent{PointEvent: middle, Dragged: fyne.NewDelta(120, 80)})
	c.DragEnd()
	if u.chartText() == whole {
		t.Error("dragging did not zoom")
	}
	u.click("Reset zoom")
	u.seesNo("Reset zoom")

	u.menu("Save chart as SVG…")
	u.chooseFile("m")
	check.Contains(t, u.read("m.svg"), "<svg", "Time (h)")
	u.menu("Save chart as PNG…")
	u.chooseFile("m")
	_, err := png.Decode(strings.NewReader(u.read("m.png")))
	check.NoError(t, err)
}

func TestPreferencesLastBetweenRuns(t *testing.T) {
	folder := t.TempDir()
	u := newUserIn(t, folder)
	u.menu("Preferences…")
	u.pick("Appearance", "Dark")
	u.enter("Currency of new studies", "€")
	u.w.frame.Resize(fyne.NewSize(1100, 700))
	u.menu("Quit")

	u = newUserIn(t, folder)
	if size := u.w.frame.Canvas().Size(); size != fyne.NewSize(1100, 700) || u.w.prefs.Appearance != ui.DarkAppearance {
		t.Errorf("the window is %v and %s", size, u.w.prefs.Appearance)
	}
	u.open("pumps.csv", pumps)
	u.click("Warranty")
	u.sees("Cost per unit\n€")
}
