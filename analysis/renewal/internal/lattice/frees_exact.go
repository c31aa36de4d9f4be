package lattice

import (
	"math"
	"sort"
)

// freesHalves holds, for each half of the sample, the sorted sums of its
// subsets by size. A subset of the whole is a pair of these, so that a few
// thousand sums stand for millions.
type freesHalves [2][][]float64

// terms returns the greatest size of subset that is held.
func (h freesHalves) terms() int { return len(h[0]) - 1 }

// newFreesHalves holds as many sizes, up to terms, as let a time be ranked in
// all of them within budget steps. Single ages are always held.
func newFreesHalves(ages []float64, terms int, horizon float64, budget int) freesHalves {
	if len(ages) > 2000 {
		terms = 1
	}
	sums := freesHalves{make([][]float64, terms+1), make([][]float64, terms+1)}
	sums[0][0], sums[1][0] = []float64{0}, []float64{0}
	for i, age := range ages {
		half := sums[i%2]
		for k := min(terms, i/2+1); k > 1; k-- {
			half[k] = freesMerge(half[k], half[k-1], age, horizon)
		}
		half[1] = append(half[1], age)
		// Ranking in size k walks through every size up to k.
		held, steps := 0, 0
		for k := 1; k <= min(terms, i/2+1); k++ {
			held += len(sums[0][k]) + len(sums[1][k])
			steps += held
			if k > 1 && steps > budget {
				terms = k - 1
			}
		}
		sums[0], sums[1] = sums[0][:terms+1], sums[1][:terms+1]
	}
	return sums
}

// freesMerge merges into sums the smaller subsets' sums plus an age. Of those
// beyond the horizon it keeps the first two, which interpolation needs.
func freesMerge(sums, smaller []float64, age, horizon float64) []float64 {
	smaller = smaller[:min(sort.Search(len(smaller), func(j int) bool { return smaller[j]+age > horizon })+2, len(smaller))]
	i, j := len(sums)-1, len(smaller)-1
	sums = append(sums, smaller...)
	for j >= 0 {
		next := smaller[j] + age
		if i >= 0 && sums[i] > next {
			sums[i+j+1] = sums[i]
			i--
		} else {
			sums[i+j+1] = next
			j--
		}
	}
	for len(sums) > 2 && sums[len(sums)-3] > horizon {
		sums = sums[:len(sums)-1]
	}
	return sums
}

// rank places t among the sums of k ages.
func (h freesHalves) rank(k int, t float64) freesRank {
	rank := freesRank{around: [4]float64{0, 0, math.Inf(1), math.Inf(1)}}
	for size := 0; size <= k; size++ {
		short, long := h[0][size], h[1][k-size]
		if len(short) > len(long) {
			short, long = long, short
		}
		fit, passed := len(long), 0
		for _, x := range short {
			for fit > 16 && x+long[fit-16] > t {
				fit -= 16
			}
			for fit > 0 && x+long[fit-1] > t {
				fit--
			}
			passed += fit
			for j := fit - 1; j >= 0 && x+long[j] > rank.around[0]; j-- {
				sum := x + long[j]
				rank.around[0], rank.around[1] = min(sum, rank.around[1]), max(sum, rank.around[1])
			}
			for j := fit; j < len(long) && x+long[j] < rank.around[3]; j++ {
				sum := x + long[j]
				rank.around[2], rank.around[3] = min(sum, rank.around[2]), max(sum, rank.around[2])
			}
		}
		rank.passed += float64(passed)
	}
	return rank
}
