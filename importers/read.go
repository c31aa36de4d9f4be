package importers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"relkit/importers/internal/value"
)

// Read finds life data in a book. With a *Question or *CellErrors it also
// returns the Data as far as it was read, for a preview; that is not for analysis,
// except that Histories is complete when the question is about zero ages.
func Read(ctx context.Context, book *Book, options Options) (*Data, error) {
	return ReadGroup(ctx, book, options, "")
}

// ReadGroup is Read for the rows of one group, exactly as a Condition on the group
// column would keep them. The empty group stands for all rows.
func ReadGroup(ctx context.Context, book *Book, options Options, group string) (*Data, error) {
	options, err := options.normalised()
	if err != nil {
		return nil, err
	}
	if book == nil {
		return nil, errEmpty
	}
	r, err := chooseSheet(ctx, book, options)
	if r == nil {
		return nil, err
	}
	if err == nil {
		r.onlyGroup = group
		err = r.read()
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	r.describe()
	if err != nil {
		return r.data, err
	}
	if asked := options.Layout; asked != "" && asked != r.data.Layout {
		r.warn("The data are read in %s, although --layout or --snapshot asks for %s: their columns decide.", r.layoutName(), quote(asked.Label()))
	}
	r.warnOfSelection(book)
	r.data.ApparentEnd = r.data.apparentEnd()
	if options.Progress != nil {
		options.Progress(1)
	}
	return r.data, nil
}

// reader reads one table.
type reader struct {
	ctx     context.Context
	options Options
	*table
	data *Data
	// undecided is why the columns have no layout yet, or nil.
	undecided error
	// sales is the other table, if this one is a returns list.
	sales *reader
	// onlyGroup is the group to keep, if not empty.
	onlyGroup string
	// filter is nil unless rows are chosen, by conditions or by their group.
	filter *filter
	// consulted records the options that the reading has had a use for.
	consulted consulted
	late      late

	numbers numberFormat
	order   value.Order
	// taken is the number of rows of the body that were read before the walk.
	taken int
	// stop ends a walk through the rows, for a reason beyond one cell.
	stop    error
	bad     CellErrors
	tallies []*tally
	modes   labels
	groups  labels
}

// survey finds the table in a sheet, and what its columns mean.
func survey(ctx context.Context, sheet *Sheet, options Options) *reader {
	r := &reader{ctx: ctx, options: options, table: findTable(sheet, options)}
	if r.mayBeDecimals() && options.Decimal == DecimalComma {
		r.table = findTable(rejoined(sheet), options)
	}
	r.data = &Data{Sheet: sheet.Name(), HeaderRow: r.header + 1, Resolved: options, Notes: slices.Clone(sheet.stored.Notes)}
	r.data.Resolved.Progress = nil
	r.undecided = r.detect()
	return r
}

func (r *reader) read() error {
	err := cmp.Or(r.checkFormulas(), r.undecided)
	if err == nil {
		err = r.setFilter()
	}
	if err != nil {
		return err
	}
	switch r.data.Layout {
	case LayoutNevada:
		err = r.readNevada()
	case LayoutSales:
		err = r.readSales()
	case LayoutEventLog:
		err = r.readEventLog()
	case LayoutSnapshot:
		err = r.readSnapshot()
	default:
		err = r.readLives()
	}
	for _, step := range []func() error{r.checkNamedColumns, r.badCells, r.settleZeroAges, r.checkOptions} {
		if err == nil {
			err = step()
		}
	}
	if err == nil {
		r.endRecord()
	}
	if err == nil && len(r.data.Records)+len(r.data.Recurrences) == 0 {
		err = errors.New("no row holds a unit with an age above 0: check the columns that were chosen, and the rows that were left out")
	}
	return err
}

func (r *reader) badCells() error {
	if r.bad.Total == 0 {
		return nil
	}
	slices.SortStableFunc(r.bad.Cells, func(a, b CellError) int {
		if a.Sheet != b.Sheet {
			return 0
		}
		return a.Row - b.Row
	})
	return &CellErrors{r.bad.Cells, r.bad.Total}
}

func (r *reader) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(r.data.Notes, note) {
		r.data.Notes = append(r.data.Notes, note)
	}
}

func (r *reader) warn(format string, args ...any) {
	r.data.Warnings = append(r.data.Warnings, fmt.Sprintf(format, args...))
}
