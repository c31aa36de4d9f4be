package page

import (
	"context"
	"fmt"
	"math"

	"relkit/analysis/dist"
	"relkit/internal/base/prose"
	"relkit/internal/engine"
	"relkit/internal/study"
	"relkit/internal/view"
)

// Cover is a reserve or a stock, with what it would be under other assumptions.
type Cover struct {
	Own float64
	// OneFamily takes the recommended family to be right, and is NaN unless the ranges pool it with others.
	// WearOut takes wear-out to be starting, and is NaN unless that would need more.
	OneFamily, WearOut float64
	// Reach is the greatest age that it depends on.
	Reach float64
}

// Completed finds the others, with a function that gives the same reserve or stock on any draws.
// OneFamily may be known already. One that cannot be found is left out.
func (c Cover) Completed(ctx context.Context, e *engine.Engine, m engine.ModelWithDraws,
	on func(engine.ModelWithDraws) (float64, error),
) (Cover, error) {
	c.WearOut = math.NaN()
	if !m.Ranged() || m.PowerLaw != nil {
		return c, nil
	}
	under := func(other engine.ModelWithDraws, err error) (value float64) {
		if err == nil {
			value, err = on(other)
		}
		if err != nil {
			return math.NaN()
		}
		return value
	}
	// Where one family is all but the whole pool, there is nothing to set beside it.
	if m.Pool != nil && math.IsNaN(c.OneFamily) && m.Pool.Weight(m.Family) < 0.99 {
		c.OneFamily = under(e.InOneFamily(ctx, m))
	}
	if isBeyond(m, c.Reach) && m.Population.HasLives() {
		if need := under(e.WearingOut(ctx, m)); need > c.Own {
			c.WearOut = need
		}
	}
	return c, ctx.Err()
}

// worthAWarning is the ratio beyond which two covers, or two ages, differ enough to warn of.
const worthAWarning = 1.1

// farBeyond is the multiple of the oldest age from which doubt about the shape makes most of a range.
const farBeyond = 1.5

// Show says what the cover rests on, and what the data cannot tell. noun names it, and shown
// turns a value into money or spares. Its card, if it has one, gains the figure for one family.
func (c Cover) Show(v *view.View, m engine.ModelWithDraws, noun string, card *view.Figure, shown func(float64) view.Number) {
	if !math.IsNaN(c.OneFamily) {
		c.showOneFamily(v, m, noun, card, shown(c.OneFamily))
	}
	whatIf := ""
	if !math.IsNaN(c.WearOut) {
		other := shown(c.WearOut).Figure(prose.Capital(noun) + " if wear-out is starting")
		v.Details = append(v.Details, other)
		whatIf = fmt.Sprintf(" If wear-out is starting, the %s could have to be %s.", noun, other.Value)
		v.Method = append(v.Method, "The figure for wear-out is a what-if. It gives the life a second part with a Weibull shape of 4, "+
			"as large as the data could be hiding. Use it to judge the risk, and not as the "+noun+".")
	}
	sayReach(v, m, c.Reach, whatIf, c.WearOut > worthAWarning*c.Own+1)
}

func (c Cover) showOneFamily(v *view.View, m engine.ModelWithDraws, noun string, card *view.Figure, shown view.Number) {
	ifRight := " if the " + m.Noun + " is right"
	other := shown.Figure(prose.Capital(noun) + ifRight)
	v.Details = append(v.Details, other)
	aside := other.Value
	if c.Own == c.OneFamily {
		aside = "the same"
		v.Method = append(v.Method, "Allowing for the other families does not raise the "+noun+" here, "+
			"and it is never set below that of the "+m.Noun+" alone.")
	}
	if card != nil {
		card.Aside = aside + ifRight
	}
	const narrow = "If you know the family or the shape from earlier products, give that on the Life model page (--dist, --shape-range)"
	switch {
	case max(c.Own, c.OneFamily) > worthAWarning*min(c.Own, c.OneFamily)+1:
		v.Warnf("Several families fit these data but differ on this question, and the %s allows for them all. It is %s%s. %s.",
			noun, other.Value, ifRight, narrow)
		v.Offer("Assume the "+m.Noun, func(s *study.Study) { s.Settings.Model.Choose(m.Name) })
	case isBeyond(m, c.Reach/farBeyond):
		v.Notef("%s, to narrow the range.", narrow)
	}
}

// SayReach says how far the data reach, if a result depends on greater ages.
func SayReach(v *view.View, m engine.ModelWithDraws, reach float64) { sayReach(v, m, reach, "", false) }

func isBeyond(m engine.ModelWithDraws, reach float64) bool {
	oldest := m.DataReach()
	return oldest > 0 && reach > oldest
}

// sayReach only notes it where the question goes little further, or few units get that far.
func sayReach(v *view.View, m engine.ModelWithDraws, reach float64, whatIf string, matters bool) {
	if !isBeyond(m, reach) {
		return
	}
	oldest, needed := m.DataReach(), "the whole life"
	if !math.IsInf(reach, 1) {
		needed = "ages up to " + m.Formats.Age.Text(reach)
	}
	remarks := &v.Notes
	if many := m.PowerLaw != nil || dist.Survival(m.Life, oldest) > 0.25; matters || many && reach > worthAWarning*oldest {
		remarks = &v.Warnings
	}
	*remarks = append(*remarks, fmt.Sprintf("The data reach %s, and this answer needs %s. "+
		"No range allows for a kind of failure that has not begun.%s", m.Formats.Age.Text(oldest), needed, whatIf))
}
