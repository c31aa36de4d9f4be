package warranty

import (
	"context"

	"relkit/internal/page"
)

type number = page.Number

// JSON implements page.Result.
func (r *Result) JSON(context.Context) any {
	type point struct {
		Period        number `json:"period"`
		Claims        number `json:"claims"`
		Cost          number `json:"cost"`
		CostSD        number `json:"cost_sd"`
		CostLower     number `json:"cost_lower"`
		CostUpper     number `json:"cost_upper"`
		Total         number `json:"total"`
		ShareOfPrice  number `json:"share_of_price"`
		Reserve       number `json:"reserve"`
		ReserveFitted number `json:"reserve_fitted_model"`
		OneFamily     number `json:"reserve_one_family"`
		WearOut       number `json:"reserve_wear_out"`
	}
	type extension struct {
		To number `json:"to"`
		page.RangeJSON
	}
	j := struct {
		Policy    string     `json:"policy"`
		Units     int        `json:"units"`
		Points    []point    `json:"points"`
		Longest   number     `json:"longest_period"`
		Extension *extension `json:"extension"`
		page.ModelJSON
	}{Policy: r.option.Value, Units: r.units, Longest: number(r.longest), ModelJSON: page.ModelOf(r.ModelWithDraws)}
	for i := range r.periods {
		s := r.sums(i)
		cost := page.RangeOf(s.cost.Range)
		j.Points = append(j.Points, point{number(s.period), number(s.claims), cost.Value, number(s.spread.Value), cost.Lower, cost.Upper,
			number(s.total.Value), number(r.price.Share(s.cost).Value), number(s.reserve.Value), number(s.fittedReserve.Value),
			number(r.perClaim.Times(r.covers[i].OneFamily).Value), number(r.perClaim.Times(r.covers[i].WearOut).Value)})
	}
	if r.extendTo > 0 {
		j.Extension = &extension{number(r.extendTo), page.RangeOf(r.extension().Range)}
	}
	return j
}
