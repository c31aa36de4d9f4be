package fit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
)

// PowerLaw is the process of Crow (1974), fitted to several systems whose repairs
// leave them as old as they were. It is immutable.
type PowerLaw struct {
	// Life has the expected number of failures by each age as its cumulative
	// hazard. A shape above 1 means that the systems age.
	Life dist.Weibull
	// Failures is the number fitted. Those at age 0, which the process cannot
	// give, are left out and counted in AtZero.
	Failures, AtZero int
	// Dispersion is the variance of the systems' counts over that of the process,
	// where it is significantly above 1, and otherwise 1. The draws allow for it.
	Dispersion float64

	// runs are the stretches of age that were observed, and logAges is the sum of ln(age/longest) over the failures.
	runs             []run
	logAges, longest float64
	// shapeDispersion is the like of Dispersion for the shape.
	shapeDispersion float64
}

// run holds ln(age/longest) at the start and at the end of a stretch, and its failures. One from new starts at −Inf.
type run struct{ logStart, logEnd, failures float64 }

// exposure returns (end/longest)^shape − (start/longest)^shape, and its derivative by the shape.
func (r run) exposure(shape float64) (weight, slope float64) {
	weight = math.Exp(shape * r.logEnd)
	slope = weight * r.logEnd
	if before := math.Exp(shape * r.logStart); before > 0 {
		weight, slope = weight-before, slope-before*r.logStart
	}
	return weight, slope
}

// ErrNoPowerLaw reports histories that do not determine a power law.
var ErrNoPowerLaw = errors.New("a power-law process needs at least 3 failures, not all at the very end of the longest history")

// NewPowerLaw fits the process by maximum likelihood. A planned replacement makes
// a system new, and starts another run.
func NewPowerLaw(histories []life.History) (*PowerLaw, error) {
	p := &PowerLaw{}
	for _, h := range histories {
		age, count, start := 0.0, 0.0, h.Start
		for _, o := range h.Lives() {
			age += o.Start
			if !(o.Start >= 0 && age <= math.MaxFloat64) {
				return nil, fmt.Errorf("asset %q: its ages must be finite, and run from 0 to its end", h.Asset)
			}
			switch failed := o.Kind() == life.Exact; {
			case failed && age == 0:
				p.AtZero++
			case failed:
				p.Failures, p.logAges, count = p.Failures+1, p.logAges+math.Log(age), count+1
			case age > 0:
				if age > start {
					p.runs, p.longest = append(p.runs, run{math.Log(start), math.Log(age), count}), max(p.longest, age)
				}
				age, count, start = 0, 0, 0
			}
		}
	}
	n := float64(p.Failures)
	p.scaleToLongest()
	score := func(logShape float64) float64 {
		_, meanLog := p.exposure(math.Exp(logShape))
		return math.Exp(-logShape) + p.logAges/n - meanLog
	}
	const reach = 7 // shapes from 0.001 to 1,000
	if p.Failures < 3 || !(score(-reach) > 0 && score(reach) < 0) {
		return nil, ErrNoPowerLaw
	}
	shape := math.Exp(numeric.Root(score, -reach, reach, score(-reach), score(reach), 1e-13))
	logExposure, _ := p.exposure(shape)
	p.Life = p.member(shape, logExposure, n)
	p.Dispersion, p.shapeDispersion = p.dispersions()
	return p, nil
}

func (p *PowerLaw) scaleToLongest() {
	logLongest := math.Log(p.longest)
	for i, r := range p.runs {
		p.runs[i] = run{r.logStart - logLongest, r.logEnd - logLongest, r.failures}
	}
	p.logAges -= float64(p.Failures) * logLongest
}

// Longest returns the greatest age that a system was seen to reach.
func (p *PowerLaw) Longest() float64 { return p.longest }

// exposure returns the log of the exposure of all runs, and its derivative.
func (p *PowerLaw) exposure(shape float64) (logSum, meanLog float64) {
	sum := 0.0
	for _, r := range p.runs {
		weight, slope := r.exposure(shape)
		sum, meanLog = sum+weight, meanLog+slope
	}
	return math.Log(sum), meanLog / sum
}

// member returns the process that expects a number of failures over all the runs.
func (p *PowerLaw) member(shape, logExposure, expected float64) dist.Weibull {
	return dist.Weibull{Shape: shape, Scale: p.longest * math.Exp(min(max((logExposure-math.Log(expected))/shape, -400), 400))}
}

