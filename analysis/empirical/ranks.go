package empirical

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mathext"

	"relkit/analysis/life"
)

// RankRule turns a failure's rank into an estimate of F.
type RankRule int

const (
	// ExactRanks is the median of the beta distribution of the rank.
	ExactRanks RankRule = iota
	// BenardRanks is the approximation (rank − 0.3)/(n + 0.4).
	BenardRanks
)

// Position is a point on probability paper that stands for Count failed units.
type Position struct {
	Age, F float64
	Count  int
}

// maxRanked bounds the memory of Ranks, as a count can stand for any number of units.
const maxRanked = 20_000_000

// Ranks returns one Position for each failed unit, from Johnson's adjusted
// ranks. At a tie, failures come before suspensions.
func Ranks(sample *life.Sample, rule RankRule) ([]Position, error) {
	switch {
	case sample.HasIntervals():
		return nil, errors.New("ranks need exact failure ages, and some are known only within an interval: use maximum likelihood")
	case sample.HasEntries():
		return nil, errors.New("ranks need every unit observed from new, and some have an entry age: use maximum likelihood")
	case sample.Failures() > maxRanked:
		return nil, fmt.Errorf("%d failures are too many to rank one by one: use maximum likelihood", sample.Failures())
	}
	return rankEvery(sample, rule, sample.Failures(), func(int) int { return 1 }), nil
}

// rankEvery returns positions for about size of the failures. stride gives the
// distance from a failure that is kept, counted from 0, to the next one.
func rankEvery(sample *life.Sample, rule RankRule, size int, stride func(failure int) int) []Position {
	positions := make([]Position, 0, size)
	n := float64(sample.Units())
	rank, left, passed, next := 0.0, n, 0, 0
	for _, o := range sample.Observations() {
		if o.Kind() == life.Exact {
			// Johnson's increment changes only at a suspension.
			increment := (n + 1 - rank) / (left + 1)
			for next < passed+o.Count {
				count := stride(next)
				positions = append(positions, Position{o.End, rule.share(rank+increment*float64(next-passed+1), n), count})
				next += count
			}
			rank += increment * float64(o.Count)
			passed += o.Count
		}
		left -= float64(o.Count)
	}
	return positions
}

func (r RankRule) share(rank, n float64) float64 {
	if r == BenardRanks {
		return (rank - 0.3) / (n + 0.4)
	}
	return betaMedian(rank, n+1-rank)
}

// betaMedian is accurate to about nine digits for a, b ≥ 1.
func betaMedian(a, b float64) float64 {
	if a > b {
		return 1 - betaMedian(b, a)
	}
	// Peizer and Pratt (1968), whose relative error falls as 0.007/a³.
	total := a + b - 2.0/3
	x := (a - 1.0/3) / total
	x += 8.0 / 405 * ((1-x)/a - x/b - (x-0.5)/(a+b)) / total
	switch {
	case a >= 200:
		return x
	case b > 1e5:
		// The incomplete beta function loses digits here, and −ln(1 − X) is all but gamma.
		return -math.Expm1(-mathext.GammaIncRegInv(a, 0.5) / (b + (a-1)/2))
	}
	logBeta := mathext.Lbeta(a, b)
	for range 4 {
		density := math.Exp((a-1)*math.Log(x) + (b-1)*math.Log1p(-x) - logBeta)
		step := (mathext.RegIncBeta(a, b, x) - 0.5) / density
		x -= step
		if math.Abs(step) < 1e-7*x {
			break
		}
	}
	return x
}
