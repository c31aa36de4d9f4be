package detect

import (
	"errors"
	"fmt"
	"strings"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
	"relkit/internal/base/prose"
)

func (d *Draft) requireRows() error {
	if len(d.Columns) > grid.MaxUsedColumns {
		return grid.ErrTooManyColumns
	}
	if len(d.Sample) == 0 {
		return errors.New("there are no rows of data: add a row for each unit, with its age and its status")
	}
	return nil
}

// askAboutBarePairs asks whether 12,5 is one number, unless the options show that it is two.
func (d *Draft) askAboutBarePairs() error {
	o := d.Options
	told := o.Decimal != "" || o.Name(role.Time)+o.Name(role.Count)+o.Name(role.Status)+o.Layout != "" || o.Roles != nil
	if told || !d.MayBeDecimals() {
		return nil
	}
	return schema.Ask("decimal", "Is a row such as "+strings.ReplaceAll(table.TextOf(d.Sample[0]), " ", "")+" one number, or two?",
		schema.Offer(string(schema.DecimalComma), "one, with a decimal comma"), schema.Offer(string(schema.DecimalPoint), "two"))
}

// guessRoles gives each column the role that the options list for it, or else its own guess.
func (d *Draft) guessRoles() {
	o := d.Options
	if o.Roles == nil && o.Layout == "" && o.Name(role.Time) == "" {
		o.Roles = d.exportedRoles()
	}
	for _, c := range d.Columns {
		if c.Index < len(o.Roles) && o.Roles[c.Index] != "" {
			d.roles[c], d.fixed[c] = o.Roles[c.Index], true
		} else {
			d.roles[c] = guess(c)
		}
	}
}

// exportedRoles returns the roles of the columns of a sheet that relkit wrote, whose labels
// are the user's own and may look like anything.
func (d *Draft) exportedRoles() []role.Role {
	if d.Header < 0 || table.ExportedHeader(d.Sheet) != d.Header || d.Columns[len(d.Columns)-1].Name != "Source row" {
		return nil
	}
	roles := make([]role.Role, d.Cells.Columns())
	for _, c := range d.Columns {
		roles[c.Index] = map[string]role.Role{"Failure mode": role.Mode, "Group": role.Group}[c.Name]
	}
	copy(roles, []role.Role{role.Start, role.End, role.Status, role.Count})
	return roles
}

func (d *Draft) applyNamedColumns() error {
	for _, given := range d.Options.Named {
		// The groups of a pair of lists may be named only among the sales.
		if err := d.assign(given); err != nil && (given.Role != role.Group || !d.mayHaveSales()) {
			return err
		}
	}
	return nil
}

// reserveGivenRoles takes a role that the options gave from the columns that only guessed it.
func (d *Draft) reserveGivenRoles() error {
	for _, c := range d.Where(func(c *table.Column) bool { return d.fixed[c] && !d.Is(c, role.Ignore, role.Returns) }) {
		for _, other := range d.All(d.roles[c]) {
			if other != c && d.fixed[other] {
				return fmt.Errorf("both %s and %s have the role %s: give it to one of them",
					c.Label(), other.Label(), prose.Quote(d.roles[c].Label()))
			} else if other != c {
				d.roles[other] = role.Ignore
			}
		}
	}
	return nil
}

func (d *Draft) assign(given schema.NamedColumn) error {
	c, err := d.Column(given.Name)
	if err != nil && words.Key(given.Name) != schema.NoColumn {
		return err
	}
	r := given.Role
	if c != nil && c.Calendar() {
		r = given.Dated
	}
	for _, other := range d.All(r) {
		d.roles[other], d.fixed[other] = role.Ignore, true
	}
	// A column that is grouped by keeps a role that it has already.
	if c != nil && (r != role.Group || !d.Is(c, role.Mode, role.Asset, role.InServiceDate, role.Lot, role.From)) {
		d.roles[c], d.fixed[c] = r, true
	}
	return nil
}
