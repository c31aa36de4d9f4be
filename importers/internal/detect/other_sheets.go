package detect

import (
	"slices"

	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
	"relkit/internal/base/prose"
)

func (p *Plan) hasHeadersOf(other *table.Table) bool {
	return len(p.Columns) > 0 && !slices.ContainsFunc(p.Columns, func(c *table.Column) bool { return other.Namesake(c) == nil })
}

// OfferSheet returns the choice to read the plan's sheet.
func (p *Plan) OfferSheet() schema.Choice {
	c := schema.Propose(prose.Quote(p.Sheet.Name)+", of "+prose.Plural(p.End-p.First, "row")+" and "+prose.Plural(len(p.Columns), "column"),
		schema.Setting{Flag: "sheet", Value: p.Sheet.Name})
	c.Value = p.Sheet.Name
	return c
}

// OfferToAdd returns the choices to read other sheets with the plan's own: those with the same headers, and for a log
// its planned jobs and its installations.
func (p *Plan) OfferToAdd() (choices []schema.Choice) {
	own, name := schema.Setting{Flag: "sheet", Value: p.Sheet.Name}, prose.Quote(p.Sheet.Name)
	alike, names := []schema.Setting{own}, []string{name}
	add := func(other *Plan, m schema.Meaning, what string) {
		choices = append(choices, schema.Propose(name+", with "+what+" from "+prose.Quote(other.Sheet.Name), own,
			schema.Setting{Flag: "add", Value: other.Sheet.Name + "=" + string(m)}))
	}
	for _, other := range p.Others {
		same := p.hasHeadersOf(other.Table)
		if same {
			alike, names = append(alike, schema.Setting{Flag: "add", Value: other.Sheet.Name}), append(names, prose.Quote(other.Sheet.Name))
		}
		hint := words.Hint(other.Sheet.Name)
		logs, sound := p.Shape.Row == Event && other.Shape.Row == Event, hint == words.Suspended || hint == words.Planned
		if logs && (sound || !same && hint != words.Failed) {
			add(other, schema.Suspension, "planned replacements")
		} else if sound {
			add(other, schema.Suspension, "suspensions")
		}
	}
	for _, other := range p.Registers {
		add(other, schema.Installed, "installations")
	}
	if len(names) > 1 {
		choices = append([]schema.Choice{schema.Propose(prose.ListSome(names)+" together", alike...)}, choices...)
	}
	return choices
}
