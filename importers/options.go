package importers

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"relkit/analysis/life"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/layout"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
)

// Layout names the way in which a sheet holds its data.
type Layout string

// The layouts. The empty Layout, like LayoutAuto, asks for detection.
const (
	LayoutAuto        Layout = "auto"
	LayoutTimes       Layout = "times"         // ages alone; 120+ is a suspension
	LayoutTimeStatus  Layout = "time-status"   // an age and a status
	LayoutProgressive Layout = "progressive"   // the age of a failure, and the units removed then
	LayoutTwoColumns  Layout = "two-columns"   // ages of failures beside ages of suspensions
	LayoutIntervals   Layout = "intervals"     // a start and an end
	LayoutCounts      Layout = "counts"        // an age, and the numbers failed and suspended
	LayoutDates       Layout = "dates"         // in-service and failure dates
	LayoutNevada      Layout = "nevada"        // shipments, and returns by period
	LayoutSales       Layout = "sales-returns" // a sales list and a returns list
	LayoutEventLog    Layout = "event-log"     // events of repairable assets
	LayoutSnapshot    Layout = "snapshot"      // recurrence times

	LayoutGroupColumns Layout = "group-columns" // a column of ages for each group
	LayoutMeters       Layout = "meters"        // a host's meter when a part went on and came off
	LayoutReadings     Layout = "readings"      // a row for each time that a unit was seen
	LayoutReadouts     Layout = "readouts"      // failures, and the units left, at each readout of a test
	LayoutTotals       Layout = "totals"        // a running time and a number of failures, which give only a constant rate
)

// Layouts returns every layout but LayoutAuto.
func Layouts() (all []Layout) {
	for _, s := range layout.Shapes() {
		all = append(all, Layout(s.Name))
	}
	return all
}

// Label returns the name of the layout for people.
func (l Layout) Label() string {
	for _, s := range layout.Shapes() {
		if s.Name == string(l) {
			return s.Label
		}
	}
	return "Automatic"
}

// DateOrder tells how to read a date such as 01/02/2024.
type DateOrder = schema.DateOrder

// The date orders. The empty one means DateOrderAuto.
const (
	DateOrderAuto DateOrder = "auto"
	DayFirst                = schema.DayFirst   // dmy
	MonthFirst              = schema.MonthFirst // mdy
	YearFirst               = schema.YearFirst  // ymd, needed only where years have two digits
)

// ZeroAges tells what to do with failures at age 0.
type ZeroAges string

// The treatments of failures at age 0. The empty one means ZeroAgesAsk.
const (
	ZeroAgesAsk  ZeroAges = "ask"
	ZeroAgesDrop ZeroAges = "drop"
	// ZeroAgesLeftCensor reads them as failures before the smallest positive
	// age in the data.
	ZeroAgesLeftCensor ZeroAges = "left-censor"
)

// NevadaAges tells how old a unit in a return column was.
type NevadaAges string

// The conventions for Nevada charts. The empty one means NevadaInterval.
const (
	NevadaInterval NevadaAges = "interval"
	NevadaExact    NevadaAges = "exact"
)

// Decimal is the decimal mark of numbers that are stored as text.
type Decimal = schema.Decimal

// The decimal marks. The empty one means DecimalAuto.
const (
	DecimalAuto  Decimal = "auto"
	DecimalPoint         = schema.DecimalPoint
	DecimalComma         = schema.DecimalComma
)

// Condition keeps the rows in which a Column holds a Value, ignoring case and stray spaces.
type Condition = schema.Condition

// NoHeader is the value of Options.HeaderRow for a sheet without a header.
const NoHeader = -1

