package snapshot

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"
	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
)

// joint is the likelihood of all the transitions from one type, which running
// times with no known successor tie together. If a share w_k of the type's
// positions have successor k, an ended time adds w_k·S_k(x)/μ_k, and such a
// running time adds Σ_k w_k·∫ₓ^∞ S_k/μ_k.
//
// Its coordinates are each cell's free parameters, as logarithms where they are
// positive, and then the log odds of each share against the first.
type joint struct {
	own    []*life.Sample
	open   []life.Observation
	models []*fit.Model
}

// weighting gives each cell's claim on an open time.
type weighting func(t float64) []float64

// estimateJointly starts from fits in which the open times are shared out by the
// counts, and ends with Newton's method. Its draws are normal.
func (c *census) estimateJointly(ctx context.Context, cells []cell, o Options) ([]estimate, error) {
	from, open := c.types[cells[0].from], c.open[cells[0].from]
	if o.Ordinate || o.Family != nil && len(o.Family.Parameters) > 2 {
		return nil, fmt.Errorf("some items of type %q are still running with no next type, which needs the likelihood method and a family of one or two parameters", from)
	}
	j, total := &joint{}, positions(open)
	if sample, err := NewSample(open); err == nil {
		j.open = sample.Observations()
	}
	shares := make([]float64, len(cells))
	for k, x := range cells {
		sample, err := NewSample(x.times)
		if err != nil {
			return nil, c.errorIn(ctx, x, err)
		}
		j.own, shares[k] = append(j.own, sample), positions(x.times)
		total += shares[k]
	}
	floats.Scale(1/floats.Sum(shares), shares)
	u, information, err := j.maximum(ctx, shares, o)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	} else if err != nil {
		return nil, fmt.Errorf("the transitions from %q: %w", from, err)
	}
	return j.estimates(u, information, total, o.forCell(cells[0]))
}

var errNoJointMaximum = errors.New("too many times are still running to tell the lives and the successors apart: follow the fleet for longer, or fix the shape")

// maximum starts from the open times shared out by the counts. That gives short
// lives a false long tail, so families are chosen only after a first fit of
// Weibulls, or failing that exponentials, has shared the times out better.
func (j *joint) maximum(ctx context.Context, shares []float64, o Options) (u []float64, information *mat.SymDense, err error) {
	byCounts := func(float64) []float64 { return shares }
	if o.Family != nil || len(o.Fixed) > 0 {
		return j.fitFrom(ctx, shares, byCounts, o)
	}
	if u, _, err = j.fitFrom(ctx, shares, byCounts, Options{Family: dist.WeibullFamily}); err != nil {
		if u, _, err = j.fitFrom(ctx, shares, byCounts, Options{Family: dist.ExponentialFamily}); err != nil {
			return nil, nil, err
		}
	}
	_, better := j.values(u)
	return j.fitFrom(ctx, better, j.running(u), o)
}

