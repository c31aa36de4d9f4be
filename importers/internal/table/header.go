package table

import (
	"math"
	"slices"
	"strings"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// headRows is how many rows that are not blank are searched for the header.
const headRows = 150

// IsValue reports whether a cell is a number or a date, or a slip for one.
func IsValue(cell grid.Cell) bool {
	if cell.Kind != grid.Text || cell.Text == "" {
		return cell.Kind != grid.Text
	}
	if first := cell.Text[0] | 0x20; (first < 'a' || first > 'z') && value.Resembles(cell.Text) {
		return true
	}
	_, isDate := value.ReadDate(cell.Text)
	return isDate
}

// line is a row near the top of a sheet.
type line struct {
	index  int
	row    *grid.Row
	values []int // the columns that hold values
}

func newLine(cells *grid.Grid, index int) line {
	l := line{index: index, row: cells.Row(index)}
	for column, cell := range l.row.Cells() {
		if IsValue(cell) {
			l.values = append(l.values, column)
		}
	}
	return l
}

// labelled reports whether the line is a remark such as "Load:, 5".
func (l line) labelled() bool {
	for _, cell := range l.row.Cells() {
		return strings.HasSuffix(cell.Text, ":") || strings.HasPrefix(cell.Text, "# ")
	}
	return false
}

func (t *Table) headLines(from int) (lines []line) {
	for i, row := range t.Cells.Scan(from, t.End) {
		if row.Filled() > 0 && !t.Skips(i) {
			lines = append(lines, newLine(t.Cells, i))
		}
		if len(lines) == headRows {
			break
		}
	}
	return lines
}

// findHeader returns the index of the row that best names the values below
// it, or -1.
func findHeader(lines []line) int {
	best, bestScore := -1, 0
	for i, l := range lines {
		below := valueLines(lines[i+1:])
		if headsChart(lines[:i], l, below) {
			return l.index
		}
		if len(l.values) > 0 && !mostlyNames(l, below) {
			continue
		}
		score, namesAge := headerScore(l, below)
		// Rows of data above it would be lost.
		if above := sameShape(lines[:i], below); above > 0 && !namesAge || above > 2 && bestScore > 8 {
			continue
		}
		followsBest := i > 0 && best == lines[i-1].index
		if score > bestScore || score == bestScore && len(below) > 0 && followsBest {
			best, bestScore = l.index, score
		}
	}
	return best
}

// headsChart reports a row of periods over counts, unless it has values just where the row above has them.
func headsChart(above []line, l line, below []line) bool {
	last := len(above) - 1
	continues := last > 0 && len(l.values) > 0 && above[last].index == l.index-1 && slices.Equal(above[last].values, l.values)
	return len(below) > 0 && !continues && namesPeriods(l, below[0])
}

// valueLines returns the rows of values that follow closely.
func valueLines(lines []line) (found []line) {
	for i, l := range lines[:min(len(lines), 12)] {
		if len(l.values) > 0 && !l.labelled() {
			found = append(found, l)
		} else if i-len(found) >= 2 {
			break
		}
	}
	return found
}

// mostlyNames reports whether a row is a header although some of its cells,
// such as a year, are values.
func mostlyNames(l line, below []line) bool {
	if len(below) == 0 || 2*len(l.values) > l.row.Filled() {
		return false
	}
	return slices.ContainsFunc(below[0].values, func(column int) bool {
		cell := l.row.At(column)
		return !IsValue(cell) && !Missing(cell) && namesAges(words.ReadHeader(cell.Text)) && words.ReadHeader(cell.Text).Unknown == 0
	})
}

func sameShape(lines, below []line) (n int) {
	for _, l := range lines {
		if len(below) > 0 && slices.Equal(l.values, below[0].values) && l.row.Filled() == below[0].row.Filled() && !l.labelled() {
			n++
		}
	}
	return n
}

func namesAges(h words.Header) bool {
	return h.Unit != "" || h.Has(words.Time|words.Date|words.Start|words.End|words.Failure|words.Install|words.Ship)
}

func standsIn(lines []line, column int, text string) bool {
	return slices.ContainsFunc(lines, func(l line) bool { return l.row.At(column).Text == text })
}

func headerScore(l line, below []line) (score int, namesAge bool) {
	recurs := false
	for column, cell := range l.row.Cells() {
		h := words.ReadHeader(cell.Text)
		score += 2 * value.OneIf(len(below) == 0 || slices.ContainsFunc(below, func(b line) bool { return b.row.At(column).Text != "" }))
		recurs = recurs || standsIn(below, column, cell.Text)
		if known := h.Concepts != 0 || h.Unit != ""; known && h.Unknown < 3 && !Missing(cell) {
			score += 2
			namesAge = namesAge || namesAges(h) && slices.ContainsFunc(below, func(b line) bool { return slices.Contains(b.values, column) })
		}
	}
	switch {
	case recurs && !namesAge:
		return 0, false
	case len(below) == 0 || l.labelled():
		return min(score, 1), false
	case namesAge:
		score += 4
	}
	return score + min(len(below), 6), namesAge
}

// namesPeriods reports whether a row heads a Nevada chart: it has a run of
// periods over counts, and names shipments or is too regular to be data.
func namesPeriods(l, next line) bool {
	var periods []value.Stamp
	shipments, numbers := false, false
	for column, cell := range l.row.Cells() {
		s, ok := value.ReadAnyStamp(cell)
		switch under, isStamp := value.ReadAnyStamp(next.row.At(column)); {
		case ok && isStamp && under.Dated && !under.Numeral:
			return false
		case ok:
			periods = append(periods, s)
		case IsValue(cell):
			numbers = true
		default:
			shipments = shipments || words.ReadHeader(cell.Text).Has(words.Ship|words.Count) && IsValue(next.row.At(column))
		}
	}
	if shipments {
		return stepsOf(periods) > 0
	}
	return !numbers && isRegular(periods)
}

// stepsOf counts the labels that may follow on from the one before.
func stepsOf(periods []value.Stamp) (steps int) {
	for i, s := range periods {
		steps += value.OneIf(i > 0 && (s.Dated || s.Day > 0 || math.Abs(float64(s.Number-periods[i-1].Number)) == 1))
	}
	return steps
}

// isRegular reports an unbroken run of labels. One of plain numbers must be longer, and count from the start.
func isRegular(periods []value.Stamp) bool {
	steps := stepsOf(periods)
	if steps < 2 || steps != len(periods)-1 || slices.ContainsFunc(periods,
		func(s value.Stamp) bool { return s.Numeral != periods[0].Numeral }) {
		return false
	}
	worded := slices.ContainsFunc(periods, func(s value.Stamp) bool { return !s.Bare() && !s.Numeral })
	return worded || steps >= 4 && !periods[0].Dated && periods[0].Number <= 2
}

// isHint reports whether a cell under a name only adds a unit or a hint.
func isHint(text string) bool {
	h := words.ReadHeader(text)
	return strings.ContainsAny(text[:1], "([-") || h.Unit != "" && h.Unknown == 0 && h.Concepts == 0
}

// continuesHeader reports whether the row under the header is part of it.
func continuesHeader(l line, below []line) bool {
	if len(l.values) > 0 || len(below) == 0 {
		return false
	}
	remarks, statuses := 0, 0
	for column, cell := range l.row.Cells() {
		switch h := words.ReadHeader(cell.Text); {
		case standsIn(below, column, cell.Text):
			return false
		case words.ReadStatus(cell.Text) == words.Missing:
		case isHint(cell.Text) || l.row.Filled() > 1 && h.Unknown == 0 && h.Has(words.Time|words.Date|words.Start|words.End|words.Count):
			remarks++
		case words.ReadStatus(cell.Text) != words.Unknown:
			statuses++
		}
	}
	return remarks > 0 && remarks >= statuses
}

// meaning reads a column's name, with what stands above and below it.
func meaning(above, name, below string) words.Header {
	if below != "" && isHint(below) {
		name += " (" + strings.Trim(below, "()[]") + ")"
	} else if below != "" {
		name += " " + below
	}
	h := words.ReadHeader(name)
	const plain = words.Date | words.Time | words.Count
	upper, vague := words.ReadHeader(above), h.Concepts&^plain == 0 && h.Unknown == 0
	if vague && upper.Unknown == 0 && (name == "" || !upper.Has(plain)) {
		const joinable = plain | DateConcepts | words.Suspension | words.Mode | words.Entry
		if joined := words.ReadHeader(above + " " + name); name == "" || joined.Concepts&^joinable == 0 {
			return joined
		}
	}
	return h
}
