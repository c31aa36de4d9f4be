package validation

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/dist"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
	"relkit/internal/engine"
	"relkit/internal/page/parts"
	"relkit/internal/study"
	"relkit/policy"
)

// fleetDesign makes fleets whose parts' lives and costs differ widely, so that some have few failures or none.
type fleetDesign struct {
	name  string
	parts int
	// lognormal is the share of the lives that are lognormal. The others are Weibull.
	lognormal float64
}

// The fleets' questions, in hours. Each part's units are watched for up to fleetWatched.
const (
	fleetPositions, fleetUnits, fleetSold   = 30, 60, 1000
	fleetWatched, fleetHorizon, fleetPeriod = 8000.0, 5000.0, 2000.0
)

type truePart struct {
	life dist.Life
	row  study.Part
}

func (d fleetDesign) simulate(ctx context.Context, source *rand.Rand) (s study.Study, truths []truePart, err error) {
	csv := &strings.Builder{}
	csv.WriteString(livesHeader)
	for i := range d.parts {
		shape, scale, cost := 1.8*math.Exp(0.45*source.NormFloat64()), 6000*math.Exp(0.8*source.NormFloat64()), 500*math.Exp(source.NormFloat64())
		part := truePart{dist.Weibull{Shape: shape, Scale: scale},
			study.Part{Name: fmt.Sprint("Part ", i+1), Cost: &cost, PlannedCost: new(1.2 * cost),
				FailureCost: new(cost * (3 + 7*source.Float64())), Fleet: new(float64(fleetPositions)), LeadTime: new(200 + 800*source.Float64())}}
		if source.Float64() < d.lognormal {
			part.life = dist.Lognormal{Mu: math.Log(scale), Sigma: 1.1 / shape}
		}
		writeLives(csv, part.row.Name, part.life, fleetUnits, fleetWatched, source)
		truths = append(truths, part)
	}
	s, err = study.Decode(ctx, "simulated.csv", []byte(csv.String()), nil)
	set := &s.Settings
	set.Parts.Table = numeric.Map(truths, func(p truePart) study.Part { return p.row })
	set.Spares.Horizon, set.Warranty.Periods, set.Uncertainty.Resamples = new(fleetHorizon), []float64{fleetPeriod}, new(200)
	set.Replace.Policy = "age"
	return s, truths, err
}

// fleetAnswer is the part of the page's JSON that is judged.
type fleetAnswer struct {
	Parts []struct {
		Limit           bool
		ShapeRange      []float64 `json:"shape_range"`
		Interval, Stock float64
		Saved           *float64
		CostOfFailures  *float64 `json:"cost_of_failures"`
	}
	Stock struct {
		FillRate float64 `json:"fill_rate"`
	}
	CostOfFailures policy.Range `json:"cost_of_failures"`
	Saved          policy.Range
	WarrantyCost   policy.Range `json:"warranty_cost"`
	Reserve        float64
}

// fleetScore has 1 for a range that holds the truth. Its fill rates are true ones, but for the one stated.
type fleetScore struct {
	failures, saved, warranty, reserve, stated, fill float64
	borrowing                                        []float64
}

// trueTotals are those of the parts that an answer counts.
type trueTotals struct{ failures, saved, warranty, variance, demand, met float64 }

