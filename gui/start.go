package gui

import (
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"

	"relkit/assets"
	"relkit/gui/internal/ui"
	"relkit/internal/page/all"
)

// startPage is the first screen: every way to bring data in.
type startPage struct {
	w         *window
	scroll    *ui.Scroll
	recentBox *ui.Box
}

func newStartPage(w *window) *startPage {
	p := &startPage{w: w, recentBox: ui.Column(8)}
	way := func(glyph ui.Glyph, title, detail string, action func()) fyne.CanvasObject {
		return ui.NewTile(ui.Column(4,
			ui.Row(0, ui.NewIcon(glyph, ui.Accent, 26)).Inset(0, 0, 4, 0),
			ui.Paragraph(title, ui.Heading), ui.Paragraph(detail, ui.Caption)).Pad(14, 16), action)
	}
	var examples []fyne.CanvasObject
	for _, e := range assets.Examples() {
		first := all.Named(e.Analysis)
		card := ui.Column(3, ui.Row(8, ui.NewIcon(iconOf(first), ui.Faint, 16), ui.Grow(ui.Paragraph(e.Title, ui.Strong))).Stretch(),
			ui.Paragraph(e.Teaches, ui.Caption), ui.Grow(), ui.Paragraph(e.Credit, ui.SmallPrint.In(ui.Muted)))
		examples = append(examples, ui.NewTile(card.Pad(11, 14), func() { w.files.OpenExample(e, first) }))
	}
	p.scroll = ui.NewScroll(ui.Column(22,
		ui.Column(4, ui.Paragraph("From failures to decisions", ui.Display),
			ui.Paragraph("What will the warranty cost? When do we replace? How many spares, and how many returns? Start with your spreadsheet.",
				ui.Style{Size: 14, Colour: ui.Faint})),
		ui.Tiles(4, 10,
			way(ui.FolderGlyph, "Open a file", "Excel, CSV or a project. Or drop it on this window.", w.files.Browse),
			way(ui.PasteGlyph, "Paste from Excel", "Copy the cells with their headers, then click here.", w.files.PasteAsStudy),
			way(ui.KeyboardGlyph, "Type the data", "A blank table for ages, failed or still running.", w.NewTable),
			way(ui.CurveGlyph, "Type a distribution", "No data: use parameters that you already know.", w.TypeDistribution)),
		p.recentBox,
		ui.Column(8, ui.Label("Examples", ui.Heading), ui.Tiles(3, 10, examples...)),
	).Pad(28, 32))
	return p
}

func (p *startPage) Content() fyne.CanvasObject { return p.scroll }
func (p *startPage) Enter()                     {}
func (p *startPage) Leave()                     {}
func (p *startPage) Copy()                      {}
func (p *startPage) FocusInputs()               { ui.FocusFirst(p.scroll) }

func (p *startPage) Render() {
	const shown = 4
	recent := p.w.prefs.Recent[:min(len(p.w.prefs.Recent), shown)]
	p.recentBox.Build(strings.Join(recent, "\n"), func(b *ui.Box) {
		var cards []fyne.CanvasObject
		for _, path := range recent {
			names := ui.Column(0, ui.Label(filepath.Base(path), ui.Strong), ui.Label(filepath.Dir(path), ui.Caption))
			card := ui.Row(10, ui.NewIcon(ui.FileGlyph, ui.Faint, 20), ui.Grow(names)).Pad(9, 12)
			cards = append(cards, ui.NewTile(card, func() { p.w.files.OpenRecent(path) }))
		}
		b.Add(ui.Label("Recent", ui.Heading), ui.Tiles(shown, 10, cards...))
	})
}
