package files

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"

	"relkit/analysis/life"
	"relkit/assets"
	"relkit/gui/internal/workspace"
	"relkit/importers"
	osfiles "relkit/internal/base/files"
	"relkit/internal/project"
	"relkit/internal/study"
)

// opening is a study on its way into the window.
type opening struct {
	name string
	load func(ctx context.Context, progress func(float64)) (study.Study, error)
	// path is the file that the user named, if any.
	path string
	// unsaved marks a study that exists nowhere else.
	unsaved bool
	// place, if not empty, is the page to open it on.
	place study.Analysis
	// orphan, if not nil, is the copy of unsaved work that it is read from.
	orphan *workspace.Orphan
}

// openWith is the one way in for files, drops, pasted cells and examples. The
// present study stays if the new one cannot be loaded.
func (f *Commands) openWith(o opening) {
	f.AfterSaving(func() {
		engine, projectPath := study.NewEngine(), ""
		runTask(f, task[study.Study]{
			doing: "Opening " + o.name, failure: o.name + " could not be opened",
			work: func(ctx context.Context, progress func(float64)) (study.Study, error) {
				s, err := o.load(ctx, func(done float64) { progress(0.7 * done) })
				if err == nil {
					o.place = firstPlace(ctx, engine.WithProgress(func(done float64) { progress(0.7 + 0.3*done) }), s, o.place)
				}
				if isProject(o.path) {
					projectPath = o.path
				}
				return s, err
			},
			done: func(s study.Study) {
				if projectPath == "" && o.orphan == nil {
					s.Settings.Currency = cmp.Or(s.Settings.Currency, f.prefs.Currency)
				}
				if o.path != "" {
					f.prefs.OpenFolder = filepath.Dir(o.path)
					f.prefs.addRecent(o.path)
				}
				if o.orphan != nil {
					f.offerNext(f.ws.Recovery.Adopt(*o.orphan))
				}
				doc := workspace.NewDocument(s)
				doc.Path = projectPath
				if o.unsaved {
					doc.MarkUnsaved()
				}
				f.adopt(doc, engine, o.place)
			},
		})
	})
}

// Begin starts a study that needs no loading.
func (f *Commands) Begin(s study.Study, place study.Analysis) {
	f.adopt(workspace.NewDocument(s), study.NewEngine(), place)
}

func (f *Commands) adopt(doc *workspace.Document, engine *study.Engine, place study.Analysis) {
	f.shell.Adopt(doc, engine, place)
	f.shell.RemoveBanner(SourceBanner)
	f.watchSource(doc.Study().Source.Modified)
}

// firstPlace returns the page on which a study opens: its results, unless the
// data raise a question.
func firstPlace(ctx context.Context, engine *study.Engine, s study.Study, wanted study.Analysis) study.Analysis {
	if s.Book == nil {
		return cmp.Or(wanted, study.FitAnalysis)
	}
	data, err := engine.AllData(ctx, s)
	if err != nil {
		return workspace.DataPlace
	}
	return cmp.Or(wanted, workspace.ResultsPlace(data))
}

func isProject(path string) bool {
	file, err := osfiles.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	start := make([]byte, 64)
	n, _ := file.Read(start)
	return project.Is(start[:n]) || strings.EqualFold(filepath.Ext(path), project.Extension)
}

func readProject(path string) (study.Study, error) {
	data, err := osfiles.Read(path)
	if err != nil {
		return study.Study{}, err
	}
	return project.Read(data)
}

// Open opens a data file or a project.
func (f *Commands) Open(path string) {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	f.openWith(opening{name: filepath.Base(path), path: path,
		load: func(ctx context.Context, progress func(float64)) (study.Study, error) {
			if isProject(path) {
				return readProject(path)
			}
			return study.Open(ctx, path, progress)
		}})
}

// OpenRecent also forgets a file that has gone.
func (f *Commands) OpenRecent(path string) {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		f.prefs.forgetRecent(path)
		f.ws.Render()
	}
	f.Open(path)
}

// Browse asks which file to open.
func (f *Commands) Browse() {
	f.chooseFile(fileRequest{title: "Open a data file or a project", verb: "Open", chosen: f.Open})
}

// OpenExample opens an example on a page.
func (f *Commands) OpenExample(e assets.Example, place study.Analysis) {
	f.openWith(opening{name: e.Title, place: place,
		load: func(ctx context.Context, _ func(float64)) (study.Study, error) { return study.OpenExample(ctx, e.Name) }})
}

// PasteAsStudy opens the cells on the clipboard.
func (f *Commands) PasteAsStudy() {
	const name = "Pasted cells"
	text := fyne.CurrentApp().Clipboard().Content()
	if strings.TrimSpace(text) == "" {
		f.dialogs.ShowError("There is nothing to paste", errors.New("select the cells in your spreadsheet, with their headers, and copy them first"))
		return
	}
	f.openWith(opening{name: name, unsaved: true,
		load: func(ctx context.Context, progress func(float64)) (study.Study, error) {
			return study.Decode(ctx, name, []byte(text), progress)
		}})
}

// OpenTransitions asks for the file of a snapshot's transition matrix.
func (f *Commands) OpenTransitions() {
	f.chooseFile(fileRequest{title: "Open a transition matrix", verb: "Open", chosen: func(path string) {
		runTask(f, task[life.Transitions]{
			doing: "Opening " + filepath.Base(path), failure: filepath.Base(path) + " holds no transition matrix",
			work: func(ctx context.Context, progress func(float64)) (life.Transitions, error) {
				book, err := importers.Open(ctx, path, importers.OpenOptions{Progress: progress})
				if err != nil {
					return life.Transitions{}, err
				}
				return importers.ReadTransitions(book)
			},
			done: func(t life.Transitions) {
				f.ws.Change(func(s *study.Study) { s.Settings.Snapshot.Transitions, s.Source = &t, s.Source.With(path) })
			},
		})
	}})
}
