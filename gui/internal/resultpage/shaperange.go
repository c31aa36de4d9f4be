package resultpage

import (
	"slices"

	"relkit/gui/internal/form"
	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/importers"
	"relkit/internal/study"
)

// newShapeRangeInput returns the two ends of what is known of the shape. refusal says what the
// analysis has against them. It is hidden where a range cannot be used, unless one is set.
func newShapeRangeInput(ws *workspace.Workspace, refusal func() string) form.Input {
	from, to := form.NewNumber(ws, shapeEnd("From", 0)), form.NewNumber(ws, shapeEnd("To", 1))
	message := ui.Paragraph("", ui.Caption.In(ui.Danger))
	box := ui.Column(4, ui.Paragraph(study.ShapeRange.Label, ui.Caption), ui.Row(8, ui.Grow(from.Box), ui.Grow(to.Box)).Stretch(), message)
	return form.Input{Box: box, Render: func() {
		from.Render("", "optional", "")
		to.Render("", "optional", "")
		message.Set(refusal())
	}}.When(func() bool {
		model := ws.Study().Settings.Model
		hasLives := ws.Facts.Data != nil && ws.Facts.Data.Layout != importers.LayoutSnapshot && ws.Facts.Data.Layout != importers.LayoutTotals
		return len(model.ShapeRange) > 0 || hasLives && model.MayBeWeibull() && len(model.Fixed) == 0
	})
}

// shapeEnd keeps 0 for an end that has yet to be typed.
func shapeEnd(label string, end int) form.NumberSetting {
	ends := func(s study.Study) []float64 { return append(slices.Clone(s.Settings.Model.ShapeRange), 0, 0)[:2] }
	return form.NumberSetting{Label: label,
		Get: func(s study.Study) []float64 {
			return slices.DeleteFunc(ends(s)[end:end+1], func(shape float64) bool { return shape == 0 })
		},
		Set: func(s *study.Study, values ...float64) error {
			both := ends(*s)
			if err := study.ShapeRange.SetNumbers(&s.Settings, values...); err != nil {
				return err
			}
			both[end] = append(values, 0)[0]
			s.Settings.Model.ShapeRange = both
			if slices.Max(both) == 0 {
				s.Settings.Model.ShapeRange = nil
			}
			return nil
		}}
}
