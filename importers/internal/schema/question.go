package schema

import (
	"fmt"
	"slices"
	"strings"

	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
)

// Question is the error for a file that can be read in more than one way.
type Question struct {
	Option, Text string
	Choices      []Choice
}

// Choice is one answer to a Question.
type Choice struct {
	Value, Label string
	// Outcome gives the counts and the typical age that the answer leads to. It is empty where another question follows.
	Outcome string
	// settings is nil for a value of the question's own option. A slice would keep choices from being compared.
	settings *[]Setting
}

// Setting is a flag, without its dashes, and its value.
type Setting struct{ Flag, Value string }

// The flags that take no value.
const (
	SkipBadRows    = "skip-bad-rows"
	DropRepeats    = "drop-repeats"
	FromFirstEvent = "from-first-event"
)

// Error returns the question, and the flags that answer it.
func (q *Question) Error() string {
	text := q.Text
	for _, c := range q.Choices {
		text += fmt.Sprintf("\n  %s: %s", shellWords(q.Flags(c)), c.InFull())
	}
	return text
}

// InFull returns the label with the outcome.
func (c Choice) InFull() string {
	if c.Outcome == "" {
		return c.Label
	}
	return c.Label + " (" + c.Outcome + ")"
}

// Flags returns the arguments by which the command line takes a choice.
func (q *Question) Flags(c Choice) []string { return arguments(Settings(q, c)) }

// Settings returns what a choice sets.
func Settings(q *Question, c Choice) []Setting {
	if c.settings == nil {
		return []Setting{{q.Option, c.Value}}
	}
	return slices.Clone(*c.settings)
}

func arguments(settings []Setting) (args []string) {
	for _, s := range settings {
		args = append(args, "--"+s.Flag)
		if !slices.Contains([]string{SkipBadRows, DropRepeats, FromFirstEvent}, s.Flag) {
			args = append(args, s.Value)
		}
	}
	return args
}

func shellWords(args []string) string { return strings.Join(numeric.Map(args, prose.ShellWord), " ") }

// Ask returns the question that a flag answers.
func Ask(flag, text string, choices ...Choice) error {
	return &Question{Option: flag, Text: text, Choices: choices}
}

// Offer returns one value of that flag, and what it means.
func Offer(value, label string) Choice { return Choice{Value: value, Label: label} }

// Propose returns a choice that sets flags of its own.
func Propose(label string, settings ...Setting) Choice {
	return Choice{Value: shellWords(arguments(settings)), Label: label, settings: &settings}
}

// SetLayout returns the setting of a layout.
func SetLayout(name string) Setting { return Setting{"layout", name} }

// SetCode returns the setting that gives a code its meaning.
func SetCode(value string, m Meaning) Setting { return Setting{"code", value + "=" + string(m)} }
