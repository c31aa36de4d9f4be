package study

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/policy"
)

var (
	rankingStage = stage{"ranking", 3}
	modelStage   = stage{"model", 32}
)

// Origin is where a life model came from.
type Origin int

// The origins.
const (
	// TypedIn has every parameter given.
	TypedIn Origin = iota
	Fitted
	// ZeroFailures is the worst life that a sample without failures allows.
	ZeroFailures
	ModelFree
	// ByModes combines a fit of each failure mode.
	ByModes
)

// Model is the life on which a study's decisions rest.
type Model struct {
	Origin Origin
	// Name is the value of ModelSettings.Dist that chooses it.
	Name, Title string
	Life        dist.Life
	// Family and Parameters are nil for ModelFree and ByModes.
	Family     *dist.Family
	Parameters []float64
	// Fit is nil unless a family was fitted or tried on data.
	Fit *fit.Model
	// Modes is set for ByModes.
	Modes []Part
	// Selection is nil without data.
	Selection *Selection
	Unit      life.Unit
	// Unwatched is, for ModelFree, the longest stretch of ages at which no unit was observed.
	Unwatched struct{ From, To float64 }
	// Recommended says that the user left the choice to relkit.
	Recommended bool
	// Typical is an age by which to scale curves and defaults.
	Typical float64
}

// Oldest returns the age beyond which the model is extrapolated; 0 without data.
func (m *Model) Oldest() float64 {
	if m.Selection == nil || m.Origin == TypedIn {
		return 0
	}
	return m.Selection.Sample.Oldest()
}

// span returns a number of typical lives, but at most a multiple of the ages
// that the data cover.
func (m *Model) span(lives, ofOldest float64) float64 {
	span := min(lives*m.Typical, dist.KnownUntil(m.Life))
	if oldest := m.Oldest(); oldest > 0 {
		span = min(span, ofOldest*oldest)
	}
	return span
}

func fitOptions(s Settings, u *Selection) fit.Options {
	options := fit.Options{Method: fit.Method(FitMethod.chosenIndex(s)), Ranks: empirical.RankRule(FitRanks.chosenIndex(s)),
		Recurrence: u != nil && u.Recurrent()}
	for _, p := range s.Model.Fixed {
		options.Fixed = append(options.Fixed, fit.Fixed(p))
	}
	return options
}

// ranking returns every family's fit, with no parameter fixed.
func (e *Engine) ranking(ctx context.Context, u *Selection, options fit.Options) (*fit.Ranking, error) {
	options.Fixed = nil
	return remember(ctx, e, rankingStage, keyOf(u, options), func() (*fit.Ranking, error) { return fit.Rank(ctx, u.Sample, options) })
}

// Model returns the study's life model.
func (e *Engine) Model(ctx context.Context, s Study) (*Model, error) {
	var u *Selection
	if s.Book != nil {
		var err error
		if u, err = e.Selection(ctx, s); err != nil {
			return nil, err
		}
	}
	options, name := fitOptions(s.Settings, u), strings.ToLower(strings.TrimSpace(s.Settings.Model.Dist))
	// Only the zero-failure bound depends on the confidence.
	confidence := 0.0
	if u != nil && u.Sample.Failures() == 0 {
		confidence = new(Inputs).uncertainty(s.Settings).Confidence
	}
	return remember(ctx, e, modelStage, keyOf(u, name, options, s.Reading.Unit, confidence), func() (*Model, error) {
		m := &Model{Name: name, Selection: u, Unit: s.Reading.Unit}
		if u != nil {
			m.Unit = u.Data.Unit
		}
		if err := e.resolve(ctx, s, m, options, confidence); err != nil {
			return nil, err
		}
		if m.Family != nil {
			m.Name, m.Title, m.Life = m.Family.Name, m.Family.Title, m.Family.Member(m.Parameters)
		}
		if m.Typical = policy.TypicalLife(m.Life); !(m.Typical > 1e-100 && m.Typical < 1e100) {
			return nil, errors.New("the life model puts a typical life beyond 1e-100 to 1e100: check its parameters, or the unit of age")
		}
		return m, nil
	})
}

