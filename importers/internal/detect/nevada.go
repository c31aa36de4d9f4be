package detect

import (
	"errors"
	"slices"
	"strings"

	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// periodColumns returns the columns of counts that a period heads.
func (d *Draft) periodColumns() []*table.Column {
	return d.Where(func(c *table.Column) bool {
		_, period := value.ReadAnyStamp(c.Cell)
		return d.roles[c] == role.Returns || !d.fixed[c] && period && !c.Calendar()
	})
}

// LooksLikeNevada reports counts under a run of periods, with shipments or without an age.
func (d *Draft) LooksLikeNevada() (bool, error) {
	periods := d.periodColumns()
	others := d.Where(func(c *table.Column) bool { return !slices.Contains(periods, c) })
	shipped := slices.ContainsFunc(others, func(c *table.Column) bool { return d.roles[c] == role.Shipped })
	aged := slices.ContainsFunc(others, func(c *table.Column) bool {
		return d.roles[c] == role.Status && c.StatusRank() > table.StatusByHeader || d.roles[c] == role.Time && AgeRank(c) >= RankTime
	})
	onlyCounts := !aged && len(periods) > 1 && !slices.ContainsFunc(periods, isMeasured)
	enough := shipped && len(periods) > value.OneIf(aged) || onlyCounts
	return d.Has(role.Returns) || enough && slices.ContainsFunc(periods, (*table.Column).Whole), nil
}

func isMeasured(c *table.Column) bool { return c.Numeric() && !c.Whole() && c.Distinct() > 10 }

// SettleNevada finds the returns, the shipments and the lots of a Nevada chart.
func (d *Draft) SettleNevada() error {
	d.give(role.Returns, d.periodColumns())
	if !d.Has(role.Returns) {
		return errors.New("a Nevada chart needs a column of returns for each period, with a name such as 2025-01, January or Month 1")
	}
	d.spareAllBut(role.Returns, role.Group)
	if err := d.findShipments(); err != nil {
		return err
	}
	d.findLots()
	d.give(role.Ignore, d.allBut(role.Lot, role.Shipped, role.Returns, role.Group))
	d.settleLabels()
	return nil
}

func (d *Draft) spare(c *table.Column) bool {
	return d.roles[c] == "" && c.Filled > 0 && !c.Header.Has(words.Other)
}

func (d *Draft) findLots() {
	lot := firstBest(d.Where(func(c *table.Column) bool {
		return d.spare(c) || d.roles[c] == role.Group && !d.fixed[c] && c.Distinct() == c.Filled
	}), lotRank)
	if !d.Has(role.Lot) && lot != nil && lotRank(lot) > 0 {
		d.roles[lot] = role.Lot
	}
}

func (d *Draft) findShipments() error {
	if d.Has(role.Shipped) {
		return nil
	}
	shipped := firstBest(d.Where(func(c *table.Column) bool {
		sumsReturns := c.Header.Has(words.Return|words.Failure|words.Suspension) || words.ReadSummary(c.Name) != words.NoSummary
		sized := d.roles[c] == "" && strings.Contains(words.Fold(c.Name), "size")
		quantity := c.Numeric() && !c.NumberedDates() && (c.Header.Has(words.Ship) || !sumsReturns)
		return quantity && (d.spare(c) || sized)
	}), shippedRank)
	if shipped == nil || shipped.Serial() && shippedRank(shipped) < 2 {
		return unclear{errors.New("the Nevada chart does not say how many units were shipped: add a column named Shipped")}
	}
	d.roles[shipped] = role.Shipped
	return nil
}

func shippedRank(c *table.Column) int {
	h := c.Header
	if h.Unit != "" && c.Serial() || h.Has(words.Date) {
		return -1
	}
	likeAge := h.Unit != "" && !h.Has(words.Count) && c.High <= 60
	named := 4*value.OneIf(h.Has(words.Ship|words.Install)) + 2*value.OneIf(h.Has(words.Count))
	return named + value.OneIf(!c.Serial()) - 4*value.OneIf(likeAge)
}

func lotRank(c *table.Column) int {
	switch h := c.Header; {
	case c.Calendar() || c.Years() || c.NumberedDates():
		return 3 + value.OneIf(!c.Years()) + 2*value.OneIf(c.Distinct() > 1)
	case !c.Numeric() || c.Serial() || h.Has(words.Date|words.Group) || h.Unit != "":
		return 1 + value.OneIf(h.Has(words.Date|words.Ship) || h.Unit != "")
	}
	return 0
}
