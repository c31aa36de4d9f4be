package snapshots

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/analysis/snapshot"
	"relkit/importers"
	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/study"
	"relkit/internal/view"
)

// Result is life as estimated from a census. Exactly one of fit, ordinate and fleet is set.
type Result struct {
	population *engine.Population
	// reading is how the book was read, which may differ from the study's way.
	reading, studyReading importers.Options
	ages                  bool
	uncertainty           study.Uncertainty
	inputs                study.Inputs
	horizon               float64
	snapshot.Moments
	// shapes are those of all the times, or with types of each of the fleet's holdings.
	shapes []shape

	fit      *oneLife
	ordinate *snapshot.Ordinate
	fleet    *snapshot.Fleet
	// demand is nil unless the fleet has a process.
	demand *snapshot.Demand
}

// shape is that of one set of recurrence times.
type shape struct {
	histogram []snapshot.Bin
	rise      snapshot.Rise
	// weibull is the shape of a Weibull fitted to the times, or NaN if there is none.
	weibull float64
}

// oneLife is the life model of a snapshot without types.
type oneLife struct {
	engine.ModelWithDraws
	lifeBounds
	// ranking is nil where the user chose the family.
	ranking *fit.Ranking
}

type lifeBounds struct {
	parameters []fit.Interval
	b10        fit.Interval
	moments    snapshot.Moments
}

func compute(ctx context.Context, e *engine.Engine, s study.Study) (r *Result, err error) {
	r = &Result{studyReading: s.Reading, ages: AreAges.In(s.Settings).Meaning, inputs: study.Inputs{Settings: s.Settings}}
	if r.reading, err = reading(ctx, e, s); err != nil {
		return nil, err
	}
	s.Reading, r.uncertainty = r.reading, r.inputs.Uncertainty()
	if r.population, err = e.Population(ctx, s); err != nil {
		return nil, err
	}
	if err := r.estimate(ctx, e, s); err != nil {
		return nil, err
	}
	r.horizon = r.inputs.NumberOr(Horizon, numeric.Round(3*r.Mean().Estimate))
	samples := []*life.Sample{r.population.Sample}
	if r.fleet != nil {
		samples = numeric.Map(r.fleet.Holdings, func(h snapshot.Holding) *life.Sample { return h.Sample })
		r.demand, err = engine.Remember(ctx, r.population.Memo, engine.Key(r.fleet, r.horizon), func() (*snapshot.Demand, error) {
			return r.fleet.Demand(ctx, r.horizon, e.Progress)
		})
		if err != nil && !errors.Is(err, snapshot.ErrNoProcess) {
			return nil, err
		}
	}
	r.shapes, err = engine.Remember(ctx, r.population.Memo, engine.Key(r.population, r.fleet), func() ([]shape, error) {
		return numeric.Map(samples, func(sample *life.Sample) shape { return shapeOf(ctx, sample) }), nil
	})
	return r, err
}

func (r *Result) estimate(ctx context.Context, e *engine.Engine, s study.Study) (err error) {
	switch {
	case r.ages && r.population.Suspensions > 0:
		return AreAges.Errorf("cannot be ages, since some rows have failed and some are running: choose times to the next failure, or keep only the items in service")
	case r.population.HasTypes():
		if r.fleet, err = r.estimateFleet(ctx, e, s.Settings); err == nil {
			r.Moments = r.fleet.Moments
		}
	case s.Settings.Snapshot.Transitions != nil:
		return errors.New("a transition matrix needs types of item, and the data have none: add a column named from, or leave the matrix out")
	case ByOrdinate.In(s.Settings).Meaning:
		if r.ordinate, err = snapshot.NewOrdinate(r.population.Sample, r.uncertainty.Confidence); err == nil {
			r.Moments = r.ordinate.Moments
		}
	default:
		if r.fit, err = fitOneLife(ctx, e, s); err == nil {
			r.Moments = r.fit.moments
		}
	}
	return err
}