// dispersions returns the factors by which differing rates raise the variance of
// the total count and of the shape, if the score test of Dean and Lawless (1989)
// shows that the runs do differ.
func (p *PowerLaw) dispersions() (total, shape float64) {
	n := float64(p.Failures)
	logExposure, meanLog := p.exposure(p.Life.Shape)
	var scatter, squares, leverage float64
	information := n / (p.Life.Shape * p.Life.Shape)
	for _, r := range p.runs {
		weight, slope := r.exposure(p.Life.Shape)
		count, expected, offset := r.failures, n*weight/math.Exp(logExposure), slope/max(weight, math.SmallestNonzeroFloat64)-meanLog
		scatter, squares = scatter+(count-expected)*(count-expected), squares+expected*expected
		information, leverage = information+expected*offset*offset, leverage+expected*expected*offset*offset
	}
	if scatter-n < numeric.CriticalValue(0.9)*math.Sqrt(2*squares) {
		return 1, 1
	}
	total = scatter / (n - squares/n)
	rateVariance := (total - 1) * n / squares
	return total, 1 + rateVariance*leverage/information
}

// Draws returns equally plausible processes, each as a dist.Weibull like Life.
//
// The shape is drawn in proportion to its likelihood given the number of failures,
// with a weight flat in its log. For runs of one length that gives the exact
// chi-squared interval. The expected total is then that of a Poisson count.
func (p *PowerLaw) Draws(ctx context.Context, options DrawOptions) (Draws, error) {
	if options.Count <= 0 {
		return Draws{}, nil
	}
	n := float64(p.Failures)
	centre, reach := math.Log(p.Life.Shape), min(8*math.Sqrt(p.shapeDispersion/n), 6)
	// Late starts tell less of the shape than their number of failures suggests.
	if slices.ContainsFunc(p.runs, func(r run) bool { return !math.IsInf(r.logStart, -1) }) {
		reach = p.reachOfShape(reach)
	}
	logShapes := numeric.Spaced(centre-reach, centre+reach, 401)
	logExposures, below := make([]float64, len(logShapes)), make([]float64, len(logShapes))
	heights := make([]float64, len(logShapes))
	for i, logShape := range logShapes {
		logExposures[i], _ = p.exposure(math.Exp(logShape))
		heights[i] = p.logHeight(logShape, logExposures[i])
	}
	peak := slices.Max(heights)
	for i := 1; i < len(below); i++ {
		below[i] = below[i-1] + math.Exp(heights[i-1]-peak) + math.Exp(heights[i]-peak)
	}
	return collect(ctx, WeightedLikelihood, options, func(draw int) dist.Life {
		// These streams are apart from those of a life's draws under the same seed.
		source := parallel.Source(^options.Seed, draw)
		level := (1 - source.Float64()) * below[len(below)-1]
		i := sort.SearchFloat64s(below, level)
		at := func(values []float64) float64 {
			return values[i] - (values[i]-values[i-1])*(below[i]-level)/(below[i]-below[i-1])
		}
		expected := distuv.Gamma{Alpha: n/p.Dispersion + 0.5, Beta: 1 / p.Dispersion, Src: source}.Rand()
		return p.member(math.Exp(at(logShapes)), at(logExposures), expected)
	})
}

// logHeight is the log-likelihood of a shape, given the number of failures.
func (p *PowerLaw) logHeight(logShape, logExposure float64) float64 {
	return (float64(p.Failures)*(logShape-logExposure) + math.Exp(logShape)*p.logAges) / p.shapeDispersion
}

// reachOfShape widens a range of log shapes until the likelihood at its ends is negligible, or it spans a factor of 400 each way.
func (p *PowerLaw) reachOfShape(reach float64) float64 {
	height := func(offset float64) float64 {
		logShape := math.Log(p.Life.Shape) + offset
		logExposure, _ := p.exposure(math.Exp(logShape))
		return p.logHeight(logShape, logExposure)
	}
	for reach < 6 && height(0)-max(height(-reach), height(reach)) < 12 {
		reach = min(1.5*reach, 6)
	}
	return reach
}

// Bounds returns the shape and the scale, with their limits over the process's draws.
func (p *PowerLaw) Bounds(draws Draws, confidence float64) (shape, scale Interval) {
	return draws.Interval(p.Life, func(l dist.Life) float64 { return l.(dist.Weibull).Shape }, confidence),
		draws.Interval(p.Life, func(l dist.Life) float64 { return l.(dist.Weibull).Scale }, confidence)
}
