package detect

import (
	"fmt"
	"slices"

	"relkit/importers/internal/cell"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
)

// SettleStatus keeps one status column, or none if the table shows its suspensions better without.
func (d *Draft) SettleStatus() error {
	if words.Key(d.Options.FailureCode) == schema.EveryRow {
		d.Drop(role.Status)
	} else if words.Key(d.Options.Name(role.Status)) == schema.NoColumn {
		d.dropGuesses(role.Status)
	}
	statuses := best(d.All(role.Status), (*table.Column).StatusRank)
	if len(statuses) == 0 {
		return nil
	}
	c := d.nearest(statuses)
	if len(statuses) > 1 && statuses[0].Name != statuses[1].Name && !d.agree(statuses) {
		return schema.Ask("status", "Which column tells failures from suspensions?",
			append(d.Choices(statuses), schema.Offer(schema.NoColumn, "none of them"))...)
	}
	d.keepOnly(role.Status, c)
	if c.StatusRank() <= table.StatusByHeader && d.Options.FailureCode == "" && d.ShowsSuspensions() {
		d.dropGuesses(role.Status)
	}
	return nil
}

// findCodeColumn makes a status of the column that holds the codes which the options list, unless it is the failure mode.
func (d *Draft) findCodeColumn() error {
	listed := cell.Listed(d.Options.Codes)
	if len(listed) == 0 || slices.ContainsFunc(d.All(role.Status, role.Event), d.Fixed) {
		return nil
	}
	held := map[*table.Column]int{}
	for _, c := range d.Where(func(c *table.Column) bool { return !c.Calendar() && (!d.fixed[c] || d.roles[c] == role.Mode) }) {
		all := d.AllCodes(c, mostCodes)
		held[c] = numeric.Sum(listed, func(code schema.Code) int { return value.OneIf(cell.Holds(all, code)) })
	}
	c := firstBest(d.Columns, func(c *table.Column) int {
		named := 2 * value.OneIf(d.Is(c, role.Status, role.Mode) || c.Header.Has(words.Event|words.Failure|words.Suspension))
		common := numeric.Sum(listed, func(code schema.Code) int { return c.Codes.Counts[table.Code(code.Value)] })
		return 8*held[c] + 2*named + 2*value.OneIf(c.Distinct() <= len(listed)+1) + value.OneIf(20*common >= len(d.Sample))
	})
	switch {
	case held[c] == 0:
		return fmt.Errorf("no column holds the code %s: check its spelling, or leave it out", prose.Quote(listed[0].Value))
	case d.roles[c] == role.Mode:
		d.keepOnly(role.Mode, c)
		d.dropGuesses(role.Status)
	default:
		d.keepOnly(role.Status, c)
	}
	d.fixed[c] = true
	return nil
}

// nearest returns the first of the columns to the right of the age, as in
// tables that stand side by side.
func (d *Draft) nearest(columns []*table.Column) *table.Column {
	if age := d.One(role.Time); age != nil && len(columns) > 1 {
		if ages := d.Where(func(c *table.Column) bool { return c.Name == age.Name }); columns[0].Index < ages[0].Index {
			return columns[min(slices.Index(ages, age), len(columns)-1)]
		}
		for _, c := range columns {
			if c.Index > age.Index {
				return c
			}
		}
	}
	return columns[0]
}

// agree reports whether several status columns say the same of every unit.
func (d *Draft) agree(columns []*table.Column) bool {
	trial := cell.NewReader(d.Table, d.Options, new(schema.Report))
	var first *cell.Statuses
	for _, c := range columns {
		s, err := trial.ReadStatuses(c)
		if err != nil {
			return false
		}
		if first == nil {
			first = s
		}
		if slices.ContainsFunc(d.Sample, func(row *grid.Row) bool { return s.Of(row) != first.Of(row) }) {
			return false
		}
	}
	return true
}

// ShowsSuspensions reports whether the table has suspensions that need no status.
func (p *Plan) ShowsSuspensions() bool {
	return slices.ContainsFunc(p.Columns, func(c *table.Column) bool {
		switch p.roles[c] {
		case role.End, role.FailureDate, role.EndDate:
			return c.Blank > 0
		case role.Time:
			return c.Bounded > 0
		case role.Mode:
			return c.Said(words.Suspended) > 0
		}
		return p.Is(c, role.Removed, role.SuspensionAge, role.SuspendedCount)
	})
}

// DatedStatus returns the column of dates whose blanks mark the units that
// still run, where another column has the age and none the status.
func (p *Plan) DatedStatus() *table.Column {
	for _, c := range p.All(role.FailureDate, role.EndDate) {
		if !p.Has(role.Status) && (c.Blank > 0 || p.fixed[c]) && !p.asked.AgesAlone {
			return c
		}
	}
	return nil
}

// findHiddenStatus makes sure that a table is not read as all failures while a
// column that was not recognised looks like a status.
func (d *Draft) findHiddenStatus() error {
	given := words.Key(d.Options.FailureCode)
	if d.isStatusSettled() || d.ShowsSuspensions() && given == "" {
		return nil
	}
	suspects := d.Where(func(c *table.Column) bool { return !d.fixed[c] && d.mayBeStatus(c) })
	if given != "" && len(suspects) == 0 {
		suspects = d.Where(func(c *table.Column) bool {
			return d.roles[c] != role.Time && c.Codes.Counts[table.Code(given)] > 0 && c.Distinct() <= cell.MostCodes
		})
	}
	switch {
	case len(suspects) > 1:
		return schema.Ask("status", "Does one of these columns tell failures from suspensions?",
			append(d.Choices(suspects), schema.Offer(schema.NoColumn, "no, every row is a failure"))...)
	case len(suspects) == 1:
		d.roles[suspects[0]] = role.Status
	case given != "" && !d.ShowsSuspensions():
		return fmt.Errorf("no column holds the failure code %s: name the status column, or leave the code out", prose.Quote(d.Options.FailureCode))
	}
	return nil
}

func (d *Draft) isStatusSettled() bool {
	o := d.Options
	return d.Has(role.Status) || words.Key(o.FailureCode) == schema.EveryRow || o.Name(role.Status) != "" || len(o.Codes) > 0
}

func (d *Draft) mayBeStatus(c *table.Column) bool {
	if !d.Is(c, "", role.Ignore, role.Group, role.Asset, role.From, role.To) || c.Calendar() {
		return false
	}
	const most = 3
	all := d.AllCodes(c, 4*cell.MostCodes).Written
	if slices.ContainsFunc(all, words.SaysRunning) {
		return true
	}
	if len(all) < 2 || len(all) > most || c.Header.Has(words.Other) {
		return false
	}
	flags, small := kindOfCodes(all)
	unexplained := d.roles[c] == "" && len(d.Sample) > len(all) && (d.Header >= 0 || !c.Numeric())
	return flags || small && unexplained
}

// kindOfCodes reports whether all values are 0 or 1, and whether all that are numbers are small and whole.
func kindOfCodes(values []string) (flags, small bool) {
	flags, small = true, true
	for _, text := range values {
		x, isNumber := value.RoughNumber(text)
		digit := x >= -1 && x <= 9 && x == float64(int(x))
		flags = flags && isNumber && (x == 0 || x == 1)
		small = small && (!isNumber || digit)
	}
	return flags, small
}
