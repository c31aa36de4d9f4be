package layout

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"relkit/analysis/life"
	"relkit/importers/internal/cell"
	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/internal/base/prose"
)

// mostCells bounds the size of the shipments that two lists make.
const mostCells = 20_000_000

func (l *ledger) build() error {
	if len(l.sold) == 0 {
		return errors.New("the sales list has no rows")
	}
	unit, err := l.period()
	if err != nil {
		return err
	}
	anchor := slices.MinFunc(l.sold, func(a, b batch) int { return cmp.Compare(a.sold.Seconds, b.sold.Seconds) }).sold.Seconds
	base := value.PeriodIndex(unit, anchor, anchor)
	l.periodOf = func(s value.Stamp) int { return value.PeriodIndex(unit, s.Seconds, anchor) - base }
	asOf, err := l.asOf()
	if err != nil {
		return err
	}
	l.last = value.PeriodIndex(unit, asOf, anchor) - base
	s := &l.shipments
	s.ExactAges = l.Options.ExactAges
	s.Calendar = life.Calendar{Unit: unit, Origin: value.PeriodStart(unit, base, anchor), Yearless: l.style.Named && !l.style.Dated}
	if !l.style.Dated && !l.style.Named {
		// Numbered periods keep their numbers.
		base, l.last = 12*value.AnyYear-1, l.last+base-12*value.AnyYear+1
		s.Calendar = life.Calendar{Unit: cmp.Or(l.style.Unit, l.SoldOn.Header.Unit, l.Options.Unit)}
	}
	l.returned = slices.DeleteFunc(l.returned, func(b batch) bool {
		if b.returned.Seconds > asOf {
			l.Tally(b.index, "after the as-of date was left out")
		}
		return b.returned.Seconds > asOf
	})
	s.SamePeriod = slices.ContainsFunc(l.returned, func(b batch) bool { return b.units > 0 && l.periodOf(b.returned) <= l.periodOf(b.sold) })
	if err := l.fillShipments(); err != nil {
		return err
	}
	l.Pinned.Unit = s.Calendar.Unit
	l.Note("Sales and returns were grouped by %s, up to %s.", cmp.Or(s.Calendar.Unit, "period"), s.PeriodName(l.last))
	if end := value.PeriodStart(unit, base+l.last+1, anchor).Unix(); end-asOf > 3*24*3600 && l.Options.AsOf != "" {
		l.Note("The as-of date is within its %s, which was counted as observed in full.", unit)
	}
	l.warnOfUnsold()
	l.setShipments(s)
	return nil
}

// period returns the length of a period: that of the options, or else months,
// unless the lists themselves go by other periods.
func (l *ledger) period() (life.Unit, error) {
	if !l.style.Dated {
		return life.Month, nil
	}
	var all []value.Stamp
	labelled := life.Day
	for _, b := range slices.Concat(l.sold, l.returned) {
		for _, s := range [...]value.Stamp{b.sold, b.returned} {
			if s.Dated {
				all = append(all, s)
			}
			if s.Unit != "" && perYear(s.Unit) < perYear(labelled) {
				labelled = s.Unit
			}
		}
	}
	unit := cmp.Or(l.Options.Unit, labelled)
	if l.Options.Unit == "" && labelled == life.Day {
		unit = value.Rhythm(all)
	}
	switch {
	case !value.IsPeriodUnit(unit):
		return "", fmt.Errorf("sales cannot be grouped by %s: choose day, week, month, quarter or year", unit)
	case perYear(unit) > perYear(labelled):
		return "", fmt.Errorf("the lists go by %s, and so cannot give ages in %s", labelled, unit.Plural())
	}
	return unit, nil
}

func perYear(unit life.Unit) float64 {
	n, _ := unit.PerYear()
	return n
}

