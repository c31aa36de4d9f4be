package empirical

import (
	"math/rand/v2"
	"slices"
	"testing"

	"relkit/analysis/dist"
	"relkit/analysis/life"
)

// claims follows units for up to 36 months. After month 12 only a share of failures is recorded.
func claims(l dist.Life, units int, recorded float64, source *rand.Rand) *Incidence {
	observations := make([]life.Observation, units)
	for i := range observations {
		age, watched := dist.Random(l, source), 36*source.Float64()
		if observations[i] = life.Failed(age, 1); age > watched || age > 12 && source.Float64() >= recorded {
			observations[i] = life.Suspended(watched, 1)
		}
	}
	return NewIncidence(slices.Values(observations))
}

var claimedLives = []dist.Life{dist.Weibull{Shape: 0.5, Scale: 1500}, dist.Exponential{Mean: 130}, dist.Weibull{Shape: 2.5, Scale: 30},
	dist.Lognormal{Mu: 5, Sigma: 2}, dist.Loglogistic{Shape: 3, Scale: 8}}

func TestTheEndOfTheRecordIsFoundDespiteGoodwill(t *testing.T) {
	source := rand.New(rand.NewPCG(1, 2))
	for _, l := range claimedLives {
		for _, goodwill := range []float64{0, 0.05, 0.15} {
			in := claims(l, 10000, goodwill, source)
			if end := in.RecordEnd(1e-4); end < 11.5 || end > 12.5 || !in.FallsAt(12, 0.01) || in.FallsAt(4, 0.01) {
				t.Errorf("%v with goodwill %g: the record seems to end at %g", l, goodwill, end)
			}
		}
	}
}

func TestACompleteRecordSeldomSeemsToEnd(t *testing.T) {
	source, alarms := rand.New(rand.NewPCG(3, 4)), 0
	for _, l := range claimedLives {
		for run := range 100 {
			if claims(l, 30+30*run, 1, source).RecordEnd(1e-4) > 0 {
				alarms++
			}
		}
	}
	if alarms > 5 {
		t.Errorf("%d false alarms in 500", alarms)
	}
}
