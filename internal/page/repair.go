package page

import (
	"context"
	"strings"

	"relkit/analysis/empirical"
	"relkit/internal/engine"
	"relkit/internal/study"
	"relkit/internal/view"
)

// MinimalRepair is the choice of a policy or a schedule under which a repair does not renew.
const MinimalRepair = "minimal-repair"

type repairModel int

const (
	byTrend repairModel = iota
	byPowerLaw
	byLife
)

// RepairModel is the field that says what the minimal-repair policies rest on.
var RepairModel = study.OneOf(&study.Field{Flag: "repair-model", Label: "Minimal repair follows", Advanced: true,
	Needs: "the minimal-repair policy", Help: "what minimal repair follows; auto takes the power law where an event log shows a trend",
	Text: func(s *study.Settings) *string { return &s.History.RepairModel }},
	study.Means("auto", "Automatic", byTrend), study.Means("power-law", "The log's power law", byPowerLaw),
	study.Means("life", "The life model", byLife))

// FollowRepairs gives a model the power law of its event log, if RepairModel says so.
func FollowRepairs(ctx context.Context, m *engine.ModelWithDraws) (err error) {
	usable := len(m.Histories) > 0 && m.Population.Mode == ""
	suits := usable && m.Trending() && !m.Given
	switch choice := RepairModel.In(m.Inputs.Settings).Meaning; {
	case choice == byLife, choice == byTrend && !suits:
		return nil
	case !usable:
		return RepairModel.Errorf("can be the power law only for an event log, with no failure mode chosen alone")
	}
	if m.PowerLaw, err = m.Population.PowerLaw(ctx, m.Uncertainty); err != nil && !engine.IsCancelled(err) {
		return RepairModel.Errorf("must be the life model here: %v", err)
	}
	return err
}

// TrendWord says which way a fleet is going.
func TrendWord(t *empirical.TrendTest) string {
	if t.Statistic > 0 {
		return "ageing"
	}
	return "improving"
}

// TrendVerdict words the trend test.
func TrendVerdict(log engine.EventHistory) string {
	switch {
	case log.Trend == nil:
		return "There are too few repeated failures to test for a trend."
	case !log.Trending():
		return "The times between failures show no trend (" + view.Chance(log.Trend.P) + ")."
	}
	return "The fleet is " + TrendWord(log.Trend) + " (" + view.Chance(log.Trend.P) + "), so a repair does not make an asset as good as new."
}

// addTrend warns that a fleet with a trend is no renewal process, and says where
// minimal repair follows the power law.
func (p *Page) addTrend(v *view.View, m engine.ModelWithDraws) {
	if m.PowerLaw != nil {
		v.Notef("Minimal repair follows the power-law process of the log, with shape %s and scale %s.",
			view.Plain.Text(m.PowerLaw.Shape.Estimate), m.Formats.Age.Text(m.PowerLaw.Scale.Estimate))
	}
	if !m.Trending() {
		return
	}
	advice := "Minimal repair allows for that."
	switch field := p.RepairChoice; {
	case field == nil:
		advice = "This result takes each repair to renew it. Prefer minimal repair, in the warranty and replacement analyses, and see the history."
	case field.Chosen(m.Inputs.Settings).Value != MinimalRepair:
		advice = "Choose the minimal-repair " + strings.ToLower(field.Label) + "."
		v.Offer("Use minimal repair", func(s *study.Study) { *field.Text(&s.Settings) = MinimalRepair })
	case m.PowerLaw == nil:
		advice = "Minimal repair allows for that only if it follows the log's power law."
	}
	v.Warnings = append(v.Warnings, TrendVerdict(m.EventHistory)+" "+advice)
}
