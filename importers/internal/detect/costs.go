package detect

import (
	"slices"
	"strings"

	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/numeric"
)

// holdsMoney reports a column of sums that no header rules out.
func holdsMoney(c *table.Column) bool {
	sums := numeric.Sum(c.Codes.Written, func(text string) int { return c.Codes.Counts[table.Code(text)] * value.OneIf(value.IsMoney(text)) })
	return !words.Says(c.Name, words.NoCost) && !c.Calendar() && 2*sums > c.Filled
}

func namesCost(c *table.Column) bool { return words.Says(c.Name, words.Cost) && holdsMoney(c) }

// namesShare reports a cost that is only a share of the claim's, such as that of labour.
func namesShare(c *table.Column) bool { return words.Says(c.Name, words.Share|words.Part) }

func namesTotal(c *table.Column) bool { return words.Says(c.Name, words.Altogether) }

// findCosts takes the one column that has a claim's whole cost, or else all that have shares of it.
func (d *Draft) findCosts() {
	l := &d.Lists
	l.Costs = d.Where(func(c *table.Column) bool { return d.fixed[c] && d.Is(c, role.Cost) })
	if l.Costs != nil {
		return
	}
	const mostCounted = 50 // Below this, "Labor" is hours and "Claim amount" a count.
	named := d.unjoined(func(c *table.Column) bool {
		return namesCost(c) && (c != l.Counted || !c.Whole() || c.High > mostCounted)
	})
	// A bare "Labor" or "Total" is money only beside another.
	all := d.unjoined(func(c *table.Column) bool {
		bare := !strings.Contains(words.Fold(c.Name), " ") && words.Says(c.Name, words.Share|words.Altogether)
		large := !c.Numeric() || c.High > mostCounted
		return slices.Contains(named, c) || bare && large && holdsMoney(c)
	})
	if named == nil && len(all) < 2 {
		return
	}
	l.Costs = all
	if wholes := slices.DeleteFunc(slices.Clone(all), namesShare); len(wholes) > 0 {
		l.Costs = []*table.Column{firstBest(wholes, func(c *table.Column) int {
			return 4*value.OneIf(words.Says(c.Name, words.Report)) + 2*value.OneIf(namesTotal(c)) - value.OneIf(words.Says(c.Name, words.Each))
		})}
		l.OtherCosts = slices.DeleteFunc(all, func(c *table.Column) bool { return c == l.Costs[0] })
	}
	if len(l.OtherCosts) == 0 {
		l.OtherCosts = nil
	}
}

// NamesWarrantyLength reports a header such as "Warranty months".
func NamesWarrantyLength(c *table.Column) bool {
	name := words.Fold(c.Name)
	_, timed := words.ReadHeader(strings.Replace(name, "warranty", "", 1)).Unit.PerYear()
	lasts := timed || strings.Contains(name, "period") || strings.Contains(name, "length") || strings.Contains(name, "term")
	return speaksOfWarranty(c) && lasts
}
