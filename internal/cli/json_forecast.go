package cli

import (
	"context"
	"slices"

	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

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

func predictionOf(r *study.ForecastResult, p policy.Prediction) predictionJSON {
	returns, cost := rangeOf(r.Returns(p)), rangeOf(r.Returns(p).Times(r.ClaimCost))
	fitted := study.CountRange(p.Mean, p.FittedLower, p.FittedUpper)
	return predictionJSON{"", nil, returns.Value, returns.Lower, returns.Upper, cost.Value, cost.Lower, cost.Upper,
		number(p.Variance), number(fitted.Lower), number(fitted.Upper)}
}

type periodsJSON struct {
	Periods []predictionJSON `json:"periods"`
	Total   predictionJSON   `json:"total"`
}

func periodsOf(r *study.ForecastResult, f *policy.Forecast, names []string) periodsJSON {
	j := periodsJSON{each(f.Periods, func(p policy.Prediction) predictionJSON { return predictionOf(r, p) }), predictionOf(r, f.Total)}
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

func forecastJSON(ctx context.Context, e *study.Engine, s study.Study, said remarks) (any, error) {
	r, err := e.Forecast(ctx, s)
	if err != nil {
		return nil, err
	}
	type residuals struct {
		Lots    []tallyJSON `json:"lots"`
		Periods []tallyJSON `json:"periods"`
	}
	j := struct {
		periodsJSON
		Units         number          `json:"units"`
		Outstanding   *predictionJSON `json:"outstanding"`
		Reserve       number          `json:"reserve"`
		ReserveFitted number          `json:"reserve_fitted_model"`
		Residuals     *residuals      `json:"residuals"`
		Backtest      *periodsJSON    `json:"backtest"`
		basisJSON
		remarks
	}{periodsJSON: periodsOf(r, r.Forecast, view.ForecastPeriodNames(r)), Units: number(r.Fleet.Covered),
		Reserve: number(r.Reserve * r.ClaimCost), ReserveFitted: number(r.FittedReserve * r.ClaimCost), basisJSON: basisOf(r.Basis), remarks: said}
	if r.Outstanding.Mean >= 0 {
		j.Outstanding = new(predictionOf(r, r.Outstanding))
	}
	if r.Residuals != nil {
		j.Residuals = &residuals{talliesOf(r.Residuals.Lots, func(i int) string { return r.Chart.Lots[i].Name }),
			talliesOf(r.Residuals.Periods, func(i int) string { return r.Chart.PeriodName(r.Residuals.FirstPeriod + i) })}
	}
	if b := r.Backtest; b != nil {
		names := each(j.Residuals.Periods, func(t tallyJSON) string { return t.Name })
		j.Backtest = new(periodsOf(r, b.Forecast, slices.Delete(names, 0, len(names)-len(b.Actual))))
		for i, actual := range b.Actual {
			j.Backtest.Periods[i].Actual = new(number(actual))
		}
		j.Backtest.Total.Actual = new(number(b.ActualTotal()))
	}
	return j, nil
}
