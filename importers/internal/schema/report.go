package schema

import (
	"fmt"
	"slices"
	"strings"

	"relkit/analysis/life"
	"relkit/internal/base/prose"
)

// Report gathers what the user is told of a reading.
type Report struct {
	// Notes state assumptions. Warnings name the options that had no effect, or that bias the result.
	Notes, Warnings []string
	// Unit is that of the ages.
	Unit life.Unit
	// Pinned holds the conventions that were given or found.
	Pinned Conventions
	// Used says which of the options that not all data need have been of use.
	Used    struct{ AsOf, DateOrder, Decimal, FailureCode, Skip, SkipBadRows bool }
	tallies []*tally
}

// Note states an assumption, once.
func (r *Report) Note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(r.Notes, note) {
		r.Notes = append(r.Notes, note)
	}
}

// Warn adds a warning.
func (r *Report) Warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// WarnUnused says why a flag has no effect.
func (r *Report) WarnUnused(flag, reason string) { r.Warn("--%s has no effect: %s.", flag, reason) }

// AllNotes returns the notes, and after them one for each tally.
func (r *Report) AllNotes() []string {
	notes := slices.Clip(r.Notes)
	for _, t := range r.tallies {
		notes = append(notes, t.String())
	}
	return notes
}

// tally counts the rows that one thing happened to.
type tally struct {
	// what completes "3 rows …", with "was" for was or were.
	what  string
	count int
	rows  []string
	last  int
}

const listedRows = 5

// Tally counts a row, given by its index, among those that something happened to.
func (r *Report) Tally(index int, what string) {
	i := slices.IndexFunc(r.tallies, func(t *tally) bool { return t.what == what })
	if i < 0 {
		i, r.tallies = len(r.tallies), append(r.tallies, &tally{what: what, last: -1})
	}
	t := r.tallies[i]
	if index == t.last {
		return
	}
	t.count, t.last = t.count+1, index
	if len(t.rows) < listedRows {
		t.rows = append(t.rows, fmt.Sprint(index+1))
	}
}

func (t *tally) String() string {
	if t.count == 1 {
		return fmt.Sprintf("1 row %s (row %s).", t.what, t.rows[0])
	}
	rows := prose.List(t.rows)
	if t.count > len(t.rows) {
		rows = strings.Join(t.rows, ", ") + ", …"
	}
	return fmt.Sprintf("%s %s (rows %s).", prose.Plural(t.count, "row"), strings.Replace(t.what, "was ", "were ", 1), rows)
}
