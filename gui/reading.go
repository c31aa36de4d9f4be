package gui

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"relkit/gui/internal/document"
	"relkit/gui/internal/ui"
	"relkit/importers"
	"relkit/internal/study"
	"relkit/internal/view"
)

// readingPanel is the right of the Data page: the live counts, the reader's
// notes, and the choices about reading that are not the roles of columns.
type readingPanel struct {
	w                   *window
	failed, running     *ui.Text
	main, advanced      []input
	box, notes, options *ui.Box
	more                *ui.Button
	notesShown          []string
}

func newReadingPanel(w *window) *readingPanel {
	p := &readingPanel{w: w, failed: ui.Number("", ui.Figure), running: ui.Number("", ui.Figure), notes: ui.Column(8)}
	group, mode := newFilterInputs(w)
	inSight, tuckedAway := p.recordEndInputs()
	p.main = []input{p.sheetInput(), p.layoutInput(), newUnitInput(w), inSight, group, mode}
	p.advanced = append(p.advancedInputs(), tuckedAway)
	p.options = ui.Column(panelGap, append(boxes(p.advanced), ui.NewButton(ui.Secondary, "", "Detect everything again", func() {
		p.edit(func(o *importers.Options) {
			*o = importers.Options{Skip: o.Skip, Sheet: o.Sheet, Where: o.Where, RecordedUntil: o.RecordedUntil}
		})
	}))...)
	p.options.Hidden, p.notes.Hidden = true, true
	p.more = ui.NewButton(ui.Link, ui.RightGlyph, "More options", func() {
		ui.SetVisible(p.options, p.options.Hidden)
		w.render()
	})
	count := func(label string, number *ui.Text) fyne.CanvasObject {
		return ui.Grow(ui.Column(0, ui.Label(label, ui.Caption), number).Pad(7, 10).Fill(ui.Ground).Round())
	}
	p.box = sidePanel(ui.Column(panelGap,
		ui.Label("How it is read", ui.Heading),
		ui.Row(8, count("Failures", p.failed), count("Suspensions", p.running)),
		ui.Column(panelGap, boxes(p.main)...), ui.Row(0, p.more), p.options, p.notes))
	return p
}

func (p *readingPanel) edit(edit func(*importers.Options)) {
	p.w.change("", func(s *study.Study) { edit(&s.Reading) })
}

func (p *readingPanel) render() {
	for _, in := range slices.Concat(p.main, p.advanced) {
		in.render()
	}
	showExpansion(p.more, p.options.Visible())
	failed, running := view.Missing, view.Missing
	var notes []string
	if data := p.w.facts.data; data != nil {
		notes = view.DataRemarks(data, "").Notes
		if len(data.Summary) > 75 { // the top bar may have cut it short
			notes = append([]string{data.Summary}, notes...)
		}
		if p.w.facts.readErr == nil || data.Failures+data.Suspensions > 0 {
			failed, running = wholeNumber(data.Failures), wholeNumber(data.Suspensions)
		}
	}
	p.failed.Set(failed)
	p.running.Set(running)
	if !slices.Equal(notes, p.notesShown) {
		p.notesShown = notes
		var lines []fyne.CanvasObject
		for _, note := range notes {
			lines = append(lines, noteLine(note))
		}
		p.notes.Set(lines...)
	}
}

func (p *readingPanel) sheetInput() input {
	w := p.w
	picker := ui.NewPicker(func(name string) {
		if w.facts.readErr != nil || name != w.readSheet().Name() {
			p.edit(func(o *importers.Options) { *o = importers.Options{Sheet: name} })
		}
	})
	box := ui.Labelled("Sheet to read", picker)
	return input{box: box, render: func() {
		var names []string
		for _, sheet := range w.study().Book.Sheets() {
			names = append(names, sheet.Name())
		}
		picker.Set(plainOptions(names), w.readSheet().Name())
		ui.SetVisible(box, len(names) > 1)
	}}
}

func (p *readingPanel) layoutInput() input {
	layouts := []ui.Option{{Label: importers.LayoutAuto.Label()}}
	for _, l := range importers.Layouts() {
		layouts = append(layouts, ui.Option{Value: string(l), Label: l.Label()})
	}
	picker := ui.NewPicker(func(value string) {
		p.edit(func(o *importers.Options) { *o = document.WithLayout(*o, importers.Layout(value)) })
	})
	return input{box: ui.Labelled("Layout", picker), render: func() {
		layout := p.w.study().Reading.Layout
		if data := p.w.facts.data; data != nil {
			layout = cmp.Or(data.Layout, layout)
		}
		picker.Set(layouts, string(layout))
	}}
}

