package prose

import (
	"strconv"
	"strings"
	"unicode"
)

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

// Quoted is Quote for each of several texts.
func Quoted(texts []string) []string {
	all := make([]string, len(texts))
	for i, text := range texts {
		all[i] = Quote(text)
	}
	return all
}

// ListSome writes the first few items of a list.
func ListSome(items []string) string {
	const most = 12
	if len(items) > most {
		return strings.Join(items[:most], ", ") + " and " + Whole(len(items)-most) + " more"
	}
	return List(items)
}

// ShellWord quotes the value of a flag, if a shell needs that.
func ShellWord(value string) string {
	if value == "" || strings.ContainsAny(value, " ()?#&;|<>*'\"$") {
		return strconv.Quote(value)
	}
	return value
}
