package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"relkit/internal/base/numeric"
	"relkit/internal/page"
	"relkit/internal/study"
)

// fieldFlag is a flag that sets one of the study's fields, or in a report the
// several that share its name. It keeps its values until the study is loaded.
type fieldFlag struct {
	name   string
	fields []*study.Field
	values []string
}

func (f *fieldFlag) String() string { return strings.Join(f.values, ",") }

func (f *fieldFlag) Set(value string) error {
	if kind := f.fields[0].Kind(); kind != study.ListField && kind != study.TextsField {
		f.values = nil
	}
	f.values = append(f.values, value)
	return nil
}

func (f *fieldFlag) Type() string {
	return [...]string{study.NumberField: "NUMBER", study.IntegerField: "N", study.ListField: "LIST",
		study.ChoiceField: "NAME", study.TextField: "string", study.TextsField: "TEXT", study.SwitchField: "bool"}[f.fields[0].Kind()]
}

func (f *fieldFlag) declare(c *cobra.Command) {
	var choices []string
	for _, field := range f.fields {
		for _, choice := range field.Choices {
			if !slices.Contains(choices, choice.Value) {
				choices = append(choices, choice.Value)
			}
		}
	}
	help := f.fields[0].Help
	switch field := f.fields[0]; {
	case len(f.fields) > 1:
		help = "sets this flag of every analysis that accepts the value"
	case field.Default != 0 && field.Quantity != study.Money: // A cost that is not given is a placeholder.
		help += fmt.Sprintf(" (default %g)", field.Default)
	}
	if len(choices) > 0 {
		help += ": " + strings.Join(choices, ", ")
	}
	flag := c.Flags().VarPF(f, f.name, "", help)
	if f.fields[0].Kind() == study.SwitchField {
		flag.NoOptDefVal = "true"
	}
	complete(c, f.name, choices...)
}

func complete(c *cobra.Command, flag string, choices ...string) {
	// This fails only for a flag that was not declared.
	_ = c.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

// apply fails only if no field accepts the value.
func (f *fieldFlag) apply(s *study.Settings) error {
	if f.values == nil {
		return nil
	}
	var first error
	accepted := false
	for _, field := range f.fields {
		if err := setField(field, s, f.values); err == nil {
			accepted = true
		} else if first == nil {
			first = err
		}
	}
	var refusal *study.FieldError
	switch {
	case accepted:
		return nil
	case errors.As(first, &refusal):
		return errors.New("--" + f.name + " " + refusal.Problem)
	}
	return fmt.Errorf("--%s %w", f.name, first)
}

func setField(field *study.Field, s *study.Settings, values []string) error {
	switch field.Kind() {
	case study.ChoiceField, study.TextField, study.TextsField:
		return field.SetTexts(s, values...)
	case study.SwitchField:
		on, err := strconv.ParseBool(values[0])
		if err != nil {
			return fmt.Errorf("must be true or false, not %q", values[0])
		}
		field.SetOn(s, on)
		return nil
	}
	var numbers []float64
	for text := range strings.SplitSeq(strings.Join(values, ","), ",") {
		digits, percent := strings.TrimSpace(text), false
		if field.Quantity == study.Share {
			digits, percent = strings.CutSuffix(digits, "%")
		}
		x, err := parseNumber(digits)
		if err != nil {
			return err
		}
		if percent {
			x /= 100
		}
		numbers = append(numbers, x)
	}
	if len(numbers) > 1 && field.Kind() != study.ListField {
		return fmt.Errorf("takes one number, with a decimal point and no commas, not %q", values[0])
	}
	return field.SetNumbers(s, numbers...)
}

// parseNumber returns an error that completes a sentence about a flag.
func parseNumber(text string) (float64, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	mantissa, _, _ := strings.Cut(strings.ToLower(text), "e")
	switch {
	case errors.Is(err, strconv.ErrRange):
		return 0, fmt.Errorf("of %s is too large to compute with", text)
	case err != nil || !numeric.Finite(x):
		return 0, fmt.Errorf("needs a number such as 1500 or 2.5, not %q", text)
	case x == 0 && strings.ContainsAny(mantissa, "123456789"):
		return 0, fmt.Errorf("of %s is too small to compute with", text)
	}
	return x, nil
}

// fieldFlags returns the flags of some pages. Where several have a flag of one
// name, each also gets its own, such as --renewal-at.
func fieldFlags(pages []*page.Page) []*fieldFlag {
	var flags []*fieldFlag
	add := func(name string, field *study.Field) {
		i := slices.IndexFunc(flags, func(f *fieldFlag) bool { return f.name == name })
		if i < 0 {
			flags = append(flags, &fieldFlag{name: name, fields: []*study.Field{field}})
		} else if !slices.Contains(flags[i].fields, field) {
			flags[i].fields = append(flags[i].fields, field)
		}
	}
	for _, p := range pages {
		for _, field := range p.Fields {
			add(field.Flag, field)
		}
	}
	for _, p := range pages {
		for _, field := range p.Fields {
			if slices.ContainsFunc(flags, func(f *fieldFlag) bool { return f.name == field.Flag && len(f.fields) > 1 }) {
				add(p.Name+"-"+field.Flag, field)
			}
		}
	}
	// Any page may be told how to fit and to draw, if only to say that it does neither.
	if !slices.ContainsFunc(flags, func(f *fieldFlag) bool { return slices.Contains(f.fields, study.FitMethod.Field) }) {
		add("fit-method", study.FitMethod.Field)
	}
	for _, field := range append(study.WithRanges(study.FitRanks.Field), study.Mode, study.Group, study.Currency) {
		add(field.Flag, field)
	}
	// The life of a list of claims depends on these. The warranty's own distance limit is the one to be costed.
	add("recorded-within", study.DistanceLimit)
	for _, field := range study.ClaimsFields[1:] {
		add(field.Flag, field)
	}
	return flags
}
