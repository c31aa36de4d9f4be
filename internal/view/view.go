// Package view holds a result as people read it: a sentence, key figures, tables,
// chart specifications and warnings. The window, the workbook and the terminal all
// render these, and word no conclusion themselves. It knows no page and no engine.
package view

import (
	"fmt"
	"slices"
	"strings"

	"relkit/importers"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/study"
)

// View is one analysis as people read it.
type View struct {
	Title string
	// Sheet, if not empty, names its sheet in a workbook, so that one of its Tables can take the Title.
	Sheet string
	// Headline is the answer, in a sentence or two.
	Headline string
	// Figures are the three or four numbers that matter most.
	Figures []Figure
	// Details are further findings, a short line each.
	Details []Figure
	// Charts and Tables have the main one first.
	Charts []*Chart
	Tables []*Table
	// Inputs holds the values used for the analysis's numeric fields.
	Inputs []Input
	// Method explains the calculation and its assumptions, a paragraph each.
	Method          []string
	Notes, Warnings []string
	// Doubts are the open questions about how the data are read. Each is among the Warnings too.
	Doubts []*importers.Question
	// Money is the figure by which two scenarios are compared, if there is one.
	Money *Amount
	// Actions are changes to the study that the page offers as buttons.
	Actions  []Action
	Formulas Formulas
	// Supporting views reach a workbook's summary only if no other does.
	Supporting bool
}

// Amount is a number that can be compared between scenarios.
type Amount struct {
	Label  string
	Value  float64
	Format Format
}

// Input is the value that an analysis used for a field.
type Input struct {
	Field  *study.Field
	Value  float64
	Format Format
	// Default means that the user has not set the field. A default sum of
	// money is a placeholder, and must be marked as one.
	Default bool
	// SliderMax, if above 0, is the top of a sensible range to slide over.
	SliderMax float64
}

// Placeholder reports whether the value is a made-up cost.
func (i Input) Placeholder() bool { return i.Default && i.Field.Quantity == study.Money }

// Action is a change to the study that a view offers.
type Action struct {
	Label string
	Apply func(study.Study) study.Study
	// Page, if not empty, names the page to turn to. Apply is then nil if nothing changes.
	Page string
}

// GoTo returns the action of turning to a page.
func GoTo(page, label string) Action { return Action{Label: label, Page: page} }

// MainTable returns the first that is no excerpt.
func (v *View) MainTable() *Table {
	return v.Tables[slices.IndexFunc(v.Tables, func(t *Table) bool { return !t.Excerpt })]
}

// Notef adds a note, formatted as by fmt.Sprintf.
func (v *View) Notef(format string, args ...any) {
	v.Notes = append(v.Notes, fmt.Sprintf(format, args...))
}

// Warnf adds a warning.
func (v *View) Warnf(format string, args ...any) {
	v.Warnings = append(v.Warnings, fmt.Sprintf(format, args...))
}

// AddDoubts adds doubts, and a warning for each.
func (v *View) AddDoubts(doubts []*importers.Question) {
	v.Doubts, v.Warnings = append(v.Doubts, doubts...), append(v.Warnings, numeric.Map(doubts, WarningOf)...)
}

// WarningOf words a doubt for a reader who is not shown its choices.
func WarningOf(doubt *importers.Question) string {
	return "The reading is in doubt. " + doubt.Text + " Assumed: " + doubt.Choices[0].Label + "."
}

// DoubtIn returns the doubt that a warning words, or nil.
func DoubtIn(doubts []*importers.Question, warning string) *importers.Question {
	if i := slices.IndexFunc(doubts, func(q *importers.Question) bool { return WarningOf(q) == warning }); i >= 0 {
		return doubts[i]
	}
	return nil
}

// Offer adds an action.
func (v *View) Offer(label string, change func(*study.Study)) {
	v.Actions = append(v.Actions, Action{Label: label, Apply: func(s study.Study) study.Study {
		change(&s)
		return s
	}})
}

// AddInputs lists the numbers that the result used.
func (v *View) AddInputs(inputs study.Inputs, f Formats) {
	for _, in := range inputs.Used {
		v.Inputs = append(v.Inputs, Input{Field: in.Field, Value: in.Value, Format: f.ofField(in.Field), Default: in.Default})
	}
}

// Input returns the value that was used for a field, if any was. v may be nil.
func (v *View) Input(field *study.Field) (Input, bool) {
	for i := 0; v != nil && i < len(v.Inputs); i++ {
		if v.Inputs[i].Field == field {
			return v.Inputs[i], true
		}
	}
	return Input{}, false
}

// Slide gives a field a slider up to a value.
func (v *View) Slide(field *study.Field, top float64) {
	if i := slices.IndexFunc(v.Inputs, func(in Input) bool { return in.Field == field }); i >= 0 {
		v.Inputs[i].SliderMax = top
	}
}

// WarnOfPlaceholders names those of the fields whose sum of money the user has not set.
func (v *View) WarnOfPlaceholders(fields ...*study.Field) {
	var names []string
	for _, in := range v.Inputs {
		if in.Placeholder() && slices.Contains(fields, in.Field) {
			names = append(names, fmt.Sprintf("the %s (%s)", strings.ToLower(in.Field.Label), in.Format.Text(in.Value)))
		}
	}
	switch len(names) {
	case 0:
	case 1:
		v.Warnings = append(v.Warnings, prose.Sentence(names[0]+" is a placeholder: enter your own"))
	default:
		v.Warnings = append(v.Warnings, prose.Sentence(prose.List(names)+" are placeholders: enter your own"))
	}
}

// Comparison is one decision under every model that the data do not reject.
type Comparison struct {
	Headline string
	Table    *Table
	// Warning is empty unless the models disagree materially.
	Warning string
}
