package workspace

import (
	"context"
	"errors"

	"relkit/gui/internal/jobs"
	"relkit/importers"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/page/forecast"
	"relkit/internal/page/inspect"
	"relkit/internal/page/lifemodel"
	"relkit/internal/page/snapshots"
)

// Facts are what every page needs to know of the study. While new ones are
// worked out, the last stay on show.
type Facts struct {
	// Revision is that of the study which they describe.
	Revision int
	// Data may be partial, or nil, when there is a ReadErr.
	Data    *importers.Data
	ReadErr error
	Summary engine.Summary
}

// LacksSales reports a list of claims that has been opened alone.
func (f Facts) LacksSales() bool {
	q, asks := errors.AsType[*importers.Question](f.ReadErr)
	return asks && q.Option == "no-sales"
}

func (w *Workspace) learnFacts() {
	s, e, revision := w.Study(), w.Engine, w.Doc.Revision()
	job := w.Jobs.Start(&w.factsLane)
	describe := func(ctx context.Context) (engine.Summary, error) { return e.Describe(ctx, s) }
	// The model's errors are shown by the pages that need it.
	described := func(summary engine.Summary, _ error) {
		w.Facts.Summary = summary
		w.Render()
	}
	if s.Book == nil {
		w.Facts.Revision = revision
		jobs.Go(job, describe, described)
		return
	}
	jobs.Go(job, func(ctx context.Context) (*importers.Data, error) { return e.AllData(ctx, s) }, func(data *importers.Data, err error) {
		differs := data != w.Facts.Data || err != nil || w.Facts.ReadErr != nil
		w.Facts.Revision, w.Facts.Data, w.Facts.ReadErr = revision, data, err
		jobs.Go(job, describe, described)
		if differs {
			w.Render()
		}
	})
}

// The two pages that show no view.
var (
	StartPlace = &page.Page{Name: "start", Title: "Start", Icon: "M3 11.5L12 4L21 11.5M5.5 10V20H10V14.5H14V20H18.5V10"}
	DataPlace  = inspect.Page
)

// ResultsPlace returns the first page that data of a layout have results on.
func ResultsPlace(data *importers.Data) *page.Page {
	switch {
	case data == nil:
	case data.Layout == importers.LayoutSnapshot:
		return snapshots.Page
	case data.Ledger != nil:
		return forecast.Page
	}
	return lifemodel.Page
}
