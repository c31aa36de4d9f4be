package importers

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"relkit/importers/internal/grid"
)

const (
	storeFormat  = "relkit-book"
	storeVersion = 1
	// kindLetters holds the letter of each grid.Kind, in order.
	kindLetters = "tndhe"
)

type storedBook struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	Sheets  int    `json:"sheets"`
}

type storedSheet struct {
	Name      string   `json:"name"`
	Rows      int      `json:"rows"`
	Delimiter string   `json:"delimiter,omitempty"`
	Hidden    bool     `json:"hidden,omitempty"`
	Notes     []string `json:"notes,omitempty"`
}

// WriteTo writes the book without loss, in a form that ReadBook of every later
// release reads. It is JSON Lines: one line for the book, then for each sheet
// one line of its own and one for each of its rows.
//
//	{"format":"relkit-book","version":1,"sheets":1}
//	{"name":"Pumps","rows":3}
//	["tt","Hours","Status"]
//	["nt","2495.85","F"]
//	["!n2t","1248.61","note"]
//
// A row lists its cells that are not blank, after a key with one letter for
// each: t for text, n a number, d a date, h a duration and e an error. A number
// in the key skips that many blank cells, and a leading ! marks a hidden row.
func (b *Book) WriteTo(w io.Writer) (written int64, err error) {
	lines := appendJSONLine(nil, storedBook{storeFormat, storeVersion, len(b.sheets)})
	for _, sheet := range b.sheets {
		s := sheet.stored
		lines = appendJSONLine(lines, storedSheet{s.Name, sheet.Rows(), s.Delimiter, s.Hidden, s.Notes})
		for _, row := range s.Grid.Scan(0, sheet.Rows()) {
			lines = appendRow(lines, row)
			if len(lines) >= 1<<16 {
				n, err := w.Write(lines)
				written, lines = written+int64(n), lines[:0]
				if err != nil {
					return written, err
				}
			}
		}
	}
	n, err := w.Write(lines)
	return written + int64(n), err
}

func appendJSONLine[T storedBook | storedSheet](lines []byte, head T) []byte {
	line, _ := json.Marshal(head) // Strings, integers and truth values cannot fail.
	return fmt.Appendf(lines, "%s\n", line)
}

func appendRow(line []byte, row *grid.Row) []byte {
	line = append(line, `["`...)
	if row.Hidden {
		line = append(line, '!')
	}
	next := 0
	for column, cell := range row.Cells() {
		if column > next {
			line = strconv.AppendInt(line, int64(column-next), 10)
		}
		line = append(line, kindLetters[cell.Kind])
		next = column + 1
	}
	for _, cell := range row.Cells() {
		line = append(line, `","`...)
		for i := range len(cell.Text) {
			if c := cell.Text[i]; c < ' ' || c == '"' || c == '\\' {
				line = fmt.Appendf(line, `\u%04x`, c)
			} else {
				line = append(line, c)
			}
		}
	}
	return append(line, "\"]\n"...)
}

// ReadBook reads what WriteTo wrote. It may read beyond the end of the book,
// unless r is a *bufio.Reader.
func ReadBook(r io.Reader) (*Book, error) {
	in, ok := r.(*bufio.Reader)
	if !ok {
		in = bufio.NewReaderSize(r, 1<<16)
	}
	var head storedBook
	if err := readJSONLine(in, &head); err != nil || head.Format != storeFormat {
		return nil, errors.New("the stored cells are damaged: they do not start as a book should")
	}
	if head.Version > storeVersion {
		return nil, errors.New("the cells were stored by a newer relkit: update this one to read them")
	}
	book := &Book{}
	for i := range head.Sheets {
		sheet, err := readStoredSheet(in)
		if err != nil {
			return nil, fmt.Errorf("the stored cells are damaged in sheet %d: %w", i+1, err)
		}
		book.sheets = append(book.sheets, sheet)
	}
	return book, nil
}

func readJSONLine[T any](in *bufio.Reader, into *T) error {
	line, err := in.ReadBytes('\n')
	if err != nil && len(line) == 0 {
		return err
	}
	return json.Unmarshal(line, into)
}

func readStoredSheet(in *bufio.Reader) (*Sheet, error) {
	var s storedSheet
	if err := readJSONLine(in, &s); err != nil {
		return nil, err
	}
	if s.Rows > grid.MaxRows+1 {
		return nil, errors.New("it has too many rows")
	}
	var b grid.Builder
	var fields []string
	for i := range s.Rows {
		line, err := in.ReadString('\n')
		if err != nil && line == "" {
			return nil, fmt.Errorf("it stops at row %d of %d: %w", i+1, s.Rows, err)
		}
		fields = splitStoredRow(fields[:0], line)
		if !addStoredRow(&b, fields) {
			return nil, fmt.Errorf("row %d is not a row of cells", i+1)
		}
	}
	return &Sheet{grid.Sheet{Name: s.Name, Grid: b.Grid(), Delimiter: s.Delimiter, Hidden: s.Hidden, Notes: s.Notes}}, nil
}

// splitStoredRow returns the strings of a JSON array, or none if it is not one.
// Lines without escapes, which are nearly all, bypass the JSON decoder.
func splitStoredRow(fields []string, line string) []string {
	body, opens := strings.CutPrefix(line, `["`)
	body, closes := strings.CutSuffix(body, "\"]\n")
	if opens && closes && !strings.Contains(body, `\`) {
		for field := range strings.SplitSeq(body, `","`) {
			fields = append(fields, field)
		}
		if strings.Count(body, `"`) == 2*(len(fields)-1) {
			return fields
		}
	}
	var decoded []string
	if json.Unmarshal([]byte(line), &decoded) != nil {
		return nil
	}
	return decoded
}

func addStoredRow(b *grid.Builder, fields []string) bool {
	if len(fields) == 0 {
		return false
	}
	key, hidden := strings.CutPrefix(fields[0], "!")
	cells := fields[1:]
	column, gap := 0, 0
	for i := range len(key) {
		if digit := key[i] - '0'; digit <= 9 && gap < grid.MaxColumns {
			gap = 10*gap + int(digit)
			continue
		}
		kind := strings.IndexByte(kindLetters, key[i])
		if kind < 0 || len(cells) == 0 || !b.Add(column+gap, grid.Kind(kind), cells[0]) {
			return false
		}
		column, gap, cells = column+gap+1, 0, cells[1:]
	}
	b.EndRow(hidden)
	return len(cells) == 0
}
