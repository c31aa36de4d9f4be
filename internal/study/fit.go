package study

import (
	"context"
	"math"
	"slices"
	"sync"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/analysis/fit"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
)

var fitStage = stage{"fit", 6}

// BLifeShares are the shares failed at which lives are reported.
var BLifeShares = []float64{0.01, 0.1, 0.5}

// FitResult is the life model in detail.
type FitResult struct {
	Basis
	// Chosen is the model's own entry; its Family is nil if it has none.
	Chosen Candidate
	// Ranking holds every family. It is nil without data, and where the user
	// chose a family for a very large sample.
	Ranking *fit.Ranking
	// Candidates is set if the choice was left to relkit. They have no bounds.
	Candidates []Candidate
	// Weibull is the Weibull's entry, whose shape tells the trend of the hazard.
	Weibull Candidate

	Mean fit.Interval
	// BLives follow BLifeShares, and Reliability follows At.
	BLives, Reliability []fit.Interval
	At                  []float64

	Positions []empirical.Position
	// Estimate is the model-free one; nil where there is none.
	Estimate *empirical.Curve
	// Goodness has no degrees of freedom where the test does not apply.
	Goodness fit.Test
	// Lower and Upper bound the share failed at each of Ages.
	Ages, Lower, Upper []float64

	Modes, Groups []Part
	// GroupTest has no degrees of freedom if fewer than all groups have a fit.
	GroupTest fit.Test
}

// Candidate is one family's fit with its bounds.
type Candidate struct {
	fit.Candidate
	// Parameters and StandardErrors are nil without an estimate.
	Parameters     []fit.Interval
	StandardErrors []float64
	// Gap is the largest difference from the plotting positions.
	Gap float64
}

// NewCandidate finds the bounds of a fit.
func NewCandidate(c fit.Candidate, bounds fit.BoundOptions, positions []empirical.Position) Candidate {
	result := unbounded(c, positions)
	result.bound(bounds)
	return result
}

func unbounded(c fit.Candidate, positions []empirical.Position) Candidate {
	if c.Model == nil {
		return Candidate{Candidate: c, Gap: math.NaN()}
	}
	return Candidate{Candidate: c, Gap: fit.LargestGap(c.Model.Life, positions)}
}

func (c *Candidate) bound(bounds fit.BoundOptions) {
	if c.Model == nil {
		return
	}
	for i := range c.Family.Parameters {
		c.Parameters = append(c.Parameters, aroundEstimate(c.Model.ParameterBounds(i, bounds)))
		c.StandardErrors = append(c.StandardErrors, c.Model.StandardError(i))
	}
}

// BoundOptions returns the study's choice of confidence bounds.
func (s Settings) BoundOptions() fit.BoundOptions {
	return fit.BoundOptions{Confidence: new(Inputs).uncertainty(s).Confidence, Fisher: FitBounds.Chosen(s).Value == "fisher"}
}

// rankedUpTo is the number of distinct observations up to which every family is
// fitted even though the user has chosen one.
const rankedUpTo = 20_000

// Fit returns the life model with its bounds, its plots and its rivals.
func (e *Engine) Fit(ctx context.Context, s Study) (*FitResult, error) {
	// The plotted points do not depend on the model, and with many rows take as long.
	var plotting sync.WaitGroup
	defer plotting.Wait()
	if u, err := e.lives(ctx, s, ""); err == nil && len(u.Sample.Observations()) > rankedUpTo {
		plotting.Go(func() {
			// A failure here recurs below, where it is reported.
			defer func() { _ = recover() }()
			_, _ = e.estimate(ctx, u)
		})
	}
	b, err := e.basis(ctx, s, FitAnalysis)
	if err != nil {
		return nil, err
	}
	at := b.Inputs.numbers(s.Settings, FitAt, numeric.Round(b.span(0.5, 0.6)))
	bounds := s.Settings.BoundOptions()
	return remember(ctx, e, fitStage, b.key(s.Settings.Model.At, bounds, s.Settings.Uncertainty), func() (*FitResult, error) {
		r := &FitResult{Basis: b, At: at}
		if b.Selection != nil {
			if err := e.againstData(ctx, s, r); err != nil {
				return nil, err
			}
		}
		r.describe(bounds)
		return r, nil
	})
}

