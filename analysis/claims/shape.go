package claims

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
)

// shapePrior is a normal prior for the log of a life's slope on Weibull paper at an age.
type shapePrior struct{ age, centre, spread float64 }

func (p shapePrior) penalty(l dist.Life) float64 {
	const step = 1.05
	slope := math.Log(l.CumulativeHazard(p.age*step)/l.CumulativeHazard(p.age)) / math.Log(step)
	z := (math.Log(slope) - p.centre) / p.spread
	return z * z / 2
}

// shapeFit is a family's fit to a cause.
type shapeFit struct {
	parameters []float64
	// height is the log-likelihood, less the prior's penalty.
	height float64
}

// fit maximises Σ n·ln ΔH − Σ R·ΔH over the first two parameters of a family that can be pinned.
func (c *Cause) fit(family *dist.Family, parameters []float64, prior shapePrior) shapeFit {
	claims, hazard := floats.Sum(c.counts), 0.01
	var rises []float64
	height := func() (sum float64) {
		var l dist.Life
		// At the best level, as many claims are expected as came.
		for range 20 {
			family.Pin(parameters, c.pivot, hazard)
			l = family.Member(parameters)
			rises = c.record.Ages.Rises(l, rises)
			ratio := claims / floats.Dot(rises, c.exposure)
			if !(math.Abs(ratio-1) > 1e-6) {
				break
			}
			hazard = min(max(hazard*ratio, 1e-12), 500)
		}
		for j, n := range c.counts {
			if n > 0 {
				sum += n * math.Log(max(rises[j], 1e-300))
			}
		}
		return sum - floats.Dot(rises, c.exposure) - prior.penalty(l)
	}
	if len(parameters) > 1 {
		depth := func(x float64) float64 {
			parameters[1-family.Level] = math.Exp(x)
			if h := height(); !math.IsNaN(h) {
				return -h
			}
			return math.Inf(1)
		}
		x, _ := numeric.Minimum(depth, -3, 3, 1e-4)
		parameters[1-family.Level] = math.Exp(x)
	}
	return shapeFit{parameters, height()}
}

// pliant is a life as it is bent about a cause's pivot: the log of its cumulative hazard at each edge, less that at the pivot.
type pliant struct {
	logs []float64
	// slopes holds the derivative of each bin's log rise by the log of the power.
	slopes, rises []float64
	atPivot       float64
}

func (c *Cause) pliant(l dist.Life) *pliant {
	p := &pliant{atPivot: l.CumulativeHazard(c.pivot)}
	p.logs = numeric.Map(c.record.Ages.Edges, func(age float64) float64 {
		return math.Log(max(l.CumulativeHazard(age)/p.atPivot, 1e-300))
	})
	p.rises = c.record.Ages.Rises(l, nil)
	for j, rise := range p.rises {
		from, to := p.logs[j], p.logs[j+1]
		p.slopes = append(p.slopes, (to*math.Exp(to)-from*math.Exp(from))*p.atPivot/max(rise, 1e-300))
	}
	return p
}

// slope returns the mean and the variance of the slopes, over the claims to expect under an exposure.
func (p *pliant) slope(exposure []float64) (mean, variance float64) {
	total := floats.Dot(exposure, p.rises)
	for j, slope := range p.slopes {
		share := exposure[j] * p.rises[j] / total
		mean, variance = mean+share*slope, variance+share*slope*slope
	}
	return mean, variance - mean*mean
}

// expected returns the claims to expect under an exposure, once the life is bent by a power.
func (p *pliant) expected(exposure []float64, power float64) (claims float64) {
	before := 0.0
	for j, units := range exposure {
		h := math.Exp(power * p.logs[j+1])
		claims, before = claims+units*(h-before), h
	}
	return claims * p.atPivot
}

// Bend turns a life that was fitted under the Best scenario into the one that fits under another.
type Bend struct{ age, level, power float64 }

// Of returns the bent life.
func (b Bend) Of(l dist.Life) dist.Life { return dist.Bent(l, b.age, b.level, b.power) }

// Uncertain reports whether the cause's exposure rests on any estimate.
func (c *Cause) Uncertain() bool {
	r := c.record
	estimated := r.Delay != nil || r.Wait != nil || r.Terms.DistanceLimit > 0 || r.Season != nil
	return len(c.Claims) > 0 && (estimated || c.Lots != nil || c.scatter != nil)
}

// Bends returns one for each scenario: a step of Newton's method on the shape, and then the level that goes with it.
// Applied to draws of the life, they add the uncertainty of the corrections to that of the fit.
func (c *Cause) Bends(ctx context.Context, seed uint64) ([]Bend, error) {
	p, bends := c.pliant(c.Rough), make([]Bend, Scenarios)
	mean, variance := p.slope(c.exposure)
	err := parallel.Each(ctx, Scenarios, nil, func(i int) error {
		exposure := c.exposureIn(c.record.Scenario(seed, i))
		moved, _ := p.slope(exposure)
		power := math.Exp(withinOne((mean - moved) / variance))
		bends[i] = Bend{c.pivot, p.expected(c.exposure, 1) / max(p.expected(exposure, power), 1e-9), power}
		return nil
	})
	return bends, err
}

// withinOne keeps a step of Newton's method short, and makes none of one that does not exist.
func withinOne(step float64) float64 {
	if math.IsNaN(step) {
		return 0
	}
	return min(max(step, -1), 1)
}
