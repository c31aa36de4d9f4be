package importers

import (
	"fmt"
	"slices"
	"strings"
)

// consulted says which of the options that not all data need have been of use.
type consulted struct {
	asOf, dateOrder, failureCode, zeroAges, skip, skipBadRows bool
}

func (r *reader) warnUnused(flag, reason string) { r.warn("--%s has no effect: %s.", flag, reason) }

// layoutName names the layout within a sentence.
func (r *reader) layoutName() string { return "the layout " + quote(r.data.Layout.Label()) }

// cannotHonour asks whether to go on without an option on which the numbers depend.
func cannotHonour(flag, reason string) error {
	return &Question{flag, reason + ", so the results would not be what was asked for.", []Choice{{"", "read the data without that choice"}}}
}

// checkNamedColumns refuses a column that was named for a part in the lives and
// has none. One that only labels them gets a warning.
func (r *reader) checkNamedColumns() error {
	options := r.options.columnOptions()
	named := make([]*column, len(options))
	for i, option := range options {
		if *option.name != "" {
			named[i], _ = r.column(*option.name) // nil for "none"
		}
	}
	for i, option := range options {
		var reason string
		c := named[i]
		switch {
		case c == nil || option.role == RoleGroup:
			continue
		case slices.Contains(named[i+1:], c):
			reason = c.label() + " was also named for another role"
		case c.role == RoleIgnore:
			reason = fmt.Sprintf("%s cannot take its %s from %s", r.layoutName(), strings.ToLower(option.role.Label()), c.label())
		default:
			continue
		}
		if option.role != RoleMode {
			return cannotHonour(option.flag, strings.ToUpper(reason[:1])+reason[1:])
		}
		r.warnUnused(option.flag, reason)
	}
	for _, c := range r.columns {
		if c.index >= len(r.options.Roles) || c.role != RoleIgnore || slices.Contains(named, c) {
			continue
		}
		if role := r.options.Roles[c.index]; role != "" && role != RoleIgnore && !r.has(role) {
			r.warn("The role %s of %s has no effect in %s.", quote(role.Label()), c.label(), r.layoutName())
		}
	}
	return nil
}

// checkOptions accounts for every other option that was given and not needed.
func (r *reader) checkOptions() error {
	o, d, used := r.options, r.data, r.consulted
	if o.Unit != "" && o.Unit != d.Unit {
		return cannotHonour("unit", fmt.Sprintf("Ages count the periods of the data, which are %s, and cannot be in %s", unitName(d.Unit), unitName(o.Unit)))
	}
	idleCode := o.FailureCode != "" && code(o.FailureCode) != everyRow && !used.failureCode
	if idleCode && d.Layout == LayoutTimes {
		return cannotHonour("failure-code", "No column is read as a status that could hold the code "+quote(o.FailureCode))
	}
	for _, option := range []struct {
		flag   string
		idle   bool
		reason string
	}{
		{"failure-code", idleCode, "no column is read as a status"},
		{"as-of", o.AsOf != "" && !used.asOf, "the ages do not come from dates"},
		{"date-order", o.DateOrder != "" && !used.dateOrder, "no column is read as dates"},
		{"nevada-ages", o.NevadaAges != "" && d.Shipments == nil, "the data are not returns by period"},
		{"recorded-until", o.RecordedUntil > 0 && d.Layout == LayoutSnapshot, "a snapshot does not follow units from new"},
		{"skip-rows", len(o.Skip) > 0 && !used.skip, "none of those rows holds data"},
	} {
		if option.idle {
			r.warnUnused(option.flag, option.reason)
		}
	}
	r.noteIdleRules()
	return nil
}

// noteIdleRules mentions the rules that hold, but that no cell has called for.
func (r *reader) noteIdleRules() {
	if r.options.ZeroAges != "" && !r.consulted.zeroAges {
		r.note("No unit failed at age 0, so --zero-ages changes nothing.")
	}
	if r.options.SkipBadRows && !r.consulted.skipBadRows && (r.sales == nil || !r.sales.consulted.skipBadRows) {
		r.note("No row is bad, so --skip-bad-rows changes nothing.")
	}
	if r.options.Decimal != "" && r.numbers.mark == 0 && !r.mayBeDecimals() && r.options.Roles == nil {
		r.note("No number has a decimal mark in doubt, so --decimal changes nothing.")
	}
}
