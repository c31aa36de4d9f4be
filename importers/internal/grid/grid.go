// Package grid stores the cells of a sheet compactly and immutably.
package grid

import (
	"iter"
	"slices"
	"sort"
	"strings"
	"unicode"
)

// Kind tells what a file said a cell is.
type Kind uint8

// The kinds of cell. Only Text depends on the conventions of a language.
const (
	Text     Kind = iota
	Number        // as strconv writes it
	Date          // 2006-01-02, with 15:04:05 after a space unless at midnight
	Duration      // hours:minutes:seconds
	Error         // #N/A and its kin, or a formula without a value
)

// NoValue is the text of the Error cell for a formula without a value.
const NoValue = "#FORMULA"

// Cell is the content of one cell. A blank has no Text.
type Cell struct {
	Text string
	Kind Kind
}

// entry locates a cell that is not blank. Its text starts where that of the
// entry before it ends.
type entry struct {
	end    uint32
	column uint16
	kind   Kind
}

// hiddenBit marks a hidden row in block.rows.
const hiddenBit = 1 << 31

// block holds a run of rows. An edit replaces only the blocks that it touches.
type block struct {
	text    string
	entries []entry
	rows    []uint32 // the number of entries up to the end of each row
	columns int
}

// view makes r a view of one of the block's rows.
func (b *block) view(r *Row, i int) {
	r.text, r.Hidden, r.start = b.text, b.rows[i]&hiddenBit != 0, 0
	first := uint32(0)
	if i > 0 {
		first = b.rows[i-1] &^ hiddenBit
	}
	if first > 0 {
		r.start = b.entries[first-1].end
	}
	r.entries = b.entries[first : b.rows[i]&^hiddenBit]
}

// Row is a view of one row. The zero Row is blank.
type Row struct {
	text    string
	entries []entry
	start   uint32
	Hidden  bool
}

// Filled returns the number of cells that are not blank.
func (r *Row) Filled() int { return len(r.entries) }

// At returns the cell in a column, which is blank if the column is negative.
func (r *Row) At(column int) Cell {
	if column < 0 {
		return Cell{}
	}
	if column < len(r.entries) && int(r.entries[column].column) == column {
		return r.cell(column)
	}
	i, found := slices.BinarySearchFunc(r.entries, column, func(e entry, c int) int { return int(e.column) - c })
	if !found {
		return Cell{}
	}
	return r.cell(i)
}

func (r *Row) cell(i int) Cell {
	start := r.start
	if i > 0 {
		start = r.entries[i-1].end
	}
	return Cell{r.text[start:r.entries[i].end], r.entries[i].kind}
}

// Cells yields the cells that are not blank, with their columns.
func (r *Row) Cells() iter.Seq2[int, Cell] {
	return func(yield func(int, Cell) bool) {
		for i, e := range r.entries {
			if !yield(int(e.column), r.cell(i)) {
				return
			}
		}
	}
}

// Grid is an immutable table of cells. The zero Grid is empty.
type Grid struct {
	blocks []*block
	// starts holds the first row of each block, and then the number of rows.
	starts        []int
	rows, columns int
}

func fromBlocks(blocks []*block) *Grid {
	g := &Grid{blocks: blocks, starts: []int{0}}
	for _, b := range blocks {
		g.rows, g.columns = g.rows+len(b.rows), max(g.columns, b.columns)
		g.starts = append(g.starts, g.rows)
	}
	return g
}

// Stack returns the rows of the grids, one grid after the other.
func Stack(grids ...*Grid) *Grid {
	var blocks []*block
	for _, g := range grids {
		blocks = append(blocks, g.blocks...)
	}
	return fromBlocks(blocks)
}

// Rows returns the number of rows.
func (g *Grid) Rows() int { return g.rows }

// Columns returns the number of columns up to the last that holds a cell.
func (g *Grid) Columns() int { return g.columns }

// locate returns the block that holds a row.
func (g *Grid) locate(row int) int { return sort.SearchInts(g.starts, row+1) - 1 }

// Row returns a row, which is blank outside the grid.
func (g *Grid) Row(i int) *Row {
	var r Row
	if i >= 0 && i < g.Rows() {
		index := g.locate(i)
		g.blocks[index].view(&r, i-g.starts[index])
	}
	return &r
}

// Scan yields the rows in [from, to) with their indices. Each Row is valid
// only until the next.
func (g *Grid) Scan(from, to int) iter.Seq2[int, *Row] {
	return func(yield func(int, *Row) bool) {
		var r Row
		i, end := max(from, 0), min(to, g.Rows())
		for index := g.locate(i); i < end; i++ {
			if i == g.starts[index+1] {
				index++
			}
			g.blocks[index].view(&r, i-g.starts[index])
			if !yield(i, &r) {
				return
			}
		}
	}
}

// UsedColumns returns the columns that hold at least one cell.
func (g *Grid) UsedColumns() (used []int) {
	seen := make([]bool, g.columns)
	for _, b := range g.blocks {
		for i := 0; i < len(b.entries) && len(used) < g.columns; i++ {
			if c := b.entries[i].column; !seen[c] {
				seen[c], used = true, append(used, int(c))
			}
		}
	}
	slices.Sort(used)
	return used
}

// Trim removes the white space and invisible marks around a cell's text.
func Trim(s string) string {
	if s == "" || plain(s[0]) && plain(s[len(s)-1]) {
		return s
	}
	return strings.TrimFunc(s, func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r) || unicode.Is(unicode.Cf, r)
	})
}

func plain(c byte) bool { return c-'!' <= '~'-'!' }

// ColumnLetter returns a spreadsheet's name for a column: A for 0, AA for 26.
func ColumnLetter(index int) string {
	name := ""
	for ; index >= 0; index = index/26 - 1 {
		name = string(rune('A'+index%26)) + name
	}
	return name
}

// ColumnIndex reads the column's letters at the start of a reference such as
// AB12, and returns how many there are.
func ColumnIndex(reference string) (index, letters int) {
	for letters < min(len(reference), 4) && (reference[letters]|0x20)-'a' < 26 {
		index = index*26 + int(reference[letters]|0x20-'a') + 1
		letters++
	}
	return index - 1, letters
}
