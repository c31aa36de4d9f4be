package importers

import (
	"slices"

	"relkit/analysis/life"
)

// warnOfSelection warns where rows are chosen, or grouped, by what became of the
// units. In a pair of lists the units at risk come from the sales, whatever returns
// are chosen.
func (r *reader) warnOfSelection(book *Book) {
	const tooShort = "so the life comes out too short and every cost too high"
	if r.data.Shipments != nil || r.data.Layout == LayoutSnapshot {
		return
	}
	if r.filter == nil {
		if c := r.groupColumn(); r.options.By != "" && r.data.groupsLackRunningUnits() {
			r.warn("No group of %s has both failures and running units, %s. If these are failure modes, name the column with --mode-column.", c.label(), tooShort)
		}
		return
	}
	conditions := r.filter.all()
	for _, k := range conditions {
		// A column that is filled in for running units too names a part, with lives of its own.
		if c := k.column; c.role == RoleMode && (c.blank > 0 || r.data.Suspensions == 0) {
			r.warn("Keeping the rows of one failure mode leaves out the units that are still running or that failed in another way, %s. "+
				"Use --mode %s instead, which keeps them as suspensions.", tooShort, shellWord(k.given))
			return
		}
	}
	for _, k := range conditions {
		switch {
		case k.column.role == RoleEvent:
			r.warn("Rows are chosen by their event, so lives run on through the installations, replacements and ends that are left out.")
		case r.data.Suspensions == 0 && r.tellsOutcome(book, k.column):
			r.warn("The rows chosen by %s leave out every unit that is still running, %s. If it holds the failure modes, use --mode-column %s --mode %s instead.",
				k.column.label(), tooShort, shellWord(k.column.title()), shellWord(k.given))
		}
	}
}

// tellsOutcome reads all rows, to see whether a column parts the failures from the
// units that are still running.
func (r *reader) tellsOutcome(book *Book, c *column) bool {
	options := r.data.Resolved
	options.Where, options.SkipBadRows, options.RecordedUntil = nil, true, 0
	label := c.role == RoleIgnore || c.role == RoleGroup
	if label {
		options.By = c.title()
	}
	all, _ := Read(r.ctx, book, options)
	return all != nil && all.Suspensions > 0 && (!label || all.groupsLackRunningUnits())
}

// groupsLackRunningUnits reports that units are running, but none in a group with failures.
func (d *Data) groupsLackRunningUnits() bool {
	failed, running := make([]bool, len(d.Groups)), make([]bool, len(d.Groups))
	for i := range d.Records {
		if record := &d.Records[i]; record.Group >= 0 && record.Kind() == life.Suspension {
			running[record.Group] = true
		} else if record.Group >= 0 {
			failed[record.Group] = true
		}
	}
	for i := range failed {
		if failed[i] && running[i] {
			return false
		}
	}
	return d.Suspensions > 0 && slices.Contains(failed, true)
}
