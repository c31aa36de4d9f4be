package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
	"gonum.org/v1/gonum/floats"

	"relkit/internal/base/numeric"
	"relkit/internal/study"
	"relkit/internal/view"
)

// isCost reports a column in which the reader can change each part's cost.
func isCost(c *view.Column) bool { return c.Input != nil && c.Input.Quantity == study.Money }

// costColumns returns those of a view's tables of parts.
func costColumns(v *view.View) (columns []*view.Column) {
	for _, t := range v.Tables {
		if !t.Excerpt {
			columns = append(columns, slices.DeleteFunc(slices.Clone(t.Columns), func(c *view.Column) bool { return !isCost(c) })...)
		}
	}
	return columns
}

// columnChanged is the condition that a cost differs from the one exported, in whatever order the rows have been sorted.
func (p *pageSheet) columnChanged(c *view.Column) string {
	cells, differs := p.places[c].from(nil), "ABS(%s(%s)-%s)>%s"
	sum, squares := numeric.Total(c.Numbers), floats.Dot(c.Numbers, c.Numbers)
	return fmt.Sprintf(differs+","+differs, "SUM", cells, constant(sum), constant(1e-12*sum), "SUMSQ", cells, constant(squares),
		constant(1e-12*squares))
}

// addRegister gives a table of parts a wide sheet, on which it can be sorted and filtered.
func (p *pageSheet) addRegister(t *view.Table) {
	const header, remarksWidth = 3, 50
	own := *p
	own.sheet = p.book.addSheet(t.Sheet)
	s, sheets := own.sheet, p.book.sheets
	slices.Reverse(sheets[slices.Index(sheets, p.sheet):]) // The table comes before its page.
	s.widths = numeric.Map(t.Columns, own.registerWidth)
	s.landscape, s.pagesWide, s.frozenRows, s.frozenColumns = true, 2, header+1, 1
	s.heights[0], s.heights[header] = 30, heightOf(3, bodySize)
	s.set(0, 0, text(t.Sheet, titleLook))
	line := remarkLook
	line.wrap = false
	const advice = "Change a cost in a yellow cell, and the sums follow. Grey inputs were not given. The saving is then that of the same interval."
	flag := s.set(1, 0, text(advice, line).computed(fmt.Sprintf("IF(%s,%s,%s)", p.changed, quoted(changedNotice), quoted(advice))))
	s.when(p.changed, flag, flagged)
	s.set(2, 0, text(strings.Join(t.Remarks, " "), line))
	own.placeTable(t, header, 0, false)
	for i, c := range t.Columns {
		own.markInput(c, area{s, header + 1, i, t.Rows(), 1})
	}
	last := t.Columns[len(t.Columns)-1]
	s.widths[len(s.widths)-1] = min(max(slices.Max(numeric.Map(last.Texts, length)), 12), remarksWidth)
	for row := header + 1; row <= header+t.Rows(); row++ {
		s.heights[row] = heightOf(s.linesIn(row, len(t.Columns)), bodySize)
	}
	s.filter = area{s, header, 0, 1 + t.Rows(), len(t.Columns)}
	s.printed = []area{{s, 0, 0, header + 1 + t.Rows(), len(t.Columns)}}
}

// registerWidth gives a heading three lines, and room for the filter's button.
func (p *pageSheet) registerWidth(c *view.Column) float64 {
	narrow := *c
	narrow.Title, narrow.Simulated = "", false
	width := max(p.widthOf(&narrow), length(p.heading(c))/2.4+2)
	for word := range strings.FieldsSeq(c.Title) {
		width = max(width, length(word)+3)
	}
	return width
}

func (p *pageSheet) markInput(c *view.Column, cells area) {
	for row := 0; row < cells.rows && c.Input != nil; row++ {
		l := &p.sheet.rows[cells.row+row][cells.column].look
		if isCost(c) {
			l.colour, l.fill = inputInk, inputFill
		}
		if c.Defaults[row] {
			l.colour = faint
		}
	}
	if isCost(c) {
		p.sheet.inputs = append(p.sheet.inputs, &cost{Input: view.Input{Field: c.Input}, cell: cells})
	}
}

// addFilter must come before setUp, whose fit to the page it would undo.
func (w *writer) addFilter(s *sheet) error {
	if s.filter.rows == 0 {
		return nil
	}
	return w.file.AutoFilter(s.name, s.filter.plain(), []excelize.AutoFilterOptions{})
}
