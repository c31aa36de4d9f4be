package spares

import (
	"context"

	"relkit/internal/base/numeric"
	"relkit/internal/page"
)

type number = page.Number

type pointJSON struct {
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

type levelJSON struct {
	Stock      number `json:"stock"`
	FillRate   number `json:"fill_rate"`
	NoStockout number `json:"no_stockout"`
	Backorders number `json:"backorders"`
	MeanWait   number `json:"mean_wait"`
}

// stockJSON has null, or an empty list, for what belongs to the other kind of stock.
type stockJSON struct {
	Fleet int `json:"fleet"`
	pointJSON
	OneFamily     number      `json:"stock_one_family"`
	WearOut       number      `json:"stock_wear_out"`
	Points        []pointJSON `json:"points"`
	LeadTime      number      `json:"lead_time"`
	FillRate      number      `json:"fill_rate"`
	FillRateLower number      `json:"fill_rate_lower"`
	FillRateUpper number      `json:"fill_rate_upper"`
	NoStockout    number      `json:"no_stockout"`
	Backorders    number      `json:"backorders"`
	MeanWait      number      `json:"mean_wait"`
	Stocks        []levelJSON `json:"stocks"`
	page.ModelJSON
}

// JSON implements page.Result.
func (r *Result) JSON(context.Context) any {
	pointOf := func(s stocks) pointJSON {
		d, mean, stock := s.Demand, page.RangeOf(s.Demand.Mean), s.Predictive
		return pointJSON{number(d.Horizon), mean.Value, number(d.Variance), mean.Lower, mean.Upper, number(d.Planned + d.PlannedByAge),
			number(stock.Spares), number(stock.Service), number(stock.Shortage), number(r.spareCost.Times(stock.Spares).Value),
			number(s.Fitted.Spares), number(s.Poisson.Spares)}
	}
	none := page.None()
	return stockJSON{r.positions, pointOf(r.stocks), number(r.cover.OneFamily), number(r.cover.WearOut), numeric.Map(r.byHorizon, pointOf),
		none, none, none, none, none, none, none, []levelJSON{}, page.ModelOf(r.ModelWithDraws)}
}

// JSON implements page.Result.
func (r *Reordered) JSON(context.Context) any {
	stock, mean, fill := r.stocks.Predictive, page.RangeOf(r.reorder.Outstanding), page.RangeOf(r.fillRates)
	point := pointJSON{page.None(), mean.Value, number(r.reorder.Variance), mean.Lower, mean.Upper, number(r.planned()), number(stock.Spares),
		number(stock.Service(r.measure)), number(stock.Backorders), number(r.spareCost.Times(stock.Spares).Value),
		number(r.stocks.Fitted.Spares), number(r.stocks.Poisson.Spares)}
	levels := numeric.Map(r.ladder, func(s rung) levelJSON {
		return levelJSON{number(s.Spares), number(s.FillRate), number(s.NoStockout), number(s.Backorders), number(s.MeanWait)}
	})
	return stockJSON{r.positions, point, number(r.cover.OneFamily), number(r.cover.WearOut), []pointJSON{}, number(r.leadTime), fill.Value,
		fill.Lower, fill.Upper, number(stock.NoStockout), number(stock.Backorders), number(stock.MeanWait), levels,
		page.ModelOf(r.ModelWithDraws)}
}
