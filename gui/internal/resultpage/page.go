// Package resultpage shows the view of any analysis, beside the inputs that its
// fields call for.
package resultpage

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"

	"relkit/assets"
	"relkit/gui/internal/jobs"
	"relkit/gui/internal/typed"
	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/page/all"
	"relkit/internal/study"
	"relkit/internal/view"
)

// stage is how far a page has got with the present study.
type stage int

const (
	// computing has nothing yet: a view on show is that of an earlier study.
	computing stage = iota
	// estimated has the point estimate, and its ranges are on their way.
	estimated
	finished
)

const (
	// A whole result that comes within quickAfter of the last needs no estimate
	// before it, so the bands do not blink while a cost is typed.
	quickAfter = 120 * time.Millisecond
	// slowAfter is when a page starts to show that it is busy.
	slowAfter = 300 * time.Millisecond
)

// Shell is what a page asks of the window around it.
type Shell interface {
	GoTo(*page.Page)
	TypeDistribution()
	Say(message string, offers ...ui.Offer)
	ShowError(title string, err error)
}

// Files is what a page asks to have opened or saved.
type Files interface {
	Browse()
	OpenExample(assets.Example, *page.Page)
	OpenFor(*study.Field)
	SaveChart(chart *ui.Chart, pageTitle, extension string)
}

// Page has its view at the left, and its inputs at the right.
type Page struct {
	of    *page.Page
	glyph ui.Glyph
	Tabs  *Tabs
	ws    *workspace.Workspace
	shell Shell
	files Files
	lane  jobs.Lane

	// revision is that of the study being computed, or 0 if none is.
	revision      int
	stage         stage
	slow, stopped bool
	// view is the last that succeeded, and err the latest outcome.
	view *view.View
	err  error
	// provisional means that view was built without ranges.
	provisional bool

	box, result, staleVeil, placard *ui.Box
	answer                          *answer
	inputs                          *inputs
	scenario                        *scenario
	progress                        *ui.Progress
}

// New returns a page, which computes nothing until it is entered.
func New(ws *workspace.Workspace, shell Shell, files Files, of *page.Page, glyph ui.Glyph) *Page {
	p := &Page{of: of, glyph: glyph, ws: ws, shell: shell, files: files,
		progress: ui.NewProgress(), staleVeil: ui.Layers().Fill(ui.Veil), placard: ui.Layers()}
	p.answer, p.Tabs, p.scenario = newAnswer(ws, shell), newTabs(p), newScenario(p)
	p.inputs = newInputs(p)
	p.result = ui.Column(10, p.answer.headline, p.answer.figures, p.scenario.strip, ui.Grow(p.Tabs.box), p.answer.scroll).Pad(14, 16)
	p.box = ui.Row(0, ui.Grow(p.result, p.staleVeil, p.placard), p.inputs.box).Stretch()
	return p
}

// Content returns the page's widgets.
func (p *Page) Content() fyne.CanvasObject { return p.box }

// Enter starts whatever work the present study still needs.
func (p *Page) Enter() {
	if p.revision != p.ws.Doc.Revision() && !p.ws.Blank() {
		p.compute()
	} else if p.stage == finished && p.err == nil {
		p.slow = false
		p.Tabs.others.compute()
	}
}

// Leave stops the page's work.
func (p *Page) Leave() {
	p.lane.Stop()
	p.Tabs.others.leave()
	if p.stage != finished {
		p.revision = 0
	}
	// The study may change while the page is away, and then what it holds
	// must not pass for the present result even for a moment.
	p.slow = true
}

func (p *Page) compute() {
	ws, s := p.ws, p.ws.Study()
	// A page that was showing the wait, or an error, goes on looking out of date.
	p.slow = p.slow || p.err != nil
	p.revision, p.stage, p.stopped = ws.Doc.Revision(), computing, false
	p.progress.SetValue(0)
	p.Tabs.others.leave()
	job := ws.Jobs.Start(&p.lane)
	build := func(e *engine.Engine, s study.Study) func(context.Context) (*view.View, error) {
		return func(ctx context.Context) (*view.View, error) { return ws.Build(ctx, e, s, p.of) }
	}
	jobs.Go(job, build(ws.Engine.WithProgress(job.Progress(p.progress.SetValue)), s), func(v *view.View, err error) {
		p.lane.Stop()
		p.stage, p.slow, p.err = finished, false, err
		if err == nil {
			p.view, p.provisional = v, false
			p.Tabs.others.compute()
		}
		ws.Render()
	})
	job.After(slowAfter, func() {
		p.slow = true
		ws.Render()
	})
	// A typed model has no draws to leave out, but a plan has a shorter run.
	if s.Book == nil && !p.of.Simulates || s.Settings.RangesOff() {
		return
	}
	wait := quickAfter
	if p.view == nil {
		wait = 0
	}
	job.After(wait, func() {
		jobs.Go(job, build(ws.Engine, s.WithoutRanges()), func(v *view.View, err error) {
			if err == nil {
				p.stage, p.view, p.provisional, p.err = estimated, v, true, nil
				ws.Render()
			}
		})
	})
}

