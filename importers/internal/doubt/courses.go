package doubt

import (
	"cmp"
	"slices"
	"strings"

	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/internal/base/prose"
)

// The checks of rows that follow units through time: readings, readouts and charts.

// sharedName finds readings whose age starts again under one name.
func (r *Reading) sharedName() *finding {
	asset, clock := r.guessed(role.Asset), r.One(role.Time)
	if asset == nil || clock == nil || r.Has(role.Status) || !r.FallsBack(asset, clock) {
		return nil
	}
	return &finding{text: clock.Label() + " sometimes falls back within one " + asset.Label() + ". Does that name a single unit?",
		keep: "yes", rivals: r.asRuns(), needsRival: true}
}

func (r *Reading) lastReading() *finding {
	asset, clock := r.One(role.Asset), r.One(role.Time)
	switch {
	case r.Outlived > 0:
		return &finding{text: "Readings go on after the failure of " + prose.Plural(r.Outlived, "unit") + ". Was it repaired?",
			keep: "no, a unit's first failure ends its life", rivals: []schema.Choice{
				inLayout("event-log", "yes, each failure starts another life", r.give(asset, role.Asset))}}
	case r.allFailed():
		flags := r.unused(r.Columns, func(c *table.Column) bool {
			return r.holdsCodes(c, 3) && (c.Binary() || !c.Numeric())
		})
		return &finding{text: "No column says whether a unit failed, so each was taken to fail at its last reading. Did it?",
			keep: "yes, all ran to failure", rivals: slices.Concat(r.each(flags, role.Status, "%s says whether it failed"),
				r.asAge(slices.DeleteFunc(r.Meters(asset), func(c *table.Column) bool { return c == clock })),
				[]schema.Choice{schema.Propose("no, all were still running", schema.SetCode(schema.EveryRow, schema.Suspension))})}
	}
	return nil
}

// unnamedQuantity doubts the age of a table of counts, or a chart's shipments, where only its place tells it from other numbers.
func (r *Reading) unnamedQuantity() *finding {
	c := r.guessed(role.Time, role.Shipped)
	if c == nil || !unknownHeader(c) {
		return nil
	}
	others := r.unused(r.Quantities(), unknownHeader)
	if others == nil {
		return nil
	}
	what := strings.ToLower(r.Role(c).Label())
	return &finding{text: "The " + what + " came from " + c.Label() + ", which holds " + c.Examples() + ". Is that right?", keep: "yes",
		rivals: r.each(others, r.Role(c), "no, take the "+what+" from %s"), needsRival: true}
}

func (r *Reading) uncertainReadouts() *finding {
	age, failed := r.One(role.Time), cmp.Or(r.All(role.FailedCount, role.FailedSoFar)...)
	switch {
	case r.Shape.Name != "readouts":
		return nil
	case !r.Has(role.AtRisk, role.StillRunning, role.Tested):
		return &finding{text: "No column gives the units that had not failed. If there were any, add a column of the number still running: without it the life comes out far too short.",
			keep: "every unit failed"}
	case failed == nil || r.Options.ExactAges:
		return nil
	case failed.Numbers > 5 && r.Numbers(failed).Median() <= 1 && !r.Steps(nil, age).Regular():
		return &finding{text: "Did the failures of a row come at some time since the row before, or exactly at its " + age.Label() + "?",
			keep: "since the row before", rivals: []schema.Choice{schema.Propose("exactly then",
				schema.Setting{Flag: "nevada-ages", Value: "exact"})}}
	}
	return nil
}
