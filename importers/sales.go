package importers

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/words"
)

// batch is the units of one row of a list.
type batch struct {
	index          int
	sold, returned stamp
	units          int
	group          int32
}

// ledger joins a returns list to a sales list.
type ledger struct {
	*reader
	sales                            *reader
	soldOn, soldUnits, soldSerial    *column
	lot, returnedOn, counted, serial *column
	sold, returned                   []batch
	// soldGroup and returnedGroup are nil in a list that does not name the groups.
	soldGroup, returnedGroup *column
	// bySerial holds the sale of each serial number. One that a filter left out has the index −1.
	bySerial map[string]batch
	// latestLeftOut is the latest date in the rows that a filter left out.
	latestLeftOut stamp
	shared        []sharedCondition
	// unsold holds the label of each return that was left out and that matches no sale.
	unsold []string
	// style is the first label met, which the others must be like.
	style *stamp
}

func (r *reader) readSales() error {
	l := ledger{reader: r, sales: cmp.Or(r.sales, r), bySerial: map[string]batch{}}
	if err := l.findColumns(); err != nil {
		return err
	}
	var e orderEvidence
	l.sales.dateEvidence([]*column{l.soldOn}, &e)
	r.dateEvidence([]*column{l.lot, l.returnedOn}, &e)
	if err := r.settleOrder(e); err != nil {
		return err
	}
	if err := l.setFilters(); err != nil {
		return err
	}
	if l.sales != r {
		l.sales.order = r.order
		if err := l.sales.walk(l.saleRow); err != nil {
			return err
		}
		l.sales.noteTallies()
		for _, note := range l.sales.data.Notes {
			r.note("In the sales list: %s", note)
		}
		if r.bad.merge(&l.sales.bad); r.bad.Total > 0 {
			return nil
		}
	}
	if err := r.walk(l.returnRow); err != nil || r.bad.Total > 0 {
		return err
	}
	return l.build()
}

func (l *ledger) findColumns() error {
	s := l.sales
	if s.undecided != nil {
		return fmt.Errorf("in the sales list, %w", s.undecided)
	}
	l.soldOn, l.soldSerial = cmp.Or(s.one(RoleLot), s.one(RoleInServiceDate), s.plainPeriod()), s.one(RoleAsset)
	l.lot, l.serial = cmp.Or(l.one(RoleLot), l.one(RoleInServiceDate)), l.one(RoleAsset)
	l.returnedOn = cmp.Or(l.one(RoleFailureDate), l.one(RoleEndDate), l.one(RoleEventDate))
	l.counted = cmp.Or(l.one(RoleReturns), l.one(RoleFailedCount), l.one(RoleCount), l.one(RoleFailureAge))
	if status := l.one(RoleStatus); l.counted == nil && status != nil && status.numeric() {
		l.counted = status
	}
	l.soldUnits = s.one(RoleShipped)
	if s != l.reader {
		l.soldUnits = cmp.Or(l.soldUnits, s.one(RoleCount))
		if spare := s.unnamedNumbers(); l.soldUnits == nil && l.soldSerial == nil && len(spare) == 1 {
			l.soldUnits = spare[0]
		}
	}
	if err := l.checkColumns(); err != nil {
		return err
	}
	if l.lot != nil {
		l.serial = nil
	}
	if err := l.findGroups(); err != nil {
		return err
	}
	roles := map[*column]Role{l.returnedGroup: RoleGroup, l.lot: RoleLot, l.serial: RoleAsset, l.returnedOn: RoleFailureDate, l.counted: RoleReturns, l.soldUnits: RoleShipped}
	for _, c := range l.columns {
		c.role = cmp.Or(roles[c], RoleIgnore)
	}
	return nil
}

func (l *ledger) checkColumns() error {
	switch s := l.sales; {
	case s == l.reader && (l.soldUnits == nil || l.lot == nil):
		return errors.New("a returns list needs a sales list, on another sheet or in a file of its own, with the date and the quantity of each sale")
	case l.soldOn == nil || l.soldUnits == nil && l.soldSerial == nil:
		return fmt.Errorf("the sales list needs a date and a quantity, or a date and a serial number; it has %s", listSome(labelsOf(s.columns)))
	case l.returnedOn == nil:
		return fmt.Errorf("the returns list needs the date of each return; it has %s", listSome(labelsOf(l.columns)))
	case l.lot == nil && (l.serial == nil || l.soldSerial == nil):
		return errors.New("the returns list does not say when each returned unit was sold, and so gives no ages: add the date of sale, or serial numbers to both lists")
	}
	return nil
}

// quantity reads a row's number of units, which is 1 in a list without them.
func (r *reader) quantity(c *column, row *grid.Row) (int, *fault) {
	if c == nil {
		return 1, nil
	}
	if c.in(row).Text == "" {
		return 0, c.fault("is empty, where a quantity is needed")
	}
	if text := c.in(row).Text; text == "*" || text == "." { // as Minitab and SAS write n/a
		return 0, c.fault(unknownCount)
	}
	return r.units(c, row)
}

func (l *ledger) saleRow(index int, row *grid.Row) (f *fault) {
	b := batch{index: index}
	if b.sold, f = l.dated(l.soldOn, row, l.lastSold()); f != nil {
		return f
	}
	if b.units, f = l.sales.quantity(l.soldUnits, row); f != nil {
		return f
	}
	b.group = l.groups.of(l.soldGroup.in(row).Text)
	if l.serial != nil {
		key := words.Key(l.soldSerial.in(row).Text)
		if earlier := l.bySerial[key]; earlier.units > 0 && key != "" && earlier.sold != b.sold {
			return l.soldSerial.fault("was sold on another date in an earlier row")
		}
		l.bySerial[key] = b
	}
	l.sold = append(l.sold, b)
	return nil
}

func (l *ledger) returnRow(index int, row *grid.Row) (f *fault) {
	b := batch{index: index, group: l.groups.of(l.returnedGroup.in(row).Text)}
	if l.lot != nil {
		b.sold, f = l.dated(l.lot, row, l.firstSold())
	} else {
		sale, known := l.bySerial[words.Key(l.serial.in(row).Text)]
		if !known || l.serial.in(row).Text == "" {
			return l.serial.fault("is not in the sales list")
		}
		if sale.index < 0 {
			l.passOver(l.returnedOn.in(row))
			return nil
		}
		b.sold, b.group = sale.sold, sale.group
	}
	if f == nil && l.sales == l.reader {
		if f = l.lotSize(b, row); f == nil && noDate(l.returnedOn.in(row)) {
			return nil
		}
	}
	if f == nil {
		b.returned, f = l.dated(l.returnedOn, row, b.sold)
	}
	if f == nil {
		b.units, f = l.quantity(l.counted, row)
	}
	if f == nil && lastSecond(b.returned) < b.sold.seconds {
		f = l.returnedOn.fault("is a return before its shipment")
	}
	if f == nil {
		l.returned = append(l.returned, b)
	}
	return f
}

// lotSize takes the size of a lot from the first of its rows in a joint list.
func (l *ledger) lotSize(b batch, row *grid.Row) (f *fault) {
	i := slices.IndexFunc(l.sold, func(other batch) bool { return other.sold == b.sold && other.group == b.group })
	if i >= 0 && missing(l.soldUnits.in(row)) {
		return nil
	}
	if b.units, f = l.quantity(l.soldUnits, row); f == nil && i < 0 {
		l.sold = append(l.sold, b)
	} else if f == nil && l.sold[i].units != b.units {
		f = l.soldUnits.fault(fmt.Sprintf("differs from the size of the same lot in row %d", l.sold[i].index+1))
	}
	return f
}
