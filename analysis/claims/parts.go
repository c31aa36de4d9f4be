package claims

import (
	"cmp"
	"context"
	"slices"

	"relkit/internal/base/parallel"
)

// MostParts is the number of parts that are fitted one by one. The rarer ones are fitted together.
const MostParts = 300

// Part returns the cause of the claims of one of the ledger's Parts, or for −1 of those that name none.
func (r *Record) Part(ctx context.Context, part int) (*Cause, error) {
	c := r.newPart(part, slices.DeleteFunc(slices.Clone(r.Covered), func(c Claim) bool { return c.Part != part }))
	c.Lots = r.estimateLots(c.Claims, r.Terms.Lots, falseAlarms, lotStream+c.number)
	c.scatter = r.scatterOf(c.Claims, c.Lots, lotStream+c.number)
	return c, r.complete(ctx, c)
}

func (r *Record) newPart(part int, claims []Claim) *Cause {
	c := &Cause{Name: "(part not recorded)", Claims: claims, Usage: r.All.Usage, number: uint64(part + 2), usageStream: usageStream}
	if part >= 0 {
		c.Name = r.Ledger.Parts[part]
	}
	if limit := r.Terms.DistanceLimit; limit > 0 {
		if own := r.Ledger.estimateUsage(claims, limit, enoughReadings); own != nil {
			c.Usage, c.usageStream = own, usageStream+c.number
		}
	}
	return c
}

// Parts returns a cause for each part with a covered claim. A part whose own lots differ has their levels,
// and the others share those of their claims together. The searches share one chance of a false alarm.
func (r *Record) Parts(ctx context.Context) ([]*Cause, error) {
	lists := make([][]Claim, len(r.Ledger.Parts)+1)
	for _, c := range r.Covered {
		lists[c.Part+1] = append(lists[c.Part+1], c)
	}
	lists = slices.DeleteFunc(lists, func(list []Claim) bool { return len(list) == 0 })
	slices.SortStableFunc(lists, func(a, b []Claim) int { return len(b) - len(a) })
	if len(lists) > MostParts {
		lists = append(lists[:MostParts-1], slices.Concat(lists[MostParts-1:]...))
	}
	const enoughToSearch = 20
	parts := make([]*Cause, len(lists))
	searched := slices.IndexFunc(append(lists, nil), func(list []Claim) bool { return len(list) < enoughToSearch })
	err := parallel.Each(ctx, len(parts), nil, func(i int) error {
		c := r.newPart(lists[i][0].Part, lists[i])
		if c.HasParts() {
			c.Name = "(the rarer parts)"
		}
		// A change of design that is known but not found belongs to the parts together.
		if chance := falseAlarms / 2 / float64(searched); i < searched && r.splitsAlone(c.Claims, chance) {
			c.Lots = r.estimateLots(c.Claims, r.Terms.Lots, chance, lotStream+c.number)
		}
		parts[i] = c
		return nil
	})
	if err != nil {
		return nil, err
	}
	var others []Claim
	for _, c := range parts {
		if c.Lots == nil {
			others = append(others, c.Claims...)
		}
	}
	shared := r.estimateLots(others, r.Terms.Lots, falseAlarms/2, lotStream)
	scatter := r.scatterOf(others, shared, lotStream)
	// Parts with the same lots stand together, and so share an exposure.
	slices.SortStableFunc(parts, func(a, b *Cause) int { return cmp.Compare(a.Lots.streamOrNone(), b.Lots.streamOrNone()) })
	return parts, parallel.Each(ctx, len(parts), nil, func(i int) error {
		if parts[i].Lots == nil {
			parts[i].Lots, parts[i].scatter = shared, scatter
		}
		return r.complete(ctx, parts[i])
	})
}

func (r *Record) splitsAlone(claims []Claim, chance float64) bool {
	return r.Terms.Lots != LotsAlike && slices.Max(r.lotTable(claims).search(make([]int, len(r.Lots)), chance)) > 0
}

func (l *Lots) streamOrNone() uint64 {
	if l == nil {
		return 0
	}
	return l.stream
}
