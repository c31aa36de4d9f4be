package detect

import (
	"cmp"
	"slices"

	"relkit/analysis/life"
	"relkit/importers/internal/cell"
	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/numeric"
)

// mostCodes bounds the values of a column of codes or of parts.
const mostCodes = 60

// How surely a column whose labels repeat names the asset of a row.
const (
	assetPossible = 2 // whole numbers, a place or a part
	AssetUnnamed  = 3 // words under a header that says nothing
	AssetLikely   = 4 // labels such as P-101
	assetNamed    = 5 // an "ID" or a "name"
	AssetCertain  = 7 // a machine, a vehicle or a serial number
)

// AssetRank is 0 for a column that cannot name assets.
func AssetRank(c *table.Column) int {
	const telling = words.Time | words.Count | words.Mode | words.State | words.Event | words.Censor |
		words.Failure | words.Suspension | words.Return | words.Removed | words.Start | words.End | words.Entry
	h := c.Header
	switch {
	case !holdsLabels(c) || h.Has(telling) || measuresTime(c):
		return 0
	case words.Says(c.Name, words.Machine):
		return machineRank(h)
	case h.Has(words.Other):
		return 0
	case h.Has(words.Group|words.Ship|words.Install) || words.Says(c.Name, words.Part):
		return assetPossible
	case h.Has(words.Asset):
		return assetNamed - min(h.Unknown, 1)
	case c.Numeric():
		return assetPossible * value.OneIf(!c.Binary() && 3*c.Distinct() <= c.Filled)
	}
	return AssetUnnamed + value.OneIf(c.Patterned())
}

// measuresTime reports a header with a unit or a date. Beside "Aircraft", only numbers in a unit are no labels.
func measuresTime(c *table.Column) bool {
	if h := c.Header; !h.Has(words.Asset) {
		return h.Unit != "" || h.Has(words.Date)
	}
	return c.Header.Unit != "" && c.Numeric()
}

// holdsLabels reports a column that is mostly filled, and with neither measurements nor statuses.
func holdsLabels(c *table.Column) bool {
	named := words.Says(c.Name, words.Machine)
	// A tag such as "2 H" reads as a number.
	fractional := c.Durations > 0 || c.Numeric() && !c.Whole()
	measured := c.Calendar() || fractional && (!named || c.Numbers == c.Filled)
	filled := c.Filled >= 3*c.Blank || (named || c.Header.Has(words.Group)) && 3*c.Filled > c.Blank
	return !measured && filled && 2*c.Said(words.Failed, words.Suspended, words.Yes, words.No) <= c.Filled
}

func machineRank(h words.Header) int {
	switch {
	case h.Has(words.Group):
		return assetPossible // the type of a machine
	case h.Has(words.Other):
		return AssetLikely // its description
	}
	return AssetCertain + value.OneIf(h.Unknown == 0)
}

// Assets returns the columns whose labels repeat and may name assets, the likeliest first.
func (p *Plan) Assets() []*table.Column {
	if words.Key(p.Options.Name(role.Asset)) == schema.NoColumn {
		return nil
	}
	rank := func(c *table.Column) int {
		if p.fixed[c] {
			return 2 * AssetCertain * value.OneIf(p.roles[c] == role.Asset)
		}
		// Among many rows, a few labels repeat by chance.
		if rank := AssetRank(c); recurs(c) && (5*c.Distinct() <= 4*c.Filled || rank >= AssetCertain) {
			return rank
		}
		return 0
	}
	assets := p.Where(func(c *table.Column) bool { return rank(c) > 0 })
	full := func(c *table.Column) int { return value.OneIf(20*c.Blank <= c.Filled) }
	// Numbers that come in order are more likely labels than those that jump about.
	listed := func(c *table.Column) int { return value.OneIf(c.Distinct() > 1 && c.Rises == c.Distinct()-1) }
	slices.SortStableFunc(assets, func(a, b *table.Column) int {
		return cmp.Or(rank(b)-rank(a), full(b)-full(a), listed(b)-listed(a), b.Distinct()-a.Distinct())
	})
	return assets
}

// Parts returns the columns of labels that vary within an asset of a log, and so may name its parts.
func (p *Plan) Parts() []*table.Column {
	course := p.Follow(p.One(role.Asset), nil)
	return p.Where(func(c *table.Column) bool {
		few := !c.Numeric() && !c.Calendar() && c.Distinct() <= mostCodes
		labels := few && 3*c.Distinct() <= 2*c.Filled || callsParts(c) && 3*c.Distinct() <= c.Filled
		return labels && !p.fixed[c] && p.Is(c, "", role.Ignore, role.Group, role.Mode) && p.Changes(course, c) > 0
	})
}

