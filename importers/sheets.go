package importers

import (
	"errors"
	"fmt"
	"strconv"

	"relkit/importers/internal/detect"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/table"
	"relkit/internal/base/prose"
)

// narrowed returns the sheets among which detection is to choose.
func (b *Book) narrowed(options Options) (book detect.Book, err error) {
	if b == nil {
		return book, errEmpty
	}
	var sales *Sheet
	if options.SalesSheet != "" {
		if sales, err = b.find(options.SalesSheet); err != nil {
			return book, err
		}
		book.Sales = &sales.stored
	}
	for _, s := range b.sheets {
		book.Sheets = append(book.Sheets, &s.stored)
	}
	candidates, err := b.candidates(options.Sheet, sales)
	for _, s := range candidates {
		book.Candidates = append(book.Candidates, &b.continued(s).stored)
	}
	return book, err
}

// candidates returns the sheet of a name or, without one, those that may hold the data.
func (b *Book) candidates(name string, sales *Sheet) (sheets []*Sheet, err error) {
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
		if s.Columns() > 0 && s != sales {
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

// dataHeader is table.ExportedHeader for snapshots too. Their header is such a common
// one that it counts only beside the other sheets of a report.
func (b *Book) dataHeader(s *Sheet) int {
	top, n := s.stored.Grid.Row(0), s.Columns()
	inReport := b.Sheet("Summary") != nil && b.Sheet("Provenance") != nil
	if inReport && n >= 3 && top.At(n-2).Text == "Status" && top.At(n-1).Text == "Count" {
		return 0
	}
	return table.ExportedHeader(&s.stored)
}
