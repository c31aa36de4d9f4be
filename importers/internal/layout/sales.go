package layout

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"relkit/analysis/life"
	"relkit/importers/internal/cell"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

var salesReturns = Spec{detect.Shape{
	Name: "sales-returns", Label: "Sales and returns lists", Row: detect.Claim,
	Matches: (*detect.Draft).ListsLots, Settle: (*detect.Draft).SettleStatus, Complete: (*detect.Draft).JoinLists,
}, readSales}

// batch is the units of one row of a list. Its dates are shared with other rows.
type batch struct {
	index, units int
	// sold is nil for a unit in stock. shipped and built may be nil, and returned is for a sale.
	sold, shipped, built, returned *value.Stamp
	group                          int32
}

// ledger joins a returns list to a sales list.
type ledger struct {
	*reading
	detect.Lists
	// sales reads the sales list, and is the ledger's own reading where one list holds both.
	sales *reading
	sold  []batch
	// claims are the rows of returns. dates holds each day or period that a row has, and texts the same as they are written.
	claims []claim
	dates  map[value.Stamp]*value.Stamp
	texts  map[string]*value.Stamp
	// bySerial holds the index of each serial number's sale, or leftOut.
	bySerial map[string]int32
	// latestLeftOut is the latest date in the rows that a filter left out.
	latestLeftOut value.Stamp
	shared        []sharedCondition
	// unsold holds the label of each return that was left out and that matches no sale.
	unsold []string
	// style is the first label met, which the others must be like.
	style     *value.Stamp
	shipments life.Shipments
	// periodOf numbers the periods of the shipments, and last is the last that was observed.
	periodOf func(*value.Stamp) int
	last     int
	claimDetails
}

// leftOut stands for the sale of a serial number that a filter left out.
const leftOut = -1

func readSales(r *reading) error {
	l := ledger{reading: r, Lists: r.Lists, sales: r, dates: map[value.Stamp]*value.Stamp{}, texts: map[string]*value.Stamp{}}
	if r.Lists.Sales != nil {
		l.sales = newReading(r.ctx, r.Lists.Sales, r.Sink)
	}
	l.sold = make([]batch, 0, l.sales.End-l.sales.First)
	l.bySerial = make(map[string]int32, cap(l.sold)*value.OneIf(l.Serial != nil))
	ofSales, err := l.settleOrders()
	if err != nil {
		return err
	}
	if err := l.setFilters(); err != nil {
		return err
	}
	if l.sales != r {
		if err := l.readSalesList(ofSales); err != nil || l.sales.rejected > 0 {
			return err
		}
	}
	l.startClaims()
	if err := r.walk(l.claimRow); err != nil || r.rejected > 0 {
		return err
	}
	return l.finish()
}

// settleOrders settles the order of day and month, and returns that of the sales. Lists from two systems may each show their own.
func (l *ledger) settleOrders() (value.Order, error) {
	var sales, claims cell.OrderEvidence
	sales.AddColumns(l.sales.Table, l.SoldOn)
	claims.AddColumns(l.Table, l.Lot, l.ReturnedOn, l.ReportedOn)
	ofSales, salesTell := sales.Shown()
	if ofClaims, claimsTell := claims.Shown(); salesTell && claimsTell && ofSales != ofClaims && l.Options.DateOrder == "" {
		l.Order = ofClaims
		l.Note("One list has the day before the month, and the other after it. Each was read in its own way.")
		return ofSales, nil
	}
	sales.AddColumns(l.Table, l.Lot, l.ReturnedOn, l.ReportedOn)
	err := l.SettleOrder(sales)
	return l.Order, err
}

func (l *ledger) readSalesList(order value.Order) error {
	ofClaims := l.Order
	l.Order = order
	err := l.sales.walk(l.saleRow)
	l.Order = ofClaims
	clear(l.texts)
	for _, note := range l.sales.AllNotes() {
		l.Note("In the sales list: %s", note)
	}
	l.Used.SkipBadRows = l.sales.Used.SkipBadRows
	return err
}

func (l *ledger) finish() error {
	if !slices.ContainsFunc(l.sold, func(b batch) bool { return b.sold != nil }) {
		return errors.New("the sales list has no rows with a date of sale")
	}
	unit, unfit := l.period()
	if unit == "" {
		return unfit
	}
	if unit.Months() > 0 {
		l.widenToMonths()
	}
	if err := l.join(); err != nil || l.rejected > 0 {
		return err
	}
	return l.build(unit, unfit)
}

