package importers

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"relkit/importers/internal/detect"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/table"
	"relkit/internal/base/prose"
)

// Book holds the cells of a file. It is immutable, and so safe for concurrent
// use; an edit returns a new Book that shares most of its memory with the old.
type Book struct {
	sheets []*Sheet
}

// NewBook returns a book of the given sheets.
func NewBook(sheets ...*Sheet) *Book {
	return &Book{slices.DeleteFunc(slices.Clone(sheets), func(s *Sheet) bool { return s == nil })}
}

// Sheets returns the sheets in the order of the file.
func (b *Book) Sheets() []*Sheet { return slices.Clone(b.sheets) }

// Sheet returns the sheet of that name, ignoring case and stray spaces if no
// name matches exactly, or nil.
func (b *Book) Sheet(name string) *Sheet {
	var near *Sheet
	for _, s := range b.sheets {
		if s.Name() == name {
			return s
		}
		if near == nil && strings.EqualFold(strings.TrimSpace(s.Name()), strings.TrimSpace(name)) {
			near = s
		}
	}
	return near
}

// WithSheet returns the book with s in place of the sheet of the same name, or
// after the others if there is none.
func (b *Book) WithSheet(s *Sheet) *Book {
	sheets := b.Sheets()
	if i := slices.IndexFunc(sheets, func(old *Sheet) bool { return old.Name() == s.Name() }); i >= 0 {
		sheets[i] = s
		return &Book{sheets}
	}
	return &Book{append(sheets, s)}
}

// Sheet is an immutable table of cells. Rows and columns count from 0, so row
// i is the one that a spreadsheet numbers i+1.
type Sheet struct {
	stored grid.Sheet
}

// NewSheet returns a sheet of text cells.
func NewSheet(name string, rows [][]string) *Sheet {
	var b grid.Builder
	for _, row := range rows {
		for column, text := range row {
			b.Add(column, grid.Text, typed(text))
		}
		b.EndRow(false)
	}
	return &Sheet{grid.Sheet{Name: name, Grid: b.Grid()}}
}

// typed returns text as a cell stores it.
func typed(text string) string {
	return grid.Trim(strings.ToValidUTF8(text, "\uFFFD"))
}

// Name returns the name of the sheet. That of a text file is "Sheet1".
func (s *Sheet) Name() string { return s.stored.Name }

// Rows returns the number of rows.
func (s *Sheet) Rows() int { return s.stored.Grid.Rows() }

// Columns returns the number of columns, up to the last that is not blank.
func (s *Sheet) Columns() int { return s.stored.Grid.Columns() }

// Text returns the content of a cell, which is empty outside the sheet. A
// stored number appears in full, and a stored date in the form 2025-06-30.
func (s *Sheet) Text(row, col int) string { return s.stored.Grid.Row(row).At(col).Text }

// WithName returns the sheet under another name.
func (s *Sheet) WithName(name string) *Sheet {
	renamed := *s
	renamed.stored.Name = name
	return &renamed
}

func (s *Sheet) withGrid(g *grid.Grid) *Sheet {
	edited := *s
	edited.stored.Grid = g
	return &edited
}

// WithCells returns the sheet with a block of text written from the given cell
// rightwards and down, and grown if need be. A cell whose text does not change
// stays the stored number or date that it was.
func (s *Sheet) WithCells(row, col int, cells [][]string) *Sheet {
	var changes []grid.Change
	for i, line := range cells {
		old := s.stored.Grid.Row(row + i)
		for j, text := range line {
			cell := grid.Cell{Text: typed(text)}
			if was := old.At(col + j); was.Text == cell.Text {
				cell = was
			}
			changes = append(changes, grid.Change{Row: row + i, Column: col + j, Cell: cell})
		}
	}
	return s.withGrid(s.stored.Grid.With(changes))
}

// WithRowsInserted returns the sheet with n blank rows before the given row.
func (s *Sheet) WithRowsInserted(row, n int) *Sheet {
	return s.withGrid(s.stored.Grid.WithRowsInserted(row, n))
}

// WithoutRows returns the sheet without the given rows, which count from 0.
func (s *Sheet) WithoutRows(rows []int) *Sheet {
	return s.withGrid(s.stored.Grid.WithoutRows(rows))
}

// ColumnLetter returns a spreadsheet's name for a column: A for 0, AA for 26.
func ColumnLetter(index int) string { return grid.ColumnLetter(index) }

