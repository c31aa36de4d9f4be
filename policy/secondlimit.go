package policy

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/dist"
	"relkit/analysis/renewal"
	"relkit/internal/base/numeric"
	"relkit/policy/internal/count"
)

// SecondLimit is the age at which another limit ends a unit's cover: a distance for a life in time, or a time for a life
// in distance. Units are used at different rates, so it is lognormal (Blischke and Murthy, 1994). The zero value is no limit.
type SecondLimit struct {
	// Sigma is the standard deviation of the logarithm.
	Median, Sigma float64
}

// Reached returns the share of units whose cover it has ended by an age.
func (s SecondLimit) Reached(age float64) float64 {
	if s.Median == 0 {
		return 0
	}
	return distuv.UnitNormal.CDF(s.score(age))
}

// widestScore bounds the standard scores that are worth integrating over.
const widestScore = 7

func (s SecondLimit) score(age float64) float64 {
	if age == s.Median {
		return 0
	}
	return math.Log(age/s.Median) / s.Sigma
}

// coverEnd is an age at which cover ends, and the share of the units for which it does.
type coverEnd struct{ age, share float64 }

// ends returns a quadrature for the units that the limit stops before the last of the ascending periods, by ascending age.
// Each period is the edge of a panel, since the payout has a kink there.
func (s SecondLimit) ends(periods []float64, a *accuracy) (ends []coverEnd) {
	last := periods[len(periods)-1]
	if s.Sigma == 0 {
		return slices.DeleteFunc([]coverEnd{{s.Median, 1}}, func(e coverEnd) bool { return e.age >= last })
	}
	top := min(s.score(last), widestScore)
	edges := slices.DeleteFunc(numeric.Union([]float64{-widestScore, -4.5, -3, -2, -1, 0, 1, 2, 3, 4.5, top}, numeric.Map(periods, s.score)),
		func(z float64) bool { return z < -widestScore || z > top })
	for i := 1; i < len(edges); i++ {
		from, to, first := edges[i-1], edges[i], len(ends)
		for k, node := range a.rule.Nodes {
			z := from + (to-from)*node
			ends = append(ends, coverEnd{s.Median * math.Exp(s.Sigma*z), a.rule.Weights[k] * distuv.UnitNormal.Prob(z)})
		}
		// Each panel gets its exact share.
		scale := (distuv.UnitNormal.CDF(to) - distuv.UnitNormal.CDF(from)) / numeric.Sum(ends[first:], func(e coverEnd) float64 {
			return e.share
		})
		for k := first; k < len(ends); k++ {
			ends[k].share *= scale
		}
	}
	slices.SortFunc(ends, func(a, b coverEnd) int { return cmp.Compare(a.age, b.age) })
	return ends
}

// within returns the ends before a period, and then the period itself with the share that is left.
func (s SecondLimit) within(ends []coverEnd, period float64) []coverEnd {
	n, _ := slices.BinarySearchFunc(ends, period, func(e coverEnd, age float64) int { return cmp.Compare(e.age, age) })
	left := 1 - numeric.Sum(ends[:n], func(e coverEnd) float64 { return e.share })
	if left < 1e-11 {
		return ends[:n]
	}
	return append(ends[:n:n], coverEnd{period, left})
}

func agesOf(ends []coverEnd) []float64 {
	return numeric.Map(ends, func(e coverEnd) float64 { return e.age })
}

// limitedPayouts mixes the payouts of the ages X at which cover ends: the mean is E m(X), and the variance E v(X) + Var m(X).
func (t WarrantyTerms) limitedPayouts(ctx context.Context, l dist.Life, periods []float64, a *accuracy) ([]payout, error) {
	limit, ends := t.SecondLimit, t.SecondLimit.ends(periods, a)
	ages := agesOf(ends)
	for _, period := range periods {
		if all := limit.within(ends, period); all[len(all)-1].age == period {
			ages = append(ages, period)
		}
	}
	ages, t.SecondLimit = numeric.Union(ages), SecondLimit{}
	each, err := t.payouts(ctx, l, ages, a)
	if err != nil {
		return nil, err
	}
	return numeric.Map(periods, func(period float64) (mixed payout) {
		i := 0
		for _, e := range limit.within(ends, period) {
			for ages[i] < e.age {
				i++
			}
			p := each[i]
			mixed = payout{mixed.claims + e.share*p.claims, mixed.mean + e.share*p.mean, mixed.variance + e.share*(p.variance+p.mean*p.mean)}
		}
		mixed.variance = max(mixed.variance-mixed.mean*mixed.mean, 0)
		return mixed
	}), nil
}

// limitedTotal is the distribution of all units' claims within one period, for a mixture of the ages at which cover ends.
func (t WarrantyTerms) limitedTotal(ctx context.Context, l dist.Life, period float64, units int, a *accuracy) (count.Distribution, error) {
	ends := t.SecondLimit.within(t.SecondLimit.ends([]float64{period}, a), period)
	counts := make([]count.Summand, len(ends))
	for i, e := range ends {
		switch h := l.CumulativeHazard(e.age); t.Policy {
		case MinimalRepair:
			counts[i].Cumulants = renewal.Cumulants{Mean: h, Variance: h}
		case Renewing:
			counts[i].Cumulants = renewal.Cumulants{Mean: math.Expm1(h), Variance: math.Expm1(h) * math.Exp(h)}
		case ProRata, Combined:
			counts[i].Count = t.rebateCount(l, e.age, a.rebateLevels)
		}
	}
	if t.renews() {
		var err error
		if counts, err = newCounter(l, period, []Cohort{{Positions: units}}, a).counts(ctx, renewal.Start{}, agesOf(ends)); err != nil {
			return nil, err
		}
	}
	return sumOfMixtures(counts, ends, float64(units), a), nil
}

// sumOfMixtures is exact if every count has its probabilities, and otherwise matches the mean and the variance.
func sumOfMixtures(counts []count.Summand, ends []coverEnd, units float64, a *accuracy) count.Distribution {
	var mixed renewal.Count
	mean, square, listed := 0.0, 0.0, true
	for i, c := range counts {
		m, v := c.Cumulants.Mean, c.Cumulants.Variance
		if c.Count.Probability == nil {
			listed = false
		} else {
			m, v = c.Count.Moments()
			end := c.Count.Least + len(c.Count.Probability)
			mixed.Probability = append(mixed.Probability, make([]float64, max(end-len(mixed.Probability), 0))...)
			floats.AddScaled(mixed.Probability[c.Count.Least:end], ends[i].share, c.Count.Probability)
		}
		mean, square = mean+ends[i].share*m, square+ends[i].share*(v+m*m)
	}
	if listed {
		return count.NewSum([]count.Summand{{Count: mixed, Copies: units}}, a.depth)
	}
	return count.MomentMatched{Mean: units * mean, Variance: units * max(square-mean*mean, 0)}
}
