package gui

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"relkit/gui/internal/typed"
	"relkit/gui/internal/ui"
	"relkit/internal/study"
	"relkit/internal/view"
)

const (
	panelWidth  = 244
	panelMargin = 16
	panelGap    = 11
)

// input is a control for one setting.
type input struct {
	box    fyne.CanvasObject
	render func()
	// number is nil unless it takes numbers.
	number *numberInput
}

func boxes(inputs []input) []fyne.CanvasObject {
	boxes := make([]fyne.CanvasObject, len(inputs))
	for i, in := range inputs {
		boxes[i] = in.box
	}
	return boxes
}

// inputs is the panel at the right of an analysis, made from the analysis's
// fields.
type inputs struct {
	p        *analysisPage
	fields   map[*study.Field]input
	model    *modelInputs
	common   []input
	shown    []input
	expanded bool

	box, main, advanced, status *ui.Box
	more, stop, pin             *ui.Button
	activity                    *ui.Text
	// actions holds the buttons that actionsOf offers.
	actions   *ui.Box
	actionsOf *view.View
}

// sidePanel frames the right-hand column of a page.
func sidePanel(body *ui.Box, footer ...fyne.CanvasObject) *ui.Box {
	column := ui.Column(0, append([]fyne.CanvasObject{ui.Grow(ui.NewScroll(body.Pad(14, panelMargin)))}, footer...)...)
	return ui.Row(0, ui.Rule(), ui.Grow(column)).Stretch().Sized(panelWidth, 0).Fill(ui.Surface)
}

func newInputs(p *analysisPage) *inputs {
	in := &inputs{p: p, fields: map[*study.Field]input{}, model: newModelInputs(p.w),
		main: ui.Column(panelGap), advanced: ui.Column(panelGap), activity: ui.Label("", ui.Caption), actions: ui.Column(8)}
	in.actions.Hidden = true
	in.common = []input{newUnitInput(p.w), newCurrencyInput(p.w)}
	in.more = ui.NewButton(ui.Link, ui.RightGlyph, "More options", func() {
		in.expanded = !in.expanded
		p.w.render()
	})
	in.stop = ui.NewButton(ui.Link, "", "Stop", nil)
	in.pin = ui.NewButton(ui.Secondary, ui.PinGlyph, "Pin this scenario", p.pin)
	in.status = ui.Column(5, ui.Row(6, ui.Grow(in.activity), in.stop), p.progress).Sized(0, ui.ControlHeight)
	in.box = sidePanel(ui.Column(panelGap, ui.Label(destinationOf(p.analysis).label, ui.Heading), in.main, ui.Row(0, in.more), in.advanced),
		ui.Rule(), ui.Column(8, in.actions, in.status, in.pin).Pad(11, panelMargin))
	return in
}

// invalid reports whether an entry on show has been refused.
func (in *inputs) invalid() bool {
	return slices.ContainsFunc(in.shown, func(i input) bool { return i.number != nil && i.number.flagged })
}

func (in *inputs) render() {
	p := in.p
	ui.SetVisible(in.box, !p.w.blank() && (!p.awaitsData() || p.fieldError() != nil))
	main, advanced := in.model.inputs(p.analysis), []input(nil)
	for _, f := range p.analysis.FieldsInUse(p.w.study().Settings) {
		if _, made := in.fields[f]; !made {
			in.fields[f] = in.newField(f)
		}
		if f.Advanced {
			advanced = append(advanced, in.fields[f])
		} else {
			main = append(main, in.fields[f])
		}
	}
	if e := p.fieldError(); e != nil && e.Field.Advanced {
		in.expanded = true
	}
	advanced = append(advanced, in.common...)
	in.shown = slices.Concat(main, advanced)
	for _, i := range in.shown {
		i.render()
	}
	in.main.Set(boxes(main)...)
	in.advanced.Set(boxes(advanced)...)
	ui.SetVisible(in.advanced, in.expanded)
	showExpansion(in.more, in.expanded)
	in.renderActions()
	in.renderStatus()
}

func (in *inputs) renderActions() {
	v := in.p.view
	if in.p.err != nil {
		v = nil
	}
	if v == in.actionsOf {
		return
	}
	in.actionsOf = v
	var buttons []fyne.CanvasObject
	for i := 0; v != nil && i < len(v.Actions); i++ {
		label := ui.Paragraph(v.Actions[i].Label, ui.Body.In(ui.Accent).Centred())
		buttons = append(buttons, ui.NewTile(ui.Column(0, label).Pad(7, 8), func() {
			in.p.tabs.showNextNewChart()
			in.p.w.change("", func(s *study.Study) { *s = v.Actions[i].Apply(*s) })
		}))
	}
	in.actions.Set(buttons...)
}

