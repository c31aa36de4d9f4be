package policy

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"relkit/analysis/claims"
	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
)

// ClaimsPart is some claims of a record, with their life. Its draws must follow the record's scenarios, as those of
// claims.PartFits do, and as any do that have been through claims.Cause.Bends. All parts need as many draws.
type ClaimsPart struct {
	Cause *claims.Cause
	Model Model
}

// ClaimsOptions adjust NewClaimsForecast. Ages are in the ledger's unit.
type ClaimsOptions struct {
	Periods      int
	PeriodLength float64
	// Warranty is the age at which cover ends; 0 means never.
	Warranty float64
	// Future holds the units to be sold at the start of each coming period.
	Future            []float64
	FirstFailuresOnly bool
	// OwnCosts takes the costs from the claims. Otherwise each claim costs 1 today.
	OwnCosts bool
	// Inflation is the yearly rise of costs, such as 0.05.
	Inflation float64
	// ByReport puts each claim in the period of its report, and not in that of its repair.
	ByReport bool
	// Seed must be that of the draws.
	Seed uint64
	// Progress, if not nil, receives the share of the work done.
	Progress func(done float64)
}

// Amount is a number of claims to come, and their cost.
type Amount struct{ Claims, Cost Prediction }

// PartForecast is what is outstanding on one part.
type PartForecast struct {
	Amount
	// Reserve is the cost that the part would need by itself. The parts' reserves add up to more than their total needs.
	Reserve float64
	// CostPerUnit is that of the whole warranty of a unit from the current lots, sold today.
	CostPerUnit float64
}

// ClaimsForecast is the claims to expect from the units of a ledger.
type ClaimsForecast struct {
	// Claims is in numbers and Cost in money. What is outstanding is every claim that is not yet in the list.
	Claims, Cost *Forecast
	// Unreported and Unsold are shares of what is outstanding: repairs already made, and claims on units that still wait.
	Unreported, Unsold Amount
	// Parts follow those that were given. They are NaN where what is outstanding is.
	Parts []PartForecast
}

// CostPerUnit is that of all Parts.
func (f *ClaimsForecast) CostPerUnit() float64 {
	return numeric.Sum(f.Parts, func(p PartForecast) float64 { return p.CostPerUnit })
}

// NewClaimsForecast adds up the parts within each draw. For a life without a model that is not known as far as
// the fleet will age, the error is a *renewal.UnidentifiedError.
func NewClaimsForecast(ctx context.Context, parts []ClaimsPart, options ClaimsOptions) (*ClaimsForecast, error) {
	if err := options.validate(parts); err != nil {
		return nil, err
	}
	o, err := newOutlook(ctx, parts, options)
	if err != nil {
		return nil, err
	}
	model := parts[0].Model
	best, err := o.outcomes(ctx, nil, nil)
	if err != nil {
		return nil, err
	}
	under := func(lives func(ClaimsPart) []dist.Life, m Model, progress func(float64)) (*ClaimsForecast, error) {
		drawn, err := o.outcomes(ctx, numeric.Map(parts, lives), progress)
		if err != nil {
			return nil, err
		}
		return o.forecast(ctx, m, best[0], drawn)
	}
	split := 1.0
	if len(model.Alone) > 0 {
		split = 0.5
	}
	f, err := under(func(p ClaimsPart) []dist.Life { return p.Model.Draws }, model, parallel.Part(options.Progress, 0, split))
	if err != nil || len(model.Alone) == 0 {
		return f, err
	}
	o.totalsOnly = true
	alone, err := under(func(p ClaimsPart) []dist.Life { return p.Model.Alone },
		Model{Draws: model.Alone, Confidence: model.Confidence}, parallel.Part(options.Progress, split, 1))
	if err == nil {
		f.Claims.include(alone.Claims)
		f.Cost.include(alone.Cost)
	}
	return f, err
}

