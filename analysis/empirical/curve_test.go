package empirical

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/check"
)

func sampleOf(t testing.TB, observations ...life.Observation) *life.Sample {
	sample, err := life.NewSample(observations)
	check.NoError(t, err)
	return sample
}

func readRows(t testing.TB, name string) (rows [][]string) {
	text, err := os.ReadFile("testdata/" + name)
	check.NoError(t, err)
	for _, line := range strings.Fields(string(text))[1:] {
		rows = append(rows, strings.Split(line, ","))
	}
	return rows
}

func number(t testing.TB, text string) float64 {
	x, err := strconv.ParseFloat(text, 64)
	check.NoError(t, err)
	return x
}

func readSample(t testing.TB, name string) *life.Sample {
	var observations []life.Observation
	for _, row := range readRows(t, name) {
		if row[1] == "S" {
			observations = append(observations, life.Suspended(number(t, row[0]), 1))
		} else {
			observations = append(observations, life.Failed(number(t, row[0]), 1))
		}
	}
	return sampleOf(t, observations...)
}

var trueLife = dist.Weibull{Shape: 1.5, Scale: 10}

// design says how simulated units are observed.
type design struct {
	// inspected is the share whose failure is found only at an inspection, and
	// gap the mean time between those; 0 means a single inspection.
	inspected, gap float64
	// late is the share that enter late, and censored that may be suspended.
	late, censored float64
	// whole rounds entries, suspensions and inspections to whole numbers.
	whole bool
}

func (d design) simulate(t testing.TB, n int, source *rand.Rand) *life.Sample {
	upTo := func(top float64) float64 {
		if d.whole {
			return math.Ceil(top * source.Float64())
		}
		return top * source.Float64()
	}
	var observations []life.Observation
	for len(observations) < n {
		age, entry, stop := dist.Random(trueLife, source), 0.0, math.Inf(1)
		if source.Float64() < d.late {
			entry = upTo(8)
		}
		if source.Float64() < d.censored {
			stop = entry + upTo(25)
		}
		o := life.Failed(age, 1)
		switch inspected := source.Float64() < d.inspected; {
		case age <= entry:
			continue
		case inspected && d.gap == 0:
			o = life.FailedBetween(entry, entry+upTo(25), 1)
			if age > o.End {
				o = life.Suspended(o.End, 1)
			}
		case inspected:
			for o = life.FailedBetween(entry, entry, 1); o.End < age; {
				o.Start, o.End = o.End, o.End+upTo(2*d.gap)
			}
		case age > stop:
			o = life.Suspended(stop, 1)
		}
		o.Entry = entry
		observations = append(observations, o)
	}
	return sampleOf(t, observations...)
}

func TestCurvesMatchR(t *testing.T) {
	text, err := os.ReadFile("testdata/survival.json")
	check.NoError(t, err)
	var cases []struct {
		Method                                Method
		Start, End, Entry, T, F, Lower, Upper []float64
	}
	check.NoError(t, json.Unmarshal(text, &cases))
	for _, c := range cases {
		var observations []life.Observation
		for i, end := range c.End {
			if end < 0 {
				end = math.Inf(1)
			}
			observations = append(observations, life.Observation{Start: c.Start[i], End: end, Entry: c.Entry[i], Count: 1})
		}
		estimators, tolerance := []func(*life.Sample) (*Curve, error){KaplanMeier, Turnbull}, 1e-12
		switch c.Method {
		case NelsonAalenMethod:
			estimators = []func(*life.Sample) (*Curve, error){NelsonAalen}
		case TurnbullMethod:
			// R stops iterating early; TestTurnbullReachesTheMaximum is the strict test.
			estimators, tolerance = estimators[1:], 1e-3
		}
		for _, estimate := range estimators {
			curve, err := estimate(sampleOf(t, observations...))
			check.NoError(t, err)
			for i, at := range c.T {
				p, what := curve.At(at, 0.95), fmt.Sprintf("%s at %g: ", curve.Method(), at)
				check.Absolute(t, what+"F", p.F, c.F[i], tolerance)
				if c.Lower != nil {
					check.Absolute(t, what+"lower", p.Lower, c.Lower[i], tolerance)
					check.Absolute(t, what+"upper", p.Upper, c.Upper[i], tolerance)
				}
			}
		}
	}
}

// The values are from Cengiz (2019), Table 2.
func TestKaplanMeierMatchesPrintedTable(t *testing.T) {
	curve, err := KaplanMeier(readSample(t, "device-months.csv"))
	check.NoError(t, err)
	for at, want := range map[float64]float64{36.2: 0, 36.3: 0.0227, 43.9: 0.0705, 52.3: 0.2417, 54.8: 0.5352, 57.1: 0.7554, 60.4: 0.9755,
		60.7: 1} {
		check.Absolute(t, "F", curve.At(at, 0.95).F, want, 6e-5)
		check.Absolute(t, "F of the life", dist.CDF(curve.Life(), at), want, 6e-5)
	}
}

