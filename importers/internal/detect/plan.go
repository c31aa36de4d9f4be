// Package detect decides how a book is to be read, and returns that as a Plan: the sheet, its layout, and the role of
// each column. It knows the layouts only by the shapes that it is given. rules.go lists its rules in order.
package detect

import (
	"cmp"
	"maps"
	"slices"

	"relkit/importers/internal/cell"
	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
)

// RowKind is what one row of a table is. The rules try the layouts of one kind at a time.
type RowKind int

// The kinds of row.
const (
	Unit       RowKind = iota // a unit, or several alike
	Lot                       // the units shipped in one period, and their returns
	Claim                     // returned units, whose survivors are in a sales list
	Event                     // an event on an asset
	Recurrence                // the time for which an item has been in use, which is no life
	Reading                   // one of several sightings of a unit
	Tally                     // numbers of failures: at a readout of a test, or within a running time
)

// settlesItself reports a kind whose layouts settle their own columns, and need no later rule.
func (k RowKind) settlesItself() bool { return k == Lot || k == Claim || k == Reading || k == Tally }

// Shape is what detection knows of a layout. All but Name, Label and Matches may be left out.
type Shape struct {
	Name, Label string
	Row         RowKind
	// Needed holds the roles that spare columns must fill if the layout is asked for, and Optional the others that it uses.
	Needed, Optional []role.Role
	// Unnamed, if not nil, takes the place of Needed where no column has such a role.
	Unnamed []role.Role
	// OneIsEnough says that any one of Needed will do.
	OneIsEnough bool
	// AgesAlone says that no column tells failures from suspensions.
	AgesAlone bool
	// AgesUpToAsOf says that an in-service date gives an age by itself.
	AgesUpToAsOf bool

	// Matches reports whether a table is in the layout, or asks. Among the layouts of one kind of row, those of
	// higher Priority are tried first.
	Matches  func(*Draft) (bool, error)
	Priority int
	// Adapt bends the guessed roles, if the layout is asked for.
	Adapt func(*Draft)
	// Settle turns the guesses into the layout's own roles, once it has matched.
	Settle func(*Draft) error
	// Complete has the last word, once the sheet has been chosen among the others.
	Complete func(*Draft) error
}

func (s *Shape) needs(r role.Role) bool { return slices.Contains(s.Needed, r) }

// Plan is how a table is to be read. Only a Draft can change its roles.
type Plan struct {
	*table.Table
	Options schema.Options
	// Shape is the layout that matched, and asked the one that the options name. Either has no Name if there is none.
	Shape, asked *Shape
	// Undecided is the question or the error at which the rules stopped, or nil.
	Undecided error
	// Lists is set where the rows are claims.
	Lists Lists
	// Names, if not nil, is the column that names the unit or the asset of a row, whether or not the layout uses it.
	Names *table.Column
	// Others are the sheets that could have been read in its place, and Registers those with the installations of a log's assets.
	Others, Registers []*Plan
	// The report and the reader of cells hold what was noted and settled on the way. Reading goes on with them.
	*schema.Report
	*cell.Reader

	// A column without a role is spare. One is fixed if the options gave its role.
	roles map[*table.Column]role.Role
	fixed map[*table.Column]bool
}

// CodeColumn returns the column that says what happened in each row, or nil. Failure modes do, once the options list codes.
func (p *Plan) CodeColumn() *table.Column {
	c := cmp.Or(p.All(role.Status, role.Event)...)
	if c == nil && len(cell.Listed(p.Options.Codes)) > 0 {
		return p.One(role.Mode)
	}
	return c
}

// Role returns the role of a column. Only a sales list, or a plan that was not completed, still has spare columns.
func (p *Plan) Role(c *table.Column) role.Role { return p.roles[c] }

// Fixed reports whether the options gave a column its role.
func (p *Plan) Fixed(c *table.Column) bool { return p.fixed[c] }

// Is reports whether a column has one of the roles.
func (p *Plan) Is(c *table.Column, roles ...role.Role) bool {
	return slices.Contains(roles, p.roles[c])
}

// All returns the columns with any of the roles.
func (p *Plan) All(roles ...role.Role) []*table.Column {
	return p.Where(func(c *table.Column) bool { return p.Is(c, roles...) })
}

// One returns the first column with a role, or nil.
func (p *Plan) One(r role.Role) *table.Column { return cmp.Or(p.All(r)...) }

// Has reports whether a column has any of the roles.
func (p *Plan) Has(roles ...role.Role) bool { return p.All(roles...) != nil }

// Without returns the plan with a column ignored.
func (p *Plan) Without(c *table.Column) *Plan {
	other := *p
	other.roles = maps.Clone(p.roles)
	other.roles[c] = role.Ignore
	return &other
}

// GroupColumn returns nil if there is none. The one that the options name may have
// another role too.
func (p *Plan) GroupColumn() *table.Column {
	c := p.One(role.Group)
	if c == nil && p.Options.Name(role.Group) != "" {
		c, _ = p.Column(p.Options.Name(role.Group))
	}
	// The parts of a log are its groups, unless others are asked for.
	if part := p.One(role.Part); part != nil && !p.fixed[c] && p.Options.Name(role.Group) == "" {
		return part
	}
	return c
}

// Draft is a Plan that the rules are still working on.
type Draft struct {
	Plan
	// shapes are in order of priority.
	shapes []*Shape
	// named marks the columns that an option names.
	named map[*table.Column]bool
	// events says that the cells have shown the rows to be events.
	events bool
}

func (d *Draft) give(r role.Role, columns []*table.Column) {
	for _, c := range columns {
		d.roles[c] = r
	}
}

// guessed returns the columns that have one of the roles, and not from the options.
func (d *Draft) guessed(roles ...role.Role) []*table.Column {
	return slices.DeleteFunc(d.All(roles...), d.Fixed)
}

// allBut returns the columns with none of the roles.
func (d *Draft) allBut(roles ...role.Role) []*table.Column {
	return d.Where(func(c *table.Column) bool { return !d.Is(c, roles...) })
}

// Recast changes a role that was only guessed.
func (d *Draft) Recast(from, to role.Role) { d.give(to, d.guessed(from)) }

// Drop takes roles from every column, even where the options gave them.
func (d *Draft) Drop(roles ...role.Role) { d.give(role.Ignore, d.All(roles...)) }

func (d *Draft) dropGuesses(roles ...role.Role) { d.give(role.Ignore, d.guessed(roles...)) }

// spareAllBut makes spare each column that guessed any other role.
func (d *Draft) spareAllBut(roles ...role.Role) {
	d.give("", slices.DeleteFunc(d.allBut(roles...), d.Fixed))
}

// keepOnly gives a role to one column and takes it from the others, unless that column is nil.
func (d *Draft) keepOnly(r role.Role, kept *table.Column) {
	if kept != nil {
		d.Drop(r)
		d.roles[kept] = r
	}
}

// firstBest returns the first column of the highest rank, or nil if there are no columns.
func firstBest(columns []*table.Column, rank func(*table.Column) int) *table.Column {
	return cmp.Or(best(columns, rank)...)
}

// best returns the columns of the highest rank.
func best(columns []*table.Column, rank func(*table.Column) int) (top []*table.Column) {
	for _, c := range columns {
		if len(top) > 0 && rank(c) > rank(top[0]) {
			top = nil
		}
		if len(top) == 0 || rank(c) == rank(top[0]) {
			top = append(top, c)
		}
	}
	return top
}