// asOf returns the last second that was observed.
func (l *ledger) asOf() (int64, error) {
	latest, given, err := l.GivenAsOf()
	if given && !l.style.Dated {
		return 0, errors.New("an as-of date cannot be placed among periods without years: leave it out")
	} else if given || err != nil {
		return value.LastSecond(latest), err
	}
	// Observation ends for all at once, so the rows that were not chosen count too.
	latest = l.sold[0].sold
	for _, b := range slices.Concat(l.sold, l.returned, []batch{{sold: l.latestLeftOut}}) {
		for _, s := range [...]value.Stamp{b.sold, b.returned} {
			if s.Dated && s.Seconds > latest.Seconds {
				latest = s
			}
		}
	}
	l.Note("No as-of date was given, so observation was taken to end with the latest period in the lists.")
	return value.LastSecond(latest), nil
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

// fillShipments gives the shipments a lot for each period, and the data the lives of each
// group's part of them.
func (l *ledger) fillShipments() error {
	lots, err := l.lots(func(b batch) lotKey { return lotKey{l.periodOf(b.sold), -1} }, l.reject)
	if err != nil {
		return err
	}
	for _, lot := range lots {
		l.shipments.Lots = append(l.shipments.Lots, lot.Lot)
	}
	if l.SoldGroup != nil {
		mismatch := ""
		split, err := l.lots(func(b batch) lotKey { return lotKey{l.periodOf(b.sold), b.group} }, func(index int, f *table.Fault) {
			mismatch = cmp.Or(mismatch, fmt.Sprintf("within its group, row %d of the returns %s", index+1, f.Problem))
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
		for _, o := range l.shipments.LotObservations(lot.Lot) {
			l.Store.Add(Record{o, int32(cmp.Or(lot.row, l.First) + 1), -1, lot.group})
		}
	}
	return nil
}

// lots enters each sale and each return under its lot. It passes the returns that
// fit none to reject, and forgets them.
func (l *ledger) lots(keyOf func(batch) lotKey, reject func(index int, f *table.Fault)) ([]*listedLot, error) {
	byKey := map[lotKey]*listedLot{}
	var lots []*listedLot
	for _, b := range l.sold {
		key := keyOf(b)
		if byKey[key] == nil {
			if len(lots)*l.last > mostCells {
				return nil, errors.New("the lists span too many periods: check their dates, or choose a longer unit")
			}
			columns := max(l.last-key.period+value.OneIf(l.shipments.SamePeriod), 0)
			lot := life.Lot{Name: l.shipments.PeriodName(key.period), Period: key.period, Returns: make([]int, columns)}
			byKey[key] = &listedLot{Lot: lot, group: key.group}
			lots = append(lots, byKey[key])
		}
		byKey[key].Units += b.units
	}
	l.returned = slices.DeleteFunc(l.returned, func(b batch) bool {
		f := l.enter(byKey[keyOf(b)], b)
		if f != nil {
			reject(b.index, f)
		}
		return f != nil
	})
	slices.SortStableFunc(lots, func(a, b *listedLot) int { return a.Period - b.Period })
	return lots, nil
}

func (l *ledger) enter(lot *listedLot, b batch) *table.Fault {
	switch {
	case b.units == 0:
	case lot == nil:
		return cmp.Or(l.Lot, l.Serial).Fault("is in a period with no sales")
	case lot.taken+b.units > lot.Units:
		problem := fmt.Sprintf("brings the returns from %s to more than the %s sold", lot.Name, prose.Plural(lot.Units, "unit"))
		return cmp.Or(l.Counted, l.ReturnedOn).Fault(problem)
	case len(lot.Returns) > 0:
		lot.Returns[max(l.periodOf(b.returned)-lot.Period-value.OneIf(!l.shipments.SamePeriod), 0)] += b.units
		lot.taken, lot.row = lot.taken+b.units, cmp.Or(lot.row, b.index)
	}
	return nil
}

// dropGroups leaves the lots whole, with a warning if the groups were asked for.
func (l *ledger) dropGroups(reason string) {
	if l.Options.Name(role.Group) != "" {
		l.WarnUnused("by", reason)
	}
	l.Groups = cell.Labels{}
	if l.Is(l.ReturnedGroup, role.Group) {
		l.Unused = l.ReturnedGroup
	}
}
