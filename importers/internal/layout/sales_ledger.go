package layout

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"relkit/analysis/claims"
	"relkit/analysis/life"
	"relkit/importers/internal/cell"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/value"
	"relkit/internal/base/numeric"
)

// hasDetails reports a column that a chart of returns has no place for.
func (l *ledger) hasDetails() bool {
	return cmp.Or(l.ReportedOn, l.Odometer, l.Part, cmp.Or(l.Costs...)) != nil
}

// needsLedger reports lists that a chart would get wrong, given the last second that was observed.
func (l *ledger) needsLedger(asOf int64, unit life.Unit) bool {
	claimed := map[int32]bool{}
	repeats := slices.ContainsFunc(l.claims, func(c claim) bool {
		again := l.ofOneUnit(c) && claimed[c.sale]
		claimed[c.sale] = true
		return again
	})
	built := slices.ContainsFunc(l.sold, func(b batch) bool { return b.sold == nil || b.built != nil && l.Serial != nil })
	unusual := l.waits || l.mayWait || repeats || built
	return unusual || l.hasDetails() || l.inDays() && l.endsWithin(asOf, unit)
}

// endsWithin reports an as-of date that is days short of the end of its period. One that was not given must be
// further short of it than the pace of the rows explains.
func (l *ledger) endsWithin(asOf int64, unit life.Unit) bool {
	const grace, recent, telling = 3 * value.DaySeconds, 90 * value.DaySeconds, 5
	anchor := l.firstSale()
	gap := value.PeriodStart(unit, value.PeriodIndex(unit, asOf, anchor)+1, anchor).Unix() - 1 - asOf
	rows := numeric.Sum(l.sold, func(b batch) int { return value.OneIf(b.sold.Seconds > asOf-recent && b.sold.Unit == "") }) +
		numeric.Sum(l.claims, func(c claim) int { return value.OneIf(c.returned.Seconds > asOf-recent) })
	return gap > grace && (l.Options.AsOf != "" || int64(rows)*gap > telling*recent)
}

// start returns the date from which a claim's age counts.
func (l *ledger) start(c claim) *value.Stamp {
	within := c.ownSale != nil && c.sold.Unit != "" && !before(c.ownSale, c.sold) && !before(c.sold, c.ownSale)
	if l.waits || within {
		return c.ownSale
	}
	return c.sold
}

// inDays reports that nearly every claim has the days of its sale and its repair, and not just their months.
func (l *ledger) inDays() bool {
	coarse := numeric.Sum(l.claims, func(c claim) int { return value.OneIf(c.returned.Unit != "" || l.start(c).Unit != "") })
	return l.style.Dated && 20*coarse < len(l.claims)
}

// lastReport returns the end of the record of claims, where no date was given. It asks if the last few dates lie far beyond the rest.
func (l *ledger) lastReport(latest int64) (int64, error) {
	if l.exported != nil {
		return value.LastSecond(*l.exported), nil
	}
	dates := numeric.Map(l.claims, func(c claim) int64 { return value.LastSecond(*cmp.Or(c.reported, c.returned)) })
	slices.Sort(dates)
	const strays, usual, months = 3, 20, 90 * value.DaySeconds
	for last := len(dates) - 1 - strays; last >= usual && last < len(dates)-1; last++ {
		if gap := dates[last+1] - dates[last]; gap > max(months, 2*(dates[last]-dates[last-usual])) {
			day := func(i int) string { return value.Moment(dates[i]).Format(time.DateOnly) }
			text := fmt.Sprintf("The claims stop on %s, but for a few dated up to %s. Up to which date are they complete?", day(last), day(len(dates)-1))
			return 0, schema.Ask("as-of", text,
				schema.Offer(day(last), "the later dates are slips"), schema.Offer(day(len(dates)-1), "the later dates are right"))
		}
	}
	// The sales may be listed further than the claims, by date or by a month that has not ended.
	coarse := slices.ContainsFunc(l.sold, func(b batch) bool { return b.sold != nil && b.sold.Unit != "" })
	if len(dates) > usual && (coarse || l.ReportedOn != nil || latest-dates[len(dates)-1] > dates[len(dates)-1]-dates[len(dates)-1-usual]) {
		return max(dates[len(dates)-1], value.LastSecond(l.latestLeftOut)), nil
	}
	return latest, nil
}