// narrowed returns the sheets among which detection is to choose, turned and joined as the options say.
func (b *Book) narrowed(options Options, tables table.Cache) (book detect.Book, err error) {
	if b == nil {
		return book, errEmpty
	}
	book.Tables, book.MayTurn = tables, options.Turn == "" && options.Add == nil
	// apart holds the sheets that have another part to play.
	var apart []*Sheet
	if options.SalesSheet != "" {
		sales, err := b.find(options.SalesSheet)
		if err != nil {
			return book, err
		}
		book.Sales, apart = &sales.stored, append(apart, sales)
	}
	for _, a := range options.Add {
		apart = append(apart, b.Sheet(a.Sheet))
	}
	for _, s := range b.sheets {
		book.Sheets = append(book.Sheets, &s.stored)
	}
	candidates, err := b.candidates(options.Sheet, apart)
	for _, s := range candidates {
		sheet, unfit := b.arranged(s, options, tables)
		if unfit == nil {
			book.Candidates, book.Sheets[slices.Index(b.sheets, s)] = append(book.Candidates, sheet), sheet
		}
		err = cmp.Or(err, unfit)
	}
	if book.Candidates != nil {
		return book, nil
	}
	return book, err
}

// arranged returns a sheet as it is to be read: continued, turned, and with the rows of others added.
func (b *Book) arranged(s *Sheet, options Options, tables table.Cache) (*grid.Sheet, error) {
	own := &b.continued(s).stored
	if options.Turn == TurnYes {
		turned, fits := own.Turn()
		if !fits {
			return nil, errors.New("a sheet of more than 1,000 rows cannot be turned, since that is the limit of columns")
		}
		own = turned
	}
	joint := own
	for _, a := range options.Add {
		other, err := b.find(a.Sheet)
		if err == nil && other == s {
			err = fmt.Errorf("the sheet %s cannot be added to itself", prose.Quote(a.Sheet))
		}
		if err != nil {
			return nil, err
		}
		joint, err = tables.Find(own, options.HeaderRow, options.Skip).Join(joint, tables.Find(&other.stored, 0, nil), string(a.Meaning))
		if err != nil {
			return nil, err
		}
	}
	return joint, nil
}

// candidates returns the sheet of a name or, without one, those that may hold the data.
func (b *Book) candidates(name string, apart []*Sheet) (sheets []*Sheet, err error) {
	if name != "" {
		s, err := b.find(name)
		if err != nil {
			return nil, err
		}
		return []*Sheet{s}, nil
	}
	for _, s := range b.sheets {
		if s.Name() == "Data" && b.dataHeader(s) >= 0 {
			return []*Sheet{s}, nil
		}
		if s.Columns() > 0 && !slices.Contains(apart, s) {
			sheets = append(sheets, s)
		}
	}
	if len(sheets) == 0 {
		return nil, errors.New("there are no cells to read: enter or open some data")
	}
	return sheets, nil
}

// find returns the sheet of a name, or at a position from 1.
func (b *Book) find(name string) (*Sheet, error) {
	if s := b.Sheet(name); s != nil {
		return s, nil
	}
	if n, err := strconv.Atoi(name); err == nil && n >= 1 && n <= len(b.sheets) {
		return b.sheets[n-1], nil
	}
	names := make([]string, len(b.sheets))
	for i, s := range b.sheets {
		names[i] = prose.Quote(s.Name())
	}
	return nil, fmt.Errorf("there is no sheet %s: the file has %s", prose.Quote(name), prose.ListSome(names))
}

// continued returns a sheet together with those that carry it on past Excel's
// row limit: "Data 2" and so on, with the same first rows.
func (b *Book) continued(s *Sheet) *Sheet {
	if b.dataHeader(s) < 0 {
		return s
	}
	grids := []*grid.Grid{s.stored.Grid}
	for n := 2; ; n++ {
		next := b.Sheet(s.Name() + " " + strconv.Itoa(n))
		if next == nil || b.dataHeader(next) < 0 {
			return s.withGrid(grid.Stack(grids...))
		}
		heading := make([]int, b.dataHeader(next)+1)
		for i := range heading {
			heading[i] = i
		}
		grids = append(grids, next.stored.Grid.WithoutRows(heading))
	}
}

// dataHeader is table.ExportedHeader for snapshots and totals too. Their header is such a common
// one that it counts only beside the other sheets of a report.
func (b *Book) dataHeader(s *Sheet) int {
	top, n := s.stored.Grid.Row(0), s.Columns()
	inReport := b.Sheet("Summary") != nil && b.Sheet("Provenance") != nil
	snapshot := top.At(n-2).Text == "Status" && top.At(n-1).Text == "Count"
	if inReport && n >= 3 && (snapshot || top.At(2).Text == "Number of failures") {
		return 0
	}
	return table.ExportedHeader(&s.stored)
}
