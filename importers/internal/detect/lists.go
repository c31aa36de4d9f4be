package detect

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
)

// Lists holds the columns by which returns are joined to sales. Any may be nil, but for SoldOn and ReturnedOn.
type Lists struct {
	// Sales is the plan of the sales list, or nil where one list holds both.
	Sales                                    *Plan
	SoldOn, SoldUnits, SoldSerial, SoldGroup *table.Column
	// ShippedOn and BuiltOn are the sales list's earlier dates.
	ShippedOn, BuiltOn *table.Column
	// A return finds its sale by Serial, or else by Lot. OwnSale is its date of sale, and may be the Lot.
	Lot, Serial, OwnSale, ReturnedOn, Counted, ReturnedGroup *table.Column
	// These are what a claim may have beyond a return. The Costs add up, and OtherCosts are the sums that were passed over.
	ReportedOn, Odometer, Part *table.Column
	Costs, OtherCosts          []*table.Column
}

// ListsLots reports whether one table has both the sales and the returns: a
// row for each lot and period of return, with the lot's size repeated.
func (d *Draft) ListsLots() (bool, error) {
	return d.Has(role.Shipped) && d.Has(role.InServiceDate) && d.Has(role.FailureDate) && d.Has(role.FailedCount, role.Count, role.Status), nil
}

func (d *Draft) mayHaveSales() bool {
	return d.asked.Row == Claim || d.Options.SalesSheet != ""
}

func (d *Draft) sheetSays(c words.Concept) bool { return words.ReadHeader(d.Sheet.Name).Has(c) }

// plainPeriod returns the column of dates or periods whose name says nothing of their kind.
func (p *Plan) plainPeriod() *table.Column {
	numbered := p.Where(func(c *table.Column) bool {
		return (p.roles[c] == "" || p.roles[c] == role.Time || c.Years()) && c.NumbersPeriods()
	})
	return cmp.Or(append(p.All(role.EventDate), numbered...)...)
}

func (d *Draft) listsSales() bool {
	dated := d.Has(role.InServiceDate) || d.plainPeriod() != nil && (d.Has(role.Shipped) || d.sheetSays(words.Ship|words.Install))
	return dated && d.Has(role.Shipped, role.Count, role.Asset) && !d.Has(role.FailureDate, role.EndDate, role.Status) && !d.datesRepairs()
}

func (d *Draft) listsReturns() bool {
	if c := d.One(role.FailureDate); c != nil {
		return 10*c.Blank < c.Filled
	}
	return d.datesRepairs() || d.sheetSays(words.Return|words.Failure) && d.Has(role.EventDate, role.EndDate)
}

// sales returns the plan of the list that has the sales.
func (p *Plan) sales() *Plan { return cmp.Or(p.Lists.Sales, p) }

// JoinLists finds the columns of both lists, and gives those of the returns their roles.
func (d *Draft) JoinLists() error {
	l, s := &d.Lists, d.sales()
	if errors.Is(s.Undecided, errNoRows) {
		return errors.New("the sales list has no rows of data: add a row for each unit sold, or for each month")
	} else if s.Undecided != nil {
		return fmt.Errorf("in the sales list, %w", s.Undecided)
	}
	l.SoldOn = cmp.Or(s.One(role.Lot), s.One(role.InServiceDate), s.plainPeriod())
	d.findStartDates()
	d.findSerials()
	d.findClaimDates()
	l.Counted = cmp.Or(d.One(role.Returns), d.One(role.FailedCount), d.One(role.Count), d.One(role.FailureAge))
	if status := d.One(role.Status); l.Counted == nil && status != nil && status.Numeric() {
		l.Counted = status
	}
	l.SoldUnits = s.One(role.Shipped)
	if l.Sales != nil {
		l.SoldUnits = cmp.Or(l.SoldUnits, s.One(role.Count))
		if spare := s.unnamedNumbers(); l.SoldUnits == nil && l.SoldSerial == nil && len(spare) == 1 {
			l.SoldUnits = spare[0]
		}
	}
	if err := d.checkLists(); err != nil {
		return err
	}
	if err := d.joinGroups(); err != nil {
		return err
	}
	d.findClaimDetails()
	d.giveListRoles()
	return nil
}

