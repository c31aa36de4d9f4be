package policy

import (
	"math"

	"relkit/analysis/dist"
)

// DataReach is the oldest age in the data behind a life. 0 stands for a life that is taken as known.
type DataReach float64

// Limit returns the age beyond which advice on replacement is the model's alone.
func (d DataReach) Limit() float64 {
	if d == 0 {
		return math.Inf(1)
	}
	return 1.25 * float64(d)
}

// MissesMean reports whether most of the mean life is lived beyond the Limit. Where the life
// is not known to its end, it reports whether most units outlive the data.
func (d DataReach) MissesMean(l dist.Life) bool {
	if until := dist.KnownUntil(l); !math.IsInf(until, 1) {
		return dist.Survival(l, until) > 0.5
	}
	return dist.RestrictedMean(l, d.Limit()) < dist.Mean(l)/2
}