func TestBandsAtTheEnds(t *testing.T) {
	curve, err := Estimate(sampleOf(t, life.Suspended(2, 10), life.Failed(5, 1), life.Suspended(8, 19)))
	check.NoError(t, err)
	check.Relative(t, "upper with 30 running", curve.At(2, 0.95).Upper, 1-math.Pow(0.025, 1.0/30), 1e-12)
	check.Relative(t, "upper with 20 running", curve.At(3, 0.95).Upper, 1-math.Pow(0.025, 1.0/20), 1e-12)
	if p := curve.At(9, 0.95); p.Known || p.Upper != 1 || curve.KnownUntil() != 8 || !curve.At(8, 0.95).Known {
		t.Errorf("beyond the last suspension: %+v", p)
	}
	none, err := Estimate(sampleOf(t, life.Suspended(2, 10)))
	check.NoError(t, err)
	check.Relative(t, "upper with no failure", none.At(1, 0.9).Upper, 1-math.Pow(0.05, 0.1), 1e-12)
	all, err := Estimate(sampleOf(t, life.Failed(2, 10)))
	check.NoError(t, err)
	check.Relative(t, "lower when all failed", all.At(3, 0.9).Lower, math.Pow(0.05, 0.1), 1e-12)
}

func TestEstimatorsSayWhenTheyDoNotApply(t *testing.T) {
	_, err := KaplanMeier(sampleOf(t, life.FailedBetween(1, 2, 1)))
	check.Error(t, err, "turnbull")
	thin := sampleOf(t, life.Failed(1, 1), life.Observation{Start: 5, End: 5, Entry: 2, Count: 9})
	_, err = KaplanMeier(thin)
	check.Error(t, err, "age 1 ", "nelson-aalen")
	_, err = Turnbull(thin)
	check.Error(t, err, "age 1 ", "fitted")
	if got := len(PlottingPositions(thin, ExactRanks, 0)); got != 2 {
		t.Errorf("got %d positions", got)
	}
}

func TestLifeTableRules(t *testing.T) {
	breaks := []float64{0, 15.05, 30.05, 45.05, 70.05}
	for rule, want := range map[Withdrawals][]float64{
		AtMiddle: {0.214285714286, 0.537181996086, 0.794303109372, 0.958860621874},
		AtStart:  {0.230769230769, 0.58041958042, 0.81351981352, 0.97335997336},
		AtEnd:    {0.2, 0.5, 0.777777777778, 0.944444444444},
	} {
		curve, err := LifeTable(readSample(t, "sixty-units.csv"), TableOptions{Breaks: breaks, Withdrawals: rule})
		check.NoError(t, err)
		for i, f := range want {
			check.Relative(t, "F", curve.At(breaks[i+1], 0.95).F, f, 1e-11)
			check.Relative(t, "F in the table", curve.Table()[i].F, f, 1e-11)
		}
		middle := (want[0] + want[1]) / 2
		check.Relative(t, "F within an interval", dist.CDF(curve.Life(), 22.55), middle, 1e-11)
		check.Relative(t, "quantile", dist.Quantile(curve.Life(), middle), 22.55, 1e-10)
		check.Absolute(t, "known until", dist.KnownUntil(curve.Life()), 70.05, 0)
	}
}

func TestLifeTableOfInspections(t *testing.T) {
	late := life.Observation{Start: 2, End: 4, Entry: 2, Count: 2}
	sample := sampleOf(t, life.FailedBetween(0, 2, 2), life.Suspended(2, 2), life.FailedBetween(2, 4, 1), late, life.FailedBetween(4, 6, 3))
	table, err := LifeTable(sample, TableOptions{Withdrawals: AtEnd})
	check.NoError(t, err)
	turnbull, err := Turnbull(sample)
	check.NoError(t, err)
	for at, want := range map[float64]float64{1: 0.125, 2: 0.25, 4: 0.625, 6: 1} {
		check.Relative(t, "F", table.At(at, 0.9).F, want, 1e-14)
		check.Relative(t, "Turnbull's F", turnbull.At(at, 0.9).F, want, 1e-14)
		check.Relative(t, "lower", table.At(at, 0.9).Lower, turnbull.At(at, 0.9).Lower, 1e-12)
	}
	check.Relative(t, "mean", dist.Mean(table.Life()), 0.25+0.375*3+0.375*5, 1e-14)
	check.Relative(t, "Turnbull's mean", dist.Mean(turnbull.Life()), 0.25+0.375*3+0.375*5, 1e-14)
	for words, breaks := range map[string][]float64{"spans": {3, 6}, "rise": {2, 2}, "above 0": {0}, "finite": {math.NaN()}} {
		_, err := LifeTable(sample, TableOptions{Breaks: breaks})
		check.Error(t, err, words)
	}
}

func BenchmarkKaplanMeier(b *testing.B) {
	sample := design{censored: 0.5}.simulate(b, 1_000_000, rand.New(rand.NewPCG(1, 1)))
	for b.Loop() {
		_, err := KaplanMeier(sample)
		check.NoError(b, err)
	}
}
