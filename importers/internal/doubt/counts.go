package doubt

import (
	"slices"
	"strings"

	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
)

// The checks of how many units a row stands for.

func (r *Reading) largeCounts() *finding {
	count, age := r.guessed(role.Count, role.FailedCount), r.One(role.Time)
	// Grouped failures are listed by age.
	grouped := age != nil && r.onlyRises(age)
	if count == nil || grouped || r.Suspensions > 0 || r.Has(role.Status, role.SuspendedCount, role.End) {
		return nil
	}
	f := r.askIfCount(count)
	switch {
	case !f.asks && !r.mayBeTotals(age, count):
		return nil
	case !f.asks:
		f.asks, f.rivals = r.HoldsQuotient(age, count, 0.95), append([]schema.Choice{r.asTotals(age, count)}, f.rivals...)
	case age != nil:
		f.rivals = append(f.rivals, r.asTotals(age, count))
	}
	return f
}

// mayBeTotals reports a number of failures, or any count beside ages that repeat or beside a mean time between failures.
// The age may be nil.
func (r *Reading) mayBeTotals(age, count *table.Column) bool {
	if age == nil || count.Numbers < 4 {
		return false
	}
	repeats := 2*age.Distinct() < age.Filled && !r.Has(role.Group, role.Mode) && count.High > 1
	return r.Is(count, role.FailedCount) || repeats || r.HoldsQuotient(age, count, 0.95)
}

// largeTotals asks about assets with hundreds of failures each: those are more often the numbers of claims, or amounts.
func (r *Reading) largeTotals() *finding {
	count := r.guessed(role.FailedCount)
	if r.Shape.Name != "totals" || count == nil || r.Numbers(count).Median() < 100 {
		return nil
	}
	return r.askIfCount(count)
}

func (r *Reading) askIfCount(count *table.Column) *finding {
	return &finding{text: count.Label() + " was read as a number of units that failed, " + prose.Whole(r.Failures) + " in all. Is it?",
		keep: "yes, it counts units", asks: r.Numbers(count).Median() >= 100,
		rivals: []schema.Choice{r.ignoring(count, "no, each row is one unit")}}
}

func (r *Reading) unusedCount() *finding {
	if r.Has(role.FailedCount) && !r.Has(role.SuspendedCount) {
		return r.unusedSuspensions()
	}
	if r.Has(role.Count, role.SuspendedCount, role.GroupAges) || r.Options.Name(role.Count) != "" {
		return nil
	}
	if weights := r.unused(r.Columns, func(c *table.Column) bool { return c.Numeric() && isWeight(c) }); weights != nil {
		return &finding{text: weights[0].Label() + " was not used, so each row counts as one unit. Weights must be whole numbers to count.",
			keep: "each row is one unit", rivals: r.each(weights, role.Count, "%s is the number of units")}
	}
	counts := r.unused(r.Columns, r.mayCount)
	if counts == nil {
		return nil
	}
	return &finding{text: table.Labels(counts) + " was not used. Does it count units or failures?", keep: "no, each row is one unit",
		rivals: slices.Concat(numeric.Map(first(counts, 3), r.asCount)...), needsRival: true}
}

// asCount returns the things that a column could count.
func (r *Reading) asCount(c *table.Column) (choices []schema.Choice) {
	if c.Low > 0 {
		choices = append(choices, schema.Propose(c.Label()+" is the number of units in each row",
			schema.Setting{Flag: "count", Value: r.NameOf(c)}))
	}
	if r.Has(role.Removed) {
		choices = append(choices, schema.Propose(c.Label()+" is the number that failed", r.give(c, role.FailedCount)...))
	}
	if age := r.One(role.Time); age != nil && r.allFailed() {
		choices = append(choices, r.asTotals(age, c),
			schema.Propose(c.Label()+" counts the units withdrawn at each failure", r.give(c, role.Removed)...))
	}
	return choices
}

func (r *Reading) unusedSuspensions() *finding {
	counts := r.unused(r.Columns, func(c *table.Column) bool { return unknownHeader(c) && c.Whole() && c.Low >= 0 && !c.Serial() })
	rivals := append(r.asTested(), r.each(counts, role.SuspendedCount, "%s is the number suspended")...)
	if len(rivals) == 0 || r.Has(role.Tested) {
		return nil
	}
	return &finding{text: "No unit was read as still running. Does another column count the units that had not failed?",
		keep: "no, every unit failed", rivals: rivals, needsRival: true}
}

// mayCount reports whole numbers under an unknown header. Labels such as 1, 2, 3 leave no gaps, and conditions are seldom as low as 1.
func (r *Reading) mayCount(c *table.Column) bool {
	if !c.Whole() || c.Binary() || c.Serial() {
		return false
	}
	if !unknownHeader(c) {
		return r.mayCountFailures(c)
	}
	mostlyOne := c.Distinct() > 4 && 3*c.Flags > c.Numbers
	spread := c.High > float64(c.Distinct()+1) || c.Low == 0 && r.allFailed() || mostlyOne
	removed := r.One(role.Removed)
	besideSuspended := removed != nil && removed.Header.Has(words.Suspension)
	return c.Within(0, 1e6) && (c.Low <= 1 && spread || besideSuspended)
}

// mayCountFailures reports a few "stops" or "outages" beside each asset's running time.
func (r *Reading) mayCountFailures(c *table.Column) bool {
	ofAssets := r.Names != nil && r.allFailed() && c.Header.Unit == "" && !c.Header.Has(words.Time|words.Group|words.Asset)
	return ofAssets && c.Low == 0 && c.High < 100
}

// isWeight reports a header that says nothing but "weight": one with a unit is a mass.
func isWeight(c *table.Column) bool {
	return words.Says(c.Name, words.Weight) && !strings.ContainsAny(c.Name, "([") && c.Distinct() > 1
}
