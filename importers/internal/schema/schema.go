// Package schema holds what every stage of reading shares: the options that come in, and the questions and the
// report that go out.
package schema

import (
	"fmt"
	"slices"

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
	Where []Condition
	// Group is the only group to read, if not empty.
	Group string
	// Skip is in order.
	Skip                   []int
	SkipBadRows, ExactAges bool
	RecordedUntil          float64
	Progress               func(done float64)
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
	EveryRow = "all"  // as the failure code: there is no status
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

// Question is the error for a file that can be read in more than one way.
type Question struct {
	Option, Text string
	Choices      []Choice
}

// Choice is one answer to a Question.
type Choice struct {
	Value, Label string
}

// Error returns the question, and the flags that answer it.
func (q *Question) Error() string {
	text := q.Text
	for _, c := range q.Choices {
		text += fmt.Sprintf("\n  --%s %s: %s", q.Option, prose.ShellWord(c.Value), c.Label)
	}
	return text
}

// Ask returns the question that a flag answers.
func Ask(flag, text string, choices ...Choice) error {
	return &Question{Option: flag, Text: text, Choices: choices}
}

// Offer returns one value of that flag, and what it means.
func Offer(value, label string) Choice { return Choice{Value: value, Label: label} }
