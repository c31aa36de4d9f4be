package gui

import (
	"errors"
	"regexp"
	"slices"
	"strings"
	"time"

	"relkit/gui/internal/jobs"
	"relkit/gui/internal/typed"
	"relkit/gui/internal/ui"
	"relkit/internal/study"
	"relkit/internal/view"
)

// numberSetting ties an entry to a number, or a list of them, in the study.
type numberSetting struct {
	label    string
	quantity study.Quantity
	list     bool
	get      func(study.Study) []float64
	// set unsets when it is given no value.
	set func(*study.Study, ...float64) error
}

// numberInput applies each valid number as it is typed.
type numberInput struct {
	numberSetting
	w *window

	box          *ui.Box
	entry        *ui.Entry
	tag, message *ui.Text
	slider       *ui.Slider

	// problem is why the text was refused, and held the value kept meanwhile.
	problem string
	held    []float64
	// flagged means that the problem is on show; it waits for a pause in typing,
	// since 0 is on the way to 0.5.
	flagged bool
	lane    jobs.Lane
	// before is the value at the start of a spell of typing.
	before []float64
	typing bool
}

func newNumberInput(w *window, setting numberSetting) *numberInput {
	n := &numberInput{numberSetting: setting, w: w, entry: ui.NewEntry(), slider: ui.NewSlider(),
		tag: ui.Label("", ui.Style{Size: 11, Colour: ui.Caution}), message: ui.Paragraph("", ui.Caption.In(ui.Danger))}
	n.slider.Hidden = true
	n.entry.OnChanged = n.typedText
	n.entry.OnSubmitted = func(string) { n.settle() }
	n.entry.OnFocusLost = n.settle
	n.slider.OnChanged = n.slid
	n.slider.OnEnded = w.doc.Seal
	n.box = ui.Column(0, ui.Column(4, ui.Row(6, ui.Label(setting.label, ui.Caption), ui.Grow(), n.tag), n.entry, n.message), n.slider)
	return n
}

func (n *numberInput) typedText(text string) {
	const pause = 700 * time.Millisecond
	if !n.typing {
		n.typing, n.before = true, n.get(n.w.study())
	}
	values, err := n.read(text)
	if err == nil {
		err = n.apply(values)
	}
	if err != nil {
		n.problem, n.held = problemText(err), n.get(n.w.study())
		n.w.runner.Start(&n.lane).After(pause, n.flag)
		n.w.render()
	}
}

func (n *numberInput) read(text string) (values []float64, err error) {
	switch {
	case strings.TrimSpace(text) == "":
	case n.list:
		values, err = typed.List(text)
	default:
		values = make([]float64, 1)
		values[0], err = typed.Number(text)
	}
	for i := range values {
		if n.quantity == study.Share {
			values[i] = typed.Rounded(values[i]/100, 15)
		}
	}
	return values, err
}

func (n *numberInput) apply(values []float64) error {
	before := n.w.study()
	after := before
	if err := n.set(&after, values...); err != nil {
		return err
	}
	n.clearProblem()
	if slices.Equal(n.get(before), n.get(after)) {
		n.w.render()
	} else {
		n.w.change(n.label, func(s *study.Study) { *s = after })
	}
	return nil
}

func (n *numberInput) clearProblem() {
	n.problem, n.flagged = "", false
	n.lane.Stop()
}

// flag shows the problem, and takes back what was applied on the way to it: a
// refused 120 must not leave 12 in the study.
func (n *numberInput) flag() {
	n.flagged = true
	restored := n.w.study()
	if n.typing && !slices.Equal(n.before, n.get(restored)) && n.set(&restored, n.before...) == nil {
		n.held = n.before
		n.w.change(n.label, func(s *study.Study) { *s = restored })
	} else {
		n.w.render()
	}
}

// settle ends a spell of typing: it shows how the text was read, or why not.
func (n *numberInput) settle() {
	if n.problem != "" {
		n.flag()
	} else {
		n.entry.Replace(shownNumbers(n.quantity, n.get(n.w.study())))
	}
	n.typing = false
	n.w.doc.Seal()
}

func (n *numberInput) slid(position float64) {
	values := slices.Clone(n.get(n.w.study()))
	if len(values) == 0 {
		values = []float64{0}
	}
	values[0] = typed.Rounded(position, 3)
	if n.apply(values) == nil {
		n.entry.Replace(shownNumbers(n.quantity, values))
	}
}

// shownNumbers writes values as an entry takes them: a share as a percentage.
func shownNumbers(q study.Quantity, values []float64) string {
	values = slices.Clone(values)
	for i := range values {
		if q == study.Share {
			values[i] *= 100
		}
	}
	return typed.Text(values...)
}

// asPercentages finds the range of a share, restated as an entry takes it.
var asPercentages = regexp.MustCompile(`\(that is, ([^)]*)\)`)

func problemText(err error) string {
	e, ok := errors.AsType[*study.FieldError](err)
	if !ok {
		return sentence(err.Error())
	}
	if match := asPercentages.FindStringSubmatch(e.Problem); match != nil {
		return "Must be " + match[1] + "."
	}
	return sentence(e.Problem)
}

// render shows the setting. hint stands in for a value that is not set, and
// refusal is what the analysis has against the one that is.
func (n *numberInput) render(unit, hint, refusal string) {
	values := n.get(n.w.study())
	if n.problem != "" && !slices.Equal(values, n.held) {
		n.clearProblem()
	}
	if n.problem == "" && !n.entry.Focused() {
		n.entry.Replace(shownNumbers(n.quantity, values))
	}
	n.entry.SetUnit(unit)
	n.entry.SetHint(hint)
	if n.flagged {
		refusal = n.problem
	}
	n.message.Set(refusal)
}

// renderUse shows what the analysis made of the setting.
func (n *numberInput) renderUse(used view.Input) {
	tag := ""
	if used.Field != nil && used.Placeholder() && n.entry.Text == "" {
		tag = "placeholder"
	}
	n.tag.Set(tag)
	ui.SetVisible(n.slider, used.SliderMax > 0)
	value := used.Value
	if set := n.get(n.w.study()); len(set) > 0 {
		value = set[0] // the view may be a step behind
	}
	n.slider.Set(value, used.SliderMax)
}
