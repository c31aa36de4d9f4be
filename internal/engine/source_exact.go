package engine

import (
	"context"
	"fmt"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/internal/study"
	"relkit/internal/view"
)

// exact is a life that has no ranges: one typed in, or one that is itself a bound.
type exact struct {
	description     Description
	caution, ranges string
}

// typedIn has a Fit if there are data to try it on.
func typedIn(family *dist.Family, parameters []float64, tried *fit.Model) exact {
	d := describeMember(family, parameters)
	d.Fit, d.Exact, d.Given, d.ShapeGiven = tried, true, true, true
	d.Introduction = "The life model is the " + d.Noun + " that you typed in."
	return exact{d, "", "The life model was typed in, so it is taken as exact and there are no ranges."}
}

// zeroFailures is the worst life that a sample without failures allows.
func zeroFailures(family *dist.Family, bound []float64, confidence float64) exact {
	d, level := describeMember(family, bound), view.Share.Text(confidence)
	d.Exact, d.ShapeGiven, d.Worst = true, true, true
	d.Introduction = fmt.Sprintf("No unit has failed, so at %s confidence life is at least as long as this %s.", level, d.Noun)
	return exact{d,
		fmt.Sprintf("No unit has failed. The model is the worst life that the data allow at %s confidence, so costs and demand are upper limits.", level),
		"The life model is itself a confidence bound, so there are no further ranges."}
}

func (e exact) Describe() Description               { return e.description }
func (exact) ExplainBounds(fit.BoundOptions) string { return "" }
func (e exact) ExplainRanges(fit.Draws) string      { return e.ranges }

func (exact) Draws(context.Context, fit.DrawOptions) (fit.Draws, error) { return fit.Draws{}, nil }

func (e exact) Bounds(q Quantity, none fit.Draws, o fit.BoundOptions) fit.Interval {
	return none.Interval(e.description.Life, q.of, o.Confidence)
}

func (e exact) Caution(v *view.View, _ study.Uncertainty) {
	if e.caution != "" {
		v.Warnings = append(v.Warnings, e.caution)
	}
}
