package claims

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/check"
	"relkit/internal/base/numeric"
)

var days = life.Calendar{Unit: life.Day, Origin: time.Date(2023, 7, 1, 0, 0, 0, 0, time.UTC)}

// fleet describes two years of daily sales, and Poisson claims on them.
type fleet struct {
	perDay float64
	life   dist.Weibull
	// level is by day of shipment, and wait and delay are means in days.
	level       func(day int) float64
	wait, delay float64
}

func (f fleet) ledger(seed uint64) *Ledger {
	source := rand.New(rand.NewPCG(seed, 1))
	l := &Ledger{Calendar: days, Unit: life.Month, AsOf: 730, Waits: f.wait > 0, SaleDates: true}
	for day := range l.AsOf + 1 {
		l.Sales = append(l.Sales, Sale{day, day, day, f.perDay, -1})
		hazard := f.life.CumulativeHazard(25)
		mean := f.perDay * hazard
		if f.level != nil {
			mean *= f.level(day)
		}
		for range int(distuv.Poisson{Lambda: mean, Src: source}.Rand()) {
			sold := day + int(f.wait*source.ExpFloat64()+0.5)
			repaired := sold + int(f.life.InverseHazard(hazard*source.Float64())*365/12+0.5)
			// Two parts make the claims repairs, whose mean is H.
			l.Claims = append(l.Claims, Claim{day, day, sold, repaired, repaired + int(f.delay*source.ExpFloat64()+0.5), false, 1,
				math.NaN(), math.NaN(), len(l.Claims) % 2, -1, -1})
		}
	}
	l.Parts = []string{"a", "b"}
	return l
}

var ordinary = fleet{perDay: 80, life: dist.Weibull{Shape: 1.5, Scale: 190}}

func recordOf(t *testing.T, l *Ledger, terms Terms) *Record {
	t.Helper()
	r, err := NewRecord(t.Context(), l, terms)
	check.NoError(t, err)
	return r
}

func TestExposureIsTheSumOverEveryDay(t *testing.T) {
	f := ordinary
	f.wait, f.delay, f.level = 40, 20, func(day int) float64 { return 1 + float64(day/365) }
	l := f.ledger(1)
	r := recordOf(t, l, Terms{Recorded: 18, Season: true})
	s, levels := r.Scenario(0, Best), r.All.Lots.Levels
	e, growth := s.Exposure(r.All, r.Ages), 0.0002
	listed, unreported, unsold := e.Listed(), e.Unreported(), e.Repaired(Unsold, 730, math.Inf(1), growth)
	for j := 0; j < r.Ages.Len(); j += 7 {
		var want [3]float64
		from, to := r.Ages.starts[j], r.Ages.starts[j+1]
		for _, sale := range l.Sales {
			for wait, chance := range s.wait {
				for age := from; age < to; age++ {
					day := sale.Shipped + wait + age
					units := sale.Units * levels[lotOf(r.Lots, sale.Built)] * chance * seasonOf(r, day) / float64(to-from)
					if day <= l.AsOf {
						told := s.delay[min(l.AsOf-day, len(s.delay)-1)]
						want[0], want[1] = want[0]+units*told, want[1]+units*(1-told)
					} else if sale.Shipped+wait > l.AsOf {
						want[2] += units * math.Exp(growth*float64(day-l.AsOf))
					}
				}
			}
		}
		for i, got := range []float64{listed[j], unreported[j], unsold[j]} {
			check.Relative(t, fmt.Sprint("window ", i, " of bin ", j), got, want[i], 3e-3)
		}
	}
}

var monthOfDay = numeric.Map(indices(3000), func(day int) int { return int(days.Start(day).Month()) - 1 })

func seasonOf(r *Record, day int) float64 { return r.Season.Levels[monthOfDay[day]] }

