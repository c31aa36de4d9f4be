package importers

import (
	"cmp"
	"fmt"
	"slices"

	"relkit/analysis/life"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/words"
)

// event is one row of a log.
type event struct {
	// at is the tick of the clock, or the reading of the meter. In a log with
	// both, date puts the readings in order.
	at, date float64
	index    int
	kind     words.Status
}

// rank orders the events of one moment.
func (e event) rank() int {
	switch e.kind {
	case words.Failed:
		return 0
	case words.Planned:
		return 1
	case words.Installed:
		return 2
	}
	return 3
}

// logReader turns the events of each asset into its history and its lives.
type logReader struct {
	recorder
	statuses                  *statusCodes
	clock                     *clock
	asset, date, meter, began *column
	assets                    labels
	events                    [][]event
	// How many assets lack a row for their installation, and for their end.
	unborn, open int
}

func (r *reader) readEventLog() (err error) {
	l := logReader{recorder: r.newRecorder(), asset: r.one(RoleAsset), date: r.one(RoleEventDate), meter: r.one(RoleTime), began: r.one(RoleInServiceDate)}
	if c := r.one(RoleEvent); c == nil {
		r.note("There is no event column, so each row was read as a failure.")
	} else if l.statuses, err = r.readStatuses(c); err != nil {
		return err
	} else if c.codes.counts["f"] > 0 {
		l.statuses.byCode[endLetter] = words.Ended
	}
	if l.meter == nil {
		l.clock, err = r.newClock(r.all(RoleEventDate, RoleInServiceDate))
	} else if r.settleUnit(); l.date != nil {
		var e orderEvidence
		r.dateEvidence([]*column{l.date}, &e)
		err = r.settleOrder(e)
	}
	if err == nil {
		err = r.walk(l.row)
	}
	if err != nil {
		return err
	}
	newestFirst := l.newestFirst()
	for i, events := range l.events {
		if newestFirst {
			slices.Reverse(events)
		}
		l.sort(events)
		l.follow(l.assets.names[i], events)
	}
	l.noteAssumptions()
	return nil
}

func (l *logReader) kind(index int, row *grid.Row) (words.Status, *fault) {
	if l.statuses == nil {
		return words.Failed, nil
	}
	switch kind := l.statuses.of(row); kind {
	case words.Replaced:
		l.count(index+1, "with a bare replacement or repair was read as a failure")
		return words.Failed, nil
	case words.Visited:
		l.count(index+1, "with an inspection or a reading was taken to renew nothing")
		return kind, nil
	case words.Failed, words.Installed, words.Planned, words.Ended, words.Suspended:
		return kind, nil
	}
	if l.statuses.column.in(row).Text == "" {
		return 0, l.statuses.column.fault("is empty, where an event is needed")
	}
	return 0, l.statuses.column.fault("is not a known event: write installed, failure, planned replacement or end")
}

func (l *logReader) row(index int, row *grid.Row) *fault {
	e := event{index: index}
	var installed float64
	var has, hasInstalled bool
	var f *fault
	if l.meter != nil {
		e.at, has, f = l.reading(index, row)
		if s, ok := readStamp(l.date.in(row), l.order); ok && s.dated {
			e.date = float64(s.seconds)
		} else if l.date != nil && f == nil {
			f = l.dateFault(l.date, l.date.in(row))
		}
	} else if e.at, has, f = l.clock.read(l.date, index, row); f == nil {
		installed, hasInstalled, f = l.clock.read(l.began, index, row)
	}
	if f == nil && has {
		e.kind, f = l.kind(index, row)
	}
	name := "Asset"
	if l.asset != nil {
		name = l.asset.in(row).Text
	}
	switch {
	case f != nil:
		return f
	case !has && !hasInstalled:
		return l.dateFault(l.date, l.date.in(row))
	case name == "":
		return l.asset.fault("is empty, where the asset is needed")
	}
	i := l.assets.of(name)
	if int(i) == len(l.events) {
		l.events = append(l.events, nil)
	}
	if hasInstalled && !slices.ContainsFunc(l.events[i][:min(len(l.events[i]), 100)], func(old event) bool { return old.kind == words.Installed && old.at == installed }) {
		l.events[i] = append(l.events[i], event{at: installed, index: index, kind: words.Installed})
	}
	if has {
		l.events[i] = append(l.events[i], e)
	}
	return nil
}

