package layout

import (
	"fmt"
	"math"
	"slices"

	"relkit/analysis/life"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/internal/base/prose"
)

var groupColumns = Spec{detect.Shape{
	Name: "group-columns", Label: "A column of ages for each group", Priority: 80, Needed: []role.Role{role.GroupAges},
	Matches: func(d *detect.Draft) (bool, error) { return d.Has(role.GroupAges), nil },
	Adapt:   (*detect.Draft).AdaptToGroupColumns,
}, withLives(readGroupColumns)}

func readGroupColumns(l *lifeReader) error {
	columns := l.All(role.GroupAges)
	if group := l.Options.Group; group != "" {
		c, err := l.Column(group)
		if err != nil || !slices.Contains(columns, c) {
			return fmt.Errorf("the data have no group %s: use one of %s", prose.Quote(group), table.Labels(columns))
		}
		columns = []*table.Column{c}
	}
	l.Note("Each age was read as a failure, unless it ends in +.")
	l.SettleUnit()
	return l.walk(func(index int, row *grid.Row) *table.Fault {
		var records []Record
		for _, c := range columns {
			if table.Missing(c.In(row)) {
				continue
			}
			start, end, f := l.Span(c, index, c.In(row))
			if f != nil {
				return f
			}
			if start > 0 || !math.IsInf(end, 1) {
				records = append(records, Record{life.Observation{Start: start, End: end, Count: 1}, int32(index + 1), -1, l.Groups.Of(c.Title())})
			}
		}
		for _, record := range records {
			l.Store.Add(record)
		}
		return nil
	})
}
