package history

import (
	"context"

	"relkit/internal/base/numeric"
	"relkit/internal/page"
)

type number = page.Number

// JSON implements page.Result.
func (r *Result) JSON(context.Context) any {
	type pointJSON struct {
		T        number `json:"t"`
		MCF      number `json:"mcf"`
		Lower    number `json:"lower"`
		Upper    number `json:"upper"`
		M        number `json:"m"`
		PowerLaw number `json:"power_law"`
	}
	type trend struct {
		Statistic   number `json:"statistic"`
		P           number `json:"p"`
		Significant bool   `json:"significant"`
	}
	type powerLaw struct {
		Shape page.RangeJSON `json:"shape"`
		Scale page.RangeJSON `json:"scale"`
	}
	j := struct {
		Assets     int         `json:"assets"`
		Trend      trend       `json:"trend"`
		Points     []pointJSON `json:"points"`
		PowerLaw   *powerLaw   `json:"power_law"`
		Dist       *string     `json:"dist"`
		Unit       *string     `json:"unit"`
		Confidence number      `json:"confidence"`
	}{Assets: len(r.Histories), Trend: trend{page.None(), page.None(), false}, Unit: page.Optional(string(r.records.Unit)),
		Confidence: number(r.uncertainty.Confidence)}
	j.Points = numeric.Map(r.points, func(p point) pointJSON {
		return pointJSON{number(p.T), number(p.MCF), number(p.Lower), number(p.Upper), number(p.Renewal), number(p.PowerLaw)}
	})
	if r.Trend != nil {
		j.Trend = trend{number(r.Trend.Statistic), number(r.Trend.P), r.Trending()}
	}
	if r.powerLaw != nil {
		j.PowerLaw = &powerLaw{page.IntervalOf(r.powerLaw.Shape), page.IntervalOf(r.powerLaw.Scale)}
	}
	if r.model != nil {
		j.Dist = &r.model.Name
	}
	return j
}
