// Package doubt tests a reading. Each check is one named rule, and knows the readings that would answer it. It asks where the
// reading is probably wrong, and doubts where it is probably right but has a rival.
package doubt

import (
	"cmp"
	"errors"
	"slices"

	"relkit/importers/internal/detect"
	"relkit/importers/internal/layout"
	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
)

// checks lists the checks, with those about the kind of row first. A name is what Options.Accept takes.
var checks = []struct {
	name  string
	kinds []detect.RowKind
	test  func(*Reading) *finding
}{
	{"no-sales", unitsOrEvents, (*Reading).claimsAlone},
	{"repeated-rows", units, (*Reading).repeatedRows},
	{"flags-as-ages", units, (*Reading).flagsAsAges},
	{"job-times", units, (*Reading).jobTimes},
	{"repeated-unit", units, (*Reading).repeatedUnit},
	{"shared-dates", units, (*Reading).sharedDates},
	{"one-meter", units, (*Reading).oneMeter},
	{"one-machine", units, (*Reading).oneAssetsReadings},
	{"even-ages", units, (*Reading).evenAges},
	{"age", units, (*Reading).uncertainAge},
	{"second-age", units, (*Reading).secondAge},
	{"dated-rows", units, (*Reading).datedRows},
	{"register", units, (*Reading).register},
	{"large-counts", units, (*Reading).largeCounts},
	{"count", units, (*Reading).unusedCount},
	{"status", units, (*Reading).uncertainStatus},
	{"runouts", units, (*Reading).runouts},
	{"side-by-side", units, (*Reading).sideBySide},
	{"other-date", units, (*Reading).otherDate},

	{"even-dates", events, (*Reading).evenDates},
	{"event", events, (*Reading).unstatedEvents},
	{"later-failures", events, (*Reading).failuresAlongRow},
	{"planned-work", events, (*Reading).plannedWork},
	{"repairs", events, (*Reading).repairsAfterFailures},
	{"bursts", events, (*Reading).bursts},
	{"cancelled", events, (*Reading).cancelledJobs},
	{"asset", events, (*Reading).uncertainAsset},
	{"part", events, (*Reading).uncertainPart},
	{"headings", events, (*Reading).headings},
	{"log-age", events, (*Reading).ageInLog},
	{"late-start", events, (*Reading).lateStart},

	{"shared-name", []detect.RowKind{detect.Reading}, (*Reading).sharedName},
	{"last-reading", []detect.RowKind{detect.Reading}, (*Reading).lastReading},
	{"large-totals", []detect.RowKind{detect.Tally}, (*Reading).largeTotals},
	{"readouts", []detect.RowKind{detect.Tally}, (*Reading).uncertainReadouts},
	{"unnamed", []detect.RowKind{detect.Tally, detect.Lot}, (*Reading).unnamedQuantity},

	{"reasons", unitsOrEvents, (*Reading).unsortedReasons},
	{"remarks", unitsOrEvents, (*Reading).unreadRemarks},
	{"late-end", unitsOrEvents, (*Reading).lateEnd},
	{"spread", unitsOrEvents, (*Reading).absurdSpread},
	{"levels", units, (*Reading).differingLevels},
	{"sheets", nil, (*Reading).otherSheets},
}

var (
	units         = []detect.RowKind{detect.Unit}
	events        = []detect.RowKind{detect.Event}
	unitsOrEvents = []detect.RowKind{detect.Unit, detect.Event}
)

// Names lists the checks.
func Names() (names []string) {
	for _, c := range checks {
		names = append(names, c.name)
	}
	return names
}

// Reading is a plan with what came of it.
type Reading struct {
	*detect.Plan
	// Lives is an even sample of the records, or all of them.
	Lives                 []layout.Record
	Failures, Suspensions int
	// Outlived is that of layout.Sink.
	Outlived int
}

// finding is what a check has against a reading.
type finding struct {
	text string
	// asks says that the reading is probably wrong.
	asks bool
	// keep words the choice to stay with the reading.
	keep   string
	rivals []schema.Choice
	// needsRival says that the finding is void unless one of its rivals can be read.
	needsRival bool
}

// Finding is a question about a reading. The choice to keep the reading is its last if it Asks, and otherwise its first.
type Finding struct {
	*schema.Question
	Asks, NeedsRival bool
}

// Accept returns the setting that answers a check.
func Accept(name string) schema.Setting { return schema.Setting{Flag: "accept", Value: name} }

// ReviewUnread is Review for a table that a question has stopped. Only a lack of sales comes before that.
func ReviewUnread(p *detect.Plan) []Finding {
	if _, asks := errors.AsType[*schema.Question](p.Undecided); !asks || p.Lists.Sales != nil || p.Options.Layout != "" {
		return nil
	}
	return review(&Reading{Plan: p}, 1)
}

// Review returns what the checks find, leaving out those that have been answered.
func Review(r *Reading) []Finding { return review(r, len(checks)) }

func review(r *Reading, first int) (findings []Finding) {
	for _, c := range checks[:first] {
		if slices.Contains(r.Options.Accept, c.name) || c.kinds != nil && !slices.Contains(c.kinds, r.Shape.Row) {
			continue
		}
		f := c.test(r)
		if f == nil {
			continue
		}
		// Whoever names the layout has seen the file.
		asks, keep := f.asks && r.Options.Layout == "", schema.Propose(f.keep, Accept(c.name))
		choices := append([]schema.Choice{keep}, f.rivals...)
		if asks {
			choices = append(choices[1:], keep)
		}
		findings = append(findings, Finding{&schema.Question{Option: c.name, Text: f.text, Choices: choices}, asks, f.needsRival})
	}
	return findings
}

// guessed returns the column of a role, unless the options gave it that.
func (r *Reading) guessed(roles ...role.Role) *table.Column {
	if c := cmp.Or(r.All(roles...)...); !r.Fixed(c) {
		return c
	}
	return nil
}

// unused returns those of some columns that have no part in the reading, and that the options do not mention.
func (r *Reading) unused(columns []*table.Column, test func(*table.Column) bool) (found []*table.Column) {
	for _, c := range columns {
		if !r.Fixed(c) && r.Is(c, "", role.Ignore) && test(c) {
			found = append(found, c)
		}
	}
	return found
}

// allFailed reports that nothing in the table or the options tells failures from suspensions.
func (r *Reading) allFailed() bool {
	o := r.Options
	stated := len(o.Codes) > 0 || o.FailureCode != "" || o.Name(role.Status) != "" || r.Sheet.Added != nil
	return r.Suspensions == 0 && r.CodeColumn() == nil && !stated
}

// holdsCodes reports words or whole numbers of a few kinds, of which a blank may be one.
func (r *Reading) holdsCodes(c *table.Column, most int) bool {
	few := c.Distinct()+value.OneIf(c.Blank > 0) > 1 && c.Distinct() <= most && 2*c.Distinct() <= len(r.Sample)
	return few && (c.Whole() || !c.Numeric()) && !c.Calendar()
}

func unknownHeader(c *table.Column) bool {
	return c.Name != "" && c.Header.Concepts == 0 && c.Header.Unit == ""
}

func first[T any](items []T, n int) []T { return items[:min(len(items), n)] }
