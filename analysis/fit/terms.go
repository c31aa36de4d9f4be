package fit

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
)

// point is a number of units at one age.
type point struct{ age, weight float64 }

// span is a number of units that failed within (from, to].
type span struct{ from, to, weight float64 }

// terms are a sample sorted into the parts of its log-likelihood:
//
//	Σ ln f(exact) − Σ H(suspended) + Σ ln(S(from) − S(to)) + Σ H(entered)
//
// Each list of points is in ascending order of age.
type terms struct {
	exact, suspended, entered []point
	spans                     []span
	constant                  float64
}

// narrowSpan is the relative width below which S(from) − S(to) would cancel,
// and the density times the width is as good.
const narrowSpan = 1e-7

func termsOf(sample *life.Sample) *terms {
	observations := sample.Observations()
	t := &terms{
		exact:     make([]point, 0, min(sample.Failures(), len(observations))),
		suspended: make([]point, 0, min(sample.Suspensions(), len(observations))),
	}
	for _, o := range observations {
		weight := float64(o.Count)
		switch kind := o.Kind(); {
		case kind == life.Suspension:
			t.suspended = appendPoint(t.suspended, point{o.Start, weight})
		case kind == life.Exact:
			t.exact = appendPoint(t.exact, point{o.Start, weight})
		case o.End-o.Start < narrowSpan*o.End:
			t.exact = append(t.exact, point{(o.Start + o.End) / 2, weight})
			t.constant += weight * math.Log(o.End-o.Start)
		default:
			t.spans = append(t.spans, span{o.Start, o.End, weight})
		}
		if o.Entry > 0 {
			t.entered = append(t.entered, point{o.Entry, weight})
		}
	}
	slices.SortFunc(t.entered, byAge)
	return t
}

func byAge(a, b point) int { return cmp.Compare(a.age, b.age) }

func appendPoint(points []point, p point) []point {
	if n := len(points); n > 0 && points[n-1].age == p.age {
		points[n-1].weight += p.weight
		return points
	}
	return append(points, p)
}

func (t *terms) size() int { return len(t.exact) + len(t.suspended) + len(t.entered) + len(t.spans) }

// logLikelihood returns the log-likelihood of a life; NaN or −Inf where the
// data are impossible under it.
func (t *terms) logLikelihood(l dist.Continuous) float64 {
	sum := t.constant
	for _, p := range t.exact {
		sum += p.weight * l.LogDensity(p.age)
	}
	for _, p := range t.suspended {
		sum -= p.weight * l.CumulativeHazard(p.age)
	}
	for _, p := range t.entered {
		sum += p.weight * l.CumulativeHazard(p.age)
	}
	for _, s := range t.spans {
		from := l.CumulativeHazard(s.from)
		sum += s.weight * (math.Log(-math.Expm1(from-l.CumulativeHazard(s.to))) - from)
	}
	return sum
}

// score returns the log-likelihood, and writes its gradient by the parameters.
func (t *terms) score(l dist.Parametric, gradient []float64) float64 {
	if t.size() > 4*chunkSize {
		return t.scoreInChunks(l, gradient)
	}
	k := len(gradient)
	scratch := make([]float64, 2*k)
	part, other := scratch[:k], scratch[k:]
	clear(gradient)
	add := func(weight float64, values []float64) {
		for i, v := range values {
			gradient[i] += weight * v
		}
	}
	sum := t.constant
	for _, p := range t.exact {
		sum += p.weight * l.LogDensityScore(p.age, part)
		add(p.weight, part)
	}
	for _, p := range t.suspended {
		sum -= p.weight * l.HazardScore(p.age, part)
		add(-p.weight, part)
	}
	for _, p := range t.entered {
		sum += p.weight * l.HazardScore(p.age, part)
		add(p.weight, part)
	}
	for _, s := range t.spans {
		from := 0.0
		clear(other)
		if s.from > 0 {
			from = l.HazardScore(s.from, other)
		}
		gap := l.HazardScore(s.to, part) - from
		sum += s.weight * (math.Log(-math.Expm1(-gap)) - from)
		odds := 1 / math.Expm1(gap)
		add(-s.weight*(1+odds), other)
		if odds > 0 {
			add(s.weight*odds, part)
		}
	}
	return sum
}

// chunkSize is fixed, so that sums do not depend on the number of cores.
const chunkSize = 4096

func (t *terms) scoreInChunks(l dist.Parametric, gradient []float64) float64 {
	n := t.size()/chunkSize + 1
	sums, gradients := make([]float64, n), make([][]float64, n)
	// Nothing can fail, and the work is too brief to need cancelling.
	_ = parallel.Each(context.Background(), n, nil, func(i int) error {
		part := terms{exact: chunk(t.exact, i, n), suspended: chunk(t.suspended, i, n),
			entered: chunk(t.entered, i, n), spans: chunk(t.spans, i, n)}
		gradients[i] = make([]float64, len(gradient))
		sums[i] = part.score(l, gradients[i])
		return nil
	})
	clear(gradient)
	for _, g := range gradients {
		floats.Add(gradient, g)
	}
	return t.constant + floats.SumCompensated(sums)
}

func chunk[T any](all []T, i, n int) []T { return all[i*len(all)/n : (i+1)*len(all)/n] }

// steadyLogLikelihood reads the ages as recurrence times, whose density is
// S(t)/mean.
func (t *terms) steadyLogLikelihood(l dist.Continuous) float64 {
	if len(t.suspended)+len(t.spans)+len(t.entered) > 0 {
		recurrence, err := dist.Equilibrium(l)
		if err != nil {
			return math.Inf(-1)
		}
		return t.logLikelihood(recurrence)
	}
	sum, logMean := t.constant, math.Log(dist.Mean(l))
	for _, p := range t.exact {
		sum -= p.weight * (l.CumulativeHazard(p.age) + logMean)
	}
	return sum
}

// failures returns one point for each failure term, an interval at its middle.
func (t *terms) failures() []point {
	if len(t.spans) == 0 {
		return t.exact
	}
	points := slices.Clone(t.exact)
	for _, s := range t.spans {
		points = append(points, point{(s.from + s.to) / 2, s.weight})
	}
	slices.SortFunc(points, byAge)
	return points
}

// youngestFailure returns the least age by which a unit is known to have failed.
func (t *terms) youngestFailure() float64 {
	youngest := math.Inf(1)
	if len(t.exact) > 0 {
		youngest = t.exact[0].age
	}
	for _, s := range t.spans {
		youngest = min(youngest, s.to)
	}
	return youngest
}

// oldestRunning returns the greatest age that a unit is known to have reached.
func (t *terms) oldestRunning() float64 {
	oldest := 0.0
	for _, points := range [][]point{t.exact, t.suspended} {
		if len(points) > 0 {
			oldest = max(oldest, points[len(points)-1].age)
		}
	}
	for _, s := range t.spans {
		oldest = max(oldest, s.from)
	}
	return oldest
}

func totalWeight(points []point) float64 {
	return numeric.Sum(points, func(p point) float64 { return p.weight })
}

// ageAtShare returns the age at which the running weight reaches a share of the whole.
func ageAtShare(points []point, share float64) float64 {
	left := share * totalWeight(points)
	for _, p := range points {
		left -= p.weight
		if left <= 0 {
			return p.age
		}
	}
	return points[len(points)-1].age
}
