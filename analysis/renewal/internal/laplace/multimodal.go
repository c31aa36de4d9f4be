package laplace

import (
	"context"
	"math"

	"relkit/analysis/dist"
)

// multimodalGuard finds the doublings with which each level's counts must start.
//
// If some items fail early and the rest at nearly one age, the kth failure
// time is a comb of peaks. Its spectrum dies away and then revives, so a short
// series would seem to have converged on the comb's envelope.
type multimodalGuard struct {
	process   *process
	tolerance float64
	found     memo[int]
}

// newMultimodalGuard returns nil for a life with one peak, whose spectrum never revives.
func newMultimodalGuard(ctx context.Context, p *process, tolerance float64) (*multimodalGuard, error) {
	if dist.HasOnePeak(p.once.life.life) {
		return nil, nil
	}
	g := &multimodalGuard{process: p, tolerance: tolerance}
	return g, p.climb(ctx, tolerance, func(level int) { g.doublings(level) })
}

func (g *multimodalGuard) doublings(level int) int {
	return *g.found.get(seriesKey{level: level}, g.find)
}

// probe is a failure's term at one time.
type probe struct {
	k int
	t float64
	term
}

// find returns the fewest doublings that join up with the level before.
func (g *multimodalGuard) find(key seriesKey) *int {
	if g.process.oscillation(key.level) <= g.tolerance {
		return &key.doublings
	}
	probes := g.probes(key.level)
	terms := cursor{process: g.process}
	for key.doublings = max(g.doublings(key.level+1)-2, 0); ; key.doublings++ {
		joined := true
		for _, p := range probes {
			terms.seek(key, p.k)
			now := terms.invert(p.t)
			joined = math.Abs(now.mean-p.mean) <= g.tolerance/10+p.err+now.noise
			if !joined {
				break
			}
		}
		if joined || terms.last {
			return &key.doublings
		}
	}
}

// probes samples the uncertain failures at the end of the level before.
func (g *multimodalGuard) probes(level int) []probe {
	var probes []probe
	for _, t := range g.process.seam(level) {
		terms := cursor{process: g.process, tolerance: g.tolerance, guard: g}
		k, _ := terms.certain(t)
		for k++; k < MostFailures; k += 1 + int(math.Sqrt(float64(k))/2) {
			next := terms.term(k, t, 1)
			if matters := next.mean > g.tolerance+next.err; !matters {
				break
			}
			probes = append(probes, probe{k, t, next})
		}
	}
	return probes
}
