package detect

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// settleCounts decides what numbers under "Failed" and "Suspended" are: codes,
// counts or ages.
func (d *Draft) settleCounts() {
	d.findRemovalFlag()
	failed, suspended := d.One(role.FailedCount), d.One(role.SuspendedCount)
	switch {
	case failed == nil && suspended == nil:
	case d.Options.Name(role.Status) != "" && d.Has(role.Status):
		d.dropGuesses(role.FailedCount, role.SuspendedCount)
	case flagsAges(failed, suspended) && !d.Has(role.Time, role.End):
		d.Recast(role.FailedCount, role.Time)
		d.Recast(role.SuspendedCount, role.Status)
	case d.holdAges(failed, suspended):
		d.Recast(role.FailedCount, role.FailureAge)
		d.Recast(role.SuspendedCount, role.SuspensionAge)
	case failed == nil || suspended == nil:
		d.settleLoneCount(failed, suspended)
	}
}

// findRemovalFlag takes 0 and 1 under "Removed" for a status, in a long list that is not in order of age as a test's would be.
func (d *Draft) findRemovalFlag() {
	removed, failed := cmp.Or(d.guessed(role.Removed)...), d.One(role.FailedCount)
	flagged := d.Has(role.Status) || failed != nil && failed.Binary()
	if removed == nil || !removed.Binary() || removed.Numbers < 30 || flagged {
		return
	}
	// The ages may be in order only within some groups.
	inOrder := func(age *table.Column) bool { return d.Steps(nil, age).Share(table.NotNegative) >= 0.85 }
	if d.Has(role.Time) && !slices.ContainsFunc(d.All(role.Time), inOrder) {
		d.roles[removed] = role.Status
		d.dropGuesses(role.FailedCount)
	}
}

// settleLoneCount is settleCounts for one such column, beside a nil one.
func (d *Draft) settleLoneCount(failed, suspended *table.Column) {
	switch {
	case failed != nil && d.Has(role.Removed):
		d.Recast(role.Removed, role.SuspendedCount)
	case failed != nil:
		if failed.Binary() {
			d.Recast(role.FailedCount, role.Status)
		}
	case suspended.Binary() && !suspended.Header.Has(words.Count) || suspended.Header.Has(words.Censor):
		d.Recast(role.SuspendedCount, role.Status)
	default:
		d.Recast(role.SuspendedCount, role.Removed)
	}
}

// flagsAges reports ages under "Failures", with 0 or 1 under "Censored" beside each.
func flagsAges(failed, suspended *table.Column) bool {
	if failed == nil || suspended == nil {
		return false
	}
	return suspended.Binary() && failed.High > 20 && failed.Filled == suspended.Filled
}

// holdAges reports whether those columns, of which one may be nil, hold ages.
func (d *Draft) holdAges(failed, suspended *table.Column) bool {
	if age := d.One(role.Time); age != nil && failed == nil {
		return listsAges(suspended, age)
	}
	if d.Has(role.Time, role.End, role.InServiceDate) || d.asked.needs(role.FailedCount) {
		return false
	}
	if suspended == nil && failed.Whole() && d.Has(role.EventDate, role.Shipped) {
		return false
	}
	counting := func(c *table.Column) bool { return c == nil || c.Binary() || c.Header.Has(words.Count) }
	others := d.Where(func(c *table.Column) bool { return d.roles[c] == "" && c.Numeric() && !c.Serial() && !c.Binary() })
	return len(others) == 0 || !counting(failed) || !counting(suspended)
}

// listsAges reports whether numbers beside the ages of failures are ages too, and not counts.
func listsAges(c, failures *table.Column) bool {
	if c.Binary() || c.Header.Has(words.Count|words.Censor) || dwindles(c) {
		return false
	}
	asLargeAsAges := c.Low > 0 && c.High > failures.High/4 && c.High > 10
	return !c.Whole() || failures.Blank > 0 || asLargeAsAges
}

// dwindles reports whether the column gives the units left after each row.
func dwindles(c *table.Column) bool {
	falls := c.Numbers > 2 && c.Rises == 0 && c.Low < c.High
	return falls && c.Whole() && strings.Contains(words.Fold(c.Name), "surviv")
}

func (d *Draft) askAboutCount(c *table.Column) error {
	return schema.Ask("count", "Is "+c.Label()+" the number of units that each row stands for?",
		append(d.Choices([]*table.Column{c}), schema.Offer(schema.NoColumn, "no, each row is one unit"))...)
}

// settleCount keeps one column for the number of units in a row.
func (d *Draft) settleCount() error {
	// A row of no units says nothing, so a column with many zeros counts something else.
	for _, c := range d.guessed(role.Count) {
		if c.Header.Unknown > 0 && 10*c.Codes.Counts["0"] > c.Filled {
			d.roles[c] = role.Ignore
		}
	}
	counts := best(d.All(role.Count), func(c *table.Column) int { return 2*value.OneIf(c.Whole()) + value.OneIf(c.Header.Unknown == 0) })
	if len(counts) == 0 || d.logsEvents() {
		return nil
	}
	if len(counts) > 1 && counts[0].Name != counts[1].Name {
		return schema.Ask("count", "Which column holds the number of units in each row?",
			append(d.Choices(counts), schema.Offer(schema.NoColumn, "each row is one unit"))...)
	}
	c := d.nearest(counts)
	d.keepOnly(role.Count, c)
	if !d.fixed[c] && (c.Header.Unknown > 0 || c.Header.Has(words.Event)) && !c.Within(1, 1) {
		return d.askAboutCount(c)
	}
	return nil
}

