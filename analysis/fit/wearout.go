package fit

import (
	"context"
	"errors"
	"math"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
)

// WearOutShape is the Weibull shape of the wear-out in WearOutDraws.
const WearOutShape = 4

// WearOutDraws returns lives for a what-if: that wear-out is setting in, as far as the sample
// could hide it. For t₀ the oldest age, H(t) = A·[(1 − q)·(t/t₀)ᵇ + q·(t/t₀)⁴]. They are drawn in
// proportion to the likelihood, flat in q, ln b and ln A. They are no confidence range.
func WearOutDraws(ctx context.Context, sample *life.Sample, options DrawOptions) (Draws, error) {
	p := newProblem(sample, Options{})
	if p.failures == 0 || p.whole.oldestRunning() == 0 {
		return Draws{}, errors.New("a what-if for wear-out needs a failure, and a unit that ran for some time")
	}
	if options.Count <= 0 {
		return Draws{}, nil
	}
	// The coordinates are ln A, ln b and the log odds of q.
	bounds := box{[]float64{-40, math.Log(0.05), -40}, []float64{10, math.Log(10), 40}}
	data := p.brief.sparse()
	logDensity := func(u []float64) float64 {
		return data.logLikelihood(wearingOut(u, p.oldest)) - logOnePlusExp(u[2]) - logOnePlusExp(-u[2])
	}
	f := func(u, gradient []float64) float64 {
		if gradient != nil {
			differentiate(logDensity, u, gradient)
		}
		return logDensity(u)
	}
	rough := p.sketch().Weibull
	top := maximise(f, []float64{math.Log(rough.CumulativeHazard(p.oldest)), math.Log(rough.Shape), -2}, bounds, 1e-3)
	covariance, _ := invertInformation(centralInformation(f, top.u, []int{0, 1, 2}))
	places, err := (&sampler{logDensity: logDensity, centre: top.u, covariance: covariance, bounds: bounds, options: options}).
		sample(ctx, roundsInPool(options.Count, len(top.u)))
	lives := numeric.Map(places, func(u []float64) dist.Life { return wearingOut(u, p.oldest) })
	return Draws{Lives: lives, Method: WeightedLikelihood}, err
}

func wearingOut(u []float64, oldest float64) dist.CompetingRisks {
	part := func(shape, logHazard float64) dist.Weibull {
		return dist.Weibull{Shape: shape, Scale: oldest * math.Exp(min(-logHazard/shape, 400))}
	}
	return dist.CompetingRisks{part(math.Exp(u[1]), u[0]-logOnePlusExp(u[2])), part(WearOutShape, u[0]-logOnePlusExp(-u[2]))}
}

func logOnePlusExp(x float64) float64 { return math.Log1p(math.Exp(x)) }
