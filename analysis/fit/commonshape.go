package fit

import (
	"math"
	"slices"

	"relkit/analysis/life"
	"relkit/internal/base/numeric"
)

// EnoughForShape is the number of failures from which a part's own data say more of its shape than other parts do.
const EnoughForShape = 10

// strata are samples whose Weibull lives each have a scale of their own.
type strata []*terms

// strataOf leaves out the samples with fewer failures, and those that set no lower limit to life.
func strataOf(samples []*life.Sample, failures int) (s strata) {
	for _, sample := range samples {
		if sample.Failures() < failures {
			continue
		}
		if data := termsOf(sample).thinned(); data.oldestRunning() > 0 {
			s = append(s, data)
		}
	}
	return s
}

// logLikelihood is at a shape that all share, and the likeliest scales.
func (s strata) logLikelihood(shape float64) float64 {
	return numeric.Sum(s, func(data *terms) float64 {
		w := atShape(data, shape)
		failures := w.exact + totalWeight(w.gaps)
		guess := math.Log(failures / w.exposure)
		if len(w.gaps) == 0 {
			return w.logLikelihood(guess)
		}
		_, lowest := numeric.Minimum(func(u float64) float64 { return -w.logLikelihood(u) }, guess-5, guess+5, 1e-6)
		return -lowest
	})
}

// The search for a shared shape stays within these.
const leastShared, greatestShared = 0.1, 20.0

func (s strata) best() (shape, logLikelihood float64) {
	x, lowest := numeric.Minimum(func(x float64) float64 { return -s.logLikelihood(math.Exp(x)) },
		math.Log(leastShared), math.Log(greatestShared), 1e-5)
	return math.Exp(x), -lowest
}

// SharedShapes returns the range from which a part with few failures can borrow its Weibull shape, to three digits.
// Its centre is the shape of all parts together, each with its own scale. Its spread in ln shape is ½, or
// that of the well-known parts' shapes about the centre if that is more. It reports false if the parts fix no shape.
func SharedShapes(parts []*life.Sample) (ShapeRange, bool) {
	failures := numeric.Sum(parts, (*life.Sample).Failures)
	centre, _ := strataOf(parts, 1).best()
	if failures < EnoughForShape || centre < 1.01*leastShared || centre > greatestShared/1.01 {
		return ShapeRange{}, false
	}
	known := strataOf(parts, EnoughForShape)
	scatter := numeric.Sum(known, func(data *terms) float64 {
		own, _ := strata{data}.best()
		return math.Pow(math.Log(own/centre), 2) / float64(len(known))
	})
	const leastSpread, mostSpread = 0.5, 1
	factor := math.Exp(numeric.CriticalValue(0.95) * min(max(math.Sqrt(scatter), leastSpread), mostSpread))
	return ShapeRange{numeric.Significant(centre/factor, 3), numeric.Significant(centre*factor, 3)}, true
}

// SameWeibull returns the p-value of the hypothesis that the groups of a sample share one life. It joins two likelihood-ratio tests,
// of the scales and of the well-known groups' shapes, so that groups with few failures or none do not stop it.
// With constantRate, only the failure rates are compared.
func SameWeibull(all *life.Sample, groups []*life.Sample, constantRate bool) float64 {
	pooled, apart := strataOf([]*life.Sample{all}, 1), strataOf(groups, 1)
	if len(pooled) == 0 || len(groups) < 2 {
		return 1
	}
	// Bartlett's correction, without which many small groups would seem to differ.
	excess := 1 + numeric.Sum(groups, func(g *life.Sample) float64 { return 1 / (6 * float64(max(g.Failures(), 1)*len(groups))) })
	if constantRate {
		return chiSquare(2*(apart.logLikelihood(1)-pooled.logLikelihood(1))/excess, len(groups)-1).P
	}
	// At the pooled shape, since scales of their own would lend small groups a steep one.
	shape, together := pooled.best()
	p := chiSquare(2*(apart.logLikelihood(shape)-together)/excess, len(groups)-1).P
	if known := strataOf(groups, EnoughForShape); len(known) > 1 && p > 1e-6 {
		_, shared := known.best()
		own := numeric.Sum(slices.Collect(slices.Chunk(known, 1)), func(s strata) float64 {
			_, height := s.best()
			return height
		})
		p = min(2*p, 2*chiSquare(2*(own-shared)/excess, len(known)-1).P, 1)
	}
	return p
}