func (o ClaimsOptions) validate(parts []ClaimsPart) error {
	if len(parts) == 0 {
		return errors.New("a forecast of claims needs a part")
	}
	first := parts[0]
	if slices.ContainsFunc(parts, func(p ClaimsPart) bool {
		return p.Model.Life == nil || len(p.Model.Draws) != len(first.Model.Draws) || len(p.Model.Alone) != len(first.Model.Alone)
	}) {
		return errors.New("every part needs a life, and as many draws as the others")
	}
	if _, timed := first.Cause.Record().Ledger.Calendar.Unit.PerYear(); o.Inflation != 0 && !timed {
		return claims.ErrNoTime
	}
	return cmp.Or(first.Model.validate(), ForecastOptions{Periods: o.Periods, PeriodLength: o.PeriodLength}.validate(),
		nonNegative("warranty", o.Warranty), nonNegative("future sales", o.Future...), positive("rise of costs plus 1", 1+o.Inflation))
}

// forecast sums up the outcomes, which are by draw and then by window.
func (o *outlook) forecast(ctx context.Context, model Model, best []outcome, drawn [][]outcome) (*ClaimsForecast, error) {
	amounts, reserves, fitted := make([]Amount, len(best)), make([][2]float64, len(best)), make([][2]float64, len(best))
	nan := math.NaN()
	err := parallel.Each(ctx, len(best), nil, func(w int) error {
		if w > o.Periods && !o.reserving || w > o.window(outstanding) && o.totalsOnly {
			none := Prediction{nan, nan, nan, nan, nan, nan}
			amounts[w], reserves[w], fitted[w] = Amount{none, none}, [2]float64{nan, nan}, [2]float64{nan, nan}
			return nil
		}
		u := uncertainOutcome{best[w], column(drawn, w), o.OwnCosts}
		if w >= o.window(firstPart) {
			u.drawn = thinned(u.drawn, claims.Scenarios)
		}
		amounts[w] = u.amount(model)
		if w == o.window(outstanding) || w >= o.window(firstPart) {
			fitted[w] = u.alone().reserves(model.confidence())
			for i, predictive := range u.reserves(model.confidence()) {
				reserves[w][i] = model.atLeast(predictive, fitted[w][i])
			}
		}
		return nil
	})
	of := func(i int, pick func(Amount) Prediction) *Forecast {
		all, w := numeric.Map(amounts, pick), o.window(outstanding)
		return &Forecast{Periods: all[:o.Periods:o.Periods], Total: all[o.Periods], Outstanding: all[w], Reserve: reserves[w][i],
			FittedReserve: fitted[w][i]}
	}
	f := &ClaimsForecast{Unreported: amounts[o.window(unreported)], Unsold: amounts[o.window(unsold)]}
	f.Claims, f.Cost = of(0, func(a Amount) Prediction { return a.Claims }), of(1, func(a Amount) Prediction { return a.Cost })
	for i, p := range o.parts {
		w := o.window(firstPart) + i
		f.Parts = append(f.Parts, PartForecast{amounts[w], reserves[w][1], o.costPerUnit(p)})
	}
	return f, err
}

// thinned returns at most a number of the items, evenly spaced.
func thinned[T any](items []T, most int) []T {
	kept := make([]T, min(most, len(items)))
	for i := range kept {
		kept[i] = items[i*len(items)/len(kept)]
	}
	return kept
}

// ExcessCost returns what a group of lots costs over its whole warranty, beyond what it would at the rate of the
// baseline. costPerUnit is that of the parts that share the lots.
func ExcessCost(record *claims.Record, lots *claims.Lots, group claims.LotGroup, costPerUnit float64) float64 {
	units := func(lot int) float64 { return record.Lots[lot].Units }
	base := lots.Groups[slices.IndexFunc(lots.Groups, func(g claims.LotGroup) bool { return g.Baseline })].Lots
	level := numeric.Sum(base, func(lot int) float64 { return units(lot) * lots.Levels[lot] }) / numeric.Sum(base, units)
	return numeric.Sum(group.Lots, units) * level * (group.Ratio - 1) * costPerUnit
}

// RollForward leads from the expected liability at one date to that at a later one, in the lines that ASC 460 asks for.
type RollForward struct {
	Opening float64
	// NewUnits were shipped between the dates, and are added at the CostPerUnit that was expected at the first.
	NewUnits, CostPerUnit float64
	// Reported is the cost of the covered claims that were reported between them.
	Reported, Closing float64
}

// Added returns the liability for the new units.
func (r RollForward) Added() float64 { return r.NewUnits * r.CostPerUnit }

// Change returns the change in the estimate, which is the remainder. It averages 0 if the estimates are sound.
func (r RollForward) Change() float64 { return r.Closing - r.Opening - r.Added() + r.Reported }
