package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"testing"

	"relkit/internal/base/check"
	"relkit/internal/page/lifemodel"
	"relkit/internal/view"
)

func TestEveryChartIsNativeWithTitlesUnitsAndBands(t *testing.T) {
	b := laidOut(t, example(t, "pumps"))
	content := bytesOf(t, b)
	checkPackage(t, content)
	all, count := parts(t, content), 0
	for i, p := range b.pages {
		if len(p.sheet.charts) != len(p.Charts) {
			t.Fatalf("%s has %d of its %d charts", p.Title, len(p.sheet.charts), len(p.Charts))
		}
		anchors := all[fmt.Sprintf("xl/drawings/drawing%d.xml", i+1)].all("to")
		for j, pl := range p.sheet.charts {
			count++
			part, c := all[fmt.Sprintf("xl/charts/chart%d.xml", count)], pl.spec
			shown := fmt.Sprint(part.all("title"), part.all("strCache"))
			check.Contains(t, shown, c.Title, c.X.Heading(), c.Y.Heading(), c.Series[0].Name, c.Series[0].BandName)
			if to := anchors[j]; to.all("col")[0].Text != strconv.Itoa(frontColumns) || to.all("row")[0].Text != strconv.Itoa(pl.row+pl.rows) {
				t.Errorf("%s ends at %v, outside its rows", c.Title, to)
			}
		}
	}
}

func TestCurveOverBarsIsResampled(t *testing.T) {
	curve := view.Series{X: &view.Column{Numbers: []float64{0, 4, 10}}, Y: &view.Column{Numbers: []float64{0, 8, 2}}}
	if got := fmt.Sprint(resampled(curve, []float64{1, 4, 7, 11}).Y.Numbers); got != "[2 8 5 NaN]" {
		t.Errorf("the curve over the bars is %s", got)
	}
}

func TestWeibullIsStraightOnItsPaper(t *testing.T) {
	const shape = 2.5
	paper := laidOut(t, typedIn(shape), lifemodel.Page).pages[0].sheet.charts[0]
	line := paper.Lines[slices.IndexFunc(paper.Lines, func(l *trace) bool { return l.Name.cells.cell(0).text == "Weibull" })]
	for row := range line.X.cells.rows {
		if x, y := line.X.cells.cell(row), line.Y.cells.cell(row); x.numeric {
			check.Absolute(t, "ln(−ln S)", y.number, shape*(x.number-math.Log(1000)), 1e-6)
		}
	}
	labels := paper.Lines[slices.IndexFunc(paper.Lines, func(l *trace) bool { return l.Side == "l" })]
	half := slices.Index(labels.Labels, "50%")
	check.Absolute(t, "the position of 50%", labels.Y.cells.cell(half).number, math.Log(math.Ln2), 1e-12)
}
