package detect

import (
	"slices"

	"relkit/importers/internal/cell"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
)

// rule decides one thing about a draft. A question or an error stops detection.
type rule func(*Draft) error

// rules lists the rules in the order in which they run. Beside each stands what it may assume, which the rules above
// it have seen to. A role is fixed if the options gave it, and otherwise a guess that any rule may change.
var rules = []rule{
	(*Draft).requireRows,       // nothing
	(*Draft).askAboutBarePairs, // there is a row of data
	sure((*Draft).guessRoles),  // the columns are final
	(*Draft).applyNamedColumns, // each column has a role or is spare; several may claim one role
	(*Draft).reserveGivenRoles, // every role that the options give is fixed
	match(Lot),                 // a fixed role has one column; the others are each column's own guess

	sure((*Draft).settleCounts),      // no periods head the columns
	sure((*Draft).settleStartDate),   // numbers under "Failed" and "Suspended" are known as codes, counts or ages
	sure((*Draft).settleFailureDate), // there is at most one in-service date
	sure((*Draft).dropTimesOfDay),    // there is at most one failure date
	sure((*Draft).placePlainDates),   // no time of day passes for an age
	sure((*Draft).settleLabels),      // every date has its part
	match(Claim),                     // there is at most one asset, one mode and one group

	(*Draft).applyLayout,               // the table stands by itself
	sure((*Draft).preferGivenAge),      // a layout that was asked for has the roles that it needs
	sure((*Draft).preferDates),         // no guess competes with an age that was given
	(*Draft).settleReadings,            // an age beside dates is to be trusted
	sure((*Draft).pairAlternatingAges), // no age is a meter's reading at installation
	sure((*Draft).dropEmptyAges),       // two ages that alternate have been paired
	sure((*Draft).pairAgeColumns),      // of several ages, none is empty
	sure((*Draft).settleLoneEnd),       // ages of suspensions have those of failures, if there are any
	(*Draft).settleStart,               // an end has a start, or was given beside counts
	(*Draft).requireOneAge,             // no start may still be an entry age
	(*Draft).SettleStatus,              // there is one way of giving the age
	(*Draft).settleCount,               // there is at most one status
	match(Event),                       // there is at most one count
	match(Recurrence),                  // the rows are no events, unless Shape says so
	(*Draft).matchUnits,                // the rows are units, unless Shape says otherwise

	(*Draft).refuseUnitsLeft,      // Shape is final
	(*Draft).refuseUncountedUnits, // a count of suspensions is what it says
	(*Draft).findHiddenCount,      // the columns that the layout does not use still have their guesses
	(*Draft).keepLayoutRoles,      // nothing that bears on the lives is about to be ignored
}

// sure makes a rule of a step that neither asks nor fails.
func sure(step func(*Draft)) rule {
	return func(d *Draft) error {
		step(d)
		return nil
	}
}

// survey finds the table in a sheet, and runs the rules on it.
func survey(sheet *grid.Sheet, options schema.Options, shapes []*Shape) *Draft {
	t := table.Find(sheet, options.HeaderRow, options.Skip)
	if t.MayBeDecimals() && options.Decimal == schema.DecimalComma {
		t = table.Find(table.Rejoined(*sheet), options.HeaderRow, options.Skip)
	}
	report := &schema.Report{Notes: slices.Clone(sheet.Notes), Pinned: options.Conventions}
	d := &Draft{shapes: shapes, Plan: Plan{
		Table: t, Options: options, Shape: &Shape{}, asked: &Shape{}, Report: report, Reader: cell.NewReader(t, options, report),
		roles: map[*table.Column]role.Role{}, fixed: map[*table.Column]bool{},
	}}
	if i := slices.IndexFunc(shapes, func(s *Shape) bool { return s.Name == options.Layout }); i >= 0 {
		d.asked = shapes[i]
	}
	for _, decide := range rules {
		d.Undecided = decide(d)
		// The layouts of lots and of claims settle their own columns, and need no later rule.
		if d.Undecided != nil || d.Shape.Row == Lot || d.Shape.Row == Claim {
			break
		}
	}
	d.listAges()
	return d
}
