package renewal

import (
	"context"

	"relkit/analysis/empirical"
	"relkit/internal/base/band"
)

// Limits returns the confidence limits of M around some ascending points, which the estimator
// solved from the same evidence. It also returns the number of draws that failed.
func (e Estimator) Limits(ctx context.Context, from Evidence, points []Point, confidence float64, o DrawOptions,
) (lower, upper []float64, failed int, err error) {
	times := make([]float64, len(points))
	for i, p := range points {
		times[i] = p.T
	}
	rows, failed, err := e.Draw(ctx, from, times, o)
	var shares *empirical.Curve
	if err == nil && !e.takesLife(from) {
		shares, err = empirical.Estimate(from.Sample)
	}
	if err != nil {
		return nil, nil, 0, err
	}
	lower, upper = band.Columns(rows, len(times), confidence, band.Entry)
	for i, t := range times {
		m := points[i].M
		if shares != nil && t > 0 {
			lower[i], upper[i] = widen(m, lower[i], upper[i], shares.At(t, confidence))
		}
		lower[i], upper[i] = band.Around(m, lower[i], upper[i])
	}
	return lower, upper, failed, nil
}

// widen gives width to a range from plain resampling, which has none before the first
// failure, or where every unit has failed just as often. There the limits of the share
// failed tell how many units may differ from all that were seen.
func widen(m, lower, upper float64, failed empirical.Point) (float64, float64) {
	switch {
	case failed.F == 0:
		return lower, max(upper, failed.Upper)
	case failed.F == 1 && upper-lower < 1e-6*m:
		return m * failed.Lower, m / failed.Lower
	}
	return lower, upper
}
