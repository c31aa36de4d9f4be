package detect

import (
	"errors"
	"fmt"
	"slices"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
)

// preferGivenAge drops the guesses that compete with an age or an event date that the options name.
func (d *Draft) preferGivenAge() {
	if d.fixed[d.One(role.Time)] {
		d.dropGuesses(role.SuspensionAge, role.FailureAge, role.End)
	}
	if d.fixed[d.One(role.EventDate)] {
		d.dropGuesses(role.Time)
	}
}

// requireOneAge leaves one way of giving the age.
func (d *Draft) requireOneAge() error {
	if d.Has(role.GroupAges, role.AssetFailures) || d.Has(role.MeterOn) && d.Has(role.MeterOff) {
		return nil
	}
	if d.Has(role.FailureAge, role.SuspensionAge, role.End) {
		return d.oneOfEach(role.FailureAge, role.SuspensionAge, role.Start, role.End, role.Entry, role.FailedCount, role.SuspendedCount)
	}
	if !d.Has(role.Time) && d.datesGiveAges() {
		return nil
	}
	if err := d.chooseAge(); err != nil {
		return err
	}
	return d.oneOfEach(role.Entry, role.Removed, role.FailedCount, role.SuspendedCount)
}

func (d *Draft) datesGiveAges() bool {
	ended := d.hasLastDate() || d.Has(role.EventDate)
	if d.Has(role.InServiceDate) && (ended || d.asked.AgesUpToAsOf) {
		return true
	}
	return ended && (d.logsEvents() || d.assetsRecur() && d.unnamedNumbers() == nil)
}

// preferDates drops an age that only the failed units have, or that is only a
// guess, when dates give one for every unit.
func (d *Draft) preferDates() {
	if !d.Has(role.InServiceDate) || !d.hasLastDate() || d.Options.Layout != "" {
		return
	}
	for _, c := range d.guessed(role.Time, role.FailureAge) {
		doubtful := c.Blank > 0 || AgeRank(c) <= rankPeriod || c.Header.Unknown > 0
		if doubtful || d.Options.AsOf != "" {
			d.roles[c] = role.Ignore
			d.Note("Ages were taken from the dates, not from %s.", c.Label())
		}
	}
	for _, c := range d.guessed(role.Start, role.End) {
		if c.Header.Unknown > 0 {
			d.roles[c] = role.Ignore
		}
	}
	if ages := d.All(role.Time); len(ages) == 1 && !d.fixed[ages[0]] {
		d.Note("Ages were taken from %s, not from the dates.", ages[0].Label())
	}
}

// pairMeters takes a reading at installation, and one that is never below it, for a host's meter when a part went on and came off.
func (d *Draft) pairMeters() {
	origins := d.Where(func(c *table.Column) bool {
		h := c.Header
		atInstallation := d.roles[c] == role.Time && !h.Has(words.Failure) && (h.Has(words.Install) || d.isSwitchedOn(c))
		atStart := d.roles[c] == role.Start && h.Has(words.Meter)
		return !d.fixed[c] && c.Numeric() && (atInstallation || atStart)
	})
	ends := slices.DeleteFunc(d.All(role.Time, role.End), func(c *table.Column) bool { return slices.Contains(origins, c) })
	switch {
	case len(origins) == 0 || len(ends) == 0 || origins[0].High == 0:
	case d.Options.Layout != "" || d.fixed[ends[0]]:
		d.roles[origins[0]] = role.Ignore
	case d.Numbers(ends[0]).Minus(d.Numbers(origins[0])).Share(table.NotNegative) >= 0.9:
		d.roles[origins[0]], d.roles[ends[0]] = role.MeterOn, role.MeterOff
		d.dropGuesses(role.Time, role.End, role.Start)
	}
}

// isSwitchedOn reports a header such as "Hours on", beside one such as "Hours off".
func (d *Draft) isSwitchedOn(c *table.Column) bool {
	off := func(other *table.Column) bool { return words.Says(other.Name, words.Off) }
	return words.Says(c.Name, words.On) && !off(c) && slices.ContainsFunc(d.All(role.Time), off)
}

// pairAlternatingAges takes two ages for those of failures and of suspensions, if one fills the blanks of the other.
func (d *Draft) pairAlternatingAges() {
	ages := d.All(role.Time)
	if len(ages) == 2 && !d.fixed[ages[0]] && d.complement(ages[0], ages[1]) {
		if failed := best(ages, AgeRank); len(failed) == 1 && AgeRank(failed[0]) == RankTimeToFailure {
			d.roles[failed[0]] = role.FailureAge
			d.Recast(role.Time, role.SuspensionAge)
		}
	}
}

// dropEmptyAges ignores an empty column of ages, unless it is the last.
func (d *Draft) dropEmptyAges() {
	for _, c := range d.guessed(role.Time) {
		if c.Filled == 0 && len(d.All(role.Time)) > 1 {
			d.roles[c] = role.Ignore
		}
	}
}