func TestSampleHasTheLikelihoodOfTheClaims(t *testing.T) {
	for _, truth := range []dist.Weibull{{Shape: 0.6, Scale: 2000}, {Shape: 3, Scale: 45}} {
		l := fleet{perDay: 80, life: truth}.ledger(2)
		r := recordOf(t, l, Terms{Lots: LotsAlike})
		// The same likelihood by the day, with the scale profiled out.
		rise := func(shape float64, age int) float64 {
			return math.Pow((float64(age)+0.5)*12/365, shape) - math.Pow(max(float64(age)-0.5, 0)*12/365, shape)
		}
		exposure := func(shape float64) float64 {
			return numeric.Sum(indices(731), func(age int) float64 { return 80 * float64(731-age) * rise(shape, age) })
		}
		n := float64(r.All.Count())
		shape, _ := numeric.Minimum(func(shape float64) float64 {
			return n*math.Log(exposure(shape)) - numeric.Sum(r.Covered, func(c Claim) float64 { return math.Log(rise(shape, c.Repaired-c.Sold)) })
		}, 0.2, 6, 1e-7)
		sample, err := r.All.Sample()
		check.NoError(t, err)
		m, err := fit.Fit(t.Context(), sample, dist.WeibullFamily, fit.Options{})
		check.NoError(t, err)
		check.Relative(t, "shape", m.Parameters[0], shape, 5e-3)
		check.Relative(t, "hazard at a year", m.Life.CumulativeHazard(12), n/exposure(shape)*math.Pow(12, shape), 5e-3)
		check.Relative(t, "the rough shape", r.All.Rough.Shape, m.Parameters[0], 1e-3)
	}
}

func TestLagOfACaseWorkedByHand(t *testing.T) {
	// Of 20 claims that could show a lag of 2, 4 do. Of the 16 + 20 that could show 1 and show no more, 6 + 10 do.
	seen := []sighting{{0, 2, 10}, {1, 2, 6}, {2, 2, 4}, {0, 1, 10}, {1, 1, 10}, {0, 0, 50}}
	list := numeric.Map(indices(len(seen)), func(i int) Claim { return Claim{Unit: i} })
	lag := estimateLag(list, func(c Claim) sighting { return seen[c.Unit] })
	if want := []float64{0.8 * 20 / 36, 0.8, 1}; !floats.EqualApprox(lag.Within, want, 1e-12) {
		t.Errorf("the lag is %v, want %v", lag.Within, want)
	}
	check.Relative(t, "typed mean", typedLag(45).Mean(), 45, 1e-3)
}

func TestLagsAndLifeAreFoundThroughTheirTruncation(t *testing.T) {
	f := ordinary
	f.perDay, f.wait, f.delay = 3000, 70, 35
	r := recordOf(t, f.ledger(3), Terms{})
	check.Relative(t, "wait", r.Wait.Mean(), 70, 0.04)
	check.Relative(t, "delay", r.Delay.Mean(), 35, 0.04)
	check.Relative(t, "hazard at 18 months", r.All.Rough.CumulativeHazard(18), f.life.CumulativeHazard(18), 0.03)
}

func withOdometers(l *Ledger, median, limit float64) *Ledger {
	source, all := rand.New(rand.NewPCG(4, 4)), l.Claims
	l.Claims = nil
	for _, c := range all {
		c.Distance = median * math.Exp(0.5*source.NormFloat64()) * float64(c.Repaired-c.Sold) / 365
		if c.Distance <= limit {
			l.Claims = append(l.Claims, c)
		}
	}
	return l
}

func TestUsageIsFoundBehindTheLimit(t *testing.T) {
	f := ordinary
	f.perDay = 1500
	l := withOdometers(f.ledger(5), 30_000, 36_000)
	l.Claims[100].Distance *= 1000
	r := recordOf(t, l, Terms{DistanceLimit: 36_000})
	check.Relative(t, "median", r.All.Usage.Median, 30_000, 0.02)
	check.Relative(t, "sigma", r.All.Usage.Sigma, 0.5, 0.03)
	check.Relative(t, "shape", r.All.Rough.Shape, 1.5, 0.03)
	if got := [...]float64{l.ApparentLimit(), float64(r.WildReadings), float64(r.TooFar.Claims)}; got != [...]float64{36_000, 1, 0} {
		t.Errorf("the apparent limit, the wild readings and the goodwill are %v", got)
	}
	if limit := withOdometers(f.ledger(5), 30_000, math.Inf(1)).ApparentLimit(); limit != 0 {
		t.Errorf("odometers with no limit seem to have one at %g", limit)
	}
}