// Options steer Read. The zero value detects everything.
type Options struct {
	// Sheet names the sheet to read, or gives its position from 1.
	Sheet  string `json:"sheet,omitempty"`
	Layout Layout `json:"layout,omitempty"`
	// HeaderRow is the row of the header, counting from 1, or NoHeader.
	HeaderRow int `json:"header_row,omitempty"`

	// These name columns: by header, ignoring case and spaces, or else by
	// letter or by number from 1. "none" says that there is no such column.
	// They take precedence over Roles. By is the group column.
	Time       string `json:"time,omitempty"`
	Status     string `json:"status,omitempty"`
	Count      string `json:"count,omitempty"`
	Start      string `json:"start,omitempty"`
	End        string `json:"end,omitempty"`
	Entry      string `json:"entry,omitempty"`
	ModeColumn string `json:"mode_column,omitempty"`
	By         string `json:"by,omitempty"`
	// Roles holds the role of each column of the sheet, from column A on. A
	// column beyond its end, or with the empty role, is detected.
	Roles []Role `json:"roles,omitempty"`
	// NamedRoles gives roles to columns that are named as above. It takes precedence over both.
	NamedRoles []NamedRole `json:"named_roles,omitempty"`
	// Codes says what the values of the status, the event or the reason for removal mean.
	Codes []Code `json:"codes,omitempty"`
	// Add lists further sheets, whose rows are read with those of Sheet.
	Add []Addition `json:"add,omitempty"`
	// Turn says whether the sheet's rows are to be read as columns.
	Turn Turn `json:"turn,omitempty"`
	// DropRepeats leaves out each row that equals an earlier one in every cell.
	DropRepeats bool `json:"drop_repeats,omitempty"`
	// FromFirstEvent starts each asset of a log at its first failure or replacement, for a record that began long after the
	// installation. MergeWithin, if above 0, makes a failure part of one that came at most that age before.
	FromFirstEvent bool    `json:"from_first_event,omitempty"`
	MergeWithin    float64 `json:"merge_within,omitempty"`
	// EveryPart says that each asset of a log has every part, even one that has no row for it.
	EveryPart bool `json:"every_part,omitempty"`
	// Accept names the checks whose question or doubt has been answered by keeping the reading.
	Accept []string `json:"accept,omitempty"`

	// FailureCode is the status that means a failure, or a comma-separated
	// list of them. The word "blank" stands for an empty cell.
	FailureCode string `json:"failure_code,omitempty"`
	// Where keeps the rows that meet a condition on each column named. Of
	// several conditions on one column, any will do.
	Where []Condition `json:"where,omitempty"`
	// AsOf is the date up to which units were observed. By default it is the
	// latest date in the data.
	AsOf string `json:"as_of,omitempty"`
	// RecordedUntil, if above 0, is the age after which failures are not on record,
	// as when claims stop with the warranty. Units are followed only that far.
	RecordedUntil float64   `json:"recorded_until,omitempty"`
	DateOrder     DateOrder `json:"date_order,omitempty"`
	// Unit converts ages that come from dates or durations, sets the period of
	// a sales list, and only names ages that are plain numbers.
	Unit       life.Unit  `json:"unit,omitempty"`
	ZeroAges   ZeroAges   `json:"zero_ages,omitempty"`
	NevadaAges NevadaAges `json:"nevada_ages,omitempty"`
	Decimal    Decimal    `json:"decimal,omitempty"`
	// SalesSheet names the sales list that goes with a returns list.
	SalesSheet string `json:"sales_sheet,omitempty"`

	// Skip lists rows of the sheet to leave out, counting from 1 as Record.Row
	// and CellError.Row do.
	Skip []int `json:"skip,omitempty"`
	// SkipBadRows leaves out, with a note, the rows that would be CellErrors.
	SkipBadRows bool `json:"skip_bad_rows,omitempty"`
	// Snapshot reads the sheet as recurrence times.
	Snapshot bool `json:"snapshot,omitempty"`

	// Progress, if not nil, receives the share of the work done.
	Progress func(done float64) `json:"-"`
}

// columnOption is an option that names a column.
type columnOption struct {
	flag string
	name *string
	// dated is the role of a column that holds dates.
	role, dated Role
}

// columnOptions lists them in the order in which they apply: of two that name one
// column, the later wins.
func (o *Options) columnOptions() []columnOption {
	return []columnOption{
		{"by", &o.By, RoleGroup, RoleGroup}, {"mode-column", &o.ModeColumn, RoleMode, RoleMode},
		{"entry", &o.Entry, RoleEntry, RoleEntry},
		{"start-column", &o.Start, RoleStart, RoleInServiceDate}, {"end-column", &o.End, RoleEnd, RoleEndDate},
		{"count", &o.Count, RoleCount, RoleCount}, {"status", &o.Status, RoleStatus, RoleFailureDate},
		{"time", &o.Time, RoleTime, RoleEventDate},
	}
}