// pairAgeColumns finds the ages of failures that go with those of suspensions, or else leaves a plain age.
func (d *Draft) pairAgeColumns() {
	suspended := d.One(role.SuspensionAge)
	switch {
	case d.logsEvents():
	case suspended != nil && d.Has(role.Status) && !d.Has(role.Time) && !d.Has(role.FailureAge):
		d.Recast(role.SuspensionAge, role.Time)
	case suspended != nil && !d.Has(role.FailureAge):
		if failed := firstBest(d.All(role.Time), AgeRank); failed != nil {
			d.roles[failed] = role.FailureAge
			d.dropGuesses(role.Time)
		} else if unnamed := d.unnamedNumbers(); len(unnamed) == 1 {
			d.roles[unnamed[0]] = role.FailureAge
		}
	case suspended == nil && !d.asked.needs(role.FailureAge):
		d.Recast(role.FailureAge, role.Time)
	}
}

// alternate reports whether the second column fills the blanks of the first, or the reverse.
func (d *Draft) alternate(a, b *table.Column) bool {
	alike := func(row *grid.Row) bool { return table.Missing(a.In(row)) == table.Missing(b.In(row)) }
	return a.Filled > 0 && b.Filled > 0 && !slices.ContainsFunc(d.Sample, alike)
}

func (d *Draft) complement(a, b *table.Column) bool {
	return d.alternate(a, b) || d.outlasts(a, b) || d.outlasts(b, a)
}

// outlasts reports whether every unit has a present age, and some an age at failure that is no greater.
func (d *Draft) outlasts(present, failure *table.Column) bool {
	return present.Blank == 0 && failure.Blank > 0 && !d.Has(role.Status) &&
		d.Numbers(present).Minus(d.Numbers(failure)).Share(table.NotNegative) == 1
}

// settleLoneEnd makes an end without a start the age, unless there is a better one.
func (d *Draft) settleLoneEnd() {
	switch end := d.One(role.End); {
	case end == nil || d.Has(role.Start):
	case d.Has(role.FailedCount):
		d.Recast(role.End, role.Time)
	case d.Has(role.Time) && !d.fixed[end]:
		d.roles[end] = role.Ignore
	default:
		d.roles[end] = role.Time
	}
}

// settleStart decides whether a start opens an interval or is an entry age.
func (d *Draft) settleStart() error {
	switch start, end := d.One(role.Start), d.One(role.End); {
	case start == nil:
	case end == nil && !d.Has(role.Time):
		d.roles[start] = role.Time
	case end == nil && (start.Header.Has(words.Bound) || d.fixed[start]):
		d.roles[firstBest(d.All(role.Time), AgeRank)] = role.End
		d.dropGuesses(role.Time)
	case end == nil && d.fixed[d.One(role.Time)]:
		d.roles[start] = role.Ignore
	case d.Options.Layout == "" && !d.fixed[start] && (end == nil || d.mayBeEntry(start, end)):
		return schema.Ask("layout", "Does "+start.Label()+" open an interval within which the unit failed, or is it the age at which observation began?",
			schema.Offer(offerIntervals, "a failure came at some time between the two ages"),
			schema.Offer(offerTimeStatus, "observation began then, and a failure came exactly at the later age"))
	default:
		d.dropGuesses(role.Time)
	}
	return nil
}

// mayBeEntry reports whether rows are spans of observation, as in R's (start,
// stop, event): even the suspensions have two different ages.
func (d *Draft) mayBeEntry(start, end *table.Column) bool {
	status := d.One(role.Status)
	boundsFailure := start.Header.Has(words.Bound) || end.Blank > 0 || d.Has(role.Entry)
	if status == nil || boundsFailure || status.Said(words.IntervalCensored) > 0 {
		return false
	}
	exact := func(row *grid.Row) bool { return table.Code(start.In(row).Text) == table.Code(end.In(row).Text) }
	return !slices.ContainsFunc(d.Sample, exact) && (status.Distinct() > 1 || status.Said(words.Failed) == 0)
}

func (d *Draft) oneOfEach(roles ...role.Role) error {
	for _, r := range roles {
		if columns := d.All(r); len(columns) > 1 {
			return d.askWhichHas(r, columns)
		}
	}
	return nil
}

func (d *Draft) askWhichHas(r role.Role, columns []*table.Column) error {
	choices := numeric.Map(columns, func(c *table.Column) schema.Choice {
		return schema.Propose(d.Choices([]*table.Column{c})[0].Label, d.SetRole(c, r))
	})
	return schema.Ask("time", "The columns "+table.Labels(columns)+" could each be the "+prose.Quote(r.Label())+". Which is?", choices...)
}

// unnamedNumbers returns the columns of numbers whose names say nothing.
func (p *Plan) unnamedNumbers() []*table.Column {
	numbers := p.Where(func(c *table.Column) bool { return p.roles[c] == "" && c.Numeric() })
	likely := slices.DeleteFunc(slices.Clone(numbers), func(c *table.Column) bool { return c.Serial() || c.Binary() })
	if len(likely) > 0 {
		return likely
	}
	return best(numbers, func(c *table.Column) int { return value.OneIf(!c.Binary()) })
}

