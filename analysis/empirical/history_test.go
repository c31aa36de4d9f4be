package empirical

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/check"
	"relkit/internal/base/parallel"
)

// The data are Nelson and Doganaksoy's; the values are from R's survival package.
func TestValveSeatsMatchR(t *testing.T) {
	var (
		histories []life.History
		failures  []float64
	)
	for _, row := range readRows(t, "valve-seats.csv") {
		if row[2] == "end" {
			histories, failures = append(histories, life.History{Asset: row[0], Failures: failures, End: number(t, row[1])}), nil
		} else {
			failures = append(failures, number(t, row[1]))
		}
	}
	c, err := MeanCumulative(histories)
	check.NoError(t, err)
	for at, want := range map[float64][2]float64{
		200: {0.268292682926829, 0.0773166134009753}, 400: {0.658536585365854, 0.131841648287459}, 650: {1.32046529133481, 0.228505154950117},
	} {
		check.Relative(t, "mean", c.At(at, 0.95).Mean, want[0], 1e-12)
		var last CumulativeStep
		for _, step := range c.Steps() {
			if step.Age <= at {
				last = step
			}
		}
		check.Relative(t, "standard error", last.StandardError, want[1], 1e-12)
	}
	if c.At(762, 0.95).Known || !c.At(761, 0.95).Known {
		t.Error("the oldest engine ran for 761 days")
	}
}

func TestOneAssetStillHasABand(t *testing.T) {
	c, err := MeanCumulative([]life.History{{Failures: []float64{1, 2, 2, 5}, Planned: []float64{3}, End: 6}})
	check.NoError(t, err)
	check.Relative(t, "upper", c.At(5, 0.95).Upper, 4*math.Exp(1.959963984540054/2), 1e-12)
	check.Relative(t, "upper before any failure", c.At(0.5, 0.95).Upper, -math.Log(0.025), 1e-12)
	_, err = MeanCumulative([]life.History{{Asset: "P1", Failures: []float64{7}, End: 6}})
	check.Error(t, err, "P1")
}

// fleet simulates renewals whose pace differs between assets, on a clock raised to a power.
type fleet struct {
	assets              int
	shape, lives, power float64
	// block is the time between planned replacements, or 0.
	block float64
}

func (f fleet) simulate(source *rand.Rand) []life.History {
	histories := make([]life.History, f.assets)
	for i := range histories {
		h := &histories[i]
		h.End = f.lives * (0.5 + source.Float64())
		l := dist.Weibull{Shape: f.shape, Scale: 1 / (0.5 + source.Float64()) / math.Gamma(1+1/f.shape)}
		var start, stop float64
		for ; start < h.End; start = stop {
			stop = h.End
			if f.block > 0 && start+f.block < h.End {
				stop = start + f.block
				h.Planned = append(h.Planned, stop)
			}
			for now := start + dist.Random(l, source); now <= stop; now += dist.Random(l, source) {
				h.Failures = append(h.Failures, h.End*math.Pow(now/h.End, 1/f.power))
			}
		}
	}
	return histories
}

func TestMeanCumulativeCoverage(t *testing.T) {
	for _, assets := range []int{5, 15, 60} {
		const runs = 2000
		covered := 0.0
		for seed := range runs {
			c, err := MeanCumulative(fleet{assets: assets, shape: 1, lives: 6, power: 1}.simulate(parallel.Source(6, seed)))
			check.NoError(t, err)
			if p := c.At(4, 0.95); p.Lower <= 4 && 4 <= p.Upper {
				covered += 1.0 / runs
			}
		}
		t.Logf("%d assets: %.3f", assets, covered)
		check.Absolute(t, fmt.Sprint(assets, " assets"), covered, 0.95, 0.02)
	}
}