func (t *trueTotals) add(ctx context.Context, part truePart, a fleetAnswer, i int) (fill float64, _ error) {
	model, row, answer := policy.Model{Life: part.life}, part.row, a.Parts[i]
	reorder, err := policy.NewReorder(ctx, model, policy.ReorderOptions{Positions: fleetPositions, LeadTime: *row.LeadTime})
	warranty, noWarranty := policy.NewWarranty(ctx, model, policy.WarrantyOptions{Periods: []float64{fleetPeriod}})
	if err := errors.Join(err, noWarranty); err != nil {
		return 0, err
	}
	rate, costs := policy.FailureRate(part.life), policy.ReplacementCosts{Planned: *row.PlannedCost, Failure: *row.FailureCost}
	fill = reorder.Holding(answer.Stock).FillRate
	t.demand, t.met = t.demand+rate, t.met+rate*fill
	if answer.CostOfFailures != nil {
		t.failures += fleetPositions * fleetHorizon * rate * costs.Failure
	}
	if failed := dist.CDF(part.life, answer.Interval); answer.Saved != nil {
		planned := policy.Cycle{Planned: 1 - failed, Failures: failed, Length: dist.RestrictedMean(part.life, answer.Interval)}
		t.saved += fleetPositions * fleetHorizon * (rate*costs.Failure - planned.Rate(costs))
	}
	if point := warranty.At(fleetPeriod); !answer.Limit {
		spread := *row.Cost * point.PayoutSD
		t.warranty, t.variance = t.warranty+*row.Cost*point.Claims, t.variance+spread*spread
	}
	return fill, nil
}

func (d fleetDesign) trial(ctx context.Context, source *rand.Rand) (score fleetScore, _ error) {
	s, truths, err := d.simulate(ctx, source)
	if err != nil {
		return score, err
	}
	result, _, err := parts.Page.Build(ctx, engine.New(), s)
	if err != nil {
		return score, err
	}
	var a fleetAnswer
	encoded, err := json.Marshal(result.JSON(ctx))
	if err := errors.Join(err, json.Unmarshal(encoded, &a)); err != nil {
		return score, err
	}
	var t trueTotals
	for i, part := range truths {
		fill, err := t.add(ctx, part, a, i)
		if err != nil {
			return score, err
		}
		if a.Parts[i].ShapeRange != nil {
			score.borrowing = append(score.borrowing, fill)
		}
	}
	// The claims of so many units are all but normal.
	suffices := distuv.Normal{Mu: fleetSold * t.warranty, Sigma: math.Sqrt(fleetSold * t.variance)}.CDF(a.Reserve)
	return fleetScore{holds(a.CostOfFailures, t.failures), holds(a.Saved, t.saved), holds(a.WarrantyCost, t.warranty), suffices,
		a.Stock.FillRate, t.met / t.demand, score.borrowing}, nil
}

// Parts writes, as Markdown, how often the totals of a plan by part hold, and the fill rates that its stocks really have.
func Parts(ctx context.Context, samples int, w io.Writer) error {
	fmt.Fprint(w, "| Fleet | Cost of failures | Saved | Warranty cost | Reserve | Fill rate stated | True | Parts that borrow | Refused |\n",
		"|-|-:|-:|-:|-:|-:|-|-|-:|\n")
	for i, d := range []fleetDesign{{"12 Weibull parts", 12, 0}, {"12 parts, half lognormal", 12, 0.5}, {"60 Weibull parts", 60, 0},
		{"60 parts, half lognormal", 60, 0.5}} {
		scores, refused, err := band.MapIndex(ctx, samples, nil, func(run int) (fleetScore, error) {
			return d.trial(ctx, parallel.Source(uint64(9800+i), run))
		})
		if err != nil {
			return err
		}
		of := func(value func(fleetScore) float64) []float64 { return numeric.Map(scores, value) }
		fmt.Fprintf(w, "| %s | %s | %s | %s | %s | %.1f | %s | %s | %d |\n", d.name, atLeast(of(func(s fleetScore) float64 {
			return s.failures
		})),
			atLeast(of(func(s fleetScore) float64 { return s.saved })), atLeast(of(func(s fleetScore) float64 { return s.warranty })),
			atLeast(of(func(s fleetScore) float64 { return s.reserve })), 100*runAverage(of(func(s fleetScore) float64 { return s.stated })).Value,
			fillCells(of(func(s fleetScore) float64 { return s.fill })),
			fillCells(slices.Concat(numeric.Map(scores, func(s fleetScore) []float64 { return s.borrowing })...)), refused)
	}
	return nil
}
