package gui

import (
	"cmp"
	"context"
	"log"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"relkit/assets/icon"
	"relkit/gui/internal/document"
	"relkit/gui/internal/jobs"
	"relkit/gui/internal/ui"
	"relkit/importers"
	"relkit/internal/study"
	"relkit/internal/view"
)

// environment is what the window takes from the system.
type environment struct {
	// folder holds the log and the copies of unsaved work.
	folder string
	// deliver queues a function for the UI thread.
	deliver     func(func())
	decimalMark string
}

// page is one screen of the window.
type page interface {
	content() fyne.CanvasObject
	// enter brings the page up to date with the study, starting what work it
	// takes. It is called when the page appears, and on each change after that.
	enter()
	// leave stops the page's work.
	leave()
	// render shows the page's present state.
	render()
}

// window is the whole program's state. Only the UI thread touches it.
type window struct {
	environment
	app      fyne.App
	frame    fyne.Window
	prefs    *preferences
	runner   *jobs.Runner
	recovery *document.Recovery

	doc    *document.Document
	engine *study.Engine
	facts  facts
	// build is view.Build, unless a test needs a slow or faulty one.
	build func(context.Context, *study.Engine, study.Study, study.Analysis) (*view.View, error)

	pages map[study.Analysis]page
	place study.Analysis

	root, body *ui.Box
	rail       *rail
	topBar     *topBar
	banners    *banners
	menus      *menus
	modal      []modal
	// busy is set while a task runs.
	busy bool
	// unwantedSheets are those unticked at the last export.
	unwantedSheets map[study.Analysis]bool

	lanes struct{ facts, file, recovery, watch jobs.Lane }
}

// facts are what every page needs to know of the study. While new ones are
// worked out, the last stay on show.
type facts struct {
	// revision is that of the study which they describe.
	revision int
	// data may be partial, or nil, when there is a readErr.
	data    *importers.Data
	readErr error
	summary view.Summary
}

func newWindow(app fyne.App, env environment, j journal) *window {
	w := &window{
		environment: env, app: app, prefs: loadPreferences(env.folder), build: view.Build,
		runner:   &jobs.Runner{Deliver: env.deliver, OnPanic: j.recordPanic},
		recovery: document.NewRecovery(env.folder), unwantedSheets: map[study.Analysis]bool{},
	}
	app.Settings().SetTheme(ui.NewTheme(w.prefs.Appearance))
	app.SetIcon(iconResource())
	w.frame = app.NewWindow("relkit")
	w.rail, w.topBar, w.banners, w.body = newRail(w), newTopBar(w), newBanners(w), ui.Grow()
	right := ui.Column(0, w.topBar.box, w.banners.strip, w.body).Fill(ui.Ground)
	w.root = ui.Layers(ui.Row(0, w.rail.box, ui.Grow(right, w.banners.toast)).Stretch())
	w.root.Sized(smallestWindow.Width, smallestWindow.Height)
	w.menus = newMenus(w)

	w.frame.SetPadded(false)
	w.frame.SetMaster()
	w.frame.SetContent(w.root)
	w.frame.Resize(fyne.NewSize(w.prefs.Width, w.prefs.Height).Max(smallestWindow))
	w.frame.SetCloseIntercept(w.quit)
	w.frame.SetOnDropped(func(_ fyne.Position, files []fyne.URI) { w.dropped(files) })
	w.frame.Canvas().SetOnTypedKey(w.unclaimedKey)
	w.frame.Canvas().AddShortcut(&fyne.ShortcutPaste{}, func(fyne.Shortcut) { w.paste() })
	w.frame.Canvas().AddShortcut(&fyne.ShortcutCopy{}, func(fyne.Shortcut) { w.copy() })
	w.adopt(document.New(w.blankStudy(), "", true), study.NewEngine(), startPlace)
	return w
}

func iconResource() fyne.Resource { return fyne.NewStaticResource("relkit.png", icon.PNG) }

func (w *window) blankStudy() study.Study {
	return study.Study{Settings: study.Settings{Currency: w.prefs.Currency}}
}

func (w *window) study() study.Study { return w.doc.Study() }

// blank reports whether there are neither data nor a typed model.
func (w *window) blank() bool { return w.study().Book == nil && w.study().Settings.Model.Dist == "" }

