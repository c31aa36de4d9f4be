package view

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/study"
)

// Formats are those of a study's unit of age and currency.
type Formats struct {
	// Given is the format of an age that the user typed.
	Age, Given, Money, CostRate, Rate Format
	// Per completes "cost per …".
	Per string
}

// FormatsOf takes an empty currency for dollars.
func FormatsOf(unit life.Unit, currency string) Formats {
	multiple, base := unit.Split()
	one, many := string(base), string(base)+"s"
	switch base {
	case "":
		one, many = "unit of age", ""
	case life.Hour:
		one, many = "h", "h"
	case life.Minute:
		one, many = "min", "min"
	case life.Second:
		one, many = "s", "s"
	case life.Kilometre:
		many = one
	}
	per := cmp.Or(string(base), one)
	if multiple > 1 {
		one = Count.Text(float64(multiple)) + " " + many
		per = one
		switch multiple {
		case 1000:
			many = "thousand " + many
		case 1_000_000:
			many = "million " + many
		default:
			many = "× " + one
		}
	}
	currency = cmp.Or(currency, "$")
	return Formats{Age: Format{Unit: many}, Given: Format{Notation: Exact, Unit: many}, Money: Format{Currency: currency},
		CostRate: Format{Currency: currency, Unit: "/" + one}, Rate: Format{Unit: "/" + one}, Per: per}
}

// AgeFormat returns the format of an age in a unit.
func AgeFormat(unit life.Unit) Format { return FormatsOf(unit, "").Age }

// Parameter returns the format of a family's parameter.
func (f Formats) Parameter(p dist.Parameter) Format {
	switch p.AgePower {
	case 1:
		return f.Age
	case -1:
		return f.Rate
	}
	return Plain
}

// Parameters writes, for instance, "β 2.6, η 2,940 h".
func (f Formats) Parameters(family *dist.Family, values []float64) string {
	parts := make([]string, len(values))
	for i, p := range family.Parameters {
		parts[i] = p.Symbol + " " + f.Parameter(p).Text(values[i])
	}
	return strings.Join(parts, ", ")
}

// ParameterLabel returns, for instance, "Shape β".
func ParameterLabel(p dist.Parameter) string {
	if p.Name == p.Symbol {
		return "Parameter " + p.Name
	}
	return prose.Capital(strings.TrimRight(p.Name, "12")) + " " + p.Symbol
}

func (f Formats) ofField(field *study.Field) Format {
	switch {
	case field.Quantity == study.Age:
		return f.Given
	case field.Quantity == study.Money:
		return f.Money
	case field.Quantity == study.Share:
		return Share
	case field.Kind() == study.IntegerField:
		return Count
	}
	return Plain
}

// InProse writes a title within a sentence, where only people's names keep a capital.
func InProse(title string) string {
	for _, name := range []string{"Weibull", "Kaplan", "Turnbull", "Nelson", "Frees"} {
		if strings.HasPrefix(title, name) {
			return title
		}
	}
	first, size := utf8.DecodeRuneInString(title)
	return string(unicode.ToLower(first)) + title[size:]
}

// Chance writes a p-value.
func Chance(p float64) string {
	if p < 0.001 {
		return "p < 0.001"
	}
	return "p = " + prose.Number(p, 2)
}

// Roughly rounds to two digits.
func Roughly(x float64) float64 { return numeric.Significant(x, 2) }
