package parts

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"math"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/internal/base/numeric"
	"relkit/internal/engine"
	"relkit/internal/page/replace"
	"relkit/internal/page/spares"
	"relkit/internal/page/warranty"
	"relkit/internal/study"
	"relkit/policy"
)

// row is one part, as the other pages analyse it alone. It is remembered, and must not be modified.
type row struct {
	entry
	inputs                      study.Inputs
	positions                   int
	cost, leadTime, ageInterval float64
	costs                       policy.ReplacementCosts
	// The model is empty if there is an err.
	model engine.ModelWithDraws
	err   error
	wear  wear
	// extrapolated says that a quarter of the mean life lies beyond the data, meanUnseen that most does, and endless that it is infinite.
	extrapolated, meanUnseen, endless bool
	// Each decision is nil if it could not be made, and problems then says why. ladder is nil without a lead time.
	advice   *replace.Advice
	stocking *spares.Stocking
	ladder   *policy.Ladder
	share    *warranty.Share
	problems []string
}

func (x *row) hasLife() bool { return x.err == nil }

// limit reports a part with no failures, whose figures are limits and no estimates.
func (x *row) limit() bool { return x.hasLife() && x.model.Worst }

// pays reports that planned replacement does on the best estimate, at ages that the data reach.
func (x *row) pays() bool {
	return x.advice != nil && x.advice.Best.Pays && !x.advice.BeyondData && !x.limit()
}

// acts reports that it is also likelier to pay than not.
func (x *row) acts() bool { return x.pays() && !(x.advice.Best.ChancePays < 0.5) }

// doubtful reports a part for which planning, although it pays on the best estimate, may well not.
func (x *row) doubtful() bool { return x.acts() && x.advice.Best.ChancePays < 0.9 }

func (r *Result) rowOf(ctx context.Context, e *engine.Engine, x entry, shared study.Settings, sharedKey string) (*row, error) {
	own, err := json.Marshal(x.own)
	if err != nil {
		return nil, err
	}
	return engine.Remember(ctx, x.Memo, engine.Key(engine.Key(sharedKey, string(own)), engine.Key(r.unit, x.Stream)), func() (*row, error) {
		s, err := r.settingsOf(x, shared)
		if err != nil {
			return nil, err
		}
		made := &row{entry: x, inputs: study.Inputs{Settings: s}}
		in := &made.inputs
		made.positions, made.cost, made.costs = spares.ReadPositions(in, x.Population), spares.ReadSpareCost(in), replace.ReadCosts(in)
		made.leadTime, made.ageInterval = in.Optional(spares.LeadTime), in.Optional(spares.AgeInterval)
		model := func(s study.Settings) (engine.ModelWithDraws, error) {
			return e.PartModel(ctx, s, r.unit, r.split, x.Part)
		}
		made.model, made.err = model(s)
		if made.err != nil {
			return made, ctx.Err()
		}
		return made, made.decide(ctx, e, model)
	})
}

// decide returns an error only for a setting that is at fault whatever the part.
func (x *row) decide(ctx context.Context, e *engine.Engine, model func(study.Settings) (engine.ModelWithDraws, error)) (refusal error) {
	try := func(what string, decision func(engine.ModelWithDraws) error) {
		err := decision(x.model)
		if errors.Is(err, policy.ErrTooFar) && x.model.Pool != nil {
			// As on the decision's own page, the recommended family then stands alone.
			s := x.inputs.Settings
			s.Model.Choose(x.model.Name)
			if named, failure := model(s); failure == nil {
				err = decision(named)
			}
		}
		if isShared(err) {
			refusal = err
		} else if err != nil {
			x.problems = append(x.problems, "No "+what+": "+err.Error())
		}
	}
	x.wear, x.meanUnseen = wearOf(ctx, x.model.Model), policy.DataReach(x.model.Oldest()).MissesMean(x.model.Life)
	rate := policy.FailureRate(x.model.Life)
	x.endless, x.extrapolated = rate == 0, rate > 0 && x.model.Oldest() > 0 && rate*dist.RestrictedMean(x.model.Life, x.model.Oldest()) < 0.75
	if x.endless {
		x.problems = append(x.problems, "No cost of failures: the mean life is infinite")
	}
	if x.model.Given || !x.Population.OnlyTotals() {
		try("schedule", func(m engine.ModelWithDraws) (err error) {
			x.advice, err = replace.ForPart(ctx, e, m)
			return err
		})
	}
	try("stock", func(m engine.ModelWithDraws) (err error) {
		if x.stocking, err = spares.ForPart(ctx, e, m); err != nil || x.stocking.Reorder == nil {
			return err
		}
		// One that has no ladder keeps its own stock, and stays out of any budget.
		x.ladder, _ = engine.Remember(ctx, x.Memo, x.stocking.Reorder, func() (*policy.Ladder, error) { return x.stocking.Reorder.Ladder(ctx) })
		return nil
	})
	if warranty.PaidAt(x.inputs.Settings) != warranty.Price {
		try("warranty cost", func(m engine.ModelWithDraws) (err error) {
			x.share, err = warranty.ForPart(ctx, e, m, x.Stream)
			return err
		})
	}
	return cmp.Or(ctx.Err(), refusal)
}

// isShared reports a refusal of a setting that no part has of its own, and that does not turn on the life.
func isShared(err error) bool {
	refusal, ok := errors.AsType[*study.FieldError](err)
	return ok && slices.Contains([]*study.Field{spares.LeadTime, warranty.Discount, warranty.DistanceLimit, warranty.TimeLimit,
		study.Usage}, refusal.Field)
}

// wear answers whether a part wears out.
type wear string

const (
	wearsOut   wear = "Yes"
	wearsLate  wear = "Late in life"
	wearsEarly wear = "Only at first"
	wearsNot   wear = "No"
	wearUnsure wear = "Unclear"
)

// wearOf goes by the 95% bounds of the Weibull shape, where the life is estimated.
func wearOf(ctx context.Context, m *engine.Model) wear {
	course, turn := dist.LevelHazard, 0.0
	if l, smooth := m.Life.(dist.Continuous); smooth {
		last := cmp.Or(m.Oldest(), m.Typical)
		course, turn = dist.ShapeOfHazard(l, numeric.LogSpaced(last/100, last, 60))
	}
	switch {
	case m.Worst || !m.Given && m.Population.OnlyTotals():
		return wearUnsure
	case course == dist.BathtubHazard:
		return wearsLate
	}
	// A failure rate that has turned down before half the units have failed leaves little to forestall.
	rises := wearsOut
	if course == dist.HumpHazard && dist.CDF(m.Life, turn) < 0.5 {
		rises = wearsEarly
	}
	if m.ShapeGiven {
		return cmp.Or(map[dist.HazardShape]wear{dist.RisingHazard: rises, dist.HumpHazard: rises}[course], wearsNot)
	}
	switch shape := shapeBounds(ctx, m); {
	case shape.Lower > 1:
		return rises
	case shape.Upper < 1.25:
		return wearsNot
	}
	return wearUnsure
}

func shapeBounds(ctx context.Context, m *engine.Model) fit.Interval {
	if m.Posterior != nil {
		return m.Posterior.ShapeBounds(0)
	}
	weibull, err := fit.Fit(ctx, m.Population.Sample, dist.WeibullFamily, fit.Options{})
	if err != nil {
		return fit.Interval{Upper: math.Inf(1)}
	}
	return weibull.ParameterBounds(0, fit.BoundOptions{})
}
