// Package parts is the page that makes the decisions for every part at once, and shares out one budget for their spares.
package parts

import (
	"slices"

	"relkit/importers"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/page/replace"
	"relkit/internal/page/spares"
	"relkit/internal/page/warranty"
	"relkit/internal/study"
)

// Page describes it to the faces.
var Page = &page.Page{Name: page.PartsName, Title: "Parts", Section: page.Decisions, Help: "Plan for every part at once, within one budget",
	Example: "relkit parts --example mine --budget 400000",
	Icon:    "M4 4H10.5V10.5H4ZM13.5 4H20V10.5H13.5ZM4 13.5H10.5V20H4ZM13.5 13.5H20V20H13.5Z", Occasional: true,
	Applies: func(s study.Study, data *importers.Data) bool {
		return len(s.Settings.Parts.Table) > 0 || engine.SplitBy(s.Settings, data) != nil
	},
	Fields: slices.Concat(study.WithRanges(spares.Horizon, replace.Schedule.Field, spares.Service, Budget, warranty.Period, warranty.Units,
		spares.Measure.Field, spares.Start.Field, spares.BlockInterval, warranty.Policy.Field, warranty.Discount, warranty.DistanceLimit,
		warranty.TimeLimit, study.Usage, study.UsageSigma, study.Split.Field, study.OwnShapes), ownFields),
	Tucked:  []*study.Field{spares.Measure.Field, spares.Start.Field, warranty.Policy.Field},
	Pickers: []*study.Field{study.PartsTable},
	Offered: map[*study.Field]func(study.Study, *importers.Data) bool{
		study.Split.Field:      splitsEitherWay,
		warranty.DistanceLimit: warranty.Page.Offered[warranty.DistanceLimit], warranty.TimeLimit: warranty.Page.Offered[warranty.TimeLimit],
		study.Usage: warranty.Page.Offered[study.Usage], study.UsageSigma: warranty.Page.Offered[study.UsageSigma],
	},
	Idle: map[*study.Field]func(page.Run) string{study.Group: whyEveryPart(study.Group), study.Mode: whyEveryPart(study.Mode),
		study.Usage: warranty.Page.Idle[study.Usage], study.UsageSigma: warranty.Page.Idle[study.UsageSigma],
		warranty.ClaimCost: warranty.Page.Idle[warranty.ClaimCost], spares.Measure.Field: whyNoMeasure,
		study.OwnShapes: func(r page.Run) string { return page.Unless(r.Split.Lends(), "no part borrows a shape") },
		study.Split.Field: func(r page.Run) string {
			return page.Unless(splitsEitherWay(r.Study, r.Data), "the data do not have both groups and failure modes")
		}},
	OfAllParts: true, Compute: page.Computes(compute),
}

// ownFields are those that each part can have of its own.
var ownFields = []*study.Field{spares.Fleet, spares.LeadTime, spares.AgeInterval, spares.SpareCost, warranty.UnitCost, warranty.ClaimCost,
	replace.PlannedCost, replace.FailureCost}

// Budget is the money for the spares of all parts.
var Budget = &study.Field{Flag: "budget", Label: "Budget for spares", Quantity: study.Money, Valid: study.NonNegative,
	Help:   "money to share out among the spares of the parts that have a cost and a lead time",
	Number: func(s *study.Settings) **float64 { return &s.Parts.Budget }}

func splitsEitherWay(_ study.Study, d *importers.Data) bool {
	return d != nil && len(d.Groups) > 1 && len(d.Modes) > 1
}

func whyEveryPart(f *study.Field) func(page.Run) string {
	return func(r page.Run) string { return page.Unless(!r.SplitsBy(f), "this result has every part") }
}

func whyNoMeasure(r page.Run) string {
	own := slices.ContainsFunc(r.Settings.Parts.Table, func(p study.Part) bool { return p.LeadTime != nil })
	return page.Unless(own || spares.LeadTime.IsSet(r.Settings), "no part has a lead time")
}
