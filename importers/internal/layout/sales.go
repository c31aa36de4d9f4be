package layout

import (
	"cmp"
	"fmt"
	"slices"

	"relkit/analysis/life"
	"relkit/importers/internal/cell"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/prose"
)

var salesReturns = Spec{detect.Shape{
	Name: "sales-returns", Label: "Sales and returns lists", Row: detect.Claim,
	Matches: (*detect.Draft).ListsLots, Settle: (*detect.Draft).SettleStatus, Complete: (*detect.Draft).JoinLists,
}, readSales}

// batch is the units of one row of a list.
type batch struct {
	index          int
	sold, returned value.Stamp
	units          int
	group          int32
}

// ledger joins a returns list to a sales list.
type ledger struct {
	*reading
	detect.Lists
	// sales reads the sales list, and is the ledger's own reading where one list holds both.
	sales          *reading
	sold, returned []batch
	// bySerial holds the sale of each serial number. One that a filter left out has the index −1.
	bySerial map[string]batch
	// latestLeftOut is the latest date in the rows that a filter left out.
	latestLeftOut value.Stamp
	shared        []sharedCondition
	// unsold holds the label of each return that was left out and that matches no sale.
	unsold []string
	// style is the first label met, which the others must be like.
	style     *value.Stamp
	shipments life.Shipments
	// periodOf numbers the periods of the shipments, and last is the last that was observed.
	periodOf func(value.Stamp) int
	last     int
}

func readSales(r *reading) error {
	l := ledger{reading: r, Lists: r.Lists, sales: r, bySerial: map[string]batch{}}
	if r.Lists.Sales != nil {
		l.sales = newReading(r.ctx, r.Lists.Sales, r.Sink)
	}
	var e cell.OrderEvidence
	e.AddColumns(l.sales.Table, l.SoldOn)
	e.AddColumns(r.Table, l.Lot, l.ReturnedOn)
	if err := r.SettleOrder(e); err != nil {
		return err
	}
	if err := l.setFilters(); err != nil {
		return err
	}
	if l.sales != r {
		if err := l.sales.walk(l.saleRow); err != nil {
			return err
		}
		for _, note := range l.sales.AllNotes() {
			r.Note("In the sales list: %s", note)
		}
		r.Used.SkipBadRows = l.sales.Used.SkipBadRows
		if l.sales.rejected > 0 {
			return nil
		}
	}
	if err := r.walk(l.returnRow); err != nil || r.rejected > 0 {
		return err
	}
	return l.build()
}

func (l *ledger) saleRow(index int, row *grid.Row) *table.Fault {
	sold, f := l.dated(l.SoldOn, row, l.soldAt(len(l.sold)-1))
	if f != nil {
		return f
	}
	units, f := l.sales.Quantity(l.SoldUnits, row)
	if f != nil {
		return f
	}
	b := batch{index: index, sold: sold, units: units, group: l.Groups.Of(l.SoldGroup.In(row).Text)}
	if l.Serial != nil {
		key := words.Key(l.SoldSerial.In(row).Text)
		if earlier := l.bySerial[key]; earlier.units > 0 && key != "" && earlier.sold != b.sold {
			return l.SoldSerial.Fault("was sold on another date in an earlier row")
		}
		l.bySerial[key] = b
	}
	l.sold = append(l.sold, b)
	return nil
}

func (l *ledger) returnRow(index int, row *grid.Row) (f *table.Fault) {
	b := batch{index: index, group: l.Groups.Of(l.ReturnedGroup.In(row).Text)}
	if l.Lot != nil {
		b.sold, f = l.dated(l.Lot, row, l.soldAt(0))
	} else {
		sale, known := l.bySerial[words.Key(l.Serial.In(row).Text)]
		if !known || l.Serial.In(row).Text == "" {
			return l.Serial.Fault("is not in the sales list")
		}
		if sale.index < 0 {
			l.passOver(l.ReturnedOn.In(row))
			return nil
		}
		b.sold, b.group = sale.sold, sale.group
	}
	if f == nil && l.sales == l.reading {
		f = l.lotSize(b, row)
		if f == nil && value.NoDate(l.ReturnedOn.In(row)) {
			return nil
		}
	}
	if f == nil {
		b.returned, f = l.dated(l.ReturnedOn, row, b.sold)
	}
	if f == nil {
		b.units, f = l.Quantity(l.Counted, row)
	}
	if f == nil && value.LastSecond(b.returned) < b.sold.Seconds {
		f = l.ReturnedOn.Fault("is a return before its shipment")
	}
	if f == nil {
		l.returned = append(l.returned, b)
	}
	return f
}

// lotSize takes the size of a lot from the first of its rows in a joint list.
func (l *ledger) lotSize(b batch, row *grid.Row) (f *table.Fault) {
	i := slices.IndexFunc(l.sold, func(other batch) bool { return other.sold == b.sold && other.group == b.group })
	if i >= 0 && table.Missing(l.SoldUnits.In(row)) {
		return nil
	}
	b.units, f = l.Quantity(l.SoldUnits, row)
	if f == nil && i < 0 {
		l.sold = append(l.sold, b)
	} else if f == nil && l.sold[i].units != b.units {
		f = l.SoldUnits.Fault(fmt.Sprintf("differs from the size of the same lot in row %d", l.sold[i].index+1))
	}
	return f
}

// soldAt returns the date of a sale, or none while there are no sales.
func (l *ledger) soldAt(i int) value.Stamp {
	if len(l.sold) == 0 {
		return value.Stamp{}
	}
	return l.sold[i].sold
}

// dated reads a date or a period. One without a year becomes a month of
// value.AnyYear: for a name, the first such month from that of since on.
func (l *ledger) dated(c *table.Column, row *grid.Row, since value.Stamp) (value.Stamp, *table.Fault) {
	s, ok := value.ReadStamp(c.In(row), l.Order)
	if ok && l.style == nil {
		l.style = new(s)
	}
	if !ok || !isLike(s, *l.style) {
		return s, l.DateFault(c, c.In(row))
	}
	if s.Dated {
		return s, nil
	}
	month := 12*value.AnyYear + s.Number - 1
	if from := value.PeriodIndex(life.Month, since.Seconds, 0); s.Named && since.Dated {
		month = from + value.Modulo(month-from, 12)
	}
	s = value.Stamp{Dated: true, Seconds: value.PeriodStart(life.Month, month, 0).Unix(), Unit: life.Month}
	if l.style.Named && month-value.PeriodIndex(life.Month, cmp.Or(l.soldAt(0), s).Seconds, 0) >= 12 && c == l.SoldOn {
		return s, c.Fault("needs its year, since the list is out of order or longer than twelve months")
	}
	return s, nil
}

func isLike(s, style value.Stamp) bool {
	return s.Dated == style.Dated && (s.Dated || s.Named == style.Named && s.Day == 0)
}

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
			if sold := l.sales.Namesake(k.Column); sold != nil {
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
		case sold == nil && !returned.Header.Has(words.Mode|words.Failure):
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
	l.passOver(l.Lot.In(row), l.ReturnedOn.In(row))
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
	key := words.Key(l.SoldSerial.In(row).Text)
	if _, sold := l.bySerial[key]; l.Serial != nil && !sold {
		l.bySerial[key] = batch{index: -1}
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
