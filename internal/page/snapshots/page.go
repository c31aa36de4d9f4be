// Package snapshots is the page that estimates life, and demand by type, from one census of a fleet.
package snapshots

import (
	"cmp"

	"relkit/importers"
	"relkit/internal/page"
	"relkit/internal/study"
)

// Page describes it to the faces.
var Page = &page.Page{Name: "snapshot", Title: "Snapshot", Section: page.Studies, Help: "Estimate life, and demand by type, from one census of a fleet",
	Example:   "relkit snapshot --example gearboxes --horizon 5000",
	Icon:      "M3 12C3 7 7 3 12 3C17 3 21 7 21 12C21 17 17 21 12 21C7 21 3 17 3 12ZM12 7V12L15.5 14",
	NeedsData: true, ModelFree: func(s study.Settings) bool { return ByOrdinate.In(s).Meaning },
	Applies: func(_ study.Study, data *importers.Data) bool {
		return data != nil && data.Layout == importers.LayoutSnapshot
	},
	Fields: study.WithRanges(AreAges.Field, ByOrdinate.Field, Horizon), Pickers: []*study.Field{Transitions},
	Idle: map[*study.Field]func(page.Run) string{study.Resamples: whyNotDrawn,
		study.Seed: func(r page.Run) string { return cmp.Or(whyNotDrawn(r), page.WhyNoSeed(r)) }},
	// With the kind stated, a status column is not taken to show that the file holds lives.
	OnCommand: func(s *study.Study) { s.Settings.Snapshot.Kind = AreAges.Chosen(s.Settings).Value },
	Reading:   reading, Compute: page.Computes(compute), Compare: compare,
}

func whyNotDrawn(r page.Run) string {
	return cmp.Or(page.Unless(!ByOrdinate.In(r.Settings).Meaning || r.Data.HasTypes(), page.NoDraws), page.WhyNotDrawn(r))
}

// The page's settings.
var (
	AreAges = study.OneOf(&study.Field{Flag: "kind", Label: "The times are",
		Help: "whether the times run from the census to each next failure, or are the ages of the items fitted",
		Text: func(s *study.Settings) *string { return &s.Snapshot.Kind }},
		study.Means("forward", "Times to the next failure", false), study.Means("backward", "Ages at the census", true))
	ByOrdinate = study.OneOf(&study.Field{Flag: "method", Label: "Method",
		Help: "how life is estimated",
		Text: func(s *study.Settings) *string { return &s.Snapshot.Method }},
		study.Means("likelihood", "Fit a life model", false), study.Means("ordinate", "Ordinate (no model)", true))
	Horizon = &study.Field{Flag: "horizon", Label: "Horizon", Quantity: study.Age, Valid: study.Positive,
		Help:   "time over which to give the demand (default: about three mean lives)",
		Number: func(s *study.Settings) **float64 { return &s.Snapshot.Horizon }}
	Transitions = &study.Field{Flag: "transitions", Label: "Transition matrix",
		Help: "`FILE` with the matrix of transitions between types of item (default: estimated)",
		File: func(s *study.Settings, book *importers.Book) error {
			matrix, err := importers.ReadTransitions(book)
			if err == nil {
				s.Snapshot.Transitions = &matrix
			}
			return err
		}}
)
