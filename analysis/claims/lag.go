package claims

import (
	"math/rand/v2"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// Lag is the distribution of a wait or a delay, in whole ticks.
type Lag struct {
	// Within[d] is the chance of d ticks or fewer. Its last entry is 1.
	Within []float64
	// Seen is the number of claims behind it, and 0 for one that was typed in.
	Seen int
	// exactly and atRisk are the counts of the product limit, by tick.
	exactly, atRisk []float64
}

// sighting is a lag, and the longest that could have been seen in its place.
type sighting struct{ ticks, longest, count int }

// estimateLag returns the product limit in reverse time (Lagakos, Barraj and De Gruttola, 1988), which allows
// for long lags being seen only in old claims. It is nil if every lag is 0.
func estimateLag(claims []Claim, of func(Claim) sighting) *Lag {
	top := 0
	for _, c := range claims {
		top = max(top, of(c).ticks)
	}
	if top == 0 {
		return nil
	}
	l := &Lag{exactly: make([]float64, top+1), atRisk: make([]float64, top+2)}
	for _, c := range claims {
		s := of(c)
		l.Seen += s.count
		l.exactly[s.ticks] += float64(s.count)
		l.atRisk[s.ticks] += float64(s.count)
		l.atRisk[min(s.longest, top)+1] -= float64(s.count)
	}
	floats.CumSum(l.atRisk, l.atRisk)
	for d, n := range l.atRisk {
		const fewest = 10 // A lone long lag would otherwise stand for nearly all claims.
		l.atRisk[d] = max(n, fewest)
	}
	l.Within = l.within(nil)
	return l
}

// typedLag returns a gamma of shape 2 with a mean, or nil for a mean of 0.
func typedLag(mean float64) *Lag {
	if mean == 0 {
		return nil
	}
	l, gamma := &Lag{}, distuv.Gamma{Alpha: 2, Beta: 2 / mean}
	for d := range int(min(7*mean, mostTicks)) {
		l.Within = append(l.Within, gamma.CDF(float64(d)+0.5))
	}
	l.Within = append(l.Within, 1)
	return l
}

// within returns the estimate without a source, and otherwise a draw. A nil lag is always 0.
func (l *Lag) within(source *rand.Rand) []float64 {
	switch {
	case l == nil:
		return []float64{1}
	case l.Seen == 0:
		return l.Within
	}
	within, left := make([]float64, len(l.exactly)), 1.0
	for d, n := range slices.Backward(l.exactly) {
		within[d] = left
		if n > 0 && source != nil {
			left *= 1 - distuv.Beta{Alpha: n, Beta: max(l.atRisk[d]-n, 1e-3), Src: source}.Rand()
		} else {
			left *= 1 - n/l.atRisk[d]
		}
	}
	return within
}

// Mean returns the mean, in ticks.
func (l *Lag) Mean() float64 { return max(float64(len(l.Within))-floats.Sum(l.Within), 0) }

// Quantile returns the ticks within which a share falls.
func (l *Lag) Quantile(share float64) int { return sort.SearchFloat64s(l.Within, share) }
