package resultpage

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"

	"relkit/gui/internal/ui"
	"relkit/internal/view"
)

type tab int

const (
	chartTab tab = iota
	tableTab
	detailsTab
	othersTab
	methodTab
	tabCount
)

var tabLabels = [tabCount]string{"Chart", "Table", "Details", "Other models", "Method"}

// Tabs is the card that holds a view's charts, tables and prose.
type Tabs struct {
	p *Page
	// wanted is the user's choice, and shown the nearest that the view offers.
	wanted, shown tab
	// chosen holds the title of the chart, and of the table, that was picked.
	chosen [tabCount]string
	// chartsBefore, if not nil, titles the charts from before an action.
	chartsBefore []string

	box, body, itemBox, chartPane, prose *ui.Box
	buttons                              [tabCount]*ui.Button
	item                                 *ui.Picker
	tool, resetZoom                      *ui.Button
	Chart                                *ui.Chart
	table                                *resultTable
	others                               *otherModels
	proseScroll                          *ui.Scroll
	proseOf                              *view.View
	proseTab                             tab
}

func newTabs(p *Page) *Tabs {
	t := &Tabs{p: p, Chart: ui.NewChart(p.ws.Render), table: newResultTable(p), others: newOtherModels(p),
		body: ui.Grow().Pad(2, 2), prose: ui.Column(10).Pad(14, 16)}
	if p.of.OfAllParts {
		t.wanted = tableTab
	}
	t.proseScroll = ui.NewScroll(t.prose)
	t.Chart.Menu = []*fyne.MenuItem{
		fyne.NewMenuItem("Save as PNG…", func() { t.SaveChart(".png") }),
		fyne.NewMenuItem("Save as SVG…", func() { t.SaveChart(".svg") }),
	}
	t.resetZoom = ui.NewButton(ui.Link, "", "Reset zoom", t.Chart.ResetZoom)
	t.chartPane = ui.Layers(t.Chart, ui.Column(0, ui.Grow(), ui.Row(0, ui.Grow(), t.resetZoom)).Pad(8, 14))
	t.item = ui.NewPicker(t.choose)
	t.item.Flatten()
	t.itemBox = ui.Row(0, ui.Grow(), t.item)
	t.tool = ui.NewButton(ui.Quiet, ui.ExportGlyph, "Save", t.useTool)
	header := ui.Row(0).Pad(0, 6)
	for i := range tabCount {
		t.buttons[i] = ui.NewButton(ui.Tab, "", tabLabels[i], func() { t.open(i) })
		header.Add(t.buttons[i])
	}
	t.box = ui.Card(0, header.Add(ui.Grow(t.itemBox), t.tool), ui.Rule(), t.body)
	return t
}

func (t *Tabs) offers(i tab) bool {
	v := t.p.view
	return [tabCount]bool{chartTab: len(v.Charts) > 0, tableTab: len(v.Tables) > 0, detailsTab: len(v.Details)+len(v.Notes) > 0,
		othersTab: t.others.comparison != nil || t.others.err != nil, methodTab: true}[i]
}

func (t *Tabs) open(i tab) {
	t.wanted = i
	t.p.ws.Render()
}

// firstOffered returns the first tab on offer from i on.
func (t *Tabs) firstOffered(i tab) tab {
	for !t.offers(i % tabCount) {
		i++
	}
	return i % tabCount
}

// Next turns to the next tab.
func (t *Tabs) Next() { t.open(t.firstOffered(t.shown + 1)) }

// items returns the titles of a tab's charts or tables, and the chosen one.
func (t *Tabs) items(i tab) (titles []string, chosen int) {
	switch i {
	case chartTab:
		for n, c := range t.p.view.Charts {
			titles = append(titles, cmp.Or(c.Name, c.Title, "Chart "+strconv.Itoa(n+1)))
		}
	case tableTab:
		for n, table := range t.p.view.Tables {
			titles = append(titles, cmp.Or(table.Title, "Table "+strconv.Itoa(n+1)))
		}
	}
	return titles, max(slices.Index(titles, t.chosen[i]), 0)
}

func (t *Tabs) choose(title string) {
	t.chosen[t.shown] = title
	t.p.ws.Render()
}

// NextItem turns to the tab's next chart or table.
func (t *Tabs) NextItem() {
	if titles, chosen := t.items(t.shown); len(titles) > 0 {
		t.choose(titles[(chosen+1)%len(titles)])
	}
}

