package form

import (
	"errors"
	"slices"
	"strings"
	"time"

	"relkit/gui/internal/jobs"
	"relkit/gui/internal/typed"
	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/internal/study"
	"relkit/internal/view"
)

// NumberSetting ties an entry to a number, or a list of them, in the study.
type NumberSetting struct {
	Label    string
	Quantity study.Quantity
	List     bool
	Get      func(study.Study) []float64
	// Set unsets when it is given no value.
	Set func(*study.Study, ...float64) error
}

// Number applies each valid number as it is typed.
type Number struct {
	NumberSetting
	ws *workspace.Workspace

	Box, sliderBox *ui.Box
	Entry          *ui.Entry
	Tag, message   *ui.Text
	slider         *ui.Slider

	// problem is why the text was refused, and held the value kept meanwhile.
	problem string
	held    []float64
	// Refused means that the problem is on show; it waits for a pause in typing,
	// since 0 is on the way to 0.5.
	Refused bool
	lane    jobs.Lane
	// before is the value at the start of a run of keystrokes.
	before []float64
	typing bool
}

// NewNumber returns an input for a setting.
func NewNumber(ws *workspace.Workspace, setting NumberSetting) *Number {
	n := &Number{NumberSetting: setting, ws: ws, Entry: ui.NewEntry(""),
		Tag: ui.Label("", ui.Style{Size: 11, Colour: ui.Caution}), message: ui.Paragraph("", ui.Caption.In(ui.Danger))}
	n.Entry.OnChanged = n.edited
	n.Entry.OnSubmitted = func(string) { n.endTyping() }
	n.Entry.OnFocusLost = n.endTyping
	n.slider = ui.NewSlider(n.sliderMoved, ws.Doc.Seal)
	// The track has margins of its own.
	n.sliderBox = ui.Layers(n.slider).Sized(0, 24).Inset(3, -6, -3, -6)
	n.sliderBox.Hidden = true
	n.Box = ui.Column(0, ui.Column(4, ui.Row(6, ui.Label(setting.Label, ui.Caption), ui.Grow(), n.Tag), n.Entry, n.message), n.sliderBox)
	return n
}

func (n *Number) values() []float64 { return n.Get(n.ws.Study()) }

func (n *Number) edited(text string) {
	const pause = 700 * time.Millisecond
	if !n.typing {
		n.typing, n.before = true, n.values()
	}
	values, err := n.read(text)
	if err == nil {
		err = n.apply(values)
	}
	if err != nil {
		n.problem, n.held = ProblemText(err), n.values()
		n.ws.Jobs.Start(&n.lane).After(pause, n.refuse)
		n.ws.Render()
	}
}

func (n *Number) read(text string) (values []float64, err error) {
	switch {
	case strings.TrimSpace(text) == "":
	case n.List:
		values, err = typed.List(text)
	default:
		values = make([]float64, 1)
		values[0], err = typed.Number(text)
	}
	for i := range values {
		if n.Quantity == study.Share {
			values[i] = typed.Rounded(values[i]/100, 15)
		}
	}
	return values, err
}

func (n *Number) apply(values []float64) error {
	before := n.ws.Study()
	after := before
	if err := n.Set(&after, values...); err != nil {
		return err
	}
	n.clearProblem()
	if slices.Equal(n.Get(before), n.Get(after)) {
		n.ws.Render()
	} else {
		n.ws.ChangeByTyping(n.Label, func(s *study.Study) { *s = after })
	}
	return nil
}

func (n *Number) clearProblem() {
	n.problem, n.Refused = "", false
	n.lane.Stop()
}

// refuse shows the problem, and takes back what was applied on the way to it: a
// refused 120 must not leave 12 in the study.
func (n *Number) refuse() {
	n.Refused = true
	restored := n.ws.Study()
	if n.typing && !slices.Equal(n.before, n.Get(restored)) && n.Set(&restored, n.before...) == nil {
		n.held = n.before
		n.ws.ChangeByTyping(n.Label, func(s *study.Study) { *s = restored })
	} else {
		n.ws.Render()
	}
}

// endTyping ends a run of keystrokes: it shows how the text was read, or why not.
func (n *Number) endTyping() {
	if n.problem != "" {
		n.refuse()
	} else {
		n.Entry.Replace(ShownNumbers(n.Quantity, n.values()))
	}
	n.typing = false
	n.ws.Doc.Seal()
}

func (n *Number) sliderMoved(position float64) {
	values := slices.Clone(n.values())
	if len(values) == 0 {
		values = []float64{0}
	}
	values[0] = typed.Rounded(position, 3)
	if n.apply(values) == nil {
		n.Entry.Replace(ShownNumbers(n.Quantity, values))
	}
}

// ShownNumbers writes values as an entry takes them: a share as a percentage.
func ShownNumbers(q study.Quantity, values []float64) string {
	values = slices.Clone(values)
	for i := range values {
		if q == study.Share {
			values[i] *= 100
		}
	}
	return typed.Text(values...)
}

// ProblemText words an error for the line under its input.
func ProblemText(err error) string {
	e, ok := errors.AsType[*study.FieldError](err)
	if !ok {
		return ui.Sentence(err.Error())
	}
	if e.InPercent != "" {
		return "Must be " + e.InPercent + "."
	}
	return ui.Sentence(e.Problem)
}

// Render shows the setting. hint stands in for a value that is not set, and
// refusal is what the analysis has against the one that is.
func (n *Number) Render(unit, hint, refusal string) {
	values := n.values()
	if n.problem != "" && !slices.Equal(values, n.held) {
		n.clearProblem()
	}
	if n.problem == "" && !n.Entry.Focused() {
		n.Entry.Replace(ShownNumbers(n.Quantity, values))
	}
	n.Entry.SetUnit(unit)
	n.Entry.SetHint(hint)
	if n.Refused {
		refusal = n.problem
	}
	n.message.Set(refusal)
}

// RenderUse shows what the analysis made of the setting.
func (n *Number) RenderUse(used view.Input) {
	tag := ""
	if used.Field != nil && used.Placeholder() && n.Entry.Text == "" {
		tag = "placeholder"
	}
	n.Tag.Set(tag)
	ui.SetVisible(n.sliderBox, used.SliderMax > 0)
	value := used.Value
	if set := n.values(); len(set) > 0 {
		value = set[0] // the view may be a step behind
	}
	n.slider.Set(value, used.SliderMax)
}
