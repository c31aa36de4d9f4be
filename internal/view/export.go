package view

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// WriteCSV writes a table with its numbers at full precision, shares as
// fractions, and an empty cell for a number that does not exist.
func (t *Table) WriteCSV(w io.Writer) error {
	out, record := csv.NewWriter(w), make([]string, len(t.Columns))
	for i, c := range t.Columns {
		record[i] = Inert(Printable(c.Heading()))
	}
	err := out.Write(record)
	for row := 0; row < t.Rows() && err == nil; row++ {
		for i, c := range t.Columns {
			record[i] = c.Raw(row)
		}
		err = out.Write(record)
	}
	if err != nil {
		return err
	}
	out.Flush()
	return out.Error()
}

// Raw returns a row's value for a spreadsheet to read.
func (c *Column) Raw(row int) string {
	if c.Texts != nil {
		return Inert(Printable(c.Texts[row]))
	}
	switch v := c.Numbers[row]; {
	case math.IsNaN(v) || math.IsInf(v, 0):
		return ""
	case v == 0 || math.Abs(v) >= 1e-6 && math.Abs(v) < 1e15:
		return strconv.FormatFloat(v, 'f', -1, 64)
	default:
		return strconv.FormatFloat(v, 'e', -1, 64)
	}
}

// Steers reports a character, other than a line feed, that acts on a terminal or
// turns the text after it around.
func Steers(r rune) bool {
	turns := r >= '\u202A' && r <= '\u202E' || r >= '\u2066' && r <= '\u2069'
	return turns || unicode.IsControl(r) && r != '\n'
}

// Printable replaces the characters that steer by spaces.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if Steers(r) {
			return ' '
		}
		return r
	}, text)
}

// Inert keeps a spreadsheet from running text as a formula.
func Inert(text string) string {
	if trimmed := strings.TrimLeft(text, " \t\r\n"); trimmed != "" && strings.ContainsRune("=+-@", rune(trimmed[0])) {
		return "'" + text
	}
	return text
}
