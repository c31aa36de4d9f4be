package importers

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"relkit/analysis/life"
)

// mostCells bounds the size of the chart that two lists make.
const mostCells = 20_000_000

func (l *ledger) build() error {
	if len(l.sold) == 0 {
		return errors.New("the sales list has no rows")
	}
	unit, err := l.period()
	if err != nil {
		return err
	}
	anchor := slices.MinFunc(l.sold, func(a, b batch) int { return cmp.Compare(a.sold.seconds, b.sold.seconds) }).sold.seconds
	base := periodIndex(unit, anchor, anchor)
	periodOf := func(s stamp) int { return periodIndex(unit, s.seconds, anchor) - base }
	asOf, err := l.asOf()
	if err != nil {
		return err
	}
	last := periodIndex(unit, asOf, anchor) - base
	s := &life.Shipments{ExactAges: l.options.NevadaAges == NevadaExact, Calendar: life.Calendar{Unit: unit, Origin: periodStart(unit, base, anchor)}}
	if s.Calendar.Yearless = l.style.named && !l.style.dated; !l.style.dated && !l.style.named {
		// Numbered periods keep their numbers.
		base, last, s.Calendar = 12*anyYear-1, last+base-12*anyYear+1, life.Calendar{Unit: cmp.Or(l.style.unit, l.soldOn.header.Unit, l.options.Unit)}
	}
	l.returned = slices.DeleteFunc(l.returned, func(b batch) bool {
		if b.returned.seconds > asOf {
			l.count(b.index+1, "after the as-of date was left out")
		}
		return b.returned.seconds > asOf
	})
	s.SamePeriod = slices.ContainsFunc(l.returned, func(b batch) bool { return b.units > 0 && periodOf(b.returned) <= periodOf(b.sold) })
	t := timeline{s, periodOf, last}
	if err := l.fillChart(t); err != nil {
		return err
	}
	l.data.Resolved.Unit = s.Calendar.Unit
	l.note("Sales and returns were grouped by %s, up to %s.", cmp.Or(s.Calendar.Unit, "period"), s.PeriodName(last))
	if end := periodStart(unit, base+last+1, anchor).Unix(); end-asOf > 3*24*3600 && l.options.AsOf != "" {
		l.note("The as-of date is within its %s, which was counted as observed in full.", unit)
	}
	l.warnOfUnsold()
	l.setShipments(s)
	return nil
}

// asOf returns the last second that was observed.
func (l *ledger) asOf() (int64, error) {
	latest, given, err := l.givenAsOf()
	if given && !l.style.dated {
		return 0, errors.New("an as-of date cannot be placed among periods without years: leave it out")
	} else if given || err != nil {
		return lastSecond(latest), err
	}
	// Observation ends for all at once, so the rows that were not chosen count too.
	latest = l.sold[0].sold
	for _, b := range slices.Concat(l.sold, l.returned, []batch{{sold: l.latestLeftOut}}) {
		for _, s := range [...]stamp{b.sold, b.returned} {
			if s.dated && s.seconds > latest.seconds {
				latest = s
			}
		}
	}
	l.note("No as-of date was given, so observation was taken to end with the latest period in the lists.")
	return lastSecond(latest), nil
}

// timeline places the rows of the lists in the periods of a chart.
type timeline struct {
	*life.Shipments
	periodOf func(stamp) int
	last     int
}

// lotKey tells lots apart. Its group is −1 where they are not split by group.
type lotKey struct {
	period int
	group  int32
}

// listedLot is a lot with the index of its first row of returns.
type listedLot struct {
	life.Lot
	group      int32
	row, taken int
}

// fillChart gives the chart a lot for each period, and the data the lives of each
// group's part of them.
func (l *ledger) fillChart(t timeline) error {
	lots, err := l.lots(t, func(b batch) lotKey { return lotKey{t.periodOf(b.sold), -1} }, l.reject)
	if err != nil {
		return err
	}
	for _, lot := range lots {
		t.Lots = append(t.Lots, lot.Lot)
	}
	if l.soldGroup != nil {
		mismatch := ""
		split, err := l.lots(t, func(b batch) lotKey { return lotKey{t.periodOf(b.sold), b.group} }, func(index int, f *fault) {
			mismatch = cmp.Or(mismatch, fmt.Sprintf("within its group, row %d of the returns %s", index+1, f.problem))
		})
		if err != nil {
			mismatch = "there are too many groups and periods"
		}
		if mismatch == "" {
			lots = split
		} else {
			l.dropGroups(mismatch)
		}
	}
	for _, lot := range lots {
		for _, o := range t.LotObservations(lot.Lot) {
			l.data.Records = append(l.data.Records, Record{o, int32(cmp.Or(lot.row, l.first) + 1), -1, lot.group})
		}
	}
	return nil
}

// lots enters each sale and each return under its lot. It passes the returns that
// fit none to reject, and forgets them.
func (l *ledger) lots(t timeline, keyOf func(batch) lotKey, reject func(index int, f *fault)) ([]*listedLot, error) {
	byKey := map[lotKey]*listedLot{}
	var lots []*listedLot
	for _, b := range l.sold {
		key := keyOf(b)
		if byKey[key] == nil {
			if len(lots)*t.last > mostCells {
				return nil, errors.New("the lists span too many periods: check their dates, or choose a longer unit")
			}
			columns := max(t.last-key.period+count(t.SamePeriod), 0)
			byKey[key] = &listedLot{Lot: life.Lot{Name: t.PeriodName(key.period), Period: key.period, Returns: make([]int, columns)}, group: key.group}
			lots = append(lots, byKey[key])
		}
		byKey[key].Units += b.units
	}
	l.returned = slices.DeleteFunc(l.returned, func(b batch) bool {
		f := l.enter(t, byKey[keyOf(b)], b)
		if f != nil {
			reject(b.index, f)
		}
		return f != nil
	})
	slices.SortStableFunc(lots, func(a, b *listedLot) int { return a.Period - b.Period })
	return lots, nil
}

func (l *ledger) enter(t timeline, lot *listedLot, b batch) *fault {
	switch {
	case b.units == 0:
	case lot == nil:
		return cmp.Or(l.lot, l.serial).fault("is in a period with no sales")
	case lot.taken+b.units > lot.Units:
		return cmp.Or(l.counted, l.returnedOn).fault(fmt.Sprintf("brings the returns from %s to more than the %s sold", lot.Name, plural(lot.Units, "unit")))
	case len(lot.Returns) > 0:
		lot.Returns[max(t.periodOf(b.returned)-lot.Period-count(!t.SamePeriod), 0)] += b.units
		lot.taken, lot.row = lot.taken+b.units, cmp.Or(lot.row, b.index)
	}
	return nil
}
