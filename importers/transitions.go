package importers

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"relkit/analysis/life"
	"relkit/importers/internal/cell"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/prose"
)

// ReadTransitions reads the probabilities with which one type of item follows
// another: a square matrix with the types as the labels of its rows and
// columns, or a list with the columns from, to and probability. A blank is 0,
// and 25% is 0.25. Whether each row adds up to 1 is left to the analysis.
func ReadTransitions(book *Book) (life.Transitions, error) {
	for _, sheet := range book.sheets {
		var rows []*grid.Row
		var numbers []int
		for i, row := range sheet.stored.Grid.Scan(0, sheet.Rows()) {
			if row.Filled() > 1 && len(rows) <= grid.MaxUsedColumns {
				rows, numbers = append(rows, sheet.stored.Grid.Row(i)), append(numbers, i+1)
			}
		}
		if len(rows) > 1 {
			m := matrixReader{sheet: sheet.Name(), cells: map[[2]int32]float64{}}
			return m.read(rows, numbers)
		}
	}
	return life.Transitions{}, errNoMatrix
}

var errNoMatrix = errors.New("there is no transition matrix: name the types in the first row and the first column, and put the probabilities between them")

type matrixReader struct {
	sheet string
	types cell.Labels
	cells map[[2]int32]float64
	bad   CellErrors
}

// columnsOf returns the column of the rows' labels, and the others under a header, but for totals.
func columnsOf(header, first *grid.Row) (label int, columns []int) {
	for column := range header.Cells() {
		columns = append(columns, column)
	}
	label = columns[0]
	for column := range first.Cells() {
		label = min(label, column)
	}
	isTotal := func(c int) bool { return words.ReadSummary(header.At(c).Text) == words.Total }
	return label, slices.DeleteFunc(columns, func(c int) bool { return c == label || isTotal(c) })
}

func (m *matrixReader) read(rows []*grid.Row, numbers []int) (life.Transitions, error) {
	header := rows[0]
	label, columns := columnsOf(header, rows[1])
	if slices.ContainsFunc(rows[1:], func(row *grid.Row) bool {
		return strings.ContainsAny(row.At(label).Text, ".,") && value.IsNumber(row.At(label).Text)
	}) {
		return life.Transitions{}, errNoMatrix
	}
	for _, row := range rows[1:] {
		if words.ReadSummary(row.At(label).Text) != words.Total {
			m.types.Of(row.At(label).Text)
		}
	}
	known := len(m.types.Names)
	isType := func(column int) bool { return m.types.Has(header.At(column).Text) }
	listed := len(columns) == 2 && words.ReadHeader(header.At(label).Text).Has(words.From) && !isType(columns[0])
	// The header may leave out the corner.
	shift := value.OneIf(isType(label) && len(columns) == known-1)
	if shift == 1 {
		columns = append([]int{label}, columns...)
	}
	for i, row := range rows[1:] {
		switch from := row.At(label).Text; {
		case words.ReadSummary(from) == words.Total:
		case listed:
			m.set(from, row.At(columns[0]).Text, row, numbers[i+1], columns[1])
		default:
			for _, c := range columns {
				m.set(from, header.At(c).Text, row, numbers[i+1], c+shift)
			}
		}
	}
	return m.transitions(known)
}

// transitions returns the matrix, of whose types only the first few have a row.
func (m *matrixReader) transitions(known int) (life.Transitions, error) {
	if len(m.types.Names) > known {
		return life.Transitions{},
			fmt.Errorf("the type %s has no row of its own in the transition matrix: its rows and its columns must name the same types", prose.Quote(m.types.Names[known]))
	}
	if m.bad.Total > 0 {
		return life.Transitions{}, &m.bad
	}
	t := life.Transitions{Types: m.types.Names, P: make([][]float64, known)}
	for j := range t.P {
		t.P[j] = make([]float64, known)
		for k := range t.P[j] {
			t.P[j][k] = m.cells[[2]int32{int32(j), int32(k)}]
		}
	}
	return t, nil
}

func (m *matrixReader) set(from, to string, row *grid.Row, number, column int) {
	cell := row.At(column)
	digits, percent := strings.CutSuffix(cell.Text, "%")
	p, ok := value.RoughNumber(strings.TrimSpace(digits))
	if percent {
		p /= 100
	}
	key := [2]int32{m.types.Of(from), m.types.Of(to)}
	_, repeated := m.cells[key]
	var problem string
	switch {
	case from == "" || to == "":
		problem = "has no type to go with it"
	case repeated:
		problem = "repeats the transition from " + prose.Quote(from) + " to " + prose.Quote(to)
	case !table.Missing(cell) && (!ok || p < 0 || p > 1):
		problem = "is not a probability between 0 and 1"
	default:
		m.cells[key] = p
		return
	}
	m.bad.add(CellError{m.sheet, number, ColumnLetter(column), column, cell.Text, problem})
}
