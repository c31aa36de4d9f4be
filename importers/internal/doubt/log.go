package doubt

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"relkit/analysis/life"
	"relkit/importers/internal/cell"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
)

// The checks of an event log.

func (r *Reading) unstatedEvents() *finding {
	if r.CodeColumn() != nil || len(r.Options.Codes) > 0 || r.Options.FailureCode != "" || r.Has(role.LaterFailure, role.AssetFailures) {
		return nil
	}
	kinds := r.unused(r.Columns, r.mayTellEvents)
	unknown := r.unused(r.Columns, func(c *table.Column) bool {
		return r.holdsCodes(c, 8) && (unknownHeader(c) || c.Header.Has(words.Group|words.State)) && !slices.Contains(kinds, c)
	})
	clock := cmp.Or(r.All(role.EventDate, role.Time)...)
	ofFailures := clock.Header.Has(words.Failure|words.Return) || r.Has(role.Mode) || words.ReadHeader(r.Sheet.Name).Has(words.Failure)
	// With nothing else beside them, a meter's readings are those at failures.
	if kinds == nil && (ofFailures || unknown == nil && !detect.IsDate(clock)) {
		return nil
	}
	return &finding{text: "No column is read as the kind of event, so each row counts as a failure. Is every row one?",
		keep: "yes, every row is a failure", rivals: r.each(append(kinds, unknown...), role.Event, "no, %s tells the failures")}
}

// failuresAlongRow doubts numbered failures, which may also be those of different parts or follow repairs that renewed nothing.
func (r *Reading) failuresAlongRow() *finding {
	later := r.All(role.LaterFailure)
	if len(later) == 0 || r.Fixed(later[0]) {
		return nil
	}
	ignored := numeric.Map(later, func(c *table.Column) schema.Setting { return r.SetRole(c, role.Ignore) })
	return &finding{text: "Each failure along a row was taken to end one life and to start the next. Was the asset as good as new each time?",
		keep: "yes", rivals: []schema.Choice{inLayout("dates", "no, take only the time to the first failure", ignored)}}
}

// mayTellEvents reports event words, or a flag under a header such as "Planned?".
func (r *Reading) mayTellEvents(c *table.Column) bool {
	return detect.EventRank(c) >= detect.EventPossible || r.holdsCodes(c, 2) && words.Hint(strings.TrimSuffix(c.Name, "?")) == words.Planned
}

// plannedWork finds codes such as PM, which may stand for a new part or only for grease.
func (r *Reading) plannedWork() *finding {
	c := r.CodeColumn()
	if c == nil || r.Fixed(c) && r.Options.Roles != nil {
		return nil
	}
	planned := r.unstated(c, func(text string) bool { return words.ReadStatus(text) == words.Planned && !words.SaysRenewal(text) })
	if len(planned) == 0 {
		return nil
	}
	return &finding{text: "Each " + prose.Alternatives(prose.Quoted(planned)) + " under " + c.Label() +
		" was taken to make the asset as good as new. Does it?",
		keep: "yes, it is a planned replacement", rivals: []schema.Choice{meaning("no, it renews nothing", planned, schema.Inspection)}}
}

// repairsAfterFailures finds a log that has rows for both, so that each outage would count twice.
func (r *Reading) repairsAfterFailures() *finding {
	c := r.CodeColumn()
	if c == nil || c.Said(words.Failed) == 0 || 4*c.Said(words.Replaced) < c.Said(words.Failed) {
		return nil
	}
	repairs := r.unstated(c, func(text string) bool { return words.ReadStatus(text) == words.Replaced })
	if len(repairs) == 0 {
		return nil
	}
	return &finding{text: "Each " + prose.Alternatives(prose.Quoted(repairs)) + " under " + c.Label() +
		" was read as a failure of its own. Is it?",
		keep: "yes", rivals: []schema.Choice{meaning("no, it ends the outage before it", repairs, schema.Installed),
			meaning("no, it is a planned replacement", repairs, schema.Suspension), meaning("no, it renews nothing", repairs, schema.Inspection)}}
}

