package detect

import (
	"cmp"
	"errors"
	"slices"

	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// LooksLikeReadings reports a unit with a row for each time that it was seen: its age rises, and nothing ends its life before its last row.
func (d *Draft) LooksLikeReadings() (bool, error) {
	asset, clock := d.readingColumns()
	if asset == nil || clock == nil || d.logsEvents() || d.Has(role.Start, role.End, role.FailureAge, role.Entry) {
		return false, nil
	}
	course, status := d.Follow(asset, d.Ticks(clock)), d.One(role.Status)
	frequent := d.Evenly(asset, d.Ticks(clock)) || d.HasCounter(asset)
	if status == nil {
		return frequent && !IsDate(clock) && len(d.Dates(asset)) == 0, nil
	}
	return (frequent || !IsDate(clock) && AssetRank(asset) >= AssetLikely) && d.runsUntilLast(course, status), nil
}

// Ticks returns the days of a column of dates, and otherwise its numbers.
func (p *Plan) Ticks(clock *table.Column) table.Series {
	if IsDate(clock) {
		return p.Days(clock)
	}
	return p.Numbers(clock)
}

// readingColumns returns a column of units with one of their rising ages, or else with their dates.
func (d *Draft) readingColumns() (asset, clock *table.Column) {
	assets := d.Assets()
	metered := slices.DeleteFunc(slices.Clone(assets[:min(len(assets), 4)]), func(asset *table.Column) bool {
		return d.Meters(asset) == nil || !d.fixed[asset] && AssetRank(asset) < AssetLikely && !d.HasCounter(asset)
	})
	// Under a label that several units share, the age falls back now and then.
	if asset := firstBest(metered, func(asset *table.Column) int {
		return value.OneIf(d.fixed[asset] || !d.FallsBack(asset, d.Meters(asset)[0]))
	}); asset != nil {
		return asset, d.Meters(asset)[0]
	}
	if len(assets) == 0 || d.fixed[d.One(role.Time)] {
		return cmp.Or(assets...), d.One(role.Time)
	}
	return assets[0], cmp.Or(d.Dates(assets[0])...)
}

// Meters returns the columns that rise from each row of an asset to its next, and do not just number the rows of the file.
func (p *Plan) Meters(asset *table.Column) []*table.Column {
	course := p.Follow(asset, nil)
	meters := p.Where(func(c *table.Column) bool {
		if p.fixed[c] || !c.Numeric() || c.NumberedDates() || c == asset {
			return p.fixed[c] && p.roles[c] == role.Time
		}
		restarts := c.Rises < c.Numbers-1 || AgeRank(c) >= RankTime
		if AgeRank(c) == 0 || !restarts || c.Low < 0 {
			return false
		}
		steps := course.Steps(p.Numbers(c))
		// Among many readings, some are the same as the one before, and a few follow a reset.
		rises := steps.Share(table.Positive) >= 0.98 || steps.Known() >= 100 && steps.Share(table.NotNegative) >= 0.95 && steps.Median() > 0
		return steps.Known() >= 3 && rises && !words.Says(c.Name, words.Gap)
	})
	rank := func(c *table.Column) int { return AgeRank(c) + RankTimeToFailure*value.OneIf(p.fixed[c]) }
	slices.SortStableFunc(meters, func(a, b *table.Column) int { return rank(b) - rank(a) })
	return meters
}

// FallsBack reports whether a number is ever below that of its asset's row before. The asset may be nil.
func (p *Plan) FallsBack(asset, c *table.Column) bool {
	return p.Steps(asset, c).Share(table.Negative) > 0
}

// Restarts reports a column that counts up in even steps, and now and then starts again.
func (p *Plan) Restarts(c *table.Column) bool {
	ofCalendar := c.High <= 31 && AgeRank(c) < RankTime
	fromStart := c.Within(0, c.High) && c.Low < c.High/5
	return !ofCalendar && fromStart && p.FallsBack(nil, c) && p.Steps(nil, c)[:p.Unbroken].Regular()
}

// HasCounter reports whether a column counts the rows of each asset in even steps.
func (p *Plan) HasCounter(asset *table.Column) bool {
	return slices.ContainsFunc(p.Meters(asset), func(c *table.Column) bool { return p.Evenly(asset, p.Numbers(c)) })
}

// runsUntilLast reports whether every row but a unit's last says that it had not failed.
func (d *Draft) runsUntilLast(course table.Course, status *table.Column) bool {
	earlier := 0
	for i, last := range course.Last() {
		text := status.In(d.Sample[i]).Text
		word := words.ReadStatus(text)
		denied := (word == words.No || table.Code(text) == "0") && !status.Header.Has(words.Censor|words.Suspension)
		if !last && !denied && !slices.Contains([]words.Status{words.Suspended, words.Missing, words.Visited}, word) {
			return false
		}
		earlier += value.OneIf(!last)
	}
	return 3*earlier >= len(d.Sample)
}

// SettleReadings keeps the unit, its age or its dates, and its status.
func (d *Draft) SettleReadings() error {
	asset, clock := d.readingColumns()
	if asset == nil {
		clock = cmp.Or(append(slices.DeleteFunc(d.All(role.Time), func(c *table.Column) bool { return !d.fixed[c] }), d.Where(d.Restarts)...)...)
	}
	if clock == nil {
		return errors.New("readings need a column that names the unit, and one of ages or dates that rise from each of its rows to the next")
	}
	d.keepOnly(role.Asset, asset)
	if IsDate(clock) {
		d.keepOnly(role.EventDate, clock)
		d.Drop(role.Time)
	} else {
		d.keepOnly(role.Time, clock)
		d.Drop(role.EventDate, role.InServiceDate)
	}
	d.Recast(role.Event, role.Status)
	return cmp.Or(d.SettleStatus(), d.keepLayoutRoles())
}
