package snapshots

import (
	"context"

	"relkit/analysis/fit"
	"relkit/analysis/snapshot"
	"relkit/internal/base/numeric"
	"relkit/internal/page"
)

type number = page.Number

// lifeJSON is a life as a snapshot gives it. Moments are raw, from the first.
type lifeJSON struct {
	Mean         number            `json:"mean"`
	MeanLower    number            `json:"mean_lower"`
	MeanUpper    number            `json:"mean_upper"`
	Moments      []number          `json:"moments"`
	MomentsLower []number          `json:"moments_lower"`
	MomentsUpper []number          `json:"moments_upper"`
	SD           page.RangeJSON    `json:"sd"`
	Dist         *string           `json:"dist"`
	Params       map[string]number `json:"params"`
}

func lifeOf(m snapshot.Moments) lifeJSON {
	j := lifeJSON{SD: page.IntervalOf(m.SD),
		Moments:      numeric.Map(m.Raw[:], func(i fit.Interval) number { return number(i.Estimate) }),
		MomentsLower: numeric.Map(m.Raw[:], func(i fit.Interval) number { return number(i.Lower) }),
		MomentsUpper: numeric.Map(m.Raw[:], func(i fit.Interval) number { return number(i.Upper) })}
	j.Mean, j.MeanLower, j.MeanUpper = j.Moments[0], j.MomentsLower[0], j.MomentsUpper[0]
	return j
}

type transitionJSON struct {
	From  string  `json:"from"`
	To    *string `json:"to"`
	Count int     `json:"count"`
	lifeJSON
	Probability      number `json:"probability"`
	ProbabilityLower number `json:"probability_lower"`
	ProbabilityUpper number `json:"probability_upper"`
}

func transitionOf(h snapshot.Holding) transitionJSON {
	j := transitionJSON{h.From, page.Optional(h.To), h.Sample.Failures(), lifeOf(h.Moments), page.None(), page.None(), page.None()}
	if p := page.IntervalOf(h.Probability); h.To != "" {
		j.Probability, j.ProbabilityLower, j.ProbabilityUpper = p.Value, p.Lower, p.Upper
	}
	if h.Family != nil {
		j.Dist, j.Params = &h.Family.Name, page.ByParameter(h.Family, h.Parameters)
	}
	return j
}

type itemTypeJSON struct {
	Type             string         `json:"type"`
	Count            int            `json:"count"`
	Mean             page.RangeJSON `json:"mean"`
	FleetShare       page.RangeJSON `json:"fleet_share"`
	ReplacementShare page.RangeJSON `json:"replacement_share"`
}

// typeDemandJSON is per position. A null start is steady state, and a null type is all types.
type typeDemandJSON struct {
	Start *string `json:"start"`
	Type  *string `json:"type"`
	page.RangeJSON
}

// JSON implements page.Result.
func (r *Result) JSON(context.Context) any {
	j := struct {
		Kind      string  `json:"kind"`
		Method    string  `json:"method"`
		Unit      *string `json:"unit"`
		Positions int     `json:"positions"`
		lifeJSON
		Transitions []transitionJSON `json:"transitions"`
		Types       []itemTypeJSON   `json:"types"`
		Horizon     number           `json:"horizon"`
		Demand      []typeDemandJSON `json:"demand"`
		Confidence  number           `json:"confidence"`
	}{AreAges.Chosen(r.inputs.Settings).Value, ByOrdinate.Chosen(r.inputs.Settings).Value, page.Optional(string(r.population.Unit)),
		r.positions(), lifeOf(r.Moments), nil, nil, number(r.horizon), []typeDemandJSON{{RangeJSON: page.IntervalOf(r.SteadyDemand(r.horizon))}},
		number(r.uncertainty.Confidence)}
	if r.fit != nil {
		j.Dist, j.Params = &r.fit.Name, page.ByParameter(r.fit.Family, r.fit.Parameters)
	}
	if r.fleet != nil {
		j.Transitions = numeric.Map(r.fleet.Holdings, transitionOf)
		j.Types = numeric.Map(r.fleet.Types, func(t snapshot.Type) itemTypeJSON {
			return itemTypeJSON{t.Name, t.Count, page.IntervalOf(t.Mean), page.IntervalOf(t.InService), page.IntervalOf(t.Fitted)}
		})
		j.Demand = numeric.Map(r.fleet.DemandByType(r.horizon, r.demand), func(d snapshot.TypeDemand) typeDemandJSON {
			return typeDemandJSON{page.Optional(d.Start), &d.Type, page.IntervalOf(d.Interval)}
		})
	}
	return j
}
