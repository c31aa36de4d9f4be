package study

import (
	"context"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/analysis/renewal"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
)

var renewalStage = stage{"renewal", 24}

// RenewalResult is the renewal function by one method.
type RenewalResult struct {
	// Basis holds the Kaplan-Meier model for every method that needs no family.
	Basis
	Method Choice
	Start  renewal.Start
	// Points are at the times asked for, or else at round ones. Focus is the
	// one that the summary speaks of.
	Points []RenewalPoint
	Focus  RenewalPoint
	Curve  []RenewalPoint
	// Count is the distribution of N at the focus; it may be empty.
	Count renewal.Count
	// ModelFree and Line, where not nil, are there to compare with.
	ModelFree renewal.Function
	Line      *renewal.Line
}

// RenewalPoint is the renewal function at one time, with the limits of M.
type RenewalPoint struct {
	renewal.Point
	Lower, Upper float64
	// Rate is M′, or NaN.
	Rate float64
}

// widen gives width to a range from plain resampling, which has none before the first
// failure, or where every unit has failed just as often. There the limits of the share
// failed tell how many units may differ from all that were seen.
func (p *RenewalPoint) widen(failed empirical.Point) {
	if failed.F == 0 {
		p.Upper = max(p.Upper, failed.Upper)
	}
	if failed.F == 1 && p.Upper-p.Lower < 1e-6*p.M {
		p.Lower, p.Upper = p.M*failed.Lower, p.M/failed.Lower
	}
}

// Renewal returns M(t) and V(t).
func (e *Engine) Renewal(ctx context.Context, s Study) (*RenewalResult, error) {
	method := RenewalMethod.Chosen(s.Settings)
	rested := s
	if !usesFamily(method.Value) {
		rested.Settings.Model.Dist, rested.Settings.Model.Fixed = KaplanMeier, nil
		if method.Value != KaplanMeier {
			rested = rested.WithoutRanges()
		}
	}
	b, err := e.basis(ctx, rested, RenewalAnalysis)
	if err != nil {
		return nil, err
	}
	b.Inputs = nil
	b.Uncertainty = b.Inputs.uncertainty(s.Settings)
	return remember(ctx, e, renewalStage, b.key(s.Settings.Renewal, tableOptions(s.Settings), s.Settings.Uncertainty), func() (*RenewalResult, error) {
		r := &RenewalResult{Basis: b, Method: method}
		return r, e.solveRenewal(ctx, s, r)
	})
}

func (e *Engine) solveRenewal(ctx context.Context, s Study, r *RenewalResult) error {
	set := s.Settings
	at, grid := r.times(set)
	r.Start = renewal.Start{Age: r.Inputs.number(set, FirstAge, 0), Steady: set.Renewal.Start == "steady"}
	if r.Start != (renewal.Start{}) && !RenewalAnalysis.uses(RenewalStart, set) {
		return RenewalMethod.errorf("%s starts from a new item: use auto or kaplan-meier for any other start", r.Method.Value)
	}
	estimator := newEstimator(set, r.Method.Value, r.Start, grid[len(grid)-1])
	r.Inputs.numbers(set, Step)
	r.Inputs.numbers(set, Terms)
	f, err := estimator.solve(ctx, r.Model)
	if err != nil {
		return err
	}
	drawn, failed, err := estimator.draw(ctx, r.Basis, e.progress, grid)
	if err != nil {
		return err
	}
	r.FailedDraws += failed
	lower, upper := band.Columns(drawn, len(grid), r.Uncertainty.Confidence, band.Entry)
	var shares *empirical.Curve
	if r.Origin == ModelFree && r.Method.Value != KaplanMeier {
		if shares, err = e.estimate(ctx, r.Selection); err != nil {
			return err
		}
	}
	for i, t := range grid {
		p := RenewalPoint{f.At(t), lower[i], upper[i], renewal.Rate(f, t)}
		if shares != nil && t > 0 {
			p.widen(shares.At(t, r.Uncertainty.Confidence))
		}
		p.Lower, p.Upper = band.Around(p.M, p.Lower, p.Upper)
		r.Curve = append(r.Curve, p)
	}
	pointAt := func(t float64) RenewalPoint {
		i, _ := slices.BinarySearch(grid, t)
		return r.Curve[i]
	}
	for _, t := range at {
		r.Points = append(r.Points, pointAt(t))
	}
	r.Focus = pointAt(r.Inputs.Of(RenewalAt))
	return e.surroundRenewal(ctx, r, grid[len(grid)-1])
}

// times returns those of the table, and the finer ones of the curves, which
// include them.
func (r *RenewalResult) times(s Settings) (at, grid []float64) {
	round := withinKnown(r.Life, numeric.RoundSteps(r.span(3, 3), 10))
	asked := s.Renewal.At
	r.Inputs.numbers(s, RenewalAt, round[(len(round)-1)*2/3])
	top := round[len(round)-1]
	if len(asked) == 0 {
		asked = round
	} else if last := slices.Max(asked); last > 0 && (last > top || r.Method.Value != automatic) {
		top = last
	} else if last > 0 {
		top = min(top, 5*last)
	}
	even := numeric.Spaced(0, top, 101)
	for i, t := range even[:100] {
		even[i] = numeric.Significant(t, 12)
	}
	return asked, numeric.Union(asked, even)
}

// mostCounted is the mean number of renewals up to which their distribution is drawn.
const mostCounted = 500

// surroundRenewal adds what is shown beside the function. Each is left out where
// it does not exist.
func (e *Engine) surroundRenewal(ctx context.Context, r *RenewalResult, top float64) error {
	method := r.Method.Value
	if (method == automatic || method == KaplanMeier) && r.Focus.T > 0 && r.Focus.M <= mostCounted {
		if counts, err := renewal.SolveCounts(ctx, r.Life, r.Focus.T, renewal.Options{Start: r.Start}); err == nil {
			r.Count = counts.At(r.Focus.T)
		}
	}
	if r.Origin != ModelFree && r.Start == (renewal.Start{}) {
		r.Line, _ = renewal.Asymptote(ctx, r.Life, top)
	}
	if u := r.Selection; r.Origin != ModelFree && u != nil && !u.Recurrent() && u.Sample.Failures() > 0 {
		if curve, err := e.estimate(ctx, u); err == nil {
			l := curve.Life()
			options := renewal.Options{Tolerance: band.Tolerance, Start: r.Start, MeanOnly: true}
			if f, err := renewal.Solve(ctx, l, math.Min(top, dist.KnownUntil(l)-r.Start.Age), options); err == nil {
				r.ModelFree = f
			}
		}
	}
	return ctx.Err()
}
