package doubt

import (
	"cmp"
	"fmt"
	"slices"

	"relkit/importers/internal/detect"
	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
	"relkit/internal/base/numeric"
)

// Rivals returns the other kinds of reading that the cells allow, for a table that could not be read.
func Rivals(p *detect.Plan) []schema.Choice {
	var turned []schema.Choice
	if len(p.Columns) > 2*len(p.Sample)+2 && !p.Sheet.Turned {
		turned = append(turned, schema.Propose("the table lies on its side", schema.Setting{Flag: "turn", Value: "yes"}))
	}
	if p.Options.Layout != "" || len(p.Sample) < 3 {
		return turned
	}
	r := &Reading{Plan: p}
	return slices.Concat(turned, r.asTested(), r.asLog(), r.asDates(), r.asReadings(), r.asGroups())
}

// AmongRivals returns some choices of an age with the Rivals, which come first if a machine has several rows on average.
func AmongRivals(p *detect.Plan, ages []schema.Choice) []schema.Choice {
	rivals := Rivals(p)
	if asset := cmp.Or(p.Assets()...); asset != nil && detect.AssetRank(asset) >= detect.AssetCertain && 5*asset.Distinct() <= 4*asset.Filled {
		return slices.Concat(first(rivals, 1), ages, rivals[min(len(rivals), 1):])
	}
	return append(ages, rivals...)
}

// OtherClock returns the choice of dates in place of a log's meter, if it has both.
func OtherClock(p *detect.Plan) []schema.Choice {
	if meter := p.One(role.Time); p.Shape.Row == detect.Event && meter != nil && p.Has(role.EventDate) {
		return []schema.Choice{schema.Propose("measure the age by the dates", p.SetRole(meter, role.Ignore))}
	}
	return nil
}

// OtherAges returns the choices of another column as the age.
func OtherAges(p *detect.Plan) []schema.Choice {
	r := &Reading{Plan: p}
	return r.asAge(r.unused(p.Quantities(), func(c *table.Column) bool { return detect.AgeRank(c) >= detect.RankTime }))
}

// give returns the settings that move a role to a column.
func (r *Reading) give(c *table.Column, to role.Role) (settings []schema.Setting) {
	for _, holder := range r.All(to) {
		if holder != c && r.Fixed(holder) && !to.Shared() {
			settings = append(settings, r.SetRole(holder, role.Ignore))
		}
	}
	if c == nil {
		return append(settings, schema.Setting{Flag: schema.RoleFlag, Value: schema.NoColumn + "=" + string(to)})
	}
	return append(settings, r.SetRole(c, to))
}

// each returns a choice for each of the first few columns, in which it has a role. The label has a place for the column.
func (r *Reading) each(columns []*table.Column, to role.Role, label string) []schema.Choice {
	return numeric.Map(first(columns, 4), func(c *table.Column) schema.Choice {
		return schema.Propose(fmt.Sprintf(label, c.Label()), r.give(c, to)...)
	})
}

func (r *Reading) ignoring(c *table.Column, label string) schema.Choice {
	return schema.Propose(label, r.SetRole(c, role.Ignore))
}

func inLayout(name, label string, settings ...[]schema.Setting) schema.Choice {
	return schema.Propose(label, append([]schema.Setting{schema.SetLayout(name)}, slices.Concat(settings...)...)...)
}

func (r *Reading) asAge(columns []*table.Column) []schema.Choice {
	return r.each(columns, role.Time, "%s is the age")
}

// asLog returns the likeliest logs: by dates, by a meter, and of a single asset.
func (r *Reading) asLog() (choices []schema.Choice) {
	const name = "event-log"
	assets := first(r.Assets(), 3)
	for _, asset := range assets {
		of := "each row is an event of one " + asset.Label()
		if date := cmp.Or(r.Dates(asset)...); date != nil {
			choices = append(choices, inLayout(name, of+", on "+date.Label(), r.give(asset, role.Asset), r.give(date, role.EventDate)))
		}
		for _, meter := range first(r.Meters(asset), 1) {
			choices = append(choices, inLayout(name, of+", and "+meter.Label()+" runs on from row to row", r.give(asset, role.Asset),
				r.give(meter, role.Time)))
		}
	}
	if date := cmp.Or(r.Dates(nil)...); date != nil && date.Dates > 0 {
		choices = append(choices, inLayout(name, "each row is an event of one and the same asset, on "+date.Label(), r.give(nil, role.Asset),
			r.give(date, role.EventDate)))
	}
	return choices
}

// asDates returns the lives that run from one column of dates to a later one.
func (r *Reading) asDates() (choices []schema.Choice) {
	dates := first(r.Where(func(c *table.Column) bool { return c.Calendar() && !words.Says(c.Name, words.Paperwork) }), 6)
	for _, began := range dates {
		for _, ended := range dates {
			if began.Filled > 9*began.Blank && r.Days(ended).Minus(r.Days(began)).Share(table.Positive) > 0.9 && !r.IsJob(nil, began, ended) {
				choices = append(choices, inLayout("dates",
					"each row is a unit that went into service on "+began.Label()+" and failed on "+ended.Label(),
					r.give(began, role.InServiceDate), r.give(ended, role.FailureDate)))
			}
		}
	}
	return first(choices, 3)
}

func (r *Reading) asReadings() (choices []schema.Choice) {
	for _, asset := range first(r.Assets(), 2) {
		for _, meter := range first(r.Meters(asset), 2) {
			choices = append(choices, inLayout("readings",
				"the rows of one "+asset.Label()+" are readings of one life, up to its last "+meter.Label(),
				r.give(asset, role.Asset), r.give(meter, role.Time)))
		}
	}
	return choices
}

func (r *Reading) asTotals(time, failures *table.Column) schema.Choice {
	return inLayout("totals", failures.Label()+" counts the failures within the running time "+time.Label(),
		r.give(time, role.Time), r.give(failures, role.FailedCount))
}

// asTested returns the readings of a column that is never below the number failed.
func (r *Reading) asTested() (choices []schema.Choice) {
	failed := r.One(role.FailedCount)
	if failed == nil || !r.Has(role.Time) || r.Has(role.SuspendedCount, role.Tested) {
		return nil
	}
	for _, c := range first(r.Where(func(c *table.Column) bool {
		spare := r.Is(c, "", role.Ignore, role.Count, role.Shipped) && !r.Fixed(c) && !c.Header.Has(words.Time) && !c.Serial()
		return spare && c.Whole() && !c.NumbersDocuments() && r.Numbers(c).Minus(r.Numbers(failed)).Share(table.NotNegative) == 1
	}), 2) {
		tested, all := r.give(c, role.Tested), "the same "+c.Label()+" were read out in every row, and "+failed.Label()
		if c.Distinct() == 1 {
			choices = append(choices, inLayout("readouts", all+" are the new ones", tested, r.give(failed, role.FailedCount)),
				inLayout("readouts", all+" are all so far", tested, r.give(failed, role.FailedSoFar)))
		}
		choices = append(choices, inLayout("counts", "each row has "+c.Label()+" units of its own, which were inspected once", tested))
	}
	return choices
}
