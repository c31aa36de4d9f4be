package xls

import (
	"cmp"
	"math"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/numfmt"
)

// sheetReader collects the cells of one worksheet, which may come in any order.
type sheetReader struct {
	*workbook
	cells  []grid.Change
	hidden []int
	merges []grid.Merge
	// awaited says that the last cell is a formula whose text comes next.
	awaited bool
	// nothings indexes the formulas whose stored result is 0 or empty, as scripts leave
	// them, and results counts the others.
	nothings []int
	results  int
	// stale says that the sheet asks to be calculated when it opens.
	stale bool
}

func (s *sheetReader) record(id int, r *record) error {
	switch id {
	case recInteger2, recNumber2, recLabel2, recBoolErr2:
		return errOld
	case recUncalced:
		s.stale = true
	case recRow:
		const hiddenFlag = 0x20
		row := r.uint(2)
		r.skip(10)
		if r.uint(1)&hiddenFlag != 0 {
			s.hidden = append(s.hidden, row)
		}
	case recMergeCells:
		for n := r.uint(2); n > 0 && !r.short; n-- {
			m := grid.Merge{Top: r.uint(2), Bottom: r.uint(2), Column: r.uint(2)}
			r.skip(2)
			s.merges = append(s.merges, m)
		}
	case recString:
		if s.awaited {
			s.cells[len(s.cells)-1].Cell, s.awaited = grid.Cell{Text: r.text(r.uint(2))}, false
		}
	case recMulRK:
		for row, column := r.uint(2), r.uint(2); len(r.body) >= 8; column++ {
			style := r.uint(2)
			s.cells = append(s.cells, grid.Change{Row: row, Column: column, Cell: s.number(packed(uint32(r.bits(4))), style)})
		}
	case recNumber, recRK, recLabel, recRString, recLabelSST, recBoolErr, recFormula, recFormula3, recFormula4:
		row, column, style := r.uint(2), r.uint(2), r.uint(2)
		s.awaited = false
		cell := s.cell(id, r, style)
		s.cells = append(s.cells, grid.Change{Row: row, Column: column, Cell: cell})
		s.budget -= len(cell.Text)
		if s.budget < 0 {
			return grid.ErrTooLarge
		}
	}
	return nil
}

func (s *sheetReader) cell(id int, r *record, style int) grid.Cell {
	switch id {
	case recNumber:
		return s.number(math.Float64frombits(r.bits(8)), style)
	case recRK:
		return s.number(packed(uint32(r.bits(4))), style)
	case recLabelSST:
		i := r.uint(4)
		if i >= len(s.strings) {
			r.short = true
			return grid.Cell{}
		}
		return grid.Cell{Text: s.strings[i]}
	case recBoolErr:
		code := r.uint(1)
		if r.uint(1) != 0 {
			return errorCell(code)
		}
		return numfmt.Boolean(code != 0)
	case recFormula, recFormula3, recFormula4:
		return s.result(r.bits(8), style)
	}
	return grid.Cell{Text: r.text(r.uint(2))}
}

// result reads the stored value of a formula: a number, unless its top bytes are all ones.
func (s *sheetReader) result(bits uint64, style int) grid.Cell {
	const emptyText = 3
	if bits == 0 || bits>>48 == 0xFFFF && bits&0xFF == emptyText {
		s.nothings = append(s.nothings, len(s.cells))
	} else {
		s.results++
	}
	if bits>>48 != 0xFFFF {
		return s.number(math.Float64frombits(bits), style)
	}
	switch code := int(bits >> 16 & 0xFF); bits & 0xFF {
	case 0:
		s.awaited = true
		return grid.Cell{Text: grid.NoValue, Kind: grid.Error}
	case 1:
		return numfmt.Boolean(code != 0)
	case 2:
		return errorCell(code)
	}
	return grid.Cell{}
}

func errorCell(code int) grid.Cell {
	name := map[int]string{0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!"}[code]
	return grid.Cell{Text: cmp.Or(name, "#N/A"), Kind: grid.Error}
}

// packed reads an RK number: 30 bits of a signed integer or of the top of a
// float, and a flag that divides by 100.
func packed(rk uint32) float64 {
	x := math.Float64frombits(uint64(rk&^3) << 32)
	if rk&2 != 0 {
		x = float64(int32(rk) >> 2)
	}
	if rk&1 != 0 {
		x /= 100
	}
	return x
}

func (s *sheetReader) number(x float64, style int) grid.Cell {
	return s.styles.At(style).Cell(x, s.from1904)
}

func (s *sheetReader) sheet(entry sheetEntry) grid.Sheet {
	if s.stale || s.results == 0 && !s.calculated {
		for _, i := range s.nothings {
			s.cells[i].Cell = grid.Cell{Text: grid.NoValue, Kind: grid.Error}
		}
	}
	sheet := grid.Sheet{Name: entry.name, Grid: new(grid.Grid).With(s.cells).WithRowsHidden(s.hidden), Hidden: entry.hidden}
	sheet.FillMerges(s.merges)
	return sheet
}
