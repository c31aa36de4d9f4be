package fit

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/parallel"
)

// Candidate is one family's fit, or why it has none.
type Candidate struct {
	Family *dist.Family
	Model  *Model
	Err    error
}

// Ranking holds every family's fit to one sample.
type Ranking struct {
	// Candidates are in order of BIC, and those without a model last.
	Candidates []Candidate
	// Recommended is the Weibull, unless the Best family's Score is lower by more
	// than 2. It is nil if no family has an estimate.
	Recommended *Model
}

// The differences of Score that overturn the Weibull, and that reject a family:
// "positive" and "strong" evidence on the scale of Kass and Raftery (1995).
const (
	overturningScore = 2
	rejectingScore   = 6
)

// Rank fits every family. One family's failure does not stop the others.
func Rank(ctx context.Context, sample *life.Sample, options Options) (*Ranking, error) {
	return RankAmong(ctx, sample, dist.Families(), options)
}

// RankAmong is Rank for some of the families.
func RankAmong(ctx context.Context, sample *life.Sample, families []*dist.Family, options Options) (*Ranking, error) {
	if len(options.Fixed) > 0 {
		return nil, errors.New("a fixed parameter belongs to one family: name the distribution as well")
	}
	p := newProblem(sample, options)
	r := &Ranking{Candidates: make([]Candidate, len(families))}
	err := parallel.Each(ctx, len(families), nil, func(i int) error {
		// The slowest families are the last, and so start first.
		i = len(families) - 1 - i
		model, err := p.fit(ctx, sample, families[i], options)
		r.Candidates[i] = Candidate{families[i], model, err}
		return nil
	})
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(r.Candidates, func(a, b Candidate) int { return cmp.Compare(a.bic(), b.bic()) })
	r.Recommended = r.Best()
	if weibull := r.Of(dist.WeibullFamily); weibull.Model != nil && weibull.Model.Score() <= r.Recommended.Score()+overturningScore {
		r.Recommended = weibull.Model
	}
	return r, nil
}

func (c Candidate) bic() float64 {
	if c.Model == nil || math.IsNaN(c.Model.BIC()) {
		return math.Inf(1)
	}
	return c.Model.BIC()
}

// FailuresNeeded returns the least number of failures on which a family is
// recommended: 20 for three parameters, and 30 for five.
func FailuresNeeded(family *dist.Family) int {
	if k := len(family.Parameters); k > 2 {
		return 5 * (k + 1)
	}
	return 1
}

func (c Candidate) hasEnoughFailures() bool {
	return c.Model != nil && c.Model.problem.failures >= FailuresNeeded(c.Family)
}

// eligible returns the models that could be recommended, by ascending Score.
func (r *Ranking) eligible() (models []*Model) {
	for _, c := range r.Candidates {
		if c.hasEnoughFailures() && !c.Model.AtBound() && !math.IsNaN(c.Model.Score()) {
			models = append(models, c.Model)
		}
	}
	slices.SortStableFunc(models, func(a, b *Model) int { return cmp.Compare(a.Score(), b.Score()) })
	return models
}

// Of returns a family's candidate.
func (r *Ranking) Of(family *dist.Family) Candidate {
	if i := slices.IndexFunc(r.Candidates, func(c Candidate) bool { return c.Family == family }); i >= 0 {
		return r.Candidates[i]
	}
	return Candidate{Family: family, Err: errors.New("the family was not ranked")}
}

// Best returns the model of lowest Score among those with enough failures, or nil. It is
// the exponential only if the data fix no shape: few failures seldom disprove a level
// failure rate, but they do not prove one.
func (r *Ranking) Best() *Model {
	models := r.eligible()
	if len(models) == 0 {
		return nil
	}
	return models[max(slices.IndexFunc(models, func(m *Model) bool { return m.Family != dist.ExponentialFamily }), 0)]
}

// Plausible returns the models that the data do not reject, by ascending Score: those
// with enough failures whose Score is at most 6 above the best.
func (r *Ranking) Plausible() []*Model {
	best := r.Best()
	return slices.DeleteFunc(r.eligible(), func(m *Model) bool { return m.Score() > best.Score()+rejectingScore || r.Rejects(m) })
}

// Lasting returns the ranking with a recommended model whose mean life is finite, if the data allow one: the Weibull, or else the best.
func (r *Ranking) Lasting() *Ranking {
	infinite := func(m *Model) bool { return math.IsInf(dist.Mean(m.Life), 1) }
	if r.Recommended == nil || !infinite(r.Recommended) {
		return r
	}
	models := slices.DeleteFunc(r.Plausible(), func(m *Model) bool { return infinite(m) || m.Family == dist.ExponentialFamily })
	if len(models) == 0 {
		return r
	}
	return &Ranking{r.Candidates, models[max(slices.Index(models, r.Of(dist.WeibullFamily).Model), 0)]}
}

// Rejects reports whether a model of the same sample fits worse than the best, and has
// a Score more than 6 above it. One that only has needless parameters is not rejected.
// The exponential also is if the Weibull's 95% bounds leave out a shape of 1.
func (r *Ranking) Rejects(m *Model) bool {
	best, weibull := r.Best(), r.Of(dist.WeibullFamily).Model
	if m.Family == dist.ExponentialFamily && weibull != nil && SameLife(m, []*Model{weibull}).P < 0.05 {
		return true
	}
	return best != nil && m.Score() > best.Score()+rejectingScore && m.LogLikelihood < best.LogLikelihood-1
}