// fitFrom fits each cell with its part of the open times, and climbs from there.
func (j *joint) fitFrom(ctx context.Context, shares []float64, weights weighting, o Options) ([]float64, *mat.SymDense, error) {
	samples, err := j.shareOut(weights)
	if err != nil {
		return nil, nil, err
	}
	j.models = make([]*fit.Model, len(samples))
	for k, sample := range samples {
		if j.models[k], err = fitSimple(ctx, sample, o); err != nil {
			j.models[k], err = fitPooled(ctx, samples, o)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	return climb(ctx, j.logLikelihood, j.coordinates(shares))
}

// fitPooled is the start for a cell whose share of the open times has no fit.
func fitPooled(ctx context.Context, samples []*life.Sample, o Options) (*fit.Model, error) {
	pooled, err := life.NewSample(slices.Concat(numeric.Map(samples, (*life.Sample).Observations)...))
	if err != nil {
		return nil, err
	}
	return fitSimple(ctx, pooled, o)
}

// fitSimple recommends as fit.Rank does, among families of at most two parameters.
func fitSimple(ctx context.Context, sample *life.Sample, o Options) (*fit.Model, error) {
	if o.Family != nil || len(o.Fixed) > 0 {
		model, _, err := fitTimes(ctx, sample, o)
		return model, err
	}
	var best *fit.Model
	lowest := math.Inf(1)
	for _, family := range dist.Families() {
		if len(family.Parameters) > 2 {
			continue
		}
		model, err := fit.Fit(ctx, sample, family, fit.Options{Recurrence: true})
		if err != nil {
			continue
		}
		score := model.Score()
		switch family {
		case dist.WeibullFamily:
			score -= 2
		case dist.ExponentialFamily:
			score = math.MaxFloat64
		}
		if score < lowest {
			best, lowest = model, score
		}
	}
	if best == nil {
		return nil, errNoFamily
	}
	return best, nil
}

// shareOut adds the open times to the cells, in proportion to their weights. What rounding leaves is carried to the next time.
func (j *joint) shareOut(weights weighting) ([]*life.Sample, error) {
	observations, owed := make([][]life.Observation, len(j.own)), make([]float64, len(j.own))
	for _, o := range j.open {
		w := weights(o.Start)
		floats.AddScaled(owed, float64(o.Count)/floats.Sum(w), w)
		for k := range owed {
			if n := math.Round(owed[k]); n > 0 {
				observations[k], owed[k] = append(observations[k], life.Suspended(o.Start, int(n))), owed[k]-n
			}
		}
	}
	samples := make([]*life.Sample, len(j.own))
	for k, own := range j.own {
		var err error
		if samples[k], err = life.NewSample(append(observations[k], own.Observations()...)); err != nil {
			return nil, err
		}
	}
	return samples, nil
}

func (j *joint) coordinates(shares []float64) (u []float64) {
	for _, m := range j.models {
		for i, value := range m.Parameters {
			if m.Family.Parameters[i].Domain != dist.Real {
				value = math.Log(value)
			}
			if !m.IsFixed(i) {
				u = append(u, value)
			}
		}
	}
	for _, share := range shares[1:] {
		u = append(u, math.Log(share/shares[0]))
	}
	return u
}

// values is the inverse of coordinates.
func (j *joint) values(u []float64) (parameters [][]float64, shares []float64) {
	for _, m := range j.models {
		p := slices.Clone(m.Parameters)
		for i := range p {
			if m.IsFixed(i) {
				continue
			}
			p[i], u = u[0], u[1:]
			if m.Family.Parameters[i].Domain != dist.Real {
				p[i] = math.Exp(p[i])
			}
		}
		parameters = append(parameters, p)
	}
	shares = append([]float64{1}, numeric.Map(u, math.Exp)...)
	floats.Scale(1/floats.Sum(shares), shares)
	return parameters, shares
}

// recurrences returns each cell's distribution of recurrence times and its share,
// or nothing if a mean life is infinite.
func (j *joint) recurrences(u []float64) (times []dist.Continuous, shares []float64) {
	parameters, shares := j.values(u)
	for k, p := range parameters {
		l, err := dist.Equilibrium(j.models[k].Family.Member(p))
		if err != nil {
			return nil, nil
		}
		times = append(times, l)
	}
	return times, shares
}

// running returns the chance of each successor together with running past a time.
func (j *joint) running(u []float64) weighting {
	times, shares := j.recurrences(u)
	return func(t float64) []float64 {
		chances := make([]float64, len(times))
		for k, l := range times {
			chances[k] = shares[k] * dist.Survival(l, t)
		}
		return chances
	}
}

func (j *joint) logLikelihood(u []float64) float64 {
	times, shares := j.recurrences(u)
	if times == nil {
		return math.Inf(-1)
	}
	sum := 0.0
	for k, sample := range j.own {
		sum += float64(sample.Units()) * math.Log(shares[k])
		for _, o := range sample.Observations() {
			if o.Kind() == life.Exact {
				sum += float64(o.Count) * times[k].LogDensity(o.Start)
			} else {
				sum -= float64(o.Count) * times[k].CumulativeHazard(o.Start)
			}
		}
	}
	for _, o := range j.open {
		chance := 0.0
		for k, l := range times {
			chance += shares[k] * dist.Survival(l, o.Start)
		}
		sum += float64(o.Count) * math.Log(chance)
	}
	return sum
}

// climb maximises f by Newton's method with Levenberg's damping, and returns the
// information at the top.
func climb(ctx context.Context, f func([]float64) float64, u []float64) ([]float64, *mat.SymDense, error) {
	n, value := len(u), f(u)
	information, damped := mat.NewSymDense(n, nil), mat.NewSymDense(n, nil)
	for i := 0; i < 60 && ctx.Err() == nil; i++ {
		gradient := fd.Gradient(nil, f, u, &fd.Settings{Formula: fd.Central, Step: 1e-4, Concurrent: true})
		fd.Hessian(information, f, u, &fd.Settings{Formula: fd.Central, Step: 1e-3, Concurrent: true})
		information.ScaleSym(-1, information)
		for damping := 0.0; ; damping = max(4*damping, 0.1) {
			if damping > 1e12 {
				return nil, nil, errNoJointMaximum
			}
			damped.CopySym(information)
			for d := range n {
				damped.SetSym(d, d, information.At(d, d)+damping)
			}
			var factor mat.Cholesky
			next := mat.NewVecDense(n, nil)
			if !factor.Factorize(damped) || factor.SolveVecTo(next, mat.NewVecDense(n, gradient)) != nil {
				continue
			}
			step := next.RawVector().Data
			size := floats.Norm(step, math.Inf(1))
			floats.Add(step, u)
			if damping == 0 && size < 1e-4 {
				return step, information, nil
			}
			if !(size < 1) {
				continue
			}
			if higher := f(step); higher > value {
				u, value = step, higher
				break
			}
		}
	}
	return nil, nil, errNoJointMaximum
}

func (j *joint) estimates(u []float64, information *mat.SymDense, total float64, o Options) ([]estimate, error) {
	source := parallel.Source(o.Seed, 0)
	normal, ok := distmv.NewNormalPrecision(u, information, source)
	samples, err := j.shareOut(j.running(u))
	if !ok || err != nil {
		return nil, errNoJointMaximum
	}
	row, counts := make([]estimate, len(samples)), distuv.Gamma{Alpha: total + 0.5, Beta: 1, Src: source}
	for range o.Draws {
		parameters, shares := j.values(normal.Rand(nil))
		n := counts.Rand()
		for k, m := range j.models {
			row[k].draws = append(row[k].draws, guessOf(n*shares[k], m.Family.Member(parameters[k])))
		}
	}
	parameters, shares := j.values(u)
	for k, m := range j.models {
		row[k].Sample = samples[k]
		row[k].setLife(m.Family, parameters[k], total*shares[k], o.Confidence)
	}
	return row, nil
}
