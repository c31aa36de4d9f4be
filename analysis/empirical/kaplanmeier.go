package empirical

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"relkit/analysis/life"
)

var errIntervals = errors.New("some failures are known only within an interval, and this method needs exact ages: use turnbull")

// KaplanMeier returns the product-limit estimate, with Greenwood's variance. At
// a tie, failures come before suspensions and before entries.
func KaplanMeier(sample *life.Sample) (*Curve, error) {
	curve, err := byRiskSets(KaplanMeierMethod, sample, func(failed, atRisk float64) (float64, float64) {
		return (atRisk - failed) / atRisk, failed / (atRisk * (atRisk - failed))
	})
	if err != nil {
		return nil, err
	}
	if end := slices.Index(curve.survival, 0); end >= 0 && curve.ages[end] < sample.Oldest() {
		return nil, collapsed(curve.ages[end], "nelson-aalen or a fitted life model")
	}
	return curve, nil
}

// collapsed reports that late entry left so few units at risk that all of them failed.
func collapsed(age float64, remedy string) error {
	return fmt.Errorf("every unit under observation at age %s failed, so the estimate falls to 0 there although units that entered later lived longer: use %s",
		strconv.FormatFloat(age, 'f', -1, 64), remedy)
}

// NelsonAalen returns F = 1 − exp(−H), where H adds up failures over units at
// risk, with Aalen's variance.
func NelsonAalen(sample *life.Sample) (*Curve, error) {
	return byRiskSets(NelsonAalenMethod, sample, func(failed, atRisk float64) (float64, float64) {
		return math.Exp(-failed / atRisk), failed / (atRisk * atRisk)
	})
}

// byRiskSets builds a curve from the share that survives each failure age and
// the variance that it adds to −ln S.
func byRiskSets(method Method, sample *life.Sample, step func(failed, atRisk float64) (share, variance float64)) (*Curve, error) {
	if sample.HasIntervals() {
		return nil, errIntervals
	}
	observations := sample.Observations()
	atRisk, late := lateEntries(sample)
	size := min(sample.Failures(), len(observations))
	ages, survival, variance := make([]float64, 0, size), make([]float64, 0, size), make([]float64, 0, size)
	left, total, failed := 1.0, 0.0, 0
	for i, o := range observations {
		for ; len(late) > 0 && late[0].age < o.Start; late = late[1:] {
			atRisk += late[0].count
		}
		if o.Kind() == life.Suspension {
			if o.Entry < o.Start {
				atRisk -= o.Count
			}
			continue
		}
		// A unit that failed as it entered was at risk for that instant.
		failed += o.Count
		if o.Entry == o.Start {
			atRisk += o.Count
		}
		if i+1 < len(observations) && observations[i+1].End == o.End {
			continue
		}
		share, added := step(float64(failed), float64(atRisk))
		left, total = left*share, total+added
		ages, survival, variance = append(ages, o.End), append(survival, left), append(variance, total)
		atRisk, failed = atRisk-failed, 0
	}
	return newCurve(method, sample, staircase{ages, ages, survival, sample.Oldest()}, func() []float64 { return variance }), nil
}

type entry struct {
	age   float64
	count int
}

// lateEntries returns the number of units observed from new, and in order the
// entries of the others that were observed for any time.
func lateEntries(sample *life.Sample) (fromNew int, late []entry) {
	if !sample.HasEntries() {
		return sample.Units(), nil
	}
	for _, o := range sample.Observations() {
		if o.Entry == 0 {
			fromNew += o.Count
		} else if o.Entry < o.Start {
			late = append(late, entry{o.Entry, o.Count})
		}
	}
	slices.SortFunc(late, func(a, b entry) int { return cmp.Compare(a.age, b.age) })
	return fromNew, late
}
