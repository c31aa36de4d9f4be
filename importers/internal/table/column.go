package table

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"relkit/analysis/life"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/prose"
)

// Column is what is known of one column of a table.
type Column struct {
	Index int
	// Cell holds the name, and Hint the cell below it if the header has two rows.
	Cell       grid.Cell
	Name, Hint string
	Header     words.Header
	profile
	// These are the sample's cells as numbers, dates and labels, once they have been asked for.
	numbers, days Series
	labels        []int
}

// Title names the column in a heading.
func (c *Column) Title() string {
	if c.Name == "" {
		return "Column " + grid.ColumnLetter(c.Index)
	}
	return c.Name
}

// Label names the column within a sentence.
func (c *Column) Label() string {
	if c.Name == "" {
		return "column " + grid.ColumnLetter(c.Index)
	}
	return prose.Quote(c.Name)
}

// Labels lists the first few of some columns within a sentence.
func Labels(columns []*Column) string {
	labels := make([]string, len(columns))
	for i, c := range columns {
		labels[i] = c.Label()
	}
	return prose.ListSome(labels)
}

// In returns the column's cell in a row. A nil column has only blanks.
func (c *Column) In(row *grid.Row) grid.Cell {
	if c == nil {
		return grid.Cell{}
	}
	return row.At(c.Index)
}

// Missing reports whether a cell is blank, or stands for a blank as * and NA do.
func Missing(cell grid.Cell) bool {
	return cell.Text == "" || cell.Kind == grid.Text && cell.Text[0]-'0' > 9 && words.ReadStatus(cell.Text) == words.Missing
}

// SaveInExcel is the remedy for a formula without a stored value.
const SaveInExcel = "open the workbook in Excel, and save it"

// Fault is what is wrong with one cell of a row.
type Fault struct {
	Column  *Column
	Problem string
	// Code says that the cell would do, if the meaning of its value were known.
	Code bool
}

// Fault returns a problem with the column's cell in the row at hand.
func (c *Column) Fault(problem string) *Fault { return &Fault{Column: c, Problem: problem} }

// CodeFault is Fault for a value whose meaning is not known.
func (c *Column) CodeFault(problem string) *Fault { return &Fault{c, problem, true} }

// profile sums up the cells of a column in the sample.
type profile struct {
	Filled, Blank int
	// Starred says that the column is blank but for a mark, such as *, on some rows.
	Starred bool
	// Numbers counts all that could be ages, and the rest count some of those.
	Numbers, wholes, Flags, Durations, Bounded, Ranges int
	// Dates counts days of the calendar, and periods labels such as 2024-01.
	Dates, periods int
	Low, High      float64
	// lowPositive is the least number above 0, and highYear the greatest but 9999, which stands for a year that is not known.
	lowPositive, highYear float64
	// Rises counts the numbers above the one before, and steps those above it by 1.
	Rises, steps int
	statuses     [words.Missing + 1]int
	Units        map[life.Unit]int
	Codes        Codes
}

// Codes counts distinct values, in order of first appearance.
type Codes struct {
	Keys, Written []string
	Counts        map[string]int
}

