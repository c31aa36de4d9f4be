package gui

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"relkit/assets/icon"
	"relkit/gui/internal/datapage"
	"relkit/gui/internal/files"
	"relkit/gui/internal/jobs"
	"relkit/gui/internal/resultpage"
	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/study"
)

// screen is what the window shows of a page.
type screen interface {
	Content() fyne.CanvasObject
	// Enter brings the page up to date with the study, starting what work it
	// takes. It is called when the page appears, and on each change after that.
	Enter()
	// Leave stops the page's work.
	Leave()
	// Render shows the page's present state.
	Render()
	FocusInputs()
	Copy()
}

var smallestWindow = fyne.NewSize(960, 620)

// window is the shell around the pages. Its exported methods, with those of its
// dialogs and banners, are what the pages and the file commands ask of it.
type window struct {
	ui.Dialogs
	*banners
	app   fyne.App
	frame fyne.Window
	// folder holds the log, the preferences and the copies of unsaved work.
	folder string
	ws     *workspace.Workspace
	files  *files.Commands
	prefs  *files.Preferences

	pages map[*page.Page]screen
	place *page.Page

	root, body *ui.Box
	rail       *rail
	topBar     *topBar
	menus      *menus
}

// newWindow takes deliver, which queues a function for the UI thread.
func newWindow(app fyne.App, folder string, deliver func(func()), decimalMark string) *window {
	w := &window{app: app, folder: folder, prefs: files.LoadPreferences(folder)}
	app.Settings().SetTheme(ui.NewTheme(w.prefs.Appearance))
	app.SetIcon(iconResource())
	w.frame = app.NewWindow("relkit")
	w.Canvas = w.frame.Canvas()
	w.ws = &workspace.Workspace{
		Jobs:     &jobs.Runner{Deliver: deliver, OnPanic: logFileIn(folder).recordPanic},
		Recovery: workspace.NewRecovery(folder), Build: workspace.BuildView, DecimalMark: decimalMark,
		Render: w.render, OnChanged: w.enterPage,
	}
	w.files = files.New(w.ws, w, w.Dialogs, w.prefs)
	w.ws.OnKept = w.files.ReportKept

	w.rail, w.topBar, w.banners, w.body = newRail(w), newTopBar(w), newBanners(w.ws.Jobs, w.reflow), ui.Grow()
	right := ui.Column(0, w.topBar.box, w.strip, w.body).Fill(ui.Ground)
	w.root = ui.Layers(ui.Row(0, w.rail.box, ui.Grow(right, w.toast)).Stretch())
	w.root.Sized(smallestWindow.Width, smallestWindow.Height)
	w.menus = newMenus(w)

	w.frame.SetPadded(false)
	w.frame.SetMaster()
	w.frame.SetContent(w.root)
	w.frame.Resize(fyne.NewSize(w.prefs.Width, w.prefs.Height).Max(smallestWindow))
	w.frame.SetCloseIntercept(w.quit)
	w.frame.SetOnDropped(func(_ fyne.Position, uris []fyne.URI) { w.dropped(uris) })
	w.Canvas.SetOnTypedKey(w.UnclaimedKey)
	w.Canvas.AddShortcut(&fyne.ShortcutPaste{}, func(fyne.Shortcut) { w.paste() })
	w.Canvas.AddShortcut(&fyne.ShortcutCopy{}, func(fyne.Shortcut) { w.copy() })
	w.files.Begin(w.blankStudy(), workspace.StartPlace)
	return w
}

func iconResource() fyne.Resource { return fyne.NewStaticResource("relkit.png", icon.PNG) }

// Adopt replaces the document, and with it every page.
func (w *window) Adopt(doc *workspace.Document, e *engine.Engine, place *page.Page) {
	if p, ok := w.pages[w.place]; ok {
		p.Leave()
	}
	w.Canvas.Unfocus()
	w.pages, w.place = map[*page.Page]screen{}, place
	w.ws.Adopt(doc, e)
}

// page returns the page on show, which it makes on its first visit.
func (w *window) page() screen {
	if _, made := w.pages[w.place]; !made {
		switch w.place {
		case workspace.StartPlace:
			w.pages[w.place] = newStartPage(w)
		case workspace.DataPlace:
			w.pages[w.place] = datapage.New(w.ws, w, w.files)
		default:
			w.pages[w.place] = resultpage.New(w.ws, w, w.files, w.place, iconOf(w.place))
		}
	}
	return w.pages[w.place]
}

// GoTo turns to a page.
func (w *window) GoTo(place *page.Page) {
	if place == w.place {
		return
	}
	if !w.rail.holds(w.Canvas.Focused()) {
		w.Canvas.Unfocus()
	}
	w.page().Leave()
	w.place = place
	w.enterPage()
}

func (w *window) enterPage() {
	w.page().Enter()
	w.render()
}

// render shows the present state in every part of the window.
func (w *window) render() {
	title := "relkit"
	if !w.ws.Blank() {
		title = w.ws.Name() + " – relkit"
	}
	if w.ws.Doc.Unsaved() {
		title = "*" + title
	}
	if title != w.frame.Title() {
		w.frame.SetTitle(title)
	}
	w.rail.render()
	w.topBar.render()
	w.menus.render()
	w.body.Set(w.page().Content())
	w.page().Render()
	w.reflow()
}

// reflow also asks for a frame, which showing an object that has never been
// painted does not. Asking through the root would redraw every picture in it.
func (w *window) reflow() {
	ui.Reflow(w.root)
	w.Canvas.Refresh(&canvas.Rectangle{})
}

// occupied reports whether a dialog, a list or a task has the user's attention.
func (w *window) occupied() bool { return w.files.Busy || w.Canvas.Overlays().Top() != nil }

func (w *window) dropped(uris []fyne.URI) {
	if len(uris) > 0 && !w.occupied() {
		w.files.Drop(numeric.Map(uris, func(uri fyne.URI) string { return filepath.FromSlash(uri.Path()) }))
	}
}

func (w *window) quit() {
	w.CancelDialog()
	w.files.AfterSaving(func() {
		size := w.Canvas.Size()
		w.prefs.Width, w.prefs.Height = size.Width, size.Height
		w.ws.Doc = workspace.NewDocument(study.Study{})
		w.shutDown()
		w.frame.Close()
	})
}

// shutDown stops all work.
func (w *window) shutDown() {
	w.prefs.Save()
	w.page().Leave()
	w.files.Stop()
	w.toastLane.Stop()
	w.ws.Close()
}
