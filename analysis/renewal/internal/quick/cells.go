package quick

import (
	"math"

	"relkit/internal/base/numeric"
)

// cells is a life's F at the edges of equal cells.
type cells struct {
	cdf    func(float64) float64
	step   float64
	failed []float64
}

// spare is the number of cells beyond a table's top: one of the coarsest lattice.
const spare = 4

// newCells spans n cells and the spare ones, with two edges more for differences. coarser is
// empty, or has half as many cells over the same time.
func newCells(cdf func(float64) float64, top float64, n int, coarser cells) cells {
	c := cells{cdf, top / float64(n), make([]float64, n+spare+3)}
	for i := 1; i < len(c.failed); i++ {
		switch {
		case i%2 == 0 && coarser.failed != nil:
			c.failed[i] = coarser.failed[i/2]
		case coarser.smoothAfter(i / 2):
			c.failed[i] = midway(coarser.failed, i/2)
		default:
			c.failed[i] = cdf(float64(i) * c.step)
		}
	}
	return c
}

// around holds F at five neighbouring edges.
type around [5]float64

func (a *around) slide(next float64) { a[0], a[1], a[2], a[3], a[4] = a[1], a[2], a[3], a[4], next }

// roughness is the size of the fourth difference.
func (a *around) roughness() float64 { return math.Abs(a[0] + a[4] - 4*(a[1]+a[3]) + 6*a[2]) }

// smoothAfter reports whether a cubic gives F within a cell, to about a millionth.
func (c cells) smoothAfter(edge int) bool {
	if edge < 2 || edge+3 >= len(c.failed) {
		return false
	}
	return (*around)(c.failed[edge-2:]).roughness()+(*around)(c.failed[edge-1:]).roughness() < 4e-5*c.failed[edge]
}

// missesSpike reports cells so plainly too wide that summing on them would be wasted.
func (c cells) missesSpike() bool {
	for i := 2; i < len(c.failed)-spare-5; i++ {
		if (*around)(c.failed[i:]).roughness() > 0.03 {
			return true
		}
	}
	return false
}

// means returns the mean of F over each cell. That is the distribution function of the life when
// it is rounded up or down to the lattice, with the chances that keep its mean. A cubic serves
// unless there is a kink or a spike.
func (c cells) means(s *scratch, allowed float64) []float64 {
	means, near := s.zeros(len(c.failed)-3), around{3: c.failed[1], 4: c.failed[2]}
	rough := near.roughness() > 20*allowed
	for j := range means {
		wasRough := rough
		near.slide(c.failed[j+3])
		rough = near.roughness() > 20*allowed
		means[j] = (13*(near[1]+near[2]) - near[0] - near[3]) * (1.0 / 24)
		if rough || wasRough {
			means[j] = numeric.Simpson(c.cdf, float64(j)*c.step, float64(j+1)*c.step, near[1], near[2], allowed*c.step) / c.step
		}
	}
	return means
}

// halved returns the means over cells twice as wide.
func halved(s *scratch, means []float64) []float64 {
	wider := s.zeros(len(means) / 2)
	for j := range wider {
		wider[j] = (means[2*j] + means[2*j+1]) / 2
	}
	return wider
}