// reading returns the meter of a row. That of an installation may be left blank for 0.
func (l *logReader) reading(index int, row *grid.Row) (float64, bool, *fault) {
	if missing(l.meter.in(row)) && l.statuses != nil && l.statuses.of(row) == words.Installed {
		return 0, true, nil
	}
	x, f := l.age(l.meter, index, row)
	return x, f == nil, f
}

// newestFirst reports whether the readings of a log without dates only ever fall.
func (l *logReader) newestFirst() bool {
	rises, falls := 0, 0
	for _, events := range l.events {
		for i := 1; i < len(events); i++ {
			rises += count(events[i].at > events[i-1].at)
			falls += count(events[i].at < events[i-1].at)
		}
	}
	return rises == 0 && falls > 1
}

// sort orders events by date. Readings without dates keep the order of the
// file, so that a meter running backwards shows.
func (l *logReader) sort(events []event) {
	slices.SortStableFunc(events, func(a, b event) int {
		if l.date == nil {
			return count(a.kind == words.Ended) - count(b.kind == words.Ended)
		}
		return cmp.Or(cmp.Compare(a.date, b.date), cmp.Compare(a.at, b.at), a.rank()-b.rank())
	})
	// The first installation precedes whatever else happened at its moment.
	if i := slices.IndexFunc(events, func(e event) bool { return e.kind == words.Installed }); i > 0 && (events[i].at == events[0].at || l.date == nil && events[i].at < events[0].at) {
		first := events[i]
		copy(events[1:], events[:i])
		events[0] = first
	}
}

// course is the state of an asset as its events are followed.
type course struct {
	history life.History
	// origin is the tick of age 0, and renewed that of the last renewal.
	origin, renewed  float64
	last             event
	installed, ended bool
}

func (l *logReader) ageAt(c *course, at float64) float64 {
	if l.meter != nil {
		return at - c.origin
	}
	return l.clock.between(c.origin, at)
}

func (l *logReader) follow(asset string, events []event) {
	c := &course{history: life.History{Asset: asset}}
	for len(events) > 0 && l.clock != nil && events[len(events)-1].at > l.clock.cutoff {
		l.count(events[len(events)-1].index+1, "after the as-of date was left out")
		events = events[:len(events)-1]
	}
	if len(events) == 0 {
		return
	}
	c.last = event{index: events[0].index, kind: words.Installed}
	if first := events[0]; first.kind == words.Installed || l.meter == nil {
		c.installed = first.kind == words.Installed
		l.unborn += count(!c.installed)
		c.origin, c.renewed, c.last, events = first.at, first.at, first, events[1:]
	} else {
		l.unborn++
	}
	for i, e := range events {
		if f := l.step(c, e, i == len(events)-1); f != nil {
			l.reject(e.index, f)
		}
	}
	l.finish(c)
}

func (l *logReader) finish(c *course) {
	end := c.last.at
	if !c.ended {
		if l.open++; l.clock != nil {
			end = max(end, l.clock.asOf)
		}
	}
	if c.history.End = l.ageAt(c, end); end > c.renewed {
		l.closeLife(c, event{at: end, index: c.last.index, kind: words.Ended})
	}
	if until := l.options.RecordedUntil; until > 0 && c.history.End > until {
		h, later := &c.history, func(age float64) bool { return age > until }
		failures := len(h.Failures)
		h.Failures, h.Planned, h.End = slices.DeleteFunc(h.Failures, later), slices.DeleteFunc(h.Planned, later), until
		l.late.units, l.late.failures = l.late.units+1, l.late.failures+failures-len(h.Failures)
	}
	l.data.Histories = append(l.data.Histories, c.history)
}

