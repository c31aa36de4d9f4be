package validation

import (
	"fmt"
	"math"
	"math/rand/v2"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/analysis/simulate"
)

// design is a true life, a way of observing it, and the questions asked of the fit.
type design struct {
	name string
	// family is the one fitted; nil means Kaplan-Meier.
	family  *dist.Family
	truth   dist.Life
	observe func(dist.Life, *rand.Rand) []life.Observation
	// The warranty is for units over a period, and the stock for a fleet over a horizon.
	period, horizon float64
	units, fleet    int
	// optimum asks for the best block interval too, at a cost ratio of 5.
	optimum bool
	// beyond means that the period outlasts the data. shapes, if not nil, is what the user knows of the shape.
	beyond bool
	shapes *fit.ShapeRange
}

func newDesign(name string, family *dist.Family, parameters []float64, observe func(dist.Life, *rand.Rand) []life.Observation) design {
	truth := family.Member(parameters)
	median := dist.Quantile(truth, dist.CDF(truth, math.Inf(1))/2)
	return design{name: name, family: family, truth: truth, observe: observe, period: 0.6 * median, horizon: 2.4 * median, units: 1000,
		fleet: 200}
}

func progressive(scheme simulate.Scheme) func(dist.Life, *rand.Rand) []life.Observation {
	return func(l dist.Life, source *rand.Rand) []life.Observation {
		sample, err := scheme.Sample(l, source)
		if err != nil {
			return nil
		}
		return sample.Observations()
	}
}

// watched observes each of n units until an age of its own.
func watched(n int, until func(i int, source *rand.Rand) float64) func(dist.Life, *rand.Rand) []life.Observation {
	return func(l dist.Life, source *rand.Rand) []life.Observation {
		observations := make([]life.Observation, n)
		for i := range observations {
			age, limit := dist.Random(l, source), until(i, source)
			observations[i] = life.Failed(age, 1)
			if age > limit {
				observations[i] = life.Suspended(limit, 1)
			}
		}
		return observations
	}
}

// randomly censors at exponential ages of the given mean.
func randomly(n int, mean float64) func(dist.Life, *rand.Rand) []life.Observation {
	return watched(n, func(_ int, source *rand.Rand) float64 { return mean * source.ExpFloat64() })
}

// inspected knows each failure only to an interval of the given width.
func inspected(n int, width, until float64) func(dist.Life, *rand.Rand) []life.Observation {
	return inIntervals(watched(n, func(int, *rand.Rand) float64 { return until }), width)
}

func inIntervals(exact func(dist.Life, *rand.Rand) []life.Observation, width float64) func(dist.Life, *rand.Rand) []life.Observation {
	return func(l dist.Life, source *rand.Rand) []life.Observation {
		observations := exact(l, source)
		for i, o := range observations {
			if k := math.Floor(o.Start / width); o.Kind() == life.Exact {
				observations[i] = life.FailedBetween(k*width, (k+1)*width, 1)
			}
		}
		return observations
	}
}

func paperDesigns(family *dist.Family, parameters ...float64) []design {
	var designs []design
	for i, removed := range PaperSchemes() {
		designs = append(designs, newDesign(fmt.Sprint(i+1), family, parameters, progressive(removed)))
	}
	return designs
}

// fieldDesign has 5,000 units sold evenly over 25 months, of which 20 are expected
// to have failed.
func fieldDesign(name string, family *dist.Family, shape float64) design {
	const units, months, failures = 5000, 25, 20
	parameters := []float64{shape, shape}
	for hazard, round := 0.01, 0; round < 20; round++ {
		family.Pin(parameters, months, hazard)
		expected := 0.0
		for month := range months {
			expected += units / months * dist.CDF(family.Member(parameters), float64(month+1))
		}
		hazard *= failures / expected
	}
	d := newDesign(name, family, parameters, watched(units, func(i int, _ *rand.Rand) float64 { return float64(i%months + 1) }))
	d.period, d.horizon, d.units, d.fleet = 24, 36, 20_000, units
	return d
}

// requiredDesigns are those beside the paper's that must hold their level.
func requiredDesigns() []design {
	weibull := newDesign("Weibull, shape 2; 25 units, 30% censored at random", dist.WeibullFamily, []float64{2, 1}, randomly(25, 2.4))
	gamma := newDesign("Gamma, shape 2.2; 25 units, 30% censored at random", dist.GammaFamily, []float64{2.2363, 0.7952}, randomly(25, 4.6))
	weibull.optimum = true
	return []design{
		weibull,
		newDesign("Weibull, shape 0.8; 25 units, 50% censored at random", dist.WeibullFamily, []float64{0.8, 1}, randomly(25, 0.9)),
		gamma,
		newDesign("Gamma, shape 0.7; 25 units, 50% censored at random", dist.GammaFamily, []float64{0.7, 1}, randomly(25, 0.6)),
		fieldDesign("Weibull, shape 1.5; 20 failures in 5,000 units", dist.WeibullFamily, 1.5),
		fieldDesign("Lognormal, sigma 1.5; 20 failures in 5,000 units", dist.LognormalFamily, 1.5),
	}
}

func otherDesigns() []design {
	modelFree := newDesign("Kaplan-Meier of a Weibull; 100 units, 30% censored", dist.WeibullFamily, []float64{2, 1}, randomly(100, 2.4))
	modelFree.family, modelFree.horizon = nil, 1.2
	return []design{
		newDesign("Exponential; 25 units, 30% censored", dist.ExponentialFamily, []float64{1}, randomly(25, 2.3)),
		newDesign("Lognormal; 25 units, 30% censored", dist.LognormalFamily, []float64{0, 0.7}, randomly(25, 3.3)),
		newDesign("Loglogistic; 25 units, 30% censored", dist.LoglogisticFamily, []float64{3, 1}, randomly(25, 3.2)),
		newDesign("Inverse Weibull; 25 units, 30% censored", dist.InverseWeibullFamily, []float64{2, 1}, randomly(25, 4.2)),
		newDesign("Weibull; 40 units inspected four times", dist.WeibullFamily, []float64{2, 1}, inspected(40, 0.25, 1)),
		newDesign("Modified Weibull; 60 units, 25% censored", dist.ModifiedWeibullFamily, []float64{0.0624, 0.355, 0.02332}, randomly(60, 150)),
		newDesign("Three-parameter Weibull; 60 units, 25% censored", dist.Weibull3Family, []float64{2, 1, 0.3}, randomly(60, 4)),
		newDesign("Weibull mixture; 120 units, 20% censored", dist.WeibullMixtureFamily, []float64{0.3, 1.5, 0.2, 4, 1.2}, randomly(120, 3.7)),
		newDesign("Limited-population Weibull; 150 units, 40% can fail", dist.LimitedWeibullFamily, []float64{0.4, 2, 1}, randomly(150, 3)),
		modelFree,
	}
}
