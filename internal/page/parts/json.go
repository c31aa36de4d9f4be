package parts

import (
	"context"
	"math"
	"strings"

	"relkit/internal/base/numeric"
	"relkit/internal/page"
	"relkit/internal/view"
	"relkit/policy"
)

type number = page.Number

type partJSON struct {
	Name        string            `json:"name"`
	Failures    number            `json:"failures"`
	Suspensions number            `json:"suspensions"`
	Dist        *string           `json:"dist"`
	Params      map[string]number `json:"params"`
	ShapeRange  []number          `json:"shape_range"`
	Limit       bool              `json:"limit"`
	WearsOut    *string           `json:"wears_out"`
	Fleet       int               `json:"fleet"`
	LeadTime    number            `json:"lead_time"`
	Cost        number            `json:"cost"`
	PlannedCost number            `json:"planned_cost"`
	FailureCost number            `json:"failure_cost"`
	scheduleJSON
	Stock             number   `json:"stock"`
	Service           number   `json:"service"`
	FillRate          number   `json:"fill_rate"`
	Backorders        number   `json:"backorders"`
	WarrantyCost      number   `json:"warranty_cost"`
	WarrantyCostLower number   `json:"warranty_cost_lower"`
	WarrantyCostUpper number   `json:"warranty_cost_upper"`
	Remarks           []string `json:"remarks"`
}

type scheduleJSON struct {
	Interval       number `json:"interval"`
	IntervalLower  number `json:"interval_lower"`
	IntervalUpper  number `json:"interval_upper"`
	Saving         number `json:"saving"`
	SavingLower    number `json:"saving_lower"`
	SavingUpper    number `json:"saving_upper"`
	BeyondData     bool   `json:"beyond_data"`
	CostOfFailures number `json:"cost_of_failures"`
	Saved          number `json:"saved"`
}

// scheduleOf has a saving of 0 where planning does not pay, as the Replacement page has.
func (r *Result) scheduleOf(x *row) scheduleJSON {
	interval, saving := view.Only(math.NaN()), view.Only(math.NaN())
	if x.advice != nil && !x.limit() {
		interval, saving = x.advice.Best.Interval, x.advice.Best.Saving
		if !x.advice.Best.Pays {
			saving.Value = 0
		}
	}
	return scheduleJSON{number(interval.Value), number(interval.Lower), number(interval.Upper), number(saving.Value), number(saving.Lower),
		number(saving.Upper), x.advice != nil && x.advice.BeyondData, number(r.failureCost(x)), number(r.saving(x))}
}

func (r *Result) partOf(x *row, stock policy.BaseStock) partJSON {
	failures, suspensions := x.counts()
	cost := page.RangeOf(x.warrantyCost())
	j := partJSON{Name: x.Name, Failures: number(failures), Suspensions: number(suspensions), Limit: x.limit(),
		WearsOut: page.Optional(strings.ToLower(string(x.wear))), Fleet: x.positions, LeadTime: number(unlessZero(x.leadTime)),
		Cost:        number(x.cost),
		PlannedCost: number(x.costs.Planned), FailureCost: number(x.costs.Failure), scheduleJSON: r.scheduleOf(x),
		Stock: number(stock.Spares), Service: number(r.service(stock)), FillRate: number(stock.FillRate), Backorders: number(stock.Backorders),
		WarrantyCost: cost.Value, WarrantyCostLower: cost.Lower, WarrantyCostUpper: cost.Upper, Remarks: append([]string{}, r.remarksOn(x)...)}
	if x.hasLife() {
		j.Dist, j.Params = &x.model.Name, page.ByParameter(x.model.Family, x.model.Parameters)
	}
	if borrows(x) {
		j.ShapeRange = []number{number(x.model.Borrowed.Lower), number(x.model.Borrowed.Upper)}
	}
	return j
}

type investmentJSON struct {
	Cost       number `json:"cost"`
	Backorders number `json:"backorders"`
	FillRate   number `json:"fill_rate"`
}

func investmentOf(i policy.Investment) investmentJSON {
	return investmentJSON{number(i.Cost), number(i.Backorders), number(i.FillRate)}
}

// JSON implements page.Result.
func (r *Result) JSON(context.Context) any {
	type stockJSON struct {
		investmentJSON
		Curve []investmentJSON `json:"curve"`
	}
	parts := make([]partJSON, len(r.rows))
	for i, x := range r.rows {
		parts[i] = r.partOf(x, r.stocks[i])
	}
	return struct {
		Parts          []partJSON     `json:"parts"`
		Stock          stockJSON      `json:"stock"`
		Horizon        number         `json:"horizon"`
		CostOfFailures page.RangeJSON `json:"cost_of_failures"`
		Saved          page.RangeJSON `json:"saved"`
		Period         number         `json:"period"`
		Units          int            `json:"units"`
		WarrantyCost   page.RangeJSON `json:"warranty_cost"`
		Reserve        number         `json:"reserve"`
		Unit           *string        `json:"unit"`
		Confidence     number         `json:"confidence"`
		Draws          int            `json:"draws"`
	}{parts, stockJSON{investmentOf(r.stock), numeric.Map(r.curve, investmentOf)}, number(r.horizon), page.RangeOf(r.failures),
		page.RangeOf(r.saved), number(r.period), r.units, page.RangeOf(r.warranty), number(r.reserve), page.Optional(string(r.unit)),
		number(r.uncertainty.Confidence), r.uncertainty.Draws}
}