func (e *Engine) resolve(ctx context.Context, s Study, m *Model, options fit.Options, confidence float64) error {
	if len(options.Fixed) > 0 && slices.Contains([]string{"", KaplanMeier, Empirical, CompetingRisks}, m.Name) {
		return errors.New("a fixed parameter belongs to one family: choose the distribution as well")
	}
	for _, p := range options.Fixed {
		if err := checkSize(p); err != nil {
			return err
		}
	}
	switch m.Name {
	case "":
		return e.recommend(ctx, m, options)
	case KaplanMeier, Empirical:
		return e.withoutModel(ctx, s, m)
	case CompetingRisks:
		return e.combineModes(ctx, s, m, options)
	}
	var err error
	if m.Family, err = dist.Lookup(m.Name); err != nil {
		return fmt.Errorf("%w, %s, %s or %s", err, KaplanMeier, Empirical, CompetingRisks)
	}
	if m.Parameters, err = fit.FixedValues(m.Family, options.Fixed); err != nil {
		return err
	}
	if m.Selection == nil {
		return missingParameters(m.Family, m.Parameters)
	}
	m.Fit, err = fit.Fit(ctx, m.Selection.Sample, m.Family, options)
	if errors.Is(err, fit.ErrNoFailures) && !options.Recurrence {
		if bound, failure := fit.ZeroFailureBound(m.Selection.Sample, m.Family, options.Fixed, confidence); failure == nil {
			m.Origin, m.Parameters = ZeroFailures, bound
			return nil
		}
	}
	if err != nil {
		return err
	}
	if m.Parameters = m.Fit.Parameters; m.Fit.Estimated() > 0 {
		m.Origin = Fitted
	}
	return nil
}

// checkSize refuses a parameter that would overflow, for which a fit would give the wrong reason.
func checkSize(p fit.Fixed) error {
	const most = 1e200
	switch size := math.Abs(p.Value); {
	case size > most:
		return fmt.Errorf("the parameter %s is too large: it must be at most %g, not %g", p.Name, most, p.Value)
	case size > 0 && size < 1/most:
		return fmt.Errorf("the parameter %s is too small: it must be at least %g, not %g", p.Name, 1/most, p.Value)
	}
	return nil
}

func missingParameters(family *dist.Family, values []float64) error {
	var missing []string
	for i, p := range family.Parameters {
		if math.IsNaN(values[i]) {
			missing = append(missing, p.Name)
		}
	}
	if len(missing) == 0 {
		return nil
	}
	return &NeedError{Example: "pumps", Need: fmt.Sprintf("without data, the %s model needs every parameter: give %s too, or open a file",
		family.Name, strings.Join(missing, " and "))}
}

func (e *Engine) recommend(ctx context.Context, m *Model, options fit.Options) error {
	if m.Selection == nil {
		return &NeedError{Need: "there is no life model yet: open a data file, or choose a distribution and give its parameters", Example: "pumps"}
	}
	ranking, err := e.ranking(ctx, m.Selection, options)
	if err != nil {
		return err
	}
	if m.Fit = ranking.Recommended; m.Fit == nil {
		return ranking.Of(dist.WeibullFamily).Err
	}
	m.Origin, m.Family, m.Parameters, m.Recommended = Fitted, m.Fit.Family, m.Fit.Parameters, true
	return nil
}

func (e *Engine) withoutModel(ctx context.Context, s Study, m *Model) error {
	u, err := e.lives(ctx, s, "an estimate without a model")
	if err != nil {
		return err
	}
	m.Origin, m.Title = ModelFree, "Kaplan-Meier"
	switch complete := u.Sample.Suspensions() == 0 && !u.Sample.HasIntervals() && !u.Sample.HasEntries(); {
	case u.Sample.Failures() == 0:
		return errors.New("no unit has failed, so there is no estimate without a model: fix a Weibull shape to get a lower bound on life")
	case m.Name == Empirical && !complete:
		return fmt.Errorf("the empirical distribution needs every unit's exact age at failure: use %s for censored data", KaplanMeier)
	case m.Name == Empirical:
		m.Title = "Empirical"
	case u.Sample.HasIntervals():
		m.Title = "Turnbull"
	}
	curve, err := e.estimate(ctx, u)
	if err == nil {
		m.Life = curve.Life()
		m.Unwatched.From, m.Unwatched.To = curve.Unwatched()
	}
	return err
}

// ModelChoices lists the life models that the study's data allow.
func (e *Engine) ModelChoices(ctx context.Context, s Study) []Choice {
	var choices []Choice
	if s.Book != nil {
		choices = append(choices, Choice{"", "Recommended"})
	}
	for _, f := range dist.Families() {
		choices = append(choices, Choice{f.Name, f.Title})
	}
	if u, err := e.lives(ctx, s, ""); err == nil {
		choices = append(choices, Choice{KaplanMeier, "Kaplan-Meier (no model)"})
		if len(u.Data.Modes) > 1 && u.Mode < 0 {
			choices = append(choices, Choice{CompetingRisks, "Failure modes combined"})
		}
	}
	return choices
}
