package renewals

import (
	"context"

	"relkit/internal/base/numeric"
	"relkit/internal/page"
)

type number = page.Number

// JSON implements page.Result.
func (r *Result) JSON(context.Context) any {
	type pointJSON struct {
		T      number `json:"t"`
		M      number `json:"m"`
		V      number `json:"v"`
		MLower number `json:"m_lower"`
		MUpper number `json:"m_upper"`
		Error  number `json:"error"`
		Rate   number `json:"rate"`
	}
	type count struct {
		T             number    `json:"t"`
		Least         int       `json:"least"`
		Probabilities []float64 `json:"probabilities"`
	}
	j := struct {
		Method     string      `json:"method"`
		Points     []pointJSON `json:"points"`
		Count      *count      `json:"count"`
		UsableFrom number      `json:"asymptote_usable_from"`
		page.ModelJSON
	}{Method: string(r.estimator.Method), UsableFrom: page.None(), ModelJSON: page.ModelOf(r.ModelWithDraws),
		Points: numeric.Map(r.points, func(p point) pointJSON {
			return pointJSON{number(p.T), number(p.M), number(p.V), number(p.Lower), number(p.Upper), number(p.Error), number(p.Rate)}
		})}
	if len(r.count.Probability) > 0 {
		j.Count = &count{number(r.focus.T), r.count.Least, r.count.Probability}
	}
	if r.line != nil {
		j.UsableFrom = number(r.line.UsableFrom)
	}
	return j
}
