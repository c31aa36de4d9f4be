package doubt

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/life"
	"relkit/importers/internal/cell"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
)

// The checks of how many units a row stands for, and of what became of them.

func (r *Reading) largeCounts() *finding {
	count, age := r.guessed(role.Count, role.FailedCount), r.One(role.Time)
	if count == nil || age == nil || r.Suspensions > 0 || r.Has(role.Status, role.SuspendedCount) {
		return nil
	}
	// Grouped failures are listed by age.
	if r.onlyRises(age) {
		return nil
	}
	f := &finding{text: count.Label() + " was read as the number of units that failed at each " + age.Label() + ", " +
		prose.Whole(r.Failures) + " in all. Is it?",
		keep: "yes, it counts units", asks: r.Numbers(count).Median() >= 100,
		rivals: []schema.Choice{r.ignoring(count, "no, each row is one unit"), r.asTotals(age, count)}}
	if !f.asks && (r.Is(count, role.Count) || count.Numbers < 4) {
		return nil
	}
	if !f.asks {
		slices.Reverse(f.rivals)
	}
	return f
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
	if counts == nil {
		return nil
	}
	return &finding{text: "No unit was read as still running, and " + table.Labels(counts) + " was not used. Does it count such units?",
		keep: "no, every unit failed", rivals: r.each(counts, role.SuspendedCount, "%s is the number suspended"), needsRival: true}
}

// mayCount reports whole numbers under an unknown header. Labels such as 1, 2, 3 leave no gaps, and conditions are seldom as low as 1.
func (r *Reading) mayCount(c *table.Column) bool {
	if !unknownHeader(c) || !c.Whole() || c.Binary() || c.Serial() {
		return false
	}
	mostlyOne := c.Distinct() > 4 && 3*c.Flags > c.Numbers
	spread := c.High > float64(c.Distinct()+1) || c.Low == 0 && r.allFailed() || mostlyOne
	removed := r.One(role.Removed)
	besideSuspended := removed != nil && removed.Header.Has(words.Suspension)
	return c.Within(0, 1e6) && (c.Low <= 1 && spread || besideSuspended)
}

// isWeight reports a header that says nothing but "weight": one with a unit is a mass.
func isWeight(c *table.Column) bool {
	return words.Says(c.Name, words.Weight) && !strings.ContainsAny(c.Name, "([") && c.Distinct() > 1
}

func (r *Reading) uncertainStatus() *finding {
	if r.allFailed() && !r.Has(role.FailedCount, role.Removed, role.GroupAges) {
		return r.unusedStatus()
	}
	status, dated := r.guessed(role.Status), r.One(role.FailureDate)
	if status == nil || r.Options.FailureCode != "" || status.Flags+status.Said(words.Yes, words.No) < status.Filled {
		return nil
	}
	if status.Header.Unknown == 0 && (dated == nil || dated.Blank > 0 || !status.Header.Has(words.Return)) {
		return nil
	}
	return &finding{text: status.Label() + " was taken to tell failures from units that are still running. Does it?", keep: "yes",
		asks:   dated != nil && dated.Blank == 0 && !status.Header.Has(words.Failure|words.Censor|words.Suspension),
		rivals: []schema.Choice{r.ignoring(status, "no, it says something else")}}
}

func (r *Reading) unusedStatus() *finding {
	codes := r.unused(r.Columns, func(c *table.Column) bool {
		if !r.holdsCodes(c, cell.MostCodes) || c.Numeric() {
			return false
		}
		return unknownHeader(c) && !c.Patterned() || len(spared(c.Codes.Written)) > 0
	})
	if codes == nil {
		return nil
	}
	return &finding{text: "Every row was read as a failure, and " + table.Labels(codes) + " was not used. Does it say which units failed?",
		keep: "no, every row is a failure", rivals: r.each(codes, role.Status, "%s is the status")}
}

