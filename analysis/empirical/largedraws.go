package empirical

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/life"
)

// merged joins neighbouring steps, as long as the hazard that they add stays
// within reach(i), where i is the last step before them. A joined step stands
// at its mean age, which keeps the mean life. last gives each one's last step.
func (c *Curve) merged(reach func(i int) float64) (steps staircase, last []int) {
	steps.known = c.known
	for first := 0; first < len(c.ages); {
		end := first + 1
		if first > 0 && c.method != LifeTableMethod {
			floor := c.before(first) * math.Exp(-reach(first-1))
			for end < len(c.ages) && c.survival[end] > floor {
				end++
			}
		}
		from, age := c.from[first], c.ages[first]
		if end > first+1 {
			moment := 0.0
			for i := first; i < end; i++ {
				moment += (c.before(i) - c.survival[i]) * ((c.from[i]+c.ages[i])/2 - age)
			}
			// The limits only guard the order of the steps against rounding.
			mean := age + moment/max(c.before(first)-c.survival[end-1], math.SmallestNonzeroFloat64)
			age = min(max(mean, (from+age)/2), c.ages[end-1])
			from = age
		}
		steps.add(from, age, c.survival[end-1])
		last, first = append(last, end-1), end
	}
	return steps, last
}

// byIncrements draws each increment of the cumulative hazard from a gamma law
// with its estimate as the mean and Greenwood's variance. Steps are merged
// only so far that none moves the curve by more than 0.3 standard errors.
func (c *Curve) byIncrements() drawer {
	variance := c.variance()
	base, last := c.merged(func(i int) float64 {
		if len(c.ages) <= resampledRows {
			return 0
		}
		return 0.6 * math.Sqrt(variance[i])
	})
	var shapes, scales []float64
	previous := 0.0
	for i := 0; i < len(last) && base.survival[i] > 0; i++ {
		hazard := max(math.Log(base.before(i)/base.survival[i]), 1e-100)
		scale := max(variance[last[i]]-previous, 1e-200) / hazard
		shapes, scales, previous = append(shapes, hazard/scale), append(scales, scale), variance[last[i]]
	}
	return func(source *rand.Rand) (*staircase, error) {
		steps, left := base, 1.0
		steps.survival = make([]float64, len(last))
		for i, shape := range shapes {
			left *= math.Exp(-scales[i] * gammaVariate(shape, source))
			steps.survival[i] = left
		}
		return &steps, nil
	}
}

func gammaVariate(shape float64, source *rand.Rand) float64 {
	if shape < 20 {
		return distuv.Gamma{Alpha: shape, Beta: 1, Src: source}.Rand()
	}
	// The cube root is all but normal (Wilson and Hilferty 1931).
	variance := 1 / (9 * shape)
	root := max(1-variance+math.Sqrt(variance)*source.NormFloat64(), 0)
	return shape * root * root * root
}

// byGrouping serves many overlapping intervals. It resamples the data widened
// to a few ages, and scales the full estimate's cumulative hazard as the
// grouped estimate's changed, so that grouping does not move the band's centre.
func (c *Curve) byGrouping() (drawer, error) {
	nodes := c.nodes(32)
	grouped, err := widen(c.sample, nodes)
	if err != nil {
		return nil, err
	}
	reference, err := Turnbull(grouped)
	if err != nil {
		return nil, err
	}
	base, _ := c.merged(func(i int) float64 {
		return 0.6 * math.Sqrt((1-c.survival[i])/c.survival[i]/float64(c.sample.Units()))
	})
	return func(source *rand.Rand) (*staircase, error) {
		drawn, err := resampled(grouped, source, Turnbull)
		if err != nil {
			return nil, err
		}
		ratios := make([]float64, len(nodes))
		for k, age := range nodes {
			ratios[k] = math.Log(drawn.reliability(age)) / math.Log(reference.reliability(age))
			if !(ratios[k] > 0 && ratios[k] < math.MaxFloat64) {
				ratios[k] = ratios[max(k-1, 0)]
			}
			if k == 0 {
				ratios[0] = 1
			}
		}
		steps, k := base, 1
		steps.survival = make([]float64, len(base.ages))
		for i, age := range base.ages {
			for nodes[k] < age {
				k++
			}
			ratio := ratios[k]
			if k > 1 {
				ratio += (ratios[k-1] - ratio) * (nodes[k] - age) / (nodes[k] - nodes[k-1])
			}
			steps.survival[i] = min(math.Exp(ratio*math.Log(base.survival[i])), steps.before(i))
		}
		return &steps, nil
	}, nil
}

// nodes returns 0, the ends of about n steps that lie closer in the tails, and the oldest age.
func (c *Curve) nodes(n int) []float64 {
	nodes := []float64{0}
	failed := 1 - c.before(len(c.ages))
	for k := 1; k < n; k++ {
		level := 1 - failed*(1-math.Cos(math.Pi*float64(k)/float64(n)))/2
		nodes = append(nodes, c.ages[sort.Search(len(c.ages)-1, func(i int) bool { return c.survival[i] <= level })])
	}
	return slices.Compact(append(nodes, c.sample.Oldest()))
}

// widen moves the ends of every observation outwards to nodes.
func widen(sample *life.Sample, nodes []float64) (*life.Sample, error) {
	down := func(age float64) float64 {
		return nodes[sort.Search(len(nodes), func(k int) bool { return nodes[k] > age })-1]
	}
	observations := slices.Clone(sample.Observations())
	for i, o := range observations {
		start, end := down(o.Start), o.End
		if o.Kind() != life.Suspension {
			k := sort.SearchFloat64s(nodes, o.End)
			start, end = min(start, nodes[k-1]), nodes[k]
		}
		observations[i] = life.Observation{Start: start, End: end, Entry: min(down(o.Entry), start), Count: o.Count}
	}
	return life.NewSample(observations)
}