func (p *readingPanel) advancedInputs() []input {
	skipBad := ui.NewCheck("Leave out bad rows", false, func(on bool) { p.edit(func(o *importers.Options) { o.SkipBadRows = on }) })
	return []input{
		p.headerInput(),
		p.textInput("Status of a failure", "automatic", func(o *importers.Options) *string { return &o.FailureCode }),
		p.textInput("Observed until", "the latest date", func(o *importers.Options) *string { return &o.AsOf }),
		readingChoice(p, "Dates", func(o *importers.Options) *importers.DateOrder { return &o.DateOrder },
			choice("", "Automatic"), choice(importers.DayFirst, "Day first: 31/12"), choice(importers.MonthFirst, "Month first: 12/31"),
			choice(importers.YearFirst, "Year first")),
		readingChoice(p, "Decimal mark", func(o *importers.Options) *importers.Decimal { return &o.Decimal },
			choice("", "Automatic"), choice(importers.DecimalPoint, "Point: 1,234.5"), choice(importers.DecimalComma, "Comma: 1.234,5")),
		readingChoice(p, "Failures at age 0", func(o *importers.Options) *importers.ZeroAges { return &o.ZeroAges },
			choice("", "Ask"), choice(importers.ZeroAgesDrop, "Leave them out"), choice(importers.ZeroAgesLeftCensor, "Before the first age")),
		readingChoice(p, "Ages in a Nevada chart", func(o *importers.Options) *importers.NevadaAges { return &o.NevadaAges },
			choice("", "Within the period"), choice(importers.NevadaExact, "At the period's end")),
		{box: skipBad, render: func() { skipBad.Replace(p.w.study().Reading.SkipBadRows) }},
	}
}

// recordEndInputs returns the two places of one input. It is in sight where the
// record may well end with a warranty, and otherwise under More options.
func (p *readingPanel) recordEndInputs() (inSight, tuckedAway input) {
	w := p.w
	n := newNumberInput(w, numberSetting{label: "Recorded until", quantity: study.Age,
		get: func(s study.Study) []float64 {
			return slices.DeleteFunc([]float64{s.Reading.RecordedUntil}, func(age float64) bool { return age == 0 })
		},
		set: func(s *study.Study, ages ...float64) error { return s.SetRecordedUntil(ages...) }})
	above, below := ui.Column(0), ui.Column(0)
	place, other := below, above
	render := func() {
		hint, tag, data := "any age", "", w.facts.data
		if data != nil && data.RecordedUntil > 0 && data.Resolved.RecordedUntil == 0 {
			hint, tag = shownNumbers(study.Age, []float64{data.RecordedUntil}), "from the warranty"
		}
		n.render(w.unitOf(study.Age), hint, "")
		n.tag.Set(tag)
		if data != nil && !n.entry.Focused() {
			place, other = below, above
			if data.Shipments != nil || data.RecordedUntil+data.ApparentEnd > 0 {
				place, other = above, below
			}
		}
		other.Set()
		place.Set(n.box)
		ui.SetVisible(other, false)
		ui.SetVisible(place, true)
	}
	return input{box: above, render: render}, input{box: below, render: func() {}}
}

func choice[T ~string](value T, label string) ui.Option {
	return ui.Option{Value: string(value), Label: label}
}

func readingChoice[T ~string](p *readingPanel, label string, option func(*importers.Options) *T, choices ...ui.Option) input {
	picker := ui.NewPicker(func(value string) { p.edit(func(o *importers.Options) { *option(o) = T(value) }) })
	return input{box: ui.Labelled(label, picker), render: func() {
		value := string(*option(new(p.w.study().Reading)))
		if !slices.ContainsFunc(choices, func(o ui.Option) bool { return o.Value == value }) {
			value = "" // the default, spelled out
		}
		picker.Set(choices, value)
	}}
}

// textInput applies its text on Enter or on leaving, since half a date is none.
func (p *readingPanel) textInput(label, hint string, option func(*importers.Options) *string) input {
	entry := ui.NewEntry()
	entry.SetHint(hint)
	value := func() string { return *option(new(p.w.study().Reading)) }
	entry.OnFocusLost = func() {
		if text := strings.TrimSpace(entry.Text); text != value() {
			p.edit(func(o *importers.Options) { *option(o) = text })
		}
	}
	entry.OnSubmitted = func(string) { entry.OnFocusLost() }
	return input{box: ui.Labelled(label, entry), render: func() {
		if !entry.Focused() {
			entry.Replace(value())
		}
	}}
}

func (p *readingPanel) headerInput() input {
	const listed = 30
	rows := []ui.Option{{Value: "0", Label: "Automatic"}, {Value: strconv.Itoa(importers.NoHeader), Label: "There is none"}}
	for row := 1; row <= listed; row++ {
		rows = append(rows, ui.Option{Value: strconv.Itoa(row), Label: "Row " + strconv.Itoa(row)})
	}
	picker := ui.NewPicker(func(value string) {
		p.edit(func(o *importers.Options) { o.HeaderRow, _ = strconv.Atoi(value) })
	})
	return input{box: ui.Labelled("Header", picker), render: func() { picker.Set(rows, strconv.Itoa(p.w.study().Reading.HeaderRow)) }}
}
