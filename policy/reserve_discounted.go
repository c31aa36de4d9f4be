package policy

import (
	"context"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"relkit/analysis/dist"
	"relkit/internal/base/parallel"
)

// mostSimulatedClaims is the undiscounted reserve up to which a discounted one is
// simulated. With few claims it matters when each one comes.
const mostSimulatedClaims = 100

// simulatedReserve returns a quantile of the discounted total, from as many runs as hold
// about a million claims. Its streams are fixed, so that it is a function of its inputs.
func (t WarrantyTerms) simulatedReserve(ctx context.Context, s sale, lives []dist.Life, claims, level float64) float64 {
	const claimsInAll, fewestRuns, mostRuns, fewestStreams = 1e6, 1e4, 4e5, 16
	streams := len(lives) * (1 + (fewestStreams-1)/len(lives))
	each := int(min(max(claimsInAll/claims, fewestRuns), mostRuns))/streams + 1
	totals := make([]float64, streams*each)
	// The caller reports a cancellation.
	_ = parallel.Each(ctx, streams, nil, func(i int) error {
		source := parallel.Source(0, i)
		for run := range each {
			// The first claims of a life's runs are spread evenly over their distribution.
			stratum := i/len(lives)*each + run
			share := (float64(stratum) + source.Float64()) / float64(streams/len(lives)*each)
			totals[i*each+run] = t.simulateSale(s, lives[i%len(lives)], -math.Log1p(-share), source)
		}
		return nil
	})
	slices.Sort(totals)
	return totals[min(int(level*float64(len(totals))), len(totals)-1)]
}

// A run stops at this many claims, when it is far beyond any reserve that is simulated.
const mostClaimsInARun = 20 * mostSimulatedClaims

// simulateSale returns the discounted claims of all units. It lays the units' cumulative
// hazards end to end, so that an exponential step, starting with the one given, leads
// straight to the next unit that fails.
func (t WarrantyTerms) simulateSale(s sale, l dist.Life, step float64, source *rand.Rand) (total float64) {
	perUnit, claims := l.CumulativeHazard(s.period), 0
	for left := s.units; claims < mostClaimsInARun; step = source.ExpFloat64() {
		left -= math.Floor(step/perUnit) + 1
		if !(left >= 0) {
			break
		}
		period := s.period
		if limit := t.SecondLimit; limit.Median > 0 {
			period = min(period, limit.Median*math.Exp(limit.Sigma*source.NormFloat64()))
		}
		if period < s.period && l.CumulativeHazard(period) < math.Mod(step, perUnit) {
			continue
		}
		for age := range t.claimAges(l, period, math.Mod(step, perUnit), source) {
			weight := math.Exp(-t.Discount * age)
			total, claims = total+weight, claims+1
			if weight < 1e-9 || claims >= mostClaimsInARun {
				break
			}
		}
	}
	return total
}

// claimAges yields the ages of one unit's claims, given the cumulative hazard at its first.
func (t WarrantyTerms) claimAges(l dist.Life, period, hazard float64, source *rand.Rand) iter.Seq[float64] {
	return func(yield func(float64) bool) {
		for age := l.InverseHazard(hazard); yield(age); {
			limit := period * (1 + 1e-12)
			if t.Policy == Renewing {
				limit += age
			}
			if t.Policy == MinimalRepair {
				hazard += source.ExpFloat64()
				age = l.InverseHazard(hazard)
			} else {
				age += dist.Random(l, source)
			}
			if age > limit {
				return
			}
		}
	}
}
