package lattice

import (
	"context"
	"errors"
	"math"

	"relkit/analysis/life"
)

// FreesForm is renewal.FreesForm.
type FreesForm int

// The forms.
const (
	FreesSteps FreesForm = iota
	FreesLinear
	FreesSmooth
)

// freesMostUnits bounds the work, which grows with every unit.
const freesMostUnits = 50_000

var errFreesTooLarge = errors.New("the sample is too large for the frees estimator at this time: use empirical, which differs little from it for so many lives")

// SolveFrees returns Frees's estimator for a complete sample, from at most mostTerms terms unless that is 0.
func SolveFrees(ctx context.Context, sample *life.Sample, form FreesForm, mostTerms int, horizon, tolerance float64) (Function, error) {
	if sample.Units() > freesMostUnits {
		return nil, errFreesTooLarge
	}
	ages := make([]float64, 0, sample.Units())
	for _, o := range sample.Observations() {
		for range o.Count {
			ages = append(ages, o.End)
		}
	}
	terms := len(ages)
	if mostTerms > 0 {
		terms = min(terms, mostTerms)
	}
	// These limit the sums that one evaluation walks through, and the additions spent on the lattice.
	mostSums, work := 600_000, 8e8
	if isCoarse(tolerance) {
		mostSums, work = 4_000, 3e5
	}
	f := &freesFunction{form: form, terms: freesTerms(ages, terms)}
	f.exact = newFreesHalves(ages, terms, horizon*Slack, mostSums)
	// A term whose least sum lies beyond the horizon needs no counting.
	counted := terms
	for counted > 0 && f.terms[counted].least > horizon*Slack {
		counted--
	}
	if counted > f.exact.terms() {
		var err error
		if f.counted, err = countFreesSums(ctx, ages, counted, horizon, work); err != nil {
			return nil, err
		}
	}
	return f, nil
}

// freesTerm describes the subsets of one size.
type freesTerm struct {
	// subsets is N, capped where 1/N no longer matters.
	subsets float64
	// least, second and most are ξ₁, ξ₂ and ξ_N.
	least, second, most float64
}

// freesTerms describes the sizes from 0 to terms, for rising ages.
func freesTerms(ages []float64, terms int) []freesTerm {
	n := len(ages)
	all := make([]freesTerm, terms+1)
	all[0].subsets = 1
	for k := 1; k <= terms; k++ {
		before := all[k-1]
		all[k] = freesTerm{least: before.least + ages[k-1], second: before.least + ages[min(k, n-1)], most: before.most + ages[n-k]}
		if n-k < k {
			all[k].subsets = all[n-k].subsets
		} else {
			all[k].subsets = min(math.Round(before.subsets*float64(n-k+1)/float64(k)), 1e200)
		}
	}
	return all
}

// freesRank places a time among sorted sums: passed of them are at most the
// time, and around holds ξ for passed − 1 to passed + 2. Those before the first
// sum are 0, and those after the last +Inf.
type freesRank struct {
	passed float64
	around [4]float64
}

// value returns one term of the estimator.
func (form FreesForm) value(t float64, rank freesRank, subsets float64) float64 {
	j, xi := rank.passed, rank.around
	along := func(from, to float64) float64 {
		if t <= from {
			return 0
		}
		return min((t-from)/(to-from), 1)
	}
	switch {
	case form == FreesSmooth && j == subsets:
		return j / (subsets + 1)
	case form == FreesSmooth:
		return (j + along(xi[1], xi[2])) / (subsets + 1)
	case form == FreesSteps || j == subsets:
		return j / subsets
	}
	middle := (xi[1] + xi[2]) / 2
	if t < middle {
		return max(j-1+along((xi[0]+xi[1])/2, middle), 0) / subsets
	}
	if j+1 == subsets {
		xi[3] = xi[2]
	}
	return (j + along(middle, (xi[2]+xi[3])/2)) / subsets
}

type freesFunction struct {
	form    FreesForm
	terms   []freesTerm
	exact   freesHalves
	counted *freesLattice
}

func (f *freesFunction) At(t float64) (m, v, bound float64) {
	reach := t * Slack
	for k := 1; k < len(f.terms); k++ {
		switch term := f.terms[k]; {
		case reach < term.least:
			m += f.form.value(t, freesRank{0, [4]float64{0, 0, term.least, term.second}}, term.subsets)
		case reach >= term.most || term.subsets == 1:
			m += f.form.value(t, freesRank{passed: term.subsets}, term.subsets)
		case k <= f.exact.terms():
			m += f.form.value(t, f.exact.rank(k, reach), term.subsets)
		default:
			share, doubt := f.counted.share(k, t)
			// Without the neighbouring sums, interpolation is known only to one of them.
			if f.form == FreesSmooth {
				share = (share*term.subsets + 0.5) / (term.subsets + 1)
			}
			if f.form != FreesSteps {
				doubt += 1 / term.subsets
			}
			m, bound = m+share, bound+doubt
		}
	}
	bound += 1e-14 * m
	return m, math.NaN(), bound
}
