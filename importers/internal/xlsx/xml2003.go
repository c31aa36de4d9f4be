package xlsx

import (
	"context"
	"strconv"
	"strings"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/markup"
	"relkit/importers/internal/numfmt"
	"relkit/importers/internal/value"
)

// flatReader collects the sheets of an Excel 2003 XML spreadsheet.
type flatReader struct {
	sheetReader
	formats     map[string]*numfmt.Format // by style
	style       string
	row, column int
	span        int
	hidden      bool
	comment     bool
	// awaited says that the cell has a formula, and so far no value.
	awaited bool
}

// ReadXML returns the sheets of an Excel 2003 XML spreadsheet, which web
// applications often save under the name .xls.
func ReadXML(ctx context.Context, content string) ([]grid.Sheet, error) {
	var sheets []grid.Sheet
	r := flatReader{formats: map[string]*numfmt.Format{}}
	r.workbook = &workbook{budget: grid.MaxBytes}
	s := markup.NewScanner(strings.NewReader(content))
	name := ""
	for token := s.Next(); token != markup.Done && ctx.Err() == nil; token = s.Next() {
		var err error
		switch {
		case token == markup.Text:
		case s.Is("Comment"):
			r.comment = token == markup.Start
		case token == markup.Start && s.Is("Worksheet"):
			name, r.row = s.Attribute("Name"), -1
			r.sheetReader = sheetReader{workbook: r.workbook}
		case token == markup.Start:
			err = r.element(s)
		case s.Is("Cell") && r.awaited:
			err = r.add(r.row, r.column, grid.Cell{Text: grid.NoValue, Kind: grid.Error})
		case s.Is("Row") && r.row == r.cells.Rows():
			r.cells.EndRow(r.hidden)
		case s.Is("Worksheet"):
			sheet := grid.Sheet{Name: name, Grid: r.cells.Grid()}
			sheet.FillMerges(r.merges)
			sheets = append(sheets, sheet)
		}
		if err != nil {
			return nil, err
		}
	}
	if s.Err() != nil {
		return nil, damaged(s.Err())
	}
	return sheets, ctx.Err()
}

func (r *flatReader) element(s *markup.Scanner) error {
	switch string(s.Name()) {
	case "Style":
		r.style = s.Attribute("ID")
	case "NumberFormat":
		r.formats[r.style] = flatFormat(s.Attribute("Format"))
	case "Row":
		r.row = max(r.row+1, markup.Integer(s.Raw("Index"))-1)
		r.column, r.span, r.hidden = -1, 0, s.Flag("Hidden")
	case "Cell":
		r.column = max(r.column+1+r.span, markup.Integer(s.Raw("Index"))-1)
		r.span, r.style = max(markup.Integer(s.Raw("MergeAcross")), 0), s.Attribute("StyleID")
		r.awaited = s.Raw("Formula") != nil
		if down := markup.Integer(s.Raw("MergeDown")); down > 0 {
			r.merges = append(r.merges, grid.Merge{Top: r.row, Bottom: r.row + down, Column: r.column})
		}
	case "Data":
		dataType := s.Attribute("Type")
		r.awaited = r.awaited && r.comment
		if text := unescaped(s.AppendText(nil)); text != "" && !r.comment {
			if r.rows > 2*grid.MaxRows {
				return grid.ErrTooManyRows
			}
			return r.add(r.row, r.column, r.flatCell(dataType, text))
		}
	}
	return nil
}

// flatFormat reads a format, which may go by a name such as "Short Time" or "Fixed".
// It returns nil for the other names, since dates have a type of their own.
func flatFormat(code string) *numfmt.Format {
	switch {
	case strings.HasSuffix(code, " Time"):
		return numfmt.Parse(0, "h:mm")
	case strings.ContainsAny(code, `:0#"`):
		return numfmt.Parse(0, code)
	}
	return nil
}

func (r *flatReader) flatCell(dataType, text string) grid.Cell {
	switch dataType {
	case "Number":
		if x, err := strconv.ParseFloat(text, 64); err == nil {
			return r.formats[r.style].Cell(x, false)
		}
	case "DateTime":
		date, _ := value.ReadDate(text)
		if seconds, ok := date.In(value.YearFirst); ok && r.formats[r.style].IsDuration() {
			days := float64(seconds-value.Serial(0)) / value.DaySeconds
			if days >= 60 {
				days++ // for the 29 February 1900 that Excel counts
			}
			return r.formats[r.style].Cell(days, false)
		}
		return isoCell(text)
	case "Boolean":
		return numfmt.Boolean(text == "1")
	case "Error":
		return grid.Cell{Text: text, Kind: grid.Error}
	}
	return grid.Cell{Text: text}
}
