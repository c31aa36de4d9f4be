package workspace

import (
	"context"

	"relkit/gui/internal/jobs"
	"relkit/importers"
	"relkit/internal/study"
	"relkit/internal/view"
)

// Facts are what every page needs to know of the study. While new ones are
// worked out, the last stay on show.
type Facts struct {
	// Revision is that of the study which they describe.
	Revision int
	// Data may be partial, or nil, when there is a ReadErr.
	Data    *importers.Data
	ReadErr error
	Summary view.Summary
}

func (w *Workspace) learnFacts() {
	s, engine, revision := w.Study(), w.Engine, w.Doc.Revision()
	job := w.Jobs.Start(&w.factsLane)
	describe := func(ctx context.Context) (view.Summary, error) { return view.Describe(ctx, engine, s) }
	// The model's errors are shown by the pages that need it.
	described := func(summary view.Summary, _ error) {
		w.Facts.Summary = summary
		w.Render()
	}
	if s.Book == nil {
		w.Facts.Revision = revision
		jobs.Go(job, describe, described)
		return
	}
	jobs.Go(job, func(ctx context.Context) (*importers.Data, error) { return engine.AllData(ctx, s) }, func(data *importers.Data, err error) {
		differs := data != w.Facts.Data || err != nil || w.Facts.ReadErr != nil
		w.Facts.Revision, w.Facts.Data, w.Facts.ReadErr = revision, data, err
		jobs.Go(job, describe, described)
		if differs {
			w.Render()
		}
	})
}

// The two pages that show no view.
const (
	StartPlace study.Analysis = "start"
	DataPlace                 = study.InspectAnalysis
)

// ResultsPlace returns the first page that data of a layout have results on.
func ResultsPlace(data *importers.Data) study.Analysis {
	if data != nil && data.Layout == importers.LayoutSnapshot {
		return study.SnapshotAnalysis
	}
	return study.FitAnalysis
}
