package page

import (
	"relkit/internal/base/prose"
	"relkit/internal/engine"
	"relkit/internal/study"
	"relkit/internal/view"
)

// NewView starts a view with what must be said of any result on a model.
func (p *Page) NewView(m engine.ModelWithDraws) *view.View {
	v := &view.View{}
	if m.Population != nil {
		v = m.Population.Remarks()
	}
	v.AddInputs(m.Inputs, m.Formats)
	m.Source.Caution(v, m.Uncertainty)
	p.addTrend(v, m)
	WarnOfFailedDraws(v, m.FailedDraws, m.Uncertainty)
	if u := m.Uncertainty; m.Ranged() && float64(u.Draws)*(1-u.Confidence) < 10-1e-9 {
		v.Warnf("With %s, the ends of the ranges are rough. This confidence level needs about %s.",
			prose.Plural(u.Draws, "draw"), prose.Whole(20/(1-u.Confidence)))
	}
	return v
}

// WarnOfFailedDraws warns if there are any.
func WarnOfFailedDraws(v *view.View, failed int, u study.Uncertainty) {
	if failed > 0 {
		v.Warnf("%s of %s could not be computed. The ranges rest on the others, and may be too narrow.",
			prose.Whole(failed), prose.Plural(u.Draws, "draw"))
	}
}
