package report

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/study"
	"relkit/internal/view"
)

// cost is a named input cell on the Summary sheet.
type cost struct {
	view.Input
	name string
	cell area
	// users are the titles of the analyses that read it.
	users []string
}

var notInName = regexp.MustCompile(`\W`)

func identifier(label string) string { return notInName.ReplaceAllString(label, "_") }

// costFor returns the cell of an input. Analyses share one, unless they took
// different placeholders for it.
func (b *book) costFor(in view.Input, user string) *cost {
	i := slices.IndexFunc(b.costs, func(c *cost) bool { return c.Field == in.Field && c.Value == in.Value })
	if i < 0 {
		c := &cost{Input: in, name: identifier(in.Field.Label)}
		if slices.ContainsFunc(b.costs, func(other *cost) bool { return other.name == c.name }) {
			c.name += "_" + identifier(user)
		}
		i, b.costs = len(b.costs), append(b.costs, c)
	}
	b.costs[i].users = append(b.costs[i].users, user)
	return b.costs[i]
}

func (c *cost) changed() string { return c.name + "<>" + constant(c.Value) }

func (c *cost) format() string {
	before, _ := c.Format.Affixes()
	return literalCode(before) + digitsFormat(c.Format, max(decimalsOf(c.Format, c.Value), 2))
}

// status is a cell that says where the cost in force came from.
func (c *cost) status(l look) cell {
	status := "As entered"
	if c.Placeholder() {
		status, l.colour, l.bold = "Placeholder: enter your own", caution, true
	}
	return text(status, l).computed(fmt.Sprintf("IF(%s,%s,%s)", c.changed(), quoted("Changed from "+c.Format.Text(c.Value)), quoted(status)))
}

// validation refuses in Excel what relkit would refuse.
func (c *cost) validation() *excelize.DataValidation {
	operator, advice := "greaterThanOrEqual", "Enter a sum of 0 or more."
	if c.Field.SetNumbers(&study.Settings{}, 0) != nil {
		operator, advice = "greaterThan", "Enter a sum above 0."
	}
	v := &excelize.DataValidation{Sqref: c.cell.plain(), Type: "decimal", Operator: operator, Formula1: "0"}
	v.SetError(excelize.DataValidationErrorStyleStop, c.Field.Label, advice)
	return v
}

// watchCosts finds the page's costs, and names the condition that one has changed.
func (p *pageSheet) watchCosts() {
	for _, in := range p.Inputs {
		if in.Field.Quantity == study.Money {
			p.costs = append(p.costs, p.book.costFor(in, p.Title))
		}
	}
	if p.costs != nil || costColumns(p.View) != nil {
		p.changed = identifier(p.Title) + "_costs_changed"
	}
}

// defineChanged needs the page's tables to have their places.
func (p *pageSheet) defineChanged() {
	if conditions := slices.Concat(numeric.Map(p.costs, (*cost).changed), numeric.Map(costColumns(p.View), p.columnChanged)); p.changed != "" {
		p.book.define(p.changed, "OR("+strings.Join(conditions, ",")+")")
	}
}

func (p *pageSheet) costOf(field *study.Field) *cost {
	return p.costs[slices.IndexFunc(p.costs, func(c *cost) bool { return c.Field == field })]
}

// dependsOnCosts reports whether something that has no formula, and reads as
// the given words, would be out of date at other costs.
func (p *pageSheet) dependsOnCosts(words string) bool {
	return p.changed != "" && (p.Formulas.CostsDecide ||
		strings.Contains(words, cmp.Or(engine.CurrencyOf(p.book.study.Settings, p.book.data), "$")))
}

// strikeWhenChanged marks cells that cannot follow the costs.
func (p *pageSheet) strikeWhenChanged(cells area) { cells.sheet.when(p.changed, cells, struckOut) }

const outOfDate = "At the original costs: "

// dated makes a sentence say so when the costs that it rests on have changed.
func (p *pageSheet) dated(c cell) cell {
	if !p.dependsOnCosts(c.text) {
		return c
	}
	return c.computed(fmt.Sprintf(`IF(%s,%s,"")&%s`, p.changed, quoted(outOfDate), quoted(c.text)))
}

// restated keeps a cell's words until the costs change, and then uses a formula's.
func (p *pageSheet) restated(c cell, on *sheet, words *view.Formula) cell {
	if words == nil || p.changed == "" {
		return p.dated(c)
	}
	c.formula = func() string { return fmt.Sprintf("IF(%s,%s,%s)", p.changed, p.render(words, on), quoted(c.text)) }
	return c
}
