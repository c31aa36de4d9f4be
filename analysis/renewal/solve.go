package renewal

import (
	"context"
	"errors"
	"math"
	"sort"

	"relkit/analysis/dist"
)

var errNoDensity = errors.New("the renewal function needs a life with a density, or a stepped estimate such as Kaplan-Meier")

// Solve returns the renewal function of a life up to the horizon. There is no
// step to choose: each Point meets the tolerance, or its Error says what was
// reached instead.
//
// For a life with a density, the work for a range of times is done when one of
// them is first read, and is then kept.
func Solve(ctx context.Context, life dist.Life, horizon float64, options Options) (Function, error) {
	if err := validate(ctx, life, horizon, options); err != nil {
		return nil, err
	}
	if steps, ok := life.(*dist.Steps); ok {
		return solveLattice(ctx, steps, horizon, options)
	}
	continuous, ok := life.(dist.Continuous)
	if !ok {
		return nil, errNoDensity
	}
	if mean, ok := constantRate(life); ok {
		return poissonFunction{mean, horizon, options.Discount}, nil
	}
	tolerance := options.tolerance()
	if tolerance < roughFrom || options.Discount > 0 || spansFewer(life, horizon, solvedLives) {
		return invert(ctx, continuous, horizon, options)
	}
	run := NewLongRun(life, horizon).From(options.Start)
	if run != nil && !options.MeanOnly && math.IsNaN(run.At(horizon).Variance) {
		run = nil
	}
	reach := run.joinsAt(horizon, tolerance/2)
	f, err := invert(ctx, continuous, reach, options)
	if err != nil || reach == horizon {
		return f, err
	}
	return settled{f, run, horizon, tolerance / 2}, nil
}

// SolveAt returns the renewal function at ascending times. With a longRunTolerance above 0
// and no discount, it solves only for the times before the LongRun holds to that.
func SolveAt(ctx context.Context, life dist.Life, times []float64, options Options, longRunTolerance float64) ([]Point, error) {
	var run *LongRun
	if longRunTolerance > 0 && options.Discount == 0 && len(times) > 0 {
		run = NewLongRun(life, times[len(times)-1]).From(options.Start)
	}
	solved := sort.Search(len(times), func(i int) bool { return run.Holds(times[i], longRunTolerance) })
	points := make([]Point, len(times))
	if solved > 0 && times[solved-1] != 0 {
		f, err := Solve(ctx, life, times[solved-1], options)
		if err != nil {
			return nil, err
		}
		for i, t := range times[:solved] {
			points[i] = f.At(t)
		}
	}
	for i := solved; i < len(times); i++ {
		points[i] = run.point(times[i], longRunTolerance)
	}
	return points, ctx.Err()
}

// Rate returns the renewal density M′(t), the expected failures per unit of
// time, discounted if the function is. It is NaN outside (0, Horizon()] and for
// a function that has none, such as a staircase.
func Rate(f Function, t float64) float64 {
	if smooth, ok := f.(interface{ rate(t float64) float64 }); ok && t > 0 && t <= f.Horizon() {
		return smooth.rate(t)
	}
	return math.NaN()
}

func (o Options) tolerance() float64 {
	if o.Tolerance == 0 {
		return 1e-9
	}
	return min(max(o.Tolerance, 1e-11), 1e-3)
}

func finiteSize(x float64) bool { return x >= 0 && x < 1/tiniest }

func (s Start) validate() error {
	if !s.Steady && !finiteSize(s.Age) {
		return errors.New("the age of the item in place must be a finite number, 0 or more")
	}
	return nil
}

func validate(ctx context.Context, life dist.Life, horizon float64, options Options) error {
	switch {
	case !finiteSize(horizon):
		return errors.New("the horizon must be a finite time, 0 or more")
	case !finiteSize(options.Tolerance):
		return errors.New("the tolerance must be a positive number, or 0 for full accuracy")
	case !finiteSize(options.Discount):
		return errors.New("the discount rate must be a finite number, 0 or more")
	case life == nil:
		return errNoDensity
	}
	if defined := life.CumulativeHazard(horizon) >= 0 && life.CumulativeHazard(tiniest) < 30; !defined {
		return errors.New("the life model is undefined, or fails every item at once: check its parameters")
	}
	if err := options.Start.validate(); err != nil {
		return err
	}
	return ctx.Err()
}

// newLadder picks the grade. Over many lives V is a small difference of large
// numbers, which the rough grade would lose.
func newLadder(life dist.Life, horizon float64, options Options) *ladder {
	l := &ladder{grade: fineGrade(), horizon: max(horizon, tiniest), work: 1e8}
	if options.tolerance() >= roughFrom {
		l.work = 1e7
		if life.CumulativeHazard(horizon/16) < 2 {
			l.grade = roughGrade()
		}
	}
	return l
}

// constantRate returns the mean of a life that is exponential.
func constantRate(life dist.Life) (mean float64, ok bool) {
	switch d := life.(type) {
	case dist.Exponential:
		return d.Mean, true
	case dist.Weibull:
		return d.Scale, d.Shape == 1
	case dist.Gamma:
		return d.Scale, d.Shape == 1
	}
	return 0, false
}

// poissonFunction is the renewal function of an exponential life, from any start.
type poissonFunction struct{ mean, horizon, discount float64 }

func (f poissonFunction) Horizon() float64 { return f.horizon }

func (f poissonFunction) At(t float64) Point {
	if point, outside := outsideHorizon(t, f.horizon); outside {
		return point
	}
	m := annuity(t, f.discount) / f.mean
	return Point{T: t, M: m, V: annuity(t, 2*f.discount) / f.mean, Error: 4 * epsilon * m}
}

func (f poissonFunction) rate(t float64) float64 { return math.Exp(-f.discount*t) / f.mean }

// annuity returns the integral of exp(−discount·s) from 0 to t.
func annuity(t, discount float64) float64 {
	if discount*t < epsilon {
		return t
	}
	return -math.Expm1(-discount*t) / discount
}

// outsideHorizon returns the point at a time that is not in (0, horizon].
func outsideHorizon(t, horizon float64) (point Point, outside bool) {
	switch {
	case t <= 0:
		return Point{T: t}, true
	case t <= horizon:
		return Point{}, false
	}
	return Point{T: t, M: math.NaN(), V: math.NaN()}, true
}