// Code returns the form in which statuses are compared: 1.0 is 1, and F is f.
func Code(text string) string {
	if _, plain := value.Plain(text, value.Point); plain && text[0] > '0' && text[len(text)-1] > '0' {
		return text
	}
	key := words.Key(text)
	if x, ok := value.Number(strings.Replace(key, ",", ".", 1), value.Point); ok {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return key
}

// Commonest returns the values as they are written, the commonest first.
func (c *Codes) Commonest() []string {
	return slices.SortedStableFunc(slices.Values(c.Written), func(a, b string) int { return c.Counts[Code(b)] - c.Counts[Code(a)] })
}

// Add counts a value n times.
func (c *Codes) Add(text string, n int) {
	if c.Counts == nil {
		c.Counts = map[string]int{}
	}
	key := Code(text)
	if c.Counts[key] == 0 {
		c.Keys, c.Written = append(c.Keys, key), append(c.Written, text)
	}
	c.Counts[key] += n
}

func profileOf(sample []*grid.Row, index int) profile {
	p := profile{Low: math.Inf(1), lowPositive: math.Inf(1), High: math.Inf(-1), Units: map[life.Unit]int{}}
	previous, stars := math.NaN(), 0
	for _, row := range sample {
		cell := row.At(index)
		if Missing(cell) {
			p.Blank++
			stars += value.OneIf(cell.Text == "*")
			continue
		}
		p.Filled++
		p.Codes.Add(cell.Text, 1)
		if x, ok := p.classify(cell); ok {
			p.Numbers++
			p.Low, p.High = min(p.Low, x), max(p.High, x)
			if x > 0 {
				p.lowPositive = min(p.lowPositive, x)
			}
			if x != 9999 {
				p.highYear = max(p.highYear, x)
			}
			p.wholes += value.OneIf(x == math.Trunc(x))
			p.Flags += value.OneIf(x == 0 || x == 1)
			p.steps += value.OneIf(x == previous+1)
			p.Rises += value.OneIf(x > previous)
			previous = x
		}
	}
	p.Starred = p.Filled == 0 && stars > 0 && stars < p.Blank
	if p.Starred {
		p.Filled, p.Blank = stars, p.Blank-stars
		p.Codes.Add("*", stars)
	}
	return p
}

// classify counts a cell by its kind, and returns roughly its value if it is a number.
func (p *profile) classify(cell grid.Cell) (float64, bool) {
	if x, ok := value.Plain(cell.Text, value.Point); ok {
		return x, true
	}
	if _, ok := value.ReadDate(cell.Text); ok && !value.IsNumber(cell.Text) {
		p.Dates++
		return 0, false
	}
	if x, ok := value.Hours(strings.TrimSuffix(cell.Text, "+")); ok {
		p.Durations++
		return x, true
	}
	parts := value.Split(cell.Text)
	x, ok := value.RoughNumber(parts.Digits)
	unit := words.Unit(parts.Suffix)
	if ok && (parts.Suffix == "" || unit != "") {
		p.Units[unit]++
		p.Bounded += value.OneIf(parts.Bound == value.Beyond)
		return x, true
	}
	if x, ok := value.CompoundHours(cell.Text); ok {
		p.Durations++
		return x, true
	}
	if period, ok := value.ReadPeriod(cell.Text); ok && (period.Dated || period.Named) {
		p.periods++
		return 0, false
	}
	if _, high, ok := value.Range(parts.Digits); ok && cell.Text[0]-'0' <= 9 {
		p.Ranges++
		return value.RoughNumber(high)
	}
	p.statuses[words.ReadStatus(cell.Text)]++
	return 0, value.Infinite(cell.Text)
}

func (p *profile) Numeric() bool { return p.Numbers > 0 && 2*p.Numbers >= p.Filled }

func (p *profile) Calendar() bool {
	return p.Dates+p.periods > 0 && 2*(p.Dates+p.periods) >= p.Filled
}

func (p *profile) Whole() bool { return p.Numeric() && p.wholes == p.Numbers }

// Binary reports whether the column holds 0 and 1, but for a slip or two.
func (p *profile) Binary() bool {
	return p.Numeric() && (p.Flags == p.Numbers || p.Codes.Counts["0"] > 0 && 10*p.Flags >= 9*p.Numbers)
}

// Serial reports whether the column numbers its rows.
func (p *profile) Serial() bool { return p.Numbers > 2 && p.Whole() && 10*p.steps >= 9*(p.Numbers-1) }

func (p *profile) Distinct() int { return len(p.Codes.Keys) }

func (p *profile) Within(low, high float64) bool {
	return p.Numeric() && p.Low >= low && p.High <= high
}

// withinOrZero is within for dates written as numbers, among which 0 is a blank.
func (p *profile) withinOrZero(low, high float64) bool {
	return p.Within(0, high) && p.High >= low && p.lowPositive >= low
}

// Said returns how many cells hold a word with one of the meanings.
func (p *profile) Said(statuses ...words.Status) (n int) {
	for _, s := range statuses {
		n += p.statuses[s]
	}
	return n
}

// Examples quotes the first few values.
func (p *profile) Examples() string {
	shown := prose.Quoted(p.Codes.Written[:min(p.Distinct(), 3)])
	switch {
	case len(shown) == 0:
		return "nothing"
	case p.Distinct() > len(shown):
		return strings.Join(shown, ", ") + ", …"
	}
	return prose.List(shown)
}

// AllCodes counts the values of the whole column, blanks as "". It stops when
// there are more than most.
func (t *Table) AllCodes(c *Column, most int) Codes {
	var all Codes
	add := func(cell grid.Cell, n int) {
		if Missing(cell) && !c.Starred {
			cell.Text = ""
		}
		all.Add(cell.Text, n)
	}
	if !t.Partial {
		for _, row := range t.Sample {
			add(c.In(row), 1)
		}
		return all
	}
	counts := map[string]*int{}
	var order []string
	for i, row := range t.Cells.Scan(t.First, t.End) {
		text := c.In(row).Text
		if n := counts[text]; n != nil {
			*n++
		} else if row.Filled() > 0 && !WordsOnly(row) && !t.IsSummary(i, row) {
			counts[text], order = new(1), append(order, text)
			if len(order) > 4*most {
				break
			}
		}
	}
	for _, text := range order {
		add(grid.Cell{Text: text}, *counts[text])
	}
	return all
}
