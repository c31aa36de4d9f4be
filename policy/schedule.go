package policy

import (
	"context"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/renewal"
	"relkit/internal/base/numeric"
)

// Schedule is a rule for planned replacement at an interval T.
type Schedule int

// The schedules.
const (
	// Block replaces every unit at T, 2T and so on, and any that fails between.
	Block Schedule = iota
	// Age replaces a unit when it fails or reaches age T.
	Age
	// Periodic replaces every unit at T, 2T and so on, with minimal repair between.
	Periodic

	schedules = 3
)

// Cycle is what one cycle of a schedule holds on average.
type Cycle struct {
	// Planned and Failures count planned replacements and failures.
	Planned, Failures float64
	Length            float64
}

// Rate returns the long-run cost per unit of time.
func (c Cycle) Rate(costs ReplacementCosts) float64 {
	return (costs.Planned*c.Planned + costs.Failure*c.Failures) / c.Length
}

// cycles gives a life's cycles at any interval within a grid.
type cycles struct {
	// repairs is nil for a draw whose minimal repair follows its life.
	life, repairs dist.Life
	renewals      renewal.Function
	failureRate   float64
	grid          []float64
	// area[i] is the area under the reliability up to grid[i].
	area []float64
	// table[s][i] is the cycle of schedule s at grid[i].
	table [schedules][]Cycle
}

// While F is below this, a draw takes M as F, which it exceeds by less than F².
const rareFailure = 1e-3

// newCycles solves the renewal equation up to reach. Beyond that, which only the
// far end of a draw's grid is, M rises at its long-run rate.
func newCycles(ctx context.Context, life, repairs dist.Life, grid []float64, reach float64, a *accuracy) (*cycles, error) {
	options := a.options
	options.MeanOnly = true
	f, err := renewal.Solve(ctx, life, reach, options)
	if err != nil {
		return nil, err
	}
	c := &cycles{life: life, repairs: repairs, renewals: f, grid: grid}
	for s := range c.table {
		c.table[s] = make([]Cycle, len(grid))
	}
	if a == precise {
		c.tabulate()
	} else {
		c.tabulateRoughly()
	}
	return c, ctx.Err()
}

func (c *cycles) tabulate() {
	c.failureRate, c.area = FailureRate(c.life), make([]float64, len(c.grid))
	from, area := 0.0, 0.0
	for i, t := range c.grid {
		failed := dist.CDF(c.life, t)
		area += c.areaBetween(from, t)
		c.area[i], from = area, t
		c.table[Block][i], c.table[Age][i], c.table[Periodic][i] = c.at(Block, t), Cycle{1 - failed, failed, area}, c.at(Periodic, t)
	}
}

// tabulateRoughly takes areas by Simpson's rule, or the trapezoid's where the reliability hardly falls.
func (c *cycles) tabulateRoughly() {
	if _, smooth := c.life.(dist.Continuous); smooth {
		c.failureRate = 1 / dist.RoughMean(c.life)
	} else {
		c.failureRate = FailureRate(c.life)
	}
	from, area, before := 0.0, 0.0, 1.0
	for i, t := range c.grid {
		hazard := c.life.CumulativeHazard(t)
		failed := -math.Expm1(-hazard)
		middle := (before + 1 - failed) / 2
		if before-(1-failed) > 1e-4 {
			middle = dist.Survival(c.life, (from+t)/2)
		}
		area += (t - from) * (before + 4*middle + 1 - failed) / 6
		from, before = t, 1-failed
		c.table[Block][i], c.table[Age][i], c.table[Periodic][i] = Cycle{1, failed, t}, Cycle{1 - failed, failed, area}, Cycle{1, hazard, t}
		if failed > rareFailure {
			c.table[Block][i] = c.at(Block, t)
		}
		if c.repairs != nil {
			c.table[Periodic][i] = c.at(Periodic, t)
		}
	}
}

func (c *cycles) areaBetween(from, to float64) float64 {
	if steps, stepped := c.life.(dist.Stepped); stepped {
		return steps.Staircase().Area(from, to)
	}
	if from == 0 {
		return dist.RestrictedMean(c.life, to)
	}
	return numeric.Integrate(func(t float64) float64 { return dist.Survival(c.life, t) }, []float64{from, to}, 1e-12)
}

func (c *cycles) at(s Schedule, t float64) Cycle {
	switch s {
	case Block:
		solved := min(t, c.renewals.Horizon())
		return Cycle{1, c.renewals.At(solved).M + (t-solved)*c.failureRate, t}
	case Periodic:
		return Cycle{1, c.repairs.CumulativeHazard(t), t}
	}
	from, area := 0.0, 0.0
	if i, _ := slices.BinarySearch(c.grid, t); i > 0 {
		from, area = c.grid[i-1], c.area[i-1]
	}
	return Cycle{dist.Survival(c.life, t), dist.CDF(c.life, t), area + c.areaBetween(from, t)}
}

// best returns the interval of the lowest local minimum of the rate, and that
// rate. The ends of the grid do not count; both are NaN if there is no other.
func (c *cycles) best(s Schedule, costs ReplacementCosts) (interval, rate float64) {
	interval, rate = math.NaN(), math.NaN()
	rates := ratesOf(c.table[s], costs, nil)
	_, stepped := c.life.(dist.Stepped)
	lowest := lowestDip(rates)
	for i := 1; lowest > 0 && i < len(rates)-1; i++ {
		// Any dip near the lowest may prove lower between the grid's points.
		if !bracketsDip(rates, i) || rates[i] > 1.01*rates[lowest] {
			continue
		}
		t, value := c.grid[i], rates[i]
		if !stepped {
			t, value = numeric.Minimum(func(t float64) float64 { return c.at(s, t).Rate(costs) }, c.grid[i-1], c.grid[i+1], 1e-8*t)
		}
		if math.IsNaN(rate) || value < rate {
			interval, rate = t, value
		}
	}
	return interval, rate
}

