package importers

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"relkit/analysis/life"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/internal/base/prose"
)

// layoutName names the layout within a sentence.
func (r *result) layoutName() string { return "the layout " + prose.Quote(r.data.Layout.Label()) }

// cannotHonour asks whether to go on without an option on which the numbers depend.
func cannotHonour(flag, reason string) error {
	return schema.Ask(flag, reason+", so the results would not be what was asked for.", schema.Offer("", "read the data without that choice"))
}

func (r *result) warnOfLayout() {
	if asked := r.options.Layout; asked != "" && asked != r.data.Layout {
		r.Warn("The data are read in %s, although --layout or --snapshot asks for %s: their columns decide.", r.layoutName(), prose.Quote(asked.Label()))
	}
}

// checkNamedColumns refuses a column that was named for a part in the lives and
// has none. One that only labels them gets a warning.
func (r *result) checkNamedColumns() error {
	named := make([]*table.Column, len(r.Options.Named))
	for i, option := range r.Options.Named {
		named[i], _ = r.Column(option.Name) // nil for "none"
	}
	for i, option := range r.Options.Named {
		var reason string
		switch c := named[i]; {
		case option.Flag == schema.RoleFlag:
			if err := r.checkNamedRole(option, c, named[i+1:]); err != nil {
				return err
			}
			continue
		case c == nil || option.Role == RoleGroup:
			continue
		case slices.Contains(named[i+1:], c):
			reason = c.Label() + " was also named for another role"
		case r.Role(c) == RoleIgnore:
			reason = fmt.Sprintf("%s cannot take its %s from %s", r.layoutName(), strings.ToLower(option.Role.Label()), c.Label())
		default:
			continue
		}
		if option.Role != RoleMode {
			return cannotHonour(option.Flag, prose.Capital(reason))
		}
		r.WarnUnused(option.Flag, reason)
	}
	r.warnOfIdleRoles(named)
	return nil
}

// checkNamedRole refuses a role that the layout has no use for, unless a later one replaces it. Any row may have an asset's name.
func (r *result) checkNamedRole(option schema.NamedColumn, c *table.Column, later []*table.Column) error {
	harmless := option.Role == RoleIgnore || option.Role == RoleAsset
	if c == nil || harmless || slices.Contains(later, c) || r.Role(c) != RoleIgnore {
		return nil
	}
	reason := fmt.Sprintf("%s cannot give %s the role %s, so the results would not be what was asked for.", prose.Capital(r.layoutName()), c.Label(), prose.Quote(option.Role.Label()))
	return schema.Ask(schema.RoleFlag, reason, schema.Offer(option.Name+"="+string(RoleIgnore), "read the data without that column"))
}

func (r *result) warnOfIdleRoles(named []*table.Column) {
	for _, c := range r.Columns {
		if c.Index >= len(r.options.Roles) || r.Role(c) != RoleIgnore || slices.Contains(named, c) {
			continue
		}
		if given := r.options.Roles[c.Index]; given != "" && given != RoleIgnore && !r.Has(given) {
			r.Warn("The role %s of %s has no effect in %s.", prose.Quote(given.Label()), c.Label(), r.layoutName())
		}
	}
}

// checkOptions accounts for every other option that was given and not needed.
func (r *result) checkOptions() error {
	o, used := r.options, r.Used
	if o.Unit != "" && o.Unit != r.Unit {
		return cannotHonour("unit", fmt.Sprintf("Ages count the periods of the data, which are %s, and cannot be in %s",
			r.Unit.Plural(), o.Unit.Plural()))
	}
	idleCode := o.FailureCode != "" && table.Code(o.FailureCode) != schema.EveryRow && !used.FailureCode
	if idleCode && r.Shape.AgesAlone {
		return cannotHonour("failure-code", "No column is read as a status that could hold the code "+prose.Quote(o.FailureCode))
	}
	r.warnOfIdleOptions(idleCode)
	r.noteIdleRules()
	return r.checkMeanings()
}

func (r *result) warnOfIdleOptions(idleCode bool) {
	o, used := r.options, r.Used
	for _, option := range []struct {
		flag   string
		idle   bool
		reason string
	}{
		{"failure-code", idleCode, "no column is read as a status"},
		{"as-of", o.AsOf != "" && !used.AsOf, "the ages do not come from dates"},
		{"date-order", o.DateOrder != "" && !used.DateOrder, "no column is read as dates"},
		{"nevada-ages", o.NevadaAges != "" && r.Shipments == nil && r.data.Layout != LayoutReadouts, "the data are not returns by period"},
		{"nevada-ages", o.NevadaAges != "" && r.Ledger != nil, "each claim has its own age"},
		{"recorded-until", o.RecordedUntil > 0 && r.Shape.Row == detect.Recurrence, "a snapshot does not follow units from new"},
		{"recorded-until", o.RecordedUntil > 0 && r.data.Layout == LayoutTotals, "totals do not say when each failure came"},
		{schema.FromFirstEvent, o.FromFirstEvent && r.Shape.Row != detect.Event, "the data are not an event log"},
		{"every-part", o.EveryPart && (r.Shape.Row != detect.Event || !r.Has(RolePart)), "the data are not an event log with parts"},
		{"merge-within", o.MergeWithin > 0 && r.Shape.Row != detect.Event, "the data are not an event log"},
		{"skip-rows", len(o.Skip) > 0 && !used.Skip, "none of those rows holds data"},
	} {
		if option.idle {
			r.WarnUnused(option.flag, option.reason)
		}
	}
}

// checkMeanings refuses codes, and tables with a meaning, in a layout whose columns alone say what failed.
func (r *result) checkMeanings() error {
	stated := len(r.options.Codes) > 0 || slices.ContainsFunc(r.options.Add, func(a Addition) bool { return a.Meaning != "" })
	counted := []Layout{LayoutCounts, LayoutReadouts, LayoutTotals, LayoutNevada, LayoutSales, LayoutGroupColumns}
	if stated && slices.Contains(counted, r.data.Layout) {
		return fmt.Errorf("%s has no use for the meaning of a code or of an added table, since its columns say what failed: leave that out, or choose another layout", r.layoutName())
	}
	return nil
}

// noteIdleRules mentions the rules that hold, but that no cell has called for.
func (r *result) noteIdleRules() {
	if r.options.ZeroAges != "" && !r.usedZeroAges {
		r.Note("No unit failed at age 0, so --zero-ages changes nothing.")
	}
	if r.options.SkipBadRows && !r.Used.SkipBadRows {
		r.Note("No row is bad, so --skip-bad-rows changes nothing.")
	}
	if r.options.DropRepeats && !r.Used.DropRepeats {
		r.Note("No row repeats another, so --drop-repeats changes nothing.")
	}
	if r.options.Decimal != "" && !r.Used.Decimal && !r.MayBeDecimals() && r.options.Roles == nil {
		r.Note("No number has a decimal mark in doubt, so --decimal changes nothing.")
	}
}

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
