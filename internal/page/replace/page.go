// Package replace is the page that finds the best interval for planned replacement.
package replace

import (
	"relkit/internal/page"
	"relkit/internal/study"
	"relkit/policy"
)

// Page describes it to the faces.
var Page = &page.Page{Name: "replace", Title: "Replacement", Section: page.Decisions,
	Help:         "Find the best interval for planned replacement",
	Example:      "relkit replace --example pumps --cost-planned 1000 --cost-failure 5000",
	Icon:         "M4 8H19.5M16 4.5L19.5 8L16 11.5M20 16H4.5M8 12.5L4.5 16L8 19.5",
	Fields:       study.WithRanges(PlannedCost, FailureCost, Schedule.Field, At, page.RepairModel.Field),
	Idle:         map[*study.Field]func(page.Run) string{study.Confidence: page.WhyNoConfidence},
	RepairChoice: Schedule.Field, Compute: page.Computes(compute), Compare: compare,
}

// schedule is one with its words. kind precedes "replacement", and before and after
// stand around the interval in the advice.
type schedule struct {
	policy.Schedule
	name, kind, before, after string
}

var (
	block    = schedule{policy.Block, "Block", "Block", "Replace every ", ""}
	age      = schedule{policy.Age, "Age", "Age", "Replace each unit at age ", ""}
	periodic = schedule{policy.Periodic, "Minimal repair", "Periodic", "Replace every ", ", and patch failures in between"}

	schedules = []schedule{block, age, periodic}
)

// The page's settings.
var (
	PlannedCost = &study.Field{Flag: "cost-planned", Label: "Planned cost", Quantity: study.Money, Valid: study.Positive, Default: 100,
		Help:   "cost of one planned replacement",
		Number: func(s *study.Settings) **float64 { return &s.Replace.PlannedCost },
		OfPart: func(p *study.Part) study.PartInput { return study.PartInput{Value: &p.PlannedCost} }}
	FailureCost = &study.Field{Flag: "cost-failure", Label: "Failure cost", Quantity: study.Money, Valid: study.Positive,
		Help:   "whole cost of one failure, with the replacement and the downtime",
		Number: func(s *study.Settings) **float64 { return &s.Replace.FailureCost },
		OfPart: func(p *study.Part) study.PartInput { return study.PartInput{Value: &p.FailureCost} }}
	Schedule = study.OneOf(&study.Field{Flag: "schedule", Label: "Schedule",
		Help: "the schedule that the summary is for",
		Text: func(s *study.Settings) *string { return &s.Replace.Policy }},
		study.Means("block", "Block: all at set times", block), study.Means("age", "Age: each at a set age", age),
		study.Means(page.MinimalRepair, "Minimal repair between", periodic))
	At = &study.Field{Flag: "at", Label: "Present interval", Quantity: study.Age, Valid: study.Positive,
		Help: "intervals to cost; the first is taken as your present one",
		List: func(s *study.Settings) *[]float64 { return &s.Replace.At }}
)
