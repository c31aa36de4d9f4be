package page

import (
	"relkit/analysis/dist"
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
	// The page that reads a snapshot for itself gives its own warning.
	if m.Recommended && m.Family == dist.ExponentialFamily && m.Population.Recurrent() && p.Reading == nil {
		v.Warnf("A small snapshot often cannot show wear-out, and the exponential may then put the mean life at half its true value. See the Snapshot page.")
	}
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

// WarnOfExtrapolation warns if a result depends on ages beyond the data.
func WarnOfExtrapolation(v *view.View, m engine.ModelWithDraws, reach float64) {
	if from := m.ExtrapolatedFrom(); from > 0 && reach > from {
		v.Warnf("Beyond %s, the oldest age in the data, the model is extrapolated.", m.Formats.Age.Text(from))
	}
}
