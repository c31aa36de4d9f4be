package validation

import (
	"math"
	"math/rand/v2"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
)

// The field designs have 12 monthly lots, and a warranty three times as long as the data.
const fieldMonths, fieldLot, fieldWarranty = 12, 417, 36

// scaled is a kind of life, whose scale is still to be set.
type scaled struct {
	name string
	life func(scale float64) dist.Continuous
}

func shaped(name string, family *dist.Family, shape float64) scaled {
	return scaled{name, func(scale float64) dist.Continuous {
		if family == dist.LognormalFamily {
			return dist.Lognormal{Mu: math.Log(scale), Sigma: shape}
		}
		return family.Member([]float64{shape, scale})
	}}
}

// hiddenWearOut causes about one failure in 50 within the data, and most of those in the warranty.
var hiddenWearOut = scaled{"Random failures, and wear-out that has hardly begun", func(scale float64) dist.Continuous {
	wearOut := dist.Weibull{Shape: 5, Scale: fieldMonths * math.Pow(scale/fieldMonths/0.06, 0.2)}
	return dist.CompetingRisks{dist.Exponential{Mean: scale}, wearOut}
}}

// failing returns the life of which the lots expect a number of failures.
func (s scaled) failing(failures float64) dist.Life {
	excess := func(logScale float64) (sum float64) {
		for month := range fieldMonths {
			sum += fieldLot * dist.CDF(s.life(math.Exp(logScale)), float64(month+1))
		}
		return sum - failures
	}
	return s.life(math.Exp(numeric.Root(excess, 0, 30, excess(0), excess(30), 1e-9)))
}

func lotAge(i int, _ *rand.Rand) float64 { return float64(i%fieldMonths + 1) }

func inField(truth scaled, failures float64) design {
	return design{name: "Field | " + truth.name, truth: truth.failing(failures), observe: watched(fieldMonths*fieldLot, lotAge),
		period: fieldWarranty, units: fieldMonths * fieldLot, beyond: true}
}

func inChart(truth scaled, failures float64) design {
	d := inField(truth, failures)
	d.name, d.observe = "Nevada chart | "+truth.name, inIntervals(d.observe, 1)
	return d
}

func withShapes(truth scaled, failures float64) design {
	d := inField(truth, failures)
	d.name, d.shapes = "Field, shape 1.2 to 2.5 | "+truth.name, &fit.ShapeRange{Lower: 1.2, Upper: 2.5}
	return d
}

// lateEntry watches n units for a fifth of a median life, each from an age of up to one median.
func lateEntry(n int) func(dist.Life, *rand.Rand) []life.Observation {
	return func(l dist.Life, source *rand.Rand) (observations []life.Observation) {
		for median := dist.Quantile(l, 0.5); len(observations) < n; {
			entry, age := median*source.Float64(), dist.Random(l, source)
			o := life.Failed(age, 1)
			if age > entry+median/5 {
				o = life.Suspended(entry+median/5, 1)
			}
			o.Entry = entry
			if age > entry {
				observations = append(observations, o)
			}
		}
		return observations
	}
}

// nearData asks about 0.6 median lives, which the data cover.
func nearData(name string, truth scaled, observe func(dist.Life, *rand.Rand) []life.Observation) design {
	l := truth.life(1)
	return design{name: name + " | " + truth.name, truth: l, observe: observe, period: 0.6 * dist.Quantile(l, 0.5), units: 1000}
}

func complete(n int) func(dist.Life, *rand.Rand) []life.Observation { return randomly(n, math.Inf(1)) }

var (
	weibull07   = shaped("Weibull 0.7", dist.WeibullFamily, 0.7)
	weibull115  = shaped("Weibull 1.15", dist.WeibullFamily, 1.15)
	weibull15   = shaped("Weibull 1.5", dist.WeibullFamily, 1.5)
	weibull25   = shaped("Weibull 2.5", dist.WeibullFamily, 2.5)
	gamma2      = shaped("Gamma 2", dist.GammaFamily, 2)
	gamma5      = shaped("Gamma 5", dist.GammaFamily, 5)
	loglogistic = shaped("Loglogistic 1.5", dist.LoglogisticFamily, 1.5)
	lognormal05 = shaped("Lognormal 0.5", dist.LognormalFamily, 0.5)
	lognormal15 = shaped("Lognormal 1.5", dist.LognormalFamily, 1.5)
)

func choiceDesigns() []design {
	return []design{
		inField(weibull07, 40), inField(weibull115, 40), inField(weibull15, 40), inField(weibull25, 40),
		inField(gamma2, 40), inField(loglogistic, 40), inField(lognormal15, 40),
		inField(weibull115, 400), inField(loglogistic, 400), inField(lognormal15, 400),
		inField(weibull15, 20), inField(weibull15, 10), inField(weibull15, 5), inField(lognormal15, 10),
		withShapes(weibull15, 5), withShapes(weibull15, 1),
		inChart(weibull15, 25), inChart(weibull25, 100), inChart(lognormal15, 100),
		nearData("Late entry, 300 units", weibull25, lateEntry(300)), nearData("Late entry, 300 units", lognormal05, lateEntry(300)),
		nearData("Complete", weibull25, complete(30)), nearData("Complete", lognormal05, complete(30)),
		nearData("Complete", weibull25, complete(8)),
		inField(shaped("Weibull 3.5", dist.WeibullFamily, 3.5), 60), inField(shaped("Gamma 0.8", dist.GammaFamily, 0.8), 100),
		inChart(shaped("Weibull 1.9", dist.WeibullFamily, 1.9), 15), inChart(shaped("Loglogistic 3", dist.LoglogisticFamily, 3), 50),
		inField(hiddenWearOut, 40), inField(hiddenWearOut, 400),
	}
}

func intervalDesigns() []design {
	return []design{
		nearData("30 units, 25% censored", weibull25, randomly(30, 3)), nearData("30 units, 25% censored", lognormal05, randomly(30, 3.7)),
		nearData("30 units, 25% censored", gamma5, randomly(30, 17)), nearData("30 units, 25% censored", weibull115, randomly(30, 3.1)),
		nearData("8 units, complete", weibull25, complete(8)),
		inField(weibull25, 40), inField(lognormal15, 40), inField(hiddenWearOut, 400),
	}
}
