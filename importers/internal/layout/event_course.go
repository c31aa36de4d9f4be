package layout

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"relkit/analysis/life"
	"relkit/importers/internal/cell"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/prose"
)

// course is the state of an asset as its events are followed.
type course struct {
	*track
	history life.History
	// origin is the tick of age 0, and renewed that of the last renewal.
	origin, renewed  float64
	last             event
	installed, ended bool
	// unseen says that the present life began before observation did.
	unseen bool
	// failedLast says that it began with a failure.
	failedLast bool
}

func (l *logReader) ageAt(c *course, at float64) float64 {
	if l.meter != nil {
		return at - c.origin
	}
	return l.clock.between(c.origin, at)
}

// observed returns the events up to the as-of date. A log of dates starts at the first that tells of a life.
func (l *logReader) observed(events []event) []event {
	for len(events) > 0 && l.clock != nil && events[len(events)-1].at > l.clock.cutoff {
		l.Tally(events[len(events)-1].index, "after the as-of date was left out")
		events = events[:len(events)-1]
	}
	for len(events) > 0 && l.precedesRecord(events[0].kind) {
		events = events[1:]
	}
	return events
}

func (l *logReader) precedesRecord(kind words.Status) bool {
	if l.Options.FromFirstEvent {
		return kind != words.Failed && kind != words.Planned
	}
	return l.meter == nil && kind == words.Visited
}

func (l *logReader) follow(t *track) {
	events := l.observed(t.events)
	if len(events) == 0 {
		return
	}
	first := events[0]
	c := &course{track: t, history: life.History{Asset: l.assets.Names[t.asset]}, installed: first.kind == words.Installed}
	if t.part >= 0 {
		c.history.Asset += ", " + l.parts.Names[t.part]
	}
	c.last = event{index: first.index, kind: words.Installed}
	l.unborn += value.OneIf(!c.installed && first.kind != words.Entered)
	if c.installed || l.meter == nil || l.Options.FromFirstEvent {
		c.origin, c.renewed, c.last, events = first.at, first.at, first, events[1:]
	}
	// A meter's entry is a reading, like its other ages.
	c.history.Start = max(t.entry-c.origin*float64(value.OneIf(l.meter != nil)), 0)
	c.unseen, c.failedLast = c.history.Start > 0 || c.last.kind == words.Entered, c.last.kind == words.Failed
	for i, e := range events {
		if f := l.step(c, e, i == len(events)-1); f != nil {
			l.reject(e.index, f)
		}
	}
	l.finish(c)
}

// endOf returns the tick at which observation ends: the asset's own, or else that of the whole log.
func (l *logReader) endOf(c *course) float64 {
	switch {
	case c.ended:
		return c.last.at
	case !math.IsNaN(c.end) && (l.clock == nil || c.end <= l.clock.cutoff):
		return c.end
	}
	l.open++
	if l.clock != nil {
		return l.clock.asOf
	}
	return l.lastReading[c.asset]
}

func (l *logReader) finish(c *course) {
	end := max(c.last.at, l.endOf(c))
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
	c.history.Start = min(c.history.Start, c.history.End)
	l.Histories = append(l.Histories, c.history)
	if l.groupsAreParts() {
		l.HistoryParts = append(l.HistoryParts, l.parts.Names[c.part])
	}
}

func (l *logReader) groupsAreParts() bool { return l.part != nil && l.group == l.part }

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
		return l.statuses.Column.CodeFault("does not say whether the part was renewed: write planned replacement, inspection or end")
	case l.ageAt(c, e.at) < c.history.Start:
		return clock.Fault(fmt.Sprintf("is before the observation of %s starts", prose.Quote(c.history.Asset)))
	default:
		l.advance(c, e)
	}
	c.last, c.ended = e, c.ended || e.kind == words.Ended || e.kind == words.Suspended
	return nil
}

// advance applies an event that is in order.
func (l *logReader) advance(c *course, e event) {
	h, age := &c.history, l.ageAt(c, e.at)
	switch {
	case e.kind == words.Entered && len(h.Failures)+len(h.Planned) == 0:
		h.Start, c.unseen = age, age > 0
	case e.kind == words.Failed && l.continuesFailure(c, e):
		l.Tally(e.index, "with a failure soon after another was read as part of it")
		c.renewed = e.at
	case e.kind == words.Failed:
		h.Failures = append(h.Failures, age)
		l.closeLife(c, e)
	case e.kind == words.Planned && e.at == c.renewed && c.last.kind == words.Failed:
		l.Tally(e.index, "with a replacement at the moment of a failure was read as part of it")
	case e.kind == words.Planned:
		h.Planned = append(h.Planned, age)
		l.closeLife(c, e)
	}
}

func (l *logReader) continuesFailure(c *course, e event) bool {
	within := l.Options.MergeWithin
	return within > 0 && c.failedLast && l.ageAt(&course{origin: c.renewed}, e.at) <= within
}

// reinstall starts the next life at a further installation: the asset stood
// still until its new part was in.
func (l *logReader) reinstall(c *course, e event, clock *table.Column) *table.Fault {
	switch {
	case !c.installed && l.meter == nil && !l.installsAfterEach():
		return clock.Fault(fmt.Sprintf("is an installation of %s after its event in row %d: correct a date, or add the first installation",
			prose.Quote(c.history.Asset), c.last.index+1))
	case e.at > c.renewed && c.last.kind != words.Failed && c.last.kind != words.Planned:
		return clock.Fault(fmt.Sprintf("is a further installation of %s, with no failure or planned replacement just before it", prose.Quote(c.history.Asset)))
	}
	c.origin, c.renewed = c.origin+e.at-c.renewed, e.at
	l.Tally(e.index, "with a further installation was read as the start of the next life")
	return nil
}

// installsAfterEach reports that the options call a code an installation, as they do for the repair that follows each failure.
func (l *logReader) installsAfterEach() bool {
	return slices.ContainsFunc(cell.Listed(l.Options.Codes), func(code schema.Code) bool { return code.Meaning == schema.Installed })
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
	row := l.Cells.Row(e.index)
	if l.part != nil && l.part.In(row).Text == "" {
		row = l.Cells.Row(c.index) // for its group
	}
	group := l.group.In(row).Text
	if l.groupsAreParts() {
		group = l.parts.Names[c.part]
	}
	if c.unseen {
		l.entered++
	} else {
		l.recordIn(group, e.index, row, o)
	}
	c.renewed, c.unseen, c.failedLast = e.at, false, e.kind == words.Failed
}
