package resultpage

import (
	"slices"

	"fyne.io/fyne/v2"

	"relkit/gui/internal/form"
	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/importers"
	"relkit/internal/base/numeric"
	"relkit/internal/view"
)

// answer is the part of a page that is always in sight: the headline and the
// key figures above the tabs, and the warnings below them.
type answer struct {
	ws           *workspace.Workspace
	shell        Shell
	shown        *view.View
	modelWarning string

	headline          *ui.Text
	figures, warnings *ui.Box
	scroll            *ui.Scroll
}

func newAnswer(ws *workspace.Workspace, shell Shell) *answer {
	a := &answer{ws: ws, shell: shell, headline: ui.Paragraph("", ui.Headline), figures: ui.Row(10).Stretch(), warnings: ui.Column(4)}
	a.scroll = ui.NewScroll(a.warnings).AtMost(128)
	return a
}

// show marks a provisional view as such: without the draws, a stock or a reserve
// leaves out estimation error, and is too small.
func (a *answer) show(v *view.View, provisional bool, modelWarning string) {
	if v == a.shown && modelWarning == a.modelWarning {
		return
	}
	a.shown, a.modelWarning = v, modelWarning
	style := ui.Headline
	if len(v.Headline) > 190 {
		style.Size = 15
	}
	a.headline.SetStyle(style)
	a.headline.Set(v.Headline)

	// With data, the line for a range is kept free until the range arrives.
	hasRanges := a.ws.Study().Book != nil || slices.ContainsFunc(v.Figures, func(f view.Figure) bool { return f.Range != "" })
	var cards []fyne.CanvasObject
	for _, f := range v.Figures {
		spread := ui.Number(f.Range, ui.Caption)
		switch {
		case provisional:
			spread = ui.Number("provisional", ui.Caption.In(ui.Caution))
		case f.Aside != "":
			spread = ui.Paragraph(f.Aside, ui.Caption)
		case len(f.Range) > len("$999,999 to $999,999"): // It may need two lines.
			spread = ui.Paragraph(f.Range, ui.Caption)
		}
		spread.Hidden = !hasRanges
		cards = append(cards, ui.Grow(ui.Card(0, ui.Paragraph(f.Label, ui.Caption), ui.Grow(), ui.Number(f.Value, ui.Figure), spread).Pad(8, 12)))
	}
	warnings := numeric.Map(v.Warnings, func(warning string) fyne.CanvasObject {
		if doubt := view.DoubtIn(v.Doubts, warning); doubt != nil {
			return a.doubtNotice(doubt)
		}
		return ui.Notice(ui.Warning, warning)
	})
	if modelWarning != "" && !slices.Contains(v.Warnings, modelWarning) {
		warnings = append(warnings, ui.Notice(ui.Warning, modelWarning))
	}
	a.figures.Set(cards...)
	a.warnings.Set(warnings...)
	ui.SetVisible(a.scroll, len(warnings) > 0)
}

// doubtNotice offers the reading as it is and its nearest rival, and leads to the others.
func (a *answer) doubtNotice(doubt *importers.Question) fyne.CanvasObject {
	choices := numeric.Map(doubt.Choices[:min(len(doubt.Choices), 2)], func(c importers.Choice) fyne.CanvasObject {
		return form.Answer(a.ws, doubt, c)
	})
	toData := ui.NewButton(ui.Link, "", "See the data", func() { a.shell.GoTo(workspace.DataPlace) })
	return ui.NoticeOf(ui.Warning, ui.Column(4, ui.Row(10, ui.Grow(ui.Paragraph(doubt.Text, ui.Body)), toData), ui.Tiles(2, 6, choices...)))
}
