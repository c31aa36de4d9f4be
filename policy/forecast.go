package policy

import (
	"context"
	"errors"
	"fmt"
	"math"

	"relkit/internal/base/band"
	"relkit/internal/base/parallel"
	"relkit/policy/internal/count"
)

// Batch is a number of units that have the same age and the same warranty left.
type Batch struct {
	Units float64
	// Age is that of the items now in place, which may be replacements.
	Age float64
	// Cover is the time for which their failures still count: the warranty left,
	// or +Inf if there is no expiry.
	Cover float64
	// Planned marks units that are not yet sold. They enter service after Delay,
	// when their Cover starts, and are no part of the reserve.
	Planned bool
	Delay   float64
}

// ForecastOptions describe a fleet, and the periods for which to forecast it.
type ForecastOptions struct {
	Fleet        []Batch
	Periods      int
	PeriodLength float64
	// FirstFailuresOnly lets each unit fail once. Otherwise a new item takes the
	// place of a failed one, for the rest of its cover.
	FirstFailuresOnly bool
	// SkipReserve saves the work for Outstanding and the reserves, and leaves them NaN.
	SkipReserve bool
	// Progress, if not nil, receives the share of the work done.
	Progress func(done float64)
}

// Prediction is a number of returns to come.
type Prediction struct {
	// Mean and Variance are those under the best estimate.
	Mean, Variance float64
	// Lower and Upper are whole numbers that hold the returns with at least the
	// model's confidence, allowing for chance and for estimation error.
	Lower, Upper float64
	// FittedLower and FittedUpper allow for chance alone.
	FittedLower, FittedUpper float64
}

// Forecast is the returns to expect from a fleet.
type Forecast struct {
	Periods []Prediction
	Total   Prediction
	// Outstanding is the returns from the units already sold, up to the end of
	// their cover. Reserve is the number that they stay within with the model's
	// confidence, and FittedReserve the same without estimation error. All are NaN
	// if some cover never ends, or ends beyond the age to which the life is known.
	Outstanding            Prediction
	Reserve, FittedReserve float64
	// FailedDraws counts the draws that could not be evaluated.
	FailedDraws int
	// Alone is the forecast on the model's Alone draws, and nil without any.
	Alone *Forecast
}

const mostPeriods = 10_000

// NewForecast returns the returns of each coming period, and of all together. For
// a life without a model that is not known as far as the fleet will age, the error
// is a *renewal.UnidentifiedError.
func NewForecast(ctx context.Context, model Model, options ForecastOptions) (*Forecast, error) {
	if err := errors.Join(model.validate(), options.validate()); err != nil {
		return nil, err
	}
	f, alone, err := onPoolAndAlone(model, options.Progress, func(m Model, progress func(float64)) (*Forecast, error) {
		options.Progress = progress
		return newForecast(ctx, m, options)
	})
	if err == nil && alone != nil {
		f.include(alone)
	}
	return f, err
}

func (f *Forecast) include(alone *Forecast) {
	widen := func(p *Prediction, other Prediction) {
		p.Lower, p.Upper = min(p.Lower, other.Lower), max(p.Upper, other.Upper)
	}
	for i, other := range alone.Periods {
		widen(&f.Periods[i], other)
	}
	widen(&f.Total, alone.Total)
	widen(&f.Outstanding, alone.Outstanding)
	f.Reserve, f.Alone = max(f.Reserve, alone.Reserve), alone
}

func newForecast(ctx context.Context, model Model, options ForecastOptions) (*Forecast, error) {
	coming := fleetHorizon{options.Fleet, options.Periods, options.PeriodLength, !options.FirstFailuresOnly}
	if err := coming.identified(model.Life); err != nil {
		return nil, err
	}
	rest, reserving := coming.untilExpiry()
	reserving = reserving && !options.SkipReserve && rest.identified(model.Life) == nil
	split := 1.0
	if reserving {
		split = 0.6
	}
	counts, failed, err := coming.counts(ctx, model, parallel.Part(options.Progress, 0, split))
	if err != nil {
		return nil, err
	}
	predictions := make([]Prediction, len(counts))
	err = parallel.Each(ctx, len(counts), nil, func(i int) error {
		predictions[i] = counts[i].prediction(model)
		return nil
	})
	nan := math.NaN()
	f := &Forecast{Periods: predictions[:options.Periods], Total: predictions[options.Periods], FailedDraws: failed,
		Outstanding: Prediction{nan, nan, nan, nan, nan, nan}, Reserve: nan, FittedReserve: nan}
	if err != nil || !reserving {
		return f, err
	}
	if counts, failed, err = rest.counts(ctx, model, parallel.Part(options.Progress, split, 1)); err != nil {
		return nil, err
	}
	all := counts[rest.periods]
	f.Outstanding, f.FailedDraws = all.prediction(model), max(f.FailedDraws, failed)
	f.FittedReserve = count.MatchedQuantile(all.fitted, model.confidence())
	f.Reserve = model.atLeast(count.MatchedQuantile(all.mixed, model.confidence()), f.FittedReserve)
	return f, nil
}

func (o ForecastOptions) validate() error {
	if o.Periods < 1 || o.Periods > mostPeriods {
		return fmt.Errorf("a forecast needs from 1 to %d periods, not %d", mostPeriods, o.Periods)
	}
	for _, b := range o.Fleet {
		if !(min(b.Units, b.Age, b.Cover, b.Delay) >= 0 && max(b.Units, b.Age, b.Delay) <= math.MaxFloat64) {
			return fmt.Errorf("a batch's units, age, cover and delay must each be 0 or more, and only its cover may be infinite: %+v", b)
		}
	}
	return positive("period length", o.PeriodLength, o.PeriodLength*float64(o.Periods))
}

// CountRange widens the whole limits of a count to hold its mean: a rare failure gives
// 0 to 1, and not 0 to 0.
func CountRange(mean, lower, upper float64) Range {
	lower, upper = band.Around(mean, lower, upper)
	return Range{Value: mean, Lower: math.Floor(lower), Upper: math.Ceil(upper)}
}
