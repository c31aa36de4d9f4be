package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/view"
)

func (p *pageSheet) heading(c *view.Column) string {
	if c.Simulated && p.changed != "" {
		return c.Heading() + ", simulated"
	}
	return c.Heading()
}

// widthOf returns a width that shows a column's values, with its heading on
// two lines. Long texts wrap.
func (p *pageSheet) widthOf(c *view.Column) float64 {
	const textWidth = 28
	heading := p.heading(c)
	width := max(length(heading)/1.7, 8)
	for word := range strings.FieldsSeq(heading) {
		width = max(width, length(word)+1)
	}
	for _, words := range c.Texts {
		width = max(width, min(0.92*length(words), textWidth))
	}
	format, room := columnFormats(c), 0.0
	if c.Formulas != nil {
		room = 2
	}
	for _, v := range c.Numbers {
		if numeric.Finite(v) {
			width = max(width, shownLength(v, format(v))+room)
		}
	}
	return math.Ceil(min(width+2.5, 42))
}

// addTable adds a table to the front, with remarks below it. A comparison of models
// has no formulas at all.
func (p *pageSheet) addTable(t *view.Table, comparison bool, remarks ...cell) {
	s := p.sheet
	p.addHeading(t.Title, 2+t.Rows()+len(remarks))
	header := p.reserve(1+t.Rows(), 0)
	s.stripe(header, frontColumns, headerLook)
	for row := range t.Rows() {
		s.stripe(header+1+row, frontColumns, rowLook)
	}
	p.placeTable(t, header, 0, comparison)
	for row := header; row <= header+t.Rows(); row++ {
		if tall := s.linesIn(row, len(t.Columns)); tall > 1 {
			p.heighten(row, heightOf(tall, bodySize))
		}
	}
	for _, c := range remarks {
		p.addParagraph(c)
	}
	p.skip()
}

// curveRows is the most rows that a curve is given, since an estimate from a
// large sample has one for every failure.
const curveRows = 1000

// thinned returns evenly spaced rows of a very long curve, and any other table whole.
func thinned(t *view.Table) *view.Table {
	rows := t.Rows()
	if !t.Long || rows <= curveRows ||
		slices.ContainsFunc(t.Columns, func(c *view.Column) bool { return c.Texts != nil || c.Formulas != nil }) {
		return t
	}
	fewer := &view.Table{Title: fmt.Sprintf("%s (%s of its %s rows)", t.Title, prose.Whole(curveRows), prose.Whole(rows))}
	for _, c := range t.Columns {
		kept := *c
		kept.Numbers = make([]float64, curveRows)
		for i := range kept.Numbers {
			kept.Numbers[i] = c.Numbers[i*(rows-1)/(curveRows-1)]
		}
		fewer.Columns = append(fewer.Columns, &kept)
	}
	return fewer
}

// addSideTable adds a table to the right of all others, and returns its area.
func (p *pageSheet) addSideTable(t *view.Table) area {
	s := p.sheet
	s.widths = append(s.widths, 4)
	first := len(s.widths)
	for _, c := range t.Columns {
		s.widths = append(s.widths, max(p.widthOf(c), 12, (length(t.Title)+2)/float64(len(t.Columns))))
		s.set(0, len(s.widths)-1, cell{look: headingLook})
	}
	s.set(0, first, text(t.Title, headingLook))
	p.placeTable(t, 1, first, false)
	return area{s, 0, first, frozenRows + t.Rows(), len(t.Columns)}
}

// placeTable writes a table's header and rows, and notes where its columns are.
func (p *pageSheet) placeTable(t *view.Table, header, first int, comparison bool) {
	for i, c := range t.Columns {
		cells := area{p.sheet, header + 1, first + i, t.Rows(), 1}
		if _, placed := p.places[c]; !placed {
			p.places[c] = cells
		}
		if c.Texts != nil {
			p.placeTexts(c, cells, i > 0)
			continue
		}
		p.sheet.set(header, cells.column, text(p.heading(c), headerLook.right()))
		// Named rows may each hold another quantity.
		p.placeNumbers(c, cells, t.Columns[0].Texts != nil && c.Format.UnitLabel() == "" && variesWidely(c))
		dependsOnCosts := c.Format.Currency != "" || p.Formulas.CostsDecide && (c.Simulated || comparison)
		if stuck := c.Formulas == nil && c.Input == nil; stuck && p.changed != "" && (dependsOnCosts || c.Decided) {
			p.strikeWhenChanged(cells)
		}
	}
}

func (p *pageSheet) placeTexts(c *view.Column, cells area, indented bool) {
	heading, body := headerLook, rowLook.wrapped().literal()
	if indented {
		heading.across, heading.indent, body.across, body.indent = "left", 1, "left", 1
	}
	p.sheet.set(cells.row-1, cells.column, text(c.Heading(), heading))
	for row, words := range c.Texts {
		p.sheet.set(cells.row+row, cells.column, text(words, body))
	}
}

func (p *pageSheet) placeNumbers(c *view.Column, cells area, separately bool) {
	format, l := columnFormats(c), rowLook.right()
	if c.Simulated {
		l.colour = faint
	}
	for row, v := range c.Numbers {
		content := number(v, l.in(format(v)))
		switch {
		case !content.numeric:
			content.text = c.Cell(row)
		case separately && c.Formulas == nil:
			content.look.format = bareFormat(c.Format, v)
		}
		if c.Formulas != nil {
			content = p.following(content, c.Formulas[row])
		}
		p.sheet.set(cells.row+row, cells.column, content)
	}
}

func variesWidely(c *view.Column) bool {
	sizes := slices.DeleteFunc(slices.Clone(c.Numbers), func(v float64) bool { return !numeric.Finite(v) || v <= 0 })
	return len(sizes) > 0 && slices.Max(sizes) > 20*slices.Min(sizes)
}
