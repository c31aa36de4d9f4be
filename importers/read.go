package importers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"relkit/importers/internal/detect"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/layout"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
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
	options, err := options.normalised()
	if err != nil {
		return nil, err
	}
	sheets, err := book.narrowed(options)
	if err != nil {
		return nil, err
	}
	plan, err := detect.Detect(ctx, sheets, options.inner(group), layout.Shapes())
	if plan == nil {
		return nil, err
	}
	r := &result{Plan: plan, options: options, data: &Data{Layout: Layout(plan.Shape.Name)}}
	r.Sink = &layout.Sink{Store: r}
	if err == nil {
		err = r.read(ctx)
	}
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	r.describe()
	if err != nil {
		return r.data, err
	}
	r.warnOfLayout()
	r.warnOfSelection(ctx, book)
	r.data.Warnings, r.data.ApparentEnd = r.Warnings, r.data.apparentEnd()
	if options.Progress != nil {
		options.Progress(1)
	}
	return r.data, nil
}

// result turns a plan, and what its layout reads, into Data. It is the layout's Store.
type result struct {
	*detect.Plan
	*layout.Sink
	options      Options
	data         *Data
	bad          CellErrors
	usedZeroAges bool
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
	r.bad.add(CellError{t.Sheet.Name, index + 1, cmp.Or(c.Name, ColumnLetter(c.Index)), c.Index, cell.Text, problem})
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
	return &CellErrors{r.bad.Cells, r.bad.Total}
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
