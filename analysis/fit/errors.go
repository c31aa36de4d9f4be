package fit

import (
	"errors"
	"fmt"
	"math"

	"relkit/analysis/dist"
)

// NoEstimateError says why the data yield no finite estimate in a family, and
// what would help.
type NoEstimateError struct {
	Family        *dist.Family
	Cause, Remedy string
	noFailures    bool
}

func (e *NoEstimateError) Error() string { return e.Reason() + "; " + e.Remedy }

// Reason is the message without its remedy.
func (e *NoEstimateError) Reason() string {
	return e.Family.Title + ": no estimate exists, because " + e.Cause
}

// ErrNoFailures matches, under errors.Is, the NoEstimateError of a sample in
// which nothing failed. ZeroFailureBound can still bound such a life.
var ErrNoFailures = errors.New("no unit has failed")

// ErrNeedsShape matches, under errors.Is, a NoEstimateError whose remedy is to fix the shape (Weibayes).
var ErrNeedsShape = errors.New("the shape must be fixed from experience")

// Is supports errors.Is.
func (e *NoEstimateError) Is(target error) bool {
	return target == ErrNoFailures && e.noFailures || target == ErrNeedsShape && (e.Remedy == fixShape || e.Remedy == fixShapeForBound)
}

const (
	fixShape         = "fix the shape from experience (Weibayes), or use the exponential"
	fixShapeForBound = "fix the Weibull shape from experience (Weibayes) to get a lower bound on life"
)

// identifiable returns an error if the data cannot fix that many parameters,
// whatever their values.
func (p *problem) identifiable(family *dist.Family, fixed []float64) error {
	refuse := func(cause, remedy string) error {
		return &NoEstimateError{Family: family, Cause: cause, Remedy: remedy, noFailures: p.failures == 0}
	}
	free, data := countFree(fixed), p.whole
	youngest, oldest := data.youngestFailure(), data.oldestRunning()
	switch {
	case p.steady && family.Pin == nil || p.steady && family == dist.Weibull3Family:
		return refuse("recurrence times cannot identify this family", "choose one of two parameters")
	case p.failures == 0:
		return refuse(ErrNoFailures.Error(), fixShapeForBound)
	case oldest == 0:
		return refuse("every unit had failed by its first inspection", "add units inspected earlier, or still running")
	case free > 1 && oldest <= youngest && len(data.exact) > 0:
		return refuse("every failure is at one age and no unit ran longer, so the spread of life is unknown", fixShape)
	case free > 1 && oldest <= youngest:
		return refuse("all failures could be at one age that no unit outlived, so the spread of life is unknown", fixShape)
	case family == dist.WeibullMixtureFamily && p.failures < 2*leastComponent:
		return refuse(fmt.Sprintf("each of its two parts needs at least %d failures", leastComponent), "choose a simpler family")
	case free > 2 && len(data.exact)+len(data.spans) < free:
		return refuse(fmt.Sprintf("%d parameters need failures at %d or more different ages", free, free), "choose a simpler family")
	}
	for i, parameter := range family.Parameters {
		if isThreshold(parameter) && fixed[i] >= youngest {
			return refuse(fmt.Sprintf("a unit failed by age %g, which the threshold %g rules out", youngest, fixed[i]), "lower the threshold")
		}
	}
	return nil
}

// noMaximum explains a search that ended at the given place without a peak.
func (p *problem) noMaximum(s *space, end peak) error {
	e := &NoEstimateError{Family: s.family, Remedy: "fix a parameter from experience, or choose a simpler family",
		Cause: "the likelihood keeps rising, or stays level, as the parameters run off without limit"}
	if s.family == dist.WeibullMixtureFamily {
		e.Cause = fmt.Sprintf("the data show no two populations with at least %d failures each", leastComponent)
	}
	for c := range end.u {
		if isThreshold(s.parameter(c)) && !math.IsInf(end.value, -1) {
			e.Cause = "the likelihood rises all the way as the threshold nears the first failure"
			e.Remedy = "fix the threshold, or use the two-parameter Weibull"
		}
	}
	return e
}
