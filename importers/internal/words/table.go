// Package words knows the headers, statuses, units and month names of sixteen
// languages. They are kept in words.txt.
package words

import (
	"cmp"
	_ "embed"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"relkit/analysis/life"
)

//go:embed words.txt
var source string

// entry holds every meaning of one word or phrase.
type entry struct {
	concepts Concept
	status   Status
	summary  Summary
	unit     life.Unit
	// suffix is the unit that the word names only after a number.
	suffix   life.Unit
	multiple int
	month    int
	cues     Cue
	inDates  bool
	// initial says that the word is a letter, which means something only alone.
	initial bool
	// language is the first that lists the word.
	language string
}

var table = sync.OnceValue(func() map[string]entry {
	entries := make(map[string]entry, 2500)
	spelledOut := strings.NewReplacer("ä", "ae", "ö", "oe", "ü", "ue", "Ü", "ue")
	var section []string
	for line := range strings.Lines(source) {
		line = strings.TrimSpace(line)
		if line == "" || line[0] == '#' {
			continue
		}
		if line[0] == '[' {
			section = strings.Fields(strings.Trim(line, "[]"))
			continue
		}
		language, list, _ := strings.Cut(line, ": ")
		add := func(word string) {
			key := Fold(word)
			e := entries[key]
			if e.language == "" || language == "en" {
				e.language = language
			}
			e.initial = len(key) == 1 && strings.ContainsAny(key, "acfsr")
			e.learn(section[0], section[1:])
			entries[key] = e
		}
		for word := range strings.SplitSeq(list, ", ") {
			add(word)
			if language == "de" {
				add(spelledOut.Replace(word))
			}
		}
	}
	return entries
})

func (e *entry) learn(kind string, names []string) {
	switch kind {
	case "header":
		for _, name := range names {
			e.concepts |= conceptNames[name]
		}
	case "status":
		e.status = statusNames[names[0]]
	case "summary":
		e.summary = summaryNames[names[0]]
	case "unit":
		e.unit = life.Unit(names[0])
	case "suffix":
		e.suffix = life.Unit(names[0])
	case "cue":
		e.cues |= cueNames[names[0]]
	case "multiple":
		e.multiple, _ = strconv.Atoi(names[0])
	case "month":
		e.month, _ = strconv.Atoi(names[0])
	case "date":
		e.inDates = true
	}
}

// Fold returns text in lower case, without accents, and with single spaces in
// place of punctuation. Text that is all punctuation is returned as it is.
func Fold(text string) string {
	ascii := !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
	letters := text
	if !ascii {
		letters = norm.NFKD.String(strings.ReplaceAll(text, "º", " "))
	}
	folded := make([]byte, 0, len(letters))
	gap := false
	for _, r := range letters {
		switch {
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			if gap && len(folded) > 0 {
				folded = append(folded, ' ')
			}
			folded, gap = appendFolded(folded, r), false
		case !unicode.In(r, unicode.Mn, unicode.Cf):
			gap = true
		}
	}
	switch {
	case len(folded) == 0:
		return strings.TrimSpace(text)
	case ascii:
		return string(folded)
	}
	return norm.NFC.String(string(folded))
}

func appendFolded(folded []byte, r rune) []byte {
	switch r {
	case 'ß':
		return append(folded, "ss"...)
	case 'ı':
		return append(folded, 'i')
	}
	return utf8.AppendRune(folded, unicode.ToLower(r))
}

// Key returns what is left of a label when case and stray spaces are ignored.
func Key(text string) string {
	return strings.ToLower(strings.Join(strings.Fields(norm.NFKC.String(text)), " "))
}

// Month returns the number of the month that a folded word names, or 0.
func Month(word string) int { return table()[word].month }

// InDates reports whether a folded word may stand in a date and add nothing.
func InDates(word string) bool { return table()[word].inDates }

// Unit returns the unit that a word names after a number, or the empty one.
func Unit(word string) life.Unit {
	e := table()[Fold(word)]
	return cmp.Or(e.unit, e.suffix)
}

// Known reports whether a word of a text has any meaning in the table.
func Known(text string) bool {
	_, known := table()[Fold(text)]
	return known || ReadHeader(text).Concepts != 0
}
