package xlsx

import (
	"bytes"
	"strconv"
	"strings"

	"relkit/importers/internal/formula"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/markup"
	"relkit/importers/internal/numfmt"
)

// uncalculated is a cell whose formula has no stored value, as scripts write them.
type uncalculated struct {
	formula.Place
	format *numfmt.Format
}

// mostBytesToCalculate keeps calculation to small workbooks, since it holds every cell.
const mostBytesToCalculate = 12 << 20

func (w *workbook) sheetNamed(name string) *formula.Sheet {
	for _, part := range w.sheets {
		if strings.EqualFold(part.name, name) {
			return w.load(part)
		}
	}
	return nil
}

// load reads a sheet again for its values as they are stored. It returns nil for one
// that is damaged, which its own turn reports.
func (w *workbook) load(part sheetPart) *formula.Sheet {
	if sheet, loaded := w.loaded[part.path]; loaded {
		return sheet
	}
	raw := &rawSheet{Sheet: formula.Sheet{Cells: map[formula.Place]formula.Cell{}}, shared: map[string]formula.Cell{}}
	r := sheetReader{workbook: w, raw: raw}
	done, rows, budget := w.done, w.rows, w.budget
	w.done, w.loaded[part.path] = 0, nil
	if err := w.scan(part.path, r.element); err == nil {
		w.loaded[part.path] = &r.raw.Sheet
	}
	w.done, w.rows, w.budget = done, rows, budget
	return w.loaded[part.path]
}

// calculate works out the formulas of some cells. One that it cannot do stays an error cell.
func (w *workbook) calculate(sheet *grid.Sheet, part sheetPart, cells []uncalculated) error {
	if len(cells) == 0 || w.size > mostBytesToCalculate {
		return nil
	}
	var changes []grid.Change
	source := w.load(part)
	for i := 0; i < len(cells) && source != nil && w.ctx.Err() == nil; i++ {
		at, cell := cells[i], grid.Cell{}
		switch v := w.calculator.Value(source, at.Place); v.Kind {
		case formula.Number:
			cell = at.format.Cell(v.Number, w.from1904)
		case formula.Truth:
			cell = numfmt.Boolean(v.Number != 0)
		case formula.Text:
			cell.Text = grid.Trim(v.Text)
		default:
			continue
		}
		w.budget -= int64(len(cell.Text))
		if w.budget < 0 {
			return errBomb
		}
		changes = append(changes, grid.Change{Row: at.Row, Column: at.Column, Cell: cell})
	}
	if len(changes) > 0 {
		sheet.Grid = sheet.Grid.With(changes)
		sheet.Notes = append(sheet.Notes, "The sheet has formulas with no stored value, which were calculated on reading.")
	}
	return w.ctx.Err()
}

// rawSheet collects the cells of a sheet as formulas see them.
type rawSheet struct {
	formula.Sheet
	// shared holds the formulas that other cells borrow, by their index.
	shared map[string]formula.Cell
}

// formula reads the element just started. That of an array comes back empty.
func (r *rawSheet) formula(s *markup.Scanner, at formula.Place) formula.Cell {
	kind, index := s.Attribute("t"), s.Attribute("si")
	cell := formula.Cell{Formula: string(s.AppendText(nil)), Origin: at}
	switch {
	case kind == "shared" && cell.Formula == "":
		return r.shared[index]
	case kind == "shared":
		r.shared[index] = cell
	case kind != "" && kind != "normal":
		return formula.Cell{}
	}
	return cell
}

func (r *rawSheet) set(at formula.Place, cell formula.Cell) {
	r.Cells[at], r.Rows = cell, max(r.Rows, at.Row+1)
}

// storedValue keeps the spaces in a text, since to a formula " " is not "".
func (r *sheetReader) storedValue(cellType string) formula.Value {
	content := bytes.TrimSpace(r.scratch)
	if cellType == "s" || cellType == "str" || cellType == "inlineStr" {
		text := string(r.scratch)
		if cellType == "s" {
			text, _ = r.strings.at(markup.Integer(content))
		}
		if text == "" && cellType != "str" { // text to Excel, and a blank to LibreOffice
			return formula.Value{Kind: formula.Unknown}
		}
		return formula.Value{Kind: formula.Text, Text: text}
	}
	x, err := strconv.ParseFloat(string(content), 64)
	switch {
	case len(content) == 0:
		return formula.Value{}
	case err == nil && cellType == "b":
		return formula.Value{Kind: formula.Truth, Number: x}
	case err == nil && (cellType == "" || cellType == "n"):
		return formula.Value{Kind: formula.Number, Number: x}
	}
	return formula.Value{Kind: formula.Unknown}
}
