// Package cell says what the cells of a table mean: ages with their units and decimal marks, counts, dates and statuses.
package cell

import (
	"regexp"
	"strings"

	"relkit/analysis/life"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// Reader reads the cells of one table. It settles each convention when a cell first calls for it, and notes it.
type Reader struct {
	table   *table.Table
	options schema.Options
	report  *schema.Report
	// Ages are the columns that must agree on a unit and a decimal mark. The unit of one of MainAges leads.
	Ages, MainAges []*table.Column
	// UnitColumn, if not nil, names the unit of each row's ages.
	UnitColumn *table.Column
	Order      value.Order
	// Stop ends a walk through the rows, for a reason beyond one cell.
	Stop error
	// mark is the decimal mark, or 0 until a cell calls for one.
	mark byte
	unit life.Unit
	// scales holds, by column, the factor from plain numbers to that unit.
	scales []float64
}

// NewReader returns a reader that has settled nothing.
func NewReader(t *table.Table, options schema.Options, report *schema.Report) *Reader {
	return &Reader{table: t, options: options, report: report}
}

// Labels numbers the distinct values of a column, whatever their case and spacing.
type Labels struct {
	Names []string
	// Loose makes P-101, P 101 and P101 one label.
	Loose   bool
	indices map[string]int32 // by each spelling, and by key
}

var afterLetters = regexp.MustCompile(`(\pL)[-_ ]+(\d)`)

// Of returns the index of a label, or -1 for a blank.
func (l *Labels) Of(text string) int32 {
	if text == "" {
		return -1
	}
	if i, ok := l.indices[text]; ok {
		return i
	}
	if l.indices == nil {
		l.indices = map[string]int32{}
	}
	key := words.Key(text)
	if l.Loose {
		key = afterLetters.ReplaceAllString(key, "$1$2")
	}
	i, ok := l.indices[key]
	if !ok {
		i = int32(len(l.Names))
		l.Names = append(l.Names, strings.Clone(strings.Join(strings.Fields(text), " ")))
	}
	l.indices[text], l.indices[key] = i, i
	return i
}

// Has reports whether a label has been met.
func (l *Labels) Has(text string) bool {
	_, found := l.indices[words.Key(text)]
	return found
}
