package spares

import (
	"context"

	"relkit/internal/base/numeric"
	"relkit/internal/page"
)

type number = page.Number

// JSON implements page.Result.
func (r *Result) JSON(context.Context) any {
	type point struct {
		Horizon      number `json:"horizon"`
		Mean         number `json:"mean"`
		Variance     number `json:"variance"`
		MeanLower    number `json:"mean_lower"`
		MeanUpper    number `json:"mean_upper"`
		Planned      number `json:"planned"`
		Stock        number `json:"stock"`
		Service      number `json:"service"`
		Shortage     number `json:"shortage"`
		Cost         number `json:"cost"`
		StockFitted  number `json:"stock_fitted_model"`
		StockPoisson number `json:"stock_poisson"`
	}
	pointOf := func(s stocks) point {
		d, mean, stock := s.Demand, page.RangeOf(s.Demand.Mean), s.Predictive
		return point{number(d.Horizon), mean.Value, number(d.Variance), mean.Lower, mean.Upper, number(d.Planned), number(stock.Spares),
			number(stock.Service), number(stock.Shortage), number(r.costOf(s).Value), number(s.Fitted.Spares), number(s.Poisson.Spares)}
	}
	return struct {
		Fleet int `json:"fleet"`
		point
		OneFamily number  `json:"stock_one_family"`
		WearOut   number  `json:"stock_wear_out"`
		Points    []point `json:"points"`
		page.ModelJSON
	}{r.fleet, pointOf(r.stocks), number(r.cover.OneFamily), number(r.cover.WearOut), numeric.Map(r.byHorizon, pointOf),
		page.ModelOf(r.ModelWithDraws)}
}
