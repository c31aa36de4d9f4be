package gui

import (
	"errors"
	"slices"
	"strings"

	"relkit/analysis/dist"
	"relkit/gui/internal/typed"
	"relkit/gui/internal/ui"
	"relkit/internal/study"
)

func (w *window) typeDistribution() {
	s := w.blankStudy()
	s.Source.Name = "Known distribution"
	s.Reading.Unit = "hour"
	s.Settings.Model = typedModel(dist.WeibullFamily)
	w.begin(s, study.FitAnalysis)
}

// typedModel returns a family with parameters for the user to type over.
func typedModel(f *dist.Family) study.ModelSettings {
	model := study.ModelSettings{Dist: f.Name}
	usual := dist.Weibull{Shape: 2, Scale: 1000}
	sketch := dist.Sketch{Weibull: usual, FailureAge: func(share float64) float64 { return dist.Quantile(usual, share) }}
	for i, value := range f.Starts(sketch)[0] {
		model.Fixed = append(model.Fixed, study.Parameter{Name: f.Parameters[i].Name, Value: typed.Rounded(value, 3)})
	}
	return model
}

func (w *window) modelOptions() []ui.Option {
	if w.study().Book != nil && len(w.facts.summary.Models) > 0 {
		return options(w.facts.summary.Models)
	}
	var choices []ui.Option
	if w.study().Book != nil {
		choices = append(choices, ui.Option{Label: "Recommended"})
	}
	for _, f := range dist.Families() {
		choices = append(choices, ui.Option{Value: f.Name, Label: f.Title})
	}
	return choices
}

func (w *window) chooseModel(name string) {
	if name == w.study().Settings.Model.Dist {
		return
	}
	w.change("", func(s *study.Study) {
		s.Settings.Model.Dist, s.Settings.Model.Fixed = name, nil
		if f, err := dist.Lookup(name); err == nil && s.Book == nil {
			s.Settings.Model.Fixed = typedModel(f).Fixed
		}
	})
}

// modelInputs are the controls that choose the units to analyse and their life
// model. These settings are not in the table of fields.
type modelInputs struct {
	w                                       *window
	family, advice, group, mode, transition input
	parameters                              map[*dist.Family][]input
}

func newModelInputs(w *window) *modelInputs {
	picker, advice := ui.NewPicker(w.chooseModel), ui.Paragraph("", ui.Style{Size: 11, Colour: ui.Faint})
	m := &modelInputs{w: w, parameters: map[*dist.Family][]input{}, transition: newTransitionsInput(w)}
	m.group, m.mode = newFilterInputs(w)
	m.family = input{box: ui.Labelled("Distribution", picker), render: func() { picker.Set(w.modelOptions(), w.study().Settings.Model.Dist) }}
	m.advice = input{box: advice, render: func() {
		text := "Type a parameter to hold it fixed; the rest are fitted."
		if w.study().Settings.Model.Dist == "" {
			text = "Choose a distribution to fix any of its parameters."
		}
		advice.Set(text)
	}}
	return m
}

// inputs returns the controls that an analysis shows above its own fields.
func (m *modelInputs) inputs(a study.Analysis) []input {
	s := m.w.study()
	var list []input
	switch a {
	case study.FitAnalysis:
		list = []input{m.family}
		f, err := dist.Lookup(s.Settings.Model.Dist)
		if err == nil {
			list = append(list, m.parameterInputs(f)...)
		}
		if s.Book != nil && (err == nil || s.Settings.Model.Dist == "") {
			list = append(list, m.advice)
		}
		return append(list, m.group, m.mode)
	case study.SurvivalAnalysis:
		return []input{m.group, m.mode}
	case study.SnapshotAnalysis:
		return []input{m.transition}
	default:
		return nil
	}
}

func (m *modelInputs) parameterInputs(f *dist.Family) []input {
	if _, made := m.parameters[f]; made {
		return m.parameters[f]
	}
	w := m.w
	for _, p := range f.Parameters {
		n := newNumberInput(w, parameterSetting(w, p))
		m.parameters[f] = append(m.parameters[f], input{box: n.box, number: n, render: func() {
			unit, hint := "", "fitted"
			if p.AgePower == 1 {
				unit = w.unitOf(study.Age)
			}
			if w.study().Book == nil {
				hint = ""
			}
			n.render(unit, hint, "")
		}})
	}
	return m.parameters[f]
}

func parameterSetting(w *window, p dist.Parameter) numberSetting {
	named := func(fixed study.Parameter) bool { return fixed.Name == p.Name }
	label := strings.ToUpper(p.Name[:1]) + strings.TrimRight(p.Name[1:], "12") + " " + p.Symbol
	if len(p.Name) == 1 {
		label = "Parameter " + p.Symbol
	}
	return numberSetting{
		label: label,
		get: func(s study.Study) []float64 {
			if i := slices.IndexFunc(s.Settings.Model.Fixed, named); i >= 0 {
				return []float64{s.Settings.Model.Fixed[i].Value}
			}
			return nil
		},
		set: func(s *study.Study, values ...float64) error {
			fixed := slices.DeleteFunc(slices.Clone(s.Settings.Model.Fixed), named)
			if len(values) == 0 && w.study().Book == nil {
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

// newFilterInputs returns the pickers of a group and of a failure mode. Each is
// hidden while the data offer no choice.
func newFilterInputs(w *window) (group, mode input) {
	filter := func(label, all string, setting func(*study.ModelSettings) *string, labels func() []string) input {
		picker := ui.NewPicker(func(value string) { w.change("", func(s *study.Study) { *setting(&s.Settings.Model) = value }) })
		box := ui.Labelled(label, picker)
		return input{box: box, render: func() {
			const listed = study.MostGroups
			var choices []string
			if w.facts.data != nil {
				choices = labels()
			}
			chosen := *setting(new(w.study().Settings.Model))
			picker.Set(append([]ui.Option{{Label: all}}, plainOptions(choices[:min(len(choices), listed)])...), chosen)
			ui.SetVisible(box, len(choices) > 1 || chosen != "")
		}}
	}
	return filter("Group", "All groups", func(m *study.ModelSettings) *string { return &m.Group }, func() []string { return w.facts.data.Groups }),
		filter("Failure mode", "All modes", func(m *study.ModelSettings) *string { return &m.Mode }, func() []string { return w.facts.data.Modes })
}
