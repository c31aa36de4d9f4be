package importers

import (
	"context"
	"slices"

	"relkit/analysis/life"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/table"
	"relkit/internal/base/prose"
)

// warnOfSelection warns where rows are chosen, or grouped, by what became of the
// units. In a pair of lists the units at risk come from the sales, whatever returns
// are chosen.
func (r *result) warnOfSelection(ctx context.Context, book *Book) {
	const tooShort = "so the life comes out too short and every cost too high"
	if r.data.Shipments != nil || r.Shape.Row == detect.Recurrence {
		return
	}
	if r.Chosen == nil {
		if c := r.GroupColumn(); r.options.By != "" && r.data.groupsLackRunningUnits() {
			r.Warn("No group of %s has both failures and running units, %s. If these are failure modes, name the column with --mode-column.", c.Label(), tooShort)
		}
		return
	}
	for _, k := range r.Chosen {
		// A column that is filled in for running units too names a part, with lives of its own.
		if c := k.Column; r.Role(c) == RoleMode && (c.Blank > 0 || r.data.Suspensions == 0) {
			r.Warn("Keeping the rows of one failure mode leaves out the units that are still running or that failed in another way, %s. "+
				"Use --mode %s instead, which keeps them as suspensions.", tooShort, prose.ShellWord(k.Given))
			return
		}
	}
	for _, k := range r.Chosen {
		switch {
		case r.Role(k.Column) == RoleEvent:
			r.Warn("Rows are chosen by their event, so lives run on through the installations, replacements and ends that are left out.")
		case r.data.Suspensions == 0 && r.tellsOutcome(ctx, book, k.Column):
			r.Warn("The rows chosen by %s leave out every unit that is still running, %s. If it holds the failure modes, use --mode-column %s --mode %s instead.",
				k.Column.Label(), tooShort, prose.ShellWord(k.Column.Title()), prose.ShellWord(k.Given))
		}
	}
}

// tellsOutcome reads all rows, to see whether a column parts the failures from the
// units that are still running.
func (r *result) tellsOutcome(ctx context.Context, book *Book, c *table.Column) bool {
	options := r.data.Resolved
	options.Where, options.SkipBadRows, options.RecordedUntil = nil, true, 0
	label := r.Role(c) == RoleIgnore || r.Role(c) == RoleGroup
	if label {
		options.By = c.Title()
	}
	all, _ := Read(ctx, book, options)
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
