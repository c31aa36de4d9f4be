// Package claims estimates life from a sales list and a claims list, in which a claim may be reported late, fall
// outside the cover, or belong to a unit that waited at a dealer.
//
// Claims arrive as a Poisson process in age (Kalbfleisch, Lawless and Robinson, 1991). Every correction is a change to one
// quantity, the exposure: the number of units whose failure at an age would be in the list by now. A Ledger holds the two
// lists, a Record their exposure under the terms of the warranty, and a Cause the sample to which any life can be fitted.
package claims

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"relkit/analysis/life"
	"relkit/internal/base/numeric"
)

// Sale is some units with the same dates. Every date in a ledger is a tick: a period of its Calendar, usually a day.
type Sale struct {
	// Shipped is when the units left the maker, and Sold when they entered service. Where the ledger
	// Waits, Sold is not known, and equals Shipped.
	Built, Shipped, Sold int
	// Units may be a fraction, where the sales of a month are spread over its days.
	Units float64
	// Group indexes the ledger's Groups, or is −1.
	Group int
}

// Claim is one claim, or several alike.
type Claim struct {
	// Built and Shipped are those of its Sale.
	Built, Shipped, Sold, Repaired, Reported int
	// Undated says that the date of the report is missing. Reported then equals Repaired.
	Undated bool
	Count   int
	// Cost is that of one claim, and Distance the odometer's reading. Either may be NaN.
	Cost, Distance float64
	// Part and Group index the ledger's lists, and Unit numbers the unit. Each is −1 if it is not known.
	Part, Group, Unit int
}

// Count returns the number of claims in a list.
func Count(claims []Claim) int { return numeric.Sum(claims, func(c Claim) int { return c.Count }) }

// MeanCost returns that of the claims that have a cost, or NaN.
func MeanCost(claims []Claim) float64 {
	var costed Tally
	for _, c := range claims {
		if !math.IsNaN(c.Cost) {
			costed.Add(c)
		}
	}
	return costed.Cost / float64(costed.Claims)
}

// Tally is a number of claims, with the sum of their known costs.
type Tally struct {
	Claims int
	Cost   float64
}

// Add counts a claim.
func (t *Tally) Add(c Claim) {
	t.Claims += c.Count
	if !math.IsNaN(c.Cost) {
		t.Cost += float64(c.Count) * c.Cost
	}
}

// Ledger is a sales list and a claims list, joined.
type Ledger struct {
	// Calendar dates the ticks. Unit is that of ages, and of the periods of a forecast.
	Calendar life.Calendar
	Unit     life.Unit
	// AsOf is the last tick observed. Claims reported after it are passed over, and units shipped after it are planned.
	AsOf          int
	Sales         []Sale
	Claims        []Claim
	Parts, Groups []string
	// DistanceUnit is that of the odometers, and Currency that of the costs, if they are known.
	DistanceUnit life.Unit
	Currency     string
	// Waits says that the sales list has the dates of shipment, and only the claims those of sale.
	Waits bool
	// MayWait says the same of lists in which no claim can be traced to its shipment, so that no wait can be estimated.
	MayWait bool
	// SaleDates says that the claims have their own dates of sale.
	SaleDates bool
	// FirstFailures says that no unit is listed twice, as in most charts of returns.
	FirstFailures bool
	// FullTicks makes a claim t ticks after its sale one between the ages t − 1 and t, and not t − ½ and t + ½.
	FullTicks bool
	// Followed, if above 0, is the age beyond which the lists follow no unit.
	Followed float64
	// NoSale counts the claims that match no sale, and BeforeSale the work done before delivery. Neither is among Claims.
	NoSale, BeforeSale Tally
}

// mostTicks bounds the memory that a mistyped year can take.
const mostTicks = 40_000

// Validate returns why the ledger cannot be analysed, or nil.
func (l *Ledger) Validate() error {
	if !slices.ContainsFunc(l.Sales, func(s Sale) bool { return s.Sold <= l.AsOf && s.Units > 0 }) {
		return errors.New("no unit had been sold by the as-of date: check that date, and those of the sales")
	}
	for _, s := range l.Sales {
		if !(s.Units >= 0 && s.Units < math.Inf(1)) || s.Sold < s.Shipped {
			return fmt.Errorf("a sale needs 0 or more units, and must not come before its shipment: %+v", s)
		}
		if max(l.AsOf-s.Shipped, s.Sold-l.AsOf) > mostTicks {
			return fmt.Errorf("a sale in %s is too far from the as-of date: check both", l.Calendar.Name(s.Sold))
		}
	}
	for _, c := range l.Claims {
		inOrder := slices.IsSorted([]int{c.Shipped, c.Sold, c.Repaired, c.Reported})
		if !inOrder || c.Count < 0 || c.Part >= len(l.Parts) || l.AsOf-c.Shipped > mostTicks {
			return fmt.Errorf("a claim needs a count, a listed part, and its shipment, sale, repair and report in that order: %+v", c)
		}
	}
	return nil
}

