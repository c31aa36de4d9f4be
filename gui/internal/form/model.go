package form

import (
	"cmp"

	"relkit/analysis/dist"
	"relkit/gui/internal/typed"
	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/importers"
	"relkit/internal/engine"
	"relkit/internal/study"
)

// TypedModel returns a family with parameters for the user to type over.
func TypedModel(f *dist.Family) study.ModelSettings {
	model := study.ModelSettings{Dist: f.Name}
	usual := dist.Weibull{Shape: 2, Scale: 1000}
	sketch := dist.Sketch{Weibull: usual, FailureAge: func(share float64) float64 { return dist.Quantile(usual, share) }}
	for i, value := range f.Starts(sketch)[0] {
		model.Fixed = append(model.Fixed, study.Parameter{Name: f.Parameters[i].Name, Value: typed.Rounded(value, 3)})
	}
	return model
}

// ModelOptions lists the life models that the study can have.
func ModelOptions(ws *workspace.Workspace) []ui.Option {
	if ws.Study().Book != nil && len(ws.Facts.Summary.Models) > 0 {
		return Options(ws.Facts.Summary.Models)
	}
	return Options(engine.FamilyChoices(ws.Study()))
}

// ChooseModel takes one of the ModelOptions.
func ChooseModel(ws *workspace.Workspace, name string) {
	if name == ws.Study().Settings.Model.Dist {
		return
	}
	ws.Change(func(s *study.Study) {
		s.Settings.Model.Choose(name)
		if f, err := dist.Lookup(name); err == nil && s.Book == nil {
			s.Settings.Model.Fixed = TypedModel(f).Fixed
		}
	})
}

// Filters returns the pickers of a group and of a failure mode. Each is hidden
// while the data offer no choice.
func Filters(ws *workspace.Workspace) (group, mode Input) {
	filter := func(f *study.Field, all string, labels func(*importers.Data) []string) Input {
		var choices []string
		chosen := func() string { return *f.Text(new(ws.Study().Settings)) }
		picked := func(value string) { ws.Change(func(s *study.Study) { *f.Text(&s.Settings) = value }) }
		return Choice(f.Label, picked, func(picker *ui.Picker) {
			choices = labels(cmp.Or(ws.Facts.Data, &importers.Data{}))
			picker.Set(append([]ui.Option{{Label: all}}, ui.PlainOptions(choices[:min(len(choices), engine.MostGroups)])...), chosen())
		}).When(func() bool { return len(choices) > 1 || chosen() != "" })
	}
	return filter(study.Group, "All groups", func(d *importers.Data) []string { return d.Groups }),
		filter(study.Mode, "All modes", func(d *importers.Data) []string { return d.Modes })
}
