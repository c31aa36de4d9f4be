package gui

import (
	"cmp"
	"context"
	"io"
	"path/filepath"
	"strings"

	"relkit/gui/internal/ui"
	"relkit/internal/base/atomicfile"
	"relkit/internal/project"
)

// settleUnsaved goes on only once unsaved work is saved or given up.
func (w *window) settleUnsaved(then func()) {
	w.finishEditing()
	if !w.doc.Unsaved() {
		then()
		return
	}
	title, text := "Save the changes to "+w.name()+"?", "They will be lost otherwise."
	if w.doc.Path == "" {
		title = "Save your work on " + w.name() + " as a project?"
		text = "A project is a file of its own. It keeps the data and every setting, and opens to the same numbers."
	}
	w.ask(title, ui.Paragraph(text, ui.Body), offer{label: "Cancel"}, offer{"Don't save", then}, offer{"Save", func() { w.save(then) }})
}

// baseName returns the study's name without its extension, for a new file.
func (w *window) baseName() string {
	name := w.name()
	if extension := filepath.Ext(name); !strings.Contains(extension, " ") {
		name = strings.TrimSuffix(name, extension)
	}
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(`/\:*?"<>|`, r) {
			return '-'
		}
		return r
	}, name)
}

func (w *window) save(then func()) {
	if w.doc.Path == "" {
		w.saveAs(then)
	} else {
		w.saveTo(w.doc.Path, then)
	}
}

func (w *window) saveAs(then func()) {
	w.chooseFile(fileRequest{title: "Save the project", verb: "Save", name: w.baseName(), extension: project.Extension,
		chosen: func(path string) { w.saveTo(path, then) }})
}

func (w *window) saveTo(path string, then func()) {
	s, engine, doc, revision := w.study(), w.engine, w.doc, w.doc.Revision()
	w.writeFile(path, func(ctx context.Context, out io.Writer, _ func(float64)) error {
		if s.Book != nil {
			// Pinned, the reading cannot change with a later release's detection.
			if data, err := engine.AllData(ctx, s); err == nil {
				s.Reading = data.Resolved
			}
		}
		return project.Write(out, s)
	}, func() {
		doc.Saved(revision, path)
		w.prefs.addRecent(path)
		w.keepRecoverable()
		w.render()
		w.banners.say("Saved " + filepath.Base(path))
		if then != nil {
			then()
		}
	})
}

// writeFile replaces a file in one step, or, on an error or Cancel, not at all.
func (w *window) writeFile(path string, write func(context.Context, io.Writer, func(float64)) error, done func()) {
	name := filepath.Base(path)
	runTask(w, task[struct{}]{
		doing: "Writing " + name, failure: name + " could not be written",
		work: func(ctx context.Context, progress func(float64)) (struct{}, error) {
			return struct{}{}, atomicfile.Write(path, func(out io.Writer) error { return cmp.Or(write(ctx, out, progress), ctx.Err()) })
		},
		done: func(struct{}) { done() },
	})
}
