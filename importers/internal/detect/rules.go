package detect

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"relkit/importers/internal/cell"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
	"relkit/internal/base/prose"
)

// rule decides one thing about a draft. A question or an error stops detection.
type rule func(*Draft) error

// rules lists the rules in the order in which they run. Beside each stands what it may assume, which the rules above
// it have seen to. A role is fixed if the options gave it, and otherwise a guess that any rule may change.
var rules = []rule{
	(*Draft).requireRows,       // nothing
	(*Draft).askAboutBarePairs, // there is a row of data
	sure((*Draft).guessRoles),  // the columns are final
	(*Draft).applyNamedColumns, // each column has a role or is spare; several may claim one role
	(*Draft).reserveGivenRoles, // every role that the options give is fixed
	(*Draft).findCodeColumn,    // a fixed role has one column; the others are each column's own guess
	match(Lot),                 // the codes that the options list have their column
	match(Tally),               // no periods head the columns

	sure((*Draft).settleCounts),      // the counts do not run from row to row, and are no totals
	sure((*Draft).settleStartDate),   // numbers under "Failed" and "Suspended" are known as codes, counts or ages
	sure((*Draft).settleFailureDate), // there is at most one in-service date
	sure((*Draft).dropTimesOfDay),    // there is at most one failure date
	sure((*Draft).placePlainDates),   // no time of day passes for an age
	sure((*Draft).settleLabels),      // every date has its part
	match(Claim),                     // there is at most one asset, one mode and one group
	match(Reading),                   // the table stands by itself
	sure((*Draft).findEvents),        // a unit does not have a row for each time that it was seen

	(*Draft).applyLayout,               // if the rows are dated events, nothing of a job passes for a life
	sure((*Draft).preferGivenAge),      // a layout that was asked for has the roles that it needs
	sure((*Draft).preferDates),         // no guess competes with an age that was given
	sure((*Draft).pairMeters),          // an age beside dates is to be trusted
	sure((*Draft).pairAlternatingAges), // no age is a meter's reading at installation
	sure((*Draft).dropEmptyAges),       // two ages that alternate have been paired
	sure((*Draft).pairAgeColumns),      // of several ages, none is empty
	sure((*Draft).settleLoneEnd),       // ages of suspensions have those of failures, if there are any
	(*Draft).settleStart,               // an end has a start, or was given beside counts
	(*Draft).requireOneAge,             // no start may still be an entry age
	(*Draft).SettleStatus,              // there is one way of giving the age
	(*Draft).settleCount,               // there is at most one status
	match(Event),                       // there is at most one count
	match(Recurrence),                  // the rows are no events, unless Shape says so
	(*Draft).matchUnits,                // the rows are units, unless Shape says otherwise

	(*Draft).refuseUnitsLeft,      // Shape is final
	(*Draft).refuseUncountedUnits, // a count of suspensions is what it says
	(*Draft).findHiddenCount,      // the columns that the layout does not use still have their guesses
	(*Draft).keepLayoutRoles,      // nothing that bears on the lives is about to be ignored
}

// sure makes a rule of a step that neither asks nor fails.
func sure(step func(*Draft)) rule {
	return func(d *Draft) error {
		step(d)
		return nil
	}
}

// survey finds the table in a sheet, and runs the rules on it.
func (b Book) survey(sheet *grid.Sheet, options schema.Options, shapes []*Shape) *Draft {
	t := b.Tables.Find(sheet, options.HeaderRow, options.Skip)
	if t.MayBeDecimals() && options.Decimal == schema.DecimalComma {
		t = table.Find(table.Rejoined(*sheet), options.HeaderRow, options.Skip)
	}
	report := &schema.Report{Notes: slices.Clone(t.Sheet.Notes), Pinned: options.Conventions}
	d := &Draft{shapes: shapes, named: map[*table.Column]bool{}, Plan: Plan{
		Table: t, Options: options, Shape: &Shape{}, asked: &Shape{}, Report: report, Reader: cell.NewReader(t, options, report),
		roles: map[*table.Column]role.Role{}, fixed: map[*table.Column]bool{},
	}}
	if i := slices.IndexFunc(shapes, func(s *Shape) bool { return s.Name == options.Layout }); i >= 0 {
		d.asked = shapes[i]
	}
	for _, decide := range rules {
		d.Undecided = decide(d)
		if d.Undecided != nil || d.Shape.Row.settlesItself() {
			break
		}
	}
	d.findPartLabels()
	d.listAges()
	if d.Shape.Row != Unit {
		d.Names = cmp.Or(d.One(role.Asset), d.Names)
	}
	return d
}

var errNoRows = errors.New("there are no rows of data: add a row for each unit, with its age and its status")

func (d *Draft) requireRows() error {
	if len(d.Columns) > grid.MaxUsedColumns {
		return grid.ErrTooManyColumns
	}
	if len(d.Sample) == 0 {
		return errNoRows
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
	for _, c := range d.Where(func(c *table.Column) bool { return d.fixed[c] && !d.roles[c].Shared() }) {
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
	byRole := given.Flag == schema.RoleFlag
	if err != nil && words.Key(given.Name) != schema.NoColumn {
		return err
	}
	r := given.Role
	if c != nil && c.Calendar() {
		r = given.Dated
	}
	for _, other := range d.All(r) {
		// Two columns that are given one role are refused by the next rule.
		if !r.Shared() && (!byRole || !d.named[other]) {
			d.roles[other], d.fixed[other] = role.Ignore, true
		}
	}
	d.named[c] = true
	// A column that is grouped by keeps a role that it has already.
	if c != nil && (r != role.Group || byRole || !d.Is(c, role.Mode, role.Asset, role.InServiceDate, role.Lot, role.From, role.Part)) {
		d.roles[c], d.fixed[c] = r, true
	}
	return nil
}
