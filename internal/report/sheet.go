package report

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"relkit/internal/base/numeric"
)

// rowHeight is in points.
const rowHeight = 16.5

// cell holds a number or a text, which with a formula is its stored value.
type cell struct {
	text    string
	number  float64
	numeric bool
	// formula is called once everything has its place.
	formula func() string
	look    look
}

func text(content string, l look) cell { return cell{text: content, look: l} }

// number returns an empty cell for a number that is not finite.
func number(v float64, l look) cell { return cell{number: v, numeric: numeric.Finite(v), look: l} }

func (c cell) computed(formula string) cell {
	c.formula = func() string { return formula }
	return c
}

// area is a rectangle of cells. Rows and columns count from 0.
type area struct {
	sheet                      *sheet
	row, column, rows, columns int
}

func columnName(column int) string {
	// Layouts keep within Excel's columns, and a name out of range fails later anyway.
	name, _ := excelize.ColumnNumberToName(column + 1)
	return name
}

func cellName(row, column int) string { return columnName(column) + strconv.Itoa(row+1) }

// plain returns the area as "A1:B2".
func (a area) plain() string { return strings.ReplaceAll(a.from(a.sheet), "$", "") }

// from returns the absolute reference that a formula on a sheet uses.
func (a area) from(s *sheet) string {
	corner := func(row, column int) string { return "$" + columnName(column) + "$" + strconv.Itoa(row+1) }
	reference := corner(a.row, a.column)
	if a.rows > 1 || a.columns > 1 {
		reference += ":" + corner(a.row+a.rows-1, a.column+a.columns-1)
	}
	if s != a.sheet {
		reference = a.sheet.prefix() + reference
	}
	return reference
}

// slice returns some of an area's rows.
func (a area) slice(from, to int) area {
	a.row, a.rows = a.row+from, to-from
	return a
}

func (a area) at(row int) area { return a.slice(row, row+1) }

func (a area) cell(row int) cell { return a.sheet.rows[a.row+row][a.column] }

// sheet is a worksheet laid out in memory.
type sheet struct {
	name string
	rows [][]cell
	// records counts further rows, too many to keep, and record makes each of them.
	records int
	record  func(i int) []cell
	// widths are in characters and heights in points.
	widths  []float64
	heights map[int]float64
	merges  []area
	rules   []rule
	links   []link
	inputs  []*cost
	charts  []*plot
	// filter has no rows unless the sheet has a table to sort and filter.
	filter area
	// pagesWide is 0 for a sheet that is printed one page wide.
	pagesWide int

	frozenRows, frozenColumns  int
	printed                    []area
	breaks                     []int
	hidden, landscape, onePage bool
}

// rule changes the look of cells while a condition holds.
type rule struct {
	cells     area
	condition string
	effect    effect
}

type link struct {
	cell area
	to   *sheet
}

func newSheet(name string) *sheet { return &sheet{name: name, heights: map[int]float64{}} }

func (s *sheet) prefix() string { return "'" + strings.ReplaceAll(s.name, "'", "''") + "'!" }

// printTitles returns the frozen rows, and on a sheet of several pages across the first column too.
func (s *sheet) printTitles() string {
	rows := s.prefix() + "$1:$" + strconv.Itoa(s.frozenRows)
	if s.pagesWide > 1 {
		return s.prefix() + "$A:$A," + rows
	}
	return rows
}

// set fills cells from a column rightwards, and returns the first.
func (s *sheet) set(row, column int, cells ...cell) area {
	for len(s.rows) <= row {
		s.rows = append(s.rows, nil)
	}
	for len(s.rows[row]) < column+len(cells) {
		s.rows[row] = append(s.rows[row], cell{})
	}
	copy(s.rows[row][column:], cells)
	return area{s, row, column, 1, 1}
}

// spread merges an area around one cell.
func (s *sheet) spread(a area, c cell) area {
	for row := range a.rows {
		for column := range a.columns {
			s.set(a.row+row, a.column+column, cell{look: c.look})
		}
	}
	s.set(a.row, a.column, c)
	if a.rows > 1 || a.columns > 1 {
		s.merges = append(s.merges, a)
	}
	return a
}

// stripe fills the first columns of a row with a look, and the leading ones with texts.
func (s *sheet) stripe(row, columns int, l look, texts ...string) {
	for column := range columns {
		c := cell{look: l}
		if column < len(texts) {
			c.text = texts[column]
		}
		s.set(row, column, c)
	}
}

func (s *sheet) when(condition string, cells area, e effect) {
	s.rules = append(s.rules, rule{cells, condition, e})
}

func (s *sheet) cells(row int) []cell {
	if row < len(s.rows) {
		return s.rows[row]
	}
	return s.record(row - len(s.rows))
}

// linesIn returns how many lines the first cells of a row wrap to.
func (s *sheet) linesIn(row, columns int) int {
	tall := 1
	for i, c := range s.rows[row][:columns] {
		tall = max(tall, lines(c.text, s.widths[i]-1, c.look.fontSize()))
	}
	return tall
}

func length(text string) float64 { return float64(utf8.RuneCountInString(text)) }

// lines estimates how many lines a text wraps to, since Excel does not fit rows
// to merged cells. A column's width counts digits, which are wider than prose.
func lines(text string, width, size float64) int {
	room := max(width*1.12*bodySize/size, 1)
	count, used := 1, 0.0
	for word := range strings.FieldsSeq(text) {
		if used > 0 && used+length(word) > room {
			count, used = count+1, 0
		}
		for used += length(word) + 1; used > room+1; used -= room {
			count++
		}
	}
	return count
}

// heightOf returns the height of a row of some lines, within Excel's limit.
func heightOf(lines int, size float64) float64 {
	return min(max(float64(lines)*size*1.3+3, rowHeight), excelize.MaxRowHeight)
}