// serialKey ignores case, stray spaces, and the leading zeros that a spreadsheet drops from a number.
func serialKey(text string) string {
	digits, plain := true, true
	for i := range len(text) {
		digits, plain = digits && text[i]-'0' <= 9, plain && text[i] > ' ' && text[i] <= '~'
	}
	switch {
	case digits && text != "":
		return cmp.Or(strings.TrimLeft(text, "0"), "0")
	case !plain:
		text = words.Key(text)
	}
	return strings.ToUpper(text)
}

func (l *ledger) saleRow(index int, row *grid.Row) *table.Fault {
	b := batch{index: index, built: l.optionalDate(l.BuiltOn, row)}
	b.shipped = cmp.Or(l.optionalDate(l.ShippedOn, row), b.built)
	var ofDate, ofUnits *table.Fault
	if inStock := b.shipped != nil && value.NoDate(l.SoldOn.In(row)); !inStock {
		b.sold, ofDate = l.dated(l.SoldOn, row, l.soldAt(len(l.sold)-1))
	}
	b.units, ofUnits = l.sales.Quantity(l.SoldUnits, row)
	if f := cmp.Or(ofDate, ofUnits); f != nil {
		return f
	}
	b.group = l.Groups.Of(l.SoldGroup.In(row).Text)
	if key := serialKey(l.SoldSerial.In(row).Text); l.Serial != nil && key != "" {
		if i, met := l.bySerial[key]; met && i != leftOut && l.sold[i].units > 0 {
			if l.sold[i].sold != b.sold {
				return l.SoldSerial.Fault("was sold on another date in an earlier row")
			}
			// A number that most rows share is that of a batch.
			if l.SoldUnits == nil && 3*l.SoldSerial.Distinct() > l.SoldSerial.Filled {
				l.sales.Tally(index, "was left out for repeating a serial number")
				return nil
			}
		}
		l.bySerial[key] = int32(len(l.sold))
	}
	l.sold = append(l.sold, b)
	return nil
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
	if len(l.sold) == 0 || l.sold[i].sold == nil {
		return value.Stamp{}
	}
	return *l.sold[i].sold
}

// share returns the one copy of a date, without its time of day.
func (l *ledger) share(s value.Stamp) *value.Stamp {
	s.Seconds -= int64(value.Modulo(int(s.Seconds%value.DaySeconds), value.DaySeconds))
	shared := l.dates[s]
	if shared == nil {
		shared = new(s)
		l.dates[s] = shared
	}
	return shared
}

// fullDate returns nil for a cell that has no date with a year. Few texts recur in many rows, so it keeps them.
func (l *ledger) fullDate(cell grid.Cell) *value.Stamp {
	const mostKept = 20_000
	date := l.texts[cell.Text]
	if date != nil {
		return date
	}
	if s, ok := value.ReadStamp(cell, l.Order); ok && s.Dated {
		date = l.share(s)
		if len(l.texts) < mostKept {
			l.texts[cell.Text] = date
		}
	}
	return date
}

// optionalDate takes a filler for no date. The column may be nil.
func (l *ledger) optionalDate(c *table.Column, row *grid.Row) *value.Stamp {
	if value.NoDate(c.In(row)) {
		return nil
	}
	return l.fullDate(c.In(row))
}

// dated reads a date or a period. One without a year becomes a month of
// value.AnyYear: for a name, the first such month from that of since on.
func (l *ledger) dated(c *table.Column, row *grid.Row, since value.Stamp) (*value.Stamp, *table.Fault) {
	if date := l.fullDate(c.In(row)); date != nil && l.style != nil && l.style.Dated {
		return date, nil
	}
	s, ok := value.ReadStamp(c.In(row), l.Order)
	if ok && l.style == nil {
		l.style = new(s)
	}
	if !ok || !isLike(s, *l.style) {
		return nil, l.DateFault(c, c.In(row))
	}
	if s.Dated {
		return l.share(s), nil
	}
	month := 12*value.AnyYear + s.Number - 1
	if from := value.PeriodIndex(life.Month, since.Seconds, 0); s.Named && since.Dated {
		month = from + value.Modulo(month-from, 12)
	}
	s = value.Stamp{Dated: true, Seconds: value.PeriodStart(life.Month, month, 0).Unix(), Unit: life.Month}
	if l.style.Named && month-value.PeriodIndex(life.Month, cmp.Or(l.soldAt(0), s).Seconds, 0) >= 12 && c == l.SoldOn {
		return nil, c.Fault("needs its year, since the list is out of order or longer than twelve months")
	}
	return l.share(s), nil
}

func isLike(s, style value.Stamp) bool {
	return s.Dated == style.Dated && (s.Dated || s.Named == style.Named && s.Day == 0)
}
