package snapshot

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
)

// Fleet is what a census tells of a fleet with types of item. Treat it as read-only.
type Fleet struct {
	// Types are in alphabetical order, and Holdings in that of From and then To.
	Types    []Type
	Holdings []Holding
	// Moments are those of an item picked at random from all that are put in.
	Moments
	// Draws counts the draws behind the ranges.
	Draws int

	census     *census
	own        state
	draws      []state
	confidence float64
}

// Type is one type of item in the long run.
type Type struct {
	Name string
	// Count is the number of positions that held it at the census.
	Count int
	// Mean is its mean life, over all successors.
	Mean fit.Interval
	// InService is its share of the positions, and Fitted of the replacements.
	InService, Fitted fit.Interval
	// Rate is the number put in at one position per unit of time.
	Rate fit.Interval
	// Contradicted means that InService is far from its share of the census.
	// Either the fleet is not in steady state, or the given matrix is wrong.
	Contradicted bool
}

// state is one plausible fleet. Its first three slices follow the cells, and the
// others the types.
type state struct {
	guesses                []guess
	probability, estimated []float64
	// matrix is nil if it is neither given nor estimable.
	matrix                       [][]float64
	mean, fitted, counted, inUse []float64
	moments                      rawMoments
}

// newState rests on flows: a cell of n positions and mean life μ gives n/μ
// replacements per unit of time.
func (c *census) newState(guesses []guess) state {
	n := len(c.types)
	s := state{guesses: guesses, matrix: c.given}
	s.mean, s.fitted, s.counted, s.inUse = make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	for i, x := range c.cells {
		s.fitted[x.from] += guesses[i].positions / guesses[i].moments[0]
		s.counted[x.from] += guesses[i].positions
	}
	if c.given == nil && c.hasSuccessors() {
		s.matrix = square[float64](n)
	}
	for i, x := range c.cells {
		estimated := guesses[i].positions / guesses[i].moments[0] / s.fitted[x.from]
		p := estimated
		if x.to >= 0 && c.given != nil {
			p = c.given[x.from][x.to]
		} else if x.to >= 0 {
			s.matrix[x.from][x.to] = p
		}
		s.estimated, s.probability = append(s.estimated, estimated), append(s.probability, p)
		s.mean[x.from] += p * guesses[i].moments[0]
	}
	if s.matrix != nil {
		s.fitted = stationary(s.matrix)
	}
	floats.MulTo(s.inUse, s.fitted, s.mean)
	for _, shares := range [][]float64{s.fitted, s.counted, s.inUse} {
		floats.Scale(1/floats.Sum(shares), shares)
	}
	for i, x := range c.cells {
		floats.AddScaled(s.moments[:], s.fitted[x.from]*s.probability[i], guesses[i].moments[:])
	}
	return s
}

// contradicting is the number of standard errors that chance does not explain.
const contradicting = 3.5

func newFleet(c *census, estimates []estimate, o Options) *Fleet {
	pick := func(of func(estimate) guess) state { return c.newState(numeric.Map(estimates, of)) }
	f := &Fleet{census: c, own: pick(func(e estimate) guess { return e.own }), confidence: o.Confidence}
	for d := 0; !slices.ContainsFunc(estimates, func(e estimate) bool { return d >= len(e.draws) }); d++ {
		if s := pick(func(e estimate) guess { return e.draws[d] }); s.moments[0] < maxMean {
			f.draws = append(f.draws, s)
		}
	}
	f.Draws = len(f.draws)
	f.Moments = momentsOver(f.own, f.draws, o.Confidence, func(s state) rawMoments { return s.moments })
	for j, name := range c.types {
		f.Types = append(f.Types, Type{Name: name, Count: int(positions(c.open[j])),
			Mean:         f.over(func(s state) float64 { return s.mean[j] }),
			InService:    f.over(func(s state) float64 { return s.inUse[j] }),
			Fitted:       f.over(func(s state) float64 { return s.fitted[j] }),
			Rate:         f.over(func(s state) float64 { return s.fitted[j] / s.moments[0] }),
			Contradicted: f.farFromZero(func(s state) float64 { return s.inUse[j] - s.counted[j] })})
	}
	for i, x := range c.cells {
		h := estimates[i].Holding
		h.From, h.Estimated = c.types[x.from], f.over(func(s state) float64 { return s.estimated[i] })
		h.Probability = h.Estimated
		if x.to >= 0 {
			h.To = c.types[x.to]
		}
		if c.given != nil {
			h.Probability = exactly(f.own.probability[i])
			h.Contradicted = f.farFromZero(func(s state) float64 { return s.estimated[i] - s.probability[i] })
		}
		f.Types[x.from].Count += int(positions(x.times))
		f.Holdings = append(f.Holdings, h)
	}
	return f
}