func (e *Engine) againstData(ctx context.Context, s Study, r *FitResult) (err error) {
	u, options, bounds := r.Selection, fitOptions(s.Settings, r.Selection), s.Settings.BoundOptions()
	if !u.Recurrent() {
		if r.Positions, err = e.positions(ctx, u, options.Ranks); err != nil {
			return err
		}
		// A fit stands even where the model-free estimate does not exist.
		if r.Estimate, err = e.estimate(ctx, u); isCancelled(err) {
			return err
		}
	}
	if r.Recommended {
		if r.Candidates, err = e.Candidates(ctx, s); err != nil {
			return err
		}
	}
	weibull := fit.Candidate{Family: dist.WeibullFamily, Model: r.Fit}
	if r.Recommended || len(u.Sample.Observations()) <= rankedUpTo {
		if r.Ranking, err = e.ranking(ctx, u, options); err != nil {
			return err
		}
		weibull = r.Ranking.Of(dist.WeibullFamily)
	} else if r.Family != dist.WeibullFamily || len(options.Fixed) > 0 {
		weibull.Model, weibull.Err = fit.Fit(ctx, u.Sample, dist.WeibullFamily, fit.Options{Recurrence: options.Recurrence})
	}
	r.Weibull = NewCandidate(weibull, bounds, nil)
	return e.compareParts(ctx, r, options)
}

func (e *Engine) compareParts(ctx context.Context, r *FitResult, options fit.Options) (err error) {
	u, family := r.Selection, r.Family
	if family == nil || r.Recommended && len(family.Parameters) > 2 || r.Origin != Fitted {
		family, options.Fixed = dist.WeibullFamily, nil
	}
	if r.Modes = r.Model.Modes; r.Modes == nil && u.Mode < 0 && len(u.Data.Modes) > 1 && len(u.Data.Modes) <= MostModes {
		if r.Modes, err = e.modes(ctx, u, family, options); err != nil {
			return err
		}
	}
	if u.Recurrent() || len(u.Data.Groups) < 2 || len(u.Data.Groups) > MostGroups {
		return nil
	}
	if r.Groups, err = e.groups(ctx, u, family, options); err != nil {
		return err
	}
	var fits []*fit.Model
	for _, g := range r.Groups {
		fits = append(fits, g.Fit)
	}
	if pooled, err := fit.Fit(ctx, u.Sample, family, options); err == nil && !slices.Contains(fits, nil) {
		r.GroupTest = fit.SameLife(pooled, fits)
	}
	return nil
}

// Ranking returns every family's fit to the study's data.
func (e *Engine) Ranking(ctx context.Context, s Study) (*fit.Ranking, error) {
	u, err := e.Selection(ctx, s)
	if err != nil {
		return nil, err
	}
	return e.ranking(ctx, u, fitOptions(s.Settings, u))
}

// Candidates returns every family's fit, best first, without bounds.
func (e *Engine) Candidates(ctx context.Context, s Study) ([]Candidate, error) {
	u, err := e.Selection(ctx, s)
	if err != nil {
		return nil, err
	}
	options := fitOptions(s.Settings, u)
	ranking, err := e.ranking(ctx, u, options)
	var positions []empirical.Position
	if err == nil && !u.Recurrent() {
		positions, err = e.positions(ctx, u, options.Ranks)
	}
	if err != nil {
		return nil, err
	}
	candidates := make([]Candidate, len(ranking.Candidates))
	for i, c := range ranking.Candidates {
		candidates[i] = unbounded(c, positions)
	}
	return candidates, nil
}

// Bounded returns candidates with their bounds.
func Bounded(ctx context.Context, candidates []Candidate, bounds fit.BoundOptions) ([]Candidate, error) {
	candidates = slices.Clone(candidates)
	return candidates, parallel.Each(ctx, len(candidates), nil, func(i int) error {
		candidates[i].bound(bounds)
		return nil
	})
}

