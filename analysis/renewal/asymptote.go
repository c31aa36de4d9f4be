package renewal

import (
	"context"
	"errors"
	"math"

	"relkit/analysis/dist"
)

// Line is the pair of straight lines that M and V approach as time passes.
type Line struct {
	// Slope and Intercept give M ≈ Slope·t + Intercept.
	Slope, Intercept float64
	// VarianceSlope and VarianceIntercept give V likewise. The intercept is
	// NaN when the life's third moment is infinite.
	VarianceSlope, VarianceIntercept float64
	// UsableFrom is the time from which Tijms's rule of thumb puts the line
	// within about 5% of M.
	UsableFrom float64

	exact Function
}

// Asymptote returns the long-run line of a life that starts new. As a Function
// up to the horizon, its Error is its real distance from the renewal function.
func Asymptote(ctx context.Context, life dist.Life, horizon float64) (*Line, error) {
	if err := validate(ctx, life, horizon, Options{}); err != nil {
		return nil, err
	}
	line, err := newLine(life)
	if err != nil {
		return nil, err
	}
	if line.exact, err = Solve(ctx, life, horizon, Options{}); err != nil {
		return nil, err
	}
	return line, nil
}

// newLine uses the expansions of Smith (1959).
func newLine(life dist.Life) (*Line, error) {
	if err := identified(life, math.Inf(1)); err != nil {
		return nil, err
	}
	mean := dist.Mean(life)
	second, third := life.Moment(2)/mean/mean, life.Moment(3)/mean/mean/mean
	switch {
	case math.IsInf(mean, 1):
		return nil, errors.New("the mean life is infinite, so the renewal function approaches no straight line: use the default method")
	case !finiteSize(second) || second == 0:
		return nil, errors.New("the variance of life is infinite or out of range, so the renewal function approaches no straight line: use the default method")
	}
	spread := max(second-1, 0) // The squared coefficient of variation.
	line := &Line{
		Slope: 1 / mean, Intercept: (spread - 1) / 2, UsableFrom: mean,
		VarianceSlope: spread / mean, VarianceIntercept: math.NaN(),
	}
	if finiteSize(third) && third > 0 {
		line.VarianceIntercept = 1.25*second*second - 2*third/3 - second/2
	}
	switch {
	case spread > 1:
		line.UsableFrom = 1.5 * spread * mean
	case spread <= 0.2:
		line.UsableFrom = mean / (2 * math.Sqrt(spread))
	}
	return line, nil
}

// Horizon implements Function.
func (l *Line) Horizon() float64 { return l.exact.Horizon() }

// At implements Function. Early on a line can be negative, and is then given as 0.
func (l *Line) At(t float64) Point {
	exact := l.exact.At(t)
	if t < 0 || math.IsNaN(exact.M) {
		return exact
	}
	m := max(l.Slope*t+l.Intercept, 0)
	return Point{T: t, M: m, V: max(l.VarianceSlope*t+l.VarianceIntercept, 0), Error: math.Abs(m-exact.M) + exact.Error}
}

func (l *Line) rate(float64) float64 { return l.Slope }

// varianceLine returns the line of V after a first life, or NaN. A first life X₁
// makes N(t) one more than a new item's count at t − X₁.
func varianceLine(life, first dist.Life) (slope, intercept float64) {
	line, err := newLine(life)
	if err != nil {
		return math.NaN(), math.NaN()
	}
	delay := line.VarianceSlope*(dist.Mean(life)-dist.Mean(first)) + (dist.Variance(first)-dist.Variance(life))*line.Slope*line.Slope
	return line.VarianceSlope, line.VarianceIntercept + delay
}
