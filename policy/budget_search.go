package policy

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// budgetSearch improves on the last point of the curve that a budget reaches. It merges the parts in turn, and keeps
// the changes that no other beats on both cost and backorders (Kettelle, 1962).
//
// Money is worth the gain of the first spare that did not fit. At that price every change from the curve's stocks is a
// loss, and no allocation can beat the curve by more than the worth of the money left, less its losses. That bound
// rules out all but a few changes.
type budgetSearch struct {
	parts       []StockedPart
	base        []int
	left, price float64
	// best is the best allocation so far, and saved the backorders by which it beats the base.
	best  []int
	saved float64
}

// change is a new stock for a part, after the changes of others. Its cost and backorders are those that all of them add.
type change struct {
	cost, backorders float64
	part, level      int
	before           *change
}

// newBudgetSearch starts from the base, topped up with whichever of the remaining purchases still fit.
func newBudgetSearch(parts []StockedPart, base []int, left float64, remaining []purchase) *budgetSearch {
	s := &budgetSearch{parts: parts, base: base, left: left, price: remaining[0].gain, best: slices.Clone(base)}
	for _, next := range remaining {
		if cost := parts[next.part].Cost; cost <= left {
			left, s.saved = left-cost, s.saved+next.gain*cost
			s.best[next.part]++
		}
	}
	return s
}

func (s *budgetSearch) loss(c change) float64 { return c.backorders + s.price*c.cost }

// room is the greatest loss at which an allocation can still be better, by more than rounding.
func (s *budgetSearch) room() float64 { return s.price*s.left - s.saved - 1e-12 }

// alternatives returns the other stocks of a part that could be in the best allocation, by rising loss.
func (s *budgetSearch) alternatives(part int) (changes []change) {
	p, base := s.parts[part], s.base[part]
	for _, step := range []int{-1, 1} {
		for level := base + step; level >= 0 && level < len(p.stocks); level += step {
			c := change{cost: float64(level-base) * p.Cost, backorders: p.stocks[level].Backorders - p.stocks[base].Backorders, part: part, level: level}
			if s.loss(c) >= s.room() {
				break
			}
			changes = append(changes, c)
		}
	}
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(s.loss(a), s.loss(b)) })
	return changes
}

// run reports whether it finished within its limit of work.
func (s *budgetSearch) run(ctx context.Context) bool {
	var open [][]change
	for part := range s.parts {
		if changes := s.alternatives(part); changes != nil {
			open = append(open, changes)
		}
	}
	slices.SortStableFunc(open, func(a, b []change) int { return cmp.Compare(s.loss(a[0]), s.loss(b[0])) })
	frontier, work := []*change{{part: -1}}, 1_000_000
	for _, changes := range open {
		// No later part has a smaller loss than this one's least.
		frontier = slices.DeleteFunc(frontier, func(c *change) bool { return s.loss(*c)+s.loss(changes[0]) >= s.room() })
		work -= len(frontier) * len(changes)
		if work < 0 || ctx.Err() != nil {
			return false
		}
		frontier = s.merge(frontier, changes)
	}
	return true
}

// merge returns the frontier with one more part, by rising cost, and notes the best that is affordable.
func (s *budgetSearch) merge(frontier []*change, changes []change) []*change {
	all := slices.Clone(frontier)
	for _, before := range frontier {
		for _, c := range changes {
			if s.loss(*before)+s.loss(c) >= s.room() {
				break
			}
			all = append(all, &change{before.cost + c.cost, before.backorders + c.backorders, c.part, c.level, before})
		}
	}
	slices.SortFunc(all, func(a, b *change) int {
		return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.backorders, b.backorders))
	})
	kept, fewest := all[:0], math.Inf(1)
	var best *change
	for _, c := range all {
		if c.backorders >= fewest {
			continue
		}
		kept, fewest = append(kept, c), c.backorders
		if c.cost <= s.left && -c.backorders > s.saved {
			best = c
		}
	}
	if best != nil {
		s.best, s.saved = slices.Clone(s.base), -best.backorders
		for c := best; c.before != nil; c = c.before {
			s.best[c.part] = c.level
		}
	}
	return kept
}
