package simulate

import (
	"context"
	"maps"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/renewal"
	"relkit/internal/base/parallel"
)

// In a scale family M and V depend only on the shape and on t/scale. So a few
// dozen shapes are solved, and each run interpolates ln M and ln V among the
// nearest, at a cost far below a solve of its own.
const (
	// shapeStep is the spacing of the solved shapes, in ln shape.
	shapeStep = 0.05
	stencil   = 5
	// roughest is the largest fourth difference at which a stencil is trusted.
	// The error of interpolation is then below about 1e-4.
	roughest = 2e-3
)

// scaled is a fit as a place among the solved shapes, and a scale.
type scaled struct {
	// first is the lowest shape of the stencil, in steps, and offset the fit's
	// distance from it.
	first         int
	offset, scale float64
}

// scaledOf reports false for a family that has more than a shape and a scale.
func scaledOf(family *dist.Family, parameters []float64) (scaled, bool) {
	if len(parameters) != 2 || family.LogScale == nil && family != dist.GammaFamily {
		return scaled{}, false
	}
	shape, scale := parameters[0], parameters[0]*parameters[1]
	if family.LogScale != nil {
		location, spread := family.LogScale.LocationScale(parameters)
		shape, scale = 1/spread, math.Exp(location)
	}
	steps := math.Log(shape) / shapeStep
	first := math.Round(steps) - stencil/2
	return scaled{int(first), steps - first, scale}, true
}

// unitLife returns the member with a solved shape, and a scale of 1. The gamma's
// scale is taken as its mean, so that neighbouring shapes have like curves.
func unitLife(family *dist.Family, steps int) dist.Life {
	shape := math.Exp(float64(steps) * shapeStep)
	if family.LogScale == nil {
		return family.Member([]float64{shape, 1 / shape})
	}
	return family.Member(family.LogScale.Parameters(0, 1/shape))
}

// solvedShape is the renewal function of one shape, with ln M and ln V tabulated
// against ln t, since reading a table is far quicker than reading the function.
type solvedShape struct {
	renewal.Function
	from, step float64
	m, v       []float64
}

// mostTabulated bounds a table, which leaves earlier times to the function.
const mostTabulated = 600

func (s *solvedShape) tabulate(shape, earliest float64) {
	top := math.Log(s.Horizon())
	s.step = 0.05 / max(shape, 2)
	n := int(min((top-math.Log(earliest))/s.step+stencil, mostTabulated))
	s.from = top - float64(n)*s.step
	for i := range n {
		p := s.At(math.Exp(s.from + float64(i)*s.step))
		s.m, s.v = append(s.m, math.Log(p.M)), append(s.v, math.Log(p.V))
	}
}

// logs returns ln M and ln V at ln t.
func (s *solvedShape) logs(logTime float64) (m, v float64) {
	x := (logTime - s.from) / s.step
	if first := math.Round(x) - stencil/2; first >= 0 && first+stencil <= float64(len(s.m)) {
		i := int(first)
		m, v = newton([stencil]float64(s.m[i:]), x-first), newton([stencil]float64(s.v[i:]), x-first)
		if !math.IsNaN(m + v) {
			return m, v
		}
	}
	p := s.At(math.Exp(logTime))
	return math.Log(p.M), math.Log(p.V)
}

// shapes holds the solved shapes by their step.
type shapes map[int]*solvedShape

// solveShapes solves each shape that several runs need, as far as they need it.
func solveShapes(ctx context.Context, runs []run, family *dist.Family, o Options) (shapes, error) {
	if o.Estimator == FittedAsymptote {
		return nil, nil
	}
	scales := map[int][]float64{}
	for _, r := range runs {
		if s, ok := scaledOf(family, r.parameters); ok {
			for step := s.first; step < s.first+stencil; step++ {
				scales[step] = append(scales[step], s.scale)
			}
		}
	}
	solved := shapes{}
	for step, needs := range scales {
		if len(needs) >= stencil {
			solved[step] = new(solvedShape)
		}
	}
	steps := slices.Collect(maps.Keys(solved))
	return solved, parallel.Each(ctx, len(steps), nil, func(i int) error {
		s, needs := solved[steps[i]], scales[steps[i]]
		slices.Sort(needs)
		// A wild fit must not coarsen the solve for all the others.
		reach := 1.1 * slices.Max(o.Times) / max(needs[0], needs[len(needs)/2]/4)
		// The runs near a shape that cannot be solved solve their own.
		if f, err := o.solve(ctx, renewal.Evidence{Life: unitLife(family, steps[i])}, reach); err == nil {
			s.Function = f
			if len(needs)*len(o.Times) > mostTabulated {
				s.tabulate(math.Exp(float64(steps[i])*shapeStep), slices.Min(o.Times)/needs[len(needs)-1])
			}
		}
		return nil
	})
}

// interpolate fills in a run's estimates, and reports whether they can be trusted.
func (solved shapes) interpolate(r *run, s scaled, times []float64) bool {
	var near [stencil]*solvedShape
	for j := range near {
		near[j] = solved[s.first+j]
		if near[j] == nil || near[j].Function == nil {
			return false
		}
	}
	for i, t := range times {
		var m, v [stencil]float64
		logTime := math.Log(t / s.scale)
		for j, shape := range near {
			m[j], v[j] = shape.logs(logTime)
		}
		r.m[i], r.v[i] = math.Exp(newton(m, s.offset)), math.Exp(newton(v, s.offset))
		if math.IsNaN(r.m[i] + r.v[i]) {
			return false
		}
	}
	return true
}

// newton evaluates the polynomial through values at 0, 1, 2 and so on by forward
// differences. It is NaN if they are too rough.
func newton(values [stencil]float64, x float64) float64 {
	sum, weight := values[0], 1.0
	for order := 1; order < stencil; order++ {
		for j := range stencil - order {
			values[j] = values[j+1] - values[j]
		}
		weight *= (x - float64(order-1)) / float64(order)
		sum += weight * values[0]
	}
	if math.Abs(values[0]) <= roughest {
		return sum
	}
	return math.NaN()
}

// solveFits finds M and V for each run that has a fit.
func solveFits(ctx context.Context, runs []run, family *dist.Family, o Options, progress func(float64)) error {
	solved, err := solveShapes(ctx, runs, family, o)
	if err != nil {
		return err
	}
	return parallel.Each(ctx, len(runs), progress, func(i int) error {
		if r := &runs[i]; r.parameters != nil {
			r.err = solved.read(ctx, r, family, o)
		}
		return nil
	})
}

// read fills in a run's estimates, by a solve of its own where it must.
func (solved shapes) read(ctx context.Context, r *run, family *dist.Family, o Options) error {
	if s, ok := scaledOf(family, r.parameters); ok && solved.interpolate(r, s, o.Times) {
		return nil
	}
	for i := range r.m {
		r.m[i], r.v[i] = math.NaN(), math.NaN()
	}
	f, err := o.solve(ctx, renewal.Evidence{Life: family.Member(r.parameters)}, slices.Max(o.Times))
	if err == nil {
		r.read(f, o.Times)
	}
	return err
}
