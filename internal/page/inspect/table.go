package inspect

import (
	"fmt"
	"slices"

	"relkit/analysis/life"
	"relkit/importers"
	"relkit/internal/view"
)

// Table returns the data as read, in a layout that reads back to the same fit. Claims do that only beside their sales.
func Table(data *importers.Data) *view.Table {
	age := view.Format{Notation: view.Exact, Unit: data.Unit.Plural()}
	if data.Layout == importers.LayoutSnapshot {
		return recurrences(data.Recurrences, age)
	}
	type record = importers.Record
	rows := data.Records
	if data.Layout == importers.LayoutTotals {
		return totals(data, age)
	}
	if data.Ledger != nil {
		return claimsTable(data.Ledger)
	}
	t := &view.Table{Title: "Data", Long: true, Columns: []*view.Column{
		view.Numbers("Start", age, rows, func(r record) float64 { return r.Start }),
		view.Numbers("End", age, rows, func(r record) float64 { return view.FiniteOrMissing(r.End) }),
		view.Texts("Status", rows, func(r record) string { return status(r.Kind() == life.Suspension) }),
		view.Numbers("Count", view.Count, rows, func(r record) float64 { return float64(r.Count) }),
	}}
	if slices.ContainsFunc(rows, func(r record) bool { return r.Entry > 0 }) {
		t.Columns = append(t.Columns, view.Numbers("Entry age", age, rows, func(r record) float64 { return r.Entry }))
	}
	if len(data.Modes) > 0 {
		t.Columns = append(t.Columns, view.Texts("Failure mode", rows, func(r record) string { return label(data.Modes, r.Mode) }))
	}
	if len(data.Groups) > 0 {
		t.Columns = append(t.Columns, view.Texts("Group", rows, func(r record) string { return label(data.Groups, r.Group) }))
	}
	t.Columns = append(t.Columns, view.Numbers("Source row", view.Count, rows, func(r record) float64 { return float64(r.Row) }))
	return t
}

// totals gives each row a name, by which the table reads back as totals.
func totals(data *importers.Data, age view.Format) *view.Table {
	type record = importers.Record
	t := &view.Table{Title: "Data", Long: true, Columns: []*view.Column{
		view.Texts("Asset", data.Records, func(r record) string { return fmt.Sprint("Row ", r.Row) }),
		view.Numbers("Running time", age, data.Records, func(r record) float64 { return r.Start * float64(r.Count) }),
		view.Numbers("Number of failures", view.Count, data.Records, func(r record) float64 {
			if r.Kind() == life.Suspension {
				return 0
			}
			return float64(r.Count)
		}),
	}}
	if len(data.Groups) > 0 {
		t.Columns = append(t.Columns, view.Texts("Group", data.Records, func(r record) string { return label(data.Groups, r.Group) }))
	}
	return t
}

func recurrences(rows []life.Recurrence, age view.Format) *view.Table {
	t := &view.Table{Title: "Data", Long: true}
	if slices.ContainsFunc(rows, func(r life.Recurrence) bool { return r.From != "" }) {
		t.Columns = append(t.Columns, view.Texts("From", rows, func(r life.Recurrence) string { return r.From }))
	}
	if slices.ContainsFunc(rows, func(r life.Recurrence) bool { return r.To != "" }) {
		t.Columns = append(t.Columns, view.Texts("To", rows, func(r life.Recurrence) string { return r.To }))
	}
	t.Columns = append(t.Columns, view.Numbers("Time", age, rows, func(r life.Recurrence) float64 { return r.Time }),
		view.Texts("Status", rows, func(r life.Recurrence) string { return status(r.Running) }),
		view.Numbers("Count", view.Count, rows, func(r life.Recurrence) float64 { return float64(r.Count) }))
	return t
}

func status(running bool) string {
	if running {
		return "Suspended"
	}
	return "Failed"
}

func label(labels []string, i int32) string {
	if i < 0 {
		return ""
	}
	return labels[i]
}
