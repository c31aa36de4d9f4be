package detect

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/numeric"
)

// open returns the columns that pass a test, among those whose role the options leave to detection.
func (p *Plan) open(test func(*table.Column) bool) []*table.Column {
	return p.Where(func(c *table.Column) bool { return !p.fixed[c] && c.Filled > 0 && test(c) })
}

// given returns the column to which the options give a role, or nil.
func (p *Plan) given(r role.Role) *table.Column {
	return cmp.Or(p.Where(func(c *table.Column) bool { return p.fixed[c] && p.roles[c] == r })...)
}

func holdsDates(c *table.Column) bool { return c.Calendar() || c.NumberedDates() }

func seldomBlank(c *table.Column) bool { return 10*c.Blank < c.Filled }

// NamesRetail reports a date on which a unit reached its user, and did not just leave its maker.
func NamesRetail(c *table.Column) bool {
	return words.Says(c.Name, words.Retail) || c.Header.Has(words.Install|words.Start)
}

// namesEvent reports a date of the claim, and not of the unit.
func namesEvent(c *table.Column) bool {
	return c.Header.Has(words.Failure|words.Return) || words.Says(c.Name, words.Repair|words.Report)
}

func datesStart(c *table.Column) bool {
	named := dateRole(c) == role.InServiceDate || words.Says(c.Name, words.Build|words.Retail)
	return holdsDates(c) && named && !namesEvent(c)
}

func (p *Plan) datesRepairs() bool {
	return p.open(func(c *table.Column) bool { return holdsDates(c) && seldomBlank(c) && words.Says(c.Name, words.Repair) }) != nil
}

// ListsClaims reports a table with a date of repair in every row, and more signs of a warranty: a date of sale beside a cost or
// a date of report, or a cost beside a header that speaks of claims.
func (p *Plan) ListsClaims() bool {
	events := p.Where(func(c *table.Column) bool { return holdsDates(c) && namesEvent(c) && seldomBlank(c) })
	sold := p.Where(func(c *table.Column) bool {
		return datesStart(c) && (c.Header.Has(words.Ship) || words.Says(c.Name, words.Retail) || speaksOfWarranty(c))
	})
	named, costs := p.Where(func(c *table.Column) bool { return c.Header.Has(words.Return) }) != nil, p.Where(namesCost) != nil
	if sold == nil {
		return events != nil && named && costs
	}
	return len(events) > 1 || events != nil && costs
}

func speaksOfWarranty(c *table.Column) bool { return strings.Contains(words.Fold(c.Name), "warranty") }

// retailDate returns a start date unless another is more clearly that of the sale to the user. It may be nil.
func (d *Draft) retailDate(start *table.Column) *table.Column {
	retail := d.open(func(c *table.Column) bool { return datesStart(c) && NamesRetail(c) })
	switch {
	case d.fixed[start] || slices.Contains(retail, start):
		return start
	case retail != nil:
		return slices.MaxFunc(retail, d.compareDates)
	}
	return start
}

// findStartDates finds the dates of sale, and those before it.
func (d *Draft) findStartDates() {
	l := &d.Lists
	start := cmp.Or(d.One(role.InServiceDate), d.One(role.Lot))
	if start != nil && !d.fixed[start] && namesEvent(start) {
		start = nil // as in "Repair start date"
	}
	l.OwnSale = d.retailDate(start)
	l.Lot = cmp.Or(d.One(role.Lot), l.OwnSale)
	if c := l.OwnSale; c != nil && words.Says(c.Name, words.Build) && c != d.given(role.InServiceDate) {
		l.OwnSale = nil
	}
	if l.Sales != nil {
		d.findSalesDates()
	}
}

// findSalesDates also lets the claims find their lot by the very date that the sales have.
func (d *Draft) findSalesDates() {
	l, sales := &d.Lists, &Draft{Plan: *d.Lists.Sales}
	l.SoldOn = sales.retailDate(l.SoldOn)
	if twin := d.Namesake(l.SoldOn); twin != nil && !d.fixed[twin] && !d.Has(role.Lot) && datesStart(twin) {
		l.Lot = twin
	}
	for _, c := range sales.open(func(c *table.Column) bool { return datesStart(c) && c != l.SoldOn && seldomBlank(c) }) {
		if words.Says(c.Name, words.Build) {
			l.BuiltOn = cmp.Or(l.BuiltOn, c)
		} else {
			l.ShippedOn = cmp.Or(l.ShippedOn, c)
		}
	}
}

// findSerials takes the pair of columns that best names single units in both lists. Beside a date of sale,
// a pair that shows no sign of belonging together is passed over.
func (d *Draft) findSerials() {
	l, s := &d.Lists, d.sales()
	l.Serial, l.SoldSerial = d.One(role.Asset), s.One(role.Asset)
	names := func(p *Plan) []*table.Column {
		if c := p.given(role.Asset); c != nil {
			return []*table.Column{c}
		}
		return p.open(func(c *table.Column) bool {
			return !holdsDates(c) && (c.Header.Has(words.Asset) || p.Is(c, role.Asset))
		})
	}
	const single, shared, namesake = 8, 4, 2
	top := 0
	for _, own := range names(&d.Plan) {
		for _, sold := range names(s) {
			common := numeric.Sum(own.Codes.Keys, func(key string) int { return value.OneIf(sold.Codes.Counts[key] > 0) })
			// Two lists may each just number their rows.
			related := common > 0 && (!own.Serial() || d.fixed[own])
			rank := 1 + single*value.OneIf(2*sold.Distinct() > sold.Filled) + shared*value.OneIf(related) +
				namesake*value.OneIf(s.Namesake(own) == sold && !own.Serial()) + value.OneIf(words.Says(own.Name, words.Machine))
			if rank > top {
				l.Serial, l.SoldSerial, top = own, sold, rank
			}
		}
	}
	if l.Lot != nil && (l.Sales == nil || top <= single+namesake && !d.fixed[l.Serial]) {
		l.Serial = nil
	}
}