// showInputs turns to the first table that can be typed into.
func (t *Tabs) showInputs() {
	for i := 0; t.p.view != nil && i < len(t.p.view.Tables); i++ {
		if table := t.p.view.Tables[i]; slices.ContainsFunc(table.Columns, isInput) {
			t.chosen[tableTab] = table.Title
			t.open(tableTab)
			t.table.grid.Select(ui.Place{Column: slices.IndexFunc(table.Columns, isInput)})
			ui.Focus(t.table.grid)
			return
		}
	}
}

// showNextNewChart turns to the chart that the coming change adds, if any.
func (t *Tabs) showNextNewChart() { t.chartsBefore, _ = t.items(chartTab) }

func (t *Tabs) turnToNewChart() {
	titles, _ := t.items(chartTab)
	if i := slices.IndexFunc(titles, func(title string) bool { return !slices.Contains(t.chartsBefore, title) }); i >= 0 {
		t.wanted, t.chosen[chartTab] = chartTab, titles[i]
	}
	t.chartsBefore = nil
}

func (t *Tabs) render() {
	v := t.p.view
	if t.chartsBefore != nil && t.p.stage != computing {
		t.turnToNewChart()
	}
	t.shown = t.firstOffered(t.wanted)
	for i := range tabCount {
		ui.SetVisible(t.buttons[i], t.offers(i))
		t.buttons[i].SetSelected(i == t.shown)
	}
	titles, chosen := t.items(t.shown)
	ui.SetVisible(t.itemBox, len(titles) > 1)
	if len(titles) > 1 {
		caption := titles[chosen]
		if len(caption) <= 12 { // a small window has no room for more
			caption += fmt.Sprintf(" (%d of %d)", chosen+1, len(titles))
		}
		t.item.SetWithCaption(ui.PlainOptions(titles), titles[chosen], caption)
	}
	ui.SetVisible(t.tool, t.shown != detailsTab && t.shown != methodTab)
	switch t.shown {
	case chartTab:
		t.tool.SetLabel(ui.ExportGlyph, "Save")
		t.Chart.Set(t.p.scenario.overlay(v.Charts[chosen]))
		ui.SetVisible(t.resetZoom, t.Chart.Zoomed())
		t.body.Set(t.chartPane)
	case tableTab:
		t.tool.SetLabel(ui.CopyGlyph, "Copy")
		t.table.show(v.Tables[chosen])
		t.body.Set(t.table.grid)
	case othersTab:
		t.tool.SetLabel(ui.CopyGlyph, "Copy")
		t.others.render()
		t.body.Set(t.others.box)
	default:
		t.renderProse(v)
		t.body.Set(t.proseScroll)
	}
}

func (t *Tabs) renderProse(v *view.View) {
	if v == t.proseOf && t.shown == t.proseTab {
		return
	}
	t.proseOf, t.proseTab = v, t.shown
	var parts []fyne.CanvasObject
	if t.shown == methodTab {
		for _, paragraph := range v.Method {
			parts = append(parts, ui.Paragraph(paragraph, ui.Style{Size: 14, Colour: ui.Ink}))
		}
		t.prose.Set(parts...)
		return
	}
	for _, d := range v.Details {
		spread := ui.Paragraph(d.Range, ui.Body.In(ui.Faint))
		spread.Hidden = d.Range == ""
		value := ui.Flow(8, ui.Paragraph(d.Value, ui.Strong), spread)
		parts = append(parts, ui.Row(16, ui.Grow(ui.Paragraph(d.Label, ui.Body)), ui.Grow(value)).Stretch(), ui.Rule())
	}
	for _, note := range v.Notes {
		parts = append(parts, ui.Note(note))
	}
	t.prose.Set(parts...)
}

func (t *Tabs) useTool() {
	if t.shown == chartTab {
		ui.ShowMenu(t.tool, fyne.NewPos(0, t.tool.Size().Height), 0, t.Chart.Menu...)
	} else {
		t.CopyTable()
	}
}

// SaveChart turns to the chart, and saves it; extension is .png or .svg.
func (t *Tabs) SaveChart(extension string) {
	if t.offers(chartTab) {
		t.open(chartTab)
		t.p.files.SaveChart(t.Chart, t.p.of.Title, extension)
	}
}

// CopyTable copies the whole of the chosen table.
func (t *Tabs) CopyTable() {
	if t.shown == othersTab {
		t.others.table.copyAll()
	} else if t.offers(tableTab) {
		_, chosen := t.items(tableTab)
		t.table.show(t.p.view.Tables[chosen])
		t.table.copyAll()
	}
}