func (d *Draft) chooseAge() error {
	ages := best(d.All(role.Time), AgeRank)
	if len(ages) == 0 || !d.fixed[ages[0]] && AgeRank(ages[0]) == rankPeriod {
		ages = append(ages, d.unnamedNumbers()...)
	}
	if len(ages) > 1 && d.Header < 0 {
		// Beside real ages, a few small whole numbers are codes or counts.
		ages = best(ages, func(c *table.Column) int { return value.OneIf(!c.Whole() || c.High > 20) })
	}
	if i := slices.IndexFunc(ages, d.isFollowUp); i >= 0 && len(ages) == 2 && d.IsCovariate(ages[1-i], ages[i]) {
		ages = ages[i : i+1]
	}
	ages = d.withCompetingColumns(ages)
	if len(ages) != 1 {
		return d.askAboutAge(ages)
	}
	if others := slices.DeleteFunc(d.All(role.Time), func(c *table.Column) bool { return c == ages[0] }); len(others) > 0 {
		d.Note("The age was taken from %s, not from %s.", ages[0].Label(), table.Labels(others))
	}
	d.keepOnly(role.Time, ages[0])
	return nil
}

func (p *Plan) isFollowUp(c *table.Column) bool {
	return p.Has(role.Status) && slices.Contains([]string{"time", "futime"}, words.Fold(c.Name))
}

// IsCovariate reports the "age" of a table that has a "time" and a status, as statisticians write one.
func (p *Plan) IsCovariate(c, time *table.Column) bool {
	return p.isFollowUp(time) && words.Fold(c.Name) == "age"
}

func (d *Draft) askAboutAge(ages []*table.Column) error {
	if len(ages) == 0 {
		ages = d.Where(func(c *table.Column) bool {
			return c.Numeric() && !c.Binary() && !c.Serial() && d.roles[c] != role.Asset
		})
	}
	if d.Header < 0 && len(ages) > max(len(d.Sample), 2) {
		return errors.New("the ages run along rows: give each unit a row of its own, or have the table turned")
	}
	if len(ages) == 0 || d.Has(role.FailureDate, role.FailedCount) && !d.Is(ages[0], "", role.Time) {
		return d.NoAges()
	}
	const most = 12
	return schema.Ask("time", "Which column holds the age of each unit?", d.Choices(ages[:min(len(ages), most)])...)
}

// withCompetingColumns adds to a lone "failure time" the other times beside which it is so short that it may be
// how long the failure lasted.
func (d *Draft) withCompetingColumns(ages []*table.Column) []*table.Column {
	if len(ages) != 1 || d.fixed[ages[0]] || AgeRank(ages[0]) != RankTimeToFailure {
		return ages
	}
	c := ages[0]
	return append(ages, d.Where(func(other *table.Column) bool {
		alike := d.roles[other] == role.Time && AgeRank(other) == RankTime && other.Header.Unit == c.Header.Unit
		return alike && other.Distinct() > 1 && 5*c.High < other.High && c.High < other.Low
	})...)
}

// NoAges returns the error that says what a table lacks to give ages.
func (p *Plan) NoAges() error { return unclear{p.lack()} }

// ErrUnclear marks the errors for a table that was not understood, and that another kind of row might suit.
var ErrUnclear = errors.New("the table was not understood")

type unclear struct{ error }

func (unclear) Is(target error) bool { return target == ErrUnclear }

func (p *Plan) lack() error {
	switch {
	case p.Has(role.FailedCount) && p.Has(role.EventDate, role.Shipped):
		return fmt.Errorf("%s counts failures by date, which does not say how old the units were: split them by lot and period, as in a Nevada chart", p.One(role.FailedCount).Label())
	case p.Has(role.FailureDate):
		return fmt.Errorf("%s gives no age without the date on which each unit went into service: add that column, or a sales list", p.One(role.FailureDate).Label())
	case p.Has(role.InServiceDate):
		return fmt.Errorf("%s gives no age without the date of each failure: add that column, and leave it blank for units still running", p.One(role.InServiceDate).Label())
	case p.Has(role.EventDate):
		return errors.New("it is not clear what the dates under " + table.Labels(p.All(role.EventDate)) + " are: give those columns their roles")
	}
	return errors.New("no column holds ages or dates: the table has " + table.Labels(p.Columns) +
		"; add a column of numbers with a name such as Hours")
}

// listAges tells the reader of cells which columns hold ages, or a meter's readings in place of dates.
func (d *Draft) listAges() {
	d.MainAges, d.UnitColumn = d.All(role.Time, role.End, role.MeterOff), d.One(role.AgeUnit)
	d.Ages = d.Where(func(c *table.Column) bool {
		return d.Is(c, role.Time, role.End, role.Start, role.FailureAge, role.SuspensionAge, role.Entry, role.MeterOn, role.MeterOff,
			role.GroupAges) ||
			c.Numeric() && !c.NumberedDates() && d.Is(c, role.InServiceDate, role.FailureDate, role.EndDate, role.AssetFailures)
	})
}
