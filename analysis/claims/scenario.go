package claims

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"relkit/internal/base/parallel"
)

// Scenarios is the number of draws of the corrections. Draw i of a life belongs with the scenario i mod Scenarios.
const Scenarios = 500

// Best numbers the scenario in which every correction is at its estimate.
const Best = -1

// The random streams of a scenario. A part adds its number to those from lotStream on.
const (
	delayStream uint64 = iota + 1
	waitStream
	seasonStream
	lotStream   = 1 << 20
	usageStream = 2 << 20
	lifeStream  = 3 << 20
	costStream  = 4 << 20
)

// Scenario is one plausible state of the delay, the wait, the season, the lots and the usage.
// It is not safe for concurrent use.
type Scenario struct {
	record *Record
	seed   uint64
	index  int
	// delay holds the chance of each delay or a shorter one, and wait that of each wait exactly.
	delay, wait, season []float64
	// entering holds the units of each lot by tick of sale, once they are needed.
	entering []series
	// last is the exposure asked for last, which the next part often shares.
	last *Exposure
}

// series is a number of units for each tick from the first.
type series struct {
	first int
	units []float64
}

// add adds a multiple of another series, and grows to hold it.
func (s *series) add(factor float64, other series) {
	if len(other.units) == 0 {
		return
	}
	if len(s.units) == 0 {
		s.first = other.first
	}
	if other.first < s.first {
		s.first, s.units = other.first, slices.Insert(s.units, 0, make([]float64, s.first-other.first)...)
	}
	from := other.first - s.first
	s.units = append(s.units, make([]float64, max(from+len(other.units)-len(s.units), 0))...)
	floats.AddScaled(s.units[from:from+len(other.units)], factor, other.units)
}

// split returns the ticks up to one, and those after it.
func (s series) split(tick int) (early, late series) {
	n := min(max(tick+1-s.first, 0), len(s.units))
	return series{s.first, s.units[:n]}, series{s.first + n, s.units[n:]}
}

// delayed returns the series after each unit has waited.
func (s series) delayed(wait []float64) (after series) {
	if len(wait) == 1 {
		return s
	}
	after = series{s.first, make([]float64, max(len(s.units)+len(wait)-1, 0))}
	for i, units := range s.units {
		if units > 0 {
			floats.AddScaled(after.units[i:i+len(wait)], units, wait)
		}
	}
	return after
}

// gather sorts the sales into a series for each lot, and one more for those still to be shipped.
func (r *Record) gather() []series {
	sales := slices.SortedFunc(slices.Values(r.Ledger.Sales), func(a, b Sale) int { return cmp.Compare(a.Sold, b.Sold) })
	all := make([]series, len(r.Lots)+1)
	for _, s := range sales {
		lot := len(r.Lots)
		if s.Shipped <= r.Ledger.AsOf {
			lot = lotOf(r.Lots, s.Built)
		}
		all[lot].add(1, series{s.Sold, []float64{s.Units}})
	}
	return all
}

// Scenario returns the Best one, or a draw.
func (r *Record) Scenario(seed uint64, index int) *Scenario {
	s := &Scenario{record: r, seed: seed, index: index}
	s.delay, s.season = r.Delay.within(s.source(delayStream)), r.Season.draw(s.source(seasonStream))
	s.wait = slices.Clone(r.Wait.within(s.source(waitStream)))
	for d := len(s.wait) - 1; d > 0; d-- {
		s.wait[d] -= s.wait[d-1]
	}
	return s
}

// source is nil in the Best scenario.
func (s *Scenario) source(stream uint64) *rand.Rand {
	if s.index == Best {
		return nil
	}
	return parallel.Source(s.seed^stream<<32, s.index)
}

// CostSource returns the stream from which a cause's costs are to be drawn, or nil in the Best scenario.
func (s *Scenario) CostSource(c *Cause) *rand.Rand { return s.source(costStream + c.number) }

func (s *Scenario) byLot() []series {
	if s.entering == nil {
		for _, shipped := range s.record.shipped {
			s.entering = append(s.entering, shipped.delayed(s.wait))
		}
	}
	return s.entering
}

// Exposure returns that of the whole fleet to a cause, each unit weighed by the level of its lot.
func (s *Scenario) Exposure(c *Cause, ages Ages) *Exposure {
	if e := s.last; e != nil && e.lots == c.Lots && e.scatter == c.scatter && slices.Equal(e.ages.starts, ages.starts) {
		return e
	}
	var levels []float64
	if c.Lots != nil {
		levels = c.Lots.draw(s.source(c.Lots.stream))
	} else if c.scatter != nil {
		levels = c.scatter.draw(s.source(c.scatter.stream))
	}
	if levels == nil {
		levels = slices.Repeat([]float64{1}, len(s.record.Lots))
	}
	s.last = s.weighed(levels, ages)
	s.last.lots, s.last.scatter = c.Lots, c.scatter
	return s.last
}

// OfLot returns the exposure of one lot, at the level 1.
func (s *Scenario) OfLot(lot int, ages Ages) *Exposure {
	levels := make([]float64, len(s.record.Lots))
	levels[lot] = 1
	return s.weighed(levels, ages)
}

func (s *Scenario) weighed(levels []float64, ages Ages) *Exposure {
	var shipped series
	entering := s.byLot()
	for lot, level := range levels {
		if level > 0 {
			shipped.add(level, entering[lot])
		}
	}
	sold, unsold := shipped.split(s.record.Ledger.AsOf)
	return &Exposure{ledger: s.record.Ledger, start: s.record.Start, ages: ages, delay: s.delay, season: s.season,
		flows: [...]flow{newFlow(sold), newFlow(unsold), newFlow(entering[len(levels)])}}
}

// Cover returns, for each bin, the share of a cause's failures that fall within the distance limit.
func (s *Scenario) Cover(c *Cause, ages Ages) []float64 {
	cover := slices.Repeat([]float64{1}, ages.Len())
	if limit := s.record.Terms.DistanceLimit; limit > 0 {
		usage := c.Usage.draw(s.source(c.usageStream))
		perYear, _ := s.record.Ledger.Unit.PerYear()
		// The share is Φ((ln(limit/years) − μ)/σ), and all but 1 from six standard deviations on.
		reached := math.Log(limit * perYear / usage.Median)
		for j, logAge := range ages.logMiddles {
			if z := (reached - logAge) / usage.Sigma; z < 6 {
				cover[j] = distuv.UnitNormal.CDF(z)
			}
		}
	}
	return cover
}

// Sold returns the units that have entered service by now, by ticks since then, and the number that still wait.
func (s *Scenario) Sold() (byAge []float64, unsold float64) {
	var all series
	for _, lot := range s.byLot()[:len(s.record.Lots)] {
		all.add(1, lot)
	}
	all.add(0, series{s.record.Ledger.AsOf, []float64{0}})
	sold, waiting := all.split(s.record.Ledger.AsOf)
	slices.Reverse(sold.units)
	return sold.units, floats.Sum(waiting.units)
}
