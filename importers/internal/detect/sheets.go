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
	// MayTurn lets a sheet be turned on its side, if it can be read only so.
	MayTurn bool
	Tables  table.Cache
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
		drafts = append(drafts, book.surveyEitherWay(s, options, shapes))
	}
	slices.SortStableFunc(drafts, func(a, b *Draft) int { return cmp.Or(b.merit()-a.merit(), b.namesFailures()-a.namesFailures()) })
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

// surveyEitherWay turns a sheet that gives nothing as it stands, if it is then a chart or a lone list of ages.
func (b Book) surveyEitherWay(sheet *grid.Sheet, options schema.Options, shapes []*Shape) *Draft {
	d := b.survey(sheet, options, shapes)
	const fewRows = 200
	if d.merit() > meritNumbers+1 || !b.MayTurn || sheet.Grid.Rows() > fewRows || sheet.Grid.Columns() < 3 {
		return d
	}
	turned, _ := sheet.Turn()
	other := b.survey(turned, options, shapes)
	alongRow := len(other.Sample) > 2*len(other.Columns) && (other.merit() >= meritNamed || len(other.Columns) == 1)
	chart := other.Undecided == nil && other.Shape.Row == Lot
	if d.Undecided != nil && other.merit() > 0 && (alongRow || chart) {
		return other
	}
	return d
}

// checkChoice asks unless the first of the drafts has more merit than the others.
func checkChoice(drafts []*Draft) error {
	first := drafts[0]
	if first.merit() == 0 && len(drafts) > 1 {
		return fmt.Errorf("no sheet holds life data; in the sheet %s, %w", prose.Quote(first.Sheet.Name), first.Undecided)
	}
	for _, d := range drafts[1:] {
		if d.merit() >= min(meritNamed, first.merit()) || first.hasHeadersOf(d.Table) {
			first.Others = append(first.Others, &d.Plan)
		} else if first.Shape.Row == Event && d.Has(role.InServiceDate) && d.Has(role.Asset) {
			first.Registers = append(first.Registers, &d.Plan)
		}
	}
	if len(drafts) == 1 || drafts[1].merit() < first.merit() {
		return nil
	}
	var choices []schema.Choice
	for _, p := range append([]*Plan{&first.Plan}, first.Others...) {
		choices = append(choices, p.OfferSheet())
	}
	return schema.Ask("sheet", "Several sheets hold life data. Which one is to be read?", append(choices, first.OfferToAdd()...)...)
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
	case slices.ContainsFunc(d.Columns, func(c *table.Column) bool { return AgeRank(c) > RankUnnamed }):
		merit = meritNamed
	}
	return merit + value.OneIf(!d.Sheet.Hidden)
}

// namesFailures is 1 for a sheet whose name or headers speak of failures.
func (d *Draft) namesFailures() int {
	return value.OneIf(d.sheetSays(words.Failure) || slices.ContainsFunc(d.Columns, func(c *table.Column) bool { return namesFailure(c) > 0 }))
}

// pairLists returns the draft of a returns list that has a sales list, or nil.
func pairLists(book Book, drafts []*Draft) (*Draft, error) {
	first := drafts[0]
	options, wanted := first.Options, first.mayHaveSales()
	otherLayout := !wanted && (options.Layout != "" || first.Shape.Row == Lot || first.isLog())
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
	d, salesName := book.survey(returns[0].Sheet, options, first.shapes), prose.Quote(sales[0].Sheet.Name)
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

// isLog reports events that are no claims. Few units come back twice, while the assets of a log have many rows each.
func (d *Draft) isLog() bool {
	recurring := d.Shape.Row == Event && d.Names != nil && 2*d.Names.Distinct() <= d.Names.Filled
	return recurring && !d.sheetSays(words.Return) && !d.ListsClaims()
}

// sortLists surveys every sheet as a list, with only the options that hold for the whole book.
func sortLists(book Book, candidates []*Draft, o schema.Options) (sales, returns []*Draft) {
	plain := schema.Options{Layout: o.Layout, Group: o.Group, SkipBadRows: o.SkipBadRows}
	plain.DateOrder, plain.Decimal = o.DateOrder, o.Decimal
	for _, s := range book.Sheets {
		if d := book.survey(s, plain, candidates[0].shapes); s == book.Sales || book.Sales == nil && d.listsSales() {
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
