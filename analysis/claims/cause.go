package claims

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
)

// Cause is the covered claims of one part, or of several, with their exposure. It is immutable.
type Cause struct {
	// Name is empty for all the claims of a record.
	Name   string
	Claims []Claim
	// Usage is nil if there is no distance limit and there are few odometers, and Lots if those are alike.
	Usage    *Usage
	Lots     *Lots
	Counting Counting
	// Rough is a Weibull that fits the claims. Where Lots differ, every life of a cause is that of the current ones.
	Rough dist.Weibull

	record              *Record
	scatter             *scatter
	number, usageStream uint64
	// counts, perHazard and exposure are by bin of the record's ages. The exposure has every correction in it.
	counts, perHazard, exposure []float64
	// pivot is the age of the middle claim.
	pivot float64
}

// Count returns the number of claims.
func (c *Cause) Count() int { return Count(c.Claims) }

// HasParts reports claims of several parts.
func (c *Cause) HasParts() bool {
	return slices.ContainsFunc(c.Claims, func(claim Claim) bool { return claim.Part != c.Claims[0].Part })
}

// complete finds a cause's exposure. The repeats in it depend on the life, and the life on the exposure, so it takes turns.
func (r *Record) complete(ctx context.Context, c *Cause) error {
	c.record, c.counts, c.perHazard = r, r.countByAge(c.Claims), slices.Repeat([]float64{1}, r.Ages.Len())
	sums := floats.CumSum(make([]float64, len(c.counts)), c.counts)
	middle, _ := slices.BinarySearch(sums, sums[len(sums)-1]/2)
	c.pivot = max(r.Ages.Edges[middle+1], r.Ages.End()/10)
	plain := c.exposureIn(r.Scenario(0, Best))
	c.exposure, c.Rough = plain, dist.Weibull{Shape: 1, Scale: math.Inf(1)}
	for turn := 0; turn < 12 && len(c.Claims) > 0; turn++ {
		fit := c.fit(dist.WeibullFamily, make([]float64, 2), shapePrior{c.pivot, 0, 2})
		c.Rough = dist.Weibull{Shape: fit.parameters[0], Scale: fit.parameters[1]}
		if turn == 0 {
			c.Counting = c.counting()
		}
		weights, err := c.PerHazard(ctx, c.Rough, r.Ages, c.Counting)
		if err != nil || floats.EqualApprox(weights, c.perHazard, 1e-3) {
			return err
		}
		c.perHazard, c.exposure = weights, floats.MulTo(make([]float64, len(plain)), plain, weights)
	}
	return ctx.Err()
}

// exposureIn returns the exposure to the claims that are listed.
func (c *Cause) exposureIn(s *Scenario) []float64 {
	exposure := s.Cover(c, c.record.Ages)
	floats.Mul(exposure, s.Exposure(c, c.record.Ages).Listed())
	floats.Mul(exposure, c.perHazard)
	return exposure
}

// counting takes a claim to renew its part. The claims of several parts are repairs, since none renews the
// others, and so are those that come back to the same units as often as repairs would.
func (c *Cause) counting() Counting {
	switch {
	case c.record.Ledger.FirstFailures:
		return FirstFailures
	case c.HasParts() || c.recursLikeRepairs():
		return Repairs
	}
	return Renewals
}

// recursLikeRepairs sets the number of second claims against what either kind of repair would give.
func (c *Cause) recursLikeRepairs() bool {
	l, best := c.record.Ledger, c.record.Scenario(0, Best)
	cover, seen := best.Cover(c, c.record.Ages), map[int]int{}
	var seconds, asNew, asOld float64
	for _, claim := range slices.SortedFunc(slices.Values(c.Claims), func(a, b Claim) int { return cmp.Compare(a.Repaired, b.Repaired) }) {
		seen[claim.Unit]++
		if claim.Unit < 0 || seen[claim.Unit] > 2 {
			continue
		}
		if seen[claim.Unit] == 2 {
			seconds++
			continue
		}
		last := min(claim.Repaired+l.AsOf-claim.Reported-claim.Sold, c.record.Ages.starts[len(cover)]-1)
		from, to := l.ageAt(claim.Repaired-claim.Sold), l.ageAt(last)
		covered := min(cover[c.record.Ages.bin(last)]/cover[c.record.bin(claim)], 1)
		asNew += covered * dist.CDF(c.Rough, to-from)
		asOld += covered * -math.Expm1(c.Rough.CumulativeHazard(from)-c.Rough.CumulativeHazard(to))
	}
	const decisive = 3 // a log-likelihood ratio
	return seconds*math.Log(asOld/asNew)-(asOld-asNew) > decisive
}

