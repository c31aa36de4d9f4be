package importers

import (
	"fmt"
	"strconv"
	"strings"
)

// Question is the error for a file that can be read in more than one way.
// Options.Answer records the reply.
type Question struct {
	// Option is the name of the command-line flag that answers it, without
	// dashes: sheet, layout, failure-code, date-order, zero-ages, decimal, unit,
	// as-of, or one that names a column, such as time.
	Option string
	// Text asks the question without mention of flags.
	Text    string
	Choices []Choice
}

// Choice is one answer to a Question.
type Choice struct {
	Value, Label string
}

// Error returns the question, and the flags that answer it.
func (q *Question) Error() string {
	var b strings.Builder
	b.WriteString(q.Text)
	for _, c := range q.Choices {
		fmt.Fprintf(&b, "\n  --%s %s: %s", q.Option, shellWord(c.Value), c.Label)
	}
	return b.String()
}

// shellWord quotes the value of a flag, if a shell needs that.
func shellWord(value string) string {
	if value == "" || strings.ContainsAny(value, " ()?#&;|<>*'\"$") {
		return strconv.Quote(value)
	}
	return value
}

// CellError is a cell that cannot be used.
type CellError struct {
	Sheet string
	// Row counts from 1, as a spreadsheet does.
	Row int
	// Column is the header, or the column's letter where there is none, and
	// ColumnIndex its position from 0.
	Column      string
	ColumnIndex int
	Content     string
	// Problem completes a sentence about the content: "is not a number".
	Problem string
}

// Error names the row, the column, the content and the problem.
func (e CellError) Error() string {
	column := ColumnLetter(e.ColumnIndex)
	place := fmt.Sprintf("row %d, column %s", e.Row, column)
	if e.Column != column && e.Column != "" {
		place += " (" + shorten(e.Column) + ")"
	}
	if e.Content == "" {
		return place + ": the cell " + e.Problem
	}
	return place + ": " + quote(e.Content) + " " + e.Problem
}

// How many bad cells are kept, and how many are listed in the message.
const (
	keptCellErrors   = 1000
	listedCellErrors = 8
)

// CellErrors is the error for a sheet with bad cells.
type CellErrors struct {
	// Cells holds the first 1,000 of them, and Total counts them all.
	Cells []CellError
	Total int
}

// Error lists the first few cells.
func (e *CellErrors) Error() string {
	var b strings.Builder
	if e.Total == 1 {
		b.WriteString("1 cell cannot be used; correct it or leave its row out:")
	} else {
		fmt.Fprintf(&b, "%s cannot be used; correct them or leave their rows out:", plural(e.Total, "cell"))
	}
	listed := e.Cells[:min(len(e.Cells), listedCellErrors)]
	for _, cell := range listed {
		b.WriteString("\n  ")
		if cell.Sheet != textSheetName && cell.Sheet != "" {
			fmt.Fprintf(&b, "sheet %s, ", quote(cell.Sheet))
		}
		b.WriteString(cell.Error())
	}
	if more := e.Total - len(listed); more > 0 {
		fmt.Fprintf(&b, "\n  and %s more", grouped(more))
	}
	return b.String()
}

func (e *CellErrors) add(cell CellError) {
	e.Total++
	if len(e.Cells) < keptCellErrors {
		e.Cells = append(e.Cells, cell)
	}
}

func (e *CellErrors) merge(other *CellErrors) {
	e.Total += other.Total
	e.Cells = append(e.Cells, other.Cells[:min(len(other.Cells), keptCellErrors-len(e.Cells))]...)
}
