package grid

import (
	"errors"
	"slices"
)

// The size of a grid.
const (
	MaxRows = 10_000_000
	// MaxColumns bounds the index of a column, as in Excel.
	MaxColumns = 16_384
)

// A block is closed when it reaches either size.
const (
	blockRows  = 4096
	blockBytes = 1 << 20
)

// Builder makes a Grid row by row. The zero Builder is ready for use.
type Builder struct {
	blocks  []*block
	text    []byte
	entries []entry
	rows    []uint32
	columns int
	next    int // the first column still free in the open row
	count   int
}

// Add puts a cell in the open row. It reports false, and adds nothing, unless
// the column is below MaxColumns and to the right of the row's other cells.
func (b *Builder) Add(column int, kind Kind, text string) bool {
	if text == "" {
		return true
	}
	if column < b.next || column >= MaxColumns {
		return false
	}
	if len(text) == 1 {
		b.text = append(b.text, text[0]) // much faster than a copy
	} else {
		b.text = append(b.text, text...)
	}
	b.entries = append(b.entries, entry{uint32(len(b.text)), uint16(column), kind})
	b.next = column + 1
	return true
}

// EndRow closes the open row.
func (b *Builder) EndRow(hidden bool) {
	end := uint32(len(b.entries))
	if hidden {
		end |= hiddenBit
	}
	b.rows = append(b.rows, end)
	b.columns = max(b.columns, b.next)
	b.next = 0
	b.count++
	if len(b.rows) == blockRows || len(b.text) >= blockBytes {
		b.closeBlock()
	}
}

// Rows returns the number of rows closed so far.
func (b *Builder) Rows() int { return b.count }

// PadTo adds blank rows until there are that many.
func (b *Builder) PadTo(rows int) {
	for b.count < rows {
		b.EndRow(false)
	}
}

func (b *Builder) copyRow(r *Row) {
	for column, cell := range r.Cells() {
		b.Add(column, cell.Kind, cell.Text)
	}
	b.EndRow(r.Hidden)
}

func (b *Builder) closeBlock() {
	if len(b.rows) == 0 {
		return
	}
	b.blocks = append(b.blocks, &block{string(b.text), slices.Clone(b.entries), slices.Clone(b.rows), b.columns})
	b.text, b.entries, b.rows, b.columns = b.text[:0], b.entries[:0], b.rows[:0], 0
}

// Grid returns the rows closed so far, and empties the Builder for reuse.
func (b *Builder) Grid() *Grid {
	b.closeBlock()
	g := fromBlocks(b.blocks)
	b.blocks, b.count, b.next = nil, 0, 0
	b.text, b.entries = b.text[:0], b.entries[:0]
	return g
}

// The limits of a file, beside MaxRows.
const (
	MaxBytes       = 1 << 30 // of text, or of unpacked XML
	MaxUsedColumns = 1000
)

// The errors for a file beyond the limits.
var (
	ErrTooManyRows    = errors.New("the file has more than 10,000,000 rows, which is the limit: group equal rows with a count column, or split the file")
	ErrTooManyColumns = errors.New("the file uses more than 1,000 columns, which is the limit: keep only the columns of the life data, with one unit in each row")
	ErrTooLarge       = errors.New("the file holds more than 1 GB of text or unpacked XML, which is the limit: keep only the columns of the life data, or split the file")
)

// ColumnCounter counts the columns in use as cells arrive, so that a reader
// can stop early. The zero value is ready for use.
type ColumnCounter struct {
	seen [MaxColumns]bool
	used int
}

// Use notes a cell in a column, and reports whether it is within the limits.
func (c *ColumnCounter) Use(column int) bool {
	if column < 0 || column >= MaxColumns {
		return false
	}
	if !c.seen[column] {
		c.seen[column] = true
		c.used++
	}
	return c.used <= MaxUsedColumns
}