// near returns the span around an interval over which the rate stays within a limit.
func (c *cycles) near(s Schedule, costs ReplacementCosts, interval, limit float64) (from, to float64) {
	excess := func(t float64) float64 { return c.at(s, t).Rate(costs) - limit }
	edge := func(i, step int, open float64) float64 {
		inside := interval
		for ; i >= 0 && i < len(c.grid); i += step {
			if t := c.grid[i]; c.table[s][i].Rate(costs) > limit {
				return numeric.Root(excess, inside, t, excess(inside), excess(t), 1e-7*t)
			}
			inside = c.grid[i]
		}
		return open
	}
	above, _ := slices.BinarySearch(c.grid, interval)
	return edge(above-1, -1, 0), edge(above, 1, math.Inf(1))
}

func ratesOf(table []Cycle, costs ReplacementCosts, buffer []float64) []float64 {
	for _, c := range table {
		buffer = append(buffer, c.Rate(costs))
	}
	return buffer
}

// DipMargin is the relative depth that a dip in a cost rate must have, so that rounding on a level stretch makes none.
const DipMargin = 1e-13

// IsDip reports a rate that is below both of its neighbours by the DipMargin.
func IsDip(before, rate, after float64) bool { return rate < min(before, after)*(1-DipMargin) }

// bracketsDip is IsDip for a search that goes on between the points, where the rate may be level with one neighbour.
func bracketsDip(rates []float64, i int) bool {
	return rates[i] <= rates[i-1] && rates[i] < rates[i+1] && rates[i-1]+rates[i+1] > 2*rates[i]*(1+DipMargin)
}

// lowestDip returns the index of the lowest interior local minimum, or 0.
func lowestDip(rates []float64) int {
	lowest := 0
	for i := 1; i < len(rates)-1; i++ {
		if (lowest == 0 || rates[i] < rates[lowest]) && bracketsDip(rates, i) {
			lowest = i
		}
	}
	return lowest
}

// parabola passes through three neighbouring points of a curve, centred on i.
type parabola struct{ x, y, slope, curvature float64 }

func parabolaAt(x, y []float64, i int) parabola {
	left, right := (y[i]-y[i-1])/(x[i]-x[i-1]), (y[i+1]-y[i])/(x[i+1]-x[i])
	curvature := (right - left) / (x[i+1] - x[i-1])
	return parabola{x[i], y[i], left + curvature*(x[i]-x[i-1]), curvature}
}

func (p parabola) at(x float64) float64 { return p.y + (x-p.x)*(p.slope+p.curvature*(x-p.x)) }

func (p parabola) vertex() float64 {
	if x := p.x - p.slope/(2*p.curvature); !math.IsNaN(x) {
		return x
	}
	return p.x
}

// justBefore times a failure age is an interval that forestalls the failure.
const justBefore = 1 - 1e-6

// searchGrid returns intervals that bracket every dip of a life's cost rates.
func searchGrid(life, repairs dist.Life) []float64 {
	typical := TypicalLife(life)
	if steps, stepped := life.(dist.Stepped); stepped {
		last := min(4*typical, dist.KnownUntil(life))
		ages := stepAges(steps, math.Inf(1))
		for i := range ages {
			ages[i] *= justBefore
			last = max(last, ages[i])
		}
		return numeric.Union(ages, numeric.LogSpaced(last/1e5, last/400, 30), numeric.Spaced(last/400, last, 400))
	}
	shortest := max(min(life.InverseHazard(1e-14), repairs.InverseHazard(1e-14), typical)/2, 1e-12*typical)
	longest := min(max(20*typical, life.InverseHazard(14), repairs.InverseHazard(200)), 200*max(typical, TypicalLife(repairs)))
	quantiles := numeric.Map(numeric.LogSpaced(1e-9, 12, 90), func(h float64) float64 {
		return min(max(life.InverseHazard(h), shortest), longest)
	})
	return spacedApart(numeric.Union(quantiles, numeric.LogSpaced(shortest, longest, 200), numeric.Spaced(typical/50, 5*typical, 250)))
}

// drawGrid returns the fewer intervals at which each draw is evaluated: closely
// up to last, and sparsely beyond, where only minimal repair can be at its best.
func drawGrid(life, repairs dist.Life, last float64) []float64 {
	shortest := min(max(life.InverseHazard(1e-6)/2, 1e-4*last), last/40)
	grid := numeric.Union(numeric.LogSpaced(shortest, last/10, 24), numeric.Spaced(last/10, last, 73))
	if _, stepped := life.(dist.Stepped); !stepped {
		grid = append(grid, numeric.LogSpaced(last, max(2*last, min(repairs.InverseHazard(30), 20*last)), 14)...)
	}
	return spacedApart(grid)
}

// spacedApart drops points so close to the one before that rounding would decide
// which is lower.
func spacedApart(grid []float64) []float64 {
	kept := grid[:1]
	for _, t := range grid {
		if t > kept[len(kept)-1]*(1+2e-4) {
			kept = append(kept, t)
		}
	}
	return kept
}
