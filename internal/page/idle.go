package page

import (
	"cmp"
	"context"
	"slices"

	"relkit/analysis/claims"
	"relkit/importers"
	"relkit/internal/engine"
	"relkit/internal/study"
)

// Run is one page of a study, as far as it decides which settings matter.
type Run struct {
	study.Study
	Page *Page
	// Data is nil without a file, and Model where the page rests on none.
	Data  *importers.Data
	Model *engine.Model
	// Split is nil unless the page takes every part of the data.
	Split *engine.Split
}

// SplitsBy reports that the page takes each value of study.Group, or of study.Mode, for a part.
func (r Run) SplitsBy(f *study.Field) bool { return r.Split != nil && r.Split.By == f }

// Run is for a page that has been computed, and so has reported any error that matters to it.
func (p *Page) Run(ctx context.Context, e *engine.Engine, s study.Study) Run {
	s, _ = p.Prepare(ctx, e, s)
	r := Run{Study: s, Page: p}
	if p.Reading != nil {
		r.Reading, _ = p.Reading(ctx, e, s)
	}
	if p.OfAllParts {
		r.Data, _ = e.AllData(ctx, s)
		r.Split, _ = e.Split(ctx, s)
		r.Model, _ = e.Model(ctx, s)
		return r
	}
	r.Data, _ = e.Data(ctx, r.Study)
	if p.UsesModel(s.Settings) && (r.Data == nil || !r.Data.HasTypes()) {
		r.Model, _ = e.Model(ctx, r.Study)
	}
	return r
}

// Reasons that several settings share. NotOnPage is the vaguest.
const (
	NotOnPage = "no part of this result uses it"
	NoRanges  = "this result has no ranges"
	NoDraws   = "these ranges need no draws"
	noModel   = "this result rests on no life model"
)

// Unless returns the reason for a setting that does not matter, and otherwise nothing.
func Unless(matters bool, reason string) string {
	if matters {
		return ""
	}
	return reason
}

// WhyIdle says why a setting has no effect on the run, or nothing if it has one.
func (r Run) WhyIdle(f *study.Field) string {
	p := r.Page
	switch {
	case p.Idle[f] != nil:
		return p.Idle[f](r)
	case slices.Contains(study.ClaimsFields, f):
		return WhyNoClaims(r, f)
	case idleRules[f] != nil:
		return idleRules[f](r)
	case slices.Contains(p.Fields, f):
		return Unless(p.Uses(f, r.Settings), "it belongs to "+f.Needs)
	}
	return Unless(slices.Contains(p.Pickers, f), NotOnPage)
}

// idleRules are for the settings that any page may be given.
var idleRules = map[*study.Field]func(Run) string{
	study.Dist:  func(r Run) string { return Unless(r.Page.UsesModel(r.Settings), noModel) },
	study.Group: Matters, study.Mode: Matters, study.Confidence: Matters,
	study.Currency: func(r Run) string {
		isMoney := func(f *study.Field) bool { return f.Quantity == study.Money }
		return Unless(slices.ContainsFunc(r.Page.Fields, isMoney), "this result has no sums of money")
	},
	study.FitMethod.Field: whyNotFitted,
	study.FitRanks.Field:  WhyNoRanks,
	study.FitBounds.Field: func(r Run) string {
		if why := whyNotFitted(r); why != "" {
			return why
		}
		return Unless(r.Model.Fitted(), "the bounds of combined modes, and those from a range for the shape, are found in one way only")
	},
	study.Resamples: WhyNotDrawn,
	study.Seed:      func(r Run) string { return cmp.Or(WhyNotDrawn(r), WhyNoSeed(r)) },
	RepairModel.Field: func(r Run) string {
		return cmp.Or(Unless(slices.Contains(r.Page.Fields, RepairModel.Field), NotOnPage),
			Unless(r.Page.Uses(RepairModel.Field, r.Settings), "it belongs to "+RepairModel.Needs),
			Unless(r.Data != nil && len(r.Data.Histories) > 0, "the data are not an event log"))
	},
}

// Matters is the rule for a setting that always has an effect.
func Matters(Run) string { return "" }

// Because is the rule for a setting that never has one.
func Because(reason string) func(Run) string { return func(Run) string { return reason } }

func whyNotFitted(r Run) string {
	switch {
	case r.Model != nil:
		return Unless(r.Model.Estimated, "no parameter is estimated")
	case r.Page.UsesModel(r.Settings):
		return "no single life model is fitted"
	}
	return noModel
}

// WhyNoRanks is the usual rule for the median ranks.
func WhyNoRanks(r Run) string {
	return cmp.Or(whyNotFitted(r), Unless(r.Settings.UsesRanks(), "it belongs to "+study.FitRanks.Needs))
}

func (r Run) exact() bool { return r.Model != nil && r.Model.Exact }

// WhyNotDrawn is the usual rule for the number of draws.
func WhyNotDrawn(r Run) string {
	return Unless(!r.exact(), "no parameter is estimated, so nothing is drawn")
}

// WhyNoSeed is the rule for the seed of a page that always has something to draw.
func WhyNoSeed(r Run) string {
	return Unless(!r.Settings.RangesOff(), "--resamples 0 turns the draws off")
}

// WhyNoConfidence is the rule for a page whose only use for the confidence is in ranges from draws.
func WhyNoConfidence(r Run) string {
	if r.exact() {
		return Unless(!r.Model.Given, NoRanges) // A bound depends on it.
	}
	return Unless(!r.Settings.RangesOff(), NoRanges)
}

// WhyNoClaims is the usual rule for the study.ClaimsFields.
func WhyNoClaims(r Run, f *study.Field) string {
	if r.Data == nil || r.Data.Shipments == nil {
		return "the data are neither sales and claims lists nor a chart of returns"
	}
	if r.Page.Section == Data {
		return NotOnPage
	}
	if r.Model == nil || r.Model.Population.Claims == nil {
		return Unless(f != study.Usage && f != study.UsageSigma, "there is no distance limit")
	}
	record := r.Model.Population.Claims.Record()
	switch f {
	case study.Delay:
		return Unless(record.Delay == nil || record.Delay.Seen == 0, "the claims have their dates of report")
	case study.Wait:
		return Unless(!record.Ledger.Waits, "the lists show the wait")
	case study.Usage, study.UsageSigma:
		return cmp.Or(Unless(record.Terms.DistanceLimit > 0, "there is no distance limit"),
			Unless(record.All.Usage == nil || record.All.Usage.Readings == 0, "the claims' odometers give the rate of use"))
	case study.DesignChange:
		return cmp.Or(Unless(record.Terms.Lots != claims.LotsAlike, "the lots are taken to be alike"),
			Unless(record.FirstLotFrom(record.Terms.DesignChange) > 0, "all the lots were built on one side of that date"))
	}
	return ""
}
