package table

import (
	"strings"
	"unicode"

	"relkit/analysis/life"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// DateConcepts say what happened on a date.
const DateConcepts = words.Install | words.Ship | words.Start | words.End | words.Failure | words.Return | words.Removed

// NumberedDates reports whether the column holds dates as plain numbers: years,
// a spreadsheet's day numbers, or 20240131.
func (c *Column) NumberedDates() bool {
	h := c.Header
	if h.Concepts == 0 && h.Unit == "" {
		return c.Name != "" && c.mayBeDayNumbers()
	}
	if !h.Has(DateConcepts|words.Event|words.Date) || h.Has(words.Count) {
		return false
	}
	if c.Years() {
		return h.Has(words.Date) || h.Unit == life.Year && c.NumbersPeriods()
	}
	namesDay := h.Has(words.Date) && !h.Has(words.Time) && words.Fold(c.Name) != "data"
	months := h.Unit == life.Month && c.Whole() && c.Within(190001, 210012)
	return namesDay && c.numbersDays() || months
}

func (c *Column) numbersDays() bool {
	return c.withinOrZero(10_000, 80_000) || c.Whole() && c.withinOrZero(19000101, 99991231) || c.Within(value.FirstEpoch, value.LastEpoch)
}

// mayBeDayNumbers reports a spreadsheet's days of some years since 2000. As ages they would be absurdly alike.
func (p *profile) mayBeDayNumbers() bool {
	return p.Numbers >= 8 && p.Within(36_526, 51_000) && p.High-p.Low > 60 && p.High-p.Low < 5000
}

// Years reports whole numbers that could be those of the calendar.
func (p *profile) Years() bool {
	return p.Whole() && p.Low >= 1800 && p.highYear >= 1900 && p.highYear <= 2100
}

// NumbersPeriods reports whether the column may hold the numbers of periods, as
// "Return month" does and "Months to return" does not.
func (c *Column) NumbersPeriods() bool {
	h := c.Header
	namesOnePeriod := value.IsPeriodUnit(h.Unit) && !strings.Contains(words.Fold(c.Name), string(h.Unit)+"s")
	return c.Whole() && !h.Has(words.Time|words.Count) && (h.Has(words.Date) || namesOnePeriod)
}

// How surely a column is the status.
const (
	StatusByHeader = 1 + iota
	StatusByCells
	StatusByBoth
)

const statusConcepts = words.State | words.Censor | words.Event | words.Failure | words.Suspension | words.Return

// StatusRank says how surely the column is the status, and is 0 if nothing suggests it.
func (c *Column) StatusRank() int {
	outcomes := c.Said(words.Failed, words.Suspended, words.Installed, words.Planned, words.Ended, words.Replaced)
	sided := c.Said(words.LeftCensored, words.IntervalCensored)
	answers := c.Said(words.Yes, words.No) + c.Flags
	// Under "Claim", values that never repeat are the claims' numbers.
	named := c.Header.Has(statusConcepts) && !c.Header.Has(words.Other|words.Date) && (c.Distinct() < c.Filled || c.Filled < 6)
	switch {
	case named && c.Filled > 0 && 2*(outcomes+sided+answers) >= c.Filled,
		c.Header.Concepts == words.Install && answers == c.Filled:
		return StatusByBoth
	case c.spellsStatus(outcomes, sided):
		return StatusByCells
	case named && !c.Header.Has(words.Asset|words.Group):
		return StatusByHeader
	}
	return 0
}

// spellsStatus reports whether the cells alone show the column to be a status.
// L and R, or a grade of C, do not; nor do remarks on some of the rows.
func (c *Column) spellsStatus(outcomes, sided int) bool {
	if outcomes == 0 || 5*(outcomes+sided) < 4*c.Filled || c.Header.Has(words.From|words.To) {
		return false
	}
	if c.Name == "" {
		return true
	}
	if c.Header.Has(words.Other) {
		return c.Blank == 0 && c.Said(words.Failed) > 0 && c.Said(words.Suspended) > 0
	}
	failures := c.Said(words.Failed) > 0 && (c.Distinct() > 1 || c.Header.Concepts == 0)
	return failures || c.Said(words.Installed) > 0 && c.Said(words.Replaced) > 0
}

// outline returns a label without its digits.
func outline(label string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) {
			return -1
		}
		return r
	}, Code(label))
}

// alike counts the first labels of a column that differ from one only in their digits.
func (c *Column) alike(label string) (n int) {
	for _, other := range c.Codes.Keys[:min(c.Distinct(), 20)] {
		n += value.OneIf(outline(other) == outline(label) && other != Code(label))
	}
	return n
}

// Patterned reports whether the column's labels go as U-01, U-02 and so on.
func (c *Column) Patterned() bool { return c.Distinct() > 0 && c.alike(c.Codes.Keys[0]) > 0 }

// Resembles reports whether a cell looks like the others of its column.
func (c *Column) Resembles(cell grid.Cell) bool {
	if c.Numeric() || c.Calendar() {
		return value.Resembles(cell.Text) && !strings.Contains(cell.Text, " ")
	}
	return c.alike(cell.Text) > 0 || c.Codes.Counts[Code(cell.Text)] > 1
}

// NamesUnits reports whether nearly every cell is a unit of age, and not always the same. One letter may as well be a code.
func (c *Column) NamesUnits() bool {
	const most = 12
	units, named, spelled := map[life.Unit]bool{}, 0, false
	for _, text := range c.Codes.Keys[:min(c.Distinct(), most)] {
		if unit := words.Unit(text); unit != "" {
			units[unit], named, spelled = true, named+c.Codes.Counts[text], spelled || len(text) > 2 || unit == life.Hour
		}
	}
	return spelled && len(units) > 1 && 5*named >= 4*c.Filled && c.StatusRank() == 0
}

// LikeClock reports a column that may hold times of day, but for a few slips.
func (t *Table) LikeClock(c *Column) bool {
	return c.Durations > 0 && 10*c.Durations >= 9*c.Numbers && t.Numbers(c).Share(func(hours float64) bool { return hours <= 24 }) >= 0.95
}

// NumbersDocuments reports long whole numbers that never repeat and hardly differ, as those of claims and orders do.
func (c *Column) NumbersDocuments() bool {
	return c.Whole() && c.Numbers > 4 && c.Distinct() == c.Filled && c.Low >= max(1000, 0.8*c.High)
}
