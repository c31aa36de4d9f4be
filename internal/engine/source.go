package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/internal/study"
	"relkit/internal/view"
)

// Source is where a life comes from. Each kind has a file, source_NAME.go. It words
// its own method and cautions, and its Description says what a page may rely on.
type Source interface {
	Describe() Description
	// Draws returns equally plausible lives, or none for a life that is taken as exact.
	Draws(context.Context, fit.DrawOptions) (fit.Draws, error)
	Bounds(Quantity, fit.Draws, fit.BoundOptions) fit.Interval
	// Caution adds what must be said of any result that rests on the life.
	Caution(*view.View, study.Uncertainty)
	// ExplainBounds says how the life was estimated and its Bounds found, or nothing if it was not estimated.
	ExplainBounds(fit.BoundOptions) string
	// ExplainRanges says where the ranges come from, or why there are none.
	ExplainRanges(fit.Draws) string
}

// Description is a life, and what is known about it.
type Description struct {
	Life dist.Life
	// Name is the value of the Dist field that chooses it, and Noun its Title within a sentence.
	Name, Title, Noun string
	// Introduction says which life is in use, and why.
	Introduction string
	// Family and Parameters are nil unless the life is of one family, and Fit unless
	// that family was fitted to data, or tried on them.
	Family     *dist.Family
	Parameters []float64
	Fit        *fit.Model
	// ModeFits is nil unless the life combines failure modes.
	ModeFits fit.Modes
	// Pool is nil unless the ranges allow for other families, and Posterior unless the shape was given a range.
	Pool      *fit.Pool
	Posterior *fit.Posterior
	// Borrowed is nil unless that range is the one of other parts.
	Borrowed *fit.ShapeRange

	// Given means that the life owes nothing to the data, and ShapeGiven that the course
	// of its hazard does not.
	Given, ShapeGiven bool
	// Exact means that there are no draws, even if some are asked for.
	Exact bool
	// Worst means that no unit has failed, and the life is the worst that the data allow.
	Worst bool
	// Estimated means that parameters were estimated, and Recommended that relkit chose the family.
	Estimated, Recommended bool
	// ModelFree means that the life has steps at the failures seen, and ends where the data do.
	ModelFree bool
}

// Fitted reports that Fit is an estimate, with bounds of its own.
func (d Description) Fitted() bool { return d.Estimated && d.Fit != nil && d.Posterior == nil }

func describeMember(family *dist.Family, parameters []float64) Description {
	return Description{Life: family.Member(parameters), Name: family.Name, Title: family.Title, Noun: view.InProse(family.Title),
		Family: family, Parameters: parameters}
}

// request is all that a source may depend on. Whatever is added here belongs in its key too.
type request struct {
	// population is nil without data.
	population *Population
	name       string
	options    fit.Options
	// shapes is nil unless the shape is known to lie in a range.
	shapes *fit.ShapeRange
	// confidence is 0 unless no unit has failed, so that a new level repeats no fit.
	confidence float64
	// borrowed says that the shapes are those of other parts, and the other two are as in amongParts.
	borrowed, brief, lasting bool
}

func newRequest(p *Population, s study.Settings) request {
	r := request{population: p, name: strings.ToLower(strings.TrimSpace(s.Model.Dist)), options: p.FitOptions(s), shapes: s.Shapes()}
	if p != nil && p.Sample.Failures() == 0 {
		r.confidence = study.Confidence.Value(s)
	}
	return r
}

type requestKey struct {
	fit                      fitKey
	name                     string
	shapes                   List
	confidence               float64
	borrowed, brief, lasting bool
}

func (r request) key() requestKey {
	return requestKey{r.population.key(r.options), r.name, List(fmt.Sprint(r.shapes)), r.confidence, r.borrowed, r.brief, r.lasting}
}

type sourceMaker func(context.Context, request) (Source, error)

// namedSource is a life model that is not a single family.
type namedSource struct {
	name string
	make sourceMaker
	// The window offers it, under the label, for the lives that it suits.
	label string
	suits func(*Population) bool
}

var namedSources = []namedSource{
	{study.KaplanMeier, newKaplanMeier, "Kaplan-Meier (no model)", func(*Population) bool { return true }},
	{study.Empirical, newEmpirical, "", func(*Population) bool { return false }},
	{study.CompetingRisks, newCombinedModes, "Failure modes combined", (*Population).HasModes},
}

// ModelNames lists the values of the Dist field.
func ModelNames() (names []string) {
	for _, f := range dist.Families() {
		names = append(names, f.Name)
	}
	return append(names, namesOfSources()...)
}

func namesOfSources() (names []string) {
	for _, source := range namedSources {
		names = append(names, source.name)
	}
	return names
}

// FamilyChoices lists the life models that can be offered before the data are read.
func FamilyChoices(s study.Study) (choices []study.Choice) {
	if s.Book != nil {
		choices = append(choices, study.Choice{Label: "Recommended"})
	}
	for _, f := range dist.Families() {
		choices = append(choices, study.Choice{Value: f.Name, Label: f.Title})
	}
	return choices
}

// modelChoices lists all that the study's data allow.
func (e *Engine) modelChoices(ctx context.Context, s study.Study) []study.Choice {
	choices := FamilyChoices(s)
	p, err := e.Lives(ctx, s, "")
	for _, source := range namedSources {
		if err == nil && source.suits(p) {
			choices = append(choices, study.Choice{Value: source.name, Label: source.label})
		}
	}
	return choices
}

func maker(name string) (_ sourceMaker, isFamily bool) {
	if name == "" {
		return newRecommended, false
	}
	if i := slices.IndexFunc(namedSources, func(s namedSource) bool { return s.name == name }); i >= 0 {
		return namedSources[i].make, false
	}
	return newFamily, true
}

func newSource(ctx context.Context, r request) (Source, error) {
	if r.population != nil && r.population.OnlyTotals() {
		return newConstantRate(ctx, r)
	}
	if r.shapes != nil {
		return newExperienced(ctx, r)
	}
	source, isFamily := maker(r.name)
	if len(r.options.Fixed) > 0 && !isFamily {
		return nil, errors.New("a fixed parameter belongs to one family: choose the distribution as well")
	}
	return source(ctx, r)
}

// CheckFamily refuses a mistyped family or parameter, without looking at any data.
func CheckFamily(s study.Settings) (err error) {
	r := newRequest(nil, s)
	if _, isFamily := maker(r.name); isFamily {
		_, _, err = r.family()
	}
	return cmp.Or(err, checkModel(s))
}
