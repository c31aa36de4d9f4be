package xlsx

import (
	"regexp"
	"strconv"
	"strings"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/markup"
)

// sharedStrings holds the strings that cells refer to by number.
type sharedStrings struct {
	text    strings.Builder
	ends    []uint32
	scratch []byte
}

func (t *sharedStrings) element(s *markup.Scanner) error {
	if s.Is("si") {
		t.scratch = s.AppendText(t.scratch[:0])
		t.text.WriteString(untrimmed(t.scratch))
		t.ends = append(t.ends, uint32(t.text.Len()))
	}
	return nil
}

func (t *sharedStrings) at(i int) (string, bool) {
	if i < 0 || i >= len(t.ends) {
		return "", false
	}
	start := uint32(0)
	if i > 0 {
		start = t.ends[i-1]
	}
	return t.text.String()[start:t.ends[i]], true
}

// unescaped returns trimmed text with each _x000D_ made a character again.
func unescaped(raw []byte) string { return grid.Trim(untrimmed(raw)) }

var escape = regexp.MustCompile(`_x[[:xdigit:]]{4}_`)

func untrimmed(raw []byte) string {
	text := strings.ToValidUTF8(string(raw), "\uFFFD")
	if !strings.Contains(text, "_x") {
		return text
	}
	return escape.ReplaceAllStringFunc(text, func(found string) string {
		code, _ := strconv.ParseUint(found[2:6], 16, 16)
		return string(rune(code))
	})
}
