package forecast

import (
	"context"

	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/study"
	"relkit/internal/view"
)

func compare(ctx context.Context, e *engine.Engine, s study.Study) (*view.Comparison, error) {
	own, err := computeTotal(ctx, e, s.WithoutRanges())
	if err != nil {
		return nil, err
	}
	var models []engine.Under[*prospect]
	if own.byPart() {
		models, err = underEachFamily(ctx, e, s, own)
	} else {
		models, err = engine.UnderEachModel(ctx, e, s, nil, computeTotal)
	}
	if err != nil {
		return nil, err
	}
	money := own.Formats.Money
	columns := []*view.Column{page.OfEach("Total", view.Plain, models, func(p *prospect) float64 { return p.forecast.Total.Mean }),
		page.OfEach("Next period", view.Plain, models, func(p *prospect) float64 { return p.forecast.Periods[0].Mean }),
		page.OfEach("Cost", money, models, func(p *prospect) float64 { return p.costOf(p.costs.Total).Value })}
	if own.claims != nil && own.hasReserve() {
		columns = append(columns, page.OfEach("Liability", money, models, func(p *prospect) float64 {
			return p.costOf(p.costs.Outstanding).Value
		}))
	}
	return page.CompareValues("forecast total", 1, models, columns...), nil
}

// underEachFamily is engine.UnderEachModel for parts that are fitted one by one. It leaves out the families that they reject.
func underEachFamily(ctx context.Context, e *engine.Engine, s study.Study, own *prospect) (models []engine.Under[*prospect], _ error) {
	pooled, inUse := own.Recommended && !s.Settings.RangesOff(), own.claims.parts.Fits.Fits[0].Family
	s = s.WithoutRanges()
	s.Settings.Model.Choose("")
	free, err := computeTotal(ctx, e, s)
	if err != nil {
		return nil, err
	}
	const negligible = 0.01
	under := func(p *prospect, title string) engine.Under[*prospect] {
		named := &engine.Model{Description: engine.Description{Title: title + " for each part", Noun: view.InProse(title)}}
		return engine.Under[*prospect]{Model: named, Result: p, Chosen: p == own, Pooled: pooled}
	}
	models = append(models, under(own, inUse.Title))
	for _, fit := range free.claims.parts.Fits.Fits {
		if fit.Family == inUse || fit.Weight < negligible {
			continue
		}
		if fit.Family == free.claims.parts.Fits.Fits[0].Family {
			models = append(models, under(free, fit.Family.Title))
			continue
		}
		s.Settings.Model.Choose(fit.Family.Name)
		if other, err := computeTotal(ctx, e, s); err == nil && other.byPart() {
			models = append(models, under(other, fit.Family.Title))
		}
	}
	return models, ctx.Err()
}
