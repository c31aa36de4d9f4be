// Package formula calculates the formulas that a script has written without their
// values. It knows only what Excel and LibreOffice agree on, and gives up on the
// rest: excelize's calculator takes a blank for other than "", and only 1 for true.
package formula

import (
	"strconv"
	"strings"
	"time"

	"relkit/importers/internal/grid"
)

// Kind is the type of a Value.
type Kind uint8

// The kinds. Unknown is an error, or the result of a formula that cannot be trusted.
const (
	Blank Kind = iota
	Number
	Text
	Truth
	Unknown
)

// Value is the content of a cell. A Truth is the Number 0 or 1.
type Value struct {
	Kind   Kind
	Number float64
	Text   string
}

// Place is a cell's row and column, from 0.
type Place struct{ Row, Column int }

// Cell holds a value, or else a formula as it was written for the cell at Origin,
// which is another if the formula is shared.
type Cell struct {
	Value   Value
	Formula string
	Origin  Place
}

// Sheet holds the cells that are not blank.
type Sheet struct {
	Cells map[Place]Cell
	// Rows is one more than the last row with a cell.
	Rows int
}

// Book calculates formulas, and stores each result in its cell.
type Book struct {
	// Sheet returns the same sheet each time for a name, or nil if there is none.
	Sheet    func(name string) *Sheet
	From1904 bool
	Today    time.Time

	depth, visits int
}

// These bound the work on a workbook that is made to be slow.
const (
	deepest    = 2000
	mostVisits = 20_000_000
	longest    = 8192
)

// Value returns the content of a cell.
func (b *Book) Value(sheet *Sheet, at Place) Value {
	cell := sheet.Cells[at]
	b.visits++
	if b.visits > mostVisits || b.depth > deepest {
		return unknown()
	}
	if cell.Formula == "" {
		return cell.Value
	}
	// A formula that refers to itself meets this.
	sheet.Cells[at] = Cell{Value: unknown()}
	b.depth++
	result := scope{b, sheet, Place{at.Row - cell.Origin.Row, at.Column - cell.Origin.Column}}.value(parse(cell.Formula))
	b.depth--
	if result.Kind == Blank {
		result.Kind = Number
	}
	sheet.Cells[at] = Cell{Value: result}
	return result
}

// scope is where a formula stands.
type scope struct {
	*Book
	home *Sheet
	// shift moves the references that have no $.
	shift Place
}

// area is a rectangle of cells.
type area struct {
	sheet       *Sheet
	first, last Place
}

// area reads a reference such as B2, $A$1:C9, A:C or Lives!B2.
func (s scope) area(n *node) (a area, ok bool) {
	if n.kind != reference {
		return a, false
	}
	a.sheet = s.home
	name := n.text
	if i := strings.LastIndexByte(name, '!'); i >= 0 {
		a.sheet, name = s.Sheet(name[:i]), name[i+1:]
	}
	from, to, spans := strings.Cut(name, ":")
	if a.sheet == nil {
		return a, false
	}
	if !spans {
		a.first, ok = s.place(from, -1)
		a.last = a.first
		return a, ok
	}
	a.first, ok = s.place(from, 0)
	last, okLast := s.place(to, a.sheet.Rows)
	a.last = Place{min(last.Row, max(a.sheet.Rows, a.first.Row+1)), last.Column}
	return a, ok && okLast && a.first.Row <= a.last.Row && a.first.Column <= a.last.Column
}

// place takes a row for a reference to a whole column; −1 allows none.
func (s scope) place(name string, wholeColumn int) (Place, bool) {
	name, fixedColumn := strings.CutPrefix(name, "$")
	column, letters := grid.ColumnIndex(name)
	digits, fixedRow := strings.CutPrefix(name[letters:], "$")
	row, err := strconv.Atoi(digits)
	if !fixedColumn {
		column += s.shift.Column
	}
	if !fixedRow {
		row += s.shift.Row
	}
	if digits == "" {
		row, err = wholeColumn+1, nil
	}
	named := err == nil && letters > 0 && letters <= 3
	return Place{row - 1, column}, named && row > 0 && column >= 0
}

// each passes on the values of an area, until visit returns false.
func (s scope) each(a area, visit func(Place, Value) bool) {
	for row := a.first.Row; row <= a.last.Row; row++ {
		for column := a.first.Column; column <= a.last.Column; column++ {
			if at := (Place{row, column}); !visit(at, s.Value(a.sheet, at)) {
				return
			}
		}
	}
}
