package gui

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"time"

	"relkit/gui/internal/document"
	"relkit/gui/internal/jobs"
	"relkit/gui/internal/ui"
	"relkit/internal/base/files"
	"relkit/internal/study"
)

// watchSource offers to reload once the source file's time is not the known one.
func (w *window) watchSource(known time.Time) {
	const interval = 2 * time.Second
	job, source := w.runner.Start(&w.lanes.watch), w.study().Source
	if source.Path == "" || w.doc.Path != "" && !files.MayLookAt(source.Path, w.doc.Path) {
		return
	}
	job.After(interval, func() {
		jobs.Go(job, func(context.Context) (fs.FileInfo, error) { return os.Stat(source.Path) }, func(info fs.FileInfo, err error) {
			if err == nil && !info.ModTime().Equal(known) {
				known = info.ModTime()
				w.banners.show(sourceBanner, ui.Information, source.Name+" has changed since it was read.",
					offer{"Reload", w.reload}, offer{"Keep these data", func() {}})
			}
			w.watchSource(known)
		})
	})
}

// reload takes the source file's present cells, as a change that can be undone.
func (w *window) reload() {
	source := w.study().Source
	runTask(w, task[study.Study]{
		doing: "Reloading " + source.Name, failure: source.Name + " could not be reloaded",
		work: func(ctx context.Context, progress func(float64)) (study.Study, error) {
			s, err := study.Open(ctx, source.Path, progress)
			if err == nil && s.Book == nil {
				err = errors.New("the file no longer holds any data")
			}
			return s, err
		},
		done: func(fresh study.Study) {
			old := w.study()
			w.change("", func(s *study.Study) { *s = document.Reloaded(old, fresh, w.facts.data) })
			w.watchSource(fresh.Source.Modified)
			w.banners.remove(sourceBanner)
			if old.Source.Edited || len(old.Reading.Skip) > 0 {
				w.banners.show(sourceBanner, ui.Warning, "Reloading has dropped your edits and taken back the excluded rows.",
					offer{"Undo", w.undo}, offer{"Dismiss", func() {}})
			}
			w.banners.say("Reloaded " + source.Name)
		},
	})
}
