package resultpage

import (
	"cmp"
	"slices"
	"strings"

	"relkit/gui/internal/form"
	"relkit/gui/internal/typed"
	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/internal/study"
)

// inputs is the panel at the right of an analysis, made from the analysis's
// fields.
type inputs struct {
	p      *Page
	fields map[*study.Field]form.Input
	model  *modelInputs
	common []form.Input
	shown  []form.Input

	box, main, actions, status *ui.Box
	more                       *form.More
	stop, pin                  *ui.Button
	activity                   *ui.Text
}

func newInputs(p *Page) *inputs {
	in := &inputs{p: p, fields: map[*study.Field]form.Input{},
		main: ui.Column(form.Gap), more: form.NewMore(p.ws.Render), activity: ui.Label("", ui.Caption), actions: ui.Column(8)}
	in.model = newModelInputs(p.ws, p.files, in.refusal)
	in.model.pickers[study.PartsTable] = newPartsTableInput(p, func() string { return in.refusal(study.PartsTable) })
	in.common = []form.Input{form.Unit(p.ws), form.Currency(p.ws)}
	in.stop = ui.NewButton(ui.Link, "", "Stop", nil)
	in.pin = ui.NewButton(ui.Secondary, ui.PinGlyph, "Pin this scenario", p.Pin)
	in.status = ui.Column(5, ui.Row(6, ui.Grow(in.activity), in.stop), p.progress).Sized(0, ui.ControlHeight)
	in.box = form.Panel(ui.Column(form.Gap, ui.Label(p.of.Title, ui.Heading), in.main, ui.Row(0, in.more.Link), in.more.Box),
		ui.Rule(), ui.Column(8, in.actions, in.status, in.pin).Pad(11, form.Margin))
	return in
}

// invalid reports whether an entry on show has been refused.
func (in *inputs) invalid() bool {
	return slices.ContainsFunc(in.shown, func(i form.Input) bool { return i.Number != nil && i.Number.Refused })
}

func (in *inputs) render() {
	p := in.p
	ui.SetVisible(in.box, !p.ws.Blank() && (!p.awaitsData() || p.fieldError() != nil))
	main, advanced := in.model.inputs(p.of), []form.Input(nil)
	for _, f := range p.of.FieldsOnOffer(p.ws.Study(), p.ws.Facts.Data) {
		if _, made := in.fields[f]; !made {
			in.fields[f] = in.newField(f)
		}
		if p.of.Tucks(f) {
			advanced = append(advanced, in.fields[f])
		} else {
			main = append(main, in.fields[f])
		}
	}
	if e := p.fieldError(); e != nil && p.of.Tucks(e.Field) {
		in.more.Expanded = true
	}
	advanced = append(advanced, in.common...)
	in.shown = slices.Concat(main, advanced)
	form.Show(in.main, main)
	in.more.Show(advanced)
	in.renderActions()
	in.renderStatus()
}

func (in *inputs) renderActions() {
	p := in.p
	var labels []string
	for i := 0; p.view != nil && p.err == nil && i < len(p.view.Actions); i++ {
		labels = append(labels, p.view.Actions[i].Label)
	}
	in.actions.Build(strings.Join(labels, "\n"), func(b *ui.Box) {
		for i, label := range labels {
			b.Add(ui.NewTile(ui.Column(0, ui.Paragraph(label, ui.Body.In(ui.Accent).Centred())).Pad(7, 8), func() {
				p.perform(p.view.Actions[i])
			}))
		}
	})
}

func (in *inputs) renderStatus() {
	p := in.p
	working := p.stage != finished && (p.slow || p.stopped || p.stage == estimated)
	ui.SetVisible(in.status, working)
	ui.SetVisible(in.pin, !working)
	in.pin.SetEnabled(p.Finished() || p.stage == computing && p.view != nil)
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
		return form.ProblemText(e)
	}
	return ""
}

