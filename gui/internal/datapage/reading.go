package datapage

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"relkit/gui/internal/form"
	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/importers"
	"relkit/internal/base/prose"
	"relkit/internal/engine"
	"relkit/internal/study"
	"relkit/internal/view"
)

// readingPanel is the right of the Data page: the live counts, the reader's
// notes, and the choices about reading that are not the roles of columns.
type readingPanel struct {
	ws                          *workspace.Workspace
	files                       Files
	failed, running             *ui.Text
	main, advanced              []form.Input
	box, inputs, stories, notes *ui.Box
	more                        *form.More
}

const keepReading = "Keep this reading"

func newReadingPanel(ws *workspace.Workspace, files Files) *readingPanel {
	p := &readingPanel{ws: ws, files: files, stories: ui.Column(5), failed: ui.Number("", ui.Figure), running: ui.Number("", ui.Figure),
		inputs: ui.Column(form.Gap), notes: ui.Column(8), more: form.NewMore(ws.Render)}
	group, mode := form.Filters(ws)
	main, advanced := p.recordEndInputs()
	severalSheets := func() bool { return len(ws.Study().Book.Sheets()) > 1 }
	mayAdd := func() bool { return severalSheets() && !p.twoLists() }
	p.main = []form.Input{p.sheetInput().When(severalSheets), p.salesInput().When(p.twoLists), p.asOfInput().When(p.twoLists),
		p.additionsInput().When(mayAdd), p.layoutInput(),
		form.Unit(ws), main, group, mode}
	again := ui.NewButton(ui.Secondary, "", "Detect everything again", func() {
		p.edit(func(o *importers.Options) {
			*o = importers.Options{Skip: o.Skip, Sheet: o.Sheet, Where: o.Where, RecordedUntil: o.RecordedUntil, Add: o.Add}
		})
	})
	keep := form.Input{Box: ui.NewButton(ui.Secondary, "", keepReading, files.KeepReading), Render: func() {}}
	p.advanced = append(p.advancedInputs(), advanced, p.additionsInput().When(func() bool { return !mayAdd() }),
		keep.When(files.MayKeepReading), form.Input{Box: again, Render: func() {}})
	count := func(label string, number *ui.Text) fyne.CanvasObject {
		return ui.Grow(ui.Column(0, ui.Label(label, ui.Caption), number).Pad(7, 10).Fill(ui.Ground).Round())
	}
	p.box = form.Panel(ui.Column(form.Gap,
		ui.Label("How it is read", ui.Heading),
		ui.Row(8, count("Failures", p.failed), count("Suspensions", p.running)),
		p.stories, p.inputs, ui.Row(0, p.more.Link), p.more.Box, p.notes))
	return p
}

func (p *readingPanel) edit(edit func(*importers.Options)) {
	p.ws.Change(func(s *study.Study) { edit(&s.Reading) })
}

func (p *readingPanel) render() {
	form.Show(p.inputs, p.main)
	p.more.Show(p.advanced)
	failed, running := view.Missing, view.Missing
	var notes, stories []string
	if data := p.ws.Facts.Data; data != nil {
		notes, stories = engine.Remarks(data, "").Notes, data.Stories
		if len(data.Summary) > 75 { // the top bar may have cut it short
			notes = append([]string{data.Summary}, notes...)
		}
		if p.ws.Facts.ReadErr == nil || data.Failures+data.Suspensions > 0 {
			failed, running = prose.Whole(data.Failures), prose.Whole(data.Suspensions)
		}
	}
	p.failed.Set(failed)
	p.running.Set(running)
	p.stories.Build(strings.Join(stories, "\n"), func(b *ui.Box) {
		for _, story := range stories {
			b.Add(ui.Paragraph(story, ui.Caption.In(ui.Ink)))
		}
	})
	ui.SetVisible(p.stories, len(stories) > 0)
	p.notes.Build(strings.Join(notes, "\n"), func(b *ui.Box) {
		for _, note := range notes {
			b.Add(ui.Note(note))
		}
	})
}