func TestLotsAreFoundInBothDirections(t *testing.T) {
	for _, c := range []struct {
		from, to int
		ratio    float64
		lots     string
		current  bool
	}{{366, 999, 2, "[12 13 14 15 16 17 18 19 20 21 22 23]", true}, {366, 999, 0.4, "[12 13 14 15 16 17 18 19 20 21 22 23]", true},
		{62, 91, 3, "[2]", false}} {
		f := ordinary
		f.perDay, f.level = 600, func(day int) float64 { return map[bool]float64{false: 1, true: c.ratio}[day >= c.from && day <= c.to] }
		for _, rule := range []LotRule{LotsAuto, LotsSteps} {
			r := recordOf(t, f.ledger(6), Terms{Lots: rule})
			g := r.All.Lots.Groups[1]
			if len(r.All.Lots.Groups) != 2 || fmt.Sprint(g.Lots) != c.lots || g.Current != c.current {
				t.Fatalf("%+v gives the groups %+v", c, r.All.Lots.Groups)
			}
			check.Absolute(t, "log ratio", math.Log(g.Ratio), math.Log(c.ratio), 3*g.Spread)
			check.Relative(t, "shape", r.All.Rough.Shape, 1.5, 0.03)
		}
	}
}

func TestSearchKeepsItsRateOfFalseAlarmsUnderAnyLife(t *testing.T) {
	const samples = 200
	alarms := 0
	for seed := range samples {
		l := fleet{perDay: 30, life: dist.Weibull{Shape: 0.4, Scale: 1e6}}.ledger(uint64(seed))
		l.Claims = append(l.Claims, fleet{perDay: 30, life: dist.Weibull{Shape: 4, Scale: 45}}.ledger(uint64(seed+samples)).Claims...)
		if recordOf(t, l, Terms{Lots: LotsSteps}).All.Lots != nil {
			alarms++
		}
	}
	if most := 0.05*samples + 2*math.Sqrt(0.05*samples); float64(alarms) > most {
		t.Errorf("%d of %d bathtub fleets were split", alarms, samples)
	}
}

func TestAKnownChangeOfDesignNeedsNoProof(t *testing.T) {
	r := recordOf(t, ordinary.ledger(7), Terms{DesignChange: time.Date(2024, 3, 20, 0, 0, 0, 0, time.UTC)})
	if groups := r.All.Lots.Groups; len(groups) != 2 || r.Lots[groups[1].Lots[0]].Name != "Apr 2024" {
		t.Errorf("the groups are %+v", groups)
	}
}

func TestMonthsKeepTheirDay(t *testing.T) {
	for _, c := range []struct {
		asOf   string
		months float64
		want   string
	}{{"2025-06-30", 1, "31 Jul 2025"}, {"2025-06-10", 8, "10 Feb 2026"}, {"2025-01-30", 1, "28 Feb 2025"},
		{"2025-03-31", -1, "28 Feb 2025"}} {
		date, _ := time.Parse(time.DateOnly, c.asOf)
		l := &Ledger{Calendar: days, Unit: life.Month, AsOf: days.Period(date)}
		if got := days.Name(int(l.After(c.months))); got != c.want {
			t.Errorf("%+v gives %s", c, got)
		}
	}
}

func TestRecordsThatCannotBeMade(t *testing.T) {
	l := ordinary.ledger(8)
	undated, backwards := *l, *l
	undated.SaleDates, backwards.Claims = false, []Claim{{Repaired: 5, Reported: 4}}
	for _, c := range []struct {
		ledger *Ledger
		terms  Terms
		words  string
	}{{l.At(300), Terms{Season: true}, "12 months"}, {l, Terms{DistanceLimit: 1e4}, "rate of use"}, {&undated, Terms{Wait: 1}, "date of sale"},
		{l.At(-1), Terms{}, "no unit had been sold"}, {&backwards, Terms{}, "in that order"}, {l, Terms{Delay: math.NaN()}, "0 or more"}} {
		_, err := NewRecord(t.Context(), c.ledger, c.terms)
		check.Error(t, err, c.words)
	}
}
