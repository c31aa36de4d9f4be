package resultpage

import (
	"context"

	"relkit/gui/internal/jobs"
	"relkit/gui/internal/ui"
	"relkit/internal/view"
)

// otherModels is the tab that gives a decision under every plausible model. It
// is worked out after the page's own result, whether or not it is open, because
// a disagreement between the models is a warning for the page.
type otherModels struct {
	p    *Page
	lane jobs.Lane
	// revision is that of the study compared, or being compared.
	revision   int
	ready      bool
	comparison *view.Comparison
	err        error

	box      *ui.Box
	headline *ui.Text
	table    *resultTable
}

func newOtherModels(p *Page) *otherModels {
	o := &otherModels{p: p, headline: ui.Paragraph("", ui.Body), table: newResultTable(p)}
	o.box = ui.Column(0, ui.Column(0, o.headline).Pad(10, 12), ui.Grow(o.table.grid))
	return o
}

// warning is the last comparison's until the next is ready, so that the page
// does not jump at each keystroke.
func (o *otherModels) warning() string {
	if o.comparison == nil {
		return ""
	}
	return o.comparison.Warning
}

func (o *otherModels) leave() {
	o.lane.Stop()
	if !o.ready {
		o.revision = 0
	}
}

func (o *otherModels) compute() {
	ws, s, e, analysis := o.p.ws, o.p.ws.Study(), o.p.ws.Engine, o.p.of
	if o.revision == ws.Doc.Revision() {
		return
	}
	o.revision, o.ready = ws.Doc.Revision(), false
	compare := func(ctx context.Context) (*view.Comparison, error) { return analysis.OtherModels(ctx, e, s) }
	jobs.Go(ws.Jobs.Start(&o.lane), compare, func(c *view.Comparison, err error) {
		o.comparison, o.err, o.ready = c, err, true
		ws.Render()
	})
}

func (o *otherModels) render() {
	current := o.ready && o.revision == o.p.ws.Doc.Revision()
	ui.SetVisible(o.table.grid, current && o.err == nil && o.comparison.Table != nil && o.comparison.Table.Rows() > 0)
	switch {
	case !current:
		o.headline.Set("Comparing the models…")
	case o.err != nil:
		o.headline.Set(ui.Sentence(o.err.Error()))
	default:
		o.headline.Set(o.comparison.Headline)
		if o.comparison.Table != nil {
			o.table.show(o.comparison.Table)
		}
	}
}
