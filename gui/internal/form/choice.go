package form

import (
	"strings"

	"fyne.io/fyne/v2"

	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/importers"
	"relkit/internal/study"
)

// Answer returns a tile that takes one choice of a question or a doubt, and shows what it would give.
func Answer(ws *workspace.Workspace, q *importers.Question, c importers.Choice) fyne.CanvasObject {
	lines := ui.Column(0, ui.Paragraph(strings.TrimSuffix(ui.Sentence(c.Label), "."), ui.Body))
	if c.Outcome != "" {
		lines.Add(ui.Paragraph(c.Outcome, ui.Caption))
	}
	return ui.NewTile(lines.Pad(5, 10), func() {
		ws.Change(func(s *study.Study) { s.Reading = s.Reading.Answer(q, c.Value) })
	})
}