// buildLedger gives ages in months, unless the options say otherwise or the claims have only longer periods.
func (l *ledger) buildLedger(asOf int64, unit life.Unit, unfit error) (err error) {
	if l.inDays() {
		unit, unfit = cmp.Or(l.Options.Unit, life.Month), nil
	}
	if l.Options.AsOf == "" {
		asOf, err = l.lastReport(asOf)
	}
	if err := cmp.Or(unfit, err); err != nil {
		return err
	}
	l.setCalendar(unit, asOf)
	l.leaveOutUnplaced()
	l.Ledger, l.Unit = l.newLedger(asOf), l.shipments.Calendar.Unit
	if l.Options.AsOf == "" {
		l.Note("No as-of date was given, so the claims were taken to be complete up to %s. If the lists were exported later, give that date.",
			l.Ledger.Calendar.Name(l.Ledger.AsOf))
	}
	l.warnOfUnsold()
	l.checkClaims()
	return l.chartLedger()
}

// leaveOutUnplaced counts the claims whose own date of sale lies in a period without sales.
func (l *ledger) leaveOutUnplaced() {
	sold, first, earlier := map[int]bool{}, l.firstSale(), l.noSale.Claims
	for date := range l.datesOfSale() {
		for period := l.periodOf(date); period <= l.periodOf(&value.Stamp{Seconds: value.LastSecond(*date)}); period++ {
			sold[period] = true
		}
	}
	l.claims = slices.DeleteFunc(l.claims, func(c claim) bool {
		placed := sold[l.periodOf(c.sold)] || l.mayWait && c.sold.Seconds > first || c.units == 0
		if !placed {
			c.tally(&l.noSale)
			l.Tally(c.index, "was left out for a date of sale in a period with no sales")
		}
		return !placed
	})
	if l.noSale.Claims > earlier {
		l.warnOfNoSale(l.noSale.Claims-earlier, "dates of sale that the sales list does not reach")
	}
}

func (l *ledger) datesOfSale() map[*value.Stamp]bool {
	dates := map[*value.Stamp]bool{}
	for _, b := range l.sold {
		dates[b.sold] = true
	}
	delete(dates, nil)
	return dates
}

// chartLedger gives the data the chart and the records that all lists have. A lot has no more returns than units.
func (l *ledger) chartLedger() error {
	s, made := &l.shipments, l.Ledger
	periodOf := func(tick int) int { return tick }
	if made.Calendar != s.Calendar {
		periodOf = func(tick int) int { return s.Calendar.Period(made.Calendar.Start(tick)) }
	}
	units, lots := map[int]float64{}, map[int]*listedLot{}
	for _, sale := range made.Sales {
		units[periodOf(sale.Sold)] += sale.Units
	}
	if len(units)*l.last > mostCells {
		return errTooManyPeriods
	}
	for period, n := range units {
		lots[period] = &listedLot{Lot: life.Lot{Name: s.PeriodName(period), Period: period, Units: int(math.Round(n)),
			Returns: make([]int, max(l.last+1-period, 0))}}
	}
	for i, c := range made.Claims {
		if lot := lots[periodOf(c.Shipped)]; lot != nil && len(lot.Returns) > 0 {
			n := min(c.Count, lot.Units-lot.taken)
			lot.Returns[min(periodOf(c.Repaired)-lot.Period, len(lot.Returns)-1)] += n
			lot.taken, lot.row = lot.taken+n, cmp.Or(lot.row, l.ClaimRows[i].Index)
		}
	}
	s.SamePeriod, s.ExactAges, l.Shipments = true, false, s
	for _, period := range slices.Sorted(maps.Keys(lots)) {
		lot := lots[period]
		s.Lots = append(s.Lots, lot.Lot)
		for _, o := range s.LotObservations(lot.Lot) {
			l.Store.Add(Record{o, int32(cmp.Or(lot.row, l.First) + 1), -1, -1})
		}
	}
	return nil
}

