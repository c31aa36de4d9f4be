package gui

import (
	"maps"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/internal/page"
	"relkit/internal/page/all"
)

// destinations are the pages as the rail and the Go menu list them.
var destinations = append([]*page.Page{workspace.StartPlace}, all.Pages...)

// iconOf gives a sub-view that of the page above it.
func iconOf(p *page.Page) ui.Glyph {
	if p.Icon == "" {
		return iconOf(destinations[slices.Index(destinations, p)-1])
	}
	return ui.Glyph(p.Icon)
}

// rail is the column of pages at the left.
type rail struct {
	w      *window
	box    *ui.Box
	items  map[*page.Page]*ui.Button
	export *ui.Button
}

func newRail(w *window) *rail {
	r := &rail{w: w, items: map[*page.Page]*ui.Button{}}
	logo := canvas.NewImageFromResource(iconResource())
	logo.SetMinSize(fyne.NewSquareSize(26))
	r.box = ui.Column(2).Pad(12, 10).Sized(160, 0).Fill(ui.Rail)
	r.box.Add(ui.Row(9, logo, ui.Label("relkit", ui.Style{Size: 18, Bold: true, Colour: ui.RailInk})).Inset(4, 0, 12, 6))
	heading := ""
	for _, p := range destinations {
		if p.Section.Heading != heading {
			heading = p.Section.Heading
			r.box.Add(ui.Row(0, ui.Label(heading, ui.Style{Size: 10, Bold: true, Colour: ui.RailFaint})).Inset(14, 0, 3, 10))
		}
		r.items[p] = ui.NewButton(ui.RailItem, ui.Glyph(p.Icon), p.Title, func() { w.GoTo(p) })
		r.box.Add(r.items[p])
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

// offers hides the sub-views, and the occasional pages, that cannot apply to the data.
func (w *window) offers(p *page.Page) bool {
	return p == w.place || p.Icon != "" && !p.Occasional || p.Suits(w.ws.Study(), w.ws.Facts.Data)
}
