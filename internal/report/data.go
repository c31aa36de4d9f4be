package report

import (
	"strconv"

	"github.com/xuri/excelize/v2"

	"relkit/internal/page/inspect"
	"relkit/internal/view"
)

const excelRows = excelize.TotalRows

// addData adds the data as read, on as many sheets as they need. The header is
// in the first row, so that the sheet reads back and can be filtered.
func (b *book) addData(maxRows int) {
	t := inspect.Table(b.data)
	header, widths := make([]cell, len(t.Columns)), make([]float64, len(t.Columns))
	for i, c := range t.Columns {
		header[i], widths[i] = text(c.Heading(), headerLook.right()), max(length(c.Heading())+2, 14)
		if c.Texts != nil {
			header[i].look.across, header[i].look.indent = "left", 1
		}
		for _, words := range c.Texts {
			widths[i] = max(widths[i], min(float64(len(words))+3, 50))
		}
	}
	cells := make([]cell, len(t.Columns))
	for first := 0; first < t.Rows(); first += maxRows - 1 {
		name := inspect.Page.Title
		if first > 0 {
			name += " " + strconv.Itoa(1+first/(maxRows-1))
		}
		s := b.addSheet(name)
		s.set(0, 0, header...)
		s.widths, s.frozenRows, s.heights[0] = widths, 1, 22
		s.records = min(maxRows-1, t.Rows()-first)
		s.record = func(i int) []cell {
			for k, c := range t.Columns {
				cells[k] = recordCell(c, first+i)
			}
			return cells
		}
	}
}

// recordCell leaves the user's numbers as they were typed.
func recordCell(c *view.Column, row int) cell {
	if c.Texts != nil {
		return text(c.Texts[row], look{across: "left", indent: 1}.literal())
	}
	return number(c.Numbers[row], look{})
}
