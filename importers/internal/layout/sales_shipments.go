package layout

import (
	"cmp"
	"errors"
	"fmt"
	"math"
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

var errTooManyPeriods = errors.New("the lists span too many periods: check their dates, or choose a longer unit")

// build makes a chart of plain lists, with the periods that they go by, and a ledger of all others.
func (l *ledger) build(unit life.Unit, unfit error) error {
	asOf, err := l.asOf()
	if err != nil {
		return err
	}
	if l.needsLedger(asOf, unit) {
		return l.buildLedger(asOf, unit, unfit)
	}
	if unfit != nil {
		return unfit
	}
	l.setCalendar(unit, asOf)
	s := &l.shipments
	s.SamePeriod = slices.ContainsFunc(l.claims, func(c claim) bool { return c.units > 0 && l.periodOf(c.returned) <= l.periodOf(c.sold) })
	if err := l.fillShipments(); err != nil {
		return err
	}
	l.notePeriods(asOf)
	l.warnOfUnsold()
	l.setShipments(s)
	return nil
}

func (l *ledger) firstSale() int64 {
	first := int64(math.MaxInt64)
	for _, b := range l.sold {
		if b.sold != nil {
			first = min(first, b.sold.Seconds)
		}
	}
	return first
}

// setCalendar numbers the periods, and leaves out the claims after the last second observed.
func (l *ledger) setCalendar(unit life.Unit, asOf int64) {
	anchor, s := l.firstSale(), &l.shipments
	base := value.PeriodIndex(unit, anchor, anchor)
	s.ExactAges = l.Options.ExactAges
	s.Calendar = life.Calendar{Unit: unit, Origin: value.PeriodStart(unit, base, anchor), Yearless: l.style.Named && !l.style.Dated}
	if !l.style.Dated && !l.style.Named {
		// Numbered periods keep their numbers.
		base, s.Calendar = 12*value.AnyYear-1, life.Calendar{Unit: cmp.Or(l.style.Unit, l.SoldOn.Header.Unit, l.Options.Unit)}
	}
	l.periodOf = func(s *value.Stamp) int { return value.PeriodIndex(unit, s.Seconds, anchor) - base }
	l.last, l.Pinned.Unit = l.periodOf(&value.Stamp{Seconds: asOf}), s.Calendar.Unit
	l.claims = slices.DeleteFunc(l.claims, func(c claim) bool {
		late := cmp.Or(c.reported, c.returned).Seconds > asOf
		if late {
			l.Tally(c.index, "after the as-of date was left out")
		}
		return late
	})
}

func (l *ledger) notePeriods(asOf int64) {
	s := &l.shipments
	if l.Options.AsOf == "" {
		l.Note("No as-of date was given, so observation was taken to end with the latest period in the lists.")
	}
	l.Note("Sales and returns were grouped by %s, up to %s.", cmp.Or(s.Calendar.Unit, "period"), s.PeriodName(l.last))
	if l.Options.AsOf != "" && s.Calendar.Start(l.last+1).Unix()-asOf > 3*value.DaySeconds+1 {
		l.Note("The as-of date is within its %s, which was counted as observed in full.", s.Calendar.Unit)
	}
}

// period returns the length of a period: that of the options, or else months,
// unless the lists themselves go by other periods. If those are too long for the options, it returns them with an error.
func (l *ledger) period() (life.Unit, error) {
	if !l.style.Dated {
		return life.Month, nil
	}
	distinct := l.datesOfSale()
	for _, c := range l.claims {
		distinct[c.lot], distinct[c.returned] = true, true
	}
	delete(distinct, nil)
	var all []value.Stamp
	labelled := life.Day
	for s := range distinct {
		all = append(all, *s)
		if s.Unit != "" && perYear(s.Unit) < perYear(labelled) {
			labelled = s.Unit
		}
	}
	slices.SortFunc(all, func(a, b value.Stamp) int { return cmp.Compare(a.Seconds, b.Seconds) })
	unit := cmp.Or(l.Options.Unit, labelled)
	if l.Options.Unit == "" && labelled == life.Day {
		unit = value.Rhythm(all)
	}
	switch {
	case !value.IsPeriodUnit(unit):
		return "", fmt.Errorf("sales cannot be grouped by %s: choose day, week, month, quarter or year", unit)
	case perYear(unit) > perYear(labelled):
		return labelled, fmt.Errorf("the lists go by %s, and so cannot give ages in %s", labelled, unit.Plural())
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
	latest = l.latestLeftOut
	later := func(dates ...*value.Stamp) {
		for _, s := range dates {
			if s != nil && (!latest.Dated || s.Seconds > latest.Seconds) {
				latest = *s
			}
		}
	}
	for _, b := range l.sold {
		later(b.sold)
	}
	for _, c := range l.claims {
		later(c.sold, c.returned, c.reported)
	}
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
				return nil, errTooManyPeriods
			}
			columns := max(l.last-key.period+value.OneIf(l.shipments.SamePeriod), 0)
			lot := life.Lot{Name: l.shipments.PeriodName(key.period), Period: key.period, Returns: make([]int, columns)}
			byKey[key] = &listedLot{Lot: lot, group: key.group}
			lots = append(lots, byKey[key])
		}
		byKey[key].Units += b.units
	}
	l.claims = slices.DeleteFunc(l.claims, func(c claim) bool {
		f := l.enter(byKey[keyOf(c.batch)], c.batch)
		if f != nil {
			reject(c.index, f)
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
