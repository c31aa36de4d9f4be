// Package spares is the page that finds the stock of spares for a fleet.
package spares

import (
	"relkit/internal/page"
	"relkit/internal/page/warranty"
	"relkit/internal/study"
)

// Page describes it to the faces.
var Page = &page.Page{Name: "spares", Title: "Spares", Section: page.Decisions, Help: "Find the stock of spares for a fleet",
	Example: "relkit spares --example pumps --horizon 4000 --fleet 120 --service 0.95",
	Icon:    "M12 3L20 7.5V16.5L12 21L4 16.5V7.5ZM4 7.5L12 12L20 7.5M12 12V21",
	Fields:  study.WithRanges(Horizon, Fleet, Service, Start.Field, SpareCost, BlockInterval),
	Borrows: []*study.Field{warranty.UnitCost},
	Idle:    map[*study.Field]func(page.Run) string{study.Confidence: page.WhyNoConfidence},
	Compute: page.Computes(compute), Compare: compare,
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
	Horizon = &study.Field{Flag: "horizon", Label: "Horizon", Quantity: study.Age, Valid: study.Positive,
		Help:   "time that the stock must last",
		Number: func(s *study.Settings) **float64 { return &s.Spares.Horizon }}
	Fleet = &study.Field{Flag: "fleet", Label: "Fleet size", Valid: study.Whole(1, 1_000_000_000),
		Help:    "positions in service (default: the units still running, else all units in the data, else 1)",
		Integer: func(s *study.Settings) **int { return &s.Spares.Fleet }}
	Service = &study.Field{Flag: "service", Label: "Service level", Quantity: study.Share, Valid: study.Probability, Default: 0.95,
		Help:   "chance that the stock suffices",
		Number: func(s *study.Settings) **float64 { return &s.Spares.Service }}
	Start = study.OneOf(&study.Field{Flag: "start", Label: "Fleet starts",
		Help: "state of the fleet at time 0",
		Text: func(s *study.Settings) *string { return &s.Spares.Start }},
		study.Means("new", "New", allNew), study.Means("steady", "In steady state", steadyState),
		study.Means("current", "At the ages in the data", currentAges))
	SpareCost = &study.Field{Flag: "spare-cost", Label: "Cost of a spare", Quantity: study.Money, Valid: study.NonNegative,
		Help:   "cost of one spare (default: the unit cost)",
		Number: func(s *study.Settings) **float64 { return &s.Spares.SpareCost }}
	BlockInterval = &study.Field{Flag: "block-interval", Label: "Block interval", Quantity: study.Age, Advanced: true, Valid: study.Positive,
		Help:   "time between planned replacements of the whole fleet, which also use spares",
		Number: func(s *study.Settings) **float64 { return &s.Spares.BlockInterval }}
)
