package gui

import (
	"context"
	"path/filepath"
	"slices"

	"relkit/analysis/life"
	"relkit/gui/internal/ui"
	"relkit/importers"
	"relkit/internal/study"
)

// newTransitionsInput returns the picker of a snapshot's transition matrix. It
// is hidden unless the data have item types.
func newTransitionsInput(w *window) input {
	const fromFile = "file"
	load := func(path string) {
		runTask(w, task[life.Transitions]{
			doing: "Opening " + filepath.Base(path), failure: filepath.Base(path) + " holds no transition matrix",
			work: func(ctx context.Context, progress func(float64)) (life.Transitions, error) {
				book, err := importers.Open(ctx, path, importers.OpenOptions{Progress: progress})
				if err != nil {
					return life.Transitions{}, err
				}
				return importers.ReadTransitions(book)
			},
			done: func(t life.Transitions) {
				w.change("", func(s *study.Study) { s.Settings.Snapshot.Transitions, s.Source = &t, s.Source.With(path) })
			},
		})
	}
	picker := ui.NewPicker(func(value string) {
		if value == fromFile {
			w.chooseFile(fileRequest{title: "Open a transition matrix", verb: "Open", chosen: load})
		} else {
			w.change("", func(s *study.Study) { s.Settings.Snapshot.Transitions = nil })
		}
	})
	box := ui.Labelled("Transition matrix", picker)
	return input{box: box, render: func() {
		chosen := ""
		if w.study().Settings.Snapshot.Transitions != nil {
			chosen = fromFile
		}
		picker.Set([]ui.Option{{Label: "Estimated from the data"}, {Value: fromFile, Label: "From a file…"}}, chosen)
		ui.SetVisible(box, chosen != "" || w.facts.data != nil &&
			slices.ContainsFunc(w.facts.data.Columns, func(c importers.Column) bool { return c.Role == importers.RoleFrom }))
	}}
}
