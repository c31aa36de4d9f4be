package forecast

import (
	"context"

	"relkit/internal/base/numeric"
	"relkit/internal/page"
	"relkit/policy"
)

type number = page.Number

type predictionJSON struct {
	Period string `json:"period,omitempty"`
	// Actual belongs to a back-test.
	Actual      *number `json:"actual,omitempty"`
	Returns     number  `json:"returns"`
	Lower       number  `json:"lower"`
	Upper       number  `json:"upper"`
	Cost        number  `json:"cost"`
	CostLower   number  `json:"cost_lower"`
	CostUpper   number  `json:"cost_upper"`
	Variance    number  `json:"variance"`
	LowerFitted number  `json:"lower_fitted_model"`
	UpperFitted number  `json:"upper_fitted_model"`
}

func predictionOf(r *Result, p, ofCost policy.Prediction) predictionJSON {
	returns, cost := page.RangeOf(r.returns(p)), page.RangeOf(r.costOf(ofCost).Range)
	fitted := fittedRange(p)
	return predictionJSON{"", nil, returns.Value, returns.Lower, returns.Upper, cost.Value, cost.Lower, cost.Upper,
		number(p.Variance), number(fitted.Lower), number(fitted.Upper)}
}

type periodsJSON struct {
	Periods []predictionJSON `json:"periods"`
	Total   predictionJSON   `json:"total"`
}

func periodsOf(r *Result, f, costs *policy.Forecast, names []string) periodsJSON {
	j := periodsJSON{Total: predictionOf(r, f.Total, costs.Total)}
	for i, p := range f.Periods {
		j.Periods = append(j.Periods, predictionOf(r, p, costs.Periods[i]))
		j.Periods[i].Period = names[i]
	}
	return j
}

type tallyJSON struct {
	Name    string `json:"name"`
	Actual  number `json:"actual"`
	Fitted  number `json:"fitted"`
	P       number `json:"p"`
	Flagged bool   `json:"flagged"`
}

func talliesOf(tallies []policy.Tally, names []string) []tallyJSON {
	j := make([]tallyJSON, len(tallies))
	for i, t := range tallies {
		j[i] = tallyJSON{names[i], number(t.Actual), number(t.Expected), number(t.P), t.Flagged}
	}
	return j
}

// JSON implements page.Result.
func (r *Result) JSON(context.Context) any {
	type residuals struct {
		Lots    []tallyJSON `json:"lots"`
		Periods []tallyJSON `json:"periods"`
	}
	reserve, fitted := r.reserves()
	j := struct {
		periodsJSON
		Units            number          `json:"units"`
		Outstanding      *predictionJSON `json:"outstanding"`
		Reserve          number          `json:"reserve"`
		ReserveFitted    number          `json:"reserve_fitted_model"`
		ReserveOneFamily number          `json:"reserve_one_family"`
		ReserveWearOut   number          `json:"reserve_wear_out"`
		UpperOneFamily   number          `json:"upper_one_family"`
		UpperWearOut     number          `json:"upper_wear_out"`
		Residuals        *residuals      `json:"residuals"`
		Backtest         *periodsJSON    `json:"backtest"`
		claimsJSON
		page.ModelJSON
	}{periodsJSON: periodsOf(r, r.forecast, r.costs, r.periodNames()), Units: number(r.fleet.Covered),
		Reserve: number(reserve.Value), ReserveFitted: number(fitted.Value), claimsJSON: r.claimsJSON(),
		ModelJSON: page.ModelOf(r.ModelWithDraws)}
	j.ReserveOneFamily, j.ReserveWearOut = page.None(), page.None()
	j.UpperOneFamily, j.UpperWearOut = number(r.cover.OneFamily), number(r.cover.WearOut)
	if r.hasReserve() {
		j.ReserveOneFamily = number(r.claimCost.Times(r.cover.OneFamily).Value)
		j.ReserveWearOut = number(r.claimCost.Times(r.cover.WearOut).Value)
		j.UpperOneFamily, j.UpperWearOut = page.None(), page.None()
		j.Outstanding = new(predictionOf(r, r.forecast.Outstanding, r.costs.Outstanding))
	}
	if r.residuals == nil {
		return j
	}
	_, names := r.pastPeriods(1)
	j.Residuals = &residuals{talliesOf(r.residuals.Lots, r.lotNames()), talliesOf(r.residuals.Periods, names)}
	if b := r.backtest; b != nil {
		j.Backtest = new(periodsOf(r, b.forecast, b.costs, names[len(names)-len(b.actual):]))
		for i, actual := range b.actual {
			j.Backtest.Periods[i].Actual = new(number(actual))
		}
		j.Backtest.Total.Actual = new(number(numeric.Total(b.actual)))
	}
	return j
}