func (f *Fleet) over(quantity func(state) float64) fit.Interval {
	return over(f.own, f.draws, f.confidence, quantity)
}

// farFromZero needs enough draws to give a standard error.
func (f *Fleet) farFromZero(gap func(state) float64) bool {
	if len(f.draws) < 50 {
		return false
	}
	return math.Abs(gap(f.own)) > contradicting*stat.StdDev(numeric.Map(f.draws, gap), nil)+1e-9
}

// Process returns the estimated process. It has none under the ordinate method,
// or from ages without a given matrix. From ages, a type's life is taken to be the
// same whatever follows it.
func (f *Fleet) Process() (Process, bool) {
	if f.own.matrix == nil || f.own.guesses[0].life == nil {
		return Process{}, false
	}
	return f.process(f.own), true
}

func (f *Fleet) process(s state) Process {
	c := f.census
	p := Process{life.Transitions{Types: c.types, P: s.matrix}, square[dist.Life](len(c.types))}
	for i, x := range c.cells {
		for to := range c.types {
			if x.to < 0 || x.to == to {
				p.Lives[x.from][to] = s.guesses[i].life
			}
		}
	}
	return p
}

// Demand is the Markov renewal function of a fleet, with its ranges.
type Demand struct {
	Renewals
	// Lower and Upper are indexed like M, and are NaN without draws.
	Lower, Upper [][][]float64
	// FailedDraws counts the draws that could not be solved.
	FailedDraws int
}

// ErrNoProcess reports that a fleet has no Process.
var ErrNoProcess = errors.New("demand from a fresh item needs lives fitted by likelihood, and either the successors or the transition matrix")

// Demand returns the items of each type that one position needs up to a horizon,
// from a fresh item of each type. In steady state it needs Rate times the horizon.
// progress, if not nil, receives the share of the work done.
func (f *Fleet) Demand(ctx context.Context, horizon float64, progress func(done float64)) (*Demand, error) {
	p, ok := f.Process()
	if !ok {
		return nil, ErrNoProcess
	}
	exact, err := p.Renewals(ctx, horizon)
	if err != nil {
		return nil, err
	}
	quick := roughQuadrature()
	rough, err := p.march(ctx, horizon, exact.roughSteps, quick)
	if err != nil {
		return nil, err
	}
	drawn, failed, err := band.Map(ctx, f.draws, progress, func(s state) ([][][]float64, error) {
		return f.process(s).march(ctx, horizon, exact.roughSteps, quick)
	})
	if err != nil {
		return nil, err
	}
	n := len(f.Types)
	d := &Demand{Renewals: *exact, Lower: square[[]float64](n), Upper: square[[]float64](n), FailedDraws: failed}
	for i := range n {
		for k := range n {
			// The coarse grid errs alike for the estimate and for its draws.
			d.Lower[i][k], d.Upper[i][k] = band.Columns(drawn, len(d.Times), f.confidence, func(m [][][]float64, t int) float64 {
				return max(m[i][k][t]+exact.M[i][k][t]-rough[i][k][t], 0)
			})
		}
	}
	return d, nil
}
