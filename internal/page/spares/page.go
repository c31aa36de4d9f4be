// Package spares is the page that finds the stock of spares for a fleet.
package spares

import (
	"context"

	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/page/warranty"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

// Page describes it to the faces.
var Page = &page.Page{Name: "spares", Title: "Spares", Section: page.Decisions, Help: "Find the stock of spares for a fleet",
	Example: "relkit spares --example pumps --horizon 4000 --fleet 120 --service 0.95",
	Icon:    "M12 3L20 7.5V16.5L12 21L4 16.5V7.5ZM4 7.5L12 12L20 7.5M12 12V21",
	Fields:  study.WithRanges(Horizon, LeadTime, Fleet, Service, Measure.Field, Start.Field, SpareCost, BlockInterval, AgeInterval),
	OnlyIf: map[*study.Field]func(study.Settings) bool{
		Horizon: func(s study.Settings) bool { return !LeadTime.IsSet(s) }, Measure.Field: LeadTime.IsSet,
		Start.Field: withHorizon(Start.Field), BlockInterval: withHorizon(BlockInterval),
	},
	Borrows: []*study.Field{warranty.UnitCost},
	Idle:    map[*study.Field]func(page.Run) string{study.Confidence: page.WhyNoConfidence},
	Compute: func(ctx context.Context, e *engine.Engine, s study.Study) (page.Result, error) {
		if LeadTime.IsSet(s.Settings) {
			return computeReorder(ctx, e, s)
		}
		return compute(ctx, e, s)
	},
	Compare: func(ctx context.Context, e *engine.Engine, s study.Study) (*view.Comparison, error) {
		if LeadTime.IsSet(s.Settings) {
			return compareReorder(ctx, e, s)
		}
		return compare(ctx, e, s)
	},
}

const noLeadTime = "a stock without a lead time"

// withHorizon keeps a field in sight for as long as it conflicts with the lead time. That of a part sets it aside.
func withHorizon(f *study.Field) func(study.Settings) bool {
	return func(s study.Settings) bool { return !LeadTime.IsSet(s) || f.IsSet(s) && LeadTime.IsSet(s.Shared()) }
}

// start is the state of the fleet at time 0.
type start int

const (
	allNew start = iota
	steadyState
	currentAges
)

// The page's settings.
var (
	Horizon = &study.Field{Flag: "horizon", Label: "Horizon", Quantity: study.Age, Valid: study.Positive, Needs: noLeadTime,
		Help:   "time that the stock must last",
		Number: func(s *study.Settings) **float64 { return &s.Spares.Horizon }}
	Fleet = &study.Field{Flag: "fleet", Label: "Fleet size", Valid: study.Whole(1, 1_000_000_000),
		Help:    "positions in service (default: the units still running, else all units in the data, else 1)",
		Integer: func(s *study.Settings) **int { return &s.Spares.Fleet },
		OfPart:  func(p *study.Part) study.PartInput { return study.PartInput{Value: &p.Fleet} }}
	LeadTime = &study.Field{Flag: "lead-time", Label: "Lead time, if reordered", Quantity: study.Age, Valid: study.Positive,
		Help:   "time until a spare that was taken is back, bought or repaired; the stock is then for a steady state, with no horizon",
		Number: func(s *study.Settings) **float64 { return &s.Spares.LeadTime },
		OfPart: func(p *study.Part) study.PartInput { return study.PartInput{Value: &p.LeadTime, Unit: &p.LeadTimeUnit} }}
	Measure = study.OneOf(&study.Field{Flag: "service-measure", Label: "Service means", Needs: "a lead time",
		Help: "what the service level is the chance of, with a lead time",
		Text: func(s *study.Settings) *string { return &s.Spares.Measure }},
		study.Means("fill", "A demand is met at once", policy.FillRate), study.Means("no-stockout", "No demand is waiting", policy.NoStockout))
	Service = &study.Field{Flag: "service", Label: "Service level", Quantity: study.Share, Valid: study.Probability, Default: 0.95,
		Help:   "chance that the stock suffices",
		Number: func(s *study.Settings) **float64 { return &s.Spares.Service }}
	Start = study.OneOf(&study.Field{Flag: "start", Label: "Fleet starts", Needs: noLeadTime,
		Help: "state of the fleet at time 0",
		Text: func(s *study.Settings) *string { return &s.Spares.Start }},
		study.Means("new", "New", allNew), study.Means("steady", "In steady state", steadyState),
		study.Means("current", "At the ages in the data", currentAges))
	SpareCost = &study.Field{Flag: "spare-cost", Label: "Cost of a spare", Quantity: study.Money, Valid: study.NonNegative,
		Help:   "cost of one spare (default: the unit cost)",
		Number: func(s *study.Settings) **float64 { return &s.Spares.SpareCost },
		OfPart: func(p *study.Part) study.PartInput { return study.PartInput{Value: &p.Cost} }}
	BlockInterval = &study.Field{Flag: "block-interval", Label: "Block interval", Quantity: study.Age, Advanced: true, Valid: study.Positive,
		Needs:  noLeadTime,
		Help:   "time between planned replacements of the whole fleet, which also use spares",
		Number: func(s *study.Settings) **float64 { return &s.Spares.BlockInterval }}
	AgeInterval = &study.Field{Flag: "age-interval", Label: "Replaced at age", Quantity: study.Age, Advanced: true, Valid: study.Positive,
		Help:   "age at which each item is replaced if it has not failed, which also uses a spare",
		Number: func(s *study.Settings) **float64 { return &s.Spares.AgeInterval },
		OfPart: func(p *study.Part) study.PartInput {
			return study.PartInput{Value: &p.AgeInterval, Unit: &p.AgeIntervalUnit}
		}}
)
