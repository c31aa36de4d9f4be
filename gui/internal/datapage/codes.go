package datapage

import (
	"cmp"
	"fmt"

	"fyne.io/fyne/v2"

	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/importers"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/study"
)

// codeList has each value of the column that says what happened, how often it occurs, and a picker for its meaning.
type codeList struct {
	ws     *workspace.Workspace
	rows   *ui.Box
	scroll *ui.Scroll
	// pickers follow the codes on show. They outlast a change of meaning, and so keep the focus.
	pickers []*ui.Picker
}

func newCodeList(ws *workspace.Workspace) *codeList {
	l := &codeList{ws: ws, rows: ui.Column(4).Pad(10, 14)}
	l.scroll = ui.NewScroll(l.rows)
	return l
}

func (l *codeList) render(data *importers.Data) fyne.CanvasObject {
	const listed = 60
	table := data.Codes()
	codes := table.Codes[:min(len(table.Codes), listed)]
	key := fmt.Sprint(table.Column, numeric.Map(codes, func(c importers.CountedCode) string { return fmt.Sprint(c.Value, c.Rows) }))
	line := func(value, rows string, style ui.Style, meaning fyne.CanvasObject) fyne.CanvasObject {
		return ui.Row(16, ui.Grow(ui.Paragraph(value, style)), ui.Row(0, ui.Grow(), ui.Label(rows, style)).Sized(70, 0),
			ui.Row(0, ui.Grow(meaning)).Sized(190, 0))
	}
	l.rows.Build(key, func(b *ui.Box) {
		l.pickers = nil
		b.Add(line(table.Column, "Rows", ui.Strong, ui.Label("Means", ui.Strong)), ui.Rule())
		for _, c := range codes {
			picker := ui.NewPicker(func(m string) { l.setMeaning(c.Value, importers.Meaning(m)) })
			l.pickers = append(l.pickers, picker)
			b.Add(line(c.Value, prose.Whole(c.Rows), ui.Body, picker))
		}
		if len(table.Codes) > listed {
			b.Add(ui.Note("These are the commonest. “Other rows are”, under More options, gives the rest a meaning."))
		}
	})
	for i, c := range codes {
		showMeaning(l.pickers[i], data, c.Meaning, "Choose…")
		l.pickers[i].SetSelected(c.Meaning == "")
	}
	return l.scroll
}

func (l *codeList) setMeaning(value string, m importers.Meaning) {
	data := l.ws.Facts.Data
	if data != nil && data.Codes != nil {
		l.ws.Change(func(s *study.Study) { s.Reading = workspace.WithCode(s.Reading, data.Codes(), value, m) })
	}
}

// showMeaning offers the meanings that suit the layout. The empty one goes by a label of its own.
func showMeaning(picker *ui.Picker, data *importers.Data, m importers.Meaning, none string, first ...ui.Option) {
	inLog := data != nil && data.Layout == importers.LayoutEventLog
	for _, known := range importers.Meanings() {
		if label := known.Label(inLog); label != "" {
			first = append(first, choice(known, label))
		}
	}
	picker.SetWithCaption(first, string(m), cmp.Or(m.Label(inLog), m.Label(true), none))
}
