package policy

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"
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
			c := change{cost: float64(level-base) * p.Cost, backorders: p.stocks[level].Backorders - p.stocks[base].Backorders, part: part,
				level: level}
			if s.loss(c) >= s.room() {
				break
			}
			changes = append(changes, c)
		}
	}
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(s.loss(a), s.loss(b)) })
	return changes
}

// run returns 0 if it finished within its limit of work, and otherwise the backorders that could still be saved.
func (s *budgetSearch) run(ctx context.Context) float64 {
	var open [][]change
	for part := range s.parts {
		if changes := s.alternatives(part); changes != nil {
			open = append(open, changes)
		}
	}
	slices.SortStableFunc(open, func(a, b []change) int { return cmp.Compare(s.loss(a[0]), s.loss(b[0])) })
	frontier, work := []*change{{part: -1}}, 300_000
	for _, changes := range open {
		// No later part has a smaller loss than this one's least.
		frontier = slices.DeleteFunc(frontier, func(c *change) bool { return s.loss(*c)+s.loss(changes[0]) >= s.room() })
		work -= len(frontier) * len(changes)
		if work < 0 || ctx.Err() != nil {
			return max(s.room(), 0)
		}
		earlier := frontier
		for _, c := range changes {
			frontier = s.merged(frontier, earlier, c)
		}
		s.improve(frontier)
	}
	return 0
}

// merged returns a frontier joined with the earlier one under one more change. Both are by rising cost.
func (s *budgetSearch) merged(frontier, earlier []*change, c change) []*change {
	kept, fewest := make([]*change, 0, len(frontier)+len(earlier)), math.Inf(1)
	keepUpTo := func(cost float64) {
		for ; len(frontier) > 0 && frontier[0].cost <= cost; frontier = frontier[1:] {
			if frontier[0].backorders < fewest {
				kept, fewest = append(kept, frontier[0]), frontier[0].backorders
			}
		}
	}
	for _, before := range earlier {
		next := change{before.cost + c.cost, before.backorders + c.backorders, c.part, c.level, before}
		keepUpTo(next.cost)
		if next.backorders < fewest && s.loss(next) < s.room() {
			kept, fewest = append(kept, new(next)), next.backorders
		}
	}
	keepUpTo(math.Inf(1))
	return kept
}

// improve takes the best of a frontier that is affordable, if it beats the best so far.
func (s *budgetSearch) improve(frontier []*change) {
	i := sort.Search(len(frontier), func(i int) bool { return frontier[i].cost > s.left }) - 1
	if i < 0 || -frontier[i].backorders <= s.saved {
		return
	}
	s.best, s.saved = slices.Clone(s.base), -frontier[i].backorders
	for c := frontier[i]; c.before != nil; c = c.before {
		s.best[c.part] = c.level
	}
}
