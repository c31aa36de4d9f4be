package claims

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"

	"relkit/internal/base/numeric"
)

// table sets claims against exposure, by group and by bin of age. The groups are lots, or months of the year.
//
// Each group has a level, by which it multiplies one rate of claims by age. That rate is left free, which gives Cox's
// partial likelihood. So a level owes nothing to a life model, and a wrong model cannot pass for a bad lot.
type table struct {
	// claims is by group, and atAge by bin.
	claims, atAge []float64
	// exposure is by bin, and then by group. Only the bins with a claim are kept.
	exposure [][]float64
}

// newTable takes the exposure by group and then by bin, and a function that places a claim among them.
func newTable(exposure [][]float64, claims []Claim, place func(Claim) (group, bin int)) table {
	t := table{claims: make([]float64, len(exposure))}
	atAge := make([]float64, len(exposure[0]))
	for _, c := range claims {
		if group, bin := place(c); exposure[group][bin] > 0 {
			t.claims[group] += float64(c.Count)
			atAge[bin] += float64(c.Count)
		}
	}
	for bin, n := range atAge {
		if n > 0 {
			t.atAge, t.exposure = append(t.atAge, n), append(t.exposure, numeric.Map(exposure, func(row []float64) float64 { return row[bin] }))
		}
	}
	return t
}

// merged joins the groups that have one label. The labels run from 0.
func (t table) merged(labels []int) table {
	groups := slices.Max(labels) + 1
	join := func(values []float64) []float64 {
		sums := make([]float64, groups)
		for g, label := range labels {
			sums[label] += values[g]
		}
		return sums
	}
	return table{join(t.claims), t.atAge, numeric.Map(t.exposure, join)}
}

// logLikelihood takes the log levels, and adds the score and the information to those given.
func (t table) logLikelihood(u, score []float64, information *mat.SymDense) float64 {
	sum, levels, shares := floats.Dot(t.claims, u), numeric.Map(u, math.Exp), make([]float64, len(u))
	vector := mat.NewVecDense(len(u), shares)
	floats.Add(score, t.claims)
	for bin, n := range t.atAge {
		total := floats.Sum(floats.MulTo(shares, levels, t.exposure[bin]))
		floats.Scale(1/total, shares)
		sum -= n * math.Log(total)
		floats.AddScaled(score, -n, shares)
		information.SymRankOne(information, -n, vector)
		for g, share := range shares {
			information.SetSym(g, g, information.At(g, g)+n*share)
		}
	}
	return sum
}

// posterior is the normal approximation to the log levels, under one normal prior.
type posterior struct {
	mode        []float64
	information *mat.SymDense
	// height is the log-likelihood at the mode, less the prior's penalty.
	height float64
}

// climb finds the mode by Newton's method, from a start that it does not change.
func (t table) climb(precision *mat.SymDense, start []float64) posterior {
	k := len(start)
	p := posterior{mode: slices.Clone(start), information: mat.NewSymDense(k, nil)}
	u, score, step := mat.NewVecDense(k, p.mode), mat.NewVecDense(k, nil), mat.NewVecDense(k, nil)
	var factor mat.Cholesky
	for range 100 {
		score.MulVec(precision, u)
		score.ScaleVec(-1, score)
		p.information.CopySym(precision)
		p.height = mat.Dot(score, u) / 2
		p.height += t.logLikelihood(p.mode, score.RawVector().Data, p.information)
		if !factor.Factorize(p.information) || factor.SolveVecTo(step, score) != nil || mat.Dot(step, score) < 1e-6 {
			break
		}
		u.AddScaledVec(u, 1/max(1, step.Norm(math.Inf(1))), step)
	}
	return p
}

// vague returns the precision of a prior that only keeps the level of a group without claims finite.
func vague(groups int) *mat.SymDense {
	const spread = 3
	precision := mat.NewSymDense(groups, nil)
	for g := range groups {
		precision.SetSym(g, g, 1.0/(spread*spread))
	}
	return precision
}

