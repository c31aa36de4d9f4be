package lifemodel

import (
	"context"
	"errors"
	"math"

	"relkit/analysis/dist"
	"relkit/analysis/empirical"
	"relkit/analysis/fit"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/study"
	"relkit/internal/view"
)

// candidate is one family's fit with its bounds.
type candidate struct {
	fit.Candidate
	// Parameters and StandardErrors are nil without an estimate.
	Parameters     []fit.Interval
	StandardErrors []float64
	// Gap is the largest difference from the plotting positions.
	Gap float64
}

// newCandidate leaves the bounds to be found.
func newCandidate(c fit.Candidate, positions []empirical.Position) candidate {
	if c.Model == nil {
		return candidate{Candidate: c, Gap: math.NaN()}
	}
	return candidate{Candidate: c, Gap: fit.LargestGap(c.Model.Life, positions)}
}

func candidatesOf(fits []fit.Candidate, positions []empirical.Position) []candidate {
	return numeric.Map(fits, func(c fit.Candidate) candidate { return newCandidate(c, positions) })
}

func (c candidate) bounded(s study.Settings) candidate {
	for i := 0; c.Model != nil && i < len(c.Family.Parameters); i++ {
		c.Parameters = append(c.Parameters, c.Model.ParameterBounds(i, s.BoundOptions()).Widened())
		c.StandardErrors = append(c.StandardErrors, c.Model.StandardError(i))
	}
	return c
}

// plottedPoints is the most that a probability plot shows of one sample.
const plottedPoints = 250

// positionsOf returns none for a snapshot or for totals.
func positionsOf(ctx context.Context, p *engine.Population, s study.Settings) ([]empirical.Position, error) {
	if !p.HasLives() {
		return nil, nil
	}
	rule := study.FitRanks.In(s).Meaning
	return engine.Remember(ctx, p.Memo, engine.Key(p, rule), func() ([]empirical.Position, error) {
		return empirical.PlottingPositions(p.Sample, rule, plottedPoints), nil
	})
}

func rankingTable(ranking *fit.Ranking, positions []empirical.Position, f view.Formats) *view.Table {
	rows, weights := page.ByWeight(ranking)
	candidates := candidatesOf(rows, positions)
	of := func(title string, format view.Format, value func(*fit.Model) float64) *view.Column {
		return view.Numbers(title, format, candidates, func(c candidate) float64 { return page.OfFit(c.Model, value) })
	}
	criterion := view.Format{Notation: view.Hundredths}
	return &view.Table{Title: "All families", Columns: []*view.Column{
		view.Texts("Family", candidates, func(c candidate) string { return c.Family.Title }),
		view.Texts("Verdict", candidates, func(c candidate) string { return page.Verdict(c.Model, ranking) }),
		weights,
		of("BIC", criterion, (*fit.Model).BIC),
		of("AICc", criterion, (*fit.Model).AICc),
		of("Log-likelihood", criterion, func(m *fit.Model) float64 { return m.LogLikelihood }),
		view.Numbers("Largest gap", view.Share, candidates, func(c candidate) float64 { return c.Gap }),
		of("B10", f.Age, b10Life),
		view.Texts("Parameters", candidates, func(c candidate) string { return parametersOrCause(c.Model, c.Err, f) }),
	}}
}

func parametersOrCause(m *fit.Model, err error, f view.Formats) string {
	var none *fit.NoEstimateError
	switch {
	case errors.As(err, &none):
		return prose.Sentence(none.Cause)
	case m == nil:
		return prose.Sentence(err.Error())
	}
	return f.Parameters(m.Family, m.Parameters)
}

func b10Life(m *fit.Model) float64 { return dist.Quantile(m.Life, b10) }

func compare(ctx context.Context, e *engine.Engine, s study.Study) (*view.Comparison, error) {
	m, err := e.Model(ctx, s)
	if err != nil {
		return nil, err
	}
	ranking, err := m.Population.Ranking(ctx, s.Settings)
	if err != nil {
		return nil, err
	}
	positions, err := positionsOf(ctx, m.Population, s.Settings)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, plausible := range ranking.Plausible() {
		names = append(names, view.InProse(plausible.Family.Title))
	}
	c := &view.Comparison{Table: rankingTable(ranking, positions, view.FormatsOf(m.Unit, "")),
		Headline: "The data allow the " + prose.List(names) + "."}
	switch len(names) {
	case 0:
		c.Headline = "No family has an estimate for these data."
	case 1:
		c.Headline = "The data allow only the " + names[0] + "."
	}
	return c, nil
}
