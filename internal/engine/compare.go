package engine

import (
	"context"
	"slices"

	"relkit/internal/base/parallel"
	"relkit/internal/study"
)

// Under is one decision under one of the life models that the data allow.
type Under[T any] struct {
	Model  *Model
	Result T
	// Chosen marks the study's own model, and Rejected says that the data reject it.
	Chosen, Rejected bool
	// Pooled says that the study's own model has ranges, which allow for the other families.
	Pooled bool
}

// UnderEachModel makes one decision, without ranges, under the study's own model, every
// family that the data do not reject, and Kaplan-Meier. The own model comes first, and
// another under which the decision cannot be made is left out. The study must have data.
// inputs are those that the decision used, so that all models get the same defaults.
func UnderEachModel[T any](ctx context.Context, e *Engine, s study.Study, inputs []study.Input,
	decide func(context.Context, *Engine, study.Study) (T, error),
) ([]Under[T], error) {
	for _, input := range inputs {
		if input.Default {
			if err := input.Field.SetNumbers(&s.Settings, input.Value); err != nil {
				return nil, err
			}
		}
	}
	studies, rejected, err := e.eachModel(ctx, s.WithoutRanges())
	if err != nil {
		return nil, err
	}
	all := make([]Under[T], len(studies))
	err = parallel.Each(ctx, len(studies), nil, func(i int) error {
		model, err := e.Model(ctx, studies[i])
		if err == nil {
			all[i].Result, err = decide(ctx, e, studies[i])
		}
		if err == nil {
			all[i].Model, all[i].Chosen, all[i].Rejected = model, i == 0, i == 0 && rejected
			all[i].Pooled = model.Pool != nil && !s.Settings.RangesOff()
		} else if i == 0 {
			return err
		}
		return nil
	})
	return slices.DeleteFunc(all, func(u Under[T]) bool { return u.Model == nil }), err
}

// eachModel returns the study followed by its variants, and whether the data reject its own model.
func (e *Engine) eachModel(ctx context.Context, s study.Study) (studies []study.Study, rejected bool, err error) {
	own, err := e.Model(ctx, s)
	if err != nil {
		return nil, false, err
	}
	ranking, err := own.Population.Ranking(ctx, s.Settings)
	if err != nil {
		return nil, false, err
	}
	studies, free := []study.Study{s}, len(s.Settings.Model.Fixed) == 0 && own.Posterior == nil
	add := func(name string) {
		if name != own.Name || !free {
			s.Settings.Model.Choose(name)
			s.Settings.Model.ShapeRange = nil
			studies = append(studies, s)
		}
	}
	for _, m := range ranking.Plausible() {
		add(m.Family.Name)
	}
	add(study.KaplanMeier)
	return studies, own.Fitted() && free && ranking.Rejects(own.Fit), nil
}