func showExpansion(more *ui.Button, expanded bool) {
	if expanded {
		more.SetLabel(ui.DownGlyph, "Fewer options")
	} else {
		more.SetLabel(ui.RightGlyph, "More options")
	}
}

func (in *inputs) renderStatus() {
	p := in.p
	working := p.stage != finished && (p.slow || p.stopped || p.stage == estimated)
	ui.SetVisible(in.status, working)
	ui.SetVisible(in.pin, !working)
	in.pin.SetEnabled(p.scenario.canPin() || p.stage == computing && p.view != nil)
	label, activity := "Stop", "Calculating…"
	in.stop.OnTapped = p.stop
	switch {
	case p.stopped:
		label, activity, in.stop.OnTapped = "Resume", "Stopped", p.resume
	case p.stage == estimated:
		activity = "Working out the ranges…"
	}
	in.stop.SetLabel("", label)
	in.activity.Set(activity)
}

// refusal returns what the analysis has against a field, if anything.
func (in *inputs) refusal(f *study.Field) string {
	if e := in.p.fieldError(); e != nil && e.Field == f {
		return problemText(e)
	}
	return ""
}

func (in *inputs) newField(f *study.Field) input {
	w := in.p.w
	settings := func() study.Settings { return w.study().Settings }
	var control fyne.CanvasObject
	var show func()
	switch f.Kind() {
	case study.ChoiceField:
		picker := ui.NewPicker(func(value string) {
			// A listed choice cannot be refused.
			w.change("", func(s *study.Study) { _ = f.SetTexts(&s.Settings, value) })
		})
		control, show = ui.Labelled(f.Label, picker), func() {
			if f == study.SurvivalMethod {
				// Its default depends on the data, and is not always the first choice.
				picker.Set(append([]ui.Option{{Label: "Automatic"}}, options(f.Choices)...), settings().Survival.Method)
			} else {
				picker.Set(options(f.Choices), f.Chosen(settings()).Value)
			}
		}
	case study.SwitchField:
		check := ui.NewCheck(f.Label, false, func(on bool) { w.change("", func(s *study.Study) { f.SetOn(&s.Settings, on) }) })
		control, show = check, func() { check.Replace(f.On(settings())) }
	case study.TextsField:
		control, show = newTextsControl(w, f)
	default:
		return in.newNumberField(f)
	}
	message := ui.Paragraph("", ui.Caption.In(ui.Danger))
	return input{box: ui.Column(4, control, message), render: func() {
		show()
		message.Set(in.refusal(f))
	}}
}

// newTextsControl takes one text to a line.
func newTextsControl(w *window, f *study.Field) (control fyne.CanvasObject, show func()) {
	entry := ui.NewEntry()
	entry.MultiLine, entry.ActionItem = true, nil
	entry.SetMinRowsVisible(3)
	entry.SetHint("One to a line")
	entry.OnChanged = func(text string) {
		var lines []string
		for line := range strings.Lines(text) {
			if line = strings.TrimSpace(line); line != "" {
				lines = append(lines, line)
			}
		}
		// Texts are checked by the analysis, not by the setter.
		w.change(f.Label, func(s *study.Study) { _ = f.SetTexts(&s.Settings, lines...) })
	}
	return ui.Column(4, ui.Label(f.Label, ui.Caption), entry, ui.Paragraph(sentence(f.Help), ui.Style{Size: 11, Colour: ui.Faint})), func() {
		if !entry.Focused() {
			entry.Replace(strings.Join(f.Texts(w.study().Settings), "\n"))
		}
	}
}

func (in *inputs) newNumberField(f *study.Field) input {
	w := in.p.w
	n := newNumberInput(w, numberSetting{label: f.Label, quantity: f.Quantity, list: f.Kind() == study.ListField,
		get: func(s study.Study) []float64 { return f.Numbers(s.Settings) },
		set: func(s *study.Study, values ...float64) error { return f.SetNumbers(&s.Settings, values...) }})
	return input{box: n.box, number: n, render: func() {
		used, ok := inputOf(in.p.view, f)
		hint := "optional"
		if ok && used.Value > 0 {
			hint = shownNumbers(f.Quantity, []float64{typed.Rounded(used.Value, 6)})
		} else if in.p.view == nil {
			hint = ""
		}
		n.render(cmp.Or(used.Format.UnitLabel(), w.unitOf(f.Quantity)), hint, in.refusal(f))
		n.renderUse(used)
	}}
}

// inputOf returns the value that a view, which may be nil, used for a field.
func inputOf(v *view.View, f *study.Field) (view.Input, bool) {
	if v != nil {
		if i := slices.IndexFunc(v.Inputs, func(in view.Input) bool { return in.Field == f }); i >= 0 {
			return v.Inputs[i], true
		}
	}
	return view.Input{}, false
}