// name returns what the study is called.
func (w *window) name() string {
	if w.doc.Path != "" {
		return filepath.Base(w.doc.Path)
	}
	return cmp.Or(w.study().Source.Name, "Untitled")
}

// adopt replaces the document, and with it every page and cached result.
func (w *window) adopt(doc *document.Document, engine *study.Engine, place study.Analysis) {
	if p, ok := w.pages[w.place]; ok {
		p.leave()
	}
	w.frame.Canvas().Unfocus()
	w.doc, w.engine, w.facts, w.pages, w.place = doc, engine, facts{}, map[study.Analysis]page{}, place
	w.banners.remove(sourceBanner)
	w.watchSource(w.study().Source.Modified)
	w.changed()
}

// change edits a copy of the study, and makes it the present one. Changes in a
// row with the same key, unless it is empty, are undone together.
func (w *window) change(key string, edit func(*study.Study)) {
	s := w.study()
	edit(&s)
	w.doc.Change(key, s)
	w.changed()
}

func (w *window) changed() {
	w.learnFacts()
	w.keepRecoverable()
	w.page().enter()
	w.render()
}

func (w *window) learnFacts() {
	s, engine, revision := w.study(), w.engine, w.doc.Revision()
	job := w.runner.Start(&w.lanes.facts)
	describe := func(ctx context.Context) (view.Summary, error) { return view.Describe(ctx, engine, s) }
	// The model's errors are shown by the pages that need it.
	described := func(summary view.Summary, _ error) {
		w.facts.summary = summary
		w.render()
	}
	if s.Book == nil {
		w.facts.revision = revision
		jobs.Go(job, describe, described)
		return
	}
	jobs.Go(job, func(ctx context.Context) (*importers.Data, error) { return engine.AllData(ctx, s) }, func(data *importers.Data, err error) {
		news := data != w.facts.data || err != nil || w.facts.readErr != nil
		w.facts.revision, w.facts.data, w.facts.readErr = revision, data, err
		jobs.Go(job, describe, described)
		if news {
			w.render()
		}
	})
}

// page returns the page on show, which it makes on its first visit.
func (w *window) page() page {
	if _, made := w.pages[w.place]; !made {
		switch w.place {
		case startPlace:
			w.pages[w.place] = newStartPage(w)
		case dataPlace:
			w.pages[w.place] = newDataPage(w)
		default:
			w.pages[w.place] = newAnalysisPage(w, w.place)
		}
	}
	return w.pages[w.place]
}

func (w *window) goTo(place study.Analysis) {
	if place == w.place {
		return
	}
	if !w.rail.holds(w.frame.Canvas().Focused()) {
		w.frame.Canvas().Unfocus()
	}
	w.page().leave()
	w.place = place
	w.page().enter()
	w.render()
}

// render shows the present state in every part of the window.
func (w *window) render() {
	title := "relkit"
	if !w.blank() {
		title = w.name() + " – relkit"
	}
	if w.doc.Unsaved() {
		title = "*" + title
	}
	if title != w.frame.Title() {
		w.frame.SetTitle(title)
	}
	w.rail.render()
	w.topBar.render()
	w.menus.render()
	w.body.Set(w.page().content())
	w.page().render()
	w.reflow()
}

// reflow also asks for a frame, which showing an object that has never been
// painted does not. Asking through the root would redraw every picture in it.
func (w *window) reflow() {
	ui.Reflow(w.root)
	w.frame.Canvas().Refresh(&canvas.Rectangle{})
}

func (w *window) quit() {
	if len(w.modal) > 0 {
		w.modal[len(w.modal)-1].cancel()
	}
	w.settleUnsaved(func() {
		size := w.frame.Canvas().Size()
		w.prefs.Width, w.prefs.Height = size.Width, size.Height
		w.doc = document.New(study.Study{}, "", true)
		w.shutDown()
		w.frame.Close()
	})
}

// shutDown stops all work. A signal closes the window without asking, so what
// is still unsaved is left for the next start to offer.
func (w *window) shutDown() {
	w.prefs.save()
	w.page().leave()
	for _, lane := range []*jobs.Lane{&w.lanes.facts, &w.lanes.file, &w.lanes.recovery, &w.lanes.watch, &w.banners.lane} {
		lane.Stop()
	}
	if err := w.recovery.Keep(w.unsavedStudy())(); err != nil {
		log.Print(err)
	}
}
