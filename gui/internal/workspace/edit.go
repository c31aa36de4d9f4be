package workspace

import (
	"slices"

	"relkit/importers"
	"relkit/internal/study"
)

// Rows is a run of a sheet's rows, counting from 0, with Last included.
type Rows struct{ First, Last int }

// Count returns the number of rows.
func (r Rows) Count() int { return r.Last - r.First + 1 }

// holds takes a row as a spreadsheet numbers it.
func (r Rows) holds(number int) bool { return number > r.First && number <= r.Last+1 }

// AfterInserting returns the reading with its row numbers moved past new rows.
func AfterInserting(o importers.Options, rows Rows) importers.Options {
	return renumbered(o, func(number int) int {
		if number > rows.First {
			return number + rows.Count()
		}
		return number
	})
}

// AfterDeleting returns the reading with its row numbers closed up.
func AfterDeleting(o importers.Options, rows Rows) importers.Options {
	return renumbered(o, func(number int) int {
		switch {
		case rows.holds(number):
			return 0
		case number > rows.First:
			return number - rows.Count()
		}
		return number
	})
}

// renumbered forgets the rows that move to 0.
func renumbered(o importers.Options, move func(number int) int) importers.Options {
	var skip []int
	for _, number := range o.Skip {
		if moved := move(number); moved > 0 {
			skip = append(skip, moved)
		}
	}
	o.Skip, o.HeaderRow = skip, move(o.HeaderRow)
	return o
}

// Excluded reports whether all the rows are left out.
func Excluded(o importers.Options, rows Rows) bool {
	found := 0
	for _, number := range o.Skip {
		if rows.holds(number) {
			found++
		}
	}
	return found >= rows.Count()
}

// WithExclusionToggled leaves the rows out, or takes them back if all are out.
func WithExclusionToggled(o importers.Options, rows Rows) importers.Options {
	exclude := !Excluded(o, rows)
	o.Skip = slices.DeleteFunc(slices.Clone(o.Skip), rows.holds)
	for row := rows.First; exclude && row <= rows.Last; row++ {
		o.Skip = append(o.Skip, row+1)
	}
	slices.Sort(o.Skip)
	return o
}

// WithRole gives a column a role, and withdraws whatever in the reading would
// overrule or contradict that. columns are the roles as last read.
func WithRole(o importers.Options, columns []importers.Column, column int, role importers.Role) importers.Options {
	roles := make([]importers.Role, max(len(o.Roles), column+1))
	copy(roles, o.Roles)
	touched, names := []importers.Role{role}, []string{importers.ColumnLetter(column)}
	if i := slices.IndexFunc(columns, func(c importers.Column) bool { return c.Index == column }); i >= 0 {
		touched = append(touched, columns[i].Role)
		names = append(names, columns[i].Name)
	}
	o.NamedRoles = slices.DeleteFunc(slices.Clone(o.NamedRoles), func(n importers.NamedRole) bool {
		return slices.Contains(names, n.Column) || n.Role == role && !role.Shared()
	})
	single := role != "" && !role.Shared()
	for i := range roles {
		if single && roles[i] == role {
			roles[i] = importers.RoleIgnore
		}
	}
	roles[column], o.Roles = role, roles
	named := map[importers.Role]*string{
		importers.RoleTime: &o.Time, importers.RoleStatus: &o.Status, importers.RoleCount: &o.Count,
		importers.RoleStart: &o.Start, importers.RoleEnd: &o.End, importers.RoleEntry: &o.Entry,
		importers.RoleMode: &o.ModeColumn, importers.RoleGroup: &o.By,
	}
	for _, r := range touched {
		if name, ok := named[r]; ok {
			*name = ""
		}
	}
	if slices.Contains(touched, importers.RoleStatus) || slices.Contains(touched, importers.RoleEvent) {
		o.FailureCode, o.Codes = "", nil
	}
	// The roles alone do not lead back to these.
	if !slices.Contains([]importers.Layout{importers.LayoutSnapshot, importers.LayoutTotals, importers.LayoutReadings}, o.Layout) {
		o.Layout = ""
	}
	return o
}

