package layout

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"relkit/analysis/claims"
	"relkit/importers/internal/cell"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// claim is a row of the returns. Once it is joined, the dates of its batch are those of its sale.
type claim struct {
	batch
	// lot and ownSale are the dates in its own row, and any of these may be nil.
	lot, ownSale, reported *value.Stamp
	// cost is that of the whole row. It and the distance may be NaN.
	cost, distance float64
	// sale indexes the sales, or is noSale. part indexes the parts, or is −1.
	sale, part int32
}

const noSale = -2

// claimDetails are what a ledger needs for claims, beyond returns.
type claimDetails struct {
	costs    []*cell.Amounts
	odometer *cell.Amounts
	parts    cell.Labels
	// waits says that the sales list has dates of shipment, and only the claims those of sale.
	// mayWait says the same, where no claim can be traced to its shipment.
	waits, mayWait bool
	// exported is the one date of report that all claims share, if they do.
	exported           *value.Stamp
	noSale, beforeSale claims.Tally
	// twins counts the rows that repeat a claim in every cell.
	twins int
}

func (l *ledger) startClaims() {
	l.odometer = l.Amounts(l.Odometer)
	for _, c := range l.Costs {
		l.costs = append(l.costs, l.Amounts(c))
	}
}

func (l *ledger) claimRow(index int, row *grid.Row) (f *table.Fault) {
	c := claim{batch: batch{index: index, group: l.Groups.Of(l.ReturnedGroup.In(row).Text)}, sale: noSale}
	if sale, known := l.bySerial[serialKey(l.Serial.In(row).Text)]; known {
		c.sale = sale
	}
	if c.sale == leftOut {
		l.passOver(l.ReturnedOn.In(row), l.ReportedOn.In(row))
		return nil
	}
	f = l.readStart(&c, row)
	if f == nil && l.sales == l.reading {
		c.sold = c.lot
		f = l.lotSize(c.batch, row)
		if f == nil && value.NoDate(l.ReturnedOn.In(row)) {
			return nil
		}
	}
	if f == nil {
		f = l.readEvents(&c, row)
	}
	if f == nil {
		c.units, f = l.Quantity(l.Counted, row)
	}
	if f == nil {
		f = l.readDetails(&c, row)
	}
	if f == nil {
		l.claims = append(l.claims, c)
	}
	return f
}

// readStart reads the claim's own dates of shipment and sale. One that has found its sale can do without them.
func (l *ledger) readStart(c *claim, row *grid.Row) *table.Fault {
	read := func(column *table.Column) (*value.Stamp, *table.Fault) {
		if column == nil || l.Serial != nil && value.NoDate(column.In(row)) {
			return nil, nil
		}
		return l.dated(column, row, l.soldAt(0))
	}
	var ofLot, ofSale *table.Fault
	c.lot, ofLot = read(l.Lot)
	c.ownSale, ofSale = read(l.OwnSale)
	return cmp.Or(ofLot, ofSale)
}

func (l *ledger) readEvents(c *claim, row *grid.Row) (f *table.Fault) {
	since := l.soldAt(max(int(c.sale), 0))
	if c.lot != nil {
		since = *c.lot
	}
	c.returned, f = l.dated(l.ReturnedOn, row, since)
	if f != nil || value.NoDate(l.ReportedOn.In(row)) {
		return f
	}
	c.reported, f = l.dated(l.ReportedOn, row, *c.returned)
	if f == nil && before(c.reported, c.returned) {
		return l.ReportedOn.Fault("is a report before its repair, in " + l.ReturnedOn.Label())
	}
	return f
}

// before reports a day or a period that ends before another starts.
func before(a, b *value.Stamp) bool { return a.Seconds < b.Seconds && value.LastSecond(*a) < b.Seconds }

func (l *ledger) readDetails(c *claim, row *grid.Row) *table.Fault {
	c.cost = math.NaN()
	for i, column := range l.costs {
		sum, f := column.In(row)
		if words.Says(l.Costs[i].Name, words.Each) && c.units > 1 {
			sum *= float64(c.units)
		}
		switch {
		case f != nil:
			return f
		case math.IsNaN(c.cost):
			c.cost = sum
		case !math.IsNaN(sum):
			c.cost += sum
		}
	}
	c.part, c.distance = l.parts.Of(l.Part.In(row).Text), math.NaN()
	if l.Odometer != nil {
		if x, _ := l.odometer.In(row); x > 0 && !isFiller(x) {
			c.distance = x
		} else {
			l.Tally(c.index, "with no usable odometer was kept as a claim, without that reading")
		}
	}
	return nil
}

// isFiller reports a reading that is typed where the real one is not known: 1, 99999, 111111 or 123456.
func isFiller(reading float64) bool {
	digits := strconv.FormatFloat(reading, 'f', 0, 64)
	repeated := len(digits) > 4 && strings.Trim(digits, digits[:1]) == ""
	return reading == 1 || repeated || digits == "123456" || digits == "1234567"
}

// tally adds a claim that is left out.
func (c *claim) tally(t *claims.Tally) {
	t.Add(claims.Claim{Count: c.units, Cost: c.cost / float64(c.units)})
}
