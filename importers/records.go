package importers

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"relkit/analysis/life"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/words"
)

// labels numbers the distinct values of a column, whatever their case and spacing.
type labels struct {
	names   []string
	indices map[string]int32 // by each spelling, and by key
}

// of returns the index of a label, or -1 for a blank.
func (l *labels) of(text string) int32 {
	if text == "" {
		return -1
	}
	if i, ok := l.indices[text]; ok {
		return i
	}
	if l.indices == nil {
		l.indices = map[string]int32{}
	}
	key := words.Key(text)
	i, ok := l.indices[key]
	if !ok {
		i = int32(len(l.names))
		l.names = append(l.names, strings.Clone(strings.Join(strings.Fields(text), " ")))
	}
	l.indices[text], l.indices[key] = i, i
	return i
}

// recorder adds the records of rows, with their modes and groups.
type recorder struct {
	*reader
	mode, group *column
}

func (r *reader) newRecorder() recorder { return recorder{r, r.one(RoleMode), r.groupColumn()} }

// groupColumn returns nil if there is none. The one that the options name may have
// another role too.
func (r *reader) groupColumn() *column {
	c := r.one(RoleGroup)
	if c == nil && r.options.By != "" {
		c, _ = r.column(r.options.By)
	}
	return c
}

func (k *recorder) record(index int, row *grid.Row, o life.Observation) {
	if o.Count == 0 {
		return
	}
	suspended := o.End > math.MaxFloat64
	if suspended && o.Start == 0 {
		k.count(index+1, "with a suspension at age 0 was left out, as it says nothing about the life")
		return
	}
	record := Record{o, int32(index + 1), -1, -1}
	if k.mode != nil && !suspended {
		record.Mode = k.modes.of(k.mode.in(row).Text)
	}
	if k.group != nil {
		record.Group = k.groups.of(k.group.in(row).Text)
	}
	k.data.Records = append(k.data.Records, record)
}

// settleZeroAges applies the user's choice to failures at age 0.
func (r *reader) settleZeroAges() error {
	records := r.data.Records
	zeros, first := 0, 0
	for i := r.taken; i < len(records); i++ {
		if records[i].End == 0 {
			if zeros += records[i].Count; first == 0 {
				first = int(records[i].Row)
			}
		}
	}
	if zeros == 0 {
		return nil
	}
	r.consulted.zeroAges = true
	youngest := youngestAge(records)
	switch {
	case r.options.ZeroAges == "":
		return &Question{"zero-ages", fmt.Sprintf("The data hold %s at age 0, the first in row %d. No life model allows that. How should such a failure be treated?", plural(zeros, "failure"), first), []Choice{
			{string(ZeroAgesDrop), "leave it out, as a unit that was dead on arrival"},
			{string(ZeroAgesLeftCensor), "count it as a failure at some time before the smallest age above 0"},
		}}
	case r.options.ZeroAges == ZeroAgesDrop || math.IsInf(youngest, 1):
		r.data.Records = slices.DeleteFunc(records, func(record Record) bool {
			if record.End == 0 {
				r.count(int(record.Row), "with a failure at age 0 was left out")
			}
			return record.End == 0
		})
	default:
		for i := range records {
			if records[i].End == 0 {
				records[i].End = youngest
			}
		}
		r.note("The data hold %s at age 0, read as having come before age %.6g, the smallest above 0.", plural(zeros, "failure"), youngest)
	}
	return nil
}

func youngestAge(records []Record) float64 {
	youngest := math.Inf(1)
	for i := range records {
		for _, age := range [...]float64{records[i].Start, records[i].End} {
			if age > 0 {
				youngest = min(youngest, age)
			}
		}
	}
	return youngest
}
