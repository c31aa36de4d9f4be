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
	// Recommended is the Weibull, unless an eligible family's BIC is lower by
	// more than 2. It is nil if no family has an estimate.
	Recommended *Model
}

// The differences of BIC that overturn the Weibull, and that reject a family:
// "positive" and "strong" evidence on the scale of Kass and Raftery (1995).
const (
	overturningBIC = 2
	rejectingBIC   = 6
)

// Rank fits every family. One family's failure does not stop the others.
func Rank(ctx context.Context, sample *life.Sample, options Options) (*Ranking, error) {
	if len(options.Fixed) > 0 {
		return nil, errors.New("a fixed parameter belongs to one family: name the distribution as well")
	}
	p, families := newProblem(sample, options), dist.Families()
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
	if weibull := r.Of(dist.WeibullFamily); weibull.Model != nil && weibull.bic() <= r.Recommended.BIC()+overturningBIC {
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

func (c Candidate) eligible() bool {
	return c.Model != nil && !c.Model.AtBound() && c.Model.problem.failures >= FailuresNeeded(c.Family)
}

// Of returns a family's candidate.
func (r *Ranking) Of(family *dist.Family) Candidate {
	if i := slices.IndexFunc(r.Candidates, func(c Candidate) bool { return c.Family == family }); i >= 0 {
		return r.Candidates[i]
	}
	return Candidate{Family: family, Err: errors.New("the family was not ranked")}
}

// Best returns the model of lowest BIC among those with enough failures, or nil.
func (r *Ranking) Best() *Model {
	if i := slices.IndexFunc(r.Candidates, Candidate.eligible); i >= 0 {
		return r.Candidates[i].Model
	}
	return nil
}

// Plausible returns the models that the data do not reject, best first: those
// with enough failures whose BIC is within 6 of the best.
func (r *Ranking) Plausible() []*Model {
	var models []*Model
	for _, c := range r.Candidates {
		if c.eligible() && c.bic() <= r.Best().BIC()+rejectingBIC {
			models = append(models, c.Model)
		}
	}
	return models
}

// Rejects reports whether a model of the same sample fits worse than the best, and
// has a BIC more than 6 above it. One that only has needless parameters is not rejected.
func (r *Ranking) Rejects(m *Model) bool {
	best := r.Best()
	return best != nil && m.BIC() > best.BIC()+rejectingBIC && m.LogLikelihood < best.LogLikelihood-1
}
