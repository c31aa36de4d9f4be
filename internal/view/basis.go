package view

import (
	"fmt"
	"slices"
	"strings"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/internal/study"
)

// Fewer failures than these make a range too rough to rely on.
const (
	fewForFit       = 5
	fewForBootstrap = 25
)

// newView starts a view with what must be said of any result on that basis.
func newView(b study.Basis, s study.Settings, a study.Analysis) (*View, formats) {
	v, f := &View{}, formatsOf(b.Unit, s.Currency)
	v.addInputs(b.Inputs, f, a.FieldsInUse(s))
	if b.Selection != nil {
		v.addSelection(b.Selection)
	}
	v.addOrigin(b)
	v.warnUnwatched(b.Unwatched.From, b.Unwatched.To, f)
	if b.Recommended && b.Family == dist.ExponentialFamily && b.Selection.Recurrent() && a != study.SnapshotAnalysis {
		v.Warnings = append(v.Warnings, "A small snapshot often cannot show wear-out, and the exponential may then put the mean life at half its true value. See the Snapshot page.")
	}
	v.addTrend(b, s, a, f)
	if b.FailedDraws > 0 {
		v.Warnings = append(v.Warnings, fmt.Sprintf("%s of %s could not be computed. The ranges rest on the others, and may be too narrow.",
			whole.Text(float64(b.FailedDraws)), plural(b.Uncertainty.Draws, "draw")))
	}
	if b.Ranged() && float64(b.Uncertainty.Draws)*(1-b.Uncertainty.Confidence) < 10-1e-9 {
		v.Warnings = append(v.Warnings, fmt.Sprintf("With %s, the ends of the ranges are rough. This confidence level needs about %s.",
			plural(b.Uncertainty.Draws, "draw"), whole.Text(20/(1-b.Uncertainty.Confidence))))
	}
	return v, f
}

func (v *View) addInputs(inputs study.Inputs, f formats, inUse []*study.Field) {
	for _, in := range inputs {
		if slices.Contains(inUse, in.Field) {
			v.Inputs = append(v.Inputs, Input{Field: in.Field, Value: in.Value, Format: f.quantity(in.Field), Default: in.Default})
		}
	}
}

// slide gives a field a slider up to a value.
func (v *View) slide(field *study.Field, top float64) {
	if i := slices.IndexFunc(v.Inputs, func(in Input) bool { return in.Field == field }); i >= 0 {
		v.Inputs[i].SliderMax = top
	}
}

func (v *View) addOrigin(b study.Basis) {
	warn := func(format string, args ...any) { v.Warnings = append(v.Warnings, fmt.Sprintf(format, args...)) }
	if b.Origin == study.TypedIn {
		return
	}
	failures := b.Selection.Sample.Failures()
	switch {
	case b.Origin == study.ZeroFailures:
		warn("No unit has failed. The model is the worst life that the data allow at %s confidence, so costs and demand are upper limits.",
			share.Text(b.Uncertainty.Confidence))
	case b.Origin == study.ModelFree && failures < fewForBootstrap && b.Uncertainty.Draws > 0:
		warn("With only %s, a range without a model is too narrow to trust. A fitted model gives a better one.", plural(failures, "failure"))
	case failures < fewForFit:
		warn("With only %s, the result depends on the assumed model, and its range is rough. Fix the shape from experience if you can.", plural(failures, "failure"))
	case b.Origin == study.Fitted && b.Fit.Estimated() > 2 && failures < fit.FailuresNeeded(b.Family):
		warn("%s are too few for a model of %d parameters. Prefer a simpler one.", plural(failures, "failure"), b.Fit.Estimated())
	}
	if b.Origin == study.Fitted && b.Fit.Method != fit.MaximumLikelihood {
		v.Notes = append(v.Notes, "The estimate is by rank regression. Its ranges come from the likelihood, and so centre on the maximum-likelihood fit.")
	}
	if b.Origin == study.Fitted && b.Fit.AtBound() {
		v.Notes = append(v.Notes, "The extra parameter of the "+inProse(b.Title)+" ends at the edge of its range, so the fit is a plain Weibull.")
	}
	if b.Selection.Recurrent() {
		v.Notes = append(v.Notes, "The life model comes from a snapshot, and assumes that the fleet has run for several mean lives.")
	}
}

// warnUnwatched says that an estimate without a model has no failure at ages that nobody saw.
func (v *View) warnUnwatched(from, to float64, f formats) {
	if to == 0 {
		return
	}
	ages := "before " + f.age.Text(to)
	if from > 0 {
		ages = "from " + f.age.Range(from, to)
	}
	v.Warnings = append(v.Warnings, "No unit was observed "+ages+", and an estimate without a model takes it that none fails at those ages. "+
		"Failures and costs are thus too low, by more than their ranges show. A fitted life model fills the gap.")
}

// warnPlaceholders names those of the fields whose sum of money the user has not set.
func (v *View) warnPlaceholders(fields ...*study.Field) {
	var names []string
	for _, in := range v.Inputs {
		if in.Placeholder() && slices.Contains(fields, in.Field) {
			names = append(names, fmt.Sprintf("the %s (%s)", strings.ToLower(in.Field.Label), in.Format.Text(in.Value)))
		}
	}
	switch len(names) {
	case 0:
	case 1:
		v.Warnings = append(v.Warnings, sentence(names[0]+" is a placeholder: enter your own"))
	default:
		v.Warnings = append(v.Warnings, sentence(listOf(names)+" are placeholders: enter your own"))
	}
}

// warnExtrapolation warns if a result depends on ages beyond the data.
func (v *View) warnExtrapolation(b study.Basis, f formats, reach float64) {
	if from := extrapolatedFrom(b); from > 0 && reach > from {
		v.Warnings = append(v.Warnings, "Beyond "+f.age.Text(from)+", the oldest age in the data, the model is extrapolated.")
	}
}

// extrapolatedFrom returns the oldest age in the data, or 0 if the model has
// practically no life longer than that.
func extrapolatedFrom(b study.Basis) float64 {
	const nearlyAllFailed = 3.9 // a cumulative hazard: 98%
	if oldest := b.Oldest(); b.Origin != study.ModelFree && b.Life.CumulativeHazard(oldest) < nearlyAllFailed {
		return oldest
	}
	return 0
}

// rangeMethod explains where the ranges come from.
func rangeMethod(b study.Basis) string {
	start := fmt.Sprintf("Ranges come from %s, each an equally plausible life model given the data. ", plural(len(b.Draws.Lives), "draw"))
	switch {
	case b.Origin == study.TypedIn:
		return "The life model was typed in, so it is taken as exact and there are no ranges."
	case b.Origin == study.ZeroFailures:
		return "The life model is itself a confidence bound, so there are no further ranges."
	case !b.Ranged():
		return "Ranges are turned off, so the results leave out estimation error."
	case b.Origin == study.ModelFree:
		return start + "They are Kaplan-Meier estimates from resampled data, in which a few units may also fail before the first failure seen, or outlive the last."
	case b.Draws.Method == fit.PivotalBootstrap:
		return start + "They come from a pivotal bootstrap under the sample's own censoring, which is exact for this family. They do not allow for the family being wrong: see Other models."
	case b.Draws.Method == fit.NormalApproximation:
		return start + "With so many failures they are normal around the estimate. They do not allow for the family being wrong: see Other models."
	}
	return start + "They are drawn in proportion to the likelihood. They do not allow for the family being wrong: see Other models."
}
