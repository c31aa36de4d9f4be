package doubt

import (
	"cmp"
	"slices"

	"relkit/importers/internal/detect"
	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
)

// The checks of whether each row is a unit.

func (r *Reading) repeatedRows() *finding {
	names := r.Names
	if names == nil || r.Options.DropRepeats || names.Distinct() == names.Filled || detect.AssetRank(names) < detect.AssetLikely {
		return nil
	}
	met := map[string]bool{}
	for _, row := range r.Sample {
		met[table.KeyOf(row)] = true
	}
	// Where a name repeats in rows that differ, it is no unit's own, and equal rows come by chance.
	repeats := len(r.Sample) - len(met)
	if repeats == 0 || 2*repeats < names.Filled-names.Distinct() || 3*names.Distinct() < names.Filled {
		return nil
	}
	return &finding{text: "Some rows repeat an earlier one in every cell, " + names.Label() + " too. Are they the same units?",
		asks: 10*repeats > len(r.Sample), keep: "no, each row is a unit of its own",
		rivals: []schema.Choice{schema.Propose("yes, count each once", schema.Setting{Flag: schema.DropRepeats})}}
}

// likelyAsset returns the identifier that repeats, if there surely is one, and the dates that move on within it.
func (r *Reading) likelyAsset() (asset, date *table.Column) {
	asset = cmp.Or(r.Assets()...)
	if asset != nil && detect.AssetRank(asset) < detect.AssetUnnamed && !r.HasCounter(asset) && !r.numbersAssets(asset) {
		asset = nil
	}
	return asset, cmp.Or(r.Dates(asset)...)
}

// numbersAssets reports labels that go 1, 2, 3 to more than a test has levels, in a list of failures.
func (r *Reading) numbersAssets(c *table.Column) bool {
	return r.allFailed() && unknownHeader(c) && c.Within(1, float64(c.Distinct())) && c.Distinct() > 5
}

func (r *Reading) jobTimes() *finding {
	began, ended, age := r.guessed(role.InServiceDate), cmp.Or(r.All(role.FailureDate, role.EndDate)...), r.guessed(role.Time)
	if began == nil && (age == nil || !slices.ContainsFunc(r.Columns, detect.IsDate)) {
		return nil
	}
	f := &finding{asks: true, keep: "they are lives", needsRival: len(r.Sample) < 5}
	switch asset, date := r.likelyAsset(); {
	case began != nil && ended != nil && began.Dates > 0 && r.IsJob(asset, began, ended):
		f.text = "So little time passes from " + began.Label() + " to " + ended.Label() + " that they look like the start and the end of a job. What is a row?"
	case age != nil && r.isOfJob(asset, date, age):
		f.text = age.Label() + " is tiny beside the time between the dates, as the length of a repair would be. What is a row?"
		f.asks = r.Suspensions == 0 && !age.Header.Has(words.Failure)
	default:
		return nil
	}
	f.rivals = append(r.asLog(), OtherAges(r.Plan)...)
	return f
}

// isOfJob reports an age that is brief beside the gaps between dates. Those of separate units, some still running, tell nothing.
func (r *Reading) isOfJob(asset, date, age *table.Column) bool {
	return date != nil && (asset != nil || r.Suspensions == 0) && r.IsBrief(asset, date, age)
}

func (r *Reading) repeatedUnit() *finding {
	age := r.plainAge()
	if age == nil {
		return nil
	}
	asset, date := r.likelyAsset()
	if asset == nil || r.onlyGroups(asset) {
		return nil
	}
	sure := detect.AssetRank(asset) >= detect.AssetLikely
	f := &finding{keep: "each row is a life of its own", needsRival: true}
	switch {
	case r.runsOn(asset, date, age):
		f.text = "The rows of each " + asset.Label() + " have an ever higher " + age.Label() + ", as a meter does. What is a row?"
		f.asks = sure && (date != nil || isMeter(age))
		if sure {
			f.rivals = []schema.Choice{r.asMeterLog(asset, age), r.asReadingsOf(asset, age)}
		}
	case date != nil && sure && !r.FollowsGaps(asset, date, age):
		f.text = asset.Label() + " repeats on different dates, and " + age.Label() + " is not the time between them. What is a row?"
		f.asks = r.allFailed() && !age.Header.Has(words.Failure) && !words.Says(age.Name, words.Present)
	default:
		return nil
	}
	f.rivals = append(Rivals(r.Plan), f.rivals...)
	return f
}

// onlyGroups reports a group column that cannot also be meant for the assets, as one headed "Part" can.
func (r *Reading) onlyGroups(c *table.Column) bool {
	return r.Is(c, role.Group) && (r.Fixed(c) || c.Header.Has(words.Group) || !c.Header.Has(words.Asset))
}

// runsOn reports ages that rise within each asset, but for a meter that is now and then reset, and not by the table's being sorted.
func (r *Reading) runsOn(asset, date, age *table.Column) bool {
	steps := r.Steps(asset, age)
	rises := r.Accumulates(asset, date, age) || steps.Known() >= 20 && steps.Share(table.Positive) >= 0.85
	return rises && (date != nil || !r.onlyRises(age))
}

