// Package lifemodel is the page that fits and ranks life models.
package lifemodel

import (
	"relkit/importers"
	"relkit/internal/page"
	"relkit/internal/study"
)

// Page describes it to the faces.
var Page = &page.Page{Name: "fit", Title: "Life model", Section: page.Life, Help: "Fit and rank life models",
	Example: "relkit fit --example windshield --dist weibull", Icon: "M3 19C7.5 19 7 5 11 5C15 5 14.5 19 21 19",
	Fields:  study.WithRanges(At, study.FitMethod.Field, study.FitRanks.Field, study.FitBounds.Field),
	Pickers: []*study.Field{study.Dist, study.ShapeRange, study.Group, study.Mode},
	OnlyIf:  map[*study.Field]func(study.Settings) bool{study.FitRanks.Field: study.Settings.UsesRanks},
	Idle: map[*study.Field]func(page.Run) string{
		study.Confidence: func(r page.Run) string { return page.Unless(r.Model == nil || !r.Model.Given, page.NoRanges) },
		// The ranks also place the plotted points.
		study.FitRanks.Field: func(r page.Run) string { return page.Unless(r.Model != nil && r.Data != nil, page.WhyNoRanks(r)) },
	},
	ListsSubsets: func(data *importers.Data) bool { return data.Layout != importers.LayoutSnapshot },
	// Its own tables rank the families.
	Compute: page.Computes(compute), Compare: compare, CompareShown: page.OnRequest,
}

// The page's settings.
var (
	At = &study.Field{Flag: "at", Label: "Reliability at age", Quantity: study.Age, Valid: study.Positive,
		Help: "ages at which to give the reliability",
		List: func(s *study.Settings) *[]float64 { return &s.Model.At }}
)
