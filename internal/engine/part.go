package engine

import (
	"cmp"
	"context"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/importers"
	"relkit/internal/base/numeric"
	"relkit/internal/study"
)

// MostThorough is the number of parts up to which each is tried in every family, with all the draws.
const MostThorough = 20

// briefFamilies are those that are quick to fit and to draw from.
var briefFamilies = []*dist.Family{dist.ExponentialFamily, dist.WeibullFamily, dist.LognormalFamily, dist.LoglogisticFamily,
	dist.InverseWeibullFamily}

// amongParts is what a life owes to being that of one part among others.
type amongParts struct {
	// lends says that a part with few failures may borrow its shape, from the range if that is not nil.
	lends  bool
	shapes *fit.ShapeRange
	// brief keeps the choice to the briefFamilies, and lasting to those with a mean life if the data allow one.
	brief, lasting bool
	// stream, if not 0, puts the draws in an order of the part's own. With one seed they would otherwise rise and fall with the others'.
	stream int
}

func hasFewFailures(p *Population) bool {
	return p != nil && p.HasLives() && p.Sample.Failures() < fit.EnoughForShape
}

// Lends reports that some part has so few failures that it may take its shape from elsewhere.
func (s *Split) Lends() bool {
	return s != nil && slices.ContainsFunc(s.Parts, func(p Part) bool {
		return hasFewFailures(p.Population) && (s.Shapes() != nil || p.Population.Sample.Failures() == 0)
	})
}

func (s *Split) lending(set study.Settings, p *Population) amongParts {
	if s == nil || !hasFewFailures(p) || study.OwnShapes.On(set) {
		return amongParts{lasting: true}
	}
	return amongParts{lasting: true, lends: true, shapes: s.Shapes()}
}

// among lends a shape unless the user has said what it is. A part without failures gets a limit, whatever the model named.
func (r request) among(parts amongParts) request {
	r.brief, r.lasting = parts.brief, parts.lasting
	if !parts.lends || r.shapes != nil || len(r.options.Fixed) > 0 || r.name == dist.ExponentialFamily.Name {
		return r
	}
	none, weibull := r.population.Sample.Failures() == 0, r.name == "" || r.name == dist.WeibullFamily.Name
	switch {
	case parts.shapes != nil && (none || weibull && r.options.Method == fit.MaximumLikelihood):
		r.name, r.options, r.shapes, r.borrowed = "", fit.Options{}, parts.shapes, true
	case none:
		r.name, r.options = dist.ExponentialFamily.Name, fit.Options{}
	}
	return r
}

// lendingToOpenPart gives the open part the life that it has among the others.
func (e *Engine) lendingToOpenPart(ctx context.Context, s study.Study, p *Population) (amongParts, error) {
	row := s.Settings.OpenPart()
	if row == nil || p == nil || p.Sample.Failures() >= fit.EnoughForShape {
		return amongParts{lasting: row != nil}, nil
	}
	split, err := e.Split(ctx, s)
	if err != nil || split == nil || !study.SameName(*split.By.Text(&s.Settings), row.Name) {
		return amongParts{}, ctx.Err() // It stands by itself.
	}
	return split.lending(s.Settings, p), nil
}

// TypedPart returns one that has no data. Its stream must be no other part's.
func (e *Engine) TypedPart(ctx context.Context, name string, stream int) (Part, error) {
	memo, err := Remember(ctx, e.typedParts, name, func() (*Memo, error) { return &Memo{keep: keptOfPart}, nil })
	return Part{Name: name, Stream: stream, Memo: memo}, err
}

// PartModel is ModelWithDraws for one part, under its own settings. The split is nil without data.
func (e *Engine) PartModel(ctx context.Context, s study.Settings, unit life.Unit, split *Split, part Part) (ModelWithDraws, error) {
	if part.Err != nil {
		return ModelWithDraws{}, part.Err
	}
	m := Model{Population: part.Population, Unit: unit, Memo: part.Memo, among: split.lending(s, part.Population)}
	m.among.stream, m.among.brief = part.Stream, split != nil && len(split.Parts) > MostThorough
	model, err := m.under(ctx, s)
	if err != nil {
		return ModelWithDraws{}, err
	}
	return e.withDraws(ctx, model, s)
}

// AsOpenPart returns the study that the pages of the open part compute. It has no data if the part has a life of its own, and is
// not in them.
func (e *Engine) AsOpenPart(ctx context.Context, s study.Study) (_ study.Study, err error) {
	row := s.Settings.OpenPart()
	if row == nil {
		return s, nil
	}
	if s.Book == nil {
		s.Reading.Unit = cmp.Or(s.Reading.Unit, s.Settings.Parts.LifeUnit())
	}
	unit := s.Reading.Unit
	if data, failure := e.AllData(ctx, s); failure == nil {
		unit = data.Unit
		if row.Dist != "" && !HasPart(data, row.Name) {
			s.Book, s.Reading.Unit, s.Settings.Currency = nil, unit, CurrencyOf(s.Settings, data)
		}
	}
	s.Settings, err = s.Settings.AsOpenPart(unit)
	return s, err
}

// HasPart reports a group or a failure mode of the data.
func HasPart(data *importers.Data, name string) bool {
	labels := slices.Concat(data.Groups, data.Modes)
	return slices.Contains(labels, name) || slices.Contains(numeric.Map(labels, importers.PartKey), importers.PartKey(name))
}

// GroupsDiffer returns the p-value of the hypothesis that the population's groups share one life. It is 1 if that cannot be tested.
func (p *Population) GroupsDiffer(ctx context.Context) (float64, error) {
	if len(p.Groups) < 2 || len(p.Groups) > MostGroups || p.Recurrent() {
		return 1, nil
	}
	return Remember(ctx, p.Memo, p, func() (float64, error) {
		groups, err := p.ByGroup(ctx)
		if err != nil {
			return 1, err
		}
		return fit.SameWeibull(p.Sample, numeric.Map(groups, func(g fit.Subset) *life.Sample { return g.Sample }), p.OnlyTotals()), nil
	})
}
