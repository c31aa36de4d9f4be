package study

import (
	"relkit/analysis/empirical"
	"relkit/analysis/fit"
)

// The fields that every range depends on.
var (
	Confidence = &Field{Flag: "confidence", Label: "Confidence", Quantity: Share, Advanced: true, Valid: Probability, Default: 0.95,
		Help:   "level of every range and reserve",
		Number: func(s *Settings) **float64 { return &s.Uncertainty.Confidence }}
	Resamples = &Field{Flag: "resamples", Label: "Draws", Advanced: true, Valid: Whole(0, 100_000), Default: 2000,
		Help:    "parameter draws behind the ranges; 0 turns ranges off",
		Integer: func(s *Settings) **int { return &s.Uncertainty.Resamples }}
	Seed = &Field{Flag: "seed", Label: "Seed", Advanced: true, Valid: Whole(0, 1<<53), Default: 1,
		Help:    "seed of the random draws",
		Integer: func(s *Settings) **int { return &s.Uncertainty.Seed }}
)

// WithRanges returns some fields, followed by those of the ranges.
func WithRanges(fields ...*Field) []*Field { return append(fields, Confidence, Resamples, Seed) }

// The fields that choose the units, their life model and the currency.
var (
	Mode = &Field{Flag: "mode", Label: "Failure mode", Help: "analyse the failure mode `VALUE`; other modes become suspensions",
		Text: func(s *Settings) *string { return &s.Model.Mode }}
	Group = &Field{Flag: "group", Label: "Group", Help: "analyse only the group `VALUE`",
		Text: func(s *Settings) *string { return &s.Model.Group }}
	Dist = &Field{Flag: "dist", Label: "Distribution", Help: "life model `NAME` (default: the recommended one)",
		Text: func(s *Settings) *string { return &s.Model.Dist }}
	ShapeRange = &Field{Flag: "shape-range", Label: "Shape known from earlier products", Valid: Positive,
		Help: "range `L,U` that the Weibull shape is 95% sure to lie in, for few or no failures",
		List: func(s *Settings) *[]float64 { return &s.Model.ShapeRange }}
	Currency = &Field{Flag: "currency", Label: "Currency", Help: "currency `SYMBOL` (default $)",
		Text: func(s *Settings) *string { return &s.Currency }}
)

// The fields that say how a family is fitted.
var (
	FitMethod = OneOf(&Field{Flag: "method", Label: "Estimation", Advanced: true, Help: "how parameters are estimated",
		Text: func(s *Settings) *string { return &s.Model.Method }},
		Means("mle", "Maximum likelihood", fit.MaximumLikelihood),
		Means("rrx", "Rank regression on X", fit.RegressionOnX), Means("rry", "Rank regression on Y", fit.RegressionOnY))
	FitRanks = OneOf(&Field{Flag: "ranks", Label: "Median ranks", Advanced: true, Needs: "rank regression",
		Help: "median ranks for rank regression",
		Text: func(s *Settings) *string { return &s.Model.Ranks }},
		Means("exact", "Exact", empirical.ExactRanks), Means("benard", "Benard's", empirical.BenardRanks))
	FitBounds = OneOf(&Field{Flag: "bounds", Label: "Bounds", Advanced: true, Help: "how confidence bounds are found",
		Text: func(s *Settings) *string { return &s.Model.Bounds }},
		Means("likelihood", "Likelihood ratio", fit.BoundOptions{}), Means("fisher", "Fisher matrix", fit.BoundOptions{Fisher: true}))
)

// UsesRanks reports a fit by rank regression.
func (s Settings) UsesRanks() bool { return FitMethod.In(s).Meaning != fit.MaximumLikelihood }

// FitOptions returns the study's way of fitting.
func (s Settings) FitOptions() fit.Options {
	options := fit.Options{Method: FitMethod.In(s).Meaning, Ranks: FitRanks.In(s).Meaning}
	for _, p := range s.Model.Fixed {
		options.Fixed = append(options.Fixed, fit.Fixed(p))
	}
	return options
}

// Shapes returns the ShapeRange, or nil unless it has two ends.
func (s Settings) Shapes() *fit.ShapeRange {
	if ends := s.Model.ShapeRange; len(ends) == 2 {
		return &fit.ShapeRange{Lower: ends[0], Upper: ends[1]}
	}
	return nil
}

// CheckShapes returns a *FieldError for a ShapeRange that is set, and is no range.
func (s Settings) CheckShapes() error {
	switch shapes := s.Shapes(); {
	case len(s.Model.ShapeRange) == 0:
		return nil
	case shapes == nil:
		return ShapeRange.Errorf("takes two numbers, the least and the greatest shape, such as 1.5,3")
	case shapes.Lower == 0 || shapes.Upper == 0:
		return ShapeRange.Errorf("needs both ends, or neither")
	case shapes.Check() != nil:
		return ShapeRange.Errorf("%v", shapes.Check())
	}
	return nil
}

// BoundOptions returns the study's choice of confidence bounds.
func (s Settings) BoundOptions() fit.BoundOptions {
	options := FitBounds.In(s).Meaning
	options.Confidence = Confidence.Value(s)
	return options
}

// RangesOff reports that no draws are wanted.
func (s Settings) RangesOff() bool { return Resamples.Value(s) == 0 }
