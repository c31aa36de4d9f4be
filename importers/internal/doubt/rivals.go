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
	return slices.Concat(turned, r.asTested(), r.asLog(), r.asDates(), r.asReadings(), r.asAnyTotals(), r.asAssetColumns(), r.asGroups())
}

// AmongRivals returns the choices of a question with the Rivals. Those are offered where the age or the count is in question, or a
// unit seems to have several rows, and then the likeliest comes first.
func AmongRivals(p *detect.Plan, q *schema.Question) []schema.Choice {
	asset := cmp.Or(p.Assets()...)
	recurs := asset != nil && detect.AssetRank(asset) >= detect.AssetLikely && 5*asset.Distinct() <= 4*asset.Filled
	switch {
	case p.Fixed(p.One(role.Time)):
		return q.Choices
	case q.Option == "time" && slices.ContainsFunc(p.Columns, p.Restarts):
		return append(Rivals(p), q.Choices...)
	case recurs && p.Shape.Row == detect.Unit && slices.Contains([]string{"time", "count", "layout"}, q.Option):
		rivals := Rivals(p)
		return slices.Concat(first(rivals, 1), q.Choices, rivals[min(len(rivals), 1):])
	case q.Option == "time" || q.Option == "count":
		return append(q.Choices, Rivals(p)...)
	}
	return q.Choices
}

// Remedies returns the choices that may do without the columns in which cells are bad: dates in place of a log's meter,
// another name for its assets, or returns without their sales.
func Remedies(p *detect.Plan) (choices []schema.Choice) {
	r := &Reading{Plan: p}
	if p.Lists.Sales != nil {
		alone := []schema.Setting{{Flag: "sheet", Value: p.Sheet.Name}}
		for _, age := range first(r.otherQuantities(detect.RankTime), 1) {
			choices = append(choices, inLayout("times", "leave out the sales, and take "+age.Label()+" as the age at each return", alone,
				r.give(age, role.Time)))
		}
	}
	if p.Shape.Row != detect.Event {
		return choices
	}
	if meter := p.One(role.Time); meter != nil && p.Has(role.EventDate) {
		choices = append(choices, schema.Propose("measure the age by the dates", p.SetRole(meter, role.Ignore)))
	}
	if asset := r.guessed(role.Asset); asset != nil && asset.Blank > 0 {
		fuller := slices.DeleteFunc(p.Assets(), func(c *table.Column) bool { return c.Blank >= asset.Blank })
		choices = append(choices, r.each(first(fuller, 2), role.Asset, "%s names the asset")...)
	}
	return choices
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
		if date := cmp.Or(r.Dates(asset)...); date != nil {
			choices = append(choices, inLayout(name, eventOf(asset)+", on "+date.Label(), r.give(asset, role.Asset), r.give(date, role.EventDate)))
		}
		for _, meter := range first(r.Meters(asset), 1) {
			choices = append(choices, r.asMeterLog(asset, meter))
		}
	}
	if date := cmp.Or(r.Dates(nil)...); date != nil && date.Dates > 0 {
		choices = append(choices, inLayout(name, "each row is an event of one and the same asset, on "+date.Label(), r.give(nil, role.Asset),
			r.give(date, role.EventDate)))
	}
	return choices
}

func eventOf(asset *table.Column) string { return "each row is an event of one " + asset.Label() }

func (r *Reading) asMeterLog(asset, meter *table.Column) schema.Choice {
	return inLayout("event-log", eventOf(asset)+", and "+meter.Label()+" runs on from row to row", r.give(asset, role.Asset),
		r.give(meter, role.Time))
}

// asDates returns the lives that run from one column of dates to a later one.
func (r *Reading) asDates() (choices []schema.Choice) {
	dates := first(r.Where(func(c *table.Column) bool { return (c.Calendar() || c.Years()) && !words.Says(c.Name, words.Paperwork) }), 6)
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
			choices = append(choices, r.asReadingsOf(asset, meter))
		}
	}
	return append(choices, r.asRuns()...)
}

func (r *Reading) asReadingsOf(asset, meter *table.Column) schema.Choice {
	return inLayout("readings", "the rows of one "+asset.Label()+" are readings of one life, up to its last "+meter.Label(),
		r.give(asset, role.Asset), r.give(meter, role.Time))
}

// asRuns returns the reading of a count that starts again for each unit.
func (r *Reading) asRuns() []schema.Choice {
	return numeric.Map(first(r.Where(r.Restarts), 1), func(c *table.Column) schema.Choice {
		return inLayout("readings", "the rows are readings, and another unit starts wherever "+c.Label()+" falls back",
			r.give(nil, role.Asset), r.give(c, role.Time))
	})
}

func (r *Reading) asTotals(time, failures *table.Column) schema.Choice {
	return inLayout("totals", failures.Label()+" counts the failures within the running time "+time.Label(),
		r.give(time, role.Time), r.give(failures, role.FailedCount))
}

// asAnyTotals pairs the longest running times with a number of failures: one that is called so, or any beside a name for each row.
func (r *Reading) asAnyTotals() (choices []schema.Choice) {
	counts := r.Where(func(c *table.Column) bool {
		label := c.Serial() || c.Binary() || c.Header.Has(words.Asset)
		return c.Whole() && c.Low >= 0 && !label && detect.AgeRank(c) <= detect.RankUnnamed
	})
	if named := slices.DeleteFunc(slices.Clone(counts),
		func(c *table.Column) bool { return !c.Header.Has(words.Failure | words.Return) }); len(named) > 0 {
		counts = named[:1]
	} else if label := r.Columns[0]; label.Numeric() || label.Distinct() < label.Filled {
		return nil
	}
	for _, failed := range first(counts, 2) {
		times := slices.DeleteFunc(r.Quantities(), func(c *table.Column) bool {
			return detect.AgeRank(c) == 0 || c.Header.Has(words.Count|words.Group) || c.High <= failed.High
		})
		slices.SortStableFunc(times, func(a, b *table.Column) int { return cmp.Compare(b.High, a.High) })
		for _, time := range first(times, 2) {
			choices = append(choices, r.asTotals(time, failed))
		}
	}
	return choices
}

// asAssetColumns offers to read columns of dates, or of numbers, that only rise as the failures of as many assets.
func (r *Reading) asAssetColumns() []schema.Choice {
	columns := r.Where(func(c *table.Column) bool { return !c.Serial() })
	other := func(c *table.Column) bool {
		ticks := r.Ticks(c)
		return r.Follow(nil, nil).Steps(ticks).Share(table.Negative) > 0 || ticks.Known() < c.Filled || c.Calendar() != columns[0].Calendar()
	}
	if len(columns) < 2 || len(r.Sample) < 4 || slices.ContainsFunc(columns, other) {
		return nil
	}
	return []schema.Choice{inLayout("event-log", table.Labels(columns)+" each list when one asset failed",
		numeric.Map(columns, func(c *table.Column) schema.Setting { return r.SetRole(c, role.AssetFailures) }))}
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
