package cli

import (
	"context"
	"slices"

	"github.com/spf13/pflag"

	"relkit/importers"
	"relkit/internal/study"
)

// run is one analysis of a study, as far as it decides which flags matter.
type run struct {
	study.Study
	analysis study.Analysis
	// data is nil without a FILE, and model where the analysis rests on none.
	data  *importers.Data
	model *study.Model
}

// unusedFlags returns a warning for each flag that was given and that none of the
// analyses has a use for. The importer accounts for those that it reads.
func (in *inputs) unusedFlags(ctx context.Context, e *study.Engine, s study.Study, analyses ...study.Analysis) (warnings []string) {
	runs := each(analyses, func(a study.Analysis) run {
		r := run{Study: s, analysis: a}
		// The analysis has reported any error that matters to it.
		if a == study.SnapshotAnalysis {
			r.Reading, _ = e.SnapshotReading(ctx, s)
		}
		r.data, _ = e.Data(ctx, r.Study)
		if a.UsesModel(s.Settings) && (r.data == nil || !r.data.HasTypes()) {
			r.model, _ = e.Model(ctx, r.Study)
		}
		return r
	})
	in.flags.Visit(func(flag *pflag.Flag) {
		reasons := each(runs, func(r run) string { return in.whyUnused(r, flag.Name) })
		if len(reasons) == 0 || slices.Contains(reasons, "") {
			return
		}
		// In a report, the sheet that the flag belongs to has the best reason.
		i := max(slices.IndexFunc(reasons, func(reason string) bool { return reason != onNoSheet }), 0)
		warnings = append(warnings, noEffect(flag.Name, reasons[i]))
	})
	return warnings
}

func noEffect(flag, reason string) string { return "--" + flag + " has no effect: " + reason + "." }

const (
	onNoSheet = "no part of this result uses it"
	noModel   = "this result rests on no life model"
)

// whyUnused returns nothing for a flag that matters.
func (in *inputs) whyUnused(r run, flag string) string {
	if i := slices.IndexFunc(in.fields, func(f *fieldFlag) bool { return f.name == flag }); i >= 0 {
		reason := onNoSheet
		for _, field := range in.fields[i].fields {
			if why := r.whyIdle(field); why == "" {
				return ""
			} else if why != onNoSheet {
				reason = why
			}
		}
		return reason
	}
	if r.Book == nil && flag != "unit" && slices.Contains(in.ofData, flag) {
		return "there is no FILE to read"
	}
	switch flag {
	case "dist", "param":
		return unless(r.analysis.UsesModel(r.Settings), noModel)
	case "currency":
		return unless(slices.ContainsFunc(r.analysis.Fields(), func(f *study.Field) bool { return f.Quantity == study.Money }), "this result has no sums of money")
	case "transitions":
		return unless(r.analysis == study.SnapshotAnalysis, onNoSheet)
	case "mode":
		return unless(r.analysis != study.HistoryAnalysis, "a history counts the failures of every mode")
	case "layout":
		return unless(!r.Reading.Snapshot || r.Reading.Layout == importers.LayoutSnapshot, "the data are read as a snapshot")
	case "by":
		return unless(len(r.data.Groups) == 0 || r.Settings.Model.Group != "" || r.listsParts(),
			"this result pools all groups. Choose one with --group")
	case "mode-column":
		return unless(!r.modesOnlyLabel() || r.listsParts(), "this result pools all failure modes. Choose one with --mode")
	}
	return ""
}

func unless(matters bool, reason string) string {
	if matters {
		return ""
	}
	return reason
}

// listsParts reports an analysis that shows each group and each mode.
func (r run) listsParts() bool {
	return r.analysis == study.InspectAnalysis || r.analysis == study.FitAnalysis && r.data.Layout != importers.LayoutSnapshot
}

// modesOnlyLabel reports modes that neither choose the failures nor stand in for a status.
func (r run) modesOnlyLabel() bool {
	hasStatus := slices.ContainsFunc(r.data.Columns, func(c importers.Column) bool {
		return slices.Contains([]importers.Role{importers.RoleStatus, importers.RoleEvent, importers.RoleFailedCount, importers.RoleFailureAge}, c.Role)
	})
	return hasStatus && len(r.data.Modes) > 0 && r.Settings.Model.Mode == "" && r.Settings.Model.Dist != study.CompetingRisks
}

func (r run) whyIdle(field *study.Field) string {
	switch field {
	case study.FitMethod, study.FitRanks, study.FitBounds:
		return r.whyNotFitted(field)
	case study.Confidence, study.Resamples, study.Seed:
		return r.whyNoRanges(field)
	}
	switch {
	case !slices.Contains(r.analysis.Fields(), field):
		return onNoSheet
	case !slices.Contains(r.analysis.FieldsInUse(r.Settings), field):
		return "it belongs to " + field.Needs
	case field == study.TestUnits || field == study.TestFailures:
		return unless(r.Settings.Plan.SizedBy(field), "each scheme states its own size")
	case field == study.RepairModel:
		return unless(r.data != nil && len(r.data.Histories) > 0, "the data are not an event log")
	case field == study.ClaimCost && r.analysis == study.WarrantyAnalysis:
		policy := r.Settings.Warranty.Policy
		return unless(policy == "repair" || policy == "minimal-repair", "this policy pays the unit cost or the price. Choose --policy repair to pay it")
	}
	return ""
}

func (r run) whyNotFitted(field *study.Field) string {
	switch {
	case r.model == nil && r.analysis.UsesModel(r.Settings):
		return "no single life model is fitted"
	case r.model == nil:
		return noModel
	case field == study.FitRanks && r.analysis == study.FitAnalysis && r.data != nil:
		return "" // They place the plotted points.
	case r.model.Origin != study.Fitted && r.model.Origin != study.ByModes:
		return "no parameter is estimated"
	case field == study.FitRanks:
		return unless(slices.Contains(study.FitAnalysis.FieldsInUse(r.Settings), field), "it belongs to "+field.Needs)
	case field == study.FitBounds:
		return unless(r.model.Origin == study.Fitted, "the bounds of combined modes come from draws")
	}
	return ""
}

func (r run) whyNoRanges(field *study.Field) string {
	a, draws := r.analysis, r.Settings.Uncertainty.Resamples
	exact := r.model != nil && (r.model.Origin == study.TypedIn || r.model.Origin == study.ZeroFailures)
	rangesOff := draws != nil && *draws == 0
	switch {
	case a == study.InspectAnalysis:
		return "this result has no ranges"
	case a == study.PlanAnalysis:
		return unless(field != study.Resamples || rangesOff, "a plan takes its number of tests from --runs")
	case field == study.Confidence:
		return unless(r.usesConfidence(exact || rangesOff), "this result has no ranges")
	case a == study.SurvivalAnalysis, a == study.SnapshotAnalysis && !a.UsesModel(r.Settings) && !r.data.HasTypes():
		return "these ranges need no draws"
	case exact && a != study.HistoryAnalysis:
		return "no parameter is estimated, so nothing is drawn"
	}
	return unless(field != study.Seed || !rangesOff, "--resamples 0 turns the draws off")
}

// usesConfidence knows which results have a level even where nothing is drawn.
func (r run) usesConfidence(undrawn bool) bool {
	switch r.analysis {
	case study.RenewalAnalysis, study.ReplaceAnalysis, study.SparesAnalysis:
		return !undrawn || r.model != nil && r.model.Origin == study.ZeroFailures
	case study.FitAnalysis:
		return r.model == nil || r.model.Origin != study.TypedIn
	}
	return true
}
