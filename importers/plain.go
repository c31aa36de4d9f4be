package importers

import (
	"math"
	"slices"

	"relkit/analysis/life"
	"relkit/importers/internal/grid"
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
	rows := l.table.end - footRows - l.first
	if rows < plainChunk || !l.onlyAgesAndStatuses() {
		return nil
	}
	if !l.time.whole() {
		l.decimalMark()
	}
	if l.statuses != nil {
		for _, row := range l.sample {
			l.statuses.of(row)
		}
	}
	records := l.data.Records[:rows]
	stops := make([]int, (rows+plainChunk-1)/plainChunk)
	err := parallel.Each(l.ctx, len(stops), nil, func(i int) error {
		from := i * plainChunk
		chunk := records[from:min(from+plainChunk, rows)]
		if stops[i] = from + l.fillPlain(chunk, l.first+from); stops[i] == from+len(chunk) {
			stops[i] = rows
		}
		return nil
	})
	l.taken = slices.Min(stops)
	l.data.Records = records[:l.taken]
	return err
}

func (l *lifeReader) onlyAgesAndStatuses() bool {
	used := len(l.columns) - len(l.all(RoleIgnore))
	// Beside a status in words, no label in another column makes a row a total.
	worded := l.statuses != nil && l.statuses.column.numbers == 0 && l.statuses.column.blank == 0
	return l.time != nil && used == 1+count(l.statuses != nil) && (used == len(l.columns) || worded && l.overflowColumn() == nil) &&
		l.group == nil && l.filter == nil && len(l.options.Skip) == 0
}

// fillPlain reads rows from an index on, and returns how many were plain.
func (l *lifeReader) fillPlain(records []Record, first int) int {
	// Adding one of these to the age avoids a branch that no processor can predict.
	beyond := [2]float64{0, math.Inf(1)}
	for i, row := range l.cells.Scan(first, first+len(records)) {
		cell, mark, status := row.At(l.time.index), l.numbers.mark, words.Failed
		if cell.Kind == grid.Number {
			mark = value.Point
		}
		if l.statuses != nil {
			status = l.statuses.remembered(row.At(l.statuses.column.index).Text)
		}
		age, ok := value.Plain(cell.Text, mark)
		if age *= l.time.scale; !ok || age == 0 || row.Hidden || status-words.Failed > words.Suspended-words.Failed {
			return i - first
		}
		records[i-first] = Record{life.Observation{Start: age, End: age + beyond[status-words.Failed], Count: 1}, int32(i + 1), -1, -1}
	}
	return len(records)
}
