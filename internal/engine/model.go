package engine

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/study"
	"relkit/internal/view"
	"relkit/policy"
)

// Model is the life on which a study's decisions rest.
type Model struct {
	Source Source
	Description
	// Population is nil without data.
	Population *Population
	Unit       life.Unit
	// Typical is an age by which to scale curves and defaults.
	Typical float64
	// Memo is where to remember work on the model.
	Memo *Memo

	among amongParts
}

// Model returns the study's life model.
func (e *Engine) Model(ctx context.Context, s study.Study) (_ *Model, err error) {
	if err := checkModel(s.Settings); err != nil {
		return nil, err
	}
	m := Model{Unit: s.Reading.Unit, Memo: e.typed}
	if s.Book != nil {
		if m.Population, err = e.Population(ctx, s); err != nil {
			return nil, err
		}
		m.Unit, m.Memo = m.Population.Unit, m.Population.Memo
	}
	if m.among, err = e.lendingToOpenPart(ctx, s, m.Population); err != nil {
		return nil, err
	}
	return m.under(ctx, s.Settings)
}

func checkModel(s study.Settings) error {
	return cmp.Or(study.FitMethod.Validate(s), study.FitRanks.Validate(s), s.CheckShapes())
}

// under completes a model that has no life yet.
func (m Model) under(ctx context.Context, s study.Settings) (*Model, error) {
	r := m.request(s)
	return Remember(ctx, m.Memo, Key(r.key(), Key(m.Unit, m.among.stream)), func() (*Model, error) { return m.withLife(ctx, r) })
}

func (m Model) request(s study.Settings) request { return newRequest(m.Population, s).among(m.among) }

func (m Model) withLife(ctx context.Context, r request) (_ *Model, err error) {
	if m.Source, err = newSource(ctx, r); err != nil {
		return nil, err
	}
	m.Description = m.Source.Describe()
	m.Typical = policy.TypicalLife(m.Life)
	if !(m.Typical > 1e-100 && m.Typical < 1e100) {
		return nil, errors.New("the life model puts a typical life beyond 1e-100 to 1e100: check its parameters, or the unit of age")
	}
	return &m, nil
}

// Refit returns the model that the settings give for other shipments than the data's.
func (m *Model) Refit(ctx context.Context, s study.Settings, shipments *life.Shipments) (*Model, error) {
	if m.Given {
		return m, nil
	}
	sample, err := life.NewSample(shipments.Observations())
	if err != nil {
		return nil, err
	}
	other := *m
	other.Population = &Population{Records: m.Population.Records, Sample: sample, mode: allModes}
	return other.withLife(ctx, other.request(s))
}

// Oldest returns the age beyond which the model is extrapolated; 0 without data.
func (m *Model) Oldest() float64 {
	if m.Population == nil || m.Given {
		return 0
	}
	return m.Population.Sample.Oldest()
}

// Span returns a number of typical lives, but at most a multiple of the ages
// that the data cover.
func (m *Model) Span(lives, ofOldest float64) float64 {
	span := min(lives*m.Typical, dist.KnownUntil(m.Life))
	if oldest := m.Oldest(); oldest > 0 {
		span = min(span, ofOldest*oldest)
	}
	return span
}

// WithinKnown drops the ages at which the life is not identified.
func (m *Model) WithinKnown(ages []float64) []float64 {
	until := dist.KnownUntil(m.Life)
	return slices.DeleteFunc(ages, func(t float64) bool { return t > until })
}

// ExtrapolatedFrom returns the oldest age in the data, or 0 if the model has
// practically no life longer than that.
func (m *Model) ExtrapolatedFrom() float64 {
	const nearlyAllFailed = 3.9 // a cumulative hazard: 98%
	if oldest := m.Oldest(); !m.ModelFree && m.Life.CumulativeHazard(oldest) < nearlyAllFailed {
		return oldest
	}
	return 0
}

// InBrief returns, for instance, "Weibull β 2.6, η 2,940 h".
func (m *Model) InBrief() string {
	if m.Family == nil || len(m.Parameters) > 2 {
		return m.Title
	}
	return m.Title + " " + view.FormatsOf(m.Unit, "").Parameters(m.Family, m.Parameters)
}
