package importers

import (
	"cmp"
	"math"
	"strings"

	"relkit/importers/internal/value"
	"relkit/internal/base/prose"
)

// describe completes the Data with how it was read.
func (r *result) describe() {
	d := r.data
	d.Sheet, d.HeaderRow, d.Unit, d.Modes, d.Groups = r.Sheet.Name, r.Header+1, r.Unit, r.Modes.Names, r.Groups.Names
	d.Shipments, d.Histories, d.Recurrences = r.Shipments, r.Histories, r.Recurrences
	d.Notes, d.Warnings = r.AllNotes(), r.Warnings
	d.countUnits()
	var used []string
	for _, c := range r.Columns {
		column := Column{c.Index, c.Title(), cmp.Or(r.Role(c), RoleIgnore)}
		d.Columns = append(d.Columns, column)
		if column.Role != RoleIgnore && column.Role != RoleReturns {
			used = append(used, strings.ToLower(column.Role.Label())+" from "+c.Label())
		}
	}
	if returns := r.All(RoleReturns); len(returns) > 0 {
		used = append(used, "returns from "+prose.Plural(len(returns), "column"))
	}
	d.Resolved = r.resolved()
	if r.Undecided != nil {
		return
	}
	d.Summary = r.Shape.Label
	if d.Sheet != textSheetName {
		d.Summary += ", in the sheet " + prose.Quote(d.Sheet)
	}
	d.Summary += ": " + prose.List(used) + "."
}

func (d *Data) countUnits() {
	for i := range d.Records {
		record := &d.Records[i]
		suspended := record.Count * value.OneIf(record.End > math.MaxFloat64)
		d.Suspensions, d.Failures = d.Suspensions+suspended, d.Failures+record.Count-suspended
	}
	for _, recurrence := range d.Recurrences {
		running := recurrence.Count * value.OneIf(recurrence.Running)
		d.Suspensions, d.Failures = d.Suspensions+running, d.Failures+recurrence.Count-running
	}
}

// resolved returns the options with the choices that were detected.
func (r *result) resolved() Options {
	o, pinned := r.options, r.Pinned
	o.Decimal, o.DateOrder, o.Unit, o.FailureCode = pinned.Decimal, pinned.DateOrder, pinned.Unit, pinned.FailureCode
	o.Layout, o.Progress = Layout(r.Options.Layout), nil
	if sales := r.Lists.Sales; sales != nil {
		o.SalesSheet = sales.Sheet.Name
	}
	if r.Undecided != nil {
		return o
	}
	o.Sheet, o.Layout, o.HeaderRow = r.data.Sheet, r.data.Layout, cmp.Or(r.data.HeaderRow, NoHeader)
	o.Roles = make([]Role, r.Cells.Columns())
	for _, c := range r.data.Columns {
		o.Roles[c.Index] = c.Role
	}
	return o
}
