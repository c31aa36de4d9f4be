package renewal

import (
	"context"
	"math"

	"relkit/analysis/dist"
)

// combs finds the rung at which each level's counts must start.
//
// If some items fail early and the rest at nearly one age, the kth failure
// time is a comb of peaks. Its spectrum dies away and then revives, so a short
// series would seem to have converged on the comb's envelope.
type combs struct {
	process   *process
	tolerance float64
	rungs     memo[int]
}

func singlePeaked(life dist.Life) bool {
	switch life.(type) {
	case dist.Exponential, dist.Weibull, dist.LimitedWeibull, dist.Gamma, dist.Lognormal, dist.Loglogistic, dist.InverseWeibull:
		return true
	}
	return false
}

// newCombs returns nil for a life with one peak, whose spectrum never revives.
func newCombs(ctx context.Context, p *process, tolerance float64) (*combs, error) {
	if singlePeaked(p.once.life.life) {
		return nil, nil
	}
	c := &combs{process: p, tolerance: tolerance}
	return c, p.climb(ctx, tolerance, func(level int) { c.rung(level) })
}

func (c *combs) rung(level int) int { return *c.rungs.get(seriesKey{level: level}, c.find) }

// probe is a failure's term at one time.
type probe struct {
	k int
	t float64
	term
}

// find returns the first rung that joins up with the level before.
func (c *combs) find(b seriesKey) *int {
	if c.process.oscillation(b.level) <= c.tolerance {
		return &b.rung
	}
	probes := c.probes(b.level)
	terms := cursor{process: c.process}
	for b.rung = max(c.rung(b.level+1)-2, 0); ; b.rung++ {
		joined := true
		for _, p := range probes {
			terms.seek(b, p.k)
			now := terms.invert(p.t)
			if joined = math.Abs(now.mean-p.mean) <= c.tolerance/10+p.err+now.noise; !joined {
				break
			}
		}
		if joined || terms.last {
			return &b.rung
		}
	}
}

// probes samples the uncertain failures at the end of the level before.
func (c *combs) probes(level int) []probe {
	var probes []probe
	for _, t := range c.process.seam(level) {
		terms := cursor{process: c.process, tolerance: c.tolerance, combs: c}
		k, _ := terms.certain(t)
		for k++; k < mostFailures; k += 1 + int(math.Sqrt(float64(k))/2) {
			next := terms.term(k, t, 1)
			if matters := next.mean > c.tolerance+next.err; !matters {
				break
			}
			probes = append(probes, probe{k, t, next})
		}
	}
	return probes
}
