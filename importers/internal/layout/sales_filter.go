package layout

import (
	"fmt"
	"slices"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/prose"
)

// setFilters applies each condition, and the chosen group, to the lists that have
// its column. A sale that is left out takes the returns of its serial number along.
func (l *ledger) setFilters() (err error) {
	if l.Options.Group != "" && l.SoldGroup == nil {
		return fmt.Errorf("the group %s cannot be chosen, since no group column is in both lists, or in a sales list with serial numbers: name it, or add it to both", prose.Quote(l.Options.Group))
	}
	ofSales, ofReturns, err := l.splitConditions()
	if err != nil {
		return err
	}
	if l.filter, err = l.newFilter(ofReturns, l.ReturnedGroup, l.passOverReturn); err != nil || l.sales == l.reading {
		return err
	}
	if l.filter != nil {
		l.filter.mayKeepNone = len(ofSales) == len(ofReturns)
		for _, k := range l.filter.all() {
			if sold := l.SoldTwin(k.Column); sold != nil {
				l.shared = append(l.shared, sharedCondition{k, sold, map[string]bool{}})
			}
		}
	}
	l.sales.filter, err = l.sales.newFilter(ofSales, l.SoldGroup, l.passOverSale)
	return err
}

func (l *ledger) splitConditions() (ofSales, ofReturns []schema.Condition, err error) {
	for _, where := range l.Options.Where {
		sold, returned, err := l.Twins(where.Column)
		switch {
		case err != nil:
			return nil, nil, err
		case returned == nil && l.Serial == nil:
			return nil, nil, fmt.Errorf("only the sales list has %s, so its returns cannot be told from the others: add that column, or serial numbers, to the returns", sold.Label())
		case sold == nil && !returned.Header.Has(words.Mode|words.Failure|words.State|words.Return):
			l.Warn("The sales list does not have %s, so all its units count, beside only the returns chosen. That suits a part or a kind of failure, but not a plant or a model.", returned.Label())
		}
		if sold != nil {
			ofSales = append(ofSales, schema.Condition{Column: sold.Title(), Value: where.Value})
		}
		if returned != nil {
			ofReturns = append(ofReturns, where)
		}
	}
	return ofSales, ofReturns, nil
}

// sharedCondition is a condition on the returns whose column the sales have too.
type sharedCondition struct {
	*Condition
	sold *table.Column
	// leftOut holds the keys of the sales that were left out.
	leftOut map[string]bool
}

// passOverReturn counts a return whose label no sale has, since it may be a misspelling
// of the one that was chosen.
func (l *ledger) passOverReturn(row *grid.Row) {
	l.passOver(l.Lot.In(row), l.ReturnedOn.In(row), l.ReportedOn.In(row))
	for _, k := range l.shared {
		if label := k.Column.In(row).Text; !k.holds(row) && !k.leftOut[filterKey(label)] {
			l.unsold = append(l.unsold, label)
			return
		}
	}
}

func (l *ledger) warnOfUnsold() {
	if rows := len(l.unsold); rows > 0 {
		slices.Sort(l.unsold)
		l.Warn("The choice leaves out %s of returns with a label that no sale has (%s). If any belong to it, the costs are too low: correct their labels.",
			prose.Plural(rows, "row"), prose.ListSome(prose.Quoted(slices.Compact(l.unsold))))
	}
}

func (l *ledger) passOverSale(row *grid.Row) {
	for _, k := range l.shared {
		k.leftOut[filterKey(k.sold.In(row).Text)] = true
	}
	l.passOver(l.SoldOn.In(row))
	key := serialKey(l.SoldSerial.In(row).Text)
	if _, sold := l.bySerial[key]; l.Serial != nil && !sold {
		l.bySerial[key] = leftOut
	}
}

// passOver notes the dates of a row that is left out.
func (l *ledger) passOver(cells ...grid.Cell) {
	for _, cell := range cells {
		if s, ok := value.ReadStamp(cell, l.Order); ok && s.Dated && !value.NoDate(cell) && s.Seconds > l.latestLeftOut.Seconds {
			l.latestLeftOut = s
		}
	}
}
