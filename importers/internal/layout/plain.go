package layout

import (
	"math"
	"slices"

	"relkit/analysis/life"
	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/parallel"
)

// plainChunk is the number of rows that one core takes at a time.
const plainChunk = 1 << 15

// readPlainRows is a short cut for long tables of ages and statuses. On all
// cores it reads the rows from the top that hold nothing but a plain number
// and a status met before, and leaves the rest, from the first other row, to walk.
func (l *lifeReader) readPlainRows() error {
	rows := l.End - table.FootRows - l.First
	if rows < plainChunk || !l.onlyAgesAndStatuses() {
		return nil
	}
	if !l.time.Whole() {
		l.DecimalMark()
	}
	if l.statuses != nil {
		for _, row := range l.Sample {
			l.statuses.Of(row)
		}
	}
	stops := make([]int, (rows+plainChunk-1)/plainChunk)
	err := parallel.Each(l.ctx, len(stops), nil, func(i int) error {
		to := min((i+1)*plainChunk, rows)
		stops[i] = l.fillPlain(i*plainChunk, to)
		if stops[i] == to {
			stops[i] = rows
		}
		return nil
	})
	l.Plain = slices.Min(stops)
	l.Store.Keep(l.Plain)
	return err
}

func (l *lifeReader) onlyAgesAndStatuses() bool {
	used := len(l.Columns) - len(l.All(role.Ignore))
	// Beside a status in words, no label in another column makes a row a total.
	worded := l.statuses != nil && l.statuses.Column.Numbers == 0 && l.statuses.Column.Blank == 0
	othersAreHarmless := used == len(l.Columns) || worded && l.overflowColumn() == nil
	allRows := l.group == nil && l.filter == nil && len(l.Options.Skip) == 0
	return l.time != nil && used == 1+value.OneIf(l.statuses != nil) && othersAreHarmless && allRows
}

// fillPlain reads a stretch of the body, and returns where its plain rows end.
func (l *lifeReader) fillPlain(from, to int) int {
	// Adding one of these to the age avoids a branch that no processor can predict.
	beyond := [2]float64{0, math.Inf(1)}
	first, cells, store := l.First, l.Reader, l.Store
	for i, row := range l.Cells.Scan(first+from, first+to) {
		status := words.Failed
		if l.statuses != nil {
			status = l.statuses.Remembered(row.At(l.statuses.Column.Index).Text)
		}
		age, ok := cells.PlainAge(l.time, row.At(l.time.Index))
		if !ok || age == 0 || row.Hidden || status-words.Failed > words.Suspended-words.Failed {
			return i - first
		}
		store.Set(i-first, Record{life.Observation{Start: age, End: age + beyond[status-words.Failed], Count: 1}, int32(i + 1), -1, -1})
	}
	return to
}
