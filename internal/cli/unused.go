package cli

import (
	"context"
	"slices"

	"github.com/spf13/pflag"

	"relkit/importers"
	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/study"
)

// unusedFlags returns a warning for each flag that was given and that none of the
// pages has a use for. The importer accounts for those that it reads.
func (in *inputs) unusedFlags(ctx context.Context, e *engine.Engine, s study.Study, pages ...*page.Page) (warnings []string) {
	runs := numeric.Map(pages, func(p *page.Page) page.Run { return p.Run(ctx, e, s) })
	in.flags.Visit(func(flag *pflag.Flag) {
		if why := bestReason(numeric.Map(runs, func(r page.Run) string { return in.whyUnused(r, flag.Name) })); why != "" {
			warnings = append(warnings, noEffect(flag.Name, why))
		}
	})
	return warnings
}

func noEffect(flag, reason string) string { return "--" + flag + " has no effect: " + reason + "." }

// bestReason returns nothing if the flag matters anywhere. In a report, the sheet that it
// belongs to has the best reason.
func bestReason(reasons []string) string {
	if len(reasons) == 0 || slices.Contains(reasons, "") {
		return ""
	}
	return reasons[max(slices.IndexFunc(reasons, func(reason string) bool { return reason != page.NotOnPage }), 0)]
}

// whyUnused returns nothing for a flag that matters.
func (in *inputs) whyUnused(r page.Run, flag string) string {
	if r.Book == nil && flag != "unit" && slices.Contains(in.ofData, flag) {
		return "there is no FILE to read"
	}
	if i := slices.IndexFunc(in.fields, func(f *fieldFlag) bool { return f.name == flag }); i >= 0 {
		return bestReason(numeric.Map(in.fields[i].fields, r.WhyIdle))
	}
	if i := slices.IndexFunc(in.setters, func(s setter) bool { return s.flag == flag && s.field != nil }); i >= 0 {
		return r.WhyIdle(in.setters[i].field)
	}
	return whyReadingUnused(r, flag)
}

func whyReadingUnused(r page.Run, flag string) string {
	listed := r.Data != nil && r.Page.ListsSubsets != nil && r.Page.ListsSubsets(r.Data)
	switch flag {
	case "layout":
		return page.Unless(!r.Reading.Snapshot || r.Reading.Layout == importers.LayoutSnapshot, "the data are read as a snapshot")
	case "by":
		return page.Unless(len(r.Data.Groups) == 0 || r.Settings.Model.Group != "" || listed || r.SplitsBy(study.Group),
			"this result pools all groups. Choose one with --group")
	case "mode-column":
		return page.Unless(!modesOnlyLabel(r) || listed || r.SplitsBy(study.Mode), "this result pools all failure modes. Choose one with --mode")
	}
	return ""
}

// modesOnlyLabel reports modes that neither choose the failures nor stand in for a status.
func modesOnlyLabel(r page.Run) bool {
	hasStatus := slices.ContainsFunc(r.Data.Columns, func(c importers.Column) bool {
		return slices.Contains([]importers.Role{importers.RoleStatus, importers.RoleEvent, importers.RoleFailedCount, importers.RoleFailureAge},
			c.Role)
	})
	return hasStatus && len(r.Data.Modes) > 0 && r.Settings.Model.Mode == "" && r.Settings.Model.Dist != study.CompetingRisks
}
