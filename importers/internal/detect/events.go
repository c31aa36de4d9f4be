package detect

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// findEvents decides from the cells whether the rows are dated events, and if so keeps only what a log can use.
func (d *Draft) findEvents() {
	if d.Options.Layout != "" && d.asked.Row != Event || !slices.ContainsFunc(d.Columns, IsDate) || d.Has(role.AssetFailures) {
		return
	}
	asset, stated := cmp.Or(d.Assets()...), d.isKnownLog()
	if stated && !d.fixed[asset] {
		asset = d.assetOfLog(asset)
	}
	later := d.laterFailures()
	date := cmp.Or(append(slices.Clone(later), d.Dates(asset)...)...)
	switch {
	case later != nil:
		d.castEvents(d.One(role.Asset), date)
		d.give(role.LaterFailure, later[1:])
		d.keepOnly(role.InServiceDate, cmp.Or(d.Where(func(c *table.Column) bool { return IsDate(c) && dateRole(c) == role.InServiceDate })...))
	case date != nil && (stated || asset != nil && d.rowsAreEvents(asset, date)):
		d.castEvents(asset, date)
	}
}

// isKnownLog reports a log that the options or the words show. Without an age or a start, a date that is given or that has a
// kind of event beside it can only be a log's.
func (d *Draft) isKnownLog() bool {
	ageless := d.Has(role.EventDate) && !d.Has(role.Time) && d.unnamedNumbers() == nil
	dated := d.fixed[d.One(role.EventDate)] || ageless && d.eventColumn() != nil
	return d.logsEvents() || dated && !d.Has(role.InServiceDate) || d.listsJobs()
}

// listsJobs reports a column such as "Work type", in a table that has neither an age nor a date of installation.
func (d *Draft) listsJobs() bool {
	lived := d.Has(role.Time, role.FailureAge) || slices.ContainsFunc(d.Columns, func(c *table.Column) bool {
		return c.Header.Has(words.Install|words.Ship) || d.fixed[c] && d.roles[c] == role.InServiceDate
	})
	return !lived && slices.ContainsFunc(d.Columns, func(c *table.Column) bool { return words.Says(c.Name, words.Job) })
}

// IsDate reports a column of dates or periods, however they are written.
func IsDate(c *table.Column) bool { return c.Calendar() || c.NumberedDates() }

// assetOfLog returns the asset in what is known to be a log: where no label surely repeats, there may be one asset or a row for each.
func (d *Draft) assetOfLog(repeating *table.Column) *table.Column {
	named := d.One(role.Asset)
	if named != nil && (repeating == nil || AssetRank(repeating) < AssetLikely) && AssetRank(named) >= AssetCertain {
		return named
	}
	if repeating != nil && AssetRank(repeating) < AssetUnnamed && d.Changes(d.Follow(nil, nil), repeating) == 0 {
		return nil
	}
	return repeating
}

// laterFailures returns the dates under "Failure 1", "Failure 2" and so on, or nil.
func (d *Draft) laterFailures() []*table.Column {
	dates := d.Where(func(c *table.Column) bool {
		return !d.fixed[c] && c.Calendar() && c.Header.Has(words.Failure) && strings.ContainsAny(c.Name, "123456789")
	})
	if len(dates) < 2 || !d.Has(role.Asset) {
		return nil
	}
	return dates
}

// rowsAreEvents reports whether an asset's dates move on from row to row, while no row holds a life of its own.
func (d *Draft) rowsAreEvents(asset, date *table.Column) bool {
	if d.showsUnits() || d.Gaps(asset, date).Known() == 0 {
		return false
	}
	status := d.One(role.Status)
	rank := max(AssetRank(asset), AssetCertain*value.OneIf(d.fixed[asset]))
	began := d.One(role.InServiceDate)
	if began != nil && !d.startsJob(asset, began) {
		return false
	}
	// A job with a start and an end is an event, whatever else its row measures.
	job := began != nil && d.hasLastDate() && rank >= AssetLikely
	flagged := rank < AssetLikely && status != nil && status.Binary()
	return rank >= AssetUnnamed && !slices.ContainsFunc(d.Quantities(), func(c *table.Column) bool {
		return AgeRank(c) >= RankTime && d.mayBeLife(asset, date, c, job) || AgeRank(c) == RankUnnamed && flagged
	})
}