func (l *logReader) step(c *course, e event, final bool) *fault {
	clock := cmp.Or(l.meter, l.date)
	switch {
	case e.at < c.last.at:
		return clock.fault(fmt.Sprintf("is below the reading in row %d: the meter of %s runs backwards", c.last.index+1, quote(c.history.Asset)))
	case c.ended && e.at > c.last.at:
		return clock.fault(fmt.Sprintf("comes after the end of %s in row %d", quote(c.history.Asset), c.last.index+1))
	case e.kind == words.Installed:
		if f := l.reinstall(c, e, clock); f != nil {
			return f
		}
	case e.kind == words.Suspended && !final:
		return l.statuses.column.fault("does not say whether the part was renewed: write planned replacement, inspection or end")
	case e.kind == words.Failed:
		c.history.Failures = append(c.history.Failures, l.ageAt(c, e.at))
		l.closeLife(c, e)
	case e.kind == words.Planned:
		c.history.Planned = append(c.history.Planned, l.ageAt(c, e.at))
		l.closeLife(c, e)
	}
	c.last, c.ended = e, c.ended || e.kind == words.Ended || e.kind == words.Suspended
	return nil
}

// reinstall starts the next life at a further installation: the asset stood
// still until its new part was in.
func (l *logReader) reinstall(c *course, e event, clock *column) *fault {
	switch {
	case !c.installed && l.meter == nil:
		return clock.fault(fmt.Sprintf("is an installation of %s after its event in row %d: correct a date, or add the first installation", quote(c.history.Asset), c.last.index+1))
	case e.at > c.renewed && c.last.kind != words.Failed && c.last.kind != words.Planned:
		return clock.fault(fmt.Sprintf("is a further installation of %s, with no failure or planned replacement just before it", quote(c.history.Asset)))
	}
	c.origin, c.renewed = c.origin+e.at-c.renewed, e.at
	l.count(e.index+1, "with a further installation was read as the start of the next life")
	return nil
}

func (l *logReader) closeLife(c *course, e event) {
	age := l.ageAt(&course{origin: c.renewed}, e.at)
	o := life.Suspended(age, 1)
	if e.kind == words.Failed {
		o = life.Failed(age, 1)
	}
	if until := l.options.RecordedUntil; until > 0 && l.ageAt(c, e.at) > until {
		o = life.Suspended(until-l.ageAt(c, c.renewed), 1)
		o.Count = count(o.Start > 0)
	}
	l.record(e.index, l.cells.Row(e.index), o)
	c.renewed = e.at
}

func (l *logReader) noteAssumptions() {
	switch {
	case l.unborn > 0 && l.meter != nil:
		l.note("With no installation row, the meter was taken to start at 0 (%s).", plural(l.unborn, "asset"))
	case l.unborn > 0:
		l.note("With no installation row, a history starts at its first event, which is not counted as a failure (%s).", plural(l.unborn, "asset"))
	}
	switch {
	case l.open > 0 && l.meter != nil:
		l.note("With no end row, observation was taken to end at the last reading (%s). Add end rows with the current readings, or the life comes out too short.", plural(l.open, "asset"))
	case l.open > 0:
		l.clock.noteAsOf()
	}
	if l.group != nil && l.asset != nil && l.filter == nil && l.groupsVaryWithinAssets() {
		l.note("An asset has events under several values of %s, and each was taken to renew it. If they are different parts, keep the rows of one.", l.group.label())
	}
}

func (l *logReader) groupsVaryWithinAssets() bool {
	return slices.ContainsFunc(l.events, func(events []event) bool {
		first := words.Key(l.group.in(l.cells.Row(events[0].index)).Text)
		return slices.ContainsFunc(events, func(e event) bool { return words.Key(l.group.in(l.cells.Row(e.index)).Text) != first })
	})
}
