package importers

import (
	"fmt"
	"strings"

	"relkit/importers/internal/schema"
	"relkit/internal/base/prose"
)

// Question is the error for a file that can be read in more than one way. Options.Answer records the reply.
//
// Its Text asks without mention of flags, and its Choices are the answers. Its Option is the name of the
// command-line flag that answers it, without dashes: sheet, layout, failure-code, date-order, zero-ages,
// decimal, unit, as-of, code, or one that names a column, such as time. For one that a check raises, it is the
// check's name. A choice may take other flags, or several: the method Flags lists them.
type Question = schema.Question

// Choice is one answer to a Question: the Value that Options.Answer takes, a Label for people, and
// its Outcome in counts and a typical age, unless a further question comes first. InFull joins the last two.
type Choice = schema.Choice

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
		place += " (" + prose.Shorten(e.Column) + ")"
	}
	if e.Content == "" {
		return place + ": the cell " + e.Problem
	}
	return place + ": " + prose.Quote(e.Content) + " " + e.Problem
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
	// Remedies offers the ways to go on without correcting them. It may be nil.
	Remedies *Question
}

// Error lists the first few cells.
func (e *CellErrors) Error() string {
	lines := []string{prose.Plural(e.Total, "cell") + " cannot be used; correct them or leave their rows out:"}
	if e.Total == 1 {
		lines[0] = "1 cell cannot be used; correct it or leave its row out:"
	}
	listed := e.Cells[:min(len(e.Cells), listedCellErrors)]
	for _, cell := range listed {
		line := cell.Error()
		if cell.Sheet != textSheetName && cell.Sheet != "" {
			line = "sheet " + prose.Quote(cell.Sheet) + ", " + line
		}
		lines = append(lines, line)
	}
	if more := e.Total - len(listed); more > 0 {
		lines = append(lines, "and "+prose.Whole(more)+" more")
	}
	return strings.Join(lines, "\n  ")
}

func (e *CellErrors) add(cell CellError) {
	e.Total++
	if len(e.Cells) < keptCellErrors {
		e.Cells = append(e.Cells, cell)
	}
}
