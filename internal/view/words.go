package view

import (
	"cmp"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
	"relkit/internal/study"
	"relkit/policy"
)

// The formats that need no unit.
var (
	plain   = Format{}
	whole   = Format{Notation: Whole}
	share   = Format{Notation: Percent}
	precise = Format{Notation: Precise}
)

// formats are those of a study's unit of age and currency.
type formats struct {
	age, money, costRate, rate Format
	// per completes "cost per …".
	per string
}

func formatsOf(unit life.Unit, currency string) formats {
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
		one = whole.Text(float64(multiple)) + " " + many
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
	return formats{age: Format{Unit: many}, money: Format{Currency: currency},
		costRate: Format{Currency: currency, Unit: "/" + one}, rate: Format{Unit: "/" + one}, per: per}
}

// AgeFormat returns the format of an age in a unit.
func AgeFormat(unit life.Unit) Format { return formatsOf(unit, "").age }

func (f formats) parameter(p dist.Parameter) Format {
	switch p.AgePower {
	case 1:
		return f.age
	case -1:
		return f.rate
	}
	return plain
}

// given is the format of an age that the user typed.
func (f formats) given() Format { return Format{Notation: Exact, Unit: f.age.Unit} }

func (f formats) quantity(field *study.Field) Format {
	switch {
	case field.Quantity == study.Age:
		return f.given()
	case field.Quantity == study.Money:
		return f.money
	case field.Quantity == study.Share:
		return share
	case field.Kind() == study.IntegerField:
		return whole
	}
	return plain
}

func figure(label string, f Format, value float64) Figure {
	return ranged(label, f, policy.Range{Value: value, Lower: math.NaN(), Upper: math.NaN()})
}

func ranged(label string, f Format, r policy.Range) Figure {
	return Figure{label, f.Text(r.Value), f.limits(r), &Number{Value: r.Value, Lower: r.Lower, Upper: r.Upper, Format: f}}
}

// limits writes a range, or nothing if its ends cannot be told apart.
func (f Format) limits(r policy.Range) string {
	if f.Bare(r.Lower) == f.Bare(r.Upper) {
		return ""
	}
	return f.Range(r.Lower, r.Upper)
}

func bounded(label string, f Format, i fit.Interval) Figure {
	return ranged(label, f, policy.Range{Value: i.Estimate, Lower: i.Lower, Upper: i.Upper})
}

// rangeAside writes " (95% range $9 to $15)", or nothing if there is no range.
func rangeAside(f Format, r policy.Range, confidence float64) string {
	if limits := f.limits(r); limits != "" {
		return " (" + share.Text(confidence) + " range " + limits + ")"
	}
	return ""
}

// withRange writes "$12 (95% range $9 to $15)", or the value alone.
func withRange(f Format, r policy.Range, confidence float64) string {
	return f.Text(r.Value) + rangeAside(f, r, confidence)
}

func plural(n int, noun string) string { return countOf(float64(n), noun) }

func countOf(n float64, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return whole.Text(n) + " " + noun + "s"
}

// listOf writes "a, b and c".
func listOf(items []string) string {
	if n := len(items); n > 1 {
		return strings.Join(items[:n-1], ", ") + " and " + items[n-1]
	}
	return strings.Join(items, "")
}

// sentence gives a clause its capital and its full stop.
func sentence(clause string) string { return sentenceCase(strings.TrimSuffix(clause, ".")) + "." }

func sentenceCase(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}

// inProse writes a title within a sentence, where only people's names keep a capital.
func inProse(title string) string {
	for _, name := range []string{"Weibull", "Kaplan", "Turnbull", "Nelson", "Frees"} {
		if strings.HasPrefix(title, name) {
			return title
		}
	}
	first, size := utf8.DecodeRuneInString(title)
	return string(unicode.ToLower(first)) + title[size:]
}

// chance writes a p-value.
func chance(p float64) string {
	if p < 0.001 {
		return "p < 0.001"
	}
	return "p = " + significant(p, 2)
}

// numbers makes a column from one number of each row.
func numbers[T any](title string, f Format, rows []T, value func(T) float64) *Column {
	c := &Column{Title: title, Format: f, Numbers: make([]float64, len(rows))}
	for i, row := range rows {
		c.Numbers[i] = value(row)
	}
	return c
}

func texts[T any](title string, rows []T, value func(T) string) *Column {
	c := &Column{Title: title, Texts: make([]string, len(rows))}
	for i, row := range rows {
		c.Texts[i] = value(row)
	}
	return c
}

func column(title string, f Format, values []float64) *Column {
	return &Column{Title: title, Format: f, Numbers: values}
}

// banded is a column with the limits of its range, which are nil if it has none.
type banded struct {
	value, lower, upper *Column
	name                string
}

func bandedColumns[T any](title string, f Format, confidence float64, rows []T, value func(T) policy.Range) banded {
	b := banded{value: numbers(title, f, rows, func(row T) float64 { return value(row).Value })}
	for _, row := range rows {
		if r := value(row); !math.IsNaN(r.Lower) {
			level := share.Text(confidence)
			b.name = level + " range"
			b.lower = numbers("Lower "+level, f, rows, func(row T) float64 { return value(row).Lower })
			b.upper = numbers("Upper "+level, f, rows, func(row T) float64 { return value(row).Upper })
			b.lower.Simulated, b.upper.Simulated = true, true
			break
		}
	}
	return b
}

func (b banded) columns() []*Column {
	if b.lower == nil {
		return []*Column{b.value}
	}
	return []*Column{b.value, b.lower, b.upper}
}

func (b banded) series(name string, x *Column) Series {
	return Series{Name: name, X: x, Y: b.value, Lower: b.lower, Upper: b.upper, BandName: b.name}
}

func itself[T any](value T) T { return value }

// ceiling returns the top of an axis that shows a curve, and as much of its band
// as leaves the curve readable.
func (b banded) ceiling() float64 {
	top := largestFinite(b.value.Numbers)
	if b.upper != nil {
		top = max(top, min(largestFinite(b.upper.Numbers), 2.5*top))
	}
	return 1.05 * top
}

func largestFinite(values []float64) float64 {
	largest := 0.0
	for _, v := range values {
		if v > largest && !math.IsInf(v, 1) {
			largest = v
		}
	}
	return largest
}

func roughly(x float64) float64 { return numeric.Significant(x, 2) }
