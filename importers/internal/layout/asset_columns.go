package layout

import (
	"cmp"
	"math"
	"slices"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
)

// readAssetColumns reads a log that has a column for each asset, with the date or the meter's reading of each failure.
func (l *logReader) readAssetColumns() (err error) {
	columns := l.All(role.AssetFailures)
	if l.Ages != nil {
		l.meter = columns[0]
		l.SettleUnit()
	} else if l.clock, err = l.newClock(columns); err != nil {
		return err
	}
	for i, c := range columns {
		l.assets.Names = append(l.assets.Names, c.Title())
		l.tracks, l.lastReading = append(l.tracks, &track{asset: int32(i), part: -1, end: math.NaN()}), append(l.lastReading, 0)
	}
	err = l.walk(func(index int, row *grid.Row) *table.Fault {
		found := make([]track, len(columns))
		for i, c := range columns {
			found[i] = track{index: index, end: math.NaN()}
			if f := l.readFurther(&found[i], c, row, words.Failed); f != nil {
				return f
			}
		}
		for i, t := range l.tracks {
			l.join(t, &found[i])
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, t := range l.tracks {
		slices.SortStableFunc(t.events, func(a, b event) int { return cmp.Compare(a.at, b.at) })
		l.follow(t)
	}
	l.noteAssumptions()
	return nil
}
