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
	needsShape := e.Remedy == fixShape || e.Remedy == fixShapeForBound
	return target == ErrNoFailures && e.noFailures || target == ErrNeedsShape && needsShape
}

const (
	fixShape         = "fix the shape from experience (Weibayes), give a range for it, or use the exponential"
	fixShapeForBound = "fix the Weibull shape from experience (Weibayes), or give a range for it, to get a lower bound on life"
)

// identifiable returns an error if the data cannot fix that many parameters,
// whatever their values.
func (p *problem) identifiable(family *dist.Family, fixed []float64) error {
	cause, remedy := p.lacking(family, countFree(fixed))
	youngest := p.whole.youngestFailure()
	for i, parameter := range family.Parameters {
		if cause == "" && isThreshold(parameter) && fixed[i] >= youngest {
			cause, remedy = fmt.Sprintf("a unit failed by age %g, which the threshold %g rules out", youngest, fixed[i]), "lower the threshold"
		}
	}
	if cause == "" {
		return nil
	}
	return &NoEstimateError{Family: family, Cause: cause, Remedy: remedy, noFailures: p.failures == 0}
}

// lacking says what the data lack for a number of free parameters, if anything.
func (p *problem) lacking(family *dist.Family, free int) (cause, remedy string) {
	data := p.whole
	oldest := data.oldestRunning()
	spreadUnknown := free > 1 && oldest <= data.youngestFailure()
	switch {
	case p.steady && (family.Pin == nil || family == dist.Weibull3Family):
		return "recurrence times cannot identify this family", "choose one of two parameters"
	case p.failures == 0:
		return ErrNoFailures.Error(), fixShapeForBound
	case oldest == 0:
		return "every unit had failed by its first inspection", "add units inspected earlier, or still running"
	case spreadUnknown && len(data.exact) > 0:
		return "every failure is at one age and no unit ran longer, so the spread of life is unknown", fixShape
	case spreadUnknown:
		return "all failures could be at one age that no unit outlived, so the spread of life is unknown", fixShape
	case family == dist.WeibullMixtureFamily && p.failures < 2*leastComponent:
		return fmt.Sprintf("each of its two parts needs at least %d failures", leastComponent), "choose a simpler family"
	case free > 2 && len(data.exact)+len(data.spans) < free:
		return fmt.Sprintf("%d parameters need failures at %d or more different ages", free, free), "choose a simpler family"
	}
	return "", ""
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
