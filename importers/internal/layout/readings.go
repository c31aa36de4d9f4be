package layout

import (
	"cmp"
	"math"

	"relkit/analysis/life"
	"relkit/importers/internal/cell"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
)

var readings = Spec{detect.Shape{
	Name: "readings", Label: "Several readings of each unit", Row: detect.Reading,
	Optional: []role.Role{role.Asset, role.Time, role.EventDate, role.InServiceDate, role.Status, role.Mode, role.Group},
	Matches:  (*detect.Draft).LooksLikeReadings, Settle: (*detect.Draft).SettleReadings,
}, withLives(readReadings)}

// sighting is the tick of a reading, and its row.
type sighting struct {
	at    float64
	index int
}

// followedUnit sums up the readings of one unit. Its failure is at +Inf until it has one.
type followedUnit struct {
	origin        float64
	last, failure sighting
}

type readingsReader struct {
	*lifeReader
	clock              *clock
	asset, when, began *table.Column
	names              cell.Labels
	units              []followedUnit
	// current holds the present unit under each name. inOrder says that the rows of a name come as they were taken.
	current []int
	inOrder bool
}

func readReadings(lives *lifeReader) (err error) {
	l := readingsReader{lifeReader: lives, asset: lives.One(role.Asset), when: cmp.Or(lives.time, lives.One(role.EventDate)),
		began: lives.One(role.InServiceDate)}
	if l.clock, err = l.newClock(l.All(role.Time, role.EventDate, role.InServiceDate)); err != nil {
		return err
	}
	l.inOrder = l.time != nil && l.Steps(l.asset, l.time).Share(table.NotNegative) > 0.9
	if err := l.walk(l.row); err != nil {
		return err
	}
	unstated := l.statuses == nil && l.rest != words.Suspended
	for _, u := range l.units {
		end, o := u.last, life.Suspended(l.clock.between(u.origin, u.last.at), 1)
		if unstated {
			u.failure = u.last
		}
		if u.failure.at <= u.last.at {
			end, o = u.failure, life.Failed(l.clock.between(u.origin, u.failure.at), 1)
		}
		if end.at < u.last.at {
			l.Outlived++
			l.Tally(end.index, "with a failure was taken to end its unit's life, although readings follow")
		}
		l.record(end.index, l.Cells.Row(end.index), o)
	}
	if !l.clock.meter && l.began == nil {
		l.Note("Each unit's age counts from its first reading.")
	}
	return nil
}

func (l *readingsReader) row(index int, row *grid.Row) *table.Fault {
	at, has, f := l.clock.read(l.when, index, row)
	origin, installed, _ := l.clock.read(l.began, index, row)
	status, name := l.stated(index, row), l.asset.In(row).Text
	switch {
	case !has:
		return cmp.Or(f, l.when.Fault(cell.NoAge))
	case name == "" && l.asset != nil:
		return l.asset.Fault("is empty, where the unit is needed")
	case l.statuses != nil && status == words.Unknown:
		return l.statuses.Fault(row)
	case at > l.clock.cutoff:
		l.Tally(index, "after the as-of date was left out")
		return nil
	case !l.clock.meter && (!installed || origin > at):
		origin = at
	}
	i, seen := l.unitOf(name, at), sighting{at, index}
	if i == len(l.units) {
		l.units = append(l.units, followedUnit{origin, seen, sighting{at: math.Inf(1)}})
	}
	l.units[i].see(seen, origin, l.statuses != nil && schema.MeaningOf(status, false) == schema.Failure)
	return nil
}

// unitOf numbers the units. Another starts where the age falls back: always without names, and under one name after a failure.
func (l *readingsReader) unitOf(name string, at float64) int {
	named := max(int(l.names.Of(name)), 0)
	if named == len(l.current) {
		l.current = append(l.current, len(l.units))
	} else if u := l.units[l.current[named]]; at < u.last.at && (l.asset == nil || l.inOrder && u.failure == u.last) {
		l.current[named] = len(l.units)
	}
	return l.current[named]
}

func (u *followedUnit) see(s sighting, origin float64, failed bool) {
	u.origin = min(u.origin, origin)
	if s.at >= u.last.at {
		u.last = s
	}
	if failed && s.at < u.failure.at {
		u.failure = s
	}
}