// newLedger has a tick for each day, or else for each period of the chart.
func (l *ledger) newLedger(asOf int64) *claims.Ledger {
	made := &claims.Ledger{Calendar: l.shipments.Calendar, Unit: l.shipments.Calendar.Unit, Parts: l.parts.Names, Groups: l.Groups.Names,
		Waits: l.waits, MayWait: l.mayWait, Currency: l.currency(), SaleDates: l.OwnSale != nil && detect.NamesRetail(l.OwnSale),
		NoSale: l.noSale, BeforeSale: l.beforeSale,
		FirstFailures: l.Serial == nil && !l.hasDetails()}
	if l.Odometer != nil {
		made.DistanceUnit = cell.OwnUnit(l.Odometer)
	}
	tick, days := l.periodOf, l.inDays()
	if days {
		made.Calendar.Unit = life.Day
		origin := made.Calendar.Origin.Unix()
		tick = func(s *value.Stamp) int { return int(math.Floor(float64(s.Seconds-origin) / value.DaySeconds)) }
	}
	made.AsOf = tick(&value.Stamp{Seconds: asOf})
	made.Sales = l.ledgerSales(made.AsOf, tick)
	for _, c := range l.claims {
		if c.units == 0 {
			continue
		}
		x := claims.Claim{Sold: tick(l.start(c)), Repaired: tick(c.returned), Undated: c.reported == nil, Count: c.units,
			Cost: c.cost / float64(c.units), Distance: c.distance, Part: int(c.part), Group: int(c.group), Unit: -1}
		x.Repaired = max(x.Repaired, x.Sold)
		x.Built, x.Shipped, x.Reported = tick(cmp.Or(c.built, c.sold)), x.Sold, x.Repaired
		if l.waits {
			x.Shipped = min(tick(c.sold), x.Sold)
		}
		if c.reported != nil {
			x.Reported = max(min(tick(&value.Stamp{Seconds: value.LastSecond(*c.reported)}), max(tick(c.reported), made.AsOf)), x.Repaired)
		}
		if l.ofOneUnit(c) {
			x.Unit = int(c.sale)
		}
		made.Claims, l.ClaimRows = append(made.Claims, x), append(l.ClaimRows, ClaimRow{len(made.Claims), c.index})
	}
	return made
}

// ledgerSales adds up the sales that have the same dates. Those of a month are spread over its days, and the stock
// over twice the mean wait of the units that were sold.
func (l *ledger) ledgerSales(asOf int, tick func(*value.Stamp) int) (sales []claims.Sale) {
	places := map[claims.Sale]int{}
	add := func(s claims.Sale, units float64) {
		i, met := places[s]
		if !met {
			i, places[s], sales = len(sales), len(sales), append(sales, s)
		}
		sales[i].Units += units
	}
	waited, sold := 0, 1
	hasStock := slices.ContainsFunc(l.sold, func(b batch) bool { return b.sold == nil })
	for _, b := range l.sold {
		if b.sold != nil && b.shipped != nil {
			waited, sold = waited+max(tick(b.sold)-tick(b.shipped), 0), sold+1
		}
	}
	for i, b := range l.sold {
		start := cmp.Or(b.sold, b.shipped)
		s := claims.Sale{Built: tick(start), Shipped: tick(start), Sold: tick(start), Group: int(b.group)}
		if b.built != nil && l.Serial != nil {
			s.Built = tick(b.built)
		}
		if b.shipped != nil && hasStock {
			s.Shipped = min(tick(b.shipped), s.Sold)
		}
		last := s.Sold
		switch {
		case b.sold == nil:
			s.Sold = max(asOf, s.Shipped) + 1 + i%(2*waited/sold+1)
			last = s.Sold
		case start.Unit != "" && !l.waits:
			last = tick(&value.Stamp{Seconds: value.LastSecond(*start)})
			if s.Sold <= asOf {
				last = min(last, asOf)
			}
		}
		for each := float64(b.units) / float64(last+1-s.Sold); s.Sold <= last; s.Shipped, s.Sold = s.Shipped+1, s.Sold+1 {
			add(s, each)
		}
	}
	return sales
}
