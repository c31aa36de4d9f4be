package empirical

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/band"
	"relkit/internal/base/parallel"
)

// Resample draws as many units as the sample has, with replacement (Efron 1981).
// Its cost grows with the distinct observations, not with their counts.
func Resample(sample *life.Sample, source *rand.Rand) (*life.Sample, error) {
	observations := slices.Clone(sample.Observations())
	undrawn, unseen := sample.Units(), sample.Units()
	for i, o := range observations {
		observations[i].Count = binomial(undrawn, float64(o.Count)/float64(unseen), source)
		undrawn, unseen = undrawn-observations[i].Count, unseen-o.Count
	}
	return life.NewSample(observations)
}

// binomial halves the trials by the beta law of their middle order statistic
// until few successes are expected, and then inverts the distribution function.
func binomial(n int, p float64, source *rand.Rand) int {
	switch {
	case n == 0 || p <= 0:
		return 0
	case p > 0.5:
		return n - binomial(n, 1-p, source)
	case float64(n)*p > 50:
		rank := n/2 + 1
		middle := distuv.Beta{Alpha: float64(rank), Beta: float64(n + 1 - rank), Src: source}.Rand()
		if middle > p {
			return binomial(rank-1, p/middle, source)
		}
		return rank + binomial(n-rank, (p-middle)/(1-middle), source)
	}
	k, u, odds := 0, source.Float64(), p/(1-p)
	for chance := math.Exp(float64(n) * math.Log1p(-p)); u > chance && chance > 1e-300 && k < n; k++ {
		u -= chance
		chance *= odds * float64(n-k) / float64(k+1)
	}
	return k
}

// BootstrapOptions adjust Bootstrap.
type BootstrapOptions struct {
	// Draws is the number of resamples.
	Draws int
	Seed  uint64
	// Table, if not nil, asks for life tables rather than what Estimate gives.
	Table *TableOptions
	// Progress, if not nil, receives the share done.
	Progress func(done float64)
}

// Draws are estimates from resampled data.
type Draws struct {
	// Lives are of the kind that Curve.Life gives. Each is known as far as the
	// estimate from the data themselves.
	Lives []dist.Life
	// Failed counts the resamples that gave no estimate.
	Failed int
}

// resampledRows is the most distinct observations that are resampled one by one.
const resampledRows = 1000

// Bootstrap returns draws of the model-free estimate, whose quantiles give a
// band for anything computed from it. Up to 1,000 distinct observations it
// resamples units. Beyond that, it draws the estimate's hazards with the
// variance that resampling would give them, at a cost that hardly grows with
// the sample. Each draw also lets a few units fail before the first failure, and
// outlive the last. With fewer than about 25 failures such a band is still too narrow.
func Bootstrap(ctx context.Context, sample *life.Sample, options BootstrapOptions) (Draws, error) {
	if options.Draws < 0 {
		return Draws{}, fmt.Errorf("the number of resamples, %d, must be 0 or more", options.Draws)
	}
	estimate := Estimate
	if options.Table != nil {
		breaks, err := tableBreaks(sample, options.Table.Breaks)
		if err != nil {
			return Draws{}, err
		}
		estimate = func(s *life.Sample) (*Curve, error) {
			return LifeTable(s, TableOptions{Breaks: breaks, Withdrawals: options.Table.Withdrawals})
		}
	}
	curve, err := estimate(sample)
	if err != nil {
		return Draws{}, err
	}
	var draw drawer
	switch {
	case len(sample.Observations()) <= resampledRows:
		draw = curve.byResampling(estimate)
	case !curve.dependent:
		draw = curve.byIncrements()
	default:
		if draw, err = curve.byGrouping(); err != nil {
			return Draws{}, err
		}
	}
	unseen := curve.newUnseen()
	lives, failed, err := band.MapIndex(ctx, options.Draws, options.Progress, func(i int) (dist.Life, error) {
		source := parallel.Source(options.Seed, i)
		steps, err := draw(source)
		if err != nil {
			return nil, err
		}
		return unseen.addTo(steps, source).life(curve.method), nil
	})
	return Draws{Lives: lives, Failed: failed}, err
}

// drawer returns one draw of an estimate, or why it has none.
type drawer func(source *rand.Rand) (*staircase, error)

func resampled(sample *life.Sample, source *rand.Rand, estimate func(*life.Sample) (*Curve, error)) (*staircase, error) {
	resample, err := Resample(sample, source)
	if err != nil {
		return nil, err
	}
	curve, err := estimate(resample)
	if err != nil {
		return nil, err
	}
	return new(curve.staircase), nil
}

// byResampling keeps a resample that missed the oldest units, since dropping
// it would bias the band: its survivors last as long as in the data.
func (c *Curve) byResampling(estimate func(*life.Sample) (*Curve, error)) drawer {
	return func(source *rand.Rand) (*staircase, error) {
		steps, err := resampled(c.sample, source, estimate)
		if err != nil || steps.ends() {
			return steps, err
		}
		steps.known = c.known
		if c.ends() {
			from, age := c.from[len(c.ages)-1], c.ages[len(c.ages)-1]
			// Clipping keeps the appends apart when from and ages share their memory.
			steps.from = slices.Clip(steps.from)
			if last := len(steps.ages) - 1; last >= 0 && steps.ages[last] >= age {
				steps.survival[last] = 0
			} else if last >= 0 {
				steps.add(max(from, steps.ages[last]), age, 0)
			} else {
				steps.add(from, age, 0)
			}
		}
		return steps, nil
	}
}
