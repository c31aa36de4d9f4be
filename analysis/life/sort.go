package life

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"slices"

	"relkit/internal/base/parallel"
)

func compare(a, b Observation) int {
	switch {
	case a.Start < b.Start:
		return -1
	case a.Start > b.Start:
		return 1
	}
	return cmp.Or(cmp.Compare(a.End, b.End), cmp.Compare(a.Entry, b.Entry))
}

// piece is a stretch of the input that one core reads.
type piece struct {
	at       func(int) Observation
	from, to int
	keys     keyRange
}

func cut(n int, at func(int) Observation) []piece {
	pieces := make([]piece, min(n>>15+1, 16))
	for k := range pieces {
		pieces[k] = piece{at: at, from: k * n / len(pieces), to: (k + 1) * n / len(pieces)}
	}
	return pieces
}

func (p piece) each(visit func(Observation)) {
	for i := p.from; i < p.to; i++ {
		if o := p.at(i); o.inform() {
			visit(o)
		}
	}
}

// keyRange spans the bits of positive ages, which order like the ages themselves.
type keyRange struct{ low, high uint64 }

func noKeys() keyRange { return keyRange{low: math.MaxUint64} }

func (r *keyRange) add(age float64) {
	if age > 0 {
		key := math.Float64bits(age)
		r.low, r.high = min(r.low, key), max(r.high, key)
	}
}

// buckets maps ages in the range to 2^width buckets, in order.
func (r keyRange) buckets(width int) func(age float64) uint64 {
	shift := max(bits.Len64(r.high-r.low)-width, 0)
	return func(age float64) uint64 {
		if age == 0 {
			return 0
		}
		return (math.Float64bits(age) - r.low) >> shift
	}
}

// sorted orders the observations that say something. A comparison sort alone
// would take longer than reading and fitting a million rows, so they are dealt by
// Start into buckets that fit the cache, and those into buckets of a few.
func sorted(pieces []piece) []Observation {
	keys := noKeys()
	for _, p := range pieces {
		keys = keyRange{min(keys.low, p.keys.low), max(keys.high, p.keys.high)}
	}
	width := min(bits.Len(uint(pieces[len(pieces)-1].to>>9)), 10)
	bucket, next := keys.buckets(width), make([][]int, len(pieces))
	inParallel(len(pieces), func(k int) {
		next[k] = make([]int, 1<<width)
		pieces[k].each(func(o Observation) { next[k][bucket(o.Start)]++ })
	})
	edges := make([]int, 1<<width+1)
	for b := range 1 << width {
		edges[b+1] = edges[b]
		for k := range next {
			next[k][b], edges[b+1] = edges[b+1], edges[b+1]+next[k][b]
		}
	}
	dealt := make([]Observation, edges[1<<width])
	inParallel(len(pieces), func(k int) {
		pieces[k].each(func(o Observation) {
			place := &next[k][bucket(o.Start)]
			dealt[*place] = o
			*place++
		})
	})
	inParallel(len(pieces), func(k int) {
		var d dealer
		for b := k; b < 1<<width; b += len(pieces) {
			d.sort(dealt[edges[b]:edges[b+1]])
		}
	})
	return dealt
}

func inParallel(n int, work func(k int)) {
	// Nothing can fail, and the work is too brief to need cancelling.
	_ = parallel.Each(context.Background(), n, nil, func(k int) error {
		work(k)
		return nil
	})
}

// dealer sorts one large bucket after another, reusing its memory.
type dealer struct {
	spare []Observation
	next  []int
}

func (d *dealer) sort(observations []Observation) {
	keys := noKeys()
	for i := range observations {
		keys.add(observations[i].Start)
	}
	if len(observations) <= fewToSort || keys.high <= keys.low {
		sortBucket(observations)
		return
	}
	width := bits.Len(uint(len(observations)))
	bucket := keys.buckets(width)
	d.spare, d.next = append(d.spare[:0], observations...), append(d.next[:0], make([]int, 1<<width+1)...)
	for i := range d.spare {
		d.next[bucket(d.spare[i].Start)+1]++
	}
	for b := 1; b < len(d.next); b++ {
		d.next[b] += d.next[b-1]
	}
	for i := range d.spare {
		place := &d.next[bucket(d.spare[i].Start)]
		observations[*place] = d.spare[i]
		*place++
	}
	start := 0
	for _, end := range d.next {
		if end-start > 1 {
			sortBucket(observations[start:end])
		}
		start = end
	}
}

// fewToSort is the length up to which insertion is the fastest sort.
const fewToSort = 24

func sortBucket(bucket []Observation) {
	if len(bucket) > fewToSort {
		slices.SortFunc(bucket, compare)
		return
	}
	for i := 1; i < len(bucket); i++ {
		o, j := bucket[i], i
		for ; j > 0 && (o.Start < bucket[j-1].Start || o.Start == bucket[j-1].Start && compare(o, bucket[j-1]) < 0); j-- {
			bucket[j] = bucket[j-1]
		}
		bucket[j] = o
	}
}

// mergeEqual adds up the counts of neighbours that differ in nothing else.
func mergeEqual(observations []Observation) []Observation {
	merged := observations[:1]
	for _, o := range observations[1:] {
		if last := &merged[len(merged)-1]; last.Start == o.Start && last.End == o.End && last.Entry == o.Entry {
			last.Count += o.Count
		} else {
			merged = append(merged, o)
		}
	}
	return slices.Clip(merged)
}
