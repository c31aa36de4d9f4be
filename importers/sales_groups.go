package importers

import (
	"cmp"
	"fmt"
	"slices"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/words"
)

// twins returns the column of a name in the sales and in the returns. One is nil if
// its list has none of the same header. A letter or a number is of the returns.
func (l *ledger) twins(name string) (sold, returned *column, err error) {
	returned, err = l.column(name)
	if l.sales == l.reader {
		return returned, returned, err
	}
	if returned == nil {
		if sold, _ = l.sales.column(name); sold != nil {
			err = nil
		}
		return sold, nil, err
	}
	return l.sales.namesake(returned), returned, nil
}

// namesake returns the column with the header of another table's, or nil.
func (t *table) namesake(other *column) *column {
	return cmp.Or(t.where(func(c *column) bool {
		return other != nil && c.name != "" && words.Key(c.name) == words.Key(other.name)
	})...)
}

// findGroups takes a group column that the sales have, and that the returns either
// have too or reach by their serial numbers.
func (l *ledger) findGroups() (err error) {
	returned := l.one(RoleGroup)
	sold := l.sales.namesake(returned)
	switch {
	case l.options.By != "":
		if sold, returned, err = l.twins(l.options.By); words.Key(l.options.By) == noColumn {
			return nil
		}
	case l.sales == l.reader && l.onlyGroup == "" && returned != nil && !returned.fixed:
		return nil // One list may repeat a lot's whole size beside each of its parts.
	case sold == nil && l.serial != nil:
		sold, returned = l.sales.one(RoleGroup), nil
	case sold == nil && l.sales != l.reader:
		sold = l.sales.one(RoleGroup)
		returned = l.namesake(sold)
	}
	switch {
	case sold != nil && (returned != nil || l.serial != nil):
		l.soldGroup, l.returnedGroup = sold, returned
	case sold != nil:
		l.dropGroups("the returns do not have " + sold.label() + ", nor serial numbers to look it up by")
	case returned != nil:
		l.dropGroups("the sales list does not have " + returned.label() + ", so the size of each group is not known")
	}
	return err
}

// dropGroups leaves the lots whole, with a warning if the groups were asked for.
func (l *ledger) dropGroups(reason string) {
	if l.options.By != "" {
		l.warnUnused("by", reason)
	}
	l.groups = labels{}
	if c := l.returnedGroup; c != nil && c.role == RoleGroup {
		c.role = RoleIgnore
	}
}

// setFilters applies each condition, and the chosen group, to the lists that have
// its column. A sale that is left out takes the returns of its serial number along.
func (l *ledger) setFilters() (err error) {
	if l.onlyGroup != "" && l.soldGroup == nil {
		return fmt.Errorf("the group %s cannot be chosen, since no group column is in both lists, or in a sales list with serial numbers: name it, or add it to both", quote(l.onlyGroup))
	}
	ofSales, ofReturns, err := l.splitConditions()
	if err != nil {
		return err
	}
	if l.filter, err = l.newFilter(ofReturns, l.returnedGroup); err != nil {
		return err
	}
	if l.filter != nil {
		l.filter.leftOut = l.passOverReturn
	}
	if l.sales == l.reader {
		return nil
	}
	if l.filter != nil {
		l.filter.mayKeepNone = len(ofSales) == len(ofReturns)
		for _, k := range l.filter.all() {
			if sold := l.sales.namesake(k.column); sold != nil {
				l.shared = append(l.shared, sharedCondition{k, sold, map[string]bool{}})
			}
		}
	}
	l.sales.onlyGroup = l.onlyGroup
	if l.sales.filter, err = l.sales.newFilter(ofSales, l.soldGroup); l.sales.filter != nil {
		l.sales.filter.leftOut = l.passOverSale
	}
	return err
}

func (l *ledger) splitConditions() (ofSales, ofReturns []Condition, err error) {
	for _, where := range l.options.Where {
		sold, returned, err := l.twins(where.Column)
		switch {
		case err != nil:
			return nil, nil, err
		case returned == nil && l.serial == nil:
			return nil, nil, fmt.Errorf("only the sales list has %s, so its returns cannot be told from the others: add that column, or serial numbers, to the returns", sold.label())
		case sold == nil && !returned.header.Has(words.Mode|words.Failure):
			l.warn("The sales list does not have %s, so all its units count, beside only the returns chosen. That suits a part or a kind of failure, but not a plant or a model.", returned.label())
		}
		if sold != nil {
			ofSales = append(ofSales, Condition{sold.title(), where.Value})
		}
		if returned != nil {
			ofReturns = append(ofReturns, where)
		}
	}
	return ofSales, ofReturns, nil
}

// sharedCondition is a condition on the returns whose column the sales have too.
type sharedCondition struct {
	*condition
	sold *column
	// leftOut holds the keys of the sales that were left out.
	leftOut map[string]bool
}

// passOverReturn counts a return whose label no sale has, since it may be a misspelling
// of the one that was chosen.
func (l *ledger) passOverReturn(row *grid.Row) {
	l.passOver(l.lot.in(row), l.returnedOn.in(row))
	for _, k := range l.shared {
		if label := k.column.in(row).Text; !k.holds(row) && !k.leftOut[filterKey(label)] {
			l.unsold = append(l.unsold, label)
			return
		}
	}
}

func (l *ledger) warnOfUnsold() {
	if rows := len(l.unsold); rows > 0 {
		slices.Sort(l.unsold)
		l.warn("The choice leaves out %s of returns with a label that no sale has (%s). If any belong to it, the costs are too low: correct their labels.",
			plural(rows, "row"), listSome(quoted(slices.Compact(l.unsold))))
	}
}

func (l *ledger) passOverSale(row *grid.Row) {
	for _, k := range l.shared {
		k.leftOut[filterKey(k.sold.in(row).Text)] = true
	}
	l.passOver(l.soldOn.in(row))
	key := words.Key(l.soldSerial.in(row).Text)
	if _, sold := l.bySerial[key]; l.serial != nil && !sold {
		l.bySerial[key] = batch{index: -1}
	}
}

// passOver notes the dates of a row that is left out.
func (l *ledger) passOver(cells ...grid.Cell) {
	for _, cell := range cells {
		if s, ok := readStamp(cell, l.order); ok && s.dated && !noDate(cell) && s.seconds > l.latestLeftOut.seconds {
			l.latestLeftOut = s
		}
	}
}
