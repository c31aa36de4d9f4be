package validation

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
	"relkit/internal/base/parallel"
	"relkit/policy"
)

// choiceDraws is more than coverageDraws, so that a family of little weight still has some.
const choiceDraws = 399

// unnamed is what a user who names no family gets from a sample.
type unnamed struct {
	sample *life.Sample
	model  policy.Model
	// recommended is nil with a range for the shape, and longRun has the draws for a replacement.
	recommended *fit.Model
	longRun     policy.Model
	options     fit.DrawOptions
}

func (d design) leaveUnnamed(ctx context.Context, seed uint64, run int) (u unnamed, err error) {
	source := parallel.Source(seed, run)
	if u.sample, err = life.NewSample(d.observe(d.truth, source)); err != nil {
		return u, err
	}
	u.options = fit.DrawOptions{Count: choiceDraws, Seed: source.Uint64() >> 12}
	if d.shapes != nil {
		u.model, err = withShapeRange(ctx, u.sample, *d.shapes, u.options)
		return u, err
	}
	ranking, err := fit.Rank(ctx, u.sample, fit.Options{})
	if err != nil {
		return u, err
	}
	pool := ranking.Pool()
	if pool == nil {
		return u, errors.New("the sample fixes no shape")
	}
	draws, err := pool.Draws(ctx, u.options)
	if err != nil {
		return u, err
	}
	u.recommended, u.model = ranking.Recommended, policy.Model{Life: ranking.Recommended.Life, Draws: draws.Lives, Pooled: true}
	u.longRun = u.model
	u.longRun.Draws = draws.InLongRun().Lives
	u.model.Alone, err = pool.Alone(ctx, u.options)
	return u, err
}

func withShapeRange(ctx context.Context, sample *life.Sample, shapes fit.ShapeRange, o fit.DrawOptions) (policy.Model, error) {
	posterior, err := fit.NewPosterior(ctx, sample, shapes)
	if err != nil {
		return policy.Model{}, err
	}
	draws, err := posterior.Draws(ctx, o)
	return policy.Model{Life: posterior.Life(0.95), Draws: draws.Lives, UpperOnly: sample.Failures() == 0}, err
}

// reserved is one sample's reserve: the chance that it suffices, and its ratio to the true need.
type reserved struct{ suffices, price float64 }

// choiceScore has NaN for a reserve that does not apply.
type choiceScore struct {
	failures, band             float64
	pooled, oneFamily, wearOut reserved
}

func (d design) reserve(ctx context.Context, model policy.Model, claims *policy.Demand) (reserved, error) {
	options := policy.ReserveOptions{Periods: []float64{d.period}, Units: d.units}
	reserves, err := policy.NewReserves(ctx, model, policy.WarrantyTerms{}, options)
	if err != nil {
		return reserved{}, err
	}
	need, err := claims.Stock(0.95)
	return reserved{claims.Holding(reserves[0].Predictive).Service, reserves[0].Predictive / need.Spares}, err
}

func (d design) scoreChoice(ctx context.Context, claims *policy.Demand, seed uint64, run int) (choiceScore, error) {
	none := reserved{math.NaN(), math.NaN()}
	s := choiceScore{oneFamily: none, wearOut: none}
	u, err := d.leaveUnnamed(ctx, seed, run)
	if err != nil {
		return s, err
	}
	warranty, err := policy.NewWarranty(ctx, u.model, policy.WarrantyOptions{Periods: []float64{d.period}})
	if err != nil {
		return s, err
	}
	s.failures, s.band = float64(u.sample.Failures()), holds(warranty.At(d.period).Payout, claims.Mean.Value/float64(d.units))
	if s.pooled, err = d.reserve(ctx, u.model, claims); err != nil || u.recommended == nil {
		return s, err
	}
	on := func(draws fit.Draws, err error) (reserved, error) {
		if err != nil {
			return none, err
		}
		return d.reserve(ctx, policy.Model{Life: u.model.Life, Draws: draws.Lives}, claims)
	}
	if s.oneFamily, err = on(u.recommended.Draws(ctx, u.options)); err != nil || !d.beyond {
		return s, err
	}
	// The what-if is shown only where it is above the reserve.
	whatIf, err := on(fit.WearOutDraws(ctx, u.sample, u.options))
	s.wearOut = reserved{max(whatIf.suffices, s.pooled.suffices), max(whatIf.price, s.pooled.price)}
	return s, err
}

func (d design) coverChoice(ctx context.Context, samples int, seed uint64) (scores []choiceScore, refused int, err error) {
	claims, err := demandOf(ctx, policy.Model{Life: d.truth}, d.units, d.period)
	if err != nil {
		return nil, 0, err
	}
	return band.MapIndex(ctx, samples, nil, func(run int) (choiceScore, error) { return d.scoreChoice(ctx, claims, seed, run) })
}

// atLeast writes a share in Markdown: in bold if it is more than two standard errors short of 93%.
func atLeast(values []float64) string {
	switch share := runAverage(values); {
	case len(values) < 20 || math.IsNaN(share.Value):
		return "–"
	case share.Value+2*share.Error < 0.93:
		return fmt.Sprintf("**%.0f**", 100*share.Value)
	default:
		return fmt.Sprintf("%.0f", 100*share.Value)
	}
}

func quantileOf(values []float64, p float64) float64 {
	return numeric.Quantile(slices.Sorted(slices.Values(values)), p)
}

// reserveCells gives how often a reserve suffices, and in brackets some quantiles of its price.
func reserveCells(scores []choiceScore, of func(choiceScore) reserved, shares ...float64) string {
	cell := atLeast(numeric.Map(scores, func(s choiceScore) float64 { return of(s).suffices }))
	if cell == "–" {
		return cell
	}
	prices := numeric.Map(scores, func(s choiceScore) float64 { return of(s).price })
	words := numeric.Map(shares, func(p float64) string { return fmt.Sprintf("%.1f", quantileOf(prices, p)) })
	return cell + " (" + strings.Join(words, ", ") + ")"
}

// Choice writes, as Markdown, how often ranges and reserves hold for a user who names no family, and at what price.
func Choice(ctx context.Context, samples int, w io.Writer) error {
	fmt.Fprint(w, "| Data | Truth | Failures | Band | Reserve | One family | Wear-out | No shape |\n|-|-|-:|-:|-|-|-|-:|\n")
	for i, d := range choiceDesigns() {
		scores, refused, err := d.coverChoice(ctx, samples, uint64(9000+i))
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "| %s | %.0f | %s | %s | %s | %s | %d |\n", d.name,
			runAverage(numeric.Map(scores, func(s choiceScore) float64 { return s.failures })).Value,
			atLeast(numeric.Map(scores, func(s choiceScore) float64 { return s.band })),
			reserveCells(scores, func(s choiceScore) reserved { return s.pooled }, 0.5, 0.95),
			reserveCells(scores, func(s choiceScore) reserved { return s.oneFamily }, 0.5),
			reserveCells(scores, func(s choiceScore) reserved { return s.wearOut }, 0.5), refused)
	}
	return nil
}
