package importers

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/importers/internal/cell"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// PartsTable holds the inputs of each part.
type PartsTable struct {
	Parts []Part
	// Unread lists the headers that are not known.
	Unread []string
	// Currency is empty unless the costs name one.
	Currency string
}

// Part is one row of a PartsTable. A number is nil where its cell is blank.
type Part struct {
	Name string
	// Place says where the name stands, as in "row 4, column A".
	Place                                     string
	Cost, ClaimCost, PlannedCost, FailureCost *float64
	Fleet                                     *float64
	// LeadTime and AgeInterval have a Value of 0 where they are blank.
	LeadTime, AgeInterval Duration
	// Family is nil unless the row gives a life. Its Parameters are NaN where they are to be fitted.
	Family     *dist.Family
	Parameters []float64
	// LifeUnit is that of the Parameters, and empty unless the table names one.
	LifeUnit life.Unit
}

// Duration is a time or a distance. Its Unit is empty unless the table names one.
type Duration struct {
	Value float64
	Unit  life.Unit
}

// PartKey returns what is left of a part's name when case and stray spaces are ignored.
func PartKey(name string) string { return words.Key(name) }

// ErrNoPartsTable reports a book in which no sheet has the headers of a PartsTable.
var ErrNoPartsTable = errors.New("there is no table of parts: it needs a header row with part, and any of cost, fleet, lead_time, " +
	"planned_cost, failure_cost, dist, shape and scale")

// ReadParts reads the first sheet that has a column of parts beside some input. Bad cells give a *CellErrors.
func ReadParts(book *Book) (PartsTable, error) {
	const headRows = 20
	for _, sheet := range book.sheets {
		for header := range min(sheet.Rows(), headRows) {
			r := partsReader{Table: table.Find(&sheet.stored, header+1, nil), columns: map[partColumn]*table.Column{}}
			if twice := r.findColumns(); r.columns["part"] != nil && len(r.columns) > 1 {
				return r.read(twice)
			}
		}
	}
	return PartsTable{}, ErrNoPartsTable
}

type partsReader struct {
	*table.Table
	columns map[partColumn]*table.Column
	amounts map[partColumn]*cell.Amounts
	parts   PartsTable
	bad     CellErrors
	// index and row are those of the row at hand.
	index int
	row   *grid.Row
}

func (r *partsReader) read(err error) (PartsTable, error) {
	reader, rowOf := cell.NewReader(r.Table, schema.Options{}, &schema.Report{}), map[string]int{}
	r.amounts = map[partColumn]*cell.Amounts{}
	for column, c := range r.columns {
		reader.Ages, r.amounts[column] = append(reader.Ages, c), reader.Amounts(c)
	}
	slices.SortFunc(reader.Ages, func(a, b *table.Column) int { return a.Index - b.Index })
	for r.index, r.row = range r.Cells.Scan(r.Header+1, r.End) {
		name := r.text("part")
		switch first, repeated := rowOf[PartKey(name)]; {
		case r.holdsNothing(), words.ReadSummary(name) == words.Total, strings.HasPrefix(name, "```"):
		case r.index < r.First && (remark.ReplaceAllString(name, "") == "" || name == "-"):
			// This is a row of units, which the columns' headers have taken in.
		case name == "":
			r.reject("part", "is empty, where the part's name is needed")
		case repeated:
			r.reject("part", fmt.Sprintf("repeats the part of row %d", first))
		default:
			rowOf[PartKey(name)], r.parts.Parts = r.index+1, append(r.parts.Parts, r.part(name))
		}
	}
	err = cmp.Or(err, r.readCurrency())
	if r.bad.Total > 0 {
		err = cmp.Or(err, error(&r.bad))
	}
	if q, asks := errors.AsType[*Question](reader.Stop); asks {
		err = errors.New(q.Text + " Write the table's numbers without separators of thousands")
	}
	return r.parts, err
}

func (r *partsReader) holdsNothing() bool {
	for column := range r.columns {
		if r.text(column) != "" {
			return false
		}
	}
	return true
}

func (r *partsReader) text(column partColumn) string { return r.columns[column].In(r.row).Text }

func (r *partsReader) reject(column partColumn, problem string) {
	c := r.columns[column]
	r.bad.add(CellError{r.Sheet.Name, r.index + 1, c.Title(), c.Index, r.text(column), problem})
}

func (r *partsReader) part(name string) Part {
	p := Part{Name: strings.Join(strings.Fields(name), " "),
		Place: fmt.Sprintf("row %d, column %s", r.index+1, ColumnLetter(r.columns["part"].Index)),
		Cost:  r.size("cost"), ClaimCost: r.size("claim cost"), PlannedCost: r.size("planned cost"), FailureCost: r.size("failure cost"),
		Fleet: r.size("fleet"), LeadTime: r.duration("lead time"), AgeInterval: r.duration("age interval")}
	const mostPositions = 1e9
	if n := p.Fleet; n != nil && (*n != math.Trunc(*n) || *n > mostPositions) {
		r.reject("fleet", "is not a whole number of positions, up to a billion")
	}
	r.readLife(&p)
	return p
}

// number returns NaN for a cell that is blank, or has been rejected.
func (r *partsReader) number(column partColumn) float64 {
	c := r.columns[column]
	if c.In(r.row).Kind != grid.Error && table.Missing(c.In(r.row)) {
		return math.NaN()
	}
	x, fault := r.amounts[column].In(r.row)
	if math.IsNaN(x) {
		r.reject(column, cmp.Or(fault, c.Fault("is not a number")).Problem)
	}
	return x
}

func (r *partsReader) size(column partColumn) *float64 {
	x := r.number(column)
	if x <= 0 {
		r.reject(column, "is not a number above 0")
	}
	if !(x > 0) {
		return nil
	}
	return &x
}

func (r *partsReader) duration(column partColumn) Duration {
	x := r.size(column)
	if x == nil {
		return Duration{}
	}
	d, c := Duration{*x, r.unit(column)}, r.columns[column]
	if d.Unit == life.Day && workingDays.MatchString(c.Name+" "+c.Hint) {
		d.Value *= 7.0 / 5
	}
	return d
}

var workingDays = regexp.MustCompile(`(?i)(?:work(?:ing)?|business) ?days`)

// unit returns the one that a cell names, or else its header.
func (r *partsReader) unit(column partColumn) life.Unit {
	_, word, _ := value.SplitMoney(r.text(column))
	if word != "" && words.Unit(word) == "" {
		r.reject(column, "is not a time")
	}
	return cmp.Or(words.Unit(word), r.columns[column].Header.Unit)
}
