package engine

import (
	"context"
	"math"

	"relkit/importers"
	"relkit/internal/base/prose"
	"relkit/internal/study"
	"relkit/internal/view"
)

// Summary is a study in a line.
type Summary struct {
	Data, Model string
	// Models lists the life models to choose from.
	Models []study.Choice
}

// Describe sums up the data and the life model. Where the data can be read but no
// model results, the Model says so and there is no error.
func (e *Engine) Describe(ctx context.Context, s study.Study) (Summary, error) {
	s, _ = e.AsOpenPart(ctx, s) // The pages report it.
	summary := Summary{Data: "No data", Model: "No life model", Models: e.modelChoices(ctx, s)}
	if s.Book != nil {
		u, err := e.Population(ctx, s)
		if err != nil {
			return summary, err
		}
		failures, suspensions := u.Counts()
		summary.Data = counts(failures, suspensions, u.Layout)
		if c := u.Claims; c != nil && u.Ledger != nil {
			summary.Data = prose.Plural(c.Count(), "claim") + " on " + prose.Plural(math.Round(u.Ledger.Shipped(u.Ledger.AsOf)), "unit")
		}
		if until := u.RecordedUntil; until > 0 {
			summary.Data += ", recorded until " + view.AgeFormat(u.Unit).Text(until)
		}
	}
	if row := s.Settings.OpenPart(); row != nil {
		summary.Data = prose.Shorten(row.Name) + ": " + view.InProse(summary.Data)
	}
	if m, err := e.Model(ctx, s); err == nil {
		summary.Model = m.InBrief()
	}
	return summary, ctx.Err()
}

func counts(failures, suspensions int, layout importers.Layout) string {
	text := view.Count.Text(float64(failures)) + " failed"
	if layout == importers.LayoutSnapshot {
		text = prose.Plural(failures, "time")
	}
	if suspensions > 0 {
		text += ", " + view.Count.Text(float64(suspensions)) + " running"
	}
	return text
}
