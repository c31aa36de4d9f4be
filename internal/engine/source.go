package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/internal/base/prose"
	"relkit/internal/study"
	"relkit/internal/view"
)

// Source is where a life comes from. Each kind has a file, source_NAME.go, and no page
// asks which kind it has: the Description says what a page may rely on.
type Source interface {
	Describe() Description
	// Draws returns equally plausible lives, or none for a life that is taken as exact.
	Draws(context.Context, fit.DrawOptions) (fit.Draws, error)
	Bounds(Quantity, fit.Draws, fit.BoundOptions) fit.Interval
	// Caution adds what must be said of any result that rests on the life.
	Caution(*view.View, study.Uncertainty)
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
	// Modes is nil unless the life combines failure modes.
	Modes fit.Modes

	// Given means that the life owes nothing to the data, and ShapeGiven that the course
	// of its hazard does not.
	Given, ShapeGiven bool
	// Estimated means that parameters were estimated, and Recommended that relkit chose the family.
	Estimated, Recommended bool
	// ModelFree means that the life has steps at the failures seen, and ends where the data do.
	ModelFree bool
}

// Fitted reports that Fit is an estimate, with bounds of its own.
func (d Description) Fitted() bool { return d.Estimated && d.Fit != nil }

func describeMember(family *dist.Family, parameters []float64) Description {
	return Description{Life: family.Member(parameters), Name: family.Name, Title: family.Title, Noun: view.InProse(family.Title),
		Family: family, Parameters: parameters}
}

// sourceMaker takes a nil population for a study without data.
type sourceMaker func(context.Context, *Population, study.Settings) (Source, error)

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

func modelName(s study.Settings) string { return strings.ToLower(strings.TrimSpace(s.Model.Dist)) }

func maker(name string) (_ sourceMaker, isFamily bool) {
	if name == "" {
		return newRecommended, false
	}
	if i := slices.IndexFunc(namedSources, func(s namedSource) bool { return s.name == name }); i >= 0 {
		return namedSources[i].make, false
	}
	return newFamily, true
}

func newSource(ctx context.Context, p *Population, s study.Settings) (Source, error) {
	source, isFamily := maker(modelName(s))
	if len(s.Model.Fixed) > 0 && !isFamily {
		return nil, errors.New("a fixed parameter belongs to one family: choose the distribution as well")
	}
	return source(ctx, p, s)
}

// CheckFamily refuses a mistyped family or parameter, without looking at any data.
func CheckFamily(s study.Settings) (err error) {
	if _, isFamily := maker(modelName(s)); isFamily {
		_, _, err = chosenFamily(s)
	}
	return err
}

// FewForFit is the number of failures below which a range is too rough to rely on.
const FewForFit = 5

// warnOfFew reports whether it warned.
func warnOfFew(v *view.View, p *Population) bool {
	failures := p.Sample.Failures()
	if failures < FewForFit {
		v.Warnf("With only %s, the result depends on the assumed model, and its range is rough. Fix the shape from experience if you can.",
			prose.Plural(failures, "failure"))
	}
	return failures < FewForFit
}

// explainDraws takes the sentences that say how the draws were made.
func explainDraws(draws fit.Draws, how string) string {
	if len(draws.Lives) == 0 {
		return "Ranges are turned off, so the results leave out estimation error."
	}
	return fmt.Sprintf("Ranges come from %s, each an equally plausible life model given the data. %s", prose.Plural(len(draws.Lives), "draw"), how)
}
