package importers

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"relkit/analysis/life"
	"relkit/importers/internal/layout"
	"relkit/importers/internal/value"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
)

// Track is a unit or an asset along its age.
type Track struct {
	Name string
	// Start and End are the ages between which it was observed.
	Start, End float64
	// Failures and Planned hold the ages of its failures and of its planned replacements.
	Failures, Planned []float64
	// Running says that it was still in use at its End.
	Running bool
}

const (
	storiesTold = 3
	tracksShown = 20
)

// spread returns up to n of some items, evenly apart.
func spread[T any](items []T, n int) (chosen []T) {
	n = min(n, len(items))
	for i := range n {
		chosen = append(chosen, items[i*len(items)/n])
	}
	return chosen
}

// illustrate says some rows back, and lays some out along their age.
func (r *result) illustrate() {
	d := r.data
	if d.Ledger != nil {
		d.Stories = numeric.Map(spread(r.ClaimRows, storiesTold), r.tellClaim)
		return
	}
	records := spread(d.Records, tracksShown)
	told := spread(records, storiesTold)
	// Both a failure and a suspension are told, if there are both.
	for _, suspended := range []bool{false, true} {
		is := func(record Record) bool { return (record.Kind() == life.Suspension) == suspended }
		if i := slices.IndexFunc(records, is); i >= 0 && !slices.ContainsFunc(told, is) {
			told[len(told)-1] = records[i]
		}
	}
	d.Stories = numeric.Map(told, r.tell)
	for _, h := range spread(d.Histories, tracksShown) {
		d.Timeline = append(d.Timeline, Track{h.Asset, h.Start, h.End, h.Failures, h.Planned, true})
	}
	for i := 0; i < len(records) && d.Histories == nil && d.Layout != LayoutTotals; i++ {
		record := records[i]
		t := Track{Name: cmp.Or(r.nameIn(record), r.place(record)), Start: record.Entry, End: record.Age(),
			Running: record.Kind() == life.Suspension}
		if !t.Running {
			t.Failures = []float64{t.End}
		}
		d.Timeline = append(d.Timeline, t)
	}
}

func (r *result) tellClaim(row layout.ClaimRow) string {
	l, c := r.data.Ledger, r.data.Ledger.Claims[row.Claim]
	record, span := Record{Row: int32(row.Index + 1)}, func(ticks int) string {
		return prose.Plural(ticks, string(cmp.Or(l.Calendar.Unit, "period")))
	}
	story := fmt.Sprintf("%s: %s was repaired %s after its sale (%s)", r.place(record),
		cmp.Or(r.Lists.Serial.In(r.Cells.Row(row.Index)).Text, "A unit"),
		span(c.Repaired-c.Sold), l.Calendar.Name(c.Sold))
	if c.Cost > 0 {
		story += ", for " + prose.Number(c.Cost, 7)
	}
	if c.Reported > c.Repaired {
		story += ", and reported " + span(c.Reported-c.Repaired) + " later"
	}
	return story + "."
}

func (r *result) place(record Record) string {
	sheet, row, _ := r.Sheet.Origin(int(record.Row)-1, 0)
	switch {
	case r.Sheet.Turned:
		return "Column " + ColumnLetter(int(record.Row)-1)
	case sheet != r.Sheet.Name:
		return fmt.Sprintf("Row %d of %s", row+1, prose.Quote(sheet))
	}
	return fmt.Sprint("Row ", row+1)
}

// nameIn returns the unit, or the part and the asset, that a record's row names, if it does.
func (r *result) nameIn(record Record) string {
	row := r.Cells.Row(int(record.Row) - 1)
	name, part := prose.Shorten(r.Names.In(row).Text), prose.Shorten(r.One(RolePart).In(row).Text)
	if r.data.historyParts != nil {
		part = prose.Shorten(r.data.Groups[record.Group])
	}
	if value.IsNumber(name) || len(name) == 1 {
		name = prose.Shorten(r.Names.Title()) + " " + name
	}
	if part != "" && name != "" {
		return part + " of " + name
	}
	return part + name
}

func (r *result) tell(record Record) string {
	d, who := r.data, cmp.Or(r.nameIn(record), "a unit")
	if record.Count > 1 && d.Layout != LayoutTotals {
		who = prose.Plural(record.Count, "unit")
	}
	if record.Entry > 0 {
		who += ", first seen at " + d.sayAge(record.Entry) + ","
	}
	return r.place(record) + ": " + who + " " + d.sayFate(record) + "."
}

func (d *Data) sayFate(record Record) string {
	ran := "ran " + d.sayAge(record.Start)
	switch kind := record.Kind(); {
	case kind == life.Suspension:
		return ran + " without failing"
	case d.Layout == LayoutTotals:
		return "ran " + d.sayAge(record.End*float64(record.Count)) + ", with " + prose.Plural(record.Count, "failure")
	case kind == life.Exact:
		return ran + ", then failed"
	case record.Start == 0:
		return "failed within " + d.sayAge(record.End)
	}
	return ran + ", and had failed by " + d.sayAge(record.End)
}

func (d *Data) sayAge(age float64) string {
	multiple, unit := d.Unit.Split()
	age *= float64(max(multiple, 1))
	text := prose.Number(age, 3)
	if age >= 100 {
		text = prose.Whole(math.Round(age))
	}
	switch {
	case d.Unit == "":
		return text
	case age == 1:
		return text + " " + string(unit)
	}
	return text + " " + unit.Plural()
}
