package gui

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"

	"relkit/assets"
	"relkit/gui/internal/document"
	"relkit/importers"
	"relkit/internal/base/files"
	"relkit/internal/project"
	"relkit/internal/study"
)

// arrival is a study on its way into the window.
type arrival struct {
	name string
	load func(ctx context.Context, progress func(float64)) (study.Study, error)
	// path is the file that the user named, if any.
	path string
	// unsaved marks a study that exists nowhere else.
	unsaved bool
	// keepsSettings marks one that takes nothing from the preferences.
	keepsSettings bool
	// place, if not empty, is the page to open it on.
	place study.Analysis
	// arrived, if not nil, runs just before it replaces the present study.
	arrived func()
}

// receive is the one way in for files, drops, pasted cells and examples. The
// present study stays if the new one cannot be loaded.
func (w *window) receive(a arrival) {
	type loaded struct {
		study     study.Study
		place     study.Analysis
		isProject bool
	}
	w.settleUnsaved(func() {
		engine := study.NewEngine()
		runTask(w, task[loaded]{
			doing: "Opening " + a.name, failure: a.name + " could not be opened",
			work: func(ctx context.Context, progress func(float64)) (loaded, error) {
				s, err := a.load(ctx, func(done float64) { progress(0.7 * done) })
				if err != nil {
					return loaded{}, err
				}
				reader := engine.WithProgress(func(done float64) { progress(0.7 + 0.3*done) })
				return loaded{s, landing(ctx, reader, s, a.place), isProject(a.path)}, nil
			},
			done: func(l loaded) {
				projectPath := ""
				if l.isProject {
					projectPath = a.path
				} else if !a.keepsSettings {
					l.study.Settings.Currency = cmp.Or(l.study.Settings.Currency, w.prefs.Currency)
				}
				if a.path != "" {
					w.prefs.OpenFolder = filepath.Dir(a.path)
					w.prefs.addRecent(a.path)
				}
				if a.arrived != nil {
					a.arrived()
				}
				w.adopt(document.New(l.study, projectPath, !a.unsaved), engine, l.place)
			},
		})
	})
}

// landing returns the page on which a study opens: its results, unless the
// data raise a question.
func landing(ctx context.Context, engine *study.Engine, s study.Study, wanted study.Analysis) study.Analysis {
	if s.Book == nil {
		return destinationOf(wanted).place
	}
	data, err := engine.AllData(ctx, s)
	if err != nil {
		return dataPlace
	}
	return cmp.Or(wanted, resultsPlace(data))
}

// resultsPlace returns the first page that data of a layout have results on.
func resultsPlace(data *importers.Data) study.Analysis {
	if data != nil && data.Layout == importers.LayoutSnapshot {
		return study.SnapshotAnalysis
	}
	return study.FitAnalysis
}

func isProject(path string) bool {
	file, err := files.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	start := make([]byte, 64)
	n, _ := file.Read(start)
	return project.Is(start[:n]) || strings.EqualFold(filepath.Ext(path), project.Extension)
}

func readProject(path string) (study.Study, error) {
	data, err := files.Read(path)
	if err != nil {
		return study.Study{}, err
	}
	return project.Read(data)
}

func (w *window) open(path string) {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	w.receive(arrival{name: filepath.Base(path), path: path,
		load: func(ctx context.Context, progress func(float64)) (study.Study, error) {
			if isProject(path) {
				return readProject(path)
			}
			return study.Open(ctx, path, progress)
		}})
}

func (w *window) openRecent(path string) {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		w.prefs.forgetRecent(path)
		w.render()
	}
	w.open(path)
}

func (w *window) browse() {
	w.chooseFile(fileRequest{title: "Open a data file or a project", verb: "Open", chosen: w.open})
}

func (w *window) dropped(files []fyne.URI) {
	if len(files) > 0 && !w.occupied() {
		w.open(filepath.FromSlash(files[0].Path()))
	}
}

func (w *window) openExample(e assets.Example, place study.Analysis) {
	w.receive(arrival{name: e.Title, place: place,
		load: func(ctx context.Context, _ func(float64)) (study.Study, error) { return study.OpenExample(ctx, e.Name) }})
}

func (w *window) pasteAsStudy() {
	const name = "Pasted cells"
	text := w.app.Clipboard().Content()
	if strings.TrimSpace(text) == "" {
		w.showError("There is nothing to paste", errors.New("select the cells in your spreadsheet, with their headers, and copy them first"))
		return
	}
	w.receive(arrival{name: name, unsaved: true,
		load: func(ctx context.Context, progress func(float64)) (study.Study, error) {
			return study.Decode(ctx, name, []byte(text), progress)
		}})
}

// begin starts a study that needs no loading.
func (w *window) begin(s study.Study, place study.Analysis) {
	w.settleUnsaved(func() {
		w.adopt(document.New(s, "", true), study.NewEngine(), place)
		if p, ok := w.page().(*dataPage); ok {
			p.sheet.goToEnd()
		}
	})
}

func (w *window) newTable() {
	s := w.blankStudy()
	s.Source.Name = "Typed data"
	s.Book = importers.NewBook(importers.NewSheet("Sheet1", [][]string{{"Age", "Status"}}))
	w.begin(s, dataPlace)
}

func (w *window) closeStudy() { w.begin(w.blankStudy(), startPlace) }
