package resultpage

import (
	"slices"
	"strings"

	"relkit/gui/internal/form"
	"relkit/gui/internal/ui"
	"relkit/internal/study"
	"relkit/internal/view"
)

// scenario holds a pinned result, for the present one to be set against.
type scenario struct {
	p      *Page
	pinned *pinnedResult
	// overlaid is base with the pinned curve, kept so that it is drawn only once.
	base, overlaid *view.Chart

	strip           *ui.Box
	money, settings *ui.Text
}

type pinnedResult struct {
	study study.Study
	view  *view.View
	model string
}

func newScenario(p *Page) *scenario {
	s := &scenario{p: p, money: ui.Paragraph("", ui.Strong), settings: ui.Paragraph("", ui.Caption)}
	s.strip = ui.Row(10, ui.NewIcon(ui.PinGlyph, ui.Accent, 18), ui.Grow(ui.Column(0, s.money, s.settings)),
		ui.NewButton(ui.Link, "", "Go back to it", s.restore), ui.NewButton(ui.Link, "", "Unpin", func() { s.set(nil) }),
	).Pad(6, 10).Fill(ui.AccentWash).Round()
	return s
}

// Pin pins the result, once it has its ranges: they can change an answer such
// as a stock.
func (p *Page) Pin() {
	if p.Finished() {
		p.scenario.set(&pinnedResult{p.ws.Study(), p.view, p.ws.Facts.Summary.Model})
	}
}

func (s *scenario) set(pinned *pinnedResult) {
	s.pinned, s.base = pinned, nil
	s.p.ws.Render()
}

func (s *scenario) restore() {
	s.p.ws.Change(func(present *study.Study) { *present = s.pinned.study })
}

func (s *scenario) render() {
	ui.SetVisible(s.strip, s.pinned != nil)
	if s.pinned == nil {
		return
	}
	s.money.Set(moneyDifference(s.pinned.view.Money, s.p.view.Money))
	switch differences := s.differences(); {
	case len(differences) > 0:
		s.settings.Set("Pinned: " + strings.Join(differences, " · "))
	case s.pinned.view.Headline == s.p.view.Headline:
		s.settings.Set("Pinned. Change an input or the model to compare.")
	default:
		s.settings.Set("Pinned with other data or settings.")
	}
}

// moneyDifference returns nothing for amounts that are not of the same kind.
func moneyDifference(pinned, present *view.Amount) string {
	if pinned == nil || present == nil || pinned.Format != present.Format {
		return ""
	}
	f, difference := present.Format, present.Value-pinned.Value
	text := present.Label + ": " + f.Text(present.Value)
	switch {
	case difference > 0:
		return text + ", " + f.Text(difference) + " more than the pinned " + f.Text(pinned.Value)
	case difference < 0:
		return text + ", " + f.Text(-difference) + " less than the pinned " + f.Text(pinned.Value)
	}
	return text
}

// differences lists the pinned values that are not the present ones.
func (s *scenario) differences() []string {
	var list []string
	if s.pinned.model != s.p.ws.Facts.Summary.Model {
		list = append(list, s.pinned.model)
	}
	for _, f := range s.p.of.FieldsInUse(s.pinned.study.Settings) {
		was := fieldText(f, s.pinned.study.Settings, s.pinned.view)
		if was != fieldText(f, s.p.ws.Study().Settings, s.p.view) {
			list = append(list, f.Label+" "+was)
		}
	}
	return list
}

// fieldText writes the value that a view used for a field.
func fieldText(f *study.Field, settings study.Settings, v *view.View) string {
	switch f.Kind() {
	case study.ChoiceField:
		return f.Chosen(settings).Label
	case study.TextsField:
		return strings.Join(f.Texts(settings), "; ")
	case study.SwitchField:
		if f.On(settings) {
			return "on"
		}
		return "off"
	}
	if used, ok := v.Input(f); ok {
		return used.Format.Text(used.Value)
	}
	if values := f.Numbers(settings); len(values) > 0 {
		return form.ShownNumbers(f.Quantity, values)
	}
	return "not set"
}

// overlay returns a chart with the main curve and marks of its pinned twin.
func (s *scenario) overlay(c *view.Chart) *view.Chart {
	if s.pinned == nil || c.Heat != nil {
		return c
	}
	if c == s.base {
		return s.overlaid
	}
	s.base, s.overlaid = c, c
	i := slices.IndexFunc(s.pinned.view.Charts, func(twin *view.Chart) bool { return twin != c && ui.SameAxes(twin, c) })
	if i < 0 || len(s.pinned.view.Charts[i].Series) == 0 {
		return c
	}
	twin, both := s.pinned.view.Charts[i], *c
	main := twin.Series[max(slices.IndexFunc(twin.Series, func(s view.Series) bool { return s.Style != view.Points && !s.Hidden }), 0)]
	pinned := view.Series{Name: "Pinned", Style: main.Style, Colour: spareColour(c), X: main.X, Y: main.Y}
	if main.Style == view.Line {
		pinned.Style = view.Dashed
	}
	both.Series = append(slices.Clone(c.Series), pinned)
	isTwinsMark := func(m view.Mark) bool { return m.X == twin.Marks[0].X && m.Label == twin.Marks[0].Label }
	if len(twin.Marks) > 0 && !slices.ContainsFunc(c.Marks, isTwinsMark) {
		both.Marks = append(slices.Clone(c.Marks), view.Mark{Label: "Pinned", X: twin.Marks[0].X, Y: twin.Marks[0].Y})
	}
	s.overlaid = &both
	return s.overlaid
}

func spareColour(c *view.Chart) int {
	colour := 1
	for slices.ContainsFunc(c.Series, func(s view.Series) bool { return s.Colour == colour }) {
		colour++
	}
	return colour
}
