package importers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"relkit/importers/internal/detect"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/layout"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/internal/base/prose"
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
	r := reader{book: book, group: group, tables: table.Cache{}}
	read, err := r.read(ctx, options)
	if read == nil {
		return nil, err
	}
	err = r.review(ctx, read, err)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil {
		return read.data, err
	}
	read.warnOfLayout()
	read.warnOfSelection(ctx, book)
	read.data.Warnings, read.data.ApparentEnd = read.Warnings, read.data.apparentEnd()
	read.illustrate()
	if options.Progress != nil {
		options.Progress(1)
	}
	return read.data, nil
}

// reader reads one group of a book, under any options.
type reader struct {
	book   *Book
	group  string
	tables table.Cache
}

// read detects and reads, but does not test the reading. The result is nil if there is no table to speak of.
func (r reader) read(ctx context.Context, options Options) (*result, error) {
	options, err := options.normalised()
	if err != nil {
		return nil, err
	}
	sheets, err := r.book.narrowed(options, r.tables)
	if err != nil {
		return nil, err
	}
	plan, err := detect.Detect(ctx, sheets, options.inner(r.group), layout.Shapes())
	if plan == nil {
		return nil, err
	}
	read := &result{Plan: plan, options: options, data: &Data{Layout: Layout(plan.Shape.Name)}}
	read.Sink = &layout.Sink{Store: read}
	if err == nil {
		read.started, err = true, read.read(ctx)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	read.describe()
	return read, err
}

// result turns a plan, and what its layout reads, into Data. It is the layout's Store.
type result struct {
	*detect.Plan
	*layout.Sink
	options Options
	data    *Data
	bad     CellErrors
	// started says that the plan was complete, and its rows were read.
	started, usedZeroAges bool
}

func (r *result) Add(record layout.Record)        { r.data.Records = append(r.data.Records, Record(record)) }
func (r *result) Reserve(n int)                   { r.data.Records = make([]Record, 0, n) }
func (r *result) Set(i int, record layout.Record) { r.data.Records[:i+1][i] = Record(record) }
func (r *result) Keep(n int)                      { r.data.Records = r.data.Records[:n] }

func (r *result) Reject(t *table.Table, index int, f *table.Fault) {
	c := f.Column
	cell, problem := c.In(t.Cells.Row(index)), f.Problem
	switch {
	case cell.Kind == grid.Error && cell.Text == grid.NoValue:
		cell.Text, problem = "", "holds a formula with no stored value: "+table.SaveInExcel
	case cell.Kind == grid.Error:
		problem = "is a spreadsheet error"
	}
	sheet, row, column := t.Sheet.Origin(index, c.Index)
	if column < 0 {
		column, problem = 0, "is in a table that has no column like this one"
	}
	r.bad.add(CellError{sheet, row + 1, cmp.Or(c.Name, ColumnLetter(column)), column, cell.Text, problem})
}

// read reads the rows, and applies what all layouts share.
func (r *result) read(ctx context.Context) error {
	err := layout.Read(ctx, r.Plan, r.Sink)
	if r.Unused != nil {
		r.Plan = r.Without(r.Unused)
	}
	for _, step := range []func() error{r.checkNamedColumns, r.badCells, r.settleZeroAges, r.checkOptions} {
		if err == nil {
			err = step()
		}
	}
	if err != nil {
		return err
	}
	r.endRecord()
	if len(r.data.Records)+len(r.Recurrences) == 0 {
		return errors.New("no row holds a unit with an age above 0: check the columns that were chosen, and the rows that were left out")
	}
	return nil
}

func (r *result) badCells() error {
	if r.bad.Total == 0 {
		return nil
	}
	slices.SortStableFunc(r.bad.Cells, func(a, b CellError) int {
		if a.Sheet != b.Sheet {
			return 0
		}
		return a.Row - b.Row
	})
	return &CellErrors{Cells: r.bad.Cells, Total: r.bad.Total}
}

// settleZeroAges applies the user's choice to failures at age 0.
func (r *result) settleZeroAges() error {
	records := r.data.Records
	zeros, first := 0, 0
	for i := r.Plain; i < len(records); i++ {
		if records[i].End == 0 {
			zeros, first = zeros+records[i].Count, cmp.Or(first, int(records[i].Row))
		}
	}
	if zeros == 0 {
		return nil
	}
	r.usedZeroAges = true
	youngest := youngestAge(records)
	switch {
	case r.options.ZeroAges == "" && r.Shape.Row == detect.Event:
		return schema.Ask("zero-ages",
			fmt.Sprintf("The log has %s at the same moment as the renewal before, the first in row %d. That is a life of age 0, which no life model allows. How should such a failure be treated?", prose.Plural(zeros, "failure"), first),
			schema.Offer(string(ZeroAgesDrop), "as part of the event before, with no life of its own"),
			schema.Offer(string(ZeroAgesLeftCensor), "as a new failure, sooner than any other"),
		)
	case r.options.ZeroAges == "":
		return schema.Ask("zero-ages",
			fmt.Sprintf("The data hold %s at age 0, the first in row %d. No life model allows that. How should such a failure be treated?", prose.Plural(zeros, "failure"), first),
			schema.Offer(string(ZeroAgesDrop), "leave it out, as a unit that was dead on arrival"),
			schema.Offer(string(ZeroAgesLeftCensor), "count it as a failure at some time before the smallest age above 0"),
		)
	case r.options.ZeroAges == ZeroAgesDrop || math.IsInf(youngest, 1):
		r.data.Records = slices.DeleteFunc(records, func(record Record) bool {
			if record.End == 0 {
				r.Tally(int(record.Row)-1, "with a failure at age 0 was left out")
			}
			return record.End == 0
		})
	default:
		for i := range records {
			if records[i].End == 0 {
				records[i].End = youngest
			}
		}
		r.Note("The data hold %s at age 0, read as having come before age %.6g, the smallest above 0.", prose.Plural(zeros, "failure"), youngest)
	}
	return nil
}

func youngestAge(records []Record) float64 {
	youngest := math.Inf(1)
	for i := range records {
		for _, age := range [...]float64{records[i].Start, records[i].End} {
			if age > 0 {
				youngest = min(youngest, age)
			}
		}
	}
	return youngest
}

// describe completes the Data with how it was read.
func (r *result) describe() {
	d := r.data
	d.Sheet, d.HeaderRow, d.Unit, d.Modes, d.Groups = r.Sheet.Name, r.Header+1, r.Unit, r.Modes.Names, r.Groups.Names
	d.Shipments, d.Ledger, d.Histories, d.Recurrences = r.Shipments, r.Ledger, r.Histories, r.Recurrences
	d.PartsIn, d.UnlistedParts, d.historyParts = r.PartsIn(), r.UnlistedParts, r.HistoryParts
	if d.Ledger != nil {
		d.Modes = d.Ledger.Parts
	}
	if r.Sheet.Turned {
		r.Note("The table lies on its side, and was turned: its columns are numbered as rows.")
	}
	d.Notes, d.Warnings, d.Codes, d.Turned = r.AllNotes(), r.Warnings, r.Codes, r.Sheet.Turned
	d.countUnits()
	var used []string
	for _, c := range r.Columns {
		column := Column{c.Index, c.Title(), cmp.Or(r.Role(c), RoleIgnore)}
		d.Columns = append(d.Columns, column)
		if !column.Role.Shared() || column.Role == RoleCost {
			used = append(used, strings.ToLower(column.Role.Label())+" from "+c.Label())
		}
	}
	for _, shared := range []Role{RoleReturns, RoleLaterFailure, RoleGroupAges, RoleAssetFailures} {
		if n := len(r.All(shared)); n > 0 {
			used = append(used, strings.ToLower(shared.Label())+" from "+prose.Plural(n, "column"))
		}
	}
	d.Resolved = r.resolved()
	if r.Undecided != nil {
		return
	}
	d.Summary = r.Shape.Label
	if d.Sheet != textSheetName {
		d.Summary += ", in the sheet " + prose.Quote(d.Sheet)
	}
	d.Summary += ": " + prose.List(used) + "."
}

func (d *Data) countUnits() {
	for i := range d.Records {
		record := &d.Records[i]
		suspended := record.Count * value.OneIf(record.End > math.MaxFloat64)
		d.Suspensions, d.Failures = d.Suspensions+suspended, d.Failures+record.Count-suspended
	}
	for _, recurrence := range d.Recurrences {
		running := recurrence.Count * value.OneIf(recurrence.Running)
		d.Suspensions, d.Failures = d.Suspensions+running, d.Failures+recurrence.Count-running
	}
}

// resolved returns the options with the choices that were detected.
func (r *result) resolved() Options {
	o, pinned := r.options, r.Pinned
	o.Decimal, o.DateOrder, o.Unit, o.FailureCode = pinned.Decimal, pinned.DateOrder, pinned.Unit, pinned.FailureCode
	o.Layout, o.Progress = Layout(r.Options.Layout), nil
	if sales := r.Lists.Sales; sales != nil {
		o.SalesSheet = sales.Sheet.Name
	}
	if r.Undecided != nil {
		return o
	}
	o.Sheet, o.Layout, o.HeaderRow = r.data.Sheet, r.data.Layout, cmp.Or(r.data.HeaderRow, NoHeader)
	if r.Sheet.Turned {
		o.Turn = TurnYes
	}
	o.Roles = make([]Role, r.Cells.Columns())
	for _, c := range r.data.Columns {
		o.Roles[c.Index] = c.Role
	}
	return o
}
