package spares

import (
	"cmp"
	"context"
	"math"

	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/page/warranty"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

// fleet holds the inputs that a stock has with a horizon and with a lead time alike.
type fleet struct {
	engine.ModelWithDraws
	positions            int
	service, ageInterval float64
	spareCost            view.Price
}

func readFleet(m engine.ModelWithDraws) fleet {
	f := fleet{ModelWithDraws: m}
	in := &f.Inputs
	f.positions, f.service = ReadPositions(in, m.Population), in.Number(Service)
	f.spareCost, f.ageInterval = f.Formats.Price(SpareCost, ReadSpareCost(in)), in.Optional(AgeInterval)
	return f
}

// ReadPositions takes its default from a population, which may be nil.
func ReadPositions(in *study.Inputs, p *engine.Population) int {
	positions := 1
	if p != nil {
		positions = min(cmp.Or(policy.Positions(p.InService()), p.Sample.Units()), int(Fleet.Valid.High))
	}
	return int(in.NumberOr(Fleet, float64(positions)))
}

// ReadSpareCost takes a unit cost that the user has given for no placeholder.
func ReadSpareCost(in *study.Inputs) float64 {
	if !SpareCost.IsSet(in.Settings) && warranty.UnitCost.IsSet(in.Settings) {
		return in.FromData(SpareCost, warranty.UnitCost.Value(in.Settings))
	}
	return in.NumberOr(SpareCost, warranty.UnitCost.Default)
}

// oldest returns the age beyond which no item is kept.
func (f fleet) oldest() float64 { return cmp.Or(f.ageInterval, math.Inf(1)) }

// levels returns the service levels of a curve, with the one asked for.
func (f fleet) levels() []float64 {
	return numeric.Union([]float64{0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.975, 0.99, 0.995, f.service})
}

// schedule completes a sentence about the positions.
func (f fleet) schedule() string {
	if f.ageInterval == 0 {
		return ""
	}
	return ", replaced at age " + f.Formats.Given.Text(f.ageInterval) + ","
}

// Stocking is the page's answer for one part among many.
type Stocking struct {
	// Reorder is nil without a lead time. The stock's FillRate is then NaN, and its NoStockout the chance that it lasts the horizon.
	Reorder     *policy.Reorder
	Stock       policy.BaseStock
	FailedDraws int
}

// ForPart gives the stock for the service level.
func ForPart(ctx context.Context, e *engine.Engine, m engine.ModelWithDraws) (*Stocking, error) {
	if LeadTime.IsSet(m.Inputs.Settings) {
		r, err := readReorder(ctx, e, m)
		if err != nil {
			return nil, err
		}
		return &Stocking{r.reorder, r.stocks.Predictive, r.FailedDraws}, nil
	}
	r, err := readOn(ctx, m)
	if err == nil {
		err = r.findStocks(ctx, e, []float64{r.horizon}, nil)
	}
	if err != nil {
		return nil, err
	}
	stock, none := r.stocks.Predictive, math.NaN()
	return &Stocking{nil, policy.BaseStock{Spares: stock.Spares, NoStockout: stock.Service, FillRate: none, Backorders: none, MeanWait: none},
		r.FailedDraws}, nil
}
