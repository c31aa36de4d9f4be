package lattice

import (
	"gonum.org/v1/gonum/floats"

	"relkit/analysis/dist"
)

// From returns the counts from an item that has run for some time.
func (s *Sums) From(run float64) *Counts { return &Counts{Sums: s, first: s.lifeAfter(run)} }

// Steady returns the counts in steady state, which needs a finite mean life.
func (s *Sums) Steady() *Counts { return &Counts{Sums: s, steadyMean: dist.Mean(s.Life)} }

// Counts puts a first life before the sums: P(N(t) > k) is the mean,
// over that life x, of the chance that k more end within t − x.
type Counts struct {
	*Sums
	first remainingLife
	// steadyMean is the mean life in steady state, and otherwise 0.
	steadyMean float64
}

// cellShare is the chance that the first failure leaves time up to a cell.
type cellShare struct {
	cell        int
	probability float64
}

// At returns the chances of least, least + 1, … failures by a time in (0, horizon].
func (c *Counts) At(t float64) (least int, probability []float64) {
	shares := c.shares(t)
	atLeast := []float64{1, 0}
	for _, share := range shares {
		atLeast[1] += share.probability
	}
	for _, sum := range c.sums {
		p := 0.0
		for _, share := range shares {
			p += share.probability * sum.at(share.cell)
		}
		if p <= negligible {
			break
		}
		atLeast = append(atLeast, p)
	}
	atLeast = append(atLeast, 0)
	probability = make([]float64, len(atLeast)-1)
	for k := range probability {
		probability[k] = max(atLeast[k]-atLeast[k+1], 0)
	}
	from, to := trimTails(probability, 0, len(probability))
	floats.Scale(1/floats.Sum(probability), probability)
	return from, probability[from:to]
}

func (c *Counts) shares(t float64) []cellShare {
	if c.steadyMean > 0 {
		return c.steadyShares(t)
	}
	var shares []cellShare
	add := func(cell int, p float64) {
		// Times fall, so only the last two shares can be for the same cell.
		for i := len(shares) - 1; i >= max(len(shares)-2, 0); i-- {
			if shares[i].cell == cell {
				shares[i].probability += p
				return
			}
		}
		shares = append(shares, cellShare{cell, p})
	}
	slack := (t + c.first.run) * (Slack - 1)
	for i := range c.first.len() {
		x, p := c.first.atom(i)
		left := t - x + slack
		switch {
		case left < 0:
			return shares
		case c.exact:
			add(c.grid.cell(left), p)
		default:
			cell, part := c.straddle(left)
			add(cell+1, p*part)
			add(cell, p*(1-part))
		}
	}
	return shares
}

// steadyShares divides the first life, whose density is S(x)/μ, among the cells.
func (c *Counts) steadyShares(t float64) []cellShare {
	var shares []cellShare
	x, survival, next := 0.0, 1.0, 0
	for cell := int(t / c.grid.step); cell >= 0 && next < c.Life.Len(); cell-- {
		end, area := t-float64(cell)*c.grid.step, 0.0
		for ; next < c.Life.Len(); next++ {
			age, p := c.Life.Step(next)
			if age > end {
				area, x = area+survival*(end-x), end
				break
			}
			area, x, survival = area+survival*(age-x), age, survival-p
		}
		shares = append(shares, cellShare{cell, area / c.steadyMean})
	}
	return shares
}
