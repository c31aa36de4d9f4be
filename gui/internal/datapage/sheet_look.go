package datapage

import (
	"errors"
	"slices"
	"strings"

	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/importers"
)

// sheetLook shows in each cell what the reading made of it.
type sheetLook struct {
	sheet     *importers.Sheet
	columns   map[int]importers.Column
	bad       map[ui.Place]bool
	badRows   map[int]bool
	skipped   []int
	headerRow int
	// inGroup marks the rows of the chosen group, and is nil if none is chosen.
	inGroup []bool
}

func newSheetLook(ws *workspace.Workspace, sheet *importers.Sheet) *sheetLook {
	isRead := sheet.Name() == readSheet(ws).Name()
	l := &sheetLook{sheet: sheet, columns: map[int]importers.Column{}, bad: map[ui.Place]bool{}, badRows: map[int]bool{}}
	if bad, ok := errors.AsType[*importers.CellErrors](ws.Facts.ReadErr); ok {
		for _, c := range bad.Cells {
			if c.Sheet == sheet.Name() || c.Sheet == "" && isRead {
				l.bad[ui.Place{Row: c.Row - 1, Column: c.ColumnIndex}], l.badRows[c.Row-1] = true, true
			}
		}
	}
	if !isRead || isTurned(ws) {
		return l
	}
	s := ws.Study()
	l.skipped = slices.Sorted(slices.Values(s.Reading.Skip))
	if data := ws.Facts.Data; data != nil && data.Sheet == sheet.Name() {
		l.headerRow = data.HeaderRow
		for _, c := range data.Columns {
			l.columns[c.Index] = c
		}
		l.markGroup(data, s.Settings.Model.Group)
	}
	for i, role := range s.Reading.Roles {
		if c := l.columns[i]; c.Role == "" {
			c.Role = role
			l.columns[i] = c
		}
	}
	return l
}

func (l *sheetLook) markGroup(data *importers.Data, name string) {
	group := slices.IndexFunc(data.Groups, func(g string) bool { return strings.EqualFold(g, name) })
	if name == "" || group < 0 || data.Layout == importers.LayoutSales || data.Layout == importers.LayoutSnapshot {
		// The records of these two do not lead back to every row.
		return
	}
	l.inGroup = make([]bool, shownRows(l.sheet))
	for _, r := range data.Records {
		if row := int(r.Row) - 1; int(r.Group) == group && row >= 0 && row < len(l.inGroup) {
			l.inGroup[row] = true
		}
	}
}

// heading repeats the header, which scrolls away with the rows.
func (l *sheetLook) heading(column int) ui.Cell {
	text := importers.ColumnLetter(column)
	if header := l.sheet.Text(l.headerRow-1, column); l.headerRow > 0 && header != "" {
		text += " · " + header
	}
	return ui.Cell{Text: text, Style: ui.SmallPrint}
}

func (l *sheetLook) cell(row, column int) ui.Cell {
	c := ui.Cell{Text: l.sheet.Text(row, column), Style: ui.Body}
	_, skipped := slices.BinarySearch(l.skipped, row+1)
	switch {
	case skipped:
		c.Style.Colour, c.Struck, c.Fill = ui.Muted, true, ui.Ground
	case l.bad[ui.Place{Row: row, Column: column}]:
		c.Style, c.Fill = ui.Strong.In(ui.Danger), ui.DangerWash
	case l.badRows[row]:
		c.Fill = ui.DangerWash
	case row == l.headerRow-1:
		c.Style = ui.Strong
	case row < l.headerRow || l.columns[column].Role == importers.RoleIgnore || l.inGroup != nil && !l.inGroup[row]:
		c.Style.Colour = ui.Muted
	}
	return c
}