// spared returns the values whose words suggest that nothing had failed. A letter suggests nothing.
func spared(values []string) []string {
	return slices.DeleteFunc(slices.Clone(values), func(text string) bool {
		return len(text) < 2 || !slices.Contains([]words.Status{words.Suspended, words.Planned, words.Visited, words.Skipped, words.Ended},
			words.Hint(text))
	})
}

// unsortedReasons finds a column of reasons that were all read as failures, although nobody said so.
func (r *Reading) unsortedReasons() *finding {
	c, inLog := r.guessed(role.Mode), r.Shape.Row == detect.Event
	const most = 40
	if c == nil || c.Numeric() || c.Distinct() > most || !r.modeIsAllThatTells() {
		return nil
	}
	all := r.AllCodes(c, most)
	suspect := slices.DeleteFunc(spared(all.Written), func(text string) bool {
		return !inLog && slices.Contains([]words.Status{words.Suspended, words.Planned}, words.ReadStatus(text))
	})
	f := &finding{keep: "they are failures", rivals: cell.CodeChoices(all.Commonest(), inLog), asks: len(suspect) > 0}
	switch {
	case f.asks:
		f.text = "Under " + c.Label() + ", not every reason looks like a failure: " + prose.ListSome(prose.Quoted(suspect)) + ". Which are?"
	case !inLog && !isCalledMode(c) && (r.Suspensions == 0 || c.Header.Has(words.Removed)):
		f.text = "Each reason under " + c.Label() + " was read as a failure. Was any part taken off before it had failed?"
	default:
		return nil
	}
	return f
}

func isCalledMode(c *table.Column) bool {
	return c.Header.Has(words.Failure) || strings.HasPrefix(words.Fold(c.Name), "mod")
}

func (r *Reading) modeIsAllThatTells() bool {
	counted := r.Has(role.FailedCount, role.FailureAge, role.Removed, role.End) || r.Shape.Row == detect.Unit && r.DatedStatus() != nil
	return r.CodeColumn() == nil && len(r.Options.Codes) == 0 && r.Options.FailureCode == "" && !counted
}

// differingLevels finds unused labels whose failure rates lie far apart, by a likelihood-ratio test of constant rates.
func (r *Reading) differingLevels() *finding {
	if r.Has(role.Group, role.GroupAges) || r.Options.Name(role.Group) != "" {
		return nil
	}
	differing := r.unused(r.Columns, func(c *table.Column) bool {
		return r.holdsCodes(c, cell.MostCodes) && !c.Numeric() && c.Blank == 0 && r.ratesDiffer(c)
	})
	if differing == nil {
		return nil
	}
	return &finding{text: "The lives differ greatly by " + differing[0].Label() + ", and were pooled. One life model then fits none of them.",
		keep: "pool them", rivals: r.each(differing, role.Group, "%s names groups to compare")}
}

func (r *Reading) ratesDiffer(c *table.Column) bool {
	type exposure struct{ failures, time float64 }
	var labels cell.Labels
	var all exposure
	levels := make([]exposure, c.Distinct())
	for _, o := range r.Lives {
		i, n := int(labels.Of(c.In(r.Cells.Row(int(o.Row)-1)).Text)), float64(o.Count)
		if i >= 0 && i < len(levels) {
			failures, time := n*float64(value.OneIf(o.Kind() != life.Suspension)), n*(o.Age()-o.Entry)
			levels[i], all = exposure{levels[i].failures + failures, levels[i].time + time}, exposure{all.failures + failures, all.time + time}
		}
	}
	deviance, lowest, highest := 0.0, math.Inf(1), 0.0
	for _, e := range levels {
		// A level without failures may only say that its units are running.
		if e.failures >= 3 && e.time > 0 {
			rate := e.failures / e.time
			deviance += 2 * (e.failures*math.Log(rate*all.time/all.failures) - e.failures + e.time*all.failures/all.time)
			lowest, highest = min(lowest, rate), max(highest, rate)
		}
	}
	return highest > 3*lowest && distuv.ChiSquared{K: float64(len(levels) - 1)}.Survival(deviance) < 1e-4
}
