package report

import (
	"math"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"relkit/internal/base/check"
	"relkit/internal/engine"
	partspage "relkit/internal/page/parts"
	"relkit/internal/page/replace"
	"relkit/internal/page/spares"
	"relkit/internal/study"
	"relkit/internal/view"
)

func columnOf(v *view.View, title string) *view.Column {
	columns := v.MainTable().Columns
	return columns[slices.IndexFunc(columns, func(c *view.Column) bool { return c.Title == title })]
}

func TestThePartsSheetFollowsItsCosts(t *testing.T) {
	s := example(t, "mine")
	b := laidOut(t, s, partspage.Page)
	wantSheets(t, b, "Summary", "Parts", "Fleet plan", "Provenance")
	if filters := parts(t, bytesOf(t, b))["xl/worksheets/sheet2.xml"].all("autoFilter"); len(filters) != 1 ||
		!strings.HasPrefix(strings.ReplaceAll(filters[0].attr("ref"), "$", ""), "A4:") {
		t.Errorf("the filters are %v", filters)
	}
	if _, err := exec.LookPath("soffice"); testing.Short() || err != nil {
		t.Skip("the rest needs LibreOffice's soffice, and no -short")
	}
	// Both of the first part's replacement costs double, which leaves its interval the best.
	p, cells := b.pages[0], map[area]float64{}
	for title, c := range map[string]struct {
		field *study.Field
		value float64
	}{"Cost": {spares.SpareCost, 41_000}, "Planned cost": {replace.PlannedCost, 84_000}, "Failure cost": {replace.FailureCost, 240_000}} {
		cells[p.places[columnOf(p.View, title)].at(0)] = c.value
		check.NoError(t, c.field.SetOfPart(&s.Settings, "Tyre set", c.value))
	}
	same, changed := &trial{name: "same", book: b, fewFormulas: true}, &trial{name: "changed", book: b, cells: cells}
	recalculate(t, []*trial{same, changed})
	same.checkStoredValues(t)
	want, err := partspage.Page.View(t.Context(), engine.New(), s)
	check.NoError(t, err)
	for i, f := range want.Figures {
		check.Relative(t, f.Label, changed.number(t, p.figures[i]), f.Number.Value, 1e-9)
	}
	for _, title := range []string{"Cost of failures", "Saved", "Cost of the stock", "Warranty cost"} {
		for row, value := range columnOf(want, title).Numbers {
			if !math.IsNaN(value) {
				check.Relative(t, title, changed.number(t, p.places[columnOf(p.View, title)].at(row)), value, 1e-9)
			}
		}
	}
	check.Contains(t, words(t, changed.result, "Parts"), changedNotice)
	check.Contains(t, words(t, changed.result, summaryName), outOfDate)
}
