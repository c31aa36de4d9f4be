package fit

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
)

// DrawOptions adjust Model.Draws.
type DrawOptions struct {
	Count int
	Seed  uint64
	// Progress, if not nil, receives the share of the work done.
	Progress func(done float64)
}

// DrawMethod is the way in which draws were made.
type DrawMethod int

// The methods, which Model.Draws chooses among by the design of the sample.
const (
	// PivotalBootstrap is exact for a family with probability paper, under
	// complete or progressive type-II data.
	PivotalBootstrap DrawMethod = iota
	// WeightedLikelihood draws in proportion to the likelihood, times a weight
	// chosen so that ranges hold their stated level.
	WeightedLikelihood
	// NormalApproximation serves with a thousand failures or more.
	NormalApproximation
	// PooledFamilies are the draws of a Pool, in which each family has its own method.
	PooledFamilies
)

// Draws are equally plausible lives, given the data. A curve's quantiles over
// them are a confidence band, and the mixture of an outcome's distribution over
// them is a prediction.
type Draws struct {
	Lives  []dist.Life
	Method DrawMethod
	// Failed counts the refits that gave no life, and so are missing from Lives.
	Failed int
	// LongRun, if not nil, replaces the draws for figures that rest on the mean life.
	LongRun *Draws
}

// InLongRun returns the draws for figures that rest on the mean life.
func (d *Draws) InLongRun() *Draws { return cmp.Or(d.LongRun, d) }

const (
	pivotalUpTo = 300
	normalFrom  = 1000
)

// Draws returns lives that express the uncertainty of the estimate, the same for
// a given seed. It returns none if no parameter was estimated.
func (m *Model) Draws(ctx context.Context, options DrawOptions) (Draws, error) {
	return m.draws(ctx, options, roundsAlone(options.Count))
}

func (m *Model) draws(ctx context.Context, options DrawOptions, rounds rounds) (Draws, error) {
	if m.Estimated() == 0 || options.Count <= 0 {
		return Draws{}, nil
	}
	p := m.problem
	if m.Family.LogScale != nil && m.Estimated() == len(m.fixed) && !p.steady && p.failures <= pivotalUpTo {
		if removed, ok := m.sample.Scheme(); ok {
			return m.pivotalDraws(ctx, removed, options)
		}
	}
	s := m.surface()
	if p.failures >= normalFrom && len(m.fixed) <= 2 && s.regular && s.widest() < 0.1 {
		normal := newProposal(s.centre, s.covariance, 1)
		return collect(ctx, NormalApproximation, options, func(i int) dist.Life {
			u, _ := normal.stretched(parallel.Source(options.Seed, i), 1)
			return s.life(u)
		})
	}
	places, err := (&sampler{logDensity: matching{s, p}.logDensity, centre: s.centre, covariance: s.covariance, bounds: s.box(),
		options: options}).sample(ctx, rounds)
	if errors.Is(err, errNoDensity) {
		err = &NoEstimateError{Family: s.family, Cause: err.Error(), Remedy: "turn ranges off, or choose a simpler family"}
	}
	if err != nil {
		return Draws{}, err
	}
	options.Progress = nil
	return collect(ctx, WeightedLikelihood, options, func(i int) dist.Life { return s.life(places[i]) })
}

// widest returns the largest standard error of a coordinate.
func (s *surface) widest() float64 {
	largest := 0.0
	for c := range s.centre {
		largest = max(largest, s.covariance.At(c, c))
	}
	return math.Sqrt(largest)
}

// collect makes each draw, and counts those that are nil.
func collect(ctx context.Context, method DrawMethod, options DrawOptions, draw func(i int) dist.Life) (Draws, error) {
	lives := make([]dist.Life, options.Count)
	err := parallel.Each(ctx, options.Count, options.Progress, func(i int) error {
		lives[i] = draw(i)
		return nil
	})
	lives = slices.DeleteFunc(lives, func(l dist.Life) bool { return l == nil })
	return Draws{Lives: lives, Method: method, Failed: options.Count - len(lives)}, err
}

// pivotalDraws refits standard samples under the same scheme. If one gives
// (μ*, σ*), the draw is σ = σ̂/σ* and μ = μ̂ − μ*·σ.
func (m *Model) pivotalDraws(ctx context.Context, removed []int, options DrawOptions) (Draws, error) {
	logScale := m.Family.LogScale
	location, scale := logScale.LocationScale(m.likeliest)
	return collect(ctx, PivotalBootstrap, options, func(i int) dist.Life {
		source := parallel.Source(options.Seed, i)
		standard := logSample{z: logScale.Z, exact: make([]point, len(removed)), unitScale: len(m.fixed) == 1}
		running, hazard := float64(m.problem.units), 0.0
		for j, withdrawn := range removed {
			hazard += source.ExpFloat64() / running
			standard.exact[j] = point{logScale.Z.InverseHazard(hazard), 1}
			if withdrawn > 0 {
				standard.suspended = append(standard.suspended, point{standard.exact[j].age, float64(withdrawn)})
			}
			running -= float64(1 + withdrawn)
		}
		refitLocation, refitScale, _, ok := standard.estimate()
		if !ok {
			return nil
		}
		drawn := scale / refitScale
		// Two failures can give a draw beyond the range of a float64; it stays
		// as the most extreme life that can be held.
		parameters := logScale.Parameters(min(max(location-refitLocation*drawn, -600), 600), drawn)
		return m.Family.Member(parameters)
	})
}

// Interval returns a quantity of the estimated life, with its limits over the draws.
// A draw that gives NaN counts as lying above all others.
func (d Draws) Interval(estimate dist.Life, quantity func(dist.Life) float64, confidence float64) Interval {
	value := quantity(estimate)
	if math.IsNaN(value) {
		return Interval{value, value, value}
	}
	lower, upper := band.Limits(numeric.Map(d.Lives, func(l dist.Life) float64 {
		if drawn := quantity(l); !math.IsNaN(drawn) {
			return drawn
		}
		return math.Inf(1)
	}), confidence)
	return Interval{value, lower, upper}
}

// Curve returns a function of the estimated life at some ages, with its limits over
// the draws. of is called once for each life.
func (d Draws) Curve(estimate dist.Life, ages []float64, confidence float64, of func(dist.Life) func(age float64) float64) []Interval {
	curves := numeric.Map(d.Lives, of)
	lower, upper := band.Columns(curves, len(ages), confidence, func(at func(float64) float64, i int) float64 { return at(ages[i]) })
	at, points := of(estimate), make([]Interval, len(ages))
	for i, age := range ages {
		points[i] = Interval{at(age), lower[i], upper[i]}
	}
	return points
}