// unstated returns the values of a column that pass a test, and that the options give no meaning.
func (r *Reading) unstated(c *table.Column, test func(text string) bool) []string {
	return slices.DeleteFunc(slices.Clone(c.Codes.Written), func(text string) bool {
		return !test(text) || r.Rest(true) != words.Unknown ||
			slices.ContainsFunc(r.Options.Codes, func(code schema.Code) bool { return table.Code(code.Value) == table.Code(text) })
	})
}

func meaning(label string, values []string, m schema.Meaning) schema.Choice {
	return schema.Propose(label, numeric.Map(values, func(text string) schema.Setting { return schema.SetCode(text, m) })...)
}

// bursts finds failures that follow another far sooner than the rest would lead one to expect, as the rows of one outage do.
func (r *Reading) bursts() *finding {
	if r.Options.MergeWithin > 0 || r.Unit != life.Day || r.repairsAfterFailures() != nil {
		return nil
	}
	const within = 3 // days
	var ages table.Series
	for _, o := range r.Lives {
		if o.Kind() == life.Exact && o.End > 0 {
			ages = append(ages, o.End)
		}
	}
	soon := ages.Share(func(age float64) bool { return age <= within })
	next := ages.Share(func(age float64) bool { return age > within && age <= 4*within })
	// Even at a Weibull shape of 0.5, the next span would hold nearly as many.
	if soon*float64(len(ages)) < 5 || soon < 0.15 || soon == 1 || next > soon/3 {
		return nil
	}
	return &finding{text: "Many failures come within three days of the one before, and few in the week after that. Are they rows of one outage?",
		keep: "no, each is a failure", rivals: []schema.Choice{schema.Propose("yes, count them as one",
			schema.Setting{Flag: "merge-within", Value: fmt.Sprint(within)})}}
}

// headings finds rows of text that may name the assets of a log without a column for them.
func (r *Reading) headings() *finding {
	if r.Has(role.Asset) || len(r.Remarks) < 3 || r.Header > 1 {
		return nil
	}
	return &finding{keep: "all rows are of one asset",
		text: "All rows share one clock, and lines such as " + prose.Quote(r.Remarks[1]) + " were left out. If they name assets, put the names in a column."}
}

func (r *Reading) cancelledJobs() *finding {
	isVoid := func(text string) bool { return words.Hint(text) == words.Skipped }
	c := cmp.Or(r.unused(r.Columns, func(c *table.Column) bool {
		chosen := slices.ContainsFunc(r.Options.Where, func(w schema.Condition) bool { return w.Column == r.NameOf(c) })
		return !chosen && !c.Numeric() && c.Distinct() <= cell.MostCodes && slices.ContainsFunc(c.Codes.Written, isVoid)
	})...)
	if c == nil {
		return nil
	}
	kept := slices.DeleteFunc(r.AllCodes(c, cell.MostCodes).Written, isVoid)
	return &finding{text: "Under " + c.Label() + ", some jobs seem to have been cancelled, and were counted like the others.", keep: "count them",
		needsRival: true, rivals: []schema.Choice{schema.Propose("leave them out",
			numeric.Map(kept, func(text string) schema.Setting {
				return schema.Setting{Flag: "where", Value: r.NameOf(c) + "=" + text}
			})...)}}
}

func (r *Reading) uncertainAsset() *finding {
	asset := r.One(role.Asset)
	if r.Fixed(asset) || r.Options.Name(role.Asset) != "" {
		return nil
	}
	least, text := 1, "No column is read as the asset, so all rows share one clock. Are they of one asset?"
	if asset != nil {
		least, text = min(detect.AssetRank(asset)-1, detect.AssetCertain),
			"Lives run between the rows that have the same "+asset.Label()+". Does that name the asset?"
	}
	others := r.unused(r.Assets(), func(c *table.Column) bool {
		// A second name for the same assets changes nothing.
		same := asset != nil && r.Changes(r.Follow(asset, nil), c) == 0 && r.Changes(r.Follow(c, nil), asset) == 0
		return c.Distinct() > 1 && detect.AssetRank(c) >= least && !same
	})
	if others == nil {
		return nil
	}
	rivals := r.each(others, role.Asset, "no, %s is the asset")
	if asset != nil && detect.AssetRank(asset) < detect.AssetCertain {
		rivals = append(rivals, schema.Propose("no, all rows are of one asset", r.give(nil, role.Asset)...))
	}
	return &finding{text: text, keep: "yes", rivals: rivals, needsRival: true}
}

