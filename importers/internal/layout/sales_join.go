package layout

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"relkit/analysis/life"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
)

// join gives each claim the dates of its sale, and leaves out those that have none or came before it.
func (l *ledger) join() error {
	if err := l.chooseJoin(); err != nil {
		return err
	}
	l.settleStock()
	for i := range l.claims {
		c := &l.claims[i]
		c.sold = c.lot
		if l.Serial != nil && c.sale != noSale {
			sale := l.sold[c.sale]
			c.sold, c.shipped, c.built, c.group = sale.sold, sale.shipped, sale.built, sale.group
		}
	}
	l.settleSigns()
	l.netRows()
	l.settleWait()
	l.leaveOutUnmatched()
	rows := len(l.claims)
	l.claims = slices.DeleteFunc(l.claims, func(c claim) bool {
		f, early := l.checkOrder(c)
		if f != nil {
			l.reject(c.index, f)
		} else if early {
			c.tally(&l.beforeSale)
			l.Tally(c.index, "with a repair before the sale was left out, as work before delivery")
		}
		return f != nil || early
	})
	if 5*l.beforeSale.Claims > rows {
		l.Warn("%s of the claims are dated before their sale, and were left out. Check that %s is the date of the repair, and %s that of the sale.",
			prose.Whole(l.beforeSale.Claims), l.ReturnedOn.Label(), l.startColumn().Label())
	}
	l.dropExportDate()
	const share = 20
	if skipped := l.skipped + l.sales.skipped; share*l.skipped > rows || share*l.sales.skipped > len(l.sold) {
		l.Warn("With %s left out as bad, the lists are far from complete, and every cost may be far off. Correct those rows.", prose.Plural(skipped, "row"))
	}
	return nil
}

func (l *ledger) startColumn() *table.Column {
	if l.waits {
		return cmp.Or(l.OwnSale, l.SoldOn)
	}
	return l.SoldOn
}

// chooseJoin gives up serial numbers that mostly match none of the sales.
func (l *ledger) chooseJoin() error {
	matched := numeric.Sum(l.claims, func(c claim) int { return value.OneIf(c.sale != noSale) })
	if l.Serial == nil || 2*matched >= len(l.claims) {
		return nil
	}
	problem := fmt.Sprintf("only %s of the %s under %s are in the sales list, under %s",
		prose.Whole(matched), prose.Plural(len(l.claims), "serial number"), l.Serial.Label(), l.SoldSerial.Label())
	if slices.ContainsFunc(l.claims, func(c claim) bool { return c.lot == nil }) {
		return errors.New(problem + ": check that the lists belong together, and write their serial numbers alike")
	}
	l.Warn("%s So the claims were matched to the sales by %s alone.", prose.Sentence(problem), l.Lot.Label())
	l.Serial = nil
	for i := range l.claims {
		l.claims[i].sale = noSale
	}
	return nil
}

// settleStock takes the units without a date of sale to be in stock, unless they are too old for that, or have claims.
// Their dates are then merely unknown, and the sales list counts as one of shipments.
func (l *ledger) settleStock() {
	var shipped, blank []int64
	for _, b := range l.sold {
		if b.shipped != nil {
			shipped = append(shipped, b.shipped.Seconds)
			if b.sold == nil {
				blank = append(blank, b.shipped.Seconds)
			}
		}
	}
	if blank == nil {
		return
	}
	middle := (slices.Min(shipped) + slices.Max(shipped)) / 2
	old := func(seconds int64) int { return value.OneIf(seconds < middle) }
	claimed := numeric.Sum(l.claims, func(c claim) int { return value.OneIf(c.sale >= 0 && l.sold[c.sale].sold == nil) })
	if 4*numeric.Sum(blank, old) <= numeric.Sum(shipped, old) && 20*claimed <= len(l.claims) {
		l.Note("Units with no date under %s were taken to be unsold (%s).",
			l.SoldOn.Label(), prose.Plural(len(blank), "row"))
		return
	}
	first := cmp.Or(l.ShippedOn, l.BuiltOn)
	l.Note("Too many units lack a date under %s for them to be unsold, so the sales list was read by %s.", l.SoldOn.Label(), first.Label())
	for i, c := range l.claims {
		if c.sale >= 0 {
			l.claims[i].ownSale = cmp.Or(c.ownSale, l.sold[c.sale].sold)
		}
	}
	if l.OwnSale == nil && claimed > 0 { // Some claims have no date of sale in either list.
		for i := range l.claims {
			l.claims[i].ownSale = nil
		}
	}
	for i, b := range l.sold {
		l.sold[i].sold = cmp.Or(b.shipped, b.sold)
	}
	l.SoldOn = first
}

// leaveOutUnmatched keeps a claim without a serial number, if its own date of sale can stand for that of the sales list.
func (l *ledger) leaveOutUnmatched() {
	if l.Serial == nil {
		return
	}
	var examples []string
	l.claims = slices.DeleteFunc(l.claims, func(c claim) bool {
		if c.sale != noSale {
			return false
		}
		serial := l.Serial.In(l.Cells.Row(c.index)).Text
		if serial == "" && c.lot != nil && !l.waits {
			return false
		}
		c.tally(&l.noSale)
		l.Tally(c.index, "was left out for a serial number that is not in the sales list")
		if !slices.Contains(examples, serial) && len(examples) < 3 {
			examples = append(examples, serial)
		}
		return true
	})
	if examples != nil {
		l.warnOfNoSale(l.noSale.Claims, "serial numbers such as "+prose.List(prose.Quoted(examples)))
	}
}