func rejections(t *testing.T, f fleet) (ageing, improving float64) {
	const runs = 2000
	for seed := range runs {
		test, err := Trend(f.simulate(parallel.Source(7, seed)))
		if errors.Is(err, ErrTooFewEvents) {
			continue
		}
		check.NoError(t, err)
		if test.P < 0.05 && test.Statistic > 0 {
			ageing += 1.0 / runs
		} else if test.P < 0.05 {
			improving += 1.0 / runs
		}
	}
	return ageing, improving
}

func TestTrendHoldsItsSize(t *testing.T) {
	for _, shape := range []float64{0.5, 1, 4} {
		for _, f := range []fleet{{1, shape, 30, 1, 0}, {5, shape, 6, 1, 0}, {100, shape, 1.5, 1, 0}, {10, shape, 9, 1, 3}} {
			ageing, improving := rejections(t, f)
			t.Logf("%+v: %.3f", f, ageing+improving)
			check.Absolute(t, fmt.Sprintf("size for %+v", f), ageing+improving, 0.05, 0.015)
		}
	}
}

func TestTrendFindsItsDirection(t *testing.T) {
	ageing, _ := rejections(t, fleet{10, 1, 10, 2, 0})
	_, improving := rejections(t, fleet{10, 1, 10, 0.5, 0})
	if ageing < 0.9 || improving < 0.9 {
		t.Errorf("found ageing in %.2f and improvement in %.2f", ageing, improving)
	}
}

func TestTrendOfOneAssetIsLewisRobinson(t *testing.T) {
	test, err := Trend([]life.History{{Failures: []float64{6, 11, 15, 18, 20, 21}, End: 22}})
	check.NoError(t, err)
	// Laplace's statistic over the coefficient of variation, with n/(n + 1) for the exact variance.
	laplace := (14 - 10.5) / (21 * math.Sqrt(1.0/60))
	check.Relative(t, "statistic", test.Statistic, laplace/(math.Sqrt(3.5)/3.5)*math.Sqrt(6.0/7), 1e-12)
	even, err := Trend([]life.History{{Failures: []float64{0.1, 0.2, 0.3, 0.4, 0.5, 0.6}, End: 1}})
	check.NoError(t, err)
	check.Absolute(t, "p for even gaps", even.P, 1, 0)
	_, err = Trend([]life.History{{Failures: []float64{1, 2, 4}, End: 5}})
	check.Error(t, err, "too few")
}

// The expected values follow Lawless and Nadeau (1995) term by term.
func TestAssetsThatAreFirstSeenLate(t *testing.T) {
	histories := []life.History{
		{Failures: []float64{1, 4, 7}, End: 8}, {Failures: []float64{2}, End: 5},
		{Start: 3, Failures: []float64{3.5, 6, 6.5}, End: 9}, {Start: 5.5, End: 9},
	}
	c, err := MeanCumulative(histories)
	check.NoError(t, err)
	mean, deviations := 0.0, make([]float64, len(histories))
	for _, step := range c.Steps() {
		observed := func(h life.History) bool { return h.Start <= step.Age && step.Age <= h.End }
		assets, variance := float64(len(slices.DeleteFunc(slices.Clone(histories), func(h life.History) bool { return !observed(h) }))), 0.0
		mean += 1 / assets
		for i, h := range histories {
			if slices.Contains(h.Failures, step.Age) {
				deviations[i] += 1 / assets
			}
			if observed(h) {
				deviations[i] -= 1 / (assets * assets)
			}
			variance += deviations[i] * deviations[i]
		}
		check.Relative(t, "mean", step.Mean, mean, 1e-12)
		check.Relative(t, "standard error", step.StandardError+1, math.Sqrt(variance)+1, 1e-9)
	}
	if len(c.Steps()) != 7 || c.Unobserved() != 0 {
		t.Errorf("%d steps, and %g unobserved", len(c.Steps()), c.Unobserved())
	}
	c, err = MeanCumulative([]life.History{{Start: 1, End: 2}, {Start: 5, End: 6}})
	check.NoError(t, err)
	check.Relative(t, "unobserved", c.Unobserved(), 4, 1e-12)
}
