// Package importers turns the files that engineers keep into life data.
//
// Open or Decode gives the cells of a file as a Book, whatever its format, and
// Read finds the layout in them. Where a file is ambiguous, Read returns a
// Question rather than guess; where cells are wrong, it returns CellErrors. Where
// a reading has a rival, the Data list that among their Doubts.
//
// Inside, it decides and then reads: internal/table finds where the data lie, internal/detect returns a plan, and
// internal/layout reads the rows by it, with internal/cell for the meaning of each cell. internal/doubt then tests the reading.
package importers

import (
	"slices"

	"relkit/analysis/claims"
	"relkit/analysis/life"
)

// Column is one column of the table that was read.
type Column struct {
	// Index is the position in the sheet, from 0.
	Index int
	// Name is the header, or "Column C" where there is none.
	Name string
	Role Role
}

// Record is one observation, and where it came from.
type Record struct {
	life.Observation
	// Row is the row of the sheet, counting from 1 as a spreadsheet does. A row
	// can give several records. Sheets that continue one another count on.
	Row int32
	// Mode and Group index Data.Modes and Data.Groups, or are -1 for none. A
	// suspension has no mode.
	Mode, Group int32
}

// Data is what Read found in a book.
type Data struct {
	Layout Layout
	Sheet  string
	// HeaderRow counts from 1, and is 0 if there is no header. It is thus also
	// the index of the first row below the header.
	HeaderRow int
	// Columns lists the columns that are not blank, including those not used.
	Columns []Column
	Unit    life.Unit

	// Records holds the lives, each valid for life.NewSample. Every layout but
	// LayoutSnapshot has them. Those of LayoutTotals suit only a constant rate.
	Records []Record
	// Modes and Groups hold the labels in order of first appearance, merged
	// without regard to case and stray spaces.
	Modes, Groups []string
	// Failures and Suspensions count units, not rows. In a snapshot they count
	// the times that are complete and those still running.
	Failures, Suspensions int

	// Shipments is set for LayoutNevada and LayoutSales.
	Shipments *life.Shipments
	// Ledger is set beside them if the lists hold more than a chart can: late reports, a wait before sale, odometers,
	// costs, parts, repeat claims, or a last period that was seen in part. Records and Shipments allow for none of those.
	Ledger *claims.Ledger
	// Histories is set for LayoutEventLog.
	Histories []life.History
	// Recurrences is set for LayoutSnapshot.
	Recurrences []life.Recurrence

	// RecordedUntil is the age at which Records, Shipments and Histories were cut, or 0.
	// Outlasting then holds the units that reached it and still run, at their real ages.
	RecordedUntil float64
	Outlasting    []life.Observation
	// ApparentEnd, if above 0, is an age after which failures seem not to be on
	// record, although the data follow units further.
	ApparentEnd float64

	// Summary says in one line how the sheet was read.
	Summary string
	// Notes state every assumption, and count every row left out.
	Notes []string
	// Warnings name the options that had no effect, or that bias the result.
	Warnings []string
	// Doubts are questions that leave the data fit for analysis: the reading is probably right, but has a rival.
	// The first choice of each keeps it.
	Doubts []*Question
	// Codes lists the values of the column that says what happened in each row. It is nil if there is none.
	Codes func() CodeTable `json:"-"`
	// Stories say a few rows back in plain words, and Timeline follows some twenty units or assets.
	Stories  []string
	Timeline []Track
	// Turned says that the sheet's columns were read as rows. Columns and rows are then numbered as they were read.
	Turned bool
	// Resolved holds the options with each detected choice made explicit, so
	// that they read the same book, or an edited one, in the same way in any
	// release. A default as-of date is not pinned, so that it follows new rows.
	Resolved Options
	// PartsIn is RoleGroup or RoleMode if the labels of those are called parts, and otherwise empty.
	PartsIn Role
	// UnlistedParts counts the pairs of a part and an asset that a log has no row for, and that Options.EveryPart would add.
	UnlistedParts int

	historyParts []string
}

// HasTypes reports a snapshot whose items have types.
func (d *Data) HasTypes() bool {
	return slices.ContainsFunc(d.Recurrences, func(r life.Recurrence) bool { return r.From != "" || r.To != "" })
}

// Observations returns the observations of all records, for life.NewSample.
func (d *Data) Observations() []life.Observation {
	observations := make([]life.Observation, len(d.Records))
	for i := range d.Records {
		observations[i] = d.Records[i].Observation
	}
	return observations
}
