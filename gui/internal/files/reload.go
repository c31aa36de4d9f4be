package files

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"time"

	"relkit/gui/internal/jobs"
	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	osfiles "relkit/internal/base/files"
	"relkit/internal/study"
)

// watchSource offers to reload once the source file's time is not the known one.
func (f *Commands) watchSource(known time.Time) {
	const interval = 2 * time.Second
	job, source := f.ws.Jobs.Start(&f.watchLane), f.ws.Study().Provenance
	if source.Path == "" || f.ws.Doc.Path != "" && !osfiles.MayLookAt(source.Path, f.ws.Doc.Path) {
		return
	}
	job.After(interval, func() {
		jobs.Go(job, func(context.Context) (fs.FileInfo, error) { return os.Stat(source.Path) }, func(info fs.FileInfo, err error) {
			if err == nil && !info.ModTime().Equal(known) {
				known = info.ModTime()
				f.shell.ShowBanner(SourceBanner, ui.Information, source.Name+" has changed since it was read.",
					ui.Offer{Label: "Reload", Action: f.Reload}, ui.Offer{Label: "Keep these data"})
			}
			f.watchSource(known)
		})
	})
}

// Reload takes the source file's present cells, as a change that can be undone.
func (f *Commands) Reload() {
	source := f.ws.Study().Provenance
	runTask(f, task[study.Study]{
		doing: "Reloading " + source.Name, failure: source.Name + " could not be reloaded",
		work: func(ctx context.Context, progress func(float64)) (study.Study, error) {
			s, err := study.Open(ctx, source.Path, progress)
			if err == nil && s.Book == nil {
				err = errors.New("the file no longer holds any data")
			}
			return s, err
		},
		done: func(fresh study.Study) {
			old := f.ws.Study()
			f.ws.Change(func(s *study.Study) { *s = workspace.Reloaded(old, fresh, f.ws.Facts.Data) })
			f.watchSource(fresh.Provenance.Modified)
			f.shell.RemoveBanner(SourceBanner)
			if old.Provenance.Edited || len(old.Reading.Skip) > 0 {
				f.shell.ShowBanner(SourceBanner, ui.Warning, "Reloading has dropped your edits and taken back the excluded rows.",
					ui.Offer{Label: "Undo", Action: f.shell.Undo}, ui.Offer{Label: "Dismiss"})
			}
			f.shell.Say("Reloaded " + source.Name)
		},
	})
}
