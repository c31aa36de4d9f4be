package empirical

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/life"
	"relkit/internal/base/numeric"
)

// Cumulative is the mean number of failures per asset by each age. It is
// immutable and safe for concurrent use.
type Cumulative struct {
	steps []CumulativeStep
	// starts and ends are the assets' first and last ages, in order.
	starts, ends []float64
}

// CumulativeStep is the mean cumulative function from one failure age on.
type CumulativeStep struct {
	Age, Mean float64
	// StandardError is that of Lawless and Nadeau (1995), which holds whether
	// or not the assets differ or their failures depend on each other.
	StandardError float64
	// Assets is the number under observation at Age.
	Assets int
	// poisson is the variance of Mean if failures came at random.
	poisson float64
}

// CumulativePoint is the mean cumulative function at one age, with a pointwise confidence interval.
type CumulativePoint struct {
	Mean, Lower, Upper float64
	// Known is false beyond the oldest asset, where the last known values are repeated.
	Known bool
}

func checkHistories(histories []life.History) error {
	if len(histories) == 0 {
		return errors.New("there is no asset with a history")
	}
	for _, h := range histories {
		for _, ages := range [][]float64{h.Failures, h.Planned} {
			previous := max(h.Start, 0)
			for _, age := range slices.Concat(ages, []float64{h.End}) {
				if !(age >= previous) || math.IsInf(age, 1) {
					return fmt.Errorf("asset %q: its ages must be finite and run from its start to its end, but %g follows %g", h.Asset, age, previous)
				}
				previous = age
			}
		}
	}
	return nil
}

// assetEvent is a failure of an asset, or the start or the end of its history.
type assetEvent struct {
	age   float64
	asset int
	kind  eventKind
}

// eventKind orders the events of one age.
type eventKind int

const (
	assetStarts eventKind = iota
	assetFails
	assetEnds
)

func assetEvents(histories []life.History) []assetEvent {
	var events []assetEvent
	for i, h := range histories {
		for _, age := range h.Failures {
			events = append(events, assetEvent{age, i, assetFails})
		}
		events = append(events, assetEvent{h.Start, i, assetStarts}, assetEvent{h.End, i, assetEnds})
	}
	slices.SortFunc(events, func(a, b assetEvent) int {
		return cmp.Or(cmp.Compare(a.age, b.age), cmp.Compare(a.kind, b.kind), a.asset-b.asset)
	})
	return events
}

// MeanCumulative returns Nelson's estimate, which adds up failures over assets
// under observation. Planned replacements do not count.
func MeanCumulative(histories []life.History) (*Cumulative, error) {
	if err := checkHistories(histories); err != nil {
		return nil, err
	}
	// The variance adds up, over assets, the square of own − expected: the
	// asset's failures and the average asset's, each weighted by 1/assets.
	// Running sums give it without visiting every asset at every age.
	var (
		c                                   Cumulative
		mean, expected, sum, squares, ended float64
	)
	own, assets := make([]float64, len(histories)), 0
	for _, e := range assetEvents(histories) {
		mine := own[e.asset]
		if e.kind == assetStarts {
			// It starts level with the average asset.
			own[e.asset], sum, squares = expected, sum+expected, squares+expected*expected
			c.starts, assets = append(c.starts, e.age), assets+1
			continue
		}
		if e.kind == assetEnds {
			sum, squares, ended = sum-mine, squares-mine*mine, ended+(mine-expected)*(mine-expected)
			c.ends, assets = append(c.ends, e.age), assets-1
			continue
		}
		share := 1 / float64(assets)
		own[e.asset] += share
		mean, expected, sum, squares = mean+share, expected+share*share, sum+share, squares+share*(2*mine+share)
		variance := ended + squares - expected*(2*sum-expected*float64(assets))
		if variance < 1e-12*squares {
			variance = 0
		}
		if last := len(c.steps) - 1; last >= 0 && c.steps[last].Age == e.age {
			c.steps = c.steps[:last]
		}
		c.steps = append(c.steps, CumulativeStep{e.age, mean, math.Sqrt(variance), assets, expected})
	}
	return &c, nil
}

// Steps returns the function at each failure age. Do not modify them.
func (c *Cumulative) Steps() []CumulativeStep { return c.steps }

// KnownUntil returns the age of the oldest asset.
func (c *Cumulative) KnownUntil() float64 { return c.ends[len(c.ends)-1] }

// fewestObserved returns the lesser of the numbers of assets under observation at an age and at the first.
func (c *Cumulative) fewestObserved(t float64) int {
	at := func(t float64) int {
		return sort.Search(len(c.starts), func(i int) bool { return c.starts[i] > t }) - sort.SearchFloat64s(c.ends, t)
	}
	return max(min(at(t), at(c.starts[0])), 1)
}

// Unobserved returns how much of the ages up to the oldest no asset was observed at. The function leaves out the failures there.
func (c *Cumulative) Unobserved() (gaps float64) {
	gaps = c.starts[0]
	for i, start := range c.starts[1:] {
		gaps += max(start-c.ends[i], 0)
	}
	return gaps
}

// At returns the function at t with a two-sided interval that is symmetric in
// its logarithm, from Student's t on the assets under observation. Where
// assets show no spread to measure, as when there is one, failures are taken
// to come at random.
func (c *Cumulative) At(t, confidence float64) CumulativePoint {
	p := CumulativePoint{Known: t <= c.KnownUntil()}
	passed := sort.Search(len(c.steps), func(i int) bool { return c.steps[i].Age > t })
	if passed == 0 {
		if t > 0 {
			p.Upper = -math.Log((1-confidence)/2) / float64(c.fewestObserved(min(t, c.KnownUntil())))
		}
		return p
	}
	step := c.steps[passed-1]
	margin := numeric.CriticalValue(confidence) * math.Sqrt(step.poisson)
	if step.StandardError > 0 && confidence > 0 && confidence < 1 {
		// Mean/poisson is the number of assets behind the average failure.
		assets := max(step.Mean/step.poisson, 2)
		critical := distuv.StudentsT{Sigma: 1, Nu: assets - 1}.Quantile((1 + confidence) / 2)
		margin = critical * step.StandardError * math.Sqrt(assets/(assets-1))
	}
	factor := math.Exp(margin / step.Mean)
	p.Mean, p.Lower, p.Upper = step.Mean, step.Mean/factor, step.Mean*factor
	return p
}
