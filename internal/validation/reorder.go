package validation

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strings"

	"relkit/analysis/dist"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
	"relkit/internal/engine"
	"relkit/internal/page/spares"
	"relkit/internal/study"
	"relkit/policy"
)

const askedFill = 0.95

// writeLives writes rows of a label, an age and a status, for units that are watched for up to some time.
func writeLives(csv *strings.Builder, label string, l dist.Life, units int, longest float64, source *rand.Rand) {
	for range units {
		age, watched, status := dist.Random(l, source), longest*source.Float64(), "F"
		if age > watched {
			age, status = watched, "S"
		}
		fmt.Fprintf(csv, "%s,%.6g,%s\n", label, age, status)
	}
}

const livesHeader = "Part,Hours,Status\n"

// filled holds the true fill rates of relkit's stock, of that without estimation error, and of the Poisson rule's.
type filled struct{ failures, own, fitted, poisson, excess float64 }

// reorderTrial has a fleet of 50, with the orders outstanding of each of the truths.
func reorderTrial(ctx context.Context, l dist.Life, units int, truths []*policy.Reorder, source *rand.Rand) ([]filled, error) {
	csv := &strings.Builder{}
	csv.WriteString(livesHeader)
	writeLives(csv, "", l, units, 2*dist.Mean(l), source)
	s, err := study.Decode(ctx, "simulated.csv", []byte(csv.String()), nil)
	if err != nil {
		return nil, err
	}
	s.Settings.Uncertainty.Resamples, s.Settings.Spares.Fleet = new(choiceDraws), new(reorderFleet)
	e, results := engine.New(), []filled(nil)
	for _, truth := range truths {
		s.Settings.Spares.LeadTime = &truth.LeadTime
		m, err := e.ModelWithDraws(ctx, s)
		if err != nil {
			return nil, err
		}
		answer, err := spares.ForPart(ctx, e, m)
		if err != nil {
			return nil, err
		}
		// The level is valid.
		fitted, _ := answer.Reorder.FittedStock(askedFill, policy.FillRate)
		poisson, _ := answer.Reorder.PoissonStock(askedFill, policy.FillRate)
		need, _ := truth.Stock(askedFill, policy.FillRate)
		really := func(stock policy.BaseStock) float64 { return truth.Holding(stock.Spares).FillRate }
		results = append(results, filled{float64(m.Population.Sample.Failures()), really(answer.Stock), really(fitted), really(poisson),
			answer.Stock.Spares / need.Spares})
	}
	return results, nil
}

const reorderFleet = 50

// fillCells gives the mean of some true fill rates, and the share of them that reach the level asked for.
func fillCells(rates []float64) string {
	reached := numeric.Map(rates, func(rate float64) float64 { return holds(policy.Range{Lower: askedFill, Upper: 1}, min(rate, 1)) })
	return fmt.Sprintf("%.1f, %.0f", 100*runAverage(rates).Value, 100*runAverage(reached).Value)
}

// Reorder writes, as Markdown, the fill rate that a stock for 95% really has, and how often that is reached.
func Reorder(ctx context.Context, samples int, w io.Writer) error {
	fmt.Fprint(w, "| Truth | Failures | On order | relkit | Stock over need | Without estimation error | Poisson rule | Refused |\n|-|-:|-:|-|-:|-|-|-:|\n")
	for i, kind := range []scaled{shaped("Weibull 0.7", dist.WeibullFamily, 0.7), shaped("Weibull 1", dist.WeibullFamily, 1),
		shaped("Weibull 3", dist.WeibullFamily, 3), shaped("Lognormal 0.8", dist.LognormalFamily, 0.8)} {
		l, onOrder := kind.life(1000), []float64{2, 20}
		truths, _, err := band.Map(ctx, onOrder, nil, func(orders float64) (*policy.Reorder, error) {
			return policy.NewReorder(ctx, policy.Model{Life: l},
				policy.ReorderOptions{Positions: reorderFleet, LeadTime: orders * dist.Mean(l) / reorderFleet})
		})
		for _, units := range []int{20, 100} {
			runs, refused, failure := band.MapIndex(ctx, samples, nil, func(run int) ([]filled, error) {
				return reorderTrial(ctx, l, units, truths, parallel.Source(uint64(9700+1000*i+units), run))
			})
			if err := cmp.Or(err, failure); err != nil {
				return err
			}
			for k, orders := range onOrder {
				of := func(value func(filled) float64) []float64 {
					return numeric.Map(runs, func(r []filled) float64 { return value(r[k]) })
				}
				fmt.Fprintf(w, "| %s | %.0f | %.0f | %s | %.2f | %s | %s | %d |\n", kind.name,
					math.Round(runAverage(of(func(f filled) float64 { return f.failures })).Value), orders,
					fillCells(of(func(f filled) float64 { return f.own })), quantileOf(of(func(f filled) float64 { return f.excess }), 0.5),
					fillCells(of(func(f filled) float64 { return f.fitted })), fillCells(of(func(f filled) float64 { return f.poisson })), refused)
			}
		}
	}
	return nil
}