func (p *Page) stop() {
	p.lane.Stop()
	p.stopped = true
	p.ws.Render()
}

func (p *Page) resume() {
	p.compute()
	p.ws.Render()
}

// Current reports whether the view on show is that of the inputs on show.
func (p *Page) Current() bool {
	return p.view != nil && p.err == nil && p.stage != computing && !p.inputs.invalid()
}

// Finished reports whether the view is current, and has its ranges.
func (p *Page) Finished() bool { return p.Current() && p.stage == finished }

// fieldError returns the error, if it is about one of the page's own inputs.
func (p *Page) fieldError() *study.FieldError {
	e, ok := errors.AsType[*study.FieldError](p.err)
	if ok && (p.of.Uses(e.Field, p.ws.Study().Settings) || slices.Contains(p.of.Pickers, e.Field)) {
		return e
	}
	return nil
}

// Render shows the page's present state.
func (p *Page) Render() {
	p.inputs.render()
	shown := p.view != nil && (p.err == nil || p.fieldError() != nil)
	ui.SetVisible(p.result, shown)
	dueSoon := p.stage == computing && !p.slow && !p.inputs.invalid()
	ui.SetVisible(p.staleVeil, shown && !p.Current() && !dueSoon)
	ui.SetVisible(p.placard, !shown)
	if shown {
		p.answer.show(p.view, p.provisional, p.Tabs.others.warning())
		p.scenario.render()
		p.Tabs.render()
	} else {
		p.renderPlacard()
	}
}

// perform makes an action's change, and turns to its page.
func (p *Page) perform(a view.Action) {
	if a.Page == "" {
		p.Tabs.showNextNewChart()
	}
	if a.Apply != nil {
		p.ws.Change(func(s *study.Study) { *s = a.Apply(*s) })
	}
	if a.Page != "" {
		p.shell.GoTo(all.Named(a.Page))
	}
}

// Paste takes the inputs of parts, on a page that has them.
func (p *Page) Paste() {
	switch {
	case !p.of.OfAllParts:
	case p.Tabs.shown == tableTab && p.view != nil:
		p.Tabs.table.paste()
	case !p.pasteTable(typed.ReadCells(fyne.CurrentApp().Clipboard().Content())):
		p.shell.Say("Copy the cells with their headers, such as part and cost")
	}
}

// FinishEditing accepts a cell that is being typed.
func (p *Page) FinishEditing() { p.Tabs.table.grid.FinishEditing() }

// FocusInputs gives the keyboard to the first input.
func (p *Page) FocusInputs() { ui.FocusFirst(p.inputs.box) }

// Copy copies what is on show: the table, or else the answer.
func (p *Page) Copy() {
	switch {
	case !p.Current():
	case p.Tabs.shown == tableTab:
		p.Tabs.table.copy()
	case p.Tabs.shown == othersTab:
		p.Tabs.others.table.copy()
	default:
		p.CopyAnswer()
	}
}

// CopyAnswer copies the headline, the figures and the warnings.
func (p *Page) CopyAnswer() {
	lines := []string{p.view.Headline}
	if p.provisional {
		lines = append(lines, "Provisional: the simulation has not finished.")
	}
	for _, f := range slices.Concat(p.view.Figures, p.view.Details) {
		line := f.Label + ": " + f.Value
		if f.Range != "" {
			line += " (" + f.Range + ")"
		}
		lines = append(lines, line)
	}
	fyne.CurrentApp().Clipboard().SetContent(strings.Join(append(lines, p.view.Warnings...), "\n"))
	p.shell.Say("Copied the answer")
}
