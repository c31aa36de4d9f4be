package fit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
)

// ShapeRange says, from experience, that a Weibull shape is 95% sure to lie between two values.
type ShapeRange struct{ Lower, Upper float64 }

// The ends of a ShapeRange lie within these, far beyond any real shape.
const leastShape, greatestShape = 0.01, 1000

// Check returns an error that completes a sentence about the range.
func (r ShapeRange) Check() error {
	switch {
	case !(r.Lower > 0 && r.Lower < r.Upper):
		return fmt.Errorf("must run from a shape above 0 to a higher one, not from %g to %g", r.Lower, r.Upper)
	case r.Lower < leastShape || r.Upper > greatestShape:
		return fmt.Errorf("must lie within %g to %d, not from %g to %g", leastShape, greatestShape, r.Lower, r.Upper)
	}
	return nil
}

// ErrNoSurvival reports a sample that sets no lower limit to life.
var ErrNoSurvival = errors.New("no unit is known to have survived any time")

// Posterior is what a sample and a ShapeRange together say of a Weibull life. It is immutable.
//
// The prior is normal in ln shape and flat in ln scale. It is multiplied by the likelihood, and
// by the root of the failures expected in the data, without which lower bounds lie too high.
// With no failures the shape keeps its prior, and the failures expected are exponential.
//
// In its methods, a confidence of 0 means 0.95.
type Posterior struct {
	// Shape is the median.
	Shape float64

	failures int
	atMedian shapedTerms
	// logShape is the marginal, and given has a conditional for each of its places.
	logShape tabulated
	given    []givenShape
}

// givenShape is the posterior at one shape, of the log of the failures expected in the data.
type givenShape struct {
	tabulated
	// logScale is that of the life that expects one failure.
	shape, logScale, weight float64
}

func (g givenShape) life(logExpected float64) dist.Weibull {
	return dist.Weibull{Shape: g.shape, Scale: math.Exp(min(max(g.logScale-logExpected/g.shape, -600), 600))}
}

// NewPosterior joins a range for the shape to a sample, which may have no failures.
func NewPosterior(ctx context.Context, sample *life.Sample, shapes ShapeRange) (*Posterior, error) {
	if err := shapes.Check(); err != nil {
		return nil, fmt.Errorf("the range of the shape %w", err)
	}
	data := termsOf(sample).thinned()
	if !(atShape(data, 1).survived > 0) {
		return nil, ErrNoSurvival
	}
	p := &Posterior{failures: sample.Failures()}
	centre, sd := math.Log(shapes.Lower*shapes.Upper)/2, math.Log(shapes.Upper/shapes.Lower)/(2*numeric.CriticalValue(0.95))
	const nodes = 201
	// The last places at which the marginal is evaluated are those of its table.
	p.logShape = tabulate(func(x float64) float64 {
		if ctx.Err() != nil {
			return 0
		}
		g := p.conditional(data, math.Exp(x))
		g.weight = g.logMass - (x-centre)*(x-centre)/(2*sd*sd)
		if math.IsNaN(g.weight) {
			g.weight = math.Inf(-1)
		}
		p.given = append(p.given, g)
		return g.weight
	}, centre, 7*sd, nodes)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if !numeric.Finite(p.logShape.logMass) {
		return nil, errors.New("the data are all but impossible at these shapes: check the range of the shape")
	}
	p.given, p.Shape = slices.Clone(p.given[len(p.given)-nodes:]), math.Exp(p.logShape.quantile(0.5))
	p.atMedian = atShape(data, p.Shape)
	step := (p.logShape.places[nodes-1] - p.logShape.places[0]) / (nodes - 1)
	for i, g := range p.given {
		p.given[i].weight = step * math.Exp(g.weight-p.logShape.logMass)
	}
	return p, nil
}

func (p *Posterior) conditional(data *terms, shape float64) givenShape {
	w, failures := atShape(data, shape), float64(p.failures)
	logExposure := math.Log(w.exposure)
	logDensity := func(u float64) float64 { return w.logLikelihood(u-logExposure) + u/2 - math.Log(shape) }
	if p.failures == 0 {
		logDensity = func(u float64) float64 { return u - math.Exp(u) }
	}
	g := w.given()
	g.tabulated = tabulate(logDensity, math.Log(failures+0.5), 8/math.Sqrt(failures+0.5), 400)
	return g
}

// Life returns the Weibull of the median shape, with the likeliest scale for that. With no failures
// it has the scale of ZeroFailureBound instead, and only then does the confidence matter.
func (p *Posterior) Life(confidence float64) dist.Weibull {
	w := p.atMedian
	logExpected := math.Log(-math.Log1p(-cmp.Or(confidence, 0.95)))
	if p.failures > 0 {
		logExpected, _ = numeric.Minimum(func(u float64) float64 { return -w.logLikelihood(u - math.Log(w.exposure)) }, -30, 40, 1e-9)
	}
	return w.given().life(logExpected)
}

// ShapeBounds returns the shape with its limits.
func (p *Posterior) ShapeBounds(confidence float64) Interval {
	tail := (1 - cmp.Or(confidence, 0.95)) / 2
	return Interval{p.Shape, math.Exp(p.logShape.quantile(tail)), math.Exp(p.logShape.quantile(1 - tail))}
}

