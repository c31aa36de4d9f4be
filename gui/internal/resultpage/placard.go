package resultpage

import (
	"errors"
	"slices"

	"fyne.io/fyne/v2"

	"relkit/assets"
	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/internal/study"
)

// renderPlacard says why there is no result to show.
func (p *Page) renderPlacard() {
	need, needs := errors.AsType[*study.NeedError](p.err)
	switch {
	case p.ws.Blank():
		p.setPlacard(p.glyph, ui.Faint, p.of.Title, "Open your failure data, or type a life distribution that you know.",
			ui.Row(8, ui.NewButton(ui.Primary, ui.FolderGlyph, "Open a file…", p.files.Browse),
				ui.NewButton(ui.Secondary, "", "Type a distribution", p.shell.TypeDistribution)), p.exampleLink(""))
	case p.stopped:
		p.setPlacard(p.glyph, ui.Faint, "Stopped", "Change an input, or resume.")
	case p.stage == computing && p.slow:
		p.setPlacard(p.glyph, ui.Faint, "Calculating…", "")
	case p.stage == computing:
		p.placard.Set()
	case needs:
		p.setPlacard(p.glyph, ui.Faint, "This page needs something more", ui.Sentence(need.Need), p.exampleLink(need.Example))
	case p.awaitsData():
		p.setPlacard(ui.TableGlyph, ui.Caution, "The data need your attention", "There are no results until the data can be read without a guess.",
			ui.NewButton(ui.Primary, "", "Go to the data", func() { p.shell.GoTo(workspace.DataPlace) }))
	default:
		p.setPlacard(ui.WarningGlyph, ui.Danger, "There is no result", ui.Sentence(p.err.Error()))
	}
}

func (p *Page) setPlacard(glyph ui.Glyph, ink ui.Colour, title, message string, buttons ...fyne.CanvasObject) {
	p.placard.Build(title+message, func(b *ui.Box) { b.Add(ui.NewScroll(ui.Placard(glyph, ink, title, message, buttons...))) })
}

// awaitsData reports whether the page has failed for a reason that the Data
// page shows.
func (p *Page) awaitsData() bool { return p.err != nil && p.ws.Facts.ReadErr != nil }

// exampleLink offers the named example, or else the one that suits the page.
func (p *Page) exampleLink(name string) fyne.CanvasObject {
	examples := assets.Examples()
	i := slices.IndexFunc(examples, func(e assets.Example) bool { return e.Name == name })
	if i < 0 {
		i = slices.IndexFunc(examples, func(e assets.Example) bool { return e.Analysis == p.of.Name })
	}
	if i < 0 && !p.ws.Blank() {
		return ui.Layers()
	}
	e := examples[max(i, 0)]
	return ui.NewButton(ui.Link, "", "See an example: "+e.Title, func() { p.files.OpenExample(e, p.of) })
}
