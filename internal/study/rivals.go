package study

import (
	"context"
	"slices"

	"relkit/internal/base/parallel"
)

// Rival is one decision under one of the life models that the data allow.
type Rival[T any] struct {
	Model  *Model
	Result T
	// Chosen marks the study's own model, and Rejected one that the data reject.
	Chosen, Rejected bool
}

// Rivals makes one decision, without ranges, under the study's own model, every
// family that the data do not reject, and Kaplan-Meier. The own model comes
// first, and a rival to which the decision does not apply is left out. inputs are
// those that the decision used, so that all rivals get the same defaults.
func Rivals[T any](ctx context.Context, e *Engine, s Study, inputs Inputs, decide func(context.Context, Study) (T, error)) ([]Rival[T], error) {
	own, err := e.Model(ctx, s)
	if err != nil || own.Selection == nil {
		return nil, err
	}
	ranking, err := e.ranking(ctx, own.Selection, fitOptions(s.Settings, own.Selection))
	if err != nil {
		return nil, err
	}
	for _, input := range inputs {
		if input.Default {
			if err := input.Field.SetNumbers(&s.Settings, input.Value); err != nil {
				return nil, err
			}
		}
	}
	s = s.WithoutRanges()
	studies, rejected := []Study{s}, own.Origin == Fitted && len(s.Settings.Model.Fixed) == 0 && ranking.Rejects(own.Fit)
	names := []string{}
	for _, m := range ranking.Plausible() {
		names = append(names, m.Family.Name)
	}
	for _, name := range append(names, KaplanMeier) {
		if name != own.Name || len(s.Settings.Model.Fixed) > 0 {
			other := s
			other.Settings.Model.Dist, other.Settings.Model.Fixed = name, nil
			studies = append(studies, other)
		}
	}
	rivals := make([]Rival[T], len(studies))
	err = parallel.Each(ctx, len(studies), nil, func(i int) error {
		model, err := e.Model(ctx, studies[i])
		if err == nil {
			rivals[i].Result, err = decide(ctx, studies[i])
		}
		if err == nil {
			rivals[i].Model, rivals[i].Chosen, rivals[i].Rejected = model, i == 0, i == 0 && rejected
		} else if i == 0 {
			return err
		}
		return nil
	})
	return slices.DeleteFunc(rivals, func(r Rival[T]) bool { return r.Model == nil }), err
}