func (r *Reading) uncertainPart() *finding {
	part, event := r.One(role.Part), r.CodeColumn()
	if part != nil {
		if r.Fixed(part) || event != nil && event.Said(words.Installed) > 0 {
			return nil
		}
		return &finding{text: "Each " + part.Label() + " has its own clock. Is only that part renewed, or the whole asset?", keep: "only that part",
			rivals: []schema.Choice{schema.Propose("the whole asset: it only says how the asset failed", r.SetRole(part, role.Mode))}}
	}
	parts := slices.DeleteFunc(r.Parts(), func(c *table.Column) bool {
		said := words.Says(c.Name, words.Part|words.Machine|words.Place) || c.Header.Concepts == words.Failure
		return !said && (!unknownHeader(c) || c.Distinct() < 3 || detect.EventRank(c) > 0)
	})
	if len(parts) == 0 || r.Options.Name(role.Part) != "" {
		return nil
	}
	return &finding{text: "All rows of an asset share one clock. Does " +
		prose.Alternatives(numeric.Map(first(parts, 4), (*table.Column).Label)) + " tell apart things that fail separately?",
		keep: "no, an asset has one clock", rivals: r.each(parts, role.Part, "yes, each %s has its own clock"), needsRival: true}
}

// ageInLog finds numbers that may measure the age better than the dates do.
func (r *Reading) ageInLog() *finding {
	asset, date := r.One(role.Asset), r.guessed(role.EventDate)
	if date == nil || r.Has(role.Time) || r.Options.Layout != "" {
		return nil
	}
	f := &finding{keep: "yes, by the dates", needsRival: true}
	for _, c := range r.otherQuantities(detect.RankUnnamed) {
		uncertain := asset == nil || detect.AssetRank(asset) < detect.AssetCertain
		switch {
		case r.Accumulates(asset, date, c) && !r.Accumulates(nil, date, c):
			f.rivals = append(f.rivals, inLayout("event-log", "no, by the meter "+c.Label(), r.give(c, role.Time)))
		case uncertain || r.FollowsGaps(asset, date, c) || detect.AgeRank(c) >= detect.RankTime && !r.IsBrief(asset, date, c):
			f.rivals = append(f.rivals, inLayout("times", "no, each row is a life of length "+c.Label(), r.give(c, role.Time)))
		}
	}
	f.rivals = append(r.each(r.distantDates(asset, date), role.EventDate, "no, by %s"), f.rivals...)
	if len(f.rivals) == 0 {
		return nil
	}
	f.text, f.rivals = "A life runs from one "+date.Label()+" of an asset to its next. Is that how the age is measured?", first(f.rivals, 4)
	return f
}

// distantDates returns the unused dates that lie so far from those of the events as to give other lives.
func (r *Reading) distantDates(asset, date *table.Column) []*table.Column {
	if date.Header.Has(words.Failure) {
		return nil
	}
	gap := r.Gaps(asset, date).Median()
	return r.unused(r.Dates(asset), func(c *table.Column) bool {
		shifts := r.Days(c).Minus(r.Days(date))
		usual := shifts.Median()
		apart := shifts.Share(func(days float64) bool { return math.Abs(days-usual) > max(gap/4, 1) })
		return apart > 0.5 && c.Dates >= 4*c.Blank && !words.Says(c.Name, words.Paperwork) && !c.Header.Has(words.End|words.Install|words.Ship)
	})
}