// inner returns the options that steer detection and reading. They must be normalised.
func (o Options) inner(group string) schema.Options {
	inner := schema.Options{
		Conventions: schema.Conventions{Decimal: o.Decimal, DateOrder: o.DateOrder, Unit: o.Unit, FailureCode: o.FailureCode},
		Layout:      string(o.Layout), SalesSheet: o.SalesSheet, AsOf: o.AsOf, HeaderRow: o.HeaderRow, Roles: o.Roles,
		Where: o.Where, Group: group, Skip: o.Skip, SkipBadRows: o.SkipBadRows, DropRepeats: o.DropRepeats, Codes: o.Codes, Accept: o.Accept,
		FromFirstEvent: o.FromFirstEvent, EveryPart: o.EveryPart, MergeWithin: o.MergeWithin,
		ExactAges: o.NevadaAges == NevadaExact, RecordedUntil: o.RecordedUntil, Progress: o.Progress,
	}
	for _, c := range o.columnOptions() {
		if *c.name != "" {
			inner.Named = append(inner.Named, schema.NamedColumn{Flag: c.flag, Name: *c.name, Role: c.role, Dated: c.dated})
		}
	}
	for _, n := range o.NamedRoles {
		dated := n.Role
		if i := slices.IndexFunc(o.columnOptions(), func(c columnOption) bool { return c.role == n.Role }); i >= 0 {
			dated = o.columnOptions()[i].dated
		}
		inner.Named = append(inner.Named, schema.NamedColumn{Flag: schema.RoleFlag, Name: n.Column, Role: n.Role, Dated: dated})
	}
	return inner
}

// normalised returns the options with each automatic choice left empty, or an
// error for a value that does not exist.
func (o Options) normalised() (Options, error) {
	o.Unit = ParseUnit(string(o.Unit))
	errs := []error{
		oneOf(&o.Layout, "layout", append([]Layout{LayoutAuto}, Layouts()...)...),
		oneOf(&o.DateOrder, "date order", DateOrderAuto, DayFirst, MonthFirst, YearFirst),
		oneOf(&o.ZeroAges, "treatment of zero ages", ZeroAgesAsk, ZeroAgesDrop, ZeroAgesLeftCensor),
		oneOf(&o.NevadaAges, "convention for Nevada ages", NevadaInterval, NevadaExact),
		oneOf(&o.Decimal, "decimal mark", DecimalAuto, DecimalPoint, DecimalComma),
		oneOf(&o.Turn, "choice about turning", TurnAuto, TurnYes, TurnNo),
		o.normaliseStatements(),
	}
	o.Roles = slices.Clone(o.Roles)
	for i := range o.Roles {
		errs = append(errs, oneOf(&o.Roles[i], "role", append([]Role{"auto"}, Roles()...)...))
	}
	if err := cmp.Or(errs...); err != nil {
		return o, err
	}
	if o.HeaderRow < NoHeader {
		return o, fmt.Errorf("the header cannot be in row %d: rows count from 1", o.HeaderRow)
	}
	if !(o.RecordedUntil >= 0 && o.RecordedUntil <= math.MaxFloat64) {
		return o, fmt.Errorf("failures cannot be recorded until age %g: give an age above 0", o.RecordedUntil)
	}
	if !(o.MergeWithin >= 0 && o.MergeWithin <= math.MaxFloat64) {
		return o, fmt.Errorf("failures cannot be merged within %g: give an age above 0", o.MergeWithin)
	}
	if o.Snapshot {
		o.Layout = LayoutSnapshot
	}
	o.Skip = slices.Compact(slices.Sorted(slices.Values(o.Skip)))
	return o, nil
}

// oneOf checks a value against the valid ones, and empties it if it is the
// first of them, which is the default.
func oneOf[T ~string](value *T, what string, valid ...T) error {
	if strings.TrimSpace(string(*value)) == "" {
		*value = valid[0]
	}
	err := among(value, what, valid)
	if *value == valid[0] {
		*value = ""
	}
	return err
}

// among checks a value against the valid ones, whatever its case, and spells it as they do.
func among[T ~string](value *T, what string, valid []T) error {
	given := T(strings.ToLower(strings.TrimSpace(string(*value))))
	if !slices.Contains(valid, given) {
		names := numeric.Map(valid, func(v T) string { return string(v) })
		return fmt.Errorf("%s is not a %s: use %s", strconv.Quote(string(*value)), what, prose.Alternatives(names))
	}
	*value = given
	return nil
}

// ParseNumber reads a typed number: 1500, 1,500, 1 500.5, 1.5e3 or, with a
// decimal comma, 1,5 and 1.500,5. A lone point is always a decimal mark, and a
// lone comma is one unless exactly three digits follow a number from 1 to 999.
func ParseNumber(text string) (float64, error) {
	text = grid.Trim(text)
	if text == "" {
		return 0, errors.New("a number is needed")
	}
	x, ok := value.RoughNumber(text)
	if !ok {
		return 0, fmt.Errorf("%s is not a number", prose.Quote(text))
	}
	return x, nil
}

// ParseUnit returns the unit that a word names in any known language, with a
// multiple if it has one: "hrs", "Tage", "1000 h". Another word is its own
// unit, in the singular. "auto" gives the empty Unit.
func ParseUnit(text string) life.Unit { return words.ParseUnit(text) }
