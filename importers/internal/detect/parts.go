package detect

import (
	"slices"

	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
)

// callsParts reports a header such as "Part", "Component" or "Part number", over labels.
func callsParts(c *table.Column) bool {
	h := c.Header
	measures := h.Has(words.Time|words.Date|words.State) || h.Unit != "" || words.Says(c.Name, words.Cost|words.Weight)
	numbered := c.Whole() && !c.Binary() && (!h.Has(words.Count) || h.Has(words.Asset))
	labels := !c.Calendar() && (!c.Numeric() || numbered)
	return words.Says(c.Name, words.Part) && !measures && labels
}

// findPartLabels makes groups of the kinds of part in a table of units, once its layout is known.
// A column that is filled in only for the failures holds their modes instead.
func (d *Draft) findPartLabels() {
	if d.Undecided != nil || !slices.Contains(d.Shape.Optional, role.Group) || d.Shape.Row != Unit && d.Shape.Row != Tally {
		return
	}
	c := firstBest(d.Where(d.mayLabelParts), func(c *table.Column) int { return -c.Blank })
	switch status := d.One(role.Status); {
	case c == nil:
	case status != nil && d.blanksFollow(c, status):
		if !d.Has(role.Mode) {
			d.roles[c] = role.Mode
		}
	case 20*c.Blank <= c.Filled && !d.needsGroups():
		d.keepOnly(role.Group, c)
	}
}

func (d *Draft) mayLabelParts(c *table.Column) bool {
	// A row of totals is a whole part, and elsewhere a label that seldom recurs is a unit's own.
	ofTotals := d.Shape.Row == Tally && !c.Numeric()
	recurring := c.Distinct() > 1 && (3*c.Distinct() <= c.Filled || ofTotals)
	return callsParts(c) && !d.fixed[c] && d.Is(c, role.Ignore, role.Asset, role.Group) && recurring
}

// needsGroups reports a group column that must stay: one that was given, that names parts itself, or that holds the chosen group.
func (d *Draft) needsGroups() bool {
	c := d.One(role.Group)
	if c == nil {
		return d.Options.Name(role.Group) != ""
	}
	holdsChosen := d.Options.Group != "" && c.Codes.Counts[table.Code(d.Options.Group)] > 0
	return d.fixed[c] || callsParts(c) || holdsChosen
}

// blanksFollow reports a column that is blank, or says that the unit runs, in just the rows of some statuses.
func (d *Draft) blanksFollow(c, status *table.Column) (found bool) {
	blank := map[string]bool{}
	for _, row := range d.Sample {
		code, missing := table.Code(status.In(row).Text), table.Missing(c.In(row)) || words.SaysRunning(c.In(row).Text)
		if was, met := blank[code]; met && was != missing {
			return false
		}
		blank[code], found = missing, found || missing
	}
	return found
}

// PartsIn returns Group or Mode, whichever holds labels that are called parts, or else the empty role.
func (p *Plan) PartsIn() role.Role {
	switch group, mode := p.GroupColumn(), p.One(role.Mode); {
	case p.Shape.Row == Claim && p.Has(role.Part):
		return role.Mode
	case group != nil && (p.Is(group, role.Part) || callsParts(group)):
		return role.Group
	case mode != nil && words.Says(mode.Name, words.Part):
		return role.Mode
	}
	return ""
}
