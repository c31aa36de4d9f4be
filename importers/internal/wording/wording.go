// Package wording writes the counts, lists and quotations within the importers' messages.
package wording

import (
	"strconv"
	"strings"
	"unicode"

	"relkit/analysis/life"
)

// Grouped writes a count with thousands separators.
func Grouped(n int) string {
	s := strconv.Itoa(n)
	for i := len(s) - 3; i > 0 && s[i-1] != '-'; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}

// Plural writes "1 row" or "2 rows".
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Grouped(n) + " " + noun + "s"
}

// List writes "a, b and c".
func List(items []string, conjunction string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " " + conjunction + " " + items[len(items)-1]
}

// Shorten fits a user's text into one line of a message.
func Shorten(s string) string {
	const longest = 60
	var kept []rune
	for _, r := range s {
		if len(kept) == longest {
			return string(kept) + "…"
		}
		if unicode.IsControl(r) {
			r = ' '
		}
		kept = append(kept, r)
	}
	return string(kept)
}

// Quote puts a user's text, shortened, in quotation marks.
func Quote(s string) string { return `"` + Shorten(s) + `"` }

// ListSome writes the first few items of a list.
func ListSome(items []string) string {
	const most = 12
	if len(items) > most {
		return strings.Join(items[:most], ", ") + " and " + Grouped(len(items)-most) + " more"
	}
	return List(items, "and")
}

// UnitName writes a unit in the plural.
func UnitName(unit life.Unit) string {
	if _, base := unit.Split(); base == life.Kilometre {
		return string(unit)
	}
	return string(unit) + "s"
}

// Quoted is Quote for each of several texts.
func Quoted(texts []string) []string {
	all := make([]string, len(texts))
	for i, text := range texts {
		all[i] = Quote(text)
	}
	return all
}

// ShellWord quotes the value of a flag, if a shell needs that.
func ShellWord(value string) string {
	if value == "" || strings.ContainsAny(value, " ()?#&;|<>*'\"$") {
		return strconv.Quote(value)
	}
	return value
}