func (in *inputs) newField(f *study.Field) form.Input {
	ws := in.p.ws
	var control form.Input
	switch f.Kind() {
	case study.ChoiceField:
		control = newChoiceControl(ws, f)
	case study.SwitchField:
		check := ui.NewCheck(f.Label, false, func(on bool) { ws.Change(func(s *study.Study) { f.SetOn(&s.Settings, on) }) })
		control = form.Input{Box: check, Render: func() { check.Replace(f.On(ws.Study().Settings)) }}
	case study.TextField:
		control = newTextControl(ws, f)
	case study.TextsField:
		control = newTextsControl(ws, f)
	default:
		return in.newNumberField(f)
	}
	message := ui.Paragraph("", ui.Caption.In(ui.Danger))
	return form.Input{Box: ui.Column(4, control.Box, message), Render: func() {
		control.Render()
		message.Set(in.refusal(f))
	}}
}

func newChoiceControl(ws *workspace.Workspace, f *study.Field) form.Input {
	// A listed choice cannot be refused.
	picked := func(value string) { ws.Change(func(s *study.Study) { _ = f.SetTexts(&s.Settings, value) }) }
	return form.Choice(f.Label, picked, func(picker *ui.Picker) {
		if settings := ws.Study().Settings; f.Automatic {
			picker.Set(append([]ui.Option{{Label: "Automatic"}}, form.Options(f.Choices)...), *f.Text(&settings))
		} else {
			picker.Set(form.Options(f.Choices), f.Chosen(settings).Value)
		}
	})
}

// newTextControl takes a date, which is the only text that a page has.
func newTextControl(ws *workspace.Workspace, f *study.Field) form.Input {
	entry := ui.NewEntry("such as 2025-03-31")
	// The text is checked by the analysis, not by the setter.
	entry.OnChanged = func(text string) {
		ws.ChangeByTyping(f.Label, func(s *study.Study) { _ = f.SetTexts(&s.Settings, strings.TrimSpace(text)) })
	}
	return form.Text(f.Label, entry, func() string { return strings.Join(f.Texts(ws.Study().Settings), "") })
}

// newTextsControl takes one text to a line.
func newTextsControl(ws *workspace.Workspace, f *study.Field) form.Input {
	entry := ui.NewEntry("One to a line")
	entry.MultiLine, entry.ActionItem = true, nil
	entry.SetMinRowsVisible(3)
	entry.OnChanged = func(text string) {
		var lines []string
		for line := range strings.Lines(text) {
			if trimmed := strings.TrimSpace(line); trimmed != "" {
				lines = append(lines, trimmed)
			}
		}
		// Texts are checked by the analysis, not by the setter.
		ws.ChangeByTyping(f.Label, func(s *study.Study) { _ = f.SetTexts(&s.Settings, lines...) })
	}
	control := form.Text(f.Label, entry, func() string { return strings.Join(f.Texts(ws.Study().Settings), "\n") })
	control.Box = ui.Column(4, control.Box, ui.Paragraph(ui.Sentence(f.Help), ui.SmallPrint))
	return control
}

func (in *inputs) newNumberField(f *study.Field) form.Input {
	ws := in.p.ws
	n := form.NewNumber(ws, form.NumberSetting{Label: f.Label, Quantity: f.Quantity, List: f.Kind() == study.ListField,
		Get: func(s study.Study) []float64 { return f.Numbers(s.Settings) },
		Set: func(s *study.Study, values ...float64) error { return f.SetNumbers(&s.Settings, values...) }})
	return form.Input{Box: n.Box, Number: n, Render: func() {
		used, ok := in.p.view.Input(f)
		hint := "optional"
		if ok && used.Value > 0 {
			hint = form.ShownNumbers(f.Quantity, []float64{typed.Rounded(used.Value, 6)})
		} else if in.p.view == nil {
			hint = ""
		}
		n.Render(cmp.Or(used.Format.UnitLabel(), form.UnitOf(ws, f.Quantity)), hint, in.refusal(f))
		n.RenderUse(used)
	}}
}
