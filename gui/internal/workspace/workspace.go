// Package workspace holds what every part of the window works on: the open
// study with its history and the copy that survives a crash, its engine, and the
// jobs that run on it. It knows no toolkit, and only the UI thread touches it.
package workspace

import (
	"cmp"
	"context"
	"log"
	"path/filepath"
	"time"

	"relkit/gui/internal/jobs"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/study"
	"relkit/internal/view"
)

// Workspace outlives the documents that are opened in it.
type Workspace struct {
	Doc      *Document
	Engine   *engine.Engine
	Facts    Facts
	Jobs     *jobs.Runner
	Recovery *Recovery
	// Build is BuildView, unless a test needs a slow or faulty one.
	Build func(context.Context, *engine.Engine, study.Study, *page.Page) (*view.View, error)
	// DecimalMark is the one that the user's spreadsheet expects.
	DecimalMark string

	// Render has the window show the present state of all its parts.
	Render func()
	// OnChanged is called after each change of the study.
	OnChanged func()
	// OnKept is called after each attempt to copy unsaved work aside.
	OnKept func(error)

	factsLane, recoveryLane jobs.Lane
}

// BuildView computes a page.
func BuildView(ctx context.Context, e *engine.Engine, s study.Study, p *page.Page) (*view.View, error) {
	return p.View(ctx, e, s)
}

// Study returns the present study.
func (w *Workspace) Study() study.Study { return w.Doc.Study() }

// Blank reports whether there are neither data nor a typed model.
func (w *Workspace) Blank() bool { return w.Study().Book == nil && w.Study().Settings.Model.Dist == "" }

// Name returns what the study is called.
func (w *Workspace) Name() string {
	if w.Doc.Path != "" {
		return filepath.Base(w.Doc.Path)
	}
	return cmp.Or(w.Study().Provenance.Name, "Untitled")
}

// Adopt replaces the document, and with it every cached result.
func (w *Workspace) Adopt(doc *Document, e *engine.Engine) {
	w.Doc, w.Engine, w.Facts = doc, e, Facts{}
	w.Changed()
}

// Change edits a copy of the study, and makes it the present one.
func (w *Workspace) Change(edit func(*study.Study)) { w.ChangeByTyping("", edit) }

// ChangeByTyping is Change for a keystroke. Those in a row in the same input
// are undone together.
func (w *Workspace) ChangeByTyping(input string, edit func(*study.Study)) {
	s := w.Study()
	edit(&s)
	w.Doc.Change(input, s)
	w.Changed()
}

// Changed brings everything up to date with the document.
func (w *Workspace) Changed() {
	w.learnFacts()
	w.KeepRecoverable()
	w.OnChanged()
}

// KeepRecoverable copies unsaved work aside, once the user pauses.
func (w *Workspace) KeepRecoverable() {
	const pause = 700 * time.Millisecond
	job, keep := w.Jobs.Start(&w.recoveryLane), w.Recovery.Keep(w.unsavedStudy())
	start := func() {
		jobs.Go(job, func(context.Context) (struct{}, error) { return struct{}{}, keep() }, func(_ struct{}, err error) { w.OnKept(err) })
	}
	if w.Doc.Unsaved() {
		job.After(pause, start)
	} else {
		start()
	}
}

func (w *Workspace) unsavedStudy() *study.Study {
	if !w.Doc.Unsaved() {
		return nil
	}
	return new(w.Study())
}

// Pause stops the workspace's own jobs, until the next change.
func (w *Workspace) Pause() {
	w.factsLane.Stop()
	w.recoveryLane.Stop()
}

// Close leaves what is still unsaved for the next start to offer, since a
// signal closes the window without asking.
func (w *Workspace) Close() {
	w.Pause()
	if err := w.Recovery.Keep(w.unsavedStudy())(); err != nil {
		log.Print(err)
	}
}
