package engine

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"relkit/analysis/life"
	"relkit/importers"
)

// modesApart makes the population of each failure mode. Every mode takes all the units, so where
// that would be too many, the suspensions of nearly one age are merged.
func (p *Population) modesApart() populationMaker {
	const mostObservations = 2_000_000
	inService := sync.OnceValue(p.inService)
	bins := sync.OnceValue(p.binAges)
	return func(ctx context.Context, mode int) (_ *Population, err error) {
		record := p.pooledLots
		if p.Claims != nil {
			record = p.Claims.record
		}
		if record != nil || len(p.Modes)*len(p.data.Records) <= mostObservations {
			return p.population(ctx, mode, record)
		}
		one := &Population{Records: p.Records, Mode: p.Modes[mode], mode: mode, InService: inService}
		one.Sample, err = bins().sampleOf(p.Records, mode)
		return one, err
	}
}

// ageBins holds every unit as a suspension, by its age and its entry.
type ageBins struct {
	bins []ageBin
	// ofRecord gives each record's bin, and ofMode each mode's records.
	ofRecord []int32
	ofMode   [][]int32
}

// ageBin holds totals.
type ageBin struct{ units, age, entry float64 }

func (b *ageBin) add(o life.Observation, sign float64) {
	n := sign * float64(o.Count)
	*b = ageBin{b.units + n, b.age + n*o.Start, b.entry + n*o.Entry}
}

func (r *Records) binAges() ageBins {
	// Ages within half a percent stand at their mean, which moves an estimate by about 1e-5.
	const binsPerE = 200
	b := ageBins{ofMode: make([][]int32, len(r.Modes))}
	oldest := slices.MaxFunc(r.data.Records, func(x, y importers.Record) int { return cmp.Compare(x.Suspend().Start, y.Suspend().Start) })
	index := map[[2]float64]int32{}
	for i, record := range r.data.Records {
		o := record.Suspend()
		// The oldest keep their age, which is how far the data reach.
		key := [2]float64{math.Floor(binsPerE * math.Log(o.Start/oldest.Suspend().Start)), math.Floor(binsPerE / 4 * math.Log(o.Entry))}
		if _, met := index[key]; !met {
			index[key], b.bins = int32(len(b.bins)), append(b.bins, ageBin{})
		}
		b.bins[index[key]].add(o, 1)
		b.ofRecord = append(b.ofRecord, index[key])
		if record.Mode >= 0 {
			b.ofMode[record.Mode] = append(b.ofMode[record.Mode], int32(i))
		}
	}
	return b
}

func (b ageBins) sampleOf(r *Records, mode int) (*life.Sample, error) {
	bins, observations := slices.Clone(b.bins), make([]life.Observation, 0, len(b.bins)+len(b.ofMode[mode]))
	for _, i := range b.ofMode[mode] {
		bins[b.ofRecord[i]].add(r.data.Records[i].Suspend(), -1)
		observations = append(observations, r.data.Records[i].Observation)
	}
	for _, bin := range bins {
		if bin.units > 0 && bin.age > bin.entry {
			o := life.Suspended(bin.age/bin.units, int(bin.units))
			o.Entry = max(bin.entry/bin.units, 0)
			observations = append(observations, o)
		}
	}
	return life.NewSample(observations)
}