// describe fills in what follows from the life itself.
func (r *FitResult) describe(bounds fit.BoundOptions) {
	r.Chosen = NewCandidate(fit.Candidate{Family: r.Family, Model: r.Fit}, bounds, r.Positions)
	if r.Fit == nil {
		for _, value := range r.Parameters {
			r.Chosen.Parameters = append(r.Chosen.Parameters, fit.Interval{Estimate: value, Lower: math.NaN(), Upper: math.NaN()})
			r.Chosen.StandardErrors = append(r.Chosen.StandardErrors, math.NaN())
		}
	} else {
		r.Goodness, _ = r.Fit.Goodness()
	}
	r.Mean = r.interval(identifiedMean, func() fit.Interval { return r.Fit.MeanBounds(bounds) })
	for _, share := range BLifeShares {
		r.BLives = append(r.BLives, r.interval(func(l dist.Life) float64 { return identified(l, dist.Quantile(l, share)) },
			func() fit.Interval { return r.Fit.QuantileBounds(share, bounds) }))
	}
	for _, age := range r.At {
		reliability := func(l dist.Life) float64 {
			if age > dist.KnownUntil(l) {
				return math.NaN()
			}
			return dist.Survival(l, age)
		}
		r.Reliability = append(r.Reliability, r.interval(reliability, func() fit.Interval { return r.Fit.ReliabilityBounds(age, bounds) }))
	}
	r.boundReliabilityWithoutModel()
	r.Ages = r.plotAges()
	r.Lower, r.Upper = band.Columns(r.Draws.Lives, len(r.Ages), r.Uncertainty.Confidence,
		func(l dist.Life, i int) float64 { return dist.CDF(l, r.Ages[i]) })
}

// boundReliabilityWithoutModel takes the limits of the estimate itself where no unit, or
// every unit, has failed. Draws cannot reach every age there.
func (r *FitResult) boundReliabilityWithoutModel() {
	for i := 0; r.Origin == ModelFree && r.Ranged() && i < len(r.At); i++ {
		if p := r.Estimate.At(r.At[i], r.Uncertainty.Confidence); p.Known && (p.F == 0 || p.F == 1) {
			r.Reliability[i].Lower, r.Reliability[i].Upper = 1-p.Upper, 1-p.Lower
		}
	}
}

// identified returns an age, or NaN if it lies beyond what is known of the life.
func identified(l dist.Life, age float64) float64 {
	if age > dist.KnownUntil(l) {
		return math.NaN()
	}
	return age
}

func identifiedMean(l dist.Life) float64 { return identified(l, dist.Mean(l)) }

// interval returns a quantity with the fit's own bounds where there is a fit, and
// otherwise with those of the draws.
func (r *FitResult) interval(quantity func(dist.Life) float64, ofFit func() fit.Interval) fit.Interval {
	value := quantity(r.Life)
	switch {
	case r.Origin == Fitted:
		return aroundEstimate(ofFit())
	case math.IsNaN(value):
		return fit.Interval{Estimate: value, Lower: value, Upper: value}
	}
	lower, upper := band.Columns(r.Draws.Lives, 1, r.Uncertainty.Confidence, func(l dist.Life, _ int) float64 {
		if drawn := quantity(l); !math.IsNaN(drawn) {
			return drawn
		}
		return math.Inf(1)
	})
	if r.Origin == ModelFree && lower[0] < 1e-12*value {
		lower[0] = 0 // the draws' failures before the first in the data
	}
	return aroundEstimate(fit.Interval{Estimate: value, Lower: lower[0], Upper: upper[0]})
}

func aroundEstimate(i fit.Interval) fit.Interval {
	i.Lower, i.Upper = band.Around(i.Estimate, i.Lower, i.Upper)
	return i
}

// plotAges spans the failures and a little more, evenly on both a linear and a
// logarithmic axis.
func (r *FitResult) plotAges() []float64 {
	everFails := dist.CDF(r.Life, math.Inf(1))
	first, last := dist.Quantile(r.Life, 0.005*everFails), dist.Quantile(r.Life, 0.995*everFails)
	if r.Selection != nil && !r.Selection.Recurrent() {
		oldest := r.Selection.Sample.Oldest()
		last = max(min(last, 2*oldest), 1.05*oldest)
		if first = min(first, oldest/3); len(r.Positions) > 0 {
			youngest := r.Positions[0].Age
			first = min(max(first, youngest/4), youngest/1.1)
		}
	}
	last = min(last, dist.KnownUntil(r.Life), 1e150)
	first = min(max(first, 1e-12*last), last/1.2)
	return numeric.Union(numeric.LogSpaced(first, last, 50), numeric.Spaced(0, last, 61)[1:])
}
