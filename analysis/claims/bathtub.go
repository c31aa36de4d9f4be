package claims

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
)

// A part's upturn is the λ of its modified Weibull, times the oldest age. It is a number of steps.
const (
	upturnStep  = 0.2
	upturnSteps = 36
)

// upturns holds the fits of all parts at each step, the first being the Weibull.
type upturns []PartFit

// addBathtub tries a modified Weibull for each part. Their upturns have a gamma prior of shape 2, whose mean is
// estimated: together they can show wear-out after early failures, where few could alone.
func (p *PartFits) addBathtub(ctx context.Context) {
	const needed = 3 // a log-likelihood ratio
	var u upturns
	for step := range upturnSteps {
		u = append(u, p.fit(ctx, dist.ModifiedWeibullFamily, []float64{0, 0, float64(step) * upturnStep / p.Parts[0].record.Ages.End()}))
		if ctx.Err() != nil || step == 2 && !u.promise(needed/2.0) {
			return
		}
	}
	heights := make([]float64, upturnSteps)
	heights[0] = math.Inf(-1)
	for mean := 1; mean < upturnSteps; mean++ {
		for part := range p.Parts {
			heights[mean] += floats.LogSumExp(u.posterior(part, mean))
		}
	}
	best := floats.MaxIdx(heights)
	if !(heights[best] > slices.Max(p.heights())+needed) {
		return
	}
	fit := PartFit{Family: dist.ModifiedWeibullFamily, height: heights[best] - 1} // less Akaike's price of the mean
	fit.Parameters = u.parameters(best, func(int) float64 { return 0.5 })
	const sets = 50
	for set := range sets {
		share := (float64(set) + 0.5) / sets
		// Irrational strides spread each part's quantiles evenly, and apart from the others'.
		quantile := func(part int) float64 { return math.Mod((float64(set)+0.5)*math.Sqrt(float64(part)+math.Phi), 1) }
		fit.plausible = append(fit.plausible, u.parameters(quantileOfLogs(heights, share), quantile))
	}
	p.Fits = append(p.Fits, fit)
}

// promise reports whether a parabola through the first three heights rises by a gain.
func (u upturns) promise(gain float64) bool {
	first, second := u[1].height-u[0].height, u[2].height-u[0].height
	slope, curvature := 2*first-second/2, 2*first-second
	return slope > 0 && slope*slope > 2*gain*curvature
}

// posterior returns the log of a part's likelihood times the prior, at each step.
func (u upturns) posterior(part, mean int) []float64 {
	logs := make([]float64, len(u))
	for step := range u {
		middle := float64(step) + 0.5
		logs[step] = math.Log(middle) - 2*middle/float64(mean)
	}
	floats.AddConst(-floats.LogSumExp(logs), logs)
	for step, fit := range u {
		logs[step] += fit.heights[part]
	}
	return logs
}

// parameters returns those of each part at a quantile of its posterior.
func (u upturns) parameters(mean int, quantile func(part int) float64) (of [][]float64) {
	for part := range u[0].Parameters {
		of = append(of, u[quantileOfLogs(u.posterior(part, mean), quantile(part))].Parameters[part])
	}
	return of
}

// quantileOfLogs returns the index at which some weights, given by their logs, add up to a share of their sum.
func quantileOfLogs(logs []float64, share float64) int {
	total := floats.LogSumExp(logs)
	sums := numeric.Map(logs, func(l float64) float64 { return math.Exp(l - total) })
	index, _ := slices.BinarySearch(floats.CumSum(sums, sums), share)
	return min(index, len(logs)-1)
}
