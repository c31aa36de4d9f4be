package layout

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"relkit/analysis/claims"
	"relkit/importers/internal/cell"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/prose"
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

// netRows makes one claim of the rows with one serial number, date and part. A credit goes to the unit's last claim on that
// part, and one that cancels it takes it out.
func (l *ledger) netRows() {
	type key struct{ sale, part int32 }
	slices.SortStableFunc(l.claims, func(a, b claim) int {
		return cmp.Or(cmp.Compare(a.returned.Seconds, b.returned.Seconds), value.OneIf(a.cost < 0)-value.OneIf(b.cost < 0))
	})
	last, kept := map[key]int{}, l.claims[:0]
	for _, c := range l.claims {
		single := c.sale >= 0 && l.sold[c.sale].units == 1
		i, met := last[key{c.sale, c.part}]
		met = met && single
		switch {
		case met && (c.cost < 0 || kept[i].returned == c.returned && c.returned.Unit == ""):
			l.merge(&kept[i], c)
		case c.cost < 0:
			l.Tally(c.index, "with a credit that belongs to no claim in the list was left out")
		default:
			if single && c.units > 1 && l.hasDetails() && !l.Fixed(l.Counted) {
				c.units = 1
				l.Tally(c.index, "with several parts for one unit was counted as one claim")
			}
			last[key{c.sale, c.part}], kept = len(kept), append(kept, c)
		}
	}
	l.claims = kept
	slices.SortStableFunc(l.claims, func(a, b claim) int { return a.index - b.index })
}

func (l *ledger) merge(into *claim, c claim) {
	l.twins += value.OneIf(table.KeyOf(l.Cells.Row(into.index)) == table.KeyOf(l.Cells.Row(c.index)))
	if math.IsNaN(into.cost) {
		into.cost = c.cost
	} else if !math.IsNaN(c.cost) {
		into.cost += c.cost
	}
	const halfACent = 0.005
	into.units = max(into.units, 1)
	switch {
	case c.cost < 0 && into.cost < halfACent:
		into.units, into.cost = 0, 0
		l.Tally(c.index, "with a credit that cancels its claim was left out, and so was the claim")
	case c.cost < 0:
		l.Tally(c.index, "with a credit was set against its claim")
	default:
		l.Tally(c.index, "was added to the claim with the same serial number, date and part")
	}
}

// checkCosts warns of rows whose costs should not be added up with the others.
func (l *ledger) checkCosts() {
	if l.twins > 0 && l.Costs != nil {
		l.Warn("The costs of rows that repeat another in every cell were added to it (%s). If they are copies, leave them out (--drop-repeats).",
			prose.Plural(l.twins, "row"))
	}
	var symbols []string
	for _, column := range l.costs {
		symbols = append(symbols, column.Symbols...)
	}
	for _, c := range l.Columns {
		refusals := slices.DeleteFunc(slices.Clone(c.Codes.Written), func(text string) bool { return !words.Says(text, words.Refused) })
		chosen := slices.ContainsFunc(l.Options.Where, func(k schema.Condition) bool { return words.Key(k.Column) == words.Key(c.Name) })
		const mostStatuses = 12
		if len(refusals) > 0 && c.Distinct() <= mostStatuses && !chosen {
			l.Warn("Claims that are %s under %s count like all others. If they cost nothing, keep only the rest (--where).",
				prose.ListSome(prose.Quoted(refusals)), c.Label())
		}
		if strings.Contains(words.Fold(c.Name), "currency") && !c.Numeric() && !chosen {
			symbols = append(symbols, c.Codes.Written...)
		}
	}
	slices.Sort(symbols)
	symbols = slices.Compact(symbols)
	if len(symbols) > 1 && l.Costs != nil {
		l.Warn("The costs are in several currencies (%s), and were added as they stand. Convert them to one.", prose.ListSome(symbols))
	}
}
