package resultpage

import (
	"errors"
	"slices"

	"relkit/analysis/dist"
	"relkit/gui/internal/form"
	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/importers"
	"relkit/internal/page"
	"relkit/internal/page/snapshots"
	"relkit/internal/study"
	"relkit/internal/view"
)

// modelInputs are the controls of a page's Pickers, whose choices come from the data.
type modelInputs struct {
	ws         *workspace.Workspace
	pickers    map[*study.Field]form.Input
	advice     form.Input
	parameters map[*dist.Family][]form.Input
}

func newModelInputs(ws *workspace.Workspace, files Files, refusal func(*study.Field) string) *modelInputs {
	m := &modelInputs{ws: ws, parameters: map[*dist.Family][]form.Input{}}
	group, mode := form.Filters(ws)
	family := form.Choice(study.Dist.Label, func(name string) { form.ChooseModel(ws, name) }, func(picker *ui.Picker) {
		picker.Set(form.ModelOptions(ws), ws.Study().Settings.Model.Dist)
	})
	m.pickers = map[*study.Field]form.Input{study.Dist: family, study.Group: group, study.Mode: mode,
		study.ShapeRange:      newShapeRangeInput(ws, func() string { return refusal(study.ShapeRange) }),
		snapshots.Transitions: newTransitionsInput(ws, files)}
	advice := ui.Paragraph("", ui.SmallPrint)
	m.advice = form.Input{Box: advice, Render: func() {
		text := "Type a parameter to hold it fixed; the rest are fitted."
		if ws.Study().Settings.Model.Dist == "" {
			text = "Choose a distribution to fix any of its parameters."
		}
		advice.Set(text)
	}}
	return m
}

// inputs returns the controls that a page shows above its own fields.
func (m *modelInputs) inputs(p *page.Page) (list []form.Input) {
	for _, f := range p.Pickers {
		list = append(list, m.pickers[f])
		if f == study.Dist {
			list = append(list, m.belowFamily()...)
		}
	}
	return list
}

func (m *modelInputs) belowFamily() (list []form.Input) {
	s := m.ws.Study()
	f, err := dist.Lookup(s.Settings.Model.Dist)
	if err == nil {
		list = append(list, m.parameterInputs(f)...)
	}
	if s.Book != nil && (err == nil || s.Settings.Model.Dist == "") {
		list = append(list, m.advice)
	}
	return list
}

func (m *modelInputs) parameterInputs(f *dist.Family) []form.Input {
	if _, made := m.parameters[f]; made {
		return m.parameters[f]
	}
	ws := m.ws
	for _, p := range f.Parameters {
		n := form.NewNumber(ws, parameterSetting(ws, p))
		m.parameters[f] = append(m.parameters[f], form.Input{Box: n.Box, Number: n, Render: func() {
			unit, hint := "", "fitted"
			if p.AgePower == 1 {
				unit = form.UnitOf(ws, study.Age)
			}
			if ws.Study().Book == nil {
				hint = ""
			}
			n.Render(unit, hint, "")
		}})
	}
	return m.parameters[f]
}

func parameterSetting(ws *workspace.Workspace, p dist.Parameter) form.NumberSetting {
	named := func(fixed study.Parameter) bool { return fixed.Name == p.Name }
	return form.NumberSetting{
		Label: view.ParameterLabel(p),
		Get: func(s study.Study) []float64 {
			if i := slices.IndexFunc(s.Settings.Model.Fixed, named); i >= 0 {
				return []float64{s.Settings.Model.Fixed[i].Value}
			}
			return nil
		},
		Set: func(s *study.Study, values ...float64) error {
			fixed := slices.DeleteFunc(slices.Clone(s.Settings.Model.Fixed), named)
			if len(values) == 0 && ws.Study().Book == nil {
				return errors.New("without data, every parameter needs a value")
			}
			for _, value := range values {
				if err := p.Check(value); err != nil {
					return err
				}
				fixed = append(fixed, study.Parameter{Name: p.Name, Value: value})
			}
			s.Settings.Model.Fixed = fixed
			return nil
		},
	}
}

// newTransitionsInput returns the picker of a snapshot's transition matrix. It
// is hidden unless the data have item types.
func newTransitionsInput(ws *workspace.Workspace, files Files) form.Input {
	const fromFile = "file"
	loaded := func() bool { return ws.Study().Settings.Snapshot.Transitions != nil }
	return form.Choice(snapshots.Transitions.Label, func(value string) {
		if value == fromFile {
			files.OpenFor(snapshots.Transitions)
		} else {
			ws.Change(func(s *study.Study) { s.Settings.Snapshot.Transitions = nil })
		}
	}, func(picker *ui.Picker) {
		chosen := ""
		if loaded() {
			chosen = fromFile
		}
		picker.Set([]ui.Option{{Label: "Estimated from the data"}, {Value: fromFile, Label: "From a file…"}}, chosen)
	}).When(func() bool {
		return loaded() || ws.Facts.Data != nil &&
			slices.ContainsFunc(ws.Facts.Data.Columns, func(c importers.Column) bool { return c.Role == importers.RoleFrom })
	})
}