func (r *Reading) onlyRises(c *table.Column) bool {
	return r.Steps(nil, c).Share(table.NotNegative) == 1
}

func isMeter(c *table.Column) bool {
	return words.Says(c.Name, words.Cumulative) || c.Header.Has(words.Meter)
}

// sharedDates finds an identifier whose rows share the start, or the end, of what were read as separate lives.
func (r *Reading) sharedDates() *finding {
	began, ended := r.guessed(role.InServiceDate), cmp.Or(r.All(role.FailureDate, role.EndDate)...)
	if began == nil || ended == nil || r.Options.Layout != "" {
		return nil
	}
	asset, _ := r.likelyAsset()
	if asset == nil || r.onlyGroups(asset) {
		return nil
	}
	course := r.Follow(asset, nil)
	sameStart, sameEnd := r.Changes(course, began) == 0, r.Changes(course, ended) == 0 && r.allFailed()
	if sameStart == sameEnd || sameStart && ended.Blank > 0 && detect.AssetRank(asset) < detect.AssetLikely {
		return nil
	}
	return &finding{text: "The rows of each " + asset.Label() + " share a date, and each was read as a unit of its own. Are they events of one asset?",
		keep: "no, each row is a unit", rivals: r.asLog(), needsRival: true}
}

// oneMeter finds ages that only rise, under words that suit the history of a single asset better than a sorted list of lives.
func (r *Reading) oneMeter() *finding {
	age, status := r.plainAge(), r.One(role.Status)
	if age == nil || age.Numbers < 5 || r.Has(role.Count, role.FailedCount, role.Removed) {
		return nil
	}
	renewals := status != nil && status.Said(words.Planned, words.Replaced) > 0
	eachItsOwn := r.Names != nil && r.Names.Distinct() > 1 && detect.AssetRank(r.Names) >= detect.AssetCertain
	if !renewals && !isMeter(age) || eachItsOwn || !r.onlyRises(age) {
		return nil
	}
	return &finding{text: age.Label() + " only ever rises. Is it the meter of one asset, or are these separate lives in order of length?",
		asks: renewals && status.Header.Has(words.Event), keep: "each row is a life of its own", needsRival: true,
		rivals: []schema.Choice{inLayout("event-log", "a meter: each life runs from the row before", r.give(nil, role.Asset))}}
}

// oneAssetsReadings finds flags on rows that come in even steps of age or of date, as the readings of one machine do.
func (r *Reading) oneAssetsReadings() *finding {
	age, status := r.plainAge(), r.One(role.Status)
	if age == nil || status == nil || r.Names != nil || len(r.Sample) < 20 {
		return nil
	}
	clock, as := age, role.Time
	if !r.Evenly(nil, r.Numbers(age)) {
		clock, as = cmp.Or(r.Dates(nil)...), role.EventDate
	}
	if clock == nil || clock != age && !r.Evenly(nil, r.Days(clock)) {
		return nil
	}
	return &finding{text: "The rows come in even steps of " + clock.Label() + ", as the readings of one machine do. What is a row?",
		asks: clock == age && r.Failures < r.Suspensions, keep: "a unit of its own", needsRival: true, rivals: []schema.Choice{
			inLayout("event-log", "a reading of one machine, which runs on after a failure", r.give(nil, role.Asset), r.give(clock, as))}}
}

// plainAge returns the age, unless the options or its header have settled that each row is a life.
func (r *Reading) plainAge() *table.Column {
	if age := r.guessed(role.Time, role.FailureAge); age != nil && r.Options.Layout == "" && !words.Says(age.Name, words.Gap) {
		return age
	}
	return nil
}

// datedRows doubts ages that are all failures, beside dates that the reading has no use for.
func (r *Reading) datedRows() *finding {
	age := r.plainAge()
	if age == nil || !r.allFailed() || age.Header.Has(words.Failure) {
		return nil
	}
	date := cmp.Or(r.Dates(nil)...)
	if date == nil || date.Dates == 0 || date.Header.Has(words.Install|words.Ship) || cmp.Or(r.repeatedUnit(), r.jobTimes()) != nil {
		return nil
	}
	return &finding{text: "Each " + age.Label() + " was read as the age at a failure, and " + date.Label() + " was not used. Is that right?",
		keep: "yes, " + age.Label() + " is the age", rivals: append(r.asDates(), r.asLog()...), needsRival: true}
}

func (r *Reading) register() *finding {
	age := r.guessed(role.Time)
	if age == nil || r.Names == nil || !r.allFailed() || !words.Says(age.Name, words.Present) {
		return nil
	}
	if slices.ContainsFunc(r.Columns, func(c *table.Column) bool { return c.Header.Has(words.Failure | words.Return | words.Mode) }) {
		return nil
	}
	return &finding{text: "Nothing says that these units have failed: " + age.Label() + " may be their present age. Have they?",
		keep: "yes, each failed at that age", rivals: []schema.Choice{
			schema.Propose("no, all are still running", schema.SetCode(schema.EveryRow, schema.Suspension))}}
}