func (p *readingPanel) sheetInput() form.Input {
	ws := p.ws
	return form.Choice("Sheet to read", func(name string) {
		if ws.Facts.ReadErr != nil || name != readSheet(ws).Name() {
			p.edit(func(o *importers.Options) { *o = importers.Options{Sheet: name} })
		}
	}, func(picker *ui.Picker) {
		picker.Set(ui.PlainOptions(sheetNames(ws)), readSheet(ws).Name())
	})
}

func (p *readingPanel) layoutInput() form.Input {
	layouts := []ui.Option{{Label: importers.LayoutAuto.Label()}}
	for _, l := range importers.Layouts() {
		layouts = append(layouts, ui.Option{Value: string(l), Label: l.Label()})
	}
	return form.Choice("Layout", func(value string) {
		p.edit(func(o *importers.Options) { *o = workspace.WithLayout(*o, importers.Layout(value)) })
	}, func(picker *ui.Picker) { picker.Set(layouts, string(p.layout())) })
}

// layout returns the one that was read, or else the one that was asked for.
func (p *readingPanel) layout() importers.Layout {
	if data := p.ws.Facts.Data; data != nil && data.Layout != "" {
		return data.Layout
	}
	return p.ws.Study().Reading.Layout
}

func (p *readingPanel) checkInput(label string, option func(*importers.Options) *bool) form.Input {
	check := ui.NewCheck(label, false, func(on bool) { p.edit(func(o *importers.Options) { *option(o) = on }) })
	return form.Input{Box: check, Render: func() { check.Replace(*option(new(p.ws.Study().Reading))) }}
}

func (p *readingPanel) advancedInputs() []form.Input {
	return []form.Input{
		p.headerInput(),
		p.textInput("Status of a failure", "automatic", func(o *importers.Options) *string { return &o.FailureCode }),
		p.restInput(),
		p.asOfInput().When(func() bool { return !p.twoLists() }),
		readingChoice(p, "Dates", func(o *importers.Options) *importers.DateOrder { return &o.DateOrder },
			choice("", "Automatic"), choice(importers.DayFirst, "Day first: 31/12"), choice(importers.MonthFirst, "Month first: 12/31"),
			choice(importers.YearFirst, "Year first")),
		readingChoice(p, "Decimal mark", func(o *importers.Options) *importers.Decimal { return &o.Decimal },
			choice("", "Automatic"), choice(importers.DecimalPoint, "Point: 1,234.5"), choice(importers.DecimalComma, "Comma: 1.234,5")),
		readingChoice(p, "Failures at age 0", func(o *importers.Options) *importers.ZeroAges { return &o.ZeroAges },
			choice("", "Ask"), choice(importers.ZeroAgesDrop, "Leave them out"), choice(importers.ZeroAgesLeftCensor, "Before the first age")),
		readingChoice(p, "Ages in a Nevada chart", func(o *importers.Options) *importers.NevadaAges { return &o.NevadaAges },
			choice("", "Within the period"), choice(importers.NevadaExact, "At the period's end")),
		readingChoice(p, "The table is on its side", func(o *importers.Options) *importers.Turn { return &o.Turn },
			choice("", "Automatic"), choice(importers.TurnYes, "Yes"), choice(importers.TurnNo, "No")),
		p.checkInput("Leave out bad rows", func(o *importers.Options) *bool { return &o.SkipBadRows }),
		p.checkInput("Leave out repeated rows", func(o *importers.Options) *bool { return &o.DropRepeats }),
		p.checkInput("Start at each first event", func(o *importers.Options) *bool { return &o.FromFirstEvent }).When(p.isLog),
		p.checkInput("Every asset has every part", func(o *importers.Options) *bool { return &o.EveryPart }).When(func() bool {
			return p.ws.Study().Reading.EveryPart || p.ws.Facts.Data != nil && p.ws.Facts.Data.UnlistedParts > 0
		}),
		p.mergeInput().When(p.isLog),
	}
}

func (p *readingPanel) asOfInput() form.Input {
	return p.textInput("Observed until", "the latest date", func(o *importers.Options) *string { return &o.AsOf })
}

func (p *readingPanel) twoLists() bool { return p.layout() == importers.LayoutSales }

