// Package layout lists the ways in which a sheet can hold life data, and reads each of them by a detect.Plan.
//
// To add a layout, write a file with its Spec, and add that to the list below.
package layout

import (
	"context"
	"slices"

	"relkit/analysis/claims"
	"relkit/analysis/life"
	"relkit/importers/internal/cell"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
)

// specs lists the layouts in the order in which people see them.
var specs = []*Spec{
	&times,
	&timeStatus,
	&progressive,
	&twoColumns,
	&groupColumns,
	&intervals,
	&counts,
	&readouts,
	&totals,
	&dates,
	&meters,
	&readings,
	&nevada,
	&salesReturns,
	&eventLog,
	&snapshot,
}

// Spec is one layout: how it is recognised, and how it is read.
type Spec struct {
	detect.Shape
	read func(*reading) error
}

// Shapes returns what detection needs to know of every layout.
func Shapes() (shapes []*detect.Shape) {
	for _, s := range specs {
		shapes = append(shapes, &s.Shape)
	}
	return shapes
}

// Record is importers.Record.
type Record struct {
	life.Observation
	Row, Mode, Group int32
}

// ClaimRow is the index of a claim, and that of its row.
type ClaimRow struct{ Claim, Index int }

// Store keeps records and bad cells in the caller's own types, so that millions of them need not be copied.
type Store interface {
	Add(Record)
	Reject(t *table.Table, index int, f *table.Fault)
	// Reserve makes room for n records. Several cores may then Set them, and Keep takes the first n of those.
	Reserve(n int)
	Set(i int, r Record)
	Keep(n int)
}

// Sink receives what a reader finds. Its notes go to the plan's report.
type Sink struct {
	Store         Store
	Modes, Groups cell.Labels
	Shipments     *life.Shipments
	Ledger        *claims.Ledger
	Histories     []life.History
	Recurrences   []life.Recurrence
	// HistoryParts names the part of each history, if those are the groups.
	HistoryParts []string
	// UnlistedParts is as in importers.Data.
	UnlistedParts int
	// ClaimRows says where the claims of the Ledger stand.
	ClaimRows []ClaimRow
	// Plain is the number of rows from the top that each gave one record, with an age above 0.
	Plain int
	// Late counts what lies beyond the end of the record.
	Late struct{ Units, Failures int }
	// Outlived counts the units that have readings after their failure.
	Outlived int
	// Chosen lists the conditions by which the rows of a single table were kept.
	Chosen []*Condition
	// Unused, if not nil, is a group column whose groups the rows did not bear out.
	Unused *table.Column
}

// Read reads a table as its plan says. Bad cells go to the store, and are no error.
func Read(ctx context.Context, plan *detect.Plan, sink *Sink) error {
	r := newReading(ctx, plan, sink)
	// The reader of a pair of lists filters both.
	if plan.Shape.Row != detect.Claim {
		if err := r.setFilter(); err != nil {
			return err
		}
	}
	if err := specs[slices.Index(Shapes(), plan.Shape)].read(r); err != nil {
		return err
	}
	return r.settleUnknownCodes()
}

// reading is all that the reader of a layout has: the table with its plan, and the sink.
type reading struct {
	ctx context.Context
	*detect.Plan
	*Sink
	mode, group *table.Column
	// filter is nil unless rows are chosen, by conditions or by their group.
	filter *filter
	// rejected counts the bad rows that stop the reading, and skipped those that the options leave out.
	rejected, skipped int
	// statuses is nil unless a column says what happened in each row, and rest is then what the options say of all rows.
	statuses *cell.Statuses
	rest     words.Status
	// unknown holds the rows whose code has no meaning yet.
	unknown []unknownCode
}

func newReading(ctx context.Context, plan *detect.Plan, sink *Sink) *reading {
	return &reading{ctx: ctx, Plan: plan, Sink: sink, mode: plan.One(role.Mode), group: plan.GroupColumn()}
}