// PerHazard returns the claims in each bin for each unit of its rise in a life's cumulative hazard.
// They are those of the fleet's average lot.
func (c *Cause) PerHazard(ctx context.Context, l dist.Life, ages Ages, counting Counting) ([]float64, error) {
	if c.Lots != nil {
		units := numeric.Map(c.record.Lots, func(lot Lot) float64 { return lot.Units })
		l = dist.Bent(l, c.pivot, floats.Dot(units, c.Lots.Levels)/floats.Sum(units), 1)
	}
	return ages.perHazard(ctx, l, counting)
}

// Sample returns lives that have the cause's likelihood. In each bin of age, the units at risk are its exposure,
// rounded, and its claims fail. So the suspensions are no count of real units.
func (c *Cause) Sample() (*life.Sample, error) {
	var lives, running []life.Observation
	atRisk, edges := 0, c.record.Ages.Edges
	// leave takes units from those at risk, the last to have entered first.
	leave := func(n int, start, end float64) {
		for atRisk -= n; n > 0; {
			last := &running[len(running)-1]
			taken := min(n, last.Count)
			lives = append(lives, life.Observation{Start: start, End: end, Entry: last.Entry, Count: taken})
			n, last.Count = n-taken, last.Count-taken
			if last.Count == 0 {
				running = running[:len(running)-1]
			}
		}
	}
	for j, claims := range c.counts {
		if edges[j] == edges[j+1] {
			continue
		}
		// A unit that fails in a bin is at risk for half of it.
		needed := int(math.Round(c.exposure[j] + claims/2))
		if claims > 0 {
			needed = max(needed, int(claims)+1)
		}
		if needed > atRisk {
			running, atRisk = append(running, life.Observation{Entry: edges[j], Count: needed - atRisk}), needed
		}
		leave(atRisk-needed, edges[j], math.Inf(1))
		leave(int(claims), edges[j], edges[j+1])
	}
	leave(atRisk, c.record.Ages.End(), math.Inf(1))
	return life.NewSample(lives)
}

// Curve returns the claims that a unit at the level 1 makes in each bin, under a life.
func (c *Cause) Curve(ctx context.Context, l dist.Life) ([]float64, error) {
	ages := c.record.Ages
	curve, err := c.PerHazard(ctx, l, ages, c.Counting)
	if err == nil {
		floats.Mul(curve, ages.Rises(l, nil))
		floats.Mul(curve, c.record.Scenario(0, Best).Cover(c, ages))
	}
	return curve, err
}

// Record returns the record of which the cause is a part.
func (c *Cause) Record() *Record { return c.record }

// Reported returns the claims that were reported after one tick, and by another.
func (c *Cause) Reported(after, by int) []Claim {
	return slices.DeleteFunc(slices.Clone(c.Claims), func(claim Claim) bool { return claim.Reported <= after || claim.Reported > by })
}

// OfGroup returns the share of a cause that belongs to one of the ledger's Groups. It keeps every correction, so that
// the groups' likelihoods add up to that of the whole.
func (c *Cause) OfGroup(group int) *Cause {
	r, one := *c.record, *c
	r.Ledger = r.Ledger.ofGroup(group)
	r.shipped = r.gather()
	one.Claims = slices.DeleteFunc(slices.Clone(c.Claims), func(claim Claim) bool { return claim.Group != group })
	one.record, one.counts = &r, r.countByAge(one.Claims)
	one.exposure = one.exposureIn(r.Scenario(0, Best))
	return &one
}

func (r *Record) countByAge(claims []Claim) []float64 {
	counts := make([]float64, r.Ages.Len())
	for _, c := range claims {
		counts[r.bin(c)] += float64(c.Count)
	}
	return counts
}
