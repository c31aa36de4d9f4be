package policy

import (
	"context"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"relkit/analysis/claims"
	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
)

// NewClaimsResiduals sets the claims of each lot, by period of repair, against those that should be in the list by now.
// The last period ends on the as-of date. The Periods allow for lots that differ. The Lots and Cells do not, so that they show it.
func NewClaimsResiduals(ctx context.Context, cause *claims.Cause, l dist.Life) (*Residuals, error) {
	curve, err := cause.Curve(ctx, l)
	if err != nil {
		return nil, err
	}
	record, ledger := cause.Record(), cause.Record().Ledger
	ends := []float64{float64(ledger.AsOf)}
	for first := float64(record.Start); ends[len(ends)-1] >= first; {
		ends = append(ends, ledger.After(-float64(len(ends))))
	}
	slices.Reverse(ends)
	ends[0] = float64(record.Start - 1)
	r := &Residuals{Lots: make([]Tally, len(record.Lots)), Periods: make([]Tally, len(ends)-1)}
	cells, best := make([][]Tally, len(record.Lots)), record.Scenario(0, claims.Best)
	for lot := range cells {
		e, level := best.OfLot(lot, record.Ages), 1.0
		if cause.Lots != nil {
			level = cause.Lots.Levels[lot]
		}
		for k := range r.Periods {
			expected := floats.Dot(e.Reported(claims.Sold, ends[k], ends[k+1], ledger.AsOf), curve)
			cells[lot] = append(cells[lot], Tally{Expected: expected})
			r.Lots[lot].Expected += expected
			r.Periods[k].Expected += level * expected
		}
	}
	for k := range r.Periods {
		r.Repairs = append(r.Repairs, floats.Dot(best.Exposure(cause, record.Ages).Repaired(claims.Sold, ends[k], ends[k+1], 0), curve))
	}
	for _, c := range cause.Claims {
		lot, k := record.LotOf(c), max(sort.SearchFloat64s(ends, float64(c.Repaired))-1, 0)
		for _, t := range []*Tally{&cells[lot][k], &r.Lots[lot], &r.Periods[k]} {
			t.Actual += float64(c.Count)
		}
	}
	expected := func(t Tally) float64 { return t.Expected }
	alike := numeric.Sum(r.Periods, expected) / max(numeric.Sum(r.Lots, expected), math.SmallestNonzeroFloat64)
	for lot, row := range cells {
		r.Lots[lot].Expected *= alike
		r.Cells = append(r.Cells, numeric.Map(row, func(t Tally) float64 {
			if t.Expected == 0 && t.Actual == 0 {
				return math.NaN()
			}
			const many = 1e9 // trials, which makes the binomial a Poisson
			return freemanTukey(t.Actual, many, min(alike*t.Expected/many, 1))
		}))
	}
	r.flag()
	return r, ctx.Err()
}
