package fit

import (
	"cmp"
	"context"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
)

// Pool is the families among which the data leave the choice open, the heaviest first.
// Ranges over its draws allow for not knowing the family.
type Pool struct {
	Members []Member
	// recommended stays in the long run, whatever its family.
	recommended *Model
}

// Member is a family's fit with its share of a pool.
type Member struct {
	*Model
	Weight float64
}

// Pool returns every family that has an estimate and enough failures, with Akaike's weights.
// A fit on its bound stays in, since its draws allow for a bend not yet seen. The exponential
// stays out, since it holds no doubt about the shape. Without any member the pool is nil.
func (r *Ranking) Pool() *Pool {
	p, top := &Pool{recommended: r.Recommended}, math.Inf(-1)
	for _, c := range r.Candidates {
		if c.hasEnoughFailures() && c.Family != dist.ExponentialFamily {
			logWeight := c.Model.maximumLogLikelihood() - float64(c.Model.Estimated())
			p.Members, top = append(p.Members, Member{c.Model, logWeight}), max(top, logWeight)
		}
	}
	if !numeric.Finite(top) {
		return nil
	}
	total := numeric.Sum(p.Members, func(m Member) float64 { return math.Exp(m.Weight - top) })
	for i, m := range p.Members {
		p.Members[i].Weight = math.Exp(m.Weight-top) / total
	}
	slices.SortStableFunc(p.Members, func(a, b Member) int { return cmp.Compare(b.Weight, a.Weight) })
	return p
}

// Weight returns a family's share of the pool, or NaN if it is no member.
func (p *Pool) Weight(family *dist.Family) float64 {
	if i := slices.IndexFunc(p.Members, func(m Member) bool { return m.Family == family }); i >= 0 {
		return p.Members[i].Weight
	}
	return math.NaN()
}

// Draws shares the draws out among the families by weight, and shuffles them. Each is
// dist.Capped at the oldest age. Their LongRun leaves out a limited population that is not
// the recommended family, since its infinite mean life would make running to failure free.
func (p *Pool) Draws(ctx context.Context, options DrawOptions) (Draws, error) {
	if options.Count <= 0 {
		return Draws{}, nil
	}
	all := p.shares(options.Count, func(m Member) float64 { return m.Weight })
	lasting := p.shares(options.Count, func(m Member) float64 {
		if m.Family == dist.LimitedWeibullFamily && m.Model != p.recommended {
			return 0
		}
		return m.Weight
	})
	lives := make([][]dist.Life, len(p.Members))
	err := parallel.Each(ctx, len(p.Members), options.Progress, func(i int) error {
		lives[i] = p.Members[i].cappedDraws(ctx, max(all[i], lasting[i]), options.Seed)
		return nil
	})
	if err != nil {
		return Draws{}, err
	}
	draws := mix(lives, all, options)
	if !slices.Equal(all, lasting) {
		draws.LongRun = new(mix(lives, lasting, options))
	}
	return draws, nil
}

// Alone returns the draws that naming the recommended family would give. The other families pull a
// pool's reserve below theirs, and then it falls short where that family is the true one. There are
// none for a family of more than two parameters, whose draws can run away beyond the data.
func (p *Pool) Alone(ctx context.Context, options DrawOptions) ([]dist.Life, error) {
	if p.recommended == nil || p.recommended.Estimated() > 2 {
		return nil, nil
	}
	draws, _ := p.recommended.Draws(ctx, options) // The pool can do without them.
	return draws.Lives, ctx.Err()
}

// shares divides a number of draws in proportion to some weights.
func (p *Pool) shares(count int, weight func(Member) float64) []int {
	total, reached, given := numeric.Sum(p.Members, weight), 0.0, 0
	return numeric.Map(p.Members, func(m Member) int {
		reached += weight(m)
		share := int(math.Round(reached/total*float64(count))) - given
		given += share
		return share
	})
}

// Capped returns a life of the member's family as the pool takes it beyond the data.
func (m Member) Capped(l dist.Continuous) dist.Continuous {
	if m.problem.steady { // Recurrence times tell of the whole life, through its mean.
		return l
	}
	return dist.Capped(l, m.problem.oldest)
}

// cappedDraws returns a number of draws, or more if that is small, by their share failed beyond the
// data. It returns none if the family's uncertainty cannot be simulated.
func (m Member) cappedDraws(ctx context.Context, count int, seed uint64) []dist.Life {
	const plenty = 300
	count = max(count, min(6*count, plenty))
	p := *m.problem
	p.brief = p.brief.sparse()
	rough := &Model{Family: m.Family, sample: m.sample, problem: &p, fixed: m.fixed, likeliest: m.likeliest}
	stream := uint64(slices.Index(dist.Families(), m.Family)) << 50
	draws, _ := rough.draws(ctx, DrawOptions{Count: count, Seed: seed ^ stream}, roundsInPool(count, m.Estimated()))
	type ranked struct {
		life   dist.Life
		hazard float64
	}
	all := numeric.Map(draws.Lives, func(l dist.Life) ranked {
		l = m.Capped(l.(dist.Continuous))
		return ranked{l, l.CumulativeHazard(2 * p.oldest)}
	})
	slices.SortStableFunc(all, func(a, b ranked) int { return cmp.Compare(a.hazard, b.hazard) })
	return numeric.Map(all, func(r ranked) dist.Life { return r.life })
}

// mix takes a number of lives from each list. They are evenly spaced in it, so that a family's few
// draws span it whatever the seed.
func mix(lives [][]dist.Life, shares []int, options DrawOptions) Draws {
	var mixed []dist.Life
	for i, list := range lives {
		share := min(shares[i], len(list))
		for k := range share {
			mixed = append(mixed, list[(2*k+1)*len(list)/(2*share)])
		}
	}
	parallel.Source(options.Seed, -1).Shuffle(len(mixed), func(i, j int) { mixed[i], mixed[j] = mixed[j], mixed[i] })
	return Draws{Lives: mixed, Method: PooledFamilies, Failed: options.Count - len(mixed)}
}
