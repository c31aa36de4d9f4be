package importers

import (
	"cmp"
	"slices"
	"strings"

	"relkit/importers/internal/doubt"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
)

// NamedRole gives a role to the column of a header, a letter or a number. The column "none" says that no column has the role.
type NamedRole struct {
	Column string `json:"column"`
	Role   Role   `json:"role"`
}

// Meaning is what a status, an event, an order type or a reason for removal stands for. Its Label method names it for people.
type Meaning = schema.Meaning

// The meanings. Outside an event log, all but a failure and a row to skip are suspensions.
const (
	MeansFailure    = schema.Failure    // failure
	MeansSuspension = schema.Suspension // suspension: in a log, a planned replacement
	MeansInstalled  = schema.Installed  // installed
	MeansInspection = schema.Inspection // inspection: anything that renews nothing
	MeansStart      = schema.Start      // start: of the observation of an asset in use
	MeansEnd        = schema.End        // end: of its observation
	MeansSkip       = schema.Skip       // skip
)

// Meanings returns every meaning, in the order for a picker.
func Meanings() []Meaning { return schema.Meanings() }

// Code gives a Value its Meaning. The value "all" stands for the rest, and for the rows of a table without such a
// column. "blank" stands for an empty cell.
type Code = schema.Code

// CodeTable lists the Codes of a Column, the commonest first.
type CodeTable = schema.CodeTable

// CountedCode is a Code with its number of Rows. It has no Meaning while that is not known.
type CountedCode = schema.CountedCode

// Addition is a further sheet. Its Meaning, if it has one, is that of all its rows.
type Addition struct {
	Sheet   string  `json:"sheet"`
	Meaning Meaning `json:"meaning,omitempty"`
}

// ParseAddition reads TABLE or TABLE=MEANING.
func ParseAddition(text string) Addition {
	if name, meaning, found := cutLast(text); found && slices.Contains(Meanings(), Meaning(words.Key(meaning))) {
		return Addition{name, Meaning(words.Key(meaning))}
	}
	return Addition{Sheet: text}
}

// Turn says whether a table lies on its side.
type Turn string

// The choices. The empty one means TurnAuto, which turns a sheet that can be read only so.
const (
	TurnAuto Turn = "auto"
	TurnYes  Turn = "yes"
	TurnNo   Turn = "no"
)

// cutLast splits at the last equals sign, since a header or a code may hold one.
func cutLast(text string) (name, value string, found bool) {
	i := strings.LastIndexByte(text, '=')
	if i < 0 {
		return text, "", false
	}
	return strings.TrimSpace(text[:i]), text[i+1:], true
}

// Answer returns the options with the answer to a question or a doubt filled in.
func (o Options) Answer(q *Question, value string) Options {
	choice := Choice{Value: value}
	if i := slices.IndexFunc(q.Choices, func(c Choice) bool { return c.Value == value }); i >= 0 {
		choice = q.Choices[i]
	}
	for _, s := range schema.Settings(q, choice) {
		o = o.with(s.Flag, s.Value)
	}
	return o
}

// WithRole returns the options with a role for a column, in place of any that was given under that name.
func (o Options) WithRole(column string, r Role) Options {
	same := func(old NamedRole) bool {
		return words.Key(old.Column) == words.Key(column) && (words.Key(column) != schema.NoColumn || old.Role == r)
	}
	o.NamedRoles = append(slices.DeleteFunc(slices.Clone(o.NamedRoles), same), NamedRole{column, r})
	return o
}

// WithCode returns the options with a meaning for a value, in place of any that it had.
func (o Options) WithCode(value string, m Meaning) Options {
	same := func(old Code) bool { return table.Code(old.Value) == table.Code(value) }
	o.Codes = append(slices.DeleteFunc(slices.Clone(o.Codes), same), Code{Value: value, Meaning: m})
	return o
}

// WithAddition returns the options with a further sheet, in place of any of that name.
func (o Options) WithAddition(a Addition) Options {
	o.Add = append(slices.DeleteFunc(slices.Clone(o.Add), func(old Addition) bool { return old.Sheet == a.Sheet }), a)
	return o
}

// with applies the value of a flag.
func (o Options) with(flag, value string) Options {
	name, meaning, _ := cutLast(value)
	switch flag {
	case schema.RoleFlag:
		return o.WithRole(name, Role(meaning))
	case "code":
		return o.WithCode(name, Meaning(meaning))
	case "add":
		return o.WithAddition(ParseAddition(value))
	case "where":
		name, value, _ = strings.Cut(value, "=")
		o.Where = append(slices.Clone(o.Where), Condition{Column: name, Value: value})
	case "accept":
		o.Accept = append(slices.Clone(o.Accept), value)
	case "unit":
		o.Unit = ParseUnit(value)
	case "merge-within":
		o.MergeWithin, _ = ParseNumber(value)
	case "recorded-until":
		o.RecordedUntil, _ = ParseNumber(value)
	}
	switches := map[string]*bool{schema.SkipBadRows: &o.SkipBadRows, schema.DropRepeats: &o.DropRepeats,
		schema.FromFirstEvent: &o.FromFirstEvent}
	if option := switches[flag]; option != nil {
		*option = true
	}
	byFlag := map[string]*string{
		"sheet": &o.Sheet, "layout": (*string)(&o.Layout), "failure-code": &o.FailureCode, "as-of": &o.AsOf,
		"date-order": (*string)(&o.DateOrder), "zero-ages": (*string)(&o.ZeroAges), "decimal": (*string)(&o.Decimal),
		"nevada-ages": (*string)(&o.NevadaAges), "turn": (*string)(&o.Turn),
	}
	for _, c := range o.columnOptions() {
		byFlag[c.flag] = c.name
	}
	if option := byFlag[flag]; option != nil {
		*option = value
	}
	return o
}

// normaliseStatements checks the roles, the meanings and the checks that the options name.
func (o *Options) normaliseStatements() error {
	var errs []error
	o.NamedRoles, o.Codes, o.Add, o.Accept = slices.Clone(o.NamedRoles), slices.Clone(o.Codes), slices.Clone(o.Add), slices.Clone(o.Accept)
	for i := range o.NamedRoles {
		errs = append(errs, among(&o.NamedRoles[i].Role, "role", Roles()))
	}
	for i := range o.Codes {
		errs = append(errs, among(&o.Codes[i].Meaning, "meaning", Meanings()))
	}
	for i, a := range o.Add {
		if a.Meaning != "" {
			errs = append(errs, among(&o.Add[i].Meaning, "meaning", Meanings()))
		}
	}
	for i := range o.Accept {
		errs = append(errs, among(&o.Accept[i], "check", doubt.Names()))
	}
	return cmp.Or(errs...)
}
