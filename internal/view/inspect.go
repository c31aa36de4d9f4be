package view

import (
	"context"
	"math"
	"slices"

	"relkit/analysis/life"
	"relkit/importers"
	"relkit/internal/study"
)

func inspectView(ctx context.Context, e *study.Engine, s study.Study) (*View, error) {
	data, err := e.Data(ctx, s)
	if err != nil {
		return nil, err
	}
	failures, suspensions, err := e.Counts(ctx, s)
	if err != nil {
		return nil, err
	}
	v := DataRemarks(data, study.GroupOf(s, data))
	v.Headline = data.Summary
	v.Figures = []Figure{figure("Failures", whole, float64(failures)), figure("Suspensions", whole, float64(suspensions)),
		{Label: "Layout", Value: data.Layout.Label()}}
	if data.Unit != "" {
		v.Figures = append(v.Figures, Figure{Label: "Unit of age", Value: string(data.Unit)})
	}
	if data.RecordedUntil > 0 {
		v.Figures = append(v.Figures, figure("Recorded until", AgeFormat(data.Unit), data.RecordedUntil))
	}
	v.Tables = []*Table{Records(data), {Title: "Columns", Columns: []*Column{
		texts("Column", data.Columns, func(c importers.Column) string { return importers.ColumnLetter(c.Index) }),
		texts("Header", data.Columns, func(c importers.Column) string { return c.Name }),
		texts("Read as", data.Columns, func(c importers.Column) string { return c.Role.Label() }),
	}}}
	v.Method = []string{"Each row becomes a failure at an exact age, a failure within an interval, or a suspension: a unit last seen running. " +
		"Suspensions count in every fit, since they show how long units can last."}
	return v, nil
}

// Records returns the data as read, in a layout that reads back to the same fit.
func Records(data *importers.Data) *Table {
	age := Format{Notation: Exact, Unit: string(data.Unit)}
	if _, base := data.Unit.Split(); base != "" && base != life.Kilometre {
		age.Unit += "s"
	}
	if data.Layout == importers.LayoutSnapshot {
		return recurrences(data.Recurrences, age)
	}
	type record = importers.Record
	rows := data.Records
	t := &Table{Title: "Data", Long: true, Columns: []*Column{
		numbers("Start", age, rows, func(r record) float64 { return r.Start }),
		numbers("End", age, rows, func(r record) float64 { return finiteOrMissing(r.End) }),
		texts("Status", rows, func(r record) string { return status(r.Kind() == life.Suspension) }),
		numbers("Count", whole, rows, func(r record) float64 { return float64(r.Count) }),
	}}
	if slices.ContainsFunc(rows, func(r record) bool { return r.Entry > 0 }) {
		t.Columns = append(t.Columns, numbers("Entry age", age, rows, func(r record) float64 { return r.Entry }))
	}
	if len(data.Modes) > 0 {
		t.Columns = append(t.Columns, texts("Failure mode", rows, func(r record) string { return label(data.Modes, r.Mode) }))
	}
	if len(data.Groups) > 0 {
		t.Columns = append(t.Columns, texts("Group", rows, func(r record) string { return label(data.Groups, r.Group) }))
	}
	t.Columns = append(t.Columns, numbers("Source row", whole, rows, func(r record) float64 { return float64(r.Row) }))
	return t
}

func recurrences(rows []life.Recurrence, age Format) *Table {
	t := &Table{Title: "Data", Long: true}
	if slices.ContainsFunc(rows, func(r life.Recurrence) bool { return r.From != "" }) {
		t.Columns = append(t.Columns, texts("From", rows, func(r life.Recurrence) string { return r.From }))
	}
	if slices.ContainsFunc(rows, func(r life.Recurrence) bool { return r.To != "" }) {
		t.Columns = append(t.Columns, texts("To", rows, func(r life.Recurrence) string { return r.To }))
	}
	t.Columns = append(t.Columns, numbers("Time", age, rows, func(r life.Recurrence) float64 { return r.Time }),
		texts("Status", rows, func(r life.Recurrence) string { return status(r.Running) }),
		numbers("Count", whole, rows, func(r life.Recurrence) float64 { return float64(r.Count) }))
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

func finiteOrMissing(v float64) float64 {
	if math.IsInf(v, 0) {
		return math.NaN()
	}
	return v
}