func (d *Draft) giveListRoles() {
	l := &d.Lists
	roles := map[*table.Column]role.Role{l.ReturnedGroup: role.Group, l.Part: role.Part, l.Odometer: role.Odometer,
		l.OwnSale: role.InServiceDate, l.Serial: role.Asset, l.ReportedOn: role.ReportDate, l.ReturnedOn: role.FailureDate,
		l.Counted: role.Returns, l.SoldUnits: role.Shipped}
	if l.Serial == nil || l.Lot != l.OwnSale {
		roles[l.Lot] = role.Lot
	}
	if d.Is(l.Part, role.Mode) && !words.Says(l.Part.Name, words.Part) {
		roles[l.Part] = role.Mode
	}
	for _, c := range l.Costs {
		roles[c] = role.Cost
	}
	for _, c := range d.Columns {
		d.roles[c] = cmp.Or(roles[c], role.Ignore)
	}
	d.listAges()
}

func (d *Draft) checkLists() error {
	switch l := &d.Lists; {
	case l.Sales == nil && (l.SoldUnits == nil || l.Lot == nil):
		return errors.New("a returns list needs a sales list, on another sheet or in a file of its own, with the date and the quantity of each sale")
	case l.SoldOn == nil || l.SoldUnits == nil && l.SoldSerial == nil:
		return fmt.Errorf("the sales list needs a date and a quantity, or a date and a serial number; it has %s", table.Labels(d.sales().Columns))
	case l.ReturnedOn == nil:
		return fmt.Errorf("the returns list needs the date of each return; it has %s", table.Labels(d.Columns))
	case l.Lot == nil && (l.Serial == nil || l.SoldSerial == nil):
		return errors.New("the returns list does not say when each returned unit was sold, and so gives no ages: add the date of sale, or serial numbers to both lists")
	}
	return nil
}

// Twins returns the column of a name in the sales and in the returns. One is nil if
// its list has none of the same header. A letter or a number is of the returns.
func (p *Plan) Twins(name string) (sold, returned *table.Column, err error) {
	returned, err = p.Column(name)
	switch sales := p.Lists.Sales; {
	case sales == nil:
		return returned, returned, err
	case returned != nil:
		return p.SoldTwin(returned), returned, nil
	}
	if sold, err := p.Lists.Sales.Column(name); err == nil {
		return sold, nil, nil
	}
	return nil, nil, err
}

// SoldTwin returns the column of the sales list that has the header of one of the returns, or nil. The status of
// a sale is not that of a claim.
func (p *Plan) SoldTwin(returned *table.Column) *table.Column {
	sold := p.Lists.Sales.Namesake(returned)
	if sold == nil || !sold.Header.Has(words.State) ||
		slices.ContainsFunc(returned.Codes.Keys, func(key string) bool { return sold.Codes.Counts[key] > 0 }) {
		return sold
	}
	return nil
}

// joinGroups takes a group column that the sales have, and that the returns either
// have too or reach by their serial numbers.
func (d *Draft) joinGroups() (err error) {
	l, by := &d.Lists, d.Options.Name(role.Group)
	sold, returned := d.guessGroups()
	if words.Key(by) == schema.NoColumn {
		return nil
	} else if by != "" {
		sold, returned, err = d.Twins(by)
	}
	switch {
	case sold != nil && (returned != nil || l.Serial != nil):
		l.SoldGroup, l.ReturnedGroup = sold, returned
	case by == "":
	case sold != nil:
		d.WarnUnused("by", "the returns do not have "+sold.Label()+", nor serial numbers to look it up by")
	case returned != nil:
		d.WarnUnused("by", "the sales list does not have "+returned.Label()+", so the size of each group is not known")
	}
	return err
}

func (d *Draft) guessGroups() (sold, returned *table.Column) {
	sales, returned := d.sales(), d.One(role.Group)
	sold = sales.Namesake(returned)
	switch {
	case d.Lists.Sales == nil && d.Options.Group == "" && returned != nil && !d.fixed[returned]:
		return nil, nil // One list may repeat a lot's whole size beside each of its parts.
	case sold == nil && d.Lists.Serial != nil:
		return sales.One(role.Group), nil
	case sold == nil && d.Lists.Sales != nil:
		return sales.One(role.Group), d.Namesake(sales.One(role.Group))
	}
	return sold, returned
}
