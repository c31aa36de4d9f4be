package policy

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/claims"
	"relkit/internal/base/numeric"
	"relkit/policy/internal/count"
)

// costMoments are the mean cost of a claim, and its mean square.
type costMoments struct{ mean, square float64 }

// costRun is some rows of like cost: how many, how many claims they hold, and the moments of those.
type costRun struct {
	rows, claims float64
	costMoments
}

// claimCosts are the costs of past claims, at today's prices.
type claimCosts []costRun

// costsOf returns the fallback if no claim has a cost. It keeps the dearest rows apart, and puts many others into runs.
func (o *outlook) costsOf(list []claims.Claim, fallback claimCosts) (runs claimCosts) {
	var rows claimCosts
	for _, c := range list {
		if cost := c.Cost * math.Exp(o.growth*float64(o.record.Ledger.AsOf-c.Repaired)); o.OwnCosts && !math.IsNaN(cost) {
			rows = append(rows, costRun{1, float64(c.Count), costMoments{cost, cost * cost}})
		}
	}
	switch {
	case len(rows) == 0 && fallback != nil:
		return fallback
	case len(rows) == 0:
		return claimCosts{{1, 1, costMoments{1, 1}}}
	}
	slices.SortFunc(rows, func(a, b costRun) int { return cmp.Compare(b.mean, a.mean) })
	for i := 0; i < len(rows); {
		run := rows[i:min(i+1+i/8, len(rows))]
		runs = append(runs, costRun{float64(len(run)), numeric.Sum(run, func(r costRun) float64 { return r.claims }), run.draw(nil)})
		i += len(run)
	}
	return runs
}

// draw weighs the rows by a flat Dirichlet (Rubin, 1981), or without a source alike.
func (runs claimCosts) draw(source *rand.Rand) (m costMoments) {
	total := 0.0
	for _, run := range runs {
		weight := run.claims
		if source != nil {
			weight *= distuv.Gamma{Alpha: run.rows, Beta: run.rows, Src: source}.Rand()
		}
		m, total = costMoments{m.mean + weight*run.mean, m.square + weight*run.square}, total+weight
	}
	return costMoments{m.mean / total, m.square / total}
}

// outcome is a Poisson number of claims: its mean, and the mean and variance of their cost.
type outcome struct{ claims, cost, variance float64 }

// of takes the claims to expect, and the same weighed by the prices of their dates.
func (m costMoments) of(claims, priced float64) outcome {
	if claims == 0 {
		return outcome{}
	}
	return outcome{claims, priced * m.mean, priced * priced / claims * m.square}
}

func (x *outcome) add(other outcome) {
	x.claims, x.cost, x.variance = x.claims+other.claims, x.cost+other.cost, x.variance+other.variance
}

// costCDF takes the cost to be 0 if no claim comes, and otherwise a gamma.
func (x outcome) costCDF(cost float64) float64 {
	some := -math.Expm1(-x.claims)
	if x.cost <= 0 {
		return 1
	}
	mean := x.cost / some
	shape := mean * mean / max((x.variance+x.cost*x.cost)/some-mean*mean, 1e-12*mean*mean)
	const nearlyNormal = 30 // From this shape on, the cube root is (Wilson and Hilferty, 1931).
	if shape < nearlyNormal {
		return 1 - some*mathext.GammaIncRegComp(shape, min(shape*cost/mean, 1e4))
	}
	return 1 - some*distuv.UnitNormal.Survival((math.Cbrt(cost/mean)-1+1/(9*shape))*3*math.Sqrt(shape))
}

// uncertainOutcome is one window under the best estimate, and under each draw.
type uncertainOutcome struct {
	best  outcome
	drawn []outcome
	// varied says that claims differ in cost.
	varied bool
}

func (u uncertainOutcome) alone() uncertainOutcome {
	return uncertainOutcome{u.best, []outcome{u.best}, u.varied}
}

func (u uncertainOutcome) counts() []count.MomentMatched {
	return numeric.Map(u.drawn, func(x outcome) count.MomentMatched { return count.MomentMatched{Mean: x.claims, Variance: x.claims} })
}

// price returns the mean cost of a claim.
func (u uncertainOutcome) price() float64 {
	if u.best.claims == 0 {
		return 0
	}
	return u.best.cost / u.best.claims
}

func (u uncertainOutcome) costQuantile(p float64) float64 {
	if !u.varied {
		return u.price() * count.MatchedQuantile(u.counts(), p)
	}
	excess := func(cost float64) float64 {
		return numeric.Sum(u.drawn, func(x outcome) float64 { return x.costCDF(cost) })/float64(len(u.drawn)) - p
	}
	low, lowExcess := 0.0, excess(0)
	for high := max(u.best.cost, 1e-9); lowExcess < 0 && high < math.MaxFloat64/2; high *= 2 {
		highExcess := excess(high)
		if highExcess >= 0 {
			return numeric.Root(excess, low, high, lowExcess, highExcess, 1e-6*high)
		}
		low, lowExcess = high, highExcess
	}
	return low
}

func (u uncertainOutcome) amount(m Model) Amount {
	a := Amount{Claims: uncertainCount{u.alone().counts(), u.counts()}.prediction(m)}
	if !u.varied {
		p, price := a.Claims, u.price()
		a.Cost = Prediction{u.best.cost, u.best.variance, price * p.Lower, price * p.Upper, price * p.FittedLower, price * p.FittedUpper}
		return a
	}
	a.Cost = m.prediction(u.best.cost, u.best.variance, u.alone().costQuantile, u.costQuantile)
	return a
}

// reserves returns the number of claims, and the cost, that are not exceeded at a level.
func (u uncertainOutcome) reserves(level float64) [2]float64 {
	return [2]float64{count.MatchedQuantile(u.counts(), level), u.costQuantile(level)}
}
