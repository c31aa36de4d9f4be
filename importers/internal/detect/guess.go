package detect

import (
	"slices"
	"strings"

	"relkit/analysis/life"
	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// guess returns the role that a column's own name and cells suggest. Several
// columns may claim one role; the rules settle that.
func guess(c *table.Column) role.Role {
	switch {
	case c.Calendar() || c.NumberedDates():
		return dateRole(c)
	case c.Filled == 0 || c.Starred && emptyRole(c) == role.End:
		return emptyRole(c)
	case c.Numeric():
		return numberRole(c)
	case c.NamesUnits():
		return role.AgeUnit
	}
	return textRole(c)
}

func dateRole(c *table.Column) role.Role {
	h := c.Header
	unrelated := h.Has(words.Other) && !h.Has(words.Failure|words.Return|words.Install|words.Ship)
	mayDateEvent := h.Has(words.Date) && !h.Has(words.End|words.Removed) && !strings.Contains(words.Fold(c.Name), "warranty")
	switch {
	case unrelated && !mayDateEvent, isStamp(c):
		return role.Ignore
	case h.Has(words.Return) && words.Says(c.Name, words.Paperwork):
		return role.EventDate // any earlier date is nearer to the failure
	case h.Has(words.Failure | words.Return):
		return role.FailureDate
	case h.Has(words.Start) && h.Has(words.Bound):
		return role.Ignore // the last inspection
	case h.Has(words.End | words.Removed | words.Suspension | words.Censor | words.To):
		return role.EndDate
	case h.Has(words.Install | words.Ship | words.Start | words.From):
		return role.InServiceDate
	}
	return role.EventDate
}

// isStamp reports a date such as that of printing, which all rows share.
func isStamp(c *table.Column) bool {
	return c.Distinct() == 1 && c.Filled > 2 && !c.Header.Has(table.DateConcepts) && words.Says(c.Name, words.Paperwork)
}

func emptyRole(c *table.Column) role.Role {
	switch h := c.Header; {
	case h.Concepts == words.Count && h.Unknown == 0:
		return role.Count
	case h.Has(words.Other | words.Mode | words.Count):
	case h.Has(words.Date):
		if r := dateRole(c); r == role.FailureDate || r == role.EndDate {
			return r
		}
	case h.Has(words.End | words.To):
		return role.End
	case h.Has(words.Start) && h.Has(words.Bound):
		return role.Start
	case namesTime(h):
		return ageRole(c)
	case h.Has(words.State|words.Censor|words.Event) && h.Unknown == 0:
		return role.Status
	case h.Concepts == words.Failure || h.Concepts == words.Return:
		return role.FailureDate
	}
	return role.Ignore
}

func numberRole(c *table.Column) role.Role {
	h := c.Header
	switch {
	case h.Has(words.Other):
		return role.Ignore
	case h.Has(words.Entry):
		return role.Entry
	case h.Has(words.Date) && h.Has(words.Ship) && c.Whole():
		return role.InServiceDate // a numbered period
	case namesTime(h) && (!h.Has(words.Censor|words.State) || !c.Binary()):
		return ageRole(c)
	case h.Has(words.Mode):
		return role.Mode
	case h.Has(words.Return) && c.NumbersDocuments(), h.Has(words.Count) && c.Ranges > 0:
		return role.Ignore // the number of a claim, or of a part
	case codesStatus(c):
		return role.Status
	case numbersAssets(c):
		return role.Asset
	}
	return quantityRole(c)
}

func namesTime(h words.Header) bool { return h.Has(words.Time) || h.Unit != "" }

func codesStatus(c *table.Column) bool {
	named := c.Header.Has(words.Censor|words.State|words.Event) && !c.Header.Has(words.Count|words.Asset|words.Start|words.End)
	return named && (c.Whole() && c.Distinct() <= 4 || c.Binary())
}

func numbersAssets(c *table.Column) bool {
	const counted = words.Count | words.Failure | words.Suspension | words.Ship | words.Return | words.Removed
	return c.Header.Has(words.Asset) && (!c.Header.Has(counted) || c.Serial())
}

// numbersRows reports a column such as "N" or "Number" that runs 1, 2, 3.
func numbersRows(c *table.Column) bool {
	name := words.Fold(c.Name)
	named := (name == "n" || strings.HasPrefix(name, "num")) && !strings.Contains(c.Name, " ")
	return named && c.Serial() && c.Low <= 1
}

// quantityRole is numberRole for a name that speaks of neither time nor codes.
func quantityRole(c *table.Column) role.Role {
	switch h := c.Header; {
	case h.Has(words.Failure) && h.Has(words.Suspension):
		return role.Status
	case h.Has(words.Failure | words.Return):
		return role.FailedCount
	case h.Has(words.Suspension | words.Censor):
		return role.SuspendedCount
	case h.Has(words.Removed):
		return role.Removed
	case h.Has(words.Install) && c.Binary():
		return role.Status
	case h.Has(words.Ship | words.Install):
		return role.Shipped
	case h.Has(words.Start | words.From):
		return role.Start
	case h.Has(words.End | words.To):
		return role.End
	case h.Has(words.Count) && numbersRows(c):
		return role.Ignore
	case h.Has(words.Count):
		return role.Count
	case h.Has(words.Group):
		return role.Group
	}
	return ""
}

func ageRole(c *table.Column) role.Role {
	switch h := c.Header; {
	case h.Unit == life.Year && c.Years() && c.NumbersPeriods():
		return role.Ignore
	case h.Has(words.Ship) && !h.Has(words.Time) && c.Whole():
		return role.InServiceDate // a numbered period
	case h.Has(words.Start | words.From):
		return role.Start
	case h.Has(words.End | words.To):
		return role.End
	case h.Has(words.Suspension|words.Censor) && !h.Has(words.Failure) && !runningTime(c):
		return role.SuspensionAge
	}
	return role.Time
}

// runningTime reports whether the name says "running" or "working" only to
// describe the time, as in "Working hours".
func runningTime(c *table.Column) bool {
	name := words.Fold(c.Name)
	return !strings.Contains(name, "still") && slices.ContainsFunc(
		[]string{"running", "working", "active", "operational", "funcionando", "in betrieb", "en fonctionnement"},
		func(word string) bool { return strings.Contains(name, word) })
}

func textRole(c *table.Column) role.Role {
	switch h := c.Header; {
	case h.Has(words.Mode) && !h.Has(words.Other):
		return role.Mode
	case c.StatusRank() > table.StatusByHeader:
		return role.Status
	case h.Has(words.Other):
		return role.Ignore
	case h.Has(words.From):
		return role.From
	case h.Has(words.To):
		return role.To
	case h.Has(words.Date) && h.Has(table.DateConcepts):
		return dateRole(c)
	case h.Has(words.Time) && h.Unknown == 0:
		return ageRole(c)
	case c.StatusRank() == table.StatusByHeader:
		return role.Status
	case h.Has(words.Asset) && !h.Has(words.Group):
		return role.Asset
	case h.Has(words.Group):
		return role.Group
	}
	return ""
}

// How surely a column is the age.
const (
	RankUnnamed = 1 + iota
	rankPeriod  // "Month", which may be one of the calendar
	RankTime
	RankTimeToFailure
)

// AgeRank is 0 for a column that holds no numbers, or is known to hold others.
func AgeRank(c *table.Column) int {
	h := c.Header
	_, timed := h.Unit.PerYear()
	switch {
	case h.Has(words.Other) || !c.Numeric():
		return 0
	case !namesTime(h):
		return RankUnnamed
	case h.Has(words.Failure):
		return RankTimeToFailure
	case timed && !h.Has(words.Time) && h.Unit != life.Hour && words.Fold(c.Name) == string(h.Unit), h.Has(words.Install | words.Ship):
		return rankPeriod
	}
	return RankTime
}

// settleLabels keeps one column each for the asset, the mode and the group.
func (d *Draft) settleLabels() {
	// An asset that recurs says more than a row's own number.
	d.keepOnly(role.Asset, firstBest(d.All(role.Asset), func(c *table.Column) int {
		if callsParts(c) && !words.Says(c.Name, words.Machine) {
			return value.OneIf(recurs(c)) // Beside a machine, it names what was renewed on it.
		}
		return value.OneIf(recurs(c)) * c.Distinct()
	}))
	if c := d.One(role.Asset); c != nil && (AssetRank(c) > 0 || d.fixed[c]) {
		d.Names = c
	}
	d.keepOnly(role.Mode, firstBest(d.All(role.Mode), namesFailure))
	const mostGroups = 50
	group := firstBest(d.All(role.Group), func(c *table.Column) int {
		return value.OneIf(c.Distinct() > 1 && recurs(c) && c.Distinct() <= mostGroups)
	})
	d.keepOnly(role.Group, group)
	if !recurs(group) || group.Distinct() > mostGroups {
		d.dropGuesses(role.Group)
	}
}

func namesFailure(c *table.Column) int { return value.OneIf(c.Header.Has(words.Failure)) }