// WithCode gives one value of a table of codes its meaning. The others keep those that they are shown with.
func WithCode(o importers.Options, table importers.CodeTable, value string, m importers.Meaning) importers.Options {
	for _, c := range table.Codes {
		if c.Meaning != "" && !c.Bounding {
			o = o.WithCode(c.Value, c.Meaning)
		}
	}
	o.FailureCode = ""
	return o.WithCode(value, m)
}

// Reloaded returns the study with the cells of a newer copy of its file.
// Excluded rows are taken back, since rows may have moved; and so are the
// choices about columns, unless the header is where and as it was.
func Reloaded(old, fresh study.Study, read *importers.Data) study.Study {
	fresh.Settings, fresh.Provenance.Others = old.Settings, old.Provenance.Others
	fresh.Reading = importers.Options{Unit: old.Reading.Unit, Snapshot: old.Reading.Snapshot}
	if read != nil && read.Resolved.SalesSheet != "" && len(old.Provenance.Others) > 0 {
		// Of two lists from two files, only one has changed.
		for _, name := range []string{read.Sheet, read.Resolved.SalesSheet} {
			if fresh.Book.Sheet(name) == nil && old.Book.Sheet(name) != nil {
				fresh.Book = fresh.Book.WithSheet(old.Book.Sheet(name))
			}
		}
	}
	if read != nil && sameHeader(old.Book.Sheet(read.Sheet), fresh.Book.Sheet(read.Sheet), read.HeaderRow) {
		fresh.Reading = old.Reading
		fresh.Reading.Skip = nil
		// Tables from other files stay as they were.
		for _, a := range old.Reading.Add {
			if fresh.Book.Sheet(a.Sheet) == nil && old.Book.Sheet(a.Sheet) != nil {
				fresh.Book = fresh.Book.WithSheet(old.Book.Sheet(a.Sheet))
			}
		}
	}
	return fresh
}

func sameHeader(a, b *importers.Sheet, number int) bool {
	if a == nil || b == nil || a.Columns() != b.Columns() {
		return false
	}
	for column := 0; number > 0 && column < a.Columns(); column++ {
		if a.Text(number-1, column) != b.Text(number-1, column) {
			return false
		}
	}
	return true
}

// WithSales returns the options for reading a list of claims beside a sheet of sales. Unless it was read so before,
// the choices about its columns are dropped.
func WithSales(o importers.Options, sheet string) importers.Options {
	if o.Layout != importers.LayoutSales {
		o = importers.Options{Sheet: o.Sheet, Skip: o.Skip, Where: o.Where, AsOf: o.AsOf, DateOrder: o.DateOrder, Decimal: o.Decimal}
	}
	o.SalesSheet = sheet
	return o
}

// WithoutBadRows leaves out the rows of bad cells. It names them where it can,
// so that a cell that goes wrong later is reported rather than dropped.
func WithoutBadRows(o importers.Options, bad *importers.CellErrors, sheet string) importers.Options {
	elsewhere := func(c importers.CellError) bool { return c.Sheet != sheet && c.Sheet != "" }
	if bad.Total > len(bad.Cells) || slices.ContainsFunc(bad.Cells, elsewhere) {
		o.SkipBadRows = true
		return o
	}
	skip := slices.Clone(o.Skip)
	for _, cell := range bad.Cells {
		skip = append(skip, cell.Row)
	}
	slices.Sort(skip)
	o.Skip = slices.Compact(skip)
	return o
}

// WithLayout chooses a layout, and leaves the columns' roles to be found anew.
func WithLayout(o importers.Options, layout importers.Layout) importers.Options {
	o.Layout, o.Snapshot, o.Roles, o.NamedRoles = layout, false, nil, nil
	o.Time, o.Status, o.Count, o.Start, o.End = "", "", "", "", ""
	return o
}
