package layout

import (
	"cmp"
	"fmt"
	"slices"

	"relkit/analysis/life"
	"relkit/importers/internal/cell"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/prose"
)

var eventLog = Spec{detect.Shape{
	Name: "event-log", Label: "Event log", Row: detect.Event,
	Optional: []role.Role{role.Asset, role.EventDate, role.Time, role.Event, role.InServiceDate, role.Mode, role.Group},
	Matches:  (*detect.Draft).LooksLikeLog, Settle: (*detect.Draft).SettleLog,
}, readEventLog}

// event is one row of a log.
type event struct {
	// at is the tick of the clock, or the reading of the meter. In a log with
	// both, date puts the readings in order.
	at, date float64
	index    int
	kind     words.Status
}

// rank orders the events of one moment. Those of any other kind come last.
var rank = [words.Missing + 1]int{words.Failed: -3, words.Planned: -2, words.Installed: -1}

// logReader turns the events of each asset into its history and its lives.
type logReader struct {
	*reading
	statuses                  *cell.Statuses
	clock                     *clock
	asset, date, meter, began *table.Column
	assets                    cell.Labels
	events                    [][]event
	// How many assets lack a row for their installation, and for their end.
	unborn, open int
}

func readEventLog(r *reading) (err error) {
	l := logReader{reading: r, asset: r.One(role.Asset), date: r.One(role.EventDate), meter: r.One(role.Time)}
	l.began = r.One(role.InServiceDate)
	if c := r.One(role.Event); c == nil {
		r.Note("There is no event column, so each row was read as a failure.")
	} else if l.statuses, err = r.ReadEvents(c); err != nil {
		return err
	}
	if l.meter == nil {
		l.clock, err = r.newClock(r.All(role.EventDate, role.InServiceDate))
	} else {
		r.SettleUnit()
	}
	if l.meter != nil && l.date != nil {
		var e cell.OrderEvidence
		e.AddColumns(r.Table, l.date)
		err = r.SettleOrder(e)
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
		l.follow(l.assets.Names[i], events)
	}
	l.noteAssumptions()
	return nil
}

func (l *logReader) kind(index int, row *grid.Row) (words.Status, *table.Fault) {
	if l.statuses == nil {
		return words.Failed, nil
	}
	switch kind := l.statuses.Of(row); kind {
	case words.Replaced:
		l.Tally(index, "with a bare replacement or repair was read as a failure")
		return words.Failed, nil
	case words.Visited:
		l.Tally(index, "with an inspection or a reading was taken to renew nothing")
		return kind, nil
	case words.Failed, words.Installed, words.Planned, words.Ended, words.Suspended:
		return kind, nil
	}
	if l.statuses.Column.In(row).Text == "" {
		return 0, l.statuses.Column.Fault("is empty, where an event is needed")
	}
	return 0, l.statuses.Column.Fault("is not a known event: write installed, failure, planned replacement or end")
}

func (l *logReader) row(index int, row *grid.Row) *table.Fault {
	e := event{index: index}
	installed, hasInstalled := 0.0, false
	has, f := l.readMoment(&e, row)
	if f == nil && l.meter == nil {
		installed, hasInstalled, f = l.clock.read(l.began, index, row)
	}
	if f == nil && has {
		e.kind, f = l.kind(index, row)
	}
	name := l.asset.In(row).Text
	switch {
	case f != nil:
		return f
	case !has && !hasInstalled:
		return l.DateFault(l.date, l.date.In(row))
	case name == "" && l.asset != nil:
		return l.asset.Fault("is empty, where the asset is needed")
	}
	i := l.assets.Of(cmp.Or(name, "Asset"))
	if int(i) == len(l.events) {
		l.events = append(l.events, nil)
	}
	known := func(old event) bool { return old.kind == words.Installed && old.at == installed }
	if hasInstalled && !slices.ContainsFunc(l.events[i][:min(len(l.events[i]), 100)], known) {
		l.events[i] = append(l.events[i], event{at: installed, index: index, kind: words.Installed})
	}
	if has {
		l.events[i] = append(l.events[i], e)
	}
	return nil
}

// readMoment gives an event its tick, or its reading and its date. An installation's reading may be left blank for 0.
func (l *logReader) readMoment(e *event, row *grid.Row) (has bool, f *table.Fault) {
	if l.meter == nil {
		e.at, has, f = l.clock.read(l.date, e.index, row)
		return has, f
	}
	if !table.Missing(l.meter.In(row)) || l.statuses == nil || l.statuses.Of(row) != words.Installed {
		e.at, f = l.Age(l.meter, e.index, row)
	}
	if s, ok := value.ReadStamp(l.date.In(row), l.Order); ok && s.Dated {
		e.date = float64(s.Seconds)
	} else if l.date != nil && f == nil {
		f = l.DateFault(l.date, l.date.In(row))
	}
	return f == nil, f
}

// newestFirst reports whether the readings of a log without dates only ever fall.
func (l *logReader) newestFirst() bool {
	rises, falls := 0, 0
	for _, events := range l.events {
		for i := 1; i < len(events); i++ {
			rises += value.OneIf(events[i].at > events[i-1].at)
			falls += value.OneIf(events[i].at < events[i-1].at)
		}
	}
	return rises == 0 && falls > 1
}

