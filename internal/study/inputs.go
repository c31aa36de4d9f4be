package study

import "slices"

// Input is the value that an analysis used for a field.
type Input struct {
	Field *Field
	Value float64
	// Default means that the user had not set it.
	Default bool
}

// Inputs reads numbers from the settings, and lists them for the reader of the result.
type Inputs struct {
	Settings Settings
	Used     []Input
}

// Numbers returns a field's values, or else the fallback, and lists the first.
func (in *Inputs) Numbers(f *Field, fallback ...float64) []float64 {
	values := f.Numbers(in.Settings)
	unset := len(values) == 0
	if unset {
		values = fallback
	}
	if len(values) > 0 {
		in.Used = append(in.Used, Input{f, values[0], unset})
	}
	return values
}

// Number returns a field's value, or else its default.
func (in *Inputs) Number(f *Field) float64 { return in.NumberOr(f, f.Default) }

// NumberOr is Number for a field whose default depends on the data.
func (in *Inputs) NumberOr(f *Field, fallback float64) float64 { return in.Numbers(f, fallback)[0] }

// FromData lists a value that the data gave for a field, which is thus no placeholder, and returns it.
func (in *Inputs) FromData(f *Field, value float64) float64 {
	in.Used = append(in.Used, Input{Field: f, Value: value})
	return value
}

// Optional returns a field's value, or 0 if it is not set.
func (in *Inputs) Optional(f *Field) float64 {
	in.Numbers(f)
	return f.Value(in.Settings)
}

// IsDefault reports whether a field was used without the user having set it.
func (in *Inputs) IsDefault(f *Field) bool {
	return slices.ContainsFunc(in.Used, func(input Input) bool { return input.Field == f && input.Default })
}

// Uncertainty holds the settings of the ranges, with their defaults filled in.
type Uncertainty struct {
	Confidence float64
	Draws      int
	Seed       uint64
}

// Uncertainty reads the settings of the ranges.
func (in *Inputs) Uncertainty() Uncertainty {
	return Uncertainty{in.Number(Confidence), int(in.Number(Resamples)), uint64(in.Number(Seed))}
}
