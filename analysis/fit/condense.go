package fit

import (
	"maps"
	"math"
	"slices"
)

// A list of up to this many points is left as it is.
const condenseAbove = 300

// condensed returns a few hundred terms with nearly the likelihood of many, or
// the terms themselves if they are few. Searches run on these, and only their
// last steps on the whole sample.
func (t *terms) condensed() *terms {
	if max(len(t.exact), len(t.suspended), len(t.entered), len(t.spans)) <= condenseAbove {
		return t
	}
	brief := t.withPoints(condenseAbove, 3, 24)
	brief.spans = condenseSpans(t.spans)
	return brief
}

// sparse cuts the suspensions and entries to a few dozen, and the failures to about a hundred,
// which is close enough to draw from.
func (t *terms) sparse() *terms {
	few := t.withPoints(30, 1, 4)
	few.exact = t.exact
	if len(t.exact) > 100 {
		few.exact = condense(t.exact, 2, 16)
	}
	return few
}

// thinned cuts very long lists of points to several thousand, so finely that the
// log-likelihood keeps twelve digits.
func (t *terms) thinned() *terms { return t.withPoints(30_000, 80, 2000) }

// withPoints condenses each list of points that is longer than a limit.
func (t *terms) withPoints(limit, growth, bins int) *terms {
	changed := *t
	for _, points := range []*[]point{&changed.exact, &changed.suspended, &changed.entered} {
		if len(*points) > limit {
			*points = condense(*points, growth, bins)
		}
	}
	return &changed
}

// condense replaces runs of neighbouring points by two with the same first three
// moments. A run holds at most 1/growth of the points beyond it, so that the
// extremes stay exact, and at most 1/bins of all points or of their log range.
func condense(points []point, growth, bins int) []point {
	n := len(points)
	widest := math.Pow(points[n-1].age/points[0].age, 1/float64(bins))
	var kept []point
	for i := 0; i < n; {
		end := i + max(1, min(i/growth, (n-i)/(growth+1), n/bins))
		limit, _ := slices.BinarySearchFunc(points[i:end], point{age: points[i].age * widest}, byAge)
		end = i + max(limit, 1)
		kept = appendGaussPair(kept, points[i:end])
		i = end
	}
	return kept
}

func appendGaussPair(kept, run []point) []point {
	if len(run) <= 2 {
		return append(kept, run...)
	}
	origin := run[len(run)/2].age
	var weight, mean, second, third float64
	for _, p := range run {
		x := p.age/origin - 1
		weight += p.weight
		mean += p.weight * x
		second += p.weight * x * x
		third += p.weight * x * x * x
	}
	mean, second, third = mean/weight, second/weight, third/weight
	variance := second - mean*mean
	if variance <= 1e-12*second {
		return append(kept, point{origin * (1 + mean), weight})
	}
	lean := (third - 3*mean*variance - mean*mean*mean) / (2 * variance)
	reach := math.Sqrt(lean*lean + variance)
	upper := weight * (reach - lean) / (2 * reach)
	return append(kept, point{origin * (1 + mean + lean - reach), weight - upper},
		point{origin * (1 + mean + lean + reach), upper})
}

// condenseSpans sorts intervals into classes of like relative width, gives each
// class its mean width, and condenses their ends.
func condenseSpans(spans []span) []span {
	if len(spans) <= condenseAbove {
		return spans
	}
	type class struct {
		ends     []point
		logRatio float64
	}
	classes := map[float64]class{}
	for _, s := range spans {
		logRatio := math.Log(s.to / s.from)
		key := math.Round(2 * math.Log2(logRatio))
		c := classes[key]
		classes[key] = class{append(c.ends, point{s.to, s.weight}), c.logRatio + s.weight*logRatio}
	}
	var kept []span
	for _, key := range slices.Sorted(maps.Keys(classes)) {
		c := classes[key]
		slices.SortFunc(c.ends, byAge)
		ratio := math.Exp(-c.logRatio / totalWeight(c.ends))
		for _, end := range condense(c.ends, 1, 6) {
			kept = append(kept, span{end.age * ratio, end.age, end.weight})
		}
	}
	return kept
}
