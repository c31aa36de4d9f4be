package policy

import (
	"cmp"
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"relkit/analysis/claims"
	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
)

// outlook is what the draws of a forecast of claims share. Its outcomes are by window: each period, their
// total, and then the windows named below.
type outlook struct {
	ClaimsOptions
	record *claims.Record
	parts  []pricedPart
	ages   claims.Ages
	// reserving says that the ages reach the end of the warranty.
	reserving bool
	// totalsOnly leaves out the shares of what is outstanding, and the parts.
	totalsOnly bool
	// ends holds the as-of date and the end of each period. growth is that of prices, for each tick.
	ends   []float64
	growth float64
	// planned holds the exposure of the future sales, by period. It is nil without any.
	planned [][]float64
}

type window int

const (
	outstanding window = iota + 1
	unreported
	unsold
	firstPart
)

func (o *outlook) window(w window) int { return o.Periods + int(w) }

type pricedPart struct {
	ClaimsPart
	costs     claimCosts
	perHazard []float64
}

// mostTicksAhead is over a century of days.
const mostTicksAhead = 40_000

func newOutlook(ctx context.Context, parts []ClaimsPart, options ClaimsOptions) (*outlook, error) {
	o := &outlook{ClaimsOptions: options, record: parts[0].Cause.Record(), parts: make([]pricedPart, len(parts))}
	l, warranty, horizon := o.record.Ledger, cmp.Or(options.Warranty, math.Inf(1)), float64(options.Periods)*options.PeriodLength
	reach := min(warranty, float64(l.AsOf+1-l.First())/l.Ticks()+horizon)
	if max(options.Warranty, horizon)*l.Ticks() > mostTicksAhead {
		return nil, errors.New("the forecast or the warranty spans too long a time: check that both are in the unit of the ages")
	}
	if err := known(parts[0].Model.Life, reach); err != nil {
		return nil, err
	}
	o.reserving = options.Warranty > 0 && known(parts[0].Model.Life, warranty) == nil
	if o.reserving {
		reach = warranty
	}
	o.ages = l.AgesTo(reach)
	for k := range options.Periods + 1 {
		o.ends = append(o.ends, l.After(float64(k)*options.PeriodLength))
	}
	if perYear, timed := l.Calendar.Unit.PerYear(); timed {
		o.growth = math.Log1p(options.Inflation) / perYear
	}
	o.plan()
	priced := o.record.Covered
	if math.IsNaN(claims.MeanCost(priced)) { // Only goodwill has a cost.
		priced = l.Claims
	}
	pooled := o.costsOf(priced, nil)
	return o, parallel.Each(ctx, len(parts), nil, func(i int) (err error) {
		p, counting := parts[i], parts[i].Cause.Counting
		if options.FirstFailuresOnly {
			counting = claims.FirstFailures
		} else if counting == claims.FirstFailures {
			counting = claims.Renewals
		}
		o.parts[i] = pricedPart{ClaimsPart: p, costs: o.costsOf(p.Cause.Claims, pooled)}
		o.parts[i].perHazard, err = p.Cause.PerHazard(ctx, p.Model.Life, o.ages, counting)
		return err
	})
}

// plan finds the share of each bin of age through which the future sales pass in each period.
func (o *outlook) plan() {
	edges := o.ages.Edges
	for k := 0; k < o.Periods && len(o.Future) > 0; k++ {
		row := make([]float64, o.ages.Len())
		for sold, units := range o.Future[:min(k+1, len(o.Future))] {
			from := float64(k-sold) * o.PeriodLength
			for j := range row {
				if passed := min(from+o.PeriodLength, edges[j+1]) - max(from, edges[j]); passed > 0 {
					row[j] += units * passed / (edges[j+1] - edges[j])
				}
			}
		}
		o.planned = append(o.planned, row)
	}
}

// pricedRow is an exposure, and the same weighed by the prices of its dates.
type pricedRow struct{ units, priced []float64 }

