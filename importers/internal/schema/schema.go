// Package schema holds what every stage of reading shares: the options that come in, and the questions and the
// report that go out.
package schema

import (
	"fmt"
	"slices"
	"strings"

	"relkit/analysis/life"
	"relkit/importers/internal/role"
	"relkit/internal/base/prose"
)

// Options are those of importers.Options that steer detection and reading, checked, and with each automatic
// choice left empty.
type Options struct {
	Conventions
	Layout, SalesSheet, AsOf string
	HeaderRow                int
	// Named lists the columns that options name. Of two that name one column, the later wins.
	Named []NamedColumn
	Roles []role.Role
	Codes []Code
	// Accept names the checks that the user has answered.
	Accept []string
	Where  []Condition
	// Group is the only group to read, if not empty.
	Group string
	// Skip is in order.
	Skip                                []int
	SkipBadRows, DropRepeats, ExactAges bool
	FromFirstEvent, EveryPart           bool
	MergeWithin                         float64
	RecordedUntil                       float64
	Progress                            func(done float64)
}

// Conventions say how cells are written.
type Conventions struct {
	Decimal     Decimal
	DateOrder   DateOrder
	Unit        life.Unit
	FailureCode string
}

// NamedColumn is an option that names a column.
type NamedColumn struct {
	Flag, Name string
	// Dated is the role of a column that holds dates.
	Role, Dated role.Role
}

// Name returns the name that was given for the column of a role, if any.
func (o *Options) Name(r role.Role) string {
	if i := slices.IndexFunc(o.Named, func(n NamedColumn) bool { return n.Role == r }); i >= 0 {
		return o.Named[i].Name
	}
	return ""
}

// Values of options with a meaning of their own.
const (
	NoColumn = "none" // as the name of a column: there is no such column
	EveryRow = "all"  // as the failure code: there is no status. As another code: every value that is not listed
	RoleFlag = "role" // the flag of a NamedColumn that can give any role
)

// Decimal is the decimal mark of numbers that are stored as text.
type Decimal string

// DateOrder tells how to read a date such as 01/02/2024.
type DateOrder string

// The decimal marks and the date orders.
const (
	DecimalPoint Decimal   = "point"
	DecimalComma Decimal   = "comma"
	DayFirst     DateOrder = "dmy"
	MonthFirst   DateOrder = "mdy"
	YearFirst    DateOrder = "ymd"
)

// Condition keeps the rows in which a column holds a value.
type Condition struct {
	Column string `json:"column"`
	Value  string `json:"value"`
}

// Report gathers what the user is told of a reading.
type Report struct {
	// Notes state assumptions. Warnings name the options that had no effect, or that bias the result.
	Notes, Warnings []string
	// Unit is that of the ages.
	Unit life.Unit
	// Pinned holds the conventions that were given or found.
	Pinned Conventions
	// Used says which of the options that not all data need have been of use.
	Used struct{ AsOf, DateOrder, Decimal, FailureCode, Skip, SkipBadRows, DropRepeats bool }
	// Codes lists the values of the column that says what happened. It is nil if there is none.
	Codes   func() CodeTable
	tallies []*tally
}

// Note states an assumption, once.
func (r *Report) Note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(r.Notes, note) {
		r.Notes = append(r.Notes, note)
	}
}

// Warn adds a warning.
func (r *Report) Warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// WarnUnused says why a flag has no effect.
func (r *Report) WarnUnused(flag, reason string) { r.Warn("--%s has no effect: %s.", flag, reason) }

// AllNotes returns the notes, and after them one for each tally.
func (r *Report) AllNotes() []string {
	notes := slices.Clip(r.Notes)
	for _, t := range r.tallies {
		notes = append(notes, t.String())
	}
	return notes
}

// tally counts the rows that one thing happened to.
type tally struct {
	// what completes "3 rows …", with "was" for was or were.
	what  string
	count int
	rows  []string
	last  int
}

const listedRows = 5

// Tally counts a row, given by its index, among those that something happened to.
func (r *Report) Tally(index int, what string) {
	i := slices.IndexFunc(r.tallies, func(t *tally) bool { return t.what == what })
	if i < 0 {
		i, r.tallies = len(r.tallies), append(r.tallies, &tally{what: what, last: -1})
	}
	t := r.tallies[i]
	if index == t.last {
		return
	}
	t.count, t.last = t.count+1, index
	if len(t.rows) < listedRows {
		t.rows = append(t.rows, fmt.Sprint(index+1))
	}
}

func (t *tally) String() string {
	if t.count == 1 {
		return fmt.Sprintf("1 row %s (row %s).", t.what, t.rows[0])
	}
	rows := prose.List(t.rows)
	if t.count > len(t.rows) {
		rows = strings.Join(t.rows, ", ") + ", …"
	}
	return fmt.Sprintf("%s %s (rows %s).", prose.Plural(t.count, "row"), strings.Replace(t.what, "was ", "were ", 1), rows)
}
