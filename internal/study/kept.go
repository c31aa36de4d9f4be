package study

import (
	"slices"
	"strings"

	"relkit/importers"
)

// KeptReading is how one file was read, for the next with the same headers.
type KeptReading struct {
	// Source names the file that it was made for.
	Source  string            `json:"source"`
	Headers []string          `json:"headers"`
	Options importers.Options `json:"reading"`
}

// KeepReading returns the reading of a study's data, without what holds only for its rows. It reports false for a table
// without headers, which nothing could be recognised by.
func KeepReading(s Study, data *importers.Data) (KeptReading, bool) {
	k := KeptReading{Source: s.Provenance.Name, Options: data.Resolved}
	k.Options.Skip, k.Options.AsOf = nil, ""
	// The periods that head a chart's columns move on.
	if data.HeaderRow == 0 || data.Turned || data.Layout == importers.LayoutNevada {
		return k, false
	}
	k.Headers = cellsOf(s.Book.Sheet(data.Sheet), data.HeaderRow-1)
	return k, true
}

func cellsOf(sheet *importers.Sheet, row int) (cells []string) {
	for column := range sheet.Columns() {
		cells = append(cells, sheet.Text(row, column))
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// For returns the options for a book that has the same headers, on any sheet and in any of its first rows.
func (k KeptReading) For(book *importers.Book) (importers.Options, bool) {
	const searched = 200
	o := k.Options
	o.Add = slices.DeleteFunc(slices.Clone(o.Add), func(a importers.Addition) bool { return book.Sheet(a.Sheet) == nil })
	if book.Sheet(o.SalesSheet) == nil {
		o.SalesSheet = ""
	}
	for _, sheet := range append([]*importers.Sheet{book.Sheet(o.Sheet)}, book.Sheets()...) {
		for row := 0; sheet != nil && row < min(sheet.Rows(), searched); row++ {
			if len(k.Headers) > 0 && slices.EqualFunc(cellsOf(sheet, row), k.Headers, strings.EqualFold) {
				o.Sheet, o.HeaderRow = sheet.Name(), row+1
				return o, true
			}
		}
	}
	return o, false
}