// At returns the ledger as it stood at an earlier tick.
func (l *Ledger) At(tick int) *Ledger {
	earlier := *l
	earlier.AsOf = tick
	return &earlier
}

// ofGroup keeps the sales of one of the Groups.
func (l *Ledger) ofGroup(group int) *Ledger {
	one := *l
	one.Sales = slices.DeleteFunc(slices.Clone(l.Sales), func(s Sale) bool { return s.Group != group })
	return &one
}

// Shipped returns the number of units shipped by a tick.
func (l *Ledger) Shipped(by int) (units float64) {
	for _, s := range l.Sales {
		if s.Shipped <= by {
			units += s.Units
		}
	}
	return units
}

// First returns the tick of the first shipment.
func (l *Ledger) First() int {
	return slices.MinFunc(l.Sales, func(a, b Sale) int { return a.Shipped - b.Shipped }).Shipped
}

// HasCosts reports whether any claim has a cost.
func (l *Ledger) HasCosts() bool {
	return slices.ContainsFunc(l.Claims, func(c Claim) bool { return c.Cost > 0 })
}

// HasDistances reports whether any claim has an odometer's reading.
func (l *Ledger) HasDistances() bool {
	return slices.ContainsFunc(l.Claims, func(c Claim) bool { return c.Distance > 0 })
}

// HasDelays reports whether any claim was reported after its repair.
func (l *Ledger) HasDelays() bool {
	return slices.ContainsFunc(l.Claims, func(c Claim) bool { return c.Reported > c.Repaired })
}

// Ticks returns the number of ticks in the unit of age.
func (l *Ledger) Ticks() float64 {
	ticks, timed := l.Calendar.Unit.PerYear()
	if units, ok := l.Unit.PerYear(); ok && timed {
		return ticks / units
	}
	return 1
}

// After returns the tick that lies some units of age after the as-of date, or before it. Whole months keep
// the day of the month, or its end.
func (l *Ledger) After(age float64) float64 {
	months := age * float64(l.Unit.Months())
	switch {
	case l.Calendar.Unit != life.Day || !l.Calendar.Dated():
		return float64(l.AsOf) + age*l.Ticks()
	case months == 0 || months != math.Trunc(months) || math.Abs(months) > mostTicks:
		return float64(l.AsOf) + age*l.Ticks()
	}
	next := l.Calendar.Start(l.AsOf + 1)
	month := time.Date(next.Year(), next.Month()+time.Month(months), 1, 0, 0, 0, 0, time.UTC)
	return float64(min(l.Calendar.Period(month)+next.Day()-1, l.Calendar.Period(month.AddDate(0, 1, 0))) - 1)
}

// Periods returns the calendar whose periods are the unit of age, and the one in which the as-of date lies.
// whole reports that it ends then.
func (l *Ledger) Periods() (calendar life.Calendar, last int, whole bool) {
	if l.Unit == l.Calendar.Unit || !l.Calendar.Dated() {
		return l.Calendar, l.AsOf, true
	}
	calendar = life.Calendar{Unit: l.Unit, Origin: l.Calendar.Origin}
	last = calendar.Period(l.Calendar.Start(l.AsOf))
	return calendar, last, calendar.Period(l.Calendar.Start(l.AsOf+1)) > last
}

// FromShipments returns a chart of returns as a ledger, with a tick for each period. It is nil if the chart's
// lots are not all followed to its last period, or to one age.
func FromShipments(chart *life.Shipments) *Ledger {
	l := &Ledger{Calendar: chart.Calendar, Unit: chart.Calendar.Unit, AsOf: chart.LastPeriod(), FirstFailures: true,
		FullTicks: !chart.SamePeriod, Followed: chart.RecordedUntil}
	columns := slices.Max(append(numeric.Map(chart.Lots, func(lot life.Lot) int { return len(lot.Returns) }), 0))
	for _, lot := range chart.Lots {
		if chart.ReturnPeriod(lot, len(lot.Returns)) < l.AsOf {
			if len(lot.Returns) < columns {
				return nil
			}
			l.Followed = chart.AgeAfter(columns)
		}
		at := lot.Period
		l.Sales = append(l.Sales, Sale{at, at, at, float64(lot.Units), -1})
		for k, returned := range lot.Returns {
			if then := chart.ReturnPeriod(lot, k+1); returned > 0 {
				l.Claims = append(l.Claims, Claim{at, at, at, then, then, false, returned, math.NaN(), math.NaN(), -1, -1, -1})
			}
		}
	}
	return l
}
