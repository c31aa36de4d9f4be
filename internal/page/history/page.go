// Package history is the page of an event log: its failures per asset, and its trend.
package history

import (
	"relkit/importers"
	"relkit/internal/page"
	"relkit/internal/study"
)

// Page describes it to the faces.
var Page = &page.Page{Name: "history", Title: "History", Section: page.Life, Help: "Show an event log's failures per asset, and test for a trend",
	Example: "relkit history --example valve-seats --at 200,400,600", NeedsData: true,
	Applies: func(_ study.Study, data *importers.Data) bool {
		return data != nil && data.Layout == importers.LayoutEventLog
	},
	Fields: study.WithRanges(At),
	// The power law is drawn whatever the life model.
	Idle: map[*study.Field]func(page.Run) string{study.Resamples: page.Matters, study.Seed: page.WhyNoSeed,
		study.Mode: page.Because("a history counts the failures of every mode")},
	Compute: page.Computes(compute),
}

// The page's settings.
var (
	At = &study.Field{Flag: "at", Label: "Asset age", Quantity: study.Age, Valid: study.NonNegative,
		Help: "ages at which to give the mean number of failures per asset (default: round ages)",
		List: func(s *study.Settings) *[]float64 { return &s.History.At }}
)