// showsUnits reports an age that was given, ages with both outcomes beside them, or a serial number for each row.
func (d *Draft) showsUnits() bool {
	status, own := d.One(role.Status), d.One(role.Asset)
	outcomes := status != nil && status.Said(words.Failed) > 0 && status.Said(words.Suspended) > 0 && d.Has(role.Time, role.InServiceDate)
	eachItsOwn := own != nil && !recurs(own) && AssetRank(own) >= AssetCertain
	return outcomes || eachItsOwn || d.fixed[d.One(role.Time)]
}

// mayBeLife reports a column that nothing shows to be a meter, or to belong to a job.
func (d *Draft) mayBeLife(asset, date, c *table.Column, ofJob bool) bool {
	ofJob = ofJob || d.IsBrief(asset, date, c) || d.TimesJob(asset, date, c)
	return !d.Accumulates(asset, date, c) && (d.FollowsGaps(asset, date, c) || !ofJob)
}

// startsJob reports whether what passed for the in-service date is the start of each row's job.
func (d *Draft) startsJob(asset, began *table.Column) bool {
	end := cmp.Or(d.One(role.FailureDate), d.One(role.EndDate))
	switch {
	case d.fixed[began] || d.Changes(d.Follow(asset, nil), began) == 0:
		return false
	case end == nil:
		return !began.Header.Has(words.Install | words.Ship)
	}
	return d.IsJob(asset, began, end)
}

// castEvents gives the columns the roles of a log.
func (d *Draft) castEvents(asset, date *table.Column) {
	d.events, d.Notes = true, slices.Clone(d.Sheet.Notes)
	course, event := d.Follow(asset, nil), d.eventColumn()
	for _, c := range d.Where(func(c *table.Column) bool { return !d.fixed[c] }) {
		switch {
		case c == asset:
			d.roles[c] = role.Asset
		case c == event:
			d.roles[c] = role.Event
		case IsDate(c):
			d.roles[c] = d.standingDate(c, date, course)
		case !d.Is(c, role.Mode, role.Group):
			d.roles[c] = d.numberInLog(c, asset, date)
		}
	}
	d.roles[date] = role.EventDate
	d.Drop(role.FailureDate)
	if !d.Has(role.TimeOfDay) && !d.Has(role.Time) {
		d.keepOnly(role.TimeOfDay, d.timeOfDay(date))
	}
	for _, r := range []role.Role{role.InServiceDate, role.EndDate} {
		d.keepOnly(r, firstBest(d.All(r), func(c *table.Column) int { return value.OneIf(c.Header.Has(words.Install | words.Censor)) }))
	}
	if !d.Has(role.Mode) {
		d.keepOnly(role.Mode, firstBest(slices.DeleteFunc(d.guessed(role.Ignore), func(c *table.Column) bool { return !namesWhatFailed(c) }),
			namesFailure))
	}
}

// timeOfDay returns the first time on a clock between a column of whole days and the next column of dates, or else one just before it.
func (d *Draft) timeOfDay(date *table.Column) *table.Column {
	if !d.namesDays(date) || d.Days(date).Share(func(day float64) bool { return day != math.Trunc(day) }) > 0 {
		return nil
	}
	at := slices.Index(d.Columns, date)
	after := d.Columns[at+1:]
	if next := slices.IndexFunc(after, func(c *table.Column) bool { return c.Dates > 0 }); next >= 0 {
		after = after[:next]
	}
	for _, c := range slices.Concat(after, d.Columns[max(at-1, 0):at]) {
		// The lengths of jobs, which are written alike, are mostly shorter.
		if !d.fixed[c] && d.LikeClock(c) && !c.Header.Has(words.Other|words.End) && d.Numbers(c).Median() >= 5 {
			return c
		}
	}
	return nil
}

