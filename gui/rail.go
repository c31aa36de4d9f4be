package gui

import (
	"maps"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/importers"
	"relkit/internal/study"
)

// destination is a page as the rail and the Go menu list it.
type destination struct {
	place study.Analysis
	label string
	// glyph and key are empty for a sub-view of the page above it.
	glyph ui.Glyph
	key   fyne.KeyName
	// group, if not empty, is a heading above it.
	group string
}

var destinations = []destination{
	{workspace.StartPlace, "Start", ui.HomeGlyph, fyne.Key0, ""},
	{workspace.DataPlace, "Data", ui.TableGlyph, fyne.Key1, ""},
	{study.FitAnalysis, "Life model", ui.CurveGlyph, fyne.Key2, ""},
	{study.SurvivalAnalysis, "Survival", "", "", ""},
	{study.RenewalAnalysis, "Renewals", ui.StairsGlyph, fyne.Key3, ""},
	{study.HistoryAnalysis, "History", "", "", ""},
	{study.WarrantyAnalysis, "Warranty", ui.ShieldGlyph, fyne.Key4, "DECISIONS"},
	{study.ReplaceAnalysis, "Replacement", ui.SwapGlyph, fyne.Key5, ""},
	{study.SparesAnalysis, "Spares", ui.CrateGlyph, fyne.Key6, ""},
	{study.ForecastAnalysis, "Forecast", ui.TrendGlyph, fyne.Key7, ""},
	{study.SnapshotAnalysis, "Snapshot", ui.ClockGlyph, fyne.Key8, "STUDIES"},
	{study.PlanAnalysis, "Test plan", ui.FlaskGlyph, fyne.Key9, ""},
}

// destinationOf returns the Life model's for a place that has none.
func destinationOf(place study.Analysis) destination {
	if i := slices.IndexFunc(destinations, func(d destination) bool { return d.place == place }); i >= 0 {
		return destinations[i]
	}
	return destinationOf(study.FitAnalysis)
}

// rail is the column of pages at the left.
type rail struct {
	w      *window
	box    *ui.Box
	items  map[study.Analysis]*ui.Button
	export *ui.Button
}

func newRail(w *window) *rail {
	r := &rail{w: w, items: map[study.Analysis]*ui.Button{}}
	logo := canvas.NewImageFromResource(iconResource())
	logo.SetMinSize(fyne.NewSquareSize(26))
	r.box = ui.Column(2).Pad(12, 10).Sized(160, 0).Fill(ui.Rail)
	r.box.Add(ui.Row(9, logo, ui.Label("relkit", ui.Style{Size: 18, Bold: true, Colour: ui.RailInk})).Inset(4, 0, 12, 6))
	for _, d := range destinations {
		if d.group != "" {
			r.box.Add(ui.Row(0, ui.Label(d.group, ui.Style{Size: 10, Bold: true, Colour: ui.RailFaint})).Inset(14, 0, 3, 10))
		}
		r.items[d.place] = ui.NewButton(ui.RailItem, d.glyph, d.label, func() { w.GoTo(d.place) })
		r.box.Add(r.items[d.place])
	}
	r.export = ui.NewButton(ui.Primary, ui.ExportGlyph, "Export", w.files.Export)
	r.box.Add(ui.Grow(), r.export)
	return r
}

func (r *rail) render() {
	for place, item := range r.items {
		item.SetSelected(place == r.w.place)
		ui.SetVisible(item, r.w.offers(place))
	}
	r.export.SetEnabled(!r.w.ws.Blank())
}

func (r *rail) holds(focused fyne.Focusable) bool {
	button, _ := focused.(*ui.Button)
	return slices.Contains(slices.Collect(maps.Values(r.items)), button)
}

// offers hides the sub-views that cannot apply to the data.
func (w *window) offers(place study.Analysis) bool {
	switch place {
	case w.place:
		return true
	case study.SurvivalAnalysis:
		return w.ws.Study().Book != nil
	case study.HistoryAnalysis:
		return w.ws.Facts.Data != nil && w.ws.Facts.Data.Layout == importers.LayoutEventLog
	}
	return true
}

// icon returns the page's glyph; a sub-view has that of the page above it.
func (d destination) icon() ui.Glyph {
	if d.glyph == "" {
		return destinations[slices.Index(destinations, d)-1].glyph
	}
	return d.glyph
}
