package empirical

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"relkit/analysis/life"
)

// Turnbull returns the nonparametric maximum-likelihood estimate for any
// censoring and late entry (Turnbull 1976, Frydman 1994). The conditions for a
// maximum are checked, and an estimate that misses them is an error. Variances
// come from the observed information, and equal Greenwood's where no
// intervals overlap.
func Turnbull(sample *life.Sample) (*Curve, error) {
	places := innermost(sample)
	problem, kept, final, err := newHazardProblem(sample, places)
	if err != nil {
		return nil, err
	}
	hazards, err := problem.maximise()
	if err != nil {
		return nil, err
	}
	steps, total := staircase{known: sample.Oldest()}, 0.0
	for j, hazard := range hazards {
		if hazard > 0 {
			total += hazard
			steps.add(places[kept[j]].from, places[kept[j]].to, math.Exp(-total))
		}
	}
	if final < len(places) {
		steps.add(places[final].from, places[final].to, 0)
	}
	curve := newCurve(TurnbullMethod, sample, steps, func() []float64 { return append(problem.variances(hazards), 0) })
	curve.dependent = problem.overlaps()
	return curve, nil
}

// place is an interval (from, to] in which the estimate may rise, or a single age.
type place struct{ from, to float64 }

// precedes reports whether a unit was seen running after the place.
func (p place) precedes(o life.Observation) bool {
	return p.from < o.Start || p.to == o.Start && o.Kind() != life.Exact
}

// innermost returns the intervals that run from an age at which a unit was last
// seen running to the very next end of an interval or entry. The likelihood
// gains by moving all hazard into them.
func innermost(sample *life.Sample) []place {
	observations := sample.Observations()
	ends := make([]float64, 0, len(observations))
	for _, o := range observations {
		if o.Kind() != life.Suspension {
			ends = append(ends, o.End)
		}
		if o.Entry > 0 {
			ends = append(ends, o.Entry)
		}
	}
	slices.Sort(ends)
	var places []place
	next := 0
	for _, end := range ends {
		first := next
		for next < len(observations) && (observations[next].Start < end || observations[next].End == end) {
			next++
		}
		if next > first {
			places = append(places, place{observations[next-1].Start, end})
		}
	}
	return places
}

// newHazardProblem states the likelihood in the hazards of the kept places.
// final is the place where the last units must all fail, or len(places).
func newHazardProblem(sample *life.Sample, places []place) (p *hazardProblem, kept []int, final int, err error) {
	after := func(age float64) int { return sort.Search(len(places), func(j int) bool { return places[j].to > age }) }
	survived := make([]float64, len(places)+1)
	var spans []span
	from := 0
	for _, o := range sample.Observations() {
		for from < len(places) && places[from].precedes(o) {
			from++
		}
		entered := 0
		if o.Entry > 0 {
			entered = min(after(o.Entry), from)
		}
		survived[entered] += float64(o.Count)
		survived[from] -= float64(o.Count)
		switch o.Kind() {
		case life.Exact:
			spans = append(spans, span{from, from + 1, float64(o.Count)})
		case life.Interval:
			spans = append(spans, span{from, after(o.End), float64(o.Count)})
		}
	}
	covered := coverage(spans, len(places))
	for ; final < len(places) && (survived[final] > 0 || covered[final] == 0); final++ {
		survived[final+1] += survived[final]
	}
	if final < from {
		return nil, nil, 0, collapsed(places[final].to, "a fitted life model")
	}
	// A failure that may lie in the final place is certain, whatever the other hazards.
	spans = slices.DeleteFunc(spans, func(s span) bool { return s.to > final })
	covered = coverage(spans, final)
	p = &hazardProblem{}
	index := make([]int, final+1)
	for j := range final {
		if covered[j] > 0 {
			kept, p.survived, p.covered = append(kept, j), append(p.survived, survived[j]), append(p.covered, covered[j])
		}
		index[j+1] = len(kept)
	}
	p.spans = renumber(spans, index)
	return p, kept, final, nil
}

// coverage returns the number of failures that may lie in each place.
func coverage(spans []span, places int) []float64 {
	covered := make([]float64, places+1)
	for _, s := range spans {
		covered[s.from] += s.weight
		covered[s.to] -= s.weight
	}
	for j := range places {
		covered[j+1] += covered[j]
	}
	return covered
}

// renumber maps the ends of spans through index, in place, and merges those that become equal.
func renumber(spans []span, index []int) []span {
	for i, s := range spans {
		spans[i].from, spans[i].to = index[s.from], index[s.to]
	}
	slices.SortFunc(spans, func(a, b span) int { return cmp.Or(a.from-b.from, a.to-b.to) })
	merged := spans[:0]
	for _, s := range spans {
		if last := len(merged) - 1; last >= 0 && merged[last].from == s.from && merged[last].to == s.to {
			merged[last].weight += s.weight
		} else {
			merged = append(merged, s)
		}
	}
	return merged
}
