// Package files opens, saves, exports, reloads and recovers studies, with the
// dialogs that this takes, and remembers the user's preferences.
package files

import (
	"context"
	"time"

	"relkit/gui/internal/jobs"
	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/internal/engine"
	"relkit/internal/page"
)

// Banner is a subject on which the window may show one standing message.
type Banner int

// The subjects, from the top down.
const (
	OrphanBanner Banner = iota
	SourceBanner
	ReadingBanner
	RecoveryBanner
	BannerCount
)

// Shell is what the commands ask of the window.
type Shell interface {
	Adopt(doc *workspace.Document, e *engine.Engine, place *page.Page)
	GoTo(*page.Page)
	FinishEditing()
	Undo()
	Say(message string, offers ...ui.Offer)
	ShowBanner(subject Banner, tone ui.Tone, message string, offers ...ui.Offer)
	RemoveBanner(Banner)
}

// Commands carries out one command on files at a time.
type Commands struct {
	ws      *workspace.Workspace
	shell   Shell
	dialogs ui.Dialogs
	prefs   *Preferences
	// Busy is set while a task runs.
	Busy bool
	// unwantedSheets are those unticked at the last export.
	unwantedSheets      map[*page.Page]bool
	taskLane, watchLane jobs.Lane
}

// New returns the commands on a workspace.
func New(ws *workspace.Workspace, shell Shell, dialogs ui.Dialogs, prefs *Preferences) *Commands {
	return &Commands{ws: ws, shell: shell, dialogs: dialogs, prefs: prefs, unwantedSheets: map[*page.Page]bool{}}
}

// Stop cancels the task, and stops watching the source file.
func (f *Commands) Stop() {
	f.taskLane.Stop()
	f.watchLane.Stop()
}

// task is work on a file, which the user waits for.
type task[T any] struct {
	// doing titles the progress dialog, and failure the error's.
	doing, failure string
	work           func(ctx context.Context, progress func(float64)) (T, error)
	done           func(T)
}

// runTask shows progress, and offers to cancel, once the work proves slow.
func runTask[T any](f *Commands, t task[T]) {
	const patience = 200 * time.Millisecond
	job, bar := f.ws.Jobs.Start(&f.taskLane), ui.NewProgress()
	var d *ui.Dialog
	finish := func() {
		f.taskLane.Stop()
		f.Busy = false
		if d != nil {
			d.Close()
		}
	}
	f.Busy = true
	job.After(patience, func() {
		d = f.dialogs.ShowDialog(400, t.doing, bar, ui.NewButton(ui.Secondary, "", "Cancel", finish))
	})
	progress := job.Progress(bar.SetValue)
	jobs.Go(job, func(ctx context.Context) (T, error) { return t.work(ctx, progress) }, func(result T, err error) {
		finish()
		if err != nil {
			f.dialogs.ShowError(t.failure, err)
			return
		}
		t.done(result)
	})
}
