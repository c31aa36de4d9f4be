package simulate

import (
	"context"
	"errors"
	"math"
	"slices"

	"relkit/internal/base/parallel"
)

// Sizing is the search for the smallest test that reaches a precision.
type Sizing struct {
	// Smallest is nil if no test that can be simulated reaches it.
	Smallest *Result
	// Trials holds every size that was tried, in ascending order.
	Trials []*Result
}

// Smallest returns the least test whose estimate of M, at the first of the
// times, has a Precision within the one wanted. The tests tried destroy the same
// share of their units as the scheme, and withdraw the others at the same
// stages. The size is found to 2%, and carries a Monte Carlo error of about
// 2/√Runs of itself.
func Smallest(ctx context.Context, truth Truth, scheme Scheme, precision float64, options Options) (Sizing, error) {
	o := options.withDefaults()
	if err := o.validate(truth, scheme); err != nil {
		return Sizing{}, err
	}
	if !(precision > 0) {
		return Sizing{}, errors.New("the precision wanted must be above 0")
	}
	o.Times = o.Times[:1]
	var found Sizing
	// Every size up to tooFew misses, and every size from enough reaches.
	tooFew, enough := 0, MostUnits+1
	for units := scheme.Units(); enough-tooFew > max(1, tooFew/50); {
		trial, reached := scheme.resized(units), math.Inf(1)
		if o.Estimator.Check(truth.Family, trial) == nil {
			tried := float64(len(found.Trials))
			o.Progress = parallel.Part(options.Progress, tried/(tried+3), (tried+1)/(tried+4))
			r, err := Run(ctx, truth, trial, o)
			if err != nil {
				return Sizing{}, err
			}
			found.Trials, reached = append(found.Trials, r), r.Points[0].M.Precision
			if reached <= precision {
				found.Smallest = r
			}
		}
		if reached <= precision {
			enough = units
		} else {
			tooFew = units
		}
		ratio := reached / precision
		if found.Smallest == nil && units >= hopelessFrom && float64(units)*ratio*ratio > 2*MostUnits {
			break
		}
		units = nextSize(units, ratio, tooFew, enough)
	}
	slices.SortFunc(found.Trials, func(a, b *Result) int { return a.Scheme.Units() - b.Scheme.Units() })
	return found, nil
}

// hopelessFrom is the size from which the square-root law is trusted to show
// that the precision is out of reach.
const hopelessFrom = 300

// nextSize aims just past the size at which an error that falls as 1/√units
// meets the precision, and keeps within the bracket.
func nextSize(units int, ratio float64, tooFew, enough int) int {
	guess := float64(units) * min(ratio*ratio, 8)
	if ratio > 1 {
		guess *= 1.02
	} else {
		guess *= 0.98
	}
	margin := 1
	if tooFew > 0 && enough <= MostUnits {
		margin = max((enough-tooFew)/4, 1)
	}
	return min(max(int(math.Round(guess)), tooFew+margin), enough-margin)
}