// refuseUnitsLeft stops at a column of the units left, which would pass for those suspended.
func (d *Draft) refuseUnitsLeft() error {
	for _, c := range d.guessed(role.SuspendedCount, role.Removed) {
		if dwindles(c) {
			return fmt.Errorf("%s seems to hold the units left at each age: replace it by the number suspended at each age, with those left at the end in the last row", c.Label())
		}
	}
	return nil
}

// refuseUncountedUnits stops at a table of counts that shows more units than it accounts for.
func (d *Draft) refuseUncountedUnits() error {
	failed := d.One(role.FailedCount)
	if !d.Shape.needs(role.FailedCount) || failed == nil || d.Options.Layout != "" || d.Has(role.Tested) {
		return nil
	}
	if totals := d.All(role.Count, role.Shipped); len(totals) > 0 && !d.Has(role.SuspendedCount) {
		return unclear{fmt.Errorf("the table has %s beside %s, which does not say when the other units were last seen running: add a column of the number suspended at each age", totals[0].Label(), failed.Label())}
	}
	d.listAges()
	for _, c := range d.guessed("", role.Ignore, role.Count) {
		if d.showsUncountedUnits(c) {
			return fmt.Errorf("%s seems to hold the units at risk, and not all of them are counted as failed or suspended: give the number suspended at each age in a column, with those left at the end in the last row", c.Label())
		}
	}
	return nil
}

// showsUncountedUnits reports whether a column falls by each row's counts, as
// the number at risk of a life table does, and starts above their sum.
func (d *Draft) showsUncountedUnits(c *table.Column) bool {
	if !c.Whole() || c.Rises > 0 || d.Partial {
		return false
	}
	rows, exact, counted, expected := 0, 0, 0, -1
	for _, row := range d.Sample {
		atRisk, f := d.Units(c, row)
		if f != nil || atRisk == 0 {
			continue
		}
		failed, _ := d.Units(d.One(role.FailedCount), row)
		suspended, _ := d.Units(d.One(role.SuspendedCount), row)
		rows, exact, counted = rows+1, exact+value.OneIf(atRisk == expected), counted+failed+suspended
		expected = atRisk - failed - suspended
	}
	return c.High > float64(counted) && (exact > 1 && 2*exact >= rows-1 || strings.Contains(words.Fold(c.Name), "risk"))
}

// findHiddenCount makes sure that no column that may count the units of a row is passed over in silence.
func (d *Draft) findHiddenCount() error {
	counted := d.Has(role.Count) || d.Options.Name(role.Count) != "" || d.Shape.needs(role.FailedCount)
	if counted || d.Shape.Row == Event {
		return nil
	}
	failed, shipped, dated := d.One(role.FailedCount), d.One(role.Shipped), d.Shape.needs(role.InServiceDate)
	switch {
	case failed != nil && dated && !d.Has(role.Status):
		d.roles[failed] = role.Count
		return nil
	case failed != nil && !failed.Binary():
		return d.askAboutCount(failed)
	case shipped != nil && dated && holdsCounts(shipped):
		return d.askAboutCount(shipped)
	}
	return d.askAboutSpareCounts()
}

func holdsCounts(c *table.Column) bool { return c.Whole() && !c.Within(1, 1) }

// askAboutSpareCounts asks about whole numbers that are spread as counts are, or that stand in a table without names.
func (d *Draft) askAboutSpareCounts() error {
	for _, c := range d.guessed("", role.Ignore, role.Asset) {
		// Counts are often 1, and now and then much more. Labels leave no such gaps.
		skewed := c.Low == 1 && 3*c.Flags >= c.Numbers && c.High > float64(2*c.Distinct())
		if c.Whole() && skewed {
			return d.askAboutCount(c)
		}
	}
	spare := d.Where(func(c *table.Column) bool { return d.roles[c] == "" && holdsCounts(c) && !c.Serial() })
	if len(spare) == 0 || d.Header >= 0 || d.Options.Layout != "" {
		return nil
	}
	if c := spare[0]; c.Low == 0 && d.Shape.AgesAlone {
		return schema.Ask("layout", "The table has no header. Does "+c.Label()+" count the units that were removed at each failure?",
			schema.Offer(offerProgressive, "yes"), schema.Offer(offerTimes, "no, leave it out"))
	}
	return schema.Ask("count", "The table has no header. Does a column hold the number of units in each row?",
		append(d.Choices(spare), schema.Offer(schema.NoColumn, "each row is one unit"))...)
}
