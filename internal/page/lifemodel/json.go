package lifemodel

import (
	"context"
	"fmt"

	"relkit/analysis/fit"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
	"relkit/internal/page"
)

type number = page.Number

type modelJSON struct {
	Dist   string            `json:"dist"`
	Params map[string]number `json:"params"`
	SE     map[string]number `json:"se"`
	Lower  map[string]number `json:"lower"`
	Upper  map[string]number `json:"upper"`
	LogLik number            `json:"loglik"`
	AICc   number            `json:"aicc"`
	BIC    number            `json:"bic"`
	Gap    number            `json:"largest_gap"`
	Error  *string           `json:"error"`
}

func modelOf(c candidate) modelJSON {
	of := func(value func(fit.Interval) float64) map[string]number {
		return page.ByParameter(c.Family, numeric.Map(c.Parameters, value))
	}
	j := modelJSON{LogLik: page.None(), AICc: page.None(), BIC: page.None(), Gap: number(c.Gap),
		SE:     page.ByParameter(c.Family, c.StandardErrors),
		Params: of(func(i fit.Interval) float64 { return i.Estimate }),
		Lower:  of(func(i fit.Interval) float64 { return i.Lower }), Upper: of(func(i fit.Interval) float64 { return i.Upper })}
	if c.Family != nil {
		j.Dist = c.Family.Name
	}
	if c.Model != nil {
		j.LogLik, j.AICc, j.BIC = number(c.Model.LogLikelihood), number(c.Model.AICc()), number(c.Model.BIC())
	}
	if c.Err != nil {
		j.Error = page.Optional(c.Err.Error())
	}
	return j
}

type countsJSON struct {
	Failures    int `json:"failures"`
	Suspensions int `json:"suspensions"`
}

type subsetJSON struct {
	Name string `json:"name"`
	countsJSON
	modelJSON
}

type testJSON struct {
	Statistic number `json:"statistic"`
	Freedom   int    `json:"df"`
	P         number `json:"p"`
}

func testOf(t fit.Test) *testJSON {
	if t.Freedom == 0 {
		return nil
	}
	return &testJSON{number(t.Statistic), t.Freedom, number(t.P)}
}

// JSON implements page.Result.
func (r *Result) JSON(ctx context.Context) any {
	// Only the JSON gives every family's bounds.
	candidates := make([]candidate, len(r.candidates))
	_ = parallel.Each(ctx, len(candidates), nil, func(i int) error {
		candidates[i] = r.candidates[i].bounded(r.Inputs.Settings)
		return nil
	})
	type reliability struct {
		T number `json:"t"`
		page.RangeJSON
	}
	subsetOf := func(p subset) subsetJSON {
		c := fit.Candidate{Model: p.Model, Err: p.Err}
		if p.Model != nil {
			c.Family = p.Model.Family
		}
		return subsetJSON{p.Name, countsJSON{p.Sample.Failures(), p.Sample.Suspensions()},
			modelOf(newCandidate(c, p.positions).bounded(r.Inputs.Settings))}
	}
	j := struct {
		Data        *countsJSON `json:"data"`
		Recommended *string     `json:"recommended"`
		Models      []modelJSON `json:"models"`
		page.ModelJSON
		Mean        page.RangeJSON            `json:"mean"`
		BLives      map[string]page.RangeJSON `json:"b_lives"`
		Reliability []reliability             `json:"reliability"`
		Goodness    *testJSON                 `json:"goodness"`
		Modes       []subsetJSON              `json:"modes"`
		Groups      []subsetJSON              `json:"groups"`
		GroupTest   *testJSON                 `json:"group_test"`
	}{Models: numeric.Map(candidates, modelOf), ModelJSON: page.ModelOf(r.ModelWithDraws), Mean: page.IntervalOf(r.mean),
		BLives:   map[string]page.RangeJSON{},
		Goodness: testOf(r.goodness), Modes: numeric.Map(r.modes, subsetOf), Groups: numeric.Map(r.groups, subsetOf),
		GroupTest: testOf(r.groupTest)}
	if r.Population != nil {
		failures, suspensions := r.Population.Counts()
		j.Data = &countsJSON{failures, suspensions}
	}
	if r.ranking != nil && r.ranking.Recommended != nil {
		j.Recommended = &r.ranking.Recommended.Family.Name
	}
	if !r.Recommended {
		j.Models = []modelJSON{modelOf(r.chosen)}
		j.Models[0].Dist = r.Name
	}
	for _, share := range bLifeShares {
		j.BLives[fmt.Sprintf("b%.0f", 100*share)] = page.IntervalOf(r.bLives[share])
	}
	for i, age := range r.at {
		j.Reliability = append(j.Reliability, reliability{number(age), page.IntervalOf(r.reliability[i])})
	}
	return j
}