func (l *ledger) warnOfNoSale(count int, which string) {
	share := 100 * float64(count) / float64(max(numeric.Sum(l.claims, func(c claim) int { return c.units }), 1))
	say := l.Warn
	if share < 1 {
		say = l.Note
	}
	say("No sale was found for %s, with %s. If such claims belong to this product, every cost is about %s%% too low: complete the sales list, or correct them.",
		prose.Plural(count, "claim"), which, prose.Number(share, 2))
}

// settleWait finds a wait where the claims' own dates of sale come after those in the sales list.
func (l *ledger) settleWait() {
	var later, earlier int
	for _, c := range l.claims {
		if c.ownSale != nil && c.sold != nil {
			later, earlier = later+value.OneIf(before(c.sold, c.ownSale)), earlier+value.OneIf(before(c.ownSale, c.sold))
		}
	}
	l.waits = 5*later > len(l.claims) && later > 3*earlier
	switch {
	case l.waits:
		l.Note("The sales list has %s, and the claims have later dates of sale. Ages count from the sale, and the wait between the two is estimated.", l.SoldOn.Label())
	case later+earlier > 0:
		l.Note("The date of sale differs between the lists for %s. That of the sales list was used.", prose.Plural(later+earlier, "claim"))
	case !l.namesShipment():
	case l.OwnSale == nil || !detect.NamesRetail(l.OwnSale):
		if l.hasDetails() {
			l.Warn("Ages count from %s. If units wait before sale, their warranty ends later and costs more: add the date of sale to the claims.", l.SoldOn.Label())
		}
	case l.Serial == nil && l.Lot == l.OwnSale:
		l.mayWait = true
	}
}

func (l *ledger) namesShipment() bool {
	return l.SoldOn.Header.Has(words.Ship) && !detect.NamesRetail(l.SoldOn)
}

// checkOrder returns what is wrong with a claim's dates, or whether its repair came before the sale.
func (l *ledger) checkOrder(c claim) (f *table.Fault, early bool) {
	switch {
	case c.sold == nil:
		return nil, true
	case !l.waits && before(c.returned, c.sold) && l.Serial == nil && !l.hasDetails():
		return l.ReturnedOn.Fault("is a return before its shipment"), false
	case !l.waits:
		return nil, before(c.returned, c.sold)
	case c.ownSale == nil:
		return cmp.Or(l.OwnSale, l.Serial).Fault("has no date of sale, which the claim's age needs"), false
	case before(c.ownSale, c.sold):
		return cmp.Or(l.OwnSale, l.Serial).Fault("is a sale before its shipment, in " + l.SoldOn.Label()), false
	}
	return nil, before(c.returned, c.ownSale)
}

// dropExportDate ignores dates of report that are all the same.
func (l *ledger) dropExportDate() {
	const fewest = 3
	differs := func(c claim) bool { return c.reported != l.claims[0].reported }
	if len(l.claims) < fewest || l.claims[0].reported == nil || slices.ContainsFunc(l.claims, differs) {
		return
	}
	l.exported = l.claims[0].reported
	l.Note("Every claim has the same date under %s, which was taken for that of the export.", l.ReportedOn.Label())
	for i := range l.claims {
		l.claims[i].reported = nil
	}
}

// widenToMonths reads the dates of a column as months, if all are on the first day of one or all on the last.
func (l *ledger) widenToMonths() {
	widen(l, l.sold, func(b *batch) **value.Stamp { return &b.sold })
	widen(l, l.claims, func(c *claim) **value.Stamp { return &c.lot })
	widen(l, l.claims, func(c *claim) **value.Stamp { return &c.ownSale })
	widen(l, l.claims, func(c *claim) **value.Stamp { return &c.returned })
	widen(l, l.claims, func(c *claim) **value.Stamp { return &c.reported })
}

func widen[T any](l *ledger, rows []T, dateOf func(*T) **value.Stamp) {
	months, firsts, lasts := map[*value.Stamp]*value.Stamp{}, true, true
	for i := 0; i < len(rows) && (firsts || lasts); i++ {
		if date := *dateOf(&rows[i]); date != nil && months[date] == nil {
			day := value.Moment(date.Seconds)
			firsts, lasts = firsts && date.Unit == "" && day.Day() == 1, lasts && date.Unit == "" && day.AddDate(0, 0, 1).Day() == 1
			months[date] = l.share(value.Stamp{Dated: true, Seconds: day.AddDate(0, 0, 1-day.Day()).Unix(), Unit: life.Month})
		}
	}
	for i := 0; i < len(rows) && (firsts || lasts) && len(months) > 1; i++ {
		*dateOf(&rows[i]) = months[*dateOf(&rows[i])]
	}
}
