package replace

import (
	"context"

	"relkit/internal/page"
	"relkit/internal/view"
)

type number = page.Number

type optimumJSON struct {
	Interval      number `json:"interval"`
	Rate          number `json:"rate"`
	IntervalLower number `json:"interval_lower"`
	IntervalUpper number `json:"interval_upper"`
	RateLower     number `json:"rate_lower"`
	RateUpper     number `json:"rate_upper"`
	Saving        number `json:"saving"`
	SavingLower   number `json:"saving_lower"`
	SavingUpper   number `json:"saving_upper"`
	NearFrom      number `json:"near_from"`
	NearTo        number `json:"near_to"`
	ChancePays    number `json:"chance_pays"`
	BeyondData    bool   `json:"beyond_data"`
}

// optimumOf gives a schedule that does not pay the rate of running to failure. Beyond the data it
// has a chance of paying only if the user has vouched for the family.
func (r *Result) optimumOf(s schedule) optimumJSON {
	o, runToFailure := r.optima[s], r.runToFailure.Range
	if r.Recommended {
		o.ChancePays = r.chancePays(s)
	}
	interval, rate, saving, from, to := page.RangeOf(o.Interval), page.RangeOf(o.Rate), page.RangeOf(o.Saving), number(o.NearFrom),
		number(o.NearTo)
	if !o.Pays {
		interval.Value, rate, saving, from, to = page.None(), page.RangeOf(runToFailure), page.RangeOf(view.Only(0)), page.None(), page.None()
	}
	return optimumJSON{interval.Value, rate.Value, interval.Lower, interval.Upper, rate.Lower, rate.Upper,
		saving.Value, saving.Lower, saving.Upper, from, to, number(o.ChancePays), r.beyondData(s, o)}
}

// JSON implements page.Result.
func (r *Result) JSON(context.Context) any {
	type point struct {
		T             number `json:"t"`
		Block         number `json:"block"`
		Age           number `json:"age"`
		MinimalRepair number `json:"minimal_repair"`
		// Lower and Upper are those of the chosen schedule.
		Lower number `json:"lower"`
		Upper number `json:"upper"`
	}
	intervals, chosen := r.at, r.atRates
	if len(intervals) == 0 {
		intervals, chosen = r.grid, r.rates
	}
	points := make([]point, len(intervals))
	for i, t := range intervals {
		rate := func(s schedule) number { return number(r.rate(s, t)) }
		points[i] = point{number(t), rate(block), rate(age), rate(periodic), number(chosen[i].Lower), number(chosen[i].Upper)}
	}
	return struct {
		RunToFailure  number      `json:"run_to_failure"`
		BeyondData    bool        `json:"beyond_data"`
		Block         optimumJSON `json:"block"`
		Age           optimumJSON `json:"age"`
		MinimalRepair optimumJSON `json:"minimal_repair"`
		Points        []point     `json:"points"`
		page.ModelJSON
	}{number(r.runToFailure.Value), r.beyondData(r.schedule, r.best), r.optimumOf(block), r.optimumOf(age), r.optimumOf(periodic),
		points, page.ModelOf(r.ModelWithDraws)}
}
