package study

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Field describes one setting: its flag on the command line, its input in the
// window and its row in the workbook. Exactly one of the accessors is set.
type Field struct {
	// Flag is the name on the command line, without dashes.
	Flag        string
	Label, Help string
	Quantity    Quantity
	// Choices lists the values of a ChoiceField; the first is the default.
	Choices []Choice
	// Needs names the choice without which the field is not in use, if there is one.
	Needs string
	// Advanced fields sit under "More options" in the window.
	Advanced bool

	valid   valid
	number  func(*Settings) **float64
	integer func(*Settings) **int
	list    func(*Settings) *[]float64
	choice  func(*Settings) *string
	texts   func(*Settings) *[]string
	toggle  func(*Settings) *bool
}

// Choice is one value of a ChoiceField.
type Choice struct{ Value, Label string }

// Quantity is what a number measures.
type Quantity int

// The quantities. A Share is stored as a fraction and shown as a percentage.
const (
	Plain Quantity = iota
	Age
	Money
	Share
)

// FieldKind is the shape of a field's value.
type FieldKind int

// The first three kinds use Numbers and SetNumbers, ChoiceField and TextsField
// use Texts and SetTexts, and SwitchField uses On and SetOn.
const (
	NumberField FieldKind = iota
	IntegerField
	ListField
	ChoiceField
	TextsField
	SwitchField
)

// Kind returns the shape of the field's value.
func (f *Field) Kind() FieldKind {
	switch {
	case f.number != nil:
		return NumberField
	case f.integer != nil:
		return IntegerField
	case f.list != nil:
		return ListField
	case f.choice != nil:
		return ChoiceField
	case f.texts != nil:
		return TextsField
	default:
		return SwitchField
	}
}

// FieldError says that a setting cannot be used.
type FieldError struct {
	Field *Field
	// Problem completes a sentence that begins with the field's label or flag.
	Problem string
}

func (e *FieldError) Error() string { return e.Field.Label + " " + e.Problem }

func (f *Field) errorf(format string, args ...any) error {
	return &FieldError{Field: f, Problem: fmt.Sprintf(format, args...)}
}

// valid is a range of numbers, with the words that state it.
type valid struct {
	low, high float64
	open      bool
	words     string
}

// largest bounds every input, far above real values and far below overflow.
const largest = 1e30

func positive() valid    { return valid{1 / largest, largest, false, "a number above 0"} }
func nonNegative() valid { return valid{0, largest, false, "0 or more"} }
func probability() valid {
	return valid{0, 1, true, "above 0 and below 1 (that is, between 0% and 100%)"}
}

func whole(low, high int) valid {
	return valid{float64(low), float64(high), false, fmt.Sprintf("a whole number from %d to %d", low, high)}
}

// problem says why a number is outside the range, or is empty.
func (v valid) problem(x float64) string {
	written := strconv.FormatFloat(x, 'g', 12, 64)
	switch {
	case x >= v.low && x <= v.high && (!v.open || x != v.low && x != v.high):
		return ""
	case v.high == largest && x > largest:
		return fmt.Sprintf("is too large: it must be at most %g, not %s", largest, written)
	case x > 0 && x < v.low && v.high == largest:
		return fmt.Sprintf("is too small: it must be at least %g, not %s", v.low, written)
	}
	return "must be " + v.words + ", not " + written
}

func (f *Field) check(x float64) error {
	if problem := f.valid.problem(x); problem != "" {
		return f.errorf("%s", problem)
	}
	if f.integer != nil && x != math.Trunc(x) {
		return f.errorf("must be %s, not %s", f.valid.words, strconv.FormatFloat(x, 'g', 12, 64))
	}
	return nil
}

// Numbers returns the field's value, or nothing if it is not set.
func (f *Field) Numbers(s Settings) []float64 {
	switch {
	case f.number != nil && *f.number(&s) != nil:
		return []float64{**f.number(&s)}
	case f.integer != nil && *f.integer(&s) != nil:
		return []float64{float64(**f.integer(&s))}
	case f.list != nil:
		return *f.list(&s)
	}
	return nil
}

// SetNumbers sets the field, or unsets it when given no value. It returns a
// *FieldError, and changes nothing, if a value is out of range.
func (f *Field) SetNumbers(s *Settings, values ...float64) error {
	for _, x := range values {
		if err := f.check(x); err != nil {
			return err
		}
	}
	switch {
	case f.list != nil:
		*f.list(s) = slices.Clone(values)
	case len(values) > 1:
		return f.errorf("takes one number, not %d", len(values))
	case f.number != nil && len(values) == 1:
		*f.number(s) = new(values[0])
	case f.number != nil:
		*f.number(s) = nil
	case len(values) == 1:
		*f.integer(s) = new(int(values[0]))
	default:
		*f.integer(s) = nil
	}
	return nil
}

// Texts returns the field's value, or nothing if it is not set.
func (f *Field) Texts(s Settings) []string {
	switch {
	case f.texts != nil:
		return *f.texts(&s)
	case f.choice != nil && *f.choice(&s) != "":
		return []string{*f.choice(&s)}
	}
	return nil
}

// Chosen returns the choice in force: the one set, or else the first.
func (f *Field) Chosen(s Settings) Choice {
	value := *f.choice(&s)
	return f.Choices[max(slices.IndexFunc(f.Choices, func(c Choice) bool { return c.Value == value }), 0)]
}

// SetTexts sets the field, or unsets it when given no value.
func (f *Field) SetTexts(s *Settings, values ...string) error {
	if f.texts != nil {
		*f.texts(s) = slices.Clone(values)
		return nil
	}
	value := strings.ToLower(strings.TrimSpace(strings.Join(values, ",")))
	names := make([]string, len(f.Choices))
	for i, c := range f.Choices {
		names[i] = c.Value
	}
	if value != "" && !slices.Contains(names, value) {
		return f.errorf("must be one of %s, not %q", strings.Join(names, ", "), value)
	}
	*f.choice(s) = value
	return nil
}

// On reports whether a SwitchField is on.
func (f *Field) On(s Settings) bool { return *f.toggle(&s) }

// SetOn turns a SwitchField on or off.
func (f *Field) SetOn(s *Settings, on bool) { *f.toggle(s) = on }

// validate checks a value that did not come through a setter, such as one read
// from a project file.
func (f *Field) validate(s Settings) error {
	switch f.Kind() {
	case NumberField, IntegerField, ListField:
		return f.SetNumbers(&s, f.Numbers(s)...)
	case ChoiceField:
		return f.SetTexts(&s, f.Texts(s)...)
	default:
		return nil
	}
}
