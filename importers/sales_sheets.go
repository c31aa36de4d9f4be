package importers

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"relkit/importers/internal/words"
)

// listsLots reports whether one table has both the sales and the returns: a
// row for each lot and period of return, with the lot's size repeated.
func (r *reader) listsLots() bool {
	return r.has(RoleShipped) && r.has(RoleInServiceDate) && r.has(RoleFailureDate) && len(r.all(RoleFailedCount, RoleCount, RoleStatus)) > 0
}

func (r *reader) mayHaveSales() bool {
	return r.options.Layout == LayoutSales || r.options.SalesSheet != ""
}

func (r *reader) sheetSays(c words.Concept) bool { return words.ReadHeader(r.data.Sheet).Has(c) }

// plainPeriod returns the column of dates or periods whose name says nothing of their kind.
func (r *reader) plainPeriod() *column {
	numbered := r.where(func(c *column) bool { return (c.role == "" || c.role == RoleTime || c.years()) && c.numbersPeriods() })
	return cmp.Or(append(r.all(RoleEventDate), numbered...)...)
}

func (r *reader) listsSales() bool {
	dated := r.has(RoleInServiceDate) || r.plainPeriod() != nil && (r.has(RoleShipped) || r.sheetSays(words.Ship|words.Install))
	return dated && len(r.all(RoleShipped, RoleCount, RoleAsset)) > 0 && len(r.all(RoleFailureDate, RoleEndDate, RoleStatus)) == 0
}

func (r *reader) listsReturns() bool {
	if c := r.one(RoleFailureDate); c != nil {
		return 10*c.blank < c.filled
	}
	return r.sheetSays(words.Return|words.Failure) && (r.has(RoleEventDate) || r.has(RoleEndDate))
}

// pairLists returns the reader of a returns list that has a sales list, or nil.
func pairLists(ctx context.Context, book *Book, readers []*reader, sales *Sheet) (*reader, error) {
	options := readers[0].options
	wanted := sales != nil || options.Layout == LayoutSales
	if options.Layout != "" && !wanted || len(book.sheets) < 2 {
		return nil, nil
	}
	plain := Options{DateOrder: options.DateOrder, Decimal: options.Decimal, SkipBadRows: options.SkipBadRows, Layout: LayoutSales}
	var salesLists, returnLists []*reader
	for _, s := range book.sheets {
		if r := survey(ctx, s, plain); s == sales || sales == nil && r.listsSales() {
			salesLists = append(salesLists, r)
		} else if r.listsReturns() && slices.ContainsFunc(readers, func(other *reader) bool { return other.data.Sheet == s.Name() }) {
			returnLists = append(returnLists, r)
		}
	}
	if len(returnLists) == 0 && wanted {
		returnLists = readers[:1]
	}
	if len(salesLists) == 0 || len(returnLists) == 0 || !wanted && readers[0].data.Layout == LayoutNevada {
		return nil, nil
	}
	options.Layout = LayoutSales
	r := survey(ctx, returnLists[0].sheet, options)
	r.sales, r.data.Resolved.SalesSheet = salesLists[0], salesLists[0].data.Sheet
	if len(salesLists) > 1 {
		return r, fmt.Errorf("both %s and %s look like sales lists: put the sales on one sheet", quote(salesLists[0].data.Sheet), quote(salesLists[1].data.Sheet))
	}
	if len(returnLists) > 1 {
		q := &Question{Option: "sheet", Text: "Several sheets list returns. Which one goes with the sales in " + quote(r.sales.data.Sheet) + "?"}
		for _, other := range returnLists {
			q.Choices = append(q.Choices, Choice{other.data.Sheet, plural(other.end-other.first, "row")})
		}
		return r, q
	}
	return r, nil
}
