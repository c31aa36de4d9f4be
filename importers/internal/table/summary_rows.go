package table

import (
	"math"
	"strings"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// FootRows is how many rows at the end of a table may be its footer.
const FootRows = 20

// IsSummary reports whether a row is a total or a statistic. Its label must
// come first or the row be short, since a cell may say "Max" for other reasons.
func (t *Table) IsSummary(index int, row *grid.Row) bool {
	position, previous, short := 0, -1, row.Filled() < t.Usual
	for column, cell := range row.Cells() {
		position++
		if position > 1 && (!short && index < t.End-1 || t.apart(previous, column)) {
			return false
		}
		previous = column
		if !mayBeLabel(cell) {
			continue
		}
		switch t.summaryOf(cell.Text) {
		case words.Total:
			return position == 1 || short || !t.recurs(index, column, cell.Text)
		case words.Statistic:
			return (short || position == 1 && index >= t.End-FootRows) && !t.recurs(index, column, cell.Text)
		}
	}
	return false
}

// mayBeLabel quickly rules out numbers and serial numbers.
func mayBeLabel(cell grid.Cell) bool {
	return len(cell.Text) > 2 && cell.Kind == grid.Text && (cell.Text[len(cell.Text)-1]-'0' > 9 || strings.Contains(cell.Text, " "))
}

// apart reports whether a column without a name lies between two others, so
// that the second belongs to something beside the table.
func (t *Table) apart(left, right int) bool {
	for column := left + 1; column < right; column++ {
		if t.Cells.Row(t.Header).At(column).Text == "" {
			return true
		}
	}
	return false
}

func (t *Table) summaryOf(label string) words.Summary {
	summary, known := t.summaries[label]
	if !known && len(label) < 60 {
		summary = words.ReadSummary(label)
		if len(t.summaries) < 1<<12 {
			t.summaries[label] = summary
		}
	}
	return summary
}

// recurs reports whether a label also stands in a row close above or below.
func (t *Table) recurs(index, column int, label string) bool {
	for i, row := range t.Cells.Scan(max(t.First, index-FootRows), index+FootRows) {
		if i != index && row.At(column).Text == label {
			return true
		}
	}
	return false
}

// OnlyWordsFrom reports whether no data follow from a row on.
func (t *Table) OnlyWordsFrom(index int) bool {
	for _, row := range t.Cells.Scan(index, t.End) {
		if !WordsOnly(row) && (row.Filled() > 1 || len(strings.Fields(TextOf(row))) < 3) {
			return false
		}
	}
	return true
}

// Sums reports whether a cell is the sum of those above it, with either decimal mark.
func (t *Table) Sums(c *Column, index int) bool {
	for _, mark := range []byte{value.Point, value.Comma} {
		sum := 0.0
		for _, above := range t.Cells.Scan(t.First, index) {
			x, _ := value.Number(value.Split(c.In(above).Text).Digits, mark)
			sum += x
		}
		if total, ok := value.Number(c.In(t.Cells.Row(index)).Text, mark); ok && sum > 0 && math.Abs(sum-total) <= 1e-9*total {
			return true
		}
	}
	return false
}