// sort orders events by date. Readings without dates keep the order of the
// file, so that a meter running backwards shows.
func (l *logReader) sort(events []event) {
	slices.SortStableFunc(events, func(a, b event) int {
		if l.date == nil {
			return value.OneIf(a.kind == words.Ended) - value.OneIf(b.kind == words.Ended)
		}
		return cmp.Or(cmp.Compare(a.date, b.date), cmp.Compare(a.at, b.at), rank[a.kind]-rank[b.kind])
	})
	// The first installation precedes whatever else happened at its moment.
	i := slices.IndexFunc(events, func(e event) bool { return e.kind == words.Installed })
	if i > 0 && (events[i].at == events[0].at || l.date == nil && events[i].at < events[0].at) {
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
		l.Tally(events[len(events)-1].index, "after the as-of date was left out")
		events = events[:len(events)-1]
	}
	if len(events) == 0 {
		return
	}
	c.last = event{index: events[0].index, kind: words.Installed}
	c.installed = events[0].kind == words.Installed
	l.unborn += value.OneIf(!c.installed)
	if first := events[0]; c.installed || l.meter == nil {
		c.origin, c.renewed, c.last, events = first.at, first.at, first, events[1:]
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
		l.open++
		if l.clock != nil {
			end = max(end, l.clock.asOf)
		}
	}
	c.history.End = l.ageAt(c, end)
	if end > c.renewed {
		l.closeLife(c, event{at: end, index: c.last.index, kind: words.Ended})
	}
	if until := l.Options.RecordedUntil; until > 0 && c.history.End > until {
		h, later := &c.history, func(age float64) bool { return age > until }
		failures := len(h.Failures)
		h.Failures, h.Planned, h.End = slices.DeleteFunc(h.Failures, later), slices.DeleteFunc(h.Planned, later), until
		l.Late.Units++
		l.Late.Failures += failures - len(h.Failures)
	}
	l.Histories = append(l.Histories, c.history)
}

func (l *logReader) step(c *course, e event, final bool) *table.Fault {
	clock := cmp.Or(l.meter, l.date)
	switch {
	case e.at < c.last.at:
		return clock.Fault(fmt.Sprintf("is below the reading in row %d: the meter of %s runs backwards",
			c.last.index+1, prose.Quote(c.history.Asset)))
	case c.ended && e.at > c.last.at:
		return clock.Fault(fmt.Sprintf("comes after the end of %s in row %d", prose.Quote(c.history.Asset), c.last.index+1))
	case e.kind == words.Installed:
		if f := l.reinstall(c, e, clock); f != nil {
			return f
		}
	case e.kind == words.Suspended && !final:
		return l.statuses.Column.Fault("does not say whether the part was renewed: write planned replacement, inspection or end")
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
func (l *logReader) reinstall(c *course, e event, clock *table.Column) *table.Fault {
	switch {
	case !c.installed && l.meter == nil:
		return clock.Fault(fmt.Sprintf("is an installation of %s after its event in row %d: correct a date, or add the first installation",
			prose.Quote(c.history.Asset), c.last.index+1))
	case e.at > c.renewed && c.last.kind != words.Failed && c.last.kind != words.Planned:
		return clock.Fault(fmt.Sprintf("is a further installation of %s, with no failure or planned replacement just before it", prose.Quote(c.history.Asset)))
	}
	c.origin, c.renewed = c.origin+e.at-c.renewed, e.at
	l.Tally(e.index, "with a further installation was read as the start of the next life")
	return nil
}

func (l *logReader) closeLife(c *course, e event) {
	age := l.ageAt(&course{origin: c.renewed}, e.at)
	o := life.Suspended(age, 1)
	if e.kind == words.Failed {
		o = life.Failed(age, 1)
	}
	if until := l.Options.RecordedUntil; until > 0 && l.ageAt(c, e.at) > until {
		o = life.Suspended(until-l.ageAt(c, c.renewed), 1)
		o.Count = value.OneIf(o.Start > 0)
	}
	l.record(e.index, l.Cells.Row(e.index), o)
	c.renewed = e.at
}

func (l *logReader) noteAssumptions() {
	switch {
	case l.unborn > 0 && l.meter != nil:
		l.Note("With no installation row, the meter was taken to start at 0 (%s).", prose.Plural(l.unborn, "asset"))
	case l.unborn > 0:
		l.Note("With no installation row, a history starts at its first event, which is not counted as a failure (%s).", prose.Plural(l.unborn, "asset"))
	}
	switch {
	case l.open > 0 && l.meter != nil:
		l.Note("With no end row, observation was taken to end at the last reading (%s). Add end rows with the current readings, or the life comes out too short.", prose.Plural(l.open, "asset"))
	case l.open > 0:
		l.clock.noteAsOf()
	}
	if l.group != nil && l.asset != nil && l.filter == nil && l.groupsVaryWithinAssets() {
		l.Note("An asset has events under several values of %s, and each was taken to renew it. If they are different parts, keep the rows of one.", l.group.Label())
	}
}

func (l *logReader) groupsVaryWithinAssets() bool {
	return slices.ContainsFunc(l.events, func(events []event) bool {
		first := words.Key(l.group.In(l.Cells.Row(events[0].index)).Text)
		return slices.ContainsFunc(events, func(e event) bool { return words.Key(l.group.In(l.Cells.Row(e.index)).Text) != first })
	})
}
