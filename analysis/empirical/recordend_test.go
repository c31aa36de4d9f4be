package empirical

import (
	"math"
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
		observations[i] = life.Failed(age, 1)
		if age > watched || age > 12 && source.Float64() >= recorded {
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

func TestInspectedOrRoundedAgesAmongExactOnesAreNoEnd(t *testing.T) {
	source := rand.New(rand.NewPCG(5, 6))
	for run := range 100 {
		observations, step := make([]life.Observation, 100+50*run), []float64{0.5, 1, 5}[run%3]
		for i := range observations {
			age, watched := dist.Random(trueLife, source), 5*float64(1+source.IntN(4))
			switch next := step * math.Ceil(age/step); {
			case age > watched:
				observations[i] = life.Suspended(watched, 1)
			case i%8 <= run%5:
				observations[i] = life.Failed(age, 1)
			case run%2 == 0:
				observations[i] = life.Failed(next, 1)
			default:
				observations[i] = life.FailedBetween(next-step, next, 1)
			}
		}
		if end := NewIncidence(slices.Values(observations)).RecordEnd(1e-4); end > 0 {
			t.Errorf("in run %d the record seems to end at %g", run, end)
		}
	}
}