// Dates returns the columns that may date an event of an asset, which may be nil. The likeliest comes first: one that is
// named as a failure's, or else the earliest.
func (p *Plan) Dates(asset *table.Column) []*table.Column {
	dates := p.Where(func(c *table.Column) bool {
		if p.fixed[c] {
			return p.Is(c, role.EventDate, role.FailureDate)
		}
		return (c.Calendar() || c.NumberedDates()) && p.Days(c).Known() > 1 && p.Changes(p.Follow(asset, nil), c) > 0
	})
	rank := map[*table.Column]int{}
	for _, c := range dates {
		h, full := c.Header, c.Filled >= 4*c.Blank
		plain := !words.Says(c.Name, words.Paperwork) && !h.Has(words.Install|words.Ship) && (h.Has(words.Date) || !h.Has(words.Asset))
		rank[c] = 32*value.OneIf(p.fixed[c]) + 16*value.OneIf(p.namesDays(c)) + 8*value.OneIf(plain) + 4*value.OneIf(full) +
			2*value.OneIf(c.Dates > 0) + value.OneIf(h.Has(words.Failure|words.Return))
	}
	slices.SortStableFunc(dates, func(a, b *table.Column) int {
		later := p.Days(a).Minus(p.Days(b))
		return cmp.Or(rank[b]-rank[a], cmp.Compare(later.Share(table.Positive), 1-later.Share(table.NotNegative)))
	})
	return dates
}

// namesDays is false for years and months, even where those are written as their first days.
func (p *Plan) namesDays(c *table.Column) bool {
	gaps := p.Gaps(nil, c)
	sparse := gaps.Known() < 3 || 2*c.Distinct() > c.Filled
	return sparse && !c.Years() || gaps.Share(underMonth) > 0.25
}

// Quantities returns the columns of numbers that could be ages, those that are called so first.
func (p *Plan) Quantities() []*table.Column {
	numbers := p.Where(func(c *table.Column) bool {
		label := c.Header.Has(words.Asset) && !namesTime(c.Header) || c.Serial() && !namesTime(c.Header)
		timeOfDay := p.LikeClock(c) && slices.ContainsFunc(p.Columns, IsDate)
		dated := c.NumberedDates() || c.Years() && c.Header.Unit == life.Year || timeOfDay
		varied := c.Numeric() && !c.Binary() && c.Low >= 0 && c.Distinct() > 1
		return varied && !dated && !label
	})
	slices.SortStableFunc(numbers, func(a, b *table.Column) int { return AgeRank(b) - AgeRank(a) })
	return numbers
}

// Gaps returns the days from each date of an asset to its next.
func (p *Plan) Gaps(asset, date *table.Column) table.Series {
	gaps := p.Follow(asset, p.Days(date)).Steps(p.Days(date))
	return slices.DeleteFunc(gaps, table.Zero)
}

// Accumulates reports whether a column rises with the dates of each asset, or with its rows if the date is nil, as a meter does.
func (p *Plan) Accumulates(asset, date, c *table.Column) bool {
	var order table.Series
	if date != nil {
		order = p.Days(date)
	}
	steps := p.Follow(asset, order).Steps(p.Numbers(c))
	return steps.Known() >= 3 && steps.Share(table.NotNegative) >= 0.95 && steps.Share(table.Positive) > 0 && c.Distinct() > min(4, c.Filled/4)
}

// IsBrief reports whether a column is a time that is tiny beside the gaps between an asset's dates, as that of a repair is.
func (p *Plan) IsBrief(asset, date, c *table.Column) bool {
	perYear, timed := cell.OwnUnit(c).PerYear()
	return timed && p.Numbers(c).Median()*365/perYear < 0.1*p.Gaps(asset, date).Median()
}

// FollowsGaps reports whether a column grows with the time since an asset's row before, or until its next, as a life does.
func (p *Plan) FollowsGaps(asset, date, c *table.Column) bool {
	days, backwards := p.Days(date), numeric.Map(p.Days(date), func(day float64) float64 { return -day })
	since, until := p.Follow(asset, days).Steps(days), p.Follow(asset, backwards).Steps(backwards)
	return words.Says(c.Name, words.Gap) || p.Numbers(c).Correlation(since) > 0.9 || p.Numbers(c).Correlation(until) > 0.9
}

// TimesJob reports a column that gives the time from a date to another that follows it closely.
func (p *Plan) TimesJob(asset, date, c *table.Column) bool {
	return slices.ContainsFunc(p.Columns, func(end *table.Column) bool {
		return end.Dates > 0 && p.Days(end).Minus(p.Days(date)).Correlation(p.Numbers(c)) > 0.99 && p.IsJob(asset, date, end)
	})
}

// IsJob reports whether two dates lie too close together to be the ends of lives. The asset may be nil.
func (p *Plan) IsJob(asset, start, end *table.Column) bool {
	span, share := p.Days(end).Minus(p.Days(start)).Median(), 0.5
	if start.Header.Has(words.Install | words.Ship) {
		share = 0.05
	}
	return span < share*p.Gaps(asset, start).Median() || span < 2 && share == 0.5
}