func (p *readingPanel) isLog() bool { return p.layout() == importers.LayoutEventLog }

func (p *readingPanel) mergeInput() form.Input {
	n := form.NewNumber(p.ws, form.NumberSetting{Label: "One failure if within", Quantity: study.Age,
		Get: func(s study.Study) []float64 { return unlessZero(s.Reading.MergeWithin) },
		Set: func(s *study.Study, ages ...float64) error {
			s.Reading.MergeWithin = cmp.Or(ages...)
			return nil
		}})
	return form.Input{Box: n.Box, Render: func() { n.Render(form.UnitOf(p.ws, study.Age), "0", "") }}
}

func unlessZero(age float64) []float64 {
	return slices.DeleteFunc([]float64{age}, func(age float64) bool { return age == 0 })
}

// recordEndInputs returns the two places of one input. It is in sight where the
// record may well end with a warranty, and otherwise under More options.
func (p *readingPanel) recordEndInputs() (main, advanced form.Input) {
	ws := p.ws
	n := form.NewNumber(ws, form.NumberSetting{Label: "Recorded until", Quantity: study.Age,
		Get: func(s study.Study) []float64 { return unlessZero(s.Reading.RecordedUntil) },
		Set: func(s *study.Study, ages ...float64) error { return s.SetRecordedUntil(ages...) }})
	above, below := ui.Column(0), ui.Column(0)
	place, other := below, above
	render := func() {
		hint, tag, data := "any age", "", ws.Facts.Data
		if data != nil && data.RecordedUntil > 0 && data.Resolved.RecordedUntil == 0 {
			hint, tag = form.ShownNumbers(study.Age, []float64{data.RecordedUntil}), "from the warranty"
		}
		n.Render(form.UnitOf(ws, study.Age), hint, "")
		n.Tag.Set(tag)
		if data != nil && !n.Entry.Focused() {
			place, other = below, above
			if data.Shipments != nil || data.RecordedUntil+data.ApparentEnd > 0 {
				place, other = above, below
			}
		}
		other.Set()
		place.Set(n.Box)
	}
	return form.Input{Box: above, Render: render}, form.Input{Box: below, Render: func() {}}
}

func choice[T ~string](value T, label string) ui.Option {
	return ui.Option{Value: string(value), Label: label}
}

func readingChoice[T ~string](p *readingPanel, label string, option func(*importers.Options) *T, choices ...ui.Option) form.Input {
	picked := func(value string) { p.edit(func(o *importers.Options) { *option(o) = T(value) }) }
	return form.Choice(label, picked, func(picker *ui.Picker) {
		value := string(*option(new(p.ws.Study().Reading)))
		if !slices.ContainsFunc(choices, func(o ui.Option) bool { return o.Value == value }) {
			value = "" // the default, spelled out
		}
		picker.Set(choices, value)
	})
}

// textInput applies its text on Enter or on leaving, since half a date is none.
func (p *readingPanel) textInput(label, hint string, option func(*importers.Options) *string) form.Input {
	entry := ui.NewEntry(hint)
	value := func() string { return *option(new(p.ws.Study().Reading)) }
	entry.OnFocusLost = func() {
		if text := strings.TrimSpace(entry.Text); text != value() {
			p.edit(func(o *importers.Options) { *option(o) = text })
		}
	}
	entry.OnSubmitted = func(string) { entry.OnFocusLost() }
	return form.Text(label, entry, value)
}

func (p *readingPanel) headerInput() form.Input {
	const listed = 30
	rows := []ui.Option{{Value: "0", Label: "Automatic"}, {Value: strconv.Itoa(importers.NoHeader), Label: "There is none"}}
	for row := 1; row <= listed; row++ {
		rows = append(rows, ui.Option{Value: strconv.Itoa(row), Label: "Row " + strconv.Itoa(row)})
	}
	picked := func(value string) { p.edit(func(o *importers.Options) { o.HeaderRow, _ = strconv.Atoi(value) }) }
	return form.Choice("Header", picked, func(picker *ui.Picker) { picker.Set(rows, strconv.Itoa(p.ws.Study().Reading.HeaderRow)) })
}
