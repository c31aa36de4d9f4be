package policy

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
)

// Ladder holds what each stock of one part achieves, from none to as many as are of any use.
type Ladder struct {
	reorder *Reorder
	stocks  []BaseStock
}

// Ladder tabulates the stocks.
func (r *Reorder) Ladder(ctx context.Context) (*Ladder, error) {
	const mostSpares = 200_000
	// Beyond these levels, a stock would follow the rounding, or the one worst draw.
	ample := 1 - 1e-9
	if len(r.mixed) > 1 {
		ample = 1 - 1e-4
	}
	top, err := r.Stock(ample, FillRate)
	if err != nil || top.Spares > mostSpares {
		return nil, errors.New("it could need over 200,000 spares, too many to share a budget out one by one: check the lead time and its unit")
	}
	l := &Ladder{r, make([]BaseStock, int(top.Spares)+1)}
	return l, parallel.Each(ctx, len(l.stocks), nil, func(s int) error {
		l.stocks[s] = r.Holding(float64(s))
		return nil
	})
}

// StockedPart is a part that competes for a budget.
type StockedPart struct {
	*Ladder
	// Cost is that of one spare.
	Cost float64
}

// Investment is what some stocks cost and achieve together. Its fill rate weights the parts by their demand.
type Investment struct{ Cost, Backorders, FillRate float64 }

// Allocation is a stock for each part.
type Allocation struct {
	Investment
	Stocks []BaseStock
	// Slack is 0 unless the search was cut short. No allocation within the budget then saves more backorders than that.
	Slack float64
}

// StockPlan shares any budget out among parts, so that the fewest demands are left waiting.
type StockPlan struct {
	parts []StockedPart
	// shares are the parts' shares of the demand.
	shares []float64
	// purchases has every spare of any use, by falling gain.
	purchases []purchase
}

// purchase is one more spare of a part. Its gain is the fall in backorders for each unit of money.
type purchase struct {
	part int
	gain float64
}

// NewStockPlan ranks the spares by marginal analysis (Sherbrooke, 2004).
func NewStockPlan(parts []StockedPart) (*StockPlan, error) {
	p := &StockPlan{parts: parts, shares: numeric.Map(parts,
		func(x StockedPart) float64 { return x.reorder.Outstanding.Value / x.reorder.LeadTime })}
	demand := numeric.Total(p.shares)
	for i, part := range parts {
		if err := positive("cost of a spare", part.Cost); err != nil {
			return nil, err
		}
		p.shares[i] /= demand
		gain := math.Inf(1)
		for s := 1; s < len(part.stocks); s++ {
			// The gains fall, but for rounding.
			gain = min(gain, max(part.stocks[s-1].Backorders-part.stocks[s].Backorders, 0)/part.Cost)
			p.purchases = append(p.purchases, purchase{i, gain})
		}
	}
	slices.SortFunc(p.purchases, func(a, b purchase) int { return cmp.Or(cmp.Compare(b.gain, a.gain), a.part-b.part) })
	return p, nil
}

// Of returns the totals of a stock for each part.
func (p *StockPlan) Of(stocks []BaseStock) (total Investment) {
	for i, s := range stocks {
		total.Cost += s.Spares * p.parts[i].Cost
		total.Backorders += s.Backorders
		total.FillRate += p.shares[i] * s.FillRate
	}
	return total
}

func (p *StockPlan) allocation(levels []int, slack float64) Allocation {
	stocks := make([]BaseStock, len(levels))
	for i, s := range levels {
		stocks[i] = p.parts[i].stocks[s]
	}
	return Allocation{p.Of(stocks), stocks, slack}
}

// Curve returns the totals as the spares are bought in turn, starting from none. Each point is the best for its own cost.
func (p *StockPlan) Curve() []Investment {
	levels := make([]int, len(p.parts))
	curve := append(make([]Investment, 0, len(p.purchases)+1), p.allocation(levels, 0).Investment)
	for i, next := range p.purchases {
		part, last := p.parts[next.part], curve[i]
		from, to := part.stocks[levels[next.part]], part.stocks[levels[next.part]+1]
		curve = append(curve, Investment{last.Cost + part.Cost, max(last.Backorders+to.Backorders-from.Backorders, 0),
			min(last.FillRate+p.shares[next.part]*(to.FillRate-from.FillRate), 1)})
		levels[next.part]++
	}
	return curve
}

// Within returns the allocation with the fewest backorders that a budget buys. It leaves money over once more spares are of no use.
func (p *StockPlan) Within(ctx context.Context, budget float64) (Allocation, error) {
	if err := nonNegative("budget", budget); err != nil {
		return Allocation{}, err
	}
	levels, left := make([]int, len(p.parts)), budget*(1+1e-12)
	for i, next := range p.purchases {
		if p.parts[next.part].Cost > left {
			s := newBudgetSearch(p.parts, levels, left, p.purchases[i:])
			slack := s.run(ctx)
			return p.allocation(s.best, slack), ctx.Err()
		}
		left -= p.parts[next.part].Cost
		levels[next.part]++
	}
	return p.allocation(levels, 0), nil
}