// Limits returns those of a quantity that at any one shape is in proportion to a power of the
// scale: a B-life, the mean, a cumulative hazard or the scale itself. With no failures only the
// unfavourable limit exists. It is then one-sided, and the other is 0 or +Inf.
func (p *Posterior) Limits(quantity func(dist.Life) float64, confidence float64) (lower, upper float64) {
	// The log of the quantity is level + slope·u, for u the log of the failures expected.
	type line struct {
		givenShape
		level, slope float64
	}
	var lines []line
	from, to := math.Inf(1), math.Inf(-1)
	for _, g := range p.given {
		first, last := g.places[0], g.places[len(g.places)-1]
		a, b := logWithin(quantity(g.life(first))), logWithin(quantity(g.life(last)))
		if g.weight > 0 {
			slope := (b - a) / (last - first)
			lines, from, to = append(lines, line{g, a - slope*first, slope}), min(from, a, b), max(to, a, b)
		}
	}
	quantile := func(share float64) float64 {
		excess := func(x float64) float64 {
			return numeric.Sum(lines, func(l line) float64 {
				below := l.cdf((x - l.level) / l.slope)
				if l.slope < 0 {
					below = 1 - below
				}
				return l.weight * below
			}) - share
		}
		return math.Exp(numeric.Root(excess, from, to, -share, 1-share, 1e-9))
	}
	confidence = cmp.Or(confidence, 0.95)
	switch {
	case p.failures > 0:
		return quantile((1 - confidence) / 2), quantile((1 + confidence) / 2)
	case numeric.Sum(lines, func(l line) float64 { return l.slope }) > 0:
		return 0, quantile(confidence)
	}
	return quantile(1 - confidence), math.Inf(1)
}

// logWithin keeps the log of 0 or of infinity finite.
func logWithin(x float64) float64 { return min(max(math.Log(x), -740), 700) }

// Draws returns equally plausible Weibull lives, the same for a given seed.
func (p *Posterior) Draws(ctx context.Context, options DrawOptions) (Draws, error) {
	if options.Count <= 0 {
		return Draws{}, nil
	}
	return collect(ctx, WeightedLikelihood, options, func(i int) dist.Life {
		source := parallel.Source(options.Seed, i)
		logShape, share := p.logShape.quantile(source.Float64()), source.Float64()
		// The scale is interpolated between those of the neighbouring shapes.
		above, _ := slices.BinarySearch(p.logShape.places, logShape)
		above = min(max(above, 1), len(p.given)-1)
		logScales := numeric.Map(p.given[above-1:above+1], func(g givenShape) float64 { return math.Log(g.life(g.quantile(share)).Scale) })
		return dist.Weibull{Shape: math.Exp(logShape), Scale: math.Exp(interpolate(p.logShape.places[above-1:above+1], logScales, logShape))}
	})
}

// shapedTerms are a sample's terms for a Weibull of one shape, whose cumulative hazard is
// θ·(t/reference)^shape.
type shapedTerms struct {
	shape, reference, exact, constant float64
	// survived sums (t/reference)^shape over the ages that units are known to have passed through.
	// exposure adds half of each interval of failure.
	survived, exposure float64
	// gaps holds its rise over each such interval, as an age.
	gaps []point
}

func atShape(data *terms, shape float64) shapedTerms {
	w := shapedTerms{shape: shape, reference: data.oldestRunning(), exact: totalWeight(data.exact)}
	power := func(t float64) float64 { return min(math.Pow(t/w.reference, shape), 1e100) }
	sum := func(points []point) float64 {
		return numeric.Sum(points, func(p point) float64 { return p.weight * power(p.age) })
	}
	w.constant = numeric.Sum(data.exact, func(p point) float64 { return p.weight * (math.Log(shape) + shape*math.Log(p.age/w.reference)) })
	w.survived = sum(data.exact) + sum(data.suspended) - sum(data.entered)
	for _, s := range data.spans {
		from := power(s.from)
		w.survived += s.weight * from
		w.exposure += s.weight * (power((s.from+s.to)/2) - from)
		w.gaps = append(w.gaps, point{max(power(s.to)-from, 1e-100), s.weight})
	}
	w.exposure += w.survived
	if len(w.gaps) > condenseAbove {
		slices.SortFunc(w.gaps, byAge)
		w.gaps = condense(w.gaps, 3, 24)
	}
	return w
}

// given returns a givenShape that has yet to be tabulated.
func (w shapedTerms) given() givenShape {
	return givenShape{shape: w.shape, logScale: math.Log(w.reference) + math.Log(w.exposure)/w.shape}
}

// logLikelihood leaves out a constant that depends on neither parameter.
func (w shapedTerms) logLikelihood(logTheta float64) float64 {
	theta := math.Exp(logTheta)
	return w.constant + w.exact*logTheta - theta*w.survived +
		numeric.Sum(w.gaps, func(g point) float64 { return g.weight * math.Log(-math.Expm1(-theta*g.age)) })
}
