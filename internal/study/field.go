package study

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"relkit/importers"
)

// Field describes one setting: its flag on the command line, its input in the
// window and its row in the workbook.
type Field struct {
	// Flag is the name on the command line, without dashes.
	Flag        string
	Label, Help string
	Quantity    Quantity
	Valid       Valid
	// Default is 0 where there is none, or where it depends on the data.
	Default float64
	// Choices, if any, are all that a Text may be. The first is the default, unless
	// Automatic says that it depends on the data.
	Choices   []Choice
	Automatic bool
	// Needs names the choice without which the field is not in use, if there is one.
	Needs string
	// Advanced fields sit under "More options" in the window.
	Advanced bool

	// Exactly one of these leads to the setting.
	Number  func(*Settings) **float64
	Integer func(*Settings) **int
	List    func(*Settings) *[]float64
	Text    func(*Settings) *string
	Lines   func(*Settings) *[]string
	Switch  func(*Settings) *bool
	// File sets it from the cells of a further file.
	File func(*Settings, *importers.Book) error
	// OfPart, if not nil, leads to the number that a part can have of its own.
	OfPart func(*Part) PartInput
}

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

// The first three kinds use Numbers and SetNumbers, the next three Texts and SetTexts,
// and SwitchField On and SetOn.
const (
	NumberField FieldKind = iota
	IntegerField
	ListField
	ChoiceField
	TextField
	TextsField
	SwitchField
	FileField
)

// Kind returns the shape of the field's value.
func (f *Field) Kind() FieldKind {
	switch {
	case f.Number != nil:
		return NumberField
	case f.Integer != nil:
		return IntegerField
	case f.List != nil:
		return ListField
	case f.Choices != nil:
		return ChoiceField
	case f.Text != nil:
		return TextField
	case f.File != nil:
		return FileField
	case f.Lines != nil:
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
	// InPercent, if not empty, is the range of a share for someone who types percentages.
	InPercent string
}

func (e *FieldError) Error() string { return e.Field.Label + " " + e.Problem }

// Errorf returns a *FieldError.
func (f *Field) Errorf(format string, args ...any) error {
	return &FieldError{Field: f, Problem: fmt.Sprintf(format, args...)}
}

func (f *Field) check(x float64) error {
	switch {
	case !f.Valid.Holds(x):
		return &FieldError{f, f.Valid.problem(x), f.Valid.InPercent}
	case f.Integer != nil && x != math.Trunc(x):
		return f.Errorf("must be %s, not %s", f.Valid.Words, written(x))
	}
	return nil
}

// Numbers returns the field's value, or nothing if it is not set.
func (f *Field) Numbers(s Settings) []float64 {
	if values, own := f.ofOpenPart(s); own {
		return values
	}
	switch {
	case f.Number != nil && *f.Number(&s) != nil:
		return []float64{**f.Number(&s)}
	case f.Integer != nil && *f.Integer(&s) != nil:
		return []float64{float64(**f.Integer(&s))}
	case f.List != nil:
		return *f.List(&s)
	}
	return nil
}

// Value returns the number that is set, or else the default.
func (f *Field) Value(s Settings) float64 {
	if values := f.Numbers(s); len(values) > 0 {
		return values[0]
	}
	return f.Default
}

// SetNumbers sets the field, or unsets it when given no value. It returns a
// *FieldError, and changes nothing, if a value is out of range. An open part takes it for its own, if it can.
func (f *Field) SetNumbers(s *Settings, values ...float64) error {
	if f.OfPart != nil && s.OpenPart() != nil {
		return f.SetOfPart(s, s.OpenPart().Name, values...)
	}
	for _, x := range values {
		if err := f.check(x); err != nil {
			return err
		}
	}
	switch {
	case f.List != nil:
		*f.List(s) = slices.Clone(values)
	case len(values) > 1:
		return f.Errorf("takes one number, not %d", len(values))
	case f.Number != nil && len(values) == 1:
		*f.Number(s) = new(values[0])
	case f.Number != nil:
		*f.Number(s) = nil
	case len(values) == 1:
		*f.Integer(s) = new(int(values[0]))
	default:
		*f.Integer(s) = nil
	}
	return nil
}

// IsSet reports whether the user has given the field a value.
func (f *Field) IsSet(s Settings) bool {
	_, own := f.ofOpenPart(s)
	return own || len(f.Numbers(s))+len(f.Texts(s)) > 0 || f.Switch != nil && f.On(s)
}

// Texts returns the field's value, or nothing if it is not set.
func (f *Field) Texts(s Settings) []string {
	switch {
	case f.Lines != nil:
		return *f.Lines(&s)
	case f.Text != nil && *f.Text(&s) != "":
		return []string{*f.Text(&s)}
	}
	return nil
}

// SetTexts sets the field, or unsets it when given no value.
func (f *Field) SetTexts(s *Settings, values ...string) error {
	if f.Lines != nil {
		*f.Lines(s) = slices.Clone(values)
		return nil
	}
	if f.Choices == nil {
		*f.Text(s) = strings.Join(values, ",")
		return nil
	}
	value := strings.ToLower(strings.TrimSpace(strings.Join(values, ",")))
	names := make([]string, len(f.Choices))
	for i, c := range f.Choices {
		names[i] = c.Value
	}
	if value != "" && !slices.Contains(names, value) {
		return f.Errorf("must be one of %s, not %q", strings.Join(names, ", "), value)
	}
	*f.Text(s) = value
	return nil
}

// On reports whether a SwitchField is on.
func (f *Field) On(s Settings) bool { return *f.Switch(&s) }

// SetOn turns a SwitchField on or off.
func (f *Field) SetOn(s *Settings, on bool) { *f.Switch(s) = on }

// Validate checks a value that did not come through a setter, such as one read
// from a project file.
func (f *Field) Validate(s Settings) error {
	switch f.Kind() {
	case NumberField, IntegerField, ListField:
		return f.SetNumbers(&Settings{}, f.Numbers(s)...)
	case ChoiceField:
		return f.SetTexts(&s, f.Texts(s)...)
	default:
		return nil
	}
}
