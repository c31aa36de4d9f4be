package doubt

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"relkit/importers/internal/cell"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
)

// The checks of what became of the units.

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

// runouts finds several failures at exactly the highest age, where a test would have been stopped.
func (r *Reading) runouts() *finding {
	age := r.One(role.Time)
	if age == nil || !r.allFailed() || r.Options.RecordedUntil > 0 || r.Has(role.Count, role.FailedCount) {
		return nil
	}
	share := r.Numbers(age).Share(func(x float64) bool { return x == age.High })
	n := int(math.Round(share * float64(age.Numbers)))
	// Coarse ages are tied everywhere.
	if n < 3 || share < 0.1 || share == 1 || 3*age.Distinct() < 2*(age.Numbers-n) {
		return nil
	}
	until := strconv.FormatFloat(age.High*(1-1e-6), 'g', 7, 64)
	return &finding{text: prose.Whole(n) + " units have exactly the highest " + age.Label() +
		", as if the test was stopped then. Did they fail?",
		keep: "yes, they failed", rivals: []schema.Choice{schema.Propose("no, they were still running",
			schema.Setting{Flag: "recorded-until", Value: until})}}
}

// unreadRemarks finds a column that sets some rows apart, although every row was read as a failure: remarks of units that
// still run or of planned work, or a claim's number that only some have.
func (r *Reading) unreadRemarks() *finding {
	inLog := r.Shape.Row == detect.Event
	if r.CodeColumn() != nil || len(r.Options.Codes) > 0 || !inLog && !r.allFailed() {
		return nil
	}
	for _, c := range r.unused(r.Columns, func(c *table.Column) bool { return !c.Calendar() && c.Filled > 2 }) {
		if !inLog && c.Header.Has(words.Return|words.Failure) && 10*c.Blank > c.Filled {
			return &finding{text: "Every row was read as a failure, but only some have a " + c.Label() + ". Are the others still running?",
				keep: "no, every row is a failure", rivals: []schema.Choice{schema.Propose("yes", r.SetRole(c, role.Status),
					schema.SetCode(schema.BlankCode, schema.Suspension), schema.SetCode(schema.EveryRow, schema.Failure))}}
		}
		// A few codes are another check's.
		if !c.Numeric() && !r.holdsCodes(c, cell.MostCodes) {
			if f := r.remarksOfSoundUnits(c, inLog); f != nil {
				return f
			}
		}
	}
	return nil
}

func (r *Reading) remarksOfSoundUnits(c *table.Column, inLog bool) *finding {
	const enough = 200
	some := first(c.Codes.Written, enough)
	sound := spared(some)
	if len(sound) < 2 || 10*len(sound) < len(some) {
		return nil
	}
	f := &finding{keep: "every row is a failure",
		text: "Every row was read as a failure, but " + c.Label() + " has remarks such as " + prose.Quote(sound[0]) + ". If those rows are none, exclude them or give them a status."}
	if c.Distinct() <= enough && !r.Partial {
		settings := numeric.Map(sound, func(text string) schema.Setting { return schema.SetCode(text, cell.GuessMeaning(text, inLog)) })
		f.rivals = []schema.Choice{schema.Propose("go by the words of "+c.Label(),
			slices.Concat([]schema.Setting{r.SetRole(c, role.Status)}, settings,
				[]schema.Setting{schema.SetCode(schema.EveryRow, schema.Failure)})...)}
	}
	return f
}

// claimsAlone finds a list of claims that was opened without its sales.
func (r *Reading) claimsAlone() *finding {
	// A log ends each asset with a suspension, and a status shows which units still run.
	survivors := r.Suspensions > 0 && (r.Shape.Row == detect.Unit || r.CodeColumn() != nil)
	if survivors || !r.ListsClaims() {
		return nil
	}
	return &finding{asks: true, keep: "there is none: every unit has failed, and is in this list",
		text: "This looks like a list of claims. The survivors are missing from it, and without them the life comes out far too short " +
			"and every cost far too high. Add the sales list, as a second sheet or file (--sales)."}
}
