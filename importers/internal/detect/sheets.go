package detect

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/prose"
)

// Book is the sheets of a file, as the options narrow them down.
type Book struct {
	// Candidates are the sheets that may hold the data, and never none.
	Sheets, Candidates []*grid.Sheet
	// Sales is the one of Sheets that the options name as the sales list, or nil.
	Sales *grid.Sheet
}

// Detect returns the plan for the sheet with the data. With a question or an error it returns the plan as far as it
// was decided, for a preview, or nil if it was cancelled.
func Detect(ctx context.Context, book Book, options schema.Options, shapes []*Shape) (*Plan, error) {
	shapes = slices.SortedStableFunc(slices.Values(shapes), func(a, b *Shape) int { return b.Priority - a.Priority })
	var drafts []*Draft
	for _, s := range book.Candidates {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		drafts = append(drafts, survey(s, options, shapes))
	}
	slices.SortStableFunc(drafts, func(a, b *Draft) int { return b.merit() - a.merit() })
	d, err := pairLists(book, drafts)
	if d == nil {
		d, err = drafts[0], checkChoice(drafts)
	}
	if err == nil {
		err = cmp.Or(d.checkFormulas(), d.Undecided)
	}
	if err == nil && d.Shape.Complete != nil {
		err = d.Shape.Complete(d)
	}
	return &d.Plan, err
}

// checkChoice asks unless the first of the drafts has more merit than the others.
func checkChoice(drafts []*Draft) error {
	first := drafts[0]
	if first.merit() == 0 && len(drafts) > 1 {
		return fmt.Errorf("no sheet holds life data; in the sheet %s, %w", prose.Quote(first.Sheet.Name), first.Undecided)
	}
	var choices []schema.Choice
	for _, d := range drafts {
		if d.merit() == first.merit() {
			choices = append(choices, schema.Offer(d.Sheet.Name, prose.Plural(d.End-d.First, "row")+" under "+table.Labels(d.Columns)))
		} else if d.merit() >= meritNamed {
			first.Note("The sheet %s may hold life data too, and was not read.", prose.Quote(d.Sheet.Name))
		}
	}
	if len(choices) > 1 {
		return schema.Ask("sheet", "Several sheets hold life data. Which one is to be read?", choices...)
	}
	return nil
}

// How surely a sheet holds life data. A visible sheet gains 1.
const (
	meritNumbers  = 2 // it has numbers that could be ages
	meritNamed    = 4 // a header says so
	meritComplete = 6 // it also tells failures from suspensions
)

func (d *Draft) merit() int {
	_, asks := errors.AsType[*schema.Question](d.Undecided)
	if d.Undecided != nil && !asks {
		return 0
	}
	merit := meritNumbers
	switch status := d.One(role.Status); {
	case status != nil && status.StatusRank() > table.StatusByHeader, !asks && !d.Shape.AgesAlone:
		merit = meritComplete
	case slices.ContainsFunc(d.Columns, func(c *table.Column) bool { return ageRank(c) > rankUnnamed }):
		merit = meritNamed
	}
	return merit + value.OneIf(!d.Sheet.Hidden)
}

// pairLists returns the draft of a returns list that has a sales list, or nil.
func pairLists(book Book, drafts []*Draft) (*Draft, error) {
	first := drafts[0]
	options, wanted := first.Options, first.mayHaveSales()
	otherLayout := !wanted && (options.Layout != "" || first.Shape.Row == Lot)
	if otherLayout || len(book.Sheets) < 2 {
		return nil, nil
	}
	options.Layout = first.shapes[slices.IndexFunc(first.shapes, func(s *Shape) bool { return s.Row == Claim })].Name
	sales, returns := sortLists(book, drafts, options)
	if len(returns) == 0 && wanted {
		returns = drafts[:1]
	}
	if len(sales) == 0 || len(returns) == 0 {
		return nil, nil
	}
	d, salesName := survey(returns[0].Sheet, options, first.shapes), prose.Quote(sales[0].Sheet.Name)
	d.Lists.Sales = &sales[0].Plan
	if len(sales) > 1 {
		return d, fmt.Errorf("both %s and %s look like sales lists: put the sales on one sheet", salesName, prose.Quote(sales[1].Sheet.Name))
	}
	if len(returns) == 1 {
		return d, nil
	}
	var choices []schema.Choice
	for _, other := range returns {
		choices = append(choices, schema.Offer(other.Sheet.Name, prose.Plural(other.End-other.First, "row")))
	}
	return d, schema.Ask("sheet", "Several sheets list returns. Which one goes with the sales in "+salesName+"?", choices...)
}

// sortLists surveys every sheet as a list, with only the options that hold for the whole book.
func sortLists(book Book, candidates []*Draft, o schema.Options) (sales, returns []*Draft) {
	plain := schema.Options{Layout: o.Layout, Group: o.Group, SkipBadRows: o.SkipBadRows}
	plain.DateOrder, plain.Decimal = o.DateOrder, o.Decimal
	for _, s := range book.Sheets {
		if d := survey(s, plain, candidates[0].shapes); s == book.Sales || book.Sales == nil && d.listsSales() {
			sales = append(sales, d)
		} else if d.listsReturns() && slices.ContainsFunc(candidates, func(other *Draft) bool { return other.Sheet.Name == s.Name }) {
			returns = append(returns, d)
		}
	}
	return sales, returns
}

// checkFormulas looks for columns of formulas that have no values. One is passed over
// only if the data can be read without it, and its header speaks of no status or count.
func (d *Draft) checkFormulas() error {
	for _, c := range d.Columns {
		telling := !d.fixed[c] && c.Header.Has(words.Failure|words.Suspension|words.Censor|words.State|words.Count)
		switch {
		case 2*c.Codes.Counts[table.Code(grid.NoValue)] <= c.Filled:
		case d.Undecided != nil || d.roles[c] != role.Ignore || telling:
			return fmt.Errorf("%s holds formulas with no stored value, which cannot be calculated with certainty: %s", c.Label(), table.SaveInExcel)
		case !d.fixed[c]:
			d.Warn("The formulas in %s have no stored value, and were not read. If they matter, %s.", c.Label(), table.SaveInExcel)
		}
	}
	return nil
}
