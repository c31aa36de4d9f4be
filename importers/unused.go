package importers

import (
	"fmt"
	"slices"
	"strings"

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
	for _, option := range []struct {
		flag   string
		idle   bool
		reason string
	}{
		{"failure-code", idleCode, "no column is read as a status"},
		{"as-of", o.AsOf != "" && !used.AsOf, "the ages do not come from dates"},
		{"date-order", o.DateOrder != "" && !used.DateOrder, "no column is read as dates"},
		{"nevada-ages", o.NevadaAges != "" && r.Shipments == nil, "the data are not returns by period"},
		{"recorded-until", o.RecordedUntil > 0 && r.Shape.Row == detect.Recurrence, "a snapshot does not follow units from new"},
		{"skip-rows", len(o.Skip) > 0 && !used.Skip, "none of those rows holds data"},
	} {
		if option.idle {
			r.WarnUnused(option.flag, option.reason)
		}
	}
	r.noteIdleRules()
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
	if r.options.Decimal != "" && !r.Used.Decimal && !r.MayBeDecimals() && r.options.Roles == nil {
		r.Note("No number has a decimal mark in doubt, so --decimal changes nothing.")
	}
}
