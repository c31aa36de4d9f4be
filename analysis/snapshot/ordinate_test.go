package snapshot

import (
	"fmt"
	"math"
	"testing"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/check"
	"relkit/internal/base/parallel"
)

func sampleOf(t *testing.T, rows []life.Recurrence) *life.Sample {
	t.Helper()
	sample, err := NewSample(rows)
	check.NoError(t, err)
	return sample
}

func holds(i fit.Interval, truth float64) float64 {
	if i.Lower <= truth && truth <= i.Upper {
		return 1
	}
	return 0
}

func TestBothMethodsRecoverARenewalProcessObservedLate(t *testing.T) {
	l := weibull(2, 1000)
	for _, w := range []watch{{ages: true}, {}, {followed: 700}} {
		w.positions, w.at = 40_000, 10_000
		sample := sampleOf(t, oneType(l).observe(w, parallel.Source(1, 0)))
		model, _, err := fitTimes(t.Context(), sample, Options{Family: dist.WeibullFamily})
		check.NoError(t, err)
		check.Relative(t, "shape", model.Parameters[0], 2, 0.06)
		check.Relative(t, "scale", model.Parameters[1], 1000, 0.03)
		o, err := NewOrdinate(sample, 0)
		check.NoError(t, err)
		check.Relative(t, "mean", o.Mean().Estimate, dist.Mean(l), 0.06)
		if w.followed == 0 {
			check.Relative(t, "second moment", o.Raw[1].Estimate, l.Moment(2), 0.06)
			check.Relative(t, "third moment", o.Raw[2].Estimate, l.Moment(3), 0.06)
		} else if !math.IsNaN(o.Raw[1].Estimate) {
			t.Errorf("times cut short give a second moment of %v", o.Raw[1])
		}
	}
}

func TestOrdinateRangesHoldTheirLevel(t *testing.T) {
	const censuses = 1000
	for _, c := range []struct{ shape, followed float64 }{{1, 0}, {2, 0}, {4, 0}, {2, 0.5}} {
		l, held := weibull(c.shape, 1), 0.0
		for i := range censuses {
			o, err := NewOrdinate(sampleOf(t, oneType(l).observe(watch{positions: 200, at: 8, followed: c.followed}, parallel.Source(1, i))), 0.95)
			check.NoError(t, err)
			held += holds(o.Mean(), dist.Mean(l))
		}
		check.Absolute(t, fmt.Sprint("coverage for ", c), held/censuses, 0.95, 0.03)
	}
}

func TestVarianceWithoutRunningTimesIsThatOfAMean(t *testing.T) {
	js := jumpsOf(sampleOf(t, []life.Recurrence{{Time: 1, Count: 2}, {Time: 2, Count: 1}, {Time: 4, Count: 1}}))
	check.Relative(t, "variance", js.variance(func(x float64) float64 { return x }), 1.5/4, 1e-14)
}

func TestOrdinateRefusals(t *testing.T) {
	_, err := NewOrdinate(sampleOf(t, []life.Recurrence{{Time: 1, Count: 29}}), 0)
	check.Error(t, err, "at least 30", "there are 29")
	_, err = NewOrdinate(sampleOf(t, []life.Recurrence{{Time: 0, Count: 60}, {Time: 1, Count: 40}}), 0)
	check.Error(t, err, "rounded too coarsely")
	_, err = NewOrdinate(sampleOf(t, wholeLives(200)), 0)
	check.Error(t, err, "hardly any time is near 0")
}

func wholeLives(n int) []life.Recurrence {
	rows, source := make([]life.Recurrence, n), parallel.Source(1, 0)
	for i := range rows {
		rows[i] = life.Recurrence{Time: dist.Random(weibull(3, 1), source), Count: 1}
	}
	return rows
}

func TestARiseIsFoundOnlyOutsideSteadyState(t *testing.T) {
	p := oneType(weibull(5, 1))
	for name, rows := range map[string][]life.Recurrence{"whole lives": wholeLives(100),
		"a young fleet": p.observe(watch{positions: 300, at: 0.3}, parallel.Source(1, 0))} {
		if rise := FindRise(sampleOf(t, rows)); rise.P > 1e-3 || rise.Later <= rise.Earlier {
			t.Errorf("%s give %+v", name, rise)
		}
	}
	for _, step := range []float64{1e-9, 0.03, 0.2} {
		alarms := 0
		for i := range 100 {
			if FindRise(sampleOf(t, rounded(p.observe(watch{positions: 1000, at: 10}, parallel.Source(2, i)), step))).P < 0.01 {
				alarms++
			}
		}
		if alarms > 2 {
			t.Errorf("%d false alarms in 100 steady fleets, rounded to %g", alarms, step)
		}
	}
}

func TestHistogramFollowsTheDensity(t *testing.T) {
	l := weibull(2, 1)
	for _, c := range []struct{ followed, step float64 }{{0, 1e-9}, {0.73, 1e-9}, {0, 0.07}} {
		observed := oneType(l).observe(watch{positions: 50_000, at: 8, followed: c.followed}, parallel.Source(1, 0))
		bins := Histogram(sampleOf(t, rounded(observed, c.step)))
		if len(bins) < 6 {
			t.Fatalf("%v gives %d bins", c, len(bins))
		}
		for _, b := range bins {
			want := dist.Survival(l, (b.From+b.To)/2) / dist.Mean(l)
			check.Absolute(t, fmt.Sprint(c, b), b.Density, want, 4*math.Sqrt(want/(50_000*(b.To-b.From))))
		}
	}
}
