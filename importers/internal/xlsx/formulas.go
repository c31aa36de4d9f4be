package xlsx

import (
	"bytes"
	"strconv"
	"strings"
	"time"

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

// calculator works out formulas. One that it cannot do stays an error cell.
type calculator struct {
	formula.Book
	w     *workbook
	parts []sheetPart
	// sheets holds those that formulas have referred to, by the path of their part.
	sheets map[string]*formula.Sheet
}

func newCalculator(w *workbook, parts []sheetPart) *calculator {
	c := &calculator{w: w, parts: parts, sheets: map[string]*formula.Sheet{}}
	c.Book = formula.Book{Sheet: c.sheetNamed, From1904: w.from1904, Today: time.Now()}
	return c
}

func (c *calculator) sheetNamed(name string) *formula.Sheet {
	for _, part := range c.parts {
		if strings.EqualFold(part.name, name) {
			return c.load(part)
		}
	}
	return nil
}

// load reads a sheet again for its values as they are stored. It returns nil for one
// that is damaged, which its own turn reports.
func (c *calculator) load(part sheetPart) *formula.Sheet {
	if sheet, loaded := c.sheets[part.path]; loaded {
		return sheet
	}
	raw := &rawSheet{Sheet: formula.Sheet{Cells: map[formula.Place]formula.Cell{}}, shared: map[string]formula.Cell{}}
	r := sheetReader{workbook: c.w, raw: raw}
	done, rows, budget := c.w.done, c.w.rows, c.w.budget
	c.w.done, c.sheets[part.path] = 0, nil
	if err := c.w.scan(part.path, r.element); err == nil {
		c.sheets[part.path] = &r.raw.Sheet
	}
	c.w.done, c.w.rows, c.w.budget = done, rows, budget
	return c.sheets[part.path]
}

func (c *calculator) fill(sheet *grid.Sheet, part sheetPart, cells []uncalculated) error {
	if len(cells) == 0 || c.w.size > mostBytesToCalculate {
		return nil
	}
	var changes []grid.Change
	source := c.load(part)
	for i := 0; i < len(cells) && source != nil && c.w.ctx.Err() == nil; i++ {
		at, cell := cells[i], grid.Cell{}
		switch v := c.Value(source, at.Place); v.Kind {
		case formula.Number:
			cell = at.format.Cell(v.Number, c.w.from1904)
		case formula.Truth:
			cell = numfmt.Boolean(v.Number != 0)
		case formula.Text:
			cell.Text = grid.Trim(v.Text)
		default:
			continue
		}
		c.w.budget -= int64(len(cell.Text))
		if c.w.budget < 0 {
			return errBomb
		}
		changes = append(changes, grid.Change{Row: at.Row, Column: at.Column, Cell: cell})
	}
	if len(changes) > 0 {
		sheet.Grid = sheet.Grid.With(changes)
		sheet.Notes = append(sheet.Notes, "The sheet has formulas with no stored value, which were calculated on reading.")
	}
	return c.w.ctx.Err()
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
