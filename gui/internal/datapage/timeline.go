package datapage

import (
	"fyne.io/fyne/v2"

	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/importers"
	"relkit/internal/page/inspect"
)

// timeline draws some units or assets as they were understood.
type timeline struct {
	chart *ui.Chart
	drawn *importers.Data
}

func newTimeline(ws *workspace.Workspace) *timeline { return &timeline{chart: ui.NewChart(ws.Render)} }

func (t *timeline) render(data *importers.Data) fyne.CanvasObject {
	if data != t.drawn {
		t.drawn = data
		t.chart.Set(inspect.Timeline(data))
	}
	return t.chart
}
