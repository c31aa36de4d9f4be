package importers

import (
	"errors"
	"slices"
	"strings"

	"relkit/importers/internal/words"
)

// periodColumns returns the columns of counts that a period heads.
func (r *reader) periodColumns() []*column {
	return r.where(func(c *column) bool {
		_, period := anyStamp(c.cell)
		return c.role == RoleReturns || !c.fixed && period && !c.calendar()
	})
}

func (r *reader) looksLikeNevada() bool {
	periods := r.periodColumns()
	others := r.where(func(c *column) bool { return !slices.Contains(periods, c) })
	shipped := slices.ContainsFunc(others, func(c *column) bool { return c.role == RoleShipped })
	aged := slices.ContainsFunc(others, func(c *column) bool {
		return c.role == RoleStatus && c.statusRank() > rankHeaderOnly || c.role == RoleTime && c.ageRank() >= rankTime
	})
	counts := slices.ContainsFunc(periods, func(c *column) bool { return c.whole() })
	return r.has(RoleReturns) || counts && (shipped && len(periods) > count(aged) || !aged && len(periods) > 1)
}

func (r *reader) nevadaRoles() error {
	for _, c := range r.periodColumns() {
		c.role = RoleReturns
	}
	if !r.has(RoleReturns) {
		return errors.New("a Nevada chart needs a column of returns for each period, with a name such as 2025-01, January or Month 1")
	}
	for _, c := range r.columns {
		if !c.fixed && c.role != RoleReturns && c.role != RoleGroup {
			c.role = ""
		}
	}
	if err := r.findShipments(); err != nil {
		return err
	}
	lots := best(r.where(func(c *column) bool { return c.spare() || c.role == RoleGroup && !c.fixed && c.distinct() == c.filled }), lotRank)
	if !r.has(RoleLot) && len(lots) > 0 && lotRank(lots[0]) > 0 {
		lots[0].role = RoleLot
	}
	for _, c := range r.columns {
		if !slices.Contains([]Role{RoleLot, RoleShipped, RoleReturns, RoleGroup}, c.role) {
			c.role = RoleIgnore
		}
	}
	r.settleLabels()
	return nil
}

func (c *column) spare() bool { return c.role == "" && c.filled > 0 && !c.header.Has(words.Other) }

func (r *reader) findShipments() error {
	if r.has(RoleShipped) {
		return nil
	}
	shipped := best(r.where(func(c *column) bool {
		sumsReturns := c.header.Has(words.Return|words.Failure|words.Suspension) || words.ReadSummary(c.name) != words.NoSummary
		sized := c.role == "" && strings.Contains(words.Fold(c.name), "size")
		return (c.spare() || sized) && c.numeric() && !c.numberedDates() && (c.header.Has(words.Ship) || !sumsReturns)
	}), shippedRank)
	if len(shipped) == 0 || shipped[0].serial() && shippedRank(shipped[0]) < 2 {
		return errors.New("the Nevada chart does not say how many units were shipped: add a column named Shipped")
	}
	shipped[0].role = RoleShipped
	return nil
}

func shippedRank(c *column) int {
	h := c.header
	if h.Unit != "" && c.serial() || h.Has(words.Date) {
		return -1
	}
	return 4*count(h.Has(words.Ship|words.Install)) + 2*count(h.Has(words.Count)) + count(!c.serial()) - 4*count(h.Unit != "" && !h.Has(words.Count) && c.high <= 60)
}

func lotRank(c *column) int {
	switch h := c.header; {
	case c.calendar() || c.years() || c.numberedDates():
		return 3 + count(!c.years())
	case !c.numeric() || c.serial() || h.Has(words.Date|words.Group) || h.Unit != "":
		return 1 + count(h.Has(words.Date|words.Ship) || h.Unit != "")
	}
	return 0
}
