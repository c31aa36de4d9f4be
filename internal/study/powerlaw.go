package study

import (
	"context"
	"slices"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/internal/base/band"
	"relkit/policy"
)

var powerLawStage = stage{"power law", 6}

const (
	powerLawRepairs = "power-law"
	lifeRepairs     = "life"
)

// RepairModel is the field that says what the minimal-repair policies rest on.
var RepairModel = &Field{Flag: "repair-model", Label: "Minimal repair follows", Advanced: true, Needs: "the minimal-repair policy",
	Help:    "what minimal repair follows; auto takes the power law where an event log shows a trend",
	Choices: []Choice{{automatic, "Automatic"}, {powerLawRepairs, "The log's power law"}, {lifeRepairs, "The life model"}},
	choice:  func(s *Settings) *string { return &s.History.RepairModel }}

// Repairs is the power-law process of an event log, with its draws.
type Repairs struct {
	*fit.PowerLaw
	Draws        []dist.Life
	Shape, Scale policy.Range
}

func (e *Engine) powerLaw(ctx context.Context, log Log, u Uncertainty) (*Repairs, error) {
	return remember(ctx, e, powerLawStage, keyOf(&log.Histories[0], u), func() (*Repairs, error) {
		process, err := fit.NewPowerLaw(log.Histories)
		if err != nil {
			return nil, err
		}
		draws, err := process.Draws(ctx, fit.DrawOptions{Count: u.Draws, Seed: u.Seed})
		if err != nil {
			return nil, err
		}
		lower, upper := band.Columns(draws.Lives, 2, u.Confidence, func(l dist.Life, i int) float64 {
			w := l.(dist.Weibull)
			return [...]float64{w.Shape, w.Scale}[i]
		})
		return &Repairs{process, draws.Lives, policy.Range{Value: process.Life.Shape, Lower: lower[0], Upper: upper[0]},
			policy.Range{Value: process.Life.Scale, Lower: lower[1], Upper: upper[1]}}, nil
	})
}

// addLog gives a basis the histories and trend of an event log, and the power law
// if the analysis is to use it.
func (e *Engine) addLog(ctx context.Context, s Study, a Analysis, b *Basis) (err error) {
	if b.Selection != nil {
		if b.Log, err = e.log(ctx, b.Selection.Data); err != nil {
			return err
		}
	}
	choice := RepairModel.Chosen(s.Settings).Value
	if choice == lifeRepairs || !slices.Contains(a.FieldsInUse(s.Settings), RepairModel) {
		return nil
	}
	usable := len(b.Histories) > 0 && b.Selection.Mode < 0
	if suits := usable && b.Trending() && b.Origin != TypedIn; choice == automatic && !suits {
		return nil
	}
	if !usable {
		return RepairModel.errorf("can be the power law only for an event log, with no failure mode chosen alone")
	}
	if b.Repairs, err = e.powerLaw(ctx, b.Log, b.Uncertainty); err != nil && !isCancelled(err) {
		return RepairModel.errorf("must be the life model here: %v", err)
	}
	return err
}

// policyModel returns nil if there is no process.
func (r *Repairs) policyModel() *policy.Model {
	if r == nil {
		return nil
	}
	return &policy.Model{Life: r.Life, Draws: r.Draws}
}