// rows returns the exposure of each period, and then of the three shares of what is outstanding: repairs
// to come on units sold, repairs not reported, and repairs on units not sold.
func (o *outlook) rows(e *claims.Exposure) (rows []pricedRow) {
	const everyUnit = claims.Sold | claims.Unsold | claims.Unshipped
	now, always := o.ends[0], math.Inf(1)
	for k := range o.Periods {
		from, to := o.ends[k], o.ends[k+1]
		units := e.Repaired(everyUnit, from, to, 0)
		if o.ByReport {
			start := float64(o.record.Start - 1)
			units = e.Reported(everyUnit, start, always, int(to))
			floats.Sub(units, e.Reported(everyUnit, start, always, int(from)))
		}
		if o.planned != nil {
			floats.AddScaled(units, e.Weight((from+to)/2, 0), o.planned[k])
		}
		rows = append(rows, pricedRow{units, floats.ScaleTo(make([]float64, len(units)), math.Exp(o.growth*((from+to)/2-now)), units)})
	}
	if !o.reserving {
		return rows
	}
	ahead := func(of claims.Units) pricedRow {
		return pricedRow{e.Repaired(of, now, always, 0), e.Repaired(of, now, always, o.growth)}
	}
	late := e.Unreported()
	return append(rows, ahead(claims.Sold), pricedRow{late, late}, ahead(claims.Unsold))
}

// outcomes evaluates each draw of the parts' lives under its scenario. Without any draws, it evaluates the best estimates.
func (o *outlook) outcomes(ctx context.Context, lives [][]dist.Life, progress func(float64)) ([][]outcome, error) {
	first := 0
	if len(lives) == 0 || len(lives[0]) == 0 {
		first, lives = claims.Best, numeric.Map(o.parts, func(p pricedPart) []dist.Life { return []dist.Life{p.Model.Life} })
	}
	all := make([][]outcome, len(lives[0]))
	for draw := range all {
		all[draw] = make([]outcome, o.window(firstPart)+len(o.parts))
	}
	return all, parallel.Each(ctx, min(len(all), claims.Scenarios), progress, func(index int) error {
		s := o.record.Scenario(o.Seed, first+index)
		var exposure *claims.Exposure
		var rows []pricedRow
		var curve []float64
		for i, p := range o.parts {
			if e := s.Exposure(p.Cause, o.ages); e != exposure {
				exposure, rows = e, o.rows(e)
			}
			weights, cost := s.Cover(p.Cause, o.ages), p.costs.draw(s.CostSource(p.Cause))
			floats.Mul(weights, p.perHazard)
			for draw := index; draw < len(all); draw += claims.Scenarios {
				curve = o.ages.Rises(lives[i][draw], curve)
				floats.Mul(curve, weights)
				o.add(all[draw], i, rows, curve, cost)
			}
		}
		return nil
	})
}

// add adds one part to the outcomes of a draw. Its curve holds the claims of one unit in each bin of age.
func (o *outlook) add(to []outcome, part int, rows []pricedRow, curve []float64, cost costMoments) {
	for k, row := range rows {
		x := cost.of(max(floats.Dot(row.units, curve), 0), floats.Dot(row.priced, curve))
		if k < o.Periods {
			to[k].add(x)
			to[o.Periods].add(x)
			continue
		}
		to[o.window(outstanding)].add(x)
		to[o.window(firstPart)+part].add(x)
		if k > o.Periods {
			to[o.window(outstanding)+k-o.Periods].add(x)
		}
	}
}

func (o *outlook) costPerUnit(p pricedPart) (cost float64) {
	if !o.reserving {
		return math.NaN()
	}
	cover, edges := o.record.Scenario(0, claims.Best).Cover(p.Cause, o.ages), o.ages.Edges
	for j, rise := range o.ages.Rises(p.Model.Life, nil) {
		cost += rise * p.perHazard[j] * cover[j] * math.Exp(o.growth*o.record.Ledger.Ticks()*(edges[j]+edges[j+1])/2)
	}
	return cost * p.costs.draw(nil).mean
}
