package renewals

import (
	"cmp"
	"context"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/analysis/renewal"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/page/survival"
	"relkit/internal/study"
)

// Result is the renewal function by one method.
type Result struct {
	// The model is Kaplan-Meier's for every method that needs no family.
	engine.ModelWithDraws
	estimator renewal.Estimator
	*solution
	// points are at the times asked for, or else at round ones. focus is the
	// one that the summary speaks of.
	points []point
	focus  point
}

// solution is the slow part of a result.
type solution struct {
	curve       []point
	failedDraws int
	// count is the distribution of N at the focus; it may be empty.
	count renewal.Count
	// withoutModel and line, where not nil, are there to compare with.
	withoutModel renewal.Function
	line         *renewal.Line
}

// point is the renewal function at one time, with the limits of M.
type point struct {
	renewal.Point
	Lower, Upper float64
	// Rate is M′, or NaN.
	Rate float64
}

func compute(ctx context.Context, e *engine.Engine, s study.Study) (*Result, error) {
	r, err := read(ctx, e, s)
	if err != nil {
		return nil, err
	}
	at, grid, focus := r.times()
	in, set := &r.Inputs, &r.estimator
	set.Start = renewal.Start{Age: in.Number(FirstAge), Steady: Steady.In(s.Settings).Meaning}
	set.Step, set.Terms, set.Table = in.Optional(Step), int(in.Optional(Terms)), survival.TableOptions(s.Settings)
	if set.Start != (renewal.Start{}) && !takesStart(s.Settings) {
		return nil, Method.Errorf("%s starts from a new item: use auto or kaplan-meier for any other start", set.Method)
	}
	key := struct {
		model       engine.ModelKey
		uncertainty study.Uncertainty
		method      renewal.Method
		start       renewal.Start
		withdrawals empirical.Withdrawals
		step, focus float64
		terms       int
		grid, edges engine.List
	}{r.ModelKey(), r.Uncertainty, set.Method, set.Start, set.Table.Withdrawals, set.Step, focus, set.Terms, engine.ListOf(grid),
		engine.ListOf(set.Table.Breaks)}
	r.solution, err = engine.Remember(ctx, r.Memo, key, func() (*solution, error) { return r.solve(ctx, e, grid, focus) })
	if err != nil {
		return nil, err
	}
	r.FailedDraws += r.failedDraws
	r.points, r.focus = numeric.Map(at, r.at), r.at(focus)
	return r, nil
}

func (s *solution) at(t float64) point {
	i, _ := slices.BinarySearchFunc(s.curve, t, func(p point, t float64) int { return cmp.Compare(p.T, t) })
	return s.curve[i]
}

// read finds the model that the method rests on.
func read(ctx context.Context, e *engine.Engine, s study.Study) (*Result, error) {
	method, rested := Method.In(s.Settings).Meaning, s
	if !method.NeedsModel() {
		rested.Settings.Model.Choose(study.KaplanMeier)
		if method != renewal.MethodKaplanMeier {
			rested = rested.WithoutRanges() // The method resamples the data itself.
		}
	}
	m, err := e.ModelWithDraws(ctx, rested)
	if err == nil && Steady.In(s.Settings).Meaning {
		m, err = m.InSteadyState(ctx)
	}
	m.Inputs = study.Inputs{Settings: s.Settings}
	m.Uncertainty = m.Inputs.Uncertainty()
	return &Result{ModelWithDraws: m, estimator: renewal.Estimator{Method: method}}, err
}

// times returns those of the table, the finer ones of the curves, which include them, and the focus.
func (r *Result) times() (at, grid []float64, focus float64) {
	round := r.WithinKnown(numeric.RoundSteps(r.Span(3, 3), 10))
	at, focus = At.Numbers(r.Inputs.Settings), r.Inputs.NumberOr(At, round[(len(round)-1)*2/3])
	top := round[len(round)-1]
	if len(at) == 0 {
		at = round
	} else if last := slices.Max(at); last > 0 && (last > top || r.estimator.Method != renewal.MethodAuto) {
		top = last
	} else if last > 0 {
		top = min(top, 5*last)
	}
	even := numeric.Spaced(0, top, 101)
	for i, t := range even[:100] {
		even[i] = numeric.Significant(t, 12)
	}
	return at, numeric.Union(at, even), focus
}

func (r *Result) solve(ctx context.Context, e *engine.Engine, grid []float64, focus float64) (*solution, error) {
	from, u := renewal.Evidence{Life: r.Life, Draws: r.Draws.Lives}, r.Uncertainty
	if r.Population != nil {
		from.Sample = r.Population.Sample
	}
	f, err := r.estimator.Solve(ctx, from, slices.Max(grid))
	if err != nil {
		return nil, err
	}
	points := numeric.Map(grid, f.At)
	lower, upper, failed, err := r.estimator.Limits(ctx, from, points, band.Level(u.Confidence, r.Worst),
		renewal.DrawOptions{Resamples: u.Draws, Seed: u.Seed, Progress: e.Progress})
	if err != nil {
		return nil, err
	}
	s := &solution{failedDraws: failed}
	for i, t := range grid {
		if r.Worst {
			lower[i] = min(lower[i], 0)
		}
		s.curve = append(s.curve, point{points[i], lower[i], upper[i], renewal.Rate(f, t)})
	}
	r.surround(ctx, s, s.at(focus), slices.Max(grid))
	return s, ctx.Err()
}

// mostCounted is the mean number of renewals up to which their distribution is drawn.
const mostCounted = 500

// surround adds what is shown beside the function. Each is left out where it does not exist.
func (r *Result) surround(ctx context.Context, s *solution, focus point, top float64) {
	start := r.estimator.Start
	if takesStart(r.Inputs.Settings) && focus.T > 0 && focus.M <= mostCounted {
		if counts, err := renewal.SolveCounts(ctx, r.Life, focus.T, renewal.Options{Start: start}); err == nil {
			s.count = counts.At(focus.T)
		}
	}
	if r.ModelFree {
		return
	}
	if start == (renewal.Start{}) {
		s.line, _ = renewal.Asymptote(ctx, r.Life, top)
	}
	if p := r.Population; p != nil && p.HasLives() && p.Sample.Failures() > 0 {
		if curve, err := p.Estimate(ctx); err == nil {
			l, options := curve.Life(), renewal.Options{Tolerance: band.Tolerance, Start: start, MeanOnly: true}
			if f, err := renewal.Solve(ctx, l, min(top, dist.KnownUntil(l)-start.Age), options); err == nil {
				s.withoutModel = f
			}
		}
	}
}
