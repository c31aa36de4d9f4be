package study

import (
	"slices"
	"strings"
)

// Choice is one value of a ChoiceField, as a flag and as a picker give it.
type Choice struct{ Value, Label string }

// Option is a choice with what it means to the code.
type Option[T any] struct {
	Choice
	Meaning T
}

// Means returns an option.
func Means[T any](value, label string, meaning T) Option[T] {
	return Option[T]{Choice{value, label}, meaning}
}

// Options is a ChoiceField whose choices carry their meanings.
type Options[T any] struct {
	*Field
	All []Option[T]
}

// OneOf gives a field its choices.
func OneOf[T any](f *Field, options ...Option[T]) Options[T] {
	for _, o := range options {
		f.Choices = append(f.Choices, o.Choice)
	}
	return Options[T]{f, options}
}

// In returns the option in force.
func (o Options[T]) In(s Settings) Option[T] { return o.Named(*o.Text(&s)) }

// Named returns the option with a value, or else the first.
func (o Options[T]) Named(value string) Option[T] { return o.All[o.index(value)] }

// Chosen returns the choice in force: the one set, or else the first.
func (f *Field) Chosen(s Settings) Choice { return f.Choices[f.index(*f.Text(&s))] }

func (f *Field) index(value string) int {
	return max(slices.IndexFunc(f.Choices, func(c Choice) bool { return strings.EqualFold(c.Value, strings.TrimSpace(value)) }), 0)
}