// estimateFleet estimates the Markov renewal process.
func (r *Result) estimateFleet(ctx context.Context, e *engine.Engine, s study.Settings) (_ *snapshot.Fleet, err error) {
	u := r.uncertainty
	o := snapshot.Options{Ordinate: ByOrdinate.In(s).Meaning, Transitions: s.Snapshot.Transitions,
		Draws: u.Draws, Seed: u.Seed, Confidence: u.Confidence, Progress: e.Progress}
	if s.Shapes() != nil && !o.Ordinate {
		return nil, study.ShapeRange.Errorf("needs lives, and a snapshot has none: fix the shape at one value instead")
	}
	if name := strings.TrimSpace(s.Model.Dist); name != "" && !o.Ordinate {
		if o.Family, err = dist.Lookup(name); err != nil {
			return nil, fmt.Errorf("a snapshot is fitted in one family, and %w", err)
		}
		o.Fixed = s.FitOptions().Fixed
	}
	key := struct {
		matrix      *life.Transitions
		family      *dist.Family
		fixed       engine.List
		ordinate    bool
		uncertainty study.Uncertainty
	}{o.Transitions, o.Family, engine.ListOf(o.Fixed), o.Ordinate, u}
	return engine.Remember(ctx, r.population.Memo, key,
		func() (*snapshot.Fleet, error) { return snapshot.Estimate(ctx, r.population.Recurrences, o) })
}

func fitOneLife(ctx context.Context, e *engine.Engine, s study.Study) (*oneLife, error) {
	m, err := e.ModelWithDraws(ctx, s)
	if err == nil {
		m, err = m.InSteadyState(ctx)
	}
	if err != nil {
		return nil, err
	}
	if m.Fit == nil {
		return nil, errors.New("a snapshot is fitted in one family: choose a distribution as the life model")
	}
	if math.IsInf(dist.Mean(m.Life), 1) {
		return nil, errors.New("the mean life of this model is infinite, so no fleet of it is in steady state: choose another life model")
	}
	l, options := &oneLife{ModelWithDraws: m}, s.Settings.BoundOptions()
	l.lifeBounds, err = engine.Remember(ctx, m.Memo, engine.Key(m.ModelKey(), options), func() (b lifeBounds, _ error) {
		b.b10, b.moments = m.Bounds(engine.BLife(0.1)), snapshot.MomentsOf(m.Life, m.Draws.Lives, m.Uncertainty.Confidence)
		for i := range m.Parameters {
			b.parameters = append(b.parameters, m.Fit.ParameterBounds(i, options).Widened())
		}
		// The same bounds as on the life model's own page.
		if m.Fitted() {
			b.moments.Raw[0] = m.Bounds(engine.MeanLife)
		}
		return b, nil
	})
	if err == nil && m.Recommended {
		l.ranking, err = m.Population.Ranking(ctx, s.Settings)
	}
	return l, err
}

func shapeOf(ctx context.Context, sample *life.Sample) shape {
	s := shape{snapshot.Histogram(sample), snapshot.FindRise(sample), math.NaN()}
	if m, err := fit.Fit(ctx, sample, dist.WeibullFamily, fit.Options{Recurrence: true}); err == nil {
		s.weibull = m.Life.(dist.Weibull).Shape
	}
	return s
}

// positions returns the size of the census.
func (r *Result) positions() int { return r.population.Failures + r.population.Suspensions }

func compare(ctx context.Context, e *engine.Engine, s study.Study) (*view.Comparison, error) {
	own, err := compute(ctx, e, s.WithoutRanges())
	switch {
	case err != nil:
		return nil, err
	case own.fleet != nil:
		return page.NoComparison("Each type or transition has a family of its own. To try another for all of them, choose it as the life model."), nil
	case own.fit == nil:
		return page.NoComparison("The ordinate method assumes no model. Fit one to compare the families."), nil
	}
	s.Reading = own.reading
	models, err := engine.UnderEachModel(ctx, e, s, nil, func(ctx context.Context, e *engine.Engine, s study.Study) (*engine.Model, error) {
		return e.Model(ctx, s)
	})
	if err != nil {
		return nil, err
	}
	age := own.fit.Formats.Age
	return page.CompareValues("mean life", 0, models,
		page.OfEach("Mean life", age, models, func(m *engine.Model) float64 { return dist.Mean(m.Life) }),
		page.OfEach("B10 life", age, models, func(m *engine.Model) float64 { return dist.Quantile(m.Life, 0.1) })), nil
}