// numberInLog keeps a meter, and the ages at which observation starts and ends.
func (d *Draft) numberInLog(c, asset, date *table.Column) role.Role {
	r := guess(c)
	if r == role.Entry || r == role.SuspensionAge || r == role.Time && d.Accumulates(asset, date, c) {
		return r
	}
	return role.Ignore
}

// namesWhatFailed reports labels under a header such as "Failure".
func namesWhatFailed(c *table.Column) bool {
	return c.Header.Concepts == words.Failure && !c.Numeric() && c.Distinct() > 1 && recurs(c)
}

// standingDate returns the role of a date that is the same in all rows of an asset: its installation, or its own end.
func (d *Draft) standingDate(c, date *table.Column, course table.Course) role.Role {
	after, r := d.Days(c).Minus(d.Days(date)), dateRole(c)
	switch {
	case d.Changes(course, c) > 0 || c.Dates == 0 && date.Dates > 0 && c.Years():
	case r == role.InServiceDate && after.Share(table.Positive) < 0.1:
		return r
	case r == role.EndDate && after.Share(table.NotNegative) == 1 && course.Steps(after).Known() > 0:
		return r
	}
	return role.Ignore
}

// eventColumn returns the column that says what kind of event each row is, or nil.
func (d *Draft) eventColumn() *table.Column {
	if slices.ContainsFunc(d.All(role.Status, role.Event, role.Mode), d.Fixed) && d.CodeColumn() != nil && d.fixed[d.CodeColumn()] {
		return nil
	}
	if d.Options.Name(role.Status) != "" || words.Key(d.Options.FailureCode) == schema.EveryRow {
		return nil
	}
	c := firstBest(d.Where(func(c *table.Column) bool { return !d.fixed[c] && !IsDate(c) }), EventRank)
	if c == nil || EventRank(c) < EventLikely {
		return nil
	}
	return c
}

// How surely a column gives the kind of an event.
const (
	EventPossible = 1 // some of its values speak of planned work
	EventLikely   = 2 // its header or its values say so
)

// EventRank is 0 if nothing suggests that a column gives the kind of each event. The state of a work order, such as "Complete", does not.
func EventRank(c *table.Column) int {
	h := c.Header
	if c.Filled == 0 || c.Distinct() > mostCodes/2 || c.Numeric() && !c.Whole() {
		return 0
	}
	said := c.Said(words.Failed, words.Installed, words.Planned, words.Ended, words.Replaced, words.Visited,
		words.Entered) - c.Codes.Counts["complete"]
	spelled := 5*(said+c.Said(words.Suspended)) >= 4*c.Filled && said > c.Said(words.Installed)
	spelled = spelled && (!h.Has(words.Other|words.Mode) || c.Distinct() > 1)
	rank := EventLikely * (value.OneIf(namesEvents(c)) + value.OneIf(spelled))
	return rank + value.OneIf(!c.Numeric() && c.Distinct() > 1 && slices.ContainsFunc(c.Codes.Written, func(text string) bool {
		return slices.Contains([]words.Status{words.Planned, words.Visited}, words.Hint(text))
	}))
}

func namesEvents(c *table.Column) bool {
	h := c.Header
	if c.Flags+c.Said(words.Yes, words.No) == c.Filled && !h.Has(words.Count|words.Other|words.Time) {
		return h.Has(words.Failure|words.Event|words.Censor|words.Suspension) || h.Concepts == words.State && c.Numeric()
	}
	return h.Has(words.Event) && !h.Has(words.Asset|words.Count|words.Time) && (recurs(c) || c.Filled < 10)
}
