package files

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"relkit/assets"
	"relkit/gui/internal/workspace"
	"relkit/importers"
	"relkit/internal/base/parallel"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/page/lifemodel"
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
	// place, if not nil, is the page to open it on.
	place *page.Page
	// orphan, if not nil, is the copy of unsaved work that it is read from.
	orphan *workspace.Orphan
}

// openWith is the one way in for files, drops, pasted cells and examples. The
// present study stays if the new one cannot be loaded.
func (f *Commands) openWith(o opening) {
	f.AfterSaving(func() {
		e, projectPath := engine.New(), ""
		runTask(f, task[study.Study]{
			doing: "Opening " + o.name, failure: o.name + " could not be opened",
			work: func(ctx context.Context, progress func(float64)) (study.Study, error) {
				s, err := o.load(ctx, parallel.Part(progress, 0, 0.7))
				if err == nil {
					o.place = firstPlace(ctx, e.WithProgress(parallel.Part(progress, 0.7, 1)), s, o.place)
				}
				if project.IsFile(o.path) {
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
				f.adopt(doc, e, o.place)
				if projectPath == "" && o.orphan == nil {
					f.offerKeptReading()
				}
			},
		})
	})
}

// Begin starts a study that needs no loading.
func (f *Commands) Begin(s study.Study, place *page.Page) {
	f.adopt(workspace.NewDocument(s), engine.New(), place)
}

func (f *Commands) adopt(doc *workspace.Document, e *engine.Engine, place *page.Page) {
	f.shell.Adopt(doc, e, place)
	f.shell.RemoveBanner(SourceBanner)
	f.shell.RemoveBanner(ReadingBanner)
	f.watchSource(doc.Study().Provenance.Modified)
}

// firstPlace returns the page on which a study opens: its results, unless the
// data raise a question or a doubt.
func firstPlace(ctx context.Context, e *engine.Engine, s study.Study, wanted *page.Page) *page.Page {
	if s.Book == nil {
		return cmp.Or(wanted, lifemodel.Page)
	}
	data, err := e.AllData(ctx, s)
	if err != nil || len(data.Doubts) > 0 {
		return workspace.DataPlace
	}
	return cmp.Or(wanted, workspace.ResultsPlace(data))
}

// Open opens a data file or a project. Further files become sheets beside it, as a sales list does beside its claims.
func (f *Commands) Open(path string, further ...string) {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	f.openWith(opening{name: filepath.Base(path), path: path,
		load: func(ctx context.Context, progress func(float64)) (study.Study, error) {
			share := 1 / float64(1+len(further))
			s, err := project.Open(ctx, path, parallel.Part(progress, 0, share))
			for i := 0; i < len(further) && err == nil; i++ {
				s, _, err = s.WithTable(ctx, further[i], "", parallel.Part(progress, float64(i+1)*share, float64(i+2)*share))
			}
			return s, err
		}})
}

// Drop opens dropped files together. A lone one completes a list of claims that waits for its sales.
func (f *Commands) Drop(paths []string) {
	switch {
	case slices.ContainsFunc(paths, project.IsFile):
		f.Open(paths[slices.IndexFunc(paths, project.IsFile)])
	case len(paths) == 1 && f.ws.Facts.LacksSales() && !f.ws.Study().Provenance.Includes(paths[0]):
		f.addSales(paths[0])
	default:
		f.Open(paths[0], paths[1:]...)
	}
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
	f.chooseFile(fileRequest{title: "Open a data file or a project", verb: "Open", chosen: func(path string) { f.Open(path) }})
}

// OpenExample opens an example on a page.
func (f *Commands) OpenExample(e assets.Example, place *page.Page) {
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

// OpenFor asks for the file that a FileField is set from.
func (f *Commands) OpenFor(field *study.Field) {
	what := strings.ToLower(field.Label)
	f.chooseFile(fileRequest{title: "Open a " + what, verb: "Open", chosen: func(path string) {
		s := f.ws.Study() // No input changes while a task runs.
		runTask(f, task[study.Study]{
			doing: "Opening " + filepath.Base(path), failure: filepath.Base(path) + " holds no " + what,
			work: func(ctx context.Context, progress func(float64)) (study.Study, error) {
				return s.WithFile(ctx, field, path, progress)
			},
			done: func(with study.Study) { f.ws.Change(func(s *study.Study) { *s = with }) },
		})
	}})
}

// AddTable asks for a file whose rows are to be read with those of the data.
func (f *Commands) AddTable() {
	f.chooseFile(fileRequest{title: "Add the rows of a file", verb: "Add", chosen: func(path string) {
		f.addSheet(path, func(o importers.Options, name string) importers.Options {
			return o.WithAddition(importers.Addition{Sheet: name})
		})
	}})
}

// AddSales asks for the sales list that goes with the claims.
func (f *Commands) AddSales() {
	f.chooseFile(fileRequest{title: "Open the sales list", verb: "Open", chosen: f.addSales})
}

func (f *Commands) addSales(path string) { f.addSheet(path, workspace.WithSales) }

// addSheet puts a file's table into the book, and gives it its part in the reading.
func (f *Commands) addSheet(path string, use func(o importers.Options, name string) importers.Options) {
	s, data := f.ws.Study(), f.ws.Facts.Data
	if data != nil {
		s.Reading.Sheet = data.Sheet
	}
	runTask(f, task[study.Study]{
		doing: "Opening " + filepath.Base(path), failure: filepath.Base(path) + " could not be opened",
		work: func(ctx context.Context, progress func(float64)) (study.Study, error) {
			with, name, err := s.WithTable(ctx, path, "", progress)
			with.Reading = use(with.Reading, name)
			return with, err
		},
		done: func(with study.Study) { f.ws.Change(func(s *study.Study) { *s = with }) },
	})
}
