package claims

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distmv"
	"gonum.org/v1/gonum/stat/distuv"

	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
)

// Usage is a lognormal rate of use, steady for each unit (Lawless, Hu and Cao, 1995). Estimated from claims,
// it is that of the claimants, who drive more than the fleet if the part wears by distance.
type Usage struct {
	// Median is a distance a year, and Sigma the standard deviation of its logarithm.
	Median, Sigma float64
	// Readings is the number of odometers behind it, and 0 for one that was typed in.
	Readings int
	// covariance is that of ln Median and ln Sigma.
	covariance *mat.Cholesky
}

// The readings that a part needs for a usage of its own, and that any estimate needs.
const (
	enoughReadings = 50
	fewestReadings = 10
)

// reading holds the logs of a claim's distance a year, and of the most that the limit allowed at its age.
type reading struct{ rate, most float64 }

// years returns a claim's age, and whether that is great enough to give a rate of use.
func (l *Ledger) years(c Claim) (years float64, telling bool) {
	perYear, timed := l.Calendar.Unit.PerYear()
	ticks, least := float64(c.Repaired-c.Sold), max(perYear*30/365, 3)
	return max(ticks, least) / perYear, timed && ticks >= least
}

// dropWildReadings blanks the odometers that lie five standard deviations from the rest, as a slipped digit or
// a filler does, and returns how many they were.
func (l *Ledger) dropWildReadings(claims []Claim) (dropped int) {
	var rates []float64
	for _, c := range claims {
		if years, telling := l.years(c); telling && c.Distance > 0 {
			rates = append(rates, math.Log(c.Distance/years))
		}
	}
	if len(rates) < fewestReadings {
		return 0
	}
	slices.Sort(rates)
	median, spread := numeric.Quantile(rates, 0.5), max((numeric.Quantile(rates, 0.75)-numeric.Quantile(rates, 0.25))/1.349, 0.1)
	for i, c := range claims {
		years, telling := l.years(c)
		if z := (math.Log(c.Distance/years) - median) / spread; z > 5 || z < -5 && telling {
			claims[i].Distance = math.NaN()
			dropped += c.Count
		}
	}
	return dropped
}

// estimateUsage fits a normal to the log rates, each cut off where the limit ended its cover. It is nil with too
// few readings, or with no maximum.
func (l *Ledger) estimateUsage(claims []Claim, limit float64, fewest int) *Usage {
	var readings []reading
	for _, c := range claims {
		if years, telling := l.years(c); telling && c.Distance > 0 {
			readings = append(readings, reading{math.Log(c.Distance / years), math.Log(limit / years)})
		}
	}
	if len(readings) < fewest {
		return nil
	}
	mean, sd := stat.MeanStdDev(numeric.Map(readings, func(r reading) float64 { return r.rate }), nil)
	const steady = 0.01 // Units that are all used alike still need a spread.
	if sd < steady {
		return &Usage{Median: math.Exp(mean), Sigma: steady, Readings: len(readings)}
	}
	var at usageFit
	problem := optimize.Problem{
		Func: func(x []float64) float64 { return at.move(readings, x).cost },
		Grad: func(gradient, x []float64) { copy(gradient, at.move(readings, x).gradient[:]) },
		Hess: func(hessian *mat.SymDense, x []float64) { hessian.CopySym(at.move(readings, x).hessian()) },
	}
	// A search that stops for rounding has still found the maximum, and the gradient tells.
	result, _ := optimize.Minimize(problem, []float64{mean, math.Log(sd)},
		&optimize.Settings{GradientThreshold: 1e-7 * float64(len(readings)), MajorIterations: 60}, &optimize.Newton{})
	if result == nil || !(math.Hypot(result.Gradient[0], result.Gradient[1]) < 1e-4*float64(len(readings))) {
		return nil
	}
	covariance, _, ok := invert(at.move(readings, result.X).hessian())
	if !ok {
		return nil
	}
	return &Usage{math.Exp(result.X[0]), math.Exp(result.X[1]), len(readings), covariance}
}

// usageFit is minus the log-likelihood at one (μ, ln σ), with its derivatives.
type usageFit struct {
	place     []float64
	cost      float64
	gradient  [2]float64
	curvature [3]float64
}

func (f *usageFit) hessian() *mat.SymDense {
	return mat.NewSymDense(2, []float64{f.curvature[0], f.curvature[1], f.curvature[1], f.curvature[2]})
}

func (f *usageFit) move(readings []reading, x []float64) *usageFit {
	if slices.Equal(f.place, x) {
		return f
	}
	*f = usageFit{place: slices.Clone(x)}
	sigma := math.Exp(x[1])
	for _, r := range readings {
		z, cut := (r.rate-x[0])/sigma, min((r.most-x[0])/sigma, 9)
		logShare := -dist.Lognormal{Sigma: 1}.CumulativeHazard(math.Exp(-cut))
		// mills is φ/Φ at the cut, and slope its derivative.
		mills := math.Exp(distuv.UnitNormal.LogProb(cut) - logShare)
		slope := -mills * (cut + mills)
		f.cost += x[1] + z*z/2 + logShare
		f.gradient[0] -= (z + mills) / sigma
		f.gradient[1] -= z*z - 1 + cut*mills
		f.curvature[0] += (1 + slope) / (sigma * sigma)
		f.curvature[1] += (2*z + mills + cut*slope) / sigma
		f.curvature[2] += 2*z*z + cut*(mills+cut*slope)
	}
	return f
}

// draw returns the usage itself without a source.
func (u *Usage) draw(source *rand.Rand) Usage {
	if source == nil || u.covariance == nil {
		return *u
	}
	x := distmv.NormalRand(nil, []float64{math.Log(u.Median), math.Log(u.Sigma)}, u.covariance, source)
	return Usage{Median: math.Exp(x[0]), Sigma: math.Exp(x[1])}
}

// ApparentLimit returns the round distance at which the odometers of the claims all but stop, or 0.
func (l *Ledger) ApparentLimit() (limit float64) {
	var readings []float64
	for _, c := range l.Claims {
		if c.Distance > 0 {
			readings = append(readings, c.Distance)
		}
	}
	if len(readings) < enoughReadings {
		return 0
	}
	slices.Sort(readings)
	upTo := func(distance float64) float64 {
		n, _ := slices.BinarySearch(readings, math.Nextafter(distance, math.Inf(1)))
		return float64(n)
	}
	// Even in a steep tail, a quarter of the readings around a distance lie above it.
	const width, smoothShare = 1.15, 0.25
	rarest, top := math.Log(1e-3), readings[len(readings)-1]
	for at := numeric.Significant(max(numeric.Quantile(readings, 0.9), 10), 2); at < width*top; {
		below, above := upTo(at)-upTo(at/width), upTo(at*width)-upTo(at)
		if 8*above < below {
			if logChance := (distuv.Binomial{N: below + above, P: smoothShare}).LogProb(above); logChance < rarest {
				limit, rarest = at, logChance
			}
		}
		at = numeric.Significant(at+math.Pow10(int(math.Log10(at*1.001))-1), 2)
	}
	return limit
}
