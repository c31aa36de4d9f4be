package policy

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/dist"
	"relkit/internal/base/check"
)

func TestTwoLimitsUnderAConstantRate(t *testing.T) {
	const period, mean = 36.0, 50.0
	for _, limit := range []SecondLimit{{30, 0.6}, {200, 1.5}, {5, 0.2}, {30, 0}, {40, 0}} {
		// The mean of min(W, Y), for a lognormal Y.
		cover := min(period, limit.Median)
		if limit.Sigma > 0 {
			z := math.Log(period/limit.Median) / limit.Sigma
			cover = limit.Median*math.Exp(limit.Sigma*limit.Sigma/2)*distuv.UnitNormal.CDF(z-limit.Sigma) + period*distuv.UnitNormal.Survival(z)
		}
		w, err := NewWarranty(t.Context(), Model{Life: dist.Weibull{Shape: 1, Scale: mean}},
			WarrantyOptions{WarrantyTerms: WarrantyTerms{SecondLimit: limit}, Periods: []float64{12, period}})
		check.NoError(t, err)
		check.Relative(t, fmt.Sprint(limit), w.At(period).Claims, cover/mean, 1e-8)
	}
}

// limitedClaims simulates one unit whose cover ends at an age.
func limitedClaims(terms WarrantyTerms, l dist.Life, end float64, source *rand.Rand) (paid float64) {
	for age, limit := dist.Random(l, source), end; age <= limit; {
		weight := math.Exp(-terms.Discount * age)
		switch terms.Policy {
		case ProRata:
			return weight * (1 - age/end)
		case MinimalRepair:
			age = l.InverseHazard(l.CumulativeHazard(age) + source.ExpFloat64())
		case Renewing:
			limit, age = age+end, age+dist.Random(l, source)
		default:
			age += dist.Random(l, source)
		}
		paid += weight
	}
	return paid
}

func TestTwoLimitsMatchASimulation(t *testing.T) {
	const period, units, runs = 36, 40, 6000
	l, limit := dist.Weibull{Shape: 2, Scale: 40}, SecondLimit{28, 0.6}
	for _, terms := range []WarrantyTerms{{Policy: FreeReplacement}, {Policy: MinimalRepair}, {Policy: Renewing}, {Policy: ProRata},
		{Policy: FreeReplacement, Discount: 0.02}} {
		terms.SecondLimit = limit
		source, totals := rand.New(rand.NewPCG(1, 2)), make([]float64, runs)
		for i := range units * runs {
			totals[i%runs] += limitedClaims(terms, l, min(period, limit.Median*math.Exp(limit.Sigma*source.NormFloat64())), source)
		}
		w, err := NewWarranty(t.Context(), Model{Life: l}, WarrantyOptions{WarrantyTerms: terms, Periods: []float64{period}})
		check.NoError(t, err)
		reserves, err := w.Reserves(t.Context(), ReserveOptions{Periods: []float64{period}, Units: units})
		check.NoError(t, err)
		slices.Sort(totals)
		mean, sd := stat.MeanStdDev(totals, nil)
		check.Absolute(t, fmt.Sprint(terms, " mean"), units*w.At(period).Payout.Value, mean, 4*sd/math.Sqrt(runs))
		check.Relative(t, fmt.Sprint(terms, " spread"), math.Sqrt(units)*w.At(period).PayoutSD, sd, 0.04)
		if reserve := reserves[0].Predictive; reserve < totals[runs*94/100] || reserve > totals[runs*96/100] {
			t.Errorf("%v: the reserve is %g, and the simulation's %g", terms, reserve, totals[runs*95/100])
		}
	}
}