// invert returns the factors of a matrix's inverse, and the log determinant of the matrix itself.
func invert(m *mat.SymDense) (inverse *mat.Cholesky, logDeterminant float64, ok bool) {
	var factor mat.Cholesky
	var inverted mat.SymDense
	if !factor.Factorize(m) || factor.InverseTo(&inverted) != nil {
		return nil, 0, false
	}
	inverse = &mat.Cholesky{}
	return inverse, factor.LogDet(), inverse.Factorize(&inverted)
}

// levels is a mixture of normals for the log levels of some groups.
type levels []component

type component struct {
	weight     float64
	mode       []float64
	covariance *mat.Cholesky
}

// free returns a level for each group, with nothing to tie it to the others.
func (t table) free() levels {
	p := t.climb(vague(len(t.claims)), make([]float64, len(t.claims)))
	covariance, _, ok := invert(p.information)
	if !ok {
		return nil
	}
	return levels{{1, p.mode, covariance}}
}

// drifting takes the log levels for a random walk, plus a noise of each group's own. It weighs a grid of
// the two spreads by Laplace's approximation. Where a search has labelled the groups, the walk may also jump
// between the labels, at the price of having searched.
func (t table) drifting(labels []int) (mixture levels) {
	k := len(t.claims)
	precision, start := mat.NewSymDense(k, nil), make([]float64, k)
	jumps := []float64{0}
	if labels != nil && slices.Max(labels) > 0 {
		jumps = append(jumps, 0.8)
	}
	for _, jump := range jumps {
		price := 0.0
		if jump > 0 {
			price = float64(slices.Max(labels)) * math.Log(float64(2*k))
		}
		for _, walk := range []float64{0, 0.03, 0.06, 0.12, 0.25} {
			for _, noise := range []float64{0.01, 0.06, 0.12, 0.25, 0.5} {
				inverse, logPrior, _ := invert(driftCovariance(k, walk, noise, jump, labels))
				inverse.ToSym(precision)
				p := t.climb(precision, start)
				if covariance, logInformation, ok := invert(p.information); ok {
					mixture, start = append(mixture, component{p.height - (logPrior+logInformation)/2 - price, p.mode, covariance}), p.mode
				}
			}
		}
	}
	total := floats.LogSumExp(append(numeric.Map(mixture, func(c component) float64 { return c.weight }), math.Inf(-1)))
	for i := range mixture {
		mixture[i].weight = math.Exp(mixture[i].weight - total)
	}
	return mixture
}

// driftCovariance is 1 + walk²·min(i, j) + noise²·[i = j] + jump²·[i and j have one label].
func driftCovariance(k int, walk, noise, jump float64, labels []int) *mat.SymDense {
	covariance := mat.NewSymDense(k, nil)
	for i := range k {
		for j := i; j < k; j++ {
			shared := 1 + walk*walk*float64(i)
			if jump > 0 && labels[i] == labels[j] {
				shared += jump * jump
			}
			covariance.SetSym(i, j, shared)
		}
		covariance.SetSym(i, i, covariance.At(i, i)+noise*noise)
	}
	return covariance
}

// draw returns the best estimate of the levels without a source, and otherwise a draw. Only their ratios mean anything.
func (l levels) draw(source *rand.Rand) []float64 {
	u := make([]float64, len(l[0].mode))
	if source == nil {
		for _, c := range l {
			floats.AddScaled(u, c.weight, c.mode)
		}
		return numeric.Map(u, math.Exp)
	}
	i := 0
	for left := source.Float64() - l[0].weight; left > 0 && i < len(l)-1; left -= l[i].weight {
		i++
	}
	return numeric.Map(distmv.NormalRand(u, l[i].mode, l[i].covariance, source), math.Exp)
}

// relativeTo divides levels by their mean over some of them.
func relativeTo(levels []float64, reference []int) []float64 {
	floats.Scale(float64(len(reference))/numeric.Sum(reference, func(i int) float64 { return levels[i] }), levels)
	return levels
}