// findClaimDates takes the earliest date for that of the failure. Of the later ones, it takes that with which a claim enters the list.
func (d *Draft) findClaimDates() {
	l := &d.Lists
	events := d.open(func(c *table.Column) bool {
		return holdsDates(c) && namesEvent(c) && seldomBlank(c) && !words.Says(c.Name, words.Expiry)
	})
	l.ReturnedOn = d.given(role.FailureDate)
	named := best(events, func(c *table.Column) int {
		return value.OneIf(c.Header.Has(words.Failure|words.Return) || words.Says(c.Name, words.Repair))
	})
	if l.ReturnedOn == nil && named != nil && !words.Says(named[0].Name, words.Report) || len(named) > 1 {
		l.ReturnedOn = cmp.Or(l.ReturnedOn, slices.MinFunc(named, d.compareDates))
	}
	l.ReturnedOn = cmp.Or(l.ReturnedOn, d.One(role.FailureDate), d.One(role.EndDate), d.One(role.EventDate), cmp.Or(named...))
	later := slices.DeleteFunc(events, func(c *table.Column) bool { return c == l.ReturnedOn || d.compareDates(c, l.ReturnedOn) < 0 })
	// Claims that lack a later date are listed without it, and one that they all share is that of the export.
	later = best(later, func(c *table.Column) int {
		return 2*value.OneIf(c.Distinct() > 1) + value.OneIf(50*c.Blank <= c.Filled)
	})
	l.ReportedOn = d.given(role.ReportDate)
	if l.ReportedOn != nil || later == nil {
		return
	}
	const telling = 10
	slices.SortStableFunc(later, d.compareDates)
	l.ReportedOn = firstBest(later, d.rowsAtEnd)
	if d.rowsAtEnd(l.ReportedOn) < telling {
		l.ReportedOn = later[len(later)-1]
	}
}

// rowsAtEnd counts the dates of a column's last three weeks. They thin out towards the end, unless the list was cut off by them.
func (d *Draft) rowsAtEnd(c *table.Column) int {
	const weeks = 21
	days := slices.DeleteFunc(slices.Clone(d.Days(c)), math.IsNaN)
	last := slices.Max(append(days, math.Inf(-1)))
	return numeric.Sum(days, func(day float64) int { return value.OneIf(day > last-weeks) })
}

// unjoined returns the open columns that pass a test, and have no part in the join yet.
func (d *Draft) unjoined(test func(*table.Column) bool) []*table.Column {
	l := &d.Lists
	taken := append([]*table.Column{l.Serial, l.Lot, l.OwnSale, l.ReturnedOn, l.ReportedOn, l.ReturnedGroup, l.SoldUnits},
		slices.Concat(l.Costs, l.OtherCosts)...)
	return d.open(func(c *table.Column) bool { return !slices.Contains(taken, c) && test(c) })
}

// findClaimDetails finds the costs, the odometer and the part.
func (d *Draft) findClaimDetails() {
	l := &d.Lists
	d.findCosts()
	l.Odometer = cmp.Or(d.given(role.Odometer), cmp.Or(d.unjoined(namesOdometer)...))
	if slices.Contains(l.Costs, l.Counted) || l.Counted == l.Odometer {
		l.Counted = nil
	}
	parts := d.unjoined(func(c *table.Column) bool { return namesPart(c) && c != l.Counted })
	l.Part = cmp.Or(d.given(role.Part), d.given(role.Mode), firstBest(parts, namesFailure))
	if l.Part == nil && (l.Costs != nil || l.ReportedOn != nil) {
		l.Part = cmp.Or(d.unjoined(func(c *table.Column) bool { return d.Is(c, role.Mode) && 5*c.Distinct() <= c.Filled })...)
	}
	if l.Part != nil && l.Part.Distinct() < 2 {
		l.Part = nil
	}
}

func namesOdometer(c *table.Column) bool {
	named := c.Header.Has(words.Meter) || c.Header.Unit.IsDistance() || words.Says(c.Name, words.Distance)
	return named && c.Numeric() && !c.Header.Has(words.Other) && !words.Says(c.Name, words.Cost|words.Each|words.NoCost)
}

func namesPart(c *table.Column) bool {
	counts := c.Numeric() && c.Header.Has(words.Count) && !c.Header.Has(words.Asset)
	serials := !recurs(c) && words.Says(c.Name, words.Machine)
	labels := !c.Calendar() && !words.Says(c.Name, words.Cost)
	return words.Says(c.Name, words.Part) && labels && !counts && !serials
}
