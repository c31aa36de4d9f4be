package forecast

import (
	"context"
	"slices"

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

func predictionOf(r *Result, p policy.Prediction) predictionJSON {
	returns, cost := page.RangeOf(r.returns(p)), page.RangeOf(r.costOf(p).Range)
	fitted := fittedRange(p)
	return predictionJSON{"", nil, returns.Value, returns.Lower, returns.Upper, cost.Value, cost.Lower, cost.Upper,
		number(p.Variance), number(fitted.Lower), number(fitted.Upper)}
}

type periodsJSON struct {
	Periods []predictionJSON `json:"periods"`
	Total   predictionJSON   `json:"total"`
}

func periodsOf(r *Result, f *policy.Forecast, names []string) periodsJSON {
	j := periodsJSON{numeric.Map(f.Periods, func(p policy.Prediction) predictionJSON { return predictionOf(r, p) }), predictionOf(r, f.Total)}
	for i := range j.Periods {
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

func talliesOf(tallies []policy.Tally, name func(i int) string) []tallyJSON {
	j := make([]tallyJSON, len(tallies))
	for i, t := range tallies {
		j[i] = tallyJSON{name(i), number(t.Actual), number(t.Expected), number(t.P), t.Flagged}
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
		page.ModelJSON
	}{periodsJSON: periodsOf(r, r.forecast, r.periodNames()), Units: number(r.fleet.Covered),
		Reserve: number(reserve.Value), ReserveFitted: number(fitted.Value), ModelJSON: page.ModelOf(r.ModelWithDraws)}
	j.ReserveOneFamily, j.ReserveWearOut = page.None(), page.None()
	j.UpperOneFamily, j.UpperWearOut = number(r.cover.OneFamily), number(r.cover.WearOut)
	if r.hasReserve() {
		j.ReserveOneFamily = number(r.claimCost.Times(r.cover.OneFamily).Value)
		j.ReserveWearOut = number(r.claimCost.Times(r.cover.WearOut).Value)
		j.UpperOneFamily, j.UpperWearOut = page.None(), page.None()
		j.Outstanding = new(predictionOf(r, r.forecast.Outstanding))
	}
	if r.residuals != nil {
		j.Residuals = &residuals{talliesOf(r.residuals.Lots, func(i int) string { return r.shipments.Lots[i].Name }),
			talliesOf(r.residuals.Periods, func(i int) string { return r.shipments.PeriodName(r.residuals.FirstPeriod + i) })}
	}
	if b := r.backtest; b != nil {
		names := numeric.Map(j.Residuals.Periods, func(t tallyJSON) string { return t.Name })
		j.Backtest = new(periodsOf(r, b.forecast, slices.Delete(names, 0, len(names)-len(b.Actual))))
		for i, actual := range b.Actual {
			j.Backtest.Periods[i].Actual = new(number(actual))
		}
		j.Backtest.Total.Actual = new(number(b.ActualTotal()))
	}
	return j
}
