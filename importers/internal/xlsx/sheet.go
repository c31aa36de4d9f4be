package xlsx

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"relkit/importers/internal/formula"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/markup"
	"relkit/importers/internal/numfmt"
	"relkit/importers/internal/value"
)

// sheetReader collects the cells of one worksheet.
type sheetReader struct {
	*workbook
	cells    grid.Builder
	columns  grid.ColumnCounter
	merges   []grid.Merge
	formulas []uncalculated
	// raw is nil unless the sheet is read for calculation.
	raw     *rawSheet
	scratch []byte
}

var errOrder = errors.New("its cells are out of order")

func (r *sheetReader) element(s *markup.Scanner) error {
	switch {
	case s.Is("row") && s.Depth() == 3:
		return r.row(s)
	case s.Is("mergeCell"):
		first, last, _ := bytes.Cut(s.Raw("ref"), []byte(":"))
		top, column := reference(first)
		if bottom, _ := reference(last); top >= 0 && bottom > top {
			r.merges = append(r.merges, grid.Merge{Top: top, Bottom: bottom, Column: column})
		}
	}
	return nil
}

// reference reads B7 as row 6 and column 1.
func reference(b []byte) (row, column int) {
	column, letters := grid.ColumnIndex(string(b))
	return markup.Integer(b[letters:]) - 1, column
}

func (r *sheetReader) row(s *markup.Scanner) error {
	index := r.cells.Rows()
	if number := markup.Integer(s.Raw("r")); number > 0 {
		index = number - 1
	}
	if index < r.cells.Rows() {
		return damaged(errOrder)
	}
	// Rows that only number themselves are not padded to, since a sheet may format a million.
	numbered, hidden, filled := s.Raw("r") != nil, s.Flag("hidden"), false
	for depth, column := s.Depth(), -1; s.Depth() >= depth && s.Err() == nil; {
		if s.Next() != markup.Start || !s.Is("c") {
			continue
		}
		column++
		if _, given := reference(s.Raw("r")); given >= 0 {
			column = given
		}
		cell, err := r.cell(s, index, column)
		if err == nil && cell.Text != "" {
			err, filled = r.add(index, column, cell), true
		}
		if err != nil {
			return err
		}
	}
	if filled || !numbered {
		r.cells.EndRow(hidden)
		r.rows++
	}
	if r.rows > 2*grid.MaxRows {
		return grid.ErrTooManyRows
	}
	return nil
}

func (r *sheetReader) add(row, column int, cell grid.Cell) error {
	r.rows += row - r.cells.Rows()
	r.budget -= int64(len(cell.Text))
	switch {
	case row > grid.MaxRows:
		return grid.ErrTooManyRows
	case r.budget < 0:
		return errBomb
	case !r.columns.Use(column):
		return grid.ErrTooManyColumns
	}
	r.cells.PadTo(row)
	if !r.cells.Add(column, cell.Kind, cell.Text) {
		return damaged(errOrder)
	}
	return nil
}

// cell reads the element just started.
func (r *sheetReader) cell(s *markup.Scanner, row, column int) (grid.Cell, error) {
	var buffer [12]byte
	cellType := buffer[:copy(buffer[:], s.Raw("t"))]
	format := r.styles.At(max(markup.Integer(s.Raw("s")), 0))
	at, stored, computed := formula.Place{Row: row, Column: column}, false, false
	var written formula.Cell
	r.scratch = r.scratch[:0]
	for depth := s.Depth(); s.Depth() >= depth && s.Err() == nil; {
		switch {
		case s.Next() != markup.Start:
		case s.Is("f"):
			computed = true
			if r.raw != nil {
				written = r.raw.formula(s, at)
			}
		case s.Is("is"), s.Is("v") && len(r.scratch) == 0:
			r.scratch, stored = s.AppendText(r.scratch[:0]), true
		}
	}
	if computed && r.lacksValue(stored && string(cellType) == "str") {
		r.formulas = append(r.formulas, uncalculated{at, format})
		if r.raw != nil {
			written.Value.Kind = formula.Unknown // unless there is a formula to replace it
			r.raw.set(at, written)
		}
		return grid.Cell{Text: grid.NoValue, Kind: grid.Error}, nil
	}
	if r.raw != nil && stored {
		r.raw.set(at, formula.Cell{Value: r.storedValue(string(cellType))})
	}
	return r.typed(string(cellType), format, row, column)
}

// lacksValue reports a formula with no result stored. Empty text is a result, but
// neither it nor 0 is one in a workbook that asks to be calculated when it opens.
func (r *sheetReader) lacksValue(isText bool) bool {
	if !r.calculateOnLoad {
		return len(r.scratch) == 0 && !isText
	}
	x, err := strconv.ParseFloat(string(r.scratch), 64)
	return len(r.scratch) == 0 || err == nil && x == 0
}

func (r *sheetReader) typed(cellType string, format *numfmt.Format, row, column int) (grid.Cell, error) {
	content := bytes.TrimSpace(r.scratch)
	if len(content) == 0 {
		return grid.Cell{}, nil
	}
	switch cellType {
	case "s":
		text, ok := r.strings.at(markup.Integer(content))
		if !ok {
			return grid.Cell{}, damaged(fmt.Errorf("the text of cell %s%d is missing", grid.ColumnLetter(column), row+1))
		}
		return grid.Cell{Text: grid.Trim(text)}, nil
	case "b":
		return numfmt.Boolean(content[0] == '1' || content[0] == 't'), nil
	case "e":
		return grid.Cell{Text: unescaped(content), Kind: grid.Error}, nil
	case "d":
		return isoCell(unescaped(content)), nil
	case "", "n":
		if x, err := strconv.ParseFloat(string(content), 64); err == nil {
			return format.Cell(x, r.from1904), nil
		}
	}
	return grid.Cell{Text: unescaped(content)}, nil
}

// isoCell reads a date that is stored as text in the ISO form.
func isoCell(text string) grid.Cell {
	if date, ok := value.ReadDate(text); ok && date.Fixed {
		if seconds, ok := date.In(value.YearFirst); ok {
			return numfmt.Date(time.Unix(seconds, 0).UTC())
		}
	}
	return grid.Cell{Text: text}
}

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
