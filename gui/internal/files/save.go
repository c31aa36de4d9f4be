package files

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

// AfterSaving goes on only once unsaved work is saved or given up.
func (f *Commands) AfterSaving(then func()) {
	f.shell.FinishEditing()
	if !f.ws.Doc.Unsaved() {
		then()
		return
	}
	title, text := "Save the changes to "+f.ws.Name()+"?", "They will be lost otherwise."
	if f.ws.Doc.Path == "" {
		title = "Save your work on " + f.ws.Name() + " as a project?"
		text = "A project is a file of its own. It keeps the data and every setting, and opens to the same numbers."
	}
	f.dialogs.Ask(title, ui.Paragraph(text, ui.Body), ui.Offer{Label: "Cancel"},
		ui.Offer{Label: "Don't save", Action: then}, ui.Offer{Label: "Save", Action: func() { f.Save(then) }})
}

// baseName returns the study's name without its extension, for a new file.
func (f *Commands) baseName() string {
	name := f.ws.Name()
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

// Save writes the project, and then calls then, unless it is nil.
func (f *Commands) Save(then func()) {
	if f.ws.Doc.Path == "" {
		f.SaveAs(then)
	} else {
		f.saveTo(f.ws.Doc.Path, then)
	}
}

// SaveAs is Save to a file that the user chooses.
func (f *Commands) SaveAs(then func()) {
	f.chooseFile(fileRequest{title: "Save the project", verb: "Save", name: f.baseName(), extension: project.Extension,
		chosen: func(path string) { f.saveTo(path, then) }})
}

func (f *Commands) saveTo(path string, then func()) {
	s, engine, doc, revision := f.ws.Study(), f.ws.Engine, f.ws.Doc, f.ws.Doc.Revision()
	f.WriteFile(path, func(ctx context.Context, out io.Writer, _ func(float64)) error {
		if s.Book != nil {
			// Pinned, the reading cannot change with a later release's detection. One in doubt is left open.
			if data, err := engine.AllData(ctx, s); err == nil && len(data.Doubts) == 0 {
				s.Reading = data.Resolved
			}
		}
		return project.Write(out, s)
	}, func() {
		doc.Saved(revision, path)
		f.prefs.addRecent(path)
		f.ws.KeepRecoverable()
		f.ws.Render()
		f.shell.Say("Saved " + filepath.Base(path))
		if then != nil {
			then()
		}
	})
}

// WriteFile replaces a file in one step, or, on an error or Cancel, not at all.
func (f *Commands) WriteFile(path string, write func(context.Context, io.Writer, func(float64)) error, done func()) {
	name := filepath.Base(path)
	runTask(f, task[struct{}]{
		doing: "Writing " + name, failure: name + " could not be written",
		work: func(ctx context.Context, progress func(float64)) (struct{}, error) {
			return struct{}{}, atomicfile.Write(path, func(out io.Writer) error { return cmp.Or(write(ctx, out, progress), ctx.Err()) })
		},
		done: func(struct{}) { done() },
	})
}
