package policy

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/renewal"
	"relkit/internal/base/band"
	"relkit/internal/base/parallel"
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
}

const mostPeriods = 10_000

// NewForecast returns the returns of each coming period, and of all together. For
// a life without a model that is not known as far as the fleet will age, the error
// is a *renewal.UnidentifiedError.
func NewForecast(ctx context.Context, model Model, options ForecastOptions) (*Forecast, error) {
	if err := errors.Join(model.validate(), options.validate()); err != nil {
		return nil, err
	}
	coming := outlook{options.Fleet, options.Periods, options.PeriodLength, !options.FirstFailuresOnly}
	if err := coming.identified(model.Life); err != nil {
		return nil, err
	}
	rest, reserving := coming.untilExpiry()
	reserving = reserving && !options.SkipReserve && rest.identified(model.Life) == nil
	split := 1.0
	if reserving {
		split = 0.6
	}
	counts, failed, err := coming.counts(ctx, model, stretch(options.Progress, 0, split))
	if err != nil {
		return nil, err
	}
	predictions := make([]Prediction, len(counts))
	err = parallel.Each(ctx, len(counts), nil, func(i int) error {
		predictions[i] = counts[i].prediction(model.confidence())
		return nil
	})
	nan := math.NaN()
	f := &Forecast{Periods: predictions[:options.Periods], Total: predictions[options.Periods], FailedDraws: failed,
		Outstanding: Prediction{nan, nan, nan, nan, nan, nan}, Reserve: nan, FittedReserve: nan}
	if err != nil || !reserving {
		return f, err
	}
	if counts, failed, err = rest.counts(ctx, model, stretch(options.Progress, split, 1)); err != nil {
		return nil, err
	}
	all := counts[rest.periods]
	f.Outstanding, f.FailedDraws = all.prediction(model.confidence()), max(f.FailedDraws, failed)
	f.Reserve, f.FittedReserve = countQuantile(all.mixed, model.confidence()), countQuantile(all.fitted, model.confidence())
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

// stretch reports one part of the work as its share of the whole.
func stretch(progress func(float64), from, to float64) func(float64) {
	if progress == nil {
		return nil
	}
	return func(done float64) { progress(from + done*(to-from)) }
}

// outlook is a fleet over consecutive periods. Its results are indexed by period,
// with one more for the total.
type outlook struct {
	fleet    []Batch
	periods  int
	length   float64
	replaced bool
}

func (o outlook) horizon() float64 { return float64(o.periods) * o.length }

// exposure returns the time for which a batch is covered within the horizon.
func (o outlook) exposure(b Batch) float64 {
	if b.Units == 0 {
		return 0
	}
	return max(min(b.Cover, o.horizon()-b.Delay), 0)
}

func (o outlook) reach() (longest float64) {
	for _, b := range o.fleet {
		longest = max(longest, o.exposure(b))
	}
	return longest
}

// resolvable refuses times so far out of scale that no lattice can follow them.
func (o outlook) resolvable(l dist.Life) error {
	switch reach := o.reach(); {
	case reach > 0 && o.length > 1e12*reach:
		return errors.New("a period is vastly longer than any unit's cover: check that the period length and the warranty are in the same unit")
	case o.replaced && reach > 20_000*dist.Quantile(l, 0.9):
		return errors.New("the forecast spans many thousands of lives: check that the period length and the warranty are in the unit of the ages")
	}
	return nil
}

func (o outlook) identified(l dist.Life) error {
	until := dist.KnownUntil(l)
	for _, b := range o.fleet {
		if exposure := o.exposure(b); exposure > 0 && b.Age+exposure > until*(1+1e-12) {
			return &renewal.UnidentifiedError{Until: until}
		}
	}
	return nil
}

// untilExpiry returns the units already sold, over one period that outlasts their
// cover, if there is such a period.
func (o outlook) untilExpiry() (rest outlook, ends bool) {
	rest = outlook{periods: 1, length: o.length, replaced: o.replaced}
	longest := 0.0
	for _, b := range o.fleet {
		if b.Planned || b.Units == 0 || b.Cover == 0 {
			continue
		}
		if math.IsInf(b.Cover, 1) {
			return rest, false
		}
		rest.fleet, longest = append(rest.fleet, b), max(longest, b.Delay+b.Cover)
	}
	// A power of two times a period keeps the edges of cells on those of periods,
	// which is where a life estimated from a chart has its steps.
	_, power := math.Frexp(longest / o.length * (1 - 1e-15))
	rest.length = math.Ldexp(o.length, power)
	return rest, true
}

// uncertainCount is a number of returns under the best estimate alone, and under
// each draw, or again the best estimate if there are none.
type uncertainCount struct{ fitted, mixed []matched }

func (c uncertainCount) prediction(confidence float64) Prediction {
	tail := (1 - confidence) / 2
	return Prediction{c.fitted[0].mean, c.fitted[0].variance, countQuantile(c.mixed, tail), countQuantile(c.mixed, 1-tail),
		countQuantile(c.fitted, tail), countQuantile(c.fitted, 1-tail)}
}

// counts evaluates the draws on a coarse lattice, and scales each by what that
// lattice does to the best estimate.
func (o outlook) counts(ctx context.Context, model Model, progress func(float64)) (counts []uncertainCount, failed int, err error) {
	o.fleet = o.condensed()
	if err := o.resolvable(model.Life); err != nil {
		return nil, 0, err
	}
	fitted, err := o.moments(ctx, model.Life)
	if err != nil {
		return nil, 0, err
	}
	var reference []returnMoments
	var draws [][]returnMoments
	if len(model.Draws) > 0 {
		coarse := o.lattice(model.Life, rough)
		if reference, err = coarse.moments(ctx, model.Life); err != nil {
			return nil, 0, err
		}
		draws, failed, err = band.Map(ctx, model.Draws, progress, func(l dist.Life) ([]returnMoments, error) { return coarse.moments(ctx, l) })
		if err != nil {
			return nil, 0, err
		}
	}
	units := 0.0
	for _, b := range o.fleet {
		units += b.Units
	}
	counts = make([]uncertainCount, len(fitted))
	for i := range counts {
		c := &counts[i]
		c.fitted = []matched{fitted[i].count()}
		for _, draw := range draws {
			m := draw[i].corrected(reference[i], fitted[i])
			if !o.replaced {
				m = m.within(units)
			}
			c.mixed = append(c.mixed, m.count())
		}
		if len(draws) == 0 {
			c.mixed = c.fitted
		}
	}
	return counts, failed, err
}

// moments takes first failures from their formula, and the rest from a fine lattice.
func (o outlook) moments(ctx context.Context, l dist.Life) ([]returnMoments, error) {
	all, err := o.lattice(l, precise).moments(ctx, l)
	if err != nil {
		return nil, err
	}
	for i, first := range o.firstFailures(l) {
		all[i] = all[i].withMean(first + max(all[i].mean-all[i].first, 0))
	}
	return all, ctx.Err()
}

func (o outlook) firstFailures(l dist.Life) []float64 {
	means := make([]float64, o.periods+1)
	for _, b := range o.fleet {
		spent, failed := l.CumulativeHazard(b.Age), 0.0
		for k, t := int(b.Delay/o.length), 0.0; k < o.periods && t < b.Cover; k++ {
			t = min(float64(k+1)*o.length-b.Delay, b.Cover)
			by := failedBy(l, b.Age+t, spent)
			means[k] += b.Units * (by - failed)
			failed = by
		}
		means[o.periods] += b.Units * failed
	}
	return means
}

// failedBy returns the chance of failing by an age, for an item that has survived
// the cumulative hazard spent. One that has outlived the life fails at once.
func failedBy(l dist.Life, age, spent float64) float64 {
	if math.IsInf(spent, 1) {
		return 1
	}
	return -math.Expm1(min(spent-l.CumulativeHazard(age), 0))
}

// condensed returns the batches that can fail within the horizon. Where they are
// very many, those whose ages and cover agree to a part in 1,000 and in 250 are
// merged at their means.
func (o outlook) condensed() []Batch {
	const exactUpTo = 20_000
	if len(o.fleet) <= exactUpTo {
		return slices.DeleteFunc(slices.Clone(o.fleet), func(b Batch) bool { return o.exposure(b) == 0 })
	}
	var merged []Batch
	places := map[uint64]int{}
	for _, b := range o.fleet {
		if b.Cover = o.exposure(b); b.Cover == 0 {
			continue
		}
		// The leading bits of a float64 are its exponent and its first digits.
		bin := math.Float64bits(b.Age)>>42<<32 | math.Float64bits(b.Cover)>>44
		i, found := places[bin]
		if !found || merged[i].Delay != b.Delay {
			places[bin], merged = len(merged), append(merged, b)
			continue
		}
		m := &merged[i]
		m.Units += b.Units
		m.Age += (b.Age - m.Age) * b.Units / m.Units
		m.Cover += (b.Cover - m.Cover) * b.Units / m.Units
	}
	return merged
}
